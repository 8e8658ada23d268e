import io
import math
import random
import re
import zipfile
from functools import cache
from itertools import pairwise

import ezdxf
import pytest
import shapely
from fixtures.parallel_ramp import parallel_ramp
from fixtures.reinforced import SECTIONS
from level_walls import level_wall
from pypdf import PdfReader

from copestone.core import cli
from copestone.core.calc.results import Results
from copestone.core.engine.components import BARRIER
from copestone.core.engine.layout.columns import columns_of
from copestone.core.engine.outcomes import ProjectResults
from copestone.core.errors import InputError
from copestone.core.figures.plans.plate import Linework, Measurement
from copestone.core.figures.plans.scales import plan_length
from copestone.core.model.annotations import BAR_CENTERS, OwnDimension
from copestone.core.model.layout import Layout
from copestone.core.model.project import Project, TitleBlock
from copestone.core.model.section import Section
from copestone.core.plans import plans_file
from copestone.core.report.plans.border import drawing_area
from copestone.core.report.plans.plan_set import plan_set
from copestone.core.sketch.cage import cage
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.storage.examples import TEMPLATES, example, example_path
from copestone.core.units.registry import FT, IN, MM


def unchecked(project, paper=None):
    """The drawings do not depend on the results, which are slow."""
    results = Results()
    results.incomplete(BARRIER.check("strength", "Strength"), "Not run.")
    return plan_set(project, paper, found=ProjectResults({project.sections[0].name: results}, {}))


@cache
def ramp(system):
    project = example("ramp-wall").but(units=system)
    return project, unchecked(project, {"US": "11x17", "SI": "A3"}[system])


def written(sheets, project, suffix):
    return plans_file(sheets, project, suffix, lambda _: None)


def words(sheet):
    return " ".join(caption.text for caption in sheet.plate.captions)


def assert_legible(sheets):
    for sheet in sheets:
        captions = sheet.plate.captions
        boxes = shapely.box(*zip(*(caption.box for caption in captions), strict=True))
        pairs = shapely.STRtree(boxes).query(boxes, "intersects").T
        assert [(sheet.title, captions[a].text, captions[b].text) for a, b in pairs if a < b] == []
        left, low, right, high = sheet.plate.bounds
        assert left > 18 and low > 9 and right < sheet.size[0] - 18 and high < sheet.size[1] - 18
        area = shapely.box(*drawing_area(sheet.size)).buffer(0.5)
        inside = zip(captions, shapely.covers(area, boxes), strict=True)
        assert [caption.text for caption, is_in in inside if not is_in and caption.layer != "TITLE-BLOCK"] == []


def resized(seed):
    draw = random.Random(seed)
    project = example(draw.choice(list(TEMPLATES)))
    section = draw.choice([project.sections[0], project.sections[0], *SECTIONS.values()][: 2 + seed % 2 * 99])
    for key in draw.sample(list(sizes(section)), min(len(sizes(section)), 6)):
        try:
            if size := sizes(section).get(key):
                section = size.to(size.value * draw.uniform(0.6, 1.8))
        except InputError:
            continue
    products = {product.name: product for product in (*example("ramp-wall").products, *project.products)}
    return project.but(sections=(section,), layouts=(), products=tuple(products.values()))


