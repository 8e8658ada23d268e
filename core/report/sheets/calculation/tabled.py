"""A check that does not govern its group, as one row: its demand and capacity with their numbers, and what they use."""

from html import escape

from reportlab.platypus import Flowable

from copestone.core.calc.results import Check
from copestone.core.calc.steps import Evaluation, Given, Message, Step
from copestone.core.report import notation, summary, wording
from copestone.core.report.notation import Reading
from copestone.core.report.page.blocks import PADDING, SMALL, WIDTH, SideBySide, Stack, marked_up, text
from copestone.core.report.page.lettering import TextRun, Words, runs_of, width_of
from copestone.core.report.page.line_breaks import HANG, broken
from copestone.core.report.sheets.calculation.working import Writer, step_key
from copestone.core.report.sheets.subject.checks import outcome
from copestone.core.report.sheets.subject.families import is_slip
from copestone.core.units.format import ratio

TITLE_WIDTH = 98.0
_COLUMNS = (TITLE_WIDTH, WIDTH - TITLE_WIDTH - 80, 80.0)
_WITH = SMALL + 0.4
_TabledValue = list[Evaluation | Given]
_Read = dict[int, tuple[Step, Reading | None]]


def tabled_row(writer: Writer, check: Check, title: str, under: list[Flowable], seen: set[str]) -> Flowable:
    """`under` stands below the title. `seen` holds the intermediate steps of earlier rows, which are not repeated."""
    system = writer.system
    read: _Read = {id(step): (step, reading) for step, reading in notation.readings(check.steps)}
    valued = [step for step, _ in read.values() if isinstance(step, Evaluation | Given)]
    finals: _TabledValue = []
    lines: list[Words] = []
    amounts = (check.demand, check.capacity)
    for name, value, step in zip(("Demand", "Capacity"), amounts, notation.outcome_steps(check, valued), strict=True):
        if step is None:
            lines.append(text(f"{name} = {summary.shown(value, check, system)}"))
            continue
        finals.append(step)
        parts = wording.equation(step, system, read[id(step)][1])
        if isinstance(step, Given) or writer.has_shown(step):
            lines.append(marked_up(f"{wording.result(step, system)}{_named(step)}", hang=HANG))
        else:
            lines.append(marked_up(broken(parts, _COLUMNS[1] - 2 * PADDING), hang=HANG))
    if sum(line.natural_width for line in lines) < 0.92 * _COLUMNS[1] and not any("\n" in line.plain for line in lines):
        lines = [Words([*lines[0].runs, TextRun(";\u00a0\u00a0 "), *lines[1].runs], lines[0].look)]
    chain = _chain(finals, read, writer)
    if used := _leading_to(finals, chain, read, writer, seen, bool(check.subject.layer)):
        lines.append(marked_up("with " + ";\u00a0 ".join(map(_unbroken, used)), _WITH))
    if meanings := _meanings(finals, read, writer):
        lines.append(marked_up(meanings, SMALL, "muted"))
    if is_slip(check) and (surface := next((step for step in check.steps if isinstance(step, Message)), None)):
        lines.append(text(wording.held_together(surface.worked(system)), SMALL, "muted"))
    writer.tabled.update(step_key(step) for step in (*finals, *chain) if isinstance(step, Evaluation))
    verdict = text(f"{ratio(check.ratio)}  {outcome(check)}", hue=check.status, align=1)
    cited = [check.subject.source, *(step.source for step in finals if step.source not in ("Drawing", "Entered"))]
    cited = list(dict.fromkeys(filter(None, cited)))[: None if is_slip(check) else 1]
    source = text(wording.source("; ".join(cited)), SMALL, "muted", align=1)
    return SideBySide(
        [Stack(text(wording.held_together(title)), *under), Stack(*lines), Stack(verdict, source)],
        _COLUMNS,
        2.2,
        ruled=True,
    )


def _unbroken(markup: str) -> str:
    """A formula that fits on a line stays on one."""
    fits = width_of(runs_of(markup), _WITH) < 0.9 * _COLUMNS[1]
    return markup.replace(" ", "\u00a0") if fits else markup


def _named(step: Evaluation | Given) -> str:
    return f"\u00a0 ({escape(wording.held_together(step.title), quote=False)})"


def _meanings(finals: _TabledValue, read: _Read, writer: Writer) -> str:
    """What each symbol of the printed equations is, unless the sheets have said so already."""
    meanings = []
    for step in finals:
        if (reading := read[id(step)][1]) and not writer.has_shown(step):
            given = [source for source in reading.sources if isinstance(source, Given) and not writer.has_shown(source)]
            meanings += [
                *reading.meanings,
                *((source.symbol, wording.as_a_meaning(source.title)) for source in given if source.symbol != "phi"),
            ]
    return wording.where(Reading((), [], list(dict.fromkeys(meanings))), writer.explained)


def _chain(finals: _TabledValue, read: _Read, writer: Writer) -> _TabledValue:
    """The steps that lead to the `finals`, in their order, back to those that the sheets have already given."""
    needed, queue = set(), [step for step in finals if not writer.has_shown(step)]
    for later in queue:
        reading = read[id(later)][1]
        for source in reading.sources if reading else ():
            if id(source) not in needed and not writer.has_shown(source):
                needed.add(id(source))
                queue.append(source)
    valued = (step for step, _ in read.values() if isinstance(step, Evaluation | Given))
    return [step for step in valued if id(step) in needed and step not in finals]


def _leading_to(
    finals: _TabledValue, chain: _TabledValue, read: _Read, writer: Writer, seen: set[str], layered: bool
) -> list[str]:
    """The `chain`'s formulas, with their inputs and results. Each is written out for one layer only."""
    shown = {id(source) for step in finals if (reading := read[id(step)][1]) for source in reading.sources}
    words = []
    for step in chain:
        reading = read[id(step)][1]
        if isinstance(step, Evaluation) and layered and id(step.formula) in writer.formulas:
            words.append(wording.result(step, writer.system))
        elif isinstance(step, Evaluation) and reading:
            writer.formulas.update([id(step.formula)] if layered else [])
            words += wording.inputs(step, reading, writer.system)
            parts = wording.equation(step, writer.system, reading)
            words.append("\u00a0=\u00a0".join(dict.fromkeys([*parts[:2], parts[-1]])))
        elif isinstance(step, Given) and id(step) not in shown:
            words.append(wording.result(step, writer.system))
    fresh = [item for item in dict.fromkeys(words) if item not in seen]
    seen.update(fresh)
    return fresh
