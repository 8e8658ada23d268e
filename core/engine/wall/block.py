"""The reinforced soil mass as a rigid body: its weight, and the sums and the resultant of its loads."""

import math
from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import total
from copestone.core.calc.kinds import (
    Length,
    Lengths,
    LineLoad,
    LineLoads,
    MomentPerLength,
    Numbers,
    Pressure,
    UnitWeight,
)
from copestone.core.calc.steps import Tabulation, Working
from copestone.core.engine.wall.reinforcement import CHAPTER_4
from copestone.core.model.wall import Wall
from copestone.core.units import dimensions as dim

# AASHTO's designation of each kind of load. The sheets' table of load combinations is made from these.
LOAD_TYPES = {
    "weight": "EV",
    "earth": "EH",
    "traffic": "LS",
    "traffic on top": "LS",
    "permanent": "ES",
    "live": "LL",
    "water": "WA",
    "inertia": "EQ",
}


@formula("V_1", "Weight of the reinforced fill", CHAPTER_4)
def fill_weight(gamma_r: UnitWeight, H: Length, L: Length) -> LineLoad:
    return gamma_r * H * L


@formula("V_2", "Weight of the backslope fill", CHAPTER_4)
def slope_weight(gamma_b: UnitWeight, h_s: Length, x_s: Length) -> LineLoad:
    return gamma_b * h_s * x_s / 2


@formula("V_q", "Traffic surcharge on the reinforced zone", CHAPTER_4)
def traffic_weight(q: Pressure, L: Length, x_s: Length) -> LineLoad:
    return q * (L - x_s)


@formula("V", "Total vertical load")
def factored_sum(gamma_i: Numbers, P_i: LineLoads) -> LineLoad:
    return total(gamma * P for gamma, P in zip(gamma_i, P_i, strict=True))


@formula("M", "Factored moment")
def factored_moment(gamma_i: Numbers, P_i: LineLoads, a_i: Lengths) -> MomentPerLength:
    return total(gamma * P * a for gamma, P, a in zip(gamma_i, P_i, a_i, strict=True))


@formula("e", "Eccentricity", CHAPTER_4)
def eccentricity(M_H: MomentPerLength, M_V: MomentPerLength, V: LineLoad) -> Length:
    return (M_H - M_V) / V


class Load(NamedTuple):
    """A force per length of wall at (x, y): x from the face, y up from the base. `outward` or `down`.

    Under a batter, x is from the face at the load's own level. `of_a_strip` marks a load that may be absent.
    """

    name: str
    kind: str
    outward: bool
    force: float
    x: float
    y: float
    of_a_strip: bool = False


class FreeBody(NamedTuple):
    """The unfactored loads, and the factored pressure on the effective width."""

    loads: list[Load]
    width: float
    pressure: float


# The factors, forces and arms of some loads.
_Terms = tuple[list[float], list[float], list[float]]
_HORIZONTAL = factored_sum.named("P_H", "Factored horizontal load")
_OVERTURNING = factored_moment.named("M_H", "Moment of the horizontal loads")
_RESISTING = factored_moment.named("M_V", "Moment of the vertical loads")
_COLUMNS = (("Load", None), ("Type", None), ("Acts", None), ("P_i", dim.LINE_LOAD), ("a_i", dim.LENGTH))
_UNDER = fill_weight.named("V_1", H="H_r")
_TOP = fill_weight.named("V_t", "Weight of the soil over the reinforced fill", gamma_r="gamma_t", H="t_f")
_BEYOND = fill_weight.named("V_3", "Weight of the fill beyond the crest", gamma_r="gamma_b", H="h_s", L="L_r")


