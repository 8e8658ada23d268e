"""A list of the project in a table, with Add and Remove."""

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

from copestone.app.document import Document, ProjectEdit
from copestone.app.panels.bar_menu import BarMenu
from copestone.app.panels.rows_model import Index, RowsModel
from copestone.app.tables import TableView
from copestone.app.widgets import Menu, button, column, notice, row, sentence
from copestone.core.design.new_rows import with_row
from copestone.core.errors import InputError
from copestone.core.model.fields import Many, Points
from copestone.core.model.part import Field, Path
from copestone.core.sketch.editing.new_parts import bar_series

_MAX_ROWS_SHOWN = 12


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
        if text != index.data() or (isinstance(editor, QLineEdit) and editor.isModified()):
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


class RowsTable(QWidget):
    def __init__(self, document: Document, path: Path, field: Field) -> None:
        super().__init__()
        self.document, self.model = document, RowsModel(document, path, field)
        self.model.setParent(self)
        self.view = view = TableView()
        view.setAccessibleName(field.spec.label)
        view.setModel(self.model)
        view.setItemDelegate(_Cells(view, self.model))
        view.setEditTriggers(view.editTriggers() | QAbstractItemView.EditTrigger.SelectedClicked)
        view.selectionModel().currentChanged.connect(self._bring_into_sight)
        self.note = notice()
        self.model.refused.connect(lambda cause: self.note.say(sentence(cause)))
        self.add_button, self.remove_button = button("Add", self.add), button("Remove", self.remove)
        self.buttons = row(self.add_button, self.remove_button, None)
        self.setLayout(column(view, self.note, self.buttons, gap=3))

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
        view = self.view
        if self.model.refresh():
            view.share_width()
            rows = min(len(self.model.rows), _MAX_ROWS_SHOWN) * view.verticalHeader().defaultSectionSize()
            bar = view.horizontalScrollBar().sizeHint().height() if len(self.model.columns) > 2 else 0
            view.setFixedHeight(view.horizontalHeader().sizeHint().height() + rows + bar + 3)
            view.setVisible(bool(self.model.rows))
            self.remove_button.setEnabled(bool(self.model.rows))
            self.note.say("")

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
