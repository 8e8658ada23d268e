"""The project's sections, layouts and products, each with its verdict."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHeaderView, QTreeWidget, QTreeWidgetItem

from copestone.app import theme
from copestone.app.checker import Checker
from copestone.app.document import Document, Focus
from copestone.app.widgets import tip
from copestone.core.engine.outcomes import patterns_of
from copestone.core.model.part import Path, at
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
        self.currentItemChanged.connect(self._choose)
        self.itemClicked.connect(self._choose)
        document.settled.connect(self.refresh)
        checker.changed.connect(self.mark)
        checker.project_checked.connect(self.mark)

    def refresh(self) -> None:
        project = self.document.project
        names = [[project.name], *([part.name for part in getattr(project, kind)] for kind in _KINDS)]
        self.blockSignals(True)
        if names != self._names:
            self._names = names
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
        self.mark()

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        for path in (path for path, entry in self.entries.items() if entry is item):
            self.document.look_at(Focus(path))
            return

    def mark(self) -> None:
        """A part whose results are not up to date shows no verdict, and neither does a layout's pattern."""
        document, project_results = self.document, self.checker.project_results
        patterns = patterns_of(document.project)
        for path, item in self.entries.items():
            if not path or path[0] == "products" or int(path[1]) >= len(at(document.project, path[:1])):
                continue
            if path[0] == "sections" and at(document.project, path).name in patterns:
                item.setText(1, "–")
                item.setForeground(1, theme.color("muted"))
                item.setToolTip(1, _PATTERN)
                continue
            results = None
            if Focus(path) == document.subject:
                results = self.checker.results
            elif project_results and not document.dragging:
                results = getattr(project_results, str(path[0])).get(at(document.project, path).name)
            status = results.status if results else ""
            if results and results.pending and status != "fail":
                status = ""
            item.setText(1, MARKS.get(status, "…"))
            item.setForeground(1, theme.color(status or "muted"))
            if not document.dragging:
                item.setToolTip(1, verdict(results) if results else "")
