"""A flattened figure on a QPainter."""

from itertools import pairwise

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QImage, QPainter, QPen, QPolygonF, QTransform
from PySide6.QtWidgets import QApplication

from copestone.app import theme
from copestone.core.figures.drawing.flatten import Circle, Flat, FlatShape, FlatText, Font
from copestone.core.figures.drawing.marks import Bounds
from copestone.core.figures.drawing.styles import STYLES, color
from copestone.core.memo import constant, remembered_widely

_HATCH = 12
_ANY_SCREEN = QRectF(0, 0, 1e5, 1e5)
_SMOOTH = QPainter.RenderHint.Antialiasing
_SQUARE = (
    "grid",
    "joint",
    "overburden",
    "pass",
    "reinforced",
    "end_region",
    "panel_joint",
    "crowded_joint",
    "tie_point",
    "pad",
    "length",
)
_CENTERED = Qt.AlignmentFlag.AlignCenter.value | Qt.TextFlag.TextDontClip.value


@constant
def lettering() -> tuple[QFont, Font]:
    font = QApplication.font()
    font.setPointSizeF(font.pointSizeF() * 0.92)
    font.setBold(False)
    metrics = QFontMetricsF(font)
    return font, Font(remembered_widely(metrics.horizontalAdvance), metrics.height())


def rectangle(box: Bounds) -> QRectF:
    return QRectF(box[0], box[1], box[2] - box[0], box[3] - box[1])


@constant
def pen(name: str, dark: bool) -> QPen:
    style = STYLES[name]
    if not style.stroke:
        return QPen(Qt.PenStyle.NoPen)
    made = QPen(QColor(color(style.stroke, dark)), style.width)
    made.setCapStyle(Qt.PenCapStyle.FlatCap)
    made.setJoinStyle(Qt.PenJoinStyle.BevelJoin)
    if style.dash:
        made.setDashPattern([length / style.width for length in style.dash])
    return made


@constant
def _brush(name: str, dark: bool, density: float) -> QBrush:
    style = STYLES[name]
    if not style.fill:
        return QBrush()
    fill = QColor(color(style.fill, dark))
    fill.setAlphaF(style.opacity)
    if not style.hatch:
        return QBrush(fill)
    side = round(_HATCH * density)
    tile = QImage(side, side, QImage.Format.Format_RGB32)
    tile.fill(fill)
    with QPainter(tile) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(color("grain", dark)), density * (1.4 if style.hatch == "dots" else 0.5)))
        if style.hatch == "dots":
            painter.drawPoints([QPointF(side / 4, side / 4), QPointF(side * 0.75, side * 0.75)])
        else:
            painter.drawLine(0, side, side, 0)
    # A wide tile is copied in long runs, which is several times as quick.
    wide = QImage(32 * side, side, QImage.Format.Format_RGB32)
    with QPainter(wide) as painter:
        painter.fillRect(wide.rect(), QBrush(tile))
    brush = QBrush(wide)
    brush.setTransform(QTransform.fromScale(1 / density, 1 / density))
    return brush


def pixels(box: Bounds) -> QRect:
    """The pixels that `box` touches. Deep in a zoom it may reach past what a QRect can hold."""
    return rectangle(box).intersected(_ANY_SCREEN).toAlignedRect()


def paint(painter: QPainter, flat: Flat, frame: Bounds) -> None:
    dark, density = theme.is_dark(), painter.device().devicePixelRatioF()
    painter.save()
    painter.setClipRect(rectangle(frame).toRect(), Qt.ClipOperation.IntersectClip)
    style = ""
    for shape in flat.shapes:
        if shape.style != style:
            style = shape.style
            # Smoothing is most of the cost of a large fill or of a grid, and neither needs it.
            painter.setRenderHint(_SMOOTH, bool(STYLES[style].stroke) and style not in _SQUARE)
            painter.setPen(pen(style, dark))
            painter.setBrush(_brush(style, dark, density))
        draw(painter, shape)
    painter.restore()
    painter.setFont(lettering()[0])
    backing = QColor(theme.color("paper"))
    backing.setAlphaF(0.85)
    for text in flat.texts:
        _text(painter, text, backing)


def draw(painter: QPainter, shape: FlatShape | Circle) -> None:
    """With the pen and brush that the painter holds."""
    if isinstance(shape, Circle):
        painter.drawEllipse(QPointF(*shape.center), shape.radius, shape.radius)
        return
    points = [QPointF(x, y) for x, y in shape.points]
    if not points:
        return
    if shape.kind == "strokes":
        painter.drawLines(points)
    elif shape.kind == "area":
        painter.drawPolygon(QPolygonF(points))
    elif len(points) > 40 and not STYLES[shape.style].dash:
        # Qt strokes a long, wide line far more slowly than its pieces.
        painter.drawLines([point for pair in pairwise(points) for point in pair])
    else:
        painter.drawPolyline(QPolygonF(points))


def _text(painter: QPainter, text: FlatText, backing: QColor) -> None:
    box = rectangle(text.box)
    if text.backed:
        painter.fillRect(box, backing)
    painter.setPen(theme.color(STYLES[text.style].lettering))
    if text.vertical:
        painter.save()
        painter.translate(box.center())
        painter.rotate(-90)
        painter.drawText(QRectF(-box.height() / 2, -box.width() / 2, box.height(), box.width()), _CENTERED, text.text)
        painter.restore()
    else:
        painter.drawText(box, _CENTERED, text.text)
