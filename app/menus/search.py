"""One box that finds any input, command or check."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QDialog, QFrame, QLineEdit, QMenu, QTreeWidget, QTreeWidgetItem

from copestone.app import theme
from copestone.app.document import Focus
from copestone.app.frame import Frame
from copestone.app.panels.form import EDITED_ELSEWHERE, holder_of_size
from copestone.app.widgets import column, named, notice, tip
from copestone.core.design.input_places import input_places
from copestone.core.model.part import Path, at
from copestone.core.report.manual.finding import Query
from copestone.core.sketch.editing.sizes import sizes

_MOST_SHOWN = 60
_MOVES = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class _Hit(NamedTuple):
    """One that is not `ready` is gray, and comes last: a command that is off, or an input of a missing part."""

    title: str
    place: str
    go: Callable[[], object]
    ready: bool = True
    more: str = ""


def _commands(menu: QMenu, place: str) -> Iterator[_Hit]:
    inner = {child.menuAction(): child for child in menu.findChildren(QMenu)}
    for action in menu.actions():
        title = action.text().replace("&&", "\0").replace("&", "").replace("\0", "&")
        if action in inner:
            yield from _commands(inner[action], f"{place} › {title}")
        elif title and action.isVisible():
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            yield _Hit(title, f"{place}   {keys}".strip(), action.trigger, action.isEnabled())


def _inputs(window: Frame) -> Iterator[_Hit]:
    """Those of the section on view, and of every layout and product, and the project's own."""
    document, project = window.document, window.document.project

    def go(owner: Path, path: Path) -> None:
        if not (document.focus.place and owner == document.section_path):
            document.look_at(Focus(owner))
        window.show_panel("Properties")
        window.properties.go_to(path)

    section = document.section_path or (("sections", 0) if project.sections else None)
    others = [(kind, index) for kind in ("layouts", "products") for index in range(len(getattr(project, kind)))]
    for owner in (*filter(None, [section]), *others, ()):
        part = at(project, owner)
        for found in input_places(type(part), part):
            if not set(found.path) & set(EDITED_ELSEWHERE):
                words = found.within if owner == section and found.within else (part.name, *found.within)
                yield _Hit(found.label, " › ".join(words), partial(go, owner, found.path), found.there, found.help)
    for key, size in sizes(at(project, section)).items() if section else ():
        if section and (holder := holder_of_size(at(project, section), key)):
            yield _Hit(size.label, holder.replace("_", " ").capitalize(), partial(go, section, (holder, key)))


def _checks(window: Frame) -> Iterator[_Hit]:
    def go(key: str) -> None:
        window.show_panel("Checks")
        window.checks.list.choose(key)
        window.checks.list.setFocus()

    for key, check in window.checker.results.checks.items():
        yield _Hit(check.subject.title, f"Checks › {check.subject.group}", partial(go, key))


class SearchBox(QDialog):
    def __init__(self, window: Frame) -> None:
        super().__init__(window)
        self.setWindowTitle("Search")
        menus = window.menuBar().findChildren(QMenu, options=Qt.FindChildOption.FindDirectChildrenOnly)
        commands = [hit for menu in menus for hit in _commands(menu, menu.title().replace("&", "") + " menu")]
        self._all = [*_inputs(window), *commands, *_checks(window)]
        self._found: list[_Hit] = []
        self.chosen: _Hit | None = None
        self.words = named(QLineEdit(placeholderText="Type the name of an input, a command or a check"), "Search")
        self.list = named(QTreeWidget(columnCount=2), "Found")
        self.list.setRootIsDecorated(False)
        self.list.setHeaderHidden(True)
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.setColumnWidth(0, 280)
        self.list.setStyleSheet("QTreeView::item { padding: 3px }")
        self.note = notice("muted")
        self.setLayout(column(self.words, self.note, self.list, grows=self.list, margin=8))
        self.resize(640, 400)
        self.words.textChanged.connect(self._narrow)
        self.words.returnPressed.connect(self._take)
        self.words.installEventFilter(self)
        self.list.itemClicked.connect(self._take)

    def _narrow(self, text: str) -> None:
        query = Query(text)
        ranked = [
            ((not query.is_in(f"{hit.title} {hit.place}"), not hit.ready, rank), hit)
            for hit in self._all
            if query and (rank := query.rank(hit.title, f"{hit.place} {hit.more}"))
        ]
        self._found = [hit for _, hit in sorted(ranked, key=lambda item: item[0])[:_MOST_SHOWN]]
        self.list.clear()
        for hit in self._found:
            item = QTreeWidgetItem(self.list, [hit.title, hit.place])
            item.setForeground(0, theme.color("ink" if hit.ready else "muted"))
            item.setForeground(1, theme.color("muted"))
            item.setToolTip(0, tip(hit.more))
        if first := self.list.topLevelItem(0):
            self.list.setCurrentItem(first)
        self.note.say("Nothing has those words. Help › Manual searches the methods too." if query and not first else "")

    def _take(self) -> None:
        if self._found:
            self.chosen = self._found[self.list.currentIndex().row()]
            self.accept()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() in _MOVES:
            return QApplication.sendEvent(self.list, event)
        return False


def search(window: Frame) -> None:
    dialog = SearchBox(window)
    dialog.exec()
    dialog.deleteLater()
    if dialog.chosen:
        window.activateWindow()
        dialog.chosen.go()
