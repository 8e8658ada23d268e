"""Finding a table's header and its first row of values, below any title."""

import re

from copestone.core.errors import InputError
from copestone.core.exchange.tables.cells import Cell, header_unit, is_numeric, is_placeholder, shown, unit_label
from copestone.core.exchange.tables.grid import Grid

MAX_TITLE_ROWS = 250


def find_header(grid: Grid) -> tuple[list[str], int | None, int]:
    """Each column's heading (or ""), the index of the header row, and that of the first row of values.

    Whatever follows the header counts as values, so that a damaged first row is refused later and not lost here.
    """
    rows: list[list[Cell]] = grid.cells[: MAX_TITLE_ROWS + 1].tolist()
    body = next((index for minimum in (2, 1) for index, row in enumerate(rows) if _holds_values(row, minimum)), None)
    if body is None:
        beyond = f" in its first {MAX_TITLE_ROWS} rows" if len(grid.numbers) > MAX_TITLE_ROWS else ""
        raise InputError(f"holds no rows of numbers{beyond}" if rows else "is empty")
    body = _below_captions(rows, body)
    texts = [[shown(cell) for cell in row] for row in rows[:body]]
    used = [column for column, cell in enumerate(rows[body]) if shown(cell)]
    candidates = [index for index in range(body) if _could_head(texts[index], min(2, len(used)))]
    named = [index for index in candidates if not _is_units(texts[index])] or candidates
    if not named:
        while body and any(is_numeric(cell) or re.match(r"-?\d+\S*$", shown(cell)) for cell in rows[body - 1]):
            body -= 1
        return [""] * len(rows[0]), None, body
    top = named[-1]
    headings, first = texts[top], top + 1
    if top - 1 in named and all(texts[top - 1][column] or not headings[column] for column in used[:1]):
        above = texts[top - 1]
        filled = [heading for heading in headings if heading]
        if len(set(filled)) < len(filled):  # "Roadway" over "Elev", beside "Pad" over "Elev".
            headings = [f"{upper} {lower}".strip() for upper, lower in zip(above, headings, strict=True)]
        elif _unit_count(above) > 1 and not _unit_count(headings):
            top, headings, first = top - 1, above, top
    while first < body and (_is_rule(texts[first]) or _is_units(texts[first])):
        if not _is_rule(texts[first]):
            units = [unit.strip("()[] -–") for unit in texts[first]]
            headings = [
                f"{name} ({unit})".strip() if unit else name for name, unit in zip(headings, units, strict=True)
            ]
        first += 1
    return [heading.removeprefix("# ") for heading in headings], top, first


def _holds_values(row: list[Cell], minimum: int) -> bool:
    filled = [cell for cell in row[:200] if shown(cell)]
    is_caption = bool(filled) and (shown(filled[0]).endswith((":", "=")) or shown(filled[0]).startswith("# "))
    return not is_caption and sum(map(is_numeric, filled)) >= minimum


def _below_captions(rows: list[list[Cell]], body: int) -> int:
    """A line such as `Job, 12, Rev, 3` holds numbers too, but starts with a word and has the header below it."""
    for index, row in enumerate(rows[body:], body):
        filled = [cell for cell in row if shown(cell)]
        if filled and is_numeric(filled[0]):
            is_headed = index > body and _could_head([shown(cell) for cell in rows[index - 1]], max(len(filled), 2))
            return index if is_headed else body
    return body


def _could_head(row: list[str], minimum: int) -> bool:
    filled = [text for text in row if text]
    damaged = sum(is_placeholder(text) or bool(re.match(r"[-+−.]?\d(?!\d*[A-Z]{4})", text)) for text in filled)
    if len(filled) < minimum or _is_rule(row) or any(map(is_numeric, filled[:200])):
        return False
    return 2 * damaged < len(filled) or _is_units(row)


def _is_units(row: list[str]) -> bool:
    filled = [text for text in row if text.strip("()[] -–")]
    units = sum(unit_label(text) is not None or (text[0] in "([" and text[-1] in ")]") for text in filled)
    return 2 * units > len(filled) and not any(map(is_numeric, filled))


def _is_rule(row: list[str]) -> bool:
    return all(re.fullmatch(r"[-–—=_:]*", text) for text in row)


def _unit_count(row: list[str]) -> int:
    return sum(header_unit(text) is not None for text in row if text)
