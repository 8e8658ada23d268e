"""The main window: it places the views and panels, and joins them up."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QMargins, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QPaintEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QStackedWidget, QWidget

from copestone.app import icons, settings, theme
from copestone.app.checker import Checker
from copestone.app.commands import exports, parts
from copestone.app.commands.files import Files
from copestone.app.dialogs import prompts
from copestone.app.document import Document
from copestone.app.menus import Menus
from copestone.app.panels.checks_panel import ChecksPanel
from copestone.app.panels.diagrams import Diagrams
from copestone.app.panels.entry import finish_typing
from copestone.app.panels.project_tree import ProjectTree
from copestone.app.panels.properties import Properties
from copestone.app.panels.quantities import Quantities
from copestone.app.views.switcher import LAYOUT, SECTION, SHEETS, Views
from copestone.app.widgets import Busy, Readout, button, sentence
from copestone.core.errors import Cancelled, InputError
from copestone.core.model.project import Project

_Area = Qt.DockWidgetArea


class Window(QMainWindow):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self.document = document = Document(project, self)
        self.checker = checker = Checker(document)
        self.files = Files(self, document)
        self.painted = False
        commands: dict[str, Callable[[], object]] = {
            "add layout": self.guarded(partial(parts.add_layout, document)),
            "paste": lambda: self.menus.actions["Paste a profile"].trigger(),
            "export": self.guarded(partial(exports.sheets, self)),
            "print": self.guarded(partial(exports.to_printer, self)),
        }
        self.views = Views(document, checker, commands)
        self.tree, self.properties = ProjectTree(document, checker), Properties(document)
        self.checks = ChecksPanel(document, checker)
        self.diagrams, self.quantities = Diagrams(document, checker), Quantities(checker)
        self._below = QStackedWidget()
        self._below.addWidget(self.diagrams)
        self._below.addWidget(self.quantities)
        self._set_aside: list[QDockWidget] = []
        self._heights: dict[QWidget | None, int] = {}
        self.setCentralWidget(self.views)
        self.docks = self._docked()
        self._hint = self._status_bar()
        self.menus = Menus(self)
        self._join()
        self.setAcceptDrops(True)
        self.arrange(remembered=True)
        document.load(project)
        checker.stop()  # The first picture comes before the searches.
        self.views.section.editor.setFocus()

    def _docked(self) -> dict[str, QDockWidget]:
        self.setCorner(Qt.Corner.BottomLeftCorner, _Area.LeftDockWidgetArea)
        self.setCorner(Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea)
        panels: dict[str, tuple[QWidget, _Area]] = {
            "Project": (self.tree, _Area.LeftDockWidgetArea),
            "Properties": (self.properties, _Area.LeftDockWidgetArea),
            "Checks": (self.checks, _Area.RightDockWidgetArea),
            "Diagrams": (self._below, _Area.BottomDockWidgetArea),
        }
        docks = {}
        for name, (panel, area) in panels.items():
            docks[name] = QDockWidget(name, self)
            docks[name].setObjectName(name)
            docks[name].setWidget(panel)
            self.addDockWidget(area, docks[name])
        self._first_state = self.saveState()
        return docks

    def _status_bar(self) -> Readout:
        hint = Readout()
        busy = Busy(self.checker.task)
        self.statusBar().addWidget(hint, 1)
        self.statusBar().addPermanentWidget(busy)
        again = button("The searches were cancelled. Run them", self.checker.search)
        self.statusBar().addPermanentWidget(again)
        again.hide()
        self.checker.task.running_changed.connect(again.hide)
        self.checker.task.given_up.connect(again.show)
        self.checker.task.refused.connect(self.report)
        self.statusBar().setFixedHeight(busy.sizeHint().height() + 4)
        return hint

    def _join(self) -> None:
        for editor in (self.views.section.editor, *self.views.wall.editors):
            editor.hinted.connect(self._hint.say)
            editor.pointed_at.connect(self.properties.reveal)
        self.checks.chose.connect(self.views.light)
        self.checks.revealed.connect(self.views.section.editor.light)
        self.checks.chose.connect(self.diagrams.show_for)
        self.checker.shows_response = lambda: (
            self.diagrams.shows_response or self.checks.list.chosen.startswith("dynamics.")
        )
        self.diagrams.moved.connect(self.views.section.editor.show_ghost)
        self.views.currentChanged.connect(self._suit_the_view)
        self.files.renamed.connect(self._retitle)
        self.files.reported.connect(self.report)
        self.files.recovery.failed.connect(self.report)
        self.document.settled.connect(self._retitle)
        self.document.history.cleanChanged.connect(self._retitle)

    def arrange(self, remembered: bool = False) -> None:
        stored = settings.stored()
        state, geometry = (stored.value(key) if remembered else None for key in ("docks", "geometry"))
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)) and remembered:
            self.resize(self.screen().availableSize().shrunkBy(QMargins(8, 20, 8, 20)).boundedTo(QSize(1600, 1000)))
        if not (isinstance(state, QByteArray) and self.restoreState(state)):
            self.restoreState(self._first_state)
            project, properties, checks, diagrams = self.docks.values()
            self.resizeDocks([properties, checks], [300, max(self.width() // 4, 330)], Qt.Orientation.Horizontal)
            self.resizeDocks([project, properties], [150, self.height() - 250], Qt.Orientation.Vertical)
            self.resizeDocks(
                [diagrams],
                [round(self.height() * (0.22 if self.views.name == LAYOUT else 0.36))],
                Qt.Orientation.Vertical,
            )

    def _suit_the_view(self) -> None:
        dock, name = self.docks["Diagrams"], self.views.name
        self._hint.say("")
        before, wanted = self._below.currentWidget(), self.quantities if name == LAYOUT else self.diagrams
        if wanted is not before and name != SHEETS:
            # Each panel keeps its own height.
            self._heights[before] = dock.height()
            self._below.setCurrentWidget(wanted)
            height = self._heights.get(wanted, round(self.height() * (0.22 if name == LAYOUT else 0.36)))
            self.resizeDocks([dock], [height], Qt.Orientation.Vertical)
        dock.setWindowTitle("Quantities" if name == LAYOUT else "Diagrams")
        # The sheets take the room of the panels that they repeat, which come back with the next view.
        if name == SHEETS:
            self._set_aside += [panel for panel in (dock, self.docks["Checks"]) if not panel.isHidden()]
        for panel in self._set_aside:
            panel.setVisible(name != SHEETS)
        if name != SHEETS:
            self._set_aside.clear()

    def _retitle(self) -> None:
        self.setWindowTitle(f"{self.files.title.replace('[*]', '[*][*]')}[*] – Copestone")
        self.setWindowModified(not self.document.history.isClean())

    def report(self, text: str) -> None:
        self.statusBar().showMessage(text, 8000)

    def attempt(self, command: Callable[[], object]) -> bool:
        """Runs a command, and tells the user if it refuses. False unless it ran to its end."""
        self.document.abandon()
        finish_typing()
        try:
            command()
        except Cancelled:
            return False
        except InputError as error:
            prompts.tell(self, f"{str(error).rstrip('.')}." if error.place else sentence(error.cause))
            return False
        return True

    def guarded(self, command: Callable[[], object]) -> Callable[[], object]:
        return lambda: self.attempt(command)

    def set_theme(self, name: str) -> None:
        settings.stored().setValue("theme", name)
        theme.apply(name)
        icons.redecorate(self)
        self.tree.mark()

    def open(self, path: Path) -> None:
        self.attempt(partial(self.files.open, path))

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.painted:
            QTimer.singleShot(0, self, self._lift_floating_panels)
            self.checker.search_soon()
        self.painted = True

    def _lift_floating_panels(self) -> None:
        """One that was shown before this window does not know that it should stay above it."""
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
        if self.isVisible() and not self.attempt(self.files.settle):
            event.ignore()
            return
        self.views.switch_to(SECTION)  # The next start opens on a section, so its arrangement is the one to keep.
        self.layout().activate()  # type: ignore[union-attr]
        stored = settings.stored()
        stored.setValue("geometry", self.saveGeometry())
        stored.setValue("docks", self.saveState())
        self.checker.stop()
        self.checks.remedies.offer_for("")
        self.files.close()
        # A QUndoStack signals while it is destroyed, when its listeners may be gone.
        self.document.history.blockSignals(True)
