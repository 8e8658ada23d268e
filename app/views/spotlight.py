"""Lights what an input changes, on top of the section."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from copestone.app import theme
from copestone.app.canvas import painting
from copestone.app.canvas.section_editor import SectionEditor
from copestone.core.figures.cross_section.changed_by import LIT, changed_by
from copestone.core.figures.drawing.flatten import Flat, flatten
from copestone.core.figures.drawing.marks import Dim, Drawing, Mark
from copestone.core.model.part import Path


class Spotlight(QWidget):
    """It is hidden while nothing is lit, and so costs a drag nothing."""

    def __init__(self, editor: SectionEditor) -> None:
        super().__init__(editor)
        self._editor = editor
        self._path: Path = ()
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()
        editor.document.replaced.connect(lambda: self.light(None))

    def light(self, path: Path | None) -> None:
        """`path` leads from the project to an input."""
        self._path = path[2:] if path and path[:2] == self._editor.document.section_path else ()
        self.resize(self._editor.size())
        self.setVisible(bool(self._path))
        self.update()

    @property
    def marks(self) -> list[Mark]:
        editor, section = self._editor, self._editor.document.section
        return changed_by(section, editor.drawing, self._path, editor.end_region) if section and self._path else []

    def paintEvent(self, event: QPaintEvent) -> None:
        view, marks = self._editor.view, self.marks
        keys = {mark.key for mark in marks if isinstance(mark, Dim)}
        flat = flatten(Drawing("", self._editor.drawing.bounds, marks), view, painting.lettering()[1], {LIT})
        glow = [shape for shape in flat.shapes if shape.style == "highlight"]
        with QPainter(self) as painter:
            painting.paint(painter, Flat(glow, []), view.frame)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(theme.color("accent"), 2))
            for mark in (mark for mark in marks if isinstance(mark, Dim)):
                for end in (mark.start, mark.end):
                    painter.drawEllipse(QPointF(*view.page(end)), 6, 6)
            for text in (text for text in self._editor.flat.texts if text.key in keys):
                painter.drawRoundedRect(painting.rectangle(text.box).adjusted(-2, -2, 2, 2), 3, 3)
