"""A vehicle's or a bogie's record, as the force history of the section on view."""

from typing import Any

from PySide6.QtWidgets import QWidget

from copestone.app.canvas.figure_pane import FigurePane
from copestone.app.dialogs import prompts
from copestone.app.dialogs.form_dialog import Quantity
from copestone.app.dialogs.table_dialog import TABLE_FILES, Reader, TableDialog
from copestone.app.document import Document
from copestone.app.tasks import Task, wait_for
from copestone.app.widgets import Busy, Menu, PlainLabel, row
from copestone.core.exchange.records import record_columns
from copestone.core.exchange.records.crash_record import RecordAnalysis, analyze_record
from copestone.core.exchange.records.record_columns import RecordColumns
from copestone.core.exchange.tables.table import read_table
from copestone.core.figures.diagrams.slab_diagrams import force_plot
from copestone.core.model.section import Dynamics, Record
from copestone.core.units import dimensions as dim
from copestone.core.units.format import quantity
from copestone.core.units.registry import DEG


class RecordDialog(TableDialog):
    def __init__(self, parent: QWidget, document: Document, read: Reader) -> None:
        super().__init__(parent, "Import a crash record", read)
        self.document, self.task = document, Task(self)
        for label, optional in (("Time", False), ("Longitudinal", False), ("Lateral", True), ("Yaw", True)):
            self.add_role(label, optional)
        self.units = [
            self.add(label, Menu(options), self.right)
            for label, options in (
                ("Time unit", record_columns.TIME_UNITS),
                ("Acceleration unit", record_columns.ACCELERATION_UNITS),
                ("Yaw unit", record_columns.YAW_UNITS),
            )
        ]
        self.mass = self.add("Vehicle's mass", Quantity(dim.WEIGHT, document.system, None), self.left)
        self.mass.setPlaceholderText("such as 5000 lb or 2270 kg")
        self.angle = self.add("Impact angle", Quantity(dim.ANGLE, document.system, 25 * DEG), self.left)
        self.criteria = self.add("Occupant limits", Menu(("MASH", "NCHRP 350")), self.right)
        self.picture, self.found = FigurePane(), PlainLabel()
        self.picture.setMinimumHeight(150)
        self.body.addWidget(self.picture, 3)
        self.body.addLayout(row(self.found, Busy(self.task), grows=self.found))
        for menu in self.units:
            menu.activated.connect(self.changed)
        for field in (self.mass, self.angle):
            field.editingFinished.connect(self.changed)
        self.task.refused.connect(self.refuse)
        self.finished.connect(self.task.cancel)
        self.start()
        self.mass.setFocus()

    def guess(self) -> None:
        columns = record_columns.guess_record_columns(self.table)
        self.set_columns(columns.time, columns.longitudinal, columns.lateral, columns.yaw)
        for menu, unit in zip(
            self.units, (columns.time_unit, columns.acceleration_unit, columns.yaw_unit), strict=True
        ):
            menu.setCurrentText(unit)
        self.angle.show_value(dim.ANGLE, (90 if columns.lateral is None else 25) * DEG)

    def _arguments(self) -> tuple[Any, ...]:
        choices: list[Any] = [*map(self.column, self.roles), *(menu.currentText() for menu in self.units)]
        return self.table, RecordColumns(*choices), self.mass.value(), self.angle.value()

    def changed(self) -> None:
        self.task.cancel()
        self.picture.show_nothing()
        self.found.setText("" if self.mass.text() else "Enter the vehicle's mass to see the force.")
        with self.explained():
            if self.mass.text():
                arguments = self._arguments()
                self.task.start(lambda _: analyze_record(*arguments), self._show)

    def _show(self, found: RecordAnalysis) -> None:
        system = self.document.system
        self.picture.show_figure(force_plot("Force normal to the barrier, 50 ms average", found.history, system))
        peak, when = quantity(found.peak_force, dim.FORCE, system, 3), quantity(found.peak_time, dim.TIME, system, 3)
        self.found.setText(" ".join((f"The peak is {peak}, at {when}.", *found.notes)))

    def submit(self) -> None:
        arguments, section, path = self._arguments(), self.document.own_section, self.document.section_path
        assert section and path
        found = wait_for(self, "Filtering the record…", lambda _: analyze_record(*arguments))
        velocity, ridedown = found.impact_velocity or (None, None), found.ridedown or (None, None)
        record = Record(
            source=self.table.source[:200],
            criteria=self.criteria.currentText(),
            longitudinal_velocity=velocity[0],
            lateral_velocity=velocity[1],
            longitudinal_ridedown=ridedown[0],
            lateral_ridedown=ridedown[1],
            notes=" ".join(found.notes)[:5000],
        )
        dynamics = (section.dynamics or Dynamics()).but(history=found.history, record=record, vehicle=None)
        self.document.put("Import a crash record", (*path, "dynamics"), dynamics)


def import_record(parent: QWidget, document: Document) -> None:
    path = prompts.file_to_open(parent, "Import a crash record", f"Tables ({TABLE_FILES})")
    RecordDialog(parent, document, lambda sheet, mark: read_table(path, sheet, mark)).run()
