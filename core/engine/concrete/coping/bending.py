"""The coping and slab by NCHRP 663's Appendix J, and GEC 11's rule that they develop the barrier."""

import math
from typing import NamedTuple

import shapely

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import least, sin
from copestone.core.calc.kinds import Angle, Force, LineLoad, Moment, MomentPerLength, Number, Size
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Given, Tabulation, Value, Working, say
from copestone.core.engine.components import COPING, INTERIOR, SLAB_STRENGTH
from copestone.core.engine.concrete import flexure
from copestone.core.engine.concrete.barrier import moments
from copestone.core.engine.concrete.barrier.yield_lines import Failure, YieldLines
from copestone.core.engine.concrete.coping import cracks, cut_checks
from copestone.core.engine.concrete.coping.cracks import Crack, SlabSpan
from copestone.core.engine.concrete.coping.cuts import width_of
from copestone.core.engine.concrete.flexure import STRIP, Steel
from copestone.core.engine.loads import Loads
from copestone.core.memo import remembered
from copestone.core.model.section import Section
from copestone.core.model.supports import MomentSlab
from copestone.core.sketch import polygon
from copestone.core.sketch.cage import cage
from copestone.core.sketch.placing import base_contact
from copestone.core.sketch.rebar.paths import BarPath
from copestone.core.sketch.rebar.slab import TOP_BARS
from copestone.core.sketch.slab_shape import SlabShape, slab_shape
from copestone.core.sketch.solids import joined
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN

COPING_BENDING = COPING.check("bending", "Coping in bending", "NCHRP 663, Appendix J 1.3")
SLAB_BENDING = SLAB_STRENGTH.check("bending", "Slab in bending", PROGRAM_ASSUMPTION)
DEVELOPMENT = SLAB_STRENGTH.check(
    "development", "Development of the slab's bars", "LTRC 547 Eq. 25", rule=True, shows=("moment_slab bars",)
)
GEC_11 = "GEC 11, 7.2.1"
BARRIER_MOMENT = SLAB_STRENGTH.check("barrier_moment", "Slab develops the barrier", GEC_11)
# How far an entered point or depth may lie from the drawing's, as it does when it is rounded.
_ROUNDING = 0.5 * IN


@formula("h_c", "Moment arm, from the load to the middle of the critical section", COPING_BENDING.source)
def coping_arm(H_e: Size, y_c: Size) -> Size:
    return H_e - y_c


@formula("M_u", "Moment on the coping", COPING_BENDING.source)
def coping_moment(F_t: Force, h_c: Size) -> Moment:
    return F_t * h_c


@formula(
    "M_x",
    "Moment at the cut, decreasing linearly to zero at the heel",
    PROGRAM_ASSUMPTION,
    x="the cut's position",
    x_c="the critical section's position",
    x_h="the position of the bar ends, at the heel",
)
def slab_moment(M_u: Moment, x: Size, x_c: Size, x_h: Size) -> Moment:
    return M_u * least((x_h - x) / (x_h - x_c), 1)


@formula("N", "Tension on the width b", T="the force on the barrier's base", b="the width that is analyzed")
def strip_tension(k: Number, T: LineLoad, b: Size, theta: Angle) -> Force:
    return k * T * b * sin(theta)


@formula(
    "M_u",
    "Moment about the middle of the cut",
    GEC_11,
    T="the force on the barrier's base",
    y_b="the level of the barrier's base",
    y_c="the level of the cut's middle",
)
def developed_moment(k: Number, M_c: MomentPerLength, T: LineLoad, y_b: Size, y_c: Size) -> MomentPerLength:
    return k * (M_c + T * (y_b - y_c))


class _MomentDiagram(NamedTuple):
    """The slab's `moment` decreases linearly from `start` to zero at `end`."""

    moment: float
    start: float
    end: float


def critical_section(slab: MomentSlab, shape: SlabShape) -> Crack:
    """Its compression end, which is the lower or the farther from the traffic, comes first."""
    first, second = slab.critical_section or shape.thinnest
    return (first, second) if sum(first) <= sum(second) else (second, first)


def _capacity(
    work: Working, slab: MomentSlab, loads: Loads, steel: tuple[Steel, ...], width: float, *tension: float
) -> float:
    found = flexure.bending(width, steel, slab.concrete_strength, *tension)
    work += found.steps
    return work(flexure.factored_moment, work.take(loads["flexure_factor"]), found.moment)


