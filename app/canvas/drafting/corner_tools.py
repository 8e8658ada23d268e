"""The tools that chamfer and fillet corners."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from copestone.app.canvas.drafting.board import Board
from copestone.app.canvas.drafting.point_tool import PointTool
from copestone.app.canvas.drafting.selection import paint_items
from copestone.core.errors import InputError
from copestone.core.model.fields import Point
from copestone.core.sketch.drafting import corners, picking
from copestone.core.sketch.drafting.typed_points import length_text, read_length
from copestone.core.sketch.shaping.item import CORNER, EDGE, PART, Item
from copestone.core.units.registry import IN, MM

_CORNER_REACH = 14


class ChamferTool(PointTool):
    """It asks for the size at once if corners are selected. Otherwise each click takes one corner."""

    verb, measure = "Chamfer", "size"
    easing = staticmethod(corners.chamfer)

    def __init__(self, board: Board, done: Callable[[], None]) -> None:
        super().__init__(board, done)
        self._size = board.last_sizes.get(self.verb, 0.75 * IN if board.document.system == "US" else 20 * MM)
        self._under: Item | None = None

    @property
    def _size_text(self) -> str:
        return length_text(self._size, self.board.document.system)

    @property
    def hint(self) -> str:
        return (
            f"{self.verb}: click each corner. The {self.measure} is {self._size_text}; type to change it. Esc finishes."
        )

    @property
    def question(self) -> str:
        return f"{self.verb} {self.measure}"

    @property
    def _selected(self) -> list[Item]:
        return [item for item in self.board.selection.items if item.kind == CORNER]

    def begin(self) -> None:
        if self._selected:
            self.board.ask(self._size_text)

    def reading(self, text: str) -> str:
        system = self.board.document.system
        return length_text(read_length(text, system), system)

    def typed(self, text: str) -> bool:
        size = read_length(text, self.board.document.system)
        corners.verify_size(size, self.board.document.system)
        self._size = self.board.last_sizes[self.verb] = size
        if not self._selected:
            self.prompt()
            return True
        if is_done := self._ease(self._selected):
            self.done()
        return is_done

    def _ease(self, items: Sequence[Item]) -> bool:
        system, self._under = self.board.document.system, None
        label = f"{self.verb} {picking.described(items)}"
        return self.board.change(label, lambda section: corners.eased(section, items, self.easing, self._size, system))

    def move(self, at: Point, keys: Qt.KeyboardModifier) -> None:
        board = self.board
        drawn = {item: lines for item, lines in board.drawn.items() if item.kind == CORNER}
        self._under = picking.item_at(drawn, board.view.model(at), _CORNER_REACH / board.view.x_scale)
        self.prompt()

    def press(self, at: Point, keys: Qt.KeyboardModifier) -> None:
        self.move(at, keys)
        if self._under:
            self._ease([self._under])

    def paint(self, painter: QPainter) -> None:
        drawn = self.board.drawn
        for item in [*self._selected, *([self._under] if self._under else [])]:
            if item in drawn:
                ring = drawn[Item(PART, item.path, item.name)][0][:-1]
                before, corner, after = (ring[(item.index + step) % len(ring)] for step in (-1, 0, 1))
                with suppress(InputError):
                    line = self.easing(before, corner, after, self._size)
                    paint_items(painter, self.board.view, [(item._replace(kind=EDGE), (line,))], 1.0)


class FilletTool(ChamferTool):
    verb, measure = "Fillet", "radius"
    easing = staticmethod(corners.fillet)
