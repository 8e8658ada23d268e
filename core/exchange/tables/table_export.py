"""A project's checks and quantities as CSV or XLSX, in the project's units."""

import csv
import io
from collections.abc import Callable, Iterator
from pathlib import Path

from copestone.core.calc.results import Results
from copestone.core.engine.layout.schedule import ITEMS, Schedule
from copestone.core.engine.outcomes import PATTERN_NOTE, ProjectResults, check_project
from copestone.core.engine.quantities import layer_amount, takeoffs, unit_price
from copestone.core.errors import InputError
from copestone.core.exchange.tables.schedule_export import ExportRow, bar_schedule, in_units, schedule_tables
from copestone.core.figures.cross_section.bar_notes import coating, marked_bars, remarks
from copestone.core.figures.cross_section.bars import has_end_bars
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.storage.disk import write_whole
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System

# A spreadsheet runs a CSV cell that starts with one of these as a formula.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_WIDEST_COLUMN = 60


def export_tables(
    project: Project, path: Path, quantities: bool = False, progress: Callable[[float], None] | None = None
) -> None:
    """A CSV file holds the checks or the `quantities`. A workbook holds both, and opens on the one asked for."""
    _expect_a_table(path)
    found = check_project(project, progress)
    tables = {
        "Checks": list(_checks(found, project.units)),
        "Quantities": list(_quantities(found, project)),
        "Notes": list(_notes(found, project.units)),
        "Bars": list(_bars(project)),
        "Bar schedule": bar_schedule(project),
    } | schedule_tables(project)
    _write(path, tables, "Quantities" if quantities else "Checks")


def export_schedule(project: Project, path: Path) -> None:
    """A CSV file holds a row for each course of each column. A workbook adds the panels and the materials."""
    _expect_a_table(path)
    if not (tables := schedule_tables(project)):
        raise InputError("there is no schedule, since no layout has a wall with level courses")
    _write(path, tables, "Schedule")


def export_bar_schedule(project: Project, path: Path) -> None:
    _expect_a_table(path)
    if len(rows := bar_schedule(project)) == 1:
        raise InputError("there is no bar schedule, since no section has bars")
    _write(path, {"Bar schedule": rows}, "Bar schedule")


