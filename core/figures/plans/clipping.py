"""The part of a mark that lies within a window."""

from collections.abc import Sequence

import shapely

from copestone.core.figures.drawing.marks import Bounds
from copestone.core.model.fields import Point

_FAR, _EDGE = 1e12, 1e-6


def clipped(points: Sequence[Point], closed: bool, bounds: Bounds) -> list[Sequence[Point]]:
    """An outline that lies wholly within keeps its corners exactly."""
    left, low, right, high = bounds
    if len(points) < (3 if closed else 2):
        return []
    if all(left - _EDGE <= x <= right + _EDGE and low - _EDGE <= y <= high + _EDGE for x, y in points):
        return [points]
    whole = shapely.make_valid(shapely.Polygon(points)) if closed else shapely.LineString(points)
    window = shapely.box(max(left, -_FAR), max(low, -_FAR), min(right, _FAR), min(high, _FAR))
    inside = shapely.intersection(whole, window)
    parts = (part for part in shapely.get_parts(inside) if (part.area if closed else part.length))
    lines = (shapely.get_coordinates(part.exterior if closed else part).tolist() for part in parts)
    return [[(x, y) for x, y in line[: -1 if closed else None]] for line in lines]


def clipped_strokes(points: Sequence[Point], bounds: Bounds) -> list[Point]:
    pairs = zip(points[::2], points[1::2], strict=True)
    return [end for pair in pairs for part in clipped(pair, False, bounds) for end in (part[0], part[-1])]
