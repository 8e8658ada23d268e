"""The usual cases of joining and offsetting outlines, which are several times quicker without shapely.

For any other case a function gives None or False, and its caller asks shapely. The tests compare the two.
"""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from copestone.core.memo import remembered
from copestone.core.model.fields import Outline, Point
from copestone.core.sketch import polygon
from copestone.core.sketch.polygon import TOUCH

# Shapely may smooth away a corner that stands less than this off the line between its neighbors.
_CLEAR_CORNER = 5 * TOUCH


def rounded(points: Iterable[Point]) -> Outline:
    """Without the arithmetic's noise, so that corners which should be level are level."""
    return tuple([(round(x * 1e9) / 1e9, round(y * 1e9) / 1e9) for x, y in points])


@remembered
def stitched(outlines: tuple[Outline, ...]) -> Outline | None:
    """The counterclockwise outline around parts that share whole edges."""
    edges = [edge for outline in outlines for edge in polygon.edges(polygon.counterclockwise(outline))]
    shared = {(b, a) for a, b in edges}
    outer = [edge for edge in edges if edge not in shared]
    following = dict(outer)
    if not outer or len(following) < len(outer):
        return None
    ring = [outer[0][0]]
    while (corner := following.pop(ring[-1], None)) is not None:
        ring.append(corner)
    corners = None if following or ring[0] != ring[-1] else _true_corners(ring[:-1])
    return corners if corners and is_simple(corners) else None


def _true_corners(ring: list[Point]) -> Outline | None:
    """Without the points that lie along a straight edge."""
    kept = []
    for (x0, y0), (x, y), (x1, y1) in zip(ring[-1:] + ring[:-1], ring, ring[1:] + ring[:1], strict=True):
        turn = abs((x - x0) * (y1 - y) - (y - y0) * (x1 - x))
        if turn > _CLEAR_CORNER * math.hypot(x1 - x0, y1 - y0):
            kept.append((x, y))
        elif turn > 1e-10 or (x - x0) * (x1 - x) + (y - y0) * (y1 - y) <= 0:
            return None
    return tuple(kept) if len(kept) > 2 else None


def is_simple(ring: Outline) -> bool:
    """True if each edge plainly keeps clear of all but its two neighbors. False leaves the question open."""
    gap, boxes = _CLEAR_CORNER, [(*_span(a[0], b[0]), *_span(a[1], b[1]), a, b) for a, b in polygon.edges(ring)]
    for index, (left, right, low, high, start, end) in enumerate(boxes):
        left, right, low, high = left - gap, right + gap, low - gap, high + gap
        for x0, x1, y0, y1, a, b in boxes[index + 2 : None if index else -1]:
            if y0 <= high and y1 >= low and x0 <= right and x1 >= left and not _apart(a, b, start, end, gap):
                return False
    return len(ring) > 3


def clear_inside(ring: Outline, lines: Iterable[tuple[Outline, float]]) -> list[bool]:
    """Whether each line, or single point, lies inside a simple outline and farther than its gap from every edge."""
    edges = list(polygon.edges(ring))
    boxes = [(*_span(a[0], b[0]), *_span(a[1], b[1]), a, b) for a, b in edges]
    rising = [(*a, *b) for a, b in edges if a[1] != b[1]]

    def is_clear(line: Outline, gap: float) -> bool:
        for start, end in pairwise(line) if len(line) > 1 else ((line[0], line[0]),):
            (left, right), (low, high) = _span(start[0], end[0]), _span(start[1], end[1])
            left, right, low, high = left - gap, right + gap, low - gap, high + gap
            for x0, x1, y0, y1, a, b in boxes:
                if y0 <= high and y1 >= low and x0 <= right and x1 >= left and not _apart(a, b, start, end, gap):
                    return False
        (x, y), inside = line[0], False
        for x0, y0, x1, y1 in rising:
            if (y0 <= y) != (y1 <= y) and x < x0 + (y - y0) * (x1 - x0) / (y1 - y0):
                inside = not inside
        return inside

    return [is_clear(line, gap) for line, gap in lines]


