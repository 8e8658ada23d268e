"""What can be done to the columns that are selected or open. Each change is one step of undo."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtWidgets import QPushButton, QWidget

from copestone.app.columns.dialog import change_columns
from copestone.app.document import Document
from copestone.app.widgets import button, row, tip
from copestone.core.design.layout import column_edits


class ColumnAction(NamedTuple):
    text: str
    help: str
    run: Callable[[], object]
    enabled: bool


def are_locked(document: Document) -> bool:
    return all(column.locked for column in document.chosen_columns)


def toggle_lock(document: Document) -> None:
    if layout := document.layout:
        locked = not are_locked(document)
        changed = column_edits.changed_columns(layout, document.chosen_columns, locked=locked)
        document.put("Lock columns" if locked else "Unlock columns", document.subject.path, changed)


def reset(document: Document) -> None:
    if layout := document.layout:
        document.put(
            "Reset columns", document.subject.path, column_edits.reset_columns(layout, document.chosen_columns)
        )


def change_to_level(document: Document) -> None:
    if layout := document.layout:
        changed = column_edits.with_level_courses(layout, document.project)
        document.put("Change to level courses", document.subject.path, changed)


def column_actions(parent: QWidget, document: Document) -> list[ColumnAction]:
    columns = document.chosen_columns
    some = bool(columns)
    return [
        ColumnAction(
            "Change…", "Set the length, counts and products by hand.", lambda: change_columns(parent, document), some
        ),
        ColumnAction(
            "Unlock" if some and are_locked(document) else "Lock",
            "Designing the wall leaves locked columns as they are.",
            lambda: toggle_lock(document),
            some,
        ),
        ColumnAction(
            "Reset",
            "Go back to what the section, the zone and the profile give, and unlock.",
            lambda: reset(document),
            any(column.run for column in columns),
        ),
    ]


class ColumnButtons(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self._buttons = [self._button(action) for action in column_actions(self, document)]
        self.setLayout(row(*self._buttons))

    def _button(self, action: ColumnAction) -> QPushButton:
        made = button(action.text, action.run)
        made.setToolTip(tip(action.help))
        return made

    def refresh(self) -> None:
        for made, action in zip(self._buttons, column_actions(self, self.document), strict=True):
            made.setText(action.text)
            made.setEnabled(action.enabled)
