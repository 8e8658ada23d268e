"""Resident memory with a one-mile wall open, and over drags. It reads /proc, so it needs Linux.

xvfb-run -s "-screen 0 1600x1000x24" .venv/bin/python tests/benchmarks/memory.py
"""

import gc
import random
import re
import sys
from pathlib import Path

from dragging import handle_of, moves, started
from walls import long_wall

from copestone.core.engine.layout.places import row_at

WARMING, DRAGS, ROUNDS = 500, 1000, 4
MOST, NOISE = 400, 1.0


def resident():
    gc.collect()
    return int(re.search(r"VmRSS:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def drag_about(user, chance, count):
    """A joint, the slab's heel and the reinforcement's length, to and fro. No drag ends where another has."""
    wall, section = user.window.views.wall, user.window.views.section

    def joint():
        layout = user.document.layout
        x, home = layout.joints[80], (layout.joints[79] + layout.joints[81]) / 2
        return wall.elevation, (x, row_at(layout.profile, x)[1] + 30), x < home

    def heel():
        return user.editor, user.heel, user.heel[0] < 66

    def length():
        shown = user.document.section.wall
        return user.editor, handle_of(user.editor, "wall's reinforcement length"), shown.reinforcement_length < 216

    for view, zoom, grip, share in (
        ("Layout", "", joint, 0.4),
        ("Section", "Coping", heel, 0.4),
        ("Section", "Whole wall", length, 0.2),
    ):
        user.window.views.switch_to(view)
        if zoom:
            section.zoom_to(zoom)
        for number in range(round(count * share)):
            editor, point, onward = grip()
            moves(user, editor, point, (chance.uniform(8, 14) * (1 if onward else -1), 0), 3)
            if grip is length or number % 20 == 0:
                user.settle()
        user.settle()
    assert user.document.history.count() > 0.95 * count


def main():
    user, chance = started(), random.Random(1)
    user.document.load(long_wall(5280))
    user.settle()
    user.window.views.wall.magnify(12, user.document.layout.joints[80])
    print(f"With a one-mile wall open: {resident():.1f} MB", flush=True)
    drag_about(user, chance, WARMING)
    print(f"After {WARMING} drags: {resident():.1f} MB", flush=True)
    sizes = []
    # Undo has no limit, so each drag must keep its step. Each round drops the last one's, to show any other growth.
    for number in range(1, ROUNDS + 1):
        user.document.history.clear()
        drag_about(user, chance, DRAGS)
        sizes.append(resident())
        print(f"After {number * DRAGS} more: {sizes[-1]:.1f} MB, {sys.getallocatedblocks()} blocks", flush=True)
    user.document.history.setClean()
    user.window.close()
    return max(sizes) >= MOST or sizes[-1] - sizes[0] > NOISE * (ROUNDS - 1)


if __name__ == "__main__":
    sys.exit(main())
