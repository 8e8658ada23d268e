"""Checks as a checker follows them: symbol = formula = numbers = result, with the source in the margin."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Sequence
from html import escape
from itertools import pairwise, zip_longest

from reportlab.platypus import CondPageBreak, Flowable, Indenter

from copestone.core.calc import typeset
from copestone.core.calc.results import Check, Finding
from copestone.core.calc.steps import Evaluation, Given, Message, Step, Tabulation
from copestone.core.report import notation, wording
from copestone.core.report.notation import Reading
from copestone.core.report.page.blocks import PADDING, WIDTH, SideBySide, Stack, marked_up, note, text
from copestone.core.report.page.lettering import SIZE, Words
from copestone.core.report.page.line_breaks import HANG, broken
from copestone.core.report.page.references import Anchor, PageAnchors
from copestone.core.report.page.tables import SheetCell, room_for, table
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System

_COLUMNS = (104.0, WIDTH - 104 - 97, 97.0)
_SMALL = 6.2
_LONGEST_INSET = 12


class Writer:
    """A step that several checks share is printed once. Later checks quote its result.

    Each symbol is explained once; writers of the same sheets share what is `explained`.
    """

    def __init__(
        self,
        system: System,
        currency: str = "",
        anchors: PageAnchors | None = None,
        explained: set[tuple[str, str]] | None = None,
    ) -> None:
        self.system: System = system
        self.currency = currency
        self.anchors = defaultdict(Anchor) if anchors is None else anchors
        self.explained = set() if explained is None else explained
        self._worked: dict[Hashable, Step] = {}
        self._formulas: set[int] = set()

    def has_new_formula(self, check: Check) -> bool:
        return any(isinstance(step, Evaluation) and id(step.formula) not in self._formulas for step in check.steps)

    def check(self, check: Check, title: str = "") -> list[Flowable]:
        rows = self._rows(check.steps, (check.demand, check.capacity))
        if rows:
            rows[-1].keepWithNext = True
        closing = text(wording.conclusion(check, self.system), SIZE + 0.4, check.status)
        rows.append(SideBySide([None, closing], (_COLUMNS[0], WIDTH - _COLUMNS[0])))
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

    def _rows(self, steps: Sequence[Step], outcome: Collection[float | None] = ()) -> list[Flowable]:
        """`outcome` holds the demand and the capacity, which are recalled as the inputs of a formula are."""
        read = list(notation.readings(steps))
        fresh = self._fresh([step for step, _ in read], outcome)
        needed = {id(source) for step, reading in read if reading and id(step) in fresh for source in reading.sources}
        values: dict[str, set[float]] = defaultdict(set)
        for step in steps:
            if isinstance(step, Evaluation | Given):
                values[step.symbol].add(step.value)
        rows: list[Flowable] = []
        at_the_top: list[Evaluation | Given] = []
        latest: dict[str, float] = {}
        for step, reading in read:
            if id(step) in fresh:
                rows += self._step(step, reading)
            if not isinstance(step, Evaluation | Given):
                continue
            wanted = id(step) in needed or step.value in outcome
            if wanted and id(step) not in fresh and latest.get(step.symbol) != step.value:
                # If its symbol takes several values, only in its own place is it plain which is meant.
                if len(values[step.symbol]) > 1:
                    rows.append(self._recall([step]))
                else:
                    at_the_top.append(step)
            if wanted or id(step) in fresh:
                latest[step.symbol] = step.value
        return [self._recall(at_the_top), *rows] if at_the_top else rows

    def _fresh(self, steps: Sequence[Step], outcome: Collection[float | None]) -> set[int]:
        """The ids of the steps to print in full, which count as worked from now on."""
        keys, fresh = [_key(step) for step in steps], set()
        for step, key, following in zip(steps, keys, [*keys[1:], None], strict=False):
            # A value may equal an earlier one by chance, so it is repeated unless it is among steps already printed.
            stands_out = isinstance(step, Given) and (step.value in outcome or following not in self._worked)
            if key not in self._worked or (stands_out and step is not self._worked[key]):
                self._worked[key] = step
                fresh.add(id(step))
        # Measurements that stand together, such as those that place a cut, are printed together.
        for step, after in reversed(list(pairwise(steps))):
            if id(after) in fresh and all(isinstance(one, Given) and one.source == "Drawing" for one in (step, after)):
                fresh.add(id(step))
        return fresh

    def _recall(self, steps: Sequence[Evaluation | Given]) -> SideBySide:
        results = ";\u00a0 ".join(wording.result(step, self.system) for step in steps)
        return SideBySide([_label("From above"), marked_up(results)], _COLUMNS)

    def _step(self, step: Step, reading: Reading | None) -> list[Flowable]:
        if isinstance(step, Message):
            return [CondPageBreak(45), text(step.text(self.system), 7, "muted", before=3, after=2)]
        if isinstance(step, Tabulation):
            return _inset(step, self.system)
        if isinstance(step, Evaluation):
            self._formulas.add(id(step.formula))
        parts = wording.equation(step, self.system, reading)
        if step.dimension in dim.PRICES:
            parts = [wording.priced(part, escape(self.currency)) for part in parts]
        lines = [marked_up(broken(parts, _COLUMNS[1] - 2 * PADDING), hang=HANG)]
        if where := wording.where(reading, self.explained):
            lines.append(marked_up(where, _SMALL + 0.3, "muted"))
        return [SideBySide([_label(step.title), Stack(lines), _source(step.source)], _COLUMNS)]


def _key(step: Step) -> Hashable:
    """Steps that would print alike share a key. A remark belongs to its place, so it never matches another."""
    if isinstance(step, Evaluation):
        return step.formula, tuple(tuple(item) if isinstance(item, Sequence) else item for item in step.args)
    if isinstance(step, Tabulation):
        return step.title, step.columns, tuple(map(tuple, step.rows))
    return id(step) if isinstance(step, Message) else step


def _room(rows: Sequence[Flowable]) -> CondPageBreak:
    """Keeps a title bar on the page of its first rows."""
    return CondPageBreak(max(85, 30 + sum(row.height for row in rows[:2])))


def _label(words: str) -> Words:
    return text(words, _SMALL, "muted")


def _source(words: str) -> Words:
    return text(wording.source(words), _SMALL, "muted", align=1)


def _bar(title: str, source: str) -> SideBySide:
    bar = SideBySide([text(title, 8.4), _source(source)], (WIDTH - 170, 170), 1.5, "faint")
    bar.spaceBefore, bar.spaceAfter = 6, 2
    return bar


def _inset(step: Tabulation, system: System) -> list[Flowable]:
    """A small table stands among the equations, with its title in the margin. A long one is set in two halves."""
    heads, rows = wording.tabulated(step, system)
    words = [index for index, (_, dimension) in enumerate(step.columns) if dimension is None]

    def typeset_cell(cell: str, hue: str, align: bool) -> SheetCell:
        markup = wording.with_symbols(cell)
        return marked_up(markup, SIZE, hue, align=align) if "<sub>" in markup else typeset.plain(markup)

    top = [typeset_cell(head, "muted", index not in words) for index, head in enumerate(heads)]
    body = [[typeset_cell(cell, "ink", False) if at in words else cell for at, cell in enumerate(row)] for row in rows]
    grid = table(top, body, words, snug=True)
    width = grid.wrap(WIDTH, 1e6)[0]
    if len(rows) > _LONGEST_INSET and not words and width < 0.6 * WIDTH:
        half, blank = (len(body) + 1) // 2, [""] * len(top)
        folded = [[*left, "", *right] for left, right in zip_longest(body[:half], body[half:], fillvalue=blank)]
        again = [typeset_cell(head, "muted", True) for head in heads]
        return [room_for(half), note(step.title), table([*top, "", *again], folded, (), snug=True)]
    if width > WIDTH - _COLUMNS[0] - 2 * PADDING:
        return [room_for(len(rows)), note(step.title), grid]
    if len(rows) <= _LONGEST_INSET:
        return [SideBySide([_label(step.title), grid], (_COLUMNS[0], WIDTH - _COLUMNS[0]), 3)]
    return [
        room_for(len(rows)),
        Indenter(_COLUMNS[0] + PADDING),
        note(step.title),
        grid,
        Indenter(-_COLUMNS[0] - PADDING),
    ]
