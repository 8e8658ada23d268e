"""Sizing the whole section, around the dimensions that the designer locks."""

from PySide6.QtWidgets import QWidget

from copestone.app.dialogs.form_dialog import FormDialog
from copestone.app.document import Document
from copestone.app.tables import Listing
from copestone.app.tasks import Task
from copestone.app.widgets import Busy, CheckList, PlainLabel, button, column, row
from copestone.core.design.sizing.section_sizing import Sized, lockable, size_section
from copestone.core.model import edits
from copestone.core.report.proposals import sized_words, unmet_words
from copestone.core.report.wording import priced
from copestone.core.storage.revisions import differences
from copestone.core.units import dimensions as dim
from copestone.core.units.format import quantity


class SizingDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(
            parent, "Size this section", "Looks for the cheapest section that passes every check.", "Apply"
        )
        section = document.section
        assert section
        self.document, self.section, self.task = document, section, Task(self)
        self.locks = CheckList("Locked dimensions")
        self.locks.offer(lockable(section))
        self.locks.setFixedWidth(max(self.locks.sizeHintForColumn(0) + 30, 200))
        self.changes, self.summary = Listing(), PlainLabel()
        self.changes.fill(("Input", "Current", "Proposed"), [])
        start = button("Run sizing", self.start)
        start.setDefault(True)
        self.ok.setAutoDefault(False)
        self.ok.setEnabled(False)
        left = column(PlainLabel("Check the inputs to keep fixed:"), self.locks, row(start, None))
        right = column(self.changes, self.summary, row(Busy(self.task), None), grows=self.changes)
        self.body.addLayout(row(left, right, grows=right, gap=12))
        self.locks.itemChanged.connect(self._forget)
        self.task.refused.connect(self.refuse)
        self.finished.connect(self._forget)
        self.resize(860, 480)

    def _forget(self) -> None:
        self.task.cancel()
        self.document.abandon()
        self.ok.setEnabled(False)
        self.changes.cells.setRowCount(0)
        self.summary.setText("")
        self.note.say("")

    def start(self) -> None:
        self._forget()
        section, project, locks = self.section, self.document.committed, frozenset(self.locks.checked)
        self.task.start(lambda progress: size_section(section, project, locks, progress), self._show)

    def _show(self, sized: Sized) -> None:
        document, system = self.document, self.document.system
        if sized.section is None:
            self.refuse(f"No section in the search range passes. {' '.join(note.text(system) for note in sized.notes)}")
            return
        changes = differences(self.section, sized.section, system)
        self.changes.fill(("Input", "Current", "Proposed"), changes)
        before, after = (quantity(cost, dim.PRICE_PER_LENGTH, system) for cost in (sized.cost_before, sized.cost_after))
        cost = f"The cost goes from {before} to {after}." if changes else "No cheaper section was found."
        self.summary.setText(priced(" ".join([cost, *sized_words(sized, system)]), document.project.prices.currency))
        with self.explained():
            document.preview(lambda project: edits.put(project, document.subject.path, sized.section))
            self.ok.setEnabled(bool(changes))
        if sized.unmet:
            self.refuse(" ".join(unmet_words(sized)))

    def submit(self) -> None:
        self.document.keep("Size this section")


def size_this_section(parent: QWidget, document: Document) -> None:
    SizingDialog(parent, document).run()
