"""The tool that measures between two points."""

from PySide6.QtGui import QPainter

from copestone.app.canvas.drafting.aim import label_box, paint_label
from copestone.app.canvas.drafting.point_tool import PointTool
from copestone.core.model.fields import Point
from copestone.core.sketch import polygon
from copestone.core.sketch.drafting.typed_points import measurement


class MeasureTool(PointTool):
    """The result stays on the drawing until the next click."""

    @property
    def result(self) -> str:
        return measurement(self.points[0], self.points[1], self.board.document.system) if self.points[1:] else ""

    @property
    def hint(self) -> str:
        if self.result:
            return f"{self.result}. Click to measure again. Esc finishes."
        return f"Measure: click or type the {'second' if self.points else 'first'} point. Esc cancels."

    def picked(self, point: Point) -> bool:
        self.points = [point] if self.result else [*self.points, point]
        return True

    def base(self, last: Point) -> Point | None:
        return None if self.result else last

    def paint(self, painter: QPainter) -> None:
        if not self.result:
            super().paint(painter)
            return
        self.paint_line(painter, self.points)
        paint_label(painter, label_box(self.board, polygon.midpoint(*self.points), self.result), self.result, "accent")
