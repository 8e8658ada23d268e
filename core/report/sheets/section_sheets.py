"""The calculation sheets of one section."""

from reportlab.platypus import Flowable

from copestone.core.calc.results import Results
from copestone.core.engine.loads import loads_for
from copestone.core.figures.cross_section.section import SUPPORT, WALL, section_drawing, zoom_bounds
from copestone.core.figures.diagrams import catalog
from copestone.core.figures.drawing.marks import Figure
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.report.page import blocks
from copestone.core.report.page.blocks import WIDTH, SideBySide, heading
from copestone.core.report.page.painter import FigureBox
from copestone.core.report.page.tables import table
from copestone.core.report.sheets import basis, checks, inputs
from copestone.core.report.sheets.bar_sheets import bars_story, by_others_story
from copestone.core.report.sheets.working import Writer
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity

_CONSTANTS = {
    "US": "√(f′c × 1 psi) is the square root of f′c in psi, taken as a stress.",
    "SI": "Empirical formulas keep their US constants: 6.8948 MPa is one ksi, and 0.0068948 MPa is one psi.",
}


def section_story(section: Section, project: Project, results: Results, note: str = "") -> list[Flowable]:
    """A `note` stands above the verdict."""
    system, currency = project.units, project.prices.currency
    writer, grouped = Writer(system, currency), results.groups()
    story = [*heading(section.name, 0), *([blocks.text(note, after=4)] if note else [])]
    story += checks.summary_of(results, system, writer.anchors)
    story += [*by_others_story(section), *_drawings(section, results, system), *bars_story(section, project)]
    story += [*heading("Inputs", 1, 220), *inputs.input_tables(section, "Section", system, currency)]
    for name in dict.fromkeys(layer.product for layer in (section.wall.layers if section.wall else ())):
        story += inputs.input_tables(project.product(name), f"Product “{name}”", system, currency)
    story += [*heading("Basis", 1), *_basis(section, system), *basis.notes_of(results, system)]
    unshown = [diagram for diagram in catalog.available(results) if diagram is not catalog.BARS]
    firsts = [members[0].subject for members in grouped.values()]
    subjects = [*firsts, *(finding.subject for finding in results.findings.values())]
    for group, subject in {subject.group: subject for subject in subjects}.items():
        figures = [diagram for diagram in unshown if diagram.suits(subject)]
        unshown = [diagram for diagram in unshown if diagram not in figures]
        story += heading(group, 1, 230 if figures else 135)
        story += [row for diagram in figures for row in figure_rows(diagram.figures(section, results, system))]
        listed: set[object] = set()
        for family in checks.families(grouped.get(group, ())):
            story += checks.family_story(writer, family, "", listed)
        findings = [finding for finding in results.findings.values() if finding.subject.group == group]
        if findings:
            story.append(blocks.note("The following is for information only. It does not affect any check."))
        story += [item for finding in findings for item in writer.finding(finding)]
    return story


def figure_rows(figures: list[Figure]) -> list[Flowable]:
    pairs = [figures[index : index + 2] for index in range(0, len(figures), 2)]
    return [
        SideBySide([FigureBox(item, WIDTH / len(pair) - 8, 170) for item in pair], [WIDTH / len(pair)] * 2, 2)
        for pair in pairs
    ]


def _drawings(section: Section, results: Results, system: System) -> list[Flowable]:
    zooms = [zoom for zoom in zoom_bounds(section) if zoom in (SUPPORT, WALL)]
    drawings = [section_drawing(section, results, system, zoom) for zoom in zooms]
    for drawing, zoom in zip(drawings, zooms, strict=True):
        drawing.title = "Wall section" if zoom == WALL else "Detail at the roadway"
    height = 266 if len(drawings) > 1 else 255
    boxes = [SideBySide([FigureBox(drawing, WIDTH - 6, height)], [WIDTH], 7) for drawing in drawings]
    return [*heading("Drawing", 1, height + 50), *boxes] if boxes else []


def _basis(section: Section, system: System) -> list[Flowable]:
    loads = loads_for(section)
    if section.post_and_beam:
        level = "those of a post-and-beam rail"
    elif loads.level:
        level = loads.basis.level_name(loads.level)
        if section.moment_slab or section.wall:
            level += f", by {loads.basis.name}"
    else:
        level = "none, since the section has no test level"
    words = (
        f"Impact loads: {level}. A ratio is factored demand over factored capacity, and passes at 1.00 or less. "
        "In the outlines, x is positive toward the traffic and y is positive up from the roadway."
    )
    if section.barrier:
        words += f" {_CONSTANTS[system]}"
    story: list[Flowable] = [blocks.text(words)]
    rows = [
        (
            loads[name].title,
            *(quantity(item.value, item.dimension, system) if item else "—" for item in (old, loads[name])),
        )
        for name, old in loads.replaced.items()
    ]
    if rows:
        story += [*heading("Overrides", 2), table(("Item", "Tabulated", "Entered"), rows, snug=True)]
    return story
