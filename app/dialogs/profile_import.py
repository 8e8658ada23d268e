"""A wall's profile from the clipboard, a table or LandXML."""

from collections.abc import Callable, Sequence
from dataclasses import astuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QWidget

from copestone.app.adding import section_name
from copestone.app.dialogs import prompts
from copestone.app.dialogs.form_dialog import Quantity
from copestone.app.dialogs.import_dialog import ImportDialog, RoleMenu, chosen_roles
from copestone.app.dialogs.table_dialog import TABLE_FILES, Reader, TableDialog
from copestone.app.document import Document, Focus
from copestone.app.tasks import wait_for
from copestone.app.widgets import Menu, PlainLabel, tip
from copestone.core.design.layout import arrange
from copestone.core.errors import InputError
from copestone.core.exchange.doubt import Doubt
from copestone.core.exchange.profiles import profile_rows
from copestone.core.exchange.profiles.alignment import AlignmentProfile
from copestone.core.exchange.profiles.alignment_choice import guess_lines
from copestone.core.exchange.profiles.landxml import is_landxml, read_landxml
from copestone.core.exchange.profiles.profile_columns import guess_profile, guess_profile_unit
from copestone.core.exchange.profiles.profile_import import read_profile
from copestone.core.exchange.profiles.profile_types import CURVE_LABELS, ProfileRow
from copestone.core.exchange.tables.table import pasted_table, read_table
from copestone.core.figures.previews import profile_preview
from copestone.core.model import edits
from copestone.core.model.layout import Layout
from copestone.core.units import dimensions as dim

_UNITS = {"Choose…": "", "Feet": "ft", "US survey feet": "usft", "Meters": "m"}
_LINES = {"roadway": "Roadway", "pad": "Leveling pad", "ground": "Ground"}
# It gives the rows, and adds to the notes as it goes, so that those show even if it fails.
_RowReader = Callable[[list[str]], list[ProfileRow]]


class _ImportPreview:
    """The part that both dialogs share: the size that places a missing pad, the picture, and the edit."""

    def __init__(self, dialog: ImportDialog, document: Document, roles: dict[str, RoleMenu], rows: _RowReader) -> None:
        self._dialog, self._document, self._roles, self._rows = dialog, document, roles, rows
        self._label, self._size = PlainLabel(wrap=False), Quantity(dim.LENGTH, document.system, None)
        dialog.choices.addRow(self._label, self._size)
        dialog.choices.setRowVisible(self._size, False)
        self._size.textEdited.connect(self.show)
        own = [f"“{document.layout.name}”, in place of its profile"] if document.layout else []
        self._into = dialog.add_choice("Import into", Menu([*own, "A new layout"], shrinks=True))
        self._into.activated.connect(self.show)
        self._picture = dialog.add_picture()
        self._new: dict[str, Layout] = {}
        self.name = ""  # For a new layout, if the file gives one.

    @property
    def _replaced(self) -> Layout | None:
        return self._document.layout if self._into.currentIndex() == 0 else None

    def _layout(self, rows: list[ProfileRow]) -> Layout:
        document = self._document
        missing = profile_rows.missing_size(rows)
        self._dialog.choices.setRowVisible(self._size, bool(missing))
        if missing != self._size.accessibleName():
            self._label.setText(f"{missing}, {dim.LENGTH.unit(document.system).label}")
            self._size.setAccessibleName(missing)
            self._size.clear()
        if missing and not self._size.text().strip():
            raise InputError(f"the selected data has no leveling pad elevations, so enter the {missing.lower()}")
        profile = profile_rows.as_profile(rows, self._size.value() if missing else 0.0, document.system)
        if not (layout := self._replaced or self._new.get(self.name)):
            layout = self._new[self.name] = arrange.new_layout(document.project, section_name(document), self.name)
        return arrange.with_profile(layout, profile, document.system)

    def show(self) -> None:
        system, notes = self._document.system, list[str]()
        self._picture.show_nothing()
        with self._dialog.explained():
            rows = self._rows(notes)
            notes += profile_rows.cautions(rows, system)
            names = [self._roles[role].taken_name for role in _LINES]
            self._picture.show_figure(profile_preview(list(map(astuple, rows)), names, system))
            layout = self._layout(rows)
            if profile_rows.missing_size(rows):
                self._picture.show_figure(profile_preview(layout.profile, names, system))
            if self._replaced and (lost := arrange.left_out(self._replaced, layout)):
                self._dialog.note.say(f"These stations leave no room for {lost}, which will be removed.", "incomplete")
        self._dialog.remarks.say(notes)

    def submit(self) -> None:
        document, layout = self._document, self._layout(self._rows([]))
        if self._replaced:
            path = document.subject.path
            document.apply("Import a profile", lambda project: edits.put(project, path, layout), Focus(path))
        else:
            focus = Focus(("layouts", len(document.project.layouts)))
            document.apply("Import a profile", lambda project: edits.append(project, ("layouts",), layout), focus)