def weights(work: Working, wall: Wall) -> list[Load]:
    height, length, unit_weight = wall.height, wall.reinforcement_length, wall.reinforced_fill.unit_weight
    if top := wall.top_fill:
        thickness = min(top.thickness, height)
        under = work.given("H_r", "Height of the reinforced fill", height - thickness, dim.LENGTH, "Drawing")
        over = work(_TOP, top.unit_weight, thickness, length)
        loads = [
            Load("V_1", "weight", False, work(_UNDER, unit_weight, under, length), length / 2, under / 2),
            Load("V_t", "weight", False, over, length / 2, height - thickness / 2),
        ]
    else:
        loads = [Load("V_1", "weight", False, work(fill_weight, unit_weight, height, length), length / 2, height / 2)]
    run = min(wall.crest, length)
    if rise := wall.rise(run):
        unit_weight = wall.slope_fill.unit_weight
        wedge = work(slope_weight, unit_weight, rise, run)
        loads.append(Load("V_2", "weight", False, wedge, 2 * run / 3, height + rise / 3))
        if run < length * (1 - 1e-4):
            level = work(_BEYOND, unit_weight, rise, length - run)
            loads.append(Load("V_3", "weight", False, level, (run + length) / 2, height + rise / 2))
    if wall.traffic_surcharge and (start := wall.traffic_from) < length * (1 - 1e-4):
        traffic = work(traffic_weight, wall.traffic_surcharge, length, start)
        loads.append(Load("V_q", "traffic on top", False, traffic, (start + length) / 2, height + rise))
    return loads


def load_table(wall: Wall, loads: list[Load]) -> Tabulation:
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
    return Tabulation(title, _COLUMNS, rows)


def _arm(wall: Wall, load: Load) -> float:
    if load.outward:
        return load.y
    arm = load.x - wall.reinforcement_length / 2
    return arm + min(load.y, wall.height) * math.tan(wall.batter_in_use) if wall.batter else arm


def _terms(wall: Wall, loads: list[Load], factors: dict[str, float]) -> tuple[_Terms, _Terms]:
    """Of the outward loads, and of the vertical ones."""
    outward: _Terms = [], [], []
    vertical: _Terms = [], [], []
    for load in loads:
        if factor := factors.get(load.kind):
            gammas, forces, arms = outward if load.outward else vertical
            gammas.append(factor)
            forces.append(load.force)
            arms.append(_arm(wall, load))
    return outward, vertical


def sliding_loads(work: Working, wall: Wall, loads: list[Load], factors: dict[str, float]) -> tuple[float, float]:
    """The driving force, and the vertical load, in which no strip load counts."""
    outward, vertical = _terms(wall, [load for load in loads if load.outward or not load.of_a_strip], factors)
    return work(_HORIZONTAL, *outward[:2]), work(factored_sum, *vertical[:2])


def placings(loads: list[Load], toward_the_heel: bool = False) -> list[list[Load]]:
    """The loads with each choice of strip loads that can be the worst, so that a strip load never helps.

    Those nearer the face than some point tip the mass outward. Those behind it tip it back, if nothing pushes.
    """
    places = {load.x for load in loads if load.of_a_strip and not load.outward}
    found = [
        [load for load in loads if load.outward or not load.of_a_strip or load.x <= last]
        for last in (*sorted(places, reverse=True), -math.inf)
    ]
    if toward_the_heel:
        found += [
            [load for load in loads if not load.of_a_strip or (not load.outward and load.x >= first)]
            for first in (*sorted(places), math.inf)
        ]
    return found


def note_left_out(work: Working, loads: list[Load], placed: list[Load]) -> None:
    if len(placed) < len(loads):
        names = (load.name.replace("_", "") for load in loads if load not in placed)
        work.remark("These strip loads would help, so they are left out: {}.", ", ".join(names))


def resultant(work: Working, wall: Wall, loads: list[Load], factors: dict[str, float]) -> tuple[float, float]:
    """The vertical load, and its eccentricity toward the face."""
    outward, vertical = _terms(wall, loads, factors)
    down = work(factored_sum, *vertical[:2])
    overturning = work(_OVERTURNING, *outward)
    resisting = work(_RESISTING, *vertical)
    return down, work(eccentricity, overturning, resisting, down) if down > 0 else math.inf


def worst_offset(work: Working, wall: Wall, loads: list[Load], factors: dict[str, float]) -> float:
    """The size of the greatest eccentricity, to either side."""
    placed = loads
    if wall.strip_loads:
        placed = max(placings(loads, True), key=lambda some: abs(resultant(Working(), wall, some, factors)[1]))
        note_left_out(work, loads, placed)
    return abs(resultant(work, wall, placed, factors)[1])
