"""Strata and floods are measured from the profile's pad. They stay where they are when a column's pad is lower."""

import math
from typing import NamedTuple

from copestone.core.engine.wall.sliding import Subsoil, subsoils
from copestone.core.model.ground import Stratum
from copestone.core.model.wall import Wall
from copestone.core.units.registry import IN

# A soil that the pad is dug through is kept this thick, so that reaching a stronger one earns no credit in bearing.
_VENEER = 1 * IN


class PadDrop(NamedTuple):
    """How far a column's pad is below the profile's. The two differ only for a wall that bounds several columns."""

    least: float
    most: float


def measures_from_the_pad(wall: Wall) -> bool:
    return bool(wall.strata or wall.design_flood or wall.check_flood)


def with_pad_lowered(wall: Wall, drop: PadDrop) -> Wall:
    if not drop.most:
        return wall
    design, check = (
        flood and flood.but(level=flood.level + drop.most) for flood in (wall.design_flood, wall.check_flood)
    )
    return wall.but(strata=_strata(wall, drop) if wall.strata else (), design_flood=design, check_flood=check)


def _strata(wall: Wall, drop: PadDrop) -> tuple[Stratum, ...]:
    """Over a range of drops, each boundary goes where it leaves the most of the weaker soil."""

    def strength(soil: Subsoil, depth: float) -> float:
        stress = wall.reinforced_fill.unit_weight * wall.height + soil.unit_weight * depth
        return soil.cohesion + stress * math.tan(soil.friction)

    soils, found, above = subsoils(wall), [], 0.0
    for stratum, upper, lower in zip(wall.strata, soils, soils[1:], strict=False):
        is_weaker = strength(lower, stratum.depth) < strength(upper, stratum.depth)
        above = max(stratum.depth - (drop.most if is_weaker else drop.least), above + _VENEER)
        found.append(stratum.but(depth=above))
    return tuple(found)
