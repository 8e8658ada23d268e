"""Strata, loads, seepage, a batter and an earthquake, on surfaces that can be solved by hand."""

import math
from dataclasses import replace

import pytest

from copestone.core.slope.ground import SlopeSoil, SlopeStratum, SurfaceLoad, Tie, WallSlope, Water
from copestone.core.slope.search import compound_factors, compound_stability, global_stability, slope_stability

SAND = SlopeSoil(20, math.radians(34))
TAN = math.tan(SAND.friction_angle)
WALL = WallSlope(6, 4, ((0, 6), (1, 6)), ((0, 0.6), (-1, 0.6)), SAND, SAND, SAND)
SEAM = SlopeStratum(-1.5, SlopeSoil(20, math.radians(10))), SlopeStratum(-1.6, SAND)
# A 3-4-5 plane from the toe, under a wedge of 24 m².
PLANE = ((0, 0), *((8 * i / 10, 6 * i / 10) for i in range(1, 11)))


def by_hand(weight, push=0.0, divided=0.0):
    """F (driving − T cos α / F) = (normal + T sin α / F) tan φ."""
    driving, resisting = 0.6 * weight + 0.8 * push, (0.8 * weight - 0.6 * push) * TAN + 0.8 * divided
    return (resisting + math.sqrt(resisting**2 + 4 * driving * 0.6 * divided * TAN)) / (2 * driving)


TIES = tuple(Tie(level, 20, 40, math.inf, 9) for level in (1, 2, 3))


@pytest.mark.parametrize(
    ("changes", "factor"),
    [
        ({}, by_hand(480, divided=120)),
        ({"ties_whole": True}, by_hand(480, -120)),
        ({"loads": (SurfaceLoad(2, 4, 50, 10),)}, by_hand(530, 10, 120)),
        ({"loads": (SurfaceLoad(3, 3, 50),)}, by_hand(530, 0, 120)),
        ({"loads": (SurfaceLoad(7, 11, 100),)}, by_hand(505, 0, 120)),
        ({"kh": 0.1}, by_hand(480, 48, 120)),
        ({"kh": 0.1, "loads": (SurfaceLoad(2, 4, 50),)}, by_hand(530, 53, 120)),
        ({"kh": 0.1, "loads": (SurfaceLoad(2, 4, 50, has_mass=False),)}, by_hand(530, 48, 120)),
        ({"kh": 0.1, "kv": 0.1}, min(by_hand(528, 48, 120), by_hand(432, 48, 120))),
        # The heavier soil runs on behind the block, over 40/3 m² of the wedge.
        ({"top_fill": replace(SAND, unit_weight=30), "top_fill_thickness": 2}, by_hand(480 + 400 / 3, 0, 120)),
        (
            {"lean": 0.1, "ground_behind": ((0.6, 6), (1, 6)), "ground_in_front": ((0, 0), (-1, 0))},
            by_hand(444, 0, 120),
        ),
        # 2 m² of backslope lie over the block, and 2 m² behind it. Both are retained fill, as are 6 m² under them.
        (
            {"retained": replace(SAND, unit_weight=10), "ground_behind": ((0, 6), (4, 7), (8, 6), (9, 6))},
            by_hand(20 * 18 + 10 * (6 + 2 + 2), 0, 120),
        ),
    ],
)
def test_a_plane_agrees_with_statics(changes, factor):
    assert compound_factors(replace(WALL, ties=TIES, **changes), [PLANE], [(-6e8, 8e8)])[0] == pytest.approx(
        factor, rel=1e-4
    )


def test_a_load_that_would_help_is_left_off():
    wall = replace(WALL, strata=SEAM)
    loaded = global_stability(replace(wall, loads=(SurfaceLoad(0, 1, 40),)))
    assert [load.kind for load in loaded.left_off] == ["vertical"]
    assert loaded.factor == pytest.approx(global_stability(wall).factor, rel=2e-3)


def test_an_infinite_slope_in_an_earthquake():
    critical = slope_stability(((0, 0), (20, 0), (50, 10), (70, 10)), SAND, -10, kh=0.15)
    assert critical.factor == pytest.approx(TAN * (3 - 0.15) / (1 + 3 * 0.15), rel=0.003)


def test_a_thin_weak_seam_is_followed():
    wall = replace(WALL, strata=SEAM)
    critical = global_stability(wall)
    assert sum(each.width for each in critical.slices if each.friction_angle < 0.2) > 3
    assert critical.factor < 0.9 * global_stability(wall, circles_only=True).factor < global_stability(WALL).factor


def test_strata_of_the_same_soil_change_little():
    same = global_stability(replace(WALL, strata=(SlopeStratum(-1, SAND), SlopeStratum(-3, SAND))))
    assert 0.97 < same.factor / global_stability(WALL).factor < 1.001


def test_groundwater_follows_a_toe_slope_and_a_flood_stands_over_it():
    wall = replace(WALL, ground_in_front=((0, 0.6), (-18, -5.4), (-19, -5.4)))
    seeping, flooded = (global_stability(replace(wall, water=Water(0, 0, 10, flood))) for flood in (False, True))
    assert seeping.factor < 0.9 * flooded.factor
    assert seeping.slices[0].pore_pressure < seeping.slices[0].weight / seeping.slices[0].width
    # With no free water, the total forces on the bases alone balance one another horizontally.
    unbalanced = 0.0
    for each in seeping.slices:
        effective = each.normal_force - each.pore_pressure * each.width / math.cos(each.base_angle)
        shear = effective * TAN / seeping.factor
        unbalanced += each.normal_force * math.sin(each.base_angle) - shear * math.cos(each.base_angle)
    assert abs(unbalanced) < 0.002 * seeping.driving


def test_each_layer_crossed_can_be_redone_by_hand():
    ties = tuple(Tie(0.375 + 0.75 * index, 4, 45, 20, 0.2) for index in range(8))
    critical = compound_stability(replace(WALL, ties=ties))
    assert critical.ties
    for crossed in critical.ties:
        x, level = crossed.at
        per_length = 0.2 * 20 * (6 - level)
        limits = {"rupture": 45, "pullout": per_length * (4 - x), "connection": 20 + per_length * x}
        assert (crossed.force, crossed.behind) == pytest.approx((min(limits.values()), 4 - x))
        assert limits[crossed.limit] == pytest.approx(crossed.force)
        assert level == ties[crossed.place].level
        assert crossed.arm == pytest.approx(abs((critical.center or critical.surface[0])[1] - level))


def test_a_circle_from_the_face_takes_nothing_from_the_layers_below_it():
    ties = tuple(Tie(level, 4, 500, math.inf, 5) for level in (0.5, 1.3, 2.1))
    critical = compound_stability(replace(WALL, ties=ties), circles_only=True)
    assert (critical.surface[0], critical.ties) == ((0, 2.1), ())
