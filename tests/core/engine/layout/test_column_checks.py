"""A level layout must be no better than its columns. These tests check each as a plain section, and compare."""

import pytest
from level_walls import level_wall, with_more_loads

from copestone.core import memo
from copestone.core.engine.layout import places
from copestone.core.engine.layout.along import Along, check_layout, full_place
from copestone.core.engine.layout.columns import columns_of
from copestone.core.engine.layout.heights import SEARCH_MARGIN
from copestone.core.engine.outcomes import check_project
from copestone.core.engine.section import check_section
from copestone.core.engine.wall import external, seismic
from copestone.core.engine.wall.checks import is_searched
from copestone.core.model.facing import FacingSystem
from copestone.core.model.layout import ColumnRun, Layout, RunLayer, Zone
from copestone.core.model.materials import Product
from copestone.core.report import summary
from copestone.core.storage.examples import example
from copestone.core.units.registry import FT, IN

ORDER = ["pass", "incomplete", "fail"]


def plain_sections(project):
    layout = project.layouts[0]
    for column in columns_of(layout, project):
        slab = round(places.slab_length_at(layout, column.middle, project), 6)
        for place in places.places_of(column):
            yield column, places.section_at(place._replace(slab_length=slab), project)


def missed(project, searches):
    """Each check that is worse somewhere than the layout says, and each column that is worse than its own result."""
    found, missing = check_layout(project.layouts[0], project, searches), set()
    marks = {result.column.index: result.status for result in found.detail(Along).columns}
    for column, section in plain_sections(project):
        for key, check in check_section(section, project, searches).checks.items():
            ours, searched = found.checks.get(key), is_searched(section.wall, check.subject)
            margin = SEARCH_MARGIN if searched else 1e-9
            if searched and check.subject == seismic.SLIDING and seismic.DISPLACEMENT.id in found.checks:
                continue  # Between a wall that holds and one that slides, the ratio passes through 1.
            if check.subject == external.EMBEDMENT and section.wall.toe.embedment >= section.wall.height - 1e-6:
                continue  # Unlike a section, a layout's wall may run into the ground.
            if ours is None:
                missing.add((key, check.ratio, None))
            elif ours.status == check.status and None not in (ours.ratio, check.ratio):
                if check.ratio > ours.ratio * (1 + margin):
                    missing.add((key, check.ratio, ours.ratio))
            elif check.severity > ours.severity:
                missing.add((key, check.status, ours.status))
            if check.subject.component.of_the_wall and check.status != "pass" and marks[column.index] == "pass":
                missing.add((key, "column", column.index))
    return missing


@pytest.mark.parametrize("seed", range(100, 120))
def test_no_column_of_a_random_wall_is_worse_than_its_layout_says(seed):
    assert missed(level_wall(seed, odd=seed % 2), searches=False) == set()


@pytest.mark.parametrize("seed", range(8))
def test_nor_where_the_whole_section_is_drawn_at_random(random_project, seed):
    project = random_project(seed, 0.0)
    assert missed(project.but(layouts=(project.layouts[0].but(courses="level"),)), searches=False) == set()


@pytest.mark.parametrize("seed", (200, 201, 202, 204))
def test_nor_are_the_slip_surfaces_of_a_small_one(seed):
    assert missed(level_wall(seed, 30 * FT, odd=0), searches=True) == set()


@pytest.mark.parametrize("seed", (203, 206))
def test_nor_under_strip_loads_and_on_strata(seed):
    project = with_more_loads(level_wall(seed, 15 * FT, odd=0), seed)
    assert missed(project, searches=True) == set()


@pytest.mark.parametrize("seed", range(5))
def test_each_governing_check_and_each_column_opens_as_a_section_with_the_same_ratio(seed):
    project = level_wall(seed, 60 * FT, odd=0)
    layout = project.layouts[0]
    results = check_layout(layout, project, searches=False)
    along = results.detail(Along)
    told = [(key, results.checks[key].ratio, place) for key, place in along.places.items() if place.layers]
    for key, ratio, place in told + [(each.subject.id, each.ratio, each.place) for each in along.columns]:
        section = places.section_at(full_place(layout, place, project), project)
        assert check_section(section, project, searches=False).checks[key].ratio == pytest.approx(ratio)
    assert [each.column for each in along.columns] == list(columns_of(layout, project))


def wall_on(*rows, **changes):
    """The opening example's section, along a profile in feet."""
    project, profile = example("barrier-on-a-wall"), tuple(tuple(value * FT for value in row) for row in rows)
    zone = Zone(start=profile[0][0], end=profile[-1][0], section=project.sections[0].name)
    return project.but(layouts=(Layout(name="Wall", profile=profile, zones=(zone,)).but(**changes),))


def quickly(project):
    return check_layout(project.layouts[0], project, searches=False)


