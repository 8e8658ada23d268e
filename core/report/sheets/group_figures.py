"""The figures that support the checks: free bodies, yield lines, cuts and slip surfaces."""

from reportlab.platypus import Flowable

from copestone.core.calc.results import Check, Results
from copestone.core.engine.concrete.cut_lines import CutLines
from copestone.core.engine.section import check_concrete, check_section
from copestone.core.figures.diagrams import catalog
from copestone.core.figures.diagrams.cut_figure import cut_figure
from copestone.core.figures.diagrams.slip_diagrams import slip_surface
from copestone.core.figures.drawing.marks import Drawing, Figure
from copestone.core.model.section import Section
from copestone.core.report.page.blocks import WIDTH, SideBySide
from copestone.core.report.page.painter import FigureBox
from copestone.core.report.sheets.printed import Printed

_SLIP_HEIGHT = 150


def _results(printed: Printed, section: Section, searches: bool) -> Results:
    return check_section(section, printed.project, searches) if printed.places else printed.results


class GroupFigures:
    """Each diagram is printed once, with the first group that it suits. Only the full sheets have its plots."""

    def __init__(self, printed: Printed) -> None:
        self.printed = printed
        # The bars are drawn with the section, and each cut and slip surface with its own check.
        apart = catalog.BARS, catalog.SLIPS
        self._unshown = [item for item in catalog.DIAGRAMS if item not in apart and item.needs is not CutLines]

    def of(self, governing: Check) -> list[Flowable]:
        printed = self.printed
        suited = [diagram for diagram in self._unshown if diagram.suits(governing.subject)]
        if not suited or not (section := printed.section_of(governing)):
            return []
        self._unshown = [diagram for diagram in self._unshown if diagram not in suited]
        results, full = _results(printed, section, searches=False), printed.length == "full"
        figures = [
            figure
            for diagram in catalog.available(results)
            if diagram in suited
            for figure in diagram.figures(section, results, printed.system)
            if full or isinstance(figure, Drawing)
        ]
        for figure in figures if (at := printed.station(governing)) else ():
            figure.title += f", at {at}"
        return figure_rows(figures, 170 if full else 128)


def figure_rows(figures: list[Figure], height: float = 170) -> list[Flowable]:
    pairs = [figures[index : index + 2] for index in range(0, len(figures), 2)]
    return [
        SideBySide([FigureBox(item, WIDTH / len(pair) - 8, height) for item in pair], [WIDTH / len(pair)] * 2, 2)
        for pair in pairs
    ]


def slip_figure(printed: Printed, check: Check) -> list[Flowable]:
    if not (section := printed.section_of(check)):
        return []
    drawing = slip_surface(_results(printed, section, searches=True), check.subject, printed.system)
    return [FigureBox(drawing, WIDTH, _SLIP_HEIGHT, titled=False)] if drawing else []


def small_cut(printed: Printed, check: Check, width: float, height: float, bars: bool) -> Flowable | None:
    if check.subject.component.of_the_wall or not (section := printed.section_of(check)):
        return None
    cuts = (check_concrete(section) if printed.places else printed.results).detail(CutLines)
    if not cuts or check.id not in cuts.lines:
        return None
    return FigureBox(cut_figure(section, cuts.lines[check.id], bars, check.subject.region), width, height, False)
