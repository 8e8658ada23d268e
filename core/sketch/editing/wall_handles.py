"""What can be dragged in a wall: its layers, sizes, face, ground, soils, water and loads."""

import math
from collections.abc import Iterator
from functools import partial

from copestone.core.model import edits
from copestone.core.model.fields import FARTHEST, Outline, Point
from copestone.core.model.part import Path, at
from copestone.core.model.section import Section
from copestone.core.model.wall import STEEPEST_BATTER, Backslope, Toe
from copestone.core.sketch.shaping.handle import Handle, SizeHandle
from copestone.core.sketch.shaping.item import LAYER, OTHER, Item
from copestone.core.sketch.wall_shape import WallShape, between, wall_shape
from copestone.core.units.registry import FT, IN

BATTER = Item(OTHER, ("wall", "batter"), "batter")
BENCH = Item(OTHER, ("wall", "toe", "bench"), "bench")
GROUNDWATER = Item(OTHER, ("wall", "groundwater_depth"), "groundwater")
TOP_FILL = Item(OTHER, ("wall", "top_fill"), "soil over the fill")


def load_item(index: int) -> Item:
    return Item(OTHER, ("wall", "strip_loads", index), "load")


def stratum_item(index: int) -> Item:
    return Item(OTHER, ("wall", "strata", index), "stratum")


def wall_handles(section: Section, sized: SizeHandle) -> Iterator[Handle[Section]]:
    if not (wall := section.wall):
        return
    shape, length, base = wall_shape(section), wall.reinforcement_length, -wall.height
    for index, layer in enumerate(wall.layers):
        path = ("wall", "layers", index)
        line = shape.at(0.0, -layer.depth), shape.at(wall.length_of(layer), -layer.depth)
        yield _level(section, f"layer {index + 1}", (*path, "depth"), line, -1)._replace(
            part=("wall", "layers"), remove=partial(edits.remove, section, path), item=Item(LAYER, path)
        )
    heel = shape.at(length, base)
    yield sized("wall.height", (shape.at(0.0, base), heel), "y", -1)
    yield sized("wall.reinforcement_length", (heel, shape.at(length, 0.0)), "x", 1)
    yield sized("wall.reinforcement_length", (heel,), "x", 1)
    for found in (_loads, _backslope, _water, _toe, _batter, _soils):
        yield from found(shape)


def wall_areas(section: Section) -> Iterator[tuple[Item, Outline]]:
    """What a click inside it selects, besides the reinforced zone."""
    shape = wall_shape(section)
    for index, strip in enumerate(shape.wall.strip_loads):
        yield load_item(index), shape.load_outline(strip)
    for index, outline in enumerate(shape.foundation_soils[1:]):
        yield stratum_item(index), outline
    if (top := shape.wall.top_fill) and (outline := between(shape.reinforced_zone, -top.thickness, math.inf)):
        yield TOP_FILL, outline


def _level(section: Section, name: str, path: Path, line: Outline, rate: float) -> Handle[Section]:
    def move(to: Point) -> Section:
        return edits.enter(section, path, max(round(at(section, path) + rate * (to[1] - line[0][1]), 12), 0.0))

    return Handle(name, line, move, path[:-1], "y", datum=(0.0, line[0][1] - at(section, path) / rate))


def _removable(section: Section, item: Item, handle: Handle[Section]) -> Handle[Section]:
    return handle._replace(part=item.path, item=item, remove=partial(edits.remove, section, item.path))


def _loads(shape: WallShape) -> Iterator[Handle[Section]]:
    """A load stops at the facing. Dragging one edge leaves the other where it is."""
    section, face, rise = shape.section, shape.at(0.0, 0.0), shape.load_height

    def placed(path: Path, near: float, far: float) -> Section:
        changed = edits.enter(section, (*path, "width"), round(far - near, 9))
        return edits.enter(changed, (*path, "distance"), round((near + far) / 2, 9))

    def move(path: Path, half: float, to: Point) -> Section:
        return edits.enter(section, (*path, "distance"), max(round(to[0] - face[0], 9), half))

    def near_edge(path: Path, far: float, to: Point) -> Section:
        return placed(path, min(max(to[0] - face[0], 0.0), far), far)

    def far_edge(path: Path, near: float, to: Point) -> Section:
        return placed(path, near, max(to[0] - face[0], near))

    for index, strip in enumerate(shape.wall.strip_loads):
        item, half = load_item(index), strip.width / 2
        middle, near, far = strip.distance, strip.distance - half, strip.distance + half
        whole = partial(move, item.path, half)
        stem = shape.on_the_ground(middle), shape.on_the_ground(middle, 2 * rise)
        yield _removable(section, item, Handle(item.name, stem, whole, item.path, "x", datum=face))
        for x, edge in ((near, partial(near_edge, item.path, far)), (far, partial(far_edge, item.path, near))):
            if half:
                line = shape.on_the_ground(x), shape.on_the_ground(x, rise)
                name = f"load's {'near' if x == near else 'far'} edge"
                yield Handle(name, line, edge, item.path, "x", datum=face)
                across = shape.on_the_ground(middle, rise / 2), shape.on_the_ground((middle + 3 * x) / 4, rise / 2)
                yield _removable(section, item, Handle(item.name, across, whole, item.path, "x", datum=face))


