"""Moving and deleting several things at once. Each edit also gives what is then selected."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence

from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.bars import Dowel, PlacedBar
from copestone.core.model.fields import Point
from copestone.core.model.part import Path, at
from copestone.core.model.section import SUPPORTS, Section
from copestone.core.model.wall import Layer
from copestone.core.sketch.bar_editing.bent_bars import without_bars
from copestone.core.sketch.bar_editing.loosening import can_be_loosened, with_loose_bars
from copestone.core.sketch.drafting.picking import outline_path
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.shaping import reshape
from copestone.core.sketch.shaping.item import CORNER, EDGE, LAYER, LONGITUDINAL, PART, TRANSVERSE, Item

Edited = tuple[Section, Sequence[Item]]
Movable = PlacedBar | Dowel | Layer
Transform = Callable[[Point], Point]


def shifting(shift: Point) -> Transform:
    return lambda point: (round(point[0] + shift[0], 9) + 0.0, round(point[1] + shift[1], 9) + 0.0)


def transformed(piece: Movable, move: Transform) -> Movable:
    if isinstance(piece, PlacedBar):
        return piece.but(position=move(piece.position))
    if isinstance(piece, Layer):
        return piece.but(depth=-move((0.0, -piece.depth))[1])
    return piece.but(start=move(piece.start), end=move(piece.end), bends=piece.bends and tuple(map(move, piece.bends)))


def corners_of(section: Section, items: Iterable[Item]) -> dict[str, set[int]]:
    """The corners that the items take in, by outline. A standard slab's corner under the barrier's follows that one."""
    outlines, found = reshape.outlines(section), dict[str, set[int]]()
    for item in items:
        if item.kind in (CORNER, EDGE, PART) and item.name in outlines:
            count = len(outlines[item.name])
            own = {CORNER: [item.index], EDGE: [item.index, (item.index + 1) % count], PART: range(count)}
            found.setdefault(item.name, set()).update(own[item.kind])
    slab, above = section.moment_slab, [outlines["barrier"][index] for index in found.get("barrier", ())]
    under = [outlines[name][index] for name in ("coping", "slab") for index in found.get(name, ())]
    if slab and slab.shape and all(any(math.dist(one, other) < TOUCH for other in above) for one in under):
        return {name: indexes for name, indexes in found.items() if name == "barrier"}
    return found


def _loosened(section: Section, items: Sequence[Item], staying: Collection[str | int] = ()) -> Edited:
    """Each pattern of longitudinal bars among the items becomes placed bars, unless its part is `staying` whole."""
    firsts = {}
    for path in dict.fromkeys(item.path for item in items if item.kind == LONGITUDINAL and not item.is_listed):
        if path[0] not in staying and can_be_loosened(section, path):
            firsts[path] = len(at(section, (path[0], "bars")))
            section = with_loose_bars(section, path)
    return section, [
        Item(LONGITUDINAL, (item.path[0], "bars", firsts[item.path] + item.index)) if item.path in firsts else item
        for item in items
    ]


def moved(section: Section, items: Sequence[Item], shift: Point) -> Edited:
    """A part that moves whole takes its bars along. Bars from other patterns follow the concrete."""
    move, corners, before = shifting(shift), corners_of(section, items), reshape.outlines(section)
    # A pattern stays one if the concrete that it follows is being moved too.
    section, items = _loosened(section, items, {outline_path(name)[0] for name in corners})
    paths = {item.path for item in items if item.is_listed}
    if not corners and not paths:
        raise InputError(_why_it_stays(items))
    section = _with_corners_moved(section, corners, move)
    after = reshape.outlines(section)
    whole = {name for name in before if _are_alike(list(map(move, before[name])), after[name])}
    for owner, names in (("barrier", {"barrier"}), ("moment_slab", {"coping", "slab"})):
        for name in ("bars", "dowels") if corners and names <= whole else ():
            paths |= {(owner, name, index) for index in range(len(at(section, (owner, name))))}
    pieces = {path: transformed(at(section, path), move) for path in paths}
    for owner_list in {path[:-1] for path in paths}:
        rows = tuple(pieces.get((*owner_list, index), row) for index, row in enumerate(at(section, owner_list)))
        section = edits.put(section, owner_list, rows)
    return section, [
        item_for(section, item.path[:-1], pieces[item.path]) if item.kind == LAYER else item for item in items
    ]


def item_for(section: Section, owner_list: Path, piece: Movable) -> Item:
    """Layers are kept in order of depth, so a piece is looked for where it now is."""
    index = next(index for index, row in enumerate(at(section, owner_list)) if row is piece)
    kind = LAYER if isinstance(piece, Layer) else LONGITUDINAL if isinstance(piece, PlacedBar) else TRANSVERSE
    return Item(kind, (*owner_list, index))


def _are_alike(one: Sequence[Point], other: Sequence[Point]) -> bool:
    return len(one) == len(other) and max(map(math.dist, one, other)) < 1e-6


def _why_it_stays(items: Sequence[Item]) -> str:
    if any(item.kind in (LONGITUDINAL, TRANSVERSE) for item in items):
        return "these bars follow the concrete at their cover; change their pattern in Properties"
    return "this is set by its sizes; drag one of its edges, or change it in Properties"


def _with_corners_moved(section: Section, corners: dict[str, set[int]], move: Transform) -> Section:
    outlines, barrier, slab = reshape.outlines(section), section.barrier, section.moment_slab
    whole = {name for name, indexes in corners.items() if len(indexes) == len(outlines[name])}
    if whole == set(outlines) and slab and slab.shape:
        corners = {"barrier": corners["barrier"]}
    if barrier and set(corners) == {"barrier"}:
        dx, dy = move((0.0, 0.0))
        on_top = {index for index, (_, y) in enumerate(barrier.corners) if y == barrier.top}
        # A standard shape stays one where its sizes can say what was done.
        if (shape := barrier.shape) and "barrier" in whole and not dy:
            return reshape.with_barrier(section, barrier.but(shape=shape.but(back=shape.back + dx)))
        if shape and corners["barrier"] == on_top and not dx:
            return reshape.with_barrier(section, barrier.but(shape=shape.but(height=shape.height + dy)))
    places = {name: {index: move(outlines[name][index]) for index in indexes} for name, indexes in corners.items()}
    return reshape.move_corners_of(section, places) if places else section


def deleted(section: Section, items: Sequence[Item]) -> Edited:
    """Where a pattern's other bars cannot stay as placed ones, they are spread again."""
    gone = {item.path[0] for item in items if item.kind == PART}
    if "barrier" in gone:
        gone |= {*SUPPORTS, "pier"}
    items = [item for item in items if item.path[0] not in gone]
    corners = corners_of(section, (item for item in items if item.kind == CORNER))
    changed, bars = _loosened(section, [item for item in items if item.kind in (LONGITUDINAL, TRANSVERSE, LAYER)])
    rows = {item.path for item in items if item.path[:2] in (("wall", "strip_loads"), ("wall", "strata"))}
    for path in sorted(rows, reverse=True):
        changed = edits.remove(changed, path)
    if not (gone or corners or bars or rows):
        raise InputError("an edge or a line cannot be deleted; delete a corner, a bar, a layer or a whole part")
    for item in sorted((item for item in bars if item.is_listed), key=lambda item: item.path[-1], reverse=True):
        changed = edits.remove(changed, item.path)
    for (kind, path), count in Counter((item.kind, item.path) for item in bars if not item.is_listed).items():
        changed = _thinned(changed, path, count if kind == LONGITUDINAL else None)
    for name in sorted(corners, reverse=True):
        changed = reshape.remove_corners(changed, name, corners[name])
    return changed.but(**dict.fromkeys(map(str, gone))), ()


def _thinned(section: Section, path: Path, count: int | None) -> Section:
    pattern = at(section, path)
    left = getattr(pattern, "count", 0) - count if count else 0
    return edits.put(section, path, pattern.but(count=left)) if left > 0 else without_bars(section, path)
