"""One description of each bar, which is drawn, checked, weighed and exported."""

import math
from itertools import accumulate, pairwise
from typing import NamedTuple

from copestone.core.model.bar_sizes import BarSize
from copestone.core.model.fields import Outline, Point
from copestone.core.model.part import Path
from copestone.core.sketch import polygon
from copestone.core.sketch.rebar.development import Development, Setting, development
from copestone.core.units.registry import IN

# In bar diameters, on the center line: the tail of a standard 90° hook, and the width of a U.
HOOK_TAIL = 15.5
NARROWEST_U = 7.0
# The tolerance on cover. The odd value avoids ties with the round sizes that people draw.
SLACK = 0.0537 * IN


class LongitudinalBar(NamedTuple):
    """A bar along the wall. `source` leads to the input that made it, which is the bar itself if it was `placed`."""

    position: Point
    size: BarSize
    source: Path = ()
    placed: bool = False


class End(NamedTuple):
    """How a bar ends: `straight`, `hooked`, `lapped`, `bent` around a corner, or `anchored` beyond the drawing.

    The `tail` only anchors the bar, and gives it the `credit` toward its development length. A hook that has no room in
    the section is `turned` along the wall by that length.
    """

    kind: str
    development: Development = Development(1.0, ())
    credit: float = 0.0
    tail: Outline = ()
    turned: float = 0.0

    def share(self, distance: float) -> float:
        return min((distance + self.credit) / self.development.length, 1.0)


ANCHORED = End("anchored", credit=math.inf)


class Crossing(NamedTuple):
    """`depth` is measured along the cut, and `sine` is that of the angle between the bar and the cut."""

    depth: float
    sine: float
    share: float
    direction: Point


class BarPath(NamedTuple):
    """A bar in the plane of the section, repeated along the wall. Only its `points` carry load across a cut."""

    name: str
    points: Outline
    size: BarSize
    spacing: float
    steel_yield: float
    first: End
    last: End
    source: Path
    placed: bool = False
    assumed: bool = False
    # For a pattern's bar that was reshaped by hand, the line that the pattern would have drawn.
    edited_from: Outline = ()

    @property
    def drawn(self) -> Outline:
        return (*self.first.tail[::-1], *self.points, *self.last.tail)

    @property
    def reversed(self) -> "BarPath":
        return self._replace(points=self.points[::-1], first=self.last, last=self.first)

    @property
    def corners(self) -> Outline:
        """Its ends and its bends, without the points that only lie along a straight leg."""
        points = self.points
        inner = zip(points, points[1:-1], points[2:], strict=False)
        bends = (at for before, at, after in inner if math.dist(at, polygon.nearest_on(at, before, after)) > SLACK)
        return (points[0], *bends, points[-1])

    @property
    def cut_length(self) -> float:
        """On the center line, with square corners."""
        return polygon.length(self.drawn) + self.first.turned + self.last.turned

    @property
    def area_per_length(self) -> float:
        return self.size.area / self.spacing

    def share(self, station: float) -> float:
        """The share of its yield stress that it reaches at `station` along its points: that of its shorter side."""
        return min(self.first.share(station), self.last.share(polygon.length(self.points) - station))

    def point_at(self, station: float) -> Point:
        for start, end in pairwise(self.points):
            if station <= (size := math.dist(start, end)):
                return polygon.stepped(start, polygon.direction(start, end), max(station, 0.0))
            station -= size
        return self.points[-1]

    def between(self, start: float, end: float) -> Outline:
        """Its points from one station to another."""
        stations = accumulate(math.dist(*leg) for leg in pairwise(self.points))
        inner = (point for point, at in zip(self.points[1:], stations, strict=True) if start < at < end)
        return (self.point_at(start), *inner, self.point_at(end))

    def fully_developed(self) -> tuple[float, float]:
        """The stations at which each end has developed it. Short of them it reaches only a share of its yield."""
        first, last = (max(end.development.length - end.credit, 0.0) for end in (self.first, self.last))
        return first, polygon.length(self.points) - last

    def crossings(self, start: Point, end: Point) -> list[Crossing]:
        """Where it crosses the cut from `start` to `end`."""
        (x, y), size = start, math.dist(start, end)
        dx, dy = (end[0] - x) / (size or 1.0), (end[1] - y) / (size or 1.0)
        station, a, met = 0.0, self.points[0], []
        side_a = dx * (a[1] - y) - dy * (a[0] - x)
        for b in self.points[1:]:
            side_b, leg = dx * (b[1] - y) - dy * (b[0] - x), math.dist(a, b)
            if (side_a <= 0) != (side_b <= 0):
                part, run, rise = side_a / (side_a - side_b), b[0] - a[0], b[1] - a[1]
                depth = (a[0] + run * part - x) * dx + (a[1] + rise * part - y) * dy
                if 0 < depth < size:
                    met.append((depth, abs(side_a - side_b) / leg, station + part * leg, (run / leg, rise / leg)))
            station, a, side_a = station + leg, b, side_b
        if not met:
            return []
        # It reaches the share of its yield stress that its shorter side develops.
        first, last = self.first.share, self.last.share
        return [Crossing(depth, sine, min(first(at), last(station - at)), toward) for depth, sine, at, toward in met]


