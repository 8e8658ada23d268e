"""The designer's own dimensions, underlays, callouts as text, and a part's tables."""

from pathlib import Path

import ezdxf
import numpy as np
import pytest

from copestone.core.calc.results import Results
from copestone.core.errors import InputError
from copestone.core.exchange.dxf import dxf_underlay
from copestone.core.figures.cross_section.bars import undeveloped_lengths
from copestone.core.figures.cross_section.section import section_drawing
from copestone.core.figures.drawing.flatten import Font, flatten
from copestone.core.figures.drawing.view import fitted
from copestone.core.model import edits
from copestone.core.model.annotations import LINES
from copestone.core.sketch import polygon
from copestone.core.sketch.annotating import own_dimensions as own
from copestone.core.sketch.annotating import underlays
from copestone.core.sketch.bar_editing import table_text
from copestone.core.sketch.bar_editing.bar_handles import bar_handles
from copestone.core.sketch.bar_editing.bar_text import BarGroup
from copestone.core.sketch.bar_editing.part_tables import part_tables
from copestone.core.sketch.cage import cage
from copestone.core.sketch.editing.driving import driven
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.storage import revisions
from copestone.core.storage.examples import example
from copestone.core.storage.fingerprint import project_fingerprint

VIEW = (-50, -50, 100, 60)


@pytest.fixture
def section():
    return example("barrier-on-a-wall").sections[0]


def dimensioned(section, start, end, axis):
    start, end = (own.attachment_near(section, point, 0.5) for point in (start, end))
    return own.with_dimension(section, own.Measured(start, end, axis, start.at[1 - axis] - 10))


def value(section):
    return own.all_measured(section)[0].value


def test_a_dimension_of_a_standard_size_keeps_the_shape_and_follows_it(section):
    measured = dimensioned(section, (0, 32), (0, 0), 1)
    assert driven(measured, 0, 36).barrier.shape.height == 36
    assert value(sizes(measured)["barrier.height"].to(42)) == 42
    with pytest.raises(InputError, match="must be between"):
        driven(measured, 0, 500)


def test_another_dimension_moves_only_its_second_corner(section):
    changed = driven(dimensioned(section, (0, 0), (11.375, 10), 1), 0, 13)
    assert set(changed.barrier.corners) - set(section.barrier.corners) == {(11.375, 13)}
    with pytest.raises(InputError):
        driven(changed, 0, 40)


def test_a_dimension_to_a_bar_moves_the_bar_and_stays_on_it(section):
    bar = cage(section).longitudinal[5].position
    measured = dimensioned(section, bar, (0, 0), 1)
    changed = driven(measured, 0, bar[1] + 1.5)
    assert own.all_measured(changed)[0].start.at == pytest.approx((bar[0], bar[1] + 1.5))
    assert changed.barrier.corners == section.barrier.corners
    first = next(handle for handle in bar_handles(measured) if handle.name == "bar")
    assert own.all_measured(own.renumbered(first.remove(), measured))[0].start.at == bar


def test_a_dimension_sizes_a_footing_and_goes_with_it():
    section = example("mwrsf-parapet").sections[0]
    measured = dimensioned(section, section.barrier.corners[0], own.points_of(section, "support")[0], 0)
    assert driven(measured, 0, value(measured) + 2).footing.width == pytest.approx(section.footing.width + 4)
    assert own.renumbered(measured.but(footing=None), measured).dimensions == ()


@pytest.mark.parametrize(("system", "text"), [("US", '3"'), ("SI", "76.2 mm")])
def test_even_a_short_dimension_is_printed(section, system, text):
    drawing = section_drawing(dimensioned(section, (16.25, 0), (16.25, 3), 1), Results(), system)
    flat = flatten(drawing, fitted(drawing, 500, 255), Font(lambda words: 4.0 * len(words), 9))
    assert text in [written.text for written in flat.texts]


