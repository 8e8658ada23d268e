"""A barrier's strength: yield lines, punching, and the joint at its base (AASHTO LRFD A13.3.1)."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.kinds import (
    Area,
    Areas,
    Force,
    Length,
    LineLoad,
    Moment,
    MomentPerLength,
    Number,
    Size,
    Stress,
    Stresses,
)
from copestone.core.calc.maths import least, sqrt, total
from copestone.core.calc.results import Results, Subject
from copestone.core.calc.steps import Given, Tabulation, Value, Working, say
from copestone.core.engine.concrete import moments
from copestone.core.engine.concrete.flexure import STRIP
from copestone.core.engine.concrete.moments import Upright
from copestone.core.engine.loads import Loads, tables
from copestone.core.engine.slab import part_weight
from copestone.core.model.barrier import Barrier, Moments
from copestone.core.sketch import polygon
from copestone.core.sketch.rebar.barrier import longitudinal
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import KSI

GROUP = "Barrier"
AASHTO = "AASHTO LRFD A13.3.1"
HEIGHT = Subject("barrier.height", GROUP, "Least height", "", rule=True)
LEAST_STEEL = Subject("barrier.least_steel", GROUP, "Least longitudinal steel", "MwRSF, 3.3", rule=True)
END_LENGTH = Subject("barrier.end_length", GROUP, "Length of the end region", "MwRSF, 3.5", rule=True)


class Region(NamedTuple):
    """`hinges` is the yield-line equations' k; `sides` counts the ways that a load can spread along the wall."""

    key: str
    words: str
    hinges: int
    sides: int

    @property
    def end(self) -> bool:
        return self.sides == 1


INTERIOR, END = REGIONS = (Region("interior", "inside a unit", 8, 2), Region("end", "at an end", 1, 1))


@formula("M_w", "Moment of the whole wall", m_w="the entered moment per height")
def whole_wall(m_w: MomentPerLength, H: Length) -> Moment:
    return m_w * H


@formula("L_c", "Critical length", AASHTO, k="8 inside a unit and 1 at an end", M_b="the moment of a top beam")
def critical_length(L_t: Length, k: Number, H: Length, M_b: Moment, M_w: Moment, M_c: MomentPerLength) -> Length:
    return L_t / 2 + sqrt((L_t / 2) ** 2 + k * H * (M_b + M_w) / M_c)


@formula("R_w", "Nominal resistance", AASHTO, k="8 inside a unit and 1 at an end", M_b="the moment of a top beam")
def resistance(L_c: Length, L_t: Length, k: Number, H: Length, M_b: Moment, M_w: Moment, M_c: MomentPerLength) -> Force:
    return 2 * (k * (M_b + M_w) + M_c * L_c**2 / H) / (2 * L_c - L_t)


@formula("φR_w", "Factored resistance", phi="the barrier's resistance factor")
def factored_resistance(phi: Number, R_w: Force) -> Force:
    return phi * R_w


@formula(
    "φV_n", "Punching resistance", "Ours", phi="the barrier's resistance factor", n="2 inside a unit and 1 at an end"
)
def punching(phi: Number, f_c: Stress, L_t: Length, n: Number, d: Size) -> Force:
    return phi * 0.125 * sqrt(f_c * KSI) * (L_t + n * d) * d


@formula(
    "T",
    "Force on the base",
    "AASHTO LRFD A13.4.2",
    R_w="the yield line's resistance",
    L_c="its critical length",
    H="its height",
    n="2 inside a unit and 1 at an end",
)
def base_force(R_w: Force, L_c: Length, n: Number, H: Length) -> LineLoad:
    return R_w / (L_c + n * H)


@formula(
    "P_s",
    "Clamping force of the bars that cross the joint",
    A_i="each leg's area in the width b",
    f_i="the stress that it can reach at the joint",
    b="the width of a strip",
)
def clamping(A_i: Areas, f_i: Stresses, b: Size) -> LineLoad:
    return total(A * f for A, f in zip(A_i, f_i, strict=True)) / b


