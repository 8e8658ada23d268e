"""The project's sections, layouts and products, each with its verdict."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHeaderView, QTreeWidget, QTreeWidgetItem

from copestone.app import theme
from copestone.app.checker import Checker
from copestone.app.document import Document, Focus
from copestone.app.widgets import tip
from copestone.core.calc.results import Results
from copestone.core.engine.outcomes import known_results, patterns_of
from copestone.core.model.part import Path
from copestone.core.report.summary import MARKS, verdict

_KINDS = {"sections": "Sections", "layouts": "Layouts", "products": "Products"}
_PATTERN = "A pattern. The layouts that use it check it at their own stations."


class ProjectTree(QTreeWidget):
    def __init__(self, document: Document, checker: Checker) -> None:
        super().__init__(columnCount=2)
        self.setAccessibleName("Project")
        self.setHeaderHidden(True)
        self.setIndentation(14)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().resizeSection(1, 26)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setMinimumHeight(60)
        self.document, self.checker = document, checker
        self.entries: dict[Path, QTreeWidgetItem] = {}
        self._names: list[list[str]] = []
        # What each mark was made from, so that an edit redraws only the marks that it changes.
        self._marked: dict[Path, tuple[Results | None, bool]] = {}
        self.currentItemChanged.connect(self._choose)
        self.itemClicked.connect(self._choose)
        document.settled.connect(self.refresh)
        checker.changed.connect(self._update_marks)
        checker.project_checked.connect(self._update_marks)

    def refresh(self) -> None:
        project = self.document.project
        names = [[project.name], *([part.name for part in getattr(project, kind)] for kind in _KINDS)]
        self.blockSignals(True)
        if names != self._names:
            self._names, self._marked = names, {}
            self.clear()
            self.entries = {(): QTreeWidgetItem(self, [project.name])}
            for (kind, title), listed in zip(_KINDS.items(), names[1:], strict=True):
                head = QTreeWidgetItem(self, [title])
                head.setFlags(Qt.ItemFlag.ItemIsEnabled)
                head.setHidden(not listed)
                head.setExpanded(True)
                self.entries |= {(kind, index): QTreeWidgetItem(head, [name]) for index, name in enumerate(listed)}
            for item in self.entries.values():
                item.setToolTip(0, tip(item.text(0)))
        self.setCurrentItem(self.entries[self.document.focus.path])
        self.blockSignals(False)
        self._update_marks()

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        for path in (path for path, entry in self.entries.items() if entry is item):
            self.document.look_at(Focus(path))
            return

    def mark(self) -> None:
        """Draws every mark again, as in a new theme."""
        self._marked = {}
        self._update_marks()

    def _update_marks(self) -> None:
        """A part whose results are not up to date shows no verdict, and neither does a layout's pattern."""
        document, project = self.document, self.document.project
        patterns, on_view = patterns_of(project), None if document.subject.place else document.subject.path
        for kind in ("sections", "layouts"):
            for index, part in enumerate(getattr(project, kind)):
                path = (kind, index)
                if kind == "sections" and part.name in patterns:
                    self._set_mark(path, None, True)
                elif path == on_view:
                    self._set_mark(path, self.checker.results, False)
                # A drag changes no section but the one on view.
                elif kind == "layouts" or not document.dragging:
                    self._set_mark(path, known_results(part, project), False)

    def _set_mark(self, path: Path, results: Results | None, is_pattern: bool) -> None:
        item, before = self.entries.get(path), self._marked.get(path)
        if not item or (before and before[0] is results and before[1] == is_pattern):
            return
        self._marked[path] = results, is_pattern
        status = results.status if results else ""
        if results and results.pending and status != "fail":
            status = ""
        item.setText(1, "–" if is_pattern else MARKS.get(status, "…"))
        item.setForeground(1, theme.color(status or "muted"))
        if not self.document.dragging:
            item.setToolTip(1, _PATTERN if is_pattern else verdict(results) if results else "")
