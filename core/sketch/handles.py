"""What can be taken hold of in a section, and what dragging it does."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import Generic, NamedTuple, TypeVar

from copestone.core.model import edits
from copestone.core.model.bar_sizes import BAR_SIZES
from copestone.core.model.bars import Dowel, PlacedBar
from copestone.core.model.fields import FARTHEST, Outline, Point
from copestone.core.model.part import Path, at
from copestone.core.model.section import Section
from copestone.core.model.wall import Backslope, Toe
from copestone.core.sketch import placing, polygon, reshape
from copestone.core.sketch.rebar.barrier import longitudinal
from copestone.core.sketch.sizes import sizes
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units.registry import FT

P = TypeVar("P")


class Handle(NamedTuple, Generic[P]):
    """A point, or a line between two. `move` takes the new place of its first point, which keeps to any `axis`.

    `part` is what the properties should show for it. `split` adds a corner to an edge. A handle that sets a size has
    the `datum` at which that would be zero, so that the size is what snaps.
    """

    name: str
    points: Outline
    move: Callable[[Point], P]
    part: Path
    axis: str = ""
    remove: Callable[[], P] | None = None
    split: Callable[[Point], P] | None = None
    datum: Point | None = None


def handles(section: Section) -> list[Handle[Section]]:
    """Points come before lines, as they should win where both are under the mouse."""
    found = [*_outlines(section), *_bars(section), *_slab(section), *_supports(section), *_wall(section)]
    return sorted(found, key=lambda handle: len(handle.points))


def _outlines(section: Section) -> Iterator[Handle[Section]]:
    for part, outline in reshape.outlines(section).items():
        path = ("barrier",) if part == "barrier" else ("moment_slab",)
        for index, (start, end) in enumerate(polygon.edges(outline)):

            def corner(to: Point, part: str = part, index: int = index) -> Section:
                return reshape.move_corners(section, part, {index: to})

            def edge(to: Point, part: str = part, index: int = index, start: Point = start) -> Section:
                return reshape.move_edge(section, part, index, (to[0] - start[0], to[1] - start[1]))

            axis = "x" if abs(end[1] - start[1]) > abs(end[0] - start[0]) else "y"
            yield Handle(
                f"{part}'s corner", (start,), corner, path, remove=partial(reshape.remove_corner, section, part, index)
            )
            yield Handle(
                f"{part}'s edge",
                (start, end),
                edge,
                path,
                axis,
                split=partial(reshape.add_corner, section, part, index),
            )


def _placing(section: Section, path: Path) -> Callable[[Point], Section]:
    return partial(edits.enter, section, path)


def _bars(section: Section) -> Iterator[Handle[Section]]:
    loose = loosened(section)
    for part in ("barrier", "moment_slab", "footing"):
        own = len(at(section, (part, "bars"))) if at(section, (part,)) else 0
        for index, bar in enumerate(at(loose, (part, "bars")) if at(loose, (part,)) else ()):
            owner, path = section if index < own else loose, (part, "bars", index)
            move, remove = _placing(owner, (*path, "position")), partial(edits.remove, owner, path)
            yield Handle("bar", (bar.position,), move, (part,), remove=remove)
    for part in ("barrier", "moment_slab"):
        for index in range(len(at(section, (part, "dowels"))) if at(section, (part,)) else 0):
            yield from _dowel(section, (part, "dowels", index))


def _dowel(section: Section, path: Path) -> Iterator[Handle[Section]]:
    """Its ends and bends, and its legs, which move it whole."""
    dowel: Dowel = at(section, path)
    points, remove = dowel.points, partial(edits.remove, section, path)

    def along(line: Outline) -> Section:
        return edits.put(section, path, dowel.but(start=line[0], bends=line[1:-1] or None, end=line[-1]))

    def with_point(index: int, to: Point) -> Section:
        return along((*points[:index], to, *points[index + 1 :]))

    def shifted(start: Point, to: Point) -> Section:
        return along(tuple((x + to[0] - start[0], y + to[1] - start[1]) for x, y in points))

    def bent(leg: int, near: Point) -> Section:
        return along((*points[: leg + 1], polygon.nearest_on(near, *points[leg : leg + 2]), *points[leg + 1 :]))

    for index, point in enumerate(points):
        if index in (0, len(points) - 1):
            yield Handle("dowel", (point,), partial(with_point, index), path, remove=remove)
        else:
            straightened = partial(along, (*points[:index], *points[index + 1 :]))
            yield Handle("dowel's bend", (point,), partial(with_point, index), path, remove=straightened)
    for index, leg in enumerate(pairwise(points)):
        yield Handle("dowel", leg, partial(shifted, leg[0]), path, remove=remove, split=partial(bent, index))


def loosened(section: Section) -> Section:
    """`section` with the barrier's pattern of longitudinal bars turned into bars that can be moved one by one."""
    barrier = section.barrier
    if not barrier or not barrier.longitudinal_bars:
        return section
    size = barrier.longitudinal_bars.size
    pattern = (bar for bar in longitudinal(barrier) if not bar.placed)
    placed = tuple(PlacedBar.model_construct(size=size, position=bar.position) for bar in pattern)
    return section.but(barrier=barrier.but(longitudinal_bars=None, bars=barrier.bars + placed))


