"""The standard scales, and lengths as a plan gives them."""

from typing import NamedTuple

from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import entered, feet_and_inches
from copestone.core.units.registry import FT, IN, MM

POINTS_PER_INCH = 72.0
_ARCHITECTS = {4: "3", 8: "1½", 12: "1", 16: "¾", 24: "½", 32: "3/8", 48: "¼", 64: "3/16", 96: "1/8"}
_ENGINEERS = (10, 20, 30, 40, 50, 100, 200, 500, 1000)
_METRIC = (5, 10, 15, 20, 25, 30, 40, 50, 75, 100, 125, 150, 200, 250, 500, 1000, 2000, 5000, 10000)


class PlanScale(NamedTuple):
    """One to `ratio`."""

    ratio: float
    words: str

    @property
    def point(self) -> float:
        """The true length that one point of the paper shows."""
        return self.ratio * IN / POINTS_PER_INCH


def scales_of(system: System) -> list[PlanScale]:
    """The largest first."""
    if system == "SI":
        return [PlanScale(ratio, f"1:{ratio}") for ratio in _METRIC]
    architects = [PlanScale(ratio, f'{inches}" = 1\'-0"') for ratio, inches in _ARCHITECTS.items()]
    return architects + [PlanScale(12 * feet, f"1\" = {feet}'") for feet in _ENGINEERS]


def scale_for(point: float, system: System) -> PlanScale:
    """The largest at which one point of the paper shows at least this length."""
    scales = scales_of(system)
    return next((scale for scale in scales if scale.point >= point * (1 - 1e-9)), scales[-1])


def plan_length(value: float, system: System, parts: int = 16) -> str:
    """Whole millimeters, or feet and inches to the nearest of `parts` of an inch, as a CAD program would give it."""
    if system == "SI":
        return f"{value / MM + 1e-6:.0f} mm"
    rounded = round(value / IN * parts + 1e-6) / parts * IN
    words = feet_and_inches(rounded)
    return words if rounded >= 1 * FT else (words.removeprefix("0'-").lstrip("0 ") if rounded else '0"')


def plan_spacing(value: float, system: System) -> str:
    """A spacing stays in inches, however wide it is."""
    return plan_length(value, system) if system == "SI" else entered(value, dim.SIZE, system)
