"""What the cross-section and its details show."""

from itertools import combinations

import pytest
from fixtures.reinforced import BARRIER, FOOTING, SECTIONS, section, slab

from copestone.core.calc.results import Results
from copestone.core.figures.cross_section.bar_notes import marked_bars
from copestone.core.figures.cross_section.section import section_drawing
from copestone.core.figures.diagrams.details import bar_detail
from copestone.core.figures.drawing.flatten import Font, flatten
from copestone.core.figures.drawing.marks import Disc, Fill, Label, Line, Strokes
from copestone.core.figures.drawing.view import fitted
from copestone.core.model.barrier import Shape
from copestone.core.model.bars import Dowel, PlacedBar, VerticalBars
from copestone.core.model.slab_types import FLAT, PRECAST, SlabType
from copestone.core.report.page.lettering import text_width
from copestone.core.sketch import polygon
from copestone.core.sketch.placing import facing

FONT = Font(lambda words: text_width(words, 9.6), 13.0)


def marks(built, kind, **wanted):
    drawing = section_drawing(built, Results(), "US")
    found = (mark for mark in (*drawing.backdrop, *drawing.marks) if isinstance(mark, kind))
    return [mark for mark in found if all(getattr(mark, name) == value for name, value in wanted.items())]


@pytest.mark.parametrize("built", SECTIONS.values(), ids=SECTIONS)
@pytest.mark.parametrize("system", ["US", "SI"])
def test_every_bar_has_its_note_clear_of_the_others(built, system):
    detail = bar_detail(built, system)
    texts = flatten(detail, fitted(detail, 730, 280), FONT).texts
    assert {item.note(system) for item in marked_bars(built)} <= {text.text for text in texts}
    for a, b in combinations((text.box for text in texts), 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]


def test_the_panel_stands_in_its_place_without_a_wall():
    built = SECTIONS[PRECAST].but(moment_slab=SECTIONS[PRECAST].moment_slab.but(panel_thickness=6))
    (panel,) = marks(built, Fill, tag="panel")
    left, _, right, top = polygon.bounds(panel.points)
    assert (left, right, top) == facing(built) == (5, 11, -19)


def test_assumed_bars_turned_hooks_and_laps_look_it():
    (assumed,) = marks(SECTIONS[FLAT], Line, style="slab_bar_assumed")
    assert assumed.tag == "moment_slab bars"
    narrow = SECTIONS["footing"].but(barrier=BARRIER.but(shape=Shape(kind="vertical")), footing=FOOTING.but(width=14))
    rings = [ring.center for ring in marks(narrow, Disc, style="bar_end")]
    assert sorted(rings) == [pytest.approx((x, -20 + 1.5 + 0.3125), abs=0.01) for x in (2.3125, 9 - 2.3125)]
    assert len(marks(SECTIONS["lapped"], Strokes, style="bar_end")) == 4


def test_a_bolted_unit_shows_its_key_its_plate_and_the_girder():
    built = SECTIONS["bolted"]
    assert [polygon.bounds(key.points) for key in marks(built, Fill, tag="shear key")] == [(3, -1.5, 7, 1.5)]
    assert (7, -9.5, 13, -9) in [polygon.bounds(piece.points) for piece in marks(built, Fill, tag="anchors")]
    assert {x for line in marks(built, Line, tag="girder") for x, _ in line.points} == {40}


def test_a_fault_is_named_where_it_is():
    barrier = BARRIER.but(bars=(PlacedBar(position=(1.5, 15)),), dowels=(Dowel(start=(6, 25), end=(6, -22)),))
    built = section("faulty", barrier, moment_slab=slab(FLAT).but(shape=SlabType(kind=FLAT, depth=6.5)))
    places = {label.text: label.at for label in marks(built, Label, style="fault")}
    assert places["less than the specified cover"] == (1.5, 15)
    assert places["outside the concrete"] == pytest.approx((6, -6.5))
    assert -6.5 < places["no room for the coping ties"][1] < 0
    assert len(marks(built, Line, style="fault")) == 1


def test_a_lapped_bar_that_starts_just_under_a_bend_keeps_its_cover():
    barrier = BARRIER.but(vertical_bars=VerticalBars(size="#4", lap=20))
    assert not marks(section("lapped", barrier, moment_slab=slab(FLAT)), Label, style="fault")
