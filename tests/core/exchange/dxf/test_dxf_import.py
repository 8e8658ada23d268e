import io
import math
from functools import cache
from itertools import pairwise
from pathlib import Path

import ezdxf
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from copestone.core.errors import InputError
from copestone.core.exchange.dxf.dxf_import import read_dxf

SAMPLES = Path(__file__).parents[5] / "shared/samples"
BARRIER = ((0, 0), (15, 0), (15, 3), (8, 13), (6.125, 32), (0, 32))
MIRRORED = {"extrusion": (0, 0, -1)}


@pytest.fixture
def doc():
    return ezdxf.new()


@pytest.fixture
def read(tmp_path):
    def read(source, fmt="asc"):
        path = tmp_path / "section.dxf"
        path.write_bytes(source) if isinstance(source, bytes) else source.saveas(path, fmt=fmt)
        return read_dxf(path)

    return read


def as_text(doc):
    stream = io.StringIO()
    doc.write(stream)
    return stream.getvalue()


def add_lines(layout, points):
    for start, end in pairwise(points):
        layout.add_line(start, end)


def bounds(outline):
    return [*np.min(outline.points, axis=0), *np.max(outline.points, axis=0)]


@pytest.mark.parametrize("fmt", ["asc", "bin"])
@pytest.mark.parametrize("version", ["R12", "R2000", "R2007", "R2018"])
def test_straight_sides_come_back_exact_in_every_version(read, version, fmt):
    doc = ezdxf.new(version, units=0 if version == "R12" else 1)
    model = doc.modelspace()
    model.add_polyline2d(BARRIER, close=True, dxfattribs={"layer": "Brücke"})
    model.add_text("32 in")
    model.add_linear_dim((0, -5), (0, 0), (15, 0)).render()
    drawing = read(doc, fmt)
    (outline,) = drawing.outlines
    assert (outline.points, outline.layer, outline.width, outline.height) == (BARRIER, "Brücke", 15, 32)
    assert (drawing.unit, drawing.skipped) == (None if version == "R12" else "in", ())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_bare_file_saved_by_an_editor_states_no_unit(read, encoding):
    text = "0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n10\n0\n20\n0\n40\n2\n0\nENDSEC\n0\nEOF\n"
    drawing = read(text.replace("\n", "\r\n").encode(encoding))
    assert (drawing.unit, drawing.outlines[0].width) == (None, 4)


def test_placing_scales_mirrors_and_moves_to_the_origin(doc, read):
    doc.modelspace().add_lwpolyline([(10, 20), (10, 23), (12, 20)], close=True)
    (outline,) = read(doc).outlines
    assert outline.placed("ft", False) == ((0, 0), (24, 0), (0, 36))
    assert set(outline.placed("ft", True)) == {(24, 0), (0, 0), (24, 36)}
    with pytest.raises(InputError, match="unit"):
        outline.placed("furlong", False)


def test_loose_lines_join_over_small_gaps_despite_doubles_and_strays(doc, read):
    model = doc.modelspace()
    add_lines(model, BARRIER[:4])
    add_lines(model, [(0.002, 0.001), *BARRIER[:2:-1]])
    model.add_line(BARRIER[2], BARRIER[1])
    model.add_line(BARRIER[4], (30, 40))
    model.add_line((-5, 10), (90_000, 10))
    drawing = read(doc)
    (outline,) = drawing.outlines
    assert np.array(sorted(np.round(outline.points, 2).tolist())) == pytest.approx(np.array(sorted(BARRIER)), abs=0.01)
    assert [line[:10] for line in drawing.skipped] == ["Open chain"] * 2


def test_a_wide_gap_is_reported_and_not_closed(doc, read):
    add_lines(doc.modelspace(), [*BARRIER, (0, 0.5)])
    drawing = read(doc)
    assert drawing.outlines == ()
    assert "(0, 0.5)" in drawing.skipped[0]


def test_adjoining_regions_are_offered_apart_and_together(doc, read):
    add_lines(doc.modelspace(), [(0, 0), (2, 0), (5, 0), (5, 1), (2, 1), (0, 1), (0, 0)])
    doc.modelspace().add_line((2, 0), (2, 1))
    assert [outline.area for outline in read(doc).outlines] == [5, 3, 2]


def periodic_spline(model):
    ring = [(3 * math.cos(turn), 3 * math.sin(turn)) for turn in np.linspace(0, 2 * math.pi, 24, endpoint=False)]
    model.add_spline(ring).closed = True


def unclamped_spline(model):
    model.add_spline().set_closed([(0, 0, 0), (6, 0, 0), (6, 6, 0), (0, 6, 0)], degree=2)


