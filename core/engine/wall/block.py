"""The reinforced soil mass as a rigid body: its weight, and its sliding, eccentricity and bearing."""

import math
from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import exp, greatest, least, pi, tan, total
from copestone.core.calc.kinds import (
    Angle,
    BearingPressure,
    Length,
    Lengths,
    LineLoad,
    LineLoads,
    MomentPerLength,
    Number,
    Numbers,
    Pressure,
    UnitWeight,
)
from copestone.core.calc.results import Results
from copestone.core.calc.steps import Given, Tabulation, Working
from copestone.core.calc.subjects import Subject
from copestone.core.engine.loads import tabulated
from copestone.core.engine.wall.reinforcement import CHAPTER_4, interface_friction
from copestone.core.model.materials import Product
from copestone.core.model.wall import Wall
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import DEG

# An entered bearing resistance is already factored, and is assumed to include a factor of at least this.
ENTERED_FACTOR = 0.65
# AASHTO's designation of each kind of load. The sheets' table of load combinations is made from these.
LOAD_TYPES = {"weight": "EV", "earth": "EH", "traffic": "LS", "traffic on top": "LS", "water": "WA", "inertia": "EQ"}


@formula("V_1", "Weight of the reinforced fill", CHAPTER_4)
def fill_weight(gamma_r: UnitWeight, H: Length, L: Length) -> LineLoad:
    return gamma_r * H * L


@formula("V_2", "Weight of the backslope fill", CHAPTER_4)
def slope_weight(gamma_r: UnitWeight, h_s: Length, x_s: Length) -> LineLoad:
    return gamma_r * h_s * x_s / 2


@formula("V_q", "Traffic surcharge on the reinforced zone", CHAPTER_4)
def traffic_weight(q: Pressure, L: Length, x_s: Length) -> LineLoad:
    return q * (L - x_s)


@formula("V", "Factored vertical load")
def factored_sum(gamma_i: Numbers, P_i: LineLoads) -> LineLoad:
    return total(gamma * P for gamma, P in zip(gamma_i, P_i, strict=True))


@formula("M", "Factored moment")
def factored_moment(gamma_i: Numbers, P_i: LineLoads, a_i: Lengths) -> MomentPerLength:
    return total(gamma * P * a for gamma, P, a in zip(gamma_i, P_i, a_i, strict=True))


@formula("mu", "Coefficient of friction on the base", CHAPTER_4)
def base_friction(phi_r: Angle, phi_f: Angle) -> Number:
    return tan(least(phi_r, phi_f))


@formula("φR", "Factored resistance to sliding", CHAPTER_4, phi="1 in the seismic case")
def sliding_resistance(phi: Number, mu: Number, V: LineLoad) -> LineLoad:
    return phi * mu * V


@formula("e", "Eccentricity", CHAPTER_4)
def eccentricity(M_H: MomentPerLength, M_V: MomentPerLength, V: LineLoad) -> Length:
    return (M_H - M_V) / V


@formula("L_prime", "Effective width", CHAPTER_4)
def effective_width(L: Length, e: Length) -> Length:
    return L - 2 * greatest(e, 0)


@formula("sigma_v", "Bearing pressure", CHAPTER_4)
def bearing_pressure(V: LineLoad, L_prime: Length) -> BearingPressure:
    return V / L_prime


@formula("N_q", "Bearing capacity factor for surcharge", "GEC 11 Table 4-6 †")
def surcharge_factor(phi_f: Angle) -> Number:
    return exp(pi * tan(phi_f)) * tan(45 * DEG + phi_f / 2) ** 2


@formula("N_c", "Bearing capacity factor for cohesion", "GEC 11 Table 4-6 †")
def cohesion_factor(N_q: Number, phi_f: Angle) -> Number:
    return (N_q - 1) / tan(phi_f)


@formula("N_gamma", "Bearing capacity factor for unit weight", "GEC 11 Table 4-6 †")
def weight_factor(N_q: Number, phi_f: Angle) -> Number:
    return 2 * (N_q + 1) * tan(phi_f)


@formula("C_w", "Groundwater factor", CHAPTER_4, D_w="the water's depth below the base")
def water_factor(D_w: Length, L_prime: Length) -> Number:
    return 0.5 + 0.5 * least(D_w / (1.5 * L_prime), 1)


@formula(
    "q_R",
    "Factored bearing resistance",
    CHAPTER_4,
    c="the foundation's cohesion",
    C_w="the groundwater factor, 1 for deep groundwater",
)
def bearing_resistance(
    phi: Number, c: Pressure, N_c: Number, L_prime: Length, gamma_f: UnitWeight, N_gamma: Number, C_w: Number
) -> BearingPressure:
    return phi * (c * N_c + 0.5 * L_prime * gamma_f * N_gamma * C_w)


@formula(
    "q_R",
    "Entered resistance, refactored for this limit state",
    phi_E="the factor included in the entered resistance",
)
def refactored_resistance(phi: Number, q_E: BearingPressure, phi_E: Number) -> BearingPressure:
    return phi * q_E / phi_E


class Load(NamedTuple):
    """A force per length of wall at (x, y): x from the face, y up from the base. `outward` or `down`."""

    name: str
    kind: str
    outward: bool
    force: float
    x: float
    y: float


class FreeBody(NamedTuple):
    """The unfactored loads, and the factored pressure on the effective width."""

    loads: list[Load]
    width: float
    pressure: float


