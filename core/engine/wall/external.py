"""Static external stability, dry and in flood (GEC 11, 4.4 and 7.3)."""

import math
from dataclasses import dataclass

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import atan, cos, greatest, sin, sqrt
from copestone.core.calc.kinds import Angle, Length, LineLoad, Number, Pressure, UnitWeight
from copestone.core.calc.results import Results
from copestone.core.calc.steps import Given, Working
from copestone.core.engine.components import CHECK_FLOOD, DESIGN_FLOOD, EXTERNAL, STATIC
from copestone.core.engine.loads import Loads
from copestone.core.engine.wall import block
from copestone.core.engine.wall.block import FreeBody, Load
from copestone.core.engine.wall.cases import WATER, LoadCase
from copestone.core.engine.wall.reinforcement import CHAPTER_4
from copestone.core.model.materials import Product
from copestone.core.model.wall import Toe, Wall
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT

SLIDING = EXTERNAL.check("sliding", "Sliding", CHAPTER_4)
ECCENTRICITY = EXTERNAL.check("eccentricity", "Eccentricity", CHAPTER_4)
BEARING = EXTERNAL.check("bearing", "Bearing", CHAPTER_4)
EMBEDMENT = EXTERNAL.check("embedment", "Embedment", "GEC 11 Table 2-2 †", rule=True, shows=("toe",))
SCOUR = EXTERNAL.check("scour", "Scour above the leveling pad", "GEC 11, 7.3", rule=True, shows=("flood",))
# These depend on the ground in front, not on the height alone.
GROUND_RULES = (EMBEDMENT, SCOUR)
BACKSLOPE = EXTERNAL.check("backslope", "Backslope stability", rule=True, advice="Flatten the backslope.")
# The steepest slope in front, as V/H, to which each divisor of the wall's height applies.
EMBEDMENTS = ((0.0, 20), (1 / 3, 10), (1 / 2, 7), (1 / 1.5, 5))


@formula("I", "Equivalent slope of a broken-back backslope", CHAPTER_4)
def broken_back(h_s: Length, H: Length) -> Angle:
    return atan(h_s / (2 * H))


@formula("K_ab", "Coulomb active pressure coefficient, with δ = β = I", CHAPTER_4)
def coulomb(phi_b: Angle, I: Angle) -> Number:
    return cos(phi_b) ** 2 / (cos(I) * (1 + sqrt(sin(phi_b + I) * sin(phi_b - I) / cos(I) ** 2)) ** 2)


@formula("F_1", "Thrust of the retained fill", CHAPTER_4)
def earth_thrust(K_ab: Number, gamma_b: UnitWeight, h: Length) -> LineLoad:
    return 0.5 * K_ab * gamma_b * h**2


@formula("F_2", "Thrust of the traffic surcharge", CHAPTER_4)
def traffic_thrust(K_ab: Number, q: Pressure, h: Length) -> LineLoad:
    return K_ab * q * h


@formula("U", "Hydrostatic force", "GEC 11, 7.3")
def water_thrust(gamma_w: UnitWeight, h_w: Length) -> LineLoad:
    return 0.5 * gamma_w * h_w**2


@formula("e_max", "Maximum eccentricity")
def eccentricity_limit(k_e: Number, L: Length) -> Length:
    return k_e * L


@formula(
    "d_min",
    "Minimum embedment",
    "GEC 11 Table 2-2 †",
    n="20 on level ground, and 10, 7 or 5 with a slope in front",
    d_f="the frost depth",
)
def minimum_embedment(H: Length, n: Number, d_f: Length) -> Length:
    return greatest(greatest(H / n, 2 * FT), d_f)


_RELIEF = earth_thrust.named("F_3", "Reduction in thrust due to buoyancy", gamma_b="gamma_w", h="h_w")
_UPLIFT = block.fill_weight.named("U_v", "Buoyancy of the reinforced soil mass", gamma_r="gamma_w", H="h_w")


@dataclass(frozen=True)
class StaticBlock:
    body: FreeBody


class DesignFloodBlock(StaticBlock):
    """Results hold one detail of each type."""


class CheckFloodBlock(StaticBlock):
    pass


BLOCKS = {STATIC: StaticBlock, DESIGN_FLOOD: DesignFloodBlock, CHECK_FLOOD: CheckFloodBlock}


def inclined(name: str, kind: str, force: float, angle: float, x: float, y: float) -> list[Load]:
    """A thrust on the back of the reinforced soil mass, as its horizontal and vertical components."""
    if not angle:
        return [Load(name, kind, True, force, x, y)]
    return [
        Load(f"{name}_H", kind, True, force * math.cos(angle), x, y),
        Load(f"{name}_V", kind, False, force * math.sin(angle), x, y),
    ]


