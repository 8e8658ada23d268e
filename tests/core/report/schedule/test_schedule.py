"""The schedule, the quantities, the drawing and the columns agree with one another, and with hand counts."""

import csv
import io
import json
from collections import Counter

import ezdxf
import openpyxl
import pytest
from printed_sheets import pages, whole

from copestone.core import cli
from copestone.core.engine.bar_counts import STOCK_LENGTH, counted_bars
from copestone.core.engine.layout.columns import columns_of
from copestone.core.engine.layout.schedule import schedule_of
from copestone.core.engine.outcomes import check_project
from copestone.core.engine.quantities import takeoffs
from copestone.core.exchange.dxf.dxf_export import layout_dxf
from copestone.core.exchange.tables.table_export import export_schedule
from copestone.core.model.edits import put, rename
from copestone.core.model.facing import shipped_facings
from copestone.core.model.layout import ColumnRun, Layout, Obstruction, Zone
from copestone.core.report.schedule import printed, tables
from copestone.core.storage import files
from copestone.core.storage.examples import example
from copestone.core.units import dimensions as dim
from copestone.core.units.parse import parse_value
from copestone.core.units.registry import FT, IN, LBF, MM

UNITS = {"US": FT, "SI": 1000 * MM}


def wall(*profile, **more):
    """The ramp's section, on a profile in feet, with reinforcement 13 ft long."""
    project = example("ramp-wall")
    rows = tuple(tuple(value * FT for value in row) for row in profile)
    zone = Zone(start=rows[0][0], end=rows[-1][0], section=project.sections[0].name, reinforcement_length=13 * FT)
    return project.but(layouts=(Layout(name="Wall", profile=rows, zones=(zone,), **more),))


def flat(**more):
    return wall((0, 115, 100), (60, 115, 100), joints=(30 * FT,), **more)


def graded(**more):
    """With a crest, steps, a narrow last column, a longer run, and a pile and an inlet in the fill."""
    return wall(
        *((0, 108, 100), (62, 114, 97), (123, 113, 95)),
        joints=(30 * FT, 61 * FT, 90 * FT),
        runs=(ColumnRun(start=70 * FT, end=95 * FT, length=17 * FT),),
        obstructions=(
            Obstruction(kind="pile", station=42.5 * FT, width=1 * FT, front=5 * FT, back=6 * FT),
            Obstruction(station=102.5 * FT, width=6 * FT, bottom=4 * FT),
        ),
        **more,
    )


def test_a_flat_wall_is_counted_as_by_hand():
    project = flat()
    schedule = schedule_of(project.layouts[0], project)
    materials = schedule.materials
    # Of twelve columns, every other one starts on a half panel.
    assert [materials.panel_count(kind) for kind in ("half", "cut")] == [6, 12]
    top = columns_of(project.layouts[0], project)[0].top[0]
    assert sum(materials.panel_areas.values()) == pytest.approx(60 * FT * (top - 100 * FT))
    assert (materials.pad_length, materials.pad_steps, materials.coping_length) == (60 * FT, 0, 60 * FT)
    assert materials.units == {10 * FT: 6}
    assert schedule.totals["face_area"] == pytest.approx(60 * 15 * FT**2)
    assert schedule.totals["fill_volume"] == pytest.approx(60 * 15 * 13 * FT**3)
    numbers = {counted.bar.name: counted.number for _, counted in materials.bars}
    assert numbers["Barrier vertical bar"] == 60 * 12 / 8
    assert numbers["Barrier longitudinal bars"] == 6 * 8
    assert numbers["Slab joint dowels"] == 2
    assert schedule.totals["steel_weight"] == pytest.approx(sum(counted.weight for _, counted in materials.bars))


