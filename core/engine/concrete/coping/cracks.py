"""The cracks that are tried between the load and the heel. Each runs from a hinge to the face in tension."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from copestone.core.calc.kinds import Array
from copestone.core.engine.concrete.barrier.vertical_steel import CUT_OFFSET
from copestone.core.memo import remembered
from copestone.core.model.fields import Outline, Point
from copestone.core.model.supports import MomentSlab
from copestone.core.sketch import polygon
from copestone.core.sketch.placing import Contact
from copestone.core.sketch.rebar.paths import BarPath
from copestone.core.sketch.slab_shape import SlabShape

Crack = tuple[Point, Point]

_HINGES = 16
_AIMS = 6
_ALONG_THE_SLAB = 10
# Nearer the heel than this share of the slab, the moment and the bars' force are both negligible.
_LAST_SHARE = 0.1
_NEAR = 1e-6
# In radians: a crack passes this closely on each side of a bar's bend or end.
_GRAZING = 1e-4


class SlabSpan(NamedTuple):
    """The full moment acts as far as `start`, and decreases to zero at `end`, where the slab's bars end."""

    start: float
    end: float

    def share(self, x: float) -> float:
        return min((self.end - x) / (self.end - self.start), 1.0)


def span_of(slab: MomentSlab, shape: SlabShape, contact: Contact) -> SlabSpan | None:
    """A coping that is drawn far out toward the heel acts as slab there. The full moment reaches point A."""
    bears = shape.point_a[0]
    start = max(min(shape.inner, max(contact.front[0], bears) + math.dist(*shape.thinnest)), bears)
    end = shape.heel - slab.cover
    return SlabSpan(start, end) if end > start + slab.cover else None


def _vertical_crack(ring: Outline, x: float) -> Crack | None:
    cut = polygon.vertical_cut(ring, x)
    return ((x, cut.low), (x, cut.high)) if cut else None


def along_the_slab(shape: SlabShape, span: SlabSpan, bars: tuple[BarPath, ...]) -> tuple[Crack, ...]:
    """Vertical cuts at even steps, and on each side of every corner, and of every bar's bends and ends."""
    first, last = span.start + CUT_OFFSET, span.end - _LAST_SHARE * (span.end - span.start)
    changes = [x for x, _ in shape.concrete] + [x for bar in bars for x, _ in bar.corners]
    changes += [bar.point_at(station)[0] for bar in bars for station in bar.fully_developed()]
    xs = {first + (last - first) * index / _ALONG_THE_SLAB for index in range(_ALONG_THE_SLAB + 1)}
    xs |= {x + side for x in changes for side in (-CUT_OFFSET, CUT_OFFSET) if first < x + side < last}
    on_its_side = [(y, x) for x, y in shape.concrete]
    return tuple(((x, cut.low), (x, cut.high)) for x in sorted(xs) if (cut := polygon.horizontal_cut(on_its_side, x)))


def coping_joint(slab: MomentSlab) -> tuple[Crack, float] | None:
    """The line on which the coping meets the slab, with its compression end first, and the width that is in contact."""
    return _contact(slab.slab_outline, slab.coping_outline)


@remembered
def _contact(slab: Outline, coping: Outline) -> tuple[Crack, float] | None:
    stretches = polygon.contact((*slab, slab[0]), coping)
    ends = [end for stretch in stretches for end in stretch]
    if not ends:
        return None
    return (min(ends, key=sum), max(ends, key=sum)), sum(math.dist(*stretch) for stretch in stretches)


