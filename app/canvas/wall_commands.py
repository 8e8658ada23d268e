"""Adds loads, soils and the like to the wall on view, from the Draw menu or from the right button."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu

from copestone.app.canvas.drafting.board import Board
from copestone.core.model.fields import Point
from copestone.core.sketch.editing.wall_additions import WALL_ADDITIONS
from copestone.core.sketch.wall_shape import wall_shape


class WallCommands(QObject):
    """`begin` puts down any tool and brings the whole wall into view."""

    def __init__(self, board: Board, begin: Callable[[], None]) -> None:
        super().__init__(board)
        self._board, self._begin = board, begin
        board.offering.connect(self._fill)

    def can_add(self, text: str) -> bool:
        section = self._board.section
        return bool(section and section.wall and not self._board.locked and WALL_ADDITIONS[text].suits(section.wall))

    def add(self, text: str, point: Point | None = None) -> None:
        """What is added is selected, so that its inputs open."""
        board, make = self._board, WALL_ADDITIONS[text].make
        self._begin()
        if self.can_add(text) and board.change(
            text.replace("&", ""), lambda section: make(wall_shape(section), point, board.document.system)
        ):
            board.pick(board.selection.items)
            board.setFocus()

    def _fill(self, menu: QMenu) -> None:
        board, offered = self._board, list(filter(self.can_add, WALL_ADDITIONS))
        if offered and all(item.path[0] == "wall" for item in board.selection.items):
            more = menu.addMenu("Add to the wall")
            for text in offered:
                more.addAction(text, partial(self.add, text, board.view.model(board.mouse)))
