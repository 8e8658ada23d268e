"""The figures that support the checks: free bodies, yield lines, cuts and slip surfaces."""

from collections.abc import Sequence
from dataclasses import replace

from reportlab.platypus import Flowable

from copestone.core.calc.results import Check, Results, worst
from copestone.core.engine.concrete.cut_lines import CutLines
from copestone.core.engine.section import check_concrete, check_section
from copestone.core.figures.diagrams import catalog
from copestone.core.figures.diagrams.cut_figure import cut_figure
from copestone.core.figures.diagrams.slip_diagrams import slip_surface
from copestone.core.figures.drawing.marks import Drawing, Figure
from copestone.core.model.section import Section
from copestone.core.report.page.blocks import WIDTH, SideBySide
from copestone.core.report.page.painter import FigureBox
from copestone.core.report.sheets.subject.families import is_slip
from copestone.core.report.sheets.subject.printed import Printed


def _results(printed: Printed, section: Section, searches: bool) -> Results:
    return check_section(section, printed.project, searches) if printed.places else printed.results


class GroupFigures:
    """Each diagram is printed once, with the first group that it suits. Only the full sheets have its plots."""

    def __init__(self, printed: Printed) -> None:
        self.printed = printed
        # The bars are drawn with the section, and each cut and slip surface with its own check.
        apart = catalog.BARS, catalog.SLIPS
        self._unshown = [item for item in catalog.DIAGRAMS if item not in apart and item.needs is not CutLines]

    def of(self, checks: Sequence[Check]) -> list[Flowable]:
        """On the standard sheets, a group has one row: its first drawing, and its governing slip surface."""
        slip, other = (worst(check for check in checks if is_slip(check) == wanted) for wanted in (True, False))
        figures = self._diagrams(other) if other else []
        if self.printed.length == "full":
            return figure_rows(figures)
        drawings = [figure for figure in figures if isinstance(figure, Drawing)]
        return figure_rows([*drawings[:1], *(slip_drawing(self.printed, slip) if slip else [])], 135 if slip else 120)

    def _diagrams(self, check: Check) -> list[Figure]:
        printed = self.printed
        suited = [diagram for diagram in self._unshown if diagram.suits(check.subject)]
        if not suited or not (section := printed.section_of(check)):
            return []
        self._unshown = [diagram for diagram in self._unshown if diagram not in suited]
        results = _results(printed, section, searches=False)
        available = [diagram for diagram in catalog.available(results) if diagram in suited]
        return [
            _placed(printed, check, it) for one in available for it in one.figures(section, results, printed.system)
        ]


def _placed(printed: Printed, check: Check, figure: Figure) -> Figure:
    at = printed.station(check)
    return replace(figure, title=f"{figure.title}, at Sta. {at}") if at else figure


def figure_rows(figures: list[Figure], height: float = 170) -> list[Flowable]:
    pairs = [figures[index : index + 2] for index in range(0, len(figures), 2)]
    return [
        SideBySide([FigureBox(item, WIDTH / len(pair) - 8, height) for item in pair], [WIDTH / len(pair)] * 2, 2)
        for pair in pairs
    ]


def slip_drawing(printed: Printed, check: Check) -> list[Figure]:
    section = printed.section_of(check)
    drawing = section and slip_surface(_results(printed, section, searches=True), check.subject, printed.system)
    return [_placed(printed, check, drawing)] if drawing else []


def small_cut(printed: Printed, check: Check, width: float, height: float, bars: bool) -> Flowable | None:
    if check.subject.component.of_the_wall or not (section := printed.section_of(check)):
        return None
    cuts = (check_concrete(section) if printed.places else printed.results).detail(CutLines)
    if not cuts or check.id not in cuts.lines:
        return None
    return FigureBox(cut_figure(section, cuts.lines[check.id], bars, check.subject.region), width, height, False)
