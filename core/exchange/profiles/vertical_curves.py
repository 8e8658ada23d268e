"""The geometry of a road's profile: grades, parabolas and circular arcs, end to end."""

import math
from dataclasses import dataclass
from itertools import pairwise

from copestone.core.errors import InputError

# Files round their stations, so curves that meet may seem to overlap by this much (inches).
OVERLAP_TOLERANCE = 0.25
MAX_GRADE = 100.0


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


def pieces_through(points: list[Intersection]) -> list[ProfileSegment]:
    grades = []
    for back, point in pairwise(points):
        if point.station <= back.station:
            raise InputError("its station is not beyond the one before it", point.place)
        grades.append((point.level - back.level) / (point.station - back.station))
        if abs(grades[-1]) > MAX_GRADE:
            raise InputError("the grade that leads to it is nearly vertical", point.place)
    for point in (points[0], points[-1]):
        if point.before or point.after or point.radius:
            raise InputError("a curve at the end of a profile has a grade on one side only", point.place)
    pieces = []
    reached = points[0].station
    for index, (back, point) in enumerate(pairwise(points)):
        grade = grades[index]
        curve = _curve(point, grade, grades[index + 1]) if index + 1 < len(grades) else []
        start = curve[0].start if curve else point.station
        if start < reached - OVERLAP_TOLERANCE:
            raise InputError("it overlaps the curve or the PVI before it", point.place)
        if start > reached:
            pieces.append(ProfileSegment(reached, start, back.level + grade * (reached - back.station), grade))
        pieces += curve
        reached = curve[-1].end if curve else point.station
    return sorted(pieces, key=lambda piece: piece.start)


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
