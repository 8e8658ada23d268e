"""Every facing panel under its layers' static and seismic load (GEC 11, 7.1.3)."""

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import sqrt
from copestone.core.calc.kinds import Length, LineLoad, MomentPerLength, Number, Pressure, Size, Stress, Tension
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Working
from copestone.core.engine.components import PANEL_FACING, SEISMIC
from copestone.core.engine.concrete.panel import bending_capacity
from copestone.core.engine.loads import Loads
from copestone.core.engine.wall.layers import bands
from copestone.core.engine.wall.seismic_layers import FACING, SeismicLayers
from copestone.core.model.wall import Wall
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN, PSI

BENDING = PANEL_FACING.check("bending", "Bending", FACING).under(SEISMIC)
SHEAR = PANEL_FACING.check("shear", "Shear", FACING).under(SEISMIC)
# A layer that lies in the slab fails elsewhere. Its load is spread over at least this height.
SHORTEST = 6 * IN


@formula("p", "Pressure on the panel", PROGRAM_ASSUMPTION)
def face_pressure(t_u: Tension, h_p: Length) -> Pressure:
    return t_u / h_p


@formula("M_u", "Moment at the layer, with a joint midway to the next", PROGRAM_ASSUMPTION)
def face_moment(p: Pressure, a: Length) -> MomentPerLength:
    return p * a**2 / 2


@formula("V_u", "Shear at the layer", PROGRAM_ASSUMPTION)
def face_shear(p: Pressure, a: Length) -> LineLoad:
    return p * a


@formula("V_r", "Factored shear resistance", "AASHTO LRFD 5.8.3.3 ‡", d="the depth of the panel's steel")
def slab_shear(phi: Number, f_c: Stress, d: Size) -> LineLoad:
    return phi * 2 * sqrt(f_c * PSI) * d


def check_panels(results: Results, wall: Wall, top: float, loads: Loads) -> None:
    """`top` is the depth at which the fill begins to press on the facing."""
    found, panel = results.detail(SeismicLayers), wall.panel
    if not found or wall.blocks:
        return
    if not panel:
        results.not_checked("The facing under seismic load (GEC 11, 7.1.3): no panel is described.")
        return
    moments, shears = [], []
    limits = bands([layer.depth for layer in wall.layers], top, wall.height)
    for (state, load, steps), (upper, lower) in zip(found.loads, limits, strict=True):
        work, depth = Working(steps), state.layer.depth
        work.remark("Layer {} governs.", str(state.number))
        below = lower - depth
        if state.number == len(limits) and wall.toe and wall.toe.embedment >= below / 2:
            work.remark("The pad and the ground in front hold the panel's foot, so half the span below it counts.")
            below /= 2
        height = work.given("h_p", "Height of panel that the layer holds", max(lower - upper, SHORTEST), dim.LENGTH)
        reach = work.given("a", "Longer cantilever from the layer", max(depth - upper, below), dim.LENGTH, "Drawing")
        pressure = work(face_pressure, load, height)
        bent = Working(work)
        moments.append((bent(face_moment, pressure, reach), bent))
        shears.append((work(face_shear, pressure, reach), work))
    moment, work = max(moments, key=lambda pair: pair[0])
    results.compare(BENDING, moment, bending_capacity(work, panel, loads), dim.MOMENT_PER_LENGTH, work)
    shear, work = max(shears, key=lambda pair: pair[0])
    capacity = work(slab_shear, work.take(loads["flexure_factor"]), panel.concrete_strength, panel.effective_depth)
    results.compare(SHEAR, shear, capacity, dim.LINE_LOAD, work)
    results.assume("In an earthquake every panel is taken to have the top panel's section, and to span vertically.")
