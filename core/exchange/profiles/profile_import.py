"""A wall's profile from a table: stations, with the roadway, the leveling pad and the ground at each."""

import math
import re
from dataclasses import dataclass

from copestone.core.errors import InputError
from copestone.core.exchange.tables.cells import header_words, unit_label
from copestone.core.exchange.tables.table import Table
from copestone.core.units import dimensions as dim
from copestone.core.units.numbers import parse_number
from copestone.core.units.parse import parse_value, unit_size
from copestone.core.units.registry import FT

PROFILE_UNITS = ("ft", "usft", "m")
MAX_PROFILE_POINTS = 20_000
MAX_STATION = 10_000_000 * FT
MAX_ELEVATION = 30_000 * FT

_FAMILY = dict.fromkeys(("ft", "usft", "in", "yd", "mile"), "ft") | dict.fromkeys(("m", "mm", "cm", "km"), "m")
_PLUS_STATION = re.compile(r"(?i)(?:sta\.? ?)?[-−]?\d+ ?\+ ?(\d+)(?:[.,]\d+)?")
# For each role, words that name it, the surest first. The roadway is last, since its words also qualify the others.
_NAMES = {
    "station": ("station stations stationing sta stn chainage ch", "distance dist", "x"),
    "pad": ("pad lp tolp leveling levelling", "footing bottom base bow"),
    "ground": ("ground gl eg og ngl", "existing toe front terrain"),
    "roadway": (
        "roadway road pavement pgl",
        "top tow crest",
        "fg finished profile",
        "elevation elev el level z y",
        "grade",
    ),
}
_NOT_A_LEVEL = {"id", "no", "number", "point", "index", "offset", "width", "length", "height", "thickness", "depth"}
_NOT_A_LEVEL |= {"northing", "easting", "slope", "embedment", "barrier", "rail"}


@dataclass(frozen=True)
class ProfileColumns:
    station: int
    roadway: int
    pad: int | None = None
    ground: int | None = None


@dataclass(frozen=True)
class ProfileRow:
    station: float
    roadway: float
    pad: float | None
    ground: float | None


def guess_profile_columns(table: Table) -> ProfileColumns:
    """By the headings. Without a header, the columns of numbers are station, roadway, pad and ground in turn."""
    numeric = table.numeric_columns()
    if len(numeric) < 2:
        numeric = list(range(len(table.headers)))
    if len(numeric) < 2:
        raise InputError("has one column; a profile needs a station and a roadway elevation", table.source)
    if not table.has_header:
        start = next((index for index, column in enumerate(numeric[:-1]) if _plus_units(table, column)), 0)
        return ProfileColumns(*numeric[start : start + 4])
    words = {column: set(header_words(table.headers[column])) for column in numeric}
    free = [column for column in numeric if not words[column] & _NOT_A_LEVEL and "%" not in table.headers[column]]
    found: dict[str, int] = {}
    for role, ranks in _NAMES.items():
        pool = [column for column in (numeric if role == "station" else free) if column not in found.values()]
        matches = [column for rank in ranks for column in pool if words[column] & set(rank.split())]
        if role == "station":
            matches += [column for column in pool if _plus_units(table, column)]
        if matches:
            found[role] = matches[0]
    for role in ("station", "roadway"):
        if role not in found:
            # A column with the right name and no numbers is refused later, which is safer than reading another.
            surest = set(_NAMES[role][0].split())
            named = [column for column, header in enumerate(table.headers) if surest & set(header_words(header))]
            spare = [column for column in (*named, *free, *numeric) if column not in found.values()]
            found[role] = spare[0] if spare else found.pop("ground" if "ground" in found else "pad")
    return ProfileColumns(**found)


def guess_profile_unit(table: Table, columns: ProfileColumns) -> str | None:
    """The unit that the headings, the cells or the spelling of the stations agree on."""
    table.check_columns(_roles(columns))
    units = _plus_units(table, columns.station)
    for column in _roles(columns).values():
        if column is not None:
            ends = {re.sub(r".*\d", "", table.text(row, column)[:100]) for row in range(min(table.row_count, 50))}
            units |= {unit for unit in (table.unit_hint(column), *map(unit_label, ends)) if unit and unit in _FAMILY}
    if len({_FAMILY[unit] for unit in units}) != 1:
        return None
    return next((unit for unit in ("usft", "ft", "m") if unit in units), None)


