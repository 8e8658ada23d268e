"""Named revisions: save one, see what has changed since, or restore it."""

from PySide6.QtWidgets import QLineEdit, QListWidget, QTabWidget, QWidget

from copestone.app.dialogs.form_dialog import FormDialog
from copestone.app.document import Document, Focus
from copestone.app.tables import Listing
from copestone.app.tasks import Task, wait_for
from copestone.app.widgets import Busy, button, named, row
from copestone.core.design.progress import Progress
from copestone.core.engine.outcomes import changed_outcomes, outcomes_of
from copestone.core.model import edits
from copestone.core.model.project import Project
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
        self.task.refused.connect(self.refuse)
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
        self.note.say("")

        def read(_: Progress) -> tuple[Project, list[revisions.InputChange]]:
            then = revisions.restored(project, project.revisions[index])
            return then, revisions.changed_inputs(then, project, project.units)

        def show(found: tuple[Project, list[revisions.InputChange]]) -> None:
            then, inputs = found
            self._fill(self.inputs, "Input", list(inputs))
            self.task.start(
                lambda _: changed_outcomes(outcomes_of(then), outcomes_of(project)),
                lambda changes: self._fill(self.results, "Result", changes),
            )

        if index >= 0:
            self.task.start(read, show)

    def keep(self) -> None:
        project, name = self.document.committed, self.name.text()
        with self.explained():
            revised = wait_for(self, "Saving the revision…", lambda _: revisions.add_revision(project, name))
            self.document.apply("Save a revision", lambda _: revised)
            self.name.clear()
            self._list()

    def restore(self) -> None:
        project = self.document.committed
        revision = project.revisions[self.list.currentRow()]
        with self.explained():
            then = wait_for(self, "Reading the revision…", lambda _: revisions.restored(project, revision))
            self.document.adopt(f"Restore “{revision.name}”", then, Focus(self.document.subject.path))
            self._list()

    def delete(self) -> None:
        self.document.apply(
            "Delete a revision", lambda project: edits.remove(project, ("revisions", self.list.currentRow()))
        )
        self._list()


def show_revisions(parent: QWidget, document: Document) -> None:
    RevisionsDialog(parent, document).run()
