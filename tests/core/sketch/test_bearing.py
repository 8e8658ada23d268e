"""What bears under a coping, for each type of slab and for outlines as people draw them."""

import math
import random

import pytest

from copestone.core.engine.loads import loads_for
from copestone.core.engine.stability.slab import check_slab
from copestone.core.model.barrier import Barrier
from copestone.core.model.section import Section
from copestone.core.model.slab_types import BURIED, FLAT, PRECAST, WITH_A_LIP, SlabType
from copestone.core.model.supports import MomentSlab
from copestone.core.sketch.slab_shape import slab_shape

BARRIER = ((0, 0), (12, 0), (12, 32), (0, 32))
RECESS = [(0, -24), (4, -24), (4, -18), (12, -18), (12, -24)]
LIP = [(0, -32), (4, -32), (4, -24)]

# The underside from the outer face to x = 20, point A, and the top of a 5.5 in panel.
DRAWN = {
    "flat": ([(0, -24)], (0, -24), -24),
    "recess": (RECESS, (12, -24), -18),
    "lip": (LIP, (10.5, -24), -24),
    "overhang and leg": ([(0, -18), (9, -18), (9, -24)], (9, -24), -18),
    "half-inch recess": ([(0, -24), (4, -24), (4, -23.5), (12, -23.5), (12, -24)], (12, -24), -23.5),
    "half-inch chamfer": ([(0, -23.5), (0.5, -24)], (0.5, -24), -24),
    "chamfered recess": (
        [(0, -23.25), (0.75, -24), (3.25, -24), (4, -23.25), (4, -18), (12, -18), (12, -23.25), (12.75, -24)],
        (12.75, -24),
        -18,
    ),
    "tapered recess": ([(0, -24), (3.5, -24), (4.5, -18), (11.5, -18), (12.5, -24)], (12.5, -24), -18),
    "square drip": ([(0, -24), (1, -24), (1, -23.25), (1.75, -23.25), (1.75, -24), *RECESS[1:]], (12, -24), -18),
    "V drip in a lip": ([(0, -32), (1.5, -32), (2, -31.25), (2.5, -32), *LIP[1:]], (10.5, -24), -24),
    "drip in a flat slab": ([(0, -24), (2, -24), (2.5, -23.5), (3, -24)], (0, -24), -24),
    "pointed lip": ([(0, -32), (4, -24)], (10.5, -24), -24),
    "cornice and lip": ([(-2, 0), (-2, -6), (0, -6), *LIP], (10.5, -24), -24),
    "cornice and recess": ([(-2, 0), (-2, -6), (0, -6), *RECESS], (12, -24), -18),
    "cornice with a drip": ([(-2, 0), (-2, -6), (-1, -6), (-1, -5.5), (0, -5.5), (0, -24)], (0, -24), -24),
    "battered face": ([(3, -24)], (3, -24), -24),
    "sloping behind a lip": ([(0, -34), (4, -34), (4, -26)], (10.5, -25.1875), -25.875),
}
SLABS = {
    "level": [(20, -24), (66, -24), (66, 0), (20, 0)],
    "keyed": [(20, -24), (50, -24), (52, -30), (60, -30), (62, -24), (66, -24), (66, 0), (20, 0)],
    "rising": [(20, -24), (66, -14), (66, 0), (20, 0)],
    "chamfered heel": [(20, -24), (65, -24), (66, -23), (66, 0), (20, 0)],
}
DOUBTFUL = {
    "a wide low part": [(0, -32), (14, -32), (14, -24)],
    "a slot": [(0, -24), (4, -24), (4, -20), (7, -20), (7, -24)],
    "two recesses": [(0, -24), (2, -24), (2, -20), (8, -20), (8, -24), (10, -24), (10, -20), (17, -20), (17, -24)],
    "a key, or a lip under a cornice": [(0, -24), (6, -24), (6, -32), (10, -32), (10, -24)],
}


def section_of(coping, slab, barrier=BARRIER, **entered):
    outlines = {"coping_outline": tuple(coping), "slab_outline": tuple(slab)} if coping else {}
    support = MomentSlab(**outlines, **entered)
    return Section(name="Slab", test_level="TL-4", barrier=Barrier(outline=tuple(barrier)), moment_slab=support)


def coping_on(underside):
    return [*underside, (20, -24), (20, 0), (12, 0), (0, 0)]


def drawn(underside, slab="level", **entered):
    return section_of(coping_on(underside), SLABS[slab], **entered)


