"""Adding, copying, renaming and deleting sections, layouts and products."""

import base64
from pathlib import Path as File

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QLineEdit, QWidget

from copestone.app.adding import next_focus, section_name
from copestone.app.dialogs import prompts
from copestone.app.dialogs.form_dialog import FormDialog
from copestone.app.document import Document, Focus
from copestone.app.panels.properties import Properties
from copestone.core.design.layout.arrange import new_layout
from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.part import Path, at
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch.editing.parts import add_part
from copestone.core.storage import examples
from copestone.core.text import read_bytes

_LOGO_PIXELS = 600


def add_section(document: Document, template: str) -> None:
    other = examples.template(template, document.system)
    document.apply(
        "Add a section", lambda project: examples.with_section_from(project, other), next_focus(document, "sections")
    )


def add_empty_section(document: Document) -> None:
    """It takes the test level and the impact basis of the section on view."""
    like, name = document.own_section, edits.free_name("Section", document.project.sections)
    section = Section(name=name)
    if like:
        section = section.but(test_level=like.test_level, impact_basis=like.impact_basis)
    document.apply(
        "Add a section", lambda project: edits.append(project, ("sections",), section), next_focus(document, "sections")
    )


def add_layout(document: Document) -> None:
    layout = new_layout(document.project, section_name(document))
    document.apply(
        "Add a layout", lambda project: edits.append(project, ("layouts",), layout), next_focus(document, "layouts")
    )


def duplicate(document: Document) -> None:
    path = document.focus.path
    document.apply(
        "Duplicate", lambda project: edits.duplicate(project, path), next_focus(document, document.focus.kind)
    )


def delete(document: Document) -> None:
    path = document.focus.path
    document.apply(
        f"Delete “{at(document.project, path).name}”", lambda project: edits.delete(project, path), Focus(path)
    )


def rename(parent: QWidget, document: Document) -> None:
    path, dialog = document.focus.path, FormDialog(parent, "Rename", verb="Rename")
    name = dialog.add("Name", QLineEdit(at(document.project, path).name))
    name.selectAll()

    def renamed(project: Project) -> Project:
        return edits.rename(project, path, name.text()) if path else edits.enter(project, ("name",), name.text())

    dialog.run(lambda: document.apply("Rename", renamed))


def show_by_others(document: Document, properties: Properties) -> None:
    path = document.section_path
    if path and not at(document.project, path).by_others:
        document.apply("Add: Designed by others", lambda project: add_part(project, (*path, "by_others")))
    properties.reveal(("by_others",))


def choose_logo(parent: QWidget, document: Document, path: Path) -> None:
    encoded = _logo(prompts.file_to_open(parent, "The firm's logo", "Pictures (*.png *.jpg *.jpeg *.bmp)"))
    document.apply("Logo", lambda project: edits.enter(project, path, encoded))


def _logo(file: File) -> str:
    picture = QImage.fromData(read_bytes(file, 50_000_000))
    if picture.isNull():
        raise InputError("it is not a picture that can be read; use PNG or JPEG", file.name)
    if max(picture.width(), picture.height()) > _LOGO_PIXELS:
        smooth = Qt.TransformationMode.SmoothTransformation
        picture = picture.scaled(_LOGO_PIXELS, _LOGO_PIXELS, Qt.AspectRatioMode.KeepAspectRatio, smooth)
    buffer = QBuffer()
    picture.save(buffer, "PNG")  # type: ignore[call-overload]
    return base64.b64encode(buffer.data().data()).decode()