def _owner(section: Section, point: Point) -> str:
    barrier = section.barrier
    below = barrier and point[1] < barrier.base
    return "moment_slab" if below and section.moment_slab else "footing" if below and section.footing else "barrier"


def with_bar(section: Section, point: Point, size: str) -> Section:
    assert size in BAR_SIZES
    return edits.append(section, (_owner(section, point), "bars"), PlacedBar(size=size, position=point))


def with_dowel(section: Section, start: Point, end: Point, size: str) -> Section:
    """A dowel that reaches into the barrier is the barrier's."""
    owner = _owner(section, max(start, end, key=lambda point: point[1]))
    return edits.append(
        section, ("barrier" if owner == "footing" else owner, "dowels"), Dowel(size=size, start=start, end=end)
    )


def _slab(section: Section) -> Iterator[Handle[Section]]:
    slab = section.moment_slab
    if not slab or not section.barrier:
        return
    shape = slab_shape(section)
    if pivot := shape.bearing.pivot:
        path = ("moment_slab", f"point_{slab.rotation_point.lower()}")
        # It hangs just under its point, where the marker is, so that the corner there can still be taken.
        grip = (pivot[0], pivot[1] - 1.0)

        def place(to: Point) -> Section:
            return edits.enter(section, path, (to[0], to[1] + 1.0))

        yield Handle(
            f"point {slab.rotation_point}", (grip,), place, path[:1], remove=partial(edits.remove, section, path)
        )
    if slab.has_transverse_steel:
        cut, where = slab.critical_section or shape.thinnest, ("moment_slab", "critical_section")
        for index in (0, 1):
            grip = polygon.midpoint(cut[index], polygon.midpoint(*cut))

            def swing(to: Point, index: int = index, grip: Point = grip) -> Section:
                wanted = (cut[index][0] + to[0] - grip[0], cut[index][1] + to[1] - grip[1])
                on_surface = min(
                    (polygon.nearest_on(wanted, *edge) for edge in polygon.edges(shape.concrete)),
                    key=partial(math.dist, wanted),
                )
                return edits.enter(section, where, (on_surface, cut[1]) if index == 0 else (cut[0], on_surface))

            yield Handle("critical section", (grip,), swing, where[:1], remove=partial(edits.remove, section, where))


def _sized(section: Section, key: str, line: Outline, axis: str, rate: float) -> Handle[Section]:
    """A line that changes a named size by `rate` times its own movement."""
    index = "xy".index(axis)
    zero = line[0][index] - sizes(section)[key].value / rate

    def move(to: Point) -> Section:
        size = sizes(section)[key]
        return size.to(size.value + rate * (to[index] - line[0][index]))

    return Handle(
        key.replace(".", "'s ").replace("_", " "), line, move, tuple(key.split(".")[:1]), axis, datum=(zero, zero)
    )


