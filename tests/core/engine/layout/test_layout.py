"""A layout checks only the places that can govern. These tests check every place, and compare."""

import weakref

import pytest
from fixtures.parallel_ramp import PARALLEL_RAMP, parallel_ramp
from level_walls import level_wall, with_more_loads

from copestone.core.engine.layout import places
from copestone.core.engine.layout.along import Along, check_layout, full_place
from copestone.core.engine.layout.heights import SEARCH_MARGIN
from copestone.core.engine.section import check_section
from copestone.core.model import edits
from copestone.core.units.registry import FT

ONE_ZONE = [{"start": "10+00", "end": "13+60", "section": "Typical section"}]


def results_along(project, searches=False):
    return check_layout(project.layouts[0], project, searches)


def by_brute_force(project, count, searches=False):
    """Each check's worst over even stations, each slab, and both sides of each point and each zone's end."""
    layout = project.layouts[0]
    breaks = [*(row[0] for row in layout.profile), *(at for zone in layout.zones for at in (zone.start, zone.end))]
    stations = {
        *(layout.start + (layout.end - layout.start) * (index + 0.5) / count for index in range(count)),
        *(at + side for at in breaks for side in (-1e-3, 0, 1e-3) if layout.start <= at + side <= layout.end),
        *(pier.station for pier in layout.piers),
        *(() if searches else (sum(slab) / 2 for slab in layout.slabs)),
    }
    worst = {}
    for place in filter(None, (places.place_at(layout, station) for station in stations)):
        for key, check in check_section(places.section_at(place, project), project, searches).checks.items():
            worst[key] = max(worst.get(key, check), check, key=lambda check: check.severity)
    return worst


def missed(project, count, searches=False, finished=False):
    """The checks that are worse somewhere than the layout says. Every missed change of status counts."""
    found, missing = results_along(project, searches or finished).checks, []
    for key, check in by_brute_force(project, count, searches).items():
        ours = found.get(key)
        margin = SEARCH_MARGIN if key.endswith(("global", "compound")) else 1e-4
        if ours is None:
            missing.append((key, check.ratio, None))
        elif ours.status == check.status and None not in (ours.ratio, check.ratio):
            missing += [(key, check.ratio, ours.ratio)] * (check.ratio > ours.ratio * (1 + margin))
        elif check.severity > ours.severity:
            missing.append((key, check.status, ours.status))
    return missing


@pytest.mark.parametrize("seed", [*range(14), 121])
def test_no_station_of_a_random_wall_is_worse_than_its_layout_says(random_project, seed):
    project = random_project(seed, 0.0)
    assert missed(project.but(layouts=(project.layouts[0].but(courses="parallel"),)), 30) == []


@pytest.mark.parametrize("seed", range(7))
def test_nor_under_strip_loads_on_strata_or_by_another_edition(seed):
    project = with_more_loads(level_wall(seed), seed)
    layout = project.layouts[0].but(courses="parallel", runs=(), obstructions=())
    assert missed(project.but(layouts=(layout,)), 30) == []


@pytest.mark.parametrize("water", ["2 ft", "7 ft", "12 ft"])
def test_nor_where_groundwater_stands_behind_a_face_that_the_ground_hides_in_part(design, water):
    rows = [[1000, 124, 100, 116], [1100, 119, 100, 103], [1200, 112, 100, 110], [1360, 121, 100, 102]]
    wall = {"groundwater_depth": water, "seismic": None}
    project = design(PARALLEL_RAMP, wall=wall, layout={"profile": {"points": rows}, "zones": ONE_ZONE})
    assert missed(project, 80, finished=True) == []


def test_the_quick_look_at_groundwater_is_never_a_pass_even_with_nothing_to_search(design):
    wall = {"groundwater_depth": "23 ft", "seismic": None, "retained_fill": None, "foundation": None}
    project = design(PARALLEL_RAMP, wall=wall)
    assert results_along(project).pending
    assert not results_along(project, searches=True).pending


def test_results_along_a_wall_are_dropped_once_its_section_changes():
    project = parallel_ramp()
    heights = weakref.ref(results_along(project).detail(Along).heights)
    assert results_along(project).detail(Along).heights is heights()
    results_along(edits.put(project, ("sections", 0, "barrier", "cover"), 2.5))
    assert heights() is None


def test_nor_where_the_lowest_wall_is_exactly_as_high_as_a_layer_is_deep(design):
    rows = [[1000, 108, 100, 102], [1360, 110, 100, 102]]
    assert missed(design(PARALLEL_RAMP, layout={"profile": {"points": rows}, "zones": ONE_ZONE}), 4) == []


