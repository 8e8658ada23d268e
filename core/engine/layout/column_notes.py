"""What cannot be built in a wall's columns, and each place where they differ from what was entered."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from copestone.core.calc.results import Check, Results, Status
from copestone.core.calc.steps import Message, Value, say
from copestone.core.calc.subjects import Subject
from copestone.core.engine.components import LAYOUT
from copestone.core.engine.layout.columns import Column, columns_of
from copestone.core.engine.layout.courses import Course, CourseRules, count_for
from copestone.core.engine.layout.obstructions import tie_stations
from copestone.core.engine.layout.panel_joints import ON_A_JOINT, column_edges, facing_of, moved_joints, nearest_edge
from copestone.core.memo import SameEach, for_the_same_object, remembered_widely
from copestone.core.model.facing import MINIMUM_STRIPS, FacingSystem
from copestone.core.model.layout import PAD, ROADWAY, Layout
from copestone.core.model.project import Project
from copestone.core.units import dimensions as dim

FACING = LAYOUT.check("facing", "Facing system")
TIES = LAYOUT.check("ties", "Ties in each course")
OBSTRUCTIONS = LAYOUT.check("obstructions", "Reinforcement at obstructions")

# Columns are remembered in groups of this many, so that an edit goes over only the groups that it touches.
_GROUP = 32

PARALLEL = (
    "The layers of this layout run parallel to the roadway, but a wall is built in level courses. "
    "Change it to level courses to check each column of panels and to get a schedule."
)
_OBSTRUCTED = (
    "A strip that meets an obstruction is skewed past it by up to {} ‡, and otherwise left out. A mat or a "
    "geosynthetic is left out. The rest of the course shares its load equally. A skewed strip resists cos θ of its "
    "force, and its course reaches cos θ of its length."
)


class ColumnFault(NamedTuple):
    """`failed` is false where it leaves the wall incomplete."""

    subject: Subject
    failed: bool
    reason: Message


def column_faults(column: Column) -> Iterator[ColumnFault]:
    """What keeps this column from passing, whatever its section's checks give."""
    if not (column.run or column.bay.obstacles):
        return
    where = _where(column)
    for number, course in enumerate(column.courses, 1):
        product = column.bay.rules.product(course.product)
        if column.run and course.count not in (allowed := column.facing.counts_of(product, column.width)):
            reason = "Layer {} of {} has a count of {}, but the facing allows only {}."
            yield ColumnFault(TIES, True, say(reason, str(number), where, str(course.count), _listed(allowed)))
        if course.lost and course.placed and not is_balanced(column, course, product.kind.endswith("strip")):
            reason = (
                "An obstruction leaves layer {} of {} with one strip, or with reinforcement on one side only, so the "
                "load cannot be shared. Add ties, or move the obstruction."
            )
            yield ColumnFault(OBSTRUCTIONS, False, say(reason, str(number), where))
    if any(not course.placed for course in column.courses):
        for panel in column.panels:
            if not any(c.placed for c in column.courses if panel.bottom < c.elevation < max(panel.top)):
                reason = "An obstruction leaves panel {} of {} with no reinforcement."
                yield ColumnFault(OBSTRUCTIONS, True, say(reason, panel.mark, where))


def note_columns(results: Results, layout: Layout, project: Project) -> None:
    """Adds the columns' faults, warnings and assumptions to a layout's results."""
    if not layout.is_level:
        _note_parallel(results, layout, project)
        return
    if not (columns := columns_of(layout, project)):
        return
    results.include(_of_columns(columns))
    _check_facing(results, layout, project)
    _note_moved(results, layout, project)
    _note_sections(results, layout, project)
    for number, obstruction in enumerate(layout.obstructions, 1):
        if not layout.start - obstruction.width / 2 < obstruction.station < layout.end + obstruction.width / 2:
            results.warn(say("Obstruction {} is beyond the ends of the wall.", str(number)))


def _where(column: Column) -> Message:
    return say("the column at {}", Value(column.start, dim.STATION))


def _listed(counts: Sequence[int]) -> str:
    return ", ".join(map(str, counts))


def is_balanced(column: Column, course: Course, strips: bool) -> bool:
    ties = zip(tie_stations(column.start, column.end, course.count), course.skews, strict=True)
    kept = [tie for tie, skew in ties if skew is not None]
    return len(kept) >= (MINIMUM_STRIPS if strips else 1) and kept[0] - 1e-6 <= column.middle <= kept[-1] + 1e-6


def _note_parallel(results: Results, layout: Layout, project: Project) -> None:
    if not any(project.section(zone.section).wall for zone in layout.zones):
        return
    results.assume(PARALLEL)
    if layout.runs or layout.facing:
        results.warn("The facing system and the runs of columns are not used with parallel layers.")
    if layout.obstructions:
        reason = say("Obstructions can be checked only with level courses.")
        station = layout.obstructions[0].station
        results.checks[OBSTRUCTIONS.id] = Check(OBSTRUCTIONS, "incomplete", reason=reason, station=station)


