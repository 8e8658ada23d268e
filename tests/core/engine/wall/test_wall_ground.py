"""The ground, the fills and the batter, worked by hand in pounds and feet."""

import math

import pytest
from hand_wall import PLAIN, WALL

from copestone.core.engine.wall import batter
from copestone.core.errors import InputError
from copestone.core.units.registry import DEG, FT, KIP, PLF, PSF

LB = KIP / 1000
# The wall is 15 ft high and 13 ft long.
EARTH, TRAFFIC, WEIGHT = 0.5 * 120 * 15**2 / 3, 250 * 15 / 3, 125 * 15 * 13
CLAY = {"strength": "undrained", "unit_weight": "115 pcf", "cohesion": "600 psf", "name": "Soft clay"}


@pytest.fixture(scope="module")
def wall(checked):
    return lambda product=None, **changes: checked(WALL, product=product, wall=PLAIN | changes)


def said(messages):
    return " ".join(message.text("US") for message in messages)


def test_traffic_stays_on_a_slight_backslope(wall):
    level, slight = wall().checks, wall(backslope={"angle": "0.01 %"}).checks
    assert {key: slight[key].ratio for key in level} == pytest.approx({k: c.ratio for k, c in level.items()}, rel=2e-3)


@pytest.mark.parametrize(("slope", "stays"), [("2%", True), ("10 %", True), ("10H:1V", True), ("11 percent", False)])
def test_traffic_is_left_off_a_steep_slope_with_a_warning(wall, slope, stays):
    loaded, bare = (wall(backslope={"angle": slope}, traffic_surcharge=q) for q in ("250 psf", "0 psf"))
    for key in ("wall.sliding", "wall.seismic.sliding", "layers.2.static.rupture"):
        assert (loaded.checks[key].demand > bare.checks[key].demand) == stays
    assert ("traffic surcharge is left out" in said(loaded.warnings)) != stays


def test_slopes_in_percent_and_a_batter_as_a_ratio(design):
    changes = {"backslope": {"angle": "25 %"}, "batter": "1H:8V", "toe": {"slope": "50%", "slope_height": "5 ft"}}
    found = design(WALL, wall=changes).sections[0].wall
    assert list(map(math.tan, (found.slope_angle, found.batter, found.toe.slope))) == pytest.approx([0.25, 0.125, 0.5])
    with pytest.raises(InputError, match="wrong kind of unit"):
        design(WALL, wall={"retained_fill": {"friction_angle": "30 %"}})


def test_the_backslope_is_retained_fill(wall):
    checks = wall(backslope={"angle": "4H:1V"}, reinforced_fill={"unit_weight": "60 pcf"}).checks
    thrust = checks["wall.sliding"].demand / PLF
    down = 60 * 15 * 13 + 120 * 13 * 3.25 / 2 + thrust / 4
    assert checks["wall.sliding"].capacity / PLF == pytest.approx(down * math.tan(33 * DEG))
    ratios = [1.7 - 0.5 * z / 20 for z in (6.75, 9.25)]
    stresses = [60 * z + 120 * 0.35 * 15 / 4 for z in (6.75, 9.25)]
    load = 1.35 * math.tan(28 * DEG) ** 2 * (ratios[0] * stresses[0] + ratios[1] * stresses[1]) / 2 * 2.5 * 20 / 12
    assert checks["layers.3.static.rupture"].demand / LB == pytest.approx(load)


def test_soil_over_a_lightweight_fill(wall):
    light = {"unit_weight": "50 pcf"}
    top = {"unit_weight": "130 pcf", "friction_angle": "30 deg", "thickness": "4 ft"}
    plain, covered = wall(reinforced_fill=light).checks, wall(reinforced_fill=light, top_fill=top).checks
    assert covered["wall.sliding"].capacity / PLF == pytest.approx((50 * 11 + 130 * 4) * 13 * math.tan(33 * DEG))
    assert (covered["wall.sliding"].demand - plain["wall.sliding"].demand) / PLF == pytest.approx(1.5 * 10 * 4 * 15 / 3)
    deep, before = covered["layers.3.static.pullout"], plain["layers.3.static.pullout"]
    assert deep.capacity / before.capacity == pytest.approx((50 * 4 + 130 * 4) / (50 * 8))
    more = 1.35 * math.tan(28 * DEG) ** 2 * 1.5 * 80 * 4 * 2.5 * 20 / 12
    assert (deep.demand - before.demand) / LB == pytest.approx(more)
    # Layer 1 lies in the weaker soil, 3 ft down.
    friction = (1.2 + math.log10(4)) * 0.85 + math.tan(30 * DEG) * 0.15
    assert wall(top_fill=top).values["layers.1.friction_factor"].value == pytest.approx(friction)


