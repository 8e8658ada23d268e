"""What is selected in the section on view."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from copestone.app import theme
from copestone.core.figures.drawing.view import View
from copestone.core.model.fields import Outline
from copestone.core.model.part import Path
from copestone.core.sketch.shaping.item import CORNER, PART, Item


class Selection(QObject):
    """`items` are in the order in which they were picked."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.items: tuple[Item, ...] = ()

    def choose(self, items: Iterable[Item]) -> None:
        chosen = tuple(dict.fromkeys(items))
        if chosen != self.items:
            self.items = chosen
            self.changed.emit()

    def toggle(self, item: Item) -> None:
        self.choose((other for other in self.items if other != item) if item in self.items else (*self.items, item))

    @property
    def path(self) -> Path:
        """The path, from the section, of the inputs that all the items share. Empty if they share none."""
        shared = []
        for keys in zip(*(item.path for item in self.items), strict=False):
            if len(set(keys)) > 1:
                break
            shared.append(keys[0])
        return tuple(shared)


def paint_items(
    painter: QPainter, view: View, items: Iterable[tuple[Item, tuple[Outline, ...]]], opacity: float
) -> None:
    accent = QColor(theme.color("accent"))
    accent.setAlphaF(opacity)
    tint = QColor(accent)
    tint.setAlphaF(0.14 * opacity)
    thin, wide = QPen(accent, 2), QPen(accent, 3, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.BevelJoin)
    for item, lines in items:
        for line in lines:
            points = [QPointF(*view.page(point)) for point in line]
            if item.kind == CORNER:
                painter.fillRect(QRectF(points[0].x() - 4, points[0].y() - 4, 8, 8), accent)
                continue
            painter.setPen(wide if len(points) > 1 and item.kind != PART else thin)
            painter.setBrush(tint)
            if len(points) == 1:
                painter.drawEllipse(points[0], 5, 5)
            elif item.kind == PART:
                painter.drawPolygon(QPolygonF(points))
            else:
                painter.drawPolyline(QPolygonF(points))
