"""The barrier's bars in a deck and in a footing."""

import pytest
from fixtures.supports import ON_A_DECK, ON_A_FOOTING, checks

from copestone.core.model.barrier import Moments
from copestone.core.model.bars import Dowel
from copestone.core.model.by_others import ByOthers


def anchorage(*dowels, **vertical):
    return checks(ON_A_FOOTING, barrier={"vertical_bars": vertical, "dowels": dowels})["footing.interior.anchorage"]


@pytest.mark.parametrize(("section", "support"), [(ON_A_DECK, "deck"), (ON_A_FOOTING, "footing")])
def test_a_barrier_whose_bars_stop_at_its_base_fails(section, support):
    check = checks(section, barrier={"vertical_bars": {"embedment": 0.0}})[f"{support}.interior.anchorage"]
    assert (check.status, check.reason.text("US")) == ("fail", f"None of the barrier's bars enters the {support}.")


@pytest.mark.parametrize(
    ("vertical", "needed", "provided"),
    [
        ({}, 6, 20.5),
        ({"embedment": 12.0, "size": "#6"}, 12, 12),
        ({"embedment": 11.0}, 12, 11),
        ({"embedment": 6.0, "hooked": True}, 6, 6),
        ({"embedment": 7.0, "hooked": True, "size": "#8"}, 8, 7),
        ({"embedment": 5.0, "hooked": True, "lap": 24.0}, 6, 5),
    ],
)
def test_a_hook_and_a_straight_bar_each_have_their_minimum(vertical, needed, provided):
    check = anchorage(**vertical)
    assert (check.demand, check.capacity) == pytest.approx((needed, provided))
    assert (check.status == "pass") == (provided >= needed)


@pytest.mark.parametrize(
    ("dowel", "provided"),
    [
        (Dowel(start=(7.0, 24.0), bends=((7.0, -2.0),), end=(-5.0, -2.0)), 2.3125),
        (Dowel(start=(7.0, 24.0), bends=((7.0, -3.0), (2.0, -3.0)), end=(2.0, 24.0)), 3.3125),
        (Dowel(start=(7.0, -4.0), end=(7.0, 24.0), start_anchorage="developed"), 4.3125),
    ],
    ids=["a tail just under the surface", "a shallow loop", "an end that is marked developed"],
)
def test_a_shallow_bar_fails_however_long_it_is_and_whatever_stands_beside_it(dowel, provided):
    for vertical in ({}, {"embedment": 0.0}):
        check = anchorage(dowel, **vertical)
        assert (check.status, check.capacity) == ("fail", pytest.approx(provided))


def test_dowels_anchor_a_barrier_whose_own_bars_stop_at_its_base():
    assert anchorage(Dowel(start=(7.0, 24.0), end=(7.0, -16.0)), embedment=0.0).status == "pass"


def test_entered_moments_say_nothing_of_the_anchorage():
    barrier = {"vertical_bars": None, "longitudinal_bars": None, "moments": Moments(wall=400.0)}
    assert checks(ON_A_DECK, barrier=barrier)["deck.end.anchorage"].status == "incomplete"
    assert "deck.end.anchorage" not in checks(ON_A_DECK, barrier=barrier, by_others=ByOthers(barrier="Standard 4"))
