"""Opens the dialogs that are slow to load. Each is imported on first use, so that the window starts quickly."""

from PySide6.QtWidgets import QWidget

from copestone.app.document import Document
from copestone.core.model.part import Path


def show_revisions(parent: QWidget, document: Document) -> None:
    from copestone.app.dialogs import revisions

    revisions.show_revisions(parent, document)


def import_outline(parent: QWidget, document: Document) -> None:
    from copestone.app.dialogs import outline_import

    outline_import.import_outline(parent, document)


def import_profile(parent: QWidget, document: Document) -> None:
    from copestone.app.dialogs import profile_import

    profile_import.import_profile(parent, document)


def import_record(parent: QWidget, document: Document) -> None:
    from copestone.app.dialogs import record_import

    record_import.import_record(parent, document)


def show_library(parent: QWidget, document: Document, about: Path | None = None) -> None:
    from copestone.app.dialogs import library

    library.show_library(parent, document, about)


def show_sheet_notes(parent: QWidget, document: Document) -> None:
    from copestone.app.dialogs import sheet_notes

    sheet_notes.show_sheet_notes(parent, document)


def show_confirmations(parent: QWidget, document: Document) -> None:
    from copestone.app.dialogs import confirmations

    confirmations.show_confirmations(parent, document)


def paste_profile(parent: QWidget, document: Document) -> None:
    from copestone.app.dialogs import profile_import

    profile_import.paste_profile(parent, document)


def design_this_wall(parent: QWidget, document: Document) -> None:
    from copestone.app.dialogs import wall_design

    wall_design.design_this_wall(parent, document)


def search_for_a_barrier(parent: QWidget, document: Document) -> None:
    from copestone.app.dialogs import barrier_search

    barrier_search.search_for_a_barrier(parent, document)


def size_this_section(parent: QWidget, document: Document) -> None:
    from copestone.app.dialogs import sizing

    sizing.size_this_section(parent, document)


def study_an_input(parent: QWidget, document: Document) -> None:
    from copestone.app.dialogs import study

    study.study_an_input(parent, document)


def compare_sections(parent: QWidget, document: Document) -> None:
    from copestone.app.dialogs import comparison

    comparison.of_sections(parent, document)


def compare_bases(parent: QWidget, document: Document) -> None:
    from copestone.app.dialogs import comparison

    comparison.of_bases(parent, document)


def compare_editions(parent: QWidget, document: Document) -> None:
    from copestone.app.dialogs import comparison

    comparison.of_editions(parent, document)


def show_manual(parent: QWidget, document: Document) -> None:
    from copestone.app.dialogs import manual

    manual.open_manual(parent, document)


def show_validation(parent: QWidget, document: Document) -> None:
    from copestone.app.dialogs import validation

    validation.show_validation(parent, document)


def show_about(parent: QWidget, document: Document) -> None:
    from copestone.app.dialogs import manual

    manual.show_about(parent, document)
