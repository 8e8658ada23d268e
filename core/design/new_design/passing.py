"""A new design that passes. Where its first sizes fall short, the program's own sizing and fixes take over."""

from copestone.core.design.fixes.section_fixes import fixes_for
from copestone.core.design.new_design.answers import CHOICES, Answers, why_not
from copestone.core.design.new_design.first_sizes import first_project
from copestone.core.design.progress import Progress, stage
from copestone.core.design.sizing.section_sizing import size_section
from copestone.core.engine.section import check_section
from copestone.core.errors import InputError
from copestone.core.model.project import Project
from copestone.core.sketch.problems import verify

_MAXIMUM_FIXES = 6


def new_design(answers: Answers, progress: Progress | None = None) -> Project:
    for question in CHOICES:
        if reason := why_not(answers, question, getattr(answers, question)):
            raise InputError(reason)
    project = made_to_pass(verify(first_project(answers)), progress)
    name = f"{answers.basis.level_name(answers.level)} {answers.barrier} barrier"
    return project.but(name=name)


def made_to_pass(project: Project, progress: Progress | None = None) -> Project:
    """`project` has one section. A fix changes the least, so sizing is the last resort."""
    section = project.sections[0]
    for _ in range(_MAXIMUM_FIXES):
        results = check_section(section, project)
        if results.status == "pass":
            return project.but(sections=(section,))
        worst = results.governing
        if not (worst and (fixes := fixes_for(section, project, worst.subject, stage(progress, 0.0, 0.0)))):
            break
        section = fixes[0].section
    if sized := size_section(section, project, progress=progress).section:
        return project.but(sections=(sized,))
    raise InputError("no passing design was found for these choices; start from a template instead")
