"""The Draw menu."""

from functools import partial

from PySide6.QtWidgets import QMenu

from copestone.app.menus.detailing import add_detailing
from copestone.app.menus.registry import Commands
from copestone.app.views.section_view import STARTS_A_GROUP
from copestone.app.views.switcher import SECTION
from copestone.core.sketch.editing.wall_additions import WALL_ADDITIONS


def fill_draw_menu(commands: Commands, menu: QMenu) -> None:
    views, view = commands.window.views, commands.window.views.section

    def on_view() -> bool:
        return views.name == SECTION and commands.document.section is not None

    for key, action in view.tools.items():
        if key in STARTS_A_GROUP:
            menu.addSeparator()
        menu.addAction(action)
        commands.enable_when(action, on_view)
    menu.addSeparator()
    menu.addActions(list(view.commands.actions.values()))
    menu.addSeparator()
    more = menu.addMenu("Add t&o the barrier")
    commands.enable_when(more.menuAction(), lambda: on_view() and commands.has("barrier")())
    more.aboutToShow.connect(partial(_list_offers, commands, more))
    wall = menu.addMenu("Add to the wall")
    commands.enable_when(wall.menuAction(), lambda: on_view() and commands.has("wall")())

    def can_add(text: str) -> bool:
        return on_view() and view.wall_commands.can_add(text)

    for text in WALL_ADDITIONS:
        commands.add(wall, text, partial(view.wall_commands.add, text), when=partial(can_add, text))
    add_detailing(commands, menu, on_view)


def _list_offers(commands: Commands, menu: QMenu) -> None:
    menu.clear()
    commands.window.views.section.commands.add_offers(menu)
    if menu.isEmpty():
        menu.addAction("It has its bars and its support").setEnabled(False)