@pytest.mark.parametrize(("cohesion", "resistance"), [(500, 500 * 13), (2500, WEIGHT / 2)])
def test_sliding_on_undrained_clay(wall, cohesion, resistance):
    checks = wall(foundation={"friction_angle": "0 deg", "cohesion": f"{cohesion} psf"}).checks
    assert checks["wall.sliding"].capacity / PLF == pytest.approx(resistance)


def test_a_drained_cohesion_is_left_out_of_sliding_and_the_steps_say_so(wall):
    check = wall(foundation={"cohesion": "500 psf"}).checks["wall.sliding"]
    assert check.capacity / PLF == pytest.approx(WEIGHT * math.tan(33 * DEG))
    assert "cohesion of a drained soil is left out" in said(step for step in check.steps if hasattr(step, "template"))


@pytest.mark.parametrize(("depth", "slides", "bears"), [(2, True, True), (19, False, True), (20, False, False)])
def test_a_weak_stratum(wall, depth, slides, bears):
    """Bearing reaches 1.5 L, which is 19.5 ft."""
    found, firm = wall(strata=[CLAY | {"depth": f"{depth} ft"}]).checks, wall().checks
    assert found["wall.sliding"].capacity == pytest.approx(600 * 13 * PLF if slides else firm["wall.sliding"].capacity)
    weak = 0.65 * 600 * (2 + math.pi) * PSF
    assert found["wall.bearing"].capacity == pytest.approx(weak if bears else firm["wall.bearing"].capacity)


def test_only_a_wide_bench_counts_as_level_ground(wall):
    needed = 13 * math.tan(61.5 * DEG) * math.exp(math.pi / 2 * math.tan(33 * DEG))
    narrow, wide = (
        wall(toe={"slope": "3H:1V", "slope_height": "8 ft", "bench": f"{needed + more} ft"}).checks["wall.bearing"]
        for more in (-0.1, 0.1)
    )
    assert (narrow.status, wide.ratio) == ("incomplete", wall().checks["wall.bearing"].ratio)


def test_the_service_pressure(wall):
    down = WEIGHT + 250 * 13
    pressure = down / (13 - 2 * (EARTH * 5 + TRAFFIC * 7.5) / down)
    assert wall().values["wall.service_pressure"].value / PSF == pytest.approx(pressure)
    assert "wall.service.bearing" in wall().findings
    check = wall(foundation={"allowable_bearing": "2000 psf"}).checks["wall.service.bearing"]
    assert (check.ratio, check.status) == (pytest.approx(pressure / 2000), "fail")


@pytest.mark.parametrize(
    ("rock", "toe", "status"),
    [
        (True, {"embedment": "0 ft"}, "pass"),
        (True, {"embedment": "1 ft", "frost_depth": "2 ft"}, "fail"),
        (False, {"embedment": "1 ft"}, "fail"),
        (False, {"embedment": "15 ft"}, "incomplete"),
    ],
)
def test_embedment(wall, rock, toe, status):
    assert wall(foundation={"rock": rock}, toe=toe).checks["wall.embedment"].status == status


def test_bare_steel_needs_its_loss(wall, checked):
    key, bare = "layers.1.static.rupture", {"zinc": "0 um"}
    assert wall(bare).checks[key].status == wall({"zinc": "1 um"}).checks[key].status == "incomplete"
    left = 0.75 * 65 * 50 * (4 - 2 * 75 * 0.02) / 25.4**2
    assert wall(bare | {"bare_steel_loss": "20 um/year"}).checks[key].capacity == pytest.approx(left)
    overridden = checked(WALL, product=bare, overrides={"steel_loss": "20 um/year"})
    assert overridden.checks[key].capacity == pytest.approx(left)


def test_a_flood_over_the_wall_is_incomplete(wall):
    assert (
        wall(check_flood={"level": "16 ft", "scour": "1 ft"}).checks["wall.check_flood.overtopping"].status
        == "incomplete"
    )
    assert "wall.check_flood.overtopping" not in wall(check_flood={"level": "15 ft", "scour": "1 ft"}).checks


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"reinforcement_length": "4 ft"}, "layers.1.static.pullout", "inside the active zone"),
        ({"reinforcement_length": "4 ft"}, "wall.embedded_length", "inside the active zone"),
        ({"product": {"thickness": "1 mm"}}, "layers.1.impact.rupture", "corrodes through"),
        ({"foundation": {"friction_angle": "0 deg"}}, "wall.sliding", "neither friction nor cohesion"),
        ({"foundation": {"friction_angle": "0 deg"}}, "wall.bearing", "neither friction nor cohesion"),
        ({"toe": {"embedment": "0 ft"}}, "wall.embedment", "not below the ground"),
        ({"reinforced_fill": {"unit_weight": "30 pcf"}, "groundwater_depth": "0 ft"}, "wall.sliding", "Uplift"),
        (
            {"reinforced_fill": {"unit_weight": "30 pcf"}, "groundwater_depth": "0 ft"},
            "layers.4.static.pullout",
            "lighter than water",
        ),
    ],
)
def test_a_capacity_of_zero_says_why(wall, changes, key, words):
    check = wall(**changes).checks[key]
    assert check.status == "fail"
    assert words in check.reason.text("US")


