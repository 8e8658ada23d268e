"""On random supports the ratios are continuous, and less steel or weaker concrete never improves them."""

import math
import random

import pytest
from fixtures.supports import BOLTED, KEYED, ON_A_DECK, ON_A_FOOTING, changed, checks, value_at, with_value

from copestone.core.engine.section import check_concrete
from copestone.core.model.barrier import SHAPES

SECTIONS = {"deck": ON_A_DECK, "bolted": BOLTED, "keyed": KEYED, "footing": ON_A_FOOTING}
SEEDS = range(6)
SIZES = ["#3", "#4", "#5", "#6", "#7", "#8"]
# Round sizes, because those are the ones that land exactly on a limit.
CHOICES = {
    "barrier.shape.kind": SHAPES,
    "barrier.shape.top_width": [8.0, 10.0, 12.0, 18.0],
    "deck.thickness": [8.0, 9.0, 12.0],
    "deck.overhang.length": [12.0, 24.0, 42.0, 72.0],
    "deck.overhang.edge_distance": [0.0, 2.0, 6.0],
    "deck.overhang.top_bars.size": SIZES[1:],
    "deck.overhang.top_bars.spacing": [3.0, 6.0, 12.0],
    "deck.anchors.spacing": [8.0, 11.0, 14.0, 22.0, 28.0],
    "deck.anchors.position": [4.0, 5.0, 6.0],
    "deck.anchors.embedment": [5.0, 10.0, 15.0, 25.0],
    "deck.anchors.hairpin_size": [None, "#3", "#5"],
    "deck.shear_key.position": [4.5, 5.0],
    "footing.width": [12.0, 18.0, 30.0],
    "footing.depth": [14.0, 18.0, 36.0],
    "footing.concrete_torsion": [True, False],
}
FACTORS = {
    "deck.overhang.concrete_strength": 0.8,
    "deck.overhang.steel_yield": 0.8,
    "deck.overhang.top_bars.spacing": 1.2,
    "deck.anchors.tension_steel": 0.7,
    "deck.anchors.shear_steel": 0.7,
    "deck.anchors.tensile_strength": 0.6,
    "deck.anchors.head_area": 0.5,
    "deck.anchors.plate_width": 0.8,
    "deck.shear_key.grout_strength": 0.6,
    "footing.steel_yield": 0.8,
    "footing.concrete_strength": 0.8,
    "footing.stirrups.spacing": 1.2,
    "footing.end_stirrups.spacing": 1.2,
}


def has(section, path):
    try:
        value_at(section, path)
    except AttributeError:
        return False
    return True


def sample(name, seed):
    dice, section = random.Random(seed), SECTIONS[name]
    for path, options in CHOICES.items():
        if has(section, path):
            section = with_value(section, path, dice.choice(options))
    return section


def ratios(section):
    found = checks(section).items()
    return {
        key: math.inf if check.ratio is None else check.ratio
        for key, check in found
        if key.startswith(("deck", "anchors", "shear_key", "footing"))
    }


def weakened(section):
    for path, factor in FACTORS.items():
        if has(section, path):
            yield path, with_value(section, path, value_at(section, path) * factor)
    for path in ("deck.overhang.top_bars.size", "footing.stirrups.size", "footing.end_longitudinal_bars.size"):
        if has(section, path):
            yield path, with_value(section, path, SIZES[SIZES.index(value_at(section, path)) - 1])
    if section.is_bolted:
        for path in ("barrier.concrete_strength", "barrier.steel_yield"):
            yield path, with_value(section, path, value_at(section, path) * 0.8)


@pytest.mark.parametrize("name", SECTIONS)
def test_the_sections_that_these_tests_start_from_pass(name):
    assert [key for key, check in checks(SECTIONS[name]).items() if check.status != "pass"] == []


@pytest.mark.parametrize("name", SECTIONS)
def test_moving_the_corners_by_a_hair_moves_no_ratio(name):
    for seed in SEEDS:
        dice, section = random.Random(seed), sample(name, seed)
        outline = tuple(tuple(v + dice.choice([-0.001, 0.001]) for v in point) for point in section.barrier.corners)
        moved = changed(section, barrier={"shape": None, "outline": outline})
        assert ratios(moved) == pytest.approx(ratios(section), rel=0.01), seed


@pytest.mark.parametrize("name", SECTIONS)
def test_less_steel_or_a_lower_strength_improves_no_ratio(name):
    for seed in SEEDS:
        section = sample(name, seed)
        before, strength = ratios(section), barrier_strength(section)
        for path, weaker in weakened(section):
            # Weaker concrete can develop less of the barrier's bars. The barrier then hands less to its support.
            if section.is_bolted or barrier_strength(weaker) == strength:
                after = ratios(weaker)
                better = [key for key, was in before.items() if after.get(key, was) < 0.97 * was]
                assert better == [], (seed, path)


def barrier_strength(section):
    return [
        value for key, value in check_concrete(section).values.items() if key.endswith("_moment") and "barrier" in key
    ]
