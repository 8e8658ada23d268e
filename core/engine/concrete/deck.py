"""A barrier on a bridge deck: the forces that it hands on, or the anchors of a bolted unit (LTRC 547; ACI 318)."""

import math
from itertools import pairwise

from copestone.core.calc.formula import Formula, formula
from copestone.core.calc.kinds import Area, Force, Length, Number, Size, Stress, Torque
from copestone.core.calc.maths import least, pi, sqrt
from copestone.core.calc.results import Results, Subject
from copestone.core.calc.steps import Tabulation, Value, Working, say
from copestone.core.engine.concrete.barrier import REGIONS, Region, YieldLines
from copestone.core.engine.loads import Loads
from copestone.core.model.barrier import Barrier
from copestone.core.model.section import Section
from copestone.core.model.supports import Anchors, Deck
from copestone.core.sketch import polygon
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN, PSI

GROUP = "Bolted unit"
ACI = "ACI 318 chapter 17 ‡"
FORCES = Subject("deck.forces", "Deck", "Forces on the deck", "AASHTO LRFD A13.4.2")
ANCHORS = Subject("anchors", GROUP, "Anchors", ACI)


@formula(
    "L_b",
    "Length of base that resists; the load spreads at 45°",
    "Ours",
    n="2 inside a unit and 1 at an end",
    L_u="the unit's length",
)
def spread(L_t: Length, n: Number, h: Size, L_u: Length) -> Length:
    return least(L_t + n * h, L_u)


@formula("V_u", "Shear on one anchor", "Ours")
def anchor_shear(F_t: Force, n_a: Number) -> Force:
    return F_t / n_a


@formula("N_u", "Tension in one anchor", "Ours", x_a="its distance from the back face")
def anchor_tension(V_u: Force, h: Size, x_a: Size) -> Force:
    return V_u * h / (0.9 * x_a)


@formula(
    "A_se", "Area through the threads, taken as three quarters of the shank's", "Ours", d_a="the anchor's diameter"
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
    "Breakout in tension, on one anchor's share of the cone",
    ACI,
    s_1="that share's length along the wall",
    s_2="its width across it",
    c_min="the least distance to an edge",
    h_ef="the embedment",
)
def breakout(N_b: Force, s_1: Size, s_2: Size, c_min: Size, h_ef: Size) -> Force:
    return 0.7 * N_b * s_1 * s_2 * least(0.7 + 0.2 * c_min / h_ef, 1) / (9 * h_ef**2)


@formula(
    "φN_sb",
    "Blowout of the side face, at the level of the head",
    ACI,
    c_1="the least distance to a face or an end",
    c_2="the distance to the other",
    A_b="the head's bearing area",
    s="the anchors' spacing",
)
def blowout(c_1: Size, c_2: Size, A_b: Area, f_c: Stress, s: Size) -> Force:
    return 0.7 * 160 * c_1 * sqrt(A_b * f_c * PSI) * least(s / (6 * c_1), 1) * least((1 + c_2 / c_1) / 4, 1)


@formula("φN_r", "Hairpins, in place of the concrete's breakout", ACI, A_s="their area at one anchor")
def hairpins(A_s: Area, f_y: Stress) -> Force:
    return 0.75 * A_s * f_y


@formula("φV_sa", "Steel in shear, at 0.6 fu with φ = 0.65", ACI, f_u="the anchor's tensile strength")
def steel_shear(A_se: Area, f_u: Stress) -> Force:
    return 0.65 * 0.6 * A_se * f_u


@formula(
    "V_b", "Basic breakout in shear, toward the traffic face", ACI, h_ef="the embedment", d_a="the anchor's diameter"
)
def basic_shear_breakout(h_ef: Size, d_a: Size, f_c: Stress, c_1: Size) -> Force:
    return least(7 * least(h_ef / d_a, 8) ** 0.2 * sqrt(d_a / IN), 9) * sqrt(f_c * PSI) * c_1 * sqrt(c_1 * IN)


@formula(
    "φV_cb",
    "Breakout in shear, on one anchor's share of the face",
    ACI,
    s_1="that share's length along the wall",
    c_2="the distance to the unit's end, or a far one inside a unit",
)
def shear_breakout(V_b: Force, s_1: Size, c_1: Size, c_2: Size) -> Force:
    return 0.7 * V_b * s_1 * least(0.7 + 0.2 * c_2 / c_1, 1) / (3 * c_1)


@formula("φV_cp", "Pryout", ACI, k_cp="2, or 1 for a very shallow anchor")
def pryout(k_cp: Number, φN_cb: Force) -> Force:
    return k_cp * φN_cb


@formula("U", "Tension and shear together", ACI, φN_n="the least resistance in tension", φV_n="the least in shear")
def interaction(N_u: Force, φN_n: Force, V_u: Force, φV_n: Force) -> Number:
    return N_u / φN_n + V_u / φV_n


