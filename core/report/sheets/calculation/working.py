"""Checks as a checker follows them: symbol = formula = numbers = result, with the source in the margin."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from html import escape
from itertools import groupby, pairwise, takewhile

from reportlab.platypus import CondPageBreak, Flowable

from copestone.core.calc.results import Check, Finding
from copestone.core.calc.steps import Evaluation, Given, Message, Step, Tabulation
from copestone.core.engine.components import DYNAMICS
from copestone.core.report import notation, wording
from copestone.core.report.notation import Reading
from copestone.core.report.page.blocks import PADDING, SMALL, WIDTH, SideBySide, Stack, marked_up, text
from copestone.core.report.page.lettering import SIZE, Words, text_width
from copestone.core.report.page.line_breaks import HANG, broken
from copestone.core.report.page.references import Anchor
from copestone.core.report.sheets.calculation.insets import inset
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System

_COLUMNS = (112.0, WIDTH - 112 - 104, 104.0)
# A sum of this many terms may be read from the table that lists them.
_MANY_TERMS = 4
# This many steps in a row, all of whose formulas are worked above, are given by their inputs and results.
_LONG_RUN = 2
_LONG_TITLE = 200
_ReadStep = tuple[Step, Reading | None]


class Writer:
    """A step that several checks share is printed once. Later checks quote its result.

    Each symbol is explained once. A `brief` writer does not spell out a long sum whose terms are in a table, and gives
    a finding's values without their formulas.
    """

    def __init__(self, system: System, currency: str = "", brief: bool = False) -> None:
        self.brief = brief
        self.system: System = system
        self.currency = currency
        self.explained: set[tuple[str, str]] = set()
        self._worked: dict[Hashable, Step] = {}
        self.tabled: set[Hashable] = set()
        self._titles: set[str] = set()
        self.formulas: set[int] = set()

    def has_new_formula(self, check: Check) -> bool:
        steps = (step for step, _ in notation.readings(check.steps))
        return any(isinstance(step, Evaluation) and id(step.formula) not in self.formulas for step in steps)

    def has_worked(self, step: Step) -> bool:
        return step_key(step) in self._worked

    def has_shown(self, step: Step) -> bool:
        """Whether it is worked, or given in a row of a table of checks."""
        return self.has_worked(step) or step_key(step) in self.tabled

    def check(
        self, check: Check, title: str, anchor: Anchor, lead: Sequence[Flowable] = (), governs: bool = False
    ) -> list[Flowable]:
        """`lead` stands under the title: where the check is made, or its figure. One that `governs` all is not cut."""
        rows = [*lead, *self._rows(check.steps, (check.demand, check.capacity), self.brief and not governs)]
        for row in takewhile(lambda row: isinstance(row, SideBySide | Words), rows[:-4:-1]):
            row.keepWithNext = True
        closing = text(wording.conclusion(check, self.system), SIZE + 0.4, check.status)
        rows.append(SideBySide([None, closing], (_COLUMNS[0], WIDTH - _COLUMNS[0])))
        return [_room(rows), anchor, title_bar(title, check.subject.source), *rows]

    def finding(self, finding: Finding) -> list[Flowable]:
        steps, rows = finding.steps, list[Flowable]()
        if self.brief:
            values = [step for step in steps if isinstance(step, Evaluation | Given)]
            # A cost keeps its formula, which alone shows the unit prices.
            costs = [step for step in values if isinstance(step, Evaluation) and step.dimension in dim.PRICES]
            new = (step for step in values if not self.has_worked(step) and not costs)
            if said := "  ".join(f"{escape(step.title)}: {self._result(step)}." for step in new):
                rows.append(marked_up(said, after=2))
            # An impact's tables set it beside tests, and a wall's repeat its loads. Others, as a deck's, are results.
            kept = (
                Message
                if finding.subject.is_a(DYNAMICS) or finding.subject.component.of_the_wall
                else Message | Tabulation
            )
            if not values and any(not isinstance(step, kept) for step in steps):
                return []
            steps = [step for step in steps if isinstance(step, kept) or step in costs]
        rows += self._rows(steps)
        name = finding.subject.full_title if finding.subject.limit_state else finding.subject.title
        title = f"{name}: {wording.priced(finding.headline.worked(self.system), '')}"
        return [_room(rows), title_bar(title, finding.subject.source), *rows]

    def _result(self, step: Evaluation | Given) -> str:
        result = wording.result(step, self.system)
        return self._priced(result) if step.dimension in dim.PRICES else result

    def _priced(self, markup: str) -> str:
        return wording.priced(markup, escape(self.currency))

    def _rows(self, steps: Sequence[Step], outcome: Collection[float | None] = (), cut: bool = False) -> list[Flowable]:
        """`outcome` holds the demand and the capacity, which are recalled as the inputs of a formula are."""
        read = list(notation.readings(list(_remarks_joined(steps))))
        steps = [step for step, _ in read]
        skipped = self._tabled_start(steps) if cut else 0
        fresh = self._fresh(steps[skipped:], outcome)
        needed = {id(source) for step, reading in read if reading and id(step) in fresh for source in reading.sources}
        values: dict[str, set[float]] = defaultdict(set)
        for step in steps:
            if isinstance(step, Evaluation | Given):
                values[step.symbol].add(step.value)
        rows: list[Flowable] = []
        at_the_top: list[Evaluation | Given] = []
        latest: dict[str, float] = {}
        repeats = self._repeats([item for item in read if id(item[0]) in fresh], outcome) if cut else {}
        for step, reading in read:
            if id(step) in repeats:
                rows += [self._by_earlier_formulas(run)] if (run := repeats[id(step)]) else []
            elif id(step) in fresh:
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

    def _tabled_start(self, steps: Sequence[Step]) -> int:
        """How many of the first steps only repeat, for one layer, what the row of a tabled check has given."""
        count = 0
        for index, step in enumerate(steps, 1):
            if isinstance(step, Evaluation) and not self.has_worked(step):
                if step_key(step) not in self.tabled or id(step.formula) not in self.formulas:
                    break
                count = index
        return count

    def _fresh(self, steps: Sequence[Step], outcome: Collection[float | None]) -> set[int]:
        """The ids of the steps to print in full, which count as worked from now on."""
        keys, fresh = [step_key(step) for step in steps], set()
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

    def _repeats(self, read: Sequence[_ReadStep], outcome: Collection[float | None]) -> dict[int, list[_ReadStep]]:
        """Long runs of formulas that are already worked for another layer or station, each by its last step's id."""

        finals = {step.value: id(step) for step, _ in read if isinstance(step, Evaluation) and step.value in outcome}

        def is_known(item: _ReadStep) -> bool:
            step = item[0]
            if not isinstance(step, Evaluation) or any(argument.repeated for argument in step.formula.arguments):
                return False
            return id(step.formula) in self.formulas and id(step) not in finals.values()

        found: dict[int, list[_ReadStep]] = {}
        for known, alike in groupby(read, is_known):
            if known and len(run := list(alike)) >= _LONG_RUN:
                found |= {id(step): [] for step, _ in run} | {id(run[-1][0]): run}
        return found

    def _by_earlier_formulas(self, run: Sequence[_ReadStep]) -> SideBySide:
        inputs, results = dict[str, None](), []
        for step, reading in run:
            assert isinstance(step, Evaluation) and reading
            inputs |= dict.fromkeys(wording.inputs(step, reading, self.system))
            results.append(wording.result(step, self.system))
        lines = [marked_up(";\u00a0 ".join(results))]
        lines += [marked_up("with " + ";\u00a0 ".join(inputs), SMALL + 0.4)] if inputs else []
        return SideBySide([_label("By the formulas above"), Stack(*lines)], (_COLUMNS[0], WIDTH - _COLUMNS[0]))

    def _recall(self, steps: Sequence[Evaluation | Given]) -> SideBySide:
        results = ";\u00a0 ".join(wording.result(step, self.system) for step in steps)
        return SideBySide([_label("From above"), marked_up(results)], (_COLUMNS[0], WIDTH - _COLUMNS[0]))

    def _step(self, step: Step, reading: Reading | None) -> list[Flowable]:
        if isinstance(step, Message):
            return [
                CondPageBreak(45),
                text(wording.held_together(step.worked(self.system)), 7, "muted", before=3, after=2),
            ]
        if isinstance(step, Tabulation):
            if self.brief and len(step.title) > _LONG_TITLE and step.title in self._titles:
                step = step._replace(title=f"{step.title.split('. ')[0]}. The rest is as explained above.")
            self._titles.add(step.title)
            return inset(step, self.system, _COLUMNS[0])
        if isinstance(step, Evaluation):
            self.formulas.add(id(step.formula))
        parts = wording.equation(step, self.system, reading)
        if self.brief and len(parts) == 4 and isinstance(step, Evaluation) and _sums_a_table(step, reading):
            del parts[2]
        if step.dimension in dim.PRICES:
            parts = [self._priced(part) for part in parts]
        lines = [marked_up(broken(parts, _COLUMNS[1] - 2 * PADDING), hang=HANG)]
        if where := wording.where(reading, self.explained):
            lines.append(marked_up(where, SMALL, "muted"))
        if isinstance(step, Given) and text_width(step.title, SMALL) > _COLUMNS[0] - 2 * PADDING:
            # A name too long for the margin takes the empty room beside its value.
            width = min(lines[0].natural_width + 2 * PADDING + 6, _COLUMNS[1] / 2)
            widths = (_COLUMNS[0], width, _COLUMNS[1] - width, _COLUMNS[2])
            return [SideBySide([None, lines[0], _label(step.title), _source(step.source)], widths)]
        return [SideBySide([_label(step.title), Stack(*lines), _source(step.source)], _COLUMNS)]