def spline_through_points(model):
    model.add_spline([(3 * math.cos(turn), 3 * math.sin(turn)) for turn in np.linspace(0, math.pi, 25)])
    model.add_line((-3, 0), (3, 0))


def rational_spline(model):
    model.add_rational_spline([(4, 0), (4, 4), (0, 4)], [1, math.sqrt(0.5), 1], degree=2)
    add_lines(model, [(0, 4), (0, 0), (4, 0)])


def mirrored_arc(model):
    model.add_arc((5, 0), 2, -90, 90, dxfattribs=MIRRORED)
    model.add_line((-5, -2), (-5, 2))


def mirrored_half_ellipse(model):
    model.add_ellipse((0, 0), (4, 0), 0.5, 0, math.pi, dxfattribs=MIRRORED)
    model.add_line((-4, 0), (4, 0))


def bulge(size, **attributes):
    return lambda model: model.add_lwpolyline([(0, 0, size), (4, 0, 0)], "xyb", close=True, dxfattribs=attributes)


@pytest.mark.parametrize(
    ("draw", "area", "box"),
    [
        (lambda model: model.add_circle((1e7, 2), 3), 9 * math.pi, [1e7 - 3, -1, 1e7 + 3, 5]),
        (lambda model: model.add_ellipse((0, 0), (0, 4), 0.5), 8 * math.pi, [-2, -4, 2, 4]),
        (bulge(1), 2 * math.pi, [0, -2, 4, 0]),
        (bulge(-1), 2 * math.pi, [0, 0, 4, 2]),
        (bulge(1, **MIRRORED), 2 * math.pi, [-4, -2, 0, 0]),
        (bulge(2), 6.25 * (2 * math.atan(2) + 0.48), [-0.5, -4, 4.5, 0]),
        (mirrored_arc, 2 * math.pi, [-7, -2, -5, 2]),
        (mirrored_half_ellipse, 4 * math.pi, [-4, -2, 4, 0]),
        (periodic_spline, 9 * math.pi, [-3, -3, 3, 3]),
        (unclamped_spline, 18 + 4 * 3, [0, 0, 6, 6]),
        (spline_through_points, 4.5 * math.pi, [-3, 0, 3, 3]),
        (rational_spline, 4 * math.pi, [0, 0, 4, 4]),
    ],
)
def test_curves(doc, read, draw, area, box):
    draw(doc.modelspace())
    drawing = read(doc)
    (outline,) = drawing.outlines
    assert outline.area == pytest.approx(area, rel=1e-3)
    assert bounds(outline) == pytest.approx(box, abs=1e-3)
    assert len(outline.points) <= 200
    assert drawing.skipped == ()


def test_many_arcs_share_200_corners_and_keep_the_drawn_ones(doc, read):
    scallops = [(x, 0, 0.5) for x in range(30)] + [(30, 0, 0), (30, 9, 0), (0, 9, 0)]
    doc.modelspace().add_lwpolyline(scallops, "xyb", close=True)
    (outline,) = read(doc).outlines
    assert len(outline.points) == 200
    assert {point[:2] for point in scallops} <= set(outline.points)


def test_a_curve_too_thin_to_hold_an_area_is_listed(doc, read):
    doc.modelspace().add_lwpolyline([(0, 0, 1e-7), (4, 4, 0)], "xyb", close=True)
    drawing = read(doc)
    assert drawing.outlines == ()
    assert "encloses no area" in drawing.skipped[0]


def test_nested_mirrored_blocks(doc, read):
    doc.blocks.new("Inner", base_point=(1, 0)).add_lwpolyline([(1, 0), (3, 0), (1, 1)], close=True)
    doc.blocks.new("Outer").add_blockref("INNER", (10, 0), dxfattribs={"rotation": 90})
    doc.modelspace().add_blockref("Outer", (100, 0), dxfattribs={"xscale": -2, "yscale": 3, "layer": "Rail"})
    doc.modelspace().add_blockref("Inner", (5, 0), dxfattribs=MIRRORED).grid((2, 1), (7, 0))
    large, *small = read(doc).outlines
    assert sorted(np.round(large.points, 9).tolist()) == [[80, 0], [80, 6], [82, 0]]
    assert large.layer == "Rail"
    assert [bounds(outline) for outline in small] == [[-7, 0, -5, 1], [-7, 7, -5, 8]]


