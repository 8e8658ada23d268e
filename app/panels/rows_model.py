"""Any list in the project as a table: layers, bars, corners, the profile, joints, zones, piers and runs."""

from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal

from copestone.app import theme
from copestone.app.document import Document
from copestone.app.panels.bar_menu import doubt_about, shown_name
from copestone.app.tables import on_two_lines
from copestone.app.widgets import tip
from copestone.core.calc.results import Results
from copestone.core.design.layout.arrange import left_out, with_profile
from copestone.core.design.values_in_use import value_in_use
from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.bar_sizes import BarName
from copestone.core.model.fields import Choice, Coordinates, Many, Measure, Points, Spec, Text
from copestone.core.model.layout import ColumnRun
from copestone.core.model.part import Field, Path, at, fields
from copestone.core.model.project import Project
from copestone.core.model.wall import Layer
from copestone.core.report.wording import head
from copestone.core.sketch.editing import parts
from copestone.core.sketch.editing.run_text import layers_text
from copestone.core.sketch.editing.typing_in import with_text
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension, System
from copestone.core.units.format import number, station
from copestone.core.units.parse import parse_value

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_PROFILE = (("Station", dim.STATION), ("Roadway", dim.LENGTH), ("Pad", dim.LENGTH), ("Ground", dim.LENGTH))
_NAMES = {"product": "products", "section": "sections"}


class TableColumn(NamedTuple):
    """`keys` lead from a row to the value."""

    label: str
    keys: Path
    dimension: Dimension | None
    spec: Spec | None = None


_PER_PANEL = TableColumn(
    "Per panel", ("spacing",), None, Spec("Strips or mats per panel", help="The panel width divided by the spacing.")
)


def _columns(field: Field, rows: tuple[Any, ...]) -> list[TableColumn]:
    if field.name == "profile":
        return [TableColumn(label, (index,), kind) for index, (label, kind) in enumerate(_PROFILE[: len(rows[0])])]
    if isinstance(field.spec, Points):
        return [TableColumn(axis, (index,), dim.SIZE) for index, axis in enumerate("xy")]
    if not field.part:
        return [TableColumn("Station", (), dim.STATION)]
    found = []
    for name, spec, *_ in fields(field.part).values():
        if isinstance(spec, Coordinates):
            label = "" if name == "position" else f"{spec.label} "
            found += [TableColumn(label + axis, (name, index), dim.SIZE) for index, axis in enumerate("xy")]
        else:
            label = "L" if name == "reinforcement_length" or (field.part, name) == (ColumnRun, "length") else spec.label
            found.append(
                TableColumn(label, (name,), spec.dimension if isinstance(spec, Measure | Points) else None, spec)
            )
    if field.part is Layer:
        found.insert(3, _PER_PANEL)
    return found


def names_for(project: Project, key: str | int) -> list[str]:
    """The names that a row's product or section may have."""
    return [part.name for part in getattr(project, _NAMES[str(key)])]


def cell_text(spec: Spec, value: Any, system: System) -> str:
    """A value as it is typed. A list of points or of layers goes on one line."""
    if isinstance(spec, Many):
        return layers_text(value)
    if isinstance(spec, Points):
        unit = spec.dimension.unit(system).size
        return " ".join(f"({number(x / unit, 6)}; {number(y / unit, 6)})" for x, y in value)
    return spec.show(value, system)


def _has_marks(spec: Spec | None, system: System) -> bool:
    """Feet and inches carry their own marks, so the column's head gives no unit."""
    return system == "US" and type(spec) is Measure and spec.dimension in (dim.SIZE, dim.LENGTH)


