"""Checks side by side: of several sections, or of one under each impact basis or code edition."""

from collections.abc import Callable

from PySide6.QtWidgets import QDialogButtonBox, QWidget

from copestone.app import printing
from copestone.app.dialogs import prompts
from copestone.app.dialogs.form_dialog import FormDialog
from copestone.app.document import Document
from copestone.app.tables import Listing
from copestone.app.tasks import Task
from copestone.app.widgets import Busy, CheckList, button, row
from copestone.core.design.compare import Comparison, compare_bases, compare_editions, compare_sections
from copestone.core.design.progress import Progress
from copestone.core.errors import InputError
from copestone.core.report.proposals import comparison_rows
from copestone.core.storage.disk import write_whole

_MAX_COLUMNS = 6


class ComparisonDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document, title: str) -> None:
        super().__init__(parent, title, "Demand/capacity ratios. A dash marks a check that does not apply.", "")
        self.project, self.task = document.project, Task(self)
        self.comparison: Comparison | None = None
        self.table = Listing(words=(0,))
        self.beside = row(self.table, grows=self.table)
        self.body.addLayout(self.beside, 1)
        self.body.addLayout(row(Busy(self.task), None))
        self._outputs = button("Export PDF…", self.export), button("Print…", self.to_printer)
        for output in self._outputs:
            self.buttons.addButton(output, QDialogButtonBox.ButtonRole.ActionRole)
        self.task.refused.connect(self.refuse)
        self.finished.connect(self.task.cancel)
        self.resize(940, 600)

    def start(self, work: Callable[[Progress], Comparison]) -> None:
        self.note.say("")
        self.table.fill((), [])
        for output in self._outputs:
            output.setEnabled(False)
        self.task.start(work, self._show)

    def _show(self, comparison: Comparison) -> None:
        self.comparison = comparison
        heads, *rows = comparison_rows(comparison)
        self.table.fill(heads, rows)
        hues: list[list[str]] = [[results.status for results in comparison.results]]
        hues += [[check.status if check else "muted" for check in checks] for _, checks in comparison.rows]
        for number, line in enumerate(hues):
            for index, hue in enumerate(line, 1):
                self.table.tint(number, index, hue)
        for output in self._outputs:
            output.setEnabled(True)

    def _sheet(self) -> bytes:
        from copestone.core.report.sheets.project_sheets import comparison_sheet

        assert self.comparison
        with printing.ONE_AT_A_TIME:
            return comparison_sheet(self.comparison, self.project)

    def export(self) -> None:
        with self.explained():
            write_whole(
                prompts.file_to_save(self, "Export the comparison", "Comparison", {".pdf": "PDF"}), self._sheet()
            )

    def to_printer(self) -> None:
        with self.explained():
            printing.print_pdf(self, self._sheet(), "Comparison")


def of_bases(parent: QWidget, document: Document) -> None:
    section, project = document.section, document.project
    assert section
    dialog = ComparisonDialog(parent, document, "Compare impact bases")
    dialog.start(lambda progress: compare_bases(section, project, progress))
    dialog.run()


def of_editions(parent: QWidget, document: Document) -> None:
    section, project = document.section, document.project
    assert section
    dialog = ComparisonDialog(parent, document, "Compare code editions")
    dialog.start(lambda progress: compare_editions(section, project, progress))
    dialog.run()


def of_sections(parent: QWidget, document: Document) -> None:
    project, dialog = document.project, ComparisonDialog(parent, document, "Compare sections")
    names, choices = [section.name for section in project.sections], CheckList("Sections")
    first = document.own_section.name if document.own_section else names[0]
    choices.offer(dict(zip(names, names, strict=True)), list(dict.fromkeys([first, *names]))[:2])
    choices.setFixedWidth(190)
    dialog.beside.insertWidget(0, choices)

    def compare() -> None:
        sections = [project.section(name) for name in choices.checked]

        def work(progress: Progress) -> Comparison:
            if len(sections) > _MAX_COLUMNS:
                raise InputError(f"a sheet has room for {_MAX_COLUMNS} sections")
            return compare_sections(sections, project, progress)

        dialog.start(work)

    choices.itemChanged.connect(compare)
    compare()
    dialog.run()
