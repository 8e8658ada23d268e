"""A whole project's results, and how two sets of them differ."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from copestone.core.calc.results import Results
from copestone.core.engine.layout.along import check_layout
from copestone.core.engine.section import check_section
from copestone.core.model.project import Project
from copestone.core.units.format import ratio


class ProjectResults(NamedTuple):
    sections: dict[str, Results]
    layouts: dict[str, Results]

    @property
    def passes(self) -> bool:
        every = [*self.sections.values(), *self.layouts.values()]
        return bool(every) and all(results.status == "pass" for results in every)


def check_project(
    project: Project, progress: Callable[[float], None] | None = None, known: Mapping[str, Results] | None = None
) -> ProjectResults:
    """`known` holds the finished results of layouts that need not be checked again."""
    found = ProjectResults({}, {})
    count = len(project.sections) + len(project.layouts)

    def step(part: float = 0.0) -> None:
        if progress:
            progress((len(found.sections) + len(found.layouts) + part) / count)

    for section in project.sections:
        step()
        found.sections[section.name] = check_section(section, project)
    for layout in project.layouts:
        found.layouts[layout.name] = (known or {}).get(layout.name) or check_layout(layout, project, progress=step)
    return found


class Outcome(NamedTuple):
    title: str
    status: str
    ratio: float | None

    @property
    def text(self) -> str:
        return f"{ratio(self.ratio)} {self.status}"


# By the section or layout, and the check's id.
Outcomes = dict[tuple[str, str], Outcome]


def outcomes_of(project: Project) -> Outcomes:
    found = check_project(project)
    return {
        (f"{kind} “{name}”", key): Outcome(f"{check.subject.group} › {check.subject.title}", check.status, check.ratio)
        for kind, named in (("Section", found.sections), ("Layout", found.layouts))
        for name, results in named.items()
        for key, check in results.checks.items()
    }


def changed_outcomes(before: Outcomes, after: Outcomes) -> list[tuple[str, str, str]]:
    """(place, then, now) for each check that came, went, changed its status, or moved by more than 0.1 %."""
    changes = []
    for key in before | after:
        old, new = before.get(key), after.get(key)
        if old and new and old.status == new.status and math.isclose(old.ratio or 0, new.ratio or 0, rel_tol=1e-3):
            continue
        title = (new or before[key]).title
        changes.append((f"{key[0]} › {title}", old.text if old else "—", new.text if new else "—"))
    return changes
