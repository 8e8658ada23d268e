"""One closed outline of a DXF drawing, as a part of the section on view."""

from PySide6.QtWidgets import QCheckBox, QListWidget, QWidget

from copestone.app.canvas.figure_pane import FigurePane
from copestone.app.dialogs import prompts
from copestone.app.dialogs.form_dialog import FormDialog
from copestone.app.document import Document
from copestone.app.tasks import wait_for
from copestone.app.widgets import Menu, PlainLabel, named, row
from copestone.core.errors import InputError
from copestone.core.exchange.dxf.dxf_import import DXF_UNITS, DxfDrawing, read_dxf
from copestone.core.figures.previews import outline_preview
from copestone.core.model import edits
from copestone.core.model.fields import Outline
from copestone.core.model.project import Project
from copestone.core.sketch.shaping import reshape
from copestone.core.units.format import number

_UNKNOWN = "Choose…"


class OutlineDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document, drawing: DxfDrawing) -> None:
        super().__init__(
            parent, "Import an outline", "Select an outline and confirm its unit. Traffic is to the right.", "Import"
        )
        section = document.own_section
        assert section
        self.document, self.drawing = document, drawing
        self.part = self.add("Part to replace", Menu(list(reshape.outlines(section)) or ["barrier"]))
        self.unit = self.add("Drawing unit", Menu((_UNKNOWN, *DXF_UNITS), drawing.unit or ""))
        self.mirror = self.add("Mirror", QCheckBox())
        self.outlines, self.picture = named(QListWidget(), "Outlines"), FigurePane()
        self.outlines.addItems(
            [
                f"{number(item.width)} × {number(item.height)}, {len(item.points)} corners, layer {item.layer}"
                for item in drawing.outlines
            ]
        )
        self.outlines.setFixedWidth(min(self.outlines.sizeHintForColumn(0) + 30, 360))
        self.body.addLayout(row(self.outlines, self.picture, grows=self.picture), 1)
        if drawing.skipped:
            skipped = named(QListWidget(), "Not read")
            skipped.setWordWrap(True)
            skipped.setMaximumHeight(80)
            skipped.addItems(list(drawing.skipped))
            self.body.addWidget(PlainLabel("Not read:", "muted"))
            self.body.addWidget(skipped)
        for signal in (self.outlines.currentRowChanged, self.unit.activated, self.mirror.toggled):
            signal.connect(self._show)
        self.outlines.setCurrentRow(0)
        self.resize(760, 560)

    def _outline(self, unit: str) -> Outline:
        return self.drawing.outlines[self.outlines.currentRow()].placed(unit, self.mirror.isChecked())

    def _show(self) -> None:
        known = self.unit.currentText() != _UNKNOWN
        outline = self._outline(self.unit.currentText() if known else "in")
        self.picture.show_figure(outline_preview(outline, self.document.system if known else None))
        self.note.say("" if known else "The file does not state its unit.", "incomplete")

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
