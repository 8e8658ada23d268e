"""A line to type a value in. What cannot be used stays there, with the reason under it."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QLineEdit

from copestone.app.widgets import notice, sentence
from copestone.core.errors import InputError


def is_a_command(event: QEvent, typing: bool) -> bool:
    """True for a shortcut that a field would claim but the window should get. Undo is the field's while `typing`."""
    if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
        return False
    letter = Qt.Key.Key_A <= event.key() <= Qt.Key.Key_Z and event.modifiers() & Qt.KeyboardModifier.ControlModifier
    field_keys = "ACVXYZ" if typing else "ACVX"
    return bool(letter) and chr(event.key()) not in field_keys


class Entry(QLineEdit):
    """`enter` takes the typed text, or raises an InputError."""

    def __init__(self, enter: Callable[[str], None]) -> None:
        super().__init__()
        self._enter, self._good, self._doubt = enter, "", ""
        self.note = notice()
        self.setMinimumWidth(70)
        self.editingFinished.connect(self.commit)

    def show_value(self, text: str, doubt: str = "") -> None:
        if (text, doubt) != (self._good, self._doubt):
            self._good, self._doubt = text, doubt
            self._restore()

    def _restore(self) -> None:
        self.setText(self._good)
        self.setCursorPosition(0)
        self.note.say(self._doubt, "incomplete")

    def commit(self) -> None:
        if not self.isModified():
            return
        self.setModified(False)
        try:
            self._enter(self.text())
        except InputError as error:
            stays = f"The value remains {self._good or 'empty'}."
            self.note.say(f"{sentence(error.cause)} {stays}", "fail")
        else:
            self._restore()
            if self.hasFocus():
                self.selectAll()

    def event(self, event: QEvent) -> bool:
        return not is_a_command(event, self.isModified()) and super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._restore()
        else:
            super().keyPressEvent(event)


def finish_typing() -> None:
    """Enters what is being typed, before a command reads the project."""
    if widget := QApplication.focusWidget():
        widget.clearFocus()
        widget.setFocus()
