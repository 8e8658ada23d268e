"""The wall in earthquakes and floods: check points, and work by hand."""

import math

import pytest

from copestone.core.engine.wall import external, seismic, seismic_thrust, site
from copestone.core.engine.wall.seismic import SeismicBlock
from copestone.core.units.registry import DEG, FT, PCF, PSF

WALL = "barrier-on-a-wall"


def test_the_check_point_of_mononobe_okabe():
    assert seismic_thrust.mononobe_okabe(30 * DEG, 30 * DEG, seismic_thrust.inertia_angle(0.206), 0) == pytest.approx(
        0.4782, abs=5e-5
    )


def test_the_check_points_of_displacement():
    assert seismic.displacement(0.25 / 0.5, 0.5, 23.8) == pytest.approx(1.44, abs=5e-3)
    assert seismic.displacement_on_ceus_rock(0.25 / 0.5, 0.5, 23.8) == pytest.approx(0.195, abs=5e-4)


@pytest.mark.parametrize("slope", [0, 10 * DEG, 25 * DEG])
def test_without_an_earthquake_it_is_coulomb(slope):
    assert seismic_thrust.mononobe_okabe(32 * DEG, slope, 0, slope) == pytest.approx(external.coulomb(32 * DEG, slope))


@pytest.mark.parametrize(("level", "f_pga", "f_v"), [(0.05, 1.6, 2.4), (0.25, 1.3, 1.9), (0.8, 1.0, 1.5)])
def test_site_factors_are_interpolated_and_held(design, level, f_pga, f_v):
    wall = design(WALL, wall={"seismic": {"pga": level, "s1": level, "site_class": "D"}}).sections[0].wall
    shaking = site.shaking(wall)
    assert (shaking.peak, shaking.site_factor) == pytest.approx((f_pga * level, f_v))
    assert shaking.mean == pytest.approx(shaking.peak * (1 + 0.15 * (0.5 * f_v / f_pga - 1)))


@pytest.mark.parametrize("backslope", [None, {"angle": "10 deg"}])
def test_the_three_thrusts_agree_on_plain_sand(checked, backslope):
    """A trace of cohesion sends the wall to the searches, which take the mean acceleration for kh."""
    wall = {"traffic_surcharge": "0 psf", "backslope": backslope, "retained_fill": {"cohesion": "0.001 psf"}}
    values = checked(WALL, searches=True, wall=wall).values
    slope = 10 * DEG if backslope else 0
    coefficient = seismic_thrust.mononobe_okabe(30 * DEG, 30 * DEG, math.atan(values["seismic.kav"].value), slope)
    thrust = 0.5 * coefficient * 120 * PCF * (15 * FT / (1 - 0.5 * math.tan(slope))) ** 2
    assert values["seismic.wedge_thrust"].value == pytest.approx(thrust, rel=0.01)
    assert values["seismic.thrust"].value == pytest.approx(thrust, rel=0.01)


def test_the_forces_balance_at_the_yield_coefficient(checked):
    strong = {"seismic": {"pga": 0.45, "s1": 0.5, "site_class": "D"}, "foundation": {"friction_angle": "22 deg"}}
    results = checked(WALL, wall=strong | {"barrier_load": False})
    k = results.detail(SeismicBlock).yield_coefficient
    scale = results.values["seismic.kav"].value / results.values["seismic.kmax"].value
    coefficient = seismic_thrust.mononobe_okabe(30 * DEG, 30 * DEG, math.atan(k), 0)
    thrust, weight = 0.5 * coefficient * 120 * PCF * 180**2, 125 * PCF * 180 * 156
    driving = thrust * math.cos(30 * DEG) + 0.5 * k * scale * weight + 0.5 * 250 * PSF * coefficient * 180
    assert driving == pytest.approx((weight + thrust / 2) * math.tan(22 * DEG), rel=1e-4)
    assert results.checks["wall.seismic.displacement"].demand > 0


