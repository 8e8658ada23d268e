"""A wall's ground and loads are drawn where its checks take them."""

import math

import pytest
import shapely

from copestone.core.calc.results import Results
from copestone.core.engine.section import check_section
from copestone.core.engine.wall.slip import SlipSurfaces
from copestone.core.figures.cross_section.section import WALL, section_drawing
from copestone.core.figures.diagrams import wall_diagrams
from copestone.core.figures.drawing.flatten import Font, flatten
from copestone.core.figures.drawing.marks import Dim, Fill, Label, Line
from copestone.core.figures.drawing.view import fitted
from copestone.core.model.edits import put
from copestone.core.model.part import at
from copestone.core.model.wall import Backslope
from copestone.core.report.page.lettering import text_width
from copestone.core.storage.examples import example
from copestone.core.units.registry import FT, PSF

PROJECT = example("loaded-wall")
SECTION = PROJECT.sections[0]
BARE = SECTION.but(barrier=None, moment_slab=None)


def changed(section=BARE, **inputs):
    return section.but(wall=section.wall.but(**inputs))


def marks(section, kind, **wanted):
    found = (mark for mark in section_drawing(section, Results(), "US", WALL).marks if isinstance(mark, kind))
    return [mark for mark in found if all(getattr(mark, name) == value for name, value in wanted.items())]


def soil_at(section, x, y):
    fills = (fill for fill in marks(section, Fill) if shapely.contains_xy(shapely.Polygon(fill.points), x, y))
    return [fill.style for fill in fills]


def test_the_loads_layers_and_ground_are_those_of_the_slip_search():
    _, (slope, _) = next(iter(check_section(BARE, PROJECT).detail(SlipSurfaces).searches.items()))
    toe = -18 * FT / 12, -18 * FT
    for number, load in enumerate(slope.loads, 1):
        (drawn,) = marks(BARE, Fill, tag=f"strip_loads.{number}")
        assert [x - toe[0] for x, _ in drawn.points[:2]] == pytest.approx([load.start, load.end])
    for line, tie in zip(marks(BARE, Line, style="layer"), slope.ties, strict=True):
        (start, level), (end, _) = line.points
        assert (start - toe[0], level - toe[1], end - start) == pytest.approx((tie.level / 12, tie.level, tie.length))
    (ground,) = marks(BARE, Line, tag="toe")
    for (x, y), checked in zip(ground.points, slope.ground_in_front, strict=False):
        assert (x - toe[0], y - toe[1]) == pytest.approx(checked)
    tops = [line.points[0][1] - toe[1] for line in marks(BARE, Line, style="stratum_top")]
    assert tops == pytest.approx([stratum.top for stratum in slope.strata]) and len(tops) == len(slope.loads) == 2


@pytest.mark.parametrize("section", [SECTION, BARE], ids=["slab", "bare"])
def test_each_dimension_of_the_wall_spans_its_input(section):
    dimensions = [mark for mark in marks(section, Dim) if mark.key.startswith("wall.")]
    assert len(dimensions) == 11
    for mark in dimensions:
        axis, path = "xy".index(mark.axis), [int(key) if key.isdigit() else key for key in mark.key.split(".")]
        assert abs(mark.end[axis] - mark.start[axis]) == pytest.approx(at(section, path)), mark.key


def test_each_place_has_one_soil():
    sloped = changed(backslope=Backslope(height=3 * FT), strip_loads=())
    soils = {1: "retained", -2: "top_fill", -9: "fill", -20: "foundation", -27: "undrained_stratum"}
    for level, soil in (soils | {-40: "drained_stratum"}).items():
        assert soil_at(sloped, 10 * FT, level * FT) == [soil]


def test_a_stratum_crops_out_on_the_slope_in_front():
    deep = put(BARE, ("wall", "toe", "slope_height"), 30 * FT)
    # The crest is 3 ft above the pad and 6.25 ft in front of the top of the facing; the clay is 7 ft below the pad.
    assert marks(deep, Line, style="stratum_top")[0].points[0] == pytest.approx(((-6.25 - 30) * FT, -25 * FT))
    assert soil_at(deep, -45 * FT, -26 * FT) == []


def test_groundwater_follows_the_ground_in_front():
    wet = changed(groundwater_depth=10 * FT)
    (water,), (ground,) = marks(wet, Line, style="water"), marks(wet, Line, tag="toe")
    assert water.points[-1][1] == water.points[-2][1] == -10 * FT
    assert max(map(math.dist, water.points[-3::-1], ground.points)) < 1e-6


@pytest.mark.parametrize(
    ("system", "load", "clay"), [("US", "2 kip/ft", "1800 psf"), ("SI", "29.19 kN/m", "86.18 kPa")]
)
def test_the_values_find_room(system, load, clay):
    drawing = section_drawing(SECTION, check_section(SECTION, PROJECT, searches=False), system, WALL)
    font = Font(lambda words: text_width(words, 9.6), 13.0)
    texts = flatten(drawing, fitted(drawing, 720, 460), font).texts
    assert {f"P1 = {load}, live", f"Stiff clay, undrained, c = {clay}"} <= {text.text for text in texts}
    keys = {"wall.batter", "wall.toe.bench", "wall.strip_loads.1.horizontal", "wall.strata.1.depth"}
    assert keys <= {text.key for text in texts}


def test_the_pressure_diagram_adds_a_strip_load_to_the_fill():
    def series(section):
        plot = wall_diagrams.pressures(section, check_section(section, PROJECT, searches=False), "US")[0]
        return {each.name: [pressure for pressure, _ in each.points] for each in plot.series}

    loaded, plain = series(SECTION), series(changed(SECTION, strip_loads=(), barrier_load=False))
    parts = zip(plain["Static"], loaded["From strip loads"], loaded["From barrier's weight"], strict=True)
    assert loaded["Static"] == pytest.approx(list(map(sum, parts)))
    # Layer 3 holds 6.75 to 9.25 ft. At 8 ft the 4 ft strip has spread to 12 ft, and Kr is 1.5 Ka.
    assert loaded["From strip loads"][4] / PSF == pytest.approx(1.5 * math.tan(math.radians(26)) ** 2 * 2000 / 12)
    assert not [name for name in plain if name.startswith("From")]


def test_the_free_body_names_the_loads_on_top():
    body = wall_diagrams.soil_mass(SECTION, check_section(SECTION, PROJECT, searches=False), "US")[0]
    lines = [line for mark in body.marks if isinstance(mark, Label) for line in mark.text.split("\n")]
    assert {"Vs1 = 2", "Vq = 4.5", "Vt = 10.1"} <= set(lines)
    assert lines[lines.index("(barrier)") - 1].startswith("Vs3 = ")
