"""A coping that reaches out beyond the barrier's back, and bears there. It carries the slab when the slab lifts."""

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import sqrt
from copestone.core.calc.kinds import LineLoad, MomentPerLength, Size, Stress
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Working
from copestone.core.engine.components import COPING
from copestone.core.engine.concrete import flexure
from copestone.core.engine.concrete.barrier.vertical_steel import CUT_OFFSET
from copestone.core.engine.concrete.coping.cracks import Crack
from copestone.core.engine.concrete.coping.cut_checks import CutResult
from copestone.core.engine.concrete.flexure import STRIP
from copestone.core.engine.stability.slab import SlabBody
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.cage import cage
from copestone.core.sketch.placing import base_contact
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN, PSI

TOE = COPING.check("toe", "Coping beyond the barrier's back", PROGRAM_ASSUMPTION)
_SHORTEST = 1.07 * IN
_STEPS = 4


@formula(
    "M_u",
    "Moment of the slab's weight, bearing at the point of rotation",
    PROGRAM_ASSUMPTION,
    x_O="the position of the point of rotation",
)
def toe_moment(w: LineLoad, x: Size, x_O: Size) -> MomentPerLength:
    return w * (x - x_O)


@formula("φM_p", "Flexural resistance of plain concrete, with φ = 0.6", "ACI 318, 14.5.2 ‡")
def plain_moment(f_c: Stress, t: Size) -> MomentPerLength:
    return 0.6 * 5 * sqrt(f_c * PSI) * t**2 / 6


def check_toe(results: Results, section: Section, body: SlabBody) -> dict[str, Crack]:
    """The underside is in tension. Each cut takes its bars, or its plain concrete if that is stronger."""
    slab, ring, pivot, back = section.moment_slab, body.shape.concrete, body.pivot[0], base_contact(section).back[0]
    assert slab
    if back - pivot < _SHORTEST:
        return {}
    places = [pivot + (back - CUT_OFFSET - pivot) * step / _STEPS for step in range(1, _STEPS + 1)]
    places += [x - CUT_OFFSET for x, _ in ring if pivot + _SHORTEST < x < back]
    tried = []
    for x in places:
        if not (found := polygon.vertical_cut(ring, x)):
            continue
        cut, work = ((x, found.high), (x, found.low)), Working()
        weight = work.given("w", "Weight per length", body.weight / body.length, dim.LINE_LOAD, "Drawing")
        demand = work(toe_moment, weight, work.given("x", "The cut's position", x, dim.SIZE, "Drawing"), pivot)
        thickness = work.given("t", "Thickness at the cut", found.length, dim.SIZE, "Drawing")
        capacity = work(plain_moment, slab.concrete_strength, thickness)
        bent = flexure.bending(
            STRIP, flexure.steel_across(cage(section).transverse, cut, STRIP), slab.concrete_strength
        )
        if bent.moment > capacity * STRIP:
            work += bent.steps
            capacity = work(flexure.per_length, bent.moment, STRIP)
        tried.append(CutResult(cut, demand, capacity, work))
    if not tried:
        return {}
    worst = max(tried, key=lambda result: result.ratio)
    results.compare(TOE, worst.demand, worst.capacity, dim.MOMENT_PER_LENGTH, worst.steps)
    return {TOE.id: worst.cut}
