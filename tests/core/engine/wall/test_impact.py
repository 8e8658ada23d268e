"""The slab's stability and the impact on the layers, by each basis."""

import math

import pytest

from copestone.core.calc.results import Results
from copestone.core.engine.components import BARRIER
from copestone.core.engine.loads import loads_for
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT, MM, PLF, PSF


def said(messages):
    return " ".join(message.text("US") for message in messages)


@pytest.mark.parametrize(
    ("basis", "level", "height", "dynamic", "static", "load_height"),
    [
        ("NCHRP 663", "TL-2", 32, 27, 10, 20),
        ("GEC 11", "TL-4", 32, 54, 10, 32),
        ("NCHRP 22-20(2)", "TL-1", 32, 70, 23, 24),
        ("NCHRP 22-20(2)", "TL-4", 36, 70, 28, 25),
        ("NCHRP 22-20(2)", "TL-4", 37, 80, 28, 30),
        ("NCHRP 22-20(2)", "TL-5", 42, 160, 80, 34),
        ("NCHRP 22-20(2)", "TL-5", 48, 260, 132, 43),
    ],
)
def test_loads_follow_the_basis_level_and_height(design, basis, level, height, dynamic, static, load_height):
    shape = {"shape": {"height": f"{height} in"}}
    loads = loads_for(design("test-wall", impact_basis=basis, test_level=level, barrier=shape).sections[0])
    found = [loads.value(name) for name in ("transverse_force", "static_load", "load_height")]
    assert found == pytest.approx([dynamic, static, load_height])


def test_the_slab_takes_the_static_load_and_the_concrete_the_dynamic_one(checked):
    checks = checked("barrier-on-a-wall", overrides={"static_load": "12 kip", "transverse_force": "60 kip"}).checks
    assert (checks["slab.sliding"].demand, checks["barrier.interior"].demand) == (12, 60)


def test_sliding_follows_the_base_and_counts_60_ft_at_most(checked):
    def capacity(**slab):
        return checked("test-wall", moment_slab=slab).checks["slab.sliding"].capacity

    rough = capacity(length="30 ft")
    assert capacity(base="smooth") == pytest.approx(rough * 2 / 3)
    assert capacity(friction_coefficient=0.1) == pytest.approx(rough * 0.1 / math.tan(math.radians(30)))
    assert capacity(length="90 ft") == pytest.approx(2 * rough)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"moment_slab": {"length": "15 ft"}}, "15'-0\" long, less than the 20'-0\""),
        ({"moment_slab": {"length": "70 ft"}}, "only 60'-0\" of it is counted"),
        ({"moment_slab": {"precast_unit_length": "8 ft"}}, "8'-0\" long, less than the 10'-0\""),
        ({"moment_slab": {"panel_gap": "0.5 in"}}, "gap to the panel"),
        ({"wall": {"reinforcement_length": "16 ft"}}, "cracked a panel"),
    ],
)
def test_warnings(checked, changes, words):
    assert words not in said(checked("barrier-on-a-wall").warnings)
    assert words in said(checked("barrier-on-a-wall", **changes).warnings)


def test_close_layers_lose_none_of_the_pressure_diagram(checked):
    layers = [{"depth": f"{depth} in", "product": "Strip 50 × 4", "spacing": "1 ft"} for depth in range(28, 180, 9)]
    results = checked("barrier-on-a-wall", wall={"layers": layers})
    impact = sum(
        results.checks[f"layers.{n}.impact.pullout"].demand - results.values[f"layers.{n}.impact.static_load"].value
        for n in range(1, len(layers) + 1)
    )
    assert impact >= (315 * 1.8 + 230 * 2.5) * PSF * FT * FT * (1 - 1e-9)


@pytest.mark.parametrize(
    ("key", "changes", "added"),
    [
        ("barrier-on-a-wall", {"impact_basis": "GEC 11"}, [2300 * PLF * 60 / 7, 600 * PLF * 15]),
        ("block-wall", {}, [150 * PLF, 150 * PLF]),
    ],
)
def test_gec_11_adds_its_line_loads_to_the_top_two_layers(checked, key, changes, added):
    checks = checked(key, **changes).checks
    found = [checks[f"layers.{n}.impact.rupture"].demand - checks[f"layers.{n}.static.rupture"].demand for n in (1, 2)]
    assert found == pytest.approx(added)
    assert "layers.3.impact.rupture" not in checks


def test_the_connection_carries_every_demand_that_the_layer_does(checked):
    checks = checked("barrier-on-a-wall").checks
    ruptures = [key for key in checks if key.endswith("rupture")]
    assert {key.split(".")[2] for key in ruptures} == {"static", "seismic", "impact"}
    assert all(checks[key.replace("rupture", "connection")].demand == checks[key].demand for key in ruptures)


@pytest.mark.parametrize(("life", "lost"), [(10, 0), (16, 0), (75, 59 * 0.012), (100, 84 * 0.012)])
def test_86_microns_of_zinc_last_16_years(checked, life, lost):
    check = checked("barrier-on-a-wall", wall={"design_life": f"{life} years"}).checks["layers.1.static.rupture"]
    assert check.capacity == pytest.approx(0.75 * 65 * 50 * MM * (4 - 2 * lost) * MM)


@pytest.mark.parametrize(
    ("demand", "capacity", "status"),
    [
        (1, 1, "pass"),
        (1.000001, 1, "fail"),
        (1, 0, "fail"),
        (0, 0, "fail"),
        (-2, -1, "fail"),
        (math.nan, 1, "incomplete"),
        (1, math.inf, "incomplete"),
    ],
)
def test_only_a_finite_ratio_up_to_one_passes(demand, capacity, status):
    results = Results()
    results.compare(BARRIER.check("check", "Title"), demand, capacity, dim.FORCE, ())
    assert results.status == status


def test_nothing_passes_before_its_searches_are_in(checked):
    assert checked("barrier-on-a-wall").status == "incomplete"
    assert checked("barrier-on-a-wall", searches=True).status == "pass"


@pytest.mark.parametrize(("height", "warns"), [("1.8 ft", False), ("0.5 ft", True)])
def test_a_tributary_height_far_under_its_band_is_set_aside(checked, height, warns):
    layer = {"product": "Test strip", "spacing": "1.623 ft"}
    entered, banded = (
        checked("test-wall", wall={"layers": [layer | {"depth": "3 ft"} | extra, layer | {"depth": "5.46 ft"}]})
        for extra in ({"tributary_height": height}, {})
    )
    assert ("Layer 1's entered tributary" in said(entered.warnings)) == warns
    assert (
        entered.checks["layers.1.impact.pullout"].demand == banded.checks["layers.1.impact.pullout"].demand
    ) == warns
