"""Which edges of a barrier's outline are its base and its top. Neither has to be exactly horizontal."""

from collections.abc import Sequence

from copestone.core.memo import remembered
from copestone.core.model.fields import Outline, Point

# Parts this close together touch: half a millimeter.
TOUCH = 0.02
# An edge that is steeper than this belongs to a face. These limits avoid the round sizes that people draw.
_STEEPEST = 0.31
_DEEPEST_KEY = 6.1
_TOP_RELIEF = 1.6


def signed_area(outline: Sequence[Point]) -> float:
    left, low = outline[0]
    edges = zip(outline, (*outline[1:], outline[0]), strict=True)
    return sum((x0 - left) * (y1 - low) - (x1 - left) * (y0 - low) for (x0, y0), (x1, y1) in edges) / 2


def counterclockwise(outline: Sequence[Point]) -> Outline:
    return tuple(outline if signed_area(outline) > 0 else reversed(outline))


def walk(ring: Outline, start: Point, end: Point) -> Outline:
    """The corners of `ring` from `start` to `end`, in its own order."""
    first = ring.index(start)
    turned = ring[first:] + ring[:first]
    return turned[: turned.index(end) + 1]


def _flat_ends(ring: Outline, sign: int, low: float, high: float) -> list[Point]:
    """The ends of the nearly horizontal edges between two elevations that face down (`sign` 1) or up (−1)."""
    return [
        point
        for a, b in zip(ring, (*ring[1:], ring[0]), strict=True)
        if abs(b[1] - a[1]) <= _STEEPEST * sign * (b[0] - a[0]) and max(a[1], b[1]) >= low and min(a[1], b[1]) <= high
        for point in (a, b)
    ]


@remembered
def base_line(outline: Outline) -> Outline:
    """A barrier's base from its back corner to its toe, with any slope or key."""
    ring = counterclockwise(outline)
    low, high = min(y for _, y in ring), max(y for _, y in ring)
    reach = min(max(low + _DEEPEST_KEY, TOUCH), (low + high) / 2)
    ends = _flat_ends(ring, 1, low, reach) or [point for point in ring if point[1] < low + TOUCH]
    return walk(ring, min(ends), max(ends))


def base_corners(outline: Sequence[Point]) -> tuple[Point, Point]:
    """The back and traffic corners of a barrier's base."""
    line = base_line(tuple(outline))
    return line[0], line[-1]


def top_corners(outline: Sequence[Point]) -> tuple[Point, Point]:
    return _top_corners(tuple(outline))


@remembered
def _top_corners(outline: Outline) -> tuple[Point, Point]:
    high = max(y for _, y in outline)
    ends = _flat_ends(counterclockwise(outline), -1, high - _TOP_RELIEF, high)
    ends = ends or [point for point in outline if point[1] > high - TOUCH]
    return min(ends), max(ends)
