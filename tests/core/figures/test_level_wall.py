"""The figures of a wall with level courses."""

import math
from itertools import combinations

import pytest

from copestone.core.calc.results import Results
from copestone.core.engine.layout.along import Along, check_layout
from copestone.core.engine.layout.columns import columns_of
from copestone.core.figures.drawing.flatten import Font, flatten
from copestone.core.figures.drawing.marks import Label, Sign
from copestone.core.figures.drawing.view import fitted
from copestone.core.figures.layout import StationRange, elevation, plan, whole
from copestone.core.model.facing import shipped_facings
from copestone.core.model.layout import ColumnRun, Layout, Obstruction, Zone
from copestone.core.storage.examples import example
from copestone.core.units.registry import FT

FONT = Font(lambda text: 6.5 * len(text), 14)


def wall(length, **changes):
    project = example("ramp-wall")
    rows = []
    for x in (*range(0, length, 25), length):
        pad = 100 + x / 40
        rows.append(tuple(value * FT for value in (x, pad + 14 + 3 * math.sin(x / 90), pad, pad + 3)))
    zone = Zone(start=0, end=length * FT, section=project.sections[0].name, reinforcement_length=16 * FT)
    return Layout(name="Wall", profile=tuple(rows), zones=(zone,)).but(**changes), project


def marks(drawing, style):
    return [mark for mark in (*drawing.backdrop, *drawing.marks) if mark.style == style]


def texts(drawing):
    return [mark.text for mark in (*drawing.backdrop, *drawing.marks) if isinstance(mark, Label)]


def test_every_panel_tie_and_pad_step_is_drawn_where_there_is_room():
    layout, project = wall(125, obstructions=(Obstruction(station=52 * FT, front=3 * FT, back=6 * FT),))
    columns = columns_of(layout, project)
    courses = [course for column in columns for course in column.courses]
    drawing = elevation(layout, project, Results(), whole(layout, 3000)._replace(tall=900), "US")
    assert [text for text in texts(drawing) if text[0] in "FHT" and text[1].isdigit()] == [
        panel.mark for column in columns for panel in column.panels
    ]
    ties, skewed, lost = (len(marks(drawing, style)[0].points) for style in ("tie_point", "skewed", "lost"))
    assert (skewed / 2, lost / 4) == (sum(course.skewed for course in courses), sum(course.lost for course in courses))
    assert ties / 2 + skewed / 2 + lost / 4 == sum(course.count for course in courses)
    assert [text for text in texts(drawing) if text.startswith("Pad")] == ["Pad 100.00", "Pad 102.50"]
    metric = elevation(layout, project, Results(), whole(layout, 3000), "SI")
    assert {"Pad 30.480", "L = 4.8768 m"} <= set(texts(metric))


def test_the_plan_shows_each_length_and_failing_columns_have_a_cross():
    layout, project = wall(60, runs=(ColumnRun(start=20 * FT, end=35 * FT, length=7 * FT),))
    results, span = check_layout(layout, project, searches=False), whole(layout, 900)
    failing = [result.column.middle for result in results.detail(Along).columns if result.status == "fail"]
    crosses = marks(elevation(layout, project, results, span, "US"), "fault")
    assert {22.5 * FT, 27.5 * FT, 32.5 * FT} <= set(failing)
    assert [mark.at[0] for mark in crosses if isinstance(mark, Sign)] == failing
    assert texts(plan(layout, project, results, span, "US")) == [f"L = {feet}'-0\"" for feet in (16, 7, 16)]


@pytest.mark.parametrize("facing", shipped_facings(), ids=lambda facing: facing.name)
@pytest.mark.parametrize(("length", "shown"), [(5, 0), (600, 0), (5280, 0), (5280, 400), (5280, 60)])
def test_it_stays_readable_from_one_panel_to_a_mile(facing, length, shown):
    layout, project = wall(length, facing=facing)
    span = StationRange(2000 * FT, (2000 + shown) * FT, 628) if shown else whole(layout, 628)
    drawing = elevation(layout, project, Results(), span, "US")
    flat = flatten(drawing, fitted(drawing, 700, 235), FONT)
    assert sum(len(getattr(shape, "points", ())) for shape in flat.shapes) < 4000
    assert any(text.text.startswith("Pad") for text in flat.texts)
    for one, other in combinations((text.box for text in flat.texts), 2):
        assert one[2] <= other[0] or other[2] <= one[0] or one[3] <= other[1] or other[3] <= one[1]