def test_what_cannot_be_read_is_listed_and_the_rest_loads(doc, read):
    model = doc.modelspace()
    model.add_lwpolyline(BARRIER, close=True)
    model.add_circle((0, 0), 777.25)
    model.add_circle((0, 0), 5, dxfattribs={"extrusion": (0, 1, 1)})
    model.add_circle((0, 0), 5, dxfattribs={"layer": "Old"})
    doc.layers.add("Old").freeze()
    model.add_blockref("Lost", (0, 0))
    model.add_3dface([(0, 0), (1, 0), (1, 1)])
    model.add_lwpolyline([(0, 0), (2, 2), (2, 0), (0, 3)], close=True)
    drawing = read(as_text(doc).replace("777.25", "7x7").encode())
    assert [outline.points for outline in drawing.outlines] == [BARRIER]
    causes = ["damaged", "XY plane", "frozen", "“Lost” is not in the file", "3DFACE", "crosses"]
    assert all(cause in line for cause, line in zip(causes, drawing.skipped, strict=True))


@pytest.mark.parametrize(("levels", "copies", "message"), [(40, 1, "nested more than"), (12, 10, "100,000 entities")])
def test_blocks_that_would_swell_are_refused(doc, read, levels, copies, message):
    doc.blocks.new("B0").add_circle((0, 0), 1)
    for level in range(1, levels):
        block = doc.blocks.new(f"B{level}")
        for copy in range(copies):
            block.add_blockref(f"B{level - 1}", (copy, 0))
    doc.modelspace().add_blockref(f"B{levels - 1}", (0, 0))
    with pytest.raises(InputError, match=message):
        read(doc)


def test_of_very_many_outlines_the_largest_are_read(doc, read):
    doc.blocks.new("Dot").add_lwpolyline([(0, 0), (1, 0), (0, 1)], close=True)
    doc.modelspace().add_blockref("Dot", (50, 0)).grid((20, 20), (2, 2))
    doc.modelspace().add_lwpolyline(BARRIER, close=True)
    drawing = read(doc)
    assert (len(drawing.outlines), drawing.outlines[0].points) == (300, BARRIER)
    assert drawing.skipped == ("Only the largest 300 of 401 closed outlines are read",)


def test_a_block_that_contains_itself_is_refused(doc, read):
    doc.blocks.new("Loop").add_blockref("Loop", (1, 0))
    doc.modelspace().add_blockref("Loop", (0, 0))
    with pytest.raises(InputError, match="“Loop” contains itself"):
        read(doc)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "not a DXF"),
        (b"Station,Elev\n0,1\n", "line 1: is not a DXF"),
        (b"AC1032\0\0\0", "DWG"),
        (b"0\nSECTION\n2\nENTITIES\n0\nLINE\n10\n1\n", "cut short"),
        (b"AutoCAD Binary DXF\r\n\x1a\x00\x0a\x01", "binary DXF"),
    ],
)
def test_foreign_and_cut_short_files(read, data, message):
    with pytest.raises(InputError, match=f"section.dxf.*{message}"):
        read(data)


@pytest.mark.skipif(not SAMPLES.exists(), reason="the sample files are absent")
@pytest.mark.parametrize(
    ("name", "unit", "size"),
    [
        ("200x100x6", None, (100, 200)),
        ("closedlwpolylinebug", "mm", (20, 30)),
        ("simplelines_from_solidworks", "mm", (100, 100)),
        ("tophat_circles_autocadlite", "mm", (128.5, 34.28)),
    ],
)
def test_samples_of_known_size(name, unit, size):
    drawing = read_dxf(SAMPLES / f"{name}.dxf")
    assert (drawing.unit, drawing.skipped) == (unit, ())
    assert (drawing.outlines[0].width, drawing.outlines[0].height) == pytest.approx(size, abs=0.005)


@cache
def every_kind_of_entity():
    doc = ezdxf.new()
    block = doc.blocks.new("Part")
    for draw in (periodic_spline, rational_spline, mirrored_arc, mirrored_half_ellipse, bulge(0.5)):
        draw(block)
    doc.modelspace().add_blockref("Part", (1, 2), dxfattribs={"xscale": -2, "rotation": 30})
    doc.modelspace().add_polyline2d(BARRIER, close=True)
    text = as_text(doc)
    return tuple(text[text.index("  0\nSECTION\n  2\nBLOCKS") : text.index("  0\nSECTION\n  2\nOBJECTS")].split("\n"))


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(
    st.lists(
        st.tuples(st.integers(0, 10_000), st.sampled_from(["0", "-1", "70", "nan", "inf", "1e300", "1e-300", "x", ""])),
        max_size=4,
    )
)
def test_mutated_input_raises_only_input_errors(tmp_path_factory, edits):
    lines = list(every_kind_of_entity())
    for at, value in edits:
        lines[(2 * at + 1) % len(lines)] = value
    path = tmp_path_factory.getbasetemp() / "mutated.dxf"
    path.write_text("\n".join(lines), encoding="utf-8")
    try:
        drawing = read_dxf(path)
    except InputError as error:
        assert error.place
    else:
        assert all(outline.area > 0 and np.isfinite(outline.points).all() for outline in drawing.outlines)
