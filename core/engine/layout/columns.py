"""The wall as it is built: columns of panels on a stepped pad, with level courses.

`columns_of` gives them all. `laid(column.bay, run)` gives one of them as another run would make it, and
`places.places_of(column)` the places at which it is checked, each of which `places.section_at` makes a plain section.
Stations and elevations are in inches, like every other length.
"""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

from copestone.core.engine.layout.courses import Bay, CourseRules, courses_of, highest_tie
from copestone.core.engine.layout.courses import Course as Course
from copestone.core.engine.layout.obstructions import Obstacle, obstacle_of
from copestone.core.engine.layout.pad_drop import measures_from_the_pad
from copestone.core.engine.layout.panel_joints import ON_A_JOINT, edges_between, facing_of
from copestone.core.engine.layout.profile import Profile, ProfilePoint, rows_within
from copestone.core.engine.loads import loads_for
from copestone.core.memo import Same, SameEach, remembered, remembered_widely
from copestone.core.model.facing import FacingSystem
from copestone.core.model.layout import GROUND, PAD, ROADWAY, STATION, ColumnRun, Layout, Obstruction, Zone
from copestone.core.model.materials import Product
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.wall import Wall
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units.registry import FT, IN

# Columns are remembered in groups of this many, so that an edit rebuilds only the groups that it touches.
_GROUP = 16
_LONGEST_STRIP = 300 * FT
# A pad that was rounded when it was typed is not a whole step too high.
_PAD_ROUNDING = 0.02 * IN


class FacingPanel(NamedTuple):
    """One panel, between the middles of its joints. `top` is its elevation at the column's start and at its end.

    A cut panel is the top one, or any in a narrow column. The mark is F (full), H (half), T (top) or N (narrow),
    followed by the ties in each of its courses from the top down, as in F3-4.
    """

    kind: Literal["full", "half", "cut"]
    mark: str
    bottom: float
    top: tuple[float, float]
    counts: tuple[int, ...]


