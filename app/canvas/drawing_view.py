"""A drawing on the screen."""

from collections.abc import Collection

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from copestone.app import theme
from copestone.app.canvas import painting
from copestone.core.figures.flatten import Flat, flatten
from copestone.core.figures.marks import Drawing
from copestone.core.figures.view import View, fitted


class DrawingView(QWidget):
    """It fits its drawing. The drawing is laid out only when it is painted."""

    editable = False

    def __init__(self) -> None:
        super().__init__()
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(60, 50)
        self.drawing = Drawing("", (0, 0, 1, 1))
        self.view = fitted(self.drawing, 100, 100)
        self.lit: Collection[str] = ()
        self._flat: Flat | None = None

    @property
    def flat(self) -> Flat:
        if self._flat is None:
            self._flat = self.laid_out()
        return self._flat

    def laid_out(self) -> Flat:
        return flatten(self.drawing, self.view, painting.lettering()[1], self.lit, self.editable)

    def show_drawing(self, drawing: Drawing, refit: bool = True) -> None:
        self.drawing = drawing
        self.set_view(self.fitted() if refit else self.view)

    def fitted(self) -> View:
        return fitted(self.drawing, self.width(), self.height())

    def set_view(self, view: View) -> None:
        self.view, self._flat = view, None
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.set_view(self.fitted())

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.paint_behind(painter)
            painting.paint(painter, self.flat, self.view.frame)
            self.paint_over(painter)

    def paint_behind(self, painter: QPainter) -> None:
        painter.fillRect(self.rect(), theme.colour("paper"))

    def paint_over(self, painter: QPainter) -> None:
        """For what an editor shows on top of the drawing."""
