"""Records in the office's library which of the values marked † or ‡ have been confirmed."""

import datetime

from PySide6.QtWidgets import QHeaderView, QLineEdit, QWidget

from copestone.app import library_file
from copestone.app.dialogs.form_dialog import FormDialog
from copestone.app.document import Document
from copestone.app.tables import Listing
from copestone.app.tasks import wait_for
from copestone.app.widgets import button, named, row
from copestone.core.engine.outcomes import check_project
from copestone.core.errors import InputError
from copestone.core.model.confirmation import Confirmation
from copestone.core.model.reading import build
from copestone.core.report.unconfirmed import NOTED, MarkedValue, marked_values

_INTRO = (
    "Select the values that you have checked against the office's own copy of their source. The sheets of every "
    "project then say so, for as long as the value stays the same. The library is the file {}"
)


class ConfirmationsDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        project = document.committed
        found = wait_for(parent, "Checking the project…", lambda progress: check_project(project, progress))
        super().__init__(parent, "Confirm values", _INTRO.format(library_file.path()), verb="")
        self.marked = marked_values(project, found)
        self.values = named(Listing(), "Values marked † or ‡")
        self.values.setWordWrap(True)
        self.values.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.by = named(QLineEdit(placeholderText="Your name or initials"), "Confirmed by")
        self.body.addWidget(self.values, 1)
        actions = button("Confirm selected", self.confirm), button("Withdraw selected", self.withdraw)
        self.body.addLayout(row(self.by, *actions, grows=self.by))
        self.resize(1040, 600)
        self._list()

    def _list(self) -> None:
        recorded = {}
        with self.explained():
            recorded = {item.key: item.stamp for item in library_file.read().confirmations}
        rows = [
            (
                recorded.get(item.key, ""),
                item.source,
                *((item.shown, "") if item.source == NOTED else (item.item, item.shown)),
            )
            for item in self.marked
        ]
        scrolled = self.values.verticalScrollBar().value()
        self.values.fill(("Confirmed by", "Source", "Item", "Value or formula"), rows)
        # A formula must be read whole to be confirmed, so the long columns share the width and wrap.
        for index in (1, 2, 3):
            self.values.horizontalHeader().setSectionResizeMode(index, QHeaderView.ResizeMode.Stretch)
        self.values.verticalScrollBar().setValue(scrolled)

    def _selected(self) -> list[MarkedValue]:
        rows = sorted({index.row() for index in self.values.selectedIndexes()})
        if not rows:
            raise InputError("select one or more values first")
        return [self.marked[index] for index in rows]

    def confirm(self) -> None:
        with self.explained():
            signed = {"by": self.by.text(), "date": datetime.date.today().isoformat()}
            raws = [{"source": it.source, "item": it.item, "value": it.value} | signed for it in self._selected()]
            self._record([build(Confirmation, raw, typed=False) for raw in raws])

    def withdraw(self) -> None:
        with self.explained():
            self._record([])

    def _record(self, made: list[Confirmation]) -> None:
        """Replaces what the library holds for the selected values."""
        keys, library = {item.key for item in self._selected()}, library_file.read()
        kept = (item for item in library.confirmations if item.key not in keys)
        library_file.write(library.but(confirmations=(*kept, *made)))
        self._list()


def show_confirmations(parent: QWidget, document: Document) -> None:
    ConfirmationsDialog(parent, document).run()