@formula("T_u", "Torsion between anchors", "Ours", l="the length that one anchor takes from one side")
def unit_torsion(F_t: Force, h: Size, l: Size, L_t: Length) -> Torque:
    return F_t * h * least(l / L_t, 1)


@formula(
    "φT_cr",
    "Factored cracking torsion; open stirrups give no more",
    "ACI 318, 22.7.5 ‡",
    A_cp="the barrier's area",
    p_cp="its perimeter",
)
def cracking_torsion(phi: Number, f_c: Stress, A_cp: Area, p_cp: Size) -> Torque:
    return phi * 4 * sqrt(f_c * PSI) * A_cp**2 / p_cp


def check_deck(results: Results, section: Section, loads: Loads, lines: YieldLines | None) -> None:
    barrier, deck = section.barrier, section.deck
    assert barrier and deck
    if deck.connection == "bolted":
        _bolted(results, barrier, deck, loads)
    elif lines and lines.failures:
        columns = (("Region", None), ("M_c", dim.MOMENT_PER_LENGTH), ("T", dim.LINE_LOAD), ("L_c", dim.LENGTH))
        rows = [(f.region.words, f.base_moment, f.base_force, f.mechanism.length) for f in lines.failures]
        work = Working(
            [Tabulation("The deck must take the barrier's moment at its base, with the tension T", columns, rows)]
        )
        work += [
            loads[name] for name in ("vertical_force", "vertical_load_length", "longitudinal_force") if name in loads
        ]
        most = max(lines.failures, key=lambda failure: failure.base_moment)
        forces = Value(most.base_moment, dim.MOMENT_PER_LENGTH), Value(most.base_force, dim.LINE_LOAD)
        results.inform(FORCES, say("up to {} with {}", *forces), work)


def side_cover(barrier: Barrier, anchors: Anchors) -> float:
    """The least distance from an anchor's axis to either face, between the base and the head."""
    back, toe = polygon.base_corners(barrier.corners)
    x, head = back[0] + anchors.position, barrier.base + anchors.embedment
    levels = [y for y in polygon.break_levels(barrier.corners) if barrier.base + polygon.TOUCH < y < head]
    cuts = [polygon.level_cut(barrier.corners, level) for level in (*levels, head)]
    return min(anchors.position, toe[0] - x, *(min(x - cut.low, cut.high - x) if cut else 0.0 for cut in cuts))


def shear_edge(barrier: Barrier, anchors: Anchors) -> float:
    """How far a breakout's crack, rising 1.5 to 1 from the anchor's foot, runs across before it leaves the concrete."""
    back, toe = polygon.base_corners(barrier.corners)
    x, base = back[0] + anchors.position, barrier.base
    for low, high in pairwise(polygon.break_levels(barrier.corners)):
        middle = (low + high) / 2
        if cut := polygon.level_cut(barrier.corners, middle):
            first, last = (cut.high + cut.high_lean * (y - middle) - x - (y - base) / 1.5 for y in (low, high))
            if min(first, last) <= 0:
                level = low + (high - low) * first / (first - last) if first > 0 else low
                break
    else:
        level = barrier.top
    return min(max((level - base) / 1.5, polygon.TOUCH), toe[0] - x)


def _bolted(results: Results, barrier: Barrier, deck: Deck, loads: Loads) -> None:
    if loads.level not in (None, "TL-1", "TL-2"):
        results.warn("Above TL-2 only a crash test can qualify a bolted unit. LTRC's failed by torsion and breakout.")
    anchors = deck.anchors
    if loads.no_impact or not anchors:
        results.incomplete(
            ANCHORS, loads.no_impact or "A bolted unit's base holds only what its anchors give. Describe them."
        )
    elif not barrier.has_bars:
        results.incomplete(ANCHORS, "The anchors need the barrier's concrete and bars described.")
    elif side_cover(barrier, anchors) < anchors.diameter:
        results.fail(ANCHORS, "The anchors lie outside the barrier, or within a diameter of its face.")
    elif loads.value("load_height") <= barrier.base:
        results.incomplete(ANCHORS, "The barrier's base is not below the load.")
    elif 2 * anchors.end_distance > deck.unit_length:
        results.fail(ANCHORS, "The unit is shorter than its anchors' two end distances.")
    else:
        for region in REGIONS:
            _anchors(results, barrier, deck, anchors, loads, region)
        results.leave("The anchors' hold on the deck, and the longitudinal and vertical rail loads on them.")


