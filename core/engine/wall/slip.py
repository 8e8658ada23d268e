"""Global and compound stability, by a search with Spencer's method."""

import math
from dataclasses import dataclass, field

from copestone.core.calc.formula import formula
from copestone.core.calc.kinds import LineLoad, Number
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Given, Tabulation, Value, Working, say
from copestone.core.calc.subjects import Subject
from copestone.core.engine.components import EXTERNAL
from copestone.core.engine.loads import Loads
from copestone.core.engine.wall.cases import WATER, LoadCase
from copestone.core.engine.wall.external import BACKSLOPE
from copestone.core.engine.wall.ground import ground_behind, ground_in_front
from copestone.core.engine.wall.layers import LayerState
from copestone.core.model import materials
from copestone.core.model.fields import Outline
from copestone.core.model.wall import Wall
from copestone.core.slope.ground import SlopeSoil, Tie, WallSlope, Water
from copestone.core.units import dimensions as dim

SOURCE = "GEC 11, 4.4 †; Spencer (1967)"
GLOBAL = EXTERNAL.check("global", "Global stability", SOURCE, shows=())
COMPOUND = EXTERNAL.check("compound", "Compound stability", SOURCE, shows=())
_NO_SOLUTION = "Spencer's equations have no solution on any of the surfaces tried."
_SLICES = (
    "A slice is b wide, at x from the back of the facing, and W includes any surcharge on it. Its base slopes at α, is "
    "s = b / cos α long, and takes the total normal force N. Its strength is c s + (N − u s) tan φ."
)


@formula("FS", "Factor of safety on the critical surface", "Spencer (1967)")
def safety_factor(S_r: LineLoad, S_m: LineLoad) -> Number:
    return S_r / S_m


@formula("FS_min", "Minimum factor of safety", "GEC 11, 4.4 †")
def minimum_safety_factor(phi: Number) -> Number:
    return 1 / phi


@dataclass
class SlipSurfaces:
    """Each critical surface and its factor of safety, by its check."""

    found: dict[Subject, tuple[Outline, float]] = field(default_factory=dict)


def _soil(soil: materials.Soil) -> SlopeSoil:
    return SlopeSoil(soil.unit_weight, soil.friction_angle, getattr(soil, "cohesion", 0.0))


def _tie(wall: Wall, state: LayerState) -> Tie:
    material = state.material
    spacing = (state.layer.spacing or 1.0) if material.is_steel else 1.0
    return Tie(
        wall.height - state.layer.depth,
        state.length,
        material.strength / spacing,
        (material.connection or math.inf) / spacing,
        state.friction * material.scale * 2 * material.breadth / spacing,
    )


def check_backslope(results: Results, wall: Wall) -> None:
    """A broken backslope on its own, where it relies on cohesion."""
    from copestone.core.slope.search import slope_stability

    assert wall.retained_fill
    run, rise = wall.crest, wall.rise(wall.crest)
    ground = ((0.0, 0.0), (run, rise), (run + 3 * rise, rise))
    critical = slope_stability(((-rise, 0.0), *ground), _soil(wall.retained_fill), 0.0)
    if critical is None:
        results.incomplete(BACKSLOPE, _NO_SOLUTION)
        return
    results.require(
        BACKSLOPE,
        Given("FS_min", "Minimum factor of safety", 1.0, dim.NUMBER, PROGRAM_ASSUMPTION),
        Given(
            "FS",
            "Factor of safety of the backslope, dry and without traffic",
            critical.factor,
            dim.NUMBER,
            "Spencer (1967)",
        ),
    )


def slope_of(wall: Wall, states: tuple[LayerState, ...], case: LoadCase) -> WallSlope:
    assert wall.retained_fill and wall.foundation
    level = math.isfinite(wall.crest)
    return WallSlope(
        wall.height,
        wall.reinforcement_length,
        ground_behind(wall),
        ground_in_front(wall, case.scour),
        _soil(wall.reinforced_fill),
        _soil(wall.retained_fill),
        _soil(wall.foundation),
        surcharge=wall.traffic_surcharge if level else 0.0,
        surcharge_from=wall.crest if level else 0.0,
        ties=tuple(_tie(wall, state) for state in states),
        water=Water(case.inside, case.outside, WATER) if case.inside > -1e8 else None,
    )


def slip_factor(wall: Wall, loads: Loads, case: LoadCase) -> Given:
    return case.resistance(loads["critical_global_factor" if wall.critical else "global_factor"])


def check_slip(
    results: Results,
    wall: Wall,
    states: tuple[LayerState, ...],
    loads: Loads,
    case: LoadCase,
    checks: tuple[Subject, ...] = (GLOBAL, COMPOUND),
) -> None:
    from copestone.core.slope.search import compound_stability, global_stability

    slope = slope_of(wall, states, case)
    surfaces = results.details.setdefault(SlipSurfaces, SlipSurfaces())
    factor = slip_factor(wall, loads, case)
    for check in checks:
        subject = check.under(case.limit_state)
        critical = global_stability(slope) if check is GLOBAL else compound_stability(slope)
        if critical is None or critical.driving <= 0:
            results.incomplete(subject, _NO_SOLUTION)
            continue
        work = Working()
        work.remark("This is the critical surface, of {} tried.", str(critical.examined))
        columns = (("x", dim.LENGTH), ("b", dim.LENGTH), ("W", dim.LINE_LOAD), ("alpha", dim.ANGLE))
        base = (("c", dim.PRESSURE), ("phi", dim.ANGLE), ("u", dim.PRESSURE), ("N", dim.LINE_LOAD))
        rows = [
            (s.x, s.width, s.weight, s.base_angle, s.cohesion, s.friction_angle, s.pore_pressure, s.normal_force)
            for s in critical.slices
        ]
        work.append(Tabulation(_SLICES, columns + base, rows))
        if critical.interslice_angle:
            work.given("theta", "Inclination of the interslice forces", critical.interslice_angle, dim.ANGLE)
        else:
            work.remark("Spencer's equations have no solution on this circle, so Bishop's simplified method is used.")
        if critical.tie_force:
            work.given(
                "T",
                "Reinforcement force crossing the slip surface, before dividing by FS",
                critical.tie_force,
                dim.LINE_LOAD,
                PROGRAM_ASSUMPTION,
            )
        work.given("S_r", "Shear strength along the surface, summed over the slices", critical.resisting, dim.LINE_LOAD)
        work.given("S_m", "Shear mobilized along the surface", critical.driving, dim.LINE_LOAD, "Equilibrium")
        found = work(safety_factor, critical.resisting, critical.driving)
        results.compare(subject, work(minimum_safety_factor, work.take(factor)), found, dim.NUMBER, work)
        if check is COMPOUND and 1 <= found * factor.value < 1.04:
            warning = "At a height of {}, compound stability passes by less than 4 %, which is the search's accuracy."
            results.warn(say(warning, Value(wall.height, dim.LENGTH)))
        surfaces.found[subject] = (critical.surface, found)
    if not wall.toe:
        results.assume("For global stability the ground in front is level with the leveling pad.")
