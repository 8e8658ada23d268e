"""Outlines joined and offset, by shapely."""

from typing import Any

import shapely
from shapely import Polygon

from copestone.core.memo import remembered
from copestone.core.model.fields import Outline
from copestone.core.sketch import polygon
from copestone.core.sketch.polygon import TOUCH


def ring(shape: Any) -> Outline:
    """A polygon's outer corners, counterclockwise."""
    corners = shapely.get_coordinates(shapely.get_exterior_ring(shape))[:-1].round(9) + 0.0
    return polygon.counterclockwise([(x, y) for x, y in corners.tolist()])


@remembered
def solid(outline: Outline) -> Any:
    return shapely.polygons(outline)


def _largest(shape: Any) -> Any:
    return shape if isinstance(shape, Polygon) else max(shapely.get_parts(shape), key=lambda part: part.area)


@remembered
def joined(outlines: tuple[Outline, ...]) -> Any:
    """Parts that touch, as one shape, without the slivers and needless corners that rounding leaves."""
    parts = [solid(outline) for outline in outlines]
    whole: Any = shapely.union_all(parts) if len(parts) > 1 else parts[0]
    if not isinstance(whole, Polygon) or shapely.minimum_clearance(whole) < 2.5 * TOUCH:
        whole = whole.buffer(TOUCH, join_style="mitre").buffer(-TOUCH, join_style="mitre")
    return shapely.simplify(_largest(whole), TOUCH / 2)


@remembered
def joined_ring(outlines: tuple[Outline, ...]) -> Outline:
    return ring(joined(outlines))


@remembered
def inset(outline: Outline, distance: float) -> Outline:
    """The line `distance` inside `outline`, counterclockwise; empty if it is too thin."""
    inner = shapely.buffer(joined((outline,)), -distance, join_style="mitre")
    return () if inner.is_empty else ring(_largest(inner))


@remembered
def above(outline: Outline, level: float) -> Outline:
    """The part of `outline` above the level y."""
    left, low, right, high = polygon.bounds(outline)
    if level < low + TOUCH:
        return outline
    if level > high - 1:
        return ()
    # Just above the level, so that a ledge which is drawn slightly off it leaves no sliver.
    return ring(_largest(joined((outline,)).intersection(shapely.box(left, level + TOUCH, right, high))))
