"""The manual, and the About box."""

import re

from PySide6.QtCore import QRegularExpression, Qt, QUrl, qVersion
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QMessageBox, QWidget

from copestone.app.dialogs.pages import MANUAL, Pages
from copestone.app.document import Document
from copestone.app.widgets import column, named, notice, row
from copestone.core.calc.subjects import Subject
from copestone.core.model.part import Path
from copestone.core.report.manual import checks, inputs
from copestone.core.report.manual.finding import Query
from copestone.core.report.manual.topics import Topic, as_markdown
from copestone.core.version import FORMAT, VERSION

_INDEX = "README.md"
_INPUTS, _CHECKS = "Every input", "Every check"


def _text(name: str) -> str:
    return (MANUAL / name).read_text(encoding="utf-8")


class Manual(QDialog):
    """Its contents are the links of the manual's first page, and the two pages that the declarations give.

    `listed` holds the names of the pages in the list: all of them, or those that the search finds, best first.
    """

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Copestone manual")
        self._document = document
        links = re.findall(r"\[([^]]+)]\(([\w-]+\.md)\)", _text(_INDEX))
        self.titles = {_INDEX: "Contents"} | {name: title for title, name in links}
        self.titles |= {_INPUTS: _INPUTS, _CHECKS: _CHECKS}
        self.listed: list[str] = []
        self.shown = ""
        self._subjects: set[Subject] = set()
        self.contents, self.page = named(QListWidget(), "Contents"), Pages()
        self.search = QLineEdit(placeholderText="Find in the manual", clearButtonEnabled=True)
        self._nothing = notice("muted")
        self._list(list(self.titles))
        for widget in (self.contents, self.search, self._nothing):
            widget.setFixedWidth(self.contents.sizeHintForColumn(0) + 36)
        self.setLayout(row(column(self.search, self._nothing, self.contents), self.page, grows=self.page, margin=6))
        self.contents.currentRowChanged.connect(lambda index: self.turn_to(self.listed[index]))
        self.page.anchorClicked.connect(self._follow)
        self.search.textChanged.connect(self._narrow)
        self.search.returnPressed.connect(self._find)
        self.resize(1020, 660)

    def _topics(self, name: str) -> list[Topic]:
        if name == _INPUTS:
            return list(inputs.input_topics(self._document.system))
        return checks.check_topics(self._subjects)

    def _markdown(self, name: str) -> str:
        if name in (_INPUTS, _CHECKS):
            return as_markdown(name, inputs.INTRO if name == _INPUTS else checks.INTRO, self._topics(name))
        return _text(name)

    def _list(self, names: list[str]) -> None:
        self.listed = names
        self.contents.blockSignals(True)
        self.contents.clear()
        self.contents.addItems([self.titles[name] for name in names])
        self.contents.blockSignals(False)

    def turn_to(self, name: str) -> None:
        if name not in self.listed:
            self.search.clear()
        self.shown = name
        self.contents.blockSignals(True)
        self.contents.setCurrentRow(self.listed.index(name))
        self.contents.blockSignals(False)
        self.page.show_markdown(self._markdown(name))
        self._find()

    def show_input(self, path: Path) -> None:
        self._show_topic(_INPUTS, inputs.input_key(path))

    def show_check(self, subject: Subject) -> None:
        self._subjects.add(subject)
        self._show_topic(_CHECKS, checks.check_key(subject))

    def _show_topic(self, name: str, key: tuple[str, ...]) -> None:
        self.search.clear()
        self.turn_to(name)
        keys = [topic.key for topic in self._topics(name)]
        if key in keys:
            self.page.show_topic(keys.index(key))

    def _follow(self, link: QUrl) -> None:
        if link.fileName() in self.titles:
            self.turn_to(link.fileName())

    def _narrow(self, words: str) -> None:
        query = Query(words)
        texts = {name: self._markdown(name) for name in self.titles} if query else {}

        def rank(name: str) -> tuple[bool, bool, float]:
            """By its title, then by its headings and bold commands, and then by how much is about the words."""
            headings = " ".join(re.findall(r"(?m)^##? .*|\*\*.+?\*\*", texts[name])) if name.endswith(".md") else ""
            share = query.count(texts[name]) / (len(texts[name]) + 10_000)
            return not query.is_in(self.titles[name]), not query.is_in(headings), -share

        found = sorted((name for name in texts if name != _INDEX and query.is_in(texts[name])), key=rank)
        self._list(found if query else list(self.titles))
        self._nothing.say("" if self.listed else "No page has those words.")
        if self.listed:
            self.turn_to(found[0] if found else self.shown or _INDEX)

    def _find(self) -> None:
        """Selects the next of the words that are searched for."""
        if query := Query(self.search.text()):
            words = QRegularExpression(query.any_word, QRegularExpression.PatternOption.CaseInsensitiveOption)
            if not self.page.find(words):
                self.page.moveCursor(QTextCursor.MoveOperation.Start)
                self.page.find(words)


def open_manual(parent: QWidget, document: Document) -> Manual:
    manual = parent.findChild(Manual) or Manual(parent, document)
    manual.show()
    if not manual.shown:
        manual.turn_to(_INDEX)
    manual.raise_()
    manual.activateWindow()
    return manual


def show_about(parent: QWidget, document: Document) -> None:
    QMessageBox.about(
        parent,
        "About Copestone",
        f"Copestone {VERSION}, file format {FORMAT}, on Qt {qVersion()}.\n\n"
        "It designs concrete roadside barriers, their moment slabs, and the MSE walls under them. "
        "The engineer who signs its sheets is responsible for the design.",
    )
