"""A wall's profile from a table: stations, with the roadway, the leveling pad and the ground at each."""

import math
import re
from itertools import pairwise

from copestone.core.errors import InputError
from copestone.core.exchange.doubt import Doubt
from copestone.core.exchange.profiles.profile_types import (
    MAX_PROFILE_POINTS,
    PROFILE_UNITS,
    SURVEY_FEET,
    UNIT_FAMILY,
    ProfileColumns,
    ProfileRow,
)
from copestone.core.exchange.profiles.stations import read_lengths, read_stations
from copestone.core.exchange.profiles.table_curves import with_curves
from copestone.core.exchange.tables.table import Table
from copestone.core.units import dimensions as dim


def read_profile(
    table: Table, columns: ProfileColumns, unit: str | None, part: int | None = None
) -> tuple[list[ProfileRow], list[str]]:
    """The rows in inches, by rising station, and notes. `unit` serves where neither a cell nor its heading names one.

    `part` answers a doubt that offers parts of the table.
    """
    if not unit:
        raise Doubt("does not say whether it is in feet or meters; choose the unit", table.source, "unit")
    if unit not in PROFILE_UNITS:
        raise InputError(f"the unit must be one of {', '.join(PROFILE_UNITS)}, not “{unit}”", table.source)
    table.check_columns(columns.roles)
    if not 2 <= table.row_count <= MAX_PROFILE_POINTS:
        cause = f"a profile needs from 2 to {MAX_PROFILE_POINTS:,} rows of values, and this has {table.row_count:,}"
        raise InputError(cause, table.source)
    units = _column_units(table, [column for column in columns.roles.values() if column is not None], unit)
    notes = [SURVEY_FEET] if "usft" in (unit, *units.values()) else []

    def optional(column: int | None) -> list[float | None]:
        if column is None:
            return [None] * table.row_count
        values = read_lengths(table, column, units[column], dim.LENGTH, required=False)
        return [None if math.isnan(value) else value for value in values]

    stations = read_stations(table, columns.station, units[columns.station], part, notes)
    roadways = read_lengths(table, columns.roadway, units[columns.roadway], dim.LENGTH, required=True)
    pads, grounds = optional(columns.pad), optional(columns.ground)
    rows = {index: ProfileRow(x, roadways[index], pads[index], grounds[index]) for index, x in stations.items()}
    for index, row in rows.items():
        if columns.pad is not None and row.pad is not None and row.pad >= row.roadway:
            pad, roadway = table.text(index, columns.pad), table.text(index, columns.roadway)
            cause = f"the leveling pad ({pad}) is not below the roadway ({roadway})"
            raise InputError(cause, table.place(index, columns.pad))
    # A row that repeats the one before it, as the two sides of an equation do, is no step.
    repeats = {index for (_, back), (index, row) in pairwise(rows.items()) if _is_same(back, row)}
    if not _rises(table, columns.station, {index: x for index, x in stations.items() if index not in repeats}):
        rows = dict(reversed(rows.items()))
        notes.append("The stations decrease, so the table is reversed.")
    if not any("equation" in note for note in notes):
        notes += _remarked_equation(table)
    found = with_curves(table, columns, units, rows, part if len(rows) == table.row_count else None, notes)
    return found[:1] + [row for back, row in pairwise(found) if not _is_same(back, row)], notes


def _is_same(a: ProfileRow, b: ProfileRow) -> bool:
    return abs(a.station - b.station) < 1e-6 and (a.roadway, a.pad, a.ground) == (b.roadway, b.pad, b.ground)


def _remarked_equation(table: Table) -> list[str]:
    numeric = table.numeric_columns()
    for column in [column for column in range(len(table.headers)) if column not in numeric][:10]:
        for row in range(table.row_count):
            if re.search(r"(?i)\b(?:equation|eqn|sta\.? eq|bk\.? ?=)", table.text(row, column)):
                cause = "mentions a station equation, which is not applied; give it as two rows marked BK and AH"
                return [f"Row {table.row_number(row)} {cause}."]
    return []


def _column_units(table: Table, columns: list[int], unit: str) -> dict[int, str]:
    # In "Roadway S" or "Wall G" the letter is a name, and in "Length In" the word is.
    hints = {
        column: hint
        for column in columns
        if (hint := table.unit_hint(column))
        and hint not in ("s", "g")
        and not re.search(r"(?i)(?:length|len|\bl)[ _]in$", table.headers[column])
    }
    for column, hint in hints.items():
        if hint not in UNIT_FAMILY:
            raise InputError(f"is in {hint}, which is not a length", table.place(column=column))
        if all(UNIT_FAMILY.get(other) != UNIT_FAMILY[unit] for other in hints.values()):
            raise InputError(f"is headed {hint}, but the unit chosen is {unit}", table.place(column=column))
    return {column: hints.get(column, unit) for column in columns}


def _rises(table: Table, column: int, stations: dict[int, float]) -> bool:
    """True if the stations rise throughout, and False if they fall throughout."""
    steps = [(back, row, round(stations[row] - stations[back], 6)) for back, row in pairwise(stations)]
    if not any(step for _, _, step in steps):
        raise InputError("every row has the same station", table.place(column=column))
    rises = sum(step > 0 for _, _, step in steps) >= sum(step < 0 for _, _, step in steps)
    last = math.nan
    for back, row, step in steps:
        if step < 0 if rises else step > 0:
            cause = f"station {table.text(row, column)} is out of order after {table.text(back, column)}"
            advice = "if that is a station equation, mark its two rows BK and AH"
            raise InputError(f"{cause} in row {table.row_number(back)}; {advice}", table.place(row, column))
        if step == 0 == last:
            cause = f"is the third row at station {table.text(row, column)}; a step takes two"
            raise InputError(cause, table.place(row, column))
        last = step
    return rises