@pytest.mark.parametrize(("angles", "k", "expected"), [((34, 30, 10, 10), 0.2, 0.3896), ((34, 20, 0, 20), 0.3, 0.3394)])
def test_the_check_points_of_a_battered_face(angles, k, expected):
    friction, delta, slope, lean = (angle * DEG for angle in angles)
    assert batter.battered_coefficient(friction, delta, math.atan(k), slope, lean) == pytest.approx(expected, abs=5e-5)


def test_a_batter(wall):
    upright, slight, leaning = wall(), wall(batter="9.9 deg"), wall(batter="10 deg").checks
    assert [check.ratio for check in slight.checks.values()] == [check.ratio for check in upright.checks.values()]
    assert "less than 10°" in said(slight.assumptions)

    def coefficient(friction, face=100 * DEG):
        return math.sin(face + friction) ** 2 / (math.sin(face) ** 3 * (1 + math.sin(friction) / math.sin(face)) ** 2)

    key = "layers.3.static.rupture"
    assert leaning[key].demand / upright.checks[key].demand == pytest.approx(
        coefficient(34 * DEG) / math.tan(28 * DEG) ** 2
    )
    thrust = (1.5 * EARTH + 1.75 * TRAFFIC) * 3 * coefficient(30 * DEG)
    assert leaning["wall.sliding"].demand / PLF == pytest.approx(thrust * math.cos(10 * DEG))
    down = WEIGHT - thrust * math.sin(10 * DEG)
    assert leaning["wall.sliding"].capacity / PLF == pytest.approx(down * math.tan(33 * DEG))


def test_kv_acts_whichever_way_is_worse(wall):
    plain, shaken = wall(), wall(seismic={"kv": 0.1})
    k, mean = (plain.values[f"seismic.{name}"].value for name in ("kmax", "kav"))
    coefficient = 0.9 * batter.battered_coefficient(30 * DEG, 30 * DEG, math.atan(k / 0.9), 0, 0)
    thrust, check = 0.5 * coefficient * 120 * 15**2, shaken.checks["wall.seismic.sliding"]
    driving = thrust * math.cos(30 * DEG) + 0.5 * mean * WEIGHT + 0.5 * 250 * coefficient * 15
    assert check.demand / PLF == pytest.approx(driving)
    assert check.capacity / PLF == pytest.approx((0.9 * WEIGHT + thrust / 2) * math.tan(33 * DEG))
    assert all(shaken.checks[key].ratio > check.ratio for key, check in plain.checks.items() if ".seismic." in key)


def test_the_panels_carry_their_layers_in_an_earthquake(wall):
    """The last layer holds the 3.25 ft of panel above the pad, with 1.25 ft of it as a cantilever."""
    checks = wall().checks
    pressure = checks["layers.5.seismic.rupture"].demand / 20 / (3.25 * FT)
    assert checks["facing.seismic.bending"].demand == pytest.approx(pressure * (1.25 * FT) ** 2 / 2)
    assert checks["facing.seismic.bending"].capacity == pytest.approx(checks["panel.bending"].capacity)
    assert checks["facing.seismic.shear"].demand == pytest.approx(pressure * 1.25 * FT)
    assert checks["facing.seismic.shear"].capacity / PLF == pytest.approx(0.9 * 2 * math.sqrt(4000) * 12 * 2.75)


def test_a_panels_foot_that_no_ground_holds_is_a_cantilever(wall):
    checks = wall(toe={"embedment": "0.5 ft"}).checks
    pressure = checks["layers.5.seismic.rupture"].demand / 20 / (3.25 * FT)
    assert checks["facing.seismic.bending"].demand == pytest.approx(pressure * (2 * FT) ** 2 / 2)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"strata": [CLAY | {"depth": "4 ft"}], "foundation": None}, "foundation soil, which is not described"),
        ({"strata": [CLAY | {"depth": "4 ft"}] * 2}, "Stratum 2.*depth of stratum 1"),
        ({"strata": [CLAY | {"depth": "4 ft", "cohesion": "0 psf"}]}, "Stratum 1.*no strength"),
        (
            {"top_fill": {"unit_weight": "120 pcf", "friction_angle": "30 deg", "thickness": "15 ft"}},
            "no reinforced fill",
        ),
    ],
)
def test_impossible_ground_is_refused(design, changes, words):
    with pytest.raises(InputError, match=words):
        design(WALL, wall=changes)
