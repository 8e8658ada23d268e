"""Outlines joined and offset, by shapely."""

from collections.abc import Callable
from typing import Any, NamedTuple

import shapely
from shapely import Polygon

from copestone.core.memo import remembered
from copestone.core.model.fields import Outline
from copestone.core.sketch import plain_solids, polygon
from copestone.core.sketch.polygon import TOUCH


class Solid(NamedTuple):
    """Concrete whose shapely `shape` is made only if it is needed. It has `corners` if it is one simple outline."""

    corners: Outline | None
    shape: Callable[[], Any]


def solid_of(outlines: tuple[Outline, ...]) -> Solid:
    return Solid(plain_solids.stitched(outlines), lambda: joined(outlines))


def ring(shape: Any) -> Outline:
    """A polygon's outer corners, counterclockwise."""
    corners = shapely.get_coordinates(shapely.get_exterior_ring(shape))[:-1].round(9) + 0.0
    return polygon.counterclockwise([(x, y) for x, y in corners.tolist()])


def solid(outline: Outline) -> Any:
    return shapely.polygons(outline)


def _largest(shape: Any) -> Any:
    return shape if isinstance(shape, Polygon) else max(shapely.get_parts(shape), key=lambda part: part.area)


def joined(outlines: tuple[Outline, ...]) -> Any:
    """Parts that touch, as one shape, without the slivers and needless corners that rounding leaves."""
    corners = plain_solids.stitched(outlines)
    return solid(corners) if corners else _united(outlines)


@remembered
def _united(outlines: tuple[Outline, ...]) -> Any:
    parts = [solid(outline) for outline in outlines]
    whole: Any = shapely.union_all(parts) if len(parts) > 1 else parts[0]
    if not isinstance(whole, Polygon) or shapely.minimum_clearance(whole) < 2.5 * TOUCH:
        whole = whole.buffer(TOUCH, join_style="mitre").buffer(-TOUCH, join_style="mitre")
    return shapely.simplify(_largest(whole), TOUCH / 2)


def has_a_void(outlines: tuple[Outline, ...]) -> bool:
    return not plain_solids.stitched(outlines) and bool(_united(outlines).interiors)


@remembered
def joined_ring(outlines: tuple[Outline, ...]) -> Outline:
    corners = plain_solids.stitched(outlines)
    return plain_solids.rounded(corners) if corners else ring(joined(outlines))


@remembered
def inset(outline: Outline, distance: float) -> Outline:
    """The line `distance` inside `outline`, counterclockwise; empty if it is too thin."""
    corners = plain_solids.stitched((outline,))
    return (corners and plain_solids.mitered(corners, distance)) or inset_loop(outline, distance)


@remembered
def inset_loop(outline: Outline, distance: float) -> Outline:
    """The same line, from the corner at which shapely starts it. That is where a closed tie has its hooks."""
    inner = shapely.buffer(_united((outline,)), -distance, join_style="mitre")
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
    return ring(_largest(_united((outline,)).intersection(shapely.box(left, level + TOUCH, right, high))))
