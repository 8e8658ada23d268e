"""The simulated impact, in a few lines or about half a page."""

from reportlab.platypus import CondPageBreak, Flowable

from copestone.core.calc.results import Finding
from copestone.core.calc.steps import Given, Message, Value
from copestone.core.engine.simulation.outcome import Simulation
from copestone.core.engine.simulation.report import displacements, energy
from copestone.core.figures.cross_section.in_motion import at_its_peak
from copestone.core.figures.diagrams.impact_plots import history_plots
from copestone.core.figures.drawing.marks import Figure
from copestone.core.report.page import blocks
from copestone.core.report.page.blocks import WIDTH, SideBySide
from copestone.core.report.page.painter import FigureBox
from copestone.core.report.page.tables import table
from copestone.core.report.sheets.calculation.working import title_bar
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System

_HEIGHT = 140


def _title(finding: Finding, system: System) -> Flowable:
    return title_bar(f"{finding.subject.title}: {finding.headline.text(system)}", finding.subject.source)


def impact_in_brief(finding: Finding, run: Simulation, system: System) -> list[Flowable]:
    load = next(step.text(system) for step in finding.steps if isinstance(step, Message))
    force = Value(run.peak_force, dim.FORCE).text(system, 3)
    words = f"{load} The force peaks at {force}, as a 50 ms mean. The checks use the code's design loads instead."
    return [CondPageBreak(50), _title(finding, system), blocks.text(words, after=3)]


def impact_story(finding: Finding, run: Simulation, system: System) -> list[Flowable]:
    figures: list[Figure] = [at_its_peak(run, system), *history_plots(run, system)[:2]]
    row = SideBySide([FigureBox(figure, WIDTH / 3 - 8, _HEIGHT) for figure in figures], [WIDTH / 3] * 3, 2)
    load, model, *outcome = (step.text(system) for step in finding.steps if isinstance(step, Message))

    def shown(value: float | str) -> str:
        return value if isinstance(value, str) else Value(value, dim.SIZE).text(system, 3)

    moved = displacements(run)
    rows = [[str(place), *map(shown, values)] for place, *values in moved.rows]
    rows += [
        [step.title, Value(step.value, step.dimension).text(system, 3), ""]
        for step in finding.steps
        if isinstance(step, Given)
    ]
    total = Value(run.supplied, dim.ENERGY).text(system, 3)
    shares = ", ".join(f"{str(name).lower()} {share}" for name, _, share in energy(run).rows)
    return [
        CondPageBreak(_HEIGHT + 60),
        _title(finding, system),
        blocks.text(f"{load} {model}", after=3),
        row,
        table(["Result", *(name for name, _ in moved.columns[1:])], rows, snug=True),
        blocks.text(f"Where the energy of {total} went: {shares}.", before=3, after=2),
        *(blocks.text(words, after=2) for words in outcome),
    ]
