import math
import random
from itertools import pairwise

import pytest

from copestone.core.calc.results import Results
from copestone.core.design.layout.arrange import with_profile
from copestone.core.design.new_rows import with_row
from copestone.core.engine.layout import places
from copestone.core.engine.layout.along import check_layout
from copestone.core.engine.layout.column_checks import check_columns
from copestone.core.engine.layout.column_notes import PARALLEL, note_columns
from copestone.core.engine.layout.columns import columns_of, laid
from copestone.core.engine.layout.obstructions import Obstacle, skew_past
from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.facing import shipped_facings
from copestone.core.model.layout import GROUND, PAD, ROADWAY, ColumnRun, Obstruction, RunLayer
from copestone.core.model.materials import Product
from copestone.core.sketch.editing.run_text import layers_text, typed_layers
from copestone.core.sketch.editing.typing_in import with_text
from copestone.core.sketch.problems import verify
from copestone.core.storage import design_file, files
from copestone.core.storage.library import Library, read_library, write_library
from copestone.core.units.registry import DEG, FT

DESIGN = """
format = 2
[[products]]
name = "Strip"
kind = "ribbed strip"
width = "2 in"
thickness = "4 mm"
steel_yield = "65 ksi"
zinc = "86 um"

[[sections]]
name = "S"
test_level = "TL-4"
[sections.barrier]
shape = { kind = "F-shape", height = "32 in", top_width = "9 in" }
concrete_strength = "4 ksi"
steel_yield = "60 ksi"
cover = "2 in"
[sections.moment_slab]
coping_outline = { unit = "in", points = [
  [0, 0], [0, -24], [4, -24], [4, -18], [12, -18], [12, -24], [20, -24], [20, -8], [16.25, 0]] }
slab_outline = { unit = "in", points = [[20, -24], [66, -24], [66, -15], [20, -8]] }
length = "30 ft"
base = "rough"
soil_friction_angle = "34 deg"
overburden_unit_weight = "125 pcf"
concrete_strength = "4 ksi"
steel_yield = "60 ksi"
cover = "2 in"
[sections.wall]
height = "10 ft"
reinforcement_length = "13 ft"
traffic_surcharge = "250 psf"
design_life = "75 years"
reinforced_fill = { unit_weight = "125 pcf", friction_angle = "34 deg", uniformity = 7 }
toe = { embedment = "2 ft" }
layers = [
  { depth = "3 ft", product = "Strip", spacing = "5 per panel" },
  { depth = "5.5 ft", product = "Strip", spacing = "1.5 ft" },
  { depth = "8 ft", product = "Strip", spacing = "1.666 ft" },
]

[[layouts]]
name = "W"
profile = { unit = "ft", points = [[0, 110.75, 100], [60, 110.75, 100]] }
zones = [{ start = "0+00", end = "1000+00", section = "S" }]
"""
PROJECT = design_file.from_text(DESIGN)
LAYOUT = PROJECT.layouts[0]
UNDERSIDE = 24


def wall(*points, **changes):
    return LAYOUT.but(profile=tuple(tuple(value * FT for value in row) for row in points) or LAYOUT.profile, **changes)


def notes(layout, project=PROJECT):
    note_columns(results := Results(), layout, project)
    return results


def said(messages):
    return " ".join(message.text("US") for message in messages)


def courses(column):
    return [(pytest.approx(course.elevation / FT), course.count) for course in column.courses]


def test_a_level_wall_by_hand():
    first, second, *_ = columns = columns_of(LAYOUT, PROJECT)
    assert len(columns) == 12
    # The highest course is 2.5 ft under the slab, so the top panel gets a row at the section's own first layer.
    assert courses(first) == [(107.75, 5), (106.25, 4), (103.75, 3), (101.25, 3)]
    assert [course.is_top_row for course in first.courses] == [True, False, False, False]
    assert [panel.mark for panel in first.panels] == ["F3-3", "T5-4"]
    assert [panel.mark for panel in second.panels] == ["H3", "T5-4-3"]
    built = places.section_at(places.place_at(LAYOUT, 2 * FT, PROJECT), PROJECT).wall
    assert [(layer.depth, layer.spacing) for layer in built.layers] == [(36, 12), (54, 15), (84, 20), (114, 20)]
    assert (built.height, built.reinforcement_length, built.toe.embedment) == (129, 156, 24)
    assert not notes(LAYOUT).checks and not notes(LAYOUT).warnings


