"""The point that the user is giving, with the mouse or by typing, and the marks that show how it was found."""

import math
from collections.abc import Callable

from PySide6.QtCore import QLocale, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from copestone.app import theme
from copestone.app.canvas import painting
from copestone.app.canvas.editor import Editor
from copestone.core.model.fields import Outline, Point
from copestone.core.sketch import polygon
from copestone.core.sketch.drafting.typed_points import Pointing, leg_text, position_text, read_point, slope_text
from copestone.core.sketch.editing import snap
from copestone.core.sketch.editing.snap import Snapped, SnapTargets

# The marks that CAD programs use, as lines in pixels about the point.
_MARKS: dict[str, tuple[Outline, ...]] = {
    snap.END: (((-6, -6), (6, -6), (6, 6), (-6, 6), (-6, -6)),),
    snap.MIDPOINT: (((0, -7), (7, 5), (-7, 5), (0, -7)),),
    snap.INTERSECTION: (((-6, -6), (6, 6)), ((-6, 6), (6, -6))),
    snap.PERPENDICULAR: (((-6, -6), (-6, 6), (6, 6)), ((-6, 0), (0, 0), (0, 6))),
    snap.ON_A_LINE: (((-5, -5), (5, -5), (-5, 5), (5, 5), (-5, -5)),),
    snap.CENTER: (tuple((7 * math.cos(step * math.pi / 6), 7 * math.sin(step * math.pi / 6)) for step in range(13)),),
}


class Aim:
    """`base` is the point that lengths and angles are measured from."""

    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self.pointing = Pointing()
        self.snapped: Snapped | None = None
        # Adds the underlay's lines near a point.
        self.with_tracing: Callable[[Point, SnapTargets], SnapTargets] = lambda point, targets: targets

    @property
    def base(self) -> Point | None:
        return self.pointing.base

    def start(self, base: Point | None) -> None:
        self.pointing, self.snapped = Pointing(base, self.pointing.cursor), None

    def follow(self, point: Point, keys: Qt.KeyboardModifier, targets: SnapTargets) -> Point:
        """Ctrl stops snapping, and Shift keeps to the horizontal or the vertical."""
        pointing = self.pointing = self.pointing._replace(cursor=point)
        pixel, system, base = 1 / self._editor.view.x_scale, self._editor.document.system, pointing.base
        square = ((1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)) if keys & Qt.KeyboardModifier.ShiftModifier else ()
        targets = self.with_tracing(point, targets)
        is_free = bool(keys & Qt.KeyboardModifier.ControlModifier)
        if base and (ways := pointing.lock or square):
            way = max(ways, key=lambda way: way[0] * (point[0] - base[0]) + way[1] * (point[1] - base[1]))
            on = polygon.stepped(base, way, way[0] * (point[0] - base[0]) + way[1] * (point[1] - base[1]))
            self.snapped = Snapped(on, ()) if is_free else snap.snap_along(point, base, way, targets, pixel, system)
        else:
            self.snapped = Snapped(point, ()) if is_free else snap.snap(point, targets, pixel, system, base)
            # A length that is typed now goes toward what the mouse has caught.
            self.pointing = pointing._replace(cursor=self.snapped.point if self.snapped.kind else point)
        return self.snapped.point

    def read(self, text: str) -> tuple[Point | None, tuple[Point, ...]]:
        return read_point(text, self.pointing, self._editor.document.system, QLocale().decimalPoint() == ",")

    def typed(self, text: str) -> Point | None:
        """None if the text only locks the direction."""
        point, lock = self.read(text)
        if lock:
            self.pointing = self.pointing._replace(lock=lock)
        return point

    def unlock(self) -> bool:
        was_locked, self.pointing = bool(self.pointing.lock), self.pointing._replace(lock=())
        return was_locked

    def reading(self, text: str) -> str:
        (point, lock), base, system = self.read(text), self.base, self._editor.document.system
        if point is None:
            x, y = self.pointing.way(lock)
            return f"Locks the direction at {slope_text((x, y)) or f'{math.degrees(math.atan2(y, x)) % 360:g}°'}"
        slope = slope_text((point[0] - base[0], point[1] - base[1])) if base and ":" in text else ""
        leg = f"\n{leg_text(base, point, system)}{', ' if slope else ''}{slope}" if base and base != point else ""
        return position_text(point, system) + leg

    @property
    def words(self) -> str:
        if not self.snapped:
            return ""
        (point, _, kind), base = self.snapped, self.base
        words = [kind]
        if base and base != point:
            words.append(leg_text(base, point, self._editor.document.system))
            words.append(slope_text((point[0] - base[0], point[1] - base[1])) if self.pointing.lock else "")
        return " · ".join(filter(None, words))

    def _label(self, words: str) -> QRectF:
        assert self.snapped
        return label_box(self._editor, self.snapped.point, words)

    def extent(self) -> list[Point]:
        """Points of the widget that take in all that it paints."""
        if not self.snapped:
            return []
        points = list(map(self._editor.view.page, (self.snapped.point, *self.snapped.guides)))
        (x, y), label = points[0], self._label(self.words)
        if self.pointing.lock:
            points += [(0, 0), (self._editor.width(), self._editor.height())]
        return [*points, (x - 4, y - 4), (x + 4, y + 4), (label.left(), label.top()), (label.right(), label.bottom())]

    def paint(self, painter: QPainter) -> None:
        if not self.snapped:
            return
        page, (point, guides, kind) = self._editor.view.page, self.snapped
        at = QPointF(*page(point))
        painter.setPen(painting.pen("guide", theme.is_dark()))
        for guide in guides:
            painter.drawLine(QPointF(*page(guide)), at)
        if self.pointing.lock and self.base and self.base != point:
            (x, y), reach = (
                polygon.direction(page(self.base), page(point)),
                self._editor.width() + self._editor.height(),
            )
            painter.drawLine(at - QPointF(x, y) * reach, at + QPointF(x, y) * reach)
        painter.setPen(QPen(theme.color("teal"), 2))
        for line in _MARKS.get(kind, ()):
            painter.drawPolyline([at + QPointF(*offset) for offset in line])
        if words := self.words:
            paint_label(painter, self._label(words), words, "teal" if kind else "ink")


def label_box(editor: Editor, point: Point, words: str) -> QRectF:
    """Above a point and to its right, where the mouse pointer does not hide it, but inside the widget."""
    (x, y), font = editor.view.page(point), painting.lettering()[1]
    width, height = font.width(words) + 10, font.height + 4
    left = x + 12 if x + 12 + width <= editor.width() else max(min(x - 12, editor.width()) - width, 0)
    return QRectF(max(left, 0), min(max(y - 10 - height, 0), editor.height() - height), width, height)


def paint_label(painter: QPainter, box: QRectF, words: str, hue: str) -> None:
    backing = QColor(theme.color("paper"))
    backing.setAlphaF(0.92)
    painter.setPen(theme.color("seam"))
    painter.setBrush(backing)
    painter.drawRoundedRect(box, 3, 3)
    painter.setFont(painting.lettering()[0])
    painter.setPen(theme.color(hue))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, words)
