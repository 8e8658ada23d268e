"""Which sizes of a standard slab type each of its edges sets when it is dragged."""

from typing import NamedTuple

from copestone.core.model.fields import Outline, Point
from copestone.core.model.outlines import base_line
from copestone.core.model.slab_types import PRECAST, SlabType
from copestone.core.sketch.polygon import TOUCH


class EdgeSizes(NamedTuple):
    """`rates` holds how much each field changes as the edge moves along `axis`. The first is the size that it sets."""

    axis: str
    rates: dict[str, float]


def edge_sizes(shape: SlabType, barrier: Outline, start: Point, end: Point) -> EdgeSizes | None:
    """None for an edge that no size moves, such as the riding surface."""
    base = base_line(barrier)
    if start in base and end in base:
        return None
    (back, level), toe = base[0], base[-1]
    outer, low = back - shape.overhang, level - shape.depth
    x, y = (start[0] + end[0]) / 2 - outer, (start[1] + end[1]) / 2
    if abs(start[0] - end[0]) < TOUCH:
        return EdgeSizes("x", _vertical_edge(shape, x, shape.coping_width(barrier)))
    if y < low - TOUCH:
        return EdgeSizes("y", {"lip_depth": -1})
    if y < low + TOUCH:
        return EdgeSizes("y", {"depth": -1})
    if x > shape.coping_width(barrier):
        return EdgeSizes("y", {"top_depth": -1, "heel_thickness": 1}) if shape.is_buried else None
    if toe in (start, end):
        return EdgeSizes("x", {"shoulder": 1}) if abs(start[1] - end[1]) > TOUCH else None
    return None if base[0] in (start, end) else EdgeSizes("y", {"recess_depth": 1})


def _vertical_edge(shape: SlabType, x: float, coping_width: float) -> dict[str, float]:
    """`x` is counted from the coping's outer face. The edges beside the one that is dragged stay where they are."""
    if x < TOUCH:
        return {"overhang": -1, "overall_width": -1}
    if x > shape.overall_width - TOUCH:
        return {"overall_width": 1}
    if x > coping_width - TOUCH:
        return {"shoulder": 1}
    if x > shape.lip_width + TOUCH:
        return {"recess_width": 1}
    return {"lip_width": 1, "recess_width": -1} if shape.kind == PRECAST else {"lip_width": 1}
