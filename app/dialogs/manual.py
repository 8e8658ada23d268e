"""The manual, and the About box."""

import re

from PySide6.QtCore import Qt, QTimer, QUrl, qVersion
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QMessageBox, QWidget

from copestone.app.dialogs.pages import MANUAL, Pages
from copestone.app.document import Document
from copestone.app.widgets import column, named, row
from copestone.core.version import FORMAT, VERSION

_INDEX = "README.md"


def _text(name: str) -> str:
    return (MANUAL / name).read_text(encoding="utf-8")


class Manual(QDialog):
    """Its contents are the links of the manual's first page."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Copestone manual")
        links = re.findall(r"\[([^]]+)]\(([\w-]+\.md)\)", _text(_INDEX))
        self.titles = {_INDEX: "Contents"} | {name: title for title, name in links}
        self.contents, self.page = named(QListWidget(), "Contents"), Pages()
        self.contents.addItems(list(self.titles.values()))
        self.search = QLineEdit(placeholderText="Find in the manual", clearButtonEnabled=True)
        for widget in (self.contents, self.search):
            widget.setFixedWidth(self.contents.sizeHintForColumn(0) + 36)
        self.setLayout(row(column(self.search, self.contents), self.page, grows=self.page, margin=6))
        self.contents.currentRowChanged.connect(self._turn_to)
        self.page.anchorClicked.connect(self._follow)
        self.search.textChanged.connect(self._narrow)
        self.search.returnPressed.connect(self._find)
        self.resize(1020, 660)
        QTimer.singleShot(0, self, lambda: self.contents.setCurrentRow(0))

    def _turn_to(self, index: int) -> None:
        self.page.show_markdown(_text(list(self.titles)[index]))
        self._find()

    def _follow(self, link: QUrl) -> None:
        if link.fileName() in self.titles:
            self.contents.setCurrentRow(list(self.titles).index(link.fileName()))

    def _narrow(self, words: str) -> None:
        found = [words.casefold() in _text(name).casefold() for name in self.titles]
        for index, has_them in enumerate(found):
            self.contents.setRowHidden(index, not has_them)
        if any(found) and not found[self.contents.currentRow()]:
            self.contents.setCurrentRow(found.index(True))
        self.page.moveCursor(QTextCursor.MoveOperation.Start)
        self._find()

    def _find(self) -> None:
        if (words := self.search.text()) and not self.page.find(words):
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(words)


def show_manual(parent: QWidget, document: Document) -> None:
    manual = parent.findChild(Manual) or Manual(parent)
    manual.show()
    manual.raise_()
    manual.activateWindow()


def show_about(parent: QWidget, document: Document) -> None:
    QMessageBox.about(
        parent,
        "About Copestone",
        f"Copestone {VERSION}, file format {FORMAT}, on Qt {qVersion()}.\n\n"
        "It designs concrete roadside barriers, their moment slabs, and the MSE walls under them. "
        "The engineer who signs its sheets is responsible for the design.",
    )
