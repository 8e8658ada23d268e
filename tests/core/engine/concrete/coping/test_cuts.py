"""The cuts from the load to the heel, against work by hand and against a plain search."""

import math
import random

import numpy as np
import pytest
from drawn import CRASH_TESTED, counted, flat, outline, placed, project_of, results_of, shape, spaced

from copestone.core.engine.concrete import cut_arrays, flexure
from copestone.core.engine.concrete.cut_lines import CutLines
from copestone.core.sketch.cage import cage
from copestone.core.units.registry import FT

FLAT = {
    "barrier": {"shape": shape("vertical", 32, 12)},
    "moment_slab": flat(12, 12, 72) | {"precast_unit_length": "10 ft"},
}
DOWELED = {"moment_slab": {"joint_dowels": {"size": "#9", "count": 2, "length": "36 in"}}}


def drawn_only(*changes):
    """In format 2, which assumes no coping ties and no bottom mat."""
    return results_of(DOWELED, *changes, file_format=2)


@pytest.mark.parametrize("seed", range(10))
def test_the_arrays_agree_with_the_printed_working(seed):
    dice, bars = random.Random(seed), cage(project_of({}).sections[0]).transverse
    cuts = [
        ((dice.uniform(0, 12), dice.uniform(-18, 5)), (dice.uniform(10, 40), dice.uniform(-10, 20))) for _ in range(30)
    ]
    strength, tension = dice.uniform(3, 8), dice.uniform(-0.2, 1.0)
    found = cut_arrays.strengths(cut_arrays.crossings(bars, np.array(cuts)), strength, tension)
    blocks = [
        flexure.about_the_block(flexure.Working(), 1.0, flexure.steel_across(bars, cut, 1.0), strength, tension)
        for cut in cuts
    ]
    assert found.moment.tolist() == pytest.approx([block.moment if block else 0.0 for block in blocks], rel=1e-3)
    assert np.count_nonzero(found.moment) > 20


def test_the_slab_at_its_root_by_hand():
    checks = drawn_only(FLAT).checks
    pull, depth, share = 0.44 * 120 / 8 * 60, 12 - 2 - 0.375, (70 - 12.03) / 58
    block = (pull - share * 54) / (0.85 * 4 * 120)
    assert checks["slab.cut"][2:4] == pytest.approx((share * 54 * (32 + 12 - block / 2), pull * (depth - block / 2)))
    assert checks["slab.shear"][2:4] == pytest.approx((54 * (32 + 6) / 58, 0.0632 * 2 * 120 * depth))


def test_the_joint_of_the_coping_and_slab_by_hand():
    check = drawn_only(FLAT).checks["coping.joint_shear"]
    assert check.demand == pytest.approx(math.hypot(54 * 38 / 58, 18) / 120)
    # The top bar bends down the coping's back, so it is developed at the joint.
    assert check.capacity == pytest.approx(0.075 * 12 + 0.6 * (0.44 / 8 * 60 - 54 / 120))


def test_the_crash_tested_section_holds_narrowly_at_its_thinnest_cut():
    results = results_of(CRASH_TESTED)
    assert results.checks["coping.cut"].ratio == pytest.approx(0.93, abs=0.02)
    assert results.detail(CutLines).lines["coping.cut"][0] == pytest.approx((11.75, -19))


@pytest.mark.parametrize(("end", "holds"), [("straight", False), ("hooked", False), ("bent", True)])
def test_the_crash_tested_section_needs_its_slab_bars_bent_on_into_the_barrier(end, holds):
    heel, slope = (62, -17.1), 0.125
    if end == "bent":
        bar = placed("#6", 10, heel, (2.5, -17.1 + 59.5 * slope), (2.5, 14))
    else:
        bar = placed("#6", 10, heel, (7, -17.1 + 55 * slope), last=end)
    results = results_of(CRASH_TESTED, {"moment_slab": {"transverse_bars": None, "dowels": [bar]}})
    assert (results.checks["coping.cut"].status == "pass") == holds


def test_a_crack_between_two_cages_that_do_not_overlap_is_found():
    results = drawn_only(
        {
            "barrier": {"vertical_bars": {"embedment": "5 in", "hooked": True}},
            "moment_slab": {
                "coping_outline": outline((0, 0), (0, -24), (20, -24), (20, -12), (16.25, 0)),
                "slab_outline": outline((20, -24), (66, -24), (66, -12), (20, -12)),
            },
        }
    )
    (_, hinge), (_, far) = results.detail(CutLines).lines["coping.cut"]
    assert results.checks["coping.cut"].capacity == 0
    assert -14.4 < (hinge + far) / 2 < -4


