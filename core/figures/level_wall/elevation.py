"""All of a level wall's elevation that stays the same while a joint is dragged."""

from collections.abc import Iterator, Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple

from copestone.core.engine.layout.columns import Column
from copestone.core.engine.layout.obstructions import obstruction_box
from copestone.core.engine.layout.profile import Profile, ProfilePoint, rows_within
from copestone.core.figures.drawing.marks import Fill, Line, Mark
from copestone.core.figures.level_wall import facing, notes
from copestone.core.figures.level_wall.scale import LINE, StationRange, alike, columns_within
from copestone.core.memo import Same, remembered
from copestone.core.model.fields import Point
from copestone.core.model.layout import GROUND, PAD, ROADWAY, STATION, Layout, LayoutPier, Obstruction, Zone
from copestone.core.model.section import Section
from copestone.core.sketch.polygon import rectangle
from copestone.core.units.dimensions import System

# The lines of text below the wall (pads and lengths), and above it (top elevations and zones).
_BELOW, _ABOVE = 2.3, 2.2


class BuiltWall(NamedTuple):
    """What the figures need of a layout. Each part is compared by identity, since a long wall's are large."""

    columns: Same[tuple[Column, ...]]
    profile: Same[Profile]
    zones: Same[tuple[Zone, ...]]
    obstructions: Same[tuple[Obstruction, ...]]
    piers: Same[tuple[LayoutPier, ...]]
    sections: Same[tuple[Section, ...]]


class Headroom(NamedTuple):
    """The lowest and highest elevations of the figure, and the height of wall in one point of the page."""

    low: float
    high: float
    rise: float


def built_wall(layout: Layout, columns: tuple[Column, ...], sections: tuple[Section, ...]) -> BuiltWall:
    parts = Same(layout.profile), Same(layout.zones), Same(layout.obstructions), Same(layout.piers)
    return BuiltWall(Same(columns), *parts, Same(sections))


def _barriers(wall: BuiltWall) -> dict[str, float]:
    return {section.name: section.barrier.top if section.barrier else 0.0 for section in wall.sections.value}


@remembered
def headroom(wall: BuiltWall, span: StationRange) -> Headroom:
    """It fits the part of the wall that is in view, so a long grade does not flatten it."""
    if span.held:
        return Headroom(*span.held, min((span.held[1] - span.held[0]) / span.tall, span.point))
    rows = rows_within(wall.profile.value, span.start, span.end) or list(wall.profile.value)
    pads = [column.pad for column in columns_within(wall.columns.value, span.start, span.end)]
    low = min([*pads, *(min(row[PAD:]) for row in rows)]) - facing.PAD_THICKNESS
    barriers = _barriers(wall)
    high = max(row[ROADWAY] for row in rows) + max(barriers[zone.section] for zone in wall.zones.value)
    fitting = (high - low) / max(span.tall - (_BELOW + _ABOVE) * LINE, span.tall / 3, 1.0)
    # Zoomed in closely, the screen keeps the panels' shape and shows only part of the height.
    rise = min(fitting, span.point)
    return Headroom(low - _BELOW * LINE * rise, high + _ABOVE * LINE * rise, rise)


def _line(rows: Sequence[ProfilePoint], which: int, raised: float = 0.0) -> list[Point]:
    return [(row[STATION], row[which] + raised) for row in rows]


@remembered
def backdrop(
    wall: BuiltWall, statuses: Same[Mapping[int, str]], span: StationRange, room: Headroom
) -> tuple[Mark, ...]:
    """`statuses` holds that of each column that does not pass, by its index."""
    profile, rise, (start, end) = wall.profile.value, room.rise, span.drawn
    columns = columns_within(wall.columns.value, start, end)
    grounds = list(_grounds(columns, profile, start, end))
    floor = room.low - (room.high - room.low)
    marks: list[Mark] = [Fill([*line, (line[-1][0], floor), (line[0][0], floor)], "soil") for line in grounds]
    marks += facing.face(columns, profile)
    marks += facing.joints_and_ties(columns, span, rise)
    marks += _above_the_wall(wall, columns, start, end)
    marks += [Line(line, "grade") for line in grounds]
    marks.append(Line(_line(rows_within(profile, start, end), ROADWAY), "ground"))
    marks += notes.not_passing(columns, statuses.value, span, rise)
    marks += _obstructions(wall, span)
    marks += facing.panel_marks(columns, span, rise)
    return tuple(marks)


@remembered
def written(wall: BuiltWall, span: StationRange, room: Headroom, system: System) -> tuple[Mark, ...]:
    """The lengths and elevations. Where each goes depends on the columns beside it, so all in view are drawn."""
    columns, rise = columns_within(wall.columns.value, span.start, span.end), room.rise
    return (
        *notes.lengths(columns, span, room.low + 0.6 * LINE * rise, rise, system),
        *notes.pad_elevations(columns, span, rise, system),
        *notes.top_elevations(columns, _barriers(wall), wall.piers.value, span, rise, system),
    )


def _grounds(columns: Sequence[Column], profile: Profile, start: float, end: float) -> Iterator[list[Point]]:
    """The profile's ground, or else that which each section's embedment gives."""
    if len(profile[0]) > GROUND:
        if rows := rows_within(profile, start, end):
            yield _line(rows, GROUND)
        return
    for first, last, column in alike(columns, lambda column: column.bay.rules.embedment):
        if (embedment := column.bay.rules.embedment) is not None:
            yield _line(rows_within(profile, first, last), PAD, embedment)


def _above_the_wall(wall: BuiltWall, columns: Sequence[Column], start: float, end: float) -> Iterator[Mark]:
    """The coping and the barrier, and the plain face of a zone that has no wall."""
    profile, sections = wall.profile.value, {section.name: section for section in wall.sections.value}

    def band(rows: list[ProfilePoint], low: float, high: float, style: str) -> Fill:
        return Fill(_line(rows, ROADWAY, high) + _line(rows[::-1], ROADWAY, low), style)

    for first, last, column in alike(columns, attrgetter("section")):
        rows, barrier = rows_within(profile, first, last), sections[column.section].barrier
        if depth := column.bay.rules.facing_top:
            yield band(rows, -depth, 0, "coping")
        if barrier:
            yield band(rows, 0, barrier.top, "facing")
    for zone in wall.zones.value:
        section = sections[zone.section]
        if not section.wall and (rows := rows_within(profile, max(zone.start, start), min(zone.end, end))):
            yield Fill(_line(rows, ROADWAY) + _line(rows[::-1], PAD), "face")
            if section.barrier:
                yield band(rows, 0, section.barrier.top, "facing")


def _obstructions(wall: BuiltWall, span: StationRange) -> Iterator[Mark]:
    start, end = span.drawn
    for obstruction in wall.obstructions.value:
        if start - obstruction.width < obstruction.station < end + obstruction.width:
            left, low, right, high = obstruction_box(obstruction, wall.profile.value)
            yield Fill(rectangle(left, low, right, high), "obstruction")
