import io

import ezdxf
import pytest
from fixtures.parallel_ramp import parallel_ramp

from copestone.core.engine.section import check_concrete
from copestone.core.engine.stability.slab import SlabBody
from copestone.core.errors import InputError
from copestone.core.exchange.dxf.dxf_export import layout_dxf, project_dxf, section_dxf
from copestone.core.exchange.dxf.dxf_import import read_dxf
from copestone.core.figures.cross_section.bar_notes import marked_bars
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch import cage
from copestone.core.sketch.problems import verify
from copestone.core.storage.examples import EXAMPLES, example
from copestone.core.units.registry import FT, IN, MM


def opened(data):
    document = ezdxf.read(io.StringIO(data.decode("utf-8")))
    audit = document.audit()
    assert not audit.errors and not audit.fixes
    return document


def dimension_texts(document):
    return [text.text for item in document.query("DIMENSION") for text in item.get_geometry_block().query("MTEXT")]


def texts(document):
    return [text.plain_text() for text in document.modelspace().query("TEXT")]


@pytest.mark.parametrize("system", ["US", "SI"])
@pytest.mark.parametrize("key", ["barrier-on-a-wall", "cast-in-place", "test-wall"])
def test_a_section_exported_and_imported_has_the_same_weight_and_centroid(key, system, tmp_path):
    project = example(key).but(units=system)
    section, path = project.sections[0], tmp_path / "section.dxf"
    path.write_bytes(section_dxf(section, project))
    drawing = read_dxf(path)
    size = {"in": IN, "mm": MM}[drawing.unit]

    def outline(layer):
        (found,) = (item for item in drawing.outlines if item.layer == layer)
        return tuple((x * size, y * size) for x, y in found.points)

    imported = section.but(
        barrier=section.barrier.but(shape=None, outline=outline("BARRIER")),
        moment_slab=section.moment_slab.but(coping_outline=outline("COPING"), slab_outline=outline("SLAB")),
    )
    verify(project.but(sections=(imported,)))
    before, after = (check_concrete(item).detail(SlabBody) for item in (section, imported))
    assert after.weight == pytest.approx(before.weight, rel=1e-9)
    assert after.center == pytest.approx(before.center, rel=1e-9)


@pytest.mark.parametrize("system", ["US", "SI"])
@pytest.mark.parametrize("key", EXAMPLES)
def test_every_example_is_a_sound_drawing_on_named_layers(key, system):
    document = opened(project_dxf(example(key).but(units=system)))
    assert document.units == {"US": 1, "SI": 4}[system]
    used = {entity.dxf.layer for entity in document.modelspace()}
    assert {"DIMENSIONS", "TEXT"} <= used and "0" not in used
    assert all(layer in document.layers for layer in used)


@pytest.mark.parametrize(
    ("system", "expected"),
    [("US", {"2'-8\"", '9"', "4'-6\"", "H 15'-0\"", "L 13'-0\""}), ("SI", {"813 mm", "1372 mm", "H 4572 mm"})],
)
def test_dimensions_measure_the_drawing(system, expected):
    project = example("barrier-on-a-wall").but(units=system)
    document = opened(section_dxf(project.sections[0], project))
    assert all("<>" in item.dxf.text for item in document.query("DIMENSION"))
    assert expected <= set(dimension_texts(document))


@pytest.mark.parametrize(
    ("system", "export", "expected"),
    [("SI", "section", "H 4572 mm"), ("SI", "layout", "= 182.88 m"), ("US", "layout", "= 600 ft")],
)
def test_dimensions_keep_their_units_when_they_are_regenerated(system, export, expected):
    project = example("ramp-wall").but(units=system)
    data = section_dxf(project.sections[0], project) if export == "section" else layout_dxf(project.layouts[0], project)
    document = opened(data)
    written = dimension_texts(document)
    for item in document.query("DIMENSION"):
        item.override().render()
    assert sorted(dimension_texts(document)) == sorted(written)
    assert any(text.endswith(expected) for text in written)


def test_a_drawing_in_inches_reads_in_feet_and_inches_with_text_at_its_plotted_size():
    project = example("barrier-on-a-wall")
    document = opened(section_dxf(project.sections[0], project))
    (style,) = {document.dimstyles.get(item.dxf.dimstyle) for item in document.query("DIMENSION")}
    assert (style.dxf.dimlunit, style.dxf.dimlfac, document.header["$DIMLUNIT"]) == (4, 1, 4)
    assert style.dxf.dimtxt == document.header["$DIMTXT"] == pytest.approx(0.07, abs=0.001)
    heights = {text.dxf.height / style.dxf.dimscale for text in document.modelspace().query("TEXT")}
    assert {round(height, 2) for height in heights} == {0.06, 0.07, 0.1}


def test_an_end_region_is_drawn_beside_the_section_with_its_own_bars():
    project = example("pier-protection")
    section = project.sections[0]
    document = opened(section_dxf(section, project))
    bars = document.modelspace().query("CIRCLE[layer=='BARS']")
    assert len(bars) == len(cage.cage(section).longitudinal) + len(cage.cage(section, True).longitudinal) == 28
    assert {item.note("US") for end in (False, True) for item in marked_bars(section, end)} <= set(texts(document))


def test_an_elevation_stands_at_its_stations_and_levels():
    project = parallel_ramp()
    document = opened(layout_dxf(project.layouts[0], project))
    assert document.units == 2
    (roadway,) = document.modelspace().query("LWPOLYLINE[layer=='ROADWAY']")
    points = list(roadway.vertices())
    assert (*points[0], *points[-1]) == pytest.approx((1000, 110, 1360, 119.5))
    assert dimension_texts(document) == ["12 slabs at 30'-0\" = 360 ft"]
    assert {"10+00", "12+10", "13+60", "20'-0\""} <= set(texts(document))


def test_a_gap_between_zones_is_marked():
    project = parallel_ramp()
    layout = project.layouts[0]
    gapped = layout.but(zones=(layout.zones[0].but(end=1090 * FT), *layout.zones[1:]))
    assert "gap in the zones" in texts(opened(layout_dxf(gapped, project)))
    assert "gap in the zones" not in texts(opened(layout_dxf(layout, project)))


def test_sections_of_a_project_do_not_overlap():
    project = example("bridge-deck")
    project = project.but(sections=(project.sections[0], example("bolted-unit").sections[0]))
    decks = opened(project_dxf(project)).modelspace().query("LWPOLYLINE[layer=='DECK']")
    spans = [[x for x, _ in deck.vertices()] for deck in decks]
    assert len(spans) == 3
    assert max(spans[0]) < min(spans[1]) and max(spans[1]) < min(spans[2])


@pytest.mark.parametrize("name", ["Mur d’aile 擋土牆", "<A & B> {1}\\P", "2^J at 5%"])
def test_names_stay_as_typed(name):
    assert name in texts(opened(section_dxf(Section(name=name), Project())))


def test_an_empty_project_is_refused():
    with pytest.raises(InputError, match="nothing to draw"):
        project_dxf(Project())