@pytest.mark.parametrize("changes", [{}, {"seismic": {"pga": 0.02}}, {"retained_fill": {"cohesion": "100 psf"}}])
def test_a_wall_that_holds_has_its_yield_coefficient_too(checked, changes):
    results = checked(WALL, searches=bool(changes.get("retained_fill")), wall=changes)
    found = results.detail(SeismicBlock)
    assert results.checks["wall.seismic.sliding"].status == "pass"
    assert results.values["seismic.yield_coefficient"].value == found.yield_coefficient > 1.5 * found.peak
    forces = {k: (push, hold) for k, push, hold in found.curve}
    assert list(forces) == sorted(forces)
    assert all(push < hold for k, (push, hold) in forces.items() if k < found.yield_coefficient)
    assert forces[found.peak] == results.checks["wall.seismic.sliding"][2:4]
    push, hold = forces[found.yield_coefficient]
    assert push == pytest.approx(hold, rel=1e-4)


def test_behind_a_long_block_the_fill_yields_first(checked):
    found = checked(WALL, wall={"reinforcement_length": "40 ft"}).detail(SeismicBlock)
    k, push, hold = found.curve[-1]
    assert k == found.yield_coefficient == pytest.approx(math.tan(30 * DEG), abs=1e-5)
    assert push < hold


def test_a_flood_takes_buoyant_weights_and_a_drawdown_head(checked):
    flood = {"level": "8 ft", "scour": "1 ft"}
    checks = checked(WALL, wall={"design_flood": flood, "check_flood": flood}).checks
    water = 62.4 * PCF
    earth = (120 * PCF * 180**2 - water * 96**2) / 6
    push = 1.5 * earth + 1.75 * 250 * PSF * 180 / 3 + water * (96**2 - 60**2) / 2
    hold = (125 * PCF * 180 - water * 96) * 156 * math.tan(33 * DEG)
    assert checks["wall.design_flood.sliding"][2:4] == pytest.approx((push, hold))
    for key, factor in (("wall.{}.bearing", 0.65), ("layers.5.{}.pullout", 0.9), ("layers.5.{}.rupture", 0.75)):
        design, check = (checks[key.format(case)] for case in ("design_flood", "check_flood"))
        assert design.capacity == pytest.approx(factor * check.capacity)


def test_water_at_the_base_halves_the_bearing_resistance_of_sand(checked):
    dry, wet = (checked(WALL, wall={"groundwater_depth": depth}).checks["wall.bearing"] for depth in (None, "15 ft"))
    assert wet.capacity == pytest.approx(dry.capacity / 2)


@pytest.mark.parametrize(("slope", "divisor"), [("0 deg", 20), ("3H:1V", 10), ("2H:1V", 7), ("1.5H:1V", 5)])
def test_embedment_follows_the_slope_at_the_toe(checked, slope, divisor):
    wall = {"height": "50 ft", "toe": {"slope": slope, "slope_height": "10 ft"}}
    assert checked(WALL, wall=wall).checks["wall.embedment"].demand == pytest.approx(50 * FT / divisor)


@pytest.mark.parametrize(("critical", "factor"), [(False, 0.75), (True, 0.65)])
def test_the_least_factor_of_safety(checked, critical, factor):
    checks = checked(WALL, searches=True, wall={"critical": critical}).checks
    assert [checks[key].demand for key in ("wall.global", "wall.compound")] == pytest.approx([1 / factor] * 2)


def test_a_geosynthetic_does_not_creep_under_an_earthquake(checked):
    checks = checked("block-wall").checks
    static, total = checks["layers.3.static.pullout"].demand, checks["layers.3.seismic.pullout"].demand
    needed = (static * 1.6 + total - static) * 1.2 * 1.1
    assert checks["layers.3.seismic.rupture"][2:4] == pytest.approx((needed, 1.2 * 7.5 / FT))
