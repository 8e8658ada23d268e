"""What the dialogs that read a table share: its sheet, its decimal mark, a preview, and a choice of columns."""

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtWidgets import QWidget

from copestone.app.dialogs.import_dialog import ImportDialog, RoleMenu
from copestone.app.tables import Listing
from copestone.app.tasks import wait_for
from copestone.app.widgets import Menu
from copestone.core.errors import Canceled, InputError
from copestone.core.exchange.doubt import Doubt
from copestone.core.exchange.tables.cells import DecimalMark
from copestone.core.exchange.tables.table import Table

TABLE_FILES = "*.csv *.tsv *.txt *.xlsx"
Reader = Callable[[str | None, DecimalMark | None], Table]
_MARKS: dict[str, DecimalMark | None] = {"Automatic": None, "Point: 1.5": ".", "Comma: 1,5": ","}


class TableDialog(ImportDialog):
    """`read` takes the sheet and the decimal mark."""

    def __init__(self, parent: QWidget, title: str, read: Reader) -> None:
        self.table = wait_for(parent, "Reading the table…", lambda _: read(None, None))
        super().__init__(parent, title)
        self._read = read
        self.preview = Listing(words=())
        self.preview.setFixedHeight(8 * self.fontMetrics().height() + 10)
        self.roles: dict[str, RoleMenu] = {}
        self._sheet = Menu(self.table.sheets, self.table.sheet or "", shrinks=True)
        if len(self.table.sheets) > 1:
            self.add_choice("Sheet", self._sheet)
        self._mark = Menu(tuple(_MARKS))
        self.body.insertWidget(0, self.preview)
        self._sheet.activated.connect(lambda: self._reread(guess=True))
        self._mark.activated.connect(lambda: self._reread(guess=False))

    def add_role(self, role: str, label: str, optional: bool) -> None:
        self.roles[role] = self.add_choice(label, RoleMenu(optional, self.changed))

    def add_decimal_mark(self) -> None:
        self.add_choice("Decimal mark", self._mark)

    def show_columns(self, columns: Iterable[int | None], doubts: Sequence[Doubt]) -> None:
        """In the menus, and over the table's own headings."""
        heads = list(self.table.headers)
        for (role, menu), index in zip(self.roles.items(), columns, strict=True):
            menu.take(index, any(doubt.choice == role for doubt in doubts))
        for index, head in enumerate(heads):
            uses = [menu.accessibleName() for menu in self.roles.values() if menu.taken == index]
            heads[index] = f"{head}\n→ {', '.join(uses)}" if uses else f"{head}\nnot used"
        self.preview.fill(heads, self.table.preview(30))
        numbers = [str(self.table.row_number(row)) for row in range(min(self.table.row_count, 30))]
        self.preview.cells.setVerticalHeaderLabels(numbers)
        self.preview.verticalHeader().show()

    def start(self) -> None:
        table = self.table
        self.intro.say(f"{table.source}: {table.row_count:,} rows. Check the columns and the units.")
        for menu in self.roles.values():
            menu.start(table.headers)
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

    def changed(self) -> None:
        raise NotImplementedError