def test_a_longer_unit_is_no_weaker_and_spreads_the_load_no_farther_than_the_yield_line():
    def width(unit, length="30 ft", **barrier):
        results = results_of({"moment_slab": {"precast_unit_length": unit, "length": length}, "barrier": barrier})
        return results.values["coping.resisting_width"].value, results

    assert [width(unit)[0] for unit in ("6 ft", "10 ft", "30 ft", None)] == [6 * FT, 10 * FT, 10 * FT, 10 * FT]
    assert width(None, "3 ft")[0] == 3 * FT
    wide, results = width(None, longitudinal_bars=counted("#9", 12), vertical_bars=spaced("#3", 18))
    length, hinge = (results.values[f"barrier.end.{name}"].value for name in ("critical_length", "hinge_level"))
    assert wide == pytest.approx(length + 32 - hinge) and wide > 10 * FT


def test_end_bars_count_over_their_own_length_alone():
    def capacity(**barrier):
        return drawn_only(FLAT, {"barrier": barrier}).checks["barrier.whole_length"].capacity

    light, heavy = capacity(), capacity(vertical_bars=spaced("#5", 4))
    assert capacity(end_vertical_bars=spaced("#5", 4), end_length="2 ft") == pytest.approx(0.6 * light + 0.4 * heavy)


def test_stirrups_that_are_drawn_add_to_the_shear_resistance():
    stirrups = [placed("#4", 12, (x, -9.5), (x, -2.5), first="hooked", last="hooked") for x in range(8, 70, 3)][:20]
    plain, with_stirrups = (
        drawn_only(FLAT, {"moment_slab": {"dowels": bars}}).checks["slab.shear"].capacity for bars in ([], stirrups)
    )
    assert with_stirrups > 1.3 * plain


def test_a_notch_in_the_slab_is_cut_through():
    notched = outline((12, -12), (30, -12), (30, -5), (31, -5), (31, -12), (72, -12), (72, 0), (12, 0))
    results = drawn_only(FLAT, {"moment_slab": {"slab_outline": notched}})
    assert results.checks["slab.cut"].status == "fail"
    assert 30 < results.detail(CutLines).lines["slab.cut"][0][0] < 31


def test_outlines_that_enclose_a_void_are_incomplete():
    hollow = outline((12, -12), (72, -12), (72, 0), (12, 0), (12, -4), (16, -4), (16, -8), (12, -8))
    assert drawn_only(FLAT, {"moment_slab": {"slab_outline": hollow}}).checks["coping.cut"].status == "incomplete"


@pytest.mark.parametrize(
    "base", [((0, 0), (12, 0.5)), ((0, 0), (4, 0), (4, -1.5), (8, -1.5), (8, 0), (12, 0))], ids=str
)
def test_a_sloping_or_keyed_base_holds_about_what_a_level_one_does(base):
    coping = outline((0, -12), (12, -12), *base[::-1])
    changes = {
        "barrier": {"shape": None, "outline": outline(*base, (12, 32), (0, 32))},
        "moment_slab": {"coping_outline": coping},
    }
    level, other = (drawn_only(FLAT, change).checks for change in ({}, changes))
    for key in ("barrier.end", "barrier.whole_length", "barrier.end.base_shear", "coping.cut"):
        assert other[key].ratio == pytest.approx(level[key].ratio, rel=0.06), key


def test_what_overhangs_point_a_adds_its_weight_and_the_moment_falls_only_beyond_it():
    far = {"moment_slab": flat(12, 12, 144) | {"panel_setback": "42 in", "panel_thickness": "6 in"}}
    results = drawn_only(FLAT, far, {"moment_slab": {"precast_unit_length": "10 ft"}})
    (x, _), _ = results.detail(CutLines).lines["slab.cut"]
    dead = 0.15 / FT**3 * 120 * (12 * 32 * (48 - 6) + 48 * 12 * 24)
    block = (0.44 * 15 * 60 - 54) / (0.85 * 4 * 120)
    assert x == pytest.approx(48, abs=0.1)
    assert results.checks["slab.cut"].demand == pytest.approx(54 * (44 - block / 2) + dead, rel=0.002)


def test_a_cornice_does_not_move_the_critical_section():
    corniced = outline((-6, 0), (-6, -3), (0, -3), (0, -12), (12, -12), (12, 0))
    plain, other = (drawn_only(FLAT, change).checks for change in ({}, {"moment_slab": {"coping_outline": corniced}}))
    assert other["coping.bending"].ratio == pytest.approx(plain["coping.bending"].ratio)


def test_joints_that_leave_an_odd_piece_are_warned_of():
    def warned(length):
        changes = {
            "barrier": {"joint_spacing": "20 ft"},
            "moment_slab": {"length": length, "precast_unit_length": None},
        }
        return any("none is under 20'-0\"" in warning.text("US") for warning in results_of(changes).warnings)

    assert (warned("22 ft"), warned("40 ft")) == (True, False)
