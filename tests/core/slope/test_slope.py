import math
from dataclasses import replace

import numpy as np
import pytest

from copestone.core.slope.ground import SlopeSoil, SurfaceLoad, Tie, WallSlope, Water
from copestone.core.slope.search import compound_stability, global_stability, slope_stability

SLOPE = ((0, 0), (20, 0), (40, 10), (60, 10))
CLAYEY = SlopeSoil(20, math.radians(19.6), 3)
WALL = WallSlope(
    height=6,
    length=4.2,
    ground_behind=((0, 6), (1, 6)),
    ground_in_front=((0, 0.6), (-1, 0.6)),
    reinforced=SlopeSoil(20, math.radians(34)),
    retained=SlopeSoil(19, math.radians(30)),
    foundation=SlopeSoil(18, math.radians(26), 5),
    ties=tuple(Tie(0.375 + 0.75 * i, 4.2, 70, math.inf, 0.2) for i in range(8)),
)
LOADED = replace(WALL, surcharge=12, surcharge_from=1, water=Water(2, 1.2, 9.81), loads=(SurfaceLoad(0.3, 0.3, 10),))
both_searches = pytest.mark.parametrize("search", [global_stability, compound_stability])


def with_ties(wall, **changes):
    return replace(wall, ties=tuple(replace(tie, **changes) for tie in wall.ties))


def test_check_point_slope():
    assert slope_stability(SLOPE, CLAYEY, -10).factor == pytest.approx(0.984, abs=0.002)


def test_a_slope_may_face_either_way():
    rising = slope_stability(SLOPE, CLAYEY, -10)
    falling = slope_stability(tuple((60 - x, y) for x, y in reversed(SLOPE)), CLAYEY, -10)
    assert falling.factor == pytest.approx(rising.factor)
    assert falling.center == pytest.approx((60 - rising.center[0], rising.center[1]))


def test_level_ground_has_no_critical_surface():
    assert slope_stability(((0, 0), (10, 0)), CLAYEY, -5) is None


@pytest.mark.parametrize("degrees", [20, 30, 40])
def test_sand_fails_as_an_infinite_slope(degrees):
    friction = math.radians(degrees)
    assert slope_stability(SLOPE, SlopeSoil(20, friction), -10).factor == pytest.approx(
        2 * math.tan(friction), rel=0.002
    )


@pytest.mark.parametrize(("degrees", "number"), [(90, 3.83), (75, 4.57), (60, 5.24)])
def test_taylors_stability_numbers(degrees, number):
    run = 10 / math.tan(math.radians(degrees))
    critical = slope_stability(((-20, 0), (0, 0), (run, 10), (run + 30, 10)), SlopeSoil(20, 0, 50), -5)
    assert critical.factor == pytest.approx(number * 50 / 200, rel=0.01)


def test_a_circle_without_friction_balances_moments_about_its_center():
    critical = slope_stability(SLOPE, SlopeSoil(20, 0, 30), -4)
    (center_x, center_y), radius = critical.center, critical.radius
    x, step = np.linspace(critical.surface[0][0], critical.surface[-1][0], 20001, retstep=True)
    depth = np.interp(x, *np.array(SLOPE).T) - center_y + np.sqrt(radius**2 - (x - center_x) ** 2)
    arc = np.ptp(np.arcsin((x - center_x) / radius))
    assert critical.factor == pytest.approx(30 * arc * radius**2 / (20 * step * depth @ (x - center_x)), rel=0.005)
    assert center_y - radius == pytest.approx(-4)


@both_searches
def test_a_submerged_wall_is_a_dry_one_of_buoyant_weight(search):
    zones = "reinforced", "retained", "foundation"
    buoyant = {name: replace(getattr(WALL, name), unit_weight=getattr(WALL, name).unit_weight - 10) for name in zones}
    submerged = search(replace(WALL, water=Water(9, 9, 10)))
    assert submerged.factor == pytest.approx(search(replace(WALL, **buoyant)).factor)


