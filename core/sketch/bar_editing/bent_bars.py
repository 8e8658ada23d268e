"""A bar in the plane of the section as a line that can be reshaped, whichever input it comes from."""

import math
from itertools import pairwise
from typing import NamedTuple

from copestone.core.errors import InputError
from copestone.core.memo import for_the_same_object
from copestone.core.model import edits
from copestone.core.model.bars import MOST_BENDS, Dowel, EditedBarrierBar, EditedSlabBar, SecondaryBars, VerticalBars
from copestone.core.model.fields import Outline, Point
from copestone.core.model.part import Path, at
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.cage import cage
from copestone.core.sketch.rebar.edited import edits_of, followed, shape_line
from copestone.core.sketch.rebar.paths import BarPath

START, END = 0, 1
_EDITS = {"barrier": EditedBarrierBar, "moment_slab": EditedSlabBar}
_ENDS = {"bent": "straight", "anchored": "developed"}
# The sine of the smallest turn at which a moved leg still meets its neighbor nearby: about 15°.
_SLIGHT = 0.25


class BentBar(NamedTuple):
    """`path` is the bar as it is drawn and checked. A closed tie's `points` do not repeat the first.

    A pattern's bar is its `piece`, counted from 1, and `follows` the line that the pattern itself draws.
    """

    path: BarPath
    points: Outline
    ends: tuple[str, str]
    tails: tuple[int, int] = (0, 0)
    piece: int = 1
    follows: Outline | None = None

    @property
    def source(self) -> Path:
        return self.path.source

    @property
    def is_closed(self) -> bool:
        return self.ends[START] == "closed"

    @property
    def can_be_reshaped(self) -> bool:
        """The checks of a deck and of a footing hold only for the usual shapes."""
        return self.source[0] in _EDITS

    @property
    def legs(self) -> list[tuple[Point, Point]]:
        return list(polygon.edges(self.points) if self.is_closed else pairwise(self.points))

    @property
    def reversed(self) -> "BentBar":
        (first, last), (before, after) = self.ends, self.tails
        return self._replace(
            path=self.path.reversed, points=self.points[::-1], ends=(last, first), tails=(after, before)
        )

    def hook_tip(self, end: int) -> Point | None:
        """Where the tail of a standard hook ends, unless it is turned along the wall."""
        found = self.path.last if end == END else self.path.first
        return found.tail[-1] if found.kind == "hooked" and found.tail else None


def bent_bars(section: Section, end: bool = False) -> list[BentBar]:
    """Those of an interior segment, or of an end segment."""
    plain = cage(_unedited(section), end).transverse
    found: list[BentBar] = []
    for bar in cage(section, end).transverse:
        if bar.placed:
            dowel: Dowel = at(section, bar.source)
            found.append(BentBar(bar, dowel.points, (dowel.start_anchorage, dowel.end_anchorage)))
            continue
        lines = dict(enumerate((shape_line(own) for own in plain if own.source == bar.source), 1))
        shapes = {shape.piece: shape for shape in edits_of(section, bar.source)}
        piece = sorted(lines | shapes)[sum(other.source == bar.source for other in found)]
        if bar.edited_from and (shape := shapes.get(piece)):
            ends, tails = (shape.start_anchorage, shape.end_anchorage), (shape.start_tail, shape.end_tail)
            points = followed(shape, lines.get(piece, ()))
        else:
            ends = _ENDS.get(bar.first.kind, bar.first.kind), _ENDS.get(bar.last.kind, bar.last.kind)
            first, last = (len(one.tail) if one.kind == "bent" else 0 for one in (bar.first, bar.last))
            tails, points = (first, last), shape_line(bar)[: -1 if bar.first.kind == "closed" else None]
        found.append(BentBar(bar, points, ends, tails, piece, lines.get(piece)))
    return found


@for_the_same_object
def _unedited(section: Section) -> Section:
    parts = {name: getattr(section, name) for name in _EDITS}
    plain = {name: part.but(bar_edits=()) for name, part in parts.items() if part and part.bar_edits}
    return section.but(**plain) if plain else section


def with_shape(section: Section, bar: BentBar) -> Section:
    """`section` with `bar` in place of the one that it came from."""
    source, points, (first, last) = bar.source, bar.points, bar.ends
    if not bar.can_be_reshaped:
        raise InputError(
            f"the {source[0]}'s checks hold only for this shape of bar. Change its cover, size or spacing instead"
        )
    own = at(section, source)
    if isinstance(own, Dowel):
        if len(points) > MOST_BENDS + 2:
            raise InputError(f"a placed bar may have at most {MOST_BENDS} bends")
        moved = own.but(start=points[0], bends=points[1:-1] or None, end=points[-1])
        return edits.put(section, source, moved.but(start_anchorage=first, end_anchorage=last))
    # An entered cut length no longer describes the bar, and one that is drawn by hand is no longer assumed.
    if isinstance(own, VerticalBars) and own.cut_length:
        section = edits.put(section, (*source, "cut_length"), None)
    if isinstance(own, SecondaryBars) and own.assumed:
        section = edits.put(section, (*source, "assumed"), False)
    shape = _EDITS[str(source[0])].model_construct(
        pattern=source[1],
        piece=bar.piece,
        points=points,
        start_anchorage=first,
        end_anchorage=last,
        start_tail=bar.tails[START],
        end_tail=bar.tails[END],
        follows=bar.follows,
    )
    path = (source[0], "bar_edits")
    others = (other for other in at(section, path) if (other.pattern, other.piece) != (shape.pattern, shape.piece))
    return edits.put(section, path, (*others, shape))


