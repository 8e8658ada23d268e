"""Strip and line loads, and the barrier's weight, worked by hand in pounds and feet."""

import math
import random

import pytest
from hand_wall import PLAIN, WALL
from level_walls import level_wall, strip_load, with_more_loads

from copestone.core.engine.retaining import check_retaining
from copestone.core.engine.wall.layers import Layers
from copestone.core.engine.wall.scores import ABSENT, scores_of
from copestone.core.errors import InputError
from copestone.core.units.registry import DEG, FT, KIP, PLF, PSF

LB = KIP / 1000
# The wall is 15 ft high and 13 ft long. Layer 3 is 8 ft down, with strips at 20 in, and a band from 6.75 to 9.25 ft.
K_3 = math.tan(28 * DEG) ** 2 * (1.7 - 0.5 * 8 / 20)
FOOTING = {"load": "3 kip/ft", "width": "4 ft", "distance": "4 ft"}


@pytest.fixture(scope="module")
def loaded(checked):
    def check(*strips, **changes):
        wall = PLAIN | {"strip_loads": list(strips)} | changes.pop("wall", {})
        return checked(WALL, wall=wall, **changes)

    return check


def added(loaded, key, *strips, **changes):
    after, before = (loaded(*some, **dict(changes)).checks[key] for some in (strips, ()))
    assert after.capacity == pytest.approx(before.capacity)
    return after.demand - before.demand


@pytest.mark.parametrize(
    ("strip", "stress", "factor"),
    [
        (FOOTING, 3000 / (4 + (4 + 8) / 2), 1.5),
        (FOOTING | {"distance": "9 ft"}, 3000 / (4 + 8), 1.5),
        (FOOTING | {"width": "0 ft"}, 3000 / 8, 1.5),
        (FOOTING | {"kind": "live"}, 300, 1.75),
        (FOOTING | {"distance": "18 ft"}, 3000 / (4 + 8), 1.5),
        (FOOTING | {"distance": "20 ft"}, 0, 1.5),
    ],
)
@pytest.mark.parametrize("key", ["static.rupture", "static.pullout", "design_flood.pullout"])
def test_a_vertical_load_on_a_layer(loaded, strip, stress, factor, key):
    flood = {"design_flood": {"level": "9 ft", "scour": "1 ft"}}
    expected = factor * K_3 * stress * 2.5 * 20 / 12
    assert added(loaded, f"layers.3.{key}", strip, wall=flood) / LB == pytest.approx(expected)


def test_a_horizontal_load_is_a_triangle_that_the_layers_carry_whole(loaded):
    strip, reach = FOOTING | {"load": "0 kip/ft", "horizontal": "1 kip/ft"}, 6 * math.tan(62 * DEG)
    expected = 1.5 * 2 * 1000 * (1 - 8 / reach) / reach * 2.5 * 20 / 12
    assert added(loaded, "layers.3.static.rupture", strip) / LB == pytest.approx(expected)
    for distance in ("4 ft", "0 ft"):
        states = loaded(strip | {"width": "0 ft", "distance": distance}).detail(Layers).states
        assert sum(each.from_horizontal for state in states for each in state.strips) == pytest.approx(1 * KIP / FT)


def test_a_load_on_the_reinforced_zone(loaded):
    checks = loaded(FOOTING | {"horizontal": "0.5 kip/ft"}).checks
    earth, traffic, weight = 0.5 * 120 * 15**2 / 3, 250 * 15 / 3, 125 * 15 * 13
    assert checks["wall.sliding"].demand / PLF == pytest.approx(1.5 * earth + 1.75 * traffic + 1.5 * 500)
    assert checks["wall.sliding"].capacity / PLF == pytest.approx(weight * math.tan(33 * DEG))
    pushing = 1.5 * earth * 5 + 1.75 * traffic * 7.5 + 1.5 * 500 * 15
    moment = pushing + 1.5 * 3000 * 2.5
    assert checks["wall.eccentricity"].demand / FT == pytest.approx(max(moment / (weight + 4500), pushing / weight))
    down = 1.35 * weight + 1.75 * 250 * 13 + 4500
    assert checks["wall.bearing"].demand / PSF == pytest.approx(down / (13 - 2 * moment / down))


def test_a_load_at_the_heel_is_left_out_of_the_eccentricity(loaded):
    assert added(loaded, "wall.eccentricity", FOOTING | {"distance": "11 ft"}) == 0


def test_a_load_behind_the_reinforced_zone(loaded):
    """From 1 to 5 ft behind, it reaches the back 2 ft down, and presses with P / (5 + z/2) from there."""
    spread = 3000 * 2 * math.log((10 + 15) / (10 + 2)) / 3
    # The trial wedge through its far edge is worse.
    wedge = (0.5 * 120 * 15 * 5 + 3000) * math.tan(math.atan(3) - 30 * DEG) - 0.5 * 120 * 15**2 / 3
    assert wedge > spread
    assert added(loaded, "wall.sliding", FOOTING | {"distance": "16 ft"}) / PLF == pytest.approx(1.5 * wedge, rel=2e-3)


