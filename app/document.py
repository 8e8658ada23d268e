"""The open project. Every edit comes through here, and is one step of undo."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from copestone.app.opening import column_holding, ends_a_column, place_in_column
from copestone.core import memo
from copestone.core.engine.layout.columns import Column, columns_of
from copestone.core.engine.layout.places import Place, place_at, section_at
from copestone.core.model import edits
from copestone.core.model.layout import Layout
from copestone.core.model.part import Path, at
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch.annotating.own_dimensions import with_dimensions_kept
from copestone.core.sketch.problems import verify
from copestone.core.units.dimensions import System

ProjectEdit = Callable[[Project], Project]


class Focus(NamedTuple):
    """`path` is empty for the project itself. With a `place`, a layout shows its section there.

    On a panel joint, the place is in the column ahead unless it `ends_column`.
    """

    path: Path = ()
    place: Place | None = None
    ends_column: bool = False

    @property
    def kind(self) -> str:
        return str(self.path[0]) if self.path else ""


class _UndoStep(QUndoCommand):
    def __init__(self, label: str, show: Callable[[Project, Focus], None], *states: tuple[Project, Focus]) -> None:
        super().__init__(label.replace("&", "&&"))
        self._show, (self._before, self._after) = show, states

    def undo(self) -> None:
        self._show(*self._before)

    def redo(self) -> None:
        self._show(*self._after)


class Document(QObject):
    """`changed` follows every mouse move of a drag; `settled` comes once the change is final.

    `replaced` comes first when another project is loaded, so that nothing of the last one lingers.
    """

    changed = Signal()
    settled = Signal()
    replaced = Signal()
    selected = Signal()

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.project = self.committed = project
        self.focus = _first(project)
        self.dragging = False
        # The section or wall that stays on view while the project or a product is in focus.
        self.subject = self.focus
        # The stations between which columns of the wall on view are selected.
        self.selection: tuple[float, float] | None = None

    @property
    def system(self) -> System:
        return self.project.units

    @property
    def layout(self) -> Layout | None:
        return at(self.project, self.subject.path) if self.subject.kind == "layouts" else None

    @property
    def section_path(self) -> Path | None:
        """Where edits of the section on view go."""
        if place := self.subject.place:
            return "sections", [section.name for section in self.project.sections].index(place.section)
        return self.subject.path if self.subject.kind == "sections" else None

    @property
    def own_section(self) -> Section | None:
        path = self.section_path
        return at(self.project, path) if path else None

    @property
    def section(self) -> Section | None:
        """The section on view, as it stands at its station if it has one."""
        return section_at(self.subject.place, self.project) if self.subject.place else self.own_section

    @property
    def open_column(self) -> Column | None:
        layout, (_, place, at_its_end) = self.layout, self.subject
        if not layout or not place or place.layers is None:
            return None
        return column_holding(layout, self.project, place.station, at_its_end)

    @property
    def chosen_columns(self) -> Sequence[Column]:
        """The column that is open, or else those that are selected."""
        if self.subject.place:
            return [column] if (column := self.open_column) else []
        if not (layout := self.layout) or not self.selection:
            return []
        start, end = self.selection
        return [column for column in columns_of(layout, self.project) if start < column.middle < end]

    def select(self, stations: tuple[float, float] | None) -> None:
        self.selection = stations
        self.selected.emit()

    def load(self, project: Project, modified: bool = False) -> None:
        self.replaced.emit()
        memo.forget()
        self.dragging, self.subject = False, Focus()
        self._show(project, _first(project))
        self.history.clear()
        if modified:
            self.history.resetClean()

    def look_at(self, focus: Focus) -> None:
        if focus != self.focus:
            self._show(self.committed, focus)

    def look_at_station(self, path: Path, station: float) -> bool:
        """False in a gap between zones."""
        place = place_at(at(self.project, path), station, self.project)
        if place:
            self.look_at(Focus(path, place))
        return place is not None

    def look_at_column(self, column: Column, station: float) -> None:
        """`column` is one of the wall on view."""
        assert self.layout
        place = place_in_column(self.layout, self.project, column, station)
        self.look_at(Focus(self.subject.path, place, station > column.end - 1e-6))

    def apply(self, label: str, change: ProjectEdit, focus: Focus | None = None) -> None:
        """Raises an InputError, and changes nothing, if the result would be unusable."""
        self.adopt(label, self._validated(change), focus)

    def adopt(self, label: str, after: Project, focus: Focus | None = None) -> None:
        """As `apply`, for a project that was verified as it was read."""
        if after.but(units=self.system) == self.committed:
            # The units are a way of looking at the project, and so no change to it.
            self._show(_in_units(self.committed, after.units), self.focus)
        else:
            focus = focus or self._carried(self.focus, after)
            before, self.project = (self.committed, self.focus), _in_units(self.project, after.units)
            self.history.push(_UndoStep(label, self._step_to, before, (after, focus)))

    def _step_to(self, project: Project, focus: Focus) -> None:
        self._show(_in_units(project, self.system), focus)

    def put(self, label: str, path: Path, value: Any) -> None:
        self.apply(label, lambda project: edits.put(project, path, value))

    def preview(self, change: ProjectEdit) -> None:
        """Shows a change to the committed project, until `keep` or `abandon`."""
        self.project, self.dragging = self._validated(change), True
        self.changed.emit()

    def keep(self, label: str) -> None:
        previewed = self.project
        self.apply(label, lambda _: previewed)

    def abandon(self) -> None:
        if self.dragging:
            self._show(self.committed, self.focus)

    def _validated(self, change: ProjectEdit) -> Project:
        after = verify(edits.within_limits(change(self.committed), self.committed), self.committed)
        return with_dimensions_kept(after, self.committed)

    def _carried(self, focus: Focus, project: Project) -> Focus:
        """`focus` in another project. A place holds heights and lengths, so a changed wall gives a new one.

        A column's layers also follow its section and the products.
        """
        focus, before = _existing(project, focus), self.committed
        if not focus.place or project is before:
            return focus
        layout, station = at(project, focus.path), focus.place.station
        if project.layouts is before.layouts and (focus.place.layers is None or not layout.is_level):
            return focus
        if column := column_holding(layout, project, station, focus.ends_column):
            return focus._replace(place=place_in_column(layout, project, column, station))
        return Focus(focus.path, place_at(layout, station, project))

    def _show(self, project: Project, focus: Focus) -> None:
        kept, path = self._carried(self.subject, project), self.subject.path
        self.project = self.committed = project
        self.focus, self.dragging = _in_its_column(project, _existing(project, focus)), False
        self.subject = self.focus if self.focus.kind in ("sections", "layouts") else kept
        if self.subject.kind not in ("sections", "layouts"):
            self.subject = _first(project)
        if self.subject.path != path:
            self.selection = None
        if (column := self.open_column) and not (
            self.selection and self.selection[0] < column.middle < self.selection[1]
        ):
            self.selection = column.start, column.end
        self.changed.emit()
        self.settled.emit()


def _in_units(project: Project, system: System) -> Project:
    return project if project.units == system else project.but(units=system)


def _first(project: Project) -> Focus:
    if project.layouts:
        return Focus(("layouts", 0))
    return Focus(("sections", 0)) if project.sections else Focus()


def _in_its_column(project: Project, focus: Focus) -> Focus:
    """A check or a fix gives only a place, whose layers tell which column it is in."""
    if not focus.place or focus.place.layers is None:
        return Focus(focus.path, focus.place)
    return focus._replace(ends_column=ends_a_column(at(project, focus.path), project, focus.place, focus.ends_column))


def _existing(project: Project, focus: Focus) -> Focus:
    """`focus`, or the nearest thing to it that `project` still has."""
    if not focus.path:
        return focus
    count = len(at(project, focus.path[:1]))
    if not count:
        return _first(project)
    if int(focus.path[1]) >= count:
        return Focus((focus.kind, count - 1))
    if focus.place and all(section.name != focus.place.section for section in project.sections):
        return Focus(focus.path, place_at(at(project, focus.path), focus.place.station, project))
    return focus
