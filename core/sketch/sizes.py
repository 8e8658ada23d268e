"""A section's named dimensions. Each can be read from any outline, and set by stretching it."""

from collections.abc import Callable
from typing import NamedTuple

from copestone.core.errors import InputError
from copestone.core.model.edits import enter
from copestone.core.model.fields import Point
from copestone.core.model.part import Path, at
from copestone.core.model.section import Section
from copestone.core.sketch import polygon, reshape
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension
from copestone.core.units.registry import FT, IN

USUAL = {
    "slab.width": (2 * FT, 15 * FT),
    "slab.thickness": (4 * IN, 36 * IN),
    "slab.depth": (6 * IN, 60 * IN),
    "barrier.height": (27 * IN, 90 * IN),
}


class Size(NamedTuple):
    label: str
    dimension: Dimension
    value: float
    change: Callable[[float], Section]

    def to(self, value: float) -> Section:
        if value <= 0:
            raise InputError("must be more than zero", self.label)
        return self.change(value)


_latest: tuple[Section, dict[str, Size]] | None = None


def sizes(section: Section) -> dict[str, Size]:
    """The drawing and each field ask for them in turn, so the last section's are kept."""
    global _latest
    latest = _latest
    if latest is None or latest[0] is not section:
        latest = _latest = section, _sizes(section)
    return latest[1]


def _sizes(section: Section) -> dict[str, Size]:
    found: dict[str, Size] = {}
    if section.barrier:
        found |= _barrier(section)
    if section.moment_slab:
        found |= _slab(section)
    if wall := section.wall:
        found["wall.height"] = Size(
            "Wall height", dim.LENGTH, wall.height, lambda h: section.but(wall=wall.at_height(h))
        )
    plain: dict[Path, tuple[str, Dimension]] = {
        ("wall", "reinforcement_length"): ("Reinforcement length", dim.LENGTH),
        ("moment_slab", "length"): ("Slab length", dim.LENGTH),
        ("footing", "width"): ("Footing width", dim.SIZE),
        ("footing", "depth"): ("Footing depth", dim.SIZE),
        ("deck", "thickness"): ("Deck thickness", dim.SIZE),
        ("pier", "offset"): ("Pier offset", dim.SIZE),
        ("post_and_beam", "setback"): ("Posts from the face", dim.LENGTH),
        ("post_and_beam", "post_depth"): ("Post depth", dim.LENGTH),
    }
    if wall and wall.toe:
        plain["wall", "toe", "embedment"] = ("Embedment", dim.LENGTH)
    for path, (label, dimension) in plain.items():
        if at(section, path[:1]):
            found[".".join(map(str, path))] = Size(label, dimension, at(section, path), _entering(section, path))
    return found


def _entering(section: Section, path: Path) -> Callable[[float], Section]:
    return lambda value: enter(section, path, value)


def _shift(chosen: Callable[[Point], bool], dx: float, dy: float) -> reshape.Move:
    return lambda point: (point[0] + dx, point[1] + dy) if chosen(point) else point


def _barrier(section: Section) -> dict[str, Size]:
    barrier = section.barrier
    assert barrier
    corners, top, base = barrier.corners, barrier.top, barrier.base
    (back, toe), (top_back, top_front) = polygon.base_corners(corners), polygon.top_corners(corners)
    top_width, base_width = top_front[0] - top_back[0], toe[0] - back[0]
    ring = polygon.counterclockwise(corners)
    ring = ring[ring.index(toe) :] + ring[: ring.index(toe)]
    traffic_face = set(ring[: ring.index(top_front) + 1])

    def stretched(chosen: Callable[[Point], bool], dx: float, dy: float) -> Section:
        if shape := barrier.shape:
            changed = barrier.but(shape=shape.but(top_width=shape.top_width + dx, height=shape.height + dy))
        else:
            changed = barrier.but(outline=tuple(map(_shift(chosen, dx, dy), corners)))
        return reshape.with_barrier(section, changed)

    def height(value: float) -> Section:
        return stretched(lambda point: point[1] > top - (top - base) / 3, 0, value - top)

    def at_top(value: float) -> Section:
        return stretched(traffic_face.__contains__, value - top_width, 0)

    def at_base(value: float) -> Section:
        return stretched(lambda point: point in traffic_face and point[1] < base + 3.5, value - base_width, 0)

    return {
        "barrier.height": Size("Barrier height", dim.SIZE, top, height),
        "barrier.top_width": Size("Top width", dim.SIZE, top_width, at_top),
        "barrier.base_width": Size("Base width", dim.SIZE, base_width, at_base),
    }


def _slab(section: Section) -> dict[str, Size]:
    slab = section.moment_slab
    assert slab and section.barrier
    shape = slab_shape(section)
    heel_top = shape.top_face[0]
    heel_foot = min(y for x, y in slab.slab_outline if x > shape.heel - TOUCH)
    inner = polygon.bounds(slab.coping_outline)[2]
    lowest = max(-slab.underside, heel_foot)

    def size(label: str, now: float, chosen: Callable[[Point], bool], dx: float, dy: float) -> Size:
        def change(value: float) -> Section:
            return reshape.moved(section, _shift(chosen, dx * (value - now), dy * (value - now)), ("coping", "slab"))

        return Size(label, dim.LENGTH if label == "Slab width" else dim.SIZE, now, change)

    def at_heel(point: Point) -> bool:
        return point[0] > max(shape.heel - (shape.heel - inner) / 4, inner + TOUCH)

    found = {
        "slab.width": size("Slab width", shape.width, at_heel, 1, 0),
        "slab.thickness": size(
            "Heel thickness", heel_top[1] - heel_foot, lambda p: at_heel(p) and p[1] > heel_foot + TOUCH, 0, 1
        ),
        "slab.depth": size("Slab depth", slab.underside, lambda point: point[1] < lowest + TOUCH, 0, -1),
    }
    if shape.ceiling:
        (left, level), (right, _) = shape.ceiling

        def on_ceiling(point: Point) -> bool:
            return left - TOUCH < point[0] < right + TOUCH and abs(point[1] - level) < 0.5

        def on_outer_wall(point: Point) -> bool:
            return abs(point[0] - left) < 0.5 and point[1] < level + TOUCH

        found["recess.width"] = size("Recess width", right - left, on_outer_wall, -1, 0)
        found["recess.depth"] = size("Recess depth", level - shape.point_a[1], on_ceiling, 0, 1)
    return found
