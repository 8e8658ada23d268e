"""What the sketch of a barrier, coping and slab implies: its faces, what bears, and the fill above."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import shapely
from shapely import Polygon

from copestone.core.memo import for_the_same_object, remembered
from copestone.core.model.fields import Outline, Point
from copestone.core.model.outlines import walk
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.bearing import Bearing, Placing, bearing
from copestone.core.sketch.plain_solids import rounded
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.solids import joined_ring, ring


@dataclass(frozen=True)
class SlabShape:
    """`top_face` runs from the heel to the barrier, and `underside` from the outer face to the heel.

    `thinnest` is the coping's thinnest cut between the two, and `inner` the x at which the slab proper begins.
    """

    concrete: Outline
    underside: Outline
    top_face: Outline
    bearing: Bearing
    inner: float
    heel: float
    thinnest: tuple[Point, Point]
    fill: tuple[Outline, ...]
    pavement: tuple[Outline, ...]

    @property
    def point_a(self) -> Point:
        return self.bearing.point_a

    @property
    def ceiling(self) -> tuple[Point, Point] | None:
        return self.bearing.ceiling

    @property
    def width(self) -> float:
        return self.heel - self.point_a[0]

    @property
    def soffit(self) -> float:
        """The level above which the coping is whole: the top of its recess or of its lip."""
        above = self.bearing.recess or self.bearing.lip
        return max(y for _, y in above) if above else min(y for _, y in self.underside)


def facing_thickness(section: Section) -> float | None:
    """That of the wall's facing, or else the one entered with the slab."""
    wall, slab = section.wall, section.moment_slab
    if wall and wall.blocks:
        return wall.blocks.depth
    if wall and wall.panel:
        return wall.panel.thickness
    return slab.panel_thickness if slab else None


@for_the_same_object
def slab_shape(section: Section) -> SlabShape:
    barrier, slab = section.barrier, section.moment_slab
    assert barrier and slab
    thickness, rests = facing_thickness(section), slab.rotation_point == "B"
    placing = Placing(slab.panel_setback, thickness, slab.panel_gap, slab.point_a, slab.point_b, rests)
    return _shape((barrier.corners, slab.coping_outline, slab.slab_outline), slab.pavement_thickness, placing)


@remembered
def _shape(outlines: tuple[Outline, ...], pavement: float, placing: Placing) -> SlabShape:
    barrier, coping, slab = outlines
    concrete, traffic_side = joined_ring(outlines), polygon.top_corners(barrier)[1][0]
    cover = _plain_cover(concrete, traffic_side, pavement) or _split(_overburden(concrete, traffic_side), pavement)
    return SlabShape(concrete, *_faces(coping, slab, polygon.base_corners(barrier)[1], placing), *cover)


class _SlabFaces(NamedTuple):
    """The part of a `SlabShape` that depends on the barrier only through its toe."""

    underside: Outline
    top_face: Outline
    bearing: Bearing
    inner: float
    heel: float
    thinnest: tuple[Point, Point]


@remembered
def _faces(coping: Outline, slab: Outline, toe: Point, placing: Placing) -> _SlabFaces:
    below = joined_ring((coping, slab))
    left, _, heel, _ = polygon.bounds(below)
    outer = min((point for point in below if point[0] < left + TOUCH), key=lambda point: point[1])
    heel_foot = min((point for point in below if point[0] > heel - TOUCH), key=lambda point: point[1])
    underside, inner = walk(below, outer, heel_foot), polygon.bounds(coping)[2]
    found, top_face = bearing(underside, inner, placing), _top_face(below, heel, toe)
    thinnest = _thinnest(found.recess, underside, top_face, inner)
    return _SlabFaces(underside, top_face, found, max(inner, toe[0]), heel, thinnest)


def _thinnest(recess: Outline, underside: Outline, top_face: Outline, inner: float) -> tuple[Point, Point]:
    """Up from the recess, or straight down through the coping behind it."""
    cuts = [(point, polygon.nearest_along(point, top_face)) for point in recess]
    cuts += [(polygon.nearest_along(point, recess), point) for point in top_face if recess]
    # A flatter cut, as from an overhang, runs under the barrier and not through the coping.
    cuts = [(low, high) for low, high in cuts if high[1] - low[1] > 0.61 * abs(high[0] - low[0])]
    tops = [point for point in top_face if point[0] < inner + TOUCH] or [top_face[-1]]
    vertical = [((x, polygon.level_at(underside, x)), (x, y)) for x, y in tops]
    cuts += [cut for cut in vertical if not cuts or cut[0][0] > recess[-1][0]]
    # Of cuts that are equally thin, that nearest the barrier is taken, however their ends were rounded.
    return min(cuts, key=lambda cut: math.dist(*cut) + 0.003 * (cut[0][0] + cut[1][0]))


