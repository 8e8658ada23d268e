"""Strata, floods, loads and the bench where the pad steps."""

import pytest

from copestone.core.engine.layout.along import check_layout
from copestone.core.engine.layout.columns import columns_of
from copestone.core.engine.layout.pad_drop import PadDrop, with_pad_lowered
from copestone.core.engine.layout.places import places_of, section_at
from copestone.core.model.ground import Stratum, StripLoad
from copestone.core.model.layout import ColumnRun, Layout, Zone
from copestone.core.model.wall import Flood, Toe
from copestone.core.sketch.problems import verify
from copestone.core.storage.examples import example
from copestone.core.units.registry import DEG, FT, IN, PSF

CLAY = Stratum(depth=5 * FT, strength="undrained", cohesion=500 * PSF)
GRAVEL = Stratum(depth=9 * FT, friction_angle=38 * DEG)
LEVEL = (0, 114, 100, 103), (10, 114, 100, 103)


def wall_on(rows, lowered=0.0, courses="level", **changes):
    project, profile = example("barrier-on-a-wall"), tuple(tuple(value * FT for value in row) for row in rows)
    section = project.sections[0]
    zone = Zone(start=profile[0][0], end=profile[-1][0], section=section.name)
    runs = (ColumnRun(start=0.0, end=5 * FT, pad=(100 - lowered) * FT),) if lowered else ()
    layout = Layout(name="Wall", profile=profile, zones=(zone,), runs=runs, courses=courses)
    return project.but(sections=(section.but(wall=section.wall.but(**changes)),), layouts=(layout,))


def sections(project):
    return [section_at(places_of(column)[0], project) for column in columns_of(project.layouts[0], project)]


def quickly(project):
    return check_layout(project.layouts[0], project, searches=False)


def test_strata_and_floods_stay_where_they_are_under_a_lowered_pad():
    lowered, plain = sections(wall_on(LEVEL, 2.5, strata=(CLAY, GRAVEL), design_flood=Flood(level=6 * FT)))
    assert [each.depth / FT for each in plain.wall.strata] == [5, 9]
    assert [each.depth / FT for each in lowered.wall.strata] == pytest.approx([2.5, 6.5])
    assert (plain.wall.design_flood.level, lowered.wall.design_flood.level) == pytest.approx((6 * FT, 8.5 * FT))


def test_a_pad_lowered_toward_soft_clay_slides_on_it():
    assert quickly(wall_on(LEVEL, strata=(CLAY,))).checks["wall.sliding"].status == "pass"
    sliding = quickly(wall_on(LEVEL, 2.5, strata=(CLAY,))).checks["wall.sliding"]
    assert sliding.status == "fail" and sliding.capacity == pytest.approx(500 * PSF * 13 * FT)


def test_a_soil_that_is_dug_through_still_counts_and_the_section_is_valid():
    project = wall_on(LEVEL, 10, strata=(CLAY, GRAVEL))
    lowered, _ = sections(project)
    assert [each.depth for each in lowered.wall.strata] == [1 * IN, 2 * IN]
    verify(project.but(sections=(lowered,), layouts=()))


def test_a_wall_that_bounds_several_columns_has_the_most_weak_soil():
    wall = with_pad_lowered(wall_on(LEVEL, strata=(CLAY, GRAVEL)).sections[0].wall, PadDrop(1 * FT, 2 * FT))
    assert [each.depth / FT for each in wall.strata] == [3, 8]


def test_a_lower_pad_does_not_hide_a_flood_that_overtops_the_wall():
    results = quickly(wall_on(((0, 114, 100, 103), (5, 114, 100, 103)), 2.5, design_flood=Flood(level=15 * FT)))
    assert results.checks["wall.design_flood.overtopping"].status == "incomplete"


@pytest.mark.parametrize("courses", ["level", "parallel"])
def test_what_is_assumed_is_said(courses):
    def said(rows):
        toe = Toe(slope=20 * DEG, bench=6 * FT)
        results = quickly(wall_on(rows, courses=courses, strata=(CLAY,), strip_loads=(StripLoad(),), toe=toe))
        return [" ".join(note.text("US") for note in notes) for notes in (results.assumptions, results.warnings)]

    assumed, warned = said(LEVEL)
    for words in ("run the whole length", "The bench", "measured from the profile's pad", "its support weigh"):
        assert words in assumed
    assert "follow the profile's pad" not in warned
    assert "whose elevation varies by 2" in said(((0, 114, 100, 103), (10, 114, 97.5, 103)))[1]
