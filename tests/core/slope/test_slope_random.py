"""The searches on seeded random walls. tests/benchmarks/slip_search.py tries many more."""

import random
from dataclasses import replace

import pytest
from random_slopes import dense_factor, random_load, random_slope

from copestone.core.slope.search import compound_factors, compound_stability, global_stability

AT_A_LIMIT = pytest.mark.xfail(strict=True, reason="The load takes the critical surface past the limit on m-alpha.")


@pytest.mark.parametrize(
    ("seed", "dense"),
    [
        pytest.param(301, 1.150, id="where the forces between slices turn horizontal, in water"),
        pytest.param(322, 1.368, id="in an earthquake"),
        pytest.param(314, 0.799, id="under strip loads"),
        pytest.param(1019, 0.457, id="a wedge nearly as steep as any may be"),
        pytest.param(2015, 0.2163, id="a pocket between the grid's points"),
    ],
)
def test_a_hard_minimum_is_found(seed, dense):
    """Each factor is that of the full `dense_factor`, which takes too long to repeat here."""
    assert compound_stability(random_slope(seed)).factor < 1.01 * dense


@pytest.mark.parametrize("seed", [0, 13])
def test_the_compound_search_is_within_one_percent_of_a_dense_one(seed):
    wall = random_slope(seed)
    assert compound_stability(wall).factor < 1.01 * dense_factor(wall, samples=1200, starts=4, rounds=14)


@pytest.mark.parametrize("seed", [*range(108, 113), pytest.param(203, marks=AT_A_LIMIT)])
@pytest.mark.parametrize("search", [global_stability, compound_stability])
def test_a_surcharge_never_helps(search, seed):
    wall, draw = random_slope(seed), random.Random(seed)
    more = {"loads": (*wall.loads, random_load(draw, wall))} if seed % 4 else {"surcharge": wall.surcharge + 20}
    # Two searches stop a little apart, even where the load is left off.
    assert search(replace(wall, **more)).factor <= 1.002 * search(wall).factor


# The surfaces of walls 203 and 207 are at the limits on m-alpha and θ, past which a load that helps stays on.
@pytest.mark.parametrize("seed", [200, 201, 202, 204, 205, 209])
def test_on_one_surface_a_load_never_helps_at_all(seed):
    wall, draw = random_slope(seed), random.Random(seed)
    surface = compound_stability(wall).surface
    bare = compound_factors(wall, [surface])[0]
    for _ in range(5):
        loaded = compound_factors(replace(wall, loads=(*wall.loads, random_load(draw, wall))), [surface])[0]
        assert loaded <= bare * (1 + 1e-6) or loaded == float("inf")
