"""The tools that add to a section: an outline, bars, and a dowel."""

import math
from collections.abc import Callable
from contextlib import suppress

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from copestone.app.canvas.drafting.aim import label_box, paint_label
from copestone.app.canvas.drafting.board import Board
from copestone.app.canvas.drafting.point_tool import PointTool
from copestone.app.canvas.drafting.selection import paint_items
from copestone.app.canvas.editor import REACH
from copestone.app.widgets import Menu
from copestone.core.errors import InputError
from copestone.core.model.fields import Point
from copestone.core.model.section import Section
from copestone.core.sketch.drafting import callouts
from copestone.core.sketch.drafting.typed_points import position_text, read_length
from copestone.core.sketch.editing import handles
from copestone.core.sketch.editing.new_parts import bar_series
from copestone.core.sketch.editing.snap import SnapTargets
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.shaping import reshape
from copestone.core.sketch.shaping.item import LONGITUDINAL, PART, TRANSVERSE, Item

_ORIGIN = (0.0, 0.0)


class ChoiceTool(PointTool):
    """`choice` is the menu on the tool bar that gives its part or its bar size."""

    def __init__(self, board: Board, done: Callable[[], None], choice: Menu) -> None:
        super().__init__(board, done)
        self.choice = choice

    def begin(self) -> None:
        # Or Delete, pressed to take back a point, would remove what was selected before.
        self.board.selection.choose(())

    def _edit(self, label: str, change: Callable[[Section], Section]) -> bool:
        return self.board.change(label, lambda section: (change(section), ()))


class OutlineTool(ChoiceTool):
    hint = "Click or type each corner. Enter or C closes the outline, Backspace undoes a corner, and Esc cancels."
    places = frozenset([PART])

    def press(self, at: Point, keys: Qt.KeyboardModifier) -> None:
        if len(self.points) > 2 and math.dist(at, self.board.view.page(self.points[0])) < REACH:
            self.finish()
        else:
            super().press(at, keys)

    def picked(self, point: Point) -> bool:
        if len(self.points) > 2 and math.dist(point, self.points[0]) < TOUCH:
            self.finish()
        elif point not in self.points[-1:]:
            self.points.append(point)
        return True

    def double_click(self, at: Point) -> None:
        self.finish()

    def targets(self) -> SnapTargets:
        found = super().targets()
        return found._replace(corners=(*found.corners, _ORIGIN))

    def paint(self, painter: QPainter) -> None:
        """In an empty section, nothing else shows where the origin is."""
        if (section := self.board.section) and not section.barrier:
            self.paint_line(painter, [_ORIGIN])
            paint_label(painter, label_box(self.board, _ORIGIN, "0, 0").translated(0, 34), "0, 0", "muted")
        super().paint(painter)

    def right_click(self) -> bool:
        (self.finish if len(self.points) > 2 else self.done)()
        return True

    def key(self, key: int) -> bool:
        return super().key(Qt.Key.Key_Return if key == Qt.Key.Key_C else key)

    def finish(self) -> None:
        part = self.choice.currentText().lower()
        if len(self.points) < 3:
            self.board.refused.emit("An outline needs at least 3 corners")
        elif self._edit(f"Draw the {part}", lambda section: reshape.drawn_outline(section, part, tuple(self.points))):
            self.done()


class SizedTool(ChoiceTool):
    """What is typed may begin with a bar size, as in "#4 3.5, 20", or be a size alone."""

    def _split(self, text: str) -> tuple[str, str]:
        size, rest = callouts.leading_bar_size(text, bar_series(self.board.document.project))
        return size or self.choice.currentText(), rest

    def reading(self, text: str) -> str:
        size, rest = self._split(text)
        return f"{size} at {self.place_reading(rest, size)}" if rest else f"The next bars are {size}"

    def typed(self, text: str) -> bool:
        size, rest = self._split(text)
        self.choice.setCurrentText(size)
        return not rest or self.place_typed(rest)

    def place_reading(self, text: str, size: str) -> str:
        return super().reading(text)

    def place_typed(self, text: str) -> bool:
        return super().typed(text)


class BarTool(SizedTool):
    hint = "Click or type where each longitudinal bar goes. Type a size, such as #4, to change it. Esc finishes."
    places = frozenset([LONGITUDINAL])

    def picked(self, point: Point) -> bool:
        return self._edit("Place a bar", lambda section: handles.with_bar(section, point, self.choice.currentText()))


class PairTool(BarTool):
    hint = "Click or type a height for two bars, one at each face of the barrier at its cover. Esc finishes."
    question = "Height, or size and height, as in #4 20"

    def base(self, last: Point) -> None:
        return None

    def place_reading(self, text: str, size: str) -> str:
        section, system = self.board.section, self.board.document.system
        pair = callouts.pair_at(section, read_length(text, system), size) if section else ()
        return "\nand ".join(position_text(point, system) for point in pair)

    def place_typed(self, text: str) -> bool:
        return self.picked((0.0, read_length(text, self.board.document.system)))

    def picked(self, point: Point) -> bool:
        size = self.choice.currentText()
        return self._edit("Place a pair of bars", lambda section: callouts.with_pair(section, point[1], size))

    def paint(self, painter: QPainter) -> None:
        if (section := self.board.section) and section.barrier and self.cursor:
            with suppress(InputError):
                back, front = callouts.pair_at(section, self.cursor[1], self.choice.currentText())
                paint_items(painter, self.board.view, [(Item(LONGITUDINAL, ()), ((back,), (front,)))], 1.0)


class DowelTool(SizedTool):
    hint = "Click or type the two ends of a dowel. Esc finishes. Double-click a dowel to add a bend."
    places = frozenset([TRANSVERSE])

    def picked(self, point: Point) -> bool:
        if not self.points:
            return super().picked(point)
        start, size = self.points.pop(), self.choice.currentText()
        self.board.aim.start(None)
        return self._edit("Place a dowel", lambda section: handles.with_dowel(section, start, point, size))

    def base(self, last: Point) -> Point | None:
        return self.points[-1] if self.points else None
