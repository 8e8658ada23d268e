"""A table from CSV, TSV, TXT, XLSX or the clipboard, whose columns are read as numbers on request."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from copestone.core.errors import InputError
from copestone.core.exchange.doubt import Doubt, listed
from copestone.core.exchange.tables import cells
from copestone.core.exchange.tables.cells import NO_RESULT, OTHER_MARK, Cell, DecimalMark
from copestone.core.exchange.tables.delimited import SPACES, split_text
from copestone.core.exchange.tables.grid import Grid
from copestone.core.exchange.tables.header import find_header
from copestone.core.exchange.tables.workbook import read_workbook
from copestone.core.text import decode, read_bytes

MAX_TABLE_BYTES = 200 * 2**20
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_TWO_WAYS = r"(?<![\d.,+])[1-9]\d{0,2}[.,]\d{3}(?![\d.,eE])"


@dataclass(frozen=True, eq=False)
class Table:
    """Rows and columns count from 0, without the title, the header and whatever is empty."""

    source: str
    headers: tuple[str, ...]
    has_header: bool
    sheets: tuple[str, ...]
    sheet: str | None
    decimal: DecimalMark | None
    separator: str | None
    _cells: NDArray[np.object_] = field(repr=False)
    _row_numbers: NDArray[np.int64] = field(repr=False)
    _letters: tuple[str, ...] = field(repr=False)

    @property
    def row_count(self) -> int:
        return len(self._row_numbers)

    def preview(self, n: int) -> list[list[str]]:
        return [[cells.shown(cell) for cell in row] for row in self._cells[: max(n, 0)]]

    def unit_hint(self, column: int) -> str | None:
        """The unit that the heading names, in our spelling: ft, usft, m, ms, g, m/s², deg/s and so on."""
        return cells.header_unit(self.headers[column])

    def text(self, row: int, column: int) -> str:
        return cells.shown(self._cells[row, column])

    def row_number(self, row: int) -> int:
        """The number that a spreadsheet shows beside the row."""
        return int(self._row_numbers[row])

    def place(self, row: int | None = None, column: int | None = None) -> str:
        parts = [] if row is None else [f"row {self.row_number(row)}"]
        if column is not None:
            parts.append(f"column {self._letters[column]} (“{self.headers[column][:60]}”)")
        return f"{self.source} › {', '.join(parts)}" if parts else self.source

    def name(self, column: int) -> str:
        """For a sentence. A heading that is missing or repeated does not tell the column."""
        header = self.headers[column]
        if header == f"Column {column + 1}":
            return header.lower()
        return f"“{header[:60]}”" + (f" (column {column + 1})" if self.headers.count(header) > 1 else "")

    def find_column(self, text: str) -> int:
        """By its heading, with or without the unit; by its number from 1; or by its letter in a spreadsheet."""
        wanted = " ".join(text.lower().split())
        for names in (
            [header.lower() for header in self.headers],
            [re.sub(r" ?[(\[].*", "", header.lower()) for header in self.headers],
            [str(column + 1) for column in range(len(self.headers))],
            [letter.lower() for letter in self._letters],
        ):
            if names.count(wanted) == 1:
                return names.index(wanted)
        columns = listed(f"{column} “{header[:60]}”" for column, header in enumerate(self.headers, 1))
        raise InputError(f"“{text}” is not the name or the number of one column; it has {columns}", self.source)

    def unused_note(self, used: Iterable[int | None]) -> list[str]:
        taken = set(used)
        names = listed(self.name(column) for column in self.numeric_columns() if column not in taken)
        return [f"Columns of numbers that are not used: {names}."] if names else []

    def rough(self, column: int, count: int = 2000, spread: bool = True) -> NDArray[np.float64]:
        """Enough to guess by: the first number in up to `count` cells, at even steps or from the top, or else NaN."""
        count = min(count, self.row_count)
        rows = np.linspace(0, self.row_count - 1, count).astype(int) if spread else np.arange(count)
        return np.array([cells.rough_number(cell) for cell in self._cells[rows, column]], dtype=np.float64)

    def numeric_columns(self) -> list[int]:
        """The columns whose first filled cells are mostly numbers, or were meant to be."""
        found = []
        for column in range(len(self.headers)):
            filled = list(islice((cell for cell in self._cells[:, column] if cell != "" and cells.shown(cell)), 20))
            if filled and 2 * sum(cells.is_numeric(c) or cells.is_placeholder(c) for c in filled) >= len(filled):
                found.append(column)
        return found

    def check_columns(self, roles: dict[str, int | None]) -> None:
        """Refuses a column that is not there, or that is chosen for two things."""
        taken: dict[int, str] = {}
        for role, column in roles.items():
            if column is None:
                continue
            if not 0 <= column < len(self.headers):
                raise InputError(f"has no column {column + 1} for the {role}; it has {len(self.headers)}", self.source)
            if taken.setdefault(column, role) != role:
                raise InputError(f"is chosen for both the {taken[column]} and the {role}", self.place(column=column))

    def values(
        self, column: int, size: float, parse: Callable[[str], float], *, required: bool, dashes: bool = False
    ) -> NDArray[np.float64]:
        """Bare numbers times `size`, and `parse` of other text with its marks made plain.

        An empty cell is NaN, and with `dashes` so is a dash or n/a.
        """
        items: list[Cell] = self._cells[:, column].tolist()
        if dashes:
            items = ["" if re.fullmatch(r"(?i)[-–—]+|n/?a|none", cells.shown(item)) else item for item in items]
        lines = _lines(items)
        mark = self._mark(column, lines)
        with np.errstate(over="ignore"):
            values = _bare_numbers(items, lines, mark) * size
        for row in np.flatnonzero(~np.isfinite(values)).tolist():
            try:
                values[row] = _value(items[row], mark, size, parse, required)
            except InputError as error:
                raise InputError(error.cause, self.place(row, column)) from None
        if self.decimal is None and OTHER_MARK[mark] in lines:
            self._check_thousands(column, lines, mark, np.abs(values))
        return values

    def _mark(self, column: int, lines: str) -> DecimalMark:
        if self.decimal:
            return self.decimal
        point, comma = cells.decimal_proof(lines, "."), cells.decimal_proof(lines, ",")
        if point and comma:
            first, second = sorted(lines.count("\n", 0, proof.start()) for proof in (point, comma))
            raise InputError(
                f"“{self.text(second, column)}” has another decimal mark than “{self.text(first, column)}” "
                f"in row {self.row_number(first)}; use one mark throughout",
                self.place(second, column),
            )
        if point or comma:
            return "." if point else ","
        doubtful = re.search(_TWO_WAYS, lines)
        if not doubtful:
            return "," if re.search(r"\d,\d", lines) else "."
        if self.separator in (",", SPACES) and "," not in lines:  # No such file has points between its thousands.
            return "."
        others = [_lines(self._cells[:2000, other].tolist()) for other in self.numeric_columns()]
        marks = [mark for mark in OTHER_MARK if any(cells.decimal_proof(text, mark) for text in others)]
        if len(marks) == 1:
            return marks[0]
        raise self._two_readings(doubtful[0], lines.count("\n", 0, doubtful.start()), column)

    def _check_thousands(self, column: int, lines: str, mark: DecimalMark, sizes: NDArray[np.float64]) -> None:
        """101,375 between 101.25 and 101.5 is more likely a typing error than a thousands mark."""
        for row, line in enumerate(lines.split("\n")):
            if OTHER_MARK[mark] in line and (doubtful := re.search(_TWO_WAYS, line)):
                near = [size for size in (*sizes[max(row - 1, 0) : row], *sizes[row + 1 : row + 2]) if size > 0]
                if near and sizes[row] / 200 > min(near):
                    raise self._two_readings(doubtful[0], row, column)

    def _two_readings(self, number: str, row: int, column: int) -> InputError:
        small, large = number.replace(",", "."), re.sub("[.,]", "", number)
        cause = f"“{number}” could mean {float(small):g} or {large}; choose the file's decimal mark"
        return Doubt(cause, self.place(row, column), "decimal")


def read_table(path: Path, sheet: str | None = None, decimal: DecimalMark | None = None) -> Table:
    data = read_bytes(path, MAX_TABLE_BYTES)
    source = path.name
    try:
        if data.startswith(_OLD_OFFICE):
            raise InputError("is an old XLS workbook, or has a password; save it as XLSX or CSV, without a password")
        if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            grid, sheets, sheet = read_workbook(data, sheet)
            source += f" › sheet “{sheet}”" if len(sheets) > 1 else ""
            return _table(source, grid, None, decimal, sheets, sheet)
        if sheet is not None:
            raise InputError(f"is a text file, so it has no sheet “{sheet}”")
        return _table(source, *split_text(decode(data)), decimal)
    except InputError as error:
        raise error.at(source) from None


def pasted_table(text: str, decimal: DecimalMark | None = None) -> Table:
    source = "Pasted table"
    try:
        if len(text) > MAX_TABLE_BYTES:
            raise InputError(f"is larger than the limit of {MAX_TABLE_BYTES >> 20} MB")
        return _table(source, *split_text(decode(text.rstrip("\0").encode("utf-8-sig", "replace"))), decimal)
    except InputError as error:
        raise error.at(source) from None


def _table(
    source: str,
    grid: Grid,
    separator: str | None,
    decimal: DecimalMark | None,
    sheets: tuple[str, ...] = (),
    sheet: str | None = None,
) -> Table:
    headings, top, first = find_header(grid)
    if separator == SPACES and top is not None and grid.lengths[top] != grid.lengths[first]:
        if grid.lengths[first] > 1 and any(map(cells.header_unit, headings)):
            cause = "its headings cannot be matched to the columns; put two spaces or a tab between them"
            raise InputError(cause, f"row {grid.numbers[top]}")
        headings, top = [""] * len(headings), None  # It is a title.
    _check_lengths(grid, separator, top, first)
    body = grid.cells[first:]
    kept = [column for column, heading in enumerate(headings) if heading or any(map(cells.shown, body[:, column]))]
    headers = tuple(headings[column] or f"Column {index}" for index, column in enumerate(kept, 1))
    body = body if len(kept) == len(headings) else body[:, kept]
    letters = tuple(map(_letter, kept))
    return Table(
        source, headers, top is not None, sheets, sheet, decimal, separator, body, grid.numbers[first:], letters
    )


def _check_lengths(grid: Grid, separator: str | None, top: int | None, first: int) -> None:
    """Refuses rows whose values may have shifted into the wrong columns."""
    lengths = grid.lengths[first:]
    usual = int(np.bincount(lengths).argmax())
    # A list of PVIs has a curve's length only where there is one. After a comma, that could be decimals instead.
    is_pvi_list = lengths[0] == lengths[-1] == lengths.min() == 2 and lengths.max() == 3 and top is None
    longest = grid.cells[first + int(lengths.argmax())]
    if is_pvi_list and (separator == SPACES or any("." in str(cell) for cell in longest)):
        return
    if separator == SPACES:
        wrong, expected = lengths != usual, usual
        advice = "with spaces between the columns, every row must fill them all"
    elif separator == ",":
        expected = usual if top is None else int(grid.lengths[top])
        spare = grid.cells[first:, expected:] != ""
        wrong = spare.any(axis=1) | (lengths > max(expected, usual))
        if top is None:
            wrong |= lengths != usual
        advice = "a number that holds a comma must be in quotation marks"
    elif separator and top is not None and grid.lengths[top] < usual:
        # Some programs write row names first, with no heading over them.
        expected = int(grid.lengths[top])
        wrong = np.array([any(map(cells.is_numeric, grid.cells[first, expected:]))])
        advice = "give every column a heading"
    else:
        return
    if wrong.any():
        row = first + int(wrong.argmax())
        cause = f"has {grid.lengths[row]} cells where {expected} are expected; {advice}"
        raise InputError(cause, f"row {grid.numbers[row]}")


def _letter(column: int) -> str:
    return (_letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _lines(items: list[Cell]) -> str:
    """A column's text cells, one to a line, so that one search covers them all."""
    return "\n".join([item.strip().replace("\n", " ") if isinstance(item, str) else "" for item in items])


