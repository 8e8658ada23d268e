"""Torsion of a stand-alone footing (MwRSF TRP-03-190-08, 3.6 and Appendix B)."""

import math
from collections.abc import Sequence

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import greatest, least, sqrt
from copestone.core.calc.kinds import Area, Length, MomentPerLength, Number, Size, Stress, Torque
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Given, Value, Working, say
from copestone.core.engine.components import FOOTING, REGIONS
from copestone.core.engine.concrete.anchorage import check_anchorage
from copestone.core.engine.concrete.barrier.yield_lines import Failure, YieldLines
from copestone.core.engine.concrete.end_region import check_end_region
from copestone.core.engine.loads import Loads
from copestone.core.model.barrier import Barrier
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.rebar.paths import BarPath, LongitudinalBar
from copestone.core.sketch.supports.footing import footing_bars, footing_core, footing_longitudinal, footing_stirrup
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN, PSI

SOURCE = "MwRSF, Appendix B"
WIDTH = FOOTING.check("width", "Width under the barrier", PROGRAM_ASSUMPTION, rule=True)
FOOTING_END_LENGTH = FOOTING.check("end_length", "Length of the footing's end region", "MwRSF, 3.6", rule=True)
# A bar that is this close to both legs of a stirrup is in their corner. The odd figure keeps clear of drawn sizes.
_CORNER_GAP = 2.07 * IN


@formula(
    "M_c_f",
    "Cantilever moment, carried down from a hinge above the base",
    PROGRAM_ASSUMPTION,
    M_c="the moment at the hinge",
    H="the height above the hinge",
    y="the hinge's height above the base",
)
def moment_at_the_footing(M_c: MomentPerLength, H: Length, y: Size) -> MomentPerLength:
    return M_c * (H + y) / H


@formula(
    "T_n",
    "Required nominal torsional resistance",
    SOURCE,
    M_c="the barrier's cantilever moment",
    L_c="the yield line's critical length",
    n="2 for an interior segment and 1 for an end segment",
)
def torsion(M_c: MomentPerLength, L_c: Length, phi: Number, n: Number) -> Torque:
    return M_c * L_c / (phi * n)


@formula("T_c", "Torsional resistance of the concrete", SOURCE, x="the footing's shorter side", y="its longer side")
def concrete_torsion(f_c: Stress, x: Size, y: Size) -> Torque:
    return 0.8 * sqrt(f_c * PSI) * x**2 * y


@formula("T_max", "Torsion beyond which the concrete may crush before the stirrups yield", "ACI 318-89, 11.6.9.4 ‡")
def crushing_torsion(T_c: Torque) -> Torque:
    return 5 * T_c


@formula("x_0", "Width of the stirrups' center line", SOURCE, b="the footing's width", d_b="the stirrups' diameter")
def hoop_side(b: Size, c_c: Size, d_b: Size) -> Size:
    return b - 2 * c_c - d_b


@formula("y_0", "Depth of the stirrups' center line", SOURCE, h="the footing's depth", d_b="the stirrups' diameter")
def hoop_depth(h: Size, c_c: Size, d_b: Size) -> Size:
    return h - 2 * c_c - d_b


@formula("A_o", "Area enclosed by the shear flow path", SOURCE)
def flow_area(x_0: Size, y_0: Size) -> Area:
    return 0.85 * x_0 * y_0


@formula(
    "T_r",
    "Torsional resistance of the concrete and stirrups",
    SOURCE,
    A_t="the area of one leg of a stirrup",
    s="the stirrups' spacing",
)
def torsion_resistance(T_c: Torque, A_o: Area, f_y: Stress, A_t: Area, s: Size) -> Torque:
    return T_c + 2 * A_o * f_y * A_t / s


@formula(
    "M_n",
    "Flexural resistance of the stirrups' top and bottom legs, one on each side of the barrier",
    PROGRAM_ASSUMPTION,
    A_t="the area of one leg of a stirrup",
    s="the stirrups' spacing",
)
def transverse_moment(A_t: Area, f_y: Stress, y_0: Size, s: Size) -> MomentPerLength:
    return 2 * A_t * f_y * y_0 / s


@formula("A_l", "Longitudinal reinforcement required", SOURCE)
def longitudinal_steel(T_n: Torque, T_c: Torque, A_o: Area, f_y: Stress, x_0: Size, y_0: Size) -> Area:
    return greatest(T_n - T_c, 0) * 2 * (x_0 + y_0) / (2 * A_o * f_y)


@formula("n_min", "Bars required around the stirrups, with one in each corner", SOURCE)
def minimum_bar_count(x_0: Size, y_0: Size) -> Number:
    return greatest(2 * (x_0 + y_0) / (12 * IN), 4)


@formula(
    "d",
    "Effective depth, which limits the stirrups' spacing",
    SOURCE,
    h="the footing's shorter side",
    d_s="the stirrups' diameter",
    d_b="the longitudinal bars' diameter",
)
def footing_depth(h: Size, c_c: Size, d_s: Size, d_b: Size) -> Size:
    return h - c_c - d_s - d_b / 2


@formula("s_ACI", "ACI's limit on the spacing, for information", "ACI 318, 9.7.6.3.3 ‡")
def aci_spacing(x_0: Size, y_0: Size) -> Size:
    return least((x_0 + y_0) / 4, 12 * IN)


TORSION = FOOTING.check("torsion", "Torsion", SOURCE)
CRUSHING = FOOTING.check("crushing", "Crushing in torsion", crushing_torsion.source)
LONGITUDINAL = FOOTING.check("longitudinal", "Longitudinal steel", SOURCE)
BAR_COUNT = FOOTING.check("bar_count", "Number of bars", SOURCE, rule=True)
STIRRUP_SPACING = FOOTING.check("stirrup_spacing", "Stirrup spacing", SOURCE, rule=True)
BENDING = FOOTING.check("bending", "Bending across the footing", PROGRAM_ASSUMPTION)


def check_footing(results: Results, section: Section, loads: Loads, lines: YieldLines | None) -> None:
    barrier, footing = section.barrier, section.footing
    assert barrier and footing
    left, low, right, high = polygon.bounds(footing_core(section))
    sides = right - left, high - low
    plain = Working()
    own = plain(concrete_torsion, footing.concrete_strength, min(sides), max(sides))
    steps, share = Working(plain), own
    if not footing.concrete_torsion:
        steps = Working()
        share = steps.given("T_c", "The concrete's contribution is neglected", 0.0, dim.TORQUE, "ACI 318")
    results.report("footing.concrete_torsion", share, dim.TORQUE)
    results.not_checked("The soil around the footing. MwRSF's report does not check it either.")
    for region in REGIONS:
        if not (failure := lines.of(region) if lines else None):
            unknown = "The torsion comes from the barrier's yield line, which is not known."
            results.incomplete(TORSION.at(region), unknown)
            continue
        load = Working()
        demand = footing_torsion(load, barrier, failure, loads)
        _cage(results, Working(steps + load), section, failure, sides, demand, share)
        work = Working(load + plain)
        subject = CRUSHING.at(region)
        results.compare(subject, demand, work(crushing_torsion, own), dim.TORQUE, work)
        if region.end and footing_bars(footing, True) != footing_bars(footing, False):
            work = Working()
            length = work.given(
                "L_c", "Critical length of the end segment", failure.mechanism.length, dim.LENGTH, "Yield line"
            )
            check_end_region(results, FOOTING_END_LENGTH, section, work, length, footing.end_length)
    check_anchorage(results, section)
    back, toe = polygon.base_corners(barrier.corners)
    # A base that is within the drawing tolerance of the footing's width bears fully on it.
    base = toe[0] - back[0]
    base = footing.width if 0 < base - footing.width < polygon.TOUCH else base
    needed = Given("b_b", "Width of the barrier's base", base, dim.SIZE, "Drawing")
    results.require(WIDTH, needed, Given("b", "Width of the footing", footing.width, dim.SIZE, "Entered"))


def footing_torsion(work: Working, barrier: Barrier, failure: Failure, loads: Loads) -> float:
    mechanism, moment = failure.mechanism, failure.mechanism.cantilever
    if mechanism.hinge > barrier.base:
        moment = work(moment_at_the_footing, moment, mechanism.height, mechanism.hinge - barrier.base)
    return work(torsion, moment, mechanism.length, work.take(loads["torsion_factor"]), failure.region.sides)


def _cage(
    results: Results,
    steps: Working,
    section: Section,
    failure: Failure,
    sides: tuple[float, float],
    demand: float,
    share: float,
) -> None:
    footing, region = section.footing, failure.region
    assert footing
    ties, _ = footing_bars(footing, region.end)
    stirrup = footing_stirrup(section, region.end)
    if not ties:
        results.incomplete(TORSION.at(region), "The footing's stirrups are not described.")
        return
    if not stirrup:
        results.fail(TORSION.at(region), "The footing has no room for its stirrups.")
        return
    hoop = Working()
    across = hoop(hoop_side, sides[0], footing.cover, ties.section.diameter)
    down = hoop(hoop_depth, sides[1], footing.cover, ties.section.diameter)
    steps += hoop
    area = steps(flow_area, across, down)
    work = Working(steps)
    capacity = work(torsion_resistance, share, area, footing.steel_yield, ties.section.area, ties.spacing)
    results.compare(TORSION.at(region), demand, capacity, dim.TORQUE, work)

    left, low, right, high = polygon.bounds(stirrup.points)
    bars = footing_longitudinal(section, region.end)
    bars = tuple(bar for bar in bars if left < bar.position[0] < right and low < bar.position[1] < high)
    work = Working(steps)
    needed = work(longitudinal_steel, demand, share, area, footing.steel_yield, across, down)
    title = "Longitudinal reinforcement inside the stirrups"
    provided = work.given("A_s", title, sum(bar.size.area for bar in bars), dim.AREA, "Drawing")
    subject = LONGITUDINAL.at(region)
    results.compare(subject, needed, provided, dim.AREA, work)

    work, subject = Working(hoop), BAR_COUNT.at(region)
    count = work(minimum_bar_count, across, down)
    work.given("n", "Bars inside the stirrups", len(bars), dim.NUMBER, "Drawing")
    results.compare(subject, count, len(bars), dim.NUMBER, work)
    if len(bars) >= 4 and not _corners_are_filled(stirrup, bars):
        results.fail(subject, "A corner of the footing's stirrups has no bar.")

    work = Working([*hoop, Given("s", "Spacing of the stirrups", ties.spacing, dim.SIZE, "Entered")])
    thickest = max((bar.size.diameter for bar in bars), default=0.0)
    depth = work(footing_depth, min(sides), footing.cover, ties.section.diameter, thickest)
    limit = work(aci_spacing, across, down)
    results.compare(STIRRUP_SPACING.at(region), ties.spacing, depth, dim.SIZE, work)
    if ties.spacing > limit + 1e-9:
        warning = "The footing's stirrups at {} exceed ACI 318's maximum spacing of {} for torsion."
        results.warn(say(warning, Value(ties.spacing, dim.SIZE), Value(limit, dim.SIZE)))

    work = Working(hoop[1:])
    moment = work.given(
        "M_c", "The barrier's moment at its base", failure.base_moment, dim.MOMENT_PER_LENGTH, "Yield line"
    )
    capacity = work(transverse_moment, ties.section.area, footing.steel_yield, down, ties.spacing)
    subject = BENDING.at(region)
    results.compare(subject, moment, capacity, dim.MOMENT_PER_LENGTH, work)


def _corners_are_filled(stirrup: BarPath, bars: Sequence[LongitudinalBar]) -> bool:
    """Each corner needs a bar of its own, close to both legs."""
    left, low, right, high = polygon.bounds(stirrup.points)
    found = set()
    for corner in polygon.rectangle(left, low, right, high):
        bar = min(bars, key=lambda bar: math.dist(bar.position, corner))
        gap = max(abs(a - b) for a, b in zip(bar.position, corner, strict=True))
        if gap - (stirrup.size.diameter + bar.size.diameter) / 2 <= _CORNER_GAP:
            found.add(bar)
    return len(found) == 4
