"""The simulated impact's histories, and its peak beside the crash tests."""

import numpy as np

from copestone.core.calc.kinds import Array
from copestone.core.calc.results import Results
from copestone.core.engine.dynamics.response import INTENDED_MOVEMENT, Response, crash_tests
from copestone.core.engine.simulation.outcome import Simulation
from copestone.core.figures.drawing.marks import Axis, Figure, Plot
from copestone.core.model.fields import Point
from copestone.core.model.section import Section
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension, System
from copestone.core.units.format import quantity

_STRETCHES = 36
# The plots end when the top stays this near to its last place, as a share of its peak.
_SETTLED = 0.04


def duration(run: Simulation) -> int:
    """How many steps are worth showing."""
    top = run.top.history
    busy = (np.abs(top - top[-1]) > _SETTLED * np.abs(top).max()) | (run.force != 0)
    return min(round(1.15 * max(busy.nonzero()[0], default=len(top))) + 2, len(top))


def _curve(run: Simulation, values: Array, steps: int) -> list[Point]:
    """The lowest and highest point of each stretch of time, which keeps every peak."""
    each = -(-steps // _STRETCHES)
    table = np.pad(values[:steps], (0, -steps % each), "edge").reshape(-1, each)
    starts = np.arange(len(table)) * each
    kept = np.unique(np.minimum([0, steps - 1, *(starts + table.argmin(1)), *(starts + table.argmax(1))], steps - 1))
    return list(zip(run.time[kept].tolist(), values[kept].tolist(), strict=True))


def histories(section: Section, results: Results, system: System) -> list[Figure]:
    run = results.detail(Simulation)
    assert run
    return list(history_plots(run, system))


def history_plots(run: Simulation, system: System) -> list[Plot]:
    """Force, displacement and rotation, and the layers' loads where there is a wall."""
    steps = duration(run)

    def plot(title: str, name: str, dimension: Dimension, *lines: tuple[str, Array, str]) -> Plot:
        made = Plot(
            title, Axis("Time", dim.TIME, system), Axis(name, dimension, system), from_zero=(not run.time[0], True)
        )
        for label, values, style in lines:
            made.add(label, _curve(run, values, steps), style)
        return made

    places = (
        ("Top", run.top, "series_accent"),
        ("Coping", run.base, "series_orange"),
        ("Panel", run.panel, "series_teal"),
    )
    moved = [(name, found.history, style) for name, found, style in places if found]
    plots = [
        plot("Force on the barrier", "Force", dim.FORCE, ("", run.force, "series_fail")),
        plot("Displacement", "Outward", dim.SIZE, *moved),
        plot("Rotation of the slab", "Rotation", dim.ANGLE, ("", run.rotation.history, "series_violet")),
    ]
    if run.layers:
        first = run.layers[0]
        alike = (layer for layer in run.layers if layer.per_length == first.per_length)
        styles = ("series_teal", "dashed_muted")
        loads = [(f"Layer {layer.number}", layer.history, style) for layer, style in zip(alike, styles, strict=False)]
        name = "Load" if first.per_length else "Per strip or mat"
        plots.append(plot("Load added to layers", name, dim.TENSION if first.per_length else dim.FORCE, *loads))
    return plots


def beside_tests(section: Section, results: Results, system: System) -> list[Figure]:
    run, rigid = results.detail(Simulation), results.detail(Response)
    assert run
    moved, tests, body = Axis("At the top", dim.SIZE, system), crash_tests(), run.model.body
    plots = [
        Plot("Displacement versus force", Axis("Force, 50 ms mean", dim.FORCE, system), moved),
        Plot("Displacement versus slab size", Axis("Slab plan area", dim.SURFACE, system), moved),
    ]
    for vehicle, symbol in (("bogie", "square"), ("pickup", "triangle")):
        own = [test for test in tests if test[1].startswith(vehicle)]
        plots[0].mark(f"Measured, {vehicle}", [(force, top) for *_, force, top, _ in own], "series_muted", symbol)
        by_area = [(width * length, top) for _, _, width, length, _, top, _ in own]
        plots[1].mark(f"Measured, {vehicle}", by_area, "series_muted", symbol)
    area = body.shape.width * body.length
    for plot, x in zip(plots, (run.peak_force, area), strict=True):
        plot.mark("This section, simulated", [] if run.ending else [(x, run.top.peak)], "series_accent")
        line = [(0.0, INTENDED_MOVEMENT), (plot.bounds[2] / 1.06, INTENDED_MOVEMENT)]
        plot.add(quantity(INTENDED_MOVEMENT, dim.SIZE, system, 3), line, "limit")
    if rigid and not rigid.tips:
        plots[1].mark("As a rigid body", [(area, rigid.top_movement)], "series_orange")
    return list(plots)