class _Ring:
    """An outline, counterclockwise from its top, with each place on it known by its station."""

    def __init__(self, outline: Outline) -> None:
        first = outline.index(max(outline, key=lambda point: point[1]))
        self.corners = outline[first:] + outline[: first + 1]
        self.lengths = [math.dist(a, b) for a, b in pairwise(self.corners)]
        self.directions = [polygon.direction(a, b) for a, b in pairwise(self.corners)]
        self.stations = [0.0, *accumulate(self.lengths)]

    def nearest(self, points: Iterable[Point], low: float = 0.0, high: float = math.inf) -> list[float]:
        """The station between `low` and `high` that is nearest to each point."""
        edges = [
            (*corner, *direction, start, max(start, low), min(end, high))
            for corner, direction, (start, end) in zip(
                self.corners, self.directions, pairwise(self.stations), strict=False
            )
            if end >= low and start <= high
        ]
        found = []
        for point_x, point_y in points:
            least, best = math.inf, 0.0
            for corner_x, corner_y, dx, dy, start, first, last in edges:
                x, y = point_x - corner_x, point_y - corner_y
                along = x * dx + y * dy + start
                along = first if along < first else last if along > last else along
                x, y = x - (along - start) * dx, y - (along - start) * dy
                if x * x + y * y < least:
                    least, best = x * x + y * y, along
            # A place that touches a corner is that corner, so that rounding cannot turn a crack out of the concrete.
            after = bisect_left(self.stations, best, 1, len(self.lengths))
            before, beyond = self.stations[after - 1], self.stations[after]
            corner = before if best - before <= beyond - best else beyond
            found.append(corner if abs(best - corner) < CUT_OFFSET else best)
        return found

    def at(self, stations: Iterable[float]) -> list[Point]:
        points = []
        for station in stations:
            edge = bisect_right(self.stations, station, 1, len(self.lengths)) - 1
            (x, y), (dx, dy), along = self.corners[edge], self.directions[edge], station - self.stations[edge]
            points.append((x + dx * along, y + dy * along))
        return points

    def places(self, low: float, high: float, steps: int) -> list[float]:
        """Even steps between two stations, and the corners there."""
        corners = [station for station in self.stations if low < station < high]
        return corners + [low + (high - low) * step / steps for step in range(steps + 1)]

    def leads_inside(self, stations: Iterable[float], ux: Array, uy: Array) -> NDArray[Any]:
        """Whether each direction points into the concrete. The directions have a row for each station."""
        inner, directions = self.stations[1:-1], self.directions
        beside = [
            directions[bisect_left(inner, at - _NEAR)] + directions[bisect_left(inner, at + _NEAR)] for at in stations
        ]
        before_x, before_y, after_x, after_y = np.array(beside).T[:, :, None]
        first, second = before_x * uy - before_y * ux > 1e-3, after_x * uy - after_y * ux > 1e-3
        inside: NDArray[Any] = np.where(before_x * after_y < before_y * after_x, first | second, first & second)
        return inside

    def exits(self, x: Array, y: Array, ux: Array, uy: Array) -> tuple[Array, Array]:
        """How far each ray runs before it leaves the concrete, and the station at which it does."""
        count, corners = len(x), np.array(self.corners)
        # A row for each corner: numpy is quick along long rows.
        sides = (ux * corners[:, 1:] - uy * corners[:, :1] - (ux * y - uy * x)).ravel()
        right = sides <= 0
        (met,) = (right[:-count] & ~right[count:]).nonzero()
        edge, ray = np.divmod(met, count)
        columns = (
            *zip(*self.corners[:-1], strict=True),
            *zip(*self.directions, strict=True),
            self.lengths,
            self.stations[:-1],
        )
        corner_x, corner_y, dx, dy, length, start = np.array(columns).take(edge, axis=1)
        near = sides[met]
        along = near / (near - sides[met + count]) * length
        reach = (corner_x + along * dx - x[ray]) * ux[ray] + (corner_y + along * dy - y[ray]) * uy[ray]
        ahead = reach > 100 * _NEAR
        stations = np.zeros(count)
        distances = stations + math.inf
        np.minimum.at(distances, ray[ahead], reach[ahead])
        first = reach == distances[ray]
        stations[ray[first]] = (start + along)[first]
        return distances, stations


class Fan(NamedTuple):
    """`square` marks the cuts that run straight across the concrete, on which shear is checked."""

    cuts: Array
    square: NDArray[Any]


NO_FAN = Fan(np.empty((0, 4)), np.empty(0, dtype=bool))


@remembered
def through_the_coping(
    shape: SlabShape, contact: Contact, span: SlabSpan, bars: tuple[BarPath, ...], highest: float
) -> Fan:
    """From hinges on the back and the underside to the traffic face and the top, and past each bar's bends and ends.

    A crack reaches no farther up the barrier, or along the slab, than that part is thick, and stays below `highest`.
    """
    ring = _Ring(shape.concrete)
    (_, bottom), (_, top) = _vertical_crack(shape.concrete, span.start + CUT_OFFSET) or shape.thinnest
    far_x = min(span.start + top - bottom, (span.start + span.end) / 2)
    far = (_vertical_crack(shape.concrete, far_x) or shape.thinnest)[1]
    level = max(min(contact.front[1] + contact.width, highest), contact.front[1] + CUT_OFFSET)
    across = polygon.horizontal_cut(shape.concrete, level)
    marks = [contact.back, (span.start, bottom), far, (across.high, level) if across else contact.front]
    back, under, low, high = ring.nearest(marks)
    aims = ring.at(ring.places(low, max(high, low), _AIMS))
    facing = ring.nearest(aims, back, max(under, back))
    # Many aims face the same corner, which is tried once.
    stations = list(dict.fromkeys(facing + ring.places(back, max(under, back), _HINGES)))
    hinges = ring.at(stations)
    passed = sorted({point for bar in bars for point in bar.corners if point[0] < far_x and point[1] < level})

    # A row for each hinge. The first column aims at the nearest place on the tension face.
    rays = np.empty((4, len(hinges), 1 + len(aims) + 2 * len(passed)))
    rays[:2] = np.array(hinges).T[:, :, None]
    rays[2:, :, 0] = np.array(ring.at(ring.nearest(hinges, low, max(high, low)))).T
    rays[2:, :, 1:] = np.array(aims + passed + passed).T[:, None, :]
    x, y, (dx, dy) = rays[0].ravel(), rays[1].ravel(), rays[2:] - rays[:2]
    aside = np.array([0.0] * (1 + len(aims)) + [_GRAZING] * len(passed) + [-_GRAZING] * len(passed))
    size, angle = np.maximum(np.hypot(dx, dy), _NEAR), np.arctan2(dy, dx) + aside
    ux, uy = np.cos(angle), np.sin(angle)
    distance, station = (found.reshape(size.shape) for found in ring.exits(x, y, ux.ravel(), uy.ravel()))
    arrives = (aside == 0) & (distance > size - 100 * _NEAR)
    length = np.where(arrives, size, distance)
    valid = (arrives | ((aside != 0) & (station >= low) & (station <= high))) & (length > CUT_OFFSET)
    valid &= ring.leads_inside(stations, ux, uy)
    square = np.zeros(size.shape, dtype=bool)
    square[:, 0] = True
    for column, place in enumerate(facing, 1):
        square[stations.index(place), column] = True
    x, y, length = rays[0][valid], rays[1][valid], length[valid]
    return Fan(np.array((x, y, x + ux[valid] * length, y + uy[valid] * length)).T, square[valid])
