"""Static external stability, dry and in flood (GEC 11, 4.4 and 7.3)."""

import math
from dataclasses import dataclass

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import atan, cos, greatest, sin, sqrt, tan
from copestone.core.calc.kinds import Angle, Length, LineLoad, Number, Pressure, UnitWeight
from copestone.core.calc.results import Results
from copestone.core.calc.steps import Given, Value, Working, say
from copestone.core.calc.subjects import LimitState, Subject
from copestone.core.engine.components import CHECK_FLOOD, DESIGN_FLOOD, EXTERNAL, SERVICE, STATIC
from copestone.core.engine.loads import Loads
from copestone.core.engine.wall import batter, bearing, block, fills, sliding
from copestone.core.engine.wall.block import FreeBody, Load
from copestone.core.engine.wall.cases import WATER, LoadCase, flood_of
from copestone.core.engine.wall.reinforcement import CHAPTER_4
from copestone.core.engine.wall.strip_forces import strip_forces
from copestone.core.memo import constant
from copestone.core.model.materials import Product
from copestone.core.model.wall import Toe, Wall
from copestone.core.units import dimensions as dim

SLIDING = EXTERNAL.check("sliding", "Sliding", CHAPTER_4)
ECCENTRICITY = EXTERNAL.check("eccentricity", "Eccentricity", CHAPTER_4)
BEARING = EXTERNAL.check("bearing", "Bearing", CHAPTER_4)
SERVICE_BEARING = EXTERNAL.check("bearing", "Bearing pressure", CHAPTER_4).under(SERVICE)
OVERTOPPING = EXTERNAL.check(
    "overtopping", "Flood below the top of the wall", "GEC 11, 7.3", rule=True, shows=("flood",)
)
EMBEDMENT = EXTERNAL.check("embedment", "Embedment", "GEC 11 Table 2-2 †", rule=True, shows=("toe",))
SCOUR = EXTERNAL.check("scour", "Scour above the leveling pad", "GEC 11, 7.3", rule=True, shows=("flood",))
# These depend on the ground in front, not on the height alone.
GROUND_RULES = (EMBEDMENT, SCOUR)
BACKSLOPE = EXTERNAL.check("backslope", "Backslope stability", rule=True, advice="Flatten the backslope.")
UNFACTORED = dict.fromkeys(("weight", "water", "earth", "traffic", "traffic on top", "permanent", "live"), 1.0)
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


@formula("F_2", "Thrust of the traffic surcharge", CHAPTER_4, h="H, under level ground")
def traffic_thrust(K_ab: Number, q: Pressure, h: Length) -> LineLoad:
    return K_ab * q * h


@formula("U", "Hydrostatic force", "GEC 11, 7.3")
def water_thrust(gamma_w: UnitWeight, h_w: Length) -> LineLoad:
    return 0.5 * gamma_w * h_w**2


@formula("U_t", "Weight of the water that is missing from over the battered face", "GEC 11, 7.3")
def head_uplift(U_b: LineLoad, U_f: LineLoad, omega: Angle) -> LineLoad:
    return (U_b - U_f) * tan(omega)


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
def minimum_embedment(H: Length, n: Number, d_0: Length, d_f: Length) -> Length:
    return greatest(greatest(H / n, d_0), d_f)


_BATTERED = batter.battered_coefficient.named("K_ab", "Coulomb active pressure coefficient, for a battered face")
_OF_THE_TOP = traffic_thrust.named("F_4", "Thrust of the heavier soil over the retained fill", K_ab="K")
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


@constant
def _subjects(limit_state: LimitState) -> tuple[Subject, ...]:
    return tuple(check.under(limit_state) for check in (SLIDING, ECCENTRICITY, BEARING))


