"""Short questions and messages."""

import re
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from copestone.app import settings
from copestone.core.errors import Canceled

CANCEL = "Cancel"


def ask(parent: QWidget | None, text: str, choices: Sequence[str], details: str = "", default: int = 0) -> str:
    """Enter takes the `default` choice, and Esc the last. Cancel raises Canceled."""
    box = QMessageBox(QMessageBox.Icon.Warning, "Copestone", text, QMessageBox.StandardButton.NoButton, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDetailedText(details)
    roles = [QMessageBox.ButtonRole.AcceptRole] * (len(choices) - 1) + [QMessageBox.ButtonRole.RejectRole]
    buttons = [box.addButton(choice, role) for choice, role in zip(choices, roles, strict=True)]
    box.setDefaultButton(buttons[default])
    box.setEscapeButton(buttons[-1])
    box.exec()
    chosen = next((c for c, made in zip(choices, buttons, strict=True) if made is box.clickedButton()), choices[-1])
    box.deleteLater()
    if chosen == CANCEL:
        raise Canceled
    return chosen


def tell(parent: QWidget | None, text: str, details: str = "") -> None:
    ask(parent, text, ["OK"], details)


def _chosen_file(dialog: QFileDialog) -> Path:
    accepted, names = dialog.exec(), dialog.selectedFiles()
    dialog.deleteLater()
    if not accepted or not names:
        raise Canceled
    settings.stored().setValue("folder", str(Path(names[0]).parent))
    return Path(names[0])


def file_to_open(parent: QWidget, title: str, kinds: str) -> Path:
    dialog = QFileDialog(parent, title, settings.text("folder"), f"{kinds};;All files (*)")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _chosen_file(dialog)


def file_to_save(parent: QWidget, title: str, name: str, kinds: dict[str, str]) -> Path:
    """`kinds` names each ending that it may have."""
    filters = {f"{words} (*{suffix})": suffix for suffix, words in kinds.items()}
    dialog = QFileDialog(parent, title, settings.text("folder"), ";;".join(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.selectFile(re.sub(r'[\\/:*?"<>|]', "-", name))
    path = _chosen_file(dialog)
    if path.suffix.lower() not in kinds:
        path = path.with_name(path.name + filters.get(dialog.selectedNameFilter(), next(iter(kinds))))
        if path.exists():
            ask(parent, f"{path.name} already exists.", ["Replace it", CANCEL])
    return path
