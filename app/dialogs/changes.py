"""Tables of what has changed."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from copestone.app.dialogs.form_dialog import FormDialog
from copestone.app.tables import Listing


def show_changes(parent: QWidget, title: str, intro: str, changes: Sequence[Sequence[str]]) -> None:
    dialog, table = FormDialog(parent, title, intro, verb=""), Listing()
    table.fill(("Check", "Then", "Now"), changes)
    dialog.body.addWidget(table)
    dialog.resize(760, 420)
    dialog.run()
