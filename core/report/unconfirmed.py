"""The values and formulas of a project that are marked † or ‡, and so await the checker's confirmation."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from copestone.core.calc import typeset
from copestone.core.calc.results import Results
from copestone.core.calc.steps import Evaluation, Given, Message, Step, Value
from copestone.core.calc.subjects import Subject
from copestone.core.engine.layout.panel_joints import facing_of
from copestone.core.engine.loads import tabulated
from copestone.core.engine.outcomes import ProjectResults
from copestone.core.model.bases import BASES
from copestone.core.model.editions import EDITIONS
from copestone.core.model.part import entries
from copestone.core.model.project import Project
from copestone.core.units.dimensions import System

COMMON_PRACTICE = "Common practice ‡"
NOTED = "Stated in a note"


class MarkedValue(NamedTuple):
    """`value` is in US units whatever the project's, so that one confirmation serves both. `shown` is for reading."""

    source: str
    item: str
    value: str
    shown: str
    symbol: str = ""
    is_formula: bool = False

    @property
    def key(self) -> tuple[str, str, str]:
        return self.source, self.item, self.value


def is_marked(words: str) -> bool:
    return "†" in words or "‡" in words


def _is_doubtful(source: str) -> bool:
    return is_marked(source) or any(basis.needs_confirming and basis.name in source for basis in BASES.values())


def marked_values(project: Project, found: ProjectResults) -> list[MarkedValue]:
    """Each once, by source, from everything that decides the verdict."""
    system = project.units
    items = [item for *_, results in found.deciding for item in _of_results(results, system)]
    parts = [*project.sections, *project.products, *(facing_of(it, project) for it in project.layouts if it.is_level)]
    for part in parts:
        for _, field, value in entries(part):
            if is_marked(label := field.spec.label):
                texts = field.spec.show(value, "US"), field.spec.show(value, system)
                items.append(MarkedValue(COMMON_PRACTICE, label.strip("†‡ "), *texts))
    unique = {item.key: item for item in items}
    return sorted(unique.values(), key=lambda item: (item.source == NOTED, item.source))


def reinforcement_kinds(item: MarkedValue) -> str:
    """The kinds of soil reinforcement that a resistance factor is for. It is empty for any other value."""
    factors = (
        (kind, tabulated(name, value, table.source))
        for edition in EDITIONS.values()
        for kind, tables in edition.reinforcement.items()
        for table in tables
        for name, value in table.values.items()
    )
    kinds = (kind for kind, factor in factors if any(found.key == item.key for found in _of_step(factor, "US")))
    return ", ".join(dict.fromkeys(kinds))


def workings(results: Results) -> Iterator[tuple[Subject, Iterable[Step]]]:
    yield from ((check.subject, check.steps) for check in results.checks.values())
    yield from ((finding.subject, finding.steps) for finding in results.findings.values())


def _of_results(results: Results, system: System) -> Iterator[MarkedValue]:
    seen: set[object] = set()
    notes = [*results.assumptions, *results.warnings]
    for subject, steps in workings(results):
        cited = False
        for step in steps:
            if isinstance(step, Message):
                notes.append(step)
            elif isinstance(step, Given | Evaluation):
                cited |= is_marked(step.source)
                if (key := step if isinstance(step, Given) else step.formula) not in seen:
                    seen.add(key)
                    yield from _of_step(step, system)
        if is_marked(subject.source) and not cited:
            yield MarkedValue(subject.source, subject.mode.title, "method", "method")
    for note in dict.fromkeys(notes):
        if is_marked(note.template):
            yield MarkedValue(NOTED, note.text("US"), "", note.text(system))


def _of_step(step: Given | Evaluation, system: System) -> Iterator[MarkedValue]:
    if isinstance(step, Given):
        if _is_doubtful(step.source):
            value = Value(step.value, step.dimension)
            yield MarkedValue(step.source, step.title, value.text("US"), value.text(system), step.symbol)
        return
    if _is_doubtful(step.source):
        us, shown = (_formula_text(step, units) for units in ("US", system))
        yield MarkedValue(step.source, step.title, us, shown, step.symbol, is_formula=True)
    for name, meaning in step.formula.meanings.items():
        if is_marked(meaning):
            words = f"{typeset.plain(typeset.symbol(name))} is {meaning}"
            yield MarkedValue(NOTED, words, "", words)


def _formula_text(step: Evaluation, system: System) -> str:
    markup = " = ".join(typeset.line(step, system).parts()[:2])
    return typeset.plain(re.sub("<sup>(.*?)</sup>", r"^\1", markup)).replace("\u00a0", " ")
