"""Geometry of one outline. It runs at every mouse move, for which shapely is too slow."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from copestone.core.model.fields import Outline, Point
from copestone.core.model.outlines import TOUCH as TOUCH
from copestone.core.model.outlines import base_corners as base_corners
from copestone.core.model.outlines import counterclockwise as counterclockwise
from copestone.core.model.outlines import signed_area as signed_area
from copestone.core.model.outlines import top_corners as top_corners


def edges(outline: Sequence[Point]) -> Iterator[tuple[Point, Point]]:
    return zip(outline, (*outline[1:], outline[0]), strict=True)


class AreaProperties(NamedTuple):
    """`polar` is the polar second moment about the centroid."""

    area: float
    x: float
    y: float
    polar: float


def region(outline: Sequence[Point]) -> AreaProperties:
    left, low = outline[0]
    area = first_x = first_y = second = 0.0
    x0 = y0 = 0.0
    for x, y in outline[1:]:
        x1, y1 = x - left, y - low
        cross = x0 * y1 - x1 * y0
        area += cross / 2
        first_x += (x0 + x1) * cross / 6
        first_y += (y0 + y1) * cross / 6
        second += (x0 * x0 + x0 * x1 + x1 * x1 + y0 * y0 + y0 * y1 + y1 * y1) * cross / 12
        x0, y0 = x1, y1
    x, y = first_x / area, first_y / area
    return AreaProperties(abs(area), x + left, y + low, abs(second - area * (x * x + y * y)))


def left_of(outline: Sequence[Point], x: float) -> Outline:
    """The part of an outline at less than `x`, for measuring: where it is in pieces, edges along `x` join them."""
    kept = []
    for a, b in edges(outline):
        if a[0] <= x:
            kept.append(a)
        if (a[0] <= x) != (b[0] <= x):
            kept.append((x, a[1] + (x - a[0]) * (b[1] - a[1]) / (b[0] - a[0])))
    return tuple(kept)


def perimeter(outline: Sequence[Point]) -> float:
    return sum(math.dist(a, b) for a, b in edges(outline))


def bounds(points: Sequence[Point]) -> tuple[float, float, float, float]:
    left, low = right, high = points[0]
    for x, y in points:
        if x < left:
            left = x
        elif x > right:
            right = x
        if y < low:
            low = y
        elif y > high:
            high = y
    return left, low, right, high


class Cut(NamedTuple):
    """Where a line enters and leaves the concrete, and each face's batter from the perpendicular to it."""

    low: float
    high: float
    low_lean: float
    high_lean: float

    @property
    def length(self) -> float:
        return self.high - self.low


def horizontal_cut(outline: Sequence[Point], y: float) -> Cut | None:
    """The widest horizontal cut through the concrete at level `y`."""
    crossings = []
    x0, y0 = outline[-1]
    for x1, y1 in outline:
        if (y0 <= y) != (y1 <= y):
            lean = (x1 - x0) / (y1 - y0)
            crossings.append((x0 + (y - y0) * lean, lean))
        x0, y0 = x1, y1
    crossings.sort()
    if len(crossings) == 2:  # Nearly every cut; and a barrier search makes thousands.
        (low, low_lean), (high, high_lean) = crossings
        return Cut(low, high, low_lean, high_lean)
    cuts = (Cut(a[0], b[0], a[1], b[1]) for a, b in zip(crossings[::2], crossings[1::2], strict=True))
    return max(cuts, key=lambda cut: cut.length, default=None)


def vertical_cut(outline: Sequence[Point], x: float) -> Cut | None:
    return horizontal_cut([(b, a) for a, b in outline], x)


def break_levels(outline: Sequence[Point]) -> list[float]:
    """The level of each corner, lowest first. Corners at nearly the same level count once."""
    levels: list[float] = []
    for y in sorted(y for _, y in outline):
        if not levels or y - levels[-1] > TOUCH:
            levels.append(y)
    return levels