def random_wall(chance):
    station, roadway, points = chance.uniform(0, 500), 120.0, []
    for _ in range(chance.randint(2, 8)):
        for _ in range(chance.choice((1, 1, 2))):
            pad = roadway - chance.choice((0.1, chance.uniform(1, 30)))
            points.append((station, roadway, pad, pad + chance.uniform(0, 3)))
        run = chance.uniform(1, 40)
        station, roadway = station + run, roadway + run * chance.uniform(-0.08, 0.08)
    return wall(*points, facing=chance.choice(shipped_facings()))


def is_whole(number):
    return abs(number - round(number)) < 1e-6


@pytest.mark.parametrize("seed", range(40))
def test_random_walls_keep_every_rule(seed):
    layout = random_wall(random.Random(seed))
    facing, columns = layout.facing, columns_of(layout, PROJECT)
    spacing = facing.course_spacing
    assert (columns[0].start, columns[-1].end) == (layout.start, layout.end)
    assert all(a.end == b.start and is_whole((a.pad - b.pad) / spacing) for a, b in pairwise(columns))
    assert all(column.width == pytest.approx(facing.width) for column in columns[:-2])
    for column in columns:
        rows = places.rows_within(layout.profile, column.start + 0.25, column.end - 0.25)
        low, high = (pick(row[ROADWAY] for row in column.rows) for pick in (min, max))
        assert all(low - 1e-6 <= row[ROADWAY] <= high + 1e-6 and column.pad <= row[PAD] + 0.02 for row in rows)
        embedment = min(place.embedment for place in places.places_of(column))
        assert embedment <= min(max(row[GROUND] - column.pad, 0) for row in rows) + 1e-6
        levels = [course.elevation for course in column.courses if not course.is_top_row]
        assert levels == pytest.approx([column.pad + spacing * (i + 0.5) for i in reversed(range(len(levels)))])
        top, ceiling = column.courses[0], low - UNDERSIDE - facing.clearance
        assert top.elevation <= ceiling + 1e-4 < levels[0] + spacing
        too_deep = high - UNDERSIDE - levels[0] > facing.deepest_first_layer
        assert top.is_top_row == (too_deep and levels[0] + facing.top_row_gap <= ceiling)
        assert not top.is_top_row or top.elevation >= levels[0] + facing.top_row_gap - 1e-6
        for course in column.courses:
            depth = sum(column.roadway) / 2 - course.elevation
            nearest = min(PROJECT.sections[0].wall.layers, key=lambda layer: abs(layer.depth - depth))
            assert course.count >= 2 and column.width / course.count <= nearest.spacing * 1.006
        if not facing.is_block:
            panels = column.panels
            assert panels[0].bottom == column.pad and panels[-1].top == column.top
            assert all(a.top == (b.bottom, b.bottom) for a, b in pairwise(panels))
            assert all(panel.counts for panel in panels)
            assert sum(len(panel.counts) for panel in panels) == len(column.courses)
    for a, b in pairwise(columns):
        assert not {round(p.bottom, 3) for p in a.panels[1:]} & {round(p.bottom, 3) for p in b.panels[1:]}


def test_a_lower_pad_keeps_the_ground_where_the_section_put_it():
    column = columns_of(wall((0, 112, 100), (30, 112, 100), (60, 112, 101)), PROJECT)[-1]
    assert column.pad == 100 * FT
    assert places.places_of(column)[-1].embedment == pytest.approx(3 * FT)


def test_a_crest_inside_a_column_is_checked():
    column = columns_of(wall((0, 110, 100), (7, 110.4, 100), (60, 109, 100)), PROJECT)[1]
    assert [place.station / FT for place in places.places_of(column)] == [5, 7, 10]