def _span(one: float, other: float) -> tuple[float, float]:
    return (one, other) if one < other else (other, one)


def _apart(a: Point, b: Point, c: Point, d: Point, gap: float) -> bool:
    """Whether the segments from `a` to `b` and from `c` to `d` are more than `gap` apart."""
    if _to_one_side(a, b, c, d, gap) or _to_one_side(c, d, a, b, gap):
        return True
    if c != d and not (_to_one_side(a, b, c, d, 0.0) or _to_one_side(c, d, a, b, 0.0)):
        return False
    pairs = ((c, a, b),) if c == d else ((c, a, b), (d, a, b), (a, c, d), (b, c, d))
    return all(math.dist(point, polygon.nearest_on(point, start, end)) > gap for point, start, end in pairs)


def _to_one_side(a: Point, b: Point, c: Point, d: Point, gap: float) -> bool:
    """Whether `c` and `d` lie on one side of the line through `a` and `b`, and more than `gap` from it."""
    x, y = a
    dx, dy, least = b[0] - x, b[1] - y, gap * math.dist(a, b)
    first, second = dx * (c[1] - y) - dy * (c[0] - x), dx * (d[1] - y) - dy * (d[0] - x)
    return (first > least and second > least) or (first < -least and second < -least)


class _Edge(NamedTuple):
    x: float
    y: float
    dx: float
    dy: float
    length: float


def mitered(ring: Outline, distance: float) -> Outline | None:
    """The line `distance` inside a counterclockwise outline, if it meets no other face. It may lose one short edge."""
    edges = [_Edge(*a, *polygon.direction(a, b), math.dist(a, b)) for a, b in polygon.edges(ring)]
    turns = [_turn(before, after) for before, after in zip(edges[-1:] + edges[:-1], edges, strict=True)]
    if any(abs(turn) < 0.05 or abs(turn) > 2.5 for turn in turns):
        return None
    kept = []
    for edge, (first, last) in zip(edges, pairwise((*turns, turns[0])), strict=True):
        left = edge.length - distance * (math.tan(first / 2) + math.tan(last / 2))
        if left > 1e-3:
            kept.append(edge)
        elif left > -1e-3 or first < 0 or last < 0 or first + last > 2.5:
            return None
    if len(kept) < max(len(edges) - 1, 3):
        return None
    corners = []
    for before, after in zip(kept[-1:] + kept[:-1], kept, strict=True):
        sine = before.dx * after.dy - before.dy * after.dx
        x, y = after.x - after.dy * distance, after.y + after.dx * distance
        along = (distance - before.dx * (y - before.y) + before.dy * (x - before.x)) / sine
        x, y = x + after.dx * along, y + after.dy * along
        if along > after.length or (x - before.x) * before.dx + (y - before.y) * before.dy < 0:
            return None
        corners.append((x, y))
    inner = rounded(corners)
    for ((x0, y0), (x1, y1)), edge in zip(polygon.edges(inner), kept, strict=True):
        if (x1 - x0) * edge.dx + (y1 - y0) * edge.dy < 1e-3:
            return None
    return inner if min(turns) > 0 or _has_no_neck(inner) else None


def _turn(before: _Edge, after: _Edge) -> float:
    return math.atan2(before.dx * after.dy - before.dy * after.dx, before.dx * after.dx + before.dy * after.dy)


def _has_no_neck(ring: Outline) -> bool:
    """Whether it rises once and falls once, with the rising side to the right of the falling side at every level."""
    first = ring.index(min(ring, key=lambda point: point[1]))
    turned = ring[first:] + ring[: first + 1]
    levels = [y for _, y in turned]
    top = levels.index(max(levels))
    if levels[:top] != sorted(levels[:top]) or levels[top:] != sorted(levels[top:], reverse=True):
        return False
    right, left = turned[: top + 1], turned[top:]
    for side, other, sign in ((right, left, 1), (left, right, -1)):
        across = [(y, x) for x, y in other]
        if any(
            sign * (x - polygon.level_at(across, y)) < _CLEAR_CORNER for x, y in side if levels[0] < y < levels[top]
        ):
            return False
    return polygon.signed_area(ring) > 0
