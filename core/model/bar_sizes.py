"""The sizes of bars and wires. In the model a name means one size, or is marked as ambiguous."""

import math
import re
from dataclasses import dataclass
from typing import Any, NamedTuple

from copestone.core.errors import InputError
from copestone.core.model.fields import Choice
from copestone.core.units.dimensions import System
from copestone.core.units.registry import MM, PCF, PLF

STEEL_UNIT_WEIGHT = 490 * PCF


class BarSize(NamedTuple):
    diameter: float
    area: float
    weight: float
    name: str


def _by_area(name: str, area: float, diameter: float | None = None) -> BarSize:
    return BarSize(diameter or math.sqrt(4 * area / math.pi), area, area * STEEL_UNIT_WEIGHT, name)


def _named(sizes: list[BarSize]) -> dict[str, BarSize]:
    return {size.name: size for size in sizes}


# ASTM A615: the number, its soft metric number, and the diameter, area and weight in US units.
_A615 = (
    (3, "#10 metric", 0.375, 0.11, 0.376),
    (4, "#13", 0.500, 0.20, 0.668),
    (5, "#16", 0.625, 0.31, 1.043),
    (6, "#19", 0.750, 0.44, 1.502),
    (7, "#22", 0.875, 0.60, 2.044),
    (8, "#25", 1.000, 0.79, 2.670),
    (9, "#29", 1.128, 1.00, 3.400),
    (10, "#32", 1.270, 1.27, 4.303),
    (11, "#36", 1.410, 1.56, 5.313),
    (14, "#43", 1.693, 2.25, 7.65),
    (18, "#57", 2.257, 4.00, 13.60),
)
# CSA G30.18: the number, the diameter in mm and the area in mm².
_G30 = (
    (10, 11.3, 100),
    (15, 16.0, 200),
    (20, 19.5, 300),
    (25, 25.2, 500),
    (30, 29.9, 700),
    (35, 35.7, 1000),
    (45, 43.7, 1500),
    (55, 56.4, 2500),
)
_MILLIMETERS = (6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 25, 28, 32, 36, 40, 50)

US_BARS = _named([BarSize(d, area, weight * PLF, f"#{number}") for number, _, d, area, weight in _A615])
SOFT_METRIC_BARS = _named([BarSize(d, area, weight * PLF, name) for _, name, d, area, weight in _A615])
CANADIAN_BARS = _named([_by_area(f"{number}M", area * MM**2, d * MM) for number, d, area in _G30])
METRIC_BARS = _named([_by_area(f"{d} mm", math.pi * d**2 / 4 * MM**2, d * MM) for d in _MILLIMETERS])
# ASTM A1064 deformed wire, as in welded wire reinforcement: Dn has n/100 in².
WIRES = _named([_by_area(f"D{number}", number / 100) for number in (*range(4, 32), 45)])

SERIES = {"US": US_BARS, "soft metric": SOFT_METRIC_BARS, "Canadian": CANADIAN_BARS, "millimeter": METRIC_BARS}
SURE_SIZES = US_BARS | METRIC_BARS | CANADIAN_BARS | SOFT_METRIC_BARS | WIRES

# What each ambiguous name may mean: with US bars, and with soft metric or millimeter bars.
DOUBTFUL = {"#10?": ("#10", "#10 metric")} | {f"D{d}?": (f"D{d}", f"{d} mm") for d in _MILLIMETERS if f"D{d}" in WIRES}
# Until the designer chooses, such a bar is drawn at the smaller size.
BAR_SIZES = SURE_SIZES | {
    name: min((SURE_SIZES[meant] for meant in meanings), key=lambda size: size.area)._replace(name=name)
    for name, meanings in DOUBTFUL.items()
}


def series(size: str) -> list[str]:
    """The sizes of the same standard as `size`, smallest first."""
    size = DOUBTFUL[size][0] if size in DOUBTFUL else size
    return list(next(sizes for sizes in (*SERIES.values(), WIRES) if size in sizes))


def like(size: str, area: float) -> str:
    """The size of the same standard as `size` whose area is nearest to `area`."""
    return min(series(size), key=lambda name: abs(BAR_SIZES[name].area - area))


def meant_in(size: str, bar_series: str) -> str:
    """What an ambiguous name means in a project of that series. Any other name stays as it is."""
    if size not in DOUBTFUL:
        return size
    customary, metric = DOUBTFUL[size]
    return metric if bar_series == ("soft metric" if size == "#10?" else "millimeter") else customary


def respell(text: str) -> str:
    """The model's name for a size as people write it. A bare #10 is the US bar here, and a bare D20 the wire."""
    if match := re.fullmatch(r"(?i)\s*(?:#|no\.?)\s*(\d+)\s*\(?(us|m|metric|soft metric)?\)?\s*", text):
        metric = match[1] == "10" and (match[2] or "us").lower() != "us"
        return f"#{match[1]}" + (" metric" if metric else "")
    if (match := re.fullmatch(r"(?i)\s*d[\s-]*(\d+)(?:\.0)?\s*(?:wire)?\s*", text)) and f"D{match[1]}" in WIRES:
        return f"D{match[1]}"
    return re.sub(r"(?i)^\s*[øφ⌀dhnt]\s*(\d+)\s*(mm)?\s*$", r"\1 mm", text)


@dataclass(frozen=True)
class BarName(Choice):
    """A bar size. Ambiguous names can be read and kept, but are not among the options offered."""

    def read(self, raw: Any, typed: bool) -> str:
        if isinstance(raw, str) and raw in BAR_SIZES:
            return raw
        try:
            return super().read(raw, typed)
        except InputError:
            raise InputError(
                f"“{str(raw)[:100]}” is not a bar size. The sizes are #3 to #18, soft metric #10 metric to #57, "
                "10M to 55M, 6 mm to 50 mm, and deformed wire D4 to D45"
            ) from None

    def write(self, value: str, system: System) -> str:
        if f"{value}?" not in DOUBTFUL:
            return value
        return f"{value} wire" if value in WIRES else f"{value} US"


def bar_name(label: str, **more: Any) -> BarName:
    return BarName(label, tuple(SURE_SIZES), respell, **more)
