"""A plot's lines and symbols on a QPainter."""

import math
from itertools import pairwise

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from copestone.app import theme
from copestone.app.canvas import painting
from copestone.core.figures.drawing.flatten import FlatShape
from copestone.core.figures.drawing.marks import Bounds, Series
from copestone.core.figures.drawing.styles import STYLES
from copestone.core.figures.drawing.view import View
from copestone.core.memo import constant
from copestone.core.model.fields import Point

_SIZES = {"dot": 6, "square": 6, "triangle": 9, "speck": 4, "centroid": 12}
_TILE = 14


def paint_series(painter: QPainter, series: Series, view: View) -> None:
    points = [view.page(point) for point in series.points]
    if series.joined:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(painting.pen(series.style, theme.is_dark()))
        for run in _runs(points, view.frame):
            painting.draw(painter, FlatShape("line", run, series.style))
    if series.symbol:
        tile = _symbol(series.symbol, theme.hue(STYLES[series.style].lettering), painter.device().devicePixelRatioF())
        left, top, right, bottom = view.frame
        for x, y in points:
            if left - _TILE < x < right + _TILE and top - _TILE < y < bottom + _TILE:
                painter.drawImage(QPointF(x - _TILE / 2, y - _TILE / 2), tile)


def _runs(points: list[Point], frame: Bounds) -> list[list[Point]]:
    """The line is broken at a value that is not finite, and where it runs outside the frame."""
    left, top, right, bottom = frame[0] - 2, frame[1] - 2, frame[2] + 2, frame[3] + 2
    runs: list[list[Point]] = []
    for start, end in pairwise(points):
        (x0, y0), (x1, y1) = start, end
        near = (x0 < right or x1 < right) and (y0 > top or y1 > top)
        if near and (x0 > left or x1 > left) and (y0 < bottom or y1 < bottom) and math.isfinite(x0 + y0 + x1 + y1):
            if runs and runs[-1][-1] is start:
                runs[-1].append(end)
            else:
                runs.append([start, end])
    return runs


@constant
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
