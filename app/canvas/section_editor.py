"""The cross-section, to scale: drag it, or click a dimension and type."""

import math

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QLineEdit, QMenu

from copestone.app import theme
from copestone.app.canvas import painting
from copestone.app.canvas.detailing.notes import DrawingNotes
from copestone.app.canvas.detailing.underlay import UnderlayLayer
from copestone.app.canvas.drafting.board import Board
from copestone.app.canvas.drafting.pick_tool import PickTool
from copestone.app.document import Document
from copestone.core.calc.results import Results
from copestone.core.calc.subjects import Subject
from copestone.core.figures.cross_section.highlights import concerned
from copestone.core.figures.cross_section.section import SUPPORT, section_drawing
from copestone.core.figures.drawing.flatten import Flat, FlatText, flatten
from copestone.core.figures.drawing.marks import Drawing, Fill, Mark
from copestone.core.model.fields import Point
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.sketch.shaping import reshape
from copestone.core.units import dimensions as dim
from copestone.core.units.parse import parse_value

_MIN_SCALE, _MAX_SCALE = 0.02, 120.0


class _SizeEntry(QLineEdit):
    def __init__(self, editor: "SectionEditor") -> None:
        super().__init__(editor)
        self._editor, self._key, self._in_small_units = editor, "", False
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.hide()
        self.editingFinished.connect(self._enter)

    def open(self, text: FlatText) -> None:
        self._key = text.key
        self._in_small_units = text.text.endswith(("mm", '"')) and "'" not in text.text
        self.setAccessibleName(text.key)
        self.setText(self._editor.notes.entry_text(text.key, text.text.removeprefix("H ").removeprefix("L ")))
        self.resize(110, self.sizeHint().height())
        middle, room = painting.rectangle(text.box).center(), self._editor.size() - self.size()
        self.move(
            min(max(round(middle.x()) - 55, 0), room.width()),
            min(max(round(middle.y() - self.height() / 2), 0), room.height()),
        )
        self.show()
        self.setFocus()
        self.selectAll()

    def dismiss(self) -> None:
        self._key, had_focus = "", self.hasFocus()
        self.hide()
        if had_focus:
            self._editor.setFocus()

    def _enter(self) -> None:
        section, key, system = self._editor.document.own_section, self._key, self._editor.document.system
        if section and key and self.isModified() and self._editor.notes.owns(key):
            self._key = ""
            if not self._editor.notes.typed(section, key, self.text()):
                self._key = key
                if self.hasFocus():
                    return
        elif section and key and self.isModified():
            size, self._key = sizes(section)[key], ""
            # A bare number takes the unit on the drawing, where a short length is in inches or millimeters.
            dimension = dim.SIZE if self._in_small_units else size.dimension
            if not self._editor.edit(size.label, lambda: size.to(parse_value(self.text(), dimension, system), system)):
                self._key = key
                if self.hasFocus():
                    return
        self.dismiss()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._editor.refused.emit("")
            self.dismiss()
        else:
            super().keyPressEvent(event)
        event.accept()


class SectionEditor(Board):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.setAccessibleName("Cross-section")
        self.zoom = SUPPORT
        self.displaced: tuple[Mark, ...] = ()
        self.entry = _SizeEntry(self)
        self.notes, self.underlay = DrawingNotes(self), UnderlayLayer(self)
        self.select = PickTool(self)
        self.take(self.select)
        self._adjusted = False
        self._corners: list[Point] = []
        document.settled.connect(self.entry.dismiss)

    def show_section(self, section: Section, results: Results, refit: bool = False) -> None:
        """The view follows the section's size between drags, until it is zoomed or panned by hand."""
        if refit:
            self._adjusted = False
        shaded = self.notes.undeveloped.isChecked()
        drawing = section_drawing(section, results, self.document.system, self.zoom, self.end_region, shaded)
        self.show_drawing(drawing, refit or (not self.document.dragging and self._outgrown(drawing.bounds)))
        own, before = self.document.own_section, self._corners
        self._corners = [point for outline in reshape.outlines(own).values() for point in outline] if own else []
        self.update_around([self.view.page(point) for point in {*before} ^ {*self._corners}])

    def laid_out(self) -> Flat:
        return self.notes.added_to(super().laid_out())

    def _outgrown(self, bounds: tuple[float, float, float, float]) -> bool:
        (left, bottom), (right, top) = self.view.page(bounds[:2]), self.view.page(bounds[2:])
        spills = left < 50 or top < 20 or right > self.width() - 50 or bottom > self.height() - 20
        return not self._adjusted and (
            spills or max((right - left) / self.width(), (bottom - top) / self.height()) < 0.4
        )

    def show_displaced(self, displaced: tuple[Mark, ...]) -> None:
        if displaced != self.displaced:
            self.displaced = displaced
            self.update()

    def highlight(self, subject: Subject | None) -> None:
        self.highlighted = concerned(subject) if subject else ()
        self.set_view(self.view)

    def dimension_at(self, at: Point) -> FlatText | None:
        texts = (text for text in self.flat.texts if text.key and not text.key.startswith(self.locked))
        return next((text for text in texts if painting.rectangle(text.box).contains(*at)), None)

    def has_own_target(self, at: Point) -> bool:
        return self.dimension_at(at) is not None

    def clicked(self, at: Point) -> None:
        if text := self.dimension_at(at):
            self.entry.open(text)

    def offer(self, menu: QMenu, point: Point) -> None:
        super().offer(menu, point)
        menu.addAction("Fit", self.fit)

    def fit(self) -> None:
        self._adjusted = False
        self.set_view(self.fitted())

    def pan(self, dx: float, dy: float) -> None:
        self._adjusted = True
        self.entry.dismiss()
        self.set_view(self.view.panned(dx, dy))

    def magnify(self, factor: float, about: Point | None = None) -> None:
        factor = min(max(self.view.x_scale * factor, _MIN_SCALE), _MAX_SCALE) / self.view.x_scale
        self._adjusted = True
        self.entry.dismiss()
        self.set_view(self.view.zoomed(about or (self.width() / 2, self.height() / 2), factor, factor))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.magnify(math.pow(1.0015, event.angleDelta().y()), (event.position().x(), event.position().y()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        kept = self.view._replace(frame=(0, 0, self.width(), self.height()))
        self.set_view(kept if self._adjusted or self.document.dragging else self.fitted())

    def paint_over(self, painter: QPainter) -> None:
        self.underlay.paint(painter)
        self.notes.paint(painter)
        if self.displaced:
            veil = Fill(polygon.rectangle(*self.view.visible), "veil")
            moved = Drawing("", self.drawing.bounds, [veil, *self.displaced])
            painting.paint(painter, flatten(moved, self.view, painting.lettering()[1]), self.view.frame)
        elif self.tool is self.select and self.view.x_scale >= 2:
            painter.setPen(theme.color("accent"))
            painter.setBrush(theme.color("paper"))
            corners = map(self.view.page, self._corners)
            painter.drawRects([QRectF(round(x) - 2, round(y) - 2, 4, 4) for x, y in corners])
        super().paint_over(painter)