@dataclass(frozen=True)
class Column:
    """One column of the facing, with its courses top first. `index` counts from 0 at the wall's start.

    `zone` is an index into the layout's zones. `rows` are profile points with the column's own pad: its two edges,
    and between them any point where the roadway or the ground is highest or lowest.
    """

    index: int
    start: float
    end: float
    zone: int
    section: str
    pad: float
    length: float
    rows: tuple[ProfilePoint, ...]
    courses: tuple[Course, ...]
    run: ColumnRun | None
    bay: Bay = field(repr=False)

    @property
    def width(self) -> float:
        return self.end - self.start

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    @property
    def facing(self) -> FacingSystem:
        return self.bay.facing

    @property
    def locked(self) -> bool:
        return bool(self.run and self.run.locked)

    @property
    def roadway(self) -> tuple[float, float]:
        return self.rows[0][ROADWAY], self.rows[-1][ROADWAY]

    @property
    def ground(self) -> tuple[float, float] | None:
        """The profile's, or else the section's embedment above the profile's pad. None if neither gives it."""
        return (self.rows[0][GROUND], self.rows[-1][GROUND]) if len(self.rows[0]) > GROUND else None

    @property
    def top(self) -> tuple[float, float]:
        """The top of the facing, under the coping, at both edges."""
        start, end = (roadway - self.bay.rules.facing_top for roadway in self.roadway)
        return start, end

    def row(self, of_profile: ProfilePoint) -> ProfilePoint:
        """A point of the layout's profile, with this column's pad."""
        return (of_profile[STATION], of_profile[ROADWAY], self.pad, *_with_ground(of_profile, self.bay.rules)[GROUND:])

    @cached_property
    def panels(self) -> tuple[FacingPanel, ...]:
        """Bottom first; none in a block wall. The top one holds the highest course, so it may be extra tall.

        Horizontal joints alternate from column to column at fixed elevations, so they stay staggered across a step.
        """
        facing = self.facing
        if facing.is_block:
            return ()
        regular = (course.elevation for course in self.courses if not course.is_top_row)
        highest = next(regular, min(self.top) - facing.first_course)
        stagger = self.index % 2 * (round(facing.height / facing.course_spacing) // 2) * facing.course_spacing
        origin = self.bay.datum + stagger
        first, last = (math.floor((level - origin) / facing.height + 1e-6) for level in (self.pad, highest))
        joints = [self.pad, *(origin + index * facing.height for index in range(first + 1, last + 1))]
        return tuple(self._panel(bottom, top) for bottom, top in pairwise([*joints, math.inf]))

    def _panel(self, bottom: float, top: float) -> FacingPanel:
        counts = tuple(course.count for course in self.courses if bottom < course.elevation < top)
        ties = "-".join(map(str, counts))
        if top == math.inf:
            return FacingPanel("cut", f"T{ties}", bottom, self.top, counts)
        if self.width < self.facing.width - ON_A_JOINT:
            return FacingPanel("cut", f"N{ties}", bottom, (top, top), counts)
        if top - bottom < self.facing.height - self.facing.course_spacing / 2:
            return FacingPanel("half", f"H{ties}", bottom, (top, top), counts)
        return FacingPanel("full", f"F{ties}", bottom, (top, top), counts)


def sections_of(layout: Layout, project: Project) -> tuple[Section, ...]:
    """Those that its zones name. Its results depend on no other."""
    names = {zone.section for zone in layout.zones}
    return tuple(section for section in project.sections if section.name in names)


def columns_of(layout: Layout, project: Project) -> tuple[Column, ...]:
    """In order of station. There are none with parallel layers, in a gap between zones, or where there is no wall.

    A column belongs to the zone, and to the run, that holds its middle. The same tuple comes back until something
    that shapes the columns changes, which joints and piers do not.
    """
    if not layout.is_level:
        return ()
    parts = Same(layout.profile), Same(layout.zones), Same(layout.runs), Same(layout.obstructions)
    return _columns(*parts, facing_of(layout, project), SameEach(sections_of(layout, project)), Same(project.products))


def column_at(layout: Layout, project: Project, station: float) -> Column | None:
    """On a panel joint, the column that starts there, if there is one."""
    columns = columns_of(layout, project)
    index = bisect_right(columns, station + 1e-6, key=lambda column: column.start) - 1
    return columns[index] if index >= 0 and station <= columns[index].end + 1e-6 else None


def laid(bay: Bay, run: ColumnRun | None) -> Column:
    """The column that `run` makes of `bay`, whatever the run's stations.

    The pad is the highest step that is nowhere above the profile's or the run's, and that leaves room for one course.
    """
    facing = bay.facing
    limit = min(row[PAD] for row in bay.rows)
    if run and run.pad is not None:
        limit = min(limit, run.pad)
    limit = min(limit + _PAD_ROUNDING, highest_tie(bay) - facing.first_course + 1e-7)
    pad = bay.datum + math.floor((limit - bay.datum) / facing.course_spacing) * facing.course_spacing
    length = run.length if run and run.length else bay.length
    rows = tuple((row[STATION], row[ROADWAY], pad, *row[GROUND:]) for row in _deciding(bay.rows))
    courses = courses_of(bay, pad, length, run)
    return Column(bay.index, bay.start, bay.end, bay.zone, bay.rules.section, pad, length, rows, courses, run, bay)


def pad_datum(profile: Profile) -> float:
    """The elevation from which the pad steps: that at which most of the profile's pad is level, or else its lowest."""
    level: dict[float, float] = defaultdict(float)
    for first, second in pairwise(profile):
        if first[PAD] == second[PAD]:
            level[first[PAD]] += second[STATION] - first[STATION]
    return max(level, key=lambda pad: level[pad]) if any(level.values()) else min(row[PAD] for row in profile)


def _with_ground(row: ProfilePoint, rules: CourseRules) -> ProfilePoint:
    return row if len(row) > GROUND or rules.embedment is None else (*row, row[PAD] + rules.embedment)


def _deciding(rows: tuple[ProfilePoint, ...]) -> Sequence[ProfilePoint]:
    if len(rows) == 2:
        return rows
    measures = [[row[ROADWAY] for row in rows]]
    if len(rows[0]) > GROUND:
        measures += [[row[GROUND] for row in rows], [row[ROADWAY] - row[GROUND] for row in rows]]
    kept = {0, len(rows) - 1}
    for values in measures:
        for extreme in (min(values), max(values)):
            if min(abs(extreme - values[0]), abs(extreme - values[-1])) > 1e-6:
                kept.add(values.index(extreme))
    return [rows[index] for index in sorted(kept)]


class _Slot(NamedTuple):
    """A column's stations, and what its zone and its run give it."""

    number: int
    start: float
    end: float
    zone: int
    length: float
    rules: Same[CourseRules]
    run: ColumnRun | None


@remembered
def _columns(
    profile: Same[Profile],
    zones: Same[tuple[Zone, ...]],
    runs: Same[tuple[ColumnRun, ...]],
    obstructions: Same[tuple[Obstruction, ...]],
    facing: FacingSystem,
    sections: SameEach[Section],
    products: Same[tuple[Product, ...]],
) -> tuple[Column, ...]:
    points = profile.value
    edges = edges_between(points[0][STATION], points[-1][STATION], facing.width)
    slots = _slots(edges, zones, runs, facing, sections, products)
    stations, datum = [row[STATION] for row in points], pad_datum(points)
    obstacles = [obstacle_of(obstruction, points) for obstruction in obstructions.value]
    reach = _LONGEST_STRIP * math.tan(facing.skew_limit) + facing.width
    shared = _shared_facing(facing)
    columns: list[Column] = []
    for group in slots:
        start, end = group.value[0].start, group.value[-1].end
        rows = points[max(bisect_left(stations, start) - 1, 0) : bisect_right(stations, end) + 1]
        near = tuple(box for box in obstacles if box.start < end + reach and box.end > start - reach)
        columns += _group(group, rows, datum, shared, near)
    return tuple(columns)


@remembered
def _slots(
    edges: tuple[float, ...],
    zones: Same[tuple[Zone, ...]],
    runs: Same[tuple[ColumnRun, ...]],
    facing: FacingSystem,
    sections: SameEach[Section],
    products: Same[tuple[Product, ...]],
) -> list[Same[tuple[_Slot, ...]]]:
    middles = [(start + end) / 2 for start, end in pairwise(edges)]
    walls = {
        section.name: (section.wall, Same(_shared_rules(_rules(section, section.wall, facing, products.value))))
        for section in sections.values
        if section.wall
    }
    lengths = [
        _length(walls[zone.section][0], zone.reinforcement_length) if zone.section in walls else 0.0
        for zone in zones.value
    ]
    groups = defaultdict(list)
    for number, (zone, run) in enumerate(
        zip(_holders(zones.value, middles), _holders(runs.value, middles), strict=True)
    ):
        if zone is not None and (found := walls.get(zones.value[zone].section)):
            its_run = None if run is None else runs.value[run]
            slot = _Slot(number, edges[number], edges[number + 1], zone, lengths[zone], found[1], its_run)
            groups[number // _GROUP].append(slot)
    return [_shared_slots(tuple(group)) for group in groups.values()]


# These two give one object for equal values, which can then be compared by identity.
@remembered_widely
def _shared_rules(rules: CourseRules) -> CourseRules:
    return rules


@remembered_widely
def _shared_slots(slots: tuple[_Slot, ...]) -> Same[tuple[_Slot, ...]]:
    return Same(slots)


def _holders(stretches: Sequence[Zone | ColumnRun], middles: list[float]) -> list[int | None]:
    """For each middle, the index of the stretch that holds it. Of two that overlap, it is the later to start."""
    found: list[int | None] = [None] * len(middles)
    for index, stretch in sorted(enumerate(stretches), key=lambda entry: entry[1].start):
        first, last = (bisect_left(middles, station - 1e-6) for station in (stretch.start, stretch.end))
        found[first:last] = [index] * (last - first)
    return found


def _length(wall: Wall, of_zone: float | None) -> float:
    """A column has one length, so it takes the longest that its zone gives any layer."""
    wall = wall.with_length(of_zone) if of_zone else wall
    return max([wall.reinforcement_length, *map(wall.length_of, wall.layers)])


def _rules(section: Section, wall: Wall, facing: FacingSystem, products: tuple[Product, ...]) -> CourseRules:
    underside, clear, top, deepest = 0.0, 0.0, 0.0, facing.deepest_first_layer
    if section.moment_slab and section.barrier:
        bearing, loads = slab_shape(section).bearing, loads_for(section)
        underside, top = section.moment_slab.underside, -bearing.top
        clear = max(top, *(-y for _, y in bearing.on_the_fill))
        if "band_1" in loads:
            deepest = min(deepest, loads.value("band_1"))
    layers = tuple((layer.depth, layer.product, layer.spacing) for layer in wall.layers)
    embedment = wall.toe.embedment if wall.toe else None
    depths = underside, max(clear, 0.0), underside + deepest, top
    return CourseRules(section.name, *depths, embedment, layers, products, measures_from_the_pad(wall))


@remembered_widely
def _group(
    slots: Same[tuple[_Slot, ...]], rows: Profile, datum: float, facing: Same[FacingSystem], near: tuple[Obstacle, ...]
) -> tuple[Column, ...]:
    return tuple(_column(slot, tuple(_rows(rows, slot.start, slot.end)), datum, facing, near) for slot in slots.value)


@remembered
def _shared_facing(facing: FacingSystem) -> Same[FacingSystem]:
    return Same(facing)


@remembered_widely
def _column(slot: _Slot, rows: Profile, datum: float, facing: Same[FacingSystem], near: tuple[Obstacle, ...]) -> Column:
    number, start, end, zone, length, rules, run = slot
    rows = tuple(_with_ground(row, rules.value) for row in rows)
    return laid(Bay(number, start, end, zone, length, rows, datum, facing.value, rules.value, near), run)


def _rows(profile: Profile, start: float, end: float) -> list[ProfilePoint]:
    """A step in the profile that is on a panel joint, but for rounding, belongs to neither column beside it."""
    rows = rows_within(profile, start, end)
    for first, second in pairwise(rows[1:-1]):
        if first[STATION] == second[STATION]:
            if first[STATION] - start < ON_A_JOINT:
                rows = [(start, *second[1:]), *(row for row in rows if row[STATION] > first[STATION])]
            elif end - first[STATION] < ON_A_JOINT:
                rows = [*(row for row in rows if row[STATION] < first[STATION]), (end, *first[1:])]
    return rows
