"""The anchorage in the deck: punching and bearing at the plates under it, and breakout of its edge."""

from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import greatest, least, pi, sqrt
from copestone.core.calc.kinds import Area, AreaPerLength, Force, Number, Size, Stress
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Value, Working, say
from copestone.core.engine.components import BOLTED_UNIT, REGIONS
from copestone.core.engine.concrete.deck.bolted.anchors import MAXIMUM_CONCRETE_STRENGTH, basic_shear_breakout
from copestone.core.engine.concrete.deck.bolted.hairpins import ACI
from copestone.core.engine.concrete.deck.overhang_strength import TopBars, steel_per_length, top_bars
from copestone.core.model.section import Section
from copestone.core.sketch.supports.deck import USUAL_DECK_STRENGTH, deck_fault
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN, KSI

PLATE_PUNCHING = BOLTED_UNIT.check("plate_punching", "Punching of the plates through the deck", PROGRAM_ASSUMPTION)
PLATE_BEARING = BOLTED_UNIT.check("plate_bearing", "Bearing of the plates on the deck", "ACI 318, 22.8 ‡")
EDGE = BOLTED_UNIT.check("deck_edge", "Breakout of the deck's edge", ACI)

_PLATE = "the plate's width"


@formula(
    "d", "Assumed effective depth of a deck whose bars are not described", PROGRAM_ASSUMPTION, t="the deck's thickness"
)
def assumed_depth(t: Size) -> Size:
    return 0.6 * t


@formula(
    "φV_p", "Punching, on the half of the perimeter that faces the unit's heel; φ = 0.75", PROGRAM_ASSUMPTION, w=_PLATE
)
def plate_punching(f_c: Stress, w: Size, d: Size) -> Force:
    return 0.75 * 0.125 * sqrt(f_c * KSI) * 2 * (w + d) * d


@formula("k", "Short shear span factor", PROGRAM_ASSUMPTION, x_a="the anchor's distance from the back face")
def short_span_gain(d: Size, x_a: Size) -> Number:
    return least(greatest(2 * d / (0.9 * x_a), 1), 2)


@formula("φV_r", "Shear along the row of plates; φ = 0.75", PROGRAM_ASSUMPTION, s="the anchors' spacing")
def row_shear(k: Number, f_c: Stress, s: Size, d: Size) -> Force:
    return 0.75 * k * 0.0632 * sqrt(f_c * KSI) * s * d


@formula(
    "A_p",
    "Area of the plate, less a hole ½ in wider than the anchor",
    PROGRAM_ASSUMPTION,
    w=_PLATE,
    d_a="the anchor's diameter",
)
def plate_area(w: Size, d_a: Size) -> Area:
    return w**2 - pi * (d_a + 0.5 * IN) ** 2 / 4


@formula("φB_n", "Bearing, with φ = 0.65", PLATE_BEARING.source)
def plate_bearing(f_c: Stress, A_p: Area) -> Force:
    return 0.65 * 0.85 * f_c * A_p


@formula(
    "φV_cb",
    "Breakout of the edge, on one anchor's tributary length, with φ = 0.7",
    ACI,
    s="the anchors' spacing",
    t="the deck's thickness",
)
def edge_breakout(V_b: Force, s: Size, c_1: Size, t: Size) -> Force:
    return 0.7 * V_b * least(s / (3 * c_1), 1) * sqrt(least(t / (1.5 * c_1), 1))


@formula(
    "φV_r",
    "Resistance of the top bars within half the edge distance of the anchor, with φ = 0.75",
    ACI,
    s="the anchors' spacing",
)
def edge_bars(A_s: AreaPerLength, f_s: Stress, c_1: Size, s: Size) -> Force:
    return 0.75 * A_s * f_s * least(c_1, s)


class AnchorForces(NamedTuple):
    """The forces on one anchor, with their working."""

    tension: float
    shear: float
    steps: Working


