"""Shear friction across a construction joint (AASHTO LRFD 5.8.4)."""

from collections.abc import Sequence
from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import least, total
from copestone.core.calc.kinds import Areas, LineLoad, Number, Size, Stress, Stresses
from copestone.core.calc.steps import Working
from copestone.core.engine.concrete.flexure import STRIP, Steel
from copestone.core.engine.loads import tables
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import KSI

# The maximum bar stress that shear friction may use.
_MAXIMUM_YIELD = 60 * KSI


@formula(
    "P_s",
    "Clamping force of the bars that cross the joint",
    A_i="each leg's area in the width b_u",
    f_i="the stress that it develops at the joint, limited to Grade 60",
    b_u="a unit width",
)
def clamping(A_i: Areas, f_i: Stresses, b_u: Size) -> LineLoad:
    return total(A * f for A, f in zip(A_i, f_i, strict=True)) / b_u


@formula(
    "V_n",
    "Shear resistance of the joint",
    "AASHTO LRFD 5.8.4.1 ‡",
    b_v="the width that is in contact",
)
def joint_resistance(
    c: Stress, b_v: Size, mu: Number, P_s: LineLoad, P_c: LineLoad, K_1: Number, f_c: Stress, K_2: Stress
) -> LineLoad:
    return least(c * b_v + mu * (P_s + P_c), least(K_1 * f_c, K_2) * b_v)


class Joint(NamedTuple):
    """A construction joint. `steel` is the reinforcement that crosses a 1 ft strip of it."""

    kind: str
    width: float
    strength: float
    steel: Sequence[Steel]


def joint_capacity(work: Working, joint: Joint, compression: float) -> float:
    """The resistance per unit length. `compression` is Pc, which the working has already given."""
    table = tables()["joints"]
    (cohesion, friction, first_limit, second_limit), source = table[joint.kind], table["source"]
    work.given("c", f"Cohesion of a {joint.kind} joint", cohesion, dim.STRESS, source)
    work.given("mu", f"Friction factor of a {joint.kind} joint", friction, dim.NUMBER, source)
    if joint.steel:
        stresses = [min(bar.limit, _MAXIMUM_YIELD) for bar in joint.steel]
        clamp = work(clamping, [bar.area for bar in joint.steel], stresses, STRIP)
    else:
        clamp = work.given("P_s", "No bar crosses the joint", 0.0, dim.LINE_LOAD, "Drawing")
    if clamp + compression < 0:
        return work.given("V_n", "The tension across the joint exceeds the clamping force", 0.0, dim.LINE_LOAD)
    work.given("K_1", "Fraction of f′c available for interface shear", first_limit, dim.NUMBER, source)
    work.given("K_2", "Limiting interface shear stress", second_limit, dim.STRESS, source)
    limits = (first_limit, joint.strength, second_limit)
    capacity = work(joint_resistance, cohesion, joint.width, friction, clamp, compression, *limits)
    work.remark("φ is 1 for impact, so this is also its factored resistance.")
    return capacity