@pytest.mark.parametrize(("length", "last"), [(63, [5, 3]), (61, [3, 3]), (60.01, [5, 5.01])])
def test_the_last_column_is_narrow_but_never_a_sliver(length, last):
    columns = columns_of(wall((0, 110, 100), (length, 110, 100)), PROJECT)
    assert [column.width / FT for column in columns[-2:]] == pytest.approx(last)


def test_joints_and_zones_go_to_the_nearest_panel_joint_and_say_so():
    zone = LAYOUT.zones[0]
    layout = wall(joints=(32 * FT,), zones=(zone.but(end=18 * FT), zone.but(start=18 * FT, reinforcement_length=240)))
    assert places.slabs_of(layout, PROJECT) == [(0, 30 * FT), (30 * FT, 60 * FT)]
    assert [column.length for column in columns_of(layout, PROJECT)][3:5] == [156, 240]
    assert all(station in said(notes(layout).warnings) for station in ("0+32", "0+30", "0+18", "0+20"))
    assert places.slabs_of(layout.but(courses="parallel"), PROJECT)[0] == (0, 32 * FT)


RUN = ColumnRun(
    start=10 * FT,
    end=20 * FT,
    length=17 * FT,
    pad=98 * FT,
    top_row=8,
    locked=True,
    layers=(RunLayer(layer=1, count=6), RunLayer(layer=2), RunLayer(layer=4, count=2, product="Strip")),
)


def test_a_run_sets_its_own_columns():
    plain, columns = columns_of(LAYOUT, PROJECT), columns_of(wall(runs=(RUN,)), PROJECT)
    assert [column.index for column in columns if column.locked] == [2, 3]
    assert courses(columns[2]) == [(110.75 - 32 / 12, 6), (106.25, 4), (103.75, 3), (101.25, 2), (98.75, 2)]
    assert (columns[2].pad, columns[2].length) == (97.5 * FT, 17 * FT)
    assert laid(plain[2].bay, RUN) == columns[2] and columns[4] == plain[4]
    split = wall(runs=(RUN,)).with_run(ColumnRun(start=12 * FT, end=15 * FT))
    assert [(run.start / FT, run.end / FT) for run in split.runs] == [(10, 12), (12, 15), (15, 20)]
    assert with_profile(split, ((0, 1320, 1200), (96, 1320, 1200))).runs == split.runs


@pytest.mark.parametrize("count", [1, 9])
def test_a_count_that_the_facing_does_not_allow_fails(count):
    layout = wall(runs=(RUN.but(layers=(RunLayer(layer=2, count=count),)),))
    assert check_layout(layout, PROJECT, searches=False).checks["layout.ties"].status == "fail"
    assert check_columns(columns_of(layout, PROJECT), layout.slabs, PROJECT).columns[2].status == "fail"


def test_dragging_rebuilds_only_what_it_touches():
    layout = wall(*((station, 115 + station % 7 / 4, 100) for station in range(0, 1001, 50)))
    before = columns_of(layout, PROJECT)
    assert columns_of(layout.but(joints=(360.0,)), PROJECT.but(layouts=())) is before
    after = columns_of(edits.put(layout, ("profile", 10, ROADWAY), 117.0 * FT), PROJECT)
    rebuilt = [old.index for old, new in zip(before, after, strict=True) if old is not new]
    assert {*range(90, 110)} <= {*rebuilt} <= {*range(64, 128)}


def test_a_strip_is_skewed_up_to_the_limit_and_then_left_out():
    pile = Obstruction(kind="pile", station=12.5 * FT, width=22, front=36, back=58)
    layout = wall(obstructions=(pile,))
    column = columns_of(layout, PROJECT)[2]
    # Five ties, 12 in apart, with the middle one on the pile's center: it would need atan(12 / 36) = 18.4°.
    assert column.courses[0].skews == (0, 0, None, 0, 0) and column.courses[0].spacing == 15
    # Four ties: the inner two are 7.5 in from the center, and must move 4.5 in.
    angle, course = math.atan(4.5 / 36), column.courses[1]
    assert course.skews == pytest.approx((0, -angle, angle, 0)) and (course.lost, course.skewed) == (0, 2)
    layer = places.section_at(places.places_of(column)[0], PROJECT).wall.layers[1]
    assert (layer.spacing, layer.length) == pytest.approx((60 / (2 + 2 * math.cos(angle)), 156 * math.cos(angle)))
    assert not notes(layout).checks and "cos θ" in said(notes(layout).assumptions)
    assert not any(course.skews for course in columns_of(layout, PROJECT)[1].courses)


