"""Checks as a checker follows them: symbol = formula = numbers = result, with the source in the margin."""

from collections.abc import Sequence
from html import escape
from typing import Any

from reportlab.platypus import CondPageBreak, Flowable, Table

from copestone.core.calc import typeset
from copestone.core.calc.results import Check, Finding
from copestone.core.calc.steps import Evaluation, Given, Message, Step, Tabulation
from copestone.core.report import blocks, wording
from copestone.core.report.blocks import SIZE, WIDTH, ink, marked_up, text
from copestone.core.units.dimensions import System

_COLUMNS = (112.0, WIDTH - 112 - 78, 78.0)
_SMALL = 6.4


class Writer:
    """A step that several checks share is worked once. Later checks recall its result."""

    def __init__(self, system: System) -> None:
        self.system: System = system
        self._worked: dict[int, Step] = {}

    def check(self, check: Check, title: str = "") -> list[Flowable]:
        rows = self._rows(check.steps)
        closing = escape(wording.conclusion(check, self.system))
        rows.append(["", marked_up(closing, SIZE + 0.4, check.status), ""])
        return self._block(title or check.subject.title, check.subject.source, rows)

    def finding(self, finding: Finding) -> list[Flowable]:
        title = f"{finding.subject.title}: {finding.headline.text(self.system)}"
        return self._block(title, finding.subject.source, self._rows(finding.steps))

    def _rows(self, steps: Sequence[Step]) -> list[list[Any]]:
        new = [step for step in steps if isinstance(step, Message) or id(step) not in self._worked]
        used = {value for step in new if isinstance(step, Evaluation) for value in wording.inputs_of(step)}
        recalled = [
            wording.result(step, self.system)
            for step in steps
            if isinstance(step, Evaluation | Given) and id(step) in self._worked and (step.value in used or not new)
        ]
        rows: list[list[Any]] = []
        if recalled:
            rows.append([text("From above", _SMALL, "muted"), marked_up(";&nbsp; ".join(dict.fromkeys(recalled))), ""])
        for step in new:
            if id(step) not in self._worked:
                self._worked[id(step)] = step
                rows.append(self._row(step))
        return rows

    def _row(self, step: Step) -> list[Any]:
        if isinstance(step, Message):
            return ["", text(step.text(self.system), 7, "muted"), ""]
        if isinstance(step, Tabulation):
            return [step]
        title, source = wording.caption(step)
        parts = wording.equation(step, self.system)
        # What does not fit on one line breaks before each equals sign.
        fits = blocks.text_width(typeset.plain(" = ".join(parts))) < _COLUMNS[1] - 4
        line = " = ".join(parts) if fits else f"{parts[0]} = " + "<br/>= ".join(parts[1:])
        if not fits and len(parts) == 4:
            line = f"{parts[0]} = {parts[1]}<br/>= {parts[2]} =\u00a0{parts[3]}"
        equation = marked_up(line, leftIndent=12, firstLineIndent=-12)
        return [text(title, _SMALL, "muted"), equation, text(source, _SMALL, "muted", alignment=2)]

    def _block(self, title: str, source: str, rows: list[list[Any]]) -> list[Flowable]:
        bar = [("BACKGROUND", (0, 0), (-1, 0), ink("faint")), ("VALIGN", (0, 0), (-1, 0), "MIDDLE")]
        head = [[text(title, 8.4), text(source, _SMALL, "muted", alignment=2)]]
        story: list[Flowable] = [
            CondPageBreak(75),
            Table(head, [WIDTH - 170, 170], style=[*bar, *blocks.padding(3, 1.5)], spaceBefore=6, spaceAfter=2),
        ]
        run: list[list[Any]] = []
        for row in (*rows, []):
            if len(row) == 3:
                run.append(row)
                continue
            if run:
                together = [("NOSPLIT", (0, -2), (-1, -1))] * (len(run) > 1)
                style = [("VALIGN", (0, 0), (-1, -1), "TOP"), *blocks.padding(3, 1.2), *together]
                story.append(Table(run, _COLUMNS, style=style))
            story += tabulation(row[0], self.system) if row else []
            run = []
        return story


def tabulation(step: Tabulation, system: System) -> list[Flowable]:
    heads, rows = wording.tabulated(step, system)
    words = [index for index, (_, dimension) in enumerate(step.columns) if dimension is None]
    return [CondPageBreak(60), blocks.note(step.title), blocks.table(heads, rows, words)]
