"""A plot on the screen."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QWidget

from copestone.app import theme
from copestone.app.canvas import painting
from copestone.app.canvas.series_painting import paint_series
from copestone.app.widgets import column
from copestone.core.figures.drawing.flatten import ticks
from copestone.core.figures.drawing.marks import Axis, Bounds, Plot
from copestone.core.figures.drawing.view import View
from copestone.core.units.dimensions import STATION
from copestone.core.units.format import number, station


class _PlotAxis(pg.AxisItem):  # type: ignore[misc]
    def boundingRect(self) -> Any:
        # pyqtgraph drops a label that reaches past this, as that of zero does.
        return super().boundingRect().adjusted(-12, -8, 12, 8)


class _Graph(pg.PlotWidget):  # type: ignore[misc]
    """pyqtgraph keeps the axes and the zoom. Its curves are too slow for a drag, so the series are painted here."""

    def __init__(self) -> None:
        super().__init__(enableMenu=False, axisItems={side: _PlotAxis(side) for side in ("bottom", "left")})
        self.shown: Plot | None = None
        self.marked: float | None = None
        self._picture: QPixmap | None = None
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.scene().changed.connect(self.forget_axes)

    def forget_axes(self) -> None:
        self._picture = None
        self.viewport().update()

    def _axes_picture(self) -> QPixmap:
        """A drag leaves the axes as they are, so their picture is kept."""
        area, density = self.viewport().rect(), self.devicePixelRatioF()
        picture = self._picture
        if picture is None or picture.size() != area.size() * density:
            picture = QPixmap(area.size() * density)
            picture.setDevicePixelRatio(density)
            picture.fill(theme.color("paper"))
            with QPainter(picture) as painter:
                self.render(painter, QRectF(area), area)
            self._picture = picture
        return picture

    def paintEvent(self, event: QPaintEvent) -> None:
        picture, plot, box = self._axes_picture(), self.shown, self.plotItem.vb
        with QPainter(self.viewport()) as painter:
            painter.drawPixmap(0, 0, picture)
            if not plot:
                return
            frame, scale = box.sceneBoundingRect(), box.childGroup.sceneTransform()
            view = View(frame.getCoords(), scale.m11() / plot.x.size, scale.m22() / plot.y.size, scale.dx(), scale.dy())
            painter.setClipRect(frame.toRect())
            for series in plot.series:
                paint_series(painter, series, view)
            if self.marked is not None:
                x = view.page((self.marked, 0))[0]
                painter.fillRect(QRectF(round(x), frame.top(), 1, frame.height()), theme.color("muted"))


class PlotView(QWidget):
    """`picked` gives the place of a click, in the model's units."""

    picked = Signal(float, float)

    def __init__(self, zoomable: bool = False) -> None:
        super().__init__()
        self.plot: Plot | None = None
        self._widget: Any = _Graph()
        self._widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._widget.setMinimumSize(60, 50)
        self._item: Any = self._widget.getPlotItem()
        self._item.setMouseEnabled(zoomable, zoomable)
        self._item.hideButtons()
        self._item.disableAutoRange()
        self._item.layout.setContentsMargins(2, 7, 12, 3)
        self._widget.scene().sigMouseClicked.connect(self._clicked)
        self._item.vb.sigResized.connect(self._retick)
        self._item.vb.sigRangeChanged.connect(self._retick)
        self._axes: tuple[Axis, Axis] | None = None
        self._bounds: Bounds | None = None
        self.setLayout(column(self._widget))
        self._restyle()

    def show_plot(self, plot: Plot, refit: bool = True) -> None:
        self.plot = plot
        if (plot.x, plot.y) != self._axes:
            self._axes, self._bounds, refit = (plot.x, plot.y), None, True
            self._item.invertY(plot.y.downward)
            self._label_axes()
        if plot != self._widget.shown:
            self._widget.viewport().update()
        self._widget.shown = plot
        if refit and plot.bounds != self._bounds:
            self.show_range(plot.bounds)

    def show_range(self, bounds: Bounds) -> None:
        assert self.plot
        left, low, right, high = self._bounds = bounds
        x, y = self.plot.x.size, self.plot.y.size
        self._item.setRange(xRange=(left / x, right / x), yRange=(low / y, high / y), padding=0)

    def mark_x(self, x: float | None) -> None:
        if x != self._widget.marked:
            self._widget.marked = x
            self._widget.viewport().update()

    @property
    def pixel(self) -> tuple[float, float]:
        """The size of one pixel, in the model's units."""
        assert self.plot
        across, up = self._item.vb.viewPixelSize()
        return across * self.plot.x.size, up * self.plot.y.size

    def _clicked(self, event: Any) -> None:
        if self.plot:
            at = self._item.vb.mapSceneToView(event.scenePos())
            self.picked.emit(at.x() * self.plot.x.size, at.y() * self.plot.y.size)

    def _retick(self) -> None:
        """The same ticks as on the sheets."""
        box, font = self._item.vb, painting.lettering()[1]
        (left, right), (low, high) = box.viewRange()
        room = max(font.width(number(value, 2)) for value in (left, right)) + 10 + box.width() / 25
        across = [(value, number(value, 8)) for value in ticks(left, right, box.width() / room)]
        if self._axes and (along := self._axes[0]).dimension is STATION:
            across = [(value, station(value * along.size, along.system)) for value, _ in across]
        up = [
            (value, number(value, 8))
            for value in ticks(low, high, box.height() / (font.height + 2 + box.height() / 25))
        ]
        self._item.getAxis("bottom").setTicks([across])
        self._item.getAxis("left").setTicks([up])
        self._item.getAxis("left").setWidth(max((font.width(text) for _, text in up), default=0) + font.height + 14)
        self._widget.forget_axes()

    def _label_axes(self) -> None:
        for side, axis in zip(("bottom", "left"), self._axes or (), strict=False):
            self._item.getAxis(side).setLabel(axis.title, color=theme.hue("muted"))
        self._widget.forget_axes()

    def _restyle(self) -> None:
        self._widget.setBackground(theme.color("paper"))
        for side in ("bottom", "left"):
            axis = self._item.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setPen(theme.color("muted"))
            axis.setTextPen(theme.color("muted"))
            axis.setTickPen(theme.color("faint"))
            axis.setGrid(255)
            axis.setZValue(-1000)
            axis.setStyle(tickFont=painting.lettering()[0], tickAlpha=255, hideOverlappingLabels=False)
            axis.label.setFont(painting.lettering()[0])
        self._item.getAxis("bottom").setHeight(2 * painting.lettering()[1].height + 4)
        self._axes = None
        if self.plot:
            self.show_plot(self.plot)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._restyle()