def checks(section):
    return check_slab(section, loads_for(section)).checks


@pytest.mark.parametrize(
    ("kind", "point_a", "point_b"),
    [
        (PRECAST, (12, -24), (8, -18)),
        (WITH_A_LIP, (10.5, -24), (7.75, -24)),
        (FLAT, (0, -24), None),
        (BURIED, (0, -24), None),
    ],
)
def test_each_type_has_its_points(kind, point_a, point_b):
    about_a, about_b = (section_of(None, None, shape=SlabType(kind=kind), rotation_point=name) for name in "AB")
    found = slab_shape(about_a).bearing
    assert (found.pivot, found.doubt, found.on_the_panel) == (pytest.approx(point_a), None, False)
    found = slab_shape(about_b).bearing
    assert found.pivot == pytest.approx(point_b or point_a)
    assert found.on_the_panel == (found.doubt is None) == (point_b is not None)


@pytest.mark.parametrize("kind", [FLAT, BURIED])
def test_a_flat_underside_over_a_placed_panel_bears_behind_it(kind):
    for name, pivot in (("A", (8, -24)), ("B", (5, -24))):
        section = section_of(
            None, None, shape=SlabType(kind=kind), panel_setback=2, panel_thickness=6, rotation_point=name
        )
        assert slab_shape(section).bearing.pivot == pytest.approx(pivot)


def test_no_size_of_a_type_leaves_doubt_or_moves_point_a_off_its_corner():
    dice = random.Random(1)
    for _ in range(200):
        lip, recess = dice.choice([2, 12, dice.uniform(2, 12)]), dice.choice([4, 48, dice.uniform(4, 48)])
        sizes = {"lip_width": lip, "recess_width": recess, "recess_depth": dice.choice([1, 6]), "overall_width": 120}
        shape = SlabType(kind=dice.choice([PRECAST, WITH_A_LIP]), overhang=dice.choice([0, 3, 20]), **sizes)
        found = slab_shape(section_of(None, None, shape=shape)).bearing
        behind = recess if shape.kind == PRECAST else 6.5
        assert (found.doubt, found.fits) == (None, True)
        assert found.pivot == pytest.approx((lip + behind - shape.overhang, -24))


@pytest.mark.parametrize("slab", SLABS)
@pytest.mark.parametrize("name", DRAWN)
def test_a_free_outline_bears_behind_its_panel_in_either_order(name, slab):
    underside, point_a, top = DRAWN[name]
    coping = coping_on(underside)
    for section in (drawn(underside, slab), section_of(coping[::-1], SLABS[slab][::-1], BARRIER[::-1])):
        found = slab_shape(section).bearing
        assert (found.doubt, found.fits) == (None, True)
        assert (*found.pivot, found.top) == pytest.approx((*point_a, top), abs=0.01)


@pytest.mark.parametrize("point", "AB")
@pytest.mark.parametrize("name", [*DRAWN, *DOUBTFUL])
def test_corners_a_thousandth_of_an_inch_off_change_no_ratio(name, point):
    dice, underside = random.Random(name), DOUBTFUL.get(name) or DRAWN[name][0]
    for slab in SLABS.values():
        outlines = (coping_on(underside), slab, BARRIER)
        section = section_of(*outlines, rotation_point=point)
        exact, thinnest = checks(section), slab_shape(section).thinnest
        for _ in range(3):
            moved = [[(x + dice.uniform(-1e-3, 1e-3), y + dice.uniform(-1e-3, 1e-3)) for x, y in o] for o in outlines]
            section = section_of(*moved, rotation_point=point)
            found, cut = checks(section), slab_shape(section).thinnest
            assert [*cut[0], *cut[1]] == pytest.approx([*thinnest[0], *thinnest[1]], abs=0.03)
            assert {key: check.status for key, check in found.items()} == {k: c.status for k, c in exact.items()}
            for key, check in found.items():
                assert (check.ratio or 0) == pytest.approx(exact[key].ratio or 0, rel=0.01), key


@pytest.mark.parametrize("name", DOUBTFUL)
def test_a_doubtful_outline_asks_for_the_setback(name):
    for entered in ({}, {"point_a": DOUBTFUL[name][0]}):
        check = checks(drawn(DOUBTFUL[name], length=720, **entered))["slab.overturning"]
        assert check.status == "incomplete" and "Enter the panel setback" in check.reason.text("US")
    assert checks(drawn(DOUBTFUL[name], length=720, panel_setback=14.5))["slab.overturning"].status == "pass"


