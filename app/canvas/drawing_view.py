"""A drawing on the screen."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from copestone.app import theme
from copestone.app.canvas import painting
from copestone.core.figures.drawing.damage import around, damage, within
from copestone.core.figures.drawing.flatten import Flat, flatten
from copestone.core.figures.drawing.marks import Drawing
from copestone.core.figures.drawing.view import View, fitted
from copestone.core.model.fields import Point


class DrawingView(QWidget):
    """It fits its drawing. A new drawing on the same view is painted only where it differs from the last."""

    editable = False

    def __init__(self) -> None:
        super().__init__()
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(60, 50)
        self.drawing = Drawing("", (0, 0, 1, 1))
        self.view = fitted(self.drawing, 100, 100)
        self.highlighted: Collection[str] = ()
        self._flat: Flat | None = None

    @property
    def flat(self) -> Flat:
        if self._flat is None:
            self._flat = self.laid_out()
        return self._flat

    def laid_out(self) -> Flat:
        return flatten(self.drawing, self.view, painting.lettering()[1], self.highlighted, self.editable)

    def show_drawing(self, drawing: Drawing, refit: bool = True) -> None:
        self.drawing = drawing
        view, before = self.fitted() if refit else self.view, self._flat
        if before and view == self.view and self.isVisible() and self.can_repaint_in_part():
            self._flat = None
            self.update_around(damage(before, self.flat))
        else:
            self.set_view(view)

    def can_repaint_in_part(self) -> bool:
        """False if more than the drawing may have changed, so that all must be painted again."""
        return True

    def update_around(self, points: Sequence[Point]) -> None:
        if points:
            self.update(painting.pixels(around(points)))

    def fitted(self) -> View:
        return fitted(self.drawing, self.width(), self.height())

    def set_view(self, view: View) -> None:
        self.view, self._flat = view, None
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.set_view(self.fitted())

    def paintEvent(self, event: QPaintEvent) -> None:
        area = event.rect()
        box = (area.left(), area.top(), area.right() + 1, area.bottom() + 1)
        flat = self.flat if area == self.rect() else within(self.flat, box)
        with QPainter(self) as painter:
            self.paint_behind(painter)
            painting.paint(painter, flat, self.view.frame)
            self.paint_over(painter)

    def paint_behind(self, painter: QPainter) -> None:
        painter.fillRect(self.rect(), theme.color("paper"))

    def paint_over(self, painter: QPainter) -> None:
        """For what an editor shows on top of the drawing."""
