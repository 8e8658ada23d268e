"""Tables that size their own columns, and repeat their heads on each page."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from reportlab.platypus import CondPageBreak, Flowable, Table

from copestone.core.report.page.blocks import PADDING, WIDTH, text
from copestone.core.report.page.lettering import FONT, LEADING, SIZE, Words, ink, is_plain, text_width

SheetCell = str | Flowable
PITCH = SIZE * LEADING + 0.9
# Words that follow a column of figures stand off from it by this much.
_GUTTER = 10.0
# So many rows end a table together, so that a total is never alone on a page.
_LAST_ROWS = 3
_NUMBER = re.compile(r"−?\d+(\.\d+)?")


def _need(cell: SheetCell, wraps: bool = False) -> float:
    if isinstance(cell, str):
        return max(map(text_width, cell.split(" " if wraps else "\n")))
    return cell.natural_width if isinstance(cell, Words) else cell.width


def _widths(needs: list[float], width: float, max_slack: float) -> list[float]:
    """Narrow columns get what they need. The wide ones share the rest, and wrap."""
    if sum(needs) <= width:
        return [value + min((width - sum(needs)) / len(needs), max_slack) for value in needs]
    left, widths = width, [0.0] * len(needs)
    for done, index in enumerate(sorted(range(len(needs)), key=needs.__getitem__)):
        widths[index] = min(needs[index], left / (len(needs) - done))
        left -= widths[index]
    return widths


def _on_their_points(column: Sequence[SheetCell]) -> list[SheetCell]:
    """Pads figures so that their decimal points line up. In our font a digit is two spaces wide, and a point one."""
    found = [_NUMBER.fullmatch(cell) if isinstance(cell, str) else None for cell in column]
    tails = [2 * len(match[1]) - 1 if match and match[1] else 0 for match in found]
    longest = max(tails)
    return [
        match[0] + " " * (longest - tail) if match else cell
        for cell, match, tail in zip(column, found, tails, strict=True)
    ]


def table(
    heads: Sequence[SheetCell],
    rows: Sequence[Sequence[SheetCell]],
    words: Sequence[int] = (0,),
    hues: Mapping[int, str] | None = None,
    bands: Sequence[int] = (),
    shares: Sequence[float] = (),
    snug: bool = False,
) -> Table:
    """The columns of `words` are set to the left, and figures to the right. `hues` and `bands` go by row.

    It fills the page's width unless it is `snug`. `shares` fixes its columns, to match another table's.
    """
    hues, count = hues or {}, len(heads)
    columns = [
        list(cells) if at in words else _on_their_points(cells) for at, cells in enumerate(zip(*rows, strict=True))
    ]
    rows = list(zip(*columns, strict=True))
    gutters = [_GUTTER if at > 0 and at in words and at - 1 not in words else 0.0 for at in range(count)]

    def needs(heads_wrap: bool) -> list[float]:
        body = [row for index, row in enumerate(rows) if index not in bands]
        widest = (max([_need(heads[at], heads_wrap), *(_need(row[at]) for row in body)]) for at in range(count))
        return [need + gutter + 2 * PADDING + 1 for need, gutter in zip(widest, gutters, strict=True)]

    if not (widths := [share * WIDTH for share in shares]):
        needed = needs(heads_wrap=False)
        if sum(needed) > WIDTH:
            needed = needs(heads_wrap=True)
        widths = _widths(needed, WIDTH, 12 if snug else WIDTH)

    def cell(value: SheetCell, at: int, hue: str, room: float) -> SheetCell:
        if isinstance(value, str) and (not is_plain(value) or text_width(value) > room - gutters[at] - 2 * PADDING):
            return text(value, SIZE, hue, align=at not in words)
        return value

    data = [[cell(head, at, "muted", widths[at]) for at, head in enumerate(heads)]]
    for index, row in enumerate(rows):
        rooms = [sum(widths)] * count if index in bands else widths
        data.append([cell(value, at, hues.get(index, "ink"), rooms[at]) for at, value in enumerate(row)])
    leading = SIZE * LEADING
    sides = (("LEFT", PADDING), ("RIGHT", PADDING), ("TOP", (PITCH - leading) / 2), ("BOTTOM", (PITCH - leading) / 2))
    style: list[Any] = [
        ("FONT", (0, 0), (-1, -1), FONT, SIZE, leading),
        ("TEXTCOLOR", (0, 0), (-1, 0), ink("muted")),
        ("TEXTCOLOR", (0, 1), (-1, -1), ink("ink")),
        ("ALIGN", (0, 0), (-1, -1), "RIGHT"),
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
        ("VALIGN", (0, 1), (-1, -1), "TOP"),
        ("LINEBELOW", (0, 1), (-1, -1), 0.25, ink("faint")),
        ("LINEBELOW", (0, 0), (-1, 0), 0.6, ink("muted")),
        *((f"{side}PADDING", (0, 0), (-1, -1), size) for side, size in sides),
        *(("TEXTCOLOR", (0, index + 1), (-1, index + 1), ink(hue)) for index, hue in hues.items()),
    ]
    for at in words:
        style += [("ALIGN", (at, 0), (at, -1), "LEFT"), ("LEFTPADDING", (at, 0), (at, -1), PADDING + gutters[at])]
    for band in (index + 1 for index in bands):
        style += [("SPAN", (0, band), (-1, band)), ("BACKGROUND", (0, band), (-1, band), ink("faint"))]
        if band < len(rows):
            style.append(("NOSPLIT", (0, band), (-1, band + 1)))
    if len(rows) > 1 and not any(isinstance(value, str) and len(value) > 400 for row in rows for value in row):
        style.append(("NOSPLIT", (0, max(len(data) - _LAST_ROWS, 1)), (-1, len(data) - 1)))
    return Table(data, widths, style=style, repeatRows=1, hAlign="LEFT", spaceAfter=5)


def room_for(rows: int) -> CondPageBreak:
    """Starts a page rather than split a short table from its caption, or in two."""
    return CondPageBreak((rows + 3 if rows <= 12 else 8) * PITCH)
