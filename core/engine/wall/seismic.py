"""Seismic external stability (GEC 11, 7.1.1, steps 6 to 13)."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import log10
from copestone.core.calc.kinds import Length, Number, Size, SlowSpeed
from copestone.core.calc.results import Results
from copestone.core.calc.steps import Working
from copestone.core.engine.components import EXTERNAL, SEISMIC
from copestone.core.engine.loads import Loads
from copestone.core.engine.wall import bearing, block, external, site, sliding
from copestone.core.engine.wall.block import FreeBody, Load
from copestone.core.engine.wall.external import inclined
from copestone.core.engine.wall.seismic_cases import (
    SeismicCombination,
    base_factors,
    combinations,
    combined_inertia,
    inertia,
    reduced_thrust,
    unfactored,
    vertical_inertia,
)
from copestone.core.engine.wall.seismic_thrust import (
    SeismicThrust,
    by_mononobe_okabe,
    by_spencer,
    has_solution,
    strip_coefficient,
    wall_friction,
)
from copestone.core.engine.wall.site import GroundMotion
from copestone.core.engine.wall.strip_forces import NARROWEST, strip_forces
from copestone.core.model.editions import SeismicMethod
from copestone.core.model.materials import Product
from copestone.core.model.wall import Wall
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN, SECOND

SLIDING = external.SLIDING.under(SEISMIC, "GEC 11, 7.1.1 step 8")
DISPLACEMENT = EXTERNAL.check("displacement", "Displacement", "GEC 11, 7.1.1 step 10").under(SEISMIC)
ECCENTRICITY = external.ECCENTRICITY.under(SEISMIC, "GEC 11, 7.1.1 step 11")
BEARING = external.BEARING.under(SEISMIC, "GEC 11, 7.1.1 step 11")
_HIGHEST_YIELD = 3.0
_YIELD_PRECISION = 1e-5

# The driving and resisting forces at an acceleration. None where the thrust is unbounded.
ForcesAt = Callable[[float], tuple[float, float] | None]


@formula("e_max", "Maximum eccentricity", "GEC 11, 7.1.1 step 11")
def eccentricity_limit(L: Length, gamma_EQ: Number) -> Length:
    return L / 3 + L * gamma_EQ / 15


@formula("r", "Ratio of yield acceleration to peak acceleration")
def yield_ratio(k_y: Number, k_max: Number) -> Number:
    return k_y / k_max


@formula("d", "Sliding displacement", "GEC 11 Eq. 7-8")
def displacement(r: Number, k_max: Number, PGV: SlowSpeed) -> Size:
    return (
        10 ** (-1.51 - 0.74 * log10(r) + 3.27 * log10(1 - r) - 0.80 * log10(k_max) + 1.59 * log10(PGV * SECOND / IN))
        * IN
    )


@formula("d", "Sliding displacement on rock in the central and eastern US", "GEC 11 Eq. 7-9")
def displacement_on_ceus_rock(r: Number, k_max: Number, PGV: SlowSpeed) -> Size:
    return (
        10 ** (-1.31 - 0.93 * log10(r) + 4.52 * log10(1 - r) - 0.46 * log10(k_max) + 1.12 * log10(PGV * SECOND / IN))
        * IN
    )


@dataclass(frozen=True)
class SeismicBlock:
    body: FreeBody | None
    forces_at: ForcesAt = field(compare=False)
    peak: float
    yield_coefficient: float | None

    @property
    def curve(self) -> tuple[tuple[float, float, float], ...]:
        """(k, driving force, resisting force), as far as the peak and ky. Only its diagram needs it."""
        yields_at = self.yield_coefficient or 0.0
        ks = {self.peak, yields_at, *(max(self.peak, yields_at) * (index / 6) for index in range(6))}
        return tuple((k, *forces) for k in sorted(ks) if (forces := self.forces_at(k)))


class _Combined(NamedTuple):
    steps: Working
    loads: list[Load]
    values: dict[str, float]


def needs_search(wall: Wall) -> bool:
    """Whether Mononobe-Okabe has no solution for this wall, or does not apply to it."""
    soil = wall.retained_fill
    if not (wall.seismic and soil and wall.foundation) or site.why_not_applicable(wall):
        return False
    plain = not soil.cohesion and wall.crest in (0, math.inf)
    k = site.shaking(wall).peak / min(site.gravities(wall))
    return not (plain and has_solution(soil.friction_angle, wall_friction(wall), k, wall.slope_angle))


def _mass(work: Working, wall: Wall, weights: list[Load]) -> list[Load]:
    """The weights whose inertia counts."""
    if wall.code.seismic is SeismicMethod.TWO_COMBINATIONS:
        work.remark("The inertia is that of the mass within 0.5 H of the face, whose weights follow.")
        length = work.given("L", "Length of that mass", min(wall.height / 2, wall.reinforcement_length), dim.LENGTH)
        weights = block.weights(work, wall.but(reinforcement_length=length, traffic_surcharge=0.0))
    return [load for load in weights if load.kind == "weight"]


def _centroid(loads: list[Load]) -> tuple[float, float]:
    whole = sum(load.force for load in loads)
    return sum(load.force * load.x for load in loads) / whole, sum(load.force * load.y for load in loads) / whole


class _Shaken:
    """The loads on the reinforced soil mass at any acceleration, in each of the edition's combinations."""

    def __init__(self, wall: Wall, products: dict[str, Product], shaking: GroundMotion) -> None:
        self.wall, self.shaking, self.steps, self.base_steps = wall, shaking, Working(shaking.steps), Working()
        self.thrusts = by_spencer(wall, shaking) if needs_search(wall) else by_mononobe_okabe(wall)
        self.weights = block.weights(self.steps, wall)
        self.mass = _mass(self.steps, wall, self.weights)
        self.angle = sliding.base_angle(self.base_steps, wall, products)

    def at(self, k: float) -> list[_Combined] | None:
        """None where the thrust is unbounded."""
        found = []
        for gravity in site.gravities(self.wall):
            work = Working(self.steps)
            if gravity != 1:
                work.remark("The vertical acceleration acts {}.", "upward" if gravity < 1 else "downward")
            if (thrust := self.thrusts(work, k, gravity)) is None:
                return None
            found += [self._combined(Working(work), k, gravity, thrust, each) for each in combinations(self.wall)]
        return found

    def _combined(
        self, work: Working, k: float, gravity: float, thrust: SeismicThrust, combination: SeismicCombination
    ) -> _Combined:
        wall, mean, force = self.wall, self.shaking.mean * (k / self.shaking.peak), thrust.force
        length, masses = wall.reinforcement_length, [load.force for load in self.mass]
        if combination.half_thrust:
            static = external.static_thrust(work, wall)
            force = work(reduced_thrust, force, static[0]) if static else force
        if wall.code.seismic is SeismicMethod.TWO_COMBINATIONS:
            push = work(combined_inertia, combination.inertia, mean, masses)
        else:
            push = work(inertia, mean, masses)
        loads = [
            *inclined("P_AE", "earth", force, thrust.angle, length, thrust.height / 2),
            *thrust.surcharges,
            Load("P_IR", "inertia", True, push, *_centroid(self.mass)),
            *self.weights,
        ]
        if gravity != 1:
            whole = [load for load in self.weights if load.kind == "weight"]
            vertical = work(vertical_inertia, gravity - 1, [load.force for load in whole])
            loads.append(Load("V_k", "weight", False, vertical, *_centroid(whole)))
        if wall.strip_loads:
            behind = any(each.distance + max(each.width, NARROWEST) / 2 > length for each in wall.strip_loads)
            coefficient = strip_coefficient(work if behind else Working(), wall, k, gravity)
            for load in strip_forces(work, wall, wall.height, length, coefficient, k, combination.inertia * mean):
                loads.append(load if load.outward else load._replace(force=load.force * gravity))
        return _Combined(work, loads, thrust.values | {"inertia": push})

    def sliding(self, work: Working, loads: list[Load]) -> tuple[float, float]:
        driving, down = block.sliding_loads(work, self.wall, loads, unfactored(self.wall))
        return driving, sliding.resistance(work, self.wall, 1.0, self.angle, down)

    def forces_at(self, k: float) -> tuple[float, float] | None:
        return self.worst_forces(self.at(k))

    def worst_forces(self, found: list[_Combined] | None) -> tuple[float, float] | None:
        """The driving and resisting forces of the combination that is nearest to sliding."""
        return max((self.sliding(Working(), each.loads) for each in found), key=_severity) if found else None


