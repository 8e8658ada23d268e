import csv
import errno
import os

import openpyxl
import pytest
from fixtures.parallel_ramp import parallel_ramp

from copestone.core import cli
from copestone.core.engine.outcomes import check_project
from copestone.core.errors import Canceled, InputError
from copestone.core.exchange.tables.table_export import export_tables
from copestone.core.figures.plans.bar_schedule import wall_bars
from copestone.core.model.edits import put, rename
from copestone.core.storage.examples import example, example_path
from copestone.core.units.registry import FT, LBF


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def exported(project, folder, quantities=False):
    export_tables(project, folder / "table.csv", quantities=quantities)
    return rows_of(folder / "table.csv")


def test_every_check_is_listed_with_its_unrounded_ratio(tmp_path):
    project = parallel_ramp()
    rows, found = exported(project, tmp_path), check_project(project)
    for kind, results in (("Section", found.sections["Typical section"]), ("Layout", found.layouts["Wall A"])):
        listed = {row["Id"]: (float(row["Ratio"]), row["Status"]) for row in rows if row["Kind"] == kind}
        assert listed == {key: (check.ratio, check.status) for key, check in results.checks.items()}
    assert all(1000 <= float(row["Station, ft"]) <= 1360 for row in rows if row["Kind"] == "Layout")


@pytest.mark.parametrize(("system", "demand", "unit"), [("US", 10, "kip"), ("SI", 44.482216, "kN")])
def test_values_are_in_the_units_of_the_project(system, demand, unit, tmp_path):
    rows = exported(example("test-wall").but(units=system), tmp_path)
    (row,) = (row for row in rows if row["Id"] == "slab.sliding")
    assert (float(row["Demand"]), row["Unit"]) == (pytest.approx(demand), unit)


def test_an_incomplete_check_has_a_reason_and_no_ratio(tmp_path):
    rows = exported(put(example("bolted-unit"), ("sections", 0, "deck", "anchors"), None), tmp_path)
    incomplete = [row for row in rows if row["Status"] == "incomplete"]
    assert incomplete and all(row["Reason"] and row["Ratio"] == "" for row in incomplete)


def test_quantities_of_zones_add_up(tmp_path):
    rows = exported(parallel_ramp(), tmp_path, quantities=True)
    totals = {row["Item"]: float(row["Amount"]) for row in rows if row["Part"] == "Total"}
    assert totals["Wall face"] == pytest.approx(100 * 11.5 + 100 * 17.25 + 100 * 22.75 + 60 * 24.25)
    for item, total in totals.items():
        zones = [float(row["Amount"]) for row in rows if row["Part"].startswith("Zone") and row["Item"] == item]
        assert len(zones) == 3 and sum(zones) == pytest.approx(total)


def test_parallel_layers_of_one_height_take_the_section_times_the_length(tmp_path):
    project = put(example("ramp-wall"), ("layouts", 0, "profile"), tuple((x * FT, 15 * FT, 0.0) for x in (1000, 1360)))
    project = put(project, ("layouts", 0, "courses"), "parallel")
    zone = project.layouts[0].zones[0].but(end=1360 * FT)
    project = put(project, ("layouts", 0, "zones"), (zone,))
    rows = exported(project, tmp_path, quantities=True)
    totals = {row["Item"]: float(row["Amount"]) for row in rows if row["Part"] == "Total"}
    assert len(totals) == 6
    sections = [row for row in rows if row["Kind"] == "Section"]
    expected = {item: 360 * sum(float(row["Amount"]) for row in sections if row["Item"] == item) for item in totals}
    # A wall's bars are counted, as in its bar schedule.
    counted = sum(row.weight for row in wall_bars(project.layouts[0], project)) / LBF
    expected["Cost"] += (counted - expected["Reinforcing bars"]) * LBF * project.prices.steel
    assert totals == pytest.approx(expected | {"Reinforcing bars": counted})


def test_a_cost_says_what_it_leaves_out(tmp_path):
    rows = exported(example("test-wall"), tmp_path, quantities=True)
    (cost,) = (row for row in rows if (row["Part"], row["Item"]) == ("Wall", "Cost"))
    assert "facing" in cost["Note"] and "Test strip" in cost["Note"]


@pytest.mark.parametrize("name", ["=SUM(1,2)", "+1", "-A1", "@A1", "#N/A", 'Mur "é", 擋土牆'])
def test_a_name_stays_text(name, tmp_path):
    project = rename(example("bridge-deck"), ("sections", 0), name)
    export_tables(project, tmp_path / "table.xlsx")
    for sheet in openpyxl.load_workbook(tmp_path / "table.xlsx"):
        assert (sheet["B2"].value, sheet["B2"].data_type) == (name, "s")
    assert exported(project, tmp_path)[0]["Name"] == "'" * (name[0] in "=+-@") + name


@pytest.mark.parametrize(("quantities", "first"), [(False, "Checks"), (True, "Quantities")])
def test_a_workbook_holds_every_table_with_numbers_as_numbers(quantities, first, tmp_path):
    export_tables(example("bridge-deck"), tmp_path / "table.XLSX", quantities=quantities)
    book = openpyxl.load_workbook(tmp_path / "table.XLSX")
    assert book.active.title == first and sorted(book.sheetnames) == [
        "Bar schedule",
        "Bars",
        "Checks",
        "Notes",
        "Quantities",
    ]
    assert {cell.data_type for cell in book["Checks"]["H"][1:]} == {"n"}


@pytest.mark.parametrize("name", ["table.csv", "table.xlsx"])
def test_a_full_disk_or_a_cancel_leaves_the_old_file(name, tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "")

    def cancel(_):
        raise Canceled

    path = tmp_path / name
    path.write_bytes(b"old")
    with pytest.raises(Canceled):
        export_tables(example("bridge-deck"), path, progress=cancel)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="the disk is full"):
        export_tables(example("bridge-deck"), path)
    assert path.read_bytes() == b"old" and list(tmp_path.iterdir()) == [path]


def test_another_kind_of_file_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"\.csv or \.xlsx"):
        export_tables(example("bridge-deck"), tmp_path / "table.xls")


def test_the_command_writes_tables_and_drawings(tmp_path):
    source = str(example_path("bridge-deck"))
    assert cli.run(["export", source, "--quantities", "--units", "si", "-o", str(tmp_path / "a.csv")]) == 0
    assert rows_of(tmp_path / "a.csv")[0]["Unit"] == "m³/m"
    assert cli.run(["export", source, "-o", str(tmp_path / "a.dxf")]) == 0
    assert b"BARRIER" in (tmp_path / "a.dxf").read_bytes()


def test_a_workbooks_bars_add_up_to_its_quantities(tmp_path):
    export_tables(example("barrier-on-a-wall").but(units="SI"), tmp_path / "all.xlsx")
    book = openpyxl.load_workbook(tmp_path / "all.xlsx")
    bars, amounts = (
        [dict(zip(next(book[name].values), row, strict=True)) for row in book[name].values][1:]
        for name in ("Bars", "Quantities")
    )
    steel = sum(row["Amount"] for row in amounts if row["Unit"] == "kg/m")
    assert sum(row["Weight, kg/m"] for row in bars) == pytest.approx(steel) and steel > 30
