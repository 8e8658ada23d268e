"""What can be dragged on a bar: its ends, bends, legs and hooks, or a longitudinal bar itself."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import Any

from copestone.core.model import edits
from copestone.core.model.fields import Outline, Point
from copestone.core.model.part import Path, at
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.bar_editing import bent_bars as bent
from copestone.core.sketch.bar_editing.bent_bars import END, START, BentBar
from copestone.core.sketch.bar_editing.loosening import can_be_loosened, with_loose_bars
from copestone.core.sketch.cage import cage
from copestone.core.sketch.shaping.handle import Handle
from copestone.core.sketch.shaping.item import LONGITUDINAL, Item

# The cosine of the widest angle from its leg at which an end is being pulled along that leg: about 20°.
_ALONG = 0.94


def bar_handles(section: Section, end: bool = False) -> Iterator[Handle[Section]]:
    """With `end`, those of an end segment. The barrier's bars come first, as they are drawn on top."""
    yield from _longitudinal(section, end)
    for bar in bent.bent_bars(section, end):
        yield from _reshaping(section, bar) if bar.can_be_reshaped else _setting_the_cover(section, bar)


def _longitudinal(section: Section, end: bool) -> Iterator[Handle[Section]]:
    def move(source: Path, index: int, to: Point) -> Section:
        owner, path = _by_itself(section, source, index)
        return edits.enter(owner, (*path, "position"), to)

    def remove(source: Path, index: int) -> Section:
        return edits.remove(*_by_itself(section, source, index))

    counts = Counter[Path]()
    for bar in cage(section, end).longitudinal:
        source, index = bar.source, counts[bar.source]
        counts[source] += 1
        if bar.placed or can_be_loosened(section, source):
            moved, removed = partial(move, source, index), partial(remove, source, index)
            item = Item(LONGITUDINAL, source, index=index)
            yield Handle("bar", (bar.position,), moved, source[:1], remove=removed, item=item)


def _by_itself(section: Section, source: Path, index: int) -> tuple[Section, Path]:
    """The section in which a longitudinal bar is a placed one, and its path there."""
    if isinstance(source[-1], int):
        return section, source
    path = (source[0], "bars")
    return with_loose_bars(section, source), (*path, len(at(section, path)) + index)


def _axis(leg: Outline) -> str:
    (x0, y0), (x1, y1) = leg
    return "x" if abs(y1 - y0) > abs(x1 - x0) else "y"


def _in_line(before: Point, end: Point, to: Point) -> Point:
    """An end that is pulled roughly along its leg only lengthens or shortens it."""
    (ux, uy), (dx, dy) = polygon.direction(before, end), (to[0] - end[0], to[1] - end[1])
    along = ux * dx + uy * dy
    return polygon.stepped(end, (ux, uy), along) if abs(along) >= _ALONG * math.hypot(dx, dy) else to


def _reshaping(section: Section, bar: BentBar) -> Iterator[Handle[Section]]:
    points, last, is_placed = bar.points, len(bar.points) - 1, bar.path.placed
    remove = partial(edits.remove, section, bar.source) if is_placed else None

    def edit(change: Callable[..., BentBar], *args: Any) -> Section:
        changed = change(bar, *args)
        return section if changed == bar else bent.with_shape(section, changed)

    def handle(name: str, line: Outline, move: Callable[[Point], Section], **more: Any) -> Handle[Section]:
        # A pattern's bar lies at its cover, off the grid, so it is the movement that snaps.
        return Handle(name, line, move, bar.source, **{"datum": None if is_placed else line[0], **more})

    def pulled(index: int, to: Point) -> Section:
        before = points[1 if index == 0 else -2]
        return edit(bent.with_point, index, to if is_placed else _in_line(before, points[index], to))

    def hooked(end: int, tip: Point, to: Point) -> Section:
        return section if to == tip else edit(bent.with_tail, end, _in_line(points[-end], tip, to))

    def slid(leg: int, start: Point, to: Point) -> Section:
        dx, dy = to[0] - start[0], to[1] - start[1]
        return edit(bent.shifted, dx, dy) if last == 1 else edit(bent.with_leg_moved, leg, dx, dy)

    for index, point in enumerate(points):
        if index in (0, last) and not bar.is_closed:
            yield handle("dowel" if is_placed else "bar's end", (point,), partial(pulled, index), remove=remove)
        else:
            move, straighten = partial(edit, bent.with_point, index), partial(edit, bent.without_point, index)
            yield handle("bar's bend", (point,), move, remove=straighten)
    for leg, line in enumerate(bar.legs):
        move, split = partial(slid, leg, line[0]), partial(edit, bent.with_bend, leg)
        if is_placed and last == 1:
            yield handle("dowel", line, move, remove=remove, split=split, adds="bend")
        else:
            yield handle("bar's leg", line, move, axis=_axis(line), split=split, adds="bend", datum=line[0])
    for end in (START, END):
        if tip := bar.hook_tip(end):
            tail, move = (points[-end], tip), partial(pulled, last * end)
            straighten = partial(edit, bent.with_end, end, "straight")
            yield handle("bar's hook", (tip,), partial(hooked, end, tip), remove=straighten, datum=tip)
            yield handle("bar's hook", tail, move, axis=_axis(tail), remove=straighten, datum=tail[0])


def _setting_the_cover(section: Section, bar: BentBar) -> Iterator[Handle[Section]]:
    """A deck's and a footing's bars keep their shape, so a leg sets the cover."""
    is_bottom = bar.source[-1] == "bottom_bars"
    path = (*bar.source[:-1], "bottom_cover" if is_bottom else "cover")
    if not hasattr(at(section, path[:-1]), str(path[-1])):
        return
    cover, middle = at(section, path), polygon.midpoint(min(bar.points), max(bar.points))

    def move(index: int, zero: float, rate: float, to: Point) -> Section:
        return edits.enter(section, path, round(rate * (to[index] - zero), 12))

    for leg in pairwise(bar.path.points):
        index = "xy".index(_axis(leg))
        rate = 1.0 if (leg[0][index] < middle[index] if bar.is_closed else is_bottom) else -1.0
        zero = leg[0][index] - rate * cover
        moved = partial(move, index, zero, rate)
        yield Handle("bar to set its cover", leg, moved, bar.source, _axis(leg), datum=(zero, zero))
