"""Text split into rows and cells, by whichever separator it uses."""

import csv
import re
from collections.abc import Iterator

from copestone.core.errors import InputError
from copestone.core.exchange.tables.cells import is_numeric
from copestone.core.exchange.tables.grid import MAX_ROWS, Grid, gather

MAX_LINE_LENGTH = 100_000
SPACES = " "
_SAMPLE_LINES = 300
_SAMPLE_CELLS = 40
_NUMBER_START = re.compile(r"""\s*(?i:(?:sta|ch)\.? ?|[a-z] ?(?=\d+\+))?[-+−.,'="]*\d""")


def split_text(text: str) -> tuple[Grid, str]:
    """The grid and its separator."""
    if text.count("\n") > MAX_ROWS:
        raise InputError(f"has more than {MAX_ROWS:,} rows")
    lines = text.split("\n")
    if max(map(len, lines)) > MAX_LINE_LENGTH:
        raise InputError(f"has a line of more than {MAX_LINE_LENGTH:,} characters")
    # A spreadsheet hides this line, so it is not counted as a row.
    if declared := re.fullmatch(r'(?i)"?sep=([^\w"])"?[,;\t ]*', lines[0]):
        separator = declared[1]
        del lines[0]
    else:
        separator = _separator(lines)
    return gather(_spaced_rows(lines) if separator == SPACES else _rows(lines, separator)), separator


def _separator(lines: list[str]) -> str:
    filled = [line for line in lines if line]
    sample = [line[:2000] for line in filled[:_SAMPLE_LINES]]
    scores = {mark: sum(_score(line, mark) for line in sample) for mark in ("\t", ";", "|", ",", SPACES)}
    best = max(scores.values())
    if not best:
        return next((mark for mark in "\t;," if sample and all(mark in line for line in sample[-2:])), "\t")
    # Commas and spaces also occur inside numbers and notes, so the others need not fit as well to win.
    return next(mark for mark, score in scores.items() if score >= best * (0.75 if mark == "," else 0.4))


def _score(line: str, separator: str) -> float:
    """From 0 to 1, how cleanly the separator cuts the line into two or more numbers."""
    if separator not in line:
        return 0.0
    cells = (
        line.split() if separator == SPACES else next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    )
    digits = [cell.strip() for cell in cells[:_SAMPLE_CELLS] if _NUMBER_START.match(cell)]
    if separator == SPACES:
        good = sum(is_numeric(cell) and not cell.endswith(",") and cell.count(",") < 2 for cell in digits)
    else:
        unquoted = separator == "," and '"' not in line
        good = sum(is_numeric(cell) and not (unquoted and re.search(r"\d \d+$", cell)) for cell in digits)
    return (good / len(digits)) ** 2 if good > 1 else 0.0


def _rows(lines: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    number = read = 0
    try:
        for number, row in enumerate(reader, 1):
            # A stray quote, such as a ditto mark, would otherwise swallow the rows below it.
            if reader.line_num > read + 1 and any(
                _score(line.replace('"', ""), separator) for cell in row for line in cell.split("\n")[1:]
            ):
                raise InputError("a quotation mark opens a cell that runs on into the next rows", f"row {number}")
            read = reader.line_num
            if "".join(row).strip():
                yield number, row
    except csv.Error:
        raise InputError("a quotation mark opens a cell that never ends", f"row {number + 1}") from None


def _spaced_rows(lines: list[str]) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(lines, 1):
        line = line.strip()
        if not line:
            continue
        if line[0] in "0123456789+-." or (line[0] in "([" and line[-1] in ")]"):
            yield number, line.split()
        else:  # A heading may hold single spaces, and keeps its bracketed unit.
            line = line.lstrip("# ")
            yield number, re.split(r"\s{2,}" if "  " in line else r"\s(?![(\[])", line)
