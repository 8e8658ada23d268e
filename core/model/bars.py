"""Reinforcing bars: their sizes, the patterns that follow an outline, and bars placed one by one."""

import math
import re
from typing import Annotated, NamedTuple

from copestone.core.model.fields import Choice, Measure, Place, Point, Spec
from copestone.core.model.part import Part
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT, IN, MM, PCF, PLF

STEEL_UNIT_WEIGHT = 490 * PCF


class BarSize(NamedTuple):
    diameter: float
    area: float
    weight: float


def _metric(diameter: float, area: float) -> BarSize:
    return BarSize(diameter * MM, area * MM**2, area * MM**2 * STEEL_UNIT_WEIGHT)


# ASTM A615, CSA G30.18, and plain millimetre sizes.
US_BARS = {
    f"#{number}": BarSize(diameter, area, weight * PLF)
    for number, diameter, area, weight in (
        (3, 0.375, 0.11, 0.376),
        (4, 0.500, 0.20, 0.668),
        (5, 0.625, 0.31, 1.043),
        (6, 0.750, 0.44, 1.502),
        (7, 0.875, 0.60, 2.044),
        (8, 1.000, 0.79, 2.670),
        (9, 1.128, 1.00, 3.400),
        (10, 1.270, 1.27, 4.303),
        (11, 1.410, 1.56, 5.313),
    )
}
CANADIAN_BARS = {
    f"{name}M": _metric(diameter, area)
    for name, diameter, area in ((10, 11.3, 100), (15, 16, 200), (20, 19.5, 300), (25, 25.2, 500), (30, 29.9, 700))
}
METRIC_BARS = {f"{size} mm": _metric(size, math.pi * size**2 / 4) for size in (8, 10, 12, 14, 16, 20, 25, 28, 32)}
BAR_SIZES = US_BARS | METRIC_BARS | CANADIAN_BARS
_SOFT_METRIC = {"13": "4", "16": "5", "19": "6", "22": "7", "25": "8", "29": "9", "32": "10", "36": "11"}


def series(size: str) -> list[str]:
    """The sizes of the same standard as `size`, smallest first."""
    return list(next(sizes for sizes in (US_BARS, METRIC_BARS, CANADIAN_BARS) if size in sizes))


def _respell(text: str) -> str:
    if match := re.fullmatch(r"(?i)\s*(?:#|no\.?)\s*(\d+)\s*", text):
        return "#" + _SOFT_METRIC.get(match[1], match[1])
    return re.sub(r"(?i)^\s*[øφ⌀dhnt]\s*(\d+)\s*(mm)?\s*$", r"\1 mm", text)


SizeName = Annotated[str, Choice("Size", tuple(BAR_SIZES), _respell, needed=True)]
Spacing = Annotated[float, Measure("Spacing", dim.SIZE, 1 * IN, 8 * FT, (3 * IN, 24 * IN), needed=True)]
Faces = Annotated[str, Choice("Faces", ("both", "traffic"), help="Bars at both faces, or at the traffic face alone.")]
ENDS = ("developed", "straight", "hooked")
_END_HELP = "A straight or hooked end takes its development length to reach yield."


class Bar(Part):
    size: SizeName = "#5"

    @property
    def section(self) -> BarSize:
        return BAR_SIZES[self.size]


class SpacedBars(Bar):
    spacing: Spacing = 8 * IN

    @property
    def area_per_length(self) -> float:
        return self.section.area / self.spacing


class CountedBars(Bar):
    size: SizeName = "#4"
    count: Annotated[int, Measure("Count", dim.COUNT, 1, 60, needed=True)] = 8


class LongitudinalBars(CountedBars):
    faces: Faces = "both"


class VerticalBars(SpacedBars):
    faces: Faces = "both"
    embedment: Annotated[
        float | None,
        Measure(
            "Embedment", dim.SIZE, 0, 10 * FT, help="Below the barrier's base. Left empty, the bars are developed."
        ),
    ] = None
    hooked: Annotated[bool, Spec("Hooked at the foot", when=lambda bars: bars.embedment is not None)] = False
    top_end: Annotated[str, Choice("Top end", ENDS, help=_END_HELP)] = "developed"
    cut_length: Annotated[
        float | None,
        Measure("Cut length", dim.SIZE, 1 * IN, 40 * FT, help="Gives the weight only. Left empty, it is measured."),
    ] = None


class PlacedBar(Bar):
    """A longitudinal bar."""

    size: SizeName = "#4"
    position: Annotated[Point, Place("Position")]


class Dowel(SpacedBars):
    """A straight leg in the plane of the section, repeated along the wall."""

    start: Annotated[Point, Place("Start")]
    end: Annotated[Point, Place("End")]
    start_anchorage: Annotated[str, Choice("At the start", ENDS, help=_END_HELP)] = "straight"
    end_anchorage: Annotated[str, Choice("At the end", ENDS, help=_END_HELP)] = "straight"