def test_the_shaded_lengths_are_where_a_bar_reaches_less_than_its_yield(section):
    for bar in cage(section).transverse:
        stations = np.linspace(0, polygon.length(bar.points), 2001)
        short = np.mean([bar.share(at) < 1 for at in stations]) * stations[-1]
        assert sum(map(polygon.length, undeveloped_lengths(bar))) == pytest.approx(short, abs=0.1)


@pytest.mark.parametrize(
    ("text", "size", "spacing"),
    [("#6@6", "#6", 6), ('#4 at 7 1/2" o.c.', "#4", 7.5), ("@ 1'-0\"", "#5", 12), ("16 mm", "16 mm", 8)],
)
def test_a_callout_is_read_as_it_is_written(section, text, size, spacing):
    bars = BarGroup((("barrier", "vertical_bars"),)).typed(section, text, "US", "US").barrier.vertical_bars
    assert (bars.size, bars.spacing) == (size, spacing)


def test_a_table_keeps_a_pattern_until_one_of_its_rows_changes(section):
    table = part_tables(section)["Barrier"][1]
    shown = "\n".join("\t".join(table_text.cell_text(cell, "SI") for cell in row) for row in table.rows)
    assert table_text.with_entries(table, table_text.pasted(table, shown, 0, 0), "US", "SI") == section
    assert table.added(0).barrier.longitudinal_bars
    changed = table_text.with_entries(table, {(0, 2): "#6"}, "US", "US").barrier
    assert not changed.longitudinal_bars and [bar.size for bar in changed.bars] == ["#6"] + ["#4"] * 7


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1,5\n2,5", "decimal mark"),
        ("1\t2\t3", "3 columns"),
        ("0\t0\n12\tabc", "Row 2, y"),
        ("0\t0\n12", "Row 2, y: must not be empty"),
        ("", "no text"),
        ("1\t1\n" * 601, "600 rows"),
    ],
    ids=range(6),
)
def test_a_bad_paste_is_refused(section, text, words):
    table = part_tables(section)["Barrier"][0]
    with pytest.raises(InputError, match=words):
        table_text.with_entries(table, table_text.pasted(table, text, 0, 0), "US", "US")


def test_an_underlay_follows_its_section_and_is_no_part_of_the_design(section):
    plain = example("barrier-on-a-wall")
    underlay = underlays.new_underlay(section.name, Path("a.dxf"), underlays.packed(np.ones((1, 4))), LINES)
    project = revisions.add_revision(underlays.with_underlay(plain, section.name, underlay), "A")
    assert project_fingerprint(project) == project_fingerprint(plain)
    assert not revisions.changed_inputs(plain, project, "US") and "underlay" not in project.revisions[0].design
    assert revisions.restored(project, project.revisions[0]).underlays == (underlay,)
    assert underlays.underlay_of(edits.rename(project, ("sections", 0), "B"), "B")
    assert edits.delete(project, ("sections", 0)).underlays == ()
    with pytest.raises(InputError, match="damaged"):
        underlays.placed_lines(underlay.but(content="abc"))


def test_a_dxf_with_a_unit_lies_at_its_own_size_and_place_up_to_a_limit(tmp_path, monkeypatch):
    drawing, path = ezdxf.new(units=2), tmp_path / "feet.dxf"
    drawing.modelspace().add_line((1, 0), (2, 3))
    drawing.modelspace().add_circle((1, 1), 0.5)
    drawing.saveas(path)
    found = dxf_underlay.read_dxf_underlay(path, "A", VIEW)
    assert found.has_scale and underlays.lines_near(found.underlay, (23, 34), 1) == [((12, 0), (24, 36))]
    monkeypatch.setattr(dxf_underlay, "MOST_LINES", 20)
    with pytest.raises(InputError, match=r"feet\.dxf: has more than 20 lines"):
        dxf_underlay.read_dxf_underlay(path, "A", VIEW)
