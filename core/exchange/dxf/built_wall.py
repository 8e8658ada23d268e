"""The true elevation and plan of a wall with level courses, as marks on their DXF layers."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from math import cos, sin

from copestone.core.engine.layout import places
from copestone.core.engine.layout.columns import Column
from copestone.core.engine.layout.obstructions import obstacle_of, tie_stations
from copestone.core.figures.drawing.marks import Fill, Label, Line, Mark, Strokes
from copestone.core.figures.level_wall.notes import elevation_text
from copestone.core.model.fields import Point
from copestone.core.model.layout import PAD, ROADWAY, STATION, Layout
from copestone.core.model.project import Project
from copestone.core.sketch.polygon import rectangle
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units import dimensions as dim
from copestone.core.units.format import entered
from copestone.core.units.registry import FT, IN

LayeredMark = tuple[str, Mark]

_PAD_THICKNESS = 6 * IN
_TIE = 1.5 * IN
# Beyond this many columns, single ties and strips would make the file slow to open.
_MOST_DETAILED = 1200


def _runs(columns: Sequence[Column], key: str) -> Iterator[list[Column]]:
    """Neighbors that have the same value of `key`."""
    alike = groupby(enumerate(columns), lambda entry: (entry[1].index - entry[0], round(getattr(entry[1], key), 4)))
    return ([column for _, column in run] for _, run in alike)


def elevation_marks(layout: Layout, project: Project, columns: Sequence[Column]) -> Iterator[LayeredMark]:
    """Seen with the stations rising to the right."""
    system = project.units
    for column in columns:
        yield from _column(column, len(columns) <= _MOST_DETAILED)
        if not layout.has_ground and column.ground:
            yield "GROUND", Strokes(list(zip((column.start, column.end), column.ground, strict=True)), "")
    for run in _runs(columns, "pad"):
        start, pad = run[0].start, run[0].pad
        yield "LEVELING-PAD", Fill(rectangle(start, pad - _PAD_THICKNESS, run[-1].end, pad), "")
        words = f"Pad {elevation_text(pad, system)}"
        yield "LEVELING-PAD", Label((start, pad - 2.5 * _PAD_THICKNESS), words, toward=(1, 0))
    yield "ROADWAY", Line([(row[STATION], row[ROADWAY]) for row in layout.profile], "")
    yield from _above_the_wall(layout, project)
    for obstruction in layout.obstructions:
        box, row = obstacle_of(obstruction, layout.profile), places.row_at(layout.profile, obstruction.station)
        low, high = max(box.bottom, row[PAD]), min(box.top, row[ROADWAY])
        yield "OBSTRUCTIONS", Fill(rectangle(box.start, low, box.end, high), "")
        yield "OBSTRUCTIONS", Label((obstruction.station, high), obstruction.kind, toward=(0, 1))


def _column(column: Column, detailed: bool) -> Iterator[LayeredMark]:
    start, end = column.start, column.end
    for bottom, top in [(panel.bottom, panel.top) for panel in column.panels] or [(column.pad, column.top)]:
        yield "FACING", Fill([(start, bottom), (end, bottom), (end, top[1]), (start, top[0])], "")
    for panel in column.panels if detailed else ():
        height = min(column.facing.course_spacing, min(panel.top) - panel.bottom)
        yield "PANEL-MARKS", Label((column.middle, panel.bottom + 0.22 * height), panel.mark, toward=(0, 0))
    for course in (course for course in column.courses if course.placed):
        y = course.elevation
        yield "SOIL-REINFORCEMENT", Strokes([(start, y), (end, y)], "")
        if detailed and course.spacing:
            ties = (x for x, _ in _strips(column, course.count, course.skews))
            yield "TIES", Strokes([point for x in ties for point in ((x, y - _TIE), (x, y + _TIE))], "")


def _strips(column: Column, count: int, skews: Sequence[float | None]) -> list[Point]:
    """The station and the skew of each strip that is installed."""
    ties = zip(tie_stations(column.start, column.end, count), skews or [0.0] * count, strict=True)
    return [(x, skew) for x, skew in ties if skew is not None]


def _above_the_wall(layout: Layout, project: Project) -> Iterator[LayeredMark]:
    for zone in layout.zones:
        section, rows = project.section(zone.section), places.rows_within(layout.profile, zone.start, zone.end)
        bands = {"BARRIER": (0.0, section.barrier.top)} if section.barrier else {}
        if section.barrier and section.moment_slab:
            bands["COPING"] = (min(y for _, y in section.moment_slab.coping_outline), 0.0)
        for layer, (low, high) in bands.items() if rows else ():
            edges = [(row, low) for row in rows] + [(row, high) for row in rows[::-1]]
            yield layer, Fill([(row[STATION], row[ROADWAY] + rise) for row, rise in edges], "")
    for x, _ in places.slabs_of(layout, project)[1:]:
        roadway = places.row_at(layout.profile, x)[ROADWAY]
        yield "JOINTS", Strokes([(x, roadway - 2 * FT), (x, roadway + 3.6 * FT)], "")
    for pier in layout.piers:
        roadway, half = places.row_at(layout.profile, pier.station)[ROADWAY], pier.width / 2
        yield "PIER", Fill(rectangle(pier.station - half, roadway, pier.station + half, roadway + 5 * FT), "")


def plan_marks(layout: Layout, project: Project, columns: Sequence[Column]) -> Iterator[LayeredMark]:
    """y is the distance behind the facing. Only the strips that are skewed are drawn one by one."""
    system = project.units
    for run in _runs(columns, "length"):
        start, end, length = run[0].start, run[-1].end, run[0].length
        yield "SOIL-REINFORCEMENT", Fill(rectangle(start, 0, end, length), "")
        yield "TEXT", Label(((start + end) / 2, length), f"L = {entered(length, dim.LENGTH, system)}", toward=(0, 1))
    for column in columns:
        if len(columns) <= _MOST_DETAILED:
            yield "PANEL-MARKS", Label((column.middle, -1 * FT), str(column.index + 1), toward=(0, 0))
        yield (
            "FACING",
            Strokes([(column.start, -6 * IN), (column.start, 0), (column.end, -6 * IN), (column.end, 0)], ""),
        )
        skewed = {tie for course in column.courses for tie in _strips(column, course.count, course.skews) if tie[1]}
        for x, skew in sorted(skewed):
            far = (x + column.length * sin(skew), column.length * cos(skew))
            yield "SOIL-REINFORCEMENT", Strokes([(x, 0), far], "")
    for zone in layout.zones:
        section = project.section(zone.section)
        if section.barrier and section.moment_slab:
            width = slab_shape(section).width
            for start, end in places.slabs_of(layout, project):
                if min(end, zone.end) > max(start, zone.start):
                    yield "SLAB", Fill(rectangle(max(start, zone.start), 0, min(end, zone.end), width), "")
    reach = max(column.length for column in columns)
    for box in (obstacle_of(obstruction, layout.profile) for obstruction in layout.obstructions):
        if box.front < reach:
            yield "OBSTRUCTIONS", Fill(rectangle(box.start, box.front, box.end, min(box.back, reach)), "")
