"""What the sketch of a barrier, coping and slab implies: the recess, the points of rotation, and the fill above."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Any

import shapely
from shapely import LineString, Polygon

from copestone.core.model.barrier import Barrier
from copestone.core.model.fields import Outline, Point
from copestone.core.model.supports import MomentSlab
from copestone.core.sketch import polygon
from copestone.core.sketch.polygon import TOUCH


@dataclass(frozen=True)
class SlabShape:
    """`ceiling` is the recess's. `top_face` runs from the heel to the barrier; `thinnest` from the recess up to it."""

    concrete: Outline
    ceiling: tuple[Point, Point] | None
    point_a: Point
    point_b: Point | None
    heel: float
    top_face: Outline
    thinnest: tuple[Point, Point]
    fill: tuple[Outline, ...]
    pavement: tuple[Outline, ...]

    @property
    def width(self) -> float:
        return self.heel - self.point_a[0]

    def pivot(self, name: str) -> Point | None:
        return self.point_a if name == "A" else self.point_b


def slab_shape(barrier: Barrier, slab: MomentSlab) -> SlabShape:
    outlines = (barrier.corners, slab.coping_outline, slab.slab_outline)
    return _shape(outlines, slab.pavement_thickness, slab.point_a, slab.point_b)


def ring(shape: Any) -> Outline:
    return tuple(map(tuple, shapely.get_coordinates(shape.exterior)[:-1].tolist()))


@lru_cache(maxsize=64)
def joined(outlines: tuple[Outline, ...]) -> Any:
    """Parts that touch, as one shape."""
    whole = shapely.union_all([shapely.polygons(outline) for outline in outlines])
    if not isinstance(whole, Polygon):
        whole = whole.buffer(TOUCH, join_style="mitre").buffer(-TOUCH, join_style="mitre")
    return max(shapely.get_parts(whole), key=lambda part: part.area)


@lru_cache(maxsize=64)
def _shape(outlines: tuple[Outline, ...], pavement: float, point_a: Point | None, point_b: Point | None) -> SlabShape:
    barrier, coping, slab = outlines
    whole = joined(outlines)
    concrete = polygon.counterclockwise(ring(whole))
    heel = max(x for x, _ in slab)
    below = polygon.counterclockwise(ring(joined((coping, slab))))
    outer = min(below)
    underside = _walk(below, outer, min(point for point in below if point[0] > heel - TOUCH))
    recess, ceiling = _recess(underside, max(x for x, _ in coping))
    toe = polygon.base_corners(barrier)[1]
    top_face = _top_face(below, heel, toe)
    start = LineString(recess) if len(recess) > 1 else shapely.Point(recess[0])
    low, high = shapely.get_coordinates(shapely.shortest_line(start, LineString(top_face))).tolist()
    cover = _overburden(whole, concrete, polygon.top_corners(barrier)[1][0])
    return SlabShape(
        concrete,
        ceiling,
        point_a or recess[-1],
        point_b or (polygon.midpoint(*ceiling) if ceiling else None),
        heel,
        top_face,
        ((low[0], low[1]), (high[0], high[1])),
        *_split(cover, pavement),
    )


def _walk(outline: Outline, start: Point, end: Point) -> Outline:
    first = outline.index(start)
    turned = outline[first:] + outline[:first]
    return turned[: turned.index(end) + 1]


def _steep_down(start: Point, end: Point) -> bool:
    return start[1] - end[1] > 0.5 * abs(end[0] - start[0])


def _flat(start: Point, end: Point) -> bool:
    return abs(end[1] - start[1]) <= 0.5 * (end[0] - start[0])


def _recess(underside: Outline, inner: float) -> tuple[Outline, tuple[Point, Point] | None]:
    """The recess from its ceiling to the foot of its inner wall, which is point A; or that point alone."""
    last = len(underside) - 1

    def run(index: int, kind: Any) -> int:
        while index < last and kind(underside[index], underside[index + 1]):
            index += 1
        return index

    found = []
    index = 0
    while index < last:
        end = run(index, _flat)
        foot = run(end, _steep_down)
        # A drip groove is narrower than any panel, and a shear key lies beyond the coping.
        if foot > end and underside[end][0] - underside[index][0] > 1.5 and underside[end][0] < inner + TOUCH:
            found.append((underside[end][1], index, end, foot))
        index = max(end, index + 1)
    if not found:
        return (underside[run(0, _steep_down)],), None
    _, index, end, foot = max(found)
    return underside[index : foot + 1], (underside[index], underside[end])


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


def _overburden(whole: Any, concrete: Outline, traffic_side: float) -> list[Polygon]:
    """The space between the concrete and the roadway, on the traffic side of the barrier."""
    columns = [
        shapely.polygons([a, (a[0], 1.0 + max(a[1], b[1], 0)), (b[0], 1.0 + max(a[1], b[1], 0)), b])
        for a, b in polygon.edges(concrete)
        if a[0] - b[0] > 1e-9 and min(a[1], b[1]) < -1e-9 and a[0] > traffic_side
    ]
    if not columns:
        return []
    left, low, right, _ = polygon.bounds(concrete)
    space = shapely.union_all(columns).difference(whole).intersection(shapely.box(left, low, right, 0.0))
    return [part for part in _polygons(space) if part.bounds[3] > -1e-6]


def _polygons(shape: Any) -> list[Polygon]:
    return [part for part in shapely.get_parts(shape) if isinstance(part, Polygon) and part.area > 1e-6]


def _split(cover: list[Polygon], pavement: float) -> tuple[tuple[Outline, ...], tuple[Outline, ...]]:
    if not pavement:
        return tuple(map(ring, cover)), ()
    course = shapely.box(-1e5, -pavement, 1e5, 1.0)
    return (
        tuple(ring(piece) for part in cover for piece in _polygons(part.difference(course))),
        tuple(ring(piece) for part in cover for piece in _polygons(part.intersection(course))),
    )