def test_the_strips_that_are_left_carry_the_load():
    pipe = Obstruction(kind="pipe", station=12.5 * FT, width=12, top=6 * FT, bottom=8 * FT)
    clear, met = (
        check_layout(layout, PROJECT, searches=False).checks for layout in (LAYOUT, wall(obstructions=(pipe,)))
    )
    assert met["layers.3.static.rupture"].demand == pytest.approx(clear["layers.3.static.rupture"].demand * 3 / 2)


def test_an_obstruction_meets_only_the_courses_in_its_reach():
    pipe = Obstruction(kind="pipe", station=12.5 * FT, width=12, top=6 * FT, bottom=8 * FT)
    assert [course.lost for course in columns_of(wall(obstructions=(pipe,)), PROJECT)[2].courses] == [0, 0, 1, 0]
    beyond = wall(obstructions=(pipe.but(front=14 * FT),))
    assert not any(course.skews for course in columns_of(beyond, PROJECT)[2].courses)


def test_a_strip_is_not_skewed_into_another_obstruction():
    near, far = Obstacle(-10, 2, 0, 1, 48, 60), Obstacle(3, 60, 0, 1, 100, 120)
    assert skew_past([near], 0, 2, 156, 15 * DEG) == pytest.approx(math.atan(3 / 48))
    assert skew_past([near, far], 0, 2, 156, 15 * DEG) == pytest.approx(-math.atan(11 / 48))
    assert skew_past([near, far], 0, 2, 156, 10 * DEG) is None


def test_a_mat_is_never_skewed():
    project = PROJECT.but(products=(Product(name="Strip", kind="bar mat"),))
    post = Obstruction(kind="post", station=12.5 * FT, width=4, front=8 * FT)
    assert columns_of(wall(obstructions=(post,)), project)[2].courses[-1].skews == (0, None, 0)


@pytest.mark.parametrize(("station", "width", "status"), [(12.5, 5, "fail"), (11.5, 3, "incomplete")])
def test_a_panel_that_is_not_held_never_passes(station, width, status):
    layout = wall(obstructions=(Obstruction(station=station * FT, width=width * FT),))
    assert notes(layout).checks["layout.obstructions"].status == status
    assert notes(layout.but(courses="parallel")).checks["layout.obstructions"].status == "incomplete"


def test_blocks_are_laid_in_whole_courses():
    blocks = 'blocks = { depth = "12 in", height = "8 in", unit_weight = "120 pcf" }'
    project = design_file.from_text(DESIGN.replace("toe =", f"{blocks}\ntoe ="))
    column = columns_of(LAYOUT, project)[0]
    assert column.facing.course_spacing == 24 and not column.panels
    assert all(is_whole((course.elevation - column.pad) / 8) for course in column.courses)
    assert notes(wall(facing=shipped_facings()[0]), project).checks["layout.facing"].status == "incomplete"


def test_only_format_1_is_parallel_unless_it_says():
    old = DESIGN.replace("format = 2", "format = 1")
    parallel = design_file.from_text(old).layouts[0]
    assert not columns_of(parallel, PROJECT) and said(notes(parallel).assumptions) == PARALLEL
    assert design_file.from_text(old + 'courses = "level"').layouts[0] == LAYOUT


