"""Faults that keep a cage from being built, or from having its cover."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import shapely

from copestone.core.model.fields import Outline, Point
from copestone.core.model.part import Path
from copestone.core.sketch import polygon
from copestone.core.sketch.plain_solids import clear_inside
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.rebar.paths import SLACK, BarPath, LongitudinalBar, clear_spacing
from copestone.core.sketch.rebar.slab import JOINT_DOWELS
from copestone.core.sketch.solids import Solid
from copestone.core.units.registry import IN

OUTSIDE, NO_ROOM, CROWDED, CLASHING, TIGHT, SHORT = "outside", "no room", "crowded", "clashing", "tight", "short"
BARE, STACKED, SHORT_LAP = "bare", "stacked", "short lap"
# 12 in, or the 300 mm that stands for it.
SHORTEST_LAP = 11.8 * IN
# Hooks that are turned along the wall lie on one another, and can take no more room than this.
_DEEPEST_STACK = 4.07 * IN
# With less cover than this, a bar that is short of its cover cannot be counted on to bond.
_THINNEST_COVER = 0.75 * IN


class BarFault(NamedTuple):
    """`source` leads to the input that made the bar, and `at` is where to point to it in the drawing."""

    kind: str
    source: Path
    at: Point | None = None
    bar: LongitudinalBar | BarPath | None = None


def _fault(kind: str, bar: LongitudinalBar | BarPath, at: Point | None = None) -> BarFault:
    if isinstance(bar, LongitudinalBar):
        return BarFault(kind, bar.source, bar.position, bar)
    return BarFault(kind, bar.source, at or bar.point_at(polygon.length(bar.points) / 2), bar)


def _center_line(bar: BarPath) -> Outline:
    """Cover at a cut end is measured to the end itself, so half a diameter is left off there."""
    line, radius = bar.drawn, bar.size.diameter / 2
    first, last = (
        polygon.stepped(a, polygon.direction(a, b), min(radius, math.dist(a, b))) for a, b in (line[:2], line[:-3:-1])
    )
    return (first, *line[1:-1], last)


def cover_faults(
    concrete: Solid, longitudinal: Sequence[LongitudinalBar], transverse: Sequence[BarPath], covers: Mapping[Any, float]
) -> Iterator[BarFault]:
    """`covers` holds the cover that each part's bars must keep, by the part's name."""
    bars: list[LongitudinalBar | BarPath] = [*longitudinal, *transverse]
    lines = [*((bar.position,) for bar in longitudinal), *map(_center_line, transverse)]
    gaps = [max(covers[bar.source[0]] - 2 * SLACK, 0.0) + bar.size.diameter / 2 + 1e-9 for bar in bars]
    covered = clear_inside(concrete.corners, zip(lines, gaps, strict=True)) if concrete.corners else [False] * len(bars)
    doubtful = [index for index, is_covered in enumerate(covered) if not is_covered]
    if doubtful:
        yield from _measured(concrete.shape(), [bars[i] for i in doubtful], [lines[i] for i in doubtful], covers)


def _measured(
    concrete: Any, bars: Sequence[LongitudinalBar | BarPath], lines: Sequence[Outline], covers: Mapping[Any, float]
) -> Iterator[BarFault]:
    shapes = [shapely.linestrings(line) if len(line) > 1 else shapely.points(line[0]) for line in lines]
    # A line that starts inside can leave only through the boundary, where its distance is zero.
    inside = shapely.intersects_xy(concrete, [line[0] for line in lines]).tolist()
    distances = shapely.distance(concrete.boundary, shapes).tolist()
    for bar, shape, within, distance in zip(bars, shapes, inside, distances, strict=True):
        clear = distance - bar.size.diameter / 2
        outside = not within or clear < -TOUCH
        if outside or clear < covers[bar.source[0]] - 2 * SLACK:
            x, y = shapely.get_coordinates(shapely.shortest_line(shape, concrete.boundary))[0].tolist()
            short = BARE if clear < _THINNEST_COVER - SLACK else SHORT
            yield _fault(OUTSIDE if outside else short, bar, (x, y))


def crowded(bars: Sequence[LongitudinalBar]) -> Iterator[BarFault]:
    """Longitudinal bars that are too close together. A joint's dowels lap the slab's bars, so they may touch those."""
    ordered = sorted(bars)
    widest = max((bar.size.diameter for bar in bars), default=0.0)
    reach = widest + clear_spacing(widest)
    for index, one in enumerate(ordered):
        for other in ordered[index + 1 :]:
            if other.position[0] - one.position[0] > reach:
                break
            if (apart := math.dist(one.position, other.position)) > reach:
                continue
            first, second = one.size.diameter, other.size.diameter
            lapped = (one.source == JOINT_DOWELS) != (other.source == JOINT_DOWELS)
            if not lapped and apart - (first + second) / 2 < clear_spacing(max(first, second)) - TOUCH:
                yield _fault(CROWDED, other if other.placed else one)


def _side_by_side(one: BarPath, other: BarPath) -> bool:
    """Whether the two run along the same line in the section, and so must share the room along the wall."""
    near = (one.size.diameter + other.size.diameter) / 2
    for start, end in pairwise(one.drawn):
        (dx, dy), size = polygon.direction(start, end), math.dist(start, end)
        local = [
            ((x - start[0]) * dx + (y - start[1]) * dy, (y - start[1]) * dx - (x - start[0]) * dy)
            for x, y in other.drawn
        ]
        for (a, off_a), (b, off_b) in map(sorted, pairwise(local)):
            low, high = max(a, 0.0), min(b, size)
            if high - low > 4 * near and all(
                abs(off_a + (off_b - off_a) * (s - a) / (b - a)) < near for s in (low, high)
            ):
                return True
    return False


def _room_taken(bars: Sequence[BarPath]) -> float:
    """The share of the wall's length that bars on one line need. They may touch in pairs, as laps do."""
    gaps = [(clear_spacing(bar.size.diameter) - TOUCH) / bar.spacing for bar in bars]
    return sum(bar.size.diameter / bar.spacing for bar in bars) + max(max(gaps, default=0.0), sum(gaps) / 2)


