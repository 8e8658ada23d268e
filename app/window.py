"""The main window: it gives the frame its menus, joins up the panels, and answers the window's events."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QPaintEvent
from PySide6.QtWidgets import QDockWidget, QWidget

from copestone.app import settings
from copestone.app.frame import Frame
from copestone.app.menus.menu_bar import Menus
from copestone.app.views.switcher import LAYOUT, SECTION, SHEETS
from copestone.core.model.project import Project


class Window(Frame):
    def __init__(self, project: Project) -> None:
        super().__init__(project)
        self.painted = False
        self._set_aside: list[QDockWidget] = []
        self._heights: dict[QWidget | None, int] = {}
        self.menus = Menus(self)
        self._join()
        self.setAcceptDrops(True)
        self.arrange(remembered=True)
        self.document.load(project)
        self.checker.stop()  # The first picture comes before the searches.
        self.views.section.editor.setFocus()

    def _join(self) -> None:
        for editor in (self.views.section.editor, *self.views.wall.editors):
            editor.hinted.connect(self._hint.say)
            editor.pointed_at.connect(self.properties.reveal)
        self.views.section.editor.deselected.connect(lambda: self.properties.turn_to(()))
        self.tree.itemClicked.connect(lambda: self.properties.turn_to(()))
        self.properties.context.hovered.connect(self.views.section.spotlight.light)
        self.checks.chose.connect(self.views.highlight)
        self.checks.revealed.connect(self.views.section.editor.highlight)
        self.checks.chose.connect(self.diagrams.show_for)
        self.checker.shows_response = lambda: self.diagrams.shows_response or self.checks.shows_response
        self.diagrams.moved.connect(self.views.section.editor.show_displaced)
        self.views.currentChanged.connect(self._suit_the_view)
        self.quantities.tabs.currentChanged.connect(self._make_room_for_the_schedule)
        self.files.renamed.connect(self._retitle)
        self.files.reported.connect(self.report)
        self.exports.reported.connect(self.report)
        self.files.recovery.failed.connect(self.report)
        self.document.settled.connect(self._retitle)
        self.document.history.cleanChanged.connect(self._retitle)

    def _make_room_for_the_schedule(self) -> None:
        dock, height = self.docks["Diagrams"], round(0.38 * self.height())
        if self.quantities.shown_table is self.quantities.schedule and dock.height() < height:
            self.resizeDocks([dock], [height], Qt.Orientation.Vertical)

    def _suit_the_view(self) -> None:
        dock, name = self.docks["Diagrams"], self.views.name
        self._hint.say("")
        before, wanted = self._below.currentWidget(), self.quantities if name == LAYOUT else self.diagrams
        if wanted is not before and name != SHEETS:
            # Each panel keeps its own height.
            self._heights[before] = dock.height()
            self._below.setCurrentWidget(wanted)
            height = self._heights.get(wanted, self._default_bottom_height())
            self.resizeDocks([dock], [height], Qt.Orientation.Vertical)
        dock.setWindowTitle("Quantities and schedule" if name == LAYOUT else "Diagrams")
        # The sheets take the room of the panels that they repeat, which come back with the next view.
        if name == SHEETS:
            self._set_aside += [panel for panel in (dock, self.docks["Checks"]) if not panel.isHidden()]
        for panel in self._set_aside:
            panel.setVisible(name != SHEETS)
        if name != SHEETS:
            self._set_aside.clear()

    def _retitle(self) -> None:
        self.setWindowTitle(f"{self.files.title.replace('[*]', '[*][*]')}[*] – Copestone")
        self.setWindowModified(self.files.modified)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.painted:
            QTimer.singleShot(0, self, self._lift_floating_panels)
            self.checker.search_soon()
        self.painted = True

    def _lift_floating_panels(self) -> None:
        """A panel that was shown before this window does not know that it should stay above it."""
        for dock in self.docks.values():
            if dock.isFloating() and dock.isVisible():
                dock.hide()
                dock.windowHandle().setTransientParent(self.windowHandle())
                dock.show()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()[:1]))

    def dropEvent(self, event: QDropEvent) -> None:
        QTimer.singleShot(0, self, partial(self.open, Path(event.mimeData().urls()[0].toLocalFile())))

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.isVisible() and not self.attempt(self.files.offer_to_save):
            event.ignore()
            return
        self.views.switch_to(SECTION)  # The next start opens on a section, so its arrangement is the one to keep.
        self.layout().activate()  # type: ignore[union-attr]
        stored = settings.stored()
        stored.setValue("geometry", self.saveGeometry())
        stored.setValue("docks", self.saveState())
        self.checker.stop()
        self.checks.fixes.offer_for(None)
        self.files.close()
        # A QUndoStack signals while it is destroyed, when its listeners may be gone.
        self.document.history.blockSignals(True)
