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

# Shear friction counts on no higher a stress in its bars.
_HIGHEST_YIELD = 60 * KSI


@formula(
    "P_s",
    "Clamping force of the bars that cross the joint",
    A_i="each leg's area in the width b",
    f_i="the stress that it can reach at the joint, at most that of Grade 60",
    b="the width of a strip",
)
def clamping(A_i: Areas, f_i: Stresses, b: Size) -> LineLoad:
    return total(A * f for A, f in zip(A_i, f_i, strict=True)) / b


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
    """`steel` is that of a strip."""

    kind: str
    width: float
    strength: float
    steel: Sequence[Steel]


def joint_capacity(work: Working, joint: Joint, pressing: float) -> float:
    """Per length. `pressing` is Pc, the force across the joint, which the working has already given."""
    table = tables()["joints"]
    (cohesion, friction, first_limit, second_limit), source = table[joint.kind], table["source"]
    work.given("c", f"Cohesion of a {joint.kind} joint", cohesion, dim.STRESS, source)
    work.given("mu", f"Friction of a {joint.kind} joint", friction, dim.NUMBER, source)
    if joint.steel:
        stresses = [min(bar.limit, _HIGHEST_YIELD) for bar in joint.steel]
        clamp = work(clamping, [bar.area for bar in joint.steel], stresses, STRIP)
    else:
        clamp = work.given("P_s", "No bar crosses the joint", 0.0, dim.LINE_LOAD, "Drawing")
    if clamp + pressing < 0:
        return work.given("V_n", "The bars cannot hold the joint closed", 0.0, dim.LINE_LOAD)
    work.given("K_1", "The joint's limit, as a share of f′c", first_limit, dim.NUMBER, source)
    work.given("K_2", "The joint's limit, as a stress", second_limit, dim.STRESS, source)
    limits = (first_limit, joint.strength, second_limit)
    capacity = work(joint_resistance, cohesion, joint.width, friction, clamp, pressing, *limits)
    work.remark("The joint's φ is 1 in an impact, so this is also its factored resistance.")
    return capacity