def weights(work: Working, wall: Wall) -> list[Load]:
    height, length, unit_weight = wall.height, wall.reinforcement_length, wall.reinforced_fill.unit_weight
    loads = [Load("V_1", "weight", False, work(fill_weight, unit_weight, height, length), length / 2, height / 2)]
    run = min(wall.crest, length)
    if rise := wall.rise(run):
        loads.append(
            Load("V_2", "weight", False, work(slope_weight, unit_weight, rise, run), 2 * run / 3, height + rise / 3)
        )
    if run < length * (1 - 1e-4):
        middle = (run + length) / 2
        if rise:
            beyond = fill_weight.named("V_3", "Weight of the fill beyond the crest", H="h_s", L="L_r")
            level = work(beyond, unit_weight, rise, length - run)
            loads.append(Load("V_3", "weight", False, level, middle, height + rise / 2))
        if wall.traffic_surcharge:
            traffic = work(traffic_weight, wall.traffic_surcharge, length, run)
            loads.append(Load("V_q", "traffic on top", False, traffic, middle, height + rise))
    return loads


def load_table(wall: Wall, loads: list[Load]) -> Tabulation:
    columns = (("Load", None), ("Type", None), ("Acts", None), ("P_i", dim.LINE_LOAD), ("a_i", dim.LENGTH))
    rows = [
        (
            load.name,
            LOAD_TYPES.get(load.kind, load.kind),
            "outward" if load.outward else "down",
            load.force,
            _arm(wall, load),
        )
        for load in loads
    ]
    title = "Unfactored loads, and their arms about the middle of the base"
    if any(load.name.endswith("_V") for load in loads):
        title += ". A thrust is inclined at δ; H and V mark its components"
    return Tabulation(title, columns, rows)


def _arm(wall: Wall, load: Load) -> float:
    return load.y if load.outward else load.x - wall.reinforcement_length / 2


def _terms(wall: Wall, loads: list[Load], factors: dict[str, float], outward: bool) -> tuple[list[float], ...]:
    gammas, forces, arms = [], [], []
    for load in loads:
        if load.outward == outward and (factor := factors.get(load.kind)):
            gammas.append(factor)
            forces.append(load.force)
            arms.append(_arm(wall, load))
    return gammas, forces, arms


def friction(work: Working, wall: Wall, products: dict[str, Product]) -> float:
    assert wall.foundation
    fill = wall.reinforced_fill
    angle = fill.friction_angle
    interface = min((interface_friction(product, fill) for product in products.values()), default=angle)
    if interface < angle:
        angle = work.given("phi_r", "Interface friction angle of the geosynthetic", interface, dim.ANGLE, CHAPTER_4)
    return work(base_friction, angle, wall.foundation.friction_angle)


def sliding(
    work: Working, wall: Wall, loads: list[Load], factors: dict[str, float], phi: float, mu: float
) -> tuple[float, float]:
    """The driving force, and the factored resistance."""
    driving = work(factored_sum.named("P_H", "Factored horizontal load"), *_terms(wall, loads, factors, True)[:2])
    down = work(factored_sum, *_terms(wall, loads, factors, False)[:2])
    return driving, work(sliding_resistance, phi, mu, down)


def resultant(work: Working, wall: Wall, loads: list[Load], factors: dict[str, float]) -> tuple[float, float]:
    """The vertical load, and its eccentricity toward the face."""
    vertical = _terms(wall, loads, factors, False)
    down = work(factored_sum, *vertical[:2])
    overturning = work(
        factored_moment.named("M_H", "Moment of the horizontal loads"), *_terms(wall, loads, factors, True)
    )
    resisting = work(factored_moment.named("M_V", "Moment of the vertical loads"), *vertical)
    return down, work(eccentricity, overturning, resisting, down) if down > 0 else math.inf


def check_bearing(
    results: Results,
    subject: Subject,
    work: Working,
    wall: Wall,
    loads: list[Load],
    factors: dict[str, float],
    factor: Given,
    water_depth: float,
    strength_factor: float | None = None,
) -> FreeBody:
    """In an extreme event, `strength_factor` is the factor to remove from an entered resistance."""
    soil = wall.foundation
    assert soil
    down, offset = resultant(work, wall, loads, factors)
    if offset >= wall.reinforcement_length / 2:
        results.fail(subject, "The resultant lies outside the base.", work)
        return FreeBody(loads, 0.0, 0.0)
    width = work(effective_width, wall.reinforcement_length, offset)
    pressure = work(bearing_pressure, down, width)
    if soil.factored_bearing_resistance:
        capacity = work.given("q_E", "Factored resistance", soil.factored_bearing_resistance, dim.BEARING, "Entered")
        if strength_factor is not None:
            capacity = work(refactored_resistance, work.take(factor), capacity, max(strength_factor, ENTERED_FACTOR))
    elif wall.toe and wall.toe.slope:
        results.incomplete(subject, "The ground slopes at the toe. Enter a bearing resistance that allows for it.")
        return FreeBody(loads, width, pressure)
    else:
        n_q = work(surcharge_factor, soil.friction_angle)
        if soil.friction_angle > 1e-6:
            n_c = work(cohesion_factor, n_q, soil.friction_angle)
        else:
            n_c = work.given(
                "N_c", "Bearing capacity factor for cohesion", 2 + math.pi, dim.NUMBER, "GEC 11 Table 4-6 †"
            )
        n_gamma = work(weight_factor, n_q, soil.friction_angle)
        water = work(water_factor, max(water_depth, 0.0), width) if water_depth < 1.5 * width else 1.0
        capacity = work(
            bearing_resistance, work.take(factor), soil.cohesion, n_c, width, soil.unit_weight, n_gamma, water
        )
    results.compare(subject, pressure, capacity, dim.BEARING, work)
    return FreeBody(loads, width, pressure)


def extreme_bearing_factor() -> Given:
    return tabulated("bearing_factor", 1.0, "GEC 11, 7.1.1 step 11")
