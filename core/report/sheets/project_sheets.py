"""Calculation sheets, as a PDF."""

from collections.abc import Collection, Iterator

from reportlab.platypus import Flowable

from copestone.core.design.compare import Comparison
from copestone.core.design.progress import Progress, stage
from copestone.core.engine.layout.along import Along
from copestone.core.engine.outcomes import ProjectResults, check_project
from copestone.core.errors import InputError
from copestone.core.model.layout import Layout
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.sheet_notes import SheetNote
from copestone.core.report import summary
from copestone.core.report.options import LENGTHS, USUAL, SheetLength, SheetOptions
from copestone.core.report.page import blocks
from copestone.core.report.page.document import Chapter, bind
from copestone.core.report.page.references import Bookmark
from copestone.core.report.page.tables import SheetCell, table
from copestone.core.report.sheets import notes, sources
from copestone.core.report.sheets.calculation.calculations import AlreadyWorked, Calculations
from copestone.core.report.sheets.changes import changes_story
from copestone.core.report.sheets.contents import contents_story
from copestone.core.report.sheets.cover import cover_story
from copestone.core.report.sheets.design.layout_sheets import layout_story, schedule_story
from copestone.core.report.sheets.design.section_sheets import section_story
from copestone.core.report.sheets.subject.printed import Printed
from copestone.core.report.sheets.subject.stations import GoverningPlaces
from copestone.core.report.unconfirmed import marked_values
from copestone.core.storage.revisions import restored, revision_named

Names = Collection[str] | None
# How many items of a story its heading takes.
_TITLE = 3
_NAMES = {"summary": "Summary of the calculations", "standard": "Calculations", "full": "Calculations in full"}


def project_sheets(
    project: Project,
    progress: Progress | None = None,
    sections: Names = None,
    layouts: Names = None,
    options: SheetOptions = USUAL,
) -> bytes:
    """Everything, or the named `sections` and `layouts`. A layout brings the sections that it uses."""
    if options.length not in LENGTHS:
        raise InputError(f"“{options.length}” is not one of {', '.join(LENGTHS)}", "Length")
    since = None if options.since is None else revision_named(project, options.since)
    if options.revision is not None:
        project = restored(project, revision_named(project, options.revision))
    shown = _only(project, sections, layouts)
    if not shown.sections and not shown.layouts:
        raise InputError("there is no section or layout to print")
    found = check_project(shown, stage(progress, 0.0, 0.3))
    subjects = _subjects(shown, found, options.length)
    marked, recorded = marked_values(shown, found), {item.key for item in options.confirmations}
    waiting, headings = list(project.sheet_notes), list[Flowable]()

    def closing() -> list[Flowable]:
        story = sources.to_confirm_story(marked, options.confirmations)
        if options.length != "summary":
            story += sources.sources_story([printed.results for printed in subjects], project.units)
        return story

    def written() -> Iterator[Chapter]:
        already: AlreadyWorked = {}
        is_alone = len(subjects) == 1 and not since
        for index, printed in enumerate(subjects):
            story = _noted(_story(printed, found, subjects[:index], already), _notes_of(printed))
            yield printed.kind, printed.name, story + closing() if is_alone else story
        if since:
            before = _only(restored(project, since), sections, layouts)
            yield "Subject", f"Changes since {since.name}", changes_story(since, before, shown, found.patterns)
        if not is_alone and (story := closing()):
            yield "Subject", "Values to confirm, and sources", story

    def chapters() -> Iterator[Chapter]:
        for kind, name, story in written():
            noted, waiting[:] = notes.with_notes(story, waiting)
            headings.extend(item for item in noted if isinstance(item, Bookmark))
            yield kind, name, noted

    def cover() -> Chapter:
        front = cover_story(subjects, len(marked), sum(item.key in recorded for item in marked))
        front += [line for note in waiting for line in notes.note_story(note, stray=True)]
        return "Subject", _NAMES[options.length], front + contents_story(headings)

    binding, count = stage(progress, 0.3, 1.0), len(subjects) + bool(since) + 2
    pdf = bind(chapters(), project, lambda done: binding(done / count), cover)
    binding(1.0)
    return pdf


def note_parts(project: Project, owner: Project | Section | Layout, progress: Progress | None = None) -> dict[str, str]:
    """The key and the title of each heading and check on the `owner`'s sheets that can take a note."""
    if isinstance(owner, Project):
        return {title: title for title in (sources.TO_CONFIRM, sources.SOURCES)}
    shown = _only(project, [], [owner.name]) if isinstance(owner, Layout) else _only(project, [owner.name], [])
    found = check_project(shown, progress)
    return notes.parts_in(_story(_subjects(shown, found, "standard")[0], found, [], {})[_TITLE:])


def _only(project: Project, sections: Names, layouts: Names) -> Project:
    walls = tuple(layout for layout in project.layouts if layouts is None or layout.name in layouts)
    used = {zone.section for layout in walls for zone in layout.zones}
    parts = tuple(item for item in project.sections if sections is None or item.name in {*sections, *used})
    return project.but(sections=parts, layouts=walls)


def _subjects(project: Project, found: ProjectResults, length: SheetLength) -> list[Printed]:
    """Each wall, with the sections that are its patterns, and then each section that stands alone."""
    subjects = []
    for layout in project.layouts:
        results, used = found.layouts[layout.name], {zone.section for zone in layout.zones} & found.patterns
        along = results.detail(Along)
        assert along
        patterns = [section for section in project.sections if section.name in used]
        places = GoverningPlaces(layout, project, along)
        subjects.append(Printed(layout.name, project, results, patterns, length, places))
    alone = (section for section in project.sections if section.name not in found.patterns)
    return subjects + [Printed(item.name, project, found.sections[item.name], [item], length) for item in alone]


def _story(printed: Printed, found: ProjectResults, earlier: list[Printed], already: AlreadyWorked) -> list[Flowable]:
    findings = list(printed.results.findings.values())
    if printed.places:
        drawn = {section.name: other.title for other in reversed(earlier) for section in other.sections}
        story = layout_story(printed, found.sections, drawn)
        findings += [
            finding._replace(subject=finding.subject.titled(f"Section “{section.name}” › {finding.subject.title}"))
            for section in printed.sections
            if section.name not in drawn
            for finding in found.sections[section.name].findings.values()
            # A pattern's wall has a height of its own, which may stand nowhere along the layout.
            if not finding.subject.component.of_the_wall
        ]
    else:
        story = section_story(printed)
    if printed.length == "summary":
        return story
    story += Calculations(printed, already).story(findings)
    return story + (schedule_story(printed) if printed.places else [])


def _notes_of(printed: Printed) -> list[SheetNote]:
    own = printed.places.layout.sheet_notes if printed.places else ()
    return [*own, *(note for section in printed.sections for note in section.sheet_notes)]


def _noted(story: list[Flowable], written: list[SheetNote]) -> list[Flowable]:
    """Notes whose part is not on these sheets follow the title."""
    story, strays = notes.with_notes(story, written)
    return [*story[:_TITLE], *(line for note in strays for line in notes.note_story(note, stray=True)), *story[_TITLE:]]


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
