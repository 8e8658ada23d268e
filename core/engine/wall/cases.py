"""The static load cases of a wall: the normal case, and each flood."""

from typing import NamedTuple

from copestone.core.calc.steps import Given
from copestone.core.calc.subjects import LimitState, Subject
from copestone.core.engine.components import CHECK_FLOOD, DESIGN_FLOOD, INTERNAL, STATIC
from copestone.core.memo import constant
from copestone.core.model.wall import Flood, Wall
from copestone.core.units.registry import PCF

WATER = 62.4 * PCF
RUPTURE = INTERNAL.check("rupture", "Rupture")
PULLOUT = INTERNAL.check("pullout", "Pullout")
CONNECTION = INTERNAL.check("connection", "Connection")
_LAYER_CHECKS = {check.mode.key: check for check in (RUPTURE, PULLOUT, CONNECTION)}


class LoadCase(NamedTuple):
    """`inside` and `outside` are the water's heights above the leveling pad, behind and in front of the face."""

    limit_state: LimitState
    inside: float
    outside: float
    scour: float = 0.0

    @property
    def wet(self) -> bool:
        return self.inside > 0

    def resistance(self, factor: Given) -> Given:
        return factor._replace(value=1.0, source="GEC 11, 7.3") if self.limit_state == CHECK_FLOOD else factor


def cases(wall: Wall) -> list[LoadCase]:
    ground_water = -1e9 if wall.groundwater_depth is None else wall.height - wall.groundwater_depth
    # Groundwater in front of the wall cannot be above the ground.
    in_front = min(ground_water, wall.toe.embedment if wall.toe else 0.0)
    found = [LoadCase(STATIC, ground_water, in_front)]
    for limit_state, flood in ((DESIGN_FLOOD, wall.design_flood), (CHECK_FLOOD, wall.check_flood)):
        if flood:
            level = min(flood.level, wall.height)
            found.append(LoadCase(limit_state, max(level, ground_water), max(level - flood.drawdown, 0.0), flood.scour))
    return found


def when_dry(wall: Wall) -> Wall:
    """The wall's static case in a dry season, when no water buoys its fill."""
    return wall.but(groundwater_depth=None, design_flood=None, check_flood=None, seismic=None)


def flood_of(wall: Wall, limit_state: LimitState) -> Flood:
    flood = wall.check_flood if limit_state == CHECK_FLOOD else wall.design_flood
    assert flood
    return flood


@constant
def layer_subject(number: int, limit_state: LimitState, mode: str, source: str = "") -> Subject:
    """`mode` is rupture, pullout or connection, as the tables of loads name them."""
    return _LAYER_CHECKS[mode].under(limit_state, source).of_layer(number)
