"""The cuts and hinges on the drawing, and what a chosen check lights."""

import pytest
from fixtures.reinforced import BARRIER, SECTIONS

from copestone.core.engine.concrete.cut_lines import CutLines
from copestone.core.engine.section import check_section
from copestone.core.figures.cross_section.highlights import concerned
from copestone.core.figures.cross_section.section import section_drawing
from copestone.core.figures.diagrams.details import cut_detail
from copestone.core.figures.drawing.marks import Label, Line
from copestone.core.model.bars import Dowel, VerticalBars
from copestone.core.model.project import Project
from copestone.core.model.slab_types import SLAB_TYPES
from copestone.core.units.format import ratio


def checked(built):
    results = check_section(built, Project(sections=(built,)), searches=False)
    drawing = section_drawing(built, results, "US")
    return results, [*drawing.backdrop, *drawing.marks]


def lit(marks, check):
    return [mark for mark in marks if getattr(mark, "tag", "") in concerned(check.subject)]


@pytest.mark.parametrize("name", [*SLAB_TYPES, "deck"])
def test_the_worst_cut_is_drawn_and_each_check_lights_its_own(name):
    results, marks = checked(SECTIONS[name])
    lines = results.detail(CutLines).lines
    highest = max(results.checks[key].ratio for key in lines)
    (drawn,) = (mark for mark in marks if isinstance(mark, Line) and mark.style == "cut")
    assert results.checks[drawn.tag].ratio == highest and drawn.points == lines[drawn.tag]
    title = results.checks[drawn.tag].subject.mode.title
    assert f"{title}: {ratio(highest)}" in [mark.text for mark in marks if isinstance(mark, Label)]
    for key, line in lines.items():
        assert [mark.points for mark in lit(marks, results.checks[key]) if isinstance(mark, Line)] == [line]
    (detail,) = cut_detail(SECTIONS[name], results, "US")
    assert [mark.points for mark in detail.marks if isinstance(mark, Line) and mark.style == "cut"] == [drawn.points]


@pytest.mark.parametrize("built", SECTIONS.values(), ids=SECTIONS)
def test_every_check_lights_something(built):
    results, marks = checked(built)
    assert not [key for key in results.checks if not lit(marks, results.checks[key])]


def test_a_hinge_where_dowels_stop_is_drawn():
    dowel = Dowel(size="#7", spacing=6, start=(9.5, 14), end=(9.5, -16), end_anchorage="hooked")
    barrier = BARRIER.but(shape=BARRIER.shape.but(kind="vertical", top_width=12), dowels=(dowel,))
    built = SECTIONS["footing"].but(barrier=barrier.but(vertical_bars=VerticalBars(size="#3", spacing=24)))
    results, marks = checked(built)
    (hinge,) = (mark for mark in marks if isinstance(mark, Line) and mark.style == "other_cut")
    assert hinge.points[0][1] == pytest.approx(results.values[f"{hinge.tag}.hinge_level"].value, abs=0.05)
    assert 10 < hinge.points[0][1] < 14.1 and hinge in lit(marks, results.checks[hinge.tag])
