"""What can be taken hold of in a section, and what dragging it does."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Generic, NamedTuple, TypeVar

from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.bar_sizes import BAR_SIZES
from copestone.core.model.bars import Dowel, PlacedBar
from copestone.core.model.fields import FARTHEST, Outline, Point
from copestone.core.model.part import Path, at
from copestone.core.model.section import Section
from copestone.core.model.wall import Backslope, Toe
from copestone.core.sketch import placing, polygon
from copestone.core.sketch.editing import reshape
from copestone.core.sketch.editing.sizes import NamedSize, sizes
from copestone.core.sketch.editing.slab_edges import edge_sizes
from copestone.core.sketch.rebar.barrier import longitudinal
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units.dimensions import System
from copestone.core.units.registry import FT

P = TypeVar("P")


class Handle(NamedTuple, Generic[P]):
    """A point, or a line between two. `move` takes the new place of its first point, which keeps to any `axis`.

    `part` is what the properties should show for it. `split` adds a corner to an edge, or whatever else it `adds`. A
    handle that sets a size has the `datum` at which that would be zero, so that the size is what snaps.
    """

    name: str
    points: Outline
    move: Callable[[Point], P]
    part: Path
    axis: str = ""
    remove: Callable[[], P] | None = None
    split: Callable[[Point], P] | None = None
    datum: Point | None = None
    adds: str = "corner"


def handles(section: Section, system: System = "US") -> list[Handle[Section]]:
    """Points come before lines, as they should win where both are under the mouse."""
    found = [*_outlines(section, system), *_bars(section), *_slab(section, system), *_supports(section, system)]
    found += _wall(section, system)
    return sorted(found, key=lambda handle: len(handle.points))


def _outlines(section: Section, system: System) -> Iterator[Handle[Section]]:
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
            free = Handle(f"{part}'s edge", (start, end), edge, path, axis)
            sized = _standard_edge(section, (start, end), system) if part != "barrier" else None
            yield (sized or free)._replace(part=path, split=partial(reshape.add_corner, section, part, index))


def _standard_edge(section: Section, edge: Outline, system: System) -> Handle[Section] | None:
    """An edge of a standard slab type sets its sizes, so that the type is kept."""
    assert section.barrier and section.moment_slab
    shape = section.moment_slab.shape
    found = edge_sizes(shape, section.barrier.corners, *edge) if shape else None
    if not shape or not found:
        return None
    name, rate = next(iter(found.rates.items()))
    size = sizes(section)[f"moment_slab.shape.{name}"]

    def change(value: float) -> Section:
        others = {other: getattr(shape, other) + (value - size.value) * by / rate for other, by in found.rates.items()}
        changed = shape.but(**others | {name: value})
        try:
            return reshape.with_slab_shape(section, edits.within_limits(changed, shape))
        except InputError as error:
            raise InputError(f"the {error.place.lower()} would pass its limit") from None

    if len(found.rates) > 1:
        size = replace(size, stretch=size.stretch._replace(change=change))
    return _sized(size, edge, found.axis, rate, system)._replace(name=f"edge to set “{size.label}”")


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
        yield Handle(
            "dowel", leg, partial(shifted, leg[0]), path, remove=remove, split=partial(bent, index), adds="bend"
        )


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


def _slab(section: Section, system: System) -> Iterator[Handle[Section]]:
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
    if section.wall:
        front, top = shape.bearing.front, shape.bearing.top
        face = ((front, top), (front, min(y for _, y in shape.underside) - 1 * FT))
        cleared = partial(edits.remove, section, ("moment_slab", "panel_setback"))
        panel = _sized(sizes(section)["panel.setback"], face, "x", 1, system)
        yield panel._replace(part=("moment_slab",), remove=cleared if slab.panel_setback is not None else None)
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


def _sized(size: NamedSize, line: Outline, axis: str, rate: float, system: System) -> Handle[Section]:
    """A line that changes a named size by `rate` times its own movement."""
    index = "xy".index(axis)
    zero = line[0][index] - size.value / rate

    def move(to: Point) -> Section:
        return size.to(round(size.value + rate * (to[index] - line[0][index]), 12), system)

    part, *_ = size.key.split(".")
    name = size.key.replace(".", "'s ", 1).replace(".", " ").replace("_", " ")
    return Handle(name, line, move, (part,), axis, datum=(zero, zero))


def _supports(section: Section, system: System) -> Iterator[Handle[Section]]:
    if section.footing:
        low_left, low_right, high_right, *_, high_left = placing.footing_outline(section)
        yield _sized(sizes(section)["footing.width"], (low_right, high_right), "x", 2, system)
        yield _sized(sizes(section)["footing.width"], (low_left, high_left), "x", -2, system)
        yield _sized(sizes(section)["footing.depth"], (low_left, low_right), "y", -1, system)
    if section.deck:
        yield _sized(sizes(section)["deck.thickness"], placing.deck_outline(section)[:2], "y", -1, system)
    if section.deck and (overhang := section.deck.overhang):
        (edge, low), *_, (_, high) = placing.deck_outline(section)
        girder = ((edge + overhang.length, low), (edge + overhang.length, low - 1 * FT))
        yield _sized(sizes(section)["deck.overhang.edge_distance"], ((edge, low), (edge, high)), "x", -1, system)
        yield _sized(sizes(section)["deck.overhang.length"], girder, "x", 1, system)
    if section.pier and section.barrier:
        x = polygon.top_corners(section.barrier.corners)[1][0] - section.pier.offset
        yield _sized(sizes(section)["pier.offset"], ((x, 0), (x, 20 * FT)), "x", -1, system)
    if rail := section.post_and_beam:
        y = section.wall.rise(rail.setback) if section.wall else 0.0
        yield _sized(
            sizes(section)["post_and_beam.setback"], ((rail.setback, y), (rail.setback, y + 31)), "x", 1, system
        )


def _level(section: Section, name: str, path: Path, line: Outline, rate: float) -> Handle[Section]:
    def move(to: Point) -> Section:
        return edits.enter(section, path, max(at(section, path) + rate * (to[1] - line[0][1]), 0.0))

    return Handle(name, line, move, path[:-1], "y", datum=(0.0, line[0][1] - at(section, path) / rate))


def _wall(section: Section, system: System) -> Iterator[Handle[Section]]:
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
    yield _sized(sizes(section)["wall.height"], ((face, -height), (back, -height)), "y", -1, system)
    yield _sized(sizes(section)["wall.reinforcement_length"], ((back, -height), (back, 0)), "x", 1, system)
    yield _sized(sizes(section)["wall.reinforcement_length"], ((back, -height),), "x", 1, system)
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
