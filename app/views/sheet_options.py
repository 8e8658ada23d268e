"""The choices above the sheets: what they cover, how long they are, and what they are compared with."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from copestone.app import library_file
from copestone.app.document import Document, Focus
from copestone.app.widgets import Menu, column, named, notice, row, tip
from copestone.core.errors import InputError
from copestone.core.model.confirmation import Confirmation
from copestone.core.report.options import LENGTHS, USUAL, SheetOptions

SCOPES = ("Whole project", "Selected section or layout")
_NO_CHANGES = "No list of changes"
_LENGTH_HELP = (
    "Summary gives the verdict, the drawing and each check's ratio. Standard adds the inputs, works each group's "
    "governing check and tables the rest. Full works every check."
)


class SheetChoices(QWidget):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.scope = named(Menu(SCOPES), "Scope")
        self.length = named(Menu([f"{name.capitalize()} length" for name in LENGTHS]), "Length")
        self.length.setCurrentIndex(LENGTHS.index(USUAL.length))
        self.length.setToolTip(tip(_LENGTH_HELP))
        self.since = named(Menu(shrinks=True), "Changes")
        self.since.setToolTip(tip("Prints what has changed since a revision. Save one under File › Revisions."))
        self._revisions: list[str] = []
        self._confirmations: tuple[Confirmation, ...] = ()
        self._trouble = notice("incomplete")
        for menu in (self.scope, self.length, self.since):
            menu.activated.connect(self.changed)
        self.setLayout(column(row(self.scope, self.length, self.since, grows=self.since), self._trouble))
        document.settled.connect(self._list_revisions)
        document.replaced.connect(lambda: self.since.setCurrentIndex(0))
        self._list_revisions()

    @property
    def only(self) -> Focus | None:
        return Focus(self.document.subject.path) if self.scope.currentIndex() else None

    @property
    def options(self) -> SheetOptions:
        return SheetOptions(LENGTHS[self.length.currentIndex()], self._since, None, self._confirmations)

    @property
    def _since(self) -> str | None:
        index = self.since.currentIndex()
        return self._revisions[index - 1] if index > 0 else None

    def _list_revisions(self) -> None:
        chosen = self._since
        self._revisions = [revision.name for revision in self.document.committed.revisions]
        self.since.offer([_NO_CHANGES, *(f"Changes since {name}" for name in self._revisions)])
        self.since.setCurrentIndex(self._revisions.index(chosen) + 1 if chosen in self._revisions else 0)
        self.since.setEnabled(bool(self._revisions))

    def read_library(self) -> None:
        """A library that cannot be read confirms nothing, and does not stop the printing."""
        try:
            self._confirmations = library_file.read().confirmations
            self._trouble.say("")
        except InputError as error:
            self._confirmations = ()
            self._trouble.say(f"These sheets show no confirmed values, since the library cannot be read: {error}")