@pytest.mark.parametrize("units", ["US", "SI"])
@pytest.mark.parametrize("suffix", [".toml", ".copestone"])
def test_everything_is_saved_and_reopened(tmp_path, units, suffix):
    layout = wall(facing=shipped_facings()[3], runs=(RUN,), obstructions=(Obstruction(station=99, bottom=70),))
    project = PROJECT.but(units=units, layouts=(layout, wall(name="Old", courses="parallel")))
    files.write(project, tmp_path / f"wall{suffix}")
    assert files.read(tmp_path / f"wall{suffix}").project == project


def test_the_library_keeps_facings(tmp_path):
    path, facing = tmp_path / "library.toml", shipped_facings()[2].but(name="Ours", counts="2, 4")
    write_library(Library().with_entry(facing), path)
    assert read_library(path).facings == (facing,)
    path.write_text("format = 1\n")
    assert read_library(path) == Library()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('facing = { course_spacing = "2 ft" }', "whole number of courses"),
        ('facing = { kind = "block", height = "8 in", course_spacing = "20 in" }', "whole number of blocks"),
        ("facing = { counts = [1, 2] }", "from 2 to 40"),
        ('facing = { counts = "two" }', "whole numbers"),
        ('facing = { clearance = "2 ft" }', "at least as deep"),
        ('runs = [{ start = "0+20", end = "0+10" }]', "Run 1.*end after"),
        ('runs = [{ start = "0+10", end = "0+30" }, { start = "0+20", end = "0+40" }]', "Run 2.*overlaps run 1"),
        ('runs = [{ start = "0+10", end = "0+30", pad = "-100 ft" }]', "is an elevation"),
        ('runs = [{ start = "0+10", end = "0+30", layers = [{ layer = 1, product = "X" }] }]', "no product named"),
        ('runs = [{ start = "0+10", end = "0+30", layers = [{ layer = 2 }, { layer = 2 }] }]', "2 is given twice"),
        ('obstructions = [{ station = "0+10", width = "1 ft", top = "3 ft", bottom = "2 ft" }]', "deeper than"),
        ('obstructions = [{ station = "0+10", width = "1 ft", front = "3 ft", back = "2 ft" }]', "farther from"),
    ],
)
def test_bad_input_is_refused_with_its_cause(line, cause):
    with pytest.raises(InputError, match=cause):
        design_file.from_text(DESIGN + line)


def test_strips_are_entered_per_panel():
    path = ("sections", 0, "wall", "layers", 0, "spacing")
    assert with_text(PROJECT, path, "4 strips per panel").sections[0].wall.layers[0].spacing == 15
    wide = design_file.from_text(DESIGN.replace("toe =", 'panel_size = "10 ft"\ntoe ='))
    assert wide.sections[0].wall.layers[0].spacing == 24 and columns_of(LAYOUT, wide)[0].courses[0].count == 5
    with pytest.raises(InputError, match="layer 1, the count per panel must be a whole number"):
        design_file.from_text(DESIGN.replace("5 per panel", "2.5 per panel"))


def test_a_run_is_added_and_typed():
    assert typed_layers(layers_text(RUN.layers)) == RUN.layers
    project = with_row(with_row(PROJECT, ("layouts", 0, "runs"), -1), ("layouts", 0, "runs"), -1)
    project = verify(with_text(project, ("layouts", 0, "runs", 1, "layers"), '6, 2 "Strip"'))
    columns = columns_of(project.layouts[0], project)
    assert [[course.count for course in columns[i].courses] for i in (5, 6)] == [[5, 4, 3, 3], [6, 2, 2, 2]]
    assert edits.rename(project, ("products", 0), "New").layouts[0].runs[1].layers[1].product == "New"
    with pytest.raises(InputError, match="from the top down"):
        typed_layers("many")


def test_a_facing_stays_in_whole_courses_as_it_is_edited():
    project, path = PROJECT.but(layouts=(wall(facing=shipped_facings()[0]),)), ("layouts", 0, "facing")
    assert verify(with_text(project, (*path, "height"), "4 ft")).layouts[0].facing.course_spacing == 24
    blocks = verify(with_text(project, (*path, "kind"), "block"))
    assert verify(with_text(blocks, (*path, "height"), "6 in")).layouts[0].facing.course_spacing == 12
