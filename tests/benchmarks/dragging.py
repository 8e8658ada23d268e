"""From a mouse move to the repainted window, against a repaint with nothing changed.

xvfb-run -s "-screen 0 1600x1000x24" .venv/bin/python tests/benchmarks/dragging.py [PASSES]

With several passes, each drag is repeated along slightly different places, and each move and each idle repaint takes
its quickest time. That leaves out the pauses of a shared machine.
"""

import os
import statistics
import sys
import tempfile
import time
from collections import Counter
from itertools import pairwise
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget
from user import CONTROL, LEFT, NO_KEYS, User
from walls import long_wall

from copestone.app import application
from copestone.core.engine.layout.places import row_at
from copestone.core.sketch.drafting import picking
from copestone.core.storage.examples import example

MOVES = 300
TARGET = 1.25


def timed(action):
    start = time.perf_counter()
    action()
    # The first pass may lay widgets out; the second paints what that moved.
    QApplication.processEvents()
    QApplication.processEvents()
    return 1000 * (time.perf_counter() - start)


class Paints(QObject):
    def __init__(self):
        super().__init__()
        self.counts = Counter()

    def eventFilter(self, watched, event):
        self.counts[watched] += event.type() == QEvent.Type.Paint
        return False


def whole_repaint(window):
    """Paints each visible widget once. Updating the window alone would skip opaque ones, such as the drawing."""
    shown = [widget for widget in window.findChildren(QWidget) if not widget.visibleRegion().isEmpty()]
    asked, paints = [window], Paints()

    def repaint():
        for widget in asked:
            widget.update()

    for widget in shown:
        widget.installEventFilter(paints)
    timed(int)
    while True:
        paints.counts.clear()
        timed(repaint)
        missed = [widget for widget in shown if not paints.counts[widget] and widget not in asked]
        if not missed:
            assert max(paints.counts.values()) == 1
            for widget in shown:
                widget.removeEventFilter(paints)
            return repaint
        asked += [widget for widget in missed if widget.parentWidget() not in missed]


def moves(user, editor, point, reach, count=MOVES):
    """Each move goes to a place not met before, without snapping, so that no cache of results can serve it."""
    start, times = user.pixel(point, editor), []
    QTest.mousePress(editor, LEFT, NO_KEYS, start)
    QTest.mouseMove(editor, start + QPoint(*(4 * ((side > 0) - (side < 0)) for side in reach)))
    for index in range(1, count + 1):
        at, before = QPointF(start) + QPointF(*reach) * (index / count), user.document.project
        move = QMouseEvent(QEvent.Type.MouseMove, at, editor.mapToGlobal(at), Qt.MouseButton.NoButton, LEFT, CONTROL)
        times.append(timed(lambda move=move: QApplication.sendEvent(editor, move)))
        assert user.document.project is not before
    QTest.mouseRelease(editor, LEFT, NO_KEYS, start)
    return times


def handle_of(editor, name):
    ends = next(handle for handle in editor.handles((0, 0)) if handle.name == name).points
    return tuple(sum(values) / len(ends) for values in zip(*ends, strict=True))


def drags(user):
    window, editor = user.window, user.editor

    def prepare(project, zoom="", diagram=""):
        user.document.load(project)
        if zoom:
            window.views.section.zoom_to(zoom)
            titles = [window.diagrams.tabs.tabToolTip(index) for index in range(window.diagrams.tabs.count())]
            window.diagrams.tabs.setCurrentIndex(titles.index(diagram))
        user.settle()

    section = example("barrier-on-a-wall")
    prepare(section, "Coping", "Overturning and sliding")
    yield "The slab's heel", editor, user.heel, (-90, 0)
    prepare(section, "Coping", "Yield line")
    yield "A corner of the barrier", editor, (9, 32), (16, -20)
    prepare(section, "Coping", "Yield line")
    yield "A longitudinal bar", editor, (2.875, 20.375), (8, -12)
    prepare(section, "Coping", "Yield line")
    yield "A leg of the vertical bar", editor, (2.3125, 7), (8, 0)
    prepare(section, "Coping", "Yield line")
    editor.pick(picking.items_in(editor.drawn, (-4, 36), (11, 18), crossing=False))
    yield "A selection of two corners and four bars", editor, (9, 32), (4, -20)
    prepare(section, "Coping", "Impact response")
    arrivals = []
    window.checker.simulated.connect(lambda: arrivals.append(time.perf_counter()))
    yield "The heel, with the impact response on view", editor, user.heel, (-90, 0)
    between = statistics.median(later - earlier for earlier, later in pairwise(arrivals))
    print(f"  Its peak values were renewed {len(arrivals)} times, every {between:.2f} s.")
    prepare(section, "Whole wall", "Reinforcement pressure")
    yield "A layer", editor, handle_of(editor, "layer 2"), (0, 16)
    prepare(section, "Whole wall", "Wall")
    yield "The reinforcement length", editor, handle_of(editor, "wall's reinforcement length"), (60, 0)
    prepare(example("block-wall"), "Whole wall", "Wall")
    yield (
        "The same, with seismic loads and two floods",
        editor,
        handle_of(editor, "wall's reinforcement length"),
        (60, 0),
    )
    prepare(long_wall(5280))
    layout, wall = user.document.layout, window.views.wall
    joint = layout.joints[80]
    yield (
        "A joint, with all of a one-mile wall on view",
        wall.elevation,
        (joint, row_at(layout.profile, joint)[1] + 30),
        (-3, 0),
    )
    prepare(long_wall(5280))
    wall.magnify(12, joint)
    yield (
        "A joint, zoomed to 450 ft of that wall",
        wall.elevation,
        (joint, row_at(layout.profile, joint)[1] + 30),
        (-35, 0),
    )
    point = layout.profile[100][:2]
    prepare(long_wall(5280))
    yield "A profile point, with all of that wall on view", wall.elevation, point, (0, -8)
    prepare(long_wall(5280))
    wall.magnify(12, point[0])
    yield "A profile point, zoomed to 450 ft", wall.elevation, point, (0, -12)


def started():
    os.environ["COPESTONE_HOME"] = tempfile.mkdtemp()
    application.prepare(QApplication([]))
    user = User(application.open_window(None))
    user.window.resize(1440, 900)
    user.window.arrange()
    user.settle()
    return user


def main(count):
    user, met = started(), True
    print(f"{'Drag':<48}{'Idle, ms':>9}{'Median':>8}{'95 %':>7}{'Ratio':>7}")
    for name, *drag in drags(user):
        repaint = whole_repaint(user.window)
        idles, passes = [], []
        for number in range(count):
            idles.append([timed(repaint) for _ in range(60)])
            editor, point, reach = drag
            passes.append(moves(user, editor, point, tuple(side * (1 - 0.0013 * number) for side in reach)))
            if number < count - 1:
                user.document.history.undo()
                user.settle()
        idle = statistics.median(map(min, zip(*idles, strict=True)))
        times = list(map(min, zip(*passes, strict=True)))
        slow = statistics.quantiles(times, n=20)[-1]
        met &= slow <= TARGET * idle
        print(f"{name:<48}{idle:>9.1f}{statistics.median(times):>8.1f}{slow:>7.1f}{slow / idle:>7.2f}")
    user.document.history.setClean()
    user.window.close()
    return not met


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 1))
