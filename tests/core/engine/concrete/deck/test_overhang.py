"""A deck's overhang, against FHWA's design example and work by hand."""

import math

import pytest
from fixtures.supports import BOLTED, ON_A_DECK, bars, changed, checks

from copestone.core.calc.results import Results
from copestone.core.engine.components import INTERIOR
from copestone.core.engine.concrete.barrier.yield_lines import Failure, Mechanism, YieldLines
from copestone.core.engine.concrete.cut_lines import CutLines
from copestone.core.engine.concrete.deck.connection import check_deck
from copestone.core.engine.concrete.flexure import Steel, bending
from copestone.core.engine.loads import loads_for
from copestone.core.engine.section import check_concrete
from copestone.core.model.overrides import Overrides
from copestone.core.sketch.cage import cage
from copestone.core.units.registry import FT, PCF, PLF, PSF


def fhwa(**overhang):
    """The example's overhang, under a stepped barrier that has its weight, its centroid and its base."""
    area, step = 530 * PLF / (150 * PCF), 4.0
    toe, above = 17.25 * step, area - 17.25 * step
    width = 2 * (6.16 * area - toe * 17.25 / 2) / above
    top = step + above / width
    outline = ((0.0, 0.0), (17.25, 0.0), (17.25, step), (width, step), (width, top), (0.0, top))
    own = {"length": 3.9375 * FT, "top_bars": bars("#5", 3), "wearing_surface": 140 * PCF * 2.5} | overhang
    section = changed(ON_A_DECK, barrier={"shape": None, "outline": outline}, deck={"thickness": 9.0, "overhang": own})
    known = {"height": 3.5 * FT, "length": 12.84 * FT, "resistance": 117.4}
    mechanism = Mechanism(**dict.fromkeys(Mechanism._fields, 0.0) | known)
    handed = {"region": INTERIOR, "mechanism": mechanism, "base_moment": 28.21, "base_force": 117.4 / (19.84 * FT)}
    failure = Failure(**dict.fromkeys(Failure._fields, ()) | handed)
    results = Results()
    check_deck(results, section, loads_for(section), YieldLines((failure,), 54.0, 48.0, 1.0))
    return results


def test_the_check_point_of_fhwa_nhi_04_041():
    results = fhwa()
    face = results.checks["deck.interior.face"]
    assert (face.demand, face.capacity) == pytest.approx((28.97, 32.05), abs=0.006)
    assert results.values["deck.interior.face.tension"].value * FT == pytest.approx(5.92, abs=0.005)
    # The example rounds its strip to 4.79 ft.
    assert results.values["deck.wheel.live_moment"].value == pytest.approx(11.66, abs=0.005)
    assert [key for key, check in results.checks.items() if check.status != "pass"] == ["deck.end.face"]


def test_the_girder_and_the_other_cases_by_hand():
    results, gained = fhwa(), 2 * 2.25 * math.tan(math.radians(30))
    dead = 1.25 * (0.1125 * 3.6875**2 / 2 + 0.53 * (3.6875 - 6.16 / 12)) + 1.5 * 0.14 * 2.5 / 12 * 2.25**2 / 2
    plain = 74.4 * (6.1875 - 74.4 / (0.85 * 4 * 12) / 2) / 12
    found = results.checks
    assert found["deck.interior.girder"].demand == pytest.approx(28.21 * 12.84 / (12.84 + gained) + dead)
    assert results.values["deck.interior.girder.tension"].value * FT == pytest.approx(117.4 / (19.84 + gained))
    assert found["deck.vertical"][2:4] == pytest.approx((4.5 / 18 * 3.6875 + dead, plain))
    assert found["deck.wheel"][2:4] == pytest.approx((1.75 * 1.2 * 1.33 * 16 * 1.25 / 57.5 * 12 + dead, 0.9 * plain))
    shear = 4.5 / 18 + 1.25 * (0.1125 * 3.6875 + 0.53) + 1.5 * 0.14 * 2.5 / 12 * 2.25
    assert found["deck.shear"][2:4] == pytest.approx((shear / FT, 0.0632 * 2 * 6.1875))


