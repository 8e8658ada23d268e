"""A wall's profile from the clipboard, a table or LandXML."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QApplication, QFormLayout, QWidget

from copestone.app.adding import section_name
from copestone.app.canvas.figure_pane import FigurePane
from copestone.app.dialogs import prompts
from copestone.app.dialogs.form_dialog import FormDialog, Quantity
from copestone.app.dialogs.table_dialog import TABLE_FILES, Reader, TableDialog
from copestone.app.document import Document, Focus
from copestone.app.tasks import wait_for
from copestone.app.widgets import Menu, PlainLabel, notice
from copestone.core.design.layout import arrange
from copestone.core.errors import InputError
from copestone.core.exchange.profiles import profile_import, profile_rows
from copestone.core.exchange.profiles.landxml import AlignmentProfile, read_landxml
from copestone.core.exchange.profiles.profile_import import ProfileColumns, ProfileRow
from copestone.core.exchange.tables.table import pasted_table, read_table
from copestone.core.figures.previews import profile_preview
from copestone.core.model import edits
from copestone.core.model.layout import Layout
from copestone.core.units import dimensions as dim

_UNITS = {"Choose…": "", "Feet": "ft", "US project_results feet": "usft", "Meters": "m"}


class _ImportPreview:
    """The part that both dialogs share: the size that places a missing pad, the picture, and the edit."""

    def __init__(self, dialog: FormDialog, form: QFormLayout, document: Document, rows: Callable[[], list[ProfileRow]]):
        self._dialog, self._form, self._document, self._rows = dialog, form, document, rows
        self._label, self._size = PlainLabel(wrap=False), Quantity(dim.LENGTH, document.system, None)
        form.addRow(self._label, self._size)
        form.setRowVisible(self._size, False)
        self._size.textEdited.connect(self.show)
        own = [f"“{document.layout.name}”, in place of its profile"] if document.layout else []
        self._into = dialog.add("Import into", Menu([*own, "A new layout"], shrinks=True), form)
        self._into.activated.connect(self.show)
        self._picture = FigurePane()
        self._picture.setMinimumHeight(170)
        dialog.body.addWidget(self._picture, 3)

    @property
    def _replaced(self) -> Layout | None:
        return self._document.layout if self._into.currentIndex() == 0 else None

    def _layout(self) -> Layout:
        document, rows = self._document, self._rows()
        missing = profile_rows.missing_size(rows)
        self._form.setRowVisible(self._size, bool(missing))
        if missing != self._label.text():
            self._label.setText(missing)
            self._size.setAccessibleName(missing)
            self._size.clear()
        if missing and not self._size.text().strip():
            raise InputError(f"the selected data has no leveling pad elevations, so enter the {missing.lower()}")
        profile = profile_rows.as_profile(rows, self._size.value() if missing else 0.0, document.system)
        layout = self._replaced or arrange.new_layout(document.project, section_name(document))
        return arrange.with_profile(layout, profile, document.system)

    def show(self) -> None:
        self._picture.show_nothing()
        with self._dialog.explained():
            layout = self._layout()
            self._picture.show_figure(profile_preview(layout, self._document.system))
            if self._replaced and (lost := arrange.left_out(self._replaced, layout)):
                self._dialog.note.say(f"These stations leave no room for {lost}, which will be removed.", "incomplete")

    def submit(self) -> None:
        document, layout = self._document, self._layout()
        if self._replaced:
            path = document.subject.path
            document.apply("Import a profile", lambda project: edits.put(project, path, layout), Focus(path))
        else:
            focus = Focus(("layouts", len(document.project.layouts)))
            document.apply("Import a profile", lambda project: edits.append(project, ("layouts",), layout), focus)


class ProfileDialog(TableDialog):
    def __init__(self, parent: QWidget, document: Document, read: Reader) -> None:
        super().__init__(parent, "Import a wall profile", read)
        for label, optional in (("Station", False), ("Roadway", False), ("Leveling pad", True), ("Ground", True)):
            self.add_role(label, optional)
        self.unit = self.add("Unit", Menu(tuple(_UNITS)), self.right)
        self.unit.activated.connect(self.changed)
        self._unused = notice("incomplete")
        self.body.addWidget(self._unused)
        self.outcome = _ImportPreview(self, self.right, document, self._rows)
        self.start()

    def guess(self) -> None:
        columns = profile_import.guess_profile_columns(self.table)
        self.set_columns(columns.station, columns.roadway, columns.pad, columns.ground)
        unit = profile_import.guess_profile_unit(self.table, columns)
        self.unit.setCurrentIndex(list(_UNITS.values()).index(unit or ""))

    def changed(self) -> None:
        used = set(map(self.column, self.roles))
        unused = ", ".join(
            f"“{self.table.headers[index]}”" for index in self.table.numeric_columns() if index not in used
        )
        self._unused.say(f"Columns of numbers that are not used: {unused}." if unused else "")
        self.outcome.show()

    def _rows(self) -> list[ProfileRow]:
        if not (unit := _UNITS[self.unit.currentText()]):
            raise InputError("the table does not say what its unit is; choose it")
        station, roadway, pad, ground = map(self.column, self.roles)
        return profile_import.read_profile(self.table, ProfileColumns(station or 0, roadway or 0, pad, ground), unit)

    def submit(self) -> None:
        self.outcome.submit()


class AlignmentDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document, profiles: Sequence[AlignmentProfile]) -> None:
        super().__init__(parent, "Import a wall profile", verb="Import")
        self._profiles, self._system = profiles, document.system
        names = [f"{profile.name} ({profile.unit})" for profile in profiles]
        self.roadway, self.ground = self.add("Roadway", Menu(names)), self.add("Ground", Menu(["None", *names]))
        self.start = self.add("From station", Quantity(dim.STATION, document.system, None))
        self.end = self.add("To station", Quantity(dim.STATION, document.system, None))
        self.outcome = _ImportPreview(self, self.form, document, self._rows)
        for menu in (self.roadway, self.ground):
            menu.activated.connect(self._chosen)
        for field in (self.start, self.end):
            field.editingFinished.connect(self.outcome.show)
        self.resize(700, 520)
        self._chosen()

    def _lines(self) -> tuple[AlignmentProfile, AlignmentProfile | None]:
        ground = self.ground.currentIndex()  # The first entry is None.
        return self._profiles[self.roadway.currentIndex()], self._profiles[ground - 1] if ground else None

    def _chosen(self) -> None:
        lines = list(filter(None, self._lines()))
        self.intro.say("\n".join(dict.fromkeys(note for line in lines for note in line.notes)))
        self.start.show_value(dim.STATION, max(line.start for line in lines))
        self.end.show_value(dim.STATION, min(line.end for line in lines))
        self.outcome.show()

    def _rows(self) -> list[ProfileRow]:
        return profile_rows.alignment_rows(*self._lines(), self.start.value(), self.end.value(), self._system)

    def submit(self) -> None:
        self.outcome.submit()


def paste_profile(parent: QWidget, document: Document) -> None:
    text = QApplication.clipboard().text()
    if not text.strip():
        raise InputError("copy the profile's cells in a spreadsheet first: station, roadway, leveling pad and ground")
    ProfileDialog(parent, document, lambda _, mark: pasted_table(text, mark)).run()


def import_profile(parent: QWidget, document: Document) -> None:
    path = prompts.file_to_open(parent, "Import a wall profile", f"Tables and LandXML ({TABLE_FILES} *.xml *.landxml)")
    if path.suffix.lower().endswith("xml"):
        AlignmentDialog(parent, document, wait_for(parent, "Reading LandXML…", lambda _: read_landxml(path))).run()
    else:
        ProfileDialog(parent, document, lambda sheet, mark: read_table(path, sheet, mark)).run()