def congested(bars: Sequence[BarPath]) -> Iterator[BarFault]:
    """Repeated bars that leave no gap along the wall."""
    real = [bar for bar in bars if not bar.assumed]
    for bar in real if _room_taken(real) > 1 else ():
        if _room_taken([other for other in real if other is bar or _side_by_side(bar, other)]) > 1:
            yield _fault(CROWDED, bar)


def stacked_hooks(bars: Sequence[BarPath]) -> Iterator[BarFault]:
    for bar in bars:
        for end, at in ((bar.first, bar.points[0]), (bar.last, bar.points[-1])):
            if end.kind == "hooked" and end.turned / bar.spacing * bar.size.diameter > _DEEPEST_STACK:
                yield _fault(STACKED, bar, at)


def clashes(longitudinal: Sequence[LongitudinalBar], transverse: Sequence[BarPath]) -> Iterator[BarFault]:
    """Longitudinal bars, placed by hand, that run through a transverse bar of their own part."""
    for bar in (bar for bar in longitudinal if bar.placed):
        for path in (path for path in transverse if path.source[0] == bar.source[0] and not path.assumed):
            apart = math.dist(bar.position, polygon.nearest_along(bar.position, path.points))
            if apart < (bar.size.diameter + path.size.diameter) / 4:
                yield _fault(CLASHING, bar)


def bend_radius(diameter: float) -> float:
    """On the center line. A tie or stirrup up to #5 is bent on a pin of 4 diameters, and larger bars on 6 or 8."""
    pin = 4 if diameter < 0.65 * IN else 6 if diameter < 1.05 * IN else 8
    return (pin + 1) / 2 * diameter


def narrow_tops(bars: Sequence[BarPath]) -> Iterator[BarFault]:
    """A pattern's bar that bends over the barrier's top. A U can be set at a skew, but no more than 60°."""
    for bar in (bar for bar in bars if bar.source[0] == "barrier" and not bar.placed):
        line = bar.drawn
        top = max(y for _, y in line)
        rising = (sorted(leg, key=lambda point: point[1]) for leg in pairwise(line))
        legs = sorted(high[0] for low, high in rising if high[1] > top - 1.6 * IN > low[1])
        if len(legs) > 1 and legs[-1] - legs[0] < bend_radius(bar.size.diameter) - TOUCH:
            yield _fault(TIGHT, bar, (legs[0], top))


def _is_as_in_the_pattern(bar: BarPath, leg: tuple[Point, Point]) -> bool:
    """Whether the pattern has this leg: no longer, and between legs that run the same ways."""

    def headings(line: Outline, index: int) -> list[Point]:
        return [polygon.direction(*near) for near in pairwise(line[max(index - 1, 0) : index + 3])]

    own = headings(bar.drawn, list(pairwise(bar.drawn)).index(leg))
    for index, other in enumerate(pairwise(bar.edited_from)):
        theirs = headings(bar.edited_from, index)
        is_alike = len(own) == len(theirs) and all(math.dist(*pair) < 0.02 for pair in zip(own, theirs, strict=True))
        if is_alike and math.dist(*other) < math.dist(*leg) + TOUCH:
            return True
    return False


def tight_bends(bars: Sequence[BarPath]) -> Iterator[BarFault]:
    """Bars, drawn by hand, with a leg too short for the bends at its ends."""
    for bar in (bar for bar in bars if (bar.placed or bar.edited_from) and len(bar.drawn) > 2):
        legs = list(pairwise(bar.drawn))
        headings = [math.atan2(b[1] - a[1], b[0] - a[0]) for a, b in legs]
        turns = [0.0, *(abs(math.remainder(b - a, math.tau)) for a, b in pairwise(headings)), 0.0]
        taken = [bend_radius(bar.size.diameter) * math.tan(min(turn, 3.1) / 2) for turn in turns]
        short = [leg for leg, (a, b) in zip(legs, pairwise(taken), strict=True) if math.dist(*leg) < a + b - TOUCH]
        if short := [leg for leg in short if not _is_as_in_the_pattern(bar, leg)]:
            yield _fault(TIGHT, bar, polygon.midpoint(*short[0]))
