"""One closed outline of a DXF drawing, as a part of the section on view."""

from PySide6.QtWidgets import QCheckBox, QListWidget, QWidget

from copestone.app.dialogs import prompts
from copestone.app.dialogs.import_dialog import ImportDialog
from copestone.app.document import Document
from copestone.app.tasks import wait_for
from copestone.app.widgets import Menu, named, sentence, tip
from copestone.core.errors import InputError
from copestone.core.exchange.dxf.barrier_choice import faces_left, guess_barrier, outline_notes
from copestone.core.exchange.dxf.dxf_import import DXF_UNITS, DxfDrawing, read_dxf
from copestone.core.figures.previews import outline_preview
from copestone.core.model import edits
from copestone.core.model.fields import Outline
from copestone.core.model.project import Project
from copestone.core.sketch.shaping import reshape

_UNKNOWN = "Choose…"


class OutlineDialog(ImportDialog):
    def __init__(self, parent: QWidget, document: Document, drawing: DxfDrawing) -> None:
        super().__init__(parent, "Import an outline")
        self.intro.say("Select an outline and confirm its unit. Traffic is to the right.")
        section = document.own_section
        assert section
        self.document, self.drawing, self._guess = document, drawing, guess_barrier(drawing)
        self.part = self.add_choice("Part to replace", Menu(list(reshape.outlines(section)) or ["barrier"]))
        self.unit = self.add_choice("Drawing unit", Menu((_UNKNOWN, *DXF_UNITS), self._guess.unit or ""))
        self.mirror = self.add_choice("Mirror", QCheckBox())
        self.outlines, self.picture = named(QListWidget(), "Outlines"), self.add_picture()
        for index, outline in enumerate(self._guess.outlines):
            self.outlines.addItem(outline.description)
            self.outlines.item(index).setToolTip(tip(outline.description))
        self.choices.addRow(self.outlines)
        self.outlines.currentRowChanged.connect(self._selected)
        self.part.activated.connect(self._selected)
        for signal in (self.unit.activated, self.mirror.toggled):
            signal.connect(self._show)
        self.outlines.setCurrentRow(0)
        self.resize(860, 520)

    def _outline(self, unit: str) -> Outline:
        return self._guess.outlines[self.outlines.currentRow()].placed(unit, self.mirror.isChecked())

    def _selected(self) -> None:
        if self.part.currentText() == "barrier":
            outlines = self._guess.outlines
            self.mirror.setChecked(faces_left(outlines[self.outlines.currentRow()], outlines))
        self._show()

    def _show(self) -> None:
        unit, guess, index = self.unit.currentText(), self._guess, self.outlines.currentRow()
        known, is_barrier = unit != _UNKNOWN, self.part.currentText() == "barrier"
        outline = self._outline(unit if known else "in")
        self.picture.show_figure(outline_preview(outline, self.document.system if known else None))
        notes = list(guess.notes) if unit == guess.unit else []
        if known and is_barrier:
            notes += outline_notes(guess.outlines[index], unit, self.mirror.isChecked())
        self.remarks.say((*notes, *(f"Not read: {text}." for text in self.drawing.skipped)))
        doubts = [
            doubt for doubt in guess.doubts if (not known if doubt.choice == "unit" else is_barrier and guess.unit)
        ]
        self.note.say(sentence(doubts[0].cause) if doubts else "", "incomplete")

    def submit(self) -> None:
        section, path, part = self.document.own_section, self.document.section_path, self.part.currentText()
        assert section and path
        if self.unit.currentText() == _UNKNOWN:
            raise InputError("choose the unit that the drawing is in")

        def change(project: Project) -> Project:
            return edits.put(
                project, path, reshape.imported_outline(section, part, self._outline(self.unit.currentText()))
            )

        self.document.apply(f"Import the {part}", change)


def import_outline(parent: QWidget, document: Document) -> None:
    path = prompts.file_to_open(parent, "Import an outline", "DXF drawings (*.dxf)")
    drawing = wait_for(parent, "Reading the drawing…", lambda _: read_dxf(path))
    if drawing.outlines:
        OutlineDialog(parent, document, drawing).run()
    else:
        prompts.tell(parent, f"{path.name} has no closed outline.", "\n".join(drawing.skipped))
