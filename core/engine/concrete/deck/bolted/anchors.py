"""What one anchor resists in the unit, in each way that it can fail (ACI 318 chapter 17)."""

from typing import NamedTuple

from copestone.core.calc.formula import Formula, formula
from copestone.core.calc.functions import least, pi, sqrt
from copestone.core.calc.kinds import Area, Force, Number, Size, Stress
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Working, say
from copestone.core.calc.subjects import Region
from copestone.core.engine.concrete.deck.bolted.fit import shear_edge, side_cover
from copestone.core.engine.concrete.deck.bolted.hairpins import ACI, shear_hairpins, tension_hairpins
from copestone.core.model.barrier import Barrier
from copestone.core.model.supports import Anchors
from copestone.core.sketch import polygon
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN, PSI

MAXIMUM_CONCRETE_STRENGTH = 10_000 * PSI


@formula(
    "A_se",
    "Area through the threads, taken as three quarters of the shank's",
    PROGRAM_ASSUMPTION,
    d_a="the anchor's diameter",
)
def thread_area(d_a: Size) -> Area:
    return 0.75 * pi * d_a**2 / 4


@formula("φN_sa", "Steel in tension, with φ = 0.75", ACI, f_u="the anchor's tensile strength")
def steel_tension(A_se: Area, f_u: Stress) -> Force:
    return 0.75 * A_se * f_u


@formula("φN_p", "Pullout of the head in cracked concrete, with φ = 0.7", ACI, A_b="the head's bearing area")
def head_pullout(A_b: Area, f_c: Stress) -> Force:
    return 0.7 * 8 * A_b * f_c


@formula("N_b", "Basic breakout in tension", ACI, h_ef="the embedment")
def basic_breakout(f_c: Stress, h_ef: Size) -> Force:
    return 24 * sqrt(f_c * PSI) * h_ef * sqrt(h_ef * IN)


@formula(
    "φN_cb",
    "Breakout in tension, on one anchor's tributary part of the cone, with φ = 0.7",
    ACI,
    s_1="the tributary length along the wall",
    s_2="the tributary width across the wall",
    c_min="the minimum distance to an edge",
    h_ef="the embedment",
)
def breakout(N_b: Force, s_1: Size, s_2: Size, c_min: Size, h_ef: Size) -> Force:
    return 0.7 * N_b * s_1 * s_2 * least(0.7 + 0.2 * c_min / h_ef, 1) / (9 * h_ef**2)


@formula(
    "φN_sb",
    "Blowout of the side face, at the level of the head, with φ = 0.7",
    ACI,
    c_1="the minimum distance to a face or an end",
    c_2="the edge distance at right angles to c_1",
    A_b="the head's bearing area",
    s="the anchors' spacing",
)
def blowout(c_1: Size, c_2: Size, A_b: Area, f_c: Stress, s: Size) -> Force:
    return 0.7 * 160 * c_1 * sqrt(A_b * f_c * PSI) * least(s / (6 * c_1), 1) * least((1 + c_2 / c_1) / 4, 1)


@formula("φV_sa", "Steel in shear, at 0.6 fu with φ = 0.65", ACI, f_u="the anchor's tensile strength")
def steel_shear(A_se: Area, f_u: Stress) -> Force:
    return 0.65 * 0.6 * A_se * f_u


@formula("V_b", "Basic breakout in shear", ACI, h_ef="the embedment", d_a="the anchor's diameter")
def basic_shear_breakout(h_ef: Size, d_a: Size, f_c: Stress, c_1: Size) -> Force:
    return least(7 * least(h_ef / d_a, 8) ** 0.2 * sqrt(d_a / IN), 9) * sqrt(f_c * PSI) * c_1 * sqrt(c_1 * IN)


@formula(
    "φV_cb",
    "Breakout in shear, on one anchor's tributary part of the face, with φ = 0.7",
    ACI,
    s_1="the tributary length along the wall",
    c_2="the distance to the unit's end, taken as large for an interior segment",
)
def shear_breakout(V_b: Force, s_1: Size, c_1: Size, c_2: Size) -> Force:
    return 0.7 * V_b * s_1 * least(0.7 + 0.2 * c_2 / c_1, 1) / (3 * c_1)


@formula("φV_cp", "Pryout", ACI, k_cp="2, or 1 for a very shallow anchor")
def pryout(k_cp: Number, φN_cb: Force) -> Force:
    return k_cp * φN_cb


