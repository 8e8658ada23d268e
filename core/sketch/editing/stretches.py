"""The named sizes of a section: the barrier's, its support's, the wall's and the pier's."""

from copestone.core.model.part import Path, at
from copestone.core.model.section import Section
from copestone.core.model.slab_types import (
    THINNEST,
)
from copestone.core.sketch import polygon
from copestone.core.sketch.shaping import reshape
from copestone.core.sketch.shaping.stretch import Chosen, Stretch, of_input, shift
from copestone.core.sketch.supports.registry import support_of
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT, IN

_INPUTS: dict[Path, str] = {
    ("pier", "offset"): "Pier offset",
    ("post_and_beam", "setback"): "Post setback",
    ("post_and_beam", "post_depth"): "Post depth",
    ("wall", "toe", "embedment"): "Embedment",
}


def stretches(section: Section) -> dict[str, Stretch]:
    found = _barrier(section) if section.barrier else {}
    support = support_of(section)
    if support:
        found |= support.drawn_sizes()
    if wall := section.wall:
        height = of_input(section, ("wall", "height"), "Wall height")
        found["wall.height"] = height._replace(change=lambda value: section.but(wall=wall.at_height(value)))
        found["wall.reinforcement_length"] = of_input(section, ("wall", "reinforcement_length"), "Reinforcement length")
    own: dict[Path, str] = {(support.field, *path): label for path, label in support.sizes.items()} if support else {}
    for path, label in (own | _INPUTS).items():
        if all(at(section, path[:length]) for length in range(1, len(path))):
            found[".".join(map(str, path))] = of_input(section, path, label)
    return found


def _barrier(section: Section) -> dict[str, Stretch]:
    barrier = section.barrier
    assert barrier
    corners, top, base = barrier.corners, barrier.top, barrier.base
    (back, toe), (top_back, top_front) = polygon.base_corners(corners), polygon.top_corners(corners)
    top_width, base_width = top_front[0] - top_back[0], toe[0] - back[0]
    ring = polygon.counterclockwise(corners)
    ring = ring[ring.index(toe) :] + ring[: ring.index(toe)]
    traffic_face = set(ring[: ring.index(top_front) + 1])

    def stretched(chosen: Chosen, dx: float, dy: float) -> Section:
        if shape := barrier.shape:
            changed = barrier.but(shape=shape.but(top_width=shape.top_width + dx, height=shape.height + dy))
        else:
            changed = barrier.but(outline=tuple(map(shift(chosen, dx, dy), corners)))
        return reshape.with_barrier(section, changed)

    def height(value: float) -> Section:
        return stretched(lambda point: point[1] > top - (top - base) / 3, 0, value - top)

    def at_top(value: float) -> Section:
        return stretched(traffic_face.__contains__, value - top_width, 0)

    def at_base(value: float) -> Section:
        return stretched(lambda point: point in traffic_face and point[1] < toe[1] + 3.5, value - base_width, 0)

    batter = base_width - top_width
    base_range = (THINNEST + batter, 48 * IN + batter) if barrier.shape else (THINNEST, 8 * FT)
    return {
        "barrier.height": Stretch("Barrier height", dim.SIZE, top, height, 18 * IN, 120 * IN),
        "barrier.top_width": Stretch("Top width", dim.SIZE, top_width, at_top, THINNEST, 48 * IN),
        "barrier.base_width": Stretch("Base width", dim.SIZE, base_width, at_base, *base_range),
    }
