"""Calculation sheets, as a PDF."""

from collections.abc import Collection

from reportlab.platypus import Flowable

from copestone.core.design.compare import Comparison
from copestone.core.design.progress import Progress, stage
from copestone.core.engine.outcomes import PATTERN_NOTE, ProjectResults, check_project
from copestone.core.errors import InputError
from copestone.core.model.project import Project
from copestone.core.report import summary
from copestone.core.report.page import blocks
from copestone.core.report.page.document import Chapter, bind
from copestone.core.report.page.tables import SheetCell, table
from copestone.core.report.sheets.layout_sheets import layout_story
from copestone.core.report.sheets.section_sheets import section_story

_OWN_HEIGHT = (
    "A section that a wall uses is a pattern, which the wall checks at each of its own stations. Its own sheets give "
    "its inputs, and its results as it is drawn; those results do not count in the verdict."
)


def project_sheets(
    project: Project,
    progress: Progress | None = None,
    sections: Collection[str] | None = None,
    layouts: Collection[str] | None = None,
) -> bytes:
    """Everything, or the named `sections` and `layouts`. A layout brings the sections that it uses."""
    walls = tuple(layout for layout in project.layouts if layouts is None or layout.name in layouts)
    used = {zone.section for layout in walls for zone in layout.zones}
    parts = tuple(item for item in project.sections if sections is None or item.name in {*sections, *used})
    if not parts and not walls:
        raise InputError("there is no section or layout to print")
    found = check_project(project.but(sections=parts, layouts=walls), stage(progress, 0.0, 0.3))
    chapters: list[Chapter] = []
    for layout in walls:
        chapters.append(("Wall", layout.name, layout_story(layout, project, found.layouts[layout.name])))
    for index, section in enumerate(parts):
        stage(progress, 0.3, 0.5)(index / len(parts))
        note = PATTERN_NOTE if section.name in found.patterns else ""
        chapters.append(("Section", section.name, section_story(section, project, found.sections[section.name], note)))
    if len(chapters) > 1:
        chapters.insert(0, ("Subject", "Summary", _cover(found, project)))
    return bind(chapters, project, stage(progress, 0.5, 1.0))


def _cover(found: ProjectResults, project: Project) -> list[Flowable]:
    """So that the first page never shows a pass when something further on fails."""
    named = [
        (f"{'Wall' if kind == 'layout' else 'Section'} “{name}”", results) for kind, name, results in found.deciding
    ]
    statuses = [results.status for _, results in named]
    status = next(status for status in ("fail", "incomplete", "pass") if status in statuses)
    unmet = len(statuses) - statuses.count("pass")
    verdict = "Every check passes"
    if unmet and len(named) == 1:
        verdict = f"{named[0][0]} does not pass"
    elif unmet:
        verdict = f"{unmet} of these {len(named)} {'does' if unmet == 1 else 'do'} not pass"
    rows: list[list[SheetCell]] = [
        [name, f"{summary.MARKS[results.status]} {summary.verdict(results)}", summary.governs(results, project.units)]
        for name, results in named
    ]
    rows += [
        [f"Section “{name}”", "Pattern", "Checked along the wall"] for name in found.sections if name in found.patterns
    ]
    story = [
        *blocks.heading(project.name, 0),
        blocks.text(f"{summary.MARKS[status]} {verdict}", 11, status, after=6),
        table(["Contents", "Result", "Governing"], rows, (0, 1, 2), dict(enumerate(statuses))),
    ]
    if found.patterns:
        story.append(blocks.note(_OWN_HEIGHT))
    return story


def comparison_sheet(comparison: Comparison, project: Project) -> bytes:
    rows: list[list[SheetCell]] = [["Overall", *(summary.verdict(results) for results in comparison.results)]]
    bands, group = [], ""
    for subject, row in comparison.rows:
        if subject.group != group:
            bands.append(len(rows))
            rows.append([group := subject.group, *[""] * len(row)])
        cells = [blocks.text(summary.outcome(c), hue=c.status, align=1) if c else "—" for c in row]
        rows.append([subject.title, *cells])
    story = [
        *blocks.heading(comparison.title, 0),
        blocks.note("Each value is a demand/capacity ratio. A dash marks a check that does not apply."),
        table(["Check", *comparison.columns], rows, bands=bands),
    ]
    for name, results in zip(comparison.columns, comparison.results, strict=True):
        story.append(blocks.text(f"{name}: {summary.governs(results, project.units)} governs.", after=2))
    return bind([("Subject", comparison.title, story)], project)
