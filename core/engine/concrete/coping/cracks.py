"""The cracks that are tried between the load and the heel. Each runs from a hinge to the face in tension."""

import math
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


@remembered
def along_the_slab(shape: SlabShape, span: SlabSpan, bars: tuple[BarPath, ...]) -> tuple[Crack, ...]:
    """Vertical cuts at even steps, and on each side of every corner, and of every bar's bends and ends."""
    first, last = span.start + CUT_OFFSET, span.end - _LAST_SHARE * (span.end - span.start)
    changes = [x for x, _ in shape.concrete] + [x for bar in bars for x, _ in bar.corners]
    changes += [bar.point_at(station)[0] for bar in bars for station in bar.fully_developed()]
    xs = {first + (last - first) * index / _ALONG_THE_SLAB for index in range(_ALONG_THE_SLAB + 1)}
    xs |= {x + side for x in changes for side in (-CUT_OFFSET, CUT_OFFSET) if first < x + side < last}
    return tuple(cut for x in sorted(xs) if (cut := _vertical_crack(shape.concrete, x)))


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
        self.corners = np.array(outline[first:] + outline[: first + 1])
        edges = np.diff(self.corners, axis=0)
        self.lengths = np.hypot(*edges.T)
        self.directions = edges / self.lengths[:, None]
        self.stations = np.concatenate(([0.0], np.cumsum(self.lengths)))

    def nearest(self, points: Array, low: float = 0.0, high: float = math.inf) -> Array:
        """The station between `low` and `high` that is nearest to each point."""
        (corner_x, corner_y), (dx, dy) = self.corners[:-1].T, self.directions.T
        x, y = points[:, :1] - corner_x, points[:, 1:] - corner_y
        starts, ends = self.stations[:-1], self.stations[1:]
        along = x * dx + y * dy + starts
        found = np.minimum(np.maximum(along, np.maximum(starts, low)), np.minimum(ends, high))
        apart = (x - (found - starts) * dx) ** 2 + (y - (found - starts) * dy) ** 2
        apart[:, (ends < low) | (starts > high)] = math.inf
        found = found[np.arange(len(points)), apart.argmin(axis=1)]
        # A place that touches a corner is that corner, so that rounding cannot turn a crack out of the concrete.
        corner = self.stations[np.abs(found[:, None] - self.stations).argmin(axis=1)]
        nearest: Array = np.where(np.abs(found - corner) < CUT_OFFSET, corner, found)
        return nearest

    def at(self, stations: Array) -> Array:
        points: Array = np.stack([np.interp(stations, self.stations, axis) for axis in self.corners.T], axis=1)
        return points

    def places(self, low: float, high: float, steps: int) -> Array:
        """Even steps between two stations, and the corners there."""
        corners = self.stations[(self.stations > low) & (self.stations < high)]
        return np.concatenate((corners, low + (high - low) * np.arange(steps + 1) / steps))

    def leads_inside(self, stations: Array, ux: Array, uy: Array) -> NDArray[Any]:
        """Whether each direction points into the concrete. The directions have a row for each station."""
        before, after = (self.directions[np.searchsorted(self.stations[1:-1], stations + by)] for by in (-_NEAR, _NEAR))
        first, second = (edge[:, :1] * uy - edge[:, 1:] * ux > 1e-3 for edge in (before, after))
        re_entrant = before[:, :1] * after[:, 1:] < before[:, 1:] * after[:, :1]
        inside: NDArray[Any] = np.where(re_entrant, first | second, first & second)
        return inside

    def exits(self, x: Array, y: Array, ux: Array, uy: Array) -> tuple[Array, Array]:
        """How far each ray runs before it leaves the concrete, and the station at which it does."""
        count, (corner_x, corner_y), (dx, dy) = len(x), self.corners.T, self.directions.T
        # A row for each corner: numpy is quick along long rows.
        sides = (ux * corner_y[:, None] - uy * corner_x[:, None] - (ux * y - uy * x)).ravel()
        met = np.flatnonzero((sides[:-count] <= 0) & (sides[count:] > 0))
        edge, ray = np.divmod(met, count)
        along = sides[met] / (sides[met] - sides[met + count]) * self.lengths[edge]
        met_x, met_y = corner_x[edge] + along * dx[edge], corner_y[edge] + along * dy[edge]
        reach = (met_x - x[ray]) * ux[ray] + (met_y - y[ray]) * uy[ray]
        ahead = reach > 100 * _NEAR
        distances, stations = np.full(count, math.inf), np.zeros(count)
        np.minimum.at(distances, ray[ahead], reach[ahead])
        first = reach == distances[ray]
        stations[ray[first]] = (self.stations[edge] + along)[first]
        return distances, stations


class Fan(NamedTuple):
    """`square` marks the cuts that run straight across the concrete, on which shear is checked."""

    cuts: Array
    square: NDArray[Any]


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
    marks = np.array([contact.back, (span.start, bottom), far, (across.high, level) if across else contact.front])
    back, under, low, high = ring.nearest(marks).tolist()
    aims = ring.at(ring.places(low, max(high, low), _AIMS))
    facing = ring.nearest(aims, back, max(under, back))
    # Many aims face the same corner, which is tried once.
    places = [*facing.tolist(), *ring.places(back, max(under, back), _HINGES).tolist()]
    numbers = {station: number for number, station in enumerate(dict.fromkeys(places))}
    stations = np.array(list(numbers))
    hinges, count = ring.at(stations), len(stations)

    bends = {point for bar in bars for point in bar.corners if point[0] < far_x and point[1] < level}
    passed = np.array(sorted(bends)).reshape(-1, 2)
    targets = np.concatenate((aims, passed, passed))
    nearest = ring.at(ring.nearest(hinges, low, max(high, low)))
    reach = np.concatenate((nearest[:, None, :], np.broadcast_to(targets, (count, *targets.shape))), axis=1)
    dx, dy = (reach - hinges[:, None, :]).reshape(-1, 2).T
    each = len(targets) + 1
    aside = np.tile(np.repeat([0.0, _GRAZING, -_GRAZING], [len(aims) + 1, len(passed), len(passed)]), count)
    size = np.maximum(np.hypot(dx, dy), _NEAR)
    angle = np.arctan2(dy, dx) + aside
    ux, uy, (x, y) = np.cos(angle), np.sin(angle), np.repeat(hinges, each, axis=0).T
    distance, station = ring.exits(x, y, ux, uy)
    arrives = (aside == 0) & (distance > size - 100 * _NEAR)
    length = np.where(arrives, size, distance)
    valid = (arrives | ((aside != 0) & (station >= low) & (station <= high))) & (length > CUT_OFFSET)
    valid &= ring.leads_inside(stations, ux.reshape(count, each), uy.reshape(count, each)).ravel()
    square = np.zeros((count, each), dtype=bool)
    square[:, 0] = True
    square[[numbers[station] for station in places[: len(aims)]], np.arange(len(aims)) + 1] = True
    x, y, ux, uy, length = x[valid], y[valid], ux[valid], uy[valid], length[valid]
    return Fan(np.stack((x, y, x + ux * length, y + uy * length), axis=1), square.ravel()[valid])
