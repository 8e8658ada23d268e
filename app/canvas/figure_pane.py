"""A figure under its title and legend."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QContextMenuEvent, QFont, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QMenu, QSizePolicy, QStackedLayout, QWidget

from copestone.app import theme
from copestone.app.canvas import painting
from copestone.app.canvas.drawing_view import DrawingView
from copestone.app.widgets import column
from copestone.core.figures.drawing.flatten import Flat, legend
from copestone.core.figures.drawing.marks import Drawing, Figure, Plot

if TYPE_CHECKING:
    from copestone.app.canvas.plot_view import PlotView


def copy_picture(widget: QWidget) -> None:
    QApplication.clipboard().setPixmap(widget.grab())


class _Heading(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self._figure: Figure | None = None
        self._key = Flat([], [])
        self._title = ""
        self._said: tuple[object, ...] = ()
        self._bold = QFont(painting.lettering()[0])
        self._bold.setBold(True)
        self.setFont(self._bold)
        self._title_height = 0

    def head(self, figure: Figure) -> None:
        series = figure.series if isinstance(figure, Plot) else []
        said = (figure.title, self.width(), [(s.name, s.style, s.symbol, s.joined, bool(s.points)) for s in series])
        self._figure = figure
        if said == self._said:
            return
        self._said = said
        font = painting.lettering()[1]
        key, depth = legend(figure, font, self.width()) if isinstance(figure, Plot) else (Flat([], []), 0.0)
        wrapped = self.fontMetrics().boundingRect(0, 0, self.width() - 12, 0, Qt.TextFlag.TextWordWrap, figure.title)
        self._key, self._title, self._title_height = key, figure.title, wrapped.height() + 6
        self.setFixedHeight(round(self._title_height + depth))
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._figure:
            self.head(self._figure)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.color("paper"))
            painter.setPen(theme.color("ink"))
            painter.drawText(QRectF(8, 4, self.width() - 12, self._title_height), Qt.TextFlag.TextWordWrap, self._title)
            painter.translate(0, self._title_height)
            painting.paint(painter, self._key, (0, 0, self.width(), self.height()))


class FigurePane(QWidget):
    def __init__(self, zoomable: bool = False) -> None:
        super().__init__()
        self.figure: Figure | None = None
        self._zoomable = zoomable
        self._heading, self._drawing, self._stack = _Heading(), DrawingView(), QStackedLayout()
        self._plot: PlotView | None = None
        self._stack.addWidget(self._drawing)
        self.setLayout(column(self._heading, self._stack, grows=self._stack, gap=0))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)

    @property
    def plot_view(self) -> "PlotView":
        if self._plot is None:
            from copestone.app.canvas.plot_view import PlotView

            self._plot = PlotView(self._zoomable)
            self._stack.addWidget(self._plot)
        return self._plot

    def show_figure(self, figure: Figure, refit: bool = True) -> None:
        """Without `refit`, as in a drag, a plot keeps its ranges, and a drawing stays put while it has room."""
        self.figure = figure
        self._heading.head(figure)
        if isinstance(figure, Plot):
            self.plot_view.show_plot(figure, refit)
            self._stack.setCurrentWidget(self.plot_view)
        else:
            self._drawing.show_drawing(figure, refit or not self._drawing.view.has_room_for(figure))
            self._stack.setCurrentWidget(self._drawing)

    def show_nothing(self) -> None:
        self.show_figure(Drawing("", (0, 0, 1, 1)))

    def mark_x(self, x: float | None) -> None:
        if self._plot:
            self._plot.mark_x(x)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Copy picture", lambda: copy_picture(self))
        menu.popup(event.globalPos())