def _severity(forces: tuple[float, float]) -> float:
    return forces[0] / forces[1] if forces[1] > 0 else math.inf


def check_seismic(results: Results, wall: Wall, products: dict[str, Product], loads: Loads) -> None:
    missing = None if wall.retained_fill and wall.foundation else "The retained fill and foundation must be described."
    if reason := site.why_not_applicable(wall) or missing:
        for subject in (SLIDING, ECCENTRICITY, BEARING):
            results.incomplete(subject, reason)
        return
    shaking = site.shaking(wall)
    shaken = _Shaken(wall, products, shaking)
    found = shaken.at(shaking.peak)
    yields_at = _yield_search(shaken.forces_at, shaking.peak, shaken.worst_forces(found))
    if yields_at is not None:
        results.report("seismic.yield_coefficient", yields_at)
    body = None
    if found:
        for each in found:
            each.steps.append(block.load_table(wall, each.loads))
        worst = max(found, key=lambda each: _severity(shaken.sliding(Working(), each.loads)))
        for name, value in worst.values.items():
            results.report(f"seismic.{name}", value, dim.NUMBER if name == "kae" else dim.LINE_LOAD)
        work = Working(worst.steps + shaken.base_steps)
        driving, resisting = shaken.sliding(work, worst.loads)
        if driving <= resisting or not site.may_slide(wall):
            results.compare(SLIDING, driving, resisting, dim.LINE_LOAD, work)
        else:
            _displacement(results, work, wall, shaking, yields_at)
        body = _worst_base(results, wall, found, loads)
    else:
        unbounded = "The retained fill is unstable at this acceleration, so its thrust is unbounded."
        if not site.may_slide(wall):
            results.incomplete(SLIDING, unbounded)
        else:
            _displacement(results, shaken.steps, wall, shaking, yields_at)
        for subject in (ECCENTRICITY, BEARING):
            results.incomplete(subject, unbounded)
    whole = SeismicBlock(body, shaken.forces_at, shaking.peak, yields_at)
    if needs_search(wall):  # Each point is then a search, too slow to make while the diagram is drawn.
        whole = replace(whole, forces_at={k: (push, hold) for k, push, hold in whole.curve}.get)
    results.attach(whole)