@formula(
    "φV_ce",
    "Breakout in shear toward the unit's end, with φ = 0.7",
    ACI,
    s_2="the width of the base that the crack crosses",
    c_2="the minimum distance to a face",
)
def end_breakout(V_b: Force, s_2: Size, c_1: Size, c_2: Size) -> Force:
    return 0.7 * V_b * s_2 * least(0.7 + 0.2 * c_2 / c_1, 1) / (3 * c_1)


class AnchorStrength(NamedTuple):
    """One failure `mode`, such as "Pullout". `action` is "tension" or "shear", where the title has to say which."""

    mode: str
    action: str | None
    capacity: float
    steps: Working

    @property
    def title(self) -> str:
        return f"{self.mode} in {self.action}" if self.action else self.mode


class Resistances(NamedTuple):
    """The modes by their checks' keys. `along` holds those of shear along the unit."""

    tension: dict[str, AnchorStrength]
    shear: dict[str, AnchorStrength]
    along: tuple[AnchorStrength, ...]


def _mode(mode: str, action: str | None, earlier: Working, relation: Formula[...], *args: float) -> AnchorStrength:
    work = Working(earlier)
    return AnchorStrength(mode, action, work(relation, *args), work)


def _reinforced(plain: AnchorStrength, hairpins: tuple[float, Working]) -> AnchorStrength:
    """Hairpins act once the concrete has cracked, so the two do not add."""
    capacity, steps = hairpins
    if not steps:
        return plain
    work = plain.steps + steps
    work.append(say("The greater of the concrete and hairpin resistances is used."))
    return plain._replace(capacity=max(plain.capacity, capacity), steps=Working(work))


def resistances(barrier: Barrier, anchors: Anchors, region: Region) -> Resistances:
    depth, strength = anchors.embedment, min(barrier.concrete_strength, MAXIMUM_CONCRETE_STRENGTH)
    back, toe = polygon.base_corners(barrier.corners)
    behind, ahead = anchors.position, toe[0] - back[0] - anchors.position
    side = side_cover(barrier, anchors)
    end = anchors.end_distance if region.end else max(1.5 * max(depth, ahead), 3 * side)

    def along(reach: float) -> float:
        half = min(anchors.spacing / 2, reach)
        return half + min(half, end)

    def across(reach: float) -> float:
        return min(behind, reach) + min(ahead, reach)

    shank, work = Working(), Working()
    area = shank(thread_area, anchors.diameter)
    basic, edge = work(basic_breakout, strength, depth), min(behind, ahead, end)
    cone = _mode("Breakout", "tension", work, breakout, basic, along(1.5 * depth), across(1.5 * depth), edge, depth)
    head = (anchors.head_area, strength)
    tension = {
        "steel": _mode("Steel", "tension", shank, steel_tension, area, anchors.tensile_strength),
        "pullout": _mode("Pullout", "tension", Working(), head_pullout, *head),
        "breakout": _reinforced(cone, tension_hairpins(barrier, anchors)),
        "blowout": _mode("Side blowout", "tension", Working(), blowout, *sorted((side, end)), *head, anchors.spacing),
    }

    work = Working()
    title = "From the anchor to where its crack meets the traffic face"
    reach = work.given("c_1", title, shear_edge(barrier, anchors), dim.SIZE, PROGRAM_ASSUMPTION)
    basic = work(basic_shear_breakout, depth, anchors.diameter, strength, reach)
    spall = _mode("Breakout", "shear", work, shear_breakout, basic, along(1.5 * reach), reach, end)
    shear = {
        "steel_shear": _mode("Steel", "shear", shank, steel_shear, area, anchors.tensile_strength),
        "shear_breakout": _reinforced(spall, shear_hairpins(barrier, anchors)),
        "pryout": _mode("Pryout", None, cone.steps, pryout, 2 if depth >= 2.5 * IN else 1, cone.capacity),
    }

    lengthwise = [shear["steel_shear"], shear["pryout"]]
    if region.end:
        work = Working()
        work.given("c_1", "From the last anchor to the unit's end", end, dim.SIZE, "Entered")
        basic = work(basic_shear_breakout, depth, anchors.diameter, strength, end)
        lengthwise.append(
            _mode("Breakout", None, work, end_breakout, basic, across(1.5 * end), end, min(behind, ahead))
        )
    return Resistances(tension, shear, tuple(lengthwise))
