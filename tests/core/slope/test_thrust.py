import math
from dataclasses import replace

import numpy as np
import pytest

from copestone.core.slope.ground import SlopeSoil
from copestone.core.slope.thrust import Backfill, spencer_thrust, wedge_thrust

PHI = math.radians(30)
SAND = Backfill(6, ((0, 6), (1, 6)), SlopeSoil(20, PHI), PHI)
BROKEN = replace(SAND, ground=((0, 6), (8, 10), (9, 10)), soil=SlopeSoil(20, PHI, 10), surcharge=12, surcharge_from=8)
FLUID_THRUST = 20 * 6**2 / 2
both_methods = pytest.mark.parametrize("thrust", [wedge_thrust, spencer_thrust])


def mononobe_okabe(phi, delta, slope, kh):
    xi = math.atan(kh)
    root = math.sqrt(math.sin(phi + delta) * math.sin(phi - xi - slope) / (math.cos(delta + xi) * math.cos(slope)))
    return math.cos(phi - xi) ** 2 / (math.cos(xi) * math.cos(delta + xi) * (1 + root) ** 2)


@both_methods
def test_check_point(thrust):
    assert thrust(SAND, 0.206).force / FLUID_THRUST == pytest.approx(0.4782, abs=1e-4)


@pytest.mark.parametrize("phi", np.radians([28, 34, 40]))
@pytest.mark.parametrize("roughness", [0, 0.5, 1])
@pytest.mark.parametrize("slope", np.radians([-10, 0, 15]))
@pytest.mark.parametrize("kh", [0, 0.1, 0.22])
def test_plain_sand_agrees_with_mononobe_okabe(phi, roughness, slope, kh):
    backfill = Backfill(6, ((0, 6), (1, 6 + math.tan(slope))), SlopeSoil(20, phi), roughness * phi)
    expected = FLUID_THRUST * mononobe_okabe(phi, roughness * phi, slope, kh)
    assert wedge_thrust(backfill, kh).force == pytest.approx(expected, rel=1e-5)
    assert spencer_thrust(backfill, kh).force == pytest.approx(expected, rel=0.01)


@both_methods
def test_cohesion_and_surcharge_agree_with_rankine(thrust):
    found = thrust(replace(SAND, soil=SlopeSoil(20, PHI, 5), wall_friction=0, surcharge=12), 0)
    assert found.force == pytest.approx((FLUID_THRUST + 12 * 6) / 3 - 2 * 5 * 6 / math.sqrt(3), rel=1e-4)
    assert found.wedge_angle == pytest.approx(math.radians(60), abs=0.005)
    assert found.wedge_weight == pytest.approx((20 * 6 / 2 + 12) * found.surface[-1][0], rel=0.002)


@both_methods
def test_a_cut_that_stands_alone_has_no_thrust(thrust):
    assert thrust(replace(SAND, soil=SlopeSoil(20, PHI, 100)), 0.1).force == 0


@both_methods
def test_the_thrust_is_unbounded_once_the_slope_cannot_stand(thrust):
    sloping, limit = replace(SAND, ground=((0, 6), (3, 7))), math.tan(PHI - math.atan(1 / 3))
    assert thrust(sloping, limit - 1e-4).force > FLUID_THRUST
    assert thrust(sloping, limit + 1e-4) is None
    assert thrust(replace(sloping, soil=SlopeSoil(20, PHI, 10)), limit + 0.05).force > 0
    assert thrust(replace(sloping, ground=((0, 6), (9, 9), (10, 9))), limit + 0.05).force > 0


@both_methods
def test_the_thrust_is_unbounded_where_wall_friction_cannot_hold_the_wedge(thrust):
    steep = math.radians(50)
    assert thrust(replace(SAND, soil=SlopeSoil(20, steep), wall_friction=steep), 1.0) is None


@both_methods
def test_the_thrust_rises_with_kh(thrust):
    assert (np.diff([thrust(BROKEN, kh).force for kh in np.linspace(0, 0.55, 34)]) > 0).all()


@both_methods
def test_units_do_not_matter(thrust):
    inch, kip = 39.37, 0.2248
    ground = tuple((x * inch, y * inch) for x, y in BROKEN.ground)
    soil = SlopeSoil(20 * kip / inch**3, PHI, 10 * kip / inch**2)
    scaled = Backfill(6 * inch, ground, soil, PHI, 12 * kip / inch**2, 8 * inch)
    assert thrust(scaled, 0.3).force == pytest.approx(thrust(BROKEN, 0.3).force * kip / inch)


def test_spencer_is_never_below_the_wedges():
    uniform = np.random.default_rng(1).uniform
    for _ in range(60):
        run, rise, phi = uniform(1, 20), uniform(-0.2, 0.5), uniform(0.45, 0.7)
        ground = (0, 6), (run, 6 + rise * run), (run + 1, 6 + rise * run)
        backfill = Backfill(
            6, ground, SlopeSoil(20, phi, uniform(0, 15)), uniform(0, phi), uniform(0, 20), uniform(0, 10)
        )
        kh = uniform(0, 0.4)
        assert spencer_thrust(backfill, kh).force >= wedge_thrust(backfill, kh).force


def test_an_arc_governs_under_a_cohesive_backslope_and_is_in_equilibrium():
    """Solves each slice afresh for its normal force and the thrust that it passes on."""
    backfill, kh = replace(BROKEN, surcharge=0), 0.3
    found = spencer_thrust(backfill, kh)
    assert found.force > 1.03 * wedge_thrust(backfill, kh).force
    xs, ys = np.array(found.surface).T
    edges = np.linspace(0, xs[-1], 401)
    force = moment = 0.0
    for x, rise in zip((edges[1:] + edges[:-1]) / 2, np.diff(np.interp(edges, xs, ys)), strict=True):
        base, top = np.interp(x, xs, ys), min(6 + x / 2, 10)
        weight, along = 20 * (top - base) * edges[1], np.array([edges[1], rise])
        reaction = np.array([-rise, edges[1]]) + math.tan(PHI) * along
        directions = np.column_stack([reaction, [math.cos(PHI), math.sin(PHI)]])
        normal, passed_on = np.linalg.solve(directions, np.array([kh * weight, weight]) - 10 * along)
        on_base = normal * reaction + 10 * along
        force += passed_on
        moment += x * (on_base[1] - weight) - base * on_base[0] + kh * weight * (top + base) / 2
    assert found.force == pytest.approx(force, rel=0.002)
    assert 2 <= moment / (force * math.cos(PHI)) <= 4