def _top_face(below: Outline, heel: float, toe: Point) -> Outline:
    start = max((point for point in below if point[0] > heel - TOUCH), key=lambda point: point[1])
    first = below.index(start)
    face = [start]
    for a, b in pairwise(below[first:] + below[: first + 1]):
        nearest = polygon.nearest_on(toe, a, b)
        if abs(nearest[0] - toe[0]) + abs(nearest[1] - toe[1]) < 2 * TOUCH:
            return (*face, nearest)
        face.append(b)
    # The barrier overhangs its coping, so the face ends at the coping's highest corner.
    return tuple(face[: max(range(1, len(face)), key=lambda index: face[index][1]) + 1])


def _covered_edges(concrete: Outline, traffic_side: float) -> list[tuple[Point, Point]]:
    """Those that face upward, below the roadway and on the traffic side of the barrier."""
    return [
        (a, b)
        for a, b in polygon.edges(concrete)
        if a[0] - b[0] > TOUCH and (a[1] < -TOUCH or b[1] < -TOUCH) and a[0] > traffic_side
    ]


def _plain_cover(
    concrete: Outline, traffic_side: float, pavement: float
) -> tuple[tuple[Outline, ...], tuple[Outline, ...]] | None:
    """The fill and the pavement without shapely, where the concrete never falls between the heel and the roadway."""
    heel = max(concrete)
    first = concrete.index(heel)
    turned = concrete[first:] + concrete[:first]
    end = next((index for index, (_, y) in enumerate(turned) if y >= 0), 0)
    face, above = turned[: end + 1], [y >= 0 for _, y in turned[end:]]
    sloping = [(a, b) for a, b in pairwise(face) if a[0] != b[0]]
    if not sloping or set(sloping) != set(_covered_edges(concrete, traffic_side)):
        return None
    # Past the roadway the outline must stay above it until it goes down the back.
    if any(b[1] < a[1] for a, b in pairwise(face)) or above != sorted(above, reverse=True):
        return None

    def layer(low: float, high: float) -> tuple[Outline, ...]:
        low = max(low, heel[1])
        if high <= low:
            return ()
        points = [(heel[0], low), (heel[0], high)]
        for (x0, y0), (x1, y1) in reversed(list(pairwise(face))):
            if y1 > low and y0 < high:
                ends = (min(y1, high), max(y0, low))
                points += [(x0 + (x1 - x0) * (y - y0) / (y1 - y0) if y1 > y0 else x1, y) for y in ends]
        corners = tuple(dict.fromkeys(rounded(points)))
        return (corners,) if polygon.signed_area(corners) > 1e-6 else ()

    return layer(-math.inf, -pavement), layer(-pavement, 0.0)


def _overburden(concrete: Outline, traffic_side: float) -> list[Polygon]:
    """The space between the concrete and the roadway, on the traffic side of the barrier."""
    columns = [
        shapely.polygons([a, (a[0], 1.0 + max(a[1], b[1], 0)), (b[0], 1.0 + max(a[1], b[1], 0)), b])
        for a, b in _covered_edges(concrete, traffic_side)
    ]
    if not columns:
        return []
    left, low, right, _ = polygon.bounds(concrete)
    # Cut from the same corners as the columns, or rounding leaves slivers along a sloping face.
    space = shapely.union_all(columns).difference(shapely.polygons(concrete))
    space = shapely.intersection(space, shapely.box(left, low, right, 0.0))
    return [part for part in _polygons(space) if part.bounds[3] > -TOUCH]


def _polygons(shape: Any) -> list[Polygon]:
    parts = [shape] if isinstance(shape, Polygon) else shapely.get_parts(shape)
    return [part for part in parts if isinstance(part, Polygon) and part.area > 1e-6]


def _split(cover: list[Polygon], pavement: float) -> tuple[tuple[Outline, ...], tuple[Outline, ...]]:
    if not pavement:
        return tuple(map(ring, cover)), ()
    course = shapely.box(-1e5, -pavement, 1e5, 1.0)
    return (
        tuple(ring(piece) for part in cover for piece in _polygons(part.difference(course))),
        tuple(ring(piece) for part in cover for piece in _polygons(part.intersection(course))),
    )
