"""A level wall in plan: each column's length, and the strips that pass each obstruction."""

import math
from collections.abc import Iterator, Sequence
from operator import attrgetter

from copestone.core.engine.layout.columns import Column
from copestone.core.engine.layout.obstructions import obstacle_of, tie_stations
from copestone.core.figures.drawing.marks import Fill, Label, Mark, Strokes
from copestone.core.figures.level_wall.elevation import BuiltWall
from copestone.core.figures.level_wall.notes import length_text
from copestone.core.figures.level_wall.scale import StationRange, alike_in_view, columns_within
from copestone.core.memo import Same, remembered
from copestone.core.model.fields import Point
from copestone.core.sketch.polygon import rectangle
from copestone.core.units.dimensions import System

_LENGTH = attrgetter("length")


@remembered
def longest(columns: Same[tuple[Column, ...]]) -> float:
    return max(stretch.first.length for stretch in alike_in_view(columns.value, _LENGTH))


@remembered
def plan_backdrop(
    wall: BuiltWall, slabs: tuple[tuple[str, float], ...], span: StationRange, system: System
) -> tuple[Mark, ...]:
    """`slabs` holds the width of each section's slab."""
    widths, (start, end) = dict(slabs), span.drawn
    in_view = columns_within(wall.columns.value, span.start, span.end)
    columns = columns_within(in_view, start, end)
    marks: list[Mark] = []
    labels: list[Mark] = []
    for first, last, column in alike_in_view(in_view, _LENGTH):
        marks.append(Fill(rectangle(first, 0, last, column.length), "reinforced"))
        first, last = max(first, span.start), min(last, span.end)
        if text := length_text(column.length, last - first, span, system):
            y = (column.length + widths[column.section]) / 2
            labels.append(Label(((first + last) / 2, y), text, "layer", (0, 0)))
    if columns and span.shows(columns[0].facing.width / 2):
        marks.append(Strokes([(column.start, y) for column in columns for y in (0, column.length)], "joint"))
    for zone in wall.zones.value:
        if widths[zone.section] and zone.start < end and zone.end > start:
            left, right = max(zone.start, span.start), min(zone.end, span.end)
            marks.append(Fill(rectangle(left, 0, right, widths[zone.section]), "facing"))
    for obstruction in wall.obstructions.value:
        box = obstacle_of(obstruction, wall.profile.value)
        if box.start < end and box.end > start:
            back = max(min(box.back, longest(wall.columns)), box.front)
            marks.append(Fill(rectangle(box.start, box.front, box.end, back), "obstruction"))
            labels.insert(0, Label((box.end, (box.front + back) / 2), obstruction.kind, "obstruction", (1, 0)))
    if wall.obstructions.value and columns and span.shows(columns[0].facing.width / 3):
        marks += _strips(columns)
    return (*marks, *labels)


def _strips(columns: Sequence[Column]) -> Iterator[Mark]:
    """Those of each column's most obstructed course. One that is taken out is dashed."""
    strokes: dict[str, list[Point]] = {"layer_thin": [], "skewed_strip": [], "lost_strip": []}
    for column in columns:
        course = max(column.courses, key=lambda course: (course.lost, course.skewed), default=None)
        if course and course.skews:
            for x, skew in zip(tie_stations(column.start, column.end, course.count), course.skews, strict=True):
                style, angle = "lost_strip" if skew is None else "skewed_strip" if skew else "layer_thin", skew or 0.0
                strokes[style] += (x, 0), (x + column.length * math.sin(angle), column.length * math.cos(angle))
    return (Strokes(points, style) for style, points in strokes.items() if points)
