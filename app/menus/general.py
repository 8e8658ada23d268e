"""The File, Edit, View and Help menus."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QCursor, QShortcut
from PySide6.QtWidgets import QApplication, QMenu

from copestone.app import settings
from copestone.app.commands import on_demand, parts
from copestone.app.frame import Frame
from copestone.app.menus.registry import Commands, StandardKey, templates_in
from copestone.app.panels.form_context import input_at
from copestone.app.theme import THEMES
from copestone.app.views.switcher import LAYOUT, SECTION, VIEWS
from copestone.core.engine.dynamics.response import OCCUPANT
from copestone.core.storage.examples import CRASH_TESTS


def fill_file_menu(commands: Commands, menu: QMenu) -> None:
    window, files, add = commands.window, commands.window.files, commands.add
    add(menu, "&New…", files.new_design, "Ctrl+N")
    new = menu.addMenu("New from a &template")
    for key, title in templates_in(new):
        add(new, title, partial(files.new, key))
    new.addSeparator()
    add(new, "The seven tests of NCHRP 663", partial(files.new, CRASH_TESTS))
    add(menu, "&Open…", files.open, StandardKey.Open)
    recent = menu.addMenu("Open &recent")
    menu.aboutToShow.connect(partial(_list_recent, window, recent))
    menu.addSeparator()
    add(menu, "&Save", files.save, StandardKey.Save)
    add(menu, "Save &as…", files.save_as, "Ctrl+Shift+S")
    add(menu, "Re&visions…", commands.dialog(on_demand.show_revisions), "Ctrl+R")
    add(menu, "Notes on t&he sheets…", commands.dialog(on_demand.show_sheet_notes))
    add(menu, "Con&firm values…", window.exports.confirm_values)
    menu.addSeparator()
    imports, outputs = menu.addMenu("&Import"), menu.addMenu("&Export")
    add(imports, "&Outline from DXF…", commands.dialog(on_demand.import_outline), when=commands.has_section)
    add(imports, "&Wall profile…", commands.dialog(on_demand.import_profile))
    add(imports, "&Crash record…", partial(_import_record, commands), when=commands.has("moment_slab"))
    add(outputs, "&Sheets as PDF…", window.exports.sheets, "Ctrl+E")
    add(outputs, "P&lan set…", window.exports.plans, "Ctrl+Shift+E")
    add(outputs, "&Drawing as DXF…", window.exports.drawing, when=lambda: commands.document.subject.path)
    add(outputs, "&Checks as a table…", partial(window.exports.table, quantities=False))
    add(outputs, "&Quantities as a table…", partial(window.exports.table, quantities=True))
    add(outputs, "&Bar schedule as a table…", window.exports.bar_schedule)
    add(outputs, "&Panel schedule as a table…", window.exports.schedule, when=lambda: commands.document.project.layouts)
    add(outputs, "Design &file…", window.exports.design_file)
    add(menu, "&Print the sheets…", window.exports.to_printer, StandardKey.Print)
    menu.addSeparator()
    add(menu, "&Quit", window.close, "Ctrl+Q")


def _import_record(commands: Commands) -> None:
    before = commands.document.project
    on_demand.import_record(commands.window, commands.document)
    if commands.document.project is not before:
        commands.window.checks.list.choose(OCCUPANT.id)


def _list_recent(window: Frame, recent: QMenu) -> None:
    recent.clear()
    for number, path in enumerate(settings.recent_files(), 1):
        recent.addAction(f"&{number % 10}  {str(path).replace('&', '&&')}", partial(window.open, path))
    recent.setEnabled(not recent.isEmpty())


def fill_edit_menu(commands: Commands, menu: QMenu) -> None:
    document, history, add = commands.document, commands.document.history, commands.add
    add(menu, "&Undo", history.undo, StandardKey.Undo)
    add(menu, "&Redo", history.redo, "Ctrl+Y; Ctrl+Shift+Z")
    history.indexChanged.connect(commands.name_undo_steps)
    commands.name_undo_steps()
    menu.addSeparator()
    commands.window.tree.addActions(
        [
            add(menu, "&Duplicate", partial(parts.duplicate, document), "Ctrl+D", lambda: document.focus.path),
            add(menu, "Re&name…", partial(parts.rename, commands.window, document), "F2"),
            add(menu, "De&lete", partial(parts.delete, document), when=lambda: document.focus.path),
        ]
    )
    # Elsewhere the key removes a corner or a character, so the menu does not claim it.
    delete = QShortcut(StandardKey.Delete, commands.window.tree)
    delete.setContext(Qt.ShortcutContext.WidgetShortcut)
    delete.activated.connect(commands.actions["Delete"].trigger)
    menu.addSeparator()
    add(menu, "&Search…", partial(_search, commands.window), "Ctrl+K; Ctrl+F")
    add(menu, "&Copy picture", commands.window.views.copy_picture, "Ctrl+Shift+C")
    add(menu, "&Title block and prices", partial(_show_project, commands))


def _search(window: Frame) -> None:
    from copestone.app.menus.search import search

    search(window)


def _show_project(commands: Commands) -> None:
    commands.window.tree.setCurrentItem(commands.window.tree.entries[()])
    _go_to(commands, "Properties")


def fill_view_menu(commands: Commands, menu: QMenu) -> None:
    window, views, add = commands.window, commands.window.views, commands.add
    commands.add_choices(menu, VIEWS, views.switch_to, mark="")
    for number, name in enumerate(VIEWS, 1):
        commands.actions[name].setShortcut(f"Ctrl+{number}")
    menu.addSeparator()
    add(menu, "Zoom &in", partial(views.magnify, 1.3), "Ctrl++; Ctrl+=")
    add(menu, "Zoom &out", partial(views.magnify, 1 / 1.3), "Ctrl+-")
    add(menu, "&Fit", views.fit, "Ctrl+0")
    zooms = menu.addMenu("&Zoom to")
    zooms.addActions(list(views.section.zooms.values()))
    commands.enable_when(zooms.menuAction(), lambda: views.name == SECTION)
    menu.addAction(views.section.ends)
    menu.addActions([views.section.editor.notes.callouts, views.section.editor.notes.undeveloped])
    menu.addSeparator()
    commands.add_choices(menu.addMenu("&Units"), ("US", "SI"), partial(_use_units, commands))
    commands.add_choices(menu.addMenu("&Theme"), THEMES, window.set_theme)
    commands.actions.get(settings.text("theme"), commands.actions[THEMES[0]]).setChecked(True)
    panels = menu.addMenu("&Panels")
    for number, name in enumerate(window.docks, 1):
        add(panels, f"Go to {name}", partial(_go_to, commands, name), f"Alt+{number}")
    panels.addSeparator()
    add(panels, "&Reset the panels", window.arrange)


def _go_to(commands: Commands, name: str) -> None:
    window = commands.window
    window.show_panel(name)
    below = window.quantities.shown_table if window.views.name == LAYOUT else window.diagrams.tabs
    targets = {"Project": window.tree, "Checks": window.checks.list, "Diagrams": below}
    target = window.properties.first_stop() if name == "Properties" else targets[name]
    target.setFocus(Qt.FocusReason.ShortcutFocusReason)


def _use_units(commands: Commands, system: str) -> None:
    commands.document.put(f"{system} units", ("units",), system)


def _help(window: Frame) -> None:
    """On the input or the check that has the cursor, or else on the one under the mouse."""
    from copestone.app.dialogs.manual import open_manual

    focused, pointed = QApplication.focusWidget(), QApplication.widgetAt(QCursor.pos())
    manual = open_manual(window, window.document)
    for widget in filter(None, (focused, pointed)):
        if path := input_at(widget):
            manual.show_input(path)
            return
        if window.checks.isAncestorOf(widget) and (subject := window.checks.subject):
            manual.show_check(subject)
            return


def fill_help_menu(commands: Commands, menu: QMenu) -> None:
    commands.add(menu, "&Manual", commands.dialog(on_demand.show_manual))
    commands.add(menu, "&Help on what is selected", partial(_help, commands.window), "F1")
    commands.add(menu, "&Validation…", commands.dialog(on_demand.show_validation))
    commands.add(menu, "&About Copestone", commands.dialog(on_demand.show_about))