def test_bars_that_cannot_yield_carry_what_their_strain_gives():
    found = fhwa(top_bars=bars("#10", 3)).checks["deck.vertical"]
    assert found.capacity == pytest.approx(bending(12.0, (Steel(1.27 * 4, 6.5 - 0.635, 60.0),), 4.0).moment / 12)


def test_under_a_thin_wall_the_hook_develops_only_part_of_the_top_bar():
    section = changed(ON_A_DECK, barrier={"shape": {"kind": "vertical"}})
    results = check_concrete(section)
    force = 0.44 / 4 * 60 * (9 - 2.5) / (0.02 * 60_000 * 0.75 / math.sqrt(4000))
    tension, depth = results.values["deck.interior.face.tension"].value, 10 - 2.5 - 0.375
    block = (force - tension) / 3.4
    expected = force * (depth - block / 2) - tension * (depth - block) / 2
    assert results.checks["deck.interior.face"].capacity == pytest.approx(expected)
    assert results.detail(CutLines).lines["deck.interior.face"] == ((9, -10), (9, 0))


def test_under_a_bolted_unit_it_takes_what_the_anchors_hand_it():
    results = check_concrete(BOLTED)
    # Four anchors at 18 in take 27 kip inside a unit. At an end they stand within 48 + 20 in.
    for region, length in (("interior", 72), ("end", 68)):
        assert results.values[f"deck.{region}.face.tension"].value == pytest.approx(27 / length)
        assert 27 * 20 / length < results.checks[f"deck.{region}.face"].demand < 1.05 * 27 * 20 / length
    assert results.detail(CutLines).lines["deck.end.face"] == ((9, -10), (9, 0))


def overhang(**changes):
    return {"deck": {"overhang": changes}}


STOPPED = {
    "light bars": (overhang(top_bars=bars("#4", 12)), "deck.interior.face", "fail"),
    "bars that the tension alone uses up": (overhang(top_bars=bars("#3", 15)), "deck.end.face", "fail"),
    "light end bars": (overhang(end_top_bars=bars("#4", 12), end_length=240.0), "deck.wheel", "fail"),
    "end bars of no known length": (overhang(end_top_bars=bars("#7", 4)), "deck.end_length", "incomplete"),
    "a short end region": (overhang(end_top_bars=bars("#7", 4), end_length=36.0), "deck.end_length", "fail"),
    "a few large bars": (overhang(top_bars=bars("#14", 20)), "deck.bar_spacing", "fail"),
    "a long overhang": (overhang(length=108.0, wearing_surface=100 * PSF), "deck.wheel", "fail"),
    "two wheels": ({"deck": {"thickness": 24.0, "overhang": {"length": 120.0}}}, "deck.wheel", "incomplete"),
    "a thin deck": ({"deck": {"thickness": 5.0}}, "deck.overhang", "fail"),
    "a design section past the edge": (overhang(design_section=44.0), "deck.overhang", "fail"),
    "a heavy vertical load": ({"overrides": Overrides(vertical_force=200.0)}, "deck.shear", "fail"),
    "no vertical load": ({"impact_basis": "NCHRP 22-20(2)", "test_level": "TL-6"}, "deck.vertical", "incomplete"),
    "no yield line": ({"barrier": {"vertical_bars": None}}, "deck.end.face", "incomplete"),
}


@pytest.mark.parametrize(("changes", "key", "status"), STOPPED.values(), ids=STOPPED)
def test_an_unsafe_or_doubtful_overhang_does_not_pass(changes, key, status):
    assert checks(ON_A_DECK, **changes)[key].status == status


@pytest.mark.parametrize(("thickness", "corners"), [(18.0, 1), (10.0, 2), (8.0, 0)])
def test_the_top_bar_gets_the_hook_that_the_deck_has_room_for(thickness, corners):
    found = cage(changed(ON_A_DECK, deck={"thickness": thickness}))
    (top,) = (bar for bar in found.transverse if bar.name == "Deck top bar")
    assert (top.first.kind, len(top.first.tail), found.faults) == ("hooked", corners, ())


@pytest.mark.parametrize(("thickness", "warns"), [("9 in", True), ("16 in", False)])
def test_bars_that_could_load_the_deck_beyond_their_developed_strength_are_named(checked, thickness, warns):
    found = checked("bridge-deck", deck={"thickness": thickness}).warnings
    assert any("If they do reach yield" in note.text("US") for note in found) == warns