def _supports(section: Section) -> Iterator[Handle[Section]]:
    if section.footing:
        low_left, low_right, high_right, *_, high_left = placing.footing_outline(section)
        yield _sized(section, "footing.width", (low_right, high_right), "x", 2)
        yield _sized(section, "footing.width", (low_left, high_left), "x", -2)
        yield _sized(section, "footing.depth", (low_left, low_right), "y", -1)
    if section.deck:
        yield _sized(section, "deck.thickness", placing.deck_outline(section)[:2], "y", -1)
    if section.pier and section.barrier:
        x = polygon.top_corners(section.barrier.corners)[1][0] - section.pier.offset
        yield _sized(section, "pier.offset", ((x, 0), (x, 20 * FT)), "x", -1)
    if rail := section.post_and_beam:
        y = section.wall.rise(rail.setback) if section.wall else 0.0
        yield _sized(section, "post_and_beam.setback", ((rail.setback, y), (rail.setback, y + 31)), "x", 1)


def _level(section: Section, name: str, path: Path, line: Outline, rate: float) -> Handle[Section]:
    def move(to: Point) -> Section:
        return edits.enter(section, path, max(at(section, path) + rate * (to[1] - line[0][1]), 0.0))

    return Handle(name, line, move, path[:-1], "y", datum=(0.0, line[0][1] - at(section, path) / rate))


def _wall(section: Section) -> Iterator[Handle[Section]]:
    wall = section.wall
    if not wall:
        return
    face, height, length = placing.facing(section).back, wall.height, wall.reinforcement_length
    back, left = face + length, face - 0.3 * height - FT
    for index, layer in enumerate(wall.layers):
        path = ("wall", "layers", index)
        line = ((face, -layer.depth), (face + wall.length_of(layer), -layer.depth))
        yield _level(section, f"layer {index + 1}", (*path, "depth"), line, -1)._replace(
            part=("wall", "layers"), remove=partial(edits.remove, section, path)
        )
    yield _sized(section, "wall.height", ((face, -height), (back, -height)), "y", -1)
    yield _sized(section, "wall.reinforcement_length", ((back, -height), (back, 0)), "x", 1)
    yield _sized(section, "wall.reinforcement_length", ((back, -height),), "x", 1)
    if not section.moment_slab:
        run = wall.crest if 0 < wall.crest < math.inf else length * 0.75

        def slope(to: Point) -> Section:
            if to[1] <= 0:
                return edits.remove(section, ("wall", "backslope"))
            rise = to[1] if 0 < wall.crest < math.inf else None
            return edits.put(
                section,
                ("wall", "backslope"),
                Backslope.model_construct(angle=math.atan2(to[1], to[0] - face), height=rise),
            )

        yield Handle("backslope", ((face + run, wall.rise(run)),), slope, ("wall", "backslope"))
    toe = wall.toe or Toe(embedment=0)
    ground = toe.embedment - height
    if wall.groundwater_depth is not None:
        y = -wall.groundwater_depth
        yield _level(section, "groundwater", ("wall", "groundwater_depth"), ((face, y), (back + 0.35 * height, y)), -1)
    for name in ("design_flood", "check_flood"):
        if flood := getattr(wall, name):
            for key, y, rate in (("level", flood.level - height, 1), ("scour", ground - flood.scour, -1)):
                yield _level(
                    section,
                    f"{name.replace('_', ' ')}'s {key}",
                    ("wall", name, key),
                    ((face - 0.6 * height - FT, y), (face, y)),
                    rate,
                )
    with_toe = edits.put(section, ("wall", "toe"), toe)
    foot = (
        (face - min(toe.slope_height / math.tan(toe.slope), FARTHEST), ground - toe.slope_height)
        if toe.slope
        else (left, ground)
    )
    far = foot if toe.slope else (face - 4 * height, ground)
    yield _level(with_toe, "ground at the toe", ("wall", "toe", "embedment"), ((face, ground), far), 1)

    def fall(to: Point) -> Section:
        drop = ground - to[1]
        changed = toe.but(slope=math.atan2(drop, face - to[0]), slope_height=drop) if drop >= 1 else toe.but(slope=0.0)
        return edits.put(section, ("wall", "toe"), changed)

    yield Handle("slope at the toe", (foot,), fall, ("wall", "toe"))
