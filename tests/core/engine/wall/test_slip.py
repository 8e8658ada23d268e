"""Global and compound stability of sections: that each input reaches the search, and what is printed."""

import math

import pytest

from copestone.core.calc.steps import Message, Tabulation
from copestone.core.engine.components import SEISMIC
from copestone.core.engine.section import check_section
from copestone.core.engine.wall.slip import COMPOUND, GLOBAL, SlipSurfaces
from copestone.core.figures.diagrams import catalog
from copestone.core.figures.drawing.marks import Label
from copestone.core.report.compound_examples import compound_table
from copestone.core.report.validation import case_project
from copestone.core.slope.search import global_stability
from copestone.core.storage.design_file import from_tables

GRID = [{"depth": f"{depth} ft", "product": "G"} for depth in range(1, 16, 2)]
PRODUCT = {"name": "G", "kind": "geogrid", "ultimate_strength": "7500 lb/ft"}
PRODUCT |= {"creep_factor": 1.6, "installation_factor": 1.2, "durability_factor": 1.1}
WALL = {
    "height": "16 ft",
    "reinforcement_length": "20 ft",
    "traffic_surcharge": "250 psf",
    "design_life": "75 years",
    "reinforced_fill": {"unit_weight": "125 pcf", "friction_angle": "34 deg"},
    "retained_fill": {"unit_weight": "120 pcf", "friction_angle": "30 deg"},
    "foundation": {"unit_weight": "120 pcf", "friction_angle": "34 deg"},
    "toe": {"embedment": "3 ft", "slope": "3H:1V", "slope_height": "20 ft"},
    "layers": GRID,
}
QUAKE = {"pga": 0.2, "s1": 0.15, "site_class": "C", "region": "WUS"}
LOAD = {"load": "6 kip/ft", "width": "4 ft", "distance": "24 ft"}
CLAY = {"depth": "8 ft", "strength": "undrained", "unit_weight": "115 pcf", "cohesion": "700 psf"}


def results_of(**changes):
    project = from_tables({"sections": [{"name": "Wall", "wall": WALL | changes}], "products": [PRODUCT]}, 2)
    return check_section(project.sections[0], project)


def factors(state=None, **changes):
    checks = results_of(**changes).checks
    return [checks[(check.under(state) if state else check).id].capacity for check in (GLOBAL, COMPOUND)]


def test_groundwater_is_no_lake_over_a_toe_slope():
    results = results_of(groundwater_depth="16 ft")
    assert results.checks[GLOBAL.id].status == "fail"
    # Worked by hand on a circle, Bishop's simplified method gives 1.16. It is redone here from the printed slices.
    critical, bishop = global_stability(results.detail(SlipSurfaces).searches[GLOBAL][0], circles_only=True), 1.0
    driving = sum(each.weight * math.sin(each.base_angle) for each in critical.slices)
    for _ in range(20):
        resisting = 0.0
        for each in critical.slices:
            friction, angle = math.tan(each.friction_angle), each.base_angle
            m_alpha = math.cos(angle) + math.sin(angle) * friction / bishop
            resisting += (each.weight - each.pore_pressure * each.width) * friction / m_alpha
        bishop = resisting / driving
    assert bishop == pytest.approx(1.16, abs=0.01)
    assert results.checks[GLOBAL.id].capacity == pytest.approx(bishop, rel=0.02)


@pytest.mark.parametrize(
    "worse",
    [
        {"strata": [CLAY]},
        {"strip_loads": [LOAD]},
        {"strip_loads": [LOAD | {"width": "0 ft", "kind": "live"}]},
        {"strip_loads": [LOAD | {"load": "0 kip/ft", "distance": "5 ft", "horizontal": "2 kip/ft"}]},
        {"top_fill": {"unit_weight": "150 pcf", "friction_angle": "34 deg", "thickness": "6 ft"}},
    ],
)
def test_what_lowers_both_factors(worse):
    assert all(a < 0.999 * b for a, b in zip(factors(**worse), factors(), strict=True))