def test_a_wide_load_behind_is_a_uniform_surcharge(loaded):
    strip = {"load": "75 kip/ft", "width": "300 ft", "distance": "163 ft"}
    assert added(loaded, "wall.sliding", strip) / PLF == pytest.approx(1.5 * 250 * 15 / 3, rel=2e-3)


def test_a_heavy_load_just_beyond_the_spread_still_pushes(loaded):
    strip = {"load": "20 kip/ft", "width": "2 ft", "distance": "22 ft"}
    wedge = (0.5 * 120 * 15 * 10 + 20000) * math.tan(math.atan(1.5) - 30 * DEG) - 0.5 * 120 * 15**2 / 3
    assert added(loaded, "wall.sliding", strip) / PLF == pytest.approx(1.5 * wedge, rel=2e-3)


def test_a_distant_load_changes_nothing(loaded):
    far, none = loaded(FOOTING | {"distance": "200 ft", "horizontal": "1 kip/ft"}).checks, loaded().checks
    assert {key: check.ratio for key, check in far.items()} == {key: check.ratio for key, check in none.items()}


def test_a_load_in_an_earthquake(loaded):
    k = loaded().values["seismic.kav"].value
    assert added(loaded, "wall.seismic.sliding", FOOTING) / PLF == pytest.approx(0.5 * k * 3000)
    live = FOOTING | {"kind": "live", "horizontal": "0.4 kip/ft"}
    assert added(loaded, "wall.seismic.sliding", live) / PLF == pytest.approx(0.5 * 400)
    # The active zone is 4.5 ft wide, so 2.5 ft of the footing is on it. Five layers share its inertia.
    expected = (1.5 * K_3 * 300 * 2.5 + k * 3000 * 2.5 / 4 / 5) * 20 / 12
    assert added(loaded, "layers.3.seismic.rupture", FOOTING) / LB == pytest.approx(expected)


def test_a_load_in_an_impact_is_unfactored(loaded):
    assert added(loaded, "layers.3.impact.pullout", FOOTING) / LB == pytest.approx(K_3 * 300 * 2.5 * 20 / 12)


def test_the_barrier_takes_the_second_layer_past_its_pullout(loaded):
    off, on = loaded(), loaded(wall={"barrier_load": True})
    assert off.checks["layers.2.static.pullout"].ratio == pytest.approx(0.82, abs=0.005)
    assert on.checks["layers.2.static.pullout"].ratio == pytest.approx(1.05, rel=0.01)
    assert any("is left out" in note.text("US") for note in off.assumptions)


def test_the_barrier_adds_its_weight_less_the_fill_that_it_replaces(checked):
    values = checked(WALL).values
    whole = values["slab.weight"].value / (30 * FT) / PLF
    # The slab's underside is 2 ft down, and its heel 55.25 in behind the panel.
    assert values["wall.barrier_load"].value / PLF == pytest.approx(whole - 125 * 2 * 55.25 / 12)


@pytest.mark.parametrize(("basis", "counts"), [("NCHRP 663", False), ("GEC 11", True), ("AASHTO 2004", True)])
def test_which_impact_checks_take_the_barrier(checked, basis, counts):
    off, on = (checked(WALL, impact_basis=basis, wall={"barrier_load": it}).checks for it in (False, True))
    assert (on["layers.1.impact.pullout"].demand > off["layers.1.impact.pullout"].demand) == counts


def test_a_load_that_overhangs_the_facing_is_refused(design):
    with pytest.raises(InputError, match=r"Strip load 1.*overhangs the facing.*at least 2"):
        design(WALL, wall={"strip_loads": [FOOTING | {"distance": "1 ft"}]})


@pytest.mark.parametrize("seed", range(60))
def test_a_surcharge_never_helps_a_check(seed):
    project, draw = with_more_loads(level_wall(seed, odd=0), seed), random.Random(-seed)
    section = project.sections[0]
    walls = [section.wall.but(barrier_load=False), section.wall]
    for _ in range(3):
        walls.append(walls[-1].but(strip_loads=(*walls[-1].strip_loads, strip_load(draw))))
    subjects, table = scores_of([check_retaining(section.but(wall=wall), project, False) for wall in walls])
    assert len(subjects) > 20
    for subject, row in zip(subjects, table, strict=True):
        made = row[row != ABSENT]
        assert (made[1:] >= made[:-1] * (1 - 1e-9)).all(), subject.id
        # Only sliding may drop out, for the displacement to take its place.
        assert row[-1] != ABSENT or subject.id == "wall.seismic.sliding"