def test_bars_longer_than_the_stock_are_lapped():
    section = example("ramp-wall").sections[0]
    full, cut = (
        item
        for item in counted_bars(section, [100 * FT], 0)
        if item.bar.source[1] == "longitudinal_bars" and item.bar.source[0] == "moment_slab"
    )
    # A #4 bar in 4 ksi concrete develops in the minimum of 12 in, so its Class B lap is 15.6 in.
    assert (full.number, full.length, full.laps, full.lap) == (2 * 5, STOCK_LENGTH, 2 * 5, 16 * IN)
    assert (cut.number, cut.length) == (5, pytest.approx(100 * FT - 2 * 2 * IN + 2 * 16 * IN - 2 * STOCK_LENGTH))
    assert full.weight == pytest.approx(10 * 40 * 0.668 * LBF, rel=1e-3)


@pytest.mark.parametrize("name", ["ramp-wall", "cast-in-place", "bridge-deck", "bolted-unit", "pier-protection"])
def test_counted_bars_weigh_about_what_the_section_does_per_length(name):
    section = example(name).sections[0]
    counted = sum(item.weight for item in counted_bars(section, [30 * FT], 1))
    low, high = sorted(
        30 * FT * sum(part.steel_weight for part in takeoffs(section, end).values()) for end in (False, True)
    )
    assert 0.97 * low <= counted <= 1.05 * high


@pytest.mark.parametrize("system", UNITS)
@pytest.mark.parametrize("facing", range(4))
def test_the_json_the_workbook_and_the_quantities_agree(system, facing, tmp_path):
    project, unit = graded(facing=shipped_facings()[facing]).but(units=system), UNITS[system]
    columns, schedule = columns_of(project.layouts[0], project), schedule_of(project.layouts[0], project)
    (listed,) = printed.as_json(project)["layouts"]
    assert listed["unit"] == {"US": "ft", "SI": "m"}[system]
    assert [entry["pad"] * unit for entry in listed["columns"]] == pytest.approx([column.pad for column in columns])
    strips = sum(layer["count"] * entry["length"] for entry in listed["columns"] for layer in entry["layers"])
    assert strips * unit == pytest.approx(schedule.totals["strip_length"])
    assert strips * unit < sum(course.count * column.length for column in columns for course in column.courses)

    export_schedule(project, tmp_path / "s.xlsx")
    book = openpyxl.load_workbook(tmp_path / "s.xlsx")
    courses, panels, bill = (list(book[name].values)[1:] for name in ("Schedule", "Panels", "Materials"))
    assert sum(row[11] * row[12] for row in courses) == pytest.approx(strips)
    assert sum(row[6] for row in bill if row[1] == "Soil reinforcement") == pytest.approx(strips)
    assert Counter(row[5] for row in panels) == {row[2]: row[4] for row in bill if row[1] == "Facing"}
    assert sum(row[10] for row in panels) == sum(course.count for column in columns for course in column.courses)


def test_each_column_pays_for_its_own_fill_and_strips():
    short, long = flat(), flat(runs=(ColumnRun(start=0, end=10 * FT, length=15 * FT),))
    before, after = (schedule_of(project.layouts[0], project).totals for project in (short, long))
    strips = 2 * sum(course.count for course in columns_of(short.layouts[0], short)[0].courses)
    assert after["fill_volume"] - before["fill_volume"] == pytest.approx(10 * 15 * 2 * FT**3)
    assert after["cost"] - before["cost"] == pytest.approx(10 * 15 * 2 / 27 * 35 + strips * 2 * 1.6)


def numbered(cell):
    """The column numbers in “3”, “3, 5”, “3–7” or “3–7 odd”."""
    span, _, parity = cell.replace(", ", ",").partition(" ")
    if "–" not in span:
        return list(map(int, span.split(",")))
    first, last = map(int, span.split("–"))
    return list(range(first, last + 1, 2 if parity else 1))


@pytest.mark.parametrize("project", [flat(), graded(), graded(facing=shipped_facings()[-1])])
def test_the_tables_on_paper_hold_every_column_once_and_every_strip(project):
    columns = columns_of(project.layouts[0], project)
    reinforcement, panels = (make(columns, "US").rows for make in (tables.reinforcement_table, tables.panel_table))
    for rows in (reinforcement, panels):
        assert sorted(number for row in rows if row[0] for number in numbered(row[0])) == [*range(1, len(columns) + 1)]
    total = 0.0
    for row in reinforcement:
        if row[0]:
            each = len(numbered(row[0])) * parse_value(row[4], dim.LENGTH) / FT
        total += each * int(row[7]) * len(row[5].partition(";")[0].split(", "))
    assert total * FT == pytest.approx(schedule_of(project.layouts[0], project).totals["strip_length"])


