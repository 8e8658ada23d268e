"""The tables that stand among a check's equations."""

from itertools import zip_longest

from reportlab.platypus import CondPageBreak, Flowable, Indenter

from copestone.core.calc import typeset
from copestone.core.calc.steps import Tabulation
from copestone.core.report import wording
from copestone.core.report.page.blocks import PADDING, SMALL, WIDTH, SideBySide, marked_up, note, text
from copestone.core.report.page.lettering import SIZE
from copestone.core.report.page.tables import PITCH, SheetCell, room_for, table
from copestone.core.units.dimensions import System

_LONGEST_INSET = 12
# In characters: a longer title goes above its table, and not in the margin.
_LONGEST_IN_THE_MARGIN = 130


def _cell(cell: str, hue: str, align: bool) -> SheetCell:
    markup = wording.with_symbols(cell)
    return marked_up(markup, SIZE, hue, align=align) if "<sub>" in markup else typeset.plain(markup)


def _without_constants(step: Tabulation, system: System) -> Tabulation:
    """A long table's title gives the columns that have one value throughout."""
    same, kept = [], []
    for index, (name, dimension) in enumerate(step.columns):
        first = step.rows[0][index]
        if dimension and not isinstance(first, str) and all(row[index] == first for row in step.rows):
            same.append(typeset.plain(f"{typeset.symbol(name)} = {typeset.measured(first, dimension, system)}"))
        else:
            kept.append(index)
    if not same or not kept:
        return step
    rows = [[row[index] for index in kept] for row in step.rows]
    title = f"{step.title.rstrip('.')}. In every row, {', '.join(same)}."
    return Tabulation(title, tuple(step.columns[index] for index in kept), rows)


def inset(step: Tabulation, system: System, margin: float) -> list[Flowable]:
    """A small table has its title in the `margin`. A long one is set in two halves."""
    is_long = len(step.rows) > _LONGEST_INSET
    step = _without_constants(step, system) if is_long else step
    heads, rows = wording.tabulated(step, system)
    words = [index for index, (_, dimension) in enumerate(step.columns) if dimension is None]
    top = [_cell(head, "muted", index not in words) for index, head in enumerate(heads)]
    body = [[_cell(cell, "ink", False) if at in words else cell for at, cell in enumerate(row)] for row in rows]
    grid = table(top, body, words, snug=True)
    width = grid.wrap(WIDTH, 1e6)[0]
    if is_long and not words and width < 0.62 * WIDTH:
        half, blank = (len(body) + 1) // 2, [""] * len(top)
        folded = [[*left, "", *right] for left, right in zip_longest(body[:half], body[half:], fillvalue=blank)]
        again = [_cell(head, "muted", True) for head in heads]
        # Two halves cannot be read in order across two pages.
        return [
            CondPageBreak(min(half + 4, 55) * PITCH),
            note(step.title),
            table([*top, "", *again], folded, (), snug=True),
        ]
    if width > WIDTH - margin - 2 * PADDING:
        return [room_for(len(rows)), note(step.title), grid]
    if not is_long and len(step.title) <= _LONGEST_IN_THE_MARGIN:
        return [SideBySide([text(step.title, SMALL, "muted"), grid], (margin, WIDTH - margin), 3)]
    return [room_for(len(rows)), note(step.title), Indenter(margin + PADDING), grid, Indenter(-margin - PADDING)]
