"""The limits on a footing beyond MwRSF's worked example, and the pier behind it."""

import math

import pytest
from fixtures.supports import ON_A_FOOTING, bars, changed, checks

from copestone.core.engine.section import check_concrete
from copestone.core.model.bars import CountedBars, PlacedBar
from copestone.core.model.supports import Pier


def footing(**changes):
    return {"footing": changes}


@pytest.mark.parametrize("counted", [True, False])
def test_steel_cannot_make_up_for_a_footing_that_would_crush(counted):
    heavy = {"end_stirrups": bars("#7", 2.5), "end_longitudinal_bars": CountedBars(size="#10", count=8)}
    found = checks(ON_A_FOOTING, **footing(width=13.0, depth=13.0, concrete_torsion=counted, **heavy))
    assert (found["footing.end.torsion"].status, found["footing.end.crushing"].status) == ("pass", "fail")
    assert found["footing.end.crushing"].capacity == pytest.approx(5 * 0.8 * math.sqrt(4000) * 13**3 / 1000)


def test_the_torsion_of_a_hinge_above_the_base_is_carried_down_to_the_footing():
    results = check_concrete(changed(ON_A_FOOTING, barrier={"shape": {"kind": "New Jersey", "top_width": 6.0}}))
    moment, length, hinge = (
        results.values[f"barrier.end.{name}"].value for name in ("cantilever_moment", "critical_length", "hinge_level")
    )
    assert hinge > 2
    assert results.checks["footing.end.torsion"].demand == pytest.approx(moment * length / 0.75 * 32 / (32 - hinge))


def test_the_end_region_reaches_as_far_as_the_yield_line_and_the_barriers_end_bars():
    assert checks(ON_A_FOOTING, **footing(end_length=96.0))["footing.end_length"][1:4] == ("fail", 120, 96)
    uniform = {"end_vertical_bars": None, "end_length": None}
    assert checks(ON_A_FOOTING, barrier=uniform)["footing.end_length"].status == "incomplete"
    results = check_concrete(changed(ON_A_FOOTING, barrier=uniform, **footing(end_length=96.0)))
    assert results.checks["footing.end_length"][1:3] == ("pass", results.values["barrier.end.critical_length"].value)
    assert "footing.end_length" not in checks(ON_A_FOOTING, **footing(end_stirrups=None, end_longitudinal_bars=None))


def placed(*places):
    return footing(longitudinal_bars=None, bars=tuple(PlacedBar(size="#8", position=place) for place in places))


FAILS = {
    "narrower than the barrier": (footing(width=8.0, depth=60.0), "footing.width"),
    "no room for stirrups": (footing(width=9.0, depth=9.0, cover=6.0), "footing.interior.torsion"),
    "stirrups too thick to bend": (footing(width=9.0, depth=60.0, stirrups=bars("#11", 6)), "footing.interior.torsion"),
    "a deep wall with few stirrups": (footing(depth=96.0, stirrups=bars("#8", 60)), "footing.interior.stirrup_spacing"),
    "a wide, thin mat": (footing(width=120.0, depth=9.0, end_stirrups=bars("#3", 6)), "footing.end.bending"),
    "bars in the middle": (
        placed(*((4.5 + x, -11.0 + y) for x in (-2, 2) for y in (-4, -1, 1.5, 4))),
        "footing.interior.bar_count",
    ),
    "bars in the cover": (
        placed(*((x, y) for x in (-5.75, 14.75) for y in (-20.0, -15.0, -7.0, -2.0))),
        "footing.interior.longitudinal",
    ),
}


@pytest.mark.parametrize(("changes", "name"), FAILS.values(), ids=FAILS)
def test_an_unsafe_or_unbuildable_footing_fails(changes, name):
    assert checks(ON_A_FOOTING, **changes)[name].status == "fail"


@pytest.mark.parametrize(
    ("changes", "minimum"),
    [
        ({}, 16.75),
        ({"test_level": "TL-4"}, 80),
        ({"barrier": {"shape": {"kind": "F-shape"}}}, 24),
        ({"barrier": {"shape": {"height": 30.0}}}, 24),
    ],
)
def test_only_a_tall_vertical_barrier_at_tl_3_may_stand_as_close_to_a_pier_as_tested(changes, minimum):
    assert checks(ON_A_FOOTING, pier=Pier(offset=18.0), **changes)["pier.offset"].demand == minimum
