"""Calculation sheets, as a PDF."""

from collections.abc import Collection

from copestone.core.design.compare import Comparison
from copestone.core.design.progress import Progress, stage
from copestone.core.engine.outcomes import check_project
from copestone.core.errors import InputError
from copestone.core.model.project import Project
from copestone.core.report import blocks, summary
from copestone.core.report.document import Chapter, bind
from copestone.core.report.layout_sheets import layout_story
from copestone.core.report.section_sheets import section_story
from copestone.core.report.tables import Cell, table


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
        chapters.append(("Section", section.name, section_story(section, project, found.sections[section.name])))
    return bind(chapters, project, stage(progress, 0.5, 1.0))


def comparison_sheet(comparison: Comparison, project: Project) -> bytes:
    rows: list[list[Cell]] = [["In all", *(summary.verdict(results) for results in comparison.results)]]
    bands, group = [], ""
    for subject, row in comparison.rows:
        if subject.group != group:
            bands.append(len(rows))
            rows.append([group := subject.group, *[""] * len(row)])
        cells = [blocks.text(summary.outcome(c), hue=c.status, align=1) if c else "—" for c in row]
        rows.append([subject.title, *cells])
    story = [
        *blocks.heading(comparison.title, 0),
        blocks.note("Demand over capacity. A dash marks a check that does not apply."),
        table(["Check", *comparison.columns], rows, bands=bands),
    ]
    for name, results in zip(comparison.columns, comparison.results, strict=True):
        story.append(blocks.text(f"{name}: {summary.governs(results, project.units)} governs.", after=2))
    return bind([("Subject", comparison.title, story)], project)
