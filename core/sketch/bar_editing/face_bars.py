"""A new bar that follows the faces of the concrete at their cover."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import shapely

from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.bar_sizes import BAR_SIZES
from copestone.core.model.bars import MOST_BENDS, Dowel
from copestone.core.model.fields import Outline, Point
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.placing import concrete_outlines
from copestone.core.sketch.rebar.paths import SLACK
from copestone.core.sketch.solids import inset, joined_ring, solid
from copestone.core.sketch.supports.registry import support_of
from copestone.core.units.registry import IN

_SHORTEST_LEG = 0.5 * IN
# A point this much deeper than the bar's line still counts as on the face.
_DEEPER = 1 * IN


class Stop(NamedTuple):
    """A point of the new bar. One on a face has the number of that `edge` of the cover line."""

    at: Point
    edge: int | None = None


def cover_line(section: Section, size: str, near: Point) -> Outline:
    """The closed line of the bar's center, at the cover of the part that is `near`."""
    barrier, support = section.barrier, support_of(section)
    assert barrier
    cover = support.concrete().cover if support and near[1] < barrier.base else barrier.cover
    return inset(joined_ring(concrete_outlines(section)), cover + BAR_SIZES[size].diameter / 2)


def stop_at(section: Section, line: Outline, point: Point) -> Stop:
    """A point near a face, or outside it, goes to the cover `line`. One deep in the concrete stays where it is."""
    assert section.barrier
    if not line or (not section.support and point[1] < section.barrier.base):
        return Stop(point)
    is_deep = math.dist(point, polygon.nearest_along(point, (*line, line[0]))) > _DEEPER
    return Stop(point) if is_deep and shapely.contains_xy(solid(line), *point) else on_the_line(line, point)


def on_the_line(line: Outline, point: Point) -> Stop:
    """Near one of its corners, that corner is taken, so that no leg is too short to bend."""
    edges = list(polygon.edges(line))
    if not edges:
        return Stop(point)
    edge = min(range(len(edges)), key=lambda index: math.dist(point, polygon.nearest_on(point, *edges[index])))
    on = polygon.nearest_on(point, *edges[edge])
    corner = min(edges[edge], key=lambda end: math.dist(end, on))
    return Stop(corner if math.dist(corner, on) < 2 * _SHORTEST_LEG else on, edge)


def route(line: Outline, stops: Sequence[Stop]) -> Outline:
    """Between two stops on the faces it goes the shorter way around. Otherwise it goes straight."""
    points = [stop.at for stop in stops[:1]]
    for start, end in pairwise(stops):
        if start.edge is not None and end.edge is not None and start.edge != end.edge:
            ahead = [line[(start.edge + 1 + step) % len(line)] for step in range((end.edge - start.edge) % len(line))]
            back = [line[(start.edge - step) % len(line)] for step in range((start.edge - end.edge) % len(line))]
            points += min(ahead, back, key=lambda way: polygon.length((start.at, *way, end.at)))
        points.append(end.at)
    kept = points[:1]
    for point in points[1:]:
        if len(kept) > 1 and math.dist(kept[-1], polygon.nearest_on(kept[-1], kept[-2], point)) < SLACK / 10:
            kept.pop()
        if math.dist(point, kept[-1]) >= _SHORTEST_LEG:
            kept.append(point)
    return tuple((round(x, 9) + 0.0, round(y, 9) + 0.0) for x, y in kept)


def with_face_bar(section: Section, points: Outline, size: str, spacing: float) -> Section:
    """A bar that reaches into the barrier is the barrier's."""
    barrier, support = section.barrier, support_of(section)
    assert barrier
    if len(points) < 2:
        raise InputError("a bar needs at least 2 points")
    if len(points) > MOST_BENDS + 2:
        raise InputError(f"a placed bar may have at most {MOST_BENDS} bends, and this has {len(points) - 2}")
    owner = support.field if support and max(y for _, y in points) < barrier.base else "barrier"
    if not hasattr(getattr(section, owner), "dowels"):
        raise InputError(f"the {owner}'s checks count only its own patterns, so a new bar must reach into the barrier")
    bar = Dowel.model_construct(size=size, spacing=spacing, start=points[0], bends=points[1:-1] or None, end=points[-1])
    return edits.append(section, (owner, "dowels"), bar)