def read_profile(table: Table, columns: ProfileColumns, unit: str) -> list[ProfileRow]:
    """The rows in inches, by rising station. `unit` serves wherever neither a cell nor its heading names one."""
    if unit not in PROFILE_UNITS:
        raise InputError(f"the unit must be one of {', '.join(PROFILE_UNITS)}, not “{unit}”", table.source)
    roles = _roles(columns)
    table.check_columns(roles)
    if not 2 <= table.row_count <= MAX_PROFILE_POINTS:
        cause = f"a profile needs from 2 to {MAX_PROFILE_POINTS:,} rows of values, and this has {table.row_count:,}"
        raise InputError(cause, table.source)
    units = _column_units(table, [column for column in roles.values() if column is not None], unit)

    def optional(column: int | None) -> list[float | None]:
        if column is None:
            return [None] * table.row_count
        values = _lengths(table, column, units[column], dim.LENGTH, required=False)
        return [None if math.isnan(value) else value for value in values]

    stations = _lengths(table, columns.station, units[columns.station], dim.STATION, required=True)
    roadways = _lengths(table, columns.roadway, units[columns.roadway], dim.LENGTH, required=True)
    rows = list(map(ProfileRow, stations, roadways, optional(columns.pad), optional(columns.ground)))
    for index, row in enumerate(rows):
        if columns.pad is not None and row.pad is not None and row.pad >= row.roadway:
            pad, roadway = table.text(index, columns.pad), table.text(index, columns.roadway)
            cause = f"the leveling pad ({pad}) is not below the roadway ({roadway})"
            raise InputError(cause, table.place(index, columns.pad))
    return rows if _rises(table, columns.station, stations) else rows[::-1]


def _roles(columns: ProfileColumns) -> dict[str, int | None]:
    return {"station": columns.station, "roadway": columns.roadway, "pad": columns.pad, "ground": columns.ground}


def _plus_units(table: Table, column: int) -> set[str]:
    matches = (_PLUS_STATION.fullmatch(table.text(row, column)) for row in range(min(table.row_count, 50)))
    return {"ft" if len(match[1]) == 2 else "m" for match in matches if match and len(match[1]) in (2, 3)}


def _column_units(table: Table, columns: list[int], unit: str) -> dict[int, str]:
    # In "Roadway S" or "Wall G" the letter is a name.
    hints = {column: hint for column in columns if (hint := table.unit_hint(column)) and hint not in ("s", "g")}
    for column, hint in hints.items():
        if hint not in _FAMILY:
            raise InputError(f"is in {hint}, which is not a length", table.place(column=column))
        if all(_FAMILY.get(other) != _FAMILY[unit] for other in hints.values()):
            raise InputError(f"is headed {hint}, but the unit chosen is {unit}", table.place(column=column))
    # Surveyors write "ft" for either foot, so the choice between the two stands.
    return {
        column: unit if (hints.get(column), unit) == ("ft", "usft") else hints.get(column, unit) for column in columns
    }


def _lengths(table: Table, column: int, unit: str, dimension: dim.Dimension, *, required: bool) -> list[float]:
    size = unit_size(unit, dimension)

    def parse(text: str) -> float:
        if dimension is dim.STATION and (match := _PLUS_STATION.fullmatch(text)) and len(match[1]) in (2, 3):
            spelled = "ft" if len(match[1]) == 2 else "m"
            if spelled != _FAMILY[unit]:
                raise InputError(f"“{text}” is spelled as a station in {spelled}, but the unit is {unit}")
            return parse_value(f"{text} {unit if unit == 'usft' else spelled}", dimension)
        if re.fullmatch(r"-?\d+ \d+/\d+", text):
            return parse_number(text) * size
        if re.fullmatch(r"\d+[-/]\d+(?:[-/]\d+)?(?: [\d:]+)?", text):
            raise InputError(f"“{text}” looks like a date, not {dimension.noun}")
        if bare := re.fullmatch(r"(?i)sta\.? ?(-?\d+\.?\d*)", text):
            return parse_number(bare[1]) * size
        return parse_value(text, dimension)

    values: list[float] = table.values(column, size, parse, required=required).tolist()
    limit = MAX_STATION if dimension is dim.STATION else MAX_ELEVATION
    for row, value in enumerate(values):
        if abs(value) > limit:
            cause = f"“{table.text(row, column)}” is beyond the limit of {limit / FT:,.0f} ft"
            raise InputError(f"{cause}; check the unit and the decimal mark", table.place(row, column))
    return values


def _rises(table: Table, column: int, stations: list[float]) -> bool:
    """True if the stations rise throughout, and False if they fall throughout."""
    steps = [stations[row] - stations[row - 1] for row in range(1, len(stations))]
    if not any(steps):
        raise InputError("every row has the same station", table.place(column=column))
    rises = sum(step > 0 for step in steps) >= sum(step < 0 for step in steps)
    for row, step in enumerate(steps, 1):
        if step < 0 if rises else step > 0:
            cause = f"station {table.text(row, column)} is out of order after {table.text(row - 1, column)}"
            raise InputError(f"{cause} in row {table.row_number(row - 1)}", table.place(row, column))
        if row > 1 and step == 0 == steps[row - 2]:
            cause = f"is the third row at station {table.text(row, column)}; a step takes two"
            raise InputError(cause, table.place(row, column))
    return rises
