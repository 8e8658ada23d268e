"""What can be selected in a section, and what lies under a click or inside a window."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import pairwise

from copestone.core.model.fields import Outline, Point
from copestone.core.model.part import Path
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.cage import cage
from copestone.core.sketch.editing.snap import SnapTargets
from copestone.core.sketch.editing.wall_handles import wall_areas
from copestone.core.sketch.shaping import reshape
from copestone.core.sketch.shaping.handle import Handle
from copestone.core.sketch.shaping.item import CORNER, EDGE, LAYER, LONGITUDINAL, OTHER, PART, TRANSVERSE, Item
from copestone.core.sketch.supports.registry import support_of
from copestone.core.sketch.wall_shape import wall_shape

# The lines that each item is drawn with. A corner or a longitudinal bar is a line of one point.
ItemLines = Mapping[Item, tuple[Outline, ...]]


def outline_path(name: str) -> Path:
    return ("barrier",) if name == "barrier" else ("moment_slab",)


def drawn_items(section: Section, handles: Iterable[Handle[Section]] = (), end: bool = False) -> ItemLines:
    """With `end`, the bars are those of an end segment."""
    found: dict[Item, tuple[Outline, ...]] = {}
    for name, outline in reshape.outlines(section).items():
        path = outline_path(name)
        found[Item(PART, path, name)] = (_closed(outline),)
        for index, edge in enumerate(polygon.edges(outline)):
            found[Item(CORNER, path, name, index)] = (edge[:1],)
            found[Item(EDGE, path, name, index)] = (edge,)
    if (support := support_of(section)) and not section.moment_slab:
        found[Item(PART, (support.field,), support.field)] = tuple(map(_closed, support.outlines()))
    bars, counts = cage(section, end), Counter[Path]()
    for bar in bars.longitudinal:
        found[Item(LONGITUDINAL, bar.source, index=counts[bar.source])] = ((bar.position,),)
        counts[bar.source] += 1
    for bent in bars.transverse:
        item = Item(TRANSVERSE, bent.source)
        found[item] = (*found.get(item, ()), bent.drawn)
    others: dict[Item, tuple[Outline, ...]] = {}
    for handle in handles:
        if (item := item_of(handle, found)) not in found:
            others[item] = (*others.get(item, ()), handle.points)
    if wall := section.wall:
        for item, outline in wall_areas(section):
            others[item] = (*others.get(item, ()), _closed(outline))
        corners = polygon.rectangle(0.0, -wall.height, wall.reinforcement_length, 0.0)
        fill = tuple(wall_shape(section).at(*corner) for corner in corners)
        others[Item(PART, ("wall",), "wall")] = (_closed(fill),)
    return found | others


def _closed(outline: Outline) -> Outline:
    return (*outline, outline[0])


def item_of(handle: Handle[Section], drawn: ItemLines) -> Item:
    """What a click on `handle` selects. Every handle on a transverse bar selects the whole bar."""
    if handle.item:
        return handle.item
    bar = Item(TRANSVERSE, handle.part)
    return bar if bar in drawn else Item(OTHER, handle.part, handle.name)


def item_at(drawn: ItemLines, point: Point, reach: float) -> Item | None:
    """A point within `reach` comes first, then the nearest line, and then the part that holds `point`."""
    near = []
    for order, (item, lines) in enumerate(drawn.items()):
        for line in (line for line in lines if not _is_area(item, line)):
            if (apart := math.dist(point, polygon.nearest_along(point, line))) <= reach:
                near.append((len(line) > 1, apart, order, item))
    if near:
        return min(near)[-1]
    areas = ((item, line) for item, lines in drawn.items() for line in lines if _is_area(item, line))
    return next((item for item, ring in areas if _holds(ring, point)), None)


def _is_area(item: Item, line: Outline) -> bool:
    return item.kind == PART or (item.kind == OTHER and len(line) > 3 and line[0] == line[-1])


def _holds(ring: Outline, point: Point) -> bool:
    x, y = point
    crossings = (
        a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1]) for a, b in pairwise(ring) if (a[1] <= y) != (b[1] <= y)
    )
    return sum(crossing > x for crossing in crossings) % 2 == 1


def items_in(drawn: ItemLines, one: Point, other: Point, crossing: bool) -> list[Item]:
    """What lies wholly in the window between two corners. A `crossing` window also takes the lines that it touches."""
    box = polygon.bounds((one, other))
    left, low, right, high = box

    def is_taken(item: Item, lines: tuple[Outline, ...]) -> bool:
        if all(left <= x <= right and low <= y <= high for line in lines for x, y in line):
            return True
        legs = (leg for line in lines for leg in pairwise(line))
        return crossing and item.kind != PART and any(_touches(box, *leg) for leg in legs)

    return [item for item, lines in drawn.items() if item.kind != OTHER and is_taken(item, lines)]


def _touches(box: tuple[float, float, float, float], start: Point, end: Point) -> bool:
    first, last = 0.0, 1.0
    for axis in (0, 1):
        low, high, run = box[axis] - start[axis], box[axis + 2] - start[axis], end[axis] - start[axis]
        if run:
            first, last = max(first, min(low / run, high / run)), min(last, max(low / run, high / run))
        elif not low <= 0 <= high:
            return False
    return first <= last


def snap_targets(drawn: ItemLines, held: Collection[Point] = (), moving: Collection[str] = ()) -> SnapTargets:
    """What a point may snap to, less whatever moves with the `held` points.

    `moving` are the kinds of item that it places. Concrete does not snap to bars, nor a bar to those that run the
    other way, with which it would clash.
    """
    kinds = {PART, LONGITUDINAL, TRANSVERSE, LAYER}
    if any(kind in moving for kind in (CORNER, EDGE, PART, OTHER)):
        kinds -= {LONGITUDINAL, TRANSVERSE}
    if moving:
        kinds -= {LAYER, LONGITUDINAL if TRANSVERSE in moving else TRANSVERSE}
    corners: dict[Point, None] = {}
    segments, centers = [], []
    for item, lines in drawn.items():
        for line in lines if item.kind in kinds and not (moving and item.path == ("wall",)) else ():
            if item.kind == LONGITUDINAL and line[0] not in held:
                centers.append(line[0])
            elif item.kind != LONGITUDINAL:
                is_concrete = item.kind == PART and item.path != ("wall",)
                corners |= dict.fromkeys(point for point in line if is_concrete and point not in held)
                if is_concrete or not any(point in held for point in line):
                    segments += [(a, b) for a, b in pairwise(line) if a not in held and b not in held]
    return SnapTargets(tuple(corners), segments, centers)


def surviving(items: Sequence[Item], before: ItemLines, after: ItemLines) -> list[Item]:
    """Items are known by number, so those of an outline or a list that has grown or shrunk are dropped."""

    def family(item: Item) -> tuple[str, Path, str]:
        return item.kind, item.path[:-1] if isinstance(item.path[-1], int) else item.path, item.name

    old, new = Counter(map(family, before)), Counter(map(family, after))
    return [item for item in items if item in after and old[family(item)] == new[family(item)]]


def described(items: Sequence[Item]) -> str:
    """Such as "the barrier's corner", or "2 corners and 4 bars"."""
    if len(items) == 1:
        return f"the {items[0].noun}"
    words = {CORNER: "corner", EDGE: "edge", PART: "part", LONGITUDINAL: "bar", TRANSVERSE: "bar", LAYER: "layer"}
    counts = Counter(words.get(item.kind, "line") for item in items)
    *first, last = (f"{count} {word}{'s' if count > 1 else ''}" for word, count in counts.items())
    return f"{', '.join(first)} and {last}" if first else last
