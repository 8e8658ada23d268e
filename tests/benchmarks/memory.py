"""Resident memory with a one-mile wall open, and over drags. It reads /proc, so it needs Linux.

xvfb-run -s "-screen 0 1600x1000x24" .venv/bin/python tests/benchmarks/memory.py
"""

import gc
import random
import re
import sys
from pathlib import Path

from dragging import started
from walls import long_wall

from copestone.core.engine.layout.places import row_at

DRAGS, ROUNDS = 1000, 4


def resident():
    gc.collect()
    return int(re.search(r"VmRSS:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def main():
    user, chance = started(), random.Random(1)
    user.document.load(long_wall(5280))
    user.settle()
    wall = user.window.views.wall
    wall.magnify(12, user.document.layout.joints[80])
    opened = resident()
    print(f"With a one-mile wall open: {opened:.0f} MB")

    def joint():
        layout = user.document.layout
        x = layout.joints[80]
        y, home = row_at(layout.profile, x)[1] + 30, (layout.joints[79] + layout.joints[81]) / 2
        user.drag((x, y), (home + chance.uniform(40, 200) * (1 if x < home else -1), y), wall.elevation)

    def heel():
        x, y = user.heel
        user.drag((x, y), (66 + chance.uniform(1, 12) * (1 if x < 66 else -1), y))

    # Undo has no limit, so each drag must keep its step. Each round drops the last one's, to show any other growth.
    for number in range(1, ROUNDS + 1):
        user.document.history.clear()
        for view, drag in (("Layout", joint), ("Section", heel)):
            user.window.views.switch_to(view)
            for _ in range(DRAGS // 2):
                drag()
            user.settle()
        assert user.document.history.count() > 0.95 * DRAGS
        print(f"After {number * DRAGS} drags: {resident():.1f} MB")
    user.document.history.setClean()
    user.window.close()
    return opened >= 400


if __name__ == "__main__":
    sys.exit(main())
