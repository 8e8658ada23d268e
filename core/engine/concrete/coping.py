"""Bending of the coping and of the slab behind it (NCHRP 663, 7.1.3 and Appendix J)."""

import math
from dataclasses import dataclass

import shapely

from copestone.core.calc.formula import formula
from copestone.core.calc.kinds import Force, Length, LineLoad, Moment, Size
from copestone.core.calc.maths import least
from copestone.core.calc.results import Results, Subject
from copestone.core.calc.steps import Given, Tabulation, Value, Working, say
from copestone.core.engine.concrete import flexure
from copestone.core.engine.concrete.barrier import END, YieldLines
from copestone.core.engine.concrete.flexure import STRIP, Concrete, Steel
from copestone.core.engine.loads import Loads
from copestone.core.model.fields import Point
from copestone.core.model.supports import MomentSlab
from copestone.core.sketch import polygon
from copestone.core.sketch.slab_shape import SlabShape
from copestone.core.sketch.solids import joined
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN

GROUP = "Coping and slab strength"
COPING = Subject("coping.bending", GROUP, "Coping in bending", "NCHRP 663, Appendix J 1.3")
SLAB = Subject("slab.bending", GROUP, "Slab in bending", "Ours")
DEVELOPMENT = Subject("slab.development", GROUP, "Development of the slab's bars", "LTRC 547 Eq. 25", rule=True)
_CUTS = 8
# How far an entered point or depth may lie from the drawing's, as it does when it is rounded.
_ROUNDING = 0.5 * IN


@formula("h_c", "From the load down to the middle of the critical section", COPING.source)
def coping_arm(H_e: Size, y_c: Size) -> Size:
    return H_e - y_c


@formula("M_u", "Moment on the coping", COPING.source)
def coping_moment(F_t: Force, h_c: Size) -> Moment:
    return F_t * h_c


@formula("b", "Width that resists, cast in place", "Ours", L_c="the length of the yield line at an end", H="its height")
def resisting_width(L_c: Length, H: Length, L_j: Length) -> Length:
    return least(L_c + H, L_j)


@formula("d", "Effective depth", COPING.source, t="the thickness at the cut")
def effective_depth(t: Size, c_c: Size, d_b: Size) -> Size:
    return t - c_c - d_b / 2


@formula(
    "M_x",
    "Moment at the cut, falling to nothing at the heel",
    "Ours",
    x="the cut's position",
    x_c="that of the critical section",
    x_h="that of the heel",
)
def slab_moment(M_u: Moment, x: Size, x_c: Size, x_h: Size) -> Moment:
    return M_u * least((x_h - x) / (x_h - x_c), 1)


@formula("N", "Tension on a strip", T="the force on the barrier's base", b="the width of a strip")
def strip_tension(T: LineLoad, b: Size) -> Force:
    return T * b


@dataclass(frozen=True)
class CopingCuts:
    critical: tuple[Point, Point]
    slab: tuple[Point, Point] | None


def critical_section(slab: MomentSlab, shape: SlabShape) -> tuple[Point, Point]:
    """Its compression end, which is the lower or the farther from the traffic, comes first."""
    first, second = slab.critical_section or shape.thinnest
    return (first, second) if sum(first) <= sum(second) else (second, first)


def _steel(
    work: Working, slab: MomentSlab, cut: tuple[Point, Point], width: float, depth: float | None = None
) -> tuple[Steel, ...]:
    concrete = Concrete(slab.concrete_strength, slab.steel_yield, slab.cover)
    found = [flexure.dowel_steel(dowel, *cut, width, concrete) for dowel in slab.dowels]
    if bars := slab.transverse_bars:
        if depth:
            work.given("d", "Effective depth", depth, dim.SIZE, "Entered")
        else:
            depth = work(effective_depth, math.dist(*cut), slab.cover, bars.section.diameter)
        found.append(
            Steel(work(flexure.bars_in_width, bars.section.area, width, bars.spacing), depth, slab.steel_yield)
        )
    return tuple(filter(None, found))


def _capacity(
    work: Working, slab: MomentSlab, loads: Loads, steel: tuple[Steel, ...], width: float, *tension: float
) -> float:
    found = flexure.bending(width, steel, slab.concrete_strength, *tension)
    work += found.steps
    return work(flexure.factored_moment, work.take(loads["flexure_factor"]), found.moment)


