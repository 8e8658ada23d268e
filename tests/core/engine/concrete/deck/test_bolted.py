"""A bolted unit's anchors, hairpins, plates and shear key, against work by hand."""

import math

import pytest
from fixtures.supports import BOLTED, KEYED, bars, checks

from copestone.core.model.bars import PlacedBar
from copestone.core.model.by_others import ByOthers
from copestone.core.model.overrides import Overrides

# 27 kip at 20 in spreads over 48 + 2 × 20 in, which holds four whole anchors.
SHEAR, TENSION = 27 / 4, 27 / 4 * 20 / (0.9 * 9)


def anchors(**changes):
    return {"deck": {"anchors": changes}}


def key(**changes):
    return {"deck": {"shear_key": changes}}


def test_anchors_by_hand():
    found, area = checks(BOLTED), 0.75 * math.pi / 4
    assert found["anchors.interior.steel"][2:4] == pytest.approx((TENSION, 0.75 * area * 105))
    assert found["anchors.interior.steel_shear"][2:4] == pytest.approx((SHEAR, 0.65 * 0.6 * area * 105))
    assert found["anchors.interior.pullout"].capacity == pytest.approx(0.7 * 8 * 4 * 5)
    assert found["anchors.interior.heel"].capacity == pytest.approx(0.65 * 0.85 * 4 * 1.8 * 18)
    plain = checks(BOLTED, **anchors(tension_steel=0.0))["anchors.interior.breakout"]
    basic = 24 * math.sqrt(5000) * 10**1.5 / 1000
    assert plain.capacity == pytest.approx(0.7 * 18 * 16.25 / 900 * (0.7 + 0.3 * 7.25 / 15) * basic)


@pytest.mark.parametrize(
    ("shape", "edge"),
    [
        ({"kind": "vertical", "top_width": 16.25}, 7.25),
        # From the reveal the face leans in by 4.875 in over 7 in, and the crack rises 1.5 in for each inch across.
        ({}, (7.25 + 3 * 4.875 / 7) / (1 + 1.5 * 4.875 / 7)),
        ({"kind": "vertical", "top_width": 40.0}, 32 / 1.5),
    ],
)
def test_an_anchor_breaks_out_in_shear_where_its_crack_meets_the_surface(shape, edge):
    found = checks(BOLTED, barrier={"shape": shape}, **anchors(shear_steel=0.0))["anchors.interior.shear_breakout"]
    basic = 9 * math.sqrt(5000) * edge**1.5 / 1000
    assert found.capacity == pytest.approx(0.7 * basic * min(18 / (3 * edge), 1), rel=1e-4)


def test_hairpins_count_as_far_as_they_develop_on_both_sides_of_the_crack():
    hook, full = 0.02 * 60_000 * 0.5 / math.sqrt(5000), 0.75 * 0.8 * 60
    found = checks(BOLTED)
    assert found["anchors.interior.breakout"].capacity == pytest.approx(full * (10 * 5 / 6 - 1.5) / hook)
    assert found["anchors.interior.shear_breakout"].capacity == pytest.approx(full * (9 - 1.5) / 12)
    for embedment, share in ((15.0, 1), (27.0, (32 - 22.5 - 1.5) / 12)):
        found = checks(BOLTED, **anchors(embedment=embedment, position=6.0))
        assert found["anchors.interior.breakout"].capacity == pytest.approx(full * share)


def test_hairpins_cannot_develop_in_a_shallow_cone():
    shallow = anchors(embedment=4.0, tension_steel=0.62, shear_steel=0.4, hairpin_size=None)
    check = checks(BOLTED, **shallow)["anchors.interior.breakout"]
    assert (check.demand, check.capacity) == pytest.approx((16.7, 9.5), abs=0.05)


def test_hairpins_cannot_develop_above_an_anchor_in_the_toe():
    in_the_toe = {"position": 12.0, "embedment": 7.0}
    plain, reinforced = (checks(BOLTED, **anchors(tension_steel=area, **in_the_toe)) for area in (0.0, 0.8))
    assert reinforced["anchors.end.breakout"].capacity == plain["anchors.end.breakout"].capacity


def test_only_the_hairpins_that_fit_near_the_anchor_count():
    many, more = (checks(BOLTED, **anchors(tension_steel=area))["anchors.end.breakout"] for area in (3.2, 4.8))
    assert many.capacity == more.capacity


def test_the_longitudinal_load_joins_the_transverse():
    found = checks(BOLTED)
    along = 9 / 13
    pulled = (TENSION + 3 * along * 20 / 240) / found["anchors.interior.breakout"].capacity
    across, pryout = found["anchors.interior.shear_breakout"].capacity, found["anchors.interior.pryout"].capacity
    sheared = math.hypot(SHEAR / min(across, pryout), along / pryout)
    assert found["anchors.interior.longitudinal"].ratio == pytest.approx((pulled + sheared) / 1.2)


