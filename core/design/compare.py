"""Sections side by side, or one section under every impact basis or code edition."""

from collections.abc import Sequence
from typing import NamedTuple

from copestone.core.calc.results import Check, Results
from copestone.core.calc.subjects import Subject
from copestone.core.design.progress import Progress, stage
from copestone.core.engine.section import check_section
from copestone.core.errors import InputError
from copestone.core.model.bases import BASES
from copestone.core.model.editions import EDITIONS
from copestone.core.model.project import Project
from copestone.core.model.section import Section


class Comparison(NamedTuple):
    """A row holds None for a column that has no such check. The rows of a group are adjacent."""

    title: str
    columns: list[str]
    rows: list[tuple[Subject, list[Check | None]]]
    results: list[Results]


def compare_sections(sections: Sequence[Section], project: Project, progress: Progress | None = None) -> Comparison:
    if not sections:
        raise InputError("there are no sections to compare")
    return _compare("Sections compared", [section.name for section in sections], sections, project, progress)


def compare_bases(section: Section, project: Project, progress: Progress | None = None) -> Comparison:
    sections = [section.but(impact_basis=basis) for basis in BASES]
    return _compare(f"“{section.name}” under each impact basis", list(BASES), sections, project, progress)


def compare_editions(section: Section, project: Project, progress: Progress | None = None) -> Comparison:
    """An agency's rules and the section's overrides hold in every column."""
    if not section.wall:
        raise InputError("the code edition is chosen for a wall, and it has none", f"Section “{section.name}”")
    sections = [section.but(wall=section.wall.but(edition=edition)) for edition in EDITIONS]
    return _compare(f"“{section.name}” under each code edition", list(EDITIONS), sections, project, progress)


def _compare(
    title: str, columns: list[str], sections: Sequence[Section], project: Project, progress: Progress | None
) -> Comparison:
    report, every = stage(progress), list[Results]()
    for section in sections:
        report(len(every) / len(sections))
        every.append(check_section(section, project))
    report(1.0)
    groups: dict[str, dict[str, Subject]] = {}
    for results in every:
        for check in results.checks.values():
            groups.setdefault(check.subject.group, {}).setdefault(check.id, check.subject)
    subjects = {key: subject for group in groups.values() for key, subject in group.items()}
    rows = [(subject, [results.checks.get(key) for results in every]) for key, subject in subjects.items()]
    return Comparison(title, columns, rows, every)