def nearest_on(point: Point, start: Point, end: Point) -> Point:
    x, y = start
    dx, dy = end[0] - x, end[1] - y
    share = ((point[0] - x) * dx + (point[1] - y) * dy) / (dx * dx + dy * dy or 1.0)
    share = 0.0 if share < 0 else 1.0 if share > 1 else share
    return x + share * dx, y + share * dy


def midpoint(start: Point, end: Point) -> Point:
    return (start[0] + end[0]) / 2, (start[1] + end[1]) / 2


def rectangle(left: float, low: float, right: float, high: float) -> Outline:
    return (left, low), (right, low), (right, high), (left, high)


def length(line: Sequence[Point]) -> float:
    return sum(map(math.dist, line, line[1:]))


def direction(start: Point, end: Point) -> Point:
    size = math.dist(start, end) or 1.0
    return (end[0] - start[0]) / size, (end[1] - start[1]) / size


def stepped(start: Point, toward: Point, distance: float) -> Point:
    return start[0] + toward[0] * distance, start[1] + toward[1] * distance


def nearest_along(point: Point, line: Sequence[Point]) -> Point:
    nearest, least = line[0], math.inf
    for a, b in pairwise(line):
        found = nearest_on(point, a, b)
        if (apart := math.dist(point, found)) < least:
            nearest, least = found, apart
    return nearest


def is_near(point: Point, line: Sequence[Point], gap: float) -> bool:
    x, y = point
    left, right, low, high = x - gap, x + gap, y - gap, y + gap
    for a, b in pairwise(line):
        beside = (a[0] < left and b[0] < left) or (a[0] > right and b[0] > right)
        if beside or (a[1] < low and b[1] < low) or (a[1] > high and b[1] > high):
            continue
        if math.dist(point, nearest_on(point, a, b)) <= gap:
            return True
    return False


def level_at(line: Sequence[Point], x: float) -> float:
    """The lowest y of `line` at `x`. Beyond its ends, that of the nearer end."""
    levels = [
        a[1] + (x - a[0]) * (b[1] - a[1]) / (b[0] - a[0]) for a, b in pairwise(line) if (a[0] <= x) != (b[0] <= x)
    ]
    return min(levels) if levels else min(line[0], line[-1], key=lambda end: abs(end[0] - x))[1]


def reach(ring: Outline, start: Point, toward: Point) -> float:
    """How far a ray runs before it leaves a counterclockwise outline. Zero if it starts outside."""
    (x, y), (dx, dy) = start, toward
    nearest, leaves = math.inf, False
    x0, y0 = ring[-1]
    side0 = dx * (y0 - y) - dy * (x0 - x)
    for x1, y1 in ring:
        side1 = dx * (y1 - y) - dy * (x1 - x)
        if (side0 <= 0) != (side1 <= 0):
            share = side0 / (side0 - side1)
            along = (x0 + (x1 - x0) * share - x) * dx + (y0 + (y1 - y0) * share - y) * dy
            if 0 <= along < nearest:
                nearest, leaves = along, side1 > side0
        x0, y0, side0 = x1, y1, side1
    return nearest if leaves else 0.0


def contact(line: Sequence[Point], outline: Outline) -> list[tuple[Point, Point]]:
    """The segments of `line` that touch an outline."""
    found = []
    for start, end in pairwise(line):
        (dx, dy), size = direction(start, end), math.dist(start, end)
        local = [
            ((x - start[0]) * dx + (y - start[1]) * dy, (y - start[1]) * dx - (x - start[0]) * dy) for x, y in outline
        ]
        for one, other in edges(local):
            if (one[1] > 2 * TOUCH and other[1] > 2 * TOUCH) or (one[1] < -2 * TOUCH and other[1] < -2 * TOUCH):
                continue
            (a, off_a), (b, off_b) = sorted((one, other))
            low, high = max(a, 0.0), min(b, size)
            if high - low > 2 * TOUCH and all(
                abs(off_a + (off_b - off_a) * (at - a) / (b - a)) < 1.5 * TOUCH for at in (low, high)
            ):
                found.append((stepped(start, (dx, dy), low), stepped(start, (dx, dy), high)))
    return found
