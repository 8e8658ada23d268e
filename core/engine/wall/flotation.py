"""Whether a fill that is lighter than water floats."""

from typing import Any

from copestone.core.calc.formula import formula
from copestone.core.calc.kinds import Length, Pressure, UnitWeight
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Working
from copestone.core.engine.components import EXTERNAL
from copestone.core.engine.wall.cases import WATER, LoadCase
from copestone.core.model.wall import Wall
from copestone.core.units import dimensions as dim

FLOTATION = EXTERNAL.check("flotation", "Flotation of the fill", PROGRAM_ASSUMPTION)
_MINIMUM_WEIGHT = 0.9


@formula("u", "Water pressure at the leveling pad", PROGRAM_ASSUMPTION, h_w="the water's height above the pad")
def uplift_pressure(gamma_w: UnitWeight, h_w: Length) -> Pressure:
    return gamma_w * h_w


@formula(
    "sigma_v",
    "Nine tenths of the weight of the fills above the pad",
    PROGRAM_ASSUMPTION,
    gamma="the unit weight of the lighter of the reinforced and retained fills",
)
def holding_pressure(gamma: UnitWeight, H: Length, gamma_t: UnitWeight, t_f: Length) -> Pressure:
    return 0.9 * (gamma * (H - t_f) + gamma_t * t_f)


def terms(wall: Wall, height: Any, cover: Any) -> tuple[Any, ...] | None:
    """Those of `holding_pressure`, under a `cover` of the soil over the fill. None if no fill could float."""
    lightest = min(soil.unit_weight for soil in (wall.reinforced_fill, wall.retained_fill) if soil)
    if _MINIMUM_WEIGHT * lightest >= WATER:
        return None
    return lightest, height, wall.top_fill.unit_weight if wall.top_fill else 0.0, cover


def check_flotation(results: Results, wall: Wall, case: LoadCase) -> None:
    if not case.wet:
        return
    if found := terms(wall, wall.height, min(wall.top_fill.thickness, wall.height) if wall.top_fill else 0.0):
        work = Working()
        uplift, weight = work(uplift_pressure, WATER, case.inside), work(holding_pressure, *found)
        results.compare(FLOTATION.under(case.limit_state), uplift, weight, dim.PRESSURE, work)