def check_coping(results: Results, section: Section, loads: Loads, lines: YieldLines | None) -> dict[str, Crack]:
    """Returns the cut that each check was made on."""
    slab, shape = section.moment_slab, slab_shape(section)
    assert slab
    if not slab.has_transverse_steel:
        return {}
    cut, steps = critical_section(slab, shape), Working()
    span = cracks.span_of(slab, shape, base_contact(section))
    if reason := loads.no_impact or _fault(slab, loads, cut, span):
        for subject in (COPING_BENDING, SLAB_BENDING):
            results.incomplete(subject, reason)
        return {}
    assert span
    width = width_of(steps, section, lines)
    middle, thickness = polygon.midpoint(*cut), math.dist(*cut)
    source = "Placed" if slab.critical_section else "Drawing"
    steps.given("t", "Thickness of the critical section", thickness, dim.SIZE, source)
    level = steps.given("y_c", "Level of the section's midpoint", middle[1], dim.SIZE, source)
    arm = steps(coping_arm, steps.take(loads["load_height"]), level)
    moment = steps(coping_moment, steps.take(loads["transverse_force"]), arm)
    every = cage(section).transverse
    bars = tuple(bar for bar in every if bar.placed or bar.source == TOP_BARS)
    work = Working(steps)
    capacity = _capacity(work, slab, loads, _critical_steel(results, work, slab, bars, cut, width), width)
    results.compare(COPING_BENDING, moment, capacity, dim.MOMENT, work)
    results.report("coping.thickness", thickness, dim.SIZE)
    results.report("coping.resisting_width", width, dim.LENGTH)
    if slab.effective_depth and slab.effective_depth >= thickness:
        results.incomplete(COPING_BENDING, "The entered depth d is not less than the critical section's thickness.")
    if slab.critical_section and thickness > 1.05 * math.dist(*shape.thinnest):
        results.warn("The critical section was placed by hand, and the coping has a thinner one.")

    along = cracks.along_the_slab(shape, span, bars)
    worst = _slab(results, steps, slab, loads, bars, along, width, _MomentDiagram(moment, middle[0], span.end))
    made = {COPING_BENDING.id: cut, SLAB_BENDING.id: worst}
    for bar in (bar for bar in bars if bar.source == TOP_BARS):
        work = Working(bar.first.development.steps)
        title = "From the critical section to the bars' ends"
        room = work.given("l", title, bar.points[0][0] + bar.first.credit - cut[1][0], dim.SIZE, "Drawing")
        results.compare(DEVELOPMENT, bar.first.development.length, room, dim.SIZE, work)
    if loads.basis.coping_must_develop_barrier:
        if not lines or not lines.failures:
            subject = BARRIER_MOMENT.at(INTERIOR)
            results.incomplete(subject, "The barrier's moment at its base is not known. Describe the barrier's bars.")
        for failure in lines.failures if lines else ():
            made |= _develops_barrier(results, section, loads, failure, span, bars)
    return made


def _fault(slab: MomentSlab, loads: Loads, cut: Crack, span: SlabSpan | None) -> str | None:
    middle = polygon.midpoint(*cut)
    if span is None:
        return "The slab does not reach beyond the coping."
    if middle[1] >= loads.value("load_height"):
        return "The critical section is not below the load."
    if middle[0] >= span.end:
        return "The critical section lies beyond the heel."
    if slab.critical_section:
        concrete = joined((slab.coping_outline, slab.slab_outline)).buffer(_ROUNDING, quad_segs=2)
        if not concrete.covers(shapely.LineString(slab.critical_section)):
            return "The placed critical section runs outside the coping and slab."
    return None


