"""The middle of the window: the Section, Layout or Sheets view."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedWidget

from copestone.app.canvas.figure_pane import copy_picture
from copestone.app.canvas.section_editor import SectionEditor
from copestone.app.checker import Checker
from copestone.app.document import Document, Focus
from copestone.app.views.layout_view import LayoutView
from copestone.app.views.section_view import SectionView
from copestone.app.widgets import PlainLabel, button, column, holding, row
from copestone.core.calc.subjects import Subject

if TYPE_CHECKING:
    from copestone.app.views.sheets_view import SheetsView

SECTION, LAYOUT, SHEETS = VIEWS = ("Section", "Layout", "Sheets")


class Views(QStackedWidget):
    """`commands` holds what its buttons do: `add layout`, `paste`, `notes`, `confirm`, `export` and `print`."""

    def __init__(self, document: Document, checker: Checker, commands: dict[str, Callable[[], object]]) -> None:
        super().__init__()
        self.document, self._commands = document, commands
        self.section, self.wall = SectionView(document, checker), LayoutView(document, checker)
        self._sheets: SheetsView | None = None
        self._no_layout = holding(
            column(
                None,
                _centered("A layout checks sections at every slab and height along a wall."),
                row(
                    None,
                    button("Add a layout", commands["add layout"]),
                    button("Paste a profile…", commands["paste"]),
                    None,
                ),
                None,
            )
        )
        self._no_section = _centered("The project has no section. Add one from the Section menu.")
        for view in (self.section, self.wall, self._no_layout, self._no_section):
            self.addWidget(view)
        self.name = SECTION
        self._followed: Focus | None = None
        self._last: dict[str, Focus] = {}
        document.changed.connect(self.follow)

    @property
    def sheets(self) -> "SheetsView":
        if not self._sheets:
            from copestone.app.views.sheets_view import SheetsView

            self._sheets = SheetsView(self.document, self._commands)
            self.addWidget(self._sheets)
        return self._sheets

    def follow(self) -> None:
        """Shows the view that suits what has come into focus."""
        subject = self.document.subject
        if subject != self._followed or (self.currentWidget() is self._no_layout and self.document.project.layouts):
            self._followed = self._last[subject.kind] = subject
            if self.name != SHEETS:
                self._show(LAYOUT if subject.kind == "layouts" and not subject.place else SECTION)

    def switch_to(self, name: str) -> None:
        document, kind = self.document, "layouts" if name == LAYOUT else "sections"
        if name != SHEETS and getattr(document.project, kind) and not (name == SECTION and document.section):
            document.look_at(Focus(self._last.get(kind, Focus((kind, 0))).path))
        self._show(name)

    def _show(self, name: str) -> None:
        self.name = name
        if name == SHEETS:
            self.setCurrentWidget(self.sheets)
        elif name == LAYOUT:
            self.setCurrentWidget(self.wall if self.document.layout else self._no_layout)
        else:
            self.setCurrentWidget(self.section if self.document.section else self._no_section)

    def highlight(self, subject: Subject | None) -> None:
        if self.name != SHEETS:
            (self.wall if self.name == LAYOUT else self.section).highlight(subject)

    def _zoomable(self) -> "SheetsView | LayoutView | SectionEditor":
        if self.name == SHEETS:
            return self.sheets
        return self.wall if self.name == LAYOUT else self.section.editor

    def fit(self) -> None:
        self._zoomable().fit()

    def magnify(self, factor: float) -> None:
        self._zoomable().magnify(factor)

    def copy_picture(self) -> None:
        view = self.sheets.pages if self.name == SHEETS else self.wall.drawings
        copy_picture(self.section.editor if self.name == SECTION else view)


def _centered(text: str) -> PlainLabel:
    words = PlainLabel(text, "muted")
    words.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return words