def _yield_search(forces_at: ForcesAt, peak: float, at_peak: tuple[float, float] | None) -> float | None:
    """ky, at which the two forces meet or the thrust becomes unbounded."""
    found = {peak: at_peak}

    def excess(k: float) -> float:
        if k not in found:
            found[k] = forces_at(k)
        return forces[0] - forces[1] if (forces := found[k]) else math.inf

    if excess(0.0) > 0:
        return 0.0
    low, high = 0.0, peak
    while excess(high) <= 0:
        if high >= _HIGHEST_YIELD:
            return None
        # The excess steepens with k, so a straight line through the last two points usually just passes ky.
        rise = (excess(high) - excess(low)) / (high - low)
        low, high = high, min(high + max(-excess(high) / rise if rise > 0 else high, 0.01), _HIGHEST_YIELD)
    return _crossing(excess, low, high)


def _crossing(excess: Callable[[float], float], low: float, high: float) -> float:
    """The last k with no `excess`: by false position (Illinois), and by halving while the excess is unbounded."""
    under, over, moved = excess(low), excess(high), 0
    while high - low > _YIELD_PRECISION:
        k = low + (high - low) * (under / (under - over) if over < math.inf else 0.5)
        k = min(max(k, low + _YIELD_PRECISION / 2), high - _YIELD_PRECISION / 2)
        if (value := excess(k)) <= 0:
            low, under, over, moved = k, value, over / 2 if moved < 0 else over, -1
        else:
            high, over, under, moved = k, value, under / 2 if moved > 0 else under, 1
    return low


def _displacement(results: Results, work: Working, wall: Wall, shaking: GroundMotion, yields_at: float | None) -> None:
    site_data = wall.seismic
    assert site_data
    if not yields_at or yields_at < 1e-4:
        results.fail(DISPLACEMENT, "The wall slides, or its backfill fails, even with no seismic load.", work)
        return
    work.remark("The wall slides at the peak acceleration, so its displacement is checked instead.")
    work.given("k_y", "Yield acceleration, at which sliding starts", yields_at, dim.NUMBER, "GEC 11, 7.1.1 step 9")
    ratio = work(yield_ratio, yields_at, shaking.peak)
    velocity = work(site.peak_velocity, shaking.site_factor, site_data.s1)
    relation = displacement_on_ceus_rock if site_data.region == "CEUS" and shaking.rock else displacement
    moved = work(relation, ratio, shaking.peak, velocity)
    work.given("d_max", "Allowable displacement", site_data.allowed_displacement, dim.SIZE, "GEC 11, 7.1.1 step 13")
    results.compare(DISPLACEMENT, moved, site_data.allowed_displacement, dim.SIZE, work)


def _worst_base(results: Results, wall: Wall, found: list[_Combined], loads: Loads) -> FreeBody:
    """Eccentricity and bearing, each in its own worst combination."""
    trials = [Results() for _ in found]
    bodies = [_base(trial, each.steps, wall, each.loads, loads) for trial, each in zip(trials, found, strict=True)]
    for subject in (ECCENTRICITY, BEARING):
        index = max(range(len(trials)), key=lambda index: trials[index].checks[subject.id].severity)
        results.checks[subject.id] = trials[index].checks[subject.id]
    return bodies[index]


def _base(results: Results, steps: Working, wall: Wall, forces: list[Load], loads: Loads) -> FreeBody:
    assert wall.seismic
    steps = Working(steps)
    minimum_factors, maximum_factors = base_factors(wall, steps.take(loads.seismic_weight_factor))
    work = Working(steps)
    offset = block.worst_offset(work, wall, forces, minimum_factors)
    limit = work(eccentricity_limit, wall.reinforcement_length, wall.seismic.live_load_factor)
    results.compare(ECCENTRICITY, offset, limit, dim.LENGTH, work)
    water = math.inf if wall.groundwater_depth is None else wall.groundwater_depth - wall.height
    ground = bearing.BearingCase(loads["seismic_bearing_factor"], water, loads.value("bearing_factor"))
    return bearing.check_bearing(results, BEARING, steps, wall, forces, maximum_factors, ground)
