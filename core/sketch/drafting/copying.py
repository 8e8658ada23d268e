"""Copies of bars, layers and parts: pasted, repeated in an array, or mirrored."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.bars import Dowel, PlacedBar
from copestone.core.model.fields import Outline, Point
from copestone.core.model.part import Part, Path, at
from copestone.core.model.section import SUPPORTS, Section
from copestone.core.model.wall import Layer
from copestone.core.sketch import polygon, solids
from copestone.core.sketch.cage import cage
from copestone.core.sketch.drafting.moving import (
    Edited,
    Movable,
    Transform,
    corners_of,
    item_for,
    shifting,
    transformed,
)
from copestone.core.sketch.drafting.picking import outline_path
from copestone.core.sketch.editing.handles import list_at
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.shaping import reshape
from copestone.core.sketch.shaping.item import LONGITUDINAL, PART, TRANSVERSE, Item

MOST_IN_AN_ARRAY = 100


class Clip(NamedTuple):
    """`inputs` are whole parts and patterns by their paths, which go in place. `pieces` may go anywhere."""

    inputs: Mapping[Path, Part]
    pieces: tuple[Movable, ...]


def clip_of(section: Section, items: Sequence[Item]) -> Clip:
    """A part comes with its bars. A longitudinal bar of a pattern is copied as a placed bar."""
    inputs = {item.path: at(section, item.path) for item in items if item.kind == PART}
    loose = [item for item in items if item.path[:1] not in inputs]
    inputs |= {item.path: at(section, item.path) for item in loose if item.kind == TRANSVERSE and not item.is_listed}
    clip = Clip(inputs, _pieces(section, loose))
    if not any(clip):
        raise InputError("corners and edges cannot be copied alone; select bars, layers or a whole part")
    return clip


def _pieces(section: Section, items: Iterable[Item]) -> tuple[Movable, ...]:
    found = []
    for item in items:
        if item.is_listed:
            found.append(at(section, item.path))
        elif item.kind == LONGITUDINAL:
            for bar in [bar for bar in cage(section).longitudinal if bar.source == item.path][item.index :][:1]:
                found.append(PlacedBar.model_construct(size=bar.size.name, position=bar.position))
    return tuple(found)


def repeatable(section: Section, items: Sequence[Item]) -> tuple[Movable, ...]:
    if not (pieces := _pieces(section, items)):
        raise InputError("only longitudinal bars, placed bars and layers can be repeated within a section")
    return pieces


def pasted(section: Section, clip: Clip, shift: Point = (0.0, 0.0)) -> Edited:
    before = section
    for path, part in sorted(clip.inputs.items(), key=lambda entry: (len(entry[0]), entry[0] != ("barrier",))):
        section = _with_input(section, path, part)
    section, items = _with_pieces(section, [transformed(piece, shifting(shift)) for piece in clip.pieces], before)
    parts = [Item(PART, outline_path(name), name) for name in reshape.outlines(section)]
    others = [
        Item(PART if len(path) == 1 else TRANSVERSE, path, str(path[0]) if len(path) == 1 else "")
        for path in clip.inputs
    ]
    return section, [*(part for part in parts if part.path in clip.inputs), *others, *items]


def _with_input(section: Section, path: Path, part: Part) -> Section:
    if path == ("barrier",):
        barrier = section.but(barrier=part).barrier
        assert barrier
        return reshape.with_barrier(section, barrier).but(post_and_beam=None)
    if path[0] in SUPPORTS and len(path) == 1:
        if not section.barrier:
            raise InputError("a support needs a barrier; add one first, or copy the two together")
        section = section.but(**dict.fromkeys(SUPPORTS))
    for length in range(1, len(path)):
        if not at(section, path[:length]):
            raise InputError(f"this section has no {str(path[length - 1]).replace('_', ' ')} to hold these bars")
    return edits.put(section, path, part)


def _with_pieces(section: Section, pieces: Sequence[Movable], before: Section) -> Edited:
    """A bar that would lie on its twin, where it could not be seen but would be counted, is left out."""
    lists: dict[Path, list[Movable]] = {}
    # Concrete that has changed since `before` is not yet verified, so its bars cannot be laid out.
    taken = [bar.position for bar in cage(section).longitudinal] if section == before else []
    for piece in pieces:
        path = _list_for(section, piece)
        if isinstance(piece, PlacedBar):
            if any(math.dist(piece.position, other) < TOUCH for other in taken):
                continue
            taken.append(piece.position)
        elif isinstance(piece, Dowel) and any(
            _are_twins(piece, other) for other in (*at(section, path), *lists.get(path, ()))
        ):
            continue
        lists.setdefault(path, []).append(piece)
    if pieces and not lists:
        raise InputError("the copies would lie on bars that are already there")
    for path, added in lists.items():
        section = edits.append(section, path, *added)
    return section, [item_for(section, path, piece) for path, added in lists.items() for piece in added]


def _are_twins(one: Dowel, other: Dowel) -> bool:
    lines = (other.points, other.points[::-1]) if len(one.points) == len(other.points) else ()
    return any(max(map(math.dist, one.points, line)) < TOUCH for line in lines)


def _list_for(section: Section, piece: Movable) -> Path:
    if isinstance(piece, Layer):
        if not section.wall:
            raise InputError("this section has no wall to hold the layers")
        return "wall", "layers"
    if not section.barrier:
        raise InputError("this section has no barrier to hold the bars")
    if isinstance(piece, PlacedBar):
        return list_at(section, piece.position, "bars")
    return list_at(section, max(piece.points, key=lambda point: point[1]), "dowels")


def arrayed(section: Section, items: Sequence[Item], step: Point, count: int) -> Edited:
    """`count` includes the original."""
    pieces = repeatable(section, items)
    moves = [shifting((step[0] * number, step[1] * number)) for number in range(1, count)]
    return _with_pieces(section, [transformed(piece, move) for move in moves for piece in pieces], section)


def reflecting(start: Point, end: Point) -> Transform:
    if math.dist(start, end) < TOUCH:
        raise InputError("the mirror line needs two different points")
    dx, dy = polygon.direction(start, end)

    def reflect(point: Point) -> Point:
        off = 2 * ((point[1] - start[1]) * dx - (point[0] - start[0]) * dy)
        return round(point[0] + off * dy, 9) + 0.0, round(point[1] - off * dx, 9) + 0.0

    return reflect


def mirrored(section: Section, items: Sequence[Item], start: Point, end: Point) -> Edited:
    """Bars are copied across the line. A whole part is turned over, with its placed bars.

    Some corners of a part make it symmetric: their side of the line replaces the other side.
    """
    reflect, corners, outlines = reflecting(start, end), corners_of(section, items), reshape.outlines(section)
    flipped = [outline_path(name) for name, indexes in corners.items() if len(indexes) == len(outlines[name])]
    pieces = _pieces(section, (item for item in items if item.path[:1] not in flipped and item.path[0] != "wall"))
    if not corners and not pieces:
        raise InputError("only corners, edges, parts, longitudinal bars and placed bars can be mirrored")
    before = section
    for name, indexes in sorted(corners.items(), reverse=True):
        outline = outlines[name]
        if len(indexes) == len(outline):
            outline = tuple(map(reflect, outline[::-1]))
        else:
            outline = _symmetric(outline, [outline[index] for index in indexes], start, end)
        section = reshape.drawn_outline(section, name, outline)
    for path in ((*owner, name) for owner in dict.fromkeys(flipped) for name in ("bars", "dowels")):
        section = edits.put(section, path, tuple(transformed(piece, reflect) for piece in at(section, path)))
    return _with_pieces(edits.in_step(section), [transformed(piece, reflect) for piece in pieces], before)


def _symmetric(outline: Outline, chosen: Sequence[Point], start: Point, end: Point) -> Outline:
    dx, dy = polygon.direction(start, end)

    def side(point: Point) -> float:
        return (point[1] - start[1]) * dx - (point[0] - start[0]) * dy

    signs = {math.copysign(1, side(point)) for point in chosen if abs(side(point)) > TOUCH}
    if len(signs) != 1:
        raise InputError("the corners to mirror must all lie on one side of the line")
    sign = signs.pop()
    # In a frame whose x is the distance beyond the line, the half to keep lies left of zero.
    turned = [(-sign * side(point), (point[0] - start[0]) * dx + (point[1] - start[1]) * dy) for point in outline]
    half = polygon.left_of(turned, 0.0)
    on_the_line = sum(abs(x) < 1e-9 for x, _ in dict.fromkeys(half))
    if on_the_line != 2 or not solids.solid(half).is_valid:
        raise InputError("the mirror line must pass through the part once")
    whole = solids.joined_ring((tuple(dict.fromkeys(half)), tuple(dict.fromkeys((-x + 0.0, y) for x, y in half[::-1]))))
    placed = [(start[0] + y * dx + sign * x * dy, start[1] + y * dy - sign * x * dx) for x, y in whole]
    return polygon.counterclockwise([(round(x, 9) + 0.0, round(y, 9) + 0.0) for x, y in placed])