def room(concrete: Outline, start: Point, toward: Point, clear: float, side: float | None = None) -> float:
    """How far a bar can run and keep its center `clear` of the far face, and `side` from the faces that it passes."""
    offset, (x, y), (dx, dy) = (clear if side is None else side) - SLACK, start, toward
    # A bar that starts short of its side cover is reported as such. It is not cut off.
    right = polygon.reach(concrete, (x + dy * offset, y - dx * offset), toward) or math.inf
    left = polygon.reach(concrete, (x - dy * offset, y + dx * offset), toward) or math.inf
    return min(polygon.reach(concrete, start, toward), right, left) - clear


def plain_end(size: BarSize, spacing: float, setting: Setting, kind: str = "straight") -> End:
    return End(kind, development(size, spacing, setting, kind))


def hook(concrete: Outline, before: Point, end: Point, size: BarSize, spacing: float, setting: Setting) -> End:
    """A standard hook, turned to the side that has more room."""
    (dx, dy), tail, clear = polygon.direction(before, end), HOOK_TAIL * size.diameter, setting.cover + size.diameter / 2
    space, toward = max((room(concrete, end, toward, clear), toward) for toward in ((-dy, dx), (dy, -dx)))
    # The development length is measured to the outside of the hook.
    found = End("hooked", development(size, spacing, setting, "hooked"), size.diameter / 2)
    return found._replace(tail=(polygon.stepped(end, toward, tail),)) if space >= tail else found._replace(turned=tail)


def bent_on(corner: Point, route: Outline, size: BarSize, spacing: float, setting: Setting) -> End:
    """A bar that continues past `corner` along `route`, by its development length or as far as that goes."""
    needed, run, tail = development(size, spacing, setting), 0.0, []
    for start, end in pairwise((corner, *route)):
        # A bent leg must be a few diameters long, so that it can be gripped for bending.
        leg = min(math.dist(start, end), max(needed.length - run, 6 * size.diameter))
        if run < needed.length and leg > SLACK:
            tail.append(polygon.stepped(start, polygon.direction(start, end), leg))
            run += leg
    return bent(run, tuple(tail), size, spacing, setting)


def bent(run: float, tail: Outline, size: BarSize, spacing: float, setting: Setting) -> End:
    """An end past a bend. With a standard hook's tail it is a hook, and with ld it is developed at the bend."""
    straight, hooked = (development(size, spacing, setting, kind) for kind in ("straight", "hooked"))
    if run >= straight.length - 1e-9:
        return End("bent", straight, run, tail)
    standard, steps = min(HOOK_TAIL * size.diameter, 0.9 * straight.length), straight.steps + hooked.steps
    if run < standard:
        length = straight.length + (hooked.length - straight.length) * run / standard
        return End("bent", Development(length, steps), size.diameter / 2 * run / standard, tail)
    beyond = (run - standard) / (straight.length - standard)
    return End("bent", Development(hooked.length, steps), size.diameter / 2 + beyond * hooked.length, tail)


def closed_tie(name: str, loop: Outline, size: BarSize, spacing: float, steel_yield: float, source: Path) -> BarPath:
    """A closed loop is developed all around. Its two 135° hooks add to its length."""
    end = ANCHORED._replace(kind="closed", turned=max(6 * size.diameter, 3 * IN) + 2.5 * size.diameter)
    return BarPath(name, (*loop, loop[0]), size, spacing, steel_yield, end, end, source)


def spread(low: float, high: float, count: int) -> list[float]:
    return [(low + high) / 2] if count == 1 else [low + (high - low) * index / (count - 1) for index in range(count)]


def around(corners: Outline, count: int) -> list[Point]:
    """A place in each of four corners, and the rest shared among the sides."""
    sides = list(polygon.edges(corners))
    between = [0] * 4
    for _ in range(count - 4):
        widest = max((0, 2, 1, 3), key=lambda side: round(math.dist(*sides[side]) / (between[side] + 1), 1))
        between[widest] += 1
    places = [
        (a[0] + (b[0] - a[0]) * index / (extra + 1), a[1] + (b[1] - a[1]) * index / (extra + 1))
        for (a, b), extra in zip(sides, between, strict=True)
        for index in range(extra + 1)
    ]
    return places[:count]


def clear_spacing(diameter: float) -> float:
    """The smallest gap through which concrete can be placed between parallel bars."""
    return max(diameter, 1 * IN)