def check_external(results: Results, wall: Wall, products: dict[str, Product], loads: Loads, case: LoadCase) -> None:
    slides, tips, bears = _subjects(case.limit_state)
    steps = Working()
    forces = _loads(steps, wall, case) if wall.retained_fill and wall.foundation else None
    if forces is None or wall.foundation is None:
        reason = "Both the retained fill and the foundation must be described."
        if wall.retained_fill and wall.foundation:
            reason = "The backslope exceeds the retained fill's friction angle, so Coulomb's equation has no solution."
        for subject in (slides, tips, bears):
            results.incomplete(subject, reason)
        return
    steps.append(block.load_table(wall, forces))
    unfactored, steps = steps, Working(steps)
    minimum_factors = {
        "weight": 1.0,
        "water": 1.0,
        "earth": steps.take(loads["earth_pressure_factor"]),
        "traffic": steps.take(loads["traffic_factor"]),
    }
    for kind in dict.fromkeys(strip.kind for strip in wall.strip_loads):
        minimum_factors[kind] = minimum_factors["traffic"] if kind == "live" else steps.take(loads["surcharge_factor"])

    work = Working(steps)
    phi, angle = work.take(case.resistance(loads["wall_sliding_factor"])), sliding.base_angle(work, wall, products)
    driving, down = block.sliding_loads(work, wall, forces, minimum_factors)
    results.compare(slides, driving, sliding.resistance(work, wall, phi, angle, down), dim.LINE_LOAD, work)

    work = Working(steps)
    offset = block.worst_offset(work, wall, forces, minimum_factors)
    share = work.take(eccentricity_share(wall, loads))
    if math.isfinite(offset):
        results.compare(tips, offset, work(eccentricity_limit, share, wall.reinforcement_length), dim.LENGTH, work)
    else:
        results.fail(tips, "Uplift exceeds the weight of the reinforced soil mass.", work)

    work = Working(steps)
    maximum_factors = minimum_factors | {
        "weight": work.take(loads["vertical_earth_factor"]),
        "traffic on top": minimum_factors["traffic"],
    }
    static = loads.value("bearing_factor") if case.limit_state == CHECK_FLOOD else None
    ground = bearing.BearingCase(case.resistance(loads["bearing_factor"]), -case.inside, static)
    body = bearing.check_bearing(results, bears, work, wall, forces, maximum_factors, ground)
    results.attach(BLOCKS[case.limit_state](body))
    if case.limit_state == STATIC:
        _service_pressure(results, unfactored, wall, forces)
    elif wall.foundation.factored_bearing_resistance:
        results.warn("The entered bearing resistance is used in the floods too. Confirm that it allows for water.")


def eccentricity_share(wall: Wall, loads: Loads) -> Given:
    return loads["eccentricity_on_rock" if wall.on_rock else "eccentricity_on_soil"]


def _service_pressure(results: Results, steps: Working, wall: Wall, forces: list[Load]) -> None:
    assert wall.foundation
    width, pressure, work = max(bearing.pressures(steps, wall, forces, UNFACTORED), key=lambda each: each.pressure)
    allowable = wall.foundation.allowable_bearing
    if width:
        results.report("wall.service_pressure", pressure, dim.BEARING)
    if allowable and width:
        work.given("q_a", "Allowable bearing pressure", allowable, dim.BEARING, "Entered")
        results.compare(SERVICE_BEARING, pressure, allowable, dim.BEARING, work)
    elif allowable:
        results.fail(SERVICE_BEARING, bearing.OUTSIDE, work)
    elif width:
        headline = say("{} on a width of {}", Value(pressure, dim.BEARING), Value(width, dim.LENGTH))
        results.inform(SERVICE_BEARING, headline, work)


def static_thrust(work: Working, wall: Wall) -> tuple[float, float, float, float] | None:
    """The thrust, its coefficient, its height and the slope in use. None if that is too steep to stand."""
    soil = wall.retained_fill
    assert soil
    slope = wall.slope_angle
    if slope and wall.crest < 2 * wall.height:
        slope = work(broken_back, wall.rise(wall.crest), wall.height)
    if slope > soil.friction_angle:
        return None
    if wall.batter_in_use:
        coefficient = work(_BATTERED, soil.friction_angle, slope, 0.0, slope, wall.batter)
    else:
        coefficient = work(coulomb, soil.friction_angle, slope)
    height = wall.height + wall.rise(wall.reinforcement_length)
    work.given("h", "Height at the back of the reinforced zone", height, dim.LENGTH, "Drawing")
    return work(earth_thrust, coefficient, soil.unit_weight, height), coefficient, height, slope


def top_fill_thrust(work: Working, wall: Wall, coefficient: float, height: float) -> list[Load]:
    if not (extra := fills.extra_weight_behind(wall)):
        return []
    work.given("q", "Weight of that soil, less the retained fill that it replaces", extra, dim.PRESSURE, "Drawing")
    return [
        Load("F_4", "earth", True, work(_OF_THE_TOP, coefficient, extra, height), wall.reinforcement_length, height / 2)
    ]


