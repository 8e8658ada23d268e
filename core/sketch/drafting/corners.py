"""Chamfers, fillets, and the slope of an edge."""

import math
from collections.abc import Callable, Sequence

from copestone.core.errors import InputError
from copestone.core.model.edits import in_step
from copestone.core.model.fields import Outline, Point
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.drafting.moving import Edited, corners_of
from copestone.core.sketch.shaping import reshape
from copestone.core.sketch.shaping.item import CORNER, Item
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity
from copestone.core.units.registry import IN

# The points that replace a corner, from the corner before it, itself, the one after it, and a size.
Easing = Callable[[Point, Point, Point, float], Outline]

_SMALLEST, _LARGEST = IN / 8, 240 * IN
# A fillet is made of chords, which stay this near to its arc.
_SAG = IN / 32


def _turn(before: Point, corner: Point, after: Point) -> float:
    (ax, ay), (bx, by) = polygon.direction(before, corner), polygon.direction(corner, after)
    turn = math.atan2(ax * by - ay * bx, ax * bx + ay * by)
    if abs(turn) < 0.01:
        raise InputError("the two edges at this corner are in line")
    return turn


def chamfer(before: Point, corner: Point, after: Point, size: float) -> Outline:
    """`size` is measured along each edge."""
    _turn(before, corner, after)
    return tuple(polygon.stepped(corner, polygon.direction(corner, end), size) for end in (before, after))


def fillet(before: Point, corner: Point, after: Point, size: float) -> Outline:
    """`size` is the radius."""
    turn, radius = _turn(before, corner, after), size
    start, end = chamfer(before, corner, after, radius * math.tan(abs(turn) / 2))
    dx, dy = polygon.direction(before, corner)
    center = polygon.stepped(start, (-dy, dx), math.copysign(radius, turn))
    first = math.atan2(start[1] - center[1], start[0] - center[0])
    count = math.ceil(abs(turn) / (2 * math.acos(1 - _SAG / radius)))
    angles = (first + turn * step / count for step in range(1, count))
    return (start, *(polygon.stepped(center, (math.cos(a), math.sin(a)), radius) for a in angles), end)


def sloped(section: Section, edge: Item, ways: Sequence[Point], toward: Point) -> Edited:
    """The edge takes that one of `ways` which is nearest to its own. If it was square, it leans `toward` a point.

    A face turns about its foot and keeps its height. A flatter edge turns about its left end and keeps its width.
    """
    outline = reshape.outlines(section)[edge.name]
    ends = (edge.index, (edge.index + 1) % len(outline))
    (x0, y0), (x1, y1) = (outline[end] for end in ends)
    kept = int(abs(y1 - y0) >= abs(x1 - x0))
    pivot, free = sorted(ends, key=lambda end: outline[end][kept])
    start, end = outline[pivot], outline[free]
    own, lean = polygon.direction(start, end), toward[1 - kept] - start[1 - kept]
    way = max(ways, key=lambda way: (round(way[0] * own[0] + way[1] * own[1], 9), way[1 - kept] * lean))
    if way[kept] < 0.02:
        raise InputError("that would turn the edge through a right angle")
    x, y = polygon.stepped(start, way, (end[kept] - start[kept]) / way[kept])
    return reshape.move_corners(section, edge.name, {free: (round(x, 9) + 0.0, round(y, 9) + 0.0)}), (edge,)


def verify_size(size: float, system: System) -> None:
    if not _SMALLEST <= size <= _LARGEST:
        low, high = (quantity(limit, dim.SIZE, system) for limit in (_SMALLEST, _LARGEST))
        raise InputError(f"the size must be from {low} to {high}")


def eased(section: Section, items: Sequence[Item], easing: Easing, size: float, system: System) -> Edited:
    """`section` with each corner among the items chamfered or filleted."""
    verify_size(size, system)
    corners, outlines = corners_of(section, (item for item in items if item.kind == CORNER)), reshape.outlines(section)
    for name, indexes in corners.items():
        section = reshape.with_outline(section, name, _eased(outlines[name], indexes, easing, size, system))
    return in_step(section), ()


def _eased(outline: Outline, indexes: set[int], easing: Easing, size: float, system: System) -> Outline:
    count = len(outline)
    groups = [
        easing(outline[index - 1], corner, outline[(index + 1) % count], size) if index in indexes else (corner,)
        for index, corner in enumerate(outline)
    ]
    # What each edge gives up at its two ends grows in proportion to the size.
    share = max(
        (math.dist(start, groups[index][-1]) + math.dist(end, groups[(index + 1) % count][0])) / math.dist(start, end)
        for index, (start, end) in enumerate(polygon.edges(outline))
    )
    if share > 1 + 1e-9:
        raise InputError(
            f"the size must be at most {quantity(size / share, dim.SIZE, system, 3)}, or an edge would be too short"
        )
    points = [(round(x, 9) + 0.0, round(y, 9) + 0.0) for group in groups for x, y in group]
    return tuple(point for point, after in polygon.edges(points) if math.dist(point, after) > polygon.TOUCH)
