"""Checks as a checker follows them: symbol = formula = numbers = result, with the source in the margin."""

import re
from collections import defaultdict
from collections.abc import Sequence
from html import escape

from reportlab.platypus import CondPageBreak, Flowable, Indenter

from copestone.core.calc import typeset
from copestone.core.calc.results import Check, Finding
from copestone.core.calc.steps import Evaluation, Given, Message, Step, Tabulation
from copestone.core.report import wording
from copestone.core.report.blocks import PADDING, WIDTH, Row, marked_up, note, text
from copestone.core.report.lettering import SIZE, Words, runs_of, width_of
from copestone.core.report.references import Anchor, Anchors
from copestone.core.report.tables import Cell, room_for, table
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System

_COLUMNS = (104.0, WIDTH - 104 - 97, 97.0)
_SMALL = 6.2
_LONGEST_INSET = 12


class Writer:
    """A step that several checks share is worked once. Later checks recall its result."""

    def __init__(self, system: System, currency: str = "", anchors: Anchors | None = None) -> None:
        self.system: System = system
        self.currency = currency
        self.anchors = defaultdict(Anchor) if anchors is None else anchors
        self._worked: dict[int, Step] = {}
        self._formulas: set[int] = set()

    def has_new_formula(self, check: Check) -> bool:
        return any(isinstance(step, Evaluation) and id(step.formula) not in self._formulas for step in check.steps)

    def check(self, check: Check, title: str = "") -> list[Flowable]:
        rows = self._rows(check.steps)
        if rows:
            rows[-1].keepWithNext = True
        closing = text(wording.conclusion(check, self.system), SIZE + 0.4, check.status)
        rows.append(Row([None, closing], (_COLUMNS[0], WIDTH - _COLUMNS[0])))
        return [
            _room(rows),
            self.anchors[check.id],
            _bar(title or check.subject.title, check.subject.source),
            *rows,
        ]

    def finding(self, finding: Finding) -> list[Flowable]:
        title = f"{finding.subject.title}: {finding.headline.text(self.system)}"
        rows = self._rows(finding.steps)
        return [_room(rows), _bar(title, finding.subject.source), *rows]

    def _rows(self, steps: Sequence[Step]) -> list[Flowable]:
        new = [step for step in steps if isinstance(step, Message) or id(step) not in self._worked]
        used = {value for step in new if isinstance(step, Evaluation) for value in wording.inputs_of(step)}
        recalled = [
            wording.result(step, self.system)
            for step in steps
            if isinstance(step, Evaluation | Given) and id(step) in self._worked and (step.value in used or not new)
        ]
        rows: list[Flowable] = []
        if recalled:
            rows.append(Row([_label("From above"), marked_up(";\u00a0 ".join(dict.fromkeys(recalled)))], _COLUMNS))
        for step in new:
            if id(step) not in self._worked:
                self._worked[id(step)] = step
                rows += self._step(step)
        return rows

    def _step(self, step: Step) -> list[Flowable]:
        if isinstance(step, Message):
            return [CondPageBreak(45), text(step.text(self.system), 7, "muted", before=3, after=2)]
        if isinstance(step, Tabulation):
            return _inset(step, self.system)
        if isinstance(step, Evaluation):
            self._formulas.add(id(step.formula))
        title, source = wording.caption(step)
        parts = wording.equation(step, self.system)
        if wording.declared(step)[1] in dim.PRICES:
            parts = [wording.priced(part, escape(self.currency)) for part in parts]
        return [Row([_label(title), _equation(parts), _source(source)], _COLUMNS)]


def _room(rows: Sequence[Flowable]) -> CondPageBreak:
    """Keeps a title bar on the page of its first rows."""
    return CondPageBreak(max(85, 30 + sum(row.height for row in rows[:2])))


def _label(words: str) -> Words:
    return text(words, _SMALL, "muted")


def _source(words: str) -> Words:
    return text(re.sub(" (?=[†‡])", "\u00a0", words), _SMALL, "muted", align=1)


def _bar(title: str, source: str) -> Row:
    bar = Row([text(title, 8.4), _source(source)], (WIDTH - 170, 170), 1.5, "faint")
    bar.spaceBefore, bar.spaceAfter = 6, 2
    return bar


def _equation(parts: Sequence[str]) -> Words:
    """What does not fit on one line breaks before its numbers, and then before an operator."""
    line = " = ".join(parts)
    if len(parts) > 2 and width_of(runs_of(line), SIZE) > _COLUMNS[1] - 2 * PADDING:
        line = f"{parts[0]} = {parts[1]}\n= {' = '.join(parts[2:])}"
    return marked_up(re.sub(r"(?<=\s[=+−×/]) ", "\u00a0", line), hang=12)


def _inset(step: Tabulation, system: System) -> list[Flowable]:
    """A small table stands among the equations, with its title in the margin."""
    heads, rows = wording.tabulated(step, system)
    words = [index for index, (_, dimension) in enumerate(step.columns) if dimension is None]

    def typeset_cell(cell: str, hue: str, align: bool) -> Cell:
        markup = wording.with_symbols(cell)
        return marked_up(markup, SIZE, hue, align=align) if "<sub>" in markup else typeset.plain(markup)

    top = [typeset_cell(head, "muted", index not in words) for index, head in enumerate(heads)]
    body = [[typeset_cell(cell, "ink", False) if at in words else cell for at, cell in enumerate(row)] for row in rows]
    grid = table(top, body, words, snug=True)
    if grid.wrap(WIDTH, 1e6)[0] > WIDTH - _COLUMNS[0] - 2 * PADDING:
        return [room_for(len(rows)), note(step.title), grid]
    if len(rows) <= _LONGEST_INSET:
        return [Row([_label(step.title), grid], (_COLUMNS[0], WIDTH - _COLUMNS[0]), 3)]
    return [
        room_for(len(rows)),
        Indenter(_COLUMNS[0] + PADDING),
        note(step.title),
        grid,
        Indenter(-_COLUMNS[0] - PADDING),
    ]
