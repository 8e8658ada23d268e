"""What every tool that asks for points shares: snapping, typed entry, its prompt, and Esc."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from copestone.app import theme
from copestone.app.canvas import painting
from copestone.app.canvas.drafting.board import Board
from copestone.app.canvas.editor import Tool
from copestone.core.model.fields import Point
from copestone.core.sketch.editing.snap import SnapTargets

ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
ANY_POINT = "Type a length, 12<45, 6:1, @3,4 or x, y"


class PointTool(Tool):
    """A point comes to `picked`, whether it was clicked or typed. `done` puts the tool away."""

    # The kinds of item that it places, which decide what it snaps to. With none, it snaps to everything.
    places: frozenset[str] = frozenset()

    def __init__(self, board: Board, done: Callable[[], None]) -> None:
        super().__init__(board)
        self.board, self.done = board, done
        self.points: list[Point] = []
        board.setCursor(Qt.CursorShape.CrossCursor)

    @property
    def question(self) -> str:
        return ANY_POINT if self.board.aim.base else "x, y"

    @property
    def cursor(self) -> Point | None:
        snapped = self.board.aim.snapped
        return snapped.point if snapped else None

    def picked(self, point: Point) -> bool:
        """False if the point was refused."""
        self.points.append(point)
        return True

    def finish(self) -> None:
        """Responds to Enter."""
        self.done()

    def right_click(self) -> bool:
        self.done()
        return True

    def targets(self) -> SnapTargets:
        found = self.board.snap_targets(moving=self.places)
        return found._replace(corners=(*found.corners, *self.points))

    def _point(self, at: Point, keys: Qt.KeyboardModifier) -> Point:
        return self.board.aim.follow(self.board.view.model(at), keys, self.targets())

    def _take(self, point: Point) -> bool:
        is_taken = self.picked(point)
        if is_taken and self.board.tool is self:
            self.board.aim.start(self.base(point))
            self.prompt()
        return is_taken

    def base(self, last: Point) -> Point | None:
        """The point that the next is measured from, once the `last` has been taken."""
        return self.points[-1] if self.points else last

    def prompt(self) -> None:
        where = f"{self.board.position_text(self.cursor)}      " if self.cursor else ""
        self.board.hinted.emit(where + self.hint)
        self.board.update()

    def press(self, at: Point, keys: Qt.KeyboardModifier) -> None:
        self._take(self._point(at, keys))

    def double_click(self, at: Point) -> None: ...

    def move(self, at: Point, keys: Qt.KeyboardModifier) -> None:
        self._point(at, keys)
        self.prompt()

    def leave(self) -> None:
        self.board.aim.snapped = None
        self.board.update()

    def reading(self, text: str) -> str:
        return self.board.aim.reading(text)

    def typed(self, text: str) -> bool:
        point = self.board.aim.typed(text)
        return point is None or self._take(point)

    def key(self, key: int) -> bool:
        if key == Qt.Key.Key_Escape:
            if not self.board.aim.unlock():
                self.done()
        elif key in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete):
            del self.points[-1:]
            self.board.aim.start(self.points[-1] if self.points else None)
            self.prompt()
        elif key in ENTER:
            self.finish()
        else:
            return False
        self.board.update()
        return True

    def paint(self, painter: QPainter) -> None:
        self.paint_line(painter, [*self.points, *([self.cursor] if self.cursor else [])])

    def paint_line(self, painter: QPainter, line: list[Point]) -> None:
        points = [QPointF(*self.board.view.page(point)) for point in line]
        painter.setPen(painting.pen("series_accent", theme.is_dark()))
        painter.setBrush(theme.color("paper"))
        painter.drawPolyline(points)
        for point in points:
            painter.drawEllipse(point, 3, 3)