def check_coping(results: Results, slab: MomentSlab, shape: SlabShape, loads: Loads, lines: YieldLines | None) -> None:
    if not slab.has_transverse_steel:
        results.leave("The strength of the coping and slab: their transverse bars are not described.")
        return
    cut = critical_section(slab, shape)
    results.keep(CopingCuts(cut, None))
    steps = Working()
    width = _width(steps, slab, lines)
    if loads.no_impact or width is None:
        reason = (
            "Cast in place, the width that resists comes from the barrier's yield line. Describe the barrier's bars."
        )
        for subject in (COPING, SLAB):
            results.incomplete(subject, loads.no_impact or reason)
        return
    middle, thickness = polygon.midpoint(*cut), math.dist(*cut)
    source = "Placed" if slab.critical_section else "Drawing"
    steps.given("t", "Thickness of the critical section", thickness, dim.SIZE, source)
    arm = steps(
        coping_arm,
        steps.take(loads["load_height"]),
        steps.given("y_c", "Level of its middle", middle[1], dim.SIZE, source),
    )
    cuts = _slab_cuts(slab)
    if fault := _fault(slab, arm, cuts):
        for subject in (COPING, SLAB):
            results.incomplete(subject, fault)
        return
    moment = steps(coping_moment, steps.take(loads["transverse_force"]), arm)
    work = Working(steps)
    capacity = _capacity(work, slab, loads, _steel(work, slab, cut, width, slab.effective_depth), width)
    results.compare(COPING, moment, capacity, dim.MOMENT, work)
    results.report("coping.thickness", thickness, dim.SIZE)
    if slab.effective_depth and slab.effective_depth >= thickness:
        results.incomplete(COPING, "The entered depth d is not less than the critical section's thickness.")
    elif slab.effective_depth and slab.transverse_bars:
        drawn = effective_depth(thickness, slab.cover, slab.transverse_bars.section.diameter)
        if slab.effective_depth > drawn + _ROUNDING:
            warning = "The coping's entered depth d is {}, but its thickness and cover leave {}."
            results.warn(say(warning, Value(slab.effective_depth, dim.SIZE), Value(drawn, dim.SIZE)))
    if slab.critical_section and thickness > 1.05 * math.dist(*shape.thinnest):
        results.warn("The critical section was placed by hand, and the coping has a thinner one.")

    results.keep(CopingCuts(cut, _slab(results, steps, slab, loads, cuts, width, (moment, middle[0], shape.heel))))
    if bars := slab.transverse_bars:
        work = Working()
        needed = flexure.development(work, bars, Concrete(slab.concrete_strength, slab.steel_yield, slab.cover))
        room = work.given(
            "l", "From the critical section to the bars' ends", shape.heel - slab.cover - cut[1][0], dim.SIZE, "Drawing"
        )
        results.compare(DEVELOPMENT, needed, room, dim.SIZE, work)
        results.assume("The slab's bars are anchored in the coping, beyond its critical section.")
    if loads.basis == "GEC 11":
        _develops_barrier(results, slab, loads, cuts[0], lines)


def _fault(slab: MomentSlab, arm: float, cuts: list[tuple[Point, Point]]) -> str | None:
    if not cuts:
        return "The slab does not reach beyond the coping."
    if arm <= 0:
        return "The critical section is not below the load."
    if slab.critical_section:
        concrete = joined((slab.coping_outline, slab.slab_outline)).buffer(_ROUNDING, quad_segs=2)
        if not concrete.covers(shapely.LineString(slab.critical_section)):
            return "The placed critical section runs outside the coping and slab."
    return None


def _width(work: Working, slab: MomentSlab, lines: YieldLines | None) -> float | None:
    if slab.precast_unit_length:
        title = "Width that resists: the precast unit, or the slab if that is shorter"
        return work.given("b", title, min(slab.precast_unit_length, slab.length), dim.LENGTH, COPING.source)
    end = lines.of(END) if lines else None
    return work(resisting_width, end.mechanism.length, end.mechanism.height, slab.length) if end else None


def _slab_cuts(slab: MomentSlab) -> list[tuple[Point, Point]]:
    """Upright cuts at even steps, and on each side of every corner."""
    left, _, right, _ = polygon.bounds(slab.slab_outline)
    inner = min(max(left, polygon.bounds(slab.coping_outline)[2]), right)
    xs = {inner + 1e-6 + (right - inner) * index / _CUTS for index in range(_CUTS)}
    xs |= {
        x + side for x, _ in slab.slab_outline if inner + 1e-3 < x < right - 2 * slab.cover for side in (-1e-6, 1e-6)
    }
    cuts = ((x, polygon.upright_cut(slab.slab_outline, x)) for x in sorted(xs))
    return [((x, cut.low), (x, cut.high)) for x, cut in cuts if cut]


def _slab(
    results: Results,
    steps: Working,
    slab: MomentSlab,
    loads: Loads,
    cuts: list[tuple[Point, Point]],
    width: float,
    diagram: tuple[float, float, float],
) -> tuple[Point, Point] | None:
    moment, start, heel = diagram
    if start >= heel:
        results.incomplete(SLAB, "The critical section lies beyond the heel.")
        return None
    tried = []
    for cut in cuts:
        work = Working()
        demand = work(slab_moment, moment, cut[0][0], start, heel)
        tried.append((cut, demand, _capacity(work, slab, loads, _steel(work, slab, cut, width), width), work))
    cut, demand, capacity, work = max(tried, key=lambda row: row[1] / row[2] if row[2] > 0 else math.inf)
    columns = (("x", dim.SIZE), ("t", dim.SIZE), ("M_x", dim.MOMENT), ("φM_n", dim.MOMENT))
    table = Tabulation(
        "Cuts along the slab; the worst follows", columns, [(c[0][0], math.dist(*c), m, r) for c, m, r, _ in tried]
    )
    results.compare(SLAB, demand, capacity, dim.MOMENT, [*steps, table, *work])
    return cut


def _develops_barrier(
    results: Results, slab: MomentSlab, loads: Loads, cut: tuple[Point, Point], lines: YieldLines | None
) -> None:
    if not lines or not lines.failures:
        subject = Subject("slab.interior.barrier_moment", GROUP, "Slab develops the barrier", "GEC 11, 7.2.1")
        results.incomplete(subject, "The barrier's moment at its base is not known. Describe the barrier's bars.")
        return
    for failure in lines.failures:
        region = failure.region
        subject = Subject(
            f"slab.{region.key}.barrier_moment", GROUP, f"Slab develops the barrier {region.words}", "GEC 11, 7.2.1"
        )
        work = Working(
            [Given("M_c", "The barrier's moment at its base", failure.base_moment, dim.MOMENT_PER_LENGTH, "")]
        )
        tension = work(strip_tension, failure.base_force, STRIP)
        capacity = _capacity(work, slab, loads, _steel(work, slab, cut, STRIP), STRIP, tension, math.dist(*cut))
        capacity = work(flexure.factored_per_length, capacity, STRIP)
        results.compare(subject, failure.base_moment, capacity, dim.MOMENT_PER_LENGTH, work)