@formula(
    "V_n",
    "Shear resistance of the joint",
    "AASHTO LRFD 5.8.4.1 ‡",
    b_v="the joint's width",
)
def joint_resistance(
    c: Stress, b_v: Size, mu: Number, P_s: LineLoad, P_c: LineLoad, K_1: Number, f_c: Stress, K_2: Stress
) -> LineLoad:
    return least(c * b_v + mu * (P_s + P_c), least(K_1 * f_c, K_2) * b_v)


@formula("A_min", "Steel for shrinkage and temperature", LEAST_STEEL.source, A_g="the gross area")
def least_steel(A_g: Area) -> Area:
    return 0.0018 * A_g


class Mechanism(NamedTuple):
    hinge: float
    height: float
    cantilever: float
    wall: float
    beam: float
    length: float
    resistance: float
    steps: Working


class Failure(NamedTuple):
    """How one region fails: the weakest of the mechanisms `tried`, and what it hands to its support."""

    region: Region
    mechanism: Mechanism
    tried: tuple[Mechanism, ...]
    base_moment: float
    base_force: float


@dataclass(frozen=True)
class YieldLines:
    failures: tuple[Failure, ...]
    load: float
    load_length: float
    factor: float

    def of(self, region: Region) -> Failure | None:
        return next((failure for failure in self.failures if failure.region is region), None)


@lru_cache(maxsize=64)
def check_barrier(barrier: Barrier, loads: Loads, bolted: bool, unit_length: float | None) -> Results:
    results = Results()
    described = barrier.has_bars or barrier.moments or barrier.end_moments
    if not described:
        results.leave("The barrier's strength: it has neither bars nor typed moments.")
    if reason := loads.no_impact:
        results.incomplete(HEIGHT, reason)
        for region in REGIONS if described else ():
            results.incomplete(_subject(region), reason)
        return results
    results.require(
        HEIGHT, loads["least_height"], Given("H", "Height above the roadway", barrier.top, dim.SIZE, "Drawing")
    )
    if not described:
        return results
    failures = tuple(filter(None, (_check_region(results, barrier, loads, region, bolted) for region in REGIONS)))
    lines = YieldLines(failures, loads.value("transverse_force"), loads.value("load_length"), barrier.resistance_factor)
    results.keep(lines)
    _lengths(results, barrier, lines, unit_length)
    if barrier.has_bars:
        bars = moments.bar_depths(barrier.corners, longitudinal(barrier))
        work = Working()
        needed = work(least_steel, polygon.region(barrier.corners).area)
        provided = work.given("A_s", "Longitudinal steel", sum(bar[1] for bar in bars), dim.AREA, "Drawing")
        results.compare(LEAST_STEEL, needed, provided, dim.AREA, work)
        results.assume("Bars count as developed, unless an embedment or a straight or hooked end is entered.")
    else:
        results.leave("Punching, the base joint and least steel: the barrier's bars are not described.")
    return results


def _subject(region: Region) -> Subject:
    return Subject(f"barrier.{region.key}", GROUP, f"Yield line {region.words}", AASHTO)


def _mechanism(work: Working, region: Region, span: float, hinge: float, height: float, *moment: float) -> Mechanism:
    cantilever, wall, beam = moment
    length = work(critical_length, span, region.hinges, height, beam, wall, cantilever)
    nominal = work(resistance, length, span, region.hinges, height, beam, wall, cantilever)
    return Mechanism(hinge, height, cantilever, wall, beam, length, nominal, work)


def _typed(barrier: Barrier, typed: Moments, region: Region, span: float) -> Mechanism:
    work = Working()
    height = work.given("H", "Height of the wall", barrier.top - barrier.base, dim.LENGTH, "Drawing")
    work.given("M_c", "Cantilever moment", typed.cantilever, dim.MOMENT_PER_LENGTH, "Entered")
    if typed.wall is None:
        wall = work(whole_wall, typed.wall_per_length or 0.0, height)
    else:
        wall = work.given("M_w", "Moment of the whole wall", typed.wall, dim.MOMENT, "Entered")
    return _mechanism(work, region, span, barrier.base, height, typed.cantilever, wall, typed.beam)


