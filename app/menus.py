"""Every command, in its menu and on the tool bar."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QShortcut
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QWidget

from copestone.app import icons, settings
from copestone.app.adding import add_product
from copestone.app.commands import arranging, on_demand, parts
from copestone.app.document import Document
from copestone.app.frame import Frame
from copestone.app.theme import THEMES
from copestone.app.views.switcher import LAYOUT, SECTION, VIEWS
from copestone.core.engine.dynamics.response import OCCUPANT
from copestone.core.model.part import Path
from copestone.core.storage.examples import STANDARDS, TEMPLATES, WHOLE_WALL

_Key = QKeySequence.StandardKey
Command = Callable[[], object]


def _templates(menu: QMenu) -> Iterator[tuple[str, str]]:
    """Each template's key and title. A line in `menu` separates the examples from the standards."""
    for key, title in TEMPLATES.items():
        if key == next(iter(STANDARDS)):
            menu.addSeparator()
        yield key, title


class Menus(QObject):
    """`actions` holds each by its text, without the ampersand or the dots."""

    def __init__(self, window: Frame) -> None:
        super().__init__(window)
        self.window, self.document = window, window.document
        self.actions: dict[str, QAction] = {}
        self._conditions: dict[QAction, Callable[[], object]] = {}
        bar = window.menuBar()
        self._file(bar.addMenu("&File"))
        self._edit(bar.addMenu("&Edit"))
        self._view(bar.addMenu("&View"))
        self._section(bar.addMenu("&Section"))
        self._layout(bar.addMenu("&Layout"))
        self._design(bar.addMenu("&Design"))
        self._help(bar.addMenu("&Help"))
        self._tool_bars()
        self._buttons_in_forms()
        self.document.settled.connect(self._update)
        window.views.currentChanged.connect(self._update)

    def _add(
        self, menu: QMenu, text: str, command: Command, keys: str | _Key = "", when: Command | None = None
    ) -> QAction:
        action = self.actions[text.replace("&", "").rstrip("…")] = menu.addAction(text)
        action.triggered.connect(self.window.guarded(command))
        if isinstance(keys, str):
            action.setShortcuts(QKeySequence.listFromString(keys))
        else:
            action.setShortcuts(keys)
        if when:
            self._conditions[action] = when
        return action

    def _choices(self, menu: QMenu, names: tuple[str, ...], choose: Callable[[str], object], mark: str = "&") -> None:
        group = QActionGroup(self)
        for name in names:
            group.addAction(self._add(menu, mark + name, partial(choose, name))).setCheckable(True)

    def _dialog(self, show: Callable[[QWidget, Document], None]) -> Command:
        return partial(show, self.window, self.document)

    def _file(self, menu: QMenu) -> None:
        window, files, add = self.window, self.window.files, self._add
        new = menu.addMenu("&New from a template")
        for key, title in _templates(new):
            add(new, title, partial(files.new, key))
        add(menu, "&Open…", files.open, _Key.Open)
        self.recent = menu.addMenu("Open &recent")
        menu.aboutToShow.connect(self.list_recent)
        menu.addSeparator()
        add(menu, "&Save", files.save, _Key.Save)
        add(menu, "Save &as…", files.save_as, "Ctrl+Shift+S")
        add(menu, "Re&visions…", self._dialog(on_demand.show_revisions), "Ctrl+R")
        menu.addSeparator()
        imports, outputs = menu.addMenu("&Import"), menu.addMenu("&Export")
        add(imports, "&Outline from DXF…", self._dialog(on_demand.import_outline), when=self._has_section)
        add(imports, "&Wall profile…", self._dialog(on_demand.import_profile))
        add(imports, "&Crash record…", self._import_record, when=self._has("moment_slab"))
        add(outputs, "&Sheets as PDF…", window.exports.sheets, "Ctrl+E")
        add(outputs, "&Drawing as DXF…", window.exports.drawing, when=lambda: self.document.subject.path)
        add(outputs, "&Checks as a table…", partial(window.exports.table, quantities=False))
        add(outputs, "&Quantities as a table…", partial(window.exports.table, quantities=True))
        add(outputs, "Design &file…", window.exports.design_file)
        add(menu, "&Print the sheets…", window.exports.to_printer, _Key.Print)
        menu.addSeparator()
        add(menu, "&Quit", window.close, "Ctrl+Q")

    def _import_record(self) -> None:
        before = self.document.project
        on_demand.import_record(self.window, self.document)
        if self.document.project is not before:
            self.window.checks.list.choose(OCCUPANT.id)

    def list_recent(self) -> None:
        self.recent.clear()
        for number, path in enumerate(settings.recent_files(), 1):
            self.recent.addAction(f"&{number % 10}  {str(path).replace('&', '&&')}", partial(self.window.open, path))
        self.recent.setEnabled(not self.recent.isEmpty())

    def _edit(self, menu: QMenu) -> None:
        document, history, add = self.document, self.document.history, self._add
        add(menu, "&Undo", history.undo, _Key.Undo)
        add(menu, "&Redo", history.redo, "Ctrl+Y; Ctrl+Shift+Z")
        history.indexChanged.connect(self._name_steps)
        self._name_steps()
        menu.addSeparator()
        self.window.tree.addActions(
            [
                add(menu, "&Duplicate", partial(parts.duplicate, document), "Ctrl+D", lambda: document.focus.path),
                add(menu, "Re&name…", partial(parts.rename, self.window, document), "F2"),
                add(menu, "De&lete", partial(parts.delete, document), when=lambda: document.focus.path),
            ]
        )
        # Elsewhere the key removes a corner or a character, so the menu does not claim it.
        delete = QShortcut(_Key.Delete, self.window.tree)
        delete.setContext(Qt.ShortcutContext.WidgetShortcut)
        delete.activated.connect(self.actions["Delete"].trigger)
        menu.addSeparator()
        add(menu, "&Copy picture", self.window.views.copy_picture, "Ctrl+Shift+C")
        add(menu, "&Title block and prices", self._show_project)

    def _show_project(self) -> None:
        self.window.tree.setCurrentItem(self.window.tree.entries[()])
        self._go_to("Properties")

    def _name_steps(self) -> None:
        history = self.document.history
        for verb, step, possible in (
            ("Undo", history.undoText(), history.canUndo()),
            ("Redo", history.redoText(), history.canRedo()),
        ):
            self.actions[verb].setText(f"&{verb}: {step}" if step else f"&{verb}")
            self.actions[verb].setEnabled(possible)

    def _view(self, menu: QMenu) -> None:
        window, views, add = self.window, self.window.views, self._add
        self._choices(menu, VIEWS, views.switch_to, mark="")
        for number, name in enumerate(VIEWS, 1):
            self.actions[name].setShortcut(f"Ctrl+{number}")
        menu.addSeparator()
        add(menu, "Zoom &in", partial(views.magnify, 1.3), "Ctrl++; Ctrl+=")
        add(menu, "Zoom &out", partial(views.magnify, 1 / 1.3), "Ctrl+-")
        add(menu, "&Fit", views.fit, "Ctrl+0")
        zooms = menu.addMenu("&Zoom to")
        zooms.addActions(list(views.section.zooms.values()))
        self._conditions[zooms.menuAction()] = lambda: views.name == SECTION
        menu.addAction(views.section.ends)
        menu.addSeparator()
        self._choices(menu.addMenu("&Units"), ("US", "SI"), self._use_units)
        self._choices(menu.addMenu("&Theme"), THEMES, window.set_theme)
        self.actions.get(settings.text("theme"), self.actions[THEMES[0]]).setChecked(True)
        panels = menu.addMenu("&Panels")
        for number, name in enumerate(window.docks, 1):
            add(panels, f"Go to {name}", partial(self._go_to, name), f"Alt+{number}")
        panels.addSeparator()
        add(panels, "&Reset the panels", window.arrange)

    def _go_to(self, name: str) -> None:
        window = self.window
        window.docks[name].show()
        window.docks[name].raise_()
        window.docks[name].activateWindow()
        below = window.quantities.table if window.views.name == LAYOUT else window.diagrams.tabs
        targets = {"Project": window.tree, "Checks": window.checks.list, "Diagrams": below}
        target = window.properties.first_stop() if name == "Properties" else targets[name]
        target.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def _use_units(self, system: str) -> None:
        self.document.put(f"{system} units", ("units",), system)

    def _section(self, menu: QMenu) -> None:
        window, document, add = self.window, self.document, self._add
        templates = menu.addMenu("&Add a section")
        for key, title in _templates(templates):
            if key != WHOLE_WALL:
                templates.addAction(title, window.guarded(partial(parts.add_section, document, key)))
        menu.addSeparator()
        for action in window.views.section.tools.values():
            menu.addAction(action)
            self._conditions[action] = lambda: window.views.name == SECTION and document.section
        menu.addSeparator()
        add(menu, "&Generate layers…", partial(arranging.generate_layers, window, document), when=self._has("wall"))
        by_others = partial(parts.show_by_others, document, window.properties)
        add(menu, "Designed by &others…", by_others, when=lambda: document.section)
        add(menu, "Add a &product", partial(add_product, document))
        add(menu, "&Library of products and soils…", self._dialog(on_demand.show_library))

    def _layout(self, menu: QMenu) -> None:
        window, document, add = self.window, self.document, self._add

        def on_view() -> bool:
            return document.layout is not None and not document.subject.place

        add(menu, "&Add a layout", partial(parts.add_layout, document))
        add(menu, "Paste a p&rofile…", self._dialog(on_demand.paste_profile))
        menu.addSeparator()
        add(menu, "Place &joints…", partial(arranging.place_joints, window, document), when=on_view)
        add(menu, "Place &zones…", partial(arranging.place_zones, window, document), when=on_view)
        add(menu, "Step the leveling &pad…", partial(arranging.step_pad, window, document), when=on_view)
        menu.addSeparator()
        add(menu, "Open a &station…", partial(arranging.open_station, window, document), "Ctrl+Shift+G", on_view)
        add(menu, "Go to the &worst station", window.checks.open_worst, "Ctrl+G", on_view).setIconText("Worst station")

    def _design(self, menu: QMenu) -> None:
        document, add = self.document, self._add

        def own() -> bool:
            return document.subject.kind == "sections"

        add(menu, "&Next failing check", self.window.checks.next_failure, "F8")
        add(menu, "Apply its first &fix", self.window.checks.use_first_fix, "Shift+F8")
        menu.addSeparator()
        search = self._dialog(on_demand.search_for_a_barrier)
        add(menu, "Search for a &barrier…", search, when=lambda: own() and self._has("barrier")())
        add(menu, "&Size this section…", self._dialog(on_demand.size_this_section), when=own)
        add(menu, "Study an &input…", self._dialog(on_demand.study_an_input), when=self._has_section)
        menu.addSeparator()
        add(
            menu,
            "&Compare sections…",
            self._dialog(on_demand.compare_sections),
            when=lambda: document.project.sections,
        )
        add(menu, "Compare impact b&ases…", self._dialog(on_demand.compare_bases), when=self._has_section)

    def _help(self, menu: QMenu) -> None:
        self._add(menu, "&Manual", self._dialog(on_demand.show_manual), "F1")
        self._add(menu, "&Validation…", self._dialog(on_demand.show_validation))
        self._add(menu, "&About Copestone", self._dialog(on_demand.show_about))

    def _has_section(self) -> bool:
        return self.document.section_path is not None

    def _has(self, part: str) -> Command:
        return lambda: getattr(self.document.own_section, part, None)

    def _tool_bars(self) -> None:
        actions, views = self.actions, self.window.views
        for name in ("Open", "Save", "Undo", "Redo", "Fit", "Zoom in", "Zoom out"):
            icons.decorate(actions[name], name.lower())
        icons.decorate(actions["Print the sheets"], "print")
        bar = QToolBar("Tool bar", movable=False, iconSize=QSize(18, 18))
        bar.setObjectName("Tool bar")
        names: tuple[str, ...]
        bar.toggleViewAction().setVisible(False)
        for names in (("Open", "Save", "Print the sheets"), ("Undo", "Redo"), ("Zoom out", "Zoom in", "Fit")):
            bar.addActions([actions[name] for name in names])
            bar.addSeparator()
        for names in (VIEWS, ("US", "SI")):
            space = QWidget()
            space.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
            bar.addWidget(space)
            bar.addActions([actions[name] for name in names])
        self.window.addToolBar(bar)
        actions["Paste a profile"].setIconText("Paste profile")
        names = ("Paste a profile", "Place joints", "Place zones", "Go to the worst station")
        views.wall.tool_bar.addActions([actions[name] for name in names])

    def _buttons_in_forms(self) -> None:
        window = self.window

        def action(name: str) -> Callable[[Path], object]:
            return lambda _: self.actions[name].trigger()

        def library(path: Path) -> None:
            window.attempt(partial(on_demand.show_library, window, self.document, path))

        window.properties.context.extras = {
            "layers": [("Generate…", action("Generate layers"))],
            "profile": [("Paste…", action("Paste a profile"))],
            "joints": [("Place…", action("Place joints"))],
            "zones": [("Place…", action("Place zones"))],
            "dynamics": [("Import a crash record…", action("Crash record"))],
            "logo": [("", lambda path: window.attempt(partial(parts.choose_logo, window, self.document, path)))],
            **dict.fromkeys(("products", "reinforced_fill", "retained_fill", "foundation"), (("Library…", library),)),
        }

    def _update(self) -> None:
        for action, condition in self._conditions.items():
            action.setEnabled(bool(condition()))
        self.actions[self.document.system].setChecked(True)
        kind = self.document.focus.kind.removesuffix("s") or "project"
        for verb, text in (
            ("Duplicate", "&Duplicate the {}"),
            ("Rename", "Re&name the {}…"),
            ("Delete", "De&lete the {}"),
        ):
            self.actions[verb].setText(text.format(kind))
        self.actions[self.window.views.name].setChecked(True)