def test_a_top_layer_that_lies_0_6_ft_lower_fails_the_top_panel():
    # The highest course is 11.25 ft above the pad, so it is 3 ft deep, as the section has it, and then 3.6 ft.
    flat = wall_on((0, 114.25, 100), (30, 114.25, 100))
    assert quickly(flat).checks["panel.shear"].status == "pass"

    # This facing leaves no room for a top row.
    sunk = wall_on((0, 114.25, 100), (30, 114.85, 100), facing=FacingSystem(top_row_gap=3 * FT))
    results = quickly(sunk)
    worst = results.detail(Along).places["panel.shear"]
    assert (results.checks["panel.shear"].status, worst.station) == ("fail", 30 * FT)
    assert worst.layers[0].depth == pytest.approx(3.6 * FT)
    assert [results.detail(Along).columns[index].status for index in (0, -1)] == ["pass", "fail"]

    # The facing's own rule gives those columns a top row, and the panel holds.
    assert quickly(wall_on((0, 114.25, 100), (30, 114.85, 100))).checks["panel.shear"].status == "pass"


def test_a_column_of_a_taper_cannot_pass_with_one_layer_until_its_pad_is_lowered():
    rows = (0, 108, 100, 102), (60, 102.1, 100, 102)
    results = quickly(wall_on(*rows))
    marks = {(len(each.column.courses) < 2, each.status) for each in results.detail(Along).columns}
    assert marks == {(True, "incomplete"), (False, "pass")}
    assert results.checks["panel.bending"].status == "incomplete"
    assert any("fewer than two layers" in warning.text("US") for warning in results.warnings)
    lowered = quickly(wall_on(*rows, runs=(ColumnRun(start=0.0, end=60 * FT, pad=95 * FT),)))
    assert lowered.checks["panel.bending"].status == "pass"
    assert not any("fewer than two layers" in warning.text("US") for warning in lowered.warnings)


def test_a_product_that_only_a_run_names_needs_its_connection_too():
    run = ColumnRun(start=10 * FT, end=15 * FT, layers=(RunLayer(layer=3, product="Other"),))
    project = wall_on((0, 114.25, 100), (30, 114.25, 100), runs=(run,))
    project = project.but(products=(*project.products, Product(name="Other", width=3 * IN)))
    assert quickly(project).checks["path.connections"].status == "incomplete"


def test_a_section_that_a_layout_uses_does_not_decide_the_verdict_but_an_unused_one_does():
    project = wall_on((0, 114.25, 100), (30, 114.25, 100))
    section = project.sections[0]
    too_tall = section.but(wall=section.wall.but(height=30 * FT))
    found = check_project(project.but(sections=(too_tall,)))
    assert (found.sections[section.name].status, found.layouts["Wall"].status, found.passes) == ("fail", "pass", True)
    entry = summary.as_json(found, "US")["sections"][0]
    assert (entry["status"], entry["pattern"]) == ("fail", True)
    text = summary.as_text(found, "US")
    assert "FAIL" not in text and "pattern" in text

    found = check_project(project.but(sections=(section, too_tall.but(name="Spare"))))
    assert not found.passes and "FAIL" in summary.as_text(found, "US")


def test_moving_a_point_of_the_profile_gives_what_a_fresh_check_gives():
    project = level_wall(5, 900 * FT, odd=0)
    layout, before = project.layouts[0], quickly(project)
    first, *rest = layout.profile
    moved = project.but(layouts=(layout.but(profile=((first[0], first[1] + 20 * IN, *first[2:]), *rest)),))
    warm = quickly(moved)
    memo.forget()
    cold = quickly(moved)

    def told(results):
        columns = [each[1:] for each in results.detail(Along).columns]
        return {key: (check.ratio, check.station) for key, check in results.checks.items()}, columns

    assert told(warm) == told(cold) != told(before)


def test_a_slip_surface_that_fails_at_the_tall_end_leaves_the_low_end_passing():
    project = wall_on((0, 110, 100, 102.5), (100, 117.5, 100, 102.5))
    section = project.sections[0]
    layers = tuple(layer.but(spacing=20.0) if layer.depth > 4 * FT else layer for layer in section.wall.layers)
    project = project.but(
        sections=(section.but(wall=section.wall.but(layers=layers, barrier_load=False, seismic=None)),)
    )
    results = check_layout(project.layouts[0], project)
    columns = results.detail(Along).columns
    assert (results.checks["wall.compound"].status, results.checks["wall.compound"].station) == ("fail", 100 * FT)
    assert (columns[-1].status, columns[-1].subject.id) == ("fail", "wall.compound")
    assert {each.status for each in columns[:12]} == {"pass"}


def test_what_a_section_means_differently_in_a_column_is_warned_of():
    project = wall_on((0, 115, 100), (30, 115, 100))
    wall = project.sections[0].wall

    def said(**changes):
        changed = project.but(sections=(project.sections[0].but(wall=wall.but(**changes)),))
        return " ".join(warning.text("US") for warning in quickly(changed).warnings)

    assert "one length" not in said()
    assert "a column has one length" in said(layers=tuple(layer.but(length=4 * FT) for layer in wall.layers))