def test_nor_of_the_example_with_its_searches():
    assert missed(parallel_ramp(), 4, searches=True) == []


def test_nor_where_a_flood_covers_the_low_end(design):
    rows = [[1000, 106, 100, 102], [1360, 114, 100, 102]]
    wall = {"seismic": None, "design_flood": {"level": "7 ft", "scour": "1 ft", "drawdown": "5 ft"}}
    project = design(PARALLEL_RAMP, wall=wall, layout={"profile": {"points": rows}, "zones": ONE_ZONE})
    assert missed(project, 4, searches=True) == []


@pytest.mark.parametrize("seed", range(10))
def test_each_governing_check_is_found_again_at_its_place(random_project, seed):
    project = random_project(seed, 0.0)
    results = results_along(project)
    found = results.detail(Along).places
    assert found
    sections = {
        place: check_section(places.section_at(full_place(project.layouts[0], place), project), project, False)
        for place in set(found.values())
    }
    for key, place in found.items():
        assert sections[place].checks[key][1:5] == pytest.approx(results.checks[key][1:5])
        assert results.checks[key].station == place.station


@pytest.fixture
def ramp(design):
    """The slab of NCHRP 663 Appendix J, on a wall that rises from 10 to 18 ft. Its last slab is 10 ft long."""
    sand = {"unit_weight": "125 pcf", "friction_angle": "30 deg"}
    layers = [{"depth": f"{depth} ft", "product": "Test strip", "spacing": "1.25 ft"} for depth in (3, 5.5, 8)]
    wall = {"height": "10 ft", "reinforcement_length": "14 ft", "traffic_surcharge": "250 psf", "layers": layers}
    project = design(
        "test-wall", moment_slab={"rotation_point": "A"}, wall=wall | {"retained_fill": sand, "foundation": sand}
    )
    layout = parallel_ramp().layouts[0]
    return project.but(
        layouts=(
            layout.but(
                profile=tuple((at * FT, top * FT, 100 * FT) for at, top in ((1000, 110), (1050, 114), (1100, 118))),
                joints=layout.joints[:3],
                zones=(layout.zones[0].but(section="Test wall", reinforcement_length=None),),
                piers=(),
            ),
        )
    )


def test_the_short_slab_and_the_tall_end_govern(ramp):
    results = results_along(ramp, searches=True)
    overturning, sliding = results.checks["slab.overturning"], results.checks["wall.sliding"]
    assert (overturning.status, overturning.station, sliding.station) == ("fail", 1095 * FT, 1100 * FT)
    assert overturning.capacity == pytest.approx(20.87 * FT, rel=0.005)
    assert (sliding.demand * FT, sliding.capacity * FT) == pytest.approx((12.75, 18.19), rel=0.005)
    assert results.values["slab_count"].value == 4


def test_quantities_by_hand(ramp):
    values = results_along(ramp, searches=True).values
    # The layers at 10.5, 13 and 15.5 ft start where the wall reaches that height.
    runs = 3 * 100 + sum((18 - depth) / 8 * 100 for depth in (10.5, 13, 15.5))
    assert values["face_area"].value == pytest.approx(1400 * FT**2)
    assert values["fill_volume"].value == pytest.approx(1400 * 14 * FT**3)
    assert values["strip_length"].value == pytest.approx(runs / 1.25 * 14 * FT)


@pytest.mark.parametrize(("end", "words"), [(1090, "No zone covers 10+90 to 11+00"), (1110, "overlap from 11+00")])
def test_a_gap_or_an_overlap_is_never_a_pass(end, words):
    project = edits.put(parallel_ramp(), ("sections", 0, "wall", "seismic"), None)
    layout = project.layouts[0]
    assert results_along(project, searches=True).status == "pass"
    changed = layout.but(zones=(layout.zones[0].but(end=end * FT), *layout.zones[1:]))
    results = check_layout(changed, project)
    assert results.checks["layout.zones"].status == "incomplete"
    assert results.status != "pass"
    assert words in results.checks["layout.zones"].reason.text("US")


def test_a_pier_with_no_barrier_before_it_is_incomplete(design):
    piers = [{"station": "11+00", "offset": "90 in"}]
    project = design(PARALLEL_RAMP, barrier=None, moment_slab=None, layout={"zones": ONE_ZONE, "piers": piers})
    check = results_along(project).checks["layout.piers"]
    assert (check.status, check.station) == ("incomplete", 1100 * FT)
    assert "No barrier protects" in check.reason.text("US")
