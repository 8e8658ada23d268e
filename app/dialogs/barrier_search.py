"""The search for the cheapest barrier. The selected candidate shows on the drawing."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtWidgets import QAbstractItemView, QFormLayout, QLineEdit, QSplitter, QWidget

from copestone.app.canvas.figure_pane import FigurePane
from copestone.app.dialogs.form_dialog import FormDialog
from copestone.app.document import Document
from copestone.app.panels.rows_model import Index
from copestone.app.tables import TableView, on_two_lines
from copestone.app.tasks import Task
from copestone.app.widgets import Busy, PlainLabel, button, row
from copestone.core.design.search import range_text
from copestone.core.design.search.barrier_search import Candidate, Completed, Search, complete, search_barrier
from copestone.core.design.search.ranges import starting_ranges
from copestone.core.engine.section import check_concrete
from copestone.core.figures.cross_section.section import concrete_preview
from copestone.core.figures.design import cost_plot
from copestone.core.model import edits
from copestone.core.model.bar_sizes import BAR_SIZES
from copestone.core.model.project import Project
from copestone.core.report.candidates import end_words
from copestone.core.report.wording import figure, head, priced
from copestone.core.units import dimensions as dim
from copestone.core.units.format import quantity

_ROOT = QModelIndex()


class _CandidateColumn(NamedTuple):
    head: str
    text: Callable[[Candidate], str]
    sort_key: Callable[[Candidate], Any]


class _Candidates(QAbstractTableModel):
    def __init__(self, parent: QWidget, project: Project) -> None:
        super().__init__(parent)
        self.rows: list[Candidate] = []
        system, per_length = project.units, dim.PRICE_PER_LENGTH.unit(project.units)
        self._columns: list[_CandidateColumn] = [
            _CandidateColumn(
                f"Cost, {project.prices.currency}{per_length.label}",
                lambda c: f"{c.cost / per_length.size:.2f}",
                lambda c: c.cost,
            ),
            _CandidateColumn(
                head("Capacity", dim.FORCE, system),
                lambda c: figure(c.capacity, dim.FORCE, system),
                lambda c: c.capacity,
            ),
            _CandidateColumn("Top width", lambda c: quantity(c.width, dim.SIZE, system), lambda c: c.width),
            _CandidateColumn(
                "Vertical bars",
                lambda c: f"{c.vertical_size} at {quantity(c.vertical_spacing, dim.SIZE, system)}",
                lambda c: BAR_SIZES[c.vertical_size].area / c.vertical_spacing,
            ),
            _CandidateColumn(
                "End vertical bars",
                lambda c: end_words(c, system),
                lambda c: BAR_SIZES[c.end.size].area / c.end.spacing if c.end else 0.0,
            ),
            _CandidateColumn(
                "Longitudinal bars",
                lambda c: f"{c.bar_count} × {c.bar_size}",
                lambda c: BAR_SIZES[c.bar_size].area * c.bar_count,
            ),
        ]

    def set_rows(self, rows: list[Candidate]) -> None:
        self.beginResetModel()
        self.rows = rows
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self._columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        return (
            on_two_lines(self._columns[section].head)
            if role == 0 and orientation == Qt.Orientation.Horizontal
            else None
        )

    def data(self, index: Index, role: int = 0) -> Any:
        return self._columns[index.column()].text(self.rows[index.row()]) if role == 0 else None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.set_rows(
            sorted(self.rows, key=self._columns[column].sort_key, reverse=order == Qt.SortOrder.DescendingOrder)
        )


class SearchDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, "Search for a barrier", verb="Apply")
        self.document, self.project, self.path = document, document.project, document.subject.path
        section = document.section
        assert section
        self.section, self.ranges = section, starting_ranges(section, document.system)
        self.task, self.completing = Task(self), Task(self)
        self.found: Search | None = None
        left, right = QFormLayout(verticalSpacing=6), QFormLayout(verticalSpacing=6)
        texts = range_text.as_texts(self.ranges, document.system)
        self.fields = [
            self.add(label, QLineEdit(text), left if index < 3 else right)
            for index, (label, text) in enumerate(texts.items())
        ]
        for field in self.fields:
            field.setToolTip("Values separated by semicolons, or a range such as 6 to 8 by 0.5")
        search = button("Search", self.search)
        search.setDefault(True)
        self.ok.setAutoDefault(False)
        right.addRow(row(None, Busy(self.task), search))
        self.picture, self.model, self.table = FigurePane(zoomable=True), _Candidates(self, self.project), TableView()
        self._set_up_table()
        self.summary = PlainLabel()
        self.summary.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.summary.setAlignment(Qt.AlignmentFlag.AlignTop)
        halves = QSplitter(childrenCollapsible=False)
        halves.addWidget(self.picture)
        halves.addWidget(self.table)
        self.drawing = FigurePane()
        halves.addWidget(self.drawing)
        halves.setSizes([360, 660, 220])
        self.body.addLayout(row(left, right, gap=18))
        self.body.addWidget(halves, 1)
        self.body.addWidget(self.summary)
        self.picture.plot_view.picked.connect(self._picked)
        for task in (self.task, self.completing):
            task.refused.connect(self.refuse)
            self.finished.connect(task.cancel)
        self.finished.connect(document.abandon)
        self.resize(1260, 560)
        self.search()

    def _set_up_table(self) -> None:
        table = self.table
        table.setModel(self.model)
        table.setAccessibleName("Barriers that pass")
        table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        table.verticalHeader().hide()
        table.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        table.setSortingEnabled(True)
        table.selectionModel().currentRowChanged.connect(self._row_chosen)

    def _row_chosen(self, index: QModelIndex) -> None:
        if index.isValid():
            self.choose(self.model.rows[index.row()])

    def search(self) -> None:
        with self.explained():
            ranges = range_text.from_texts([field.text() for field in self.fields], self.project.units)
            section, project = self.section, self.project
            self.completing.cancel()
            self.ok.setEnabled(False)
            self.ranges = ranges
            self.task.start(lambda progress: search_barrier(section, project, ranges, progress), self._show)

    def _show(self, found: Search) -> None:
        self.found = found
        self.document.abandon()
        self.model.set_rows(found.passing)
        self.table.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        self.table.share_width()
        self.picture.show_figure(cost_plot(found, None, self.project))
        self.summary.setText(f"None of the {found.examined:,} barriers passes. Widen the ranges.")
        self.table.selectRow(0)

    def _picked(self, capacity: float, cost: float) -> None:
        across, up = self.picture.plot_view.pixel

        def distance(item: Candidate) -> float:
            return math.hypot((item.capacity - capacity) / across, (item.cost - cost) / up)

        nearest = min(self.found.candidates if self.found else (), key=distance, default=None)
        if nearest and distance(nearest) < 12:
            if nearest in self.model.rows:
                self.table.selectRow(self.model.rows.index(nearest))
            else:
                self.table.setCurrentIndex(_ROOT)
                self.choose(nearest)

    def choose(self, candidate: Candidate) -> None:
        assert self.found
        section, project = self.section, self.project
        self.ok.setEnabled(False)
        self.drawing.show_nothing()
        self.note.say("")
        self.picture.show_figure(cost_plot(self.found, candidate, project), refit=False)
        self.summary.setText("Checking the barrier with its support…")
        self.completing.start(lambda _: complete(section, project, candidate), self._preview)

    def _preview(self, completed: Completed) -> None:
        project = self.project
        with self.explained():
            self.document.preview(lambda project: edits.put(project, self.path, completed.section))
            warnings = [*completed.unmet, *check_concrete(completed.section).warnings]
            self.drawing.show_figure(concrete_preview(completed.section, project.units))
            self.summary.setText(
                priced(" ".join(note.text(project.units) for note in completed.notes), project.prices.currency)
            )
            hue = "fail" if completed.unmet else "incomplete"
            self.note.say(" ".join(warning.text(project.units) for warning in warnings), hue)
            self.ok.setEnabled(True)

    def submit(self) -> None:
        self.document.keep("Apply a barrier from the search")


def search_for_a_barrier(parent: QWidget, document: Document) -> None:
    SearchDialog(parent, document).run()