def test_the_plates_and_the_edge_of_the_deck_by_hand():
    found, depth = checks(BOLTED), 10 - 2.5 - 0.3125
    row = 0.75 * 2 * depth / 8.1 * 0.0632 * 2 * 18 * depth
    assert found["anchors.plate_punching"][2:4] == pytest.approx((TENSION, row))
    assert found["anchors.plate_bearing"].capacity == pytest.approx(0.65 * 0.85 * 4 * (25 - math.pi * 0.75**2))
    alone = checks(BOLTED, **anchors(spacing=40.0))["anchors.plate_punching"]
    assert alone.capacity == pytest.approx(0.75 * 0.25 * 2 * (5 + depth) * depth)
    stress = 60 * (11 * 5 / 6 - 2.5) / (0.02 * 60_000 * 0.625 / math.sqrt(4000))
    assert found["anchors.deck_edge"][2:4] == pytest.approx((SHEAR, 0.75 * 0.31 / 6 * 11 * stress))


def test_without_a_plate_the_hold_on_the_deck_is_incomplete_unless_a_drawing_shows_it():
    bare = anchors(plate_width=None)
    assert checks(BOLTED, **bare)["anchors.plate_punching"].status == "incomplete"
    assert "anchors.plate_punching" not in checks(BOLTED, by_others=ByOthers(deck="Sheet 12"), **bare)


def test_a_shear_key_takes_the_transverse_shear_from_the_anchors():
    found = checks(KEYED, **anchors(shear_steel=0.0))
    assert {"anchors.end.shear_breakout", "anchors.end.interaction", "anchors.deck_edge"}.isdisjoint(found)
    assert found["anchors.end.longitudinal"].status == "pass"
    assert found["shear_key.bearing"][2:4] == pytest.approx((27 / 68, 0.65 * 0.85 * 4 * 1.5))
    for name, strength, width in (("grout", 5, 4), ("unit", 5, 16.25 - 9), ("deck", 4, 5 + 2)):
        assert found[f"shear_key.{name}"].capacity == pytest.approx(0.75 * 0.125 * math.sqrt(strength) * width)


FAILS = {
    "in the air": (BOLTED, anchors(position=30.0), "anchors"),
    "at the very end": (BOLTED, anchors(end_distance=1.0, diameter=1.5), "anchors"),
    "up to the top": (BOLTED, anchors(position=4.5, embedment=31.5), "anchors"),
    "crowded": (BOLTED, anchors(spacing=3.0), "anchors"),
    "one to a unit": (BOLTED, {"deck": {"unit_length": 24.0}}, "anchors"),
    "heads too large": (BOLTED, anchors(head_area=60.0), "anchors"),
    "through a bar": (BOLTED, {"barrier": {"bars": (PlacedBar(position=(9.0, 5.0)),)}}, "anchors"),
    "a heap of hairpins": (BOLTED, anchors(tension_steel=10.0), "anchors"),
    "a hairpin that cannot be bent": (BOLTED, anchors(tension_steel=10.0, hairpin_size=None), "anchors"),
    "far apart": (BOLTED, anchors(spacing=200.0), "anchors.spacing"),
    "far from the end": (BOLTED, anchors(end_distance=40.0), "anchors.end_distance"),
    "at the heel": (BOLTED, anchors(position=3.0), "anchors.end.heel"),
    "a short piece between joints": (BOLTED, {"barrier": {"joint_spacing": 36.0}}, "anchors.interior.steel"),
    "a great longitudinal load": (
        BOLTED,
        {"overrides": Overrides(longitudinal_force=150.0)},
        "anchors.end.longitudinal",
    ),
    "a small plate": (BOLTED, anchors(plate_width=2.5), "anchors.plate_bearing"),
    "a plate past the edge": (BOLTED, anchors(plate_width=24.0), "anchors.plate_punching"),
    "a thin deck": (BOLTED, {"deck": {"thickness": 7.0}}, "anchors.plate_punching"),
    "a bare edge": (
        BOLTED,
        {"deck": {"overhang": {"edge_distance": 0.0, "top_bars": bars("#4", 12)}}},
        "anchors.deck_edge",
    ),
    "a key off the base": (KEYED, key(position=15.0), "shear_key"),
    "a key through the deck's bars": (KEYED, key(depth=3.0), "shear_key"),
    "a sliver of a key": (KEYED, key(width=1.0), "shear_key.grout"),
    "a shallow key of weak grout": (KEYED, key(depth=0.25, grout_strength=2.0), "shear_key.bearing"),
    "a key at the toe": (KEYED, key(position=13.5, depth=1.0), "shear_key.unit"),
}


@pytest.mark.parametrize(("section", "changes", "name"), FAILS.values(), ids=FAILS)
def test_an_unsafe_or_unbuildable_connection_fails(section, changes, name):
    assert checks(section, **changes)[name].status == "fail"
