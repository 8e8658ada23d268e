"""A wall's quantities, for each zone and in total, and its panel and reinforcement schedule."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from copestone.app.checker import Checker
from copestone.app.tables import Listing, on_two_lines
from copestone.app.widgets import PlainLabel, column, named
from copestone.core.calc.steps import Message
from copestone.core.engine.layout.along import MISCOUNTED
from copestone.core.engine.layout.columns import Column, columns_of
from copestone.core.engine.layout.schedule import ITEMS, Schedule
from copestone.core.report.schedule import tables
from copestone.core.report.wording import figure, head
from copestone.core.units import dimensions as dim
from copestone.core.units.format import station

ZONES, REINFORCEMENT, PANELS, MATERIALS = TABS = ("By zone", "Reinforcement", "Panels", "Materials")


def _marks_first(table: tables.ScheduleTable) -> tables.ScheduleTable:
    """The panels' marks matter most, and as the last column they would lie beyond the edge of a small screen."""
    if len(table.heads) - 1 not in table.words:
        return table
    heads, *rows = ([*cells[:3], cells[-1], *cells[3:-1]] for cells in (table.heads, *table.rows))
    return table._replace(heads=heads, rows=rows, words=(0, 1, 2, 3))


class Quantities(QWidget):
    def __init__(self, checker: Checker) -> None:
        super().__init__()
        self.checker = checker
        self.table, self._note = Listing(words=(0, 1)), PlainLabel(hue="muted")
        self.table.setAccessibleName("Quantities")
        self.schedule = named(Listing(), "Schedule")
        self.tabs = named(QTabBar(expanding=False, documentMode=True, drawBase=False), "Quantities and schedule")
        for title in TABS:
            self.tabs.addTab(title)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.table)
        self._pages.addWidget(self.schedule)
        self._note.setMargin(3)
        self.setLayout(column(self.tabs, self._pages, self._note, grows=self._pages, gap=0))
        self._shown: tuple[object, ...] = ()
        self._columns: Sequence[Column] = ()
        checker.changed.connect(self.refresh)
        self.schedule.activated.connect(self._open)
        self.tabs.currentChanged.connect(self.refresh)

    @property
    def shown_table(self) -> Listing:
        return self.table if TABS[self.tabs.currentIndex()] == ZONES else self.schedule

    def _open(self, index: QModelIndex) -> None:
        document = self.checker.document
        if document.layout and index.row() < len(self._columns):
            document.look_at_station(document.subject.path, self._columns[index.row()].middle)

    def refresh(self) -> None:
        """The tables wait for the whole check, and are dimmed until then."""
        if not self.isVisible():
            return
        schedule, document = self.checker.results.detail(Schedule), self.checker.document
        tab, table = TABS[self.tabs.currentIndex()], self.shown_table
        self._pages.setCurrentWidget(table)
        table.setEnabled(schedule is not None)
        if not schedule and not document.dragging:
            self._shown = ()
            table.cells.setRowCount(0)
        if not schedule or self._shown == (shown := (id(schedule), schedule, document.system, tab)):
            return
        self._shown = shown
        if tab == ZONES:
            self._show_zones(schedule)
        else:
            self._show_schedule(schedule, tab)

    def _show_schedule(self, schedule: Schedule, tab: str) -> None:
        project, layout = self.checker.document.project, self.checker.document.layout
        columns = columns_of(layout, project) if layout else ()
        if tab == MATERIALS and schedule.materials:
            shown = tables.materials_table(schedule.materials, project)
        elif columns and tab == PANELS:
            shown = _marks_first(tables.panel_table(columns, project.units))
        elif columns:
            shown = tables.reinforcement_table(columns, project.units, per_row=6)
        else:
            shown = tables.ScheduleTable("", [], [], (), tables.why_none(layout, project) if layout else "")
        self.schedule.words, self._columns = shown.words, shown.columns
        self.schedule.fill(list(map(on_two_lines, shown.heads)) if tab == PANELS else shown.heads, shown.rows)
        self._note.say(shown.note)

    def _show_zones(self, schedule: Schedule) -> None:
        project = self.checker.document.project
        system = project.units
        items = {key: item for key, item in ITEMS.items() if schedule.totals[key]}

        def figures(amounts: dict[str, float]) -> list[str]:
            return [figure(amounts[key], dimension, system) for key, (_, dimension) in items.items()]

        heads = [
            on_two_lines(f"{name}, {project.prices.currency}" if kind is dim.MONEY else head(name, kind, system))
            for name, kind in items.values()
        ]
        rows = [
            [f"{station(zone.start, system)} to {station(zone.end, system)}", zone.section, *figures(amounts)]
            for zone, _, _, amounts in schedule.zones
        ]
        self.table.fill(["Zone", "Section", *heads], [["Total", "", *figures(schedule.totals)], *rows])
        unpriced = ", ".join(schedule.unpriced)
        notes = [f"The cost excludes items with no price: {unpriced}."] if unpriced else []
        if Message(MISCOUNTED) in self.checker.results.warnings:
            notes.append(MISCOUNTED)
        self._note.say(" ".join(notes))

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()
