"""What the sheets give of a section before its calculations: its drawings, its inputs and its basis."""

from reportlab.platypus import Flowable

from copestone.core.calc.results import Results
from copestone.core.figures.cross_section.section import SUPPORT, WALL, section_drawing, zoom_bounds
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.report.page.blocks import WIDTH, SideBySide, heading
from copestone.core.report.page.painter import FigureBox
from copestone.core.report.sheets import basis, checks, inputs
from copestone.core.report.sheets.bar_sheets import bars_story
from copestone.core.report.sheets.printed import Printed
from copestone.core.units.dimensions import System


def section_story(printed: Printed) -> list[Flowable]:
    (section,), project = printed.sections, printed.project
    story = [*heading(section.name, 0), *drawings_story(section, printed.results, printed.system)]
    if printed.length != "summary":
        story += [*bars_story(section, project), *inputs_story(section, project)]
    return [*story, *basis.basis_story(printed), *checks.summary_of(printed)]


def inputs_story(section: Section, project: Project, title: str = "Inputs") -> list[Flowable]:
    system, currency = project.units, project.prices.currency
    story = [*heading(title, 1, 160), *inputs.input_tables(section, "Section", system, currency)]
    for name in dict.fromkeys(layer.product for layer in (section.wall.layers if section.wall else ())):
        story += inputs.product_tables(project, name)
    return story


def drawings_story(section: Section, results: Results, system: System, title: str = "Drawing") -> list[Flowable]:
    zooms = [zoom for zoom in zoom_bounds(section) if zoom in (SUPPORT, WALL)]
    drawings = [section_drawing(section, results, system, zoom) for zoom in zooms]
    for drawing, zoom in zip(drawings, zooms, strict=True):
        drawing.title = "Wall section" if zoom == WALL else "Detail at the roadway"
    height = 266 if len(drawings) > 1 else 255
    boxes = [SideBySide([FigureBox(drawing, WIDTH - 6, height)], [WIDTH], 7) for drawing in drawings]
    return [*heading(title, 1, height + 50), *boxes] if boxes else []
