import csv
import io
import math

import pytest
from fixtures.parallel_ramp import parallel_ramp
from fixtures.reinforced import SECTIONS
from level_walls import level_wall
from pypdf import PdfReader

from copestone.core import cli
from copestone.core.calc.results import Results
from copestone.core.engine.layout.schedule import Schedule, report_schedule, schedule_of
from copestone.core.engine.quantities import takeoffs
from copestone.core.figures.cross_section.bar_notes import marked_bars
from copestone.core.figures.plans.bar_schedule import counted_length, section_bars, section_table, wall_bars
from copestone.core.figures.plans.scales import plan_length
from copestone.core.model.bars import CountedBars, SpacedBars
from copestone.core.report.sheets.project_sheets import project_sheets
from copestone.core.storage.examples import TEMPLATES, example, example_path
from copestone.core.units.dimensions import WEIGHT
from copestone.core.units.registry import FT, IN, LBF, MM

EVERY = SECTIONS | {key: example(key).sections[0] for key in TEMPLATES}
each_section = pytest.mark.parametrize("section", EVERY.values(), ids=EVERY)


def by_mark(section):
    return {row.mark: row for row in section_bars(section, "US")}


@pytest.mark.parametrize("project", [example("ramp-wall"), *map(level_wall, (0, 2, 3, 4))])
def test_a_walls_schedule_weighs_what_its_quantities_do(project):
    layout = project.layouts[0]
    rows = wall_bars(layout, project)
    by_hand = sum(row.number * row.cut_length * row.bar.size.weight for row in rows)
    assert by_hand > 1000 * LBF
    assert by_hand == pytest.approx(schedule_of(layout, project).totals["steel_weight"], rel=1e-9)
    assert by_hand == pytest.approx(sum(row.weight for row in rows), rel=1e-9)


def test_with_parallel_layers_the_printed_weight_is_the_schedules_and_the_reported_one_an_estimate():
    project, results = parallel_ramp(), Results()
    layout = project.layouts[0]
    report_schedule(results, layout, project)
    printed, estimate = results.detail(Schedule), schedule_of(layout, project).totals
    weight = sum(row.weight for row in wall_bars(layout, project))
    assert printed.totals["steel_weight"] == pytest.approx(weight, rel=1e-9)
    assert results.values["steel_weight"].value == estimate["steel_weight"] != pytest.approx(weight, rel=1e-4)
    more = (weight - estimate["steel_weight"]) * project.prices.steel
    assert printed.totals["cost"] == pytest.approx(estimate["cost"] + more)


@each_section
def test_every_bar_that_is_drawn_is_scheduled_and_its_legs_add_up(section):
    rows = section_bars(section, "US")
    assert {row.mark for row in rows} == {item.mark for end in (False, True) for item in marked_bars(section, end)}
    for row in (row for row in rows if row.legs):
        # Out-to-out, each bend adds at most a diameter.
        added = sum(leg.length for leg in row.legs) - row.cut_length
        assert -1e-3 < added < (len(row.legs) - 1) * row.bar.size.diameter + 1e-3
    interior = {item.mark for item in marked_bars(section)}
    per_length = sum({row.mark: row.bar.weight for row in rows if row.mark in interior}.values())
    assert per_length == pytest.approx(sum(part.steel_weight for part in takeoffs(section).values()))


def test_one_slab_of_the_ramp_by_hand():
    section = example("ramp-wall").sections[0]
    rows = by_mark(section)
    assert counted_length(section, "US") == 30 * FT
    # Three 10 ft units, each with 120 / 8 vertical bars and eight longitudinal bars 2 in short of each joint.
    assert (rows["B1"].number, rows["B2"].number, rows["B2"].cut_length) == (45, 24, 116 * IN)
    assert rows["B2"].weight == pytest.approx(24 * 116 / 12 * 0.668 * LBF, rel=1e-3)
    assert (rows["S2"].number, rows["S2"].shape, rows["C1"].shape) == (math.ceil(360 / 16), "Straight", "Closed tie")
    # The back leg runs from 2 in of cover at the top, 32 in up, to 2 in above the recess, 18 in down.
    assert max(leg.length for leg in rows["B1"].legs) == pytest.approx(50 - 2 * 2)
    # A standard hook of a #5 bar is 10 in, and the tie fills the 20 in coping to its cover.
    assert rows["B1"].legs[0].length == pytest.approx(10) and max(leg.length for leg in rows["C1"].legs) == 16
    spacings = {row[0]: row[5] for row in section_table(section, "US").rows}
    assert [spacings[mark] for mark in ("B2", "C2", "S3", "S5")] == ['8¾"', "as\u00a0drawn", '10"', '15¼"']
    assert section_table(section, "US").rows[-1][-1] == f"{sum(row.weight for row in rows.values()) / LBF:,.1f}"


