"""The grouted key under a bolted unit. LTRC 547 tested one, and gives no method for it."""

import shapely

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import sqrt
from copestone.core.calc.kinds import LineLoad, Size, Stress
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Working
from copestone.core.engine.components import SHEAR_KEY
from copestone.core.engine.concrete.deck.bolted.deck_anchorage import deck_strength
from copestone.core.model.outlines import base_line
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.cage import cage
from copestone.core.sketch.polygon import TOUCH
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import KSI

LUGS = f"{PROGRAM_ASSUMPTION}, after ACI 349's shear lugs ‡"
KEY = SHEAR_KEY.check("", "Shear key", LUGS)
BEARING = SHEAR_KEY.check("bearing", "Bearing on the shear key", LUGS)
GROUT_SHEAR = SHEAR_KEY.check("grout", "Shear of the key's grout", LUGS)
UNIT_SHEAR = SHEAR_KEY.check("unit", "Shear of the unit in front of the key", LUGS)
DECK_SHEAR = SHEAR_KEY.check("deck", "Shear of the deck behind the key", LUGS)


@formula(
    "φB_n",
    "Bearing on the key's side, with φ = 0.65",
    "ACI 318, 22.8 ‡",
    f_c="the strength of the weakest of the grout, the unit and the deck",
    h_k="the key's depth",
)
def key_bearing(f_c: Stress, h_k: Size) -> LineLoad:
    return 0.65 * 0.85 * f_c * h_k


@formula("φV_n", "Shear of plain concrete or grout, with φ = 0.75", LUGS, f_c="the strength of the concrete or grout")
def plain_shear(f_c: Stress, b_v: Size) -> LineLoad:
    return 0.75 * 0.125 * sqrt(f_c * KSI) * b_v


def check_shear_key(results: Results, section: Section, shear: float, steps: Working) -> None:
    """`shear` is per length. The key pushes the unit's concrete toward the traffic, and the deck's toward its edge."""
    barrier, deck = section.barrier, section.deck
    assert barrier and deck and deck.shear_key
    key, back = deck.shear_key, polygon.base_corners(barrier.corners)[0][0]
    left, right = back + key.position - key.width / 2, back + key.position + key.width / 2
    base = polygon.level_at(base_line(barrier.corners), back + key.position)
    cut = polygon.horizontal_cut(barrier.corners, base + key.depth)
    ahead = min(cut.high, polygon.base_corners(barrier.corners)[1][0]) - right if cut else 0.0
    if not cut or min(ahead, left - max(cut.low, back)) <= TOUCH or 2 * key.depth > deck.thickness:
        results.fail(KEY, "The key does not lie within the unit's base and the upper half of the deck.")
        return
    if _cuts_a_bar(section, shapely.box(left, base - key.depth, right, base + key.depth)):
        results.fail(KEY, "The key runs into the bars of the unit or of the deck.")
        return

    in_the_deck = deck_strength(results, section)
    work = Working(steps)
    capacity = work(key_bearing, min(key.grout_strength, barrier.concrete_strength, in_the_deck), key.depth)
    results.compare(BEARING, shear, capacity, dim.LINE_LOAD, work)
    behind = left - back + (deck.overhang.edge_distance if deck.overhang else 0.0)
    for subject, what, strength, width in (
        (GROUT_SHEAR, "The key's width", key.grout_strength, key.width),
        (UNIT_SHEAR, "From the key to the traffic face", barrier.concrete_strength, ahead),
        (
            DECK_SHEAR,
            "From the key to the deck's edge, and at most the concrete under it",
            in_the_deck,
            min(behind, deck.thickness - key.depth),
        ),
    ):
        work = Working(steps)
        capacity = work(plain_shear, strength, work.given("b_v", what, width, dim.SIZE, "Drawing"))
        results.compare(subject, shear, capacity, dim.LINE_LOAD, work)
    results.assume("The shear key runs the unit's whole length, and takes all of the transverse shear.")


def _cuts_a_bar(section: Section, key: shapely.Polygon) -> bool:
    for end in (False, True):
        bars = cage(section, end)
        shapes = [(shapely.Point(bar.position), bar.size) for bar in bars.longitudinal]
        lines = [(shapely.LineString(bar.drawn), bar.size) for bar in bars.transverse]
        if any(key.distance(shape) < size.diameter / 2 - TOUCH for shape, size in (*shapes, *lines)):
            return True
    return False
