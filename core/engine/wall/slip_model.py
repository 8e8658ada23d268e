"""A wall in one load case, as the search for slip surfaces sees it."""

import math

from copestone.core.calc.steps import Given
from copestone.core.engine.components import CHECK_FLOOD, DESIGN_FLOOD, SEISMIC
from copestone.core.engine.loads import Loads
from copestone.core.engine.wall import site
from copestone.core.engine.wall.cases import WATER, LoadCase, cases
from copestone.core.engine.wall.ground import ground_behind
from copestone.core.engine.wall.layers import LayerState
from copestone.core.engine.wall.seismic_layers import seismic_friction
from copestone.core.model import materials
from copestone.core.model.ground import BarrierLoad, StripLoad
from copestone.core.model.wall import Wall
from copestone.core.slope.ground import SlopeSoil, SlopeStratum, SurfaceLoad, Tie, WallSlope, Water

# GEC 11, 7.1.2: the share of its strength that a connection by friction keeps in an earthquake.
_SHAKEN_CONNECTION = 0.8


def slip_cases(wall: Wall) -> list[LoadCase]:
    """The static cases, and an earthquake on the normal one where the seismic method applies."""
    static = cases(wall)
    shaken = wall.seismic and not site.why_not_applicable(wall)
    return [*static, static[0]._replace(limit_state=SEISMIC)] if shaken else static


def low_wall_may_govern(wall: Wall) -> bool:
    """Whether, with no water in the fill, slip surfaces can be worse where this wall is lower.

    A low wall has less weight to hold a load, or to press on its layers, and a higher kav to shake a slope.
    """
    sloping = wall.slope_angle or (wall.toe and wall.toe.slope)
    return bool(wall.strip_loads or (wall.seismic and (sloping or wall.strata)))


def slip_factor(wall: Wall, loads: Loads, case: LoadCase) -> Given:
    if case.limit_state == SEISMIC:
        return loads["seismic_global_factor"]
    # An agency's stricter factor for every slope holds for a critical one too.
    factors = [loads["critical_global_factor"], loads["global_factor"]] if wall.critical else [loads["global_factor"]]
    return case.resistance(min(factors, key=lambda factor: factor.value))


def applies_ties_whole(wall: Wall) -> bool:
    return wall.compound_method == "applied whole"


def tie_factors(wall: Wall, state: LayerState, loads: Loads, case: LoadCase) -> tuple[float, float]:
    """The resistance factors on a layer's strength and on its pullout. There are none where FS divides its force."""
    if not applies_ties_whole(wall):
        return 1.0, 1.0
    factors = state.material.rupture_factors["static"], state.material.pullout_factors["static"]
    if case.limit_state == SEISMIC:
        # Extreme Event I's factors exceed 1, but no layer is counted for more than its nominal resistance here.
        shaken = state.material.rupture_factors["seismic"], state.material.pullout_factors["seismic"]
        return min(shaken[0].value, 1.0), min(shaken[1].value, 1.0)
    return case.resistance(factors[0]).value, case.resistance(factors[1]).value


def slope_soil(soil: materials.Soil) -> SlopeSoil:
    return SlopeSoil(soil.unit_weight, soil.friction_angle, getattr(soil, "cohesion", 0.0))


def tie_of(wall: Wall, state: LayerState, loads: Loads, case: LoadCase, spacing: float | None = None) -> Tie:
    """`spacing` replaces that of the layer's strips or mats."""
    material, friction = state.material, state.friction
    spacing = (spacing or state.layer.spacing or 1.0) if material.is_steel else 1.0
    on_strength, on_pullout = tie_factors(wall, state, loads, case)
    connection = math.inf if material.connection is None else material.connection
    if case.limit_state == SEISMIC:
        friction = seismic_friction.function(friction)
        if not material.is_steel and material.product.connection != "mechanical":
            connection *= _SHAKEN_CONNECTION
    return Tie(
        wall.height - state.layer.depth,
        state.length,
        on_strength * material.strength / spacing,
        on_strength * connection / spacing,
        on_pullout * friction * material.scale * 2 * material.breadth / spacing,
    )


def _surface_load(wall: Wall, number: int, load: StripLoad, live_share: float) -> SurfaceLoad:
    # A strip that would overhang the facing keeps its center.
    middle, half = wall.height * math.tan(wall.batter) + load.distance, min(load.width / 2, load.distance)
    live = load.kind == "live"
    share = live_share if live else 1.0
    name, overhang = ("Barrier", load.overhang) if isinstance(load, BarrierLoad) else (f"Strip load {number}", 0.0)
    forces = share * load.load, share * load.horizontal
    return SurfaceLoad(middle - half, middle + half, *forces, has_mass=not live, name=name, overhang=overhang)


def slope_of(wall: Wall, states: tuple[LayerState, ...], loads: Loads, case: LoadCase) -> WallSlope:
    assert wall.retained_fill and wall.foundation
    lean, shaken = math.tan(wall.batter), wall.seismic if case.limit_state == SEISMIC else None
    setback, live_share = lean * wall.height, shaken.live_load_factor if shaken else 1.0
    flood = case.limit_state in (DESIGN_FLOOD, CHECK_FLOOD)
    return WallSlope(
        wall.height,
        wall.reinforcement_length,
        tuple((x + setback, y) for x, y in ground_behind(wall)),
        wall.ground_in_front(case.scour),
        slope_soil(wall.reinforced_fill),
        slope_soil(wall.retained_fill),
        slope_soil(wall.foundation),
        surcharge=live_share * wall.traffic,
        surcharge_from=setback + wall.traffic_from if wall.traffic else 0.0,
        ties=tuple(tie_of(wall, state, loads, case) for state in states),
        water=Water(case.inside, case.outside, WATER, flood) if case.inside > -1e8 else None,
        loads=tuple(_surface_load(wall, number, load, live_share) for number, load in enumerate(wall.strip_loads, 1)),
        strata=tuple(
            SlopeStratum(-each.depth, SlopeSoil(each.unit_weight, each.friction, each.cohesion), each.name)
            for each in wall.strata
        ),
        top_fill=slope_soil(wall.top_fill) if wall.top_fill else None,
        top_fill_thickness=min(wall.top_fill.thickness, wall.height) if wall.top_fill else 0.0,
        lean=lean,
        kh=site.shaking(wall).mean if shaken else 0.0,
        kv=shaken.kv if shaken else 0.0,
        ties_whole=applies_ties_whole(wall),
    )
