"""Concrete whose bars are not described must still be thick enough for some reinforcement to resist the load."""

import math

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import greatest
from copestone.core.calc.kinds import Force, Length, Moment, Size, Stress
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Value, Working, say
from copestone.core.engine.components import BARRIER
from copestone.core.engine.concrete.barrier import moments
from copestone.core.engine.concrete.barrier.strength import BarrierSegments
from copestone.core.engine.concrete.coping import cracks
from copestone.core.engine.concrete.coping.cracks import Crack
from copestone.core.engine.loads import Loads
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT

THICKNESS = BARRIER.check(
    "any_steel", "Thickness for bars not described", PROGRAM_ASSUMPTION, rule=True, shows=("load",)
)


@formula("M_u", "Moment of the load about the cut", PROGRAM_ASSUMPTION)
def load_moment(F_t: Force, H_e: Size, y_c: Size) -> Moment:
    return F_t * (H_e - y_c)


@formula("M_max", "Moment at which the concrete crushes before any bars could yield", PROGRAM_ASSUMPTION)
def crushing_moment(f_c: Stress, b: Length, t: Size, c_c: Size) -> Moment:
    return 0.32 * f_c * b * greatest(t - c_c, 0) ** 2


def _cuts(section: Section, segments: BarrierSegments, height: float) -> list[tuple[Crack, float, float]]:
    """Each cut with its concrete's strength and cover. The barrier's bars go on down through the coping."""
    steel, slab, found = segments.interior, section.moment_slab, []
    if not steel.bars:
        found += [(cut, strength, segments.barrier.cover) for cut, strength in moments.horizontal_cuts(steel, height)]
    if slab and not (steel.bars and slab.has_transverse_steel):
        shape = slab_shape(section)
        span = cracks.span_of(slab, shape, steel.contact)
        fan = cracks.through_the_coping(shape, steel.contact, span, (), steel.base) if span else None
        lines = [((x, y), (far_x, far_y)) for x, y, far_x, far_y in fan.cuts[fan.square].tolist()] if fan else []
        found += [(cut, slab.concrete_strength, slab.cover) for cut in (*lines, shape.thinnest)]
    return found


def check_thickness(results: Results, section: Section, loads: Loads, segments: BarrierSegments) -> dict[str, Crack]:
    """Returns the cut that governs."""
    if loads.no_impact:
        return {}
    force, height = loads.value("transverse_force"), loads.value("load_height")
    width = min(max(10 * FT, loads.value("load_length")), segments.length or math.inf)

    def capacity_ratio(cut: Crack, strength: float, cover: float) -> float:
        capacity = crushing_moment(strength, width, math.dist(*cut), cover)
        return capacity / load_moment(force, height, polygon.midpoint(*cut)[1])

    cuts = [found for found in _cuts(section, segments, height) if polygon.midpoint(*found[0])[1] < height - 1]
    if not cuts:
        return {}
    cut, strength, cover = min(cuts, key=lambda found: capacity_ratio(*found))
    work = Working([loads["transverse_force"], loads["load_height"]])
    work.given(
        "b",
        "Effective width: the greater of Lt and a fixed minimum, up to the length between joints",
        width,
        dim.LENGTH,
        PROGRAM_ASSUMPTION,
    )
    thickness = work.given("t", "Thickness at the weakest cut", math.dist(*cut), dim.SIZE, "Drawing")
    level = work.given(
        "y_c", "Level of the section's midpoint", round(polygon.midpoint(*cut)[1], 4), dim.SIZE, "Drawing"
    )
    demand, capacity = work(load_moment, force, height, level), work(crushing_moment, strength, width, thickness, cover)
    if capacity > 0:
        results.compare(THICKNESS, demand, capacity, dim.MOMENT, work)
    else:
        reason = "The concrete is only {} thick at y = {}, which leaves no room for bars."
        places = Value(thickness, dim.SIZE), Value(level, dim.SIZE)
        results.no_capacity(THICKNESS, demand, dim.MOMENT, say(reason, *places), work)
    return {THICKNESS.id: cut}