class ProfileDialog(TableDialog):
    def __init__(self, parent: QWidget, document: Document, read: Reader) -> None:
        super().__init__(parent, "Import a wall profile", read)
        for role, label in {"station": "Station", **_LINES, "curve": "Vertical curve"}.items():
            self.add_role(role, label, optional=role not in ("station", "roadway"))
        self.kind = self.add_choice("Curve given by", Menu(tuple(CURVE_LABELS.values())))
        self.add_role("curve_end", "Length out, or PVT", optional=True)
        self.unit = self.add_choice("Unit", Menu(tuple(_UNITS)))
        self.add_decimal_mark()
        self.part = self.add_choice("Part", Menu(shrinks=True))
        self.part.setPlaceholderText("Choose…")
        self._chosen: set[Menu] = set()
        for menu in (self.kind, self.unit, self.part):
            menu.activated.connect(lambda _, menu=menu: self._choose(menu))
        self.outcome = _ImportPreview(self, document, self.roles, self._rows)
        self.start()

    def start(self) -> None:
        self._chosen.clear()
        super().start()

    def _choose(self, menu: Menu) -> None:
        self._chosen.add(menu)
        self.outcome.show()

    def changed(self) -> None:
        self._chosen.discard(self.part)  # Other columns may have other parts.
        self.outcome.show()

    def _rows(self, notes: list[str]) -> list[ProfileRow]:
        table, kinds = self.table, list(CURVE_LABELS)
        part = self.part.currentIndex() + 1 if self.part in self._chosen else None
        self.choices.setRowVisible(self.part, part is not None)
        kind = kinds[self.kind.currentIndex()] if self.kind in self._chosen else None
        guess = guess_profile(table, chosen_roles(self.roles), kind)
        columns = guess.columns
        self.show_columns(columns.roles.values(), guess.doubts)
        self.kind.setCurrentIndex(kinds.index(columns.curve_kind))
        for menu in (self.kind, self.roles["curve_end"]):
            self.choices.setRowVisible(menu, columns.curve is not None)
        notes += guess.notes
        if self.unit not in self._chosen:
            self.unit.setCurrentIndex(list(_UNITS.values()).index(guess_profile_unit(table, columns) or ""))
        self.confirm(guess.doubts)
        if not (unit := _UNITS[self.unit.currentText()]):
            raise InputError("the table does not say what its unit is; choose it")
        try:
            rows, said = read_profile(table, columns, unit, part)
        except Doubt as doubt:
            if doubt.choice == "part":
                self.part.offer(doubt.options)
                self.part.setCurrentIndex(-1)
                self.choices.setRowVisible(self.part, True)
            raise
        notes += said
        return rows

    def submit(self) -> None:
        self.outcome.submit()


class AlignmentDialog(ImportDialog):
    def __init__(self, parent: QWidget, document: Document, profiles: Sequence[AlignmentProfile]) -> None:
        super().__init__(parent, "Import a wall profile")
        self.intro.say("Check which profile is taken for each line, and enter the stations of the wall's ends.")
        self._profiles, self._system = profiles, document.system
        self.roles = {
            role: self.add_choice(label, RoleMenu(role != "roadway", self._changed)) for role, label in _LINES.items()
        }
        for menu in self.roles.values():
            menu.start([profile.name for profile in profiles])
            for index, profile in enumerate(profiles):
                menu.setItemData(index, tip(profile.description), Qt.ItemDataRole.ToolTipRole)
        self.start = self.add_choice("From station", Quantity(dim.STATION, document.system, None))
        self.end = self.add_choice("To station", Quantity(dim.STATION, document.system, None))
        self.outcome = _ImportPreview(self, document, self.roles, self._rows)
        for field in (self.start, self.end):
            field.editingFinished.connect(self.outcome.show)
        self.resize(960, 520)
        self._changed()

    def _changed(self) -> None:
        self._guess = guess_lines(self._profiles, chosen_roles(self.roles))
        for role, menu in self.roles.items():
            menu.take(self._guess.lines[role], any(doubt.choice == role for doubt in self._guess.doubts))
        ends = profile_rows.shared_stations(self._guess.chosen(self._profiles))
        for field, station in zip((self.start, self.end), ends, strict=True):
            field.show_value(dim.STATION, station)
        self.outcome.show()

    def _rows(self, notes: list[str]) -> list[ProfileRow]:
        lines = self._guess.chosen(self._profiles)
        self.outcome.name = lines[0].alignment_name
        notes += [*self._guess.notes, *profile_rows.alignment_notes(lines)]
        self.confirm(self._guess.doubts)
        return profile_rows.alignment_rows(lines, self.start.value(), self.end.value(), self._system)

    def submit(self) -> None:
        self.outcome.submit()


def paste_profile(parent: QWidget, document: Document) -> None:
    text = QApplication.clipboard().text()
    if not text.strip():
        raise InputError("copy the profile's cells in a spreadsheet first: station, roadway, leveling pad and ground")
    ProfileDialog(parent, document, lambda _, mark: pasted_table(text, mark)).run()


def import_profile(parent: QWidget, document: Document) -> None:
    path = prompts.file_to_open(parent, "Import a wall profile", f"Tables and LandXML ({TABLE_FILES} *.xml *.landxml)")
    if is_landxml(path):
        AlignmentDialog(parent, document, wait_for(parent, "Reading LandXML…", lambda _: read_landxml(path))).run()
    else:
        ProfileDialog(parent, document, lambda sheet, mark: read_table(path, sheet, mark)).run()
