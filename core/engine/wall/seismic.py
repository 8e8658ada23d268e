"""Seismic external stability (GEC 11, 7.1.1, steps 6 to 13)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import atan, cos, log10, sin, sqrt, tan, total
from copestone.core.calc.kinds import Angle, Length, LineLoad, LineLoads, Number, Pressure, Size, SlowSpeed, UnitWeight
from copestone.core.calc.results import Results
from copestone.core.calc.steps import Working
from copestone.core.engine.components import EXTERNAL, SEISMIC
from copestone.core.engine.loads import Loads
from copestone.core.engine.wall import block, external, site
from copestone.core.engine.wall.block import FreeBody, Load
from copestone.core.engine.wall.external import inclined
from copestone.core.engine.wall.ground import ground_behind
from copestone.core.engine.wall.site import GroundMotion
from copestone.core.model.materials import Product
from copestone.core.model.wall import Wall
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN, SECOND

SLIDING = external.SLIDING.under(SEISMIC, "GEC 11, 7.1.1 step 8")
DISPLACEMENT = EXTERNAL.check("displacement", "Displacement", "GEC 11, 7.1.1 step 10").under(SEISMIC)
ECCENTRICITY = external.ECCENTRICITY.under(SEISMIC, "GEC 11, 7.1.1 step 11")
BEARING = external.BEARING.under(SEISMIC, "GEC 11, 7.1.1 step 11")
METHOD_2 = "GEC 11, 7.1.1 step 6"
_UNFACTORED = {"weight": 1.0, "earth": 1.0, "traffic": 1.0, "inertia": 1.0}
_HIGHEST_YIELD = 3.0
_YIELD_PRECISION = 1e-5


@formula("xi", "Seismic inertia angle", "GEC 11 Eq. 7-6")
def inertia_angle(k_h: Number) -> Angle:
    return atan(k_h)


@formula(
    "K_AE",
    "Mononobe-Okabe coefficient, for a vertical face",
    "GEC 11 Eq. 7-6",
    delta="the lesser of phi_r and phi_b, or 0 on facing blocks",
)
def mononobe_okabe(phi_b: Angle, delta: Angle, xi: Angle, I: Angle) -> Number:
    return cos(phi_b - xi) ** 2 / (
        cos(xi)
        * cos(delta + xi)
        * (1 + sqrt(sin(phi_b + delta) * sin(phi_b - xi - I) / (cos(delta + xi) * cos(I)))) ** 2
    )


@formula("h", "Height over which the thrust acts", "GEC 11 Fig. 7-1")
def plane_height(H: Length, I: Angle) -> Length:
    return H + 0.5 * H * tan(I) / (1 - 0.5 * tan(I))


@formula("P_AE", "Static and seismic thrust", "GEC 11 Eq. 7-5", h="H, under level ground")
def seismic_thrust(K_AE: Number, gamma_b: UnitWeight, h: Length) -> LineLoad:
    return 0.5 * K_AE * gamma_b * h**2


@formula("P_q", "Thrust of the traffic surcharge", "GEC 11, 7.1.1 step 8")
def traffic_thrust(gamma_EQ: Number, q: Pressure, K_AE: Number, H: Length) -> LineLoad:
    return gamma_EQ * q * K_AE * H


@formula("P_IR", "Inertial force of the reinforced soil mass", "GEC 11 Eq. 7-7", V_i="each part of its weight")
def inertia(k_av: Number, V_i: LineLoads) -> LineLoad:
    return 0.5 * k_av * total(V for V in V_i)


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
    """`curve` holds (k, driving force, resisting force)."""

    body: FreeBody | None
    curve: tuple[tuple[float, float, float], ...]
    peak: float
    yield_coefficient: float | None


# The loads from the retained fill at an acceleration k, and values to report; None where the thrust is unbounded.
Thrusts = Callable[[Working, float], tuple[list[Load], dict[str, float]] | None]


def wall_friction(wall: Wall) -> float:
    assert wall.retained_fill
    return min(wall.reinforced_fill.friction_angle, wall.retained_fill.friction_angle)


def has_solution(friction: float, delta: float, k: float, slope: float) -> bool:
    return friction - math.atan(k) - slope >= 0 and delta + math.atan(k) < math.pi / 2 - 1e-6


def needs_search(wall: Wall) -> bool:
    """Whether Mononobe-Okabe has no solution for this wall, or does not apply to it."""
    soil = wall.retained_fill
    if not (wall.seismic and soil and wall.foundation) or site.why_not_applicable(wall):
        return False
    plain = not soil.cohesion and wall.crest in (0, math.inf)
    return not (
        plain and has_solution(soil.friction_angle, wall_friction(wall), site.shaking(wall).peak, wall.slope_angle)
    )


def _by_mononobe_okabe(wall: Wall) -> Thrusts:
    def thrusts(work: Working, k: float) -> tuple[list[Load], dict[str, float]] | None:
        soil, site_data, length, slope = wall.retained_fill, wall.seismic, wall.reinforcement_length, wall.slope_angle
        assert soil and site_data
        delta = wall_friction(wall)
        if not has_solution(soil.friction_angle, delta, k, slope):
            return None
        coefficient = work(
            mononobe_okabe, soil.friction_angle, delta, work(inertia_angle.named("xi", k_h="k_max"), k), slope
        )
        height = work(plane_height, wall.height, slope) if slope else wall.height
        force = work(seismic_thrust, coefficient, soil.unit_weight, height)
        loads = inclined("P_AE", "earth", force, delta, length, height / 2)
        if wall.traffic_surcharge and not slope:
            traffic = work(traffic_thrust, site_data.live_load_factor, wall.traffic_surcharge, coefficient, wall.height)
            loads.append(Load("P_q", "traffic", True, traffic, length, wall.height / 2))
        return loads, {"kae": coefficient, "thrust": force}

    return thrusts


def _by_spencer(wall: Wall, shaking: GroundMotion) -> Thrusts:
    from copestone.core.slope.ground import SlopeSoil
    from copestone.core.slope.thrust import Backfill, spencer_thrust, wedge_thrust

    soil, delta = wall.retained_fill, wall_friction(wall)
    assert soil
    height = min(plane_height(wall.height, wall.slope_angle), wall.height + wall.rise(wall.crest))
    traffic = wall.traffic_surcharge if math.isfinite(wall.crest) else 0.0
    backfill = Backfill(
        height,
        ground_behind(wall, height / 2),
        SlopeSoil(soil.unit_weight, soil.friction_angle, soil.cohesion),
        delta,
        traffic,
        max(wall.crest - height / 2, 0.0) if traffic else 0.0,
    )

    def thrusts(work: Working, k: float) -> tuple[list[Load], dict[str, float]] | None:
        mean = k * shaking.mean / shaking.peak
        wedge, found = wedge_thrust(backfill, mean), spencer_thrust(backfill, mean)
        if wedge is None or found is None:
            return None
        work.remark(
            "Mononobe-Okabe does not apply here. The thrust is found by a search of slip surfaces, "
            "at the average acceleration and with the full traffic surcharge."
        )
        work.given("h", "Height over which the thrust acts", height, dim.LENGTH, "GEC 11 Fig. 7-2")
        work.given("W_w", "Critical trial wedge: weight", wedge.wedge_weight, dim.LINE_LOAD, METHOD_2)
        work.given("theta", "Critical trial wedge: slope of its base", wedge.wedge_angle, dim.ANGLE, METHOD_2)
        work.given("delta", "Thrust inclination: the lesser friction angle of the two fills", delta, dim.ANGLE)
        work.given("P_w", "Thrust by trial wedges", wedge.force, dim.LINE_LOAD, METHOD_2)
        work.given("P_AE", "Thrust by Spencer's method, used in the checks", found.force, dim.LINE_LOAD, METHOD_2)
        loads = inclined("P_AE", "earth", found.force, delta, wall.reinforcement_length, height / 2)
        return loads, {"thrust": found.force, "wedge_thrust": wedge.force}

    return thrusts


def check_seismic(results: Results, wall: Wall, products: dict[str, Product], loads: Loads) -> None:
    site_data = wall.seismic
    assert site_data
    missing = None if wall.retained_fill and wall.foundation else "The retained fill and foundation must be described."
    if reason := site.why_not_applicable(wall) or missing:
        for subject in (SLIDING, ECCENTRICITY, BEARING):
            results.incomplete(subject, reason)
        return
    shaking = site.shaking(wall)
    thrusts = _by_spencer(wall, shaking) if needs_search(wall) else _by_mononobe_okabe(wall)
    steps, friction_steps = Working(shaking.steps), Working()
    weights, mu = block.weights(steps, wall), block.friction(friction_steps, wall, products)
    mass = [load for load in weights if load.kind == "weight"]
    masses = [load.force for load in mass]
    center = [sum(load.force * getattr(load, axis) for load in mass) / sum(masses) for axis in "xy"]

    def loads_at(work: Working, k: float) -> tuple[list[Load], dict[str, float]] | None:
        if (found := thrusts(work, k)) is None:
            return None
        force = work(inertia, k * shaking.mean / shaking.peak, masses)
        return [*found[0], Load("P_IR", "inertia", True, force, center[0], center[1]), *weights], found[1] | {
            "inertia": force
        }

    def forces_at(k: float) -> tuple[float, float] | None:
        found = loads_at(Working(), k)
        return found and block.sliding(Working(), wall, found[0], _UNFACTORED, 1.0, mu)

    found = loads_at(steps, shaking.peak)
    curve, yields_at = _yield_search(forces_at, shaking.peak)
    if yields_at is not None:
        results.report("seismic.yield_coefficient", yields_at)
    body = None
    if found:
        for name, value in found[1].items():
            results.report(f"seismic.{name}", value, dim.NUMBER if name == "kae" else dim.LINE_LOAD)
        steps.append(block.load_table(wall, found[0]))
        work = Working(steps + friction_steps)
        driving, resisting = block.sliding(work, wall, found[0], _UNFACTORED, 1.0, mu)
        if driving <= resisting:
            results.compare(SLIDING, driving, resisting, dim.LINE_LOAD, work)
        else:
            _displacement(results, work, wall, shaking, yields_at)
        body = _base(results, steps, wall, found[0], loads)
    else:
        _displacement(results, steps, wall, shaking, yields_at)
        for subject in (ECCENTRICITY, BEARING):
            results.incomplete(
                subject, "The retained fill is unstable at this acceleration, so its thrust is unbounded."
            )
    results.attach(SeismicBlock(body, curve, shaking.peak, yields_at))


def _yield_search(
    forces_at: Callable[[float], tuple[float, float] | None], peak: float
) -> tuple[tuple[tuple[float, float, float], ...], float | None]:
    """Both forces against k, as far as `peak` and ky. At ky they meet, or the thrust becomes unbounded."""
    found: dict[float, tuple[float, float] | None] = {}

    def excess(k: float) -> float:
        if k not in found:
            found[k] = forces_at(k)
        return forces[0] - forces[1] if (forces := found[k]) else math.inf

    # The steps grow beyond the peak, so that a small earthquake on a strong wall takes few of them.
    ks = [peak * (index / 4) for index in range(5)]
    while excess(ks[-1]) <= 0 and ks[-1] < _HIGHEST_YIELD:
        ks.append(ks[-1] + max(ks[-1] / 4, 0.06))
    slides = [index for index, k in enumerate(ks) if excess(k) > 0]
    yields_at = _crossing(excess, ks[max(slides[0] - 1, 0)], ks[slides[0]]) if slides else None
    return tuple((k, *forces) for k in sorted({*ks, yields_at or 0.0}) if (forces := found[k])), yields_at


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


def _base(results: Results, steps: Working, wall: Wall, forces: list[Load], loads: Loads) -> FreeBody:
    site_data = wall.seismic
    assert site_data
    steps = Working(steps)
    earth_factor = steps.take(loads["vertical_earth_factor"])
    minimum_factors = _UNFACTORED | {"inertia": earth_factor}
    work = Working(steps)
    _, offset = block.resultant(work, wall, forces, minimum_factors)
    limit = work(eccentricity_limit, wall.reinforcement_length, site_data.live_load_factor)
    results.compare(ECCENTRICITY, abs(offset), limit, dim.LENGTH, work)
    maximum_factors = minimum_factors | {"weight": earth_factor, "traffic on top": site_data.live_load_factor}
    water = math.inf if wall.groundwater_depth is None else wall.groundwater_depth - wall.height
    factor, static = block.extreme_bearing_factor(), loads.value("bearing_factor")
    return block.check_bearing(results, BEARING, steps, wall, forces, maximum_factors, factor, water, static)
