"""The geometry of a road's profile: grades, parabolas and circular arcs, end to end."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from copestone.core.errors import InputError
from copestone.core.exchange.doubt import listed
from copestone.core.units import format as fmt
from copestone.core.units.dimensions import System

# Files round their stations, so curves that meet may seem to overlap by this much (inches).
OVERLAP_TOLERANCE = 0.25
MAX_GRADE = 100.0
# Two PVIs that are this close (inches) are one.
_SAME = 0.012


@dataclass(frozen=True)
class ProfileSegment:
    """From (`start`, `level`) at `grade`. `bend` is y″ of a parabola or 1/R of an arc, positive in a sag."""

    start: float
    end: float
    level: float
    grade: float
    bend: float = 0.0
    circular: bool = False

    def elevation(self, station: float) -> float:
        x = min(max(station, self.start), self.end) - self.start
        if not self.circular:
            return self.level + self.grade * x + self.bend * x * x / 2
        first, here = self._sine(0), self._sine(x)
        # R (cos a − cos b), in a form that keeps its digits when R is huge.
        return self.level + x * (first + here) / (math.sqrt(1 - first**2) + math.sqrt(1 - here**2))

    def longest_chord(self, tolerance: float) -> float:
        bend = abs(self.bend)
        if self.circular:
            bend /= (1 - max(self._sine(0) ** 2, self._sine(self.end - self.start) ** 2)) ** 1.5
        return math.sqrt(8 * tolerance / bend) if bend else math.inf

    def _sine(self, x: float) -> float:
        return math.sin(math.atan(self.grade)) + self.bend * x


@dataclass(frozen=True)
class Intersection:
    """A PVI. A parabola reaches `before` and `after` it; an arc has a `radius`, and `length` to check it by."""

    place: str
    station: float
    level: float
    before: float = 0.0
    after: float = 0.0
    radius: float = 0.0
    length: float = 0.0

    @property
    def is_curved(self) -> bool:
        return bool(self.before or self.after or self.radius)


@dataclass(frozen=True)
class GradeLine:
    """`pieces` hold only within `spans`, which leave out the curves that overlap. `fault` names those."""

    pieces: list[ProfileSegment]
    spans: list[tuple[float, float]]
    fault: str


def grade_line(points: list[Intersection], system: System) -> GradeLine:
    """Two PVIs at one station make a vertical face. `system` is for the words of the fault."""
    points = _without_repeats(points)
    if points[-1].station <= points[0].station and len(points) < 3:
        raise InputError("its station is not beyond the one before it", points[-1].place)
    grades = [_grade(back, point) for back, point in pairwise(points)]
    for point in (points[0], points[-1]):
        if point.is_curved:
            raise InputError("a curve at the end of a profile has a grade on one side only", point.place)
    curves = [[], *(_curve(point, *pair) for point, pair in zip(points[1:], pairwise(grades), strict=False)), []]
    reach = [(c[0].start, c[-1].end) if c else (p.station, p.station) for p, c in zip(points, curves, strict=True)]
    clashes = [index for index in range(1, len(points)) if reach[index][0] < reach[index - 1][1] - OVERLAP_TOLERANCE]
    faults, spans, start = [], [], points[0].station
    for index in clashes:
        first, second = (fmt.station(point.station, system) for point in points[index - 1 : index + 1])
        if curves[index - 1] and curves[index]:
            faults.append(f"the curve at {second} overlaps the curve at {first}")
        elif curves[index]:
            faults.append(f"the curve at {second} overlaps the PVI at {first}")
        else:
            faults.append(f"the curve at {first} overlaps the PVI at {second}")
    unsound = sorted({index - back for index in clashes for back in (0, 1)}, key=lambda index: reach[index])
    for index in unsound:
        spans.append((start, reach[index][0]))
        start, curves[index] = max(start, reach[index][1]), []
    spans = [(a, b) for a, b in (*spans, (start, points[-1].station)) if b > a + OVERLAP_TOLERANCE]
    pieces = []
    reached = points[0].station
    for (back, point), grade, curve in zip(pairwise(points), grades, curves[1:], strict=True):
        start = curve[0].start if curve else point.station
        if start > reached:
            pieces.append(ProfileSegment(reached, start, back.level + grade * (reached - back.station), grade))
        pieces += curve
        reached = curve[-1].end if curve else point.station
    return GradeLine(sorted(pieces, key=lambda piece: piece.start), spans, listed(faults))


def _without_repeats(points: list[Intersection]) -> list[Intersection]:
    kept = points[:1]
    for point in points[1:]:
        last = kept[-1]
        is_same = abs(point.station - last.station) < _SAME and abs(point.level - last.level) < _SAME
        if not is_same or (point.is_curved and last.is_curved and replace(point, place=last.place) != last):
            kept.append(point)
        elif point.is_curved:
            kept[-1] = point
    return kept


def _grade(back: Intersection, point: Intersection) -> float:
    run, rise = point.station - back.station, point.level - back.level
    is_curved = back.is_curved or point.is_curved
    if run < 0 or (run == 0 and is_curved):
        raise InputError("its station is not beyond the one before it", point.place)
    if is_curved and abs(rise) > MAX_GRADE * run:
        raise InputError("the grade that leads to it is nearly vertical", point.place)
    return rise / run if run else 0.0


def _curve(point: Intersection, back: float, ahead: float) -> list[ProfileSegment]:
    if point.radius:
        return _arc(point, back, ahead)
    before, after = point.before, point.after
    if min(before, after) < 1e-6:
        return []
    # Two parabolas meet under the PVI, at the grade of the chord between the curve's ends.
    middle = (back * before + ahead * after) / (before + after)
    first = ProfileSegment(
        point.station - before, point.station, point.level - back * before, back, (middle - back) / before
    )
    if before == after:
        return [ProfileSegment(first.start, point.station + after, first.level, back, first.bend)]
    return [
        first,
        ProfileSegment(first.end, first.end + after, first.elevation(first.end), middle, (ahead - middle) / after),
    ]


def _arc(point: Intersection, back: float, ahead: float) -> list[ProfileSegment]:
    first, last = math.atan(back), math.atan(ahead)
    tangent = point.radius * math.tan(abs(last - first) / 2)
    before, after = tangent * math.cos(first), tangent * math.cos(last)
    # Programs differ on whether the length runs along the arc or along the stations.
    lengths = (before + after, point.radius * abs(last - first))
    if point.length and all(abs(point.length - length) > 0.02 * length + 12 for length in lengths):
        raise InputError("its radius and its length do not fit the grades on either side", point.place)
    if tangent < 1e-6:
        return []
    bend = math.copysign(1 / point.radius, last - first)
    return [
        ProfileSegment(point.station - before, point.station + after, point.level - back * before, back, bend, True)
    ]