def _remarks_joined(steps: Sequence[Step]) -> Iterator[Step]:
    """Remarks that follow one another make one paragraph."""
    for are_remarks, run in groupby(steps, lambda step: isinstance(step, Message)):
        alike = list(run)
        remarks = tuple(step for step in alike if isinstance(step, Message))
        yield from [Message(" ".join(["{}"] * len(remarks)), remarks)] if are_remarks and len(alike) > 1 else alike


def _sums_a_table(step: Evaluation, reading: Reading | None) -> bool:
    arguments = zip(step.formula.arguments, step.args, strict=True)
    terms = max((len(value) for argument, value in arguments if argument.repeated), default=0)
    return bool(reading and terms >= _MANY_TERMS and reading.in_a_table)


def step_key(step: Step) -> Hashable:
    """Steps that would print alike share a key. A remark belongs to its place, so it never matches another."""
    if isinstance(step, Evaluation):
        return step.formula, tuple(tuple(item) if isinstance(item, Sequence) else item for item in step.args)
    if isinstance(step, Tabulation):
        return step.title, step.columns, tuple(map(tuple, step.rows))
    return id(step) if isinstance(step, Message) else step


def _room(rows: Sequence[Flowable]) -> CondPageBreak:
    """Keeps a title bar on the page of its first rows."""
    return CondPageBreak(
        max(85, 30 + sum(row.wrap(WIDTH, 1e6)[1] for row in rows[:2] if not isinstance(row, CondPageBreak)))
    )


def _label(words: str) -> Words:
    return text(wording.held_together(words), SMALL, "muted")


def _source(words: str) -> Words:
    return text(wording.source(words), SMALL, "muted", align=1)


def title_bar(title: str, source: str) -> SideBySide:
    cited = _source(source)
    room = min(cited.natural_width + 2 * PADDING + 4, 170)
    bar = SideBySide([text(wording.held_together(title), 8.4), cited], (WIDTH - room, room), 1.5, "faint")
    bar.spaceBefore, bar.spaceAfter = 6, 2
    return bar
