"""The section's Select tool: clicks and windows select, and drags move."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from copestone.app import theme
from copestone.app.canvas.drafting.board import Board
from copestone.app.canvas.drafting.selection import paint_items
from copestone.app.canvas.select_tool import SelectTool
from copestone.core.model.fields import Point
from copestone.core.sketch.drafting import picking


class PickTool(SelectTool):
    def __init__(self, board: Board) -> None:
        super().__init__(board, "Click or drag a window to select. Drag to move. Click a blue dimension to type.")
        self.board = board
        self._adding = False
        self._window: tuple[Point, Point] | None = None

    def press(self, at: Point, keys: Qt.KeyboardModifier) -> None:
        self._adding = bool(keys & Qt.KeyboardModifier.ShiftModifier)
        super().press(at, keys)

    def drag_on_nothing(self, start: Point, at: Point) -> None:
        self._window = start, at
        self.board.update()

    def release(self, at: Point) -> None:
        board, window, self._window = self.board, self._window, None
        clicked = self._pressed is not None and not self._moved and not board.has_own_target(at)
        if not clicked:
            super().release(at)
        kept = board.selection.items if self._adding else ()
        if window:
            one, other = map(board.view.model, window)
            board.pick((*kept, *picking.items_in(board.drawn, one, other, crossing=other[0] < one[0])))
            board.update()
        elif clicked:
            self._pressed, item = None, board.item_at(at)
            board.pick((*kept, item) if item and item not in kept else (other for other in kept if other != item))

    def cancel(self) -> None:
        self._window = None
        super().cancel()

    def paint(self, painter: QPainter) -> None:
        board = self.board
        if not board.document.dragging:
            chosen = [(item, board.drawn[item]) for item in board.selection.items if item in board.drawn]
            paint_items(painter, board.view, chosen, 1.0)
        if self._window:
            (start, end), tint = self._window, QColor(theme.color("accent"))
            painter.setPen(QPen(tint, 1, Qt.PenStyle.DashLine if end[0] < start[0] else Qt.PenStyle.SolidLine))
            tint.setAlphaF(0.08)
            painter.setBrush(tint)
            painter.drawRect(QRectF(QPointF(*start), QPointF(*end)).normalized())
        super().paint(painter)