def test_a_bench_raises_the_global_factor():
    assert factors(toe=WALL["toe"] | {"bench": "8 ft"})[0] > 1.005 * factors()[0]


def test_a_batter_moves_the_top_of_the_wall_and_its_loads():
    slope, _ = results_of(batter="14.036 deg", strip_loads=[LOAD]).detail(SlipSurfaces).searches[GLOBAL]
    assert (slope.lean, *slope.ground_behind[0], *slope.ground_in_front[0]) == pytest.approx(
        (0.25, 48, 192, 9, 36), 1e-4
    )
    assert (slope.loads[0].start, slope.loads[0].end) == pytest.approx((26 * 12, 30 * 12), 1e-4)


def test_traffic_stays_on_a_gentle_backslope():
    gentle = {"backslope": {"angle": "1 deg"}}
    assert factors(**gentle)[0] < 0.99 * factors(**gentle, traffic_surcharge="0 psf")[0]


def test_an_earthquake_takes_kav_and_the_live_load_factor():
    results = results_of(seismic=QUAKE, strip_loads=[LOAD, LOAD | {"kind": "live"}])
    for check in (GLOBAL, COMPOUND):
        shaken = results.checks[check.under(SEISMIC).id]
        assert shaken.demand == pytest.approx(1 / 0.9)
        assert shaken.capacity < 0.8 * results.checks[check.id].capacity
    searches = results.detail(SlipSurfaces).searches
    (static, _), (slope, _) = searches[COMPOUND], searches[COMPOUND.under(SEISMIC)]
    assert slope.kh == pytest.approx(0.24 * (1 + 0.16 * (0.5 * 1.65 * 0.15 / 0.24 - 1)))
    assert slope.surcharge == pytest.approx(static.surcharge / 2)
    assert [(load.vertical, load.has_mass) for load in slope.loads] == [(pytest.approx(0.5), True), (0.25, False)]
    assert slope.ties[0].pullout_coefficient == pytest.approx(0.8 * static.ties[0].pullout_coefficient)


def test_kv_only_lowers_the_seismic_factors():
    with_kv, without = factors(SEISMIC, seismic=QUAKE | {"kv": 0.1}), factors(SEISMIC, seismic=QUAKE)
    assert all(a < b for a, b in zip(with_kv, without, strict=True))


def test_where_the_seismic_method_does_not_apply_the_searches_are_incomplete():
    checks = results_of(seismic=QUAKE | {"site_class": "F"}).checks
    assert [checks[check.under(SEISMIC).id].status for check in (GLOBAL, COMPOUND)] == ["incomplete"] * 2


@pytest.mark.parametrize("method", ["divided by FS", "applied whole"])
def test_the_way_of_counting_and_the_layers_crossed_are_printed(method):
    project = case_project("gec-11")
    wall = project.sections[0].wall.but(compound_method=method, seismic=None)
    steps = check_section(project.sections[0].but(wall=wall), project).checks[COMPOUND.id].steps
    assert any(method in step.template for step in steps if isinstance(step, Message))
    layers = [step for step in steps if isinstance(step, Tabulation)][-1]
    total = next(step.value for step in steps if getattr(step, "symbol", "") == "T")
    assert layers.columns[4][0] == "T"
    assert sum(row[4] for row in layers.rows) == pytest.approx(total)


def test_example_e4_on_circles():
    name, divided, _, nominal = compound_table(case_project("gec-11")).rows[0]
    assert (name, divided, nominal) == ("Example E4, circles", "1.30", "1.44")


def test_the_figure_shows_what_the_search_saw():
    results = results_of(seismic=QUAKE, strata=[CLAY | {"name": "Clay"}], groundwater_depth="18 ft", batter="5 deg")
    assert catalog.SLIPS in catalog.available(results)
    static, shaken = catalog.SLIPS.figures(None, results, "US")
    assert "kh = 0.221" in shaken.title
    texts = {mark.text for mark in static.marks if isinstance(mark, Label)}
    assert {"Clay, c = 700 psf", "groundwater", f"global FS {results.checks[GLOBAL.id].capacity:.2f}"} <= texts
