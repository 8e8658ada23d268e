"""A barrier's strength: its mechanisms, punching, and the joint at its base (AASHTO LRFD A13.3.1)."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import greatest, sqrt
from copestone.core.calc.kinds import Area, Force, Length, LineLoad, MomentPerLength, Number, Size, Stress
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Given, Later, Tabulation, Value, Working, say
from copestone.core.calc.subjects import Region, Subject
from copestone.core.engine.components import BARRIER, END, REGIONS
from copestone.core.engine.concrete import flexure
from copestone.core.engine.concrete.barrier import moments, yield_lines
from copestone.core.engine.concrete.barrier.moments import Hinge
from copestone.core.engine.concrete.barrier.vertical_steel import VerticalSteel, vertical_steel
from copestone.core.engine.concrete.barrier.wall_moments import WallBar, wall_bars
from copestone.core.engine.concrete.barrier.yield_lines import AASHTO, Failure, Mechanism, YieldLines
from copestone.core.engine.concrete.flexure import STRIP
from copestone.core.engine.concrete.joints import Joint, joint_capacity, joint_resistance
from copestone.core.engine.loads import Loads
from copestone.core.engine.stability.slab import part_weight
from copestone.core.memo import remembered
from copestone.core.model.barrier import Barrier, Moments
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.rebar.barrier import longitudinal
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import KSI

MINIMUM_STEEL = BARRIER.check("least_steel", "Minimum reinforcement", "MwRSF, 3.3", rule=True, shows=("barrier bars",))
END_LENGTH = BARRIER.check("end_length", "Length of the end region", "MwRSF, 3.5", rule=True)
WHOLE_LENGTH = BARRIER.check("whole_length", "Full-length cantilever", PROGRAM_ASSUMPTION)
YIELD_LINE = BARRIER.check("", "Yield line", AASHTO)
DRAWN_YIELD_LINE = BARRIER.check("drawn", "Yield line of the drawn bars", AASHTO)
PUNCHING = BARRIER.check("punching", "Punching", PROGRAM_ASSUMPTION)
BASE_JOINT = BARRIER.check("base_shear", "Base joint", joint_resistance.source, shows=("base", "load"))
END_DEVELOPMENT = BARRIER.check(
    "development", "Longitudinal bars", "LTRC 547 Eq. 25 to 30", shows=(*BARRIER.shows, YIELD_LINE.at(END).id)
).at(END)


@formula("φR_w", "Factored resistance", phi="the barrier's resistance factor")
def factored_resistance(phi: Number, R_w: Force) -> Force:
    return phi * R_w


@formula(
    "φV_n",
    "Punching resistance",
    PROGRAM_ASSUMPTION,
    phi="the barrier's resistance factor",
    n="2 for an interior segment and 1 for an end segment",
)
def punching(phi: Number, f_c: Stress, L_t: Length, n: Number, d: Size) -> Force:
    return phi * 0.125 * sqrt(f_c * KSI) * (L_t + n * d) * d


@formula(
    "T",
    "Transverse force per unit length at the base",
    "AASHTO LRFD A13.4.2",
    R_w="the yield line's resistance",
    L_c="the yield line's critical length",
    H="the yield line's height",
    n="2 for an interior segment and 1 for an end segment",
)
def base_force(R_w: Force, L_c: Length, n: Number, H: Length) -> LineLoad:
    return R_w / (L_c + n * H)


@formula(
    "V_u",
    "Shear on the joint: the greater of T and the resultant of Ft and FL",
    PROGRAM_ASSUMPTION,
    L_c="the yield line's critical length",
    H="the yield line's height",
    n="2 for an interior segment and 1 for an end segment",
)
def joint_shear(T: LineLoad, F_t: Force, F_L: Force, L_c: Length, n: Number, H: Length) -> LineLoad:
    return greatest(T, sqrt(F_t**2 + F_L**2) / (L_c + n * H))


# With user-defined capacities, T has a critical length and a height of its own.
_SHEAR_OF_THE_DRAWN = replace(
    joint_shear,
    aliases={"L_c": "L_c_d", "H": "H_d"},
    meanings={
        **joint_shear.meanings,
        "L_c_d": "the critical length of the drawn bars' yield line",
        "H_d": "the height of the drawn bars' yield line",
    },
)


@formula(
    "R_w",
    "Resistance of the full length as a cantilever",
    PROGRAM_ASSUMPTION,
    M_h="the moment capacity at the hinge",
    L_b="the barrier's length between joints",
    y="the hinge's level",
)
def whole_length(M_h: MomentPerLength, L_b: Length, H_e: Size, y: Size) -> Force:
    return M_h * L_b / (H_e - y)


@formula("A_min", "Shrinkage and temperature reinforcement", MINIMUM_STEEL.source, A_g="the gross area")
def minimum_steel(A_g: Area) -> Area:
    return 0.0018 * A_g


class BarrierSegments(NamedTuple):
    """A barrier's interior and end segments. `length` is between joints, and `unit_length` is a precast unit's."""

    barrier: Barrier
    interior: VerticalSteel
    end: VerticalSteel
    length: float | None
    unit_length: float | None

    def steel(self, region: Region) -> VerticalSteel:
        return self.end if region.end else self.interior

    def user_defined(self, region: Region) -> Moments | None:
        return (self.barrier.end_moments if region.end else None) or self.barrier.moments

    @property
    def is_bolted(self) -> bool:
        return self.interior.lowest > self.interior.base


def barrier_segments(section: Section) -> BarrierSegments:
    assert section.barrier
    interior = vertical_steel(section, False)
    end = vertical_steel(section, True) if section.barrier.end_vertical_bars else interior
    return BarrierSegments(section.barrier, interior, end, section.barrier_length, section.unit_length)


def end_region_length(barrier: Barrier, lines: YieldLines | None) -> float:
    """Until it is entered, the end bars are taken to reach as far as they must."""
    end = lines.of(END) if lines else None
    return barrier.end_length or (end.mechanism.length if end else 0.0)


@remembered
def check_barrier(segments: BarrierSegments, loads: Loads) -> Results:
    results, barrier = Results(), segments.barrier
    if not (barrier.has_bars or barrier.moments or barrier.end_moments or segments.interior.bars):
        return results.frozen()
    reason = loads.no_impact
    if not reason and loads.value("load_height") <= barrier.base + polygon.TOUCH:
        reason = say("The barrier's base is not below the load.")
    if reason:
        for region in REGIONS:
            results.incomplete(YIELD_LINE.at(region), reason)
        return results.frozen()
    levels = {level for steel in {segments.interior, segments.end} for level in _levels(steel, loads)}
    hinge_levels = tuple(moments.between(levels, min(levels), max(levels)))
    checked = [_check_region(results, segments, loads, region, hinge_levels) for region in REGIONS]
    failures = tuple(failure for failure in checked if failure)
    lines = YieldLines(failures, loads.value("transverse_force"), loads.value("load_length"), barrier.resistance_factor)
    results.attach(lines)
    if segments.length and len(failures) == len(REGIONS):
        _whole_length(results, segments, loads, lines, hinge_levels)
    _lengths(results, barrier, lines, segments.unit_length)
    if barrier.has_bars:
        work, area = Working(), sum(bar.size.area for bar in wall_bars(barrier.corners, longitudinal(barrier)))
        needed = work(minimum_steel, polygon.region(barrier.corners).area)
        results.compare(
            MINIMUM_STEEL,
            needed,
            work.given("A_s", "Longitudinal reinforcement provided", area, dim.AREA, "Drawing"),
            dim.AREA,
            work,
        )
    return results.frozen()


def _levels(steel: VerticalSteel, loads: Loads) -> list[float]:
    return moments.hinge_levels(steel, loads.value("load_height"))


def _compare(
    results: Results, subject: Subject, write: Callable[[Working], None], barrier: Barrier, loads: Loads, nominal: float
) -> None:
    """`write` adds the working that leads to the `nominal` resistance."""

    def steps() -> Working:
        work = Working([loads["transverse_force"]])
        write(work)
        work(factored_resistance, barrier.resistance_factor, nominal)
        return work

    capacity = factored_resistance(barrier.resistance_factor, nominal)
    results.compare(subject, loads.value("transverse_force"), capacity, dim.FORCE, Later(steps))


def _from_bars(
    results: Results,
    subject: Subject,
    segments: BarrierSegments,
    loads: Loads,
    region: Region,
    levels: tuple[float, ...],
) -> tuple[Mechanism, ...]:
    """Checks the weakest of the mechanisms, and returns them all."""
    barrier, steel, span = segments.barrier, segments.steel(region), loads.value("load_length")
    bars, hinges = wall_bars(barrier.corners, longitudinal(barrier, region.end)), moments.hinges(steel, levels)
    tried = yield_lines.at_hinges(barrier, hinges, bars, region, span)
    weakest, hinge = min(zip(tried, hinges, strict=True), key=lambda pair: pair[0].resistance)
    if unreinforced := [hinge for hinge in hinges if hinge.cantilever <= yield_lines.NEGLIGIBLE_MOMENT]:
        reason = "No developed bar crosses the barrier at y = {}, and concrete tension is neglected."
        force, level = loads.value("transverse_force"), Value(unreinforced[0].level, dim.SIZE)
        results.no_capacity(subject, force, dim.FORCE, say(reason, level))
        return tried

    def write(work: Working) -> None:
        work += [loads["load_length"], yield_lines.table(tried)]
        yield_lines.drawn_working(work, barrier, steel, hinge, bars, region)
        yield_lines.equations(work, weakest, region, span)

    _compare(results, subject, write, barrier, loads, weakest.resistance)
    if region.end and bars:
        _end_development(results, barrier, loads, hinge, bars, weakest)
    return tried


def _end_development(
    results: Results, barrier: Barrier, loads: Loads, hinge: Hinge, bars: tuple[WallBar, ...], full: Mechanism
) -> None:
    span, shares = loads.value("load_length"), Working()
    developed = yield_lines.developed_at_the_end(shares, barrier, bars, full)
    (found,) = yield_lines.at_hinges(barrier, [hinge], developed, END, span)

    def write(work: Working) -> None:
        work.take(loads["load_length"])
        work.given("H", "Height of the end segment's yield line", full.height, dim.LENGTH, "Drawing")
        work.given("M_c", "Cantilever moment of the end segment", full.cantilever, dim.MOMENT_PER_LENGTH, AASHTO)
        work += shares
        yield_lines.wall_working(work, barrier, developed, hinge.level, END)
        yield_lines.equations(work, found, END, span)

    _compare(results, END_DEVELOPMENT, write, barrier, loads, found.resistance)


def _check_region(
    results: Results, segments: BarrierSegments, loads: Loads, region: Region, levels: tuple[float, ...]
) -> Failure | None:
    subject, barrier, steel, drawn = YIELD_LINE.at(region), segments.barrier, segments.steel(region), None
    base = moments.base_moment(steel)
    if user_defined := segments.user_defined(region):
        work = Working([loads["load_length"]])
        tried: tuple[Mechanism, ...] = (
            yield_lines.user_defined(work, barrier, user_defined, region, loads.value("load_length")),
        )
        _compare(results, subject, lambda steps: steps.extend(work), barrier, loads, tried[0].resistance)
        base = max(base, user_defined.cantilever)
        if steel.bars:
            results.assume(
                "The user-defined capacities are not computed from the bars, so the drawn bars are checked too."
            )
            drawn_subject = DRAWN_YIELD_LINE.at(region)
            drawn = min(
                _from_bars(results, drawn_subject, segments, loads, region, levels), key=lambda found: found.resistance
            )
    elif steel.bars:
        tried = _from_bars(results, subject, segments, loads, region, levels)
    else:
        results.incomplete(subject, "There is no vertical steel in the part of the barrier that takes the load.")
        return None
    weakest = min(tried, key=lambda found: found.resistance)
    base_steps = Working()
    force = base_steps(base_force, weakest.resistance, weakest.length, region.sides, weakest.height)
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
    if steel.bars:
        _punching(results, barrier, steel, region, loads)
        if not segments.is_bolted:
            failure = Failure(region, drawn or weakest, tried, base, force, drawn)
            _base_joint(results, base_steps, segments, loads, failure)
    return Failure(region, weakest, tried, base, force, drawn)


def punching_depth(steel: VerticalSteel, loads: Loads) -> float:
    """Depth to the traffic-face bar at the load. The taper is extended through the top cover, ignoring a chamfer."""
    load = min(loads.value("load_height"), steel.top)
    level = min(load, steel.cage_top)
    depth = max((bar.depth for bar in flexure.steel_across(steel.bars, steel.cut(level), STRIP)), default=0.0)
    cut = polygon.horizontal_cut(steel.outline, level)
    taper = max(cut.low_lean - cut.high_lean, 0.0) if cut else 0.0
    return max(depth - taper * (load - level), 0.0)


def _punching(results: Results, barrier: Barrier, steel: VerticalSteel, region: Region, loads: Loads) -> None:
    subject = PUNCHING.at(region)
    work = Working([loads["transverse_force"], loads["load_length"]])
    depth = work.given(
        "d", "Depth to the traffic-face bar, at the load", punching_depth(steel, loads), dim.SIZE, "Drawing"
    )
    if not depth:
        results.incomplete(subject, "No vertical bar reaches the height of the load.")
        return
    span = loads.value("load_length")
    capacity = work(punching, barrier.resistance_factor, barrier.concrete_strength, span, region.sides, depth)
    results.compare(subject, loads.value("transverse_force"), capacity, dim.FORCE, work)


def _base_joint(results: Results, work: Working, segments: BarrierSegments, loads: Loads, failure: Failure) -> None:
    barrier, region, found = segments.barrier, failure.region, failure.mechanism
    steel, demand = segments.steel(region), failure.base_force
    subject = BASE_JOINT.at(region)
    if found.cantilever <= yield_lines.NEGLIGIBLE_MOMENT:
        results.incomplete(subject, "Its load comes from the yield line, which cannot form without a developed bar.")
        return
    if "longitudinal_force" in loads:
        forces = work.take(loads["transverse_force"]), work.take(loads["longitudinal_force"])
        shear = _SHEAR_OF_THE_DRAWN if failure.drawn else joint_shear
        demand = work(shear, demand, *forces, found.length, region.sides, found.height)
    area = polygon.region(barrier.corners).area
    weight = work(part_weight.named("P_c", "Weight of the barrier"), barrier.unit_weight, area)
    crossing = flexure.steel_across(steel.bars, steel.base_cut, STRIP)
    capacity = joint_capacity(
        work, Joint(barrier.base_joint, steel.contact.width, steel.base_strength, crossing), weight
    )
    results.compare(subject, demand, capacity, dim.LINE_LOAD, work)


def _whole_length(
    results: Results, segments: BarrierSegments, loads: Loads, lines: YieldLines, levels: tuple[float, ...]
) -> None:
    """Drawn bars are taken where there are any, and otherwise the user-defined Mc, which applies at the base."""
    barrier, length, height = segments.barrier, segments.length, loads.value("load_height")
    assert length
    at_ends = min(2 * end_region_length(barrier, lines) / length, 1.0)
    levels = tuple(level for level in levels if level < height) or (barrier.base,)
    regions = []
    for region in REGIONS:
        steel, user_defined = segments.steel(region), segments.user_defined(region)
        if steel.bars:
            regions.append([hinge.moment for hinge in moments.hinges(steel, levels)])
        elif user_defined:
            regions.append([user_defined.cantilever] * len(levels))
    cuts = [(y, inside + (end - inside) * at_ends) for y, inside, end in zip(levels, *regions, strict=True)]
    rows = [(y, moment, whole_length.function(moment, length, height, y)) for y, moment in cuts]
    level, moment, _ = min(rows, key=lambda row: row[2])
    results.report(f"{WHOLE_LENGTH.id}.hinge_level", level, dim.SIZE)
    work = Working([loads["load_height"]])
    if regions[0] != regions[1]:
        work.remark("M_h is the average of the end and interior regions, weighted by their lengths.")
    columns = (("Hinge at y", dim.SIZE), ("M_h", dim.MOMENT_PER_LENGTH), ("R_w", dim.FORCE))
    work.append(
        Tabulation("Full-length cantilever at each trial hinge; the weakest is calculated below", columns, rows)
    )
    nominal = work(whole_length, moment, length, height, level)
    _compare(results, WHOLE_LENGTH, lambda steps: steps.extend(work), barrier, loads, nominal)


def _lengths(results: Results, barrier: Barrier, lines: YieldLines, unit_length: float | None) -> None:
    for failure in lines.failures:
        if failure.mechanism.cantilever <= yield_lines.NEGLIGIBLE_MOMENT:
            continue
        length = Value(failure.mechanism.length, dim.LENGTH)
        if unit_length and length.value > unit_length:
            warning = "The yield line {} is {} long, which exceeds the precast unit. Every unit joint is an end."
            results.warn(say(warning, failure.region.words, length))
        if failure.region.end and (barrier.end_vertical_bars or barrier.end_moments):
            if barrier.end_length:
                needed = Given("L_c", "Critical length of the end segment", length.value, dim.LENGTH, AASHTO)
                results.require(
                    END_LENGTH,
                    needed,
                    Given("L_e", "Length of the end region", barrier.end_length, dim.LENGTH, "Entered"),
                )
            else:
                results.incomplete(END_LENGTH, say("Enter the end region's length. It must be at least {}.", length))