def deck_strength(results: Results, section: Section) -> float:
    assert section.deck
    if section.deck.overhang:
        return section.deck.overhang.concrete_strength
    note = "The deck's overhang is not described, so its concrete is taken as {} under the bolted unit."
    results.assume(say(note, Value(USUAL_DECK_STRENGTH, dim.STRESS)))
    return USUAL_DECK_STRENGTH


def weaker_concrete(results: Results, section: Section) -> float:
    assert section.barrier
    return min(section.barrier.concrete_strength, deck_strength(results, section))


def check_deck_anchorage(results: Results, section: Section, forces: AnchorForces) -> None:
    deck = section.deck
    assert deck and deck.anchors
    if deck.overhang and deck_fault(section):
        return  # The overhang fails for that, and has no depth to check with.
    bars = [top_bars(section, region.end) for region in REGIONS] if deck.overhang else []
    if deck.anchors.plate_width:
        _plates(results, section, forces, deck.anchors.plate_width, bars)
    elif not (section.by_others and section.by_others.deck):
        results.incomplete(PLATE_PUNCHING, "Enter the plate under the deck, or name the drawing that shows the deck.")
    if bars and not deck.shear_key:
        capacity, work = min((_edge(section, top) for top in bars), key=lambda found: found[0])
        results.compare(EDGE, forces.shear, capacity, dim.FORCE, forces.steps[:-1] + work)


def _plates(results: Results, section: Section, forces: AnchorForces, width: float, bars: list[TopBars]) -> None:
    deck = section.deck
    assert deck and deck.anchors
    anchors, strength = deck.anchors, deck_strength(results, section)
    to_the_edge = anchors.position + (deck.overhang.edge_distance if deck.overhang else 0.0)
    if width > min(2 * to_the_edge, anchors.spacing, 2 * anchors.end_distance):
        results.fail(PLATE_PUNCHING, "The plates overlap one another, or reach past the deck's edge.")
        return
    if width < anchors.diameter + 1 * IN:
        results.fail(PLATE_PUNCHING, "The plates are too small to cover the anchors' holes.")
        return
    work = Working(forces.steps)
    depth = (
        max(bars, key=lambda top: top.path.size.diameter).depth(work) if bars else work(assumed_depth, deck.thickness)
    )
    around = work(plate_punching, strength, width, depth)
    along = work(row_shear, work(short_span_gain, depth, anchors.position), strength, anchors.spacing, depth)
    work.remark("The lesser of the two governs.")
    results.compare(PLATE_PUNCHING, forces.tension, min(around, along), dim.FORCE, work)
    work = Working(forces.steps)
    capacity = work(plate_bearing, strength, work(plate_area, width, anchors.diameter))
    results.compare(PLATE_BEARING, forces.tension, capacity, dim.FORCE, work)
    results.assume("The plates under the deck are thick enough to bear evenly.")


def _edge(section: Section, bars: TopBars) -> tuple[float, Working]:
    deck = section.deck
    assert deck and deck.anchors and deck.overhang
    anchors, work = deck.anchors, Working()
    edge = anchors.position + deck.overhang.edge_distance
    work.given("c_1", "From the anchors to the deck's edge", edge, dim.SIZE, "Drawing")
    basic = work(
        basic_shear_breakout, deck.thickness, anchors.diameter, min(bars.strength, MAXIMUM_CONCRETE_STRENGTH), edge
    )
    plain = work(edge_breakout, basic, anchors.spacing, edge, deck.thickness)
    area = work(steel_per_length, bars.path.size.area, bars.path.spacing)
    crack = work.given(
        "x",
        "From the edge to where the crack crosses those bars, on average",
        5 * edge / 6,
        dim.SIZE,
        PROGRAM_ASSUMPTION,
    )
    steel = work(edge_bars, area, bars.stress(work, crack), edge, anchors.spacing)
    work.remark("The greater of the concrete and bar resistances is used.")
    return max(plain, steel), work
