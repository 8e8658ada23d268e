"""The look and the keys that all tables share."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QAbstractItemView, QApplication, QHeaderView, QTableView

from copestone.app import theme
from copestone.app.widgets import tip

_MAX_SLACK, _MIN_TEXT = 60, 90
# In characters: a head that stays on one line, and a name that stays whole above its unit.
_SHORT_HEAD, _SHORT_NAME = 5, 10


def on_two_lines(head: str) -> str:
    """A column's head, broken before its unit, or else at the space that leaves the column narrowest."""
    if len(head) <= _SHORT_HEAD or " " not in head:
        return head
    name, comma, unit = head.rpartition(", ")
    if comma and len(name) <= _SHORT_NAME:
        return f"{name},\n{unit}"
    halves = [(head[:at], head[at + 1 :]) for at, letter in enumerate(head) if letter == " "]
    return "\n".join(min(halves, key=lambda pair: max(map(len, pair))))


class TableView(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.verticalHeader().setHighlightSections(False)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(100)

    def share_width(self) -> None:
        """Each column gets what its text needs, and an equal part of what is left."""
        header = self.horizontalHeader()
        header.resizeSections(QHeaderView.ResizeMode.ResizeToContents)
        # A long name gives way before a column of figures is pushed out of sight. A column's head never does.
        widest = max(range(header.count()), key=header.sectionSize, default=0)
        over = max(header.length() - self.viewport().width(), 0)
        minimum = max(header.sectionSizeHint(widest), _MIN_TEXT)
        if over and header.sectionSize(widest) > minimum:
            header.resizeSection(widest, max(header.sectionSize(widest) - over, minimum))
        spare = max(self.viewport().width() - header.length(), 0) // max(header.count(), 1)
        for index in range(header.count()):
            header.resizeSection(index, header.sectionSize(index) + min(spare, _MAX_SLACK))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.share_width()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        rows: dict[int, list[str]] = {}
        for index in sorted(self.selectedIndexes(), key=lambda index: (index.row(), index.column())):
            rows.setdefault(index.row(), []).append(_for_a_spreadsheet(str(index.data() or "")))
        QApplication.clipboard().setText("\n".join(map("\t".join, rows.values())))


def _for_a_spreadsheet(text: str) -> str:
    text = " ".join(text.replace("−", "-").split())
    is_formula = text.startswith(("=", "+", "@", "-")) and not text[1:].replace(".", "").isdigit()
    return f"'{text}" if is_formula else text


class Listing(TableView):
    """A table to read. The columns in `words` hold text and the others figures; without it, all hold text."""

    def __init__(self, words: Sequence[int] | None = None) -> None:
        super().__init__()
        self.words, self.cells = words, QStandardItemModel(self)
        self.setModel(self.cells)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setAlternatingRowColors(True)
        self.verticalHeader().hide()

    def fill(self, heads: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        self.cells.clear()
        self.cells.setHorizontalHeaderLabels(list(heads))
        for texts in rows:
            items = [QStandardItem(text) for text in texts]
            for index, item in enumerate(items):
                item.setToolTip(tip(item.text()) if len(item.text()) > 20 else "")
                if self.words is not None and index not in self.words:
                    item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            self.cells.appendRow(items)
        self.share_width()

    def tint(self, number: int, index: int, hue: str) -> None:
        self.cells.item(number, index).setForeground(theme.color(hue))