def _from_bars(barrier: Barrier, steel: Upright, region: Region, loads: Loads) -> tuple[Mechanism, ...]:
    """A mechanism for each hinge level; none if some loaded part has no vertical steel."""
    found, top = [], barrier.top
    bars = moments.bar_depths(steel.outline, longitudinal(barrier, region.end))
    for hinge in moments.hinge_levels(steel.outline):
        work = Working()
        height = work.given("H", "Height above the hinge", top - hinge, dim.LENGTH, "Drawing")
        cantilever = moments.cantilever_moment(work, steel, hinge)
        if cantilever > 0:
            wall, beam = moments.moments_of(work, barrier, bars, region.end, hinge)
            found.append(_mechanism(work, region, loads.value("load_length"), hinge, height, cantilever, wall, beam))
        elif hinge < min(loads.value("load_height"), top - 2 * barrier.cover):
            return ()
    return tuple(found)


def _check_region(results: Results, barrier: Barrier, loads: Loads, region: Region, bolted: bool) -> Failure | None:
    subject, span = _subject(region), loads.value("load_length")
    steel = moments.upright(barrier, region.end, bolted)
    typed = (barrier.end_moments if region.end else None) or barrier.moments
    tried = (_typed(barrier, typed, region, span),) if typed else _from_bars(barrier, steel, region, loads)
    if not tried:
        results.incomplete(subject, "There is no vertical steel in the part of the barrier that takes the load.")
        return None
    weakest = min(tried, key=lambda mechanism: mechanism.resistance)
    if typed and (steel.stirrups or steel.dowels):
        _beside_the_bars(results, barrier, weakest, _from_bars(barrier, steel, region, loads), region)
    steps = Working([loads["transverse_force"], loads["load_length"]])
    if len(tried) > 1:
        columns = (("Hinge at y", dim.SIZE), ("M_c", dim.MOMENT_PER_LENGTH), ("M_w", dim.MOMENT), ("M_b", dim.MOMENT))
        rows = [(m.hinge, m.cantilever, m.wall, m.beam, m.length, m.resistance) for m in tried]
        title = "A hinge at the base and at each break in the profile; the weakest follows"
        steps.append(Tabulation(title, (*columns, ("L_c", dim.LENGTH), ("R_w", dim.FORCE)), rows))
    steps += weakest.steps
    capacity = steps(factored_resistance, barrier.resistance_factor, weakest.resistance)
    results.compare(subject, loads.value("transverse_force"), capacity, dim.FORCE, steps)

    handed = Working()
    force = handed(base_force, weakest.resistance, weakest.length, region.sides, weakest.height)
    base = typed.cantilever if typed else moments.base_cut(steel).moment / STRIP
    for name, value, dimension in (
        ("cantilever_moment", weakest.cantilever, dim.MOMENT_PER_LENGTH),
        ("wall_moment", weakest.wall, dim.MOMENT),
        ("beam_moment", weakest.beam, dim.MOMENT),
        ("critical_length", weakest.length, dim.LENGTH),
        ("hinge_level", weakest.hinge, dim.SIZE),
        ("base_moment", base, dim.MOMENT_PER_LENGTH),
        ("base_tension", force, dim.LINE_LOAD),
    ):
        results.report(f"{subject.id}.{name}", value, dimension)
    if steel.stirrups or steel.dowels:
        _punching(results, barrier, steel, region, loads)
        if not bolted:
            subject = Subject(f"{subject.id}.base_shear", GROUP, f"Base joint {region.words}", joint_resistance.source)
            capacity = joint_capacity(handed, barrier, steel)
            handed.remark("The joint's φ is 1 in an impact, so this is also its factored resistance.")
            results.compare(subject, force, capacity, dim.LINE_LOAD, handed)
            if base < weakest.cantilever / 2:
                results.warn(
                    "The bars are far from developed at the barrier's base. A yield line may not form above it."
                )
    elif barrier.has_bars:
        results.leave(f"Punching and the base joint {region.words}: the vertical bars are not described.")
    return Failure(region, weakest, tried, base, force)


