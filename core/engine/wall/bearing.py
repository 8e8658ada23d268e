"""The pressure under the wall, and the bearing resistance of the ground."""

import math
from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import exp, greatest, least, pi, tan
from copestone.core.calc.kinds import Angle, BearingPressure, Length, LineLoad, Number, Pressure, UnitWeight
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Given, Value, Working, say
from copestone.core.calc.subjects import Subject
from copestone.core.engine.wall import block
from copestone.core.engine.wall.block import FreeBody, Load
from copestone.core.engine.wall.reinforcement import CHAPTER_4
from copestone.core.engine.wall.sliding import Subsoil, subsoils
from copestone.core.model.wall import Wall
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import DEG

# An entered bearing resistance is already factored, and is assumed to include a factor of at least this.
ENTERED_FACTOR = 0.65
# How deep a stratum counts, in base widths. On the effective width, more thrust would hide a weak one.
REACH = 1.5
OUTSIDE = "The resultant lies outside the base."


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


@formula("b_min", "Width of bench that holds the whole of Prandtl's failure surface", PROGRAM_ASSUMPTION)
def level_width(L: Length, phi_f: Angle) -> Length:
    return L * tan(45 * DEG + phi_f / 2) * exp(pi * tan(phi_f) / 2)


class BearingCase(NamedTuple):
    """In an extreme event, `strength_factor` is the factor to remove from an entered resistance."""

    factor: Given
    water_depth: float
    strength_factor: float | None


class Pressed(NamedTuple):
    """The pressure on the effective width. The width is zero where the resultant is outside the base."""

    width: float
    pressure: float
    steps: Working


def pressures(steps: Working, wall: Wall, loads: list[Load], factors: dict[str, float]) -> list[Pressed]:
    """For each choice of the strip loads that can govern."""
    found = []
    for placed in block.placings(loads) if wall.strip_loads else (loads,):
        work = Working(steps)
        block.note_left_out(work, loads, placed)
        down, offset = block.resultant(work, wall, placed, factors)
        if offset >= wall.reinforcement_length / 2:
            return [Pressed(0.0, 0.0, work)]
        width = work(effective_width, wall.reinforcement_length, offset)
        found.append(Pressed(width, work(bearing_pressure, down, width), work))
    return found


def _soils_within_reach(wall: Wall) -> list[Subsoil]:
    return [soil for soil in subsoils(wall) if soil.depth < REACH * wall.reinforcement_length]


def _resistance(work: Working, soil: Subsoil, width: float, case: BearingCase) -> float:
    if soil.name:
        work.remark("Stratum {} is the weakest soil within 1.5 L of the base, and is taken to reach it.", soil.name)
    n_q = work(surcharge_factor, soil.friction)
    if soil.is_undrained:
        n_c = work.given("N_c", "Bearing capacity factor for cohesion", 2 + math.pi, dim.NUMBER, "GEC 11 Table 4-6 †")
    else:
        n_c = work(cohesion_factor, n_q, soil.friction)
    n_gamma = work(weight_factor, n_q, soil.friction)
    water = work(water_factor, max(case.water_depth, 0.0), width) if case.water_depth < 1.5 * width else 1.0
    return work(bearing_resistance, work.take(case.factor), soil.cohesion, n_c, width, soil.unit_weight, n_gamma, water)


def _capacity(wall: Wall, soils: list[Subsoil], pressed: Pressed, case: BearingCase) -> float:
    assert wall.foundation
    work, width = pressed.steps, pressed.width
    if entered := wall.foundation.factored_bearing_resistance:
        work.given("q_E", "Factored resistance", entered, dim.BEARING, "Entered")
        if case.strength_factor is None:
            return entered
        return work(refactored_resistance, work.take(case.factor), entered, max(case.strength_factor, ENTERED_FACTOR))
    weakest = min(soils, key=lambda soil: _resistance(Working(), soil, width, case)) if len(soils) > 1 else soils[0]
    return _resistance(work, weakest, width, case)


def bench_friction(wall: Wall) -> float:
    """The failure surface reaches furthest in the soil with the most friction."""
    return max(soil.friction for soil in subsoils(wall))


def check_bearing(
    results: Results,
    subject: Subject,
    steps: Working,
    wall: Wall,
    loads: list[Load],
    factors: dict[str, float],
    case: BearingCase,
) -> FreeBody:
    assert wall.foundation
    found, toe = pressures(steps, wall, loads, factors), wall.toe
    if not found[0].width:
        results.fail(subject, OUTSIDE, found[0].steps)
        return FreeBody(loads, 0.0, 0.0)
    if toe and toe.slope and not wall.foundation.factored_bearing_resistance:
        bench = Working()
        needed = bench(level_width, wall.reinforcement_length, bench_friction(wall))
        if toe.bench < needed:
            reason = "The ground slopes at the toe. Enter a bearing resistance that allows for it, or a bench {} wide."
            results.incomplete(subject, say(reason, Value(needed, dim.LENGTH)))
            return FreeBody(loads, *max(found, key=lambda pressed: pressed.pressure)[:2])
        bench.remark("The bench is {} wide, so the ground in front counts as level.", Value(toe.bench, dim.LENGTH))
        for pressed in found:
            pressed.steps.extend(bench)
    soils = _soils_within_reach(wall)
    rated = ((_capacity(wall, soils, pressed, case), pressed) for pressed in found)
    capacity, worst = min(rated, key=lambda pair: pair[0] / pair[1].pressure)
    results.compare(subject, worst.pressure, capacity, dim.BEARING, worst.steps)
    return FreeBody(loads, worst.width, worst.pressure)
