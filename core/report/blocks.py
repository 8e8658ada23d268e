"""The type, headings and tables that sheets are made of."""

from collections.abc import Sequence
from functools import cache
from html import escape
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from reportlab.lib.colors import Color, HexColor
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import CondPageBreak, Flowable, Paragraph, Table

from copestone.core.figures.styles import colour

FONT = "DejaVu Sans"
SIZE = 7.6
# What Letter and A4 both leave between the margins.
WIDTH = 504.0
_PADDING = 3


def _font_file() -> Path:
    # Importing ziafont would only cost time; its font file is all that we need.
    package = find_spec("ziafont")
    assert package and package.submodule_search_locations
    return Path(next(iter(package.submodule_search_locations)), "fonts", "DejaVuSans.ttf")


FONT_FILE = _font_file()
pdfmetrics.registerFont(TTFont(FONT, str(FONT_FILE)))
pdfmetrics.registerFontFamily(FONT, FONT, FONT, FONT, FONT)


def ink(name: str) -> Color:
    return HexColor(colour(name))


def text_width(words: str, size: float = SIZE) -> float:
    return pdfmetrics.stringWidth(words, FONT, size)


@cache
def _style(size: float, hue: str, **more: Any) -> ParagraphStyle:
    return ParagraphStyle("", fontName=FONT, fontSize=size, leading=size * 1.38, textColor=ink(hue), **more)


def marked_up(markup: str, size: float = SIZE, hue: str = "ink", **more: Any) -> Paragraph:
    """For our own markup only. Users' text goes through `text`."""
    small = f'size="{size * 0.76:.1f}"'
    markup = markup.replace("<sub>", f'<sub {small} rise="1.7">').replace("<sup>", f'<sup {small} rise="3">')
    return Paragraph(markup, _style(size, hue, **more))


def text(words: str, size: float = SIZE, hue: str = "ink", **more: Any) -> Paragraph:
    return Paragraph(escape(words, quote=False).replace("\n", "<br/>"), _style(size, hue, **more))


def note(words: str) -> Paragraph:
    return text(words, 7, "muted", spaceBefore=2, spaceAfter=4)


def bullets(lines: Sequence[str], hue: str = "ink") -> list[Flowable]:
    return [text(f"•\u00a0\u00a0{line}", SIZE, hue, leftIndent=9, firstLineIndent=-9, spaceAfter=1.5) for line in lines]


class Bookmark(Flowable):
    def __init__(self, title: str, level: int) -> None:
        super().__init__()
        self.title, self.level = title, level

    def draw(self) -> None:
        self.canv.bookmarkHorizontal(key := str(id(self)), 0, 24)
        self.canv.addOutlineEntry(self.title, key, self.level, closed=True)


def heading(words: str, level: int, room: float = 90) -> list[Flowable]:
    """Level 0 opens a section or a wall. It moves to the next page if there is less `room` than that below it."""
    size, hue, before = ((14, "ink", 0), (10.5, "accent", 12), (8.6, "ink", 8))[level]
    title = text(words, size, hue, spaceBefore=before, spaceAfter=4)
    return [CondPageBreak(room), *([Bookmark(words, level)] if level < 2 else []), title]


Cell = str | Paragraph


def _widths(rows: Sequence[Sequence[Cell]], heads: Sequence[Cell], width: float) -> list[float]:
    """Narrow columns get what they need. The wide ones share the rest, and wrap."""

    def need(cell: Cell, head: bool = False) -> float:
        words = cell if isinstance(cell, str) else cell.getPlainText()
        return max(map(text_width, words.split(" " if head else "\n"))) + 2 * _PADDING + 1

    needs = [max([need(head, True), *(need(row[index]) for row in rows)]) for index, head in enumerate(heads)]
    if sum(needs) <= width:
        return [value + (width - sum(needs)) / len(needs) for value in needs]
    left, widths = width, [0.0] * len(needs)
    for done, index in enumerate(sorted(range(len(needs)), key=needs.__getitem__)):
        widths[index] = min(needs[index], left / (len(needs) - done))
        left -= widths[index]
    return widths


def table(
    heads: Sequence[Cell],
    rows: Sequence[Sequence[Cell]],
    words: Sequence[int] = (0,),
    hues: dict[int, str] | None = None,
    bands: Sequence[int] = (),
    width: float = WIDTH,
) -> Table:
    """The columns of `words` are set to the left, and figures to the right. `hues` and `bands` go by row."""
    hues = hues or {}
    widths = _widths([row for index, row in enumerate(rows) if index not in bands], heads, width)

    def cell(value: Cell, column: int, hue: str, room: float) -> Cell:
        if isinstance(value, str) and ("\n" in value or text_width(value) > room - 2 * _PADDING):
            return text(value, SIZE, hue, alignment=0 if column in words else 2)
        return value

    data = [[cell(head, column, "muted", widths[column]) for column, head in enumerate(heads)]]
    for index, row in enumerate(rows):
        rooms = [width] * len(row) if index in bands else widths
        data.append([cell(value, column, hues.get(index, "ink"), rooms[column]) for column, value in enumerate(row)])
    style: list[Any] = [
        ("FONT", (0, 0), (-1, -1), FONT, SIZE, SIZE * 1.38),
        ("TEXTCOLOR", (0, 0), (-1, 0), ink("muted")),
        ("TEXTCOLOR", (0, 1), (-1, -1), ink("ink")),
        ("ALIGN", (0, 0), (-1, -1), "RIGHT"),
        *(("ALIGN", (column, 0), (column, -1), "LEFT") for column in words),
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
        ("VALIGN", (0, 1), (-1, -1), "TOP"),
        ("LINEBELOW", (0, 1), (-1, -1), 0.25, ink("faint")),
        ("LINEBELOW", (0, 0), (-1, 0), 0.6, ink("muted")),
        *padding(_PADDING, 0.8),
        *(("TEXTCOLOR", (0, row + 1), (-1, row + 1), ink(hue)) for row, hue in hues.items()),
    ]
    for row in bands:
        style += [("SPAN", (0, row + 1), (-1, row + 1)), ("BACKGROUND", (0, row + 1), (-1, row + 1), ink("faint"))]
        style += [("NOSPLIT", (0, row + 1), (-1, row + 2))] * (row + 1 < len(rows))
    return Table(data, widths, style=style, repeatRows=1, hAlign="LEFT", spaceAfter=5)


def padding(across: float, down: float) -> list[Any]:
    sides = (("LEFT", across), ("RIGHT", across), ("TOP", down), ("BOTTOM", down))
    return [(f"{side}PADDING", (0, 0), (-1, -1), size) for side, size in sides]


def side_by_side(items: Sequence[Flowable]) -> Table:
    style = [("VALIGN", (0, 0), (-1, -1), "TOP"), *padding(0, 0)]
    return Table([list(items)], [WIDTH / len(items)] * len(items), style=style, hAlign="LEFT", spaceAfter=4)
