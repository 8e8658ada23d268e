"""The panel in which a part's corners and bars are typed, or pasted from a spreadsheet."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    QEvent,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QHideEvent, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QApplication, QComboBox, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from copestone.app.canvas.section_editor import SectionEditor
from copestone.app.tables import TableView
from copestone.app.widgets import Menu, PlainLabel, button, column, holding, named, notice, row, sentence
from copestone.core.errors import InputError
from copestone.core.model.section import Section
from copestone.core.report.wording import head
from copestone.core.sketch.bar_editing import table_text
from copestone.core.sketch.bar_editing.part_tables import A_LENGTH, A_NAME, AN_END, PartTable, part_tables
from copestone.core.sketch.bar_editing.table_text import END_CHOICE, Entries
from copestone.core.sketch.editing.new_parts import bar_series
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System

_PartIndex = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_TEXT = (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole)
_HELP = "Ctrl+V pastes from a spreadsheet at the current cell. With all rows selected, or none, it replaces the table."


class _PartRows(QAbstractTableModel):
    entered = Signal(int, int, str)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.table: PartTable | None = None
        self._system: System = "US"

    def show_table(self, table: PartTable | None, system: System) -> None:
        """A table of the same form keeps its selection, and its open cell."""
        old = self.table
        if old and table and (old.columns, len(old.rows), self._system) == (table.columns, len(table.rows), system):
            self.table = table
            if table.rows:
                self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))
        else:
            self.beginResetModel()
            self.table, self._system = table, system
            self.endResetModel()

    def kind(self, number: int) -> str:
        return self.table.columns[number][1] if self.table else ""

    def rowCount(self, parent: _PartIndex = _ROOT) -> int:
        return len(self.table.rows) if self.table else 0

    def columnCount(self, parent: _PartIndex = _ROOT) -> int:
        return len(self.table.columns) if self.table else 0

    def flags(self, index: _PartIndex) -> Qt.ItemFlag:
        fixed = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return fixed if self.kind(index.column()) == A_NAME else fixed | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role != Qt.ItemDataRole.DisplayRole or not self.table:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1)
        label, kind = self.table.columns[section]
        return head(label, dim.SIZE if kind == A_LENGTH else None, self._system)

    def data(self, index: _PartIndex, role: int = 0) -> Any:
        if role == Qt.ItemDataRole.TextAlignmentRole and self.kind(index.column()) == A_LENGTH:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role in _TEXT and self.table:
            return table_text.cell_text(self.table.rows[index.row()][index.column()], self._system)
        return None

    def setData(self, index: _PartIndex, value: Any, role: int = 0) -> bool:
        self.entered.emit(index.row(), index.column(), str(value))
        return True


class _EndMenus(QStyledItemDelegate):
    def __init__(self, rows: _PartRows) -> None:
        super().__init__(rows)
        self._rows = rows

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: _PartIndex) -> QWidget:
        if self._rows.kind(index.column()) != AN_END:
            return super().createEditor(parent, option, index)
        menu = Menu(list(dict.fromkeys((index.data(), *END_CHOICE.options))), shrinks=True)
        menu.setParent(parent)
        menu.activated.connect(lambda: self.commitData.emit(menu))
        return menu

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: _PartIndex) -> None:
        text = editor.currentText() if isinstance(editor, QComboBox) else editor.property("text")
        if text != index.data() or editor.property("modified"):
            model.setData(index, text)


class _PartView(TableView):
    pasting, adding, removing = Signal(), Signal(), Signal()

    def event(self, event: QEvent) -> bool:
        # Elsewhere in the window these keys rename and delete the section.
        is_key = isinstance(event, QKeyEvent) and event.key() in (Qt.Key.Key_F2, Qt.Key.Key_Delete)
        if is_key and event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.pasting.emit()
        elif event.matches(QKeySequence.StandardKey.Delete):
            self.removing.emit()
        elif event.key() == Qt.Key.Key_Insert:
            self.adding.emit()
        else:
            super().keyPressEvent(event)


class PartTablePanel(QWidget):
    def __init__(self, editor: SectionEditor) -> None:
        super().__init__()
        self._editor, self.document = editor, editor.document
        self._tables: dict[str, list[PartTable]] = {}
        self.part, self.listed = named(Menu(), "Part"), named(Menu(), "Table")
        self.rows, self.view, self.note = _PartRows(self), named(_PartView(), "Corners and bars"), notice()
        self.view.setModel(self.rows)
        self.view.setItemDelegate(_EndMenus(self.rows))
        self.view.setTabKeyNavigation(True)
        self.buttons = button("Add a row", self.add), button("Remove", self.remove), button("Paste", self.paste)
        top = holding(row(self.part, self.listed, None, *self.buttons))
        self.setLayout(column(top, self.view, self.note, PlainLabel(_HELP, "muted"), grows=self.view, margin=4, gap=3))
        for signal in (self.part.activated, self.listed.activated, self.document.settled):
            signal.connect(self.refresh)
        self.view.pasting.connect(self.paste)
        self.view.adding.connect(self.add)
        self.view.removing.connect(self.remove)
        self.view.selectionModel().selectionChanged.connect(self._point_out)
        self.rows.entered.connect(self._enter)
        editor.pointed_at.connect(self.open_at_the_selection)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        section = self._editor.section
        self._tables = part_tables(section, self._editor.end_region) if section else {}
        self.part.offer(list(self._tables), self.part.currentText())
        tables = self._tables.get(self.part.currentText(), [])
        self.listed.offer([table.title for table in tables], self.listed.currentText())
        self.rows.show_table(tables[self.listed.currentIndex()] if tables else None, self.document.system)
        self.view.share_width()
        for made in (self.part, self.listed, *self.buttons):
            made.setEnabled(bool(tables))
        self.note.say("" if tables else "Open a section to see its corners and bars.", "muted")
        self._point_out()

    def open_at_the_selection(self) -> None:
        """Opens the table of what was clicked in the drawing, at its row."""
        lines = [line for _, found in self._editor.selected_lines()[:1] for line in found]
        for title, tables in self._tables.items() if self.isVisible() else ():
            for table in tables:
                if numbers := [number for number, place in enumerate(table.places) if place in lines]:
                    self.part.setCurrentText(title)
                    self.listed.offer([one.title for one in tables], table.title)
                    self.refresh()
                    self.view.selectRow(numbers[0])
                    return

    def _chosen(self) -> set[int]:
        return {index.row() for index in self.view.selectedIndexes()}

    def _point_out(self) -> None:
        table = self.rows.table
        self._editor.notes.mark(tuple(table.places[number] for number in sorted(self._chosen())) if table else ())

    def _apply(self, verb: str, change: Callable[[PartTable], Section]) -> bool:
        table, path = self.rows.table, self.document.section_path
        if not (table and path):
            return False
        try:
            self.document.put(f"{verb} the {table.title.lower()}", path, change(table))
        except InputError as error:
            self.note.say(sentence(str(error) if error.place.startswith("Row") else error.cause), "fail")
            return False
        return True

    def _with(self, table: PartTable, entries: Entries, count: int | None = None) -> Section:
        return table_text.with_entries(table, entries, bar_series(self.document.project), self.document.system, count)

    def _enter(self, number: int, place: int, text: str) -> None:
        """What is typed goes into every selected cell of its column."""
        numbers = {index.row() for index in self.view.selectedIndexes() if index.column() == place}
        entries = {(one, place): text for one in (numbers if number in numbers else [number])}
        self._apply("Type in", lambda table: self._with(table, entries))

    def paste(self) -> None:
        cells, text = self.view.selectedIndexes(), QApplication.clipboard().text()
        replaces = len(cells) in (0, self.rows.rowCount() * self.rows.columnCount())
        first = (0, 0) if replaces else min((cell.row(), cell.column()) for cell in cells)

        def change(table: PartTable) -> Section:
            entries = table_text.pasted(table, text, *first)
            if len(entries) == 1 and not replaces:
                entries = {(cell.row(), cell.column()): next(iter(entries.values())) for cell in cells}
            return self._with(table, entries, 1 + max(number for number, _ in entries) if replaces else None)

        self._apply("Paste into", change)

    def add(self) -> None:
        before, after = self.rows.table, self.view.currentIndex().row()
        if self._apply("Add to", lambda table: table.added(after)) and before and (table := self.rows.table):
            new = next((number for number, cells in enumerate(table.rows) if cells not in before.rows), 0)
            self.view.setCurrentIndex(self.rows.index(new, 0))
            self.view.setFocus()

    def remove(self) -> None:
        if chosen := self._chosen():
            self._apply("Remove from", lambda table: table.removed(chosen))
        else:
            self.note.say("Select the rows to remove.", "fail")

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._editor.notes.mark(())
