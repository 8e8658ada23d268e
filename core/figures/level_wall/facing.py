"""The face of a level wall: the pad, the panels with their marks, and the courses with their ties."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from copestone.core.engine.layout.columns import Column
from copestone.core.engine.layout.obstructions import tie_stations
from copestone.core.engine.layout.profile import Profile, rows_within
from copestone.core.figures.drawing.marks import Fill, Label, Line, Mark, Strokes
from copestone.core.figures.level_wall.scale import LINE, StationRange, alike, columns_within
from copestone.core.model.fields import Point
from copestone.core.model.layout import ROADWAY, STATION
from copestone.core.sketch.polygon import rectangle
from copestone.core.units.registry import IN

PAD_THICKNESS = 6 * IN
# The width in points from which a column shows its joints, its courses, and its ties.
_JOINTS, _COURSES, _TIES = 5, 12, 28


def face(columns: Sequence[Column], profile: Profile) -> Iterator[Mark]:
    """The outline of the facing, the top of the wall, and the pad."""
    for start, end, first in alike(columns, lambda column: column.bay.rules.facing_top):
        steps = list(alike(columns_within(columns, start, end), lambda column: column.pad))
        below = first.bay.rules.facing_top
        top = [(row[STATION], row[ROADWAY] - below) for row in rows_within(profile, start, end)]
        pad = [(x, step.first.pad) for step in steps for x in (step.start, step.end)]
        yield Fill([*top, *reversed(pad)], "panels", "facing")
        yield Line(top, "top_of_wall")
        for step in steps:
            yield Fill(rectangle(step.start, step.first.pad - PAD_THICKNESS, step.end, step.first.pad), "pad")


def outlines(columns: Sequence[Column]) -> Iterator[Fill]:
    """Each panel by itself, or each column of blocks."""
    for column in columns:
        start, end = column.start, column.end
        for bottom, top in [(panel.bottom, panel.top) for panel in column.panels] or [(column.pad, column.top)]:
            yield Fill([(start, bottom), (end, bottom), (end, top[1]), (start, top[0])], "panel_outline")


def joints_and_ties(columns: Sequence[Column], span: StationRange, rise: float) -> list[Mark]:
    """`rise` is the height of wall in one point of the page."""
    if not columns:
        return []
    facing = columns[0].facing
    width = facing.width / span.point
    marks: list[Mark] = []
    if width >= _JOINTS:
        marks.append(Strokes(_beds(columns, rise) if facing.is_block else _panel_joints(columns, rise), "panel_joint"))
    if width >= (_JOINTS if facing.is_block else _COURSES) and facing.course_spacing >= 4 * rise:
        marks += _courses(columns, span.point, rise, width >= _TIES)
    return marks


def _panel_joints(columns: Sequence[Column], rise: float) -> list[Point]:
    strokes: list[Point] = []
    before = None
    for column in columns:
        beside = before is not None and before.end == column.start
        foot = min(column.pad, before.pad) if before and beside else column.pad
        strokes += (column.start, foot), (column.start, column.top[0])
        if before and not beside:
            strokes += (before.end, before.pad), (before.end, before.top[1])
        if column.facing.height >= 4 * rise:
            for panel in column.panels[1:]:
                strokes += (column.start, panel.bottom), (column.end, panel.bottom)
        before = column
    last = columns[-1]
    return [*strokes, (last.end, last.pad), (last.end, last.top[1])]


def _beds(columns: Sequence[Column], rise: float) -> list[Point]:
    """The level joints between blocks."""
    height = columns[0].facing.height
    if height < 4 * rise:
        return []
    levels = [
        [column.pad + height * index for index in range(1, math.ceil((min(column.top) - column.pad) / height))]
        for column in columns
    ]
    return _level_lines(columns, levels)


def _level_lines(columns: Sequence[Column], levels: Sequence[Sequence[float]]) -> list[Point]:
    """One stroke for as far as each level runs on from column to column."""
    strokes: list[Point] = []
    ends: dict[float, int] = {}
    for column, own in zip(columns, levels, strict=True):
        for level in own:
            index = ends.get(key := round(level, 3))
            if index is not None and strokes[index][0] == column.start:
                strokes[index] = (column.end, level)
            else:
                strokes += (column.start, level), (column.end, level)
                ends[key] = len(strokes) - 1
    return strokes


def _courses(columns: Sequence[Column], run: float, rise: float, with_ties: bool) -> list[Mark]:
    """A tie is a small square, a skewed one a slash that leans its way, and one that takes no strip a cross."""
    ties: list[Point] = []
    skewed: list[Point] = []
    lost: list[Point] = []
    levels: list[list[float]] = []
    dx, dy = 3 * run, 3 * rise
    for column in columns:
        levels.append([])
        for course in column.courses:
            y = course.elevation
            apart = with_ties and column.width >= 4 * run * course.count
            if course.placed and not (apart and column.bay.rules.product(course.product).is_steel):
                levels[-1].append(y)
                if not (apart and course.skews):
                    continue
            skews = course.skews or (0.0,) * course.count
            for x, skew in zip(tie_stations(column.start, column.end, course.count), skews, strict=True):
                if skew is None:
                    lost += (x - dx, y - dy), (x + dx, y + dy), (x - dx, y + dy), (x + dx, y - dy)
                elif skew:
                    lean = math.copysign(dx, skew)
                    skewed += (x - lean, y - dy), (x + lean, y + dy)
                else:
                    ties += (x, y - dy / 2), (x, y + dy / 2)
    kinds = {"layer_thin": _level_lines(columns, levels), "tie_point": ties, "skewed": skewed, "lost": lost}
    return [Strokes(points, style) for style, points in kinds.items() if points]


def panel_marks(columns: Sequence[Column], span: StationRange, rise: float) -> Iterator[Label]:
    """Each stands in the tallest space that its panel's ties and the ground leave, or else over them."""
    if not columns or not span.fits("F3-3", columns[0].facing.width):
        return
    for column in columns:
        for panel in column.panels:
            top = min(panel.top)
            if top - panel.bottom >= 0.7 * LINE * rise and span.fits(panel.mark, column.width):
                ties = (course.elevation for course in column.courses if panel.bottom < course.elevation < top)
                levels = [top, *ties, panel.bottom]
                spaces = list(pairwise(levels))
                if ground := column.ground:
                    above = [(high, max(low, *ground)) for high, low in spaces]
                    spaces = above + [(min(high, *ground), low) for high, low in spaces]
                high, low = max(spaces, key=lambda space: space[0] - space[1])
                if high - low >= 0.7 * LINE * rise:
                    yield Label((column.middle, (high + low) / 2), panel.mark, "panel_mark", (0, 0))
                else:
                    yield Label((column.middle, (top + panel.bottom) / 2), panel.mark, "muted", (0, 0))