class RowsModel(QAbstractTableModel):
    refused = Signal(str)

    def __init__(self, document: Document, path: Path, field: Field) -> None:
        super().__init__()
        self.document, self.path, self.field = document, path, field
        self.rows: tuple[Any, ...] = ()
        self.columns: list[TableColumn] = []
        self._system = document.system
        self._panel_size = 0.0
        self._in_use: dict[tuple[int, Path], str] = {}

    def refresh(self) -> bool:
        """True if the table changed its shape."""
        rows, system = at(self.document.project, self.path) or (), self.document.system
        panel_size = at(self.document.project, self.path[:-1]).panel_size if self.field.part is Layer else 0.0
        if rows is self.rows and (system, panel_size) == (self._system, self._panel_size) and self.columns:
            return False
        before = self.rows if panel_size == self._panel_size else (None,) * len(rows)
        self._panel_size = panel_size
        columns = _columns(self.field, rows)
        reshaped = (len(rows), columns, system) != (len(self.rows), self.columns, self._system)
        if reshaped:
            self.beginResetModel()
        self.rows, self.columns, self._system = rows, columns, system
        if reshaped:
            self.endResetModel()
        elif changed := [index for index, row in enumerate(rows) if row is not before[index]]:
            self.dataChanged.emit(self.index(changed[0], 0), self.index(changed[-1], len(columns) - 1))
        return reshaped

    def show_values_in_use(self, results: Results) -> None:
        """In the empty cells of the columns that hold a quantity."""
        project, columns = self.document.project, [item for item in self.columns if isinstance(item.spec, Measure)]
        found = {
            (index, keys): value_in_use(project, (*self.path, index, *keys), results)
            for index, row in enumerate(self.rows if self.field.part else ())
            for _, keys, *_ in columns
            if at(row, keys) is None
        }
        # Words would widen the column, so they are left to the row's own form.
        found = {cell: text if text[0].isdigit() else "–" for cell, text in found.items()}
        if found != self._in_use:
            self._in_use = found
            if self.rows:
                self.dataChanged.emit(self.index(0, 0), self.index(len(self.rows) - 1, len(self.columns) - 1))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1) if role == _DISPLAY else None
        label, _, dimension, spec = self.columns[section]
        if role == _DISPLAY:
            return on_two_lines(head(label, None if _has_marks(spec, self._system) else dimension, self._system))
        return tip(f"{spec.label}. {spec.help}") if role == Qt.ItemDataRole.ToolTipRole and spec else None

    def data(self, index: Index, role: int = 0) -> Any:
        if role == _TIP and isinstance(self.columns[index.column()].spec, BarName | Points | Many):
            return tip(doubt_about(self.bar_size(index), self._system) or self.data(index, _DISPLAY))
        if role not in _TEXT and role != _COLOR:
            return None
        _, keys, dimension, spec = self.columns[index.column()]
        value = at(self.rows[index.row()], keys)
        if role == _COLOR:
            return theme.color("muted") if value is None else None
        if value is None and role == _DISPLAY:
            return self._in_use.get((index.row(), keys), "")
        if isinstance(spec, BarName):
            return shown_name(value)
        if value and isinstance(spec, Many | Points):
            return cell_text(spec, value, self._system)
        if isinstance(value, bool):
            return "yes" if value else "no"
        if value and spec is _PER_PANEL.spec:
            return number(self._panel_size / value, 3)
        if value is None or dimension is None:
            return value or ""
        if isinstance(spec, Measure) and _has_marks(spec, self._system):
            return spec.show(value, self._system)
        if dimension is dim.STATION:
            return station(value, self._system)
        # Beside a field of its own, a value has that field's digits.
        if isinstance(spec, Measure):
            return spec.show(value, self._system).removesuffix(dimension.unit(self._system).label).strip()
        return number(value / dimension.unit(self._system).size, 6)

    def holds_a_name(self, column: int) -> bool:
        return isinstance(self.columns[column].spec, Text | Many)

    def importance(self, column: int) -> int:
        """An empty column gives way first, then one that is derived, and then one that holds only its default."""
        own = self.columns[column]
        if own is _PER_PANEL:
            return 1
        if not (self.field.part and any(at(row, own.keys) not in (None, "", ()) for row in self.rows)):
            return 0
        default = fields(self.field.part)[str(own.keys[0])].default
        return 3 if (own.spec and own.spec.needed) or any(at(row, own.keys) != default for row in self.rows) else 2

    def bar_size(self, index: Index) -> str | None:
        """None in a column that holds something else."""
        _, keys, _, spec = self.columns[index.column()]
        return at(self.rows[index.row()], keys) if isinstance(spec, BarName) else None

    def options(self, index: Index) -> list[str]:
        _, keys, _, spec = self.columns[index.column()]
        if keys and keys[0] in _NAMES:
            return names_for(self.document.project, keys[0])
        if isinstance(at(self.rows[index.row()], keys), bool):
            return ["no", "yes"]
        return list(spec.options) if isinstance(spec, Choice) else []

    def setData(self, index: Index, value: Any, role: int = 0) -> bool:
        return self.enter([index], str(value))

    def enter(self, cells: list[Index], text: str) -> bool:
        """One value into several cells, as one step."""
        places = [(cell.row(), self.columns[cell.column()]) for cell in cells if cell.data(_EDIT) != text]

        def change(project: Project) -> Project:
            for row, column in places:
                try:
                    project = self._with_cell(project, row, column, text)
                except InputError as error:
                    raise InputError(error.cause, f"Row {row + 1}, {column.label}") from None
            return project

        try:
            self.document.apply(self.field.spec.label, change)
        except InputError as error:
            place = error.place if error.place.startswith("Row") or not places else f"Row {places[0][0] + 1}"
            self.refused.emit(f"{place}: {error.cause}")
            return False
        self.refused.emit("")
        return True

    def _with_cell(self, project: Project, row: int, column: TableColumn, text: str) -> Project:
        if column is _PER_PANEL and text.strip():
            text += " per panel"
        if column.spec:
            return with_text(project, (*self.path, row, *column.keys), text)
        assert column.dimension
        value = parse_value(text, column.dimension, project.units)
        return self.with_rows(project, at(edits.put(project, (*self.path, row, *column.keys), value), self.path))

    def with_rows(self, project: Project, rows: tuple[Any, ...]) -> Project:
        if self.field.name == "profile":
            layout = at(project, self.path[:-1])
            if len(rows) > 1 and (rows[0][0], rows[-1][0]) != (layout.start, layout.end):
                fitted = with_profile(layout, rows, project.units)
                if lost := left_out(layout, fitted):
                    raise InputError(f"that would leave {lost} beyond the end of the wall; move or remove that first")
                return edits.put(project, self.path[:-1], fitted)
        return parts.set_value(project, self.path, rows)


_DISPLAY = Qt.ItemDataRole.DisplayRole.value
_COLOR = Qt.ItemDataRole.ForegroundRole.value
_TIP = Qt.ItemDataRole.ToolTipRole.value
_EDIT = Qt.ItemDataRole.EditRole.value
_TEXT = (_DISPLAY, _EDIT)
_EDITABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
