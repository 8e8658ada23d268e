"""The window's commands by name, and when each is enabled."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from copestone.app.document import Document
from copestone.app.frame import Frame
from copestone.core.storage.examples import STANDARDS, TEMPLATES

StandardKey = QKeySequence.StandardKey
MenuCommand = Callable[[], object]


def templates_in(menu: QMenu) -> Iterator[tuple[str, str]]:
    """Each template's key and title. A line in `menu` separates the examples from the standards."""
    for key, title in TEMPLATES.items():
        if key == next(iter(STANDARDS)):
            menu.addSeparator()
        yield key, title


class Commands(QObject):
    """`actions` holds each by its text, without the ampersand or the dots."""

    def __init__(self, window: Frame) -> None:
        super().__init__(window)
        self.window, self.document = window, window.document
        self.actions: dict[str, QAction] = {}
        self._conditions: dict[QAction, Callable[[], object]] = {}

    def add(
        self,
        menu: QMenu,
        text: str,
        command: MenuCommand,
        keys: str | StandardKey = "",
        when: MenuCommand | None = None,
    ) -> QAction:
        action = self.actions[text.replace("&", "").rstrip("…")] = menu.addAction(text)
        action.triggered.connect(self.window.guarded(command))
        if isinstance(keys, str):
            action.setShortcuts(QKeySequence.listFromString(keys))
        else:
            action.setShortcuts(keys)
        if when:
            self.enable_when(action, when)
        return action

    def add_choices(
        self, menu: QMenu, names: tuple[str, ...], choose: Callable[[str], object], mark: str = "&"
    ) -> None:
        group = QActionGroup(self)
        for name in names:
            group.addAction(self.add(menu, mark + name, partial(choose, name))).setCheckable(True)

    def dialog(self, show: Callable[[QWidget, Document], None]) -> MenuCommand:
        return partial(show, self.window, self.document)

    def has_section(self) -> bool:
        return self.document.section_path is not None

    def has(self, part: str) -> MenuCommand:
        return lambda: getattr(self.document.own_section, part, None)

    def enable_when(self, action: QAction, condition: Callable[[], object]) -> None:
        self._conditions[action] = condition

    def update_enabled(self) -> None:
        for action, condition in self._conditions.items():
            action.setEnabled(bool(condition()))

    def name_undo_steps(self) -> None:
        history = self.document.history
        for verb, step, possible in (
            ("Undo", history.undoText(), history.canUndo()),
            ("Redo", history.redoText(), history.canRedo()),
        ):
            self.actions[verb].setText(f"&{verb}: {step}" if step else f"&{verb}")
            self.actions[verb].setEnabled(possible)