def test_bars_stop_at_the_barriers_own_joints():
    section = example("cast-in-place").sections[0]
    length, count = section.moment_slab.length, section.barrier.longitudinal_bars.count
    rows = section_bars(section.but(barrier=section.barrier.but(joint_spacing=length / 2)), "US")
    (row,) = (row for row in rows if row.bar.source == ("barrier", "longitudinal_bars"))
    assert (row.number, row.cut_length) == (2 * count, length / 2 - 2 * section.barrier.cover)


def footing(barrier_reach, footing_reach):
    section = example("pier-protection").sections[0]
    ends = {"end_stirrups": SpacedBars(size="#4", spacing=4), "end_longitudinal_bars": CountedBars(size="#6", count=8)}
    barrier = section.barrier.but(end_length=barrier_reach, joint_spacing=None)
    section = section.but(barrier=barrier, footing=section.footing.but(end_length=footing_reach, **ends))
    return {row.bar.source[1]: row for row in section_bars(section, "US") if row.bar.source[0] == "footing"}


def test_a_footings_end_bars_are_counted_over_its_own_end_region():
    rows = footing(5 * FT, 10 * FT)
    assert rows["end_stirrups"].number == 2 * 120 / 4
    assert rows["end_longitudinal_bars"].number == 2 * 8
    assert rows["end_longitudinal_bars"].cut_length > 11 * FT


def test_end_bars_that_cannot_be_counted_say_so():
    row = footing(None, None)["end_stirrups"]
    assert row.number is None and "not counted" in row.notes[-1]


@pytest.mark.parametrize(
    ("value", "system", "words"),
    [(0.5, "US", '½"'), (10, "US", '10"'), (11.99, "US", "1'-0\""), (0, "US", '0"'), (812.8 * MM, "SI", "813 mm")],
)
def test_lengths_read_as_on_a_plan(value, system, words):
    assert plan_length(value, system) == words


@pytest.mark.parametrize(("system", "unit", "size"), [("US", "lb", "in"), ("SI", "kg", "mm")])
def test_the_exported_schedule_weighs_what_the_quantities_do(system, unit, size, tmp_path, capsys):
    arguments = ["schedule", str(example_path("ramp-wall")), "--bars", "--units", system]
    assert cli.run([*arguments, "-o", str(tmp_path / "bars.csv")]) == 0
    with (tmp_path / "bars.csv").open(encoding="utf-8-sig") as file:
        rows = [row for row in csv.DictReader(file) if row["Kind"] == "Layout"]
    project = example("ramp-wall")
    weight = schedule_of(project.layouts[0], project).totals["steel_weight"] / WEIGHT.unit(system).size
    assert sum(float(row[f"Weight, {unit}"]) for row in rows) == pytest.approx(weight)
    legs = [float(value) for name, value in rows[0].items() if name.startswith("Leg") and value]
    assert max(legs) == pytest.approx(46 * IN / {"in": IN, "mm": MM}[size])
    assert 1 < sum(legs) / float(rows[0][f"Cut length, {size}"]) < 1.03
    assert cli.run(arguments) == 0
    assert f"{weight:,.1f}" in capsys.readouterr().out


def test_the_calculation_sheets_have_the_schedule_and_the_detail():
    project = example("barrier-on-a-wall")
    section = project.sections[0]
    text = " ".join(
        " ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(project_sheets(project))).pages
    )
    assert f"Total {section_table(section, 'US').rows[-1][-1]} " in text
    assert all(item.note("US") in text for item in marked_bars(section)) and "clear cover" in text