def test_the_reading_does_not_hang_on_where_the_coping_ends():
    """The recess is drawn in the slab's outline, behind a coping that is only the lip."""
    slab = [(3, -24), *RECESS[1:], (66, -24), (66, 0), (3, 0)]
    assert slab_shape(section_of([(0, -24), (3, -24), (3, 0), (0, 0)], slab)).bearing.pivot == (12, -24)
    stepped = [(12, -18), (15, -18), (15, -24), (66, -24), (66, 0), (12, 0)]
    assert "step" in slab_shape(section_of([(0, -18), (12, -18), (12, 0), (0, 0)], stepped)).bearing.doubt


@pytest.mark.parametrize("x", [4, 4.3, 5.5, 8, 11.9, 12])
def test_point_b_bears_anywhere_on_the_ceiling(x):
    found = slab_shape(drawn(RECESS, rotation_point="B", point_b=(x, -18))).bearing
    assert (found.pivot, found.doubt, found.on_the_panel) == (pytest.approx((x, -18)), None, True)
    assert 4 <= found.front <= x <= found.back <= 12


@pytest.mark.parametrize(
    ("underside", "entered"),
    [
        (RECESS, {"point_a": (0, -24)}),
        (RECESS, {"point_a": (8, -18)}),
        (LIP, {"point_a": (4, -24)}),
        (LIP, {"point_a": (30, -10)}),
        (RECESS, {"rotation_point": "B", "point_b": (1, -24)}),
        (RECESS, {"rotation_point": "B", "point_b": (8, -5)}),
        (LIP, {"rotation_point": "B", "point_b": (0, -32)}),
        (RECESS, {"rotation_point": "B", "panel_gap": 0.25}),
        (RECESS, {"rotation_point": "B", "panel_setback": -10}),
    ],
)
def test_a_point_that_does_not_bear_never_passes(underside, entered):
    assert checks(drawn(underside, length=720, **entered))["slab.overturning"].status == "incomplete"
    assert checks(drawn(underside, length=60, **entered))["slab.overturning"].status == "fail"


def test_point_a_placed_above_a_deep_leg_does_not_shorten_the_loads_arm():
    leg = [(0, -64), (4, -64), (4, -18), (12, -18), (12, -64), (16, -64), (16, -24)]
    free, placed = (checks(drawn(leg, point_a=point))["slab.overturning"] for point in (None, (16, -24)))
    assert placed.ratio == free.ratio and free.demand == pytest.approx(10 * (32 + 64))


def test_point_a_placed_further_in_is_taken():
    free, placed = (checks(drawn(RECESS, point_a=point))["slab.overturning"] for point in (None, (15, -24)))
    assert placed.ratio > 1.1 * free.ratio


@pytest.mark.parametrize(
    ("underside", "entered", "words"),
    [
        (RECESS, {"panel_thickness": 8.5}, "does not fit"),
        (DRAWN["chamfered recess"][0], {"panel_thickness": 8.5}, "does not fit"),
        (RECESS, {"panel_setback": 62}, "no fill to bear on"),
        (RECESS, {"panel_gap": 11}, "nothing retains"),
        (LIP, {"panel_setback": 0}, "nothing retains"),
    ],
)
def test_a_panel_that_cannot_stand_there_fails(underside, entered, words):
    check = checks(drawn(underside, **entered))["slab.panel_fit"]
    assert check.status == "fail" and words in check.reason.text("SI")


def test_a_panel_as_thick_as_its_recess_fits():
    assert "slab.panel_fit" not in checks(drawn(RECESS, panel_thickness=8))


def test_a_base_that_falls_toward_the_face_slides_downhill():
    wedge = section_of([(0, -24), (20, -20), (20, 0), (0, 0)], [(20, -20), (70, -10), (70, 0), (20, 0)])
    results = check_slab(wedge, loads_for(wedge))
    downhill = math.tan(math.radians(30) - math.atan(0.2))
    assert results.checks["slab.sliding"].capacity == pytest.approx(
        0.8 * results.values["slab.weight"].value * downhill
    )


@pytest.mark.parametrize("slab", SLABS)
def test_a_level_stretch_of_the_base_keeps_all_its_friction(slab):
    section = drawn(RECESS, slab)
    results = check_slab(section, loads_for(section))
    level = 0.8 * results.values["slab.weight"].value * math.tan(math.radians(30))
    assert results.checks["slab.sliding"].capacity == pytest.approx(level)
