"""What the sheets give of a section before its calculations: its drawings, its inputs and its basis."""

from reportlab.platypus import Flowable

from copestone.core.calc.results import Results
from copestone.core.engine.concrete.cut_lines import CutLines
from copestone.core.figures.cross_section.section import SUPPORT, WALL, section_drawing, zoom_bounds
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.report.page.blocks import WIDTH, SideBySide, heading, note
from copestone.core.report.page.painter import FigureBox
from copestone.core.report.sheets.design import basis, inputs
from copestone.core.report.sheets.design.bar_sheets import bars_story
from copestone.core.report.sheets.subject import checks
from copestone.core.report.sheets.subject.printed import Printed

_HEIGHT = 260


def section_story(printed: Printed) -> list[Flowable]:
    (section,) = printed.sections
    story = [*heading(section.name, 0), *described(printed, section, printed.results)]
    return [*story, *basis.basis_story(printed), *checks.summary_of(printed)]


def described(printed: Printed, section: Section, results: Results, remark: str = "") -> list[Flowable]:
    """Its drawings, with any `remark` under them, and its inputs."""
    project, named = printed.project, f" of “{section.name}”" if len(printed.sections) > 1 else ""
    drawings = [*_drawings(printed, section, results, f"Section and loads{named}"), *([note(remark)] if remark else [])]
    if printed.length == "summary":
        return drawings
    return [
        *bars_story(section, project, f"Sizes and reinforcement{named}"),
        *drawings,
        *_inputs(section if printed.length == "full" else _without_response(section), project, f"Inputs{named}"),
    ]


def _without_response(section: Section) -> Section:
    """Only the full sheets give the response to an impact. A crash record's occupant risk is on all."""
    return section if section.dynamics and section.dynamics.record else section.but(dynamics=None)


def _inputs(section: Section, project: Project, title: str) -> list[Flowable]:
    system, currency = project.units, project.prices.currency
    story = [*heading(title, 1, 160), *inputs.input_tables(section, "Section", system, currency)]
    for name in dict.fromkeys(layer.product for layer in (section.wall.layers if section.wall else ())):
        story += inputs.product_tables(project, name)
    return story


def _drawings(printed: Printed, section: Section, results: Results, title: str) -> list[Flowable]:
    zooms = [zoom for zoom in zoom_bounds(section) if zoom in (SUPPORT, WALL)]
    if printed.length == "standard" and WALL in zooms:
        # The detail of its sizes has just shown the concrete, and the wall's section has the loads.
        zooms = [WALL]
    # At the wall's scale the governing cut cannot be seen, and its label would hide the slab.
    uncut = Results()
    uncut.include(results)
    uncut.details.pop(CutLines, None)
    drawings = [section_drawing(section, uncut if zoom == WALL else results, printed.system, zoom) for zoom in zooms]
    for drawing, zoom in zip(drawings, zooms, strict=True):
        drawing.title = "Wall section" if zoom == WALL else "Detail at the roadway"
    # Strata and strip loads take room below and above the wall.
    is_tall = section.wall and (section.wall.strata or section.wall.strip_loads)
    heights = [_HEIGHT + 90 if is_tall and zoom == WALL else _HEIGHT for zoom in zooms]
    figures = (FigureBox(drawing, WIDTH - 6, height) for drawing, height in zip(drawings, heights, strict=True))
    boxes = [SideBySide([figure], [WIDTH], 4) for figure in figures]
    return [*heading(title, 1, heights[0] + 42), *boxes] if boxes else []