def _loads(work: Working, wall: Wall, case: LoadCase) -> list[Load] | None:
    if (found := static_thrust(work, wall)) is None:
        return None
    (thrust, coefficient, height, slope), length, lean = found, wall.reinforcement_length, wall.batter_in_use
    # The back of a battered mass overhangs the retained fill, which turns the thrust upward.
    slope -= lean
    loads = inclined("F_1", "earth", thrust, slope, length, height / 3)
    if wall.traffic:
        thrust = work(traffic_thrust, coefficient, wall.traffic_surcharge, height)
        loads += inclined("F_2", "traffic", thrust, slope, length, height / 2)
    if wall.top_fill:
        loads += top_fill_thrust(work, wall, coefficient, height)
    loads += block.weights(work, wall)
    if wall.strip_loads:
        loads += strip_forces(work, wall, wall.height, length, coefficient)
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
            Load("U_v", "water", False, -uplift, length / 2, inside / 2 if lean else 0.0),
        ]
        if lean:
            loads.append(Load("U_t", "water", False, -work(head_uplift, behind, in_front, lean), 0.0, inside / 2))
    return loads


def relies_on_cohesion(wall: Wall) -> bool:
    """Whether the backslope is steeper than its friction angle, and of finite height, so that it relies on cohesion."""
    soil = wall.retained_fill
    return bool(soil and soil.cohesion and wall.slope_angle > soil.friction_angle and math.isfinite(wall.crest))


def check_ground(results: Results, wall: Wall, loads: Loads, case: LoadCase) -> None:
    """The backslope and the embedment or, in a flood, its level and its scour."""
    if case.limit_state != STATIC:
        if flood_of(wall, case.limit_state).level > wall.height + 1e-6:
            reason = "The flood overtops the wall. The erosion of its fill, and uplift on a slab, are not checked."
            results.incomplete(OVERTOPPING.under(case.limit_state), reason)
        subject = SCOUR.under(case.limit_state)
        if wall.toe:
            scour = Given("d_s", "Depth of scour", case.scour, dim.LENGTH, "Entered")
            results.require(subject, scour, Given("d", "Embedment", wall.toe.embedment, dim.LENGTH, "Entered"))
        else:
            results.incomplete(subject, "The ground at the toe must be described.")
        return
    soil = wall.slope_fill
    if wall.slope_angle and not relies_on_cohesion(wall):
        results.require(
            BACKSLOPE,
            Given("beta", "Backslope", wall.slope_angle, dim.ANGLE, "Entered"),
            Given("phi", "Friction angle of the backslope soil", soil.friction_angle, dim.ANGLE, "Entered"),
        )
    if wall.toe:
        _check_embedment(results, wall, wall.toe, loads)
    else:
        results.not_checked("The wall's embedment: the ground at the toe is not described.")


def embedment_divisor(toe: Toe) -> int | None:
    return next((divisor for slope, divisor in EMBEDMENTS if math.tan(toe.slope) <= slope * 1.001), None)


def embedment_terms(wall: Wall | None, loads: Loads) -> tuple[float, float, float] | None:
    """Those of `minimum_embedment` after the height. None where the slope in front is beyond the table."""
    toe, floor = (wall.toe if wall else None) or Toe(), loads.value("minimum_embedment")
    if wall and wall.on_rock:
        # Rock needs none, unless the designer or the agency asks for some.
        return math.inf, floor if "minimum_embedment" in loads.replaced else 0.0, toe.frost_depth
    divisor = embedment_divisor(toe)
    return None if divisor is None else (divisor, floor, toe.frost_depth)


def _check_embedment(results: Results, wall: Wall, toe: Toe, loads: Loads) -> None:
    if (terms := embedment_terms(wall, loads)) is None:
        reason = "GEC 11 gives no embedment for a slope steeper than 1.5H:1V in front of the wall."
        results.incomplete(EMBEDMENT, reason)
        return
    work = Working()
    if wall.on_rock:
        title = "Minimum embedment on rock: none, but for a frost depth or a limit that is entered"
        needed = work.given("d_min", title, max(terms[1:]), dim.LENGTH, EMBEDMENT.source)
    else:
        work.take(loads["minimum_embedment"])
        needed = work(minimum_embedment, wall.height, *terms)
    results.compare(EMBEDMENT, needed, work.given("d", "Embedment", toe.embedment, dim.LENGTH), dim.LENGTH, work)


def check_exposed(results: Results, wall: Wall | None) -> None:
    """Of a section only. Along a layout, a wall may rightly run into the ground at its ends."""
    if wall and wall.toe and wall.toe.embedment >= wall.height - 1e-6:
        results.incomplete(
            EMBEDMENT, "The embedment is the wall's whole height or more, so no wall stands above ground."
        )