def _bare_numbers(items: list[Cell], lines: str, mark: DecimalMark) -> NDArray[np.float64]:
    """The quick way through a column. NaN marks each cell that needs a closer look."""
    # float() would take 1_000, and a point that here stands between thousands.
    texts = (lines if mark == "." else lines.replace(".", "?").replace(",", ".")).replace("_", "?").split("\n")
    with suppress(ValueError):
        return np.fromiter(map(float, texts), np.float64, len(texts))
    values = np.full(len(items), np.nan)
    for row, (item, text) in enumerate(zip(items, texts, strict=True)):
        with suppress(ValueError):
            values[row] = float(text) if isinstance(item, str) else item
    return values


def _value(cell: Cell, mark: DecimalMark, size: float, parse: Callable[[str], float], required: bool) -> float:
    if cell == NO_RESULT:
        raise InputError(f"holds {NO_RESULT}; open the workbook in a spreadsheet and save it again")
    text = cells.plain(cells.shown(cell))
    if not text:
        if required:
            raise InputError("is empty")
        return np.nan
    if cells.is_placeholder(text):
        raise InputError(f"“{text}” is not a number" + ("" if required else "; leave the cell empty if there is none"))
    text = cells.with_point(text, mark if isinstance(cell, str) else ".")
    is_bare = re.fullmatch(r"[-+]? ?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", text)
    value = float(text.replace(" ", "")) * size if is_bare else parse(text)
    if not np.isfinite(value):
        raise InputError(f"“{text}” is too large")
    return value