def _anchors(results: Results, barrier: Barrier, deck: Deck, anchors: Anchors, loads: Loads, region: Region) -> None:
    def subject(key: str, title: str, source: str = ACI) -> Subject:
        return Subject(f"anchors.{region.key}.{key}", GROUP, f"{title} {region.words}", source)

    steps = Working()
    force, span = steps.take(loads["transverse_force"]), steps.take(loads["load_length"])
    arm = steps.given(
        "h", "From the load down to the base", loads.value("load_height") - barrier.base, dim.SIZE, "Drawing"
    )
    work = Working(steps)
    reach = max(anchors.spacing / 2, anchors.end_distance) if region.end else anchors.spacing / 2
    torque = work(unit_torsion, force, arm, min(reach, span / region.sides), span)
    outline, factor = barrier.corners, work.take(loads["torsion_factor"])
    capacity = work(
        cracking_torsion, factor, barrier.concrete_strength, polygon.region(outline).area, polygon.perimeter(outline)
    )
    results.compare(subject("torsion", "Torsion between anchors", "Ours"), torque, capacity, dim.TORQUE, work)

    length = steps(spread, span, region.sides, arm, deck.unit_length)
    in_unit = (deck.unit_length - 2 * anchors.end_distance) / anchors.spacing + 1
    within = (length - anchors.end_distance) / anchors.spacing + 1 if region.end else length / anchors.spacing
    count = steps.given(
        "n_a", "Whole anchors in that length", max(math.floor(min(within, in_unit) + 1e-9), 1), dim.NUMBER
    )
    shear = steps(anchor_shear, force, count)
    tension = steps(anchor_tension, shear, arm, anchors.position)
    pulled, sheared = _resistances(steps, barrier, anchors, region)
    for kind, demand, modes in (("tension", tension, pulled), ("shear", shear, sheared)):
        for key, (title, (capacity, own)) in modes.items():
            results.compare(
                subject(key, f"{title} in {kind}" if key != "pryout" else title),
                demand,
                capacity,
                dim.FORCE,
                steps + own,
            )
    work = Working(steps)
    weakest = [min(capacity for _, (capacity, _) in modes.values()) for modes in (pulled, sheared)]
    both = work(interaction, tension, weakest[0], shear, weakest[1])
    limit = work.given("U_max", "The limit of that sum", 1.2, dim.NUMBER, ACI)
    results.compare(subject("interaction", "Tension with shear"), both, limit, dim.NUMBER, work)


Modes = dict[str, tuple[str, tuple[float, Working]]]


def _resistances(steps: Working, barrier: Barrier, anchors: Anchors, region: Region) -> tuple[Modes, Modes]:
    depth, strength = anchors.embedment, min(barrier.concrete_strength, 10_000 * PSI)
    back, toe = polygon.base_corners(barrier.corners)
    behind, ahead = anchors.position, toe[0] - back[0] - anchors.position
    end = anchors.end_distance if region.end else 1.5 * max(depth, ahead)
    edge = min(behind, ahead, end)

    def along(reach: float) -> float:
        half = min(anchors.spacing / 2, reach)
        return half + min(half, end)

    def alone(relation: Formula[...], *args: float) -> tuple[float, Working]:
        work = Working()
        return work(relation, *args), work

    area = steps(thread_area, anchors.diameter)
    cone = Working()
    across = min(behind, 1.5 * depth) + min(ahead, 1.5 * depth)
    concrete = cone(breakout, cone(basic_breakout, strength, depth), along(1.5 * depth), across, edge, depth)
    face = Working()
    title = "From the anchor to where its crack meets the traffic face"
    reach = face.given("c_1", title, shear_edge(barrier, anchors), dim.SIZE, "Ours")
    basic = face(basic_shear_breakout, depth, anchors.diameter, strength, reach)
    spall = face(shear_breakout, basic, along(1.5 * reach), reach, end)
    lever = Working(cone)
    prised = lever(pryout, 2 if depth >= 2.5 * IN else 1, concrete)

    def reinforced(plain: tuple[float, Working], steel: float, symbol: str) -> tuple[float, Working]:
        return max(plain, alone(hairpins.named(symbol), steel, barrier.steel_yield), key=lambda found: found[0])

    pulled = {
        "steel": ("Steel", alone(steel_tension, area, anchors.tensile_strength)),
        "pullout": ("Pullout", alone(head_pullout, anchors.head_area, strength)),
        "breakout": ("Breakout", reinforced((concrete, cone), anchors.tension_steel, "φN_r")),
    }
    near, far = sorted((side_cover(barrier, anchors), end))
    if depth > 2.5 * near:
        pulled["blowout"] = ("Side blowout", alone(blowout, near, far, anchors.head_area, strength, anchors.spacing))
    sheared = {
        "steel_shear": ("Steel", alone(steel_shear, area, anchors.tensile_strength)),
        "shear_breakout": ("Breakout", reinforced((spall, face), anchors.shear_steel, "φV_r")),
        "pryout": ("Pryout", (prised, lever)),
    }
    return pulled, sheared
