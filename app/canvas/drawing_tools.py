"""The tools that add to a section: an outline, a bar, and a dowel."""

import math
from collections.abc import Callable

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPolygonF

from copestone.app import theme
from copestone.app.canvas import painting
from copestone.app.canvas.editor import REACH, Editor, Tool
from copestone.core.model.fields import Point
from copestone.core.model.section import Section
from copestone.core.sketch.editing import handles
from copestone.core.sketch.shaping import reshape


class _PointsTool(Tool):
    """It gathers clicked points. `choice` gives the part or the bar size, and `done` puts the tool away."""

    def __init__(self, editor: Editor, choice: Callable[[], str], done: Callable[[], None]) -> None:
        super().__init__(editor)
        self.choice, self.done = choice, done
        self.points: list[Point] = []
        self._cursor: Point | None = None
        editor.setCursor(Qt.CursorShape.CrossCursor)

    def _point(self, at: Point, keys: Qt.KeyboardModifier) -> Point:
        point = self.editor.view.model(at)
        if not keys & Qt.KeyboardModifier.ControlModifier:
            point = self.editor.snapped(point, None).point
        if self.points and keys & Qt.KeyboardModifier.ShiftModifier:
            x, y = self.points[-1]
            return (point[0], y) if abs(point[0] - x) > abs(point[1] - y) else (x, point[1])
        return point

    def _edit(self, label: str, change: Callable[[Section], Section]) -> bool:
        section = self.editor.document.own_section
        return section is not None and self.editor.edit(label, lambda: change(section))

    def move(self, at: Point, keys: Qt.KeyboardModifier) -> None:
        self._cursor = self._point(at, keys)
        self.editor.hinted.emit(f"{self.editor.position_text(self._cursor)}      {self.hint}")
        self.editor.update()

    def key(self, key: int) -> bool:
        if key == Qt.Key.Key_Escape:
            self.done()
        elif key == Qt.Key.Key_Backspace:
            del self.points[-1:]
            self.editor.update()
        return key in (Qt.Key.Key_Escape, Qt.Key.Key_Backspace)

    def paint(self, painter: QPainter) -> None:
        points = [QPointF(*self.editor.view.page(point)) for point in (*self.points, self._cursor) if point]
        painter.setPen(painting.pen("series_accent", theme.is_dark()))
        painter.setBrush(theme.color("paper"))
        painter.drawPolyline(QPolygonF(points))
        for point in points:
            painter.drawEllipse(point, 3, 3)


class OutlineTool(_PointsTool):
    hint = "Click each corner. To close the outline, press Enter or click the first corner. Backspace undoes a corner."

    def press(self, at: Point, keys: Qt.KeyboardModifier) -> None:
        if len(self.points) > 2 and math.dist(at, self.editor.view.page(self.points[0])) < REACH:
            self._close()
        elif (point := self._point(at, keys)) not in self.points[-1:]:
            self.points.append(point)
            self.editor.update()

    def double_click(self, at: Point) -> None:
        self._close()

    def key(self, key: int) -> bool:
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._close()
            return True
        return super().key(key)

    def _close(self) -> None:
        part = self.choice().lower()
        if len(self.points) < 3:
            self.editor.refused.emit("An outline needs at least 3 corners")
        elif self._edit(f"Draw the {part}", lambda section: reshape.drawn_outline(section, part, tuple(self.points))):
            self.done()


class BarTool(_PointsTool):
    hint = "Click to place a longitudinal bar. Press Esc to finish."

    def press(self, at: Point, keys: Qt.KeyboardModifier) -> None:
        self._edit("Place a bar", lambda section: handles.with_bar(section, self._point(at, keys), self.choice()))


class DowelTool(_PointsTool):
    hint = "Click the two ends of a dowel. Press Esc to finish. Double-click a dowel to add a bend."

    def press(self, at: Point, keys: Qt.KeyboardModifier) -> None:
        self.points.append(self._point(at, keys))
        if len(self.points) == 2:
            (start, end), self.points = self.points, []
            self._edit("Place a dowel", lambda section: handles.with_dowel(section, start, end, self.choice()))
        self.editor.update()
