"""A whole project's results, and how two sets of them differ."""

import math
from collections.abc import Callable
from typing import NamedTuple

from copestone.core.calc.results import Results
from copestone.core.canceling import stop_if_canceled
from copestone.core.engine.layout.along import check_layout
from copestone.core.engine.layout.columns import sections_of
from copestone.core.engine.section import check_section
from copestone.core.memo import ForEachName
from copestone.core.model.layout import Layout
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.units.format import ratio

PATTERN_NOTE = (
    "A layout uses this section as its pattern, and checks it at each of its own stations. "
    "These results are for the section as it is drawn, and do not count in the project's verdict."
)


def patterns_of(project: Project) -> frozenset[str]:
    """The names of the sections that stand somewhere along a layout, which checks them there."""
    names: set[str] = set()
    for layout in project.layouts:
        start, end = layout.start, layout.end
        names |= {zone.section for zone in layout.zones if zone.start < end and start < zone.end > zone.start}
    return frozenset(names)


class ProjectResults(NamedTuple):
    """`patterns` names the sections that a layout uses. Their results, as they stand alone, decide nothing."""

    sections: dict[str, Results]
    layouts: dict[str, Results]
    patterns: frozenset[str] = frozenset()

    @property
    def deciding(self) -> list[tuple[str, str, Results]]:
        """The kind ("layout" or "section"), name and results of everything that the project's verdict rests on."""
        return [
            *(("layout", name, results) for name, results in self.layouts.items()),
            *(("section", name, results) for name, results in self.sections.items() if name not in self.patterns),
        ]

    @property
    def passes(self) -> bool:
        every = [results for *_, results in self.deciding]
        return bool(every) and all(results.status == "pass" for results in every)


_Inputs = tuple[object, ...]
_OF_SECTIONS: ForEachName[_Inputs, Results] = ForEachName()
_OF_LAYOUTS: ForEachName[_Inputs, Results] = ForEachName()


def _section_inputs(section: Section, project: Project) -> _Inputs:
    names = {layer.product for layer in section.wall.layers} if section.wall else set()
    return section, [product for product in project.products if product.name in names], project.prices


def _layout_inputs(layout: Layout, project: Project) -> _Inputs:
    return layout, sections_of(layout, project), project.products, project.prices


def known_results(part: Section | Layout, project: Project) -> Results | None:
    """The finished results of exactly these inputs, if they have been worked out."""
    if isinstance(part, Section):
        return _OF_SECTIONS.known(part.name, _section_inputs(part, project))
    return _OF_LAYOUTS.known(part.name, _layout_inputs(part, project))


def full_results(part: Section | Layout, project: Project, progress: Callable[[float], None] | None = None) -> Results:
    """With every search. They are worked out once, and again only when something that they rest on changes."""
    if isinstance(part, Section):
        inputs = _section_inputs(part, project)
        return _OF_SECTIONS.result(part.name, inputs, lambda: check_section(part, project).frozen())
    inputs = _layout_inputs(part, project)
    return _OF_LAYOUTS.result(part.name, inputs, lambda: check_layout(part, project, progress=progress).frozen())


def check_project(project: Project, progress: Callable[[float], None] | None = None) -> ProjectResults:
    found = ProjectResults({}, {}, patterns_of(project))
    count = len(project.sections) + len(project.layouts)

    def step(part: float = 0.0) -> None:
        stop_if_canceled()
        if progress:
            progress((len(found.sections) + len(found.layouts) + part) / count)

    for section in project.sections:
        step()
        found.sections[section.name] = full_results(section, project)
    for layout in project.layouts:
        step()
        found.layouts[layout.name] = full_results(layout, project, step)
    return found


# The check id under which the verdict of a whole section or layout is kept.
OVERALL = ""

_THEN = {"pass": "passed", "fail": "failed", "incomplete": "was incomplete"}
_NOW = {"fail": "fails", "incomplete": "incomplete", "pass": "passes"}


class OutcomeKey(NamedTuple):
    """`kind` is "section" or "layout". Project files store all three, so they must not be reworded."""

    kind: str
    name: str
    check_id: str


class Outcome(NamedTuple):
    title: str
    status: str
    ratio: float | None

    @property
    def text(self) -> str:
        return self.status if self.ratio is None else f"{ratio(self.ratio)} {self.status}"


Outcomes = dict[OutcomeKey, Outcome]


def outcomes_of(project: Project) -> Outcomes:
    found, outcomes = check_project(project), {}
    for kind, named in (("section", found.sections), ("layout", found.layouts)):
        for name, results in named.items():
            outcomes[OutcomeKey(kind, name, OVERALL)] = Outcome("", results.status, None)
            for check_id, check in results.checks.items():
                outcomes[OutcomeKey(kind, name, check_id)] = Outcome(
                    check.subject.full_title, check.status, check.ratio
                )
    return outcomes


class Difference(NamedTuple):
    """One result, then and now. It is None on the side where there was no such check."""

    key: OutcomeKey
    old: Outcome | None
    new: Outcome | None

    @property
    def subject(self) -> str:
        return f"{self.key.kind.capitalize()} “{self.key.name}”"

    @property
    def title(self) -> str:
        outcome = self.new or self.old
        return outcome.title if outcome and self.key.check_id != OVERALL else "Overall verdict"

    @property
    def texts(self) -> tuple[str, str]:
        old, new = self.old, self.new
        if (
            old and new and old.ratio and new.ratio and old.text == new.text
        ):  # The change is too small for the usual two decimals.
            return f"{old.ratio:#.4g} {old.status}", f"{new.ratio:#.4g} {new.status}"
        return old.text if old else "—", new.text if new else "—"

    @property
    def changes_verdict(self) -> bool:
        """A new check that passes changes no verdict, and neither does a ratio that only moves."""
        return (self.old.status if self.old else "pass") != (self.new.status if self.new else None)

    @property
    def words(self) -> str:
        then = _THEN.get(self.old.status, self.old.status) if self.old else "was not checked"
        if self.old and self.new and not self.changes_verdict:
            return f"Still {_NOW[self.new.status]}"
        return f"{then}, now {_NOW[self.new.status] if self.new else 'not checked'}".capitalize()


def differences(before: Outcomes, after: Outcomes) -> list[Difference]:
    """Each result that is new, is gone, changed its status, or moved by over 0.1 %. The most serious are first."""
    found = []
    for key in after | before:
        old, new = before.get(key), after.get(key)
        if old and new and old.status == new.status and math.isclose(old.ratio or 0, new.ratio or 0, rel_tol=1e-3):
            continue
        # Format 1 stored nothing for a section that had no checks, and such a section is incomplete.
        if key.check_id == OVERALL and not old and new and new.status == "incomplete":
            continue
        found.append(Difference(key, old, new))
    return sorted(found, key=_seriousness)


def _seriousness(change: Difference) -> tuple[bool, bool, int, bool]:
    now = list(_NOW).index(change.new.status) if change.new else len(_NOW)
    return not change.changes_verdict, change.key.check_id != OVERALL, now, change.old is None


def changed_outcomes(before: Outcomes, after: Outcomes) -> list[tuple[str, str, str]]:
    """The differences as (place, then, now)."""
    return [(f"{change.subject} › {change.title}", *change.texts) for change in differences(before, after)]
