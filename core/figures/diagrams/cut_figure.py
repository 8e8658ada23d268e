"""One cut through the concrete, small enough to stand beside its check."""

import math

from copestone.core.calc.subjects import Region
from copestone.core.figures.cross_section import supports
from copestone.core.figures.cross_section.bars import bar_marks
from copestone.core.figures.drawing.marks import Drawing, Line, Sign
from copestone.core.model.fields import Point
from copestone.core.model.section import Section
from copestone.core.sketch import placing, polygon


def cut_figure(section: Section, cut: tuple[Point, Point], bars: bool, region: Region | None) -> Drawing:
    """The concrete, and its `bars` where there is room, with a dot where the cut meets the compression face."""
    left, low, right, high = polygon.bounds([point for part in placing.concrete_outlines(section) for point in part])
    # Only as much of a wide slab or deck is shown as leaves the cut large enough to read.
    right = min(right, max(left + 1.6 * (high - low), max(cut[0][0], cut[1][0]) + math.dist(*cut)))
    drawing = Drawing("", (left, low, right, high), margin=(3, 3))
    drawing.add(*supports.concrete_marks(section))
    if bars:
        drawing.add(*bar_marks(section, bool(region and region.end)))
    # The line runs on past the tension face, so that it shows even in a thin part.
    beyond = polygon.stepped(cut[1], polygon.direction(*cut), 0.15 * (high - low))
    drawing.add(Line((cut[0], beyond), "series_violet"), Sign(cut[0], "dot", "series_violet"))
    return drawing