def check_external(results: Results, wall: Wall, products: dict[str, Product], loads: Loads, case: LoadCase) -> None:
    sliding, eccentricity, bearing = (check.under(case.limit_state) for check in (SLIDING, ECCENTRICITY, BEARING))
    steps = Working()
    forces = _loads(steps, wall, case) if wall.retained_fill and wall.foundation else None
    if forces is None or wall.foundation is None:
        reason = "Both the retained fill and the foundation must be described."
        if wall.retained_fill and wall.foundation:
            reason = "The backslope exceeds the retained fill's friction angle, so Coulomb's equation has no solution."
        for subject in (sliding, eccentricity, bearing):
            results.incomplete(subject, reason)
        return
    steps.append(block.load_table(wall, forces))
    minimum_factors = {
        "weight": 1.0,
        "water": 1.0,
        "earth": steps.take(loads["earth_pressure_factor"]),
        "traffic": steps.take(loads["traffic_factor"]),
    }

    work = Working(steps)
    phi = work.take(case.resistance(loads["wall_sliding_factor"]))
    driving, resisting = block.sliding(work, wall, forces, minimum_factors, phi, block.friction(work, wall, products))
    results.compare(sliding, driving, resisting, dim.LINE_LOAD, work)

    work = Working(steps)
    _, offset = block.resultant(work, wall, forces, minimum_factors)
    edition = wall.edition
    share = edition.eccentricity_on_rock if wall.foundation.rock else edition.eccentricity_on_soil
    work.given("k_e", "Eccentricity limit, as a fraction of the base", share, dim.NUMBER, edition.eccentricity_source)
    if math.isfinite(offset):
        results.compare(
            eccentricity, abs(offset), work(eccentricity_limit, share, wall.reinforcement_length), dim.LENGTH, work
        )
    else:
        results.fail(eccentricity, "Uplift exceeds the weight of the reinforced soil mass.", work)

    work = Working(steps)
    maximum_factors = minimum_factors | {
        "weight": work.take(loads["vertical_earth_factor"]),
        "traffic on top": minimum_factors["traffic"],
    }
    factor = case.resistance(loads["bearing_factor"])
    static = loads.value("bearing_factor") if case.limit_state == CHECK_FLOOD else None
    body = block.check_bearing(results, bearing, work, wall, forces, maximum_factors, factor, -case.inside, static)
    results.attach(BLOCKS[case.limit_state](body))
    if case.limit_state != STATIC and wall.foundation.factored_bearing_resistance:
        results.warn("The entered bearing resistance is used in the floods too. Confirm that it allows for water.")


def _loads(work: Working, wall: Wall, case: LoadCase) -> list[Load] | None:
    soil, length = wall.retained_fill, wall.reinforcement_length
    assert soil
    slope = wall.slope_angle
    if wall.rise(2 * wall.height) and wall.crest < 2 * wall.height:
        slope = work(broken_back, wall.rise(wall.crest), wall.height)
    if slope > soil.friction_angle:
        return None
    coefficient = work(coulomb, soil.friction_angle, slope)
    height = work.given(
        "h", "Height at the back of the reinforced zone", wall.height + wall.rise(length), dim.LENGTH, "Drawing"
    )
    loads = inclined(
        "F_1", "earth", work(earth_thrust, coefficient, soil.unit_weight, height), slope, length, height / 3
    )
    if wall.traffic_surcharge and math.isfinite(wall.crest):
        thrust = work(traffic_thrust, coefficient, wall.traffic_surcharge, height)
        loads += inclined("F_2", "traffic", thrust, slope, length, height / 2)
    loads += block.weights(work, wall)
    if case.wet:
        inside, outside = case.inside, max(case.outside, 0.0)
        relief = work(_RELIEF, coefficient, WATER, inside)
        behind = work(water_thrust.named("U_b", "Hydrostatic force behind the wall"), WATER, inside)
        in_front = work(water_thrust.named("U_f", "Hydrostatic force in front of the wall", h_w="h_o"), WATER, outside)
        uplift = work(_UPLIFT, WATER, inside, length)
        loads += [
            *inclined("F_3", "earth", -relief, slope, length, inside / 3),
            Load("U_b", "water", True, behind, length, inside / 3),
            Load("U_f", "water", True, -in_front, 0.0, outside / 3),
            Load("U_v", "water", False, -uplift, length / 2, 0.0),
        ]
    return loads


def relies_on_cohesion(wall: Wall) -> bool:
    """Whether the backslope is steeper than its friction angle, and of finite height, so that it relies on cohesion."""
    soil = wall.retained_fill
    return bool(soil and soil.cohesion and wall.slope_angle > soil.friction_angle and math.isfinite(wall.crest))


def check_ground(results: Results, wall: Wall, case: LoadCase) -> None:
    """The backslope, the embedment and, in a flood, the scour."""
    if case.limit_state != STATIC:
        subject = SCOUR.under(case.limit_state)
        if wall.toe:
            scour = Given("d_s", "Depth of scour", case.scour, dim.LENGTH, "Entered")
            results.require(subject, scour, Given("d", "Embedment", wall.toe.embedment, dim.LENGTH, "Entered"))
        else:
            results.incomplete(subject, "The ground at the toe must be described.")
        return
    soil = wall.retained_fill or wall.reinforced_fill
    if wall.slope_angle and not relies_on_cohesion(wall):
        results.require(
            BACKSLOPE,
            Given("beta", "Backslope", wall.slope_angle, dim.ANGLE, "Entered"),
            Given("phi", "Friction angle of the backslope soil", soil.friction_angle, dim.ANGLE, "Entered"),
        )
    if wall.toe:
        check_embedment(results, wall.height, wall.toe)
    else:
        results.not_checked("The wall's embedment: the ground at the toe is not described.")


def embedment_divisor(toe: Toe) -> int | None:
    return next((divisor for slope, divisor in EMBEDMENTS if math.tan(toe.slope) <= slope * 1.001), None)


def check_embedment(results: Results, height: float, toe: Toe) -> None:
    if (divisor := embedment_divisor(toe)) is None:
        results.incomplete(
            EMBEDMENT, "GEC 11 gives no embedment for a slope steeper than 1.5H:1V in front of the wall."
        )
        return
    work = Working()
    needed = work(minimum_embedment, height, divisor, toe.frost_depth)
    results.compare(EMBEDMENT, needed, work.given("d", "Embedment", toe.embedment, dim.LENGTH), dim.LENGTH, work)
