"""The contents, in two columns. Each line is a link."""

from collections.abc import Sequence
from itertools import zip_longest

from reportlab.platypus import Flowable

from copestone.core.report.page import blocks
from copestone.core.report.page.blocks import WIDTH
from copestone.core.report.page.lettering import SIZE
from copestone.core.report.page.references import Bookmark, Reference
from copestone.core.report.page.tables import PITCH, SheetCell, table

_TITLE, _PAGE, _GAP = 0.42, 0.06, 0.04
# Longer contents are set in one column, so that they read in order from page to page.
_MOST_IN_TWO = 90


def contents_story(story: Sequence[Flowable]) -> list[Flowable]:
    def line(mark: Bookmark) -> list[SheetCell]:
        indent = "\u00a0" * 4 * mark.level
        title = blocks.text(indent + mark.title, SIZE, "ink" if mark.level else "accent")
        return [title, Reference(mark, _TITLE * WIDTH)]

    lines = [line(item) for item in story if isinstance(item, Bookmark)]
    half = (len(lines) + 1) // 2 if len(lines) <= _MOST_IN_TWO else len(lines)
    blank: list[SheetCell] = ["", ""]
    rows = [[*left, "", *right] for left, right in zip_longest(lines[:half], lines[half:], fillvalue=blank)]
    heads = ["", "Page", "", "", "Page" if half < len(lines) else ""]
    grid = table(heads, rows, (0, 3), shares=(_TITLE, _PAGE, _GAP, _TITLE, _PAGE))
    return [*blocks.heading("Contents", 1, min(half + 4, 50) * PITCH), grid]