@both_searches
@pytest.mark.parametrize(("length", "force"), [(39.37, 0.2248), (1e-3, 1e6)])
def test_units_do_not_matter(search, length, force):
    def points(line):
        return tuple((x * length, y * length) for x, y in line)

    def soil(each):
        return SlopeSoil(each.unit_weight * force / length**3, each.friction_angle, each.cohesion * force / length**2)

    scaled = WallSlope(
        LOADED.height * length,
        LOADED.length * length,
        points(LOADED.ground_behind),
        points(LOADED.ground_in_front),
        *map(soil, (LOADED.reinforced, LOADED.retained, LOADED.foundation)),
        LOADED.surcharge * force / length**2,
        LOADED.surcharge_from * length,
        tuple(
            Tie(t.level * length, t.length * length, t.strength * force / length, math.inf, t.pullout_coefficient)
            for t in WALL.ties
        ),
        Water(2 * length, 1.2 * length, 9.81 * force / length**3),
        (SurfaceLoad(0.3 * length, 0.3 * length, 10 * force / length),),
    )
    assert search(scaled).factor == pytest.approx(search(LOADED).factor, rel=1e-5)


@both_searches
@pytest.mark.parametrize(
    "worse",
    [
        {"surcharge": 20},
        {"retained": SlopeSoil(19, math.radians(24))},
        {"water": Water(3, 2, 9.81)},
        {"ground_behind": ((0, 6), (6, 9), (7, 9))},
        {"ground_in_front": ((0, 0.6), (-1, 0.6), (-11, -4.4), (-12, -4.4))},
        {"loads": (SurfaceLoad(4.5, 4.5, 60),)},
    ],
    ids=lambda changes: next(iter(changes)),
)
def test_worse_conditions_lower_the_factor(search, worse):
    assert search(replace(WALL, **worse)).factor < search(WALL).factor


@pytest.mark.parametrize(
    "weaker", [{"strength": 15}, {"pullout_coefficient": 0.1}, {"facing_strength": 0}, {"length": 3}], ids=str
)
def test_each_limit_on_a_tie_lowers_only_the_compound_factor(weaker):
    assert compound_stability(with_ties(WALL, **weaker)).factor < compound_stability(WALL).factor
    assert global_stability(with_ties(WALL, **weaker)) == global_stability(WALL)


def test_a_face_without_ties_fails_on_the_steepest_plane_that_clears_the_block():
    sand = WALL.reinforced
    critical = compound_stability(replace(WALL, retained=sand, ties=()))
    assert critical.factor == pytest.approx(math.tan(sand.friction_angle) * 4.2 / 6, rel=0.005)


def test_the_factor_varies_smoothly_with_the_length_of_the_block():
    steps = np.diff([global_stability(replace(WALL, length=length)).factor for length in np.linspace(4, 5, 11)])
    assert 0 < 0.7 * steps.max() < steps.min()


@both_searches
def test_the_table_of_slices_is_in_equilibrium(search):
    critical = search(LOADED)
    _, width, weight, angle, cohesion, friction, pore_pressure, normal = np.array(
        [list(vars(each).values()) for each in critical.slices]
    ).T
    length = width / np.cos(angle)
    strength = cohesion * length + (normal - pore_pressure * length) * np.tan(friction)
    shear = strength / critical.factor
    assert (strength.sum(), shear.sum()) == pytest.approx((critical.resisting, critical.driving))
    assert normal @ np.cos(angle) + shear @ np.sin(angle) == pytest.approx(weight.sum())
    free_water = 9.81 * (1.2 - critical.surface[0][1]) ** 2 / 2
    held = shear @ np.cos(angle) + critical.tie_force / critical.factor + free_water
    assert normal @ np.sin(angle) == pytest.approx(held, rel=0.002)
    assert 20 <= len(critical.slices) <= 30
    assert critical in {search(LOADED)}


@both_searches
def test_soil_without_strength_has_no_factor(search):
    mud = SlopeSoil(20, 0)
    assert search(replace(WALL, reinforced=mud, retained=mud, foundation=mud, ties=())) is None


def test_a_ground_line_that_turns_back_is_refused():
    with pytest.raises(ValueError, match="turn back"):
        global_stability(replace(WALL, ground_behind=((0, 6), (3, 7), (2, 8))))
