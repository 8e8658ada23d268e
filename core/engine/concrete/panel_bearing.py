"""The top panel under a coping that rests on it. NCHRP 663, 7.3 gives no load, so each is a program assumption."""

from copestone.core.calc.formula import formula
from copestone.core.calc.kinds import Force, Length, LineLoad, MomentPerLength, Number, Size, Stress
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Working
from copestone.core.engine.components import PANEL
from copestone.core.engine.concrete.panel import TopLoad, cannot_span, check_strip
from copestone.core.engine.loads import Loads, loads_for
from copestone.core.engine.stability import slab as stability
from copestone.core.model.section import Section
from copestone.core.model.wall import Panel
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN

BEARING = PANEL.check("bearing", "Bearing of the coping", PROGRAM_ASSUMPTION)
BENDING = PANEL.check("coping_bending", "Bending under the coping", PROGRAM_ASSUMPTION)
SHEAR = PANEL.check("coping_shear", "Shear under the coping", PROGRAM_ASSUMPTION)


@formula("P_u", "Load on the panel, with a vehicle lying on the barrier", PROGRAM_ASSUMPTION)
def bearing_load(w: LineLoad, F_v: Force, L_v: Length) -> LineLoad:
    return w + F_v / L_v


@formula("P_r", "Factored bearing resistance", "AASHTO LRFD 5.7.5 ‡")
def edge_bearing(phi: Number, f_c: Stress, b_e: Size) -> LineLoad:
    return phi * 0.85 * f_c * b_e


@formula("M_t", "Moment of that weight on the panel's outer edge", PROGRAM_ASSUMPTION, h="the panel's thickness")
def edge_moment(w: LineLoad, h: Size) -> MomentPerLength:
    return w * h / 2


@formula("H_t", "Horizontal load on the panel's top", PROGRAM_ASSUMPTION)
def horizontal_share(L_s: Force, L: Length) -> LineLoad:
    return L_s / L


def check_panel_bearing(section: Section) -> Results:
    """Unlike the wall's other checks, these depend on the slab's weight and length."""
    results, barrier, slab, wall = Results(), section.barrier, section.moment_slab, section.wall
    if not (barrier and slab and wall):
        return results
    shape, loads = slab_shape(section), loads_for(section)
    if not shape.bearing.on_the_panel:
        return results
    if wall.blocks and not (section.by_others and section.by_others.panel):
        reason = "The coping rests on blocks, for which there is no method. Leave a gap, and choose point A."
        results.incomplete(BEARING, reason)
    if not wall.panel:
        return results
    depths = tuple(layer.depth for layer in wall.layers[:2])
    if obstacle := cannot_span(depths, slab.underside, loads):
        for subject in (BEARING, BENDING, SHEAR):
            results.incomplete(subject, obstacle)
        return results
    work = Working()
    work.remark("As the slab rocks and lifts off the fill, its whole weight comes onto the panel's outer edge.")
    weight = sum(piece.weight for piece in stability.pieces(barrier, slab, shape))
    work.given("w", "Weight of the barrier, coping, slab and overburden", weight, dim.LINE_LOAD, "Drawing")
    concrete = min(wall.panel.concrete_strength, slab.concrete_strength)
    _bearing(results, Working(work), weight, concrete, loads)
    top = _at_the_top(work, wall.panel, -shape.bearing.top, weight, slab.length, loads)
    check_strip(results, (BENDING, SHEAR), work, wall.panel, depths, slab.underside, loads, top)
    return results


def _bearing(results: Results, work: Working, weight: float, concrete: float, loads: Loads) -> None:
    load = work(bearing_load, weight, work.take(loads["vertical_force"]), work.take(loads["vertical_load_length"]))
    factor = work.given("phi", "φ, bearing on concrete", 0.7, dim.NUMBER, "AASHTO LRFD 5.5.4.2 ‡")
    work.given("f_c", "Lesser concrete strength of the panel and the coping", concrete, dim.STRESS, "Entered")
    width = work.given("b_e", "Bearing width at the panel's edge", 1 * IN, dim.SIZE, PROGRAM_ASSUMPTION)
    results.compare(BEARING, load, work(edge_bearing, factor, concrete, width), dim.LINE_LOAD, work)


def _at_the_top(work: Working, panel: Panel, depth: float, weight: float, length: float, loads: Loads) -> TopLoad:
    moment = work(edge_moment, weight, panel.thickness)
    counted = work(stability.resisting_length, length, work.take(loads["longest_slab"]))
    force = work(horizontal_share, work.take(loads["static_load"]), counted)
    return TopLoad(work.given("z_t", "Depth of the panel's top", depth, dim.LENGTH, "Drawing"), force, moment)
