"""The Section, Layout and Design menus."""

from functools import partial

from PySide6.QtWidgets import QMenu

from copestone.app.adding import add_product
from copestone.app.columns import actions as column_actions
from copestone.app.columns.dialog import change_columns
from copestone.app.commands import arranging, on_demand, parts
from copestone.app.menus.registry import Commands, templates_in
from copestone.core.storage.examples import WHOLE_WALL


def fill_section_menu(commands: Commands, menu: QMenu) -> None:
    window, document, add = commands.window, commands.document, commands.add
    templates = menu.addMenu("&Add a section")
    add(templates, "An &empty section", partial(parts.add_empty_section, document))
    templates.addSeparator()
    for key, title in templates_in(templates):
        if key != WHOLE_WALL:
            templates.addAction(title, window.guarded(partial(parts.add_section, document, key)))
    menu.addSeparator()
    add(menu, "&Generate layers…", partial(arranging.generate_layers, window, document), when=commands.has("wall"))
    by_others = partial(parts.show_by_others, document, window.properties)
    add(menu, "Designed by &others…", by_others, when=lambda: document.section)
    add(menu, "Add a &product", partial(add_product, document))
    add(menu, "&Library…", commands.dialog(on_demand.show_library))


def fill_layout_menu(commands: Commands, menu: QMenu) -> None:
    window, document, add = commands.window, commands.document, commands.add

    def on_view() -> bool:
        return document.layout is not None and not document.subject.place

    def parallel() -> bool:
        """With level courses, designing the wall sets the lengths."""
        return on_view() and not (document.layout and document.layout.is_level)

    add(menu, "&Add a layout", partial(parts.add_layout, document))
    add(menu, "Paste a p&rofile…", commands.dialog(on_demand.paste_profile))
    menu.addSeparator()
    add(menu, "&Design this wall…", commands.dialog(on_demand.design_this_wall), when=on_view)
    add(menu, "Place &joints…", partial(arranging.place_joints, window, document), when=on_view)
    add(menu, "Place &zones…", partial(arranging.place_zones, window, document), when=parallel)
    add(menu, "Step the leveling &pad…", partial(arranging.step_pad, window, document), when=on_view)
    menu.addSeparator()

    def chosen() -> bool:
        return bool(document.chosen_columns)

    def is_parallel() -> bool:
        return document.layout is not None and not document.layout.is_level

    add(menu, "&Change columns…", partial(change_columns, window, document), when=chosen)
    add(menu, "&Lock or unlock columns", partial(column_actions.toggle_lock, document), when=chosen)
    add(menu, "Rese&t columns", partial(column_actions.reset, document), when=chosen)
    add(menu, "Change to le&vel courses", partial(column_actions.change_to_level, document), when=is_parallel)
    menu.addSeparator()
    add(menu, "Open a &station…", partial(arranging.open_station, window, document), "Ctrl+Shift+G", on_view)
    add(menu, "Go to the &worst station", window.checks.open_worst, "Ctrl+G", on_view).setIconText("Worst station")


def fill_design_menu(commands: Commands, menu: QMenu) -> None:
    document, add = commands.document, commands.add

    def own() -> bool:
        return document.subject.kind == "sections"

    add(menu, "&Next failing check", commands.window.checks.next_failure, "F8")
    add(menu, "Apply its first &fix", commands.window.checks.use_first_fix, "Shift+F8")
    menu.addSeparator()
    search = commands.dialog(on_demand.search_for_a_barrier)
    add(menu, "Search for a &barrier…", search, when=lambda: own() and commands.has("barrier")())
    add(menu, "&Size this section…", commands.dialog(on_demand.size_this_section), when=own)
    add(menu, "Study an &input…", commands.dialog(on_demand.study_an_input), when=commands.has_section)
    menu.addSeparator()
    add(
        menu,
        "&Compare sections…",
        commands.dialog(on_demand.compare_sections),
        when=lambda: document.project.sections,
    )
    add(menu, "Compare impact b&ases…", commands.dialog(on_demand.compare_bases), when=commands.has_section)
    add(menu, "Compare code &editions…", commands.dialog(on_demand.compare_editions), when=commands.has("wall"))
