"""The underlay on the screen. It shows through the drawing, as through tracing paper."""

import base64
from typing import Any

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPen

from copestone.app import theme
from copestone.app.canvas.detailing.pictures import decoded
from copestone.app.canvas.drafting.board import Board
from copestone.core.errors import InputError
from copestone.core.model.annotations import LINES, Underlay
from copestone.core.model.fields import Point
from copestone.core.sketch.annotating import underlays
from copestone.core.sketch.editing.snap import SnapTargets

_SNAP_REACH = 8
_PICTURE_OPACITY, _LINE_OPACITY = 0.45, 0.7


class UnderlayLayer:
    """It is painted once for each view, so that a drag over it only copies pixels."""

    def __init__(self, board: Board) -> None:
        self._board = board
        self._picture: tuple[str, QImage] | None = None
        self._painted: tuple[Underlay, Any, QImage | None] | None = None
        board.aim.with_tracing = self.with_its_lines

    @property
    def underlay(self) -> Underlay | None:
        section = self._board.section
        return underlays.underlay_of(self._board.document.committed, section.name) if section else None

    @property
    def shown(self) -> Underlay | None:
        underlay = self.underlay
        return underlay if underlay and not underlay.hidden else None

    def with_its_lines(self, point: Point, targets: SnapTargets) -> SnapTargets:
        if not (underlay := self.shown) or underlay.kind != LINES:
            return targets
        try:
            lines = underlays.lines_near(underlay, point, _SNAP_REACH / self._board.view.x_scale)
        except InputError:
            return targets  # Painting it has said so.
        return targets._replace(segments=(*targets.segments, *lines))

    def size(self, underlay: Underlay) -> Point:
        """In its own units."""
        if underlay.kind == LINES:
            width, height = underlays.unpacked(underlay.content).reshape(-1, 2).max(axis=0).tolist()
            return width, height
        picture = self._decoded(underlay)
        return picture.width(), picture.height()

    def _decoded(self, underlay: Underlay) -> QImage:
        if not self._picture or self._picture[0] != underlay.content:
            try:
                self._picture = underlay.content, decoded(base64.b64decode(underlay.content, validate=True))
            except (InputError, ValueError):
                raise InputError("its picture is damaged; remove it and add the picture again", "Underlay") from None
        return self._picture[1]

    def paint(self, painter: QPainter) -> None:
        board, dark = self._board, theme.is_dark()
        if not (underlay := self.shown):
            self._painted = self._picture = None
            return
        state = board.view, dark, board.devicePixelRatioF()
        if not self._painted or self._painted[0] is not underlay or self._painted[1] != state:
            try:
                self._painted = underlay, state, self._rendered(underlay, dark)
            except InputError as error:
                self._painted = underlay, state, None
                board.refused.emit(str(error))
        if image := self._painted[2]:
            painter.save()
            if underlay.kind != LINES:
                mode = QPainter.CompositionMode
                painter.setCompositionMode(mode.CompositionMode_Screen if dark else mode.CompositionMode_Multiply)
            painter.drawImage(0, 0, image)
            painter.restore()

    def _rendered(self, underlay: Underlay, dark: bool) -> QImage:
        board, view, density = self._board, self._board.view, self._board.devicePixelRatioF()
        image = QImage(board.size() * density, QImage.Format.Format_ARGB32_Premultiplied)
        image.setDevicePixelRatio(density)
        image.fill(Qt.GlobalColor.transparent if underlay.kind == LINES else Qt.GlobalColor.white)
        with QPainter(image) as painter:
            if underlay.kind == LINES:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setOpacity(_LINE_OPACITY)
                painter.setPen(QPen(theme.color("violet"), 0))
                scales, shifts = (view.x_scale, view.y_scale) * 2, (view.x_shift, view.y_shift) * 2
                lines = underlays.lines_within(underlay, view.visible) * scales + shifts
                painter.drawLines([QLineF(*line) for line in lines.tolist()])
            else:
                picture = self._decoded(underlay)
                across, down = underlay.scale * view.x_scale, -underlay.scale * view.y_scale
                if across * density < 0.5:
                    # Left to the painter, thin lines would drop out between the pixels.
                    width = max(round(picture.width() * across * density), 1)
                    shown = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
                else:
                    shown = picture
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                painter.setOpacity(_PICTURE_OPACITY)
                painter.translate(*view.page(underlays.placed(underlay, (0.0, picture.height()))))
                painter.scale(-across if underlay.mirrored else across, down)
                painter.drawImage(QRectF(picture.rect()), shown)
        if dark and underlay.kind != LINES:
            image.invertPixels()
        return image
