"""One line of elevations along the stations of an alignment."""

import math
from bisect import bisect_right
from dataclasses import dataclass, field

import numpy as np

from copestone.core.errors import InputError
from copestone.core.exchange.profiles.profile_types import MAX_PROFILE_POINTS, system_of
from copestone.core.exchange.profiles.vertical_curves import ProfileSegment
from copestone.core.exchange.thinning import thin
from copestone.core.units import format as fmt
from copestone.core.units.registry import FT

# A station typed to two decimals may miss the end of the profile by this much (inches).
END_TOLERANCE = 0.25


@dataclass(frozen=True)
class AlignmentProfile:
    """Stations and elevations are in inches; `unit` is the one that the file used.

    `fault` tells why it is only a part of the file's profile.
    """

    name: str
    unit: str
    start: float
    end: float
    is_ground: bool
    notes: tuple[str, ...]
    pieces: tuple[ProfileSegment, ...] = field(repr=False)
    alignment: int = 0
    own_name: str = ""
    fault: str = ""
    alignment_name: str = ""

    @property
    def extent(self) -> str:
        return " to ".join(fmt.station(end, system_of(self.unit)) for end in (self.start, self.end))

    @property
    def description(self) -> str:
        return f"{self.name}, {self.extent}"

    def lies_below(self, other: "AlignmentProfile") -> bool:
        """Whether it is lower somewhere by the height of a small wall."""
        start, end = max(self.start, other.start), min(self.end, other.end)
        stations = np.linspace(start, end, 21).tolist() if start < end else []
        return any(other.elevation(x) - self.elevation(x) > 3 * FT for x in stations)

    def elevation(self, station: float, before: bool = False) -> float:
        """At a vertical face it is the elevation just after the face, or just `before` it."""
        self._check(station)
        index = bisect_right(self.pieces, station + (-1e-5 if before else 1e-5), key=lambda piece: piece.start)
        return self.pieces[max(index - 1, 0)].elevation(station)

    def points(self, start: float, end: float, tolerance: float = 0.12) -> list[tuple[float, float]]:
        """Points from `start` to `end` whose chords stay within `tolerance` of the profile."""
        self._check(start)
        self._check(end)
        if not start < end:
            raise InputError("the first station must come before the last", self.name)
        if not tolerance > 0:
            raise InputError("the tolerance must be more than zero", self.name)
        too_many = InputError(
            f"needs more than {MAX_PROFILE_POINTS:,} points; choose a shorter range of stations", self.name
        )
        points = [(start, self.elevation(start))]
        for piece in self.pieces:
            first, last = max(piece.start, points[-1][0]), min(piece.end, end)
            if last <= first:
                continue
            if abs(piece.elevation(first) - points[-1][1]) > (1e-6 if self.is_ground else 0.01):  # A vertical face.
                points.append((first, piece.elevation(first)))
            chords = (last - first) / max(piece.longest_chord(tolerance), 1e-9)
            if not self.is_ground and len(points) + chords > MAX_PROFILE_POINTS:
                raise too_many
            stations = np.linspace(first, last, max(math.ceil(chords), 1) + 1)[1:].tolist()
            points += [(station, piece.elevation(station)) for station in stations]
        if points[-1][0] < end:
            if len(points) > 1 and end - points[-1][0] <= END_TOLERANCE:
                points.pop()
            points.append((end, self.elevation(end, before=True)))
        # Chords of curves have used the tolerance up, so there only points on a straight grade may go.
        slack = tolerance if self.is_ground else 1e-9
        kept, error = thin(np.array(points), (), slack, MAX_PROFILE_POINTS, vertical=True)
        if error > slack:
            raise too_many
        return [points[index] for index in kept]

    def _check(self, station: float) -> None:
        if not self.start - END_TOLERANCE <= station <= self.end + END_TOLERANCE:
            asked = fmt.station(station, system_of(self.unit)) if math.isfinite(station) else station
            raise InputError(f"station {asked} is outside the profile, which runs from {self.extent}", self.name)