def _backslope(shape: WallShape) -> Iterator[Handle[Section]]:
    section, wall, path = shape.section, shape.wall, ("wall", "backslope")
    has_crest = 0 < wall.crest < math.inf

    def slope(to: Point) -> Section:
        if to[1] <= 0:
            return edits.remove(section, path)
        angle = math.atan2(to[1], to[0] - shape.at(0.0, 0.0)[0])
        return edits.put(section, path, Backslope.model_construct(angle=angle, height=to[1] if has_crest else None))

    if not section.moment_slab:
        run = wall.crest if has_crest else wall.reinforcement_length * 0.75
        yield Handle("backslope", (shape.on_the_ground(run),), slope, path)


def _water(shape: WallShape) -> Iterator[Handle[Section]]:
    section, wall, base = shape.section, shape.wall, -shape.wall.height
    if wall.groundwater_depth is not None:
        y = -wall.groundwater_depth
        line = (shape.at(0.0, max(y, base))[0], y), (shape.at(shape.far, 0.0)[0], y)
        yield _removable(section, GROUNDWATER, _level(section, GROUNDWATER.name, GROUNDWATER.path, line, -1))
    left = shape.at(0.0, base)[0] - 0.6 * wall.height - FT
    for name in ("design_flood", "check_flood"):
        if flood := getattr(wall, name):
            words, level = name.replace("_", " "), base + flood.level
            line = (left, level), shape.at(0.0, level)
            yield _level(section, f"{words}'s level", ("wall", name, "level"), line, 1)
            start, end = map(shape.from_the_toe, wall.ground_in_front(flood.scour)[:2])
            yield _level(section, f"{words}'s scour", ("wall", name, "scour"), (end, start), -1)


def _toe(shape: WallShape) -> Iterator[Handle[Section]]:
    section, wall, path = shape.section, shape.wall, ("wall", "toe")
    toe, front = wall.toe or Toe(embedment=0), shape.in_front
    face, ground = front[0]
    crest = face - (toe.bench if toe.slope else 0.0), ground
    foot = front[-3] if toe.slope else (face - min(0.3 * wall.height + FT, FARTHEST), ground)
    lines = [(front[0], crest), (crest, foot)] if toe.slope else [(front[0], front[-1])]
    for line in (line for line in lines if line[0] != line[1]):
        yield _level(edits.put(section, path, toe), "ground at the toe", (*path, "embedment"), line, 1)

    def fall(to: Point) -> Section:
        drop = ground - to[1]
        sloped = toe.but(slope=math.atan2(drop, crest[0] - to[0]), slope_height=drop, bench=toe.bench * bool(toe.slope))
        return edits.put(section, path, sloped if drop >= 1 * IN else toe.but(slope=0.0))

    def bench(to: Point) -> Section:
        return edits.enter(section, BENCH.path, max(round(face - to[0], 9), 0.0))

    yield Handle("slope at the toe", (foot,), fall, path)
    if toe.slope:
        remove = partial(edits.put, section, BENCH.path, 0.0) if toe.bench else None
        yield Handle(BENCH.name, (crest,), bench, BENCH.path, "x", remove, datum=front[0], item=BENCH)


def _batter(shape: WallShape) -> Iterator[Handle[Section]]:
    """The top stays under the barrier, so it is the foot of the facing that moves."""
    section, wall, top = shape.section, shape.wall, shape.outer(shape.plumb_to)

    def lean(to: Point) -> Section:
        angle = math.atan2(round(top[0] - to[0], 9), top[1] + wall.height)
        return edits.put(section, BATTER.path, min(max(angle, 0.0), STEEPEST_BATTER))

    remove = partial(edits.put, section, BATTER.path, 0.0) if wall.batter else None
    foot = Handle(BATTER.name, (shape.outer(-wall.height),), lean, BATTER.path, "x", remove, datum=top, item=BATTER)
    yield foot
    if wall.batter:
        yield foot._replace(points=(*foot.points, top))


def _soils(shape: WallShape) -> Iterator[Handle[Section]]:
    section, wall = shape.section, shape.wall
    for index in range(len(wall.strata)):
        item = stratum_item(index)
        yield _removable(section, item, _level(section, item.name, (*item.path, "depth"), shape.stratum_top(index), -1))
    if top := wall.top_fill:
        line = shape.at(0.0, -top.thickness), shape.at(wall.reinforcement_length, -top.thickness)
        yield _removable(section, TOP_FILL, _level(section, TOP_FILL.name, (*TOP_FILL.path, "thickness"), line, -1))
