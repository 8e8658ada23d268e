"""A vehicle's or a bogie's record, as the force history of the section on view."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QWidget

from copestone.app.dialogs import prompts
from copestone.app.dialogs.form_dialog import Quantity
from copestone.app.dialogs.import_dialog import chosen_roles
from copestone.app.dialogs.table_dialog import TABLE_FILES, Reader, TableDialog
from copestone.app.document import Document
from copestone.app.tasks import Task, wait_for
from copestone.app.widgets import Busy, Menu, row
from copestone.core.exchange.records import record_columns
from copestone.core.exchange.records.crash_record import RecordAnalysis, analyze_record, with_record
from copestone.core.exchange.records.record_columns import RECORD_ROLES, RecordColumns, guess_record
from copestone.core.exchange.tables.table import read_table
from copestone.core.figures.diagrams.slab_diagrams import force_plot
from copestone.core.figures.previews import channels_preview
from copestone.core.units import dimensions as dim
from copestone.core.units.format import quantity
from copestone.core.units.registry import DEG


class RecordDialog(TableDialog):
    def __init__(self, parent: QWidget, document: Document, read: Reader) -> None:
        super().__init__(parent, "Import a crash record", read)
        self.document, self.task = document, Task(self)
        self.mass = self.add_choice("Vehicle's mass", Quantity(dim.WEIGHT, document.system, None))
        self.mass.setPlaceholderText("such as 5000 lb or 2270 kg")
        self.angle = self.add_choice("Impact angle", Quantity(dim.ANGLE, document.system, 25 * DEG))
        for role in RECORD_ROLES:
            self.add_role(role, role.capitalize(), optional=role in ("lateral", "yaw"))
        self.units = {
            key: self.add_choice(key.replace("_", " ").capitalize(), Menu(options))
            for key, options in (
                ("time_unit", record_columns.TIME_UNITS),
                ("acceleration_unit", record_columns.ACCELERATION_UNITS),
                ("yaw_unit", record_columns.YAW_UNITS),
            )
        }
        self.add_decimal_mark()
        self.criteria = self.add_choice("Occupant limits", Menu(("MASH", "NCHRP 350")))
        self.channels, self.picture = self.add_picture(), self.add_picture()
        self.pictures.addLayout(row(None, Busy(self.task)))
        self._chosen_units: dict[str, Any] = {}
        self._guessed: tuple[str, ...] = ()
        for key, menu in self.units.items():
            menu.setPlaceholderText("Choose…")
            menu.textActivated.connect(lambda unit, key=key: self._choose(key, unit))
        for field in (self.mass, self.angle):
            field.editingFinished.connect(self.changed)
        self.task.refused.connect(self.refuse)
        self.finished.connect(self.task.cancel)
        self.resize(960, 690)
        self.start()
        self.mass.setFocus()

    def start(self) -> None:
        self._chosen_units.clear()
        with self.explained():
            is_head_on = guess_record(self.table, 25 * DEG).columns.lateral is None
            self.angle.show_value(dim.ANGLE, (90 if is_head_on else 25) * DEG)
        super().start()

    def _choose(self, key: str, unit: str) -> None:
        self._chosen_units[key] = unit
        self.changed()

    def _columns(self) -> RecordColumns:
        guess = guess_record(self.table, self.angle.value(), chosen_roles(self.roles))
        doubts = [doubt for doubt in guess.doubts if doubt.choice.replace("-", "_") not in self._chosen_units]
        columns, self._guessed = replace(guess.columns, **self._chosen_units), guess.notes
        self.show_columns(columns.used, doubts)
        for key, menu in self.units.items():
            is_doubtful = any(doubt.choice.replace("-", "_") == key for doubt in doubts)
            menu.setCurrentIndex(-1 if is_doubtful else menu.findText(getattr(columns, key)))
        self.remarks.say(guess.notes)
        self.confirm(doubts)
        return columns

    def changed(self) -> None:
        self.task.cancel()
        for picture in (self.channels, self.picture):
            picture.show_nothing()
        with self.explained():
            # The accelerations do not depend on the mass, so they can be checked before it is entered.
            has_mass = bool(self.mass.text().strip())
            arguments = self.table, self._columns(), self.mass.value() if has_mass else 1.0, self.angle.value()
            self.task.start(lambda _: analyze_record(*arguments), lambda found: self._show(found, has_mass))

    def _show(self, found: RecordAnalysis, has_mass: bool) -> None:
        system, names = self.document.system, [self.roles[role].taken_name for role in ("longitudinal", "lateral")]
        self.channels.show_figure(channels_preview(found.channels, names, system))
        self.remarks.say((*self._guessed, *found.notes))
        if not has_mass:
            self.note.say("Enter the vehicle's mass to see the force.", "incomplete")
            return
        peak, when = quantity(found.peak_force, dim.FORCE, system, 3), quantity(found.peak_time, dim.TIME, system, 3)
        title = f"Force normal to the barrier, 50 ms average: the peak is {peak}, at {when}"
        self.picture.show_figure(force_plot(title, found.history, system))

    def submit(self) -> None:
        arguments = self.table, self._columns(), self.mass.value(), self.angle.value()
        section, path = self.document.own_section, self.document.section_path
        assert section and path
        found = wait_for(self, "Filtering the record…", lambda _: analyze_record(*arguments))
        found = replace(found, notes=(*self._guessed, *found.notes))
        dynamics = with_record(section.dynamics, found, self.table.source, self.criteria.currentText())
        self.document.put("Import a crash record", (*path, "dynamics"), dynamics)


def import_record(parent: QWidget, document: Document) -> None:
    path = prompts.file_to_open(parent, "Import a crash record", f"Tables ({TABLE_FILES})")
    RecordDialog(parent, document, lambda sheet, mark: read_table(path, sheet, mark)).run()
