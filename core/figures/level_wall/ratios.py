"""The columns' results: which do not pass, and their line on the strip of ratios."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from itertools import groupby
from operator import itemgetter

from copestone.core.calc.results import Results
from copestone.core.engine.layout.along import Along
from copestone.core.engine.layout.column_checks import ColumnResult
from copestone.core.engine.layout.heights import Heights
from copestone.core.figures.drawing.marks import Fill, Label, Line, Mark
from copestone.core.figures.level_wall.scale import StationRange
from copestone.core.memo import Same, for_the_same_object, remembered
from copestone.core.model.fields import Point
from copestone.core.sketch.polygon import rectangle

HIGHEST_RATIO = 1.6
_TOP = HIGHEST_RATIO * 0.97
_UNCHECKED: Same[Mapping[int, str]] = Same({})


def statuses_of(results: Results) -> Same[Mapping[int, str]]:
    """The status of each column that does not pass, by its index."""
    along = results.detail(Along)
    return _statuses(along.columns) if along else _UNCHECKED


@for_the_same_object
def _statuses(columns: list[ColumnResult]) -> Same[Mapping[int, str]]:
    return Same({result.column.index: result.status for result in columns if result.status != "pass"})


@remembered
def ratio_line(heights: Same[Heights], span: StationRange) -> tuple[Mark, ...]:
    """Where several ratios share two points of the page, the highest stands for them."""
    (start, end), points, station = span.drawn, heights.value.strip, itemgetter(0)
    first = max(bisect_left(points, start, key=station) - 1, 0)
    points, width = points[first : bisect_right(points, end, key=station) + 1], 2 * span.point
    marks: list[Mark] = []
    for unknown, group in groupby(points, lambda point: math.isnan(point[1])):
        if not unknown:
            run = list(group)
            if width * len(run) > 2 * (run[-1][0] - run[0][0]):
                shared = groupby(run, lambda point: point[0] // width)
                run = [max(near, key=itemgetter(1)) for _, near in shared]
            run = [(x, min(ratio, _TOP)) for x, ratio in run]
            marks.append(Line(run, "ratio"))
            marks += [Line(list(over), "fault") for fails, over in groupby(run, lambda point: point[1] > 1) if fails]
    stretches: list[Point] = []
    for left, right in heights.value.unknown:
        if right > start and left < end:
            joined = stretches and stretches[-1][1] == left
            stretches.append((stretches.pop()[0] if joined else left, right))
    return (*marks, *(Fill(rectangle(left, 0, right, HIGHEST_RATIO), "unproven") for left, right in stretches))


@remembered
def failure_marks(columns: Same[list[ColumnResult]], span: StationRange) -> tuple[Label, ...]:
    """A cross at the highest ratio in each short stretch of the page where a column fails."""
    failing = [
        (result.column.middle, min(result.ratio or _TOP, _TOP))
        for result in columns.value
        if result.status == "fail" and span.start <= result.column.middle <= span.end
    ]
    shared = groupby(failing, lambda point: point[0] // (60 * span.point))
    return tuple(Label(max(near, key=itemgetter(1)), "✗", "fail", (0, 1)) for _, near in shared)
