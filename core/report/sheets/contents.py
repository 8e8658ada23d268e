"""The contents, in columns. Each line is a link."""

import math
from collections.abc import Sequence
from itertools import chain, zip_longest
from typing import Any

from reportlab.platypus import Flowable, Table

from copestone.core.report.page import blocks
from copestone.core.report.page.blocks import PADDING, WIDTH
from copestone.core.report.page.lettering import FONT, SIZE, ink, text_width
from copestone.core.report.page.references import Bookmark, Reference
from copestone.core.report.page.tables import PITCH, SheetCell

_PAGE, _INDENT = 17.0, "\u00a0" * 2
# Longer contents are set in one column, so that they read in order from page to page.
_MOST_IN_COLUMNS = 116
_MOST_IN_TWO = 20
_STYLE: list[Any] = [
    *((f"{side}PADDING", (0, 0), (-1, -1), PADDING) for side in ("LEFT", "RIGHT")),
    *((f"{side}PADDING", (0, 0), (-1, -1), 0.45) for side in ("TOP", "BOTTOM")),
    ("FONT", (0, 0), (-1, -1), FONT, SIZE, SIZE),
    ("LINEBELOW", (0, 0), (-1, -1), 0.25, ink("faint")),
    ("ALIGN", (0, 0), (-1, -1), "RIGHT"),
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
]


def contents_story(story: Sequence[Flowable]) -> list[Flowable]:
    marks = [item for item in story if isinstance(item, Bookmark)]
    widest = max(text_width(_INDENT * mark.level + mark.title) for mark in marks) + 2 * PADDING
    across = (
        1 if len(marks) > _MOST_IN_COLUMNS else 3 if len(marks) > _MOST_IN_TWO and widest + _PAGE <= WIDTH / 3 else 2
    )
    room, down = WIDTH / across - _PAGE, math.ceil(len(marks) / across)

    def line(mark: Bookmark) -> list[SheetCell]:
        title = blocks.text(_INDENT * mark.level + mark.title, SIZE, "ink" if mark.level else "accent")
        return [title, Reference(mark, room - _PAGE)]

    blank: list[SheetCell] = ["", ""]
    columns = ([line(mark) for mark in marks[at * down : (at + 1) * down]] for at in range(across))
    rows = [list(chain(*row)) for row in zip_longest(*columns, fillvalue=blank)]
    grid = Table(rows, (room, _PAGE) * across, style=_STYLE, hAlign="LEFT")
    grid.setStyle([("LINEAFTER", (at, 0), (at, -1), 0.4, ink("muted")) for at in range(1, 2 * across - 1, 2)])
    if across == 2:
        grid.setStyle([("LEFTPADDING", (2, 0), (2, -1), 10)])
    return [*blocks.heading("Contents", 1, min(down + 3, 50) * PITCH), grid]
