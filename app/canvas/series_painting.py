"""A plot's lines and symbols on a QPainter."""

import math
from functools import cache
from itertools import groupby

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from copestone.app import theme
from copestone.app.canvas import painting
from copestone.core.figures.flatten import Shape
from copestone.core.figures.marks import Series
from copestone.core.figures.styles import STYLES
from copestone.core.figures.view import View

_SIZES = {"dot": 6, "square": 6, "triangle": 9, "speck": 4, "centroid": 12}
_TILE = 14


def paint_series(painter: QPainter, series: Series, view: View) -> None:
    points = [view.page(point) for point in series.points]
    if series.joined:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(painting.pen(series.style, theme.is_dark()))
        # A value that is not finite breaks the line.
        for finite, run in groupby(points, key=lambda point: math.isfinite(point[0] + point[1])):
            if finite:
                painting.draw(painter, Shape("line", list(run), series.style))
    if series.symbol:
        tile = _symbol(series.symbol, theme.hue(STYLES[series.style].lettering), painter.device().devicePixelRatioF())
        left, top, right, bottom = view.frame
        for x, y in points:
            if left - _TILE < x < right + _TILE and top - _TILE < y < bottom + _TILE:
                painter.drawImage(QPointF(x - _TILE / 2, y - _TILE / 2), tile)


@cache
def _symbol(kind: str, hue: str, density: float) -> QImage:
    side, half = round(_TILE * density), _SIZES[kind] / 2
    tile = QImage(side, side, QImage.Format.Format_ARGB32_Premultiplied)
    tile.setDevicePixelRatio(density)
    tile.fill(Qt.GlobalColor.transparent)
    with QPainter(tile) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(hue))
        painter.translate(_TILE / 2, _TILE / 2)
        if kind == "triangle":
            painter.drawPolygon([QPointF(0, -half), QPointF(half, half), QPointF(-half, half)])
        elif kind == "square":
            painter.drawRect(painting.rectangle((-half, -half, half, half)))
        else:
            painter.drawEllipse(QPointF(), half, half)
    return tile