def _beside_the_bars(
    results: Results, barrier: Barrier, typed: Mechanism, from_bars: tuple[Mechanism, ...], region: Region
) -> None:
    """Typed moments do not follow the bars, so an edit of the bars could otherwise seem harmless."""
    results.assume("The yield lines take the typed moments, whatever the bars.")
    drawn = min((mechanism.resistance for mechanism in from_bars), default=0.0)
    if drawn < 0.98 * typed.resistance:
        capacities = (Value(barrier.resistance_factor * value, dim.FORCE) for value in (typed.resistance, drawn))
        results.warn(say("The typed moments give {1} {0}, but the bars give only {2}.", region.words, *capacities))


def punching_depth(barrier: Barrier, steel: Upright, loads: Loads) -> float:
    """To the traffic-face bar at the load's height. Within the top cover the taper runs on, so a chamfer is ignored."""
    load = min(loads.value("load_height"), barrier.top)
    level = max(min(load, barrier.top - barrier.cover), barrier.base + 1e-6)
    depth = max((bar.depth for bar in moments.steel_at(steel, level)), default=0.0)
    cut = polygon.level_cut(barrier.corners, level)
    taper = max(cut.low_lean - cut.high_lean, 0.0) if cut else 0.0
    return max(depth - taper * max(load - level, 0.0), 0.0)


def _punching(results: Results, barrier: Barrier, steel: Upright, region: Region, loads: Loads) -> None:
    subject = Subject(f"barrier.{region.key}.punching", GROUP, f"Punching {region.words}", "Ours")
    work = Working([loads["transverse_force"], loads["load_length"]])
    depth = work.given(
        "d", "Depth to the traffic-face bar, at the load", punching_depth(barrier, steel, loads), dim.SIZE, "Drawing"
    )
    if not depth:
        results.incomplete(subject, "No vertical bar reaches the height of the load.")
        return
    span = loads.value("load_length")
    capacity = work(punching, barrier.resistance_factor, barrier.concrete_strength, span, region.sides, depth)
    results.compare(subject, loads.value("transverse_force"), capacity, dim.FORCE, work)


def joint_capacity(work: Working, barrier: Barrier, steel: Upright) -> float:
    table = tables()["joints"]
    cohesion, friction, first_limit, second_limit = table[barrier.base_joint]
    back, toe = polygon.base_corners(barrier.corners)
    bars = moments.base_steel(steel)
    work.given("c", f"Cohesion of a {barrier.base_joint} joint", cohesion, dim.STRESS, table["source"])
    work.given("mu", f"Friction of a {barrier.base_joint} joint", friction, dim.NUMBER, table["source"])
    clamp = work(clamping, [bar.area for bar in bars], [bar.limit for bar in bars], STRIP)
    area = polygon.region(barrier.corners).area
    weight = work(part_weight.named("P_c", "Weight of the barrier"), barrier.unit_weight, area)
    work.given("K_1", "The joint's limit, as a share of f′c", first_limit, dim.NUMBER, table["source"])
    work.given("K_2", "The joint's limit, as a stress", second_limit, dim.STRESS, table["source"])
    limits = (first_limit, barrier.concrete_strength, second_limit)
    return work(joint_resistance, cohesion, toe[0] - back[0], friction, clamp, weight, *limits)


def _lengths(results: Results, barrier: Barrier, lines: YieldLines, unit_length: float | None) -> None:
    for failure in lines.failures:
        length = Value(failure.mechanism.length, dim.LENGTH)
        if unit_length and length.value > unit_length:
            warning = "The yield line {} is {} long, more than the precast unit, every joint of which is an end."
            results.warn(say(warning, failure.region.words, length))
        if failure.region.end and (barrier.end_vertical_bars or barrier.end_moments):
            if barrier.end_length:
                needed = Given("L_c", "Critical length at an end", length.value, dim.LENGTH, AASHTO)
                results.require(
                    END_LENGTH, needed, Given("L_e", "End region", barrier.end_length, dim.LENGTH, "Entered")
                )
            else:
                results.leave(say("The end region's length is not entered. It must be at least {}.", length))
