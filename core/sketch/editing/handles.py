"""What can be dragged in a section, and what dragging it does."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.bar_sizes import BAR_SIZES
from copestone.core.model.bars import Dowel, PlacedBar
from copestone.core.model.fields import Outline, Point
from copestone.core.model.part import Path, fields
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.annotating.own_dimensions import dimension_handles
from copestone.core.sketch.bar_editing.bar_handles import bar_handles
from copestone.core.sketch.editing.sizes import NamedSize, sizes
from copestone.core.sketch.editing.wall_handles import wall_handles
from copestone.core.sketch.shaping import reshape
from copestone.core.sketch.shaping.handle import Handle, SizeHandle
from copestone.core.sketch.shaping.item import CORNER, EDGE, Item
from copestone.core.sketch.shaping.slab_edges import edge_sizes
from copestone.core.sketch.supports.registry import support_of
from copestone.core.units.dimensions import System
from copestone.core.units.registry import FT


def handles(section: Section, system: System = "US", end: bool = False) -> list[Handle[Section]]:
    """Points come before lines, as they take priority where both are under the mouse."""

    def sized(key: str, line: Outline, axis: str, rate: float) -> Handle[Section]:
        return _sized(sizes(section)[key], line, axis, rate, system)

    found = [*_outlines(section, system), *bar_handles(section, end), *_support(section, sized)]
    found += [*_pier_and_rail(section, system), *wall_handles(section, sized), *dimension_handles(section)]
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
            remove, item = partial(reshape.remove_corner, section, part, index), Item(CORNER, path, part, index)
            yield Handle(f"{part}'s corner", (start,), corner, path, remove=remove, item=item)
            free = Handle(f"{part}'s edge", (start, end), edge, path, axis)
            sized = _standard_edge(section, (start, end), system) if part != "barrier" else None
            split = partial(reshape.add_corner, section, part, index)
            yield (sized or free)._replace(part=path, split=split, item=item._replace(kind=EDGE))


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


def _parts_with(section: Section, name: str) -> list[str]:
    """The barrier and then its support, if they have a list of placed "bars" or "dowels"."""
    support = support_of(section)
    found = ["barrier"] if section.barrier else []
    return [*found, support.field] if support and name in fields(type(support.part)) else found


def list_at(section: Section, point: Point, name: str) -> Path:
    """The list of "bars" or "dowels" that one placed at `point` belongs in."""
    is_below = section.barrier and point[1] < section.barrier.base
    return _parts_with(section, name)[-1] if is_below else "barrier", name


def with_bar(section: Section, point: Point, size: str) -> Section:
    assert size in BAR_SIZES
    return edits.append(section, list_at(section, point, "bars"), PlacedBar(size=size, position=point))


def with_dowel(section: Section, start: Point, end: Point, size: str) -> Section:
    """A dowel that reaches into the barrier is the barrier's."""
    path = list_at(section, max(start, end, key=lambda point: point[1]), "dowels")
    return edits.append(section, path, Dowel(size=size, start=start, end=end))


def _sized(size: NamedSize, line: Outline, axis: str, rate: float, system: System) -> Handle[Section]:
    """A line that changes a named size by `rate` times its own movement."""
    index = "xy".index(axis)
    zero = line[0][index] - size.value / rate

    def move(to: Point) -> Section:
        return size.to(round(size.value + rate * (to[index] - line[0][index]), 12), system)

    part, *_ = size.key.split(".")
    name = size.key.replace(".", "'s ", 1).replace(".", " ").replace("_", " ")
    return Handle(name, line, move, (part,), axis, datum=(zero, zero))


def _support(section: Section, sized: SizeHandle) -> Iterable[Handle[Section]]:
    support = support_of(section)
    return support.handles(sized) if support else ()


def _pier_and_rail(section: Section, system: System) -> Iterator[Handle[Section]]:
    if section.pier and section.barrier:
        x = polygon.top_corners(section.barrier.corners)[1][0] - section.pier.offset
        yield _sized(sizes(section)["pier.offset"], ((x, 0), (x, 20 * FT)), "x", -1, system)
    if rail := section.post_and_beam:
        y = section.wall.rise(rail.setback) if section.wall else 0.0
        yield _sized(
            sizes(section)["post_and_beam.setback"], ((rail.setback, y), (rail.setback, y + 31)), "x", 1, system
        )
