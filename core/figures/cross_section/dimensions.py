"""The dimensions of a barrier and of its support. Each names the size that a click edits."""

import math
from collections.abc import Iterator

from copestone.core.figures.drawing.marks import Dim, Drawing
from copestone.core.model.annotations import BAR_BENDS, BAR_CENTERS
from copestone.core.model.fields import Point
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.annotating.own_dimensions import Measured, all_measured
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.sketch.supports.registry import support_of
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import entered

# How the key of one of the designer's own dimensions begins. Its place in the list follows.
OWN = "dimension "


def own_dimensions(section: Section, system: System, end: bool = False) -> Iterator[Dim]:
    """Those that end on a bar are measured in an interior segment, so an end segment leaves them out."""
    for index, found in all_measured(section).items():
        if not (end and {found.start.on, found.end.on} & {BAR_CENTERS, BAR_BENDS}):
            yield own_dimension(found, system, f"{OWN}{index}")


def own_dimension(found: Measured, system: System, key: str = "") -> Dim:
    start, end, across = found.start.at, found.end.at, 1 - found.axis
    # The offset is only there to say which side is outward.
    outward = math.copysign(0.01, found.level - (start[across] + end[across]) / 2)
    return Dim(start, end, "xy"[found.axis], found.level, outward, entered(found.value, dim.SIZE, system), key, True)


def draw_dimensions(drawing: Drawing, section: Section, system: System) -> None:
    barrier, named = section.barrier, sizes(section)
    assert barrier

    def add(key: str, start: Point, end: Point, axis: str, clear: float, offset: float) -> None:
        drawing.add(Dim(start, end, axis, clear, offset, entered(named[key].value, named[key].dimension, system), key))

    left = polygon.bounds(barrier.corners)[0]
    top_back, top_front = polygon.top_corners(barrier.corners)
    back, toe = polygon.base_corners(barrier.corners)
    add("barrier.height", (left, 0), top_back, "y", left, -32)
    add("barrier.top_width", top_back, top_front, "x", barrier.top, 14)
    if abs(named["barrier.base_width"].value - named["barrier.top_width"].value) > 0.1:
        add("barrier.base_width", top_back if top_back[0] == back[0] else back, toe, "x", barrier.top, 31)
    if support := support_of(section):
        for line in support.dimensions():
            add(*line)
