"""A worse site, or a stricter rule, must not turn a failure into a pass."""

import numpy as np
import pytest
from hand_wall import PLAIN, WALL

from copestone.core.engine.wall.slip import SlipSurfaces
from copestone.core.slope.search import section_of
from copestone.core.units.registry import FT, PSF

CLAY = {"strength": "undrained", "unit_weight": "115 pcf", "cohesion": "300 psf"}


@pytest.fixture(scope="module")
def wall(checked):
    return lambda **changes: checked(WALL, wall=PLAIN | changes)


def test_a_light_retained_fill_must_not_float(wall):
    light = {"retained_fill": {"unit_weight": "25 pcf"}, "top_fill": {"unit_weight": "125 pcf", "thickness": "2 ft"}}
    light["top_fill"]["friction_angle"] = "32 deg"
    check = wall(**light, design_flood={"level": "12 ft", "scour": "1 ft"}).checks["wall.design_flood.flotation"]
    assert (check.demand / PSF, check.capacity / PSF) == pytest.approx((62.4 * 12, 0.9 * (25 * 13 + 125 * 2)))
    assert check.status == "fail"
    assert wall(**light, groundwater_depth="11 ft").checks["wall.flotation"].status == "pass"
    assert "wall.flotation" not in wall(groundwater_depth="11 ft").checks


@pytest.mark.parametrize("friction", ["36 deg", "22 deg"])
def test_more_thrust_does_not_hide_a_soft_stratum(wall, friction):
    found = wall(strata=[CLAY | {"depth": "19 ft"}], retained_fill={"friction_angle": friction})
    assert found.checks["wall.bearing"].capacity / PSF == pytest.approx(0.65 * 5.1416 * 300, rel=1e-4)


def test_a_stratum_too_deep_for_bearing_is_named(wall):
    assert any("1.5 L" in note.text("US") for note in wall(strata=[CLAY | {"depth": "20 ft"}]).unchecked)


def test_groundwater_is_not_what_makes_bearing_pass(wall):
    site = {"toe": {"embedment": "8 ft"}, "foundation": {"factored_bearing_resistance": "3.2 ksf"}}
    dry, wet = (wall(**site, **water).checks["wall.bearing"] for water in ({}, {"groundwater_depth": "7 ft"}))
    assert (wet.status, wet.ratio) == ("fail", dry.ratio)
    assert "dry season" in wet.steps[0].text("US")


def test_rock_over_soil_takes_the_limits_for_soil(wall):
    checks = wall(foundation={"rock": True}, strata=[CLAY | {"depth": "1 ft"}], toe={"embedment": "6 in"}).checks
    assert checks["wall.eccentricity"].capacity == pytest.approx(13 * 12 / 4)
    assert checks["wall.embedment"].status == "fail"


def test_a_critical_slope_keeps_an_agencys_stricter_factor(checked):
    agency = {"name": "State", "overrides": {"global_factor": 0.5}}
    plain, critical = (
        checked(WALL, searches=True, wall=PLAIN | {"critical": is_critical, "seismic": None}, agency=agency).checks
        for is_critical in (False, True)
    )
    assert critical["wall.global"].ratio == pytest.approx(plain["wall.global"].ratio)


def test_an_agencys_rate_for_galvanized_steel_does_not_cover_bare_steel(checked):
    agency = {"name": "State", "overrides": {"steel_loss": "12 um/year"}}
    checks = checked(WALL, product={"zinc": "0 um"}, wall=PLAIN, agency=agency).checks
    assert checks["layers.2.static.rupture"].status == "incomplete"


def test_by_aashto_a_wall_that_slides_fails_though_no_movement_is_accepted(wall):
    checks = wall(edition="AASHTO 9", seismic={"pga": 0.45}, foundation={"friction_angle": "22 deg"}).checks
    assert checks["wall.seismic.sliding"].status == "fail"
    assert "wall.seismic.displacement" not in checks


def test_the_slip_search_weighs_the_soil_over_a_light_retained_fill(checked):
    top = {"unit_weight": "125 pcf", "friction_angle": "32 deg", "thickness": "3 ft"}
    changes = {"retained_fill": {"unit_weight": "40 pcf"}, "top_fill": top, "seismic": None}
    slope, _ = next(iter(checked(WALL, searches=True, wall=PLAIN | changes).detail(SlipSurfaces).searches.values()))
    behind = section_of(slope, ((0, 15 * FT), (99 * FT, 15 * FT))).columns(
        np.array([20 * FT]), np.zeros(1), np.array([15 * FT]), 0.0
    )
    assert behind.stress[0] / PSF == pytest.approx(3 * 125 + 12 * 40)
