"""The cells of a part's table as text: as they are shown, typed, and pasted from a spreadsheet."""

import re
from collections.abc import Mapping
from typing import Any

from copestone.core.errors import InputError
from copestone.core.model.fields import Choice, Coordinates
from copestone.core.model.section import Section
from copestone.core.sketch.bar_editing.bar_text import read_bar_size
from copestone.core.sketch.bar_editing.part_tables import A_LENGTH, A_NAME, A_SIZE, PartTable
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import number
from copestone.core.units.parse import parse_value

# Text by its row and column.
Entries = Mapping[tuple[int, int], str]

END_CHOICE = Choice("End", ("straight", "hooked"))
_MOST_ROWS, _LONGEST_PASTE = 600, 200_000
_HEAD = re.compile(r"\s*([a-z]+)[\s,(\[_]*([^)\]]*?)[)\]\s]*", re.IGNORECASE)


def cell_text(value: Any, system: System) -> str:
    return value if isinstance(value, str) else number(round(value / dim.SIZE.unit(system).size, 4) + 0.0, 8)


def _value(kind: str, text: str, series: str, system: System) -> Any:
    if not text.strip():
        raise InputError("must not be empty")
    if kind == A_LENGTH:
        return Coordinates("").read((parse_value(text, dim.SIZE, system), 0.0), False)[0]
    if kind == A_SIZE:
        # A spreadsheet often holds a US bar's number alone.
        return read_bar_size(f"#{text.strip()}" if text.strip().isdigit() and series == "US" else text, series)
    return END_CHOICE.read(text.strip(), True)


def with_entries(table: PartTable, entries: Entries, series: str, system: System, count: int | None = None) -> Section:
    """A cell that reads as it did keeps its exact value. With a `count`, the table keeps only that many rows."""
    count = count or max(len(table.rows), 1 + max(row for row, _ in entries))
    if count != len(table.rows) and not table.grows:
        raise InputError(f"this table has {len(table.rows)} rows, and a paste cannot change that. Use Add or Remove")
    rows: list[tuple[Any, ...]] = []
    for row in range(count):
        cells = []
        for column, (head, kind) in enumerate(table.columns):
            old = table.rows[row][column] if row < len(table.rows) else None
            text = entries.get((row, column))
            if old is not None and (kind == A_NAME or text is None or _is_as_shown(text, old, system)):
                cells.append(old)
                continue
            try:
                cells.append(_value(kind, text or "", series, system))
            except InputError as error:
                raise InputError(error.cause, f"Row {row + 1}, {head}") from None
        rows.append(tuple(cells))
    return table.with_rows(rows)


def _is_as_shown(text: str, value: Any, system: System) -> bool:
    return text.strip().replace("−", "-") == cell_text(value, system).replace("−", "-")


def pasted(table: PartTable, text: str, row: int, column: int) -> dict[tuple[int, int], str]:
    """From the cell at `row` and `column` on. A first line of heads says which column is which, and in what unit."""
    lines = _split(text)
    places = {index: column + index for index in range(max(map(len, lines)))}
    units: dict[int, str] = {}
    heads = {head.lower(): index for index, (head, _) in enumerate(table.columns)}
    named = {index: found for index, cell in enumerate(lines[0]) if (found := _HEAD.fullmatch(cell))}
    named = {index: found for index, found in named.items() if found[1].lower() in heads}
    if named and not any(letter.isdigit() for cell in lines[0] for letter in cell):
        places = {index: heads[found[1].lower()] for index, found in named.items()}
        units = {index: found[2] for index, found in named.items() if table.columns[places[index]][1] == A_LENGTH}
        lines = lines[1:]
    if not lines:
        raise InputError("the clipboard holds heads, but no rows")
    if max(places.values()) >= len(table.columns) or len(set(places.values())) < len(places):
        raise InputError(f"the clipboard has {len(places)} columns, which do not fit the table from this cell")
    entries = {}
    for offset, cells in enumerate(lines):
        for index, place in places.items():
            cell = cells[index] if index < len(cells) else ""
            is_bare = units.get(index) and cell[-1:].isdigit()
            entries[row + offset, place] = f"{cell} {units[index]}" if is_bare else cell
    return entries


def _split(text: str) -> list[list[str]]:
    lines = [line for line in text[:_LONGEST_PASTE].lstrip("\ufeff").splitlines() if line.strip()]
    if len(text) > _LONGEST_PASTE or len(lines) > _MOST_ROWS:
        raise InputError(f"the clipboard holds more than a table's limit of {_MOST_ROWS} rows")
    if not lines:
        raise InputError("the clipboard holds no text")
    mark = next((mark for mark in "\t;," if any(mark in line for line in lines)), "\t")
    if mark == "," and all(re.fullmatch(r"\s*[-−]?\d+(,\d+)?\s*", line) for line in lines):
        raise InputError("a comma there may be a decimal mark. Separate x and y by a tab or a semicolon")
    return [[_unquoted(cell.strip()) for cell in line.rstrip().split(mark)] for line in lines]


def _unquoted(cell: str) -> str:
    """A spreadsheet puts quotes around a cell that has an inch mark, and doubles that mark."""
    return cell[1:-1].replace('""', '"') if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell
