"""Builds the menu bar, and keeps it up to date with what is selected."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu

from copestone.app.frame import Frame
from copestone.app.menus import buttons, drafting, engineering, general
from copestone.app.menus.registry import Commands

_PLAIN = Qt.KeyboardModifier.NoModifier


class _OwnLetters(QObject):
    """While the menus have the keyboard, a letter chooses from them. Qt would give it to the tool that has that key."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_letter = isinstance(event, QKeyEvent) and event.modifiers() == _PLAIN and event.text().isalpha()
        if is_letter and event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
        return False


class Menus(Commands):
    def __init__(self, window: Frame) -> None:
        super().__init__(window)
        bar = window.menuBar()
        general.fill_file_menu(self, bar.addMenu("&File"))
        general.fill_edit_menu(self, bar.addMenu("&Edit"))
        general.fill_view_menu(self, bar.addMenu("&View"))
        engineering.fill_section_menu(self, bar.addMenu("&Section"))
        drafting.fill_draw_menu(self, bar.addMenu("D&raw"))
        engineering.fill_layout_menu(self, bar.addMenu("&Layout"))
        engineering.fill_design_menu(self, bar.addMenu("&Design"))
        general.fill_help_menu(self, bar.addMenu("&Help"))
        letters = _OwnLetters(self)
        for menu in (bar, *bar.findChildren(QMenu)):
            menu.installEventFilter(letters)
        buttons.add_tool_bars(self)
        buttons.add_form_buttons(self)
        self.document.settled.connect(self._update)
        self.document.selected.connect(self.update_enabled)
        window.views.currentChanged.connect(self._update)

    def _update(self) -> None:
        self.update_enabled()
        self.actions[self.document.system].setChecked(True)
        kind = self.document.focus.kind.removesuffix("s") or "project"
        for verb, text in (
            ("Duplicate", "&Duplicate the {}"),
            ("Rename", "Re&name the {}…"),
            ("Delete", "De&lete the {}"),
        ):
            self.actions[verb].setText(text.format(kind))
        self.actions[self.window.views.name].setChecked(True)
