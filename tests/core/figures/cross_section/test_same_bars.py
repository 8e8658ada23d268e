"""The same paths are drawn, listed, weighed and exported."""

import io

import ezdxf
import pytest
from fixtures.reinforced import BARRIER, SECTIONS, section

from copestone.core.calc.results import Results
from copestone.core.engine.bar_list import bar_list
from copestone.core.engine.quantities import takeoffs
from copestone.core.exchange.dxf.dxf_export import section_dxf
from copestone.core.figures.cross_section.bar_notes import marked_bars, remarks
from copestone.core.figures.cross_section.section import section_drawing
from copestone.core.figures.drawing.marks import Disc, Line
from copestone.core.figures.plans.scales import plan_spacing
from copestone.core.model.barrier import Shape
from copestone.core.model.bars import VerticalBars
from copestone.core.model.project import Project
from copestone.core.sketch import polygon
from copestone.core.sketch.cage import cage
from copestone.core.units.registry import FT, MM, PLF

each_section = pytest.mark.parametrize("built", SECTIONS.values(), ids=SECTIONS)


def drawn(built, kind):
    marks = section_drawing(built, Results(), "US").marks
    return [mark for mark in marks if isinstance(mark, kind) and mark.tag.endswith((" bars", " dowels"))]


@each_section
def test_what_is_drawn_is_what_is_weighed(built):
    """Each line's length, with what it turns along the wall, and each dot, by its size's weight."""
    paths = {bar.drawn: bar for bar in cage(built).transverse}
    dots = {bar.position: bar for bar in cage(built).longitudinal}
    lines, discs = drawn(built, Line), drawn(built, Disc)
    assert (len(lines), len(discs)) == (len(cage(built).transverse), len(cage(built).longitudinal))
    weight = 0.0
    for line in (line for line in lines if line.tag != "deck bars"):
        bar = paths[line.points]
        weight += (polygon.length(line.points) + bar.first.turned + bar.last.turned) * bar.size.weight / bar.spacing
    for disc in discs:
        weight += dots[disc.center].size.weight * (36 / (30 * FT) if disc.tag == "joint dowels" else 1)
    assert sum(part.steel_weight for part in takeoffs(built).values()) == pytest.approx(weight)
    assert sum(bar.weight for bar in bar_list(built)) == pytest.approx(weight)


@each_section
@pytest.mark.parametrize(("system", "unit"), [("US", 1.0), ("SI", MM)])
def test_what_is_drawn_is_what_is_exported(built, system, unit):
    space = ezdxf.read(io.StringIO(section_dxf(built, Project(units=system)).decode())).modelspace()
    cages = [cage(built, end) for end in (False, True)[: 1 + bool(built.footing)]]
    for layer, assumed in (("BARS", False), ("BARS-ASSUMED", True)):
        lines = space.query(f"LWPOLYLINE[layer=='{layer}']")
        exported = sorted(polygon.length(list(line.vertices())) * unit for line in lines)
        paths = [bar for bars in cages for bar in bars.transverse if bar.assumed == assumed]
        assert exported == pytest.approx(sorted(bar.cut_length - bar.first.turned - bar.last.turned for bar in paths))
    circles = [len(space.query(f"CIRCLE[layer=='{layer}']")) for layer in ("BARS", "JOINT-DOWELS")]
    assert sum(circles) == sum(len(bars.longitudinal) for bars in cages)
    assert circles[1] == 2 * bool(built.moment_slab)
    marks = {text.plain_text() for text in space.query("TEXT[layer=='BAR-MARKS']")}
    assert {item.note(system, plan_spacing) for item in marked_bars(built)} <= marks


def test_a_bar_on_a_deck_weighs_what_it_does_by_hand():
    """Two legs from 2 5/16 in under the top to 1 5/16 in over the deck's soffit, the top, and two tails of 15.5 d."""
    built = SECTIONS["deck"].but(barrier=BARRIER.but(shape=Shape(kind="vertical", top_width=12)))
    length = 2 * (32 + 9 - 2.3125 - 1.3125) + (12 - 2 * 2.3125) + 2 * 15.5 * 0.625
    assert bar_list(built)[0].cut_length == pytest.approx(length, abs=0.01)
    assert takeoffs(built)["barrier"].steel_weight / PLF == pytest.approx(1.043 * length / 8 + 8 * 0.668, abs=0.01)


@pytest.mark.parametrize("pattern", [VerticalBars(), VerticalBars(lap=20), VerticalBars(top_end="straight")])
def test_an_entered_cut_length_sets_the_weight_of_all_the_pieces_together(pattern):
    built = section("entered", BARRIER.but(vertical_bars=pattern.but(cut_length=160), longitudinal_bars=None))
    assert takeoffs(built)["barrier"].steel_weight / PLF == pytest.approx(1.043 * 160 / 8)
    assert all("to match the entered cut length" in remarks(built, bar, "US")[-1] for bar in bar_list(built))


def test_a_bar_keeps_its_mark_in_an_end_segment():
    inside, at_ends = ([item.note("US") for item in marked_bars(SECTIONS["footing"], end)] for end in (False, True))
    assert inside == ['B1: #5 @ 8"', "B2: 8 – #4", 'F1: #4 @ 8"', "F2: 6 – #4"]
    assert at_ends == ['B1: #5 @ 8"', "B2: 8 – #4", 'F3: #5 @ 6"', "F4: 10 – #4"]