def reset(section: Section, source: Path) -> Section:
    """`section` with the pattern at `source` drawing its own bars again."""
    if not (own := edits_of(section, source)):
        return section
    path = (source[0], "bar_edits")
    return edits.put(section, path, tuple(shape for shape in at(section, path) if shape not in own))


def without_bars(section: Section, source: Path) -> Section:
    """`section` without a placed bar, or without a whole pattern and its edits."""
    if isinstance(source[-1], int):
        return edits.remove(section, source)
    return edits.enter(reset(section, source), source, None)


def with_point(bar: BentBar, index: int, to: Point) -> BentBar:
    return bar._replace(points=(*bar.points[:index], to, *bar.points[index + 1 :]))


def shifted(bar: BentBar, dx: float, dy: float) -> BentBar:
    return bar._replace(points=tuple((x + dx, y + dy) for x, y in bar.points))


def with_leg_moved(bar: BentBar, leg: int, dx: float, dy: float) -> BentBar:
    """The leg stays parallel to itself, and the legs beside it grow or shrink along their own lines."""
    points, count = bar.points, len(bar.points)
    ux, uy = polygon.direction(*bar.legs[leg])
    offset = ux * dy - uy * dx
    for index, beyond in ((leg, leg - 1), (leg + 1, leg + 2)):
        x, y = point = points[index % count]
        to = x + dx, y + dy
        if bar.is_closed or 0 <= beyond < count:
            vx, vy = polygon.direction(points[beyond % count], point)
            if abs(turn := ux * vy - uy * vx) > _SLIGHT:
                to = polygon.stepped(point, (vx, vy), offset / turn)
        bar = with_point(bar, index % count, to)
    return bar


def with_leg_length(bar: BentBar, leg: int, length: float) -> BentBar:
    """The shorter side of the bar goes along with the leg's end. A tie's far half does."""
    start, end = bar.legs[leg]
    (ux, uy), more, points = polygon.direction(start, end), length - math.dist(start, end), bar.points
    if length <= 0:
        raise InputError("a leg's length must be more than zero")
    if bar.is_closed:
        x0, y0 = polygon.midpoint(start, end)
        moving = [(x - x0) * ux + (y - y0) * uy > 0 for x, y in points]
    elif leg == 0 < len(points) - 2 or (
        leg < len(points) - 2 and polygon.length(points[: leg + 1]) < polygon.length(points[leg + 1 :])
    ):
        moving, more = [index <= leg for index in range(len(points))], -more
    else:
        moving = [index > leg for index in range(len(points))]
    moved = (polygon.stepped(at, (ux, uy), more) if goes else at for at, goes in zip(points, moving, strict=True))
    return bar._replace(points=tuple(moved))


def with_bend(bar: BentBar, leg: int, near: Point) -> BentBar:
    (first, last), points = bar.tails, bar.points
    tails = first + (leg < first), last + (0 < last >= len(points) - 1 - leg)
    bend = polygon.nearest_on(near, *bar.legs[leg])
    return bar._replace(points=(*points[: leg + 1], bend, *points[leg + 1 :]), tails=tails)


def without_point(bar: BentBar, index: int) -> BentBar:
    (first, last), points = bar.tails, bar.points
    if len(points) <= (3 if bar.is_closed else 2):
        raise InputError("a tie needs at least 3 bends" if bar.is_closed else "a bar needs its two ends")
    tails = first - (0 < first >= index), last - (0 < last >= len(points) - 1 - index)
    return bar._replace(points=(*points[:index], *points[index + 1 :]), tails=tails)


def with_end(bar: BentBar, end: int, kind: str) -> BentBar:
    """A tail that anchors that end gives way to the new `kind`."""
    if bar.is_closed:
        raise InputError("a closed tie has no free end")
    if end == START:
        return with_end(bar.reversed, END, kind).reversed
    tail = bar.path.last.tail if bar.path.last.kind == "bent" else ()
    points = bar.points[: len(bar.points) - len(tail)]
    return bar._replace(points=points, ends=(bar.ends[START], kind), tails=(bar.tails[START], 0))


def with_tail(bar: BentBar, end: int, tip: Point) -> BentBar:
    """The standard hook at that end becomes a leg of its own, which runs to `tip`."""
    if end == START:
        return with_tail(bar.reversed, END, tip).reversed
    return bar._replace(points=(*bar.points, tip), ends=(bar.ends[START], "straight"), tails=(bar.tails[START], 1))


def with_hook_turned(bar: BentBar, end: int) -> BentBar:
    """The hook or the bent tail at that end, mirrored to the other side of its leg."""
    if end == START:
        return with_hook_turned(bar.reversed, END).reversed
    if tip := bar.hook_tip(END):
        bar, legs = with_tail(bar, END, tip), 1
    elif not (legs := len(bar.path.last.tail) if bar.path.last.kind == "bent" else 0):
        raise InputError("this end has no hook in the plane of the section")
    kept = bar.points[:-legs]
    (x0, y0), (ux, uy) = kept[-1], polygon.direction(*kept[-2:])
    mirrored = (polygon.stepped((x, y), (uy, -ux), 2 * (ux * (y - y0) - uy * (x - x0))) for x, y in bar.points[-legs:])
    return bar._replace(points=(*kept, *mirrored))
