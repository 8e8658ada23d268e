"""The Section view: the drawing with its tools."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QShowEvent
from PySide6.QtWidgets import QToolBar, QWidget

from copestone.app import icons
from copestone.app.canvas.detailing.bar_commands import BarCommands
from copestone.app.canvas.detailing.tools import DimensionTool, FaceBarTool
from copestone.app.canvas.detailing.underlay_commands import UnderlayCommands
from copestone.app.canvas.drafting.commands import DraftingCommands
from copestone.app.canvas.drafting.corner_tools import ChamferTool, FilletTool
from copestone.app.canvas.drafting.measure_tool import MeasureTool
from copestone.app.canvas.drafting.move_tools import ArrayTool, CopyTool, MirrorTool, MoveTool
from copestone.app.canvas.drawing_tools import BarTool, DowelTool, OutlineTool, PairTool
from copestone.app.canvas.section_editor import SectionEditor
from copestone.app.canvas.wall_commands import WallCommands
from copestone.app.checker import Checker
from copestone.app.columns.bars import OpenColumnBar
from copestone.app.document import Document, Focus
from copestone.app.panels.bar_menu import BarMenu
from copestone.app.views.banner import Banner
from copestone.app.views.spotlight import Spotlight
from copestone.app.widgets import Menu, PlainLabel, button, column, holding, row
from copestone.core.calc.subjects import Subject
from copestone.core.engine.components import EXTERNAL, IMPACT, INTERNAL
from copestone.core.figures.cross_section.section import SUPPORT, WALL, ZOOMS, zoom_bounds
from copestone.core.model import edits
from copestone.core.report.wording import place_words
from copestone.core.sketch.editing.new_parts import bar_series, in_series
from copestone.core.sketch.shaping import reshape
from copestone.core.sketch.supports.registry import support_of
from copestone.core.units.format import station

_TOOLS = {
    "select": ("&Select", "Ctrl+Shift+V"),
    "draw": ("&Draw an outline", "Ctrl+Shift+D"),
    "bar": ("Place &bars", "Ctrl+Shift+B"),
    "pair": ("Place &pairs of bars", "Ctrl+Shift+P"),
    "dowel": ("Place do&wels", "Ctrl+Shift+W"),
    "face": ("Draw a bar alon&g the faces", "Ctrl+Shift+F"),
    "move": ("&Move", "M"),
    "copy": ("&Copy within the section", "C"),
    "mirror": ("M&irror", "I"),
    "array": ("&Array", "A"),
    "chamfer": ("C&hamfer", "H"),
    "fillet": ("&Fillet", "F"),
    "measure": ("Measu&re", "D"),
    "dimension": ("Add a dimension", "N"),
}
STARTS_A_GROUP = ("draw", "move", "chamfer", "measure")
_PLACING = {"bar": BarTool, "pair": PairTool, "dowel": DowelTool, "face": FaceBarTool}
# These stand on a tool bar of their own, down the side. Their keys work while the drawing has the focus.
_CHANGING = {
    "move": MoveTool,
    "copy": CopyTool,
    "mirror": MirrorTool,
    "array": ArrayTool,
    "chamfer": ChamferTool,
    "fillet": FilletTool,
    "measure": MeasureTool,
    "dimension": DimensionTool,
}


class SectionView(QWidget):
    def __init__(self, document: Document, checker: Checker) -> None:
        super().__init__()
        self.document, self.checker = document, checker
        self.editor = SectionEditor(document)
        self.spotlight = Spotlight(self.editor)
        self.banner = Banner(self.editor)
        self.editor.refused.connect(self.banner.warn)
        self._shown: Focus | None = None
        self.part, self.bar_size = Menu(), BarMenu()
        self._series = ""
        self.part.setToolTip("The part that the outline replaces")
        self.bar_size.setToolTip("The size of the bars to place")
        self.tools = self._actions({key: text for key, (text, _) in _TOOLS.items()})
        for key, action in self.tools.items():
            icons.decorate(action, key).setShortcut(_TOOLS[key][1])
            action.triggered.connect(lambda _=False, key=key: self.take(key))
            action.setToolTip(f"{action.iconText()} ({action.shortcut().toString()})")
            if key in _CHANGING:
                action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
                self.editor.addAction(action)
        self.bar_commands = BarCommands(self.editor, partial(self.take, "select"))
        self.commands = DraftingCommands(self.editor, self.editor.select, self.tools, partial(self.take, "select"))
        self.wall_commands = WallCommands(self.editor, self._show_the_wall)
        self.underlay = UnderlayCommands(self.editor, self.editor.underlay, partial(self.take, "select"))
        self.editor.notes.toggled.connect(self.refresh)
        self.zooms = self._actions({name: name for name in ZOOMS})
        for name, action in self.zooms.items():
            action.setToolTip(f"Zoom to the {name.lower()}")
            action.triggered.connect(lambda _=False, name=name: self.zoom_to(name))
        self.ends = QAction("End region", self, checkable=True, toolTip="Show the bars at the ends and joints")
        self.ends.toggled.connect(self.refresh)
        self._place = PlainLabel()
        back, keep = button("Back to the layout", self._back), button("Copy as a section", self._keep)
        self._station = holding(row(self._place, keep, back, grows=self._place, margin=5))
        self.column_bar = OpenColumnBar(document)
        drawing = holding(row(self._side_bar(), self.editor, grows=self.editor, gap=0))
        self.setLayout(column(self._tool_bar(), self._station, self.column_bar, drawing, grows=drawing, gap=0))
        self.take("select")
        checker.changed.connect(self.refresh)
        document.replaced.connect(self._forget)
        document.settled.connect(lambda: self.banner.warn(""))

    def _forget(self) -> None:
        self._shown, self.editor.zoom = None, SUPPORT
        self.editor.highlight(None)
        self.take("select")

    def _actions(self, texts: dict[str, str]) -> dict[str, QAction]:
        group = QActionGroup(self)
        return {key: group.addAction(QAction(text, self, checkable=True)) for key, text in texts.items()}

    def _tool_bar(self) -> QToolBar:
        bar = QToolBar()
        bar.setIconSize(QSize(18, 18))
        bar.addActions([action for key, action in self.tools.items() if key not in _CHANGING])
        self._part_slot, self._size_slot = bar.addWidget(self.part), bar.addWidget(self.bar_size)
        bar.addSeparator()
        bar.addActions(list(self.zooms.values()))
        bar.addSeparator()
        bar.addAction(self.ends)
        return bar

    def _side_bar(self) -> QToolBar:
        bar = QToolBar(orientation=Qt.Orientation.Vertical, iconSize=QSize(18, 18))
        for key in _CHANGING:
            if key in STARTS_A_GROUP and bar.actions():
                bar.addSeparator()
            bar.addAction(self.tools[key])
        return bar

    def take(self, key: str) -> None:
        editor, section = self.editor, self.document.own_section
        if key in _PLACING and not (section and section.barrier):
            self.take("select")
            self.banner.warn("Add a barrier before you place bars")
            return
        self.tools[key].setChecked(True)
        if key in _PLACING:
            series = bar_series(self.document.project)
            size = self.bar_size.currentText() if series == self._series else in_series("#5", series)
            self._series = series
            self.bar_size.show_size(size, series, self.document.system)
        self._part_slot.setVisible(key == "draw")
        self._size_slot.setVisible(key in _PLACING)
        if key == "select":
            editor.unsetCursor()
            editor.take(editor.select)
            return
        editor.setFocus()
        done = partial(self.take, "select")
        if key in _CHANGING:
            editor.take(_CHANGING[key](editor, done))
        elif key in _PLACING:
            editor.take(_PLACING[key](editor, done, self.bar_size))
        else:
            editor.take(OutlineTool(editor, done, self.part))

    def zoom_to(self, name: str) -> None:
        self.editor.zoom = name
        self.refresh(refit=True)

    def _show_the_wall(self) -> None:
        self.take("select")
        if self.editor.zoom != WALL:
            self.zoom_to(WALL)

    def highlight(self, subject: Subject | None) -> None:
        """Highlights what a check is about, and brings it into view."""
        self.editor.highlight(subject)
        if not subject:
            return
        deep = subject.is_a(EXTERNAL, INTERNAL) and subject.limit_state != IMPACT
        if deep != (self.editor.zoom == WALL):
            self.zoom_to(WALL if deep else SUPPORT)

    def refresh(self, refit: bool = False) -> None:
        section, editor, subject = self.document.section, self.editor, self.document.subject
        if not section or not self.isVisible():
            return
        if not self.document.dragging:
            views = zoom_bounds(section)
            refit |= subject != self._shown or editor.zoom not in views
            if self.document.open_column and not (self._shown and self._shown.place):
                editor.zoom = WALL
            placing = any(self.tools[key].isChecked() for key in _PLACING)
            if subject != self._shown or (placing and not section.barrier):
                self.take("select")
            editor.zoom, self._shown = editor.zoom if editor.zoom in views else next(reversed(views)), subject
            for name, action in self.zooms.items():
                action.setVisible(name in views)
                action.setChecked(name == editor.zoom)
            support = support_of(section)
            self.zooms[SUPPORT].setText(support.view_title() if support else "Roadway")
            self.part.offer([part.capitalize() for part in reshape.outlines(section) or ["barrier"]])
            self.ends.setVisible(section.has_end_region)
            self._show_station()
        editor.end_region = self.ends.isChecked()
        editor.show_section(section, self.checker.results, refit)

    def _show_station(self) -> None:
        place, layout, system = self.document.subject.place, self.document.layout, self.document.system
        self._station.setVisible(place is not None)
        self.column_bar.refresh()
        if place and layout:
            self._place.setText(f"{layout.name} at {station(place.station, system)}. {place_words(place, system)}.")

    def _back(self) -> None:
        self.document.look_at(Focus(self.document.subject.path))

    def _keep(self) -> None:
        section, place, project = self.document.section, self.document.subject.place, self.document.project
        if section and place:
            name = edits.free_name(f"{section.name[:100]} at {station(place.station, project.units)}", project.sections)
            self.document.apply(
                "Copy as a section",
                lambda project: edits.append(project, ("sections",), section.but(name=name)),
                Focus(("sections", len(project.sections))),
            )

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()
