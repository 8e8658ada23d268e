"""How far a barrier's bar goes into the deck or the footing under it."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from copestone.core.model.fields import Point
from copestone.core.model.outlines import base_line
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.rebar.paths import BarPath


class Embedment(NamedTuple):
    """One length of a bar below the base. It is `straight` if it ends there with no hook."""

    bar: BarPath
    length: float
    depth: float
    straight: bool


def embedments(section: Section, bar: BarPath) -> Iterator[Embedment]:
    """The depth of a hook or a bend is measured to its outside."""
    assert section.barrier
    base = base_line(section.barrier.corners)

    def depth(point: Point) -> float:
        return polygon.level_at(base, point[0]) - point[1]

    first, last = (end.tail if end.kind == "bent" else () for end in (bar.first, bar.last))
    points = (*first[::-1], *bar.points, *last)
    stretches = [[points[0]]] if depth(points[0]) > 0 else []
    for start, end in pairwise(points):
        before, after = depth(start), depth(end)
        if (before > 0) != (after > 0):
            reach = math.dist(start, end) * before / (before - after)
            crossing = polygon.stepped(start, polygon.direction(start, end), reach)
            if after > 0:
                stretches.append([])
            stretches[-1].append(crossing)
        if after > 0:
            stretches[-1].append(end)
    for stretch in stretches:
        deepest = max(stretch, key=depth)
        if depth(deepest) > TOUCH:
            ends = {points[0]: bar.first, points[-1]: bar.last}
            cut = [point for point in stretch if point in ends and ends[point].kind != "hooked"]
            outside = 0.0 if deepest in cut and len(stretch) == 2 else bar.size.diameter / 2
            # Rounded, so that a bar that is drawn exactly at a limit meets it.
            yield Embedment(bar, round(polygon.length(stretch), 9), round(depth(deepest) + outside, 9), bool(cut))
