"""Named revisions: save one, see what has changed since, or restore it."""

from PySide6.QtWidgets import QLineEdit, QListWidget, QTabWidget, QWidget

from copestone.app.dialogs.form_dialog import FormDialog
from copestone.app.document import Document, Focus
from copestone.app.tables import Listing
from copestone.app.tasks import Task
from copestone.app.widgets import Busy, button, named, row
from copestone.core.engine.outcomes import changed_outcomes, outcomes_of
from copestone.core.model import edits
from copestone.core.storage import revisions


class RevisionsDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(
            parent, "Revisions", "A revision is a snapshot of the whole project, stored in the project file.", ""
        )
        self.document, self.task = document, Task(self)
        self.name = named(QLineEdit(placeholderText="Rev A, issued for checking"), "Name of a new revision")
        keep = button("Save revision", self.keep)
        keep.setDefault(True)
        self.list = named(QListWidget(), "Revisions")
        self.list.setMaximumHeight(110)
        self.inputs, self.results, self._tabs = Listing(), Listing(), QTabWidget()
        self._tabs.addTab(self.inputs, "")
        self._tabs.addTab(self.results, "")
        self._actions = button("Restore", self.restore), button("Delete", self.delete)
        self.body.addLayout(row(self.name, keep))
        self.body.addWidget(self.list)
        self.body.addLayout(row(*self._actions, None, Busy(self.task)))
        self.body.addWidget(self._tabs, 1)
        self.list.currentRowChanged.connect(self._compare)
        self.finished.connect(self.task.cancel)
        self.resize(780, 560)
        self._list()
        self.name.setFocus()

    def _list(self) -> None:
        self.list.blockSignals(True)
        self.list.clear()
        self.list.addItems([f"{r.name}   ·   {r.date}   ·   {r.fingerprint}" for r in self.document.project.revisions])
        self.list.setCurrentRow(self.list.count() - 1)
        self.list.blockSignals(False)
        self._compare()

    def _fill(self, table: Listing, what: str, changes: list[tuple[str, str, str]] | None) -> None:
        table.fill((what, "In the revision", "Now"), changes or [])
        count = "" if changes is None else f" ({len(changes)})"
        self._tabs.setTabText(self._tabs.indexOf(table), f"{what}s changed{count}")

    def _compare(self) -> None:
        project, index = self.document.project, self.list.currentRow()
        self.task.cancel()
        self._fill(self.inputs, "Input", None)
        self._fill(self.results, "Result", None)
        for action in self._actions:
            action.setEnabled(index >= 0)
        with self.explained():
            if index >= 0:
                then = revisions.restored(project, project.revisions[index])
                self._fill(self.inputs, "Input", list(revisions.changed_inputs(then, project, project.units)))
                self.task.start(
                    lambda _: changed_outcomes(outcomes_of(then), outcomes_of(project)),
                    lambda changes: self._fill(self.results, "Result", changes),
                )

    def keep(self) -> None:
        with self.explained():
            self.document.apply("Save a revision", lambda project: revisions.add_revision(project, self.name.text()))
            self.name.clear()
            self._list()

    def restore(self) -> None:
        revision = self.document.project.revisions[self.list.currentRow()]
        with self.explained():
            focus = Focus(self.document.subject.path)
            self.document.apply(
                f"Restore “{revision.name}”", lambda project: revisions.restored(project, revision), focus
            )
            self._list()

    def delete(self) -> None:
        self.document.apply(
            "Delete a revision", lambda project: edits.remove(project, ("revisions", self.list.currentRow()))
        )
        self._list()


def show_revisions(parent: QWidget, document: Document) -> None:
    RevisionsDialog(parent, document).run()
