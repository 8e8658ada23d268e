"""The Draw menu's entries for a bar, the table of corners and bars, and the underlay."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMenu

from copestone.app import icons
from copestone.app.dialogs import prompts
from copestone.app.frame import Frame
from copestone.app.menus.registry import Commands
from copestone.app.panels.part_table import PartTablePanel
from copestone.core.sketch.shaping.item import LAYER, OTHER

_TABLE = "Corners and bars"
_UNDERLAYS = "Drawings and pictures (*.dxf *.png *.jpg *.jpeg *.bmp *.gif)"


def add_detailing(commands: Commands, menu: QMenu, on_view: Callable[[], bool]) -> None:
    window, view = commands.window, commands.window.views.section
    bar = menu.addMenu("Cha&nge the bar")
    bar.aboutToShow.connect(partial(_list_bar_commands, window, bar))
    commands.enable_when(bar.menuAction(), on_view)
    table = commands.add(menu, "&Table of corners and bars", partial(_show_table, window), "Ctrl+T", on_view)
    underlay = menu.addMenu("Underlay")
    commands.enable_when(underlay.menuAction(), on_view)
    commands.add(underlay, "&Add a DXF or a picture to trace…", partial(_add_underlay, window), when=on_view)
    underlay.addActions(list(view.underlay.actions.values()))

    def offer_the_table(offered: QMenu) -> None:
        if all(item.kind not in (LAYER, OTHER) and item.path != ("wall",) for item in view.editor.selection.items):
            offered.addAction(table)

    view.editor.offering.connect(offer_the_table)


def _list_bar_commands(window: Frame, menu: QMenu) -> None:
    menu.clear()
    window.views.section.bar_commands.fill(menu)
    if menu.isEmpty():
        menu.addAction("Click a bar first").setEnabled(False)


def _show_table(window: Frame) -> None:
    """Its panel is made when it is first wanted, and shares the place of the diagrams."""
    dock = window.findChild(QDockWidget, _TABLE)
    if dock is None:
        dock = QDockWidget(_TABLE, window)
        dock.setObjectName(_TABLE)
        icons.decorate_title(dock)
        made = PartTablePanel(window.views.section.editor)
        dock.setWidget(made)
        window.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, dock)
        window.tabifyDockWidget(window.docks["Diagrams"], dock)
        window.views.currentChanged.connect(dock.hide)
        window.views.section.ends.toggled.connect(made.refresh)
    dock.show()
    dock.raise_()
    panel = dock.widget()
    assert isinstance(panel, PartTablePanel)
    panel.open_at_the_selection()
    panel.view.setFocus()


def _add_underlay(window: Frame) -> None:
    if words := window.views.section.underlay.add(prompts.file_to_open(window, "Add an underlay", _UNDERLAYS)):
        window.views.section.banner.warn(words)
