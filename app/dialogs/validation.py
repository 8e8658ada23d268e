"""The published cases, run now on this computer."""

from PySide6.QtWidgets import QDialogButtonBox, QWidget

from copestone.app import printing
from copestone.app.dialogs import prompts
from copestone.app.dialogs.form_dialog import FormDialog
from copestone.app.dialogs.pages import Pages
from copestone.app.document import Document
from copestone.app.tasks import wait_for
from copestone.app.widgets import button
from copestone.core.report import validation
from copestone.core.storage.disk import write_whole


def show_validation(parent: QWidget, document: Document) -> None:
    def run(_: object) -> tuple[list[validation.PublishedCase], str]:
        found = validation.run_cases()
        return found, validation.as_markdown(found)

    cases, text = wait_for(parent, "Running the published cases…", run)
    dialog, page = FormDialog(parent, validation.TITLE, verb=""), Pages()
    page.show_markdown(text)
    dialog.body.addWidget(page)

    def pdf() -> bytes:
        with printing.ONE_AT_A_TIME:
            return validation.as_pdf(cases)

    def export() -> None:
        with dialog.explained():
            write_whole(prompts.file_to_save(dialog, "Export the validation", validation.TITLE, {".pdf": "PDF"}), pdf())

    def to_printer() -> None:
        with dialog.explained():
            printing.print_pdf(dialog, pdf(), validation.TITLE)

    for output in (button("Export PDF…", export), button("Print…", to_printer)):
        dialog.buttons.addButton(output, QDialogButtonBox.ButtonRole.ActionRole)
    dialog.resize(820, 620)
    dialog.run()
