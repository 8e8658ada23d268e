"""A list of the project in a table, with Add and Remove, and all the inputs of its current row."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QModelIndex, Qt, QTimer
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QLineEdit,
    QScrollArea,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from copestone.app.document import ProjectEdit
from copestone.app.panels.bar_menu import BarMenu
from copestone.app.panels.form_context import Context
from copestone.app.panels.rows_model import Index, RowsModel
from copestone.app.tables import TableView
from copestone.app.widgets import Menu, button, column, heading, notice, row, sentence
from copestone.core.design.new_rows import with_row
from copestone.core.errors import InputError
from copestone.core.model.fields import Many, Points
from copestone.core.model.part import Field, Path
from copestone.core.sketch.editing.new_parts import bar_series

_MAX_ROWS_SHOWN = 12
# A name is shortened to this before a column is left out.
_NAME_WIDTH = 70


class _Cells(QStyledItemDelegate):
    """What is entered goes into every selected cell of its column."""

    def __init__(self, view: QTableView, rows: RowsModel) -> None:
        super().__init__(view)
        self._view, self._rows = view, rows

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        project = self._rows.document.project
        menu: Menu
        if size := self._rows.bar_size(index):
            menu = BarMenu(shrinks=True)
            menu.show_size(size, bar_series(project), project.units)
        elif options := self._rows.options(index):
            menu = Menu(options, shrinks=True)
        else:
            spec = self._rows.columns[index.column()].spec
            hint = "(x; y) (x; y)" if isinstance(spec, Points) else "5, 4, 3" if isinstance(spec, Many) else ""
            return QLineEdit(parent, frame=False, placeholderText=hint)
        menu.setParent(parent)
        menu.activated.connect(lambda: self.commitData.emit(menu))
        return menu

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        super().updateEditorGeometry(editor, option, index)
        if isinstance(self._rows.columns[index.column()].spec, Points | Many):
            # A list is longer than its cell.
            editor.setGeometry(0, editor.y(), self._view.viewport().width(), editor.height())

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        text = editor.currentText() if isinstance(editor, QComboBox) else editor.property("text")
        cells: list[Index] = [cell for cell in self._view.selectedIndexes() if cell.column() == index.column()]
        # Rows that are sorted by this column would move while it is being filled.
        if self._rows.columns[index.column()].keys in (("depth",), ()) or index not in cells:
            cells = [index]
        if text != index.data(Qt.ItemDataRole.EditRole) or (isinstance(editor, QLineEdit) and editor.isModified()):
            before, row = self._rows.rows, index.row()
            self._rows.enter(cells, text)
            # A new depth or station may have sorted the row elsewhere, and the cursor goes with it.
            new = [number for number, item in enumerate(self._rows.rows) if item not in before]
            if len(new) == 1 and new != [row]:
                QTimer.singleShot(0, self, lambda: self._follow(new[0]))

    def _follow(self, row: int) -> None:
        view = self._view
        editing = view.state() == QAbstractItemView.State.EditingState
        view.setCurrentIndex(self._rows.index(row, view.currentIndex().column()))
        if editing:
            view.edit(view.currentIndex())


class _FittedTable(TableView):
    """It never scrolls sideways. Where a row has a form, the columns that have no room are left to that."""

    def __init__(self, rows: RowsModel) -> None:
        super().__init__()
        self._rows = rows
        self.setModel(rows)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.horizontalHeader().setMinimumSectionSize(20)
        self.setMouseTracking(True)

    def share_width(self) -> None:
        header, columns, room = self.horizontalHeader(), self._rows.columns, self.viewport().width()
        for index in range(len(columns)):
            header.showSection(index)
        needs = {index: self._needed(index) for index in range(len(columns))}
        names = [index for index in needs if self._rows.holds_a_name(index)]
        least = needs | {index: min(needs[index], max(header.sectionSizeHint(index), _NAME_WIDTH)) for index in names}
        spare = sorted(needs, key=lambda index: (self._rows.importance(index), -index))[:-2]
        while sum(least.values()) > room and self._rows.field.part and spare:
            gone = spare.pop(0)
            # A point's x and y go together.
            point = [(*columns[gone].keys[:1], axis) for axis in (0, 1)]
            least = {i: width for i, width in least.items() if i != gone and columns[i].keys not in point}
        for index in (index for index in names if index in least):
            least[index] = min(needs[index], least[index] + max(room - sum(least.values()), 0))
        extra = (room - sum(least.values())) // max(len(least), 1)
        for index in needs:
            header.resizeSection(index, least.get(index, 0) + extra)
            header.setSectionHidden(index, index not in least)

    def _needed(self, index: int) -> int:
        return max(self.sizeHintForColumn(index) + 2, self.horizontalHeader().sectionSizeHint(index))


class RowsTable(QWidget):
    """`form_at` makes the form of the row at a path."""

    def __init__(self, context: Context, path: Path, field: Field, form_at: Callable[[Path], Any]) -> None:
        super().__init__()
        self.context, self.document, self._form_at = context, context.document, form_at
        self.model = RowsModel(context.document, path, field)
        self.model.setParent(self)
        self.view = view = _FittedTable(self.model)
        view.setAccessibleName(field.spec.label)
        view.setItemDelegate(_Cells(view, self.model))
        view.setEditTriggers(view.editTriggers() | QAbstractItemView.EditTrigger.SelectedClicked)
        view.selectionModel().currentChanged.connect(self._turn_to)
        view.entered.connect(lambda cell: context.hovered.emit((*path, cell.row())))
        context.watch(path, view)
        self.note, self._title = notice(), heading("")
        self.model.refused.connect(lambda cause: self.note.say(sentence(cause)))
        self.add_button, self.remove_button = button("Add", self.add), button("Remove", self.remove)
        self.buttons = row(self.add_button, self.remove_button, None)
        self.form: Any = None
        self._fitted: tuple[Any, ...] = ()
        self._layout = column(view, self.note, self.buttons, self._title, gap=3)
        self.setLayout(self._layout)

    def select(self, number: int) -> None:
        if number < len(self.model.rows):
            self.view.setCurrentIndex(self.model.index(number, 0))
            self.view.selectRow(number)

    def _turn_to(self, cell: QModelIndex) -> None:
        keys = self.model.columns[cell.column()].keys[:1] if cell.isValid() and self.model.field.part else ()
        self.view.setProperty("input", [*self.model.path, *((cell.row(), *keys) if keys else ())])
        self._show_the_row()
        self._bring_into_sight(cell)

    def _show_the_row(self) -> None:
        """Until a row is chosen it is the first, so that no input is out of reach."""
        spec, number = self.model.field.spec, max(self.view.currentIndex().row(), 0)
        path = (*self.model.path, number) if isinstance(spec, Many) and number < len(self.model.rows) else None
        if self.form and self.form.path != path:
            self._layout.removeWidget(self.form)
            self.form.hide()
            self.form.deleteLater()
            self.form = None
        if path and not self.form:
            self.form = self._form_at(path)
            self._layout.addWidget(self.form)
        self._title.say(f"{spec.each} {number + 1}" if path and isinstance(spec, Many) else "")
        if self.form:
            self.form.refresh()

    def _bring_into_sight(self, cell: QModelIndex) -> None:
        """The table scrolls only itself, and may stand partly outside the panel that holds it."""
        holder = self.parentWidget()
        while holder and not isinstance(holder, QScrollArea):
            holder = holder.parentWidget()
        if isinstance(holder, QScrollArea) and (content := holder.widget()) and cell.isValid() and self.view.hasFocus():
            self.view.scrollTo(cell)
            middle = self.view.viewport().mapTo(content, self.view.visualRect(cell).center())
            holder.ensureVisible(0, middle.y(), 0, self.view.rowHeight(cell.row()))

    def refresh(self) -> None:
        view, before, current = self.view, self.model.rows, self.view.currentIndex().row()
        reshaped = self.model.refresh()
        if not self.document.dragging:
            self.model.show_values_in_use(self.context.results())
        if reshaped:
            rows = min(len(self.model.rows), _MAX_ROWS_SHOWN) * view.verticalHeader().defaultSectionSize()
            view.setFixedHeight(view.horizontalHeader().sizeHint().height() + rows + 3)
            view.setVisible(bool(self.model.rows))
            self.remove_button.setEnabled(bool(self.model.rows))
            self.note.say("")
        if self.model.rows is not before and not view.hasFocus() and view.state() != view.State.EditingState:
            self._keep_to_the_row(before, current)
        if reshaped or (self.model.rows is not self._fitted and not self.document.dragging):
            self._fitted = self.model.rows
            view.share_width()
        self._show_the_row()

    def _keep_to_the_row(self, before: tuple[Any, ...], current: int) -> None:
        """The form follows a row that was added, or that its edit has sorted elsewhere."""
        if self.model.field.part and before:
            known = set(map(id, before))
            new = [number for number, item in enumerate(self.model.rows) if id(item) not in known]
            number = new[0] if len(new) == 1 else min(current, len(self.model.rows) - 1)
            if number >= 0 and number != self.view.currentIndex().row():
                self.view.setCurrentIndex(self.model.index(number, 0))

    def _apply(self, verb: str, change: ProjectEdit) -> None:
        try:
            self.document.apply(f"{verb} {self.model.field.spec.label.lower()}", change)
        except InputError as error:
            self.note.say(sentence(error.cause))

    def add(self) -> None:
        after = self.view.currentIndex().row()
        self._apply("Add to the", lambda project: with_row(project, self.model.path, after))

    def remove(self) -> None:
        chosen = {index.row() for index in self.view.selectedIndexes()}
        if not chosen:
            self.note.say("Select the rows to remove.")
            self.view.setFocus(Qt.FocusReason.OtherFocusReason)
            return
        kept = tuple(item for number, item in enumerate(self.model.rows) if number not in chosen)
        self._apply("Remove from the", lambda project: self.model.with_rows(project, kept))
