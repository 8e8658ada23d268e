"""A wall's quantities, for each zone and in total."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from copestone.app.checker import Checker
from copestone.app.tables import Listing, on_two_lines
from copestone.app.widgets import PlainLabel, column
from copestone.core.calc.steps import Message
from copestone.core.engine.layout.along import MISCOUNTED
from copestone.core.engine.layout.schedule import ITEMS, Schedule
from copestone.core.report.wording import figure, head
from copestone.core.units import dimensions as dim
from copestone.core.units.format import station


class Quantities(QWidget):
    def __init__(self, checker: Checker) -> None:
        super().__init__()
        self.checker = checker
        self.table, self._note = Listing(words=(0, 1)), PlainLabel(hue="muted")
        self.table.setAccessibleName("Quantities")
        self._note.setMargin(3)
        self.setLayout(column(self.table, self._note, grows=self.table, gap=0))
        self._shown: tuple[object, ...] = ()
        checker.changed.connect(self.refresh)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        schedule, project = self.checker.results.detail(Schedule), self.checker.document.project
        self.table.setEnabled(schedule is not None)
        if not schedule and not self.checker.document.dragging:
            self._shown = ()
            self.table.cells.setRowCount(0)
        if not schedule or self._shown == (schedule, project.units):
            return
        self._shown, system = (schedule, project.units), project.units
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