@pytest.mark.parametrize("seed", range(16))
def test_no_label_of_a_random_section_overlaps_another_or_leaves_the_sheet(seed):
    assert_legible(unchecked(resized(seed).but(units=("US", "SI")[seed // 2 % 2]), ("11x17", "A3")[seed // 4 % 2]))


@pytest.mark.parametrize("seed", range(8))
def test_no_label_of_a_random_wall_overlaps_another_or_leaves_the_sheet(seed):
    project = level_wall(seed, (40 + 45 * seed) * FT).but(units=("US", "SI")[seed % 2])
    assert_legible(unchecked(project, ("11x17", "A3")[seed // 2 % 2]))


def test_a_tall_wall_keeps_its_scale_and_has_its_plan_on_other_sheets():
    project = example("ramp-wall")
    layout = project.layouts[0]
    profile = ((1000 * FT, 140 * FT, 100 * FT), (1200 * FT, 140 * FT, 100 * FT))
    zones = (layout.zones[0].but(end=1200 * FT, reinforcement_length=30 * FT),)
    layout = Layout(name="Tall", profile=profile, zones=zones)
    sheets = unchecked(project.but(layouts=(layout,)))
    assert_legible(sheets)
    views = [(sheet.title.split(":")[0], sheet.plate.scale.ratio) for sheet in sheets[3:6]]
    assert views == [("Elevation", 120), ("Elevation", 120), ("Plan", 120)]


def test_long_names_and_notes_stay_in_their_boxes():
    project, long = parallel_ramp(), "Mur d’aile 擋土牆 <b>& " * 5
    block = TitleBlock(firm=long, number=long, designed_by=long, checked_on=long)
    sections = tuple(section.but(notes="W" * 300 + " note\n" * 700) for section in project.sections[:1])
    layout = project.layouts[0].but(name=long)
    project = project.but(name=long, title_block=block, sections=sections + project.sections[1:], layouts=(layout,))
    assert_legible(unchecked(project))


def stated_ratio(text):
    if metric := re.search(r"Scale: 1:(\d+)", text):
        return int(metric[1])
    inches, feet = re.search(r"Scale: (\S+)\" = (\d+)'", text).groups()
    return 12 * int(feet) / {"1": 1, "1½": 1.5, "¾": 0.75, "½": 0.5, "¼": 0.25, "3/16": 3 / 16}[inches]


def outlines(page):
    """The width and height of each closed path, in inches of paper."""
    points = []
    for operands, code in page.get_contents().operations:
        if code in (b"m", b"l"):
            points = [*(points if code == b"l" else ()), tuple(map(float, operands))]
        elif code == b"h":
            yield tuple((max(axis) - min(axis)) / 72 for axis in zip(*points, strict=True))


# The barrier on the typical section and on the detail, and a full panel on an elevation.
MEASURED = [(1, (16.25, 32)), (2, (16.25, 32)), (4, (60, 60))]


@pytest.mark.parametrize(("system", "paper"), [("US", (17, 11)), ("SI", (420 * MM, 297 * MM))])
def test_a_stated_scale_measures_true_on_the_pdf(system, paper):
    project, sheets = ramp(system)
    pages = PdfReader(io.BytesIO(written(sheets[:5], project, ".pdf"))).pages
    for index, size in MEASURED:
        page = pages[index]
        assert (page.mediabox.width / 72, page.mediabox.height / 72) == pytest.approx(paper)
        ratio = stated_ratio(page.extract_text())
        assert any((width * ratio, height * ratio) == pytest.approx(size, abs=0.01) for width, height in outlines(page))


@pytest.mark.parametrize(("system", "unit"), [("US", IN), ("SI", MM)])
def test_a_stated_scale_measures_true_in_the_dxf(system, unit):
    project, sheets = ramp(system)
    document = ezdxf.read(io.StringIO(written(sheets[:5], project, ".dxf").decode()))
    audit = document.audit()
    assert not audit.errors and not audit.fixes
    assert all(entity.dxf.layer != "0" for entity in document.modelspace())
    for index, size in MEASURED:
        window = document.layouts.get(f"Sheet {index + 1}").viewports()[-1]
        view = shapely.box(*window.get_modelspace_limits())
        texts = [t for t in document.modelspace().query("TEXT") if view.covers(shapely.Point(t.dxf.insert.vec2))]
        ratio = stated_ratio("\n".join(text.plain_text() for text in texts))
        assert window.dxf.view_height / window.dxf.height == pytest.approx(ratio)
        assert all(0.05 <= text.dxf.height * unit / ratio <= 0.125 for text in texts)
        lines = (shapely.LineString(line.vertices()) for line in document.modelspace().query("LWPOLYLINE"))
        boxes = (line.bounds for line in lines if view.covers(line))
        assert any(((c - a) * unit, (d - b) * unit) == pytest.approx(size) for a, b, c, d in boxes)
    measured = [item.get_measurement() * unit for item in document.query("DIMENSION")]
    assert all(any(math.isclose(value, size) for value in measured) for size in (32, 54, 27 * FT))


def test_a_sheets_own_file_has_the_models_coordinates():
    project, sheets = ramp("US")
    archive = zipfile.ZipFile(io.BytesIO(written(sheets[2:4], project, ".zip")))
    assert archive.namelist() == ["01-reinforcement-and-bar-schedule.dxf", "02-elevation-and-plan.dxf"]
    detail, elevation = (ezdxf.read(io.StringIO(archive.read(name).decode())) for name in archive.namelist())
    (barrier,) = detail.modelspace().query("LWPOLYLINE[layer=='BARRIER']")
    assert list(barrier.vertices()) == [pytest.approx(p, abs=1e-9) for p in project.sections[0].barrier.corners]
    assert elevation.modelspace().query("LWPOLYLINE[layer=='ROADWAY']")[0][0][:2] == pytest.approx((12000, 1308))


@pytest.mark.parametrize("system", ["US", "SI"])
def test_the_elevations_together_hold_every_panel_tie_and_joint_once(system):
    project, sheets = ramp(system)
    assert_legible(sheets)
    columns = columns_of(project.layouts[0], project)
    views = [(number, sheet) for number, sheet in enumerate(sheets, 1) if sheet.title.startswith("Elevation")]

    def on(layer):
        items = ((sheet.plate, item) for _, sheet in views for item in sheet.plate.items)
        return [(plate, item) for plate, item in items if isinstance(item, Linework) and item.layer == layer]

    assert len(on("FACING")) == sum(len(column.panels) for column in columns)
    assert sum(len(trace.points) for _, trace in on("TIES")) == 2 * sum(c.placed for k in columns for c in k.courses)
    joints = {round((x - p.origin[0]) * p.scale.point / FT) for p, item in on("BARRIER-JOINTS") for x, _ in item.points}
    assert joints == set(range(1000, 1601, 10))
    assert len(views) > 3
    for (number, sheet), (_, following) in pairwise(views):
        at = re.search(rf"Match line Sta. (\S+), see sheet {number + 1}", words(sheet))[1]
        assert f"Match line Sta. {at}, see sheet {number}" in words(following)


def test_the_detail_gives_the_sizes_bars_cover_and_lap():
    project = example("cast-in-place")
    section = project.sections[0]
    bars = section.barrier.vertical_bars.but(lap=20 * IN)
    section = section.but(barrier=section.barrier.but(vertical_bars=bars))
    sheet = unchecked(project.but(sections=(section,)))[2]
    dimensions = [item for item in sheet.plate.items if isinstance(item, Measurement)]
    along = [(item.end[item.axis == "y"] - item.start[item.axis == "y"]) for item in dimensions]
    lengths = [abs(length) * sheet.plate.scale.point for length in along]
    keys = ("barrier.height", "barrier.top_width", "barrier.base_width", "slab.width", "slab.thickness", "slab.depth")
    assert [key for key in keys if pytest.approx(sizes(section)[key].value) not in lengths] == []
    assert f"{plan_length(sizes(section)['panel.thickness'].value, 'US')} facing" in words(sheet)
    assert "1'-8\" lap" in words(sheet) and "clear cover" in words(sheet) and f"B1: {bars.size} @" in words(sheet)


def test_the_designers_dimensions_and_a_bolted_units_anchors_are_on_the_detail():
    project = example("bolted-unit")
    own = OwnDimension(
        direction="vertical", start_on=BAR_CENTERS, start_point=1, end_on=BAR_CENTERS, end_point=2, offset=40
    )
    section = project.sections[0].but(dimensions=(own,))
    sheets = unchecked(project.but(sections=(section,)))
    assert_legible(sheets)
    first, second = (bar.position for bar in cage(section).longitudinal[:2])
    assert plan_length(abs(second[1] - first[1]), "US") in [caption.text for caption in sheets[2].plate.captions]
    assert "anchors at" in words(sheets[2]) and "Shear key" in words(sheets[2])


def test_a_batter_is_noted_on_the_typical_section():
    project = example("block-wall")
    section = project.sections[0].but(wall=project.sections[0].wall.but(batter=math.radians(7)))
    assert "battered 7°" in words(unchecked(project.but(sections=(section,)))[1])


def run(tmp_path, text, name="plans.pdf", *more):
    (tmp_path / "design.toml").write_text(text, encoding="utf-8")
    return cli.run(["plans", str(tmp_path / "design.toml"), "-o", str(tmp_path / name), *more])


def test_a_design_that_does_not_pass_says_so_on_every_sheet(tmp_path, capsys):
    text = example_path("bridge-deck").read_text(encoding="utf-8")
    assert run(tmp_path, text) == 0
    assert not any("NOT FOR" in page.extract_text() for page in PdfReader(tmp_path / "plans.pdf").pages)
    assert (
        run(tmp_path, re.sub(r'test_level = "TL-\d"', 'test_level = "TL-6"', text), "plans.pdf", "--paper", "A3") == 1
    )
    pages = [page.extract_text() for page in PdfReader(tmp_path / "plans.pdf").pages]
    assert all("NOT FOR CONSTRUCTION" in page and "This design fails" in page and "on A3" in page for page in pages)
    assert "Checks that do not pass" in pages[0] and "not for construction" in capsys.readouterr().err
    assert run(tmp_path, text, "plans.png") == 2
    assert all(
        "This design is incomplete" in words(sheet) for sheet in plan_set(Project(sections=(Section(name="A"),)))
    )


def test_an_empty_project_is_refused():
    with pytest.raises(InputError, match="nothing to draw"):
        plan_set(Project())
