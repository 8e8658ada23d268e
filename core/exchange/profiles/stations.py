"""A table's columns of lengths and stations, with any station equations taken out."""

import math
import re

from copestone.core.errors import InputError
from copestone.core.exchange.doubt import Doubt
from copestone.core.exchange.profiles.headings import meaning_of
from copestone.core.exchange.profiles.profile_types import (
    MAX_ELEVATION,
    MAX_STATION,
    UNIT_FAMILY,
    length_size,
    system_of,
)
from copestone.core.exchange.tables.cells import AHEAD, BACK, MARKED_STATION
from copestone.core.exchange.tables.table import Table
from copestone.core.units import dimensions as dim
from copestone.core.units import format as fmt
from copestone.core.units.numbers import parse_number
from copestone.core.units.parse import parse_value
from copestone.core.units.registry import FT

_PLUS_STATION = re.compile(r"(?i)(?:sta\.? ?)?[-−]?\d+ ?\+ ?(\d+)(?:[.,]\d+)?")


def _unmarked(text: str, side: int = 0) -> str:
    """The station in `10+50 R2`, or on one `side` of `10+50 BK = 20+00 AH`."""
    match = MARKED_STATION.fullmatch(text.split("=")[side].strip())
    return match["station"] if match else text


def plus_units(table: Table, column: int) -> set[str]:
    """The units that the spelling of the stations implies: 10+30 is in feet, and 1+030 in meters."""
    matches = (_PLUS_STATION.fullmatch(_unmarked(table.text(row, column))) for row in range(min(table.row_count, 50)))
    return {"ft" if len(match[1]) == 2 else "m" for match in matches if match and len(match[1]) in (2, 3)}


def read_lengths(
    table: Table,
    column: int,
    unit: str,
    dimension: dim.Dimension,
    *,
    required: bool,
    dashes: bool = False,
    side: int = 0,
) -> list[float]:
    """An empty cell is NaN, and with `dashes` so is a dash or n/a."""
    size = length_size(unit)

    def parse(text: str) -> float:
        text = _unmarked(text, side) if dimension is dim.STATION else text
        if dimension is dim.STATION and (match := _PLUS_STATION.fullmatch(text)) and len(match[1]) in (2, 3):
            spelled = "ft" if len(match[1]) == 2 else "m"
            if spelled != UNIT_FAMILY[unit]:
                raise InputError(f"“{text}” is spelled as a station in {spelled}, but the unit is {unit}")
            return parse_value(f"{text} {spelled}", dimension)
        if re.fullmatch(r"-?\d+ \d+/\d+", text):
            return parse_number(text) * size
        if re.fullmatch(r"\d+[-/]\d+(?:[-/]\d+)?(?: [\d:]+)?", text):
            raise InputError(f"“{text}” looks like a date, not {dimension.noun}")
        if bare := re.fullmatch(r"(?i)(?:sta\.? ?)?(-?\d+\.?\d*)", text):
            return parse_number(bare[1]) * size
        return parse_value(text, dimension)

    values: list[float] = table.values(column, size, parse, required=required, dashes=dashes).tolist()
    limit = MAX_STATION if dimension is dim.STATION else MAX_ELEVATION
    for row, value in enumerate(values):
        if abs(value) > limit:
            cause = f"“{table.text(row, column)}” is beyond the limit of {limit / FT:,.0f} ft"
            raise InputError(f"{cause}; check the unit and the decimal mark", table.place(row, column))
    return values


def read_stations(table: Table, column: int, unit: str, part: int | None, notes: list[str]) -> dict[int, float]:
    """Continuous stations by row. If an equation is missing between two regions, only those of the `part` chosen."""
    backs, aheads = _both_sides(table, column, unit)
    marks, regions = _marks(table, column)
    system = system_of(unit)
    parts: list[dict[int, float]] = [{}]
    shift = 0.0

    def equation(back: float, ahead: float) -> float:
        if abs(ahead - back) > 1e-6:
            notes.append(
                f"The station equation {fmt.station(back, system)} back = {fmt.station(ahead, system)} ahead is taken "
                "out, so that lengths are true. Beyond it the stations differ from those on the plans."
            )
        return back - ahead

    for row, (back, ahead) in enumerate(zip(backs, aheads, strict=True)):
        if row and marks[row - 1 : row + 1] == ["back", "ahead"]:
            shift += equation(backs[row - 1], back)
        elif row and marks[row - 1 : row + 1] == ["ahead", "back"] and backs[0] > backs[-1]:
            shift += equation(backs[row - 1], back)  # The table runs against the stations.
        elif row and backs[row - 1] == aheads[row - 1]:
            is_unpaired = marks[row - 1] == "back" or marks[row] == "ahead"
            if regions[row] != regions[row - 1] or (is_unpaired and backs[0] < backs[-1]):
                parts.append({})
                shift = 0.0
        parts[-1][row] = back + shift
        shift += equation(back, ahead)
    if len(parts) == 1:
        return parts[0]
    names = [" to ".join(table.text(pick(rows), column) for pick in (min, max)) for rows in parts]
    if part is None or not 1 <= part <= len(parts):
        cause = (
            "the stationing changes here, and no station equation gives the distance from the row before; "
            "add two rows marked BK and AH, or choose one part"
        )
        raise Doubt(cause, table.place(min(parts[1]), column), "part", names)
    notes.append(f"The stationing changes within the table, and only {names[part - 1]} is read.")
    return parts[part - 1]


def _both_sides(table: Table, column: int, unit: str) -> tuple[list[float], list[float]]:
    """The station back and the station ahead, which differ where one row holds an equation."""
    other = next((c for c, name in enumerate(table.headers) if c != column and meaning_of(name).role == "ahead"), None)
    backs = read_lengths(table, column, unit, dim.STATION, required=other is None)
    if other is None:
        has_equation = any("=" in table.text(row, column) for row in range(table.row_count))
        return backs, read_lengths(table, column, unit, dim.STATION, required=True, side=-1) if has_equation else backs
    aheads = read_lengths(table, other, unit, dim.STATION, required=False, dashes=True)
    for row, (back, ahead) in enumerate(zip(backs, aheads, strict=True)):
        if math.isnan(back) and math.isnan(ahead):
            raise InputError("is empty", table.place(row, column))
        backs[row], aheads[row] = ahead if math.isnan(back) else back, back if math.isnan(ahead) else ahead
    return backs, aheads


def _marks(table: Table, column: int) -> tuple[list[str], list[str]]:
    """Each row's "back", "ahead" or "", and its region: from the station's own cell, or from another column."""
    numeric = table.numeric_columns()
    remarks = [other for other in range(len(table.headers)) if other not in numeric][:10]
    named = next((c for c, name in enumerate(table.headers) if meaning_of(name).role == "region"), None)
    marks, regions = [], []
    region = ""
    for row in range(table.row_count):
        text = table.text(row, column)
        match = None if "=" in text else MARKED_STATION.fullmatch(text)
        words = [(match and match["side"]) or "", *(table.text(row, other) for other in remarks)]
        sides = [
            side
            for side, pattern in (("back", BACK), ("ahead", AHEAD))
            if any(re.fullmatch(rf"(?i)(?:(?:sta|eq\w*)\W+)*\(?(?:{pattern})\.?\)?", word) for word in words)
        ]
        marks.append(sides[0] if sides else "")
        own = table.text(row, named) if named is not None else match and (match["region"] or match["prefix"])
        # Programs leave the first region unmarked, and people mark only the row where a region starts.
        region = own or region
        regions.append("" if region == "1" else region)
    return marks, regions
