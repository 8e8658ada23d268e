"""A plot on the screen."""

from functools import cache
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QPen
from PySide6.QtWidgets import QWidget

from copestone.app import theme
from copestone.app.canvas import painting
from copestone.app.widgets import column
from copestone.core.figures.flatten import ticks
from copestone.core.figures.marks import Axis, Bounds, Plot, Series
from copestone.core.figures.styles import STYLES
from copestone.core.units.format import number

_SYMBOLS = {"dot": ("o", 6), "square": ("s", 6), "triangle": ("t1", 9), "speck": ("o", 4), "centroid": ("o", 12)}
# pyqtgraph keeps each symbol's picture by the identity of its pen and brush.
_NO_PEN, _fill = pg.mkPen(None), cache(pg.mkBrush)


class _Axis(pg.AxisItem):  # type: ignore[misc]
    def boundingRect(self) -> Any:
        # pyqtgraph drops a label that reaches past this, as that of zero does.
        return super().boundingRect().adjusted(-12, -8, 12, 8)


class PlotView(QWidget):
    """`picked` gives the place of a click, in the model's units."""

    picked = Signal(float, float)

    def __init__(self, zoomable: bool = False) -> None:
        super().__init__()
        self.plot: Plot | None = None
        self._widget: Any = pg.PlotWidget(
            enableMenu=False, axisItems={side: _Axis(side) for side in ("bottom", "left")}
        )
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
        self._drawn: list[tuple[Any, Any]] = []
        self._series: list[Series] = []
        self._axes: tuple[Axis, Axis] | None = None
        self._bounds: Bounds | None = None
        self._cursor: Any = None
        self.setLayout(column(self._widget))
        self._restyle()

    def show_plot(self, plot: Plot, refit: bool = True) -> None:
        self.plot = plot
        if (plot.x, plot.y) != self._axes:
            self._axes, self._series, self._bounds, refit = (plot.x, plot.y), [], None, True
            self._item.invertY(plot.y.downward)
            self._label_axes()
        while len(self._drawn) < len(plot.series):
            self._drawn.append((pg.PlotCurveItem(antialias=True), pg.ScatterPlotItem(antialias=True, pen=None)))
            for item in self._drawn[-1]:
                self._item.vb.addItem(item, ignoreBounds=True)
        for index, (curve, points) in enumerate(self._drawn):
            if index >= len(plot.series):
                curve.hide()
                points.hide()
            elif self._series[index : index + 1] != plot.series[index : index + 1]:
                _draw(plot.series[index], (plot.x.size, plot.y.size), curve, points)
        self._series = list(plot.series)
        if refit and plot.bounds != self._bounds:
            self.show_range(plot.bounds)

    def show_range(self, bounds: Bounds) -> None:
        assert self.plot
        left, low, right, high = self._bounds = bounds
        x, y = self.plot.x.size, self.plot.y.size
        self._item.setRange(xRange=(left / x, right / x), yRange=(low / y, high / y), padding=0)

    def mark_x(self, x: float | None) -> None:
        if self._cursor is None and x is not None:
            self._cursor = pg.InfiniteLine(pen=pg.mkPen(theme.colour("muted")))
            self._item.vb.addItem(self._cursor, ignoreBounds=True)
        if self._cursor and self.plot:
            self._cursor.setVisible(x is not None)
            self._cursor.setValue((x or 0.0) / self.plot.x.size)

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
        up = [
            (value, number(value, 8))
            for value in ticks(low, high, box.height() / (font.height + 2 + box.height() / 25))
        ]
        self._item.getAxis("bottom").setTicks([across])
        self._item.getAxis("left").setTicks([up])
        self._item.getAxis("left").setWidth(max((font.width(text) for _, text in up), default=0) + font.height + 14)

    def _label_axes(self) -> None:
        for side, axis in zip(("bottom", "left"), self._axes or (), strict=False):
            self._item.getAxis(side).setLabel(axis.title, color=theme.hue("muted"))

    def _restyle(self) -> None:
        self._widget.setBackground(theme.colour("paper"))
        for side in ("bottom", "left"):
            axis = self._item.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setPen(theme.colour("muted"))
            axis.setTextPen(theme.colour("muted"))
            axis.setTickPen(theme.colour("faint"))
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


def _draw(series: Series, units: tuple[float, float], curve: Any, points: Any) -> None:
    x, y = (np.array(series.points, dtype=float).reshape(-1, 2) / units).T
    curve.setVisible(series.joined)
    points.setVisible(bool(series.symbol))
    if series.joined:
        pen = QPen(painting.pen(series.style, theme.is_dark()))
        pen.setCosmetic(True)
        pen.setWidthF(pen.widthF() * curve.getViewWidget().devicePixelRatioF())
        curve.setData(x, y, pen=pen, connect="finite", antialias=True)
    if series.symbol:
        symbol, size = _SYMBOLS[series.symbol]
        known = np.isfinite(y)
        points.setData(
            x[known],
            y[known],
            symbol=symbol,
            size=size,
            brush=_fill(theme.hue(STYLES[series.style].lettering)),
            pen=_NO_PEN,
        )
