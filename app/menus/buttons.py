"""The commands that also have a button, on a tool bar or in a form."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QSizePolicy, QToolBar, QToolButton, QWidget

from copestone.app import icons
from copestone.app.commands import on_demand, parts
from copestone.app.menus.registry import Commands
from copestone.app.views.switcher import VIEWS
from copestone.core.model.part import Path


def add_tool_bars(commands: Commands) -> None:
    actions, views = commands.actions, commands.window.views
    for name in ("New", "Search", "Open", "Save", "Undo", "Redo", "Fit", "Zoom in", "Zoom out"):
        icons.decorate(actions[name], name.lower())
    icons.decorate(actions["Print the sheets"], "print")
    bar = QToolBar("Tool bar", movable=False, iconSize=QSize(18, 18))
    bar.setObjectName("Tool bar")
    names: tuple[str, ...]
    bar.toggleViewAction().setVisible(False)
    for names in (("New", "Open", "Save", "Print the sheets"), ("Undo", "Redo"), ("Zoom out", "Zoom in", "Fit")):
        bar.addActions([actions[name] for name in names])
        bar.addSeparator()
    search = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon, autoRaise=True)
    search.setDefaultAction(actions["Search"])
    search.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    actions["Search"].setToolTip("Find an input, a command or a check (Ctrl+K)")
    bar.addWidget(search)
    for names in (VIEWS, ("US", "SI")):
        space = QWidget()
        space.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(space)
        bar.addActions([actions[name] for name in names])
    commands.window.addToolBar(bar)
    actions["Paste a profile"].setIconText("Paste profile")
    names = ("Paste a profile", "Place joints", "Design this wall", "Go to the worst station")
    views.wall.tool_bar.addActions([actions[name] for name in names])


def add_form_buttons(commands: Commands) -> None:
    window = commands.window

    def action(name: str) -> Callable[[Path], object]:
        return lambda _: commands.actions[name].trigger()

    def library(path: Path) -> None:
        window.attempt(partial(on_demand.show_library, window, commands.document, path))

    window.properties.context.extras = {
        "layers": [("Generate…", action("Generate layers"))],
        "profile": [("Paste…", action("Paste a profile"))],
        "joints": [("Place…", action("Place joints"))],
        "runs": [("Design…", action("Design this wall"))],
        "dynamics": [("Import a crash record…", action("Crash record"))],
        "logo": [("", lambda path: window.attempt(partial(parts.choose_logo, window, commands.document, path)))],
        **dict.fromkeys(
            ("products", "reinforced_fill", "retained_fill", "foundation", "facing", "agency", "overrides"),
            (("Library…", library),),
        ),
    }