def _critical_steel(
    results: Results, work: Working, slab: MomentSlab, bars: tuple[BarPath, ...], cut: Crack, width: float
) -> tuple[Steel, ...]:
    """The slab's top bars and any placed ones. An entered depth takes the place of the top bars' own."""
    top, depth = slab.transverse_bars, slab.effective_depth
    if depth and any(bar.edited_from for bar in bars):
        results.warn("The slab's top bars were edited, so they are taken as drawn and the entered depth d is not used.")
        depth = None
    if top:
        area = work(flexure.bars_in_width, top.section.area, width, top.spacing)
    if not (top and depth):
        for sine in dict.fromkeys(at.sine for bar in bars for at in bar.crossings(*cut) if at.sine < 1 - 1e-9):
            work.given("theta_b", "Angle of the bars to the cut", math.asin(sine), dim.ANGLE, "Drawing")
        moments.development_lengths(work, [bar for bar in bars if any(at.share < 1 for at in bar.crossings(*cut))])
        return flexure.steel_across(bars, cut, width)
    work.given("d", "Effective depth", depth, dim.SIZE, "Entered")
    crossed = (at.depth for bar in bars if not bar.placed for at in bar.crossings(*cut))
    if depth > (drawn := max(crossed, default=0.0)) + _ROUNDING:
        warning = "The coping's entered depth d is {}, but the drawn bars lie at {}. The cuts take the drawn bars."
        results.warn(say(warning, Value(depth, dim.SIZE), Value(drawn, dim.SIZE)))
    placed = flexure.steel_across((bar for bar in bars if bar.placed), cut, width)
    return (Steel(area, depth, slab.steel_yield, top.section.diameter), *placed)


@remembered
def _nominal_moments(bars: tuple[BarPath, ...], cuts: tuple[Crack, ...], width: float, strength: float) -> list[float]:
    return [flexure.moment(width, flexure.steel_across(bars, cut, width), strength) for cut in cuts]


def _slab(
    results: Results,
    steps: Working,
    slab: MomentSlab,
    loads: Loads,
    bars: tuple[BarPath, ...],
    cuts: tuple[Crack, ...],
    width: float,
    diagram: _MomentDiagram,
) -> Crack:
    moment, start, end = diagram
    factor = loads.value("flexure_factor")
    rows, ratios = [], []
    for cut, nominal in zip(cuts, _nominal_moments(bars, cuts, width, slab.concrete_strength), strict=True):
        demand, capacity = slab_moment.function(moment, cut[0][0], start, end), factor * nominal
        rows.append((cut[0][0], math.dist(*cut), demand, capacity))
        ratios.append(demand / capacity if capacity > 0 else math.inf)
    cut = cuts[ratios.index(max(ratios))]
    columns = (("x", dim.SIZE), ("t", dim.SIZE), ("M_x", dim.MOMENT), ("φM_n", dim.MOMENT))
    work = Working([*steps, Tabulation("Cuts along the slab; the governing one is calculated below", columns, rows)])
    demand = work(slab_moment, moment, cut[0][0], start, end)
    capacity = _capacity(work, slab, loads, flexure.steel_across(bars, cut, width), width)
    results.compare(SLAB_BENDING, demand, capacity, dim.MOMENT, work)
    return cut


def _develops_barrier(
    results: Results, section: Section, loads: Loads, failure: Failure, span: SlabSpan, bars: tuple[BarPath, ...]
) -> dict[str, Crack]:
    """Checks the coping's thinnest cut, and cuts along the slab, for the barrier's base moment."""
    barrier, slab, shape, region = section.barrier, section.moment_slab, slab_shape(section), failure.region
    assert barrier and slab
    every, tried = cage(section, region.end).transverse, []
    for cut in (shape.thinnest, *cracks.along_the_slab(shape, span, bars)):
        work = Working(
            [Given("M_c", "The barrier's moment at its base", failure.base_moment, dim.MOMENT_PER_LENGTH, "")]
        )
        angle = cut_checks.describe_cut(work, cut)
        share = work(cut_checks.load_fraction, cut[0][0], *span)
        level = polygon.midpoint(*cut)[1]
        demand = work(developed_moment, share, failure.base_moment, failure.base_force, barrier.base, level)
        tension = work(strip_tension, share, failure.base_force, STRIP, angle)
        capacity = _capacity(
            work, slab, loads, flexure.steel_across(every, cut, STRIP), STRIP, tension, math.dist(*cut)
        )
        tried.append(cut_checks.CutResult(cut, demand, work(flexure.factored_per_length, capacity, STRIP), work))
    worst = max(tried, key=lambda result: result.ratio)
    subject = BARRIER_MOMENT.at(region)
    results.compare(subject, worst.demand, worst.capacity, dim.MOMENT_PER_LENGTH, worst.steps)
    return {subject.id: worst.cut}
