"""Snapping a point to what is drawn, to the horizontal and vertical lines through it, and to the grid."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from copestone.core.model.fields import Point
from copestone.core.sketch import polygon
from copestone.core.units.dimensions import System
from copestone.core.units.registry import FT, IN, MM, M

END, CENTER, INTERSECTION, MIDPOINT = "End", "Center", "Intersection", "Midpoint"
PERPENDICULAR, ON_A_LINE = "Perpendicular", "On the line"
Segment = tuple[Point, Point]

_GRIDS = {
    "US": (IN / 8, IN / 4, IN / 2, IN, 3 * IN, 6 * IN, FT, 5 * FT, 10 * FT, 50 * FT, 100 * FT),
    "SI": (5 * MM, 10 * MM, 25 * MM, 50 * MM, 100 * MM, 250 * MM, M, 2 * M, 5 * M, 10 * M, 50 * M),
}
# In pixels: how near the mouse must come to a point, and to a line.
_POINT_REACH, _LINE_REACH = 7, 3


class Snapped(NamedTuple):
    """`guides` are the points that it lined up with, and `kind` names what it landed on."""

    point: Point
    guides: tuple[Point, ...]
    kind: str = ""


class SnapTargets(NamedTuple):
    """`centers` are those of longitudinal bars. Only they and the `corners` give lines to line up with."""

    corners: Sequence[Point] = ()
    segments: Sequence[Segment] = ()
    centers: Sequence[Point] = ()


def grid_step(pixel: float, system: System) -> float:
    """The finest round step that is at least a couple of pixels long."""
    return next((step for step in _GRIDS[system] if step >= 2.2 * pixel), _GRIDS[system][-1])


def snap(point: Point, targets: SnapTargets, pixel: float, system: System, base: Point | None = None) -> Snapped:
    """A perpendicular is dropped from `base`."""
    near = _near(point, targets.segments, pixel)
    if found := _best(point, _special_points(targets, near, base), pixel):
        return found
    aligned, step, place, guides = (*targets.corners, *targets.centers), grid_step(pixel, system), [], {}
    for axis in (0, 1):
        level = min(aligned, key=lambda corner: abs(corner[axis] - point[axis]), default=None)
        if level and abs(level[axis] - point[axis]) < _LINE_REACH * pixel:
            guides[axis] = level
        place.append(guides[axis][axis] if axis in guides else round(point[axis] / step) * step + 0.0)
    x, y = place
    for start, end in near if len(guides) < 2 else ():
        # On a sloping line, one coordinate stays round or lined up, and the other follows from it.
        is_steep = abs(end[1] - start[1]) > abs(end[0] - start[0])
        on = crossing((x, y), (1.0, 0.0) if 1 in guides or (is_steep and not guides) else (0.0, 1.0), (start, end))
        if on and start[0] != end[0] and start[1] != end[1] and math.dist(on, point) < _LINE_REACH * pixel:
            return Snapped(on, tuple(guides.values()), ON_A_LINE)
    return Snapped((x, y), tuple(guides.values()))


def snap_along(point: Point, base: Point, way: Point, targets: SnapTargets, pixel: float, system: System) -> Snapped:
    """Keeps to the line from `base` in the direction `way`: at what it crosses, level with a corner, or on the grid."""
    on = polygon.stepped(base, way, (point[0] - base[0]) * way[0] + (point[1] - base[1]) * way[1])
    met = (crossing(base, way, segment) for segment in _near(on, targets.segments, pixel))
    if found := _best(on, ((INTERSECTION, place) for place in met if place and place != base), pixel):
        return found
    axis = int(abs(way[1]) >= abs(way[0]))
    level = snap(on, targets._replace(segments=()), pixel, system)
    guides = tuple(guide for guide in level.guides if guide[axis] == level.point[axis])
    x, y = polygon.stepped(base, way, (level.point[axis] - base[axis]) / way[axis])
    return Snapped((round(x, 9) + 0.0, round(y, 9) + 0.0), guides)


def crossing(start: Point, way: Point, segment: Segment) -> Point | None:
    """Where the endless line through `start` crosses `segment`."""
    (x0, y0), (x1, y1) = segment
    first, second = (way[0] * (y - start[1]) - way[1] * (x - start[0]) for x, y in segment)
    if first * second > 0 or abs(first - second) < 1e-9:
        return None
    share = first / (first - second)
    return round(x0 + share * (x1 - x0), 9) + 0.0, round(y0 + share * (y1 - y0), 9) + 0.0


def _near(point: Point, segments: Sequence[Segment], pixel: float) -> list[Segment]:
    return [segment for segment in segments if polygon.is_near(point, segment, _POINT_REACH * pixel)]


def _special_points(targets: SnapTargets, near: Sequence[Segment], base: Point | None) -> Iterator[tuple[str, Point]]:
    """In order of priority."""
    yield from ((END, corner) for corner in targets.corners)
    yield from ((CENTER, center) for center in targets.centers)
    yield from ((END, end) for segment in near for end in segment)
    for one, other in combinations(near, 2):
        met = crossing(one[0], polygon.direction(*one), other)
        if met and math.dist(met, polygon.nearest_on(met, *one)) < 1e-6:
            yield INTERSECTION, met
    yield from ((MIDPOINT, polygon.midpoint(*segment)) for segment in near)
    for segment in near if base else ():
        assert base
        foot = polygon.nearest_on(base, *segment)
        if math.dist(foot, base) > polygon.TOUCH:
            yield PERPENDICULAR, foot


def _best(point: Point, candidates: Iterator[tuple[str, Point]], pixel: float) -> Snapped | None:
    """The nearest within reach. A later one must be nearer by a pixel to displace an earlier one of another kind."""
    best, least = None, _POINT_REACH * pixel
    for kind, place in candidates:
        apart = math.dist(place, point)
        if apart < least - (pixel if best and best.kind != kind else 0.0):
            best, least = Snapped(place, (), kind), apart
    return best
