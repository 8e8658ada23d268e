"""The designer's notes, on any heading or check of the sheets."""

from PySide6.QtGui import QFont
from PySide6.QtWidgets import QListWidget, QPlainTextEdit, QWidget

from copestone.app import printing
from copestone.app.dialogs.form_dialog import FormDialog
from copestone.app.document import Document
from copestone.app.tasks import wait_for
from copestone.app.widgets import Menu, named, row
from copestone.core.design.progress import Progress
from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.part import Path, at, describe
from copestone.core.model.project import Project
from copestone.core.model.reading import build
from copestone.core.model.sheet_notes import SheetNote

_INTRO = "A note is printed under the heading or the check that you choose. Parts that have one are in bold."


class SheetNotesDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, "Notes on the sheets", _INTRO)
        self.document, self.project = document, document.committed
        self._owners: list[Path] = [()]
        for kind in ("layouts", "sections"):
            self._owners += [(kind, index) for index in range(len(getattr(self.project, kind)))]
        names = [describe(self.project, path) or "The whole project" for path in self._owners]
        self.owner = self.add("Sheets of", Menu(names, shrinks=True))
        # By owner and then by part: the notes as they now read, and the title of each part.
        self._written: dict[Path, dict[str, str]] = {}
        self._titles: dict[Path, dict[str, str]] = {}
        self._edited: set[Path] = set()
        self._shown: Path = ()
        self.parts, self.text = named(QListWidget(), "Part"), named(QPlainTextEdit(tabChangesFocus=True), "Note")
        self.text.setPlaceholderText("Type the note for the part that is selected")
        self.body.addLayout(row(self.parts, self.text), 1)
        self.parts.currentRowChanged.connect(self._show_note)
        self.text.textChanged.connect(self._keep)
        self.owner.activated.connect(lambda index: self._open(self._owners[index]))
        self.resize(860, 520)
        self._open(())
        if document.subject.path in self._owners:
            self._open(document.subject.path)

    def _open(self, owner: Path) -> None:
        with self.explained():
            if owner not in self._titles:
                written: dict[str, str] = {}
                for note in at(self.project, owner).sheet_notes:
                    written[note.part] = "\n".join(filter(None, (written.get(note.part), note.text)))
                found = wait_for(self, "Finding the parts…", lambda progress: self._parts_of(owner, progress))
                titles = {"": "At the start" if owner else "Page one", **found}
                self._titles[owner] = titles | {part: part for part in written if part not in titles}
                self._written[owner] = written
            self._shown = owner
            self.parts.clear()
            self.parts.addItems(list(self._titles[owner].values()))
            for index, part in enumerate(self._titles[owner]):
                self._embolden(index, self._written[owner].get(part, ""))
            self.parts.setCurrentRow(0)
        self.owner.setCurrentIndex(self._owners.index(self._shown))

    def _parts_of(self, owner: Path, progress: Progress) -> dict[str, str]:
        with printing.ONE_AT_A_TIME:
            from copestone.core.report.sheets.project_sheets import note_parts

            return note_parts(self.project, at(self.project, owner), progress)

    def _embolden(self, index: int, text: str) -> None:
        font = QFont(self.parts.font())
        font.setBold(bool(text.strip()))
        self.parts.item(index).setFont(font)

    @property
    def _part(self) -> str:
        return list(self._titles[self._shown])[self.parts.currentRow()]

    def _show_note(self, index: int) -> None:
        self.text.blockSignals(True)
        self.text.setPlainText(self._written[self._shown].get(self._part, "") if index >= 0 else "")
        self.text.blockSignals(False)

    def _keep(self) -> None:
        self._written[self._shown][self._part] = self.text.toPlainText()
        self._edited.add(self._shown)
        self._embolden(self.parts.currentRow(), self.text.toPlainText())

    def _note(self, owner: Path, part: str, text: str) -> SheetNote:
        try:
            return build(SheetNote, {"part": part, "text": text}, typed=False)
        except InputError as error:
            raise error.at(self._titles[owner][part]) from None

    def submit(self) -> None:
        def noted(project: Project) -> Project:
            for owner in self._edited:
                written = self._written[owner].items()
                notes = tuple(self._note(owner, part, text) for part, text in written if text.strip())
                project = edits.put(project, (*owner, "sheet_notes"), notes)
            return project

        self.document.apply("Edit the notes on the sheets", noted)


def show_sheet_notes(parent: QWidget, document: Document) -> None:
    SheetNotesDialog(parent, document).run()