def _expect_a_table(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError("the name must end in .csv or .xlsx", str(path))


def _write(path: Path, tables: dict[str, list[ExportRow]], wanted: str) -> None:
    is_csv = path.suffix.lower() == ".csv"
    write_whole(path, _csv(tables[wanted]) if is_csv else _workbook({wanted: tables[wanted]} | tables))


def _each(found: ProjectResults) -> Iterator[tuple[str, str, Results]]:
    for kind, named in (("Section", found.sections), ("Layout", found.layouts)):
        yield from ((kind, name, results) for name, results in named.items())


def _checks(found: ProjectResults, system: System) -> Iterator[ExportRow]:
    station = f"Station, {dim.STATION.unit(system).label}"
    yield (
        "Kind",
        "Name",
        "Group",
        "Check",
        "Demand",
        "Capacity",
        "Unit",
        "Ratio",
        "Status",
        station,
        "Reason",
        "Source",
        "Id",
    )
    for kind, name, results in _each(found):
        for check in (check for group in results.groups().values() for check in group):
            yield (
                kind,
                name,
                check.subject.group,
                check.subject.title,
                in_units(check.demand, check.dimension, system),
                in_units(check.capacity, check.dimension, system),
                check.dimension.unit(system).label,
                check.ratio,
                check.status,
                in_units(check.station, dim.STATION, system),
                check.reason.text(system) if check.reason else None,
                check.subject.source,
                check.id,
            )


def _notes(found: ProjectResults, system: System) -> Iterator[ExportRow]:
    yield "Kind", "Name", "Note", "Text"
    for kind, name, results in _each(found):
        if kind == "Section" and name in found.patterns:
            yield kind, name, "Pattern", PATTERN_NOTE
        notes = {"Warning": results.warnings, "Not checked": results.unchecked, "Assumption": results.assumptions}
        yield from ((kind, name, label, note.text(system)) for label, listed in notes.items() for note in listed)


def _bars(project: Project) -> Iterator[ExportRow]:
    system = project.units
    area, size, weight = (kind.unit(system).label for kind in (dim.AREA, dim.SIZE, dim.WEIGHT_PER_LENGTH))
    figures = (f"Area, {area}", f"Spacing, {size}", "Count", f"Cut length, {size}", f"Weight, {weight}")
    yield "Kind", "Name", "Segment", "Mark", "Bar", "Size", *figures, "Coating", "Note"
    for section in project.sections:
        for end in (False, True) if has_end_bars(section) else (False,):
            for mark, bar in marked_bars(section, end):
                yield (
                    *("Section", section.name, "End" if end else "Interior", mark, bar.name, bar.size.name),
                    in_units(bar.size.area, dim.AREA, system),
                    in_units(bar.path.spacing if bar.path else None, dim.SIZE, system),
                    len(bar.along) or None,
                    in_units(bar.cut_length, dim.SIZE, system),
                    in_units(bar.weight or None, dim.WEIGHT_PER_LENGTH, system),
                    coating(section, bar),
                    "; ".join(remarks(section, bar, system)),
                )


def _quantities(found: ProjectResults, project: Project) -> Iterator[ExportRow]:
    system, along = project.units, dim.STATION.unit(project.units)

    def amounts(place: ExportRow, values: dict[str, float], per: str, unpriced: list[str]) -> Iterator[ExportRow]:
        for key, (label, dimension) in ITEMS.items():
            if values.get(key) or (key == "cost" and unpriced):
                unit = project.prices.currency if dimension is dim.MONEY else dimension.unit(system).label
                note = f"Excludes items with no price: {', '.join(unpriced)}" if key == "cost" and unpriced else None
                yield *place, label, in_units(values[key], dimension, system), unit + per, note

    yield "Kind", "Name", "Part", f"From, {along.label}", f"To, {along.label}", "Item", "Amount", "Unit", "Note"
    for section in project.sections:
        for part, per_length, unpriced in _per_length(section, project):
            values = {key: value * along.size for key, value in per_length.items()}
            yield from amounts(("Section", section.name, part, None, None), values, f"/{along.label}", unpriced)
    for layout in project.layouts:
        schedule = found.layouts[layout.name].detail(Schedule)
        assert schedule
        parts = [
            (f"Zone of “{item.zone.section}”", item.zone.start, item.zone.end, item.amounts) for item in schedule.zones
        ]
        for part, start, end, values in (*parts, ("Total", layout.start, layout.end, schedule.totals)):
            ends = (in_units(at, dim.STATION, system) for at in (max(start, layout.start), min(end, layout.end)))
            yield from amounts(("Layout", layout.name, part, *ends), values, "", schedule.unpriced)


def _per_length(section: Section, project: Project) -> Iterator[tuple[str, dict[str, float], list[str]]]:
    """Each part of a section, its amounts per length of wall, and what its cost leaves out."""
    inside, prices = takeoffs(section), project.prices
    ends = {f"{name}, end segment": part for name, part in takeoffs(section, True).items() if part != inside[name]}
    for name, part in (inside | ends).items():
        values = {"concrete_volume": part.concrete, "steel_weight": part.steel_weight, "cost": part.cost(prices)}
        yield name.replace("_", " ").capitalize(), values, []
    if not (wall := section.wall):
        return
    values = dict.fromkeys(ITEMS, 0.0)
    items = [
        ("facing", "face_area", wall.height, prices.facing),
        ("reinforced fill", "fill_volume", wall.height * wall.reinforcement_length, prices.fill),
    ]
    for layer in wall.layers:
        product = project.product(layer.product)
        key = "strip_length" if product.is_steel else "geosynthetic_area"
        items.append((f"“{product.name}”", key, layer_amount(wall, layer, product), unit_price(product)))
    for _, key, amount, price in items:
        values[key] += amount
        values["cost"] += amount * (price or 0.0)
    yield "Wall", values, sorted({name for name, _, _, price in items if price is None})


def _csv(rows: list[ExportRow]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(
        [f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell for cell in row]
        for row in rows
    )
    # Without the byte-order mark, Excel takes the file for the system's own encoding.
    return text.getvalue().encode("utf-8-sig")


def _workbook(tables: dict[str, list[ExportRow]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.worksheets[0])
    for title, rows in tables.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            if isinstance(cell.value, str):
                # openpyxl takes “=…” for a formula and “#N/A” for an error. The prefix keeps it text when it is edited.
                cell.data_type, cell.quotePrefix = "s", cell.value.startswith(_FORMULA_STARTS)
            elif isinstance(cell.value, float):
                cell.number_format = "0.000"
        for cell in sheet[1]:
            cell.font = Font(bold=True)
        for index, column in enumerate(zip(*rows, strict=True), 1):
            longest = max(len(f"{value:.3f}" if isinstance(value, float) else str(value or "")) for value in column)
            sheet.column_dimensions[get_column_letter(index)].width = min(longest + 4, _WIDEST_COLUMN)
        sheet.freeze_panes, sheet.auto_filter.ref = "A2", sheet.dimensions
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()