def _check_facing(results: Results, layout: Layout, project: Project) -> None:
    facing = facing_of(layout, project)
    for zone in layout.zones:
        wall = project.section(zone.section).wall
        if wall and bool(wall.blocks) != facing.is_block:
            kinds = ("panels", "blocks") if facing.is_block else ("blocks", "panels")
            reason = say("Section “{}” is faced with {}, but the layout's facing system has {}.", zone.section, *kinds)
        elif wall and wall.blocks and abs(wall.blocks.height - facing.height) > ON_A_JOINT:
            heights = Value(wall.blocks.height, dim.SIZE), Value(facing.height, dim.SIZE)
            reason = say("Section “{}” has blocks {} high, but the layout's are {} high.", zone.section, *heights)
        else:
            continue
        results.checks[FACING.id] = Check(FACING, "incomplete", reason=reason, station=max(zone.start, layout.start))
        return


def _note_sections(results: Results, layout: Layout, project: Project) -> None:
    """What a section's wall says that means something else in a column."""
    for name in dict.fromkeys(zone.section for zone in layout.zones):
        if not (wall := project.section(name).wall):
            continue
        if len({wall.length_of(layer) for layer in wall.layers}) > 1 or wall.block_length < wall.reinforcement_length:
            warning = "Section “{}” gives layers lengths of their own. They are not used: a column has one length."
            results.warn(say(warning, name))


def _warn_of(results: Results, first: Message, count: int, plural: str) -> None:
    results.warn(say("{} That is the first of {} such {}.", first, str(count), plural) if count > 1 else first)


def _note_moved(results: Results, layout: Layout, project: Project) -> None:
    if moved := moved_joints(layout, project):
        stations = (Value(station, dim.STATION) for station in next(iter(moved.items())))
        first = say("The slab joint at {} is not on a panel joint, so it is checked at {}.", *stations)
        _warn_of(results, first, len(moved), "joints")
    edges = column_edges(layout, project)
    ends = sorted({end for zone in layout.zones for end in (zone.start, zone.end) if layout.start < end < layout.end})
    if missed := [end for end in ends if abs(nearest_edge(edges, end) - end) > ON_A_JOINT]:
        stations = (Value(station, dim.STATION) for station in (missed[0], nearest_edge(edges, missed[0])))
        first = say("A zone ends inside a column, at {}, so its wall is taken to the panel joint at {}.", *stations)
        _warn_of(results, first, len(missed), "ends")


class _Noted(NamedTuple):
    """Of some columns. `deep` lack a top row, and `plain` holds the rules of each section, where no run applies."""

    faults: list[tuple[Column, ColumnFault]]
    skewed: bool
    lowered: bool
    deep: list[Column]
    plain: dict[str, CourseRules]


@remembered_widely
def _noted(some: SameEach[Column]) -> _Noted:
    columns = some.values
    return _Noted(
        [(column, fault) for column in columns for fault in column_faults(column)],
        any(course.skews for column in columns if column.bay.obstacles for course in column.courses),
        any(row[PAD] - column.pad > ON_A_JOINT for column in columns for row in column.bay.rows),
        [column for column in columns if _lacks_top_row(column)],
        {column.section: column.bay.rules for column in columns if not column.run},
    )


@for_the_same_object
def _of_columns(columns: tuple[Column, ...]) -> Results:
    results = Results()
    parts = [_noted(SameEach(columns[first : first + _GROUP])) for first in range(0, len(columns), _GROUP)]
    for part in parts:
        for column, (subject, failed, reason) in part.faults:
            known = results.checks.get(subject.id)
            if not known or (failed and known.status != "fail"):
                status: Status = "fail" if failed else "incomplete"
                results.checks[subject.id] = Check(subject, status, reason=reason, station=column.middle)
    if any(part.skewed for part in parts):
        results.assume(say(_OBSTRUCTED, Value(columns[0].facing.skew_limit, dim.ANGLE)))
        results.not_checked("The obstructions themselves, their loads on the wall, and the panels that span past them.")
    if any(part.lowered for part in parts):
        results.assume("The pad is level and steps by whole courses, so in places it is below the profile's.")
    if deep := [column for part in parts for column in part.deep]:
        warning = "In {} the first layer is more than {} below the roadway, and there is no room for a top row."
        first = say(warning, _where(deep[0]), Value(deep[0].bay.rules.deepest, dim.LENGTH))
        _warn_of(results, first, len(deep), "columns")
    _note_crowded(results, columns[0].facing, {name: rules for part in parts for name, rules in part.plain.items()})
    return results.frozen()


def _lacks_top_row(column: Column) -> bool:
    roadway = max(row[ROADWAY] for row in column.rows)
    return bool(column.courses) and roadway - column.courses[0].elevation > column.bay.rules.deepest + 1e-3


def _note_crowded(results: Results, facing: FacingSystem, plain: dict[str, CourseRules]) -> None:
    for rules in plain.values():
        for number, (_, name, spacing) in enumerate(rules.layers, 1):
            product = rules.product(name)
            needed, allowed = count_for(facing.width, spacing), facing.counts_of(product)[-1]
            if product.is_steel and needed > allowed:
                warning = "Layer {} of section “{}” needs {} ties per column, but the facing takes only {}."
                results.warn(say(warning, str(number), rules.section, str(needed), str(allowed)))
                break
