"""The smallest change to a section's top panel, where a column has no top row with which the panel passes.

Courses are level, so along a grade the first two layers come at every depth and spacing that the facing allows.
"""

from collections.abc import Callable, Iterator
from functools import reduce

from copestone.core.calc.steps import Message, Value, say
from copestone.core.calc.subjects import Subject
from copestone.core.design import increments
from copestone.core.design.fixes.attempts import newly_failing
from copestone.core.design.fixes.wall_changes import panel_changes
from copestone.core.design.whole_wall.trials import BLANK_RUN
from copestone.core.engine.concrete.panel import BENDING, SHEAR
from copestone.core.engine.layout.column_checks import score_places
from copestone.core.engine.layout.columns import Column, columns_of, laid
from copestone.core.engine.layout.places import places_of
from copestone.core.engine.section import check_section
from copestone.core.engine.wall.scores import INCOMPLETE
from copestone.core.model.edits import put
from copestone.core.model.layout import Layout
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.wall import Panel
from copestone.core.units import dimensions as dim

_SIZES = (
    ("thickness", "thickness", dim.SIZE),
    ("effective_depth", "d", dim.SIZE),
    ("concrete_strength", "concrete", dim.STRESS),
    ("steel_area", "vertical steel", dim.AREA_PER_LENGTH),
)


def with_passing_panels(layout: Layout, project: Project, advance: Callable[[], None]) -> tuple[Project, list[Message]]:
    """With a note for each section that changes. A panel that would make its section fail is not taken."""
    notes, columns = [], columns_of(layout, project)
    for index, section in enumerate(project.sections):
        own = [_top_rows(column) for column in columns if column.section == section.name]
        if not (own and section.wall and section.wall.panel):
            continue
        if (short := _failing(own, section, project, BENDING, SHEAR)) and (
            found := next(_passing(short, section, project, advance), None)
        ):
            assert found.wall and found.wall.panel
            project = put(project, ("sections", index), found)
            notes.append(_note(section.name, section.wall.panel, found.wall.panel, len(short)))
    return project, notes


def _top_rows(column: Column) -> list[Column]:
    """The column with each top row that the design may give it."""
    if column.locked:
        return [column]
    depths = (None, column.facing.clearance, column.facing.deepest_first_layer)
    return [laid(column.bay, (column.run or BLANK_RUN).but(top_row=depth)) for depth in depths]


def _failing(columns: list[list[Column]], section: Section, project: Project, *kinds: Subject) -> list[list[Column]]:
    """Those in which the section's panel fails with every top row."""
    places = [place for options in columns for column in options for place in places_of(column)]
    subjects, table = score_places(places, project.but(sections=(section,)))
    scores = table[[subject.is_a(*kinds) for subject in subjects]]
    fails = dict(zip(places, ((scores > 1) & (scores != INCOMPLETE)).any(axis=0), strict=True))
    return [options for options in columns if all(any(fails[at] for at in places_of(one)) for one in options)]


def _passing(
    columns: list[list[Column]], section: Section, project: Project, advance: Callable[[], None]
) -> Iterator[Section]:
    """Thinnest first, because the coping is shaped to the panel; then with the weakest concrete and the least steel."""

    def steps(start: Section, field: str) -> list[Section]:
        assert start.wall
        change = {each.key: each for each in panel_changes(start, start.wall, project.units)}[f"wall.panel.{field}"]
        return [start, *map(change.apply, change.steps)]

    def first(trials: list[Section], *kinds: Subject) -> Section | None:
        advance()
        return increments.first(trials, lambda trial: not _failing(columns, trial, project, *kinds))

    before = check_section(section, project, searches=False)
    for thicker in steps(section, "thickness"):
        stronger = first(steps(thicker, "concrete_strength"), SHEAR)
        found = stronger and first(steps(stronger, "steel_area"), BENDING, SHEAR)
        if found and not newly_failing(section, before, found, check_section(found, project, searches=False)):
            yield found


def _note(section: str, old: Panel, new: Panel, columns: int) -> Message:
    changes = [
        say("{} from {} to {}", label, Value(getattr(old, key), dimension), Value(getattr(new, key), dimension))
        for key, label, dimension in _SIZES
        if getattr(old, key) != getattr(new, key)
    ]
    return say(
        "The design changes the top panel of section “{}”: {}. In {}, it failed wherever the top row could be.",
        section,
        reduce(lambda one, other: say("{}, {}", one, other), changes),
        "1 column" if columns == 1 else f"{columns} columns",
    )
