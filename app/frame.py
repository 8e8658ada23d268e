"""The views and panels in their places, and the running of a command. The menus act on this."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QMargins, QSize, Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QStackedWidget, QWidget

from copestone.app import icons, settings, theme
from copestone.app.checker import Checker
from copestone.app.commands import on_demand, parts
from copestone.app.commands.exports import Exports
from copestone.app.commands.files import Files
from copestone.app.dialogs import prompts
from copestone.app.document import Document
from copestone.app.panels.checks_panel import ChecksPanel
from copestone.app.panels.diagrams import Diagrams
from copestone.app.panels.entry import finish_typing
from copestone.app.panels.project_tree import ProjectTree
from copestone.app.panels.properties import Properties
from copestone.app.panels.quantities import Quantities
from copestone.app.views.switcher import LAYOUT, Views
from copestone.app.widgets import Busy, Readout, button, sentence
from copestone.core.errors import Canceled, InputError
from copestone.core.model.project import Project

_DockArea = Qt.DockWidgetArea


class Frame(QMainWindow):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self.document = document = Document(project, self)
        self.checker = checker = Checker(document)
        self.files = Files(self, document)
        commands: dict[str, Callable[[], object]] = {
            "add layout": self.guarded(partial(parts.add_layout, document)),
            "paste": self.guarded(partial(on_demand.paste_profile, self, document)),
            "notes": self.guarded(partial(on_demand.show_sheet_notes, self, document)),
            "confirm": self.guarded(lambda: self.exports.confirm_values()),
            "export": self.guarded(lambda: self.exports.sheets()),
            "print": self.guarded(lambda: self.exports.to_printer()),
        }
        self.views = Views(document, checker, commands)
        self.exports: Exports = Exports(self, document, self.files, self.views)
        self.tree, self.properties = ProjectTree(document, checker), Properties(document, checker)
        self.checks = ChecksPanel(document, checker)
        self.diagrams, self.quantities = Diagrams(document, checker), Quantities(checker)
        self._below = QStackedWidget()
        self._below.addWidget(self.diagrams)
        self._below.addWidget(self.quantities)
        self.setCentralWidget(self.views)
        self.docks = self._docked()
        self._hint = self._status_bar()

    def _docked(self) -> dict[str, QDockWidget]:
        self.setCorner(Qt.Corner.BottomLeftCorner, _DockArea.LeftDockWidgetArea)
        self.setCorner(Qt.Corner.BottomRightCorner, _DockArea.RightDockWidgetArea)
        panels: dict[str, tuple[QWidget, _DockArea]] = {
            "Project": (self.tree, _DockArea.LeftDockWidgetArea),
            "Properties": (self.properties, _DockArea.LeftDockWidgetArea),
            "Checks": (self.checks, _DockArea.RightDockWidgetArea),
            "Diagrams": (self._below, _DockArea.BottomDockWidgetArea),
        }
        docks = {}
        for name, (panel, area) in panels.items():
            docks[name] = QDockWidget(name, self)
            docks[name].setObjectName(name)
            docks[name].setWidget(panel)
            self.addDockWidget(area, docks[name])
            icons.decorate_title(docks[name])
        self._first_state = self.saveState()
        return docks

    def _status_bar(self) -> Readout:
        hint = Readout()
        busy = Busy(self.checker.task)
        self.statusBar().addWidget(hint, 1)
        self.statusBar().addPermanentWidget(busy)
        again = button("Run the stopped slip-surface searches", self.checker.search)
        self.statusBar().addPermanentWidget(again)
        again.hide()
        self.checker.task.running_changed.connect(again.hide)
        self.checker.task.canceled_by_user.connect(again.show)
        self.checker.task.refused.connect(self.report)
        self.statusBar().setFixedHeight(busy.sizeHint().height() + 4)
        return hint

    def arrange(self, remembered: bool = False) -> None:
        stored = settings.stored()
        state, geometry = (stored.value(key) if remembered else None for key in ("docks", "geometry"))
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)) and remembered:
            self.resize(self.screen().availableSize().shrunkBy(QMargins(8, 20, 8, 20)).boundedTo(QSize(1600, 1000)))
        if not (isinstance(state, QByteArray) and self.restoreState(state)):
            self.restoreState(self._first_state)
            project, properties, checks, diagrams = self.docks.values()
            self.resizeDocks([properties, checks], [300, max(self.width() // 4, 362)], Qt.Orientation.Horizontal)
            self.resizeDocks([project, properties], [150, self.height() - 250], Qt.Orientation.Vertical)
            self.resizeDocks([diagrams], [self._default_bottom_height()], Qt.Orientation.Vertical)
        icons.ink_titles(self)

    def _default_bottom_height(self) -> int:
        """The table of quantities needs less height than the diagrams."""
        return round(self.height() * (0.22 if self.views.name == LAYOUT else 0.36))

    def show_panel(self, name: str) -> None:
        self.docks[name].show()
        self.docks[name].raise_()
        self.docks[name].activateWindow()

    def report(self, text: str) -> None:
        self.statusBar().showMessage(text, 8000)

    def attempt(self, command: Callable[[], object]) -> bool:
        """Runs a command, and tells the user if it refuses. False unless it ran to its end."""
        self.document.abandon()
        finish_typing()
        try:
            command()
        except Canceled:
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
