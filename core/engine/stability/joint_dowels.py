"""The shear dowels across each joint between slabs. NCHRP 663 tested them, but gives them no load."""

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import least, sqrt
from copestone.core.calc.kinds import Area, Force, Number, Size, Stress
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Working
from copestone.core.engine.components import MOMENT_SLAB
from copestone.core.engine.loads import Loads
from copestone.core.model.bars import JointDowels
from copestone.core.model.supports import MomentSlab
from copestone.core.sketch import polygon
from copestone.core.sketch.rebar.slab import joint_dowels
from copestone.core.units import dimensions as dim

DOWEL_SHEAR = MOMENT_SLAB.check("joint_dowels", "Joint dowels", PROGRAM_ASSUMPTION, shows=("joint dowels",))
DOWEL_EMBEDMENT = MOMENT_SLAB.check(
    "joint_dowel_embedment", "Embedment of the joint dowels", PROGRAM_ASSUMPTION, rule=True, shows=("joint dowels",)
)


@formula("V_u", "Shear on the dowels: half of the dynamic load", PROGRAM_ASSUMPTION)
def dowel_shear(F_t: Force) -> Force:
    return F_t / 2


@formula("V_s", "Shear resistance of one dowel", PROGRAM_ASSUMPTION, A_b="one dowel's area")
def steel_shear(A_b: Area, f_y: Stress) -> Force:
    return 0.6 * A_b * f_y


@formula(
    "d_e", "Effective dowel diameter, limited by the slab's thickness", PROGRAM_ASSUMPTION, d_b="the dowel's diameter"
)
def bearing_diameter(d_b: Size, h: Size) -> Size:
    return least(d_b, h / 8)


@formula("V_b", "Concrete bearing resistance of one dowel", "Rasmussen (1963) ‡")
def dowel_bearing(d_e: Size, f_c: Stress, f_y: Stress) -> Force:
    return 1.3 * d_e**2 * sqrt(f_c * f_y)


@formula("V_r", "Resistance of the joint", n="the number of dowels")
def joint_resistance(n: Number, V_s: Force, V_b: Force) -> Force:
    return n * least(V_s, V_b)


@formula("l_min", "Minimum embedment", PROGRAM_ASSUMPTION, d_b="the dowel's diameter")
def minimum_embedment(d_b: Size) -> Size:
    return 8 * d_b


@formula("l_e", "Embedment in each slab", l="the dowel's length")
def dowel_embedment(l: Size) -> Size:
    return l / 2


def _thickness(slab: MomentSlab, dowels: JointDowels) -> float:
    cuts = (polygon.vertical_cut(slab.slab_outline, bar.position[0]) for bar in joint_dowels(slab, dowels))
    return min((cut.length for cut in cuts if cut), default=0.0)


def joint_strength(work: Working, slab: MomentSlab, dowels: JointDowels) -> float:
    steel = work(steel_shear, dowels.section.area, slab.steel_yield)
    thickness = work.given("h", "Slab's minimum thickness at a dowel", _thickness(slab, dowels), dim.SIZE, "Drawing")
    effective = work(bearing_diameter, dowels.section.diameter, thickness)
    bearing = work(dowel_bearing, effective, slab.concrete_strength, slab.steel_yield)
    return work(joint_resistance, dowels.count, steel, bearing)


def check_joint_dowels(results: Results, slab: MomentSlab, loads: Loads) -> None:
    dowels = slab.joint_dowels
    if not dowels:
        return
    size = dowels.section
    if reason := loads.no_impact:
        results.incomplete(DOWEL_SHEAR, reason)
    else:
        work = Working()
        work.remark("A vehicle that strikes at a joint loads both slabs, so the dowels transfer half of its load.")
        demand = work(dowel_shear, work.take(loads["transverse_force"]))
        results.compare(DOWEL_SHEAR, demand, joint_strength(work, slab, dowels), dim.FORCE, work)
    work = Working()
    needed = work(minimum_embedment, size.diameter)
    results.compare(DOWEL_EMBEDMENT, needed, work(dowel_embedment, dowels.length), dim.SIZE, work)