def test_like_columns_run_together():
    columns = columns_of(flat().layouts[0], flat())
    assert [row[0] for row in tables.reinforcement_table(columns, "US").rows if row[0]] == ["1–12"]
    assert [row[0] for row in tables.panel_table(columns, "US").rows] == ["1–11 odd", "2–12 even"]


def test_the_command_prints_the_fixed_keys_and_explains_a_parallel_layout(tmp_path, capsys):
    path = tmp_path / "wall.toml"
    files.write(graded(), path)
    assert cli.run(["schedule", str(path), "--json"]) == 0
    (layout,) = json.loads(capsys.readouterr().out)["layouts"]
    first = layout["columns"][0]
    assert (list(layout), list(first)) == (["name", "unit", "columns"], ["start", "end", "pad", "length", "layers"])
    assert list(first["layers"][0]) == ["elevation", "product", "count"]
    assert first["layers"][0]["elevation"] > first["layers"][-1]["elevation"] == first["pad"] + 1.25
    assert cli.run(["schedule", str(path)]) == 0
    assert "skewed" in capsys.readouterr().out

    files.write(graded().but(layouts=(flat(courses="parallel").layouts[0],)), path)
    assert cli.run(["schedule", str(path), "--json"]) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["layouts"][0]["columns"] == [] and "parallel" in err
    assert cli.run(["schedule", str(path), "-o", str(tmp_path / "s.csv")]) == 2
    assert "level courses" in capsys.readouterr().err and not (tmp_path / "s.csv").exists()


def test_names_stay_text_in_a_spreadsheet(tmp_path):
    project = rename(rename(flat(), ("products", 0), "=1+1"), ("layouts", 0), "@Wall")
    export_schedule(project, tmp_path / "s.csv")
    export_schedule(project, tmp_path / "s.xlsx")
    row = next(csv.DictReader(io.StringIO((tmp_path / "s.csv").read_text(encoding="utf-8-sig"))))
    assert (row["Layout"], row["Product"]) == ("'@Wall", "'=1+1")
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "s.xlsx") for row in sheet for cell in row]
    assert any(cell.value == "=1+1" for cell in cells) and all(cell.data_type != "f" for cell in cells)


@pytest.mark.parametrize("system", UNITS)
def test_the_dxf_draws_every_panel_and_tie(system):
    project, unit = graded().but(units=system), UNITS[system]
    columns = columns_of(project.layouts[0], project)
    model = ezdxf.read(io.StringIO(layout_dxf(project.layouts[0], project).decode())).modelspace()
    bottoms = [outline[0][1] * unit for outline in model.query("LWPOLYLINE[layer=='FACING']")]
    assert bottoms == pytest.approx([panel.bottom for column in columns for panel in column.panels])
    assert len(model.query("LINE[layer=='TIES']")) == sum(c.placed for column in columns for c in column.courses)
    assert len(model.query("LWPOLYLINE[layer=='LEVELING-PAD']")) == len({column.pad for column in columns})


def test_the_sheets_give_the_facing_the_schedule_and_each_governing_edge():
    text = whole(graded(), "full")
    for words in ("Tie clearance", "Reinforcement schedule", "Panel schedule", "Obstructions", "Runs of columns"):
        assert words in text
    assert "at its start edge" in text and "at its end edge" in text


def test_a_wall_that_passes_prints_as_passing_although_its_pattern_alone_fails():
    project = example("ramp-wall")
    project = put(project, ("sections", 0, "moment_slab", "length"), 10 * FT)
    found = check_project(project)
    assert found.passes and found.sections[project.sections[0].name].status == "fail"
    cover = pages(project)[0]
    assert "checks pass" in cover and "is a pattern" in whole(project) and "✗" not in whole(project)
