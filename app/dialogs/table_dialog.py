"""What the dialogs that read a table share: its sheet, its decimal mark, a preview, and a choice of columns."""

from collections.abc import Callable

from PySide6.QtWidgets import QFormLayout, QWidget

from copestone.app.dialogs.form_dialog import FormDialog
from copestone.app.tables import Listing
from copestone.app.tasks import wait_for
from copestone.app.widgets import Menu, row
from copestone.core.errors import Canceled, InputError
from copestone.core.exchange.tables.cells import DecimalMark
from copestone.core.exchange.tables.table import Table

TABLE_FILES = "*.csv *.tsv *.txt *.xlsx"
Reader = Callable[[str | None, DecimalMark | None], Table]
_MARKS: dict[str, DecimalMark | None] = {"Automatic": None, "Point: 1.5": ".", "Comma: 1,5": ","}
_ABSENT = "None"


class TableDialog(FormDialog):
    """`read` takes the sheet and the decimal mark. `left` and `right` are two forms side by side."""

    def __init__(self, parent: QWidget, title: str, read: Reader) -> None:
        self.table = wait_for(parent, "Reading the table…", lambda _: read(None, None))
        super().__init__(parent, title, verb="Import")
        self._read = read
        self.preview = Listing(words=())
        self.left, self.right = QFormLayout(verticalSpacing=6), QFormLayout(verticalSpacing=6)
        self.roles: dict[str, Menu] = {}
        self._sheet = Menu(self.table.sheets, self.table.sheet or "")
        if len(self.table.sheets) > 1:
            self.add("Sheet", self._sheet, self.right)
        self._mark = self.add("Decimal mark", Menu(tuple(_MARKS)), self.right)
        self.body.addWidget(self.preview, 2)
        self.body.addLayout(row(self.left, self.right, gap=18))
        self._sheet.activated.connect(lambda: self._reread(guess=True))
        self._mark.activated.connect(lambda: self._reread(guess=False))
        self.resize(760, 640)

    def add_role(self, label: str, optional: bool) -> None:
        self.roles[label] = menu = self.add(label, Menu(shrinks=True), self.left)
        menu.setMinimumWidth(180)
        menu.setProperty("optional", optional)
        menu.activated.connect(self.changed)

    def column(self, label: str) -> int | None:
        index = self.roles[label].currentIndex()
        return index if 0 <= index < len(self.table.headers) else None

    def set_columns(self, *columns: int | None) -> None:
        for menu, index in zip(self.roles.values(), columns, strict=True):
            menu.setCurrentIndex(len(self.table.headers) if index is None else index)

    def start(self) -> None:
        table = self.table
        self.intro.say(f"{table.source}: {table.row_count:,} rows. Check the columns and the units.")
        self.preview.fill(table.headers, table.preview(30))
        self.preview.cells.setVerticalHeaderLabels(
            [str(table.row_number(row)) for row in range(min(table.row_count, 30))]
        )
        self.preview.verticalHeader().show()
        for menu in self.roles.values():
            menu.offer([*table.headers, _ABSENT] if menu.property("optional") else list(table.headers))
        with self.explained():
            self.guess()
            self.changed()

    def _reread(self, guess: bool) -> None:
        sheet, mark = self._sheet.currentText() or None, _MARKS[self._mark.currentText()]
        try:
            self.table = wait_for(self, "Reading the table…", lambda _: self._read(sheet, mark))
        except (InputError, Canceled) as error:
            self._sheet.setCurrentText(self.table.sheet or "")
            self.refuse(str(error))
            return
        if guess:
            self.start()
        else:
            self.changed()

    def guess(self) -> None:
        raise NotImplementedError

    def changed(self) -> None:
        raise NotImplementedError
