"""What the readers of profiles share: their limits, their units, and the rows that they give."""

from dataclasses import dataclass
from typing import Literal

from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.parse import unit_size
from copestone.core.units.registry import FT

PROFILE_UNITS = ("ft", "usft", "m")
MAX_PROFILE_POINTS = 20_000
MAX_STATION = 10_000_000 * FT
MAX_ELEVATION = 30_000 * FT
UNIT_FAMILY = dict.fromkeys(("ft", "usft", "in", "yd", "mile"), "ft") | dict.fromkeys(("m", "mm", "cm", "km"), "m")
SURVEY_FEET = "US survey feet are read as feet, so that the stations and elevations are those on the plans."

CurveKind = Literal["length", "k", "radius", "pvc", "grade"]
CURVE_LABELS: dict[CurveKind, str] = {
    "length": "Curve length",
    "k": "K value",
    "radius": "Radius",
    "pvc": "PVC station",
    "grade": "Grade at the row",
}


@dataclass(frozen=True)
class ProfileColumns:
    """With `curve_end`, a `curve` of lengths is the part before the PVI, and this the part after it, or the PVT."""

    station: int
    roadway: int
    pad: int | None = None
    ground: int | None = None
    curve: int | None = None
    curve_end: int | None = None
    curve_kind: CurveKind = "length"

    @property
    def roles(self) -> dict[str, int | None]:
        levels = {"station": self.station, "roadway": self.roadway, "pad": self.pad, "ground": self.ground}
        return levels | {"curve": self.curve, "curve's end": self.curve_end}


@dataclass(frozen=True)
class ProfileRow:
    station: float
    roadway: float
    pad: float | None
    ground: float | None


def length_size(unit: str) -> float:
    """The survey foot is 2 parts in a million longer: nothing in a wall, but enough to shift a large station."""
    return FT if unit == "usft" else unit_size(unit, dim.LENGTH)


def system_of(unit: str) -> System:
    return "SI" if UNIT_FAMILY[unit] == "m" else "US"
