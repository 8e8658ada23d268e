"""The soils over a layer, where they differ: the reinforced fill, any soil over it, and the backslope."""

from typing import Any

import numpy as np

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import greatest, least
from copestone.core.calc.kinds import Length, UnitWeight
from copestone.core.calc.steps import Working
from copestone.core.memo import remembered
from copestone.core.model.ground import TopFill
from copestone.core.model.materials import ReinforcedFill
from copestone.core.model.wall import Wall


@formula(
    "gamma",
    "Average unit weight of the fills above",
    z="the depth below the top of the wall",
    h_b="the height of backslope that is counted",
)
def mean_unit_weight(
    gamma_r: UnitWeight, z: Length, gamma_t: UnitWeight, t_f: Length, gamma_b: UnitWeight, h_b: Length
) -> UnitWeight:
    return (gamma_r * greatest(z - t_f, 0) + gamma_t * least(z, t_f) + gamma_b * h_b) / (z + h_b)


def are_mixed(wall: Wall) -> bool:
    return bool(wall.top_fill or (wall.backslope and wall.slope_fill.unit_weight != wall.reinforced_fill.unit_weight))


def _terms(wall: Wall, depth: Any, above: Any) -> tuple[Any, ...]:
    fill, top = wall.reinforced_fill, wall.top_fill
    over = (top.unit_weight, top.thickness) if top else (0.0, 0.0)
    return fill.unit_weight, depth, *over, wall.slope_fill.unit_weight, above


def weight_over(work: Working, wall: Wall, depth: float, above: float) -> float:
    """The unit weight of the fill down to `depth`, with a height `above` of backslope."""
    if depth + above <= 0 or not are_mixed(wall):
        return wall.reinforced_fill.unit_weight
    return work(mean_unit_weight, *_terms(wall, depth, above))


def weights_over(wall: Wall, depths: Any, above: Any) -> Any:
    """The same, of arrays."""
    if not are_mixed(wall):
        return wall.reinforced_fill.unit_weight
    return mean_unit_weight.on_arrays(*_terms(wall, np.maximum(depths, 1e-12), above))


def weaker_fill(wall: Wall) -> ReinforcedFill:
    """What a layer may count on in the soil over the reinforced fill: the lesser friction, and an ordinary grading."""
    return _weaker(wall.reinforced_fill, wall.top_fill) if wall.top_fill else wall.reinforced_fill


@remembered
def _weaker(fill: ReinforcedFill, top: TopFill) -> ReinforcedFill:
    uniformity = min(fill.uniformity, ReinforcedFill().uniformity)
    return fill.but(friction_angle=min(fill.friction_angle, top.friction_angle), uniformity=uniformity)


def fill_at(wall: Wall, depth: float) -> ReinforcedFill:
    return weaker_fill(wall) if wall.top_fill and depth <= wall.top_fill.thickness else wall.reinforced_fill


def extra_weight_behind(wall: Wall) -> float:
    """The soil over the fill runs on over a lighter retained fill, where its greater weight is a surcharge."""
    top, soil = wall.top_fill, wall.retained_fill
    return max(top.unit_weight - soil.unit_weight, 0.0) * top.thickness if top and soil else 0.0
