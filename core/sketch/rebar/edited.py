"""A pattern's bars that were reshaped by hand. They keep their place in the checks, and move as the pattern does."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely

from copestone.core.model.bars import EditedBar
from copestone.core.model.fields import Outline, Point
from copestone.core.model.part import Path
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.rebar import paths
from copestone.core.sketch.rebar.faults import SHORT_LAP, SHORTEST_LAP, BarFault
from copestone.core.sketch.rebar.paths import ANCHORED, BarPath, End
from copestone.core.sketch.rebar.placed import Bedding, drawn_path

# Bars that are lapped without touching may be a fifth of the lap apart (AASHTO LRFD 5.11.5.2.1).
_WIDEST_LAP_GAP = SHORTEST_LAP / 5


def edits_of(section: Section, source: Path) -> list[EditedBar]:
    shapes = getattr(getattr(section, str(source[0])), "bar_edits", ())
    return [shape for shape in shapes if shape.pattern == source[1]]


def shape_line(bar: BarPath) -> Outline:
    """What an edit takes hold of: the whole bar, less the tails of standard hooks, which follow from its ends."""
    first, last = (() if end.kind == "hooked" else end.tail for end in (bar.first, bar.last))
    return (*first[::-1], *bar.points, *last)


def followed(shape: EditedBar, pattern: Outline) -> Outline:
    """Each point moves as the nearest point of the pattern's bar has, unless that bar now has other legs."""
    before = shape.follows
    if not before or before == pattern or len(before) != len(pattern):
        return shape.points
    legs = list(zip(pairwise(before), pairwise(pattern), strict=True))

    def moved(point: Point) -> Point:
        old, (start, end) = min(legs, key=lambda pair: math.dist(point, polygon.nearest_on(point, *pair[0])))
        x, y = foot = polygon.nearest_on(point, *old)
        share = math.dist(old[0], foot) / (math.dist(*old) or 1.0)
        return (
            point[0] - x + start[0] + share * (end[0] - start[0]),
            point[1] - y + start[1] + share * (end[1] - start[1]),
        )

    points = tuple(map(moved, shape.points))
    return points if all(math.dist(*leg) > TOUCH for leg in pairwise(points)) else shape.points


def with_edits(bars: tuple[BarPath, ...], shapes: Sequence[EditedBar], bedding: Bedding) -> tuple[BarPath, ...]:
    """An edit of a piece that the pattern no longer has is still drawn, after the pattern's own."""
    pieces = dict(enumerate(bars, 1))
    for shape in sorted(shapes, key=lambda shape: shape.piece):
        own = bars[min(shape.piece, len(bars)) - 1]
        points = followed(shape, shape_line(own)) if shape.piece <= len(bars) else shape.points
        bar = own._replace(points=points, first=ANCHORED, last=ANCHORED, edited_from=own.drawn)
        if shape.start_anchorage == "closed":
            tie = paths.closed_tie(bar.name, points, bar.size, bar.spacing, bar.steel_yield, bar.source)
            pieces[shape.piece] = bar._replace(points=tie.points, first=tie.first, last=tie.last)
        else:
            ends = _end_kind(shape.start_anchorage, own.first), _end_kind(shape.end_anchorage, own.last)
            tails = shape.start_tail, shape.end_tail
            pieces[shape.piece] = _with_credits(drawn_path(bar, ends, bedding, tails), own)
    return tuple(pieces.values())


def _end_kind(entered: str, own: End) -> str:
    """A splice needs its longer length whatever its ends are called."""
    return "lapped" if entered == "straight" and own.kind == "lapped" else entered


def _with_credits(bar: BarPath, own: BarPath) -> BarPath:
    """A pattern's straight end is drawn half a diameter short of where it is cut. One that has not moved still is."""
    for _ in range(2):
        if bar.last.kind == own.last.kind == "straight" and bar.points[-2:] == own.points[-2:] and not bar.last.tail:
            bar = bar._replace(last=bar.last._replace(credit=own.last.credit))
        bar, own = bar.reversed, own.reversed
    return bar


def lap_at_the_end(bar: BarPath, bars: Sequence[BarPath]) -> float:
    """How far back from its last point `bar` runs beside another of its pattern's bars."""
    line, end, longest = shapely.LineString(bar.points), shapely.Point(bar.points[-1]), 0.0
    for other in bars:
        if other.source == bar.source and bar.points not in (other.points, other.points[::-1]):
            beside = shapely.LineString(other.points).buffer(_WIDEST_LAP_GAP, cap_style="flat")
            parts = shapely.get_parts(shapely.line_merge(line.intersection(beside)))
            longest = max([longest, *(part.length for part in parts if part.distance(end) < TOUCH)])
    return longest


def short_laps(bars: Sequence[BarPath]) -> Iterator[BarFault]:
    """Once one of a pattern's bars is edited, its laps are measured from the drawing."""
    sources = {bar.source for bar in bars if bar.edited_from}
    for bar in (bar for bar in bars if bar.source in sources):
        for turned in (bar, bar.reversed):
            if turned.last.kind == "lapped" and lap_at_the_end(turned, bars) < SHORTEST_LAP:
                yield BarFault(SHORT_LAP, bar.source, turned.points[-1], bar)
