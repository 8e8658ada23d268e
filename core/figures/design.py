"""Plots of a barrier search and of a study."""

import math
from collections.abc import Iterable, Sequence
from itertools import cycle

from copestone.core.design.search.barrier_search import Candidate, Search
from copestone.core.design.study import Study
from copestone.core.engine.simulation.report import PEAK_FORCE, PEAKS
from copestone.core.figures.drawing.marks import Axis, Plot
from copestone.core.figures.drawing.styles import SERIES
from copestone.core.model.fields import Point
from copestone.core.model.project import Project
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System

HIGHEST_RATIO = 3.0
_MAX_POINTS = 4000


def _points(candidates: Iterable[Candidate]) -> list[Point]:
    points = [(item.capacity, item.cost) for item in candidates]
    return points[:: len(points) // _MAX_POINTS + 1]


def cost_plot(search: Search, chosen: Candidate | None, project: Project) -> Plot:
    plot = Plot(
        f"{len(search.passing):,} of {search.examined:,} pass",
        Axis("Interior segment capacity", dim.FORCE, project.units),
        Axis(f"Cost, {project.prices.currency}", dim.PRICE_PER_LENGTH, project.units),
        from_zero=(False, False),
    )
    costs = [item.cost for item in search.candidates]
    plot.mark("Fails", _points(item for item in search.candidates if not item.passes), "series_muted", "speck")
    plot.mark("Passes", _points(search.passing), "series_pass", "speck")
    plot.add("Lowest cost", _points(search.frontier), "series_accent")
    plot.add("Demand", [(search.demand, min(costs)), (search.demand, max(costs))], "limit")
    plot.mark("Selected", _points(filter(None, [chosen])), "series_orange", "triangle")
    return plot


def study_plot(study: Study, checks: Sequence[str], system: System) -> Plot:
    varied, ends = study.input, (study.values[0], study.values[-1])
    name = varied.label.rpartition(" › ")[2]
    plot = Plot(
        f"Ratios versus {varied.label}",
        Axis(name, varied.dimension, system),
        Axis("Demand / capacity", dim.NUMBER, system),
        from_zero=(False, True),
    )
    top = 1.0
    for key, style in zip(checks, cycle(SERIES)):
        ratios = [min(ratio, HIGHEST_RATIO) for ratio in study.ratios[key]]
        top = max([top, *(ratio for ratio in ratios if not math.isnan(ratio))])
        plot.add(study.titles[key], list(zip(study.values, ratios, strict=True)), style, "speck")
    plot.add("Limit", [(value, 1.0) for value in ends], "limit")
    if ends[0] <= varied.value <= ends[1]:
        plot.add("This design", [(varied.value, 0.0), (varied.value, top)], "guide")
    return plot


def simulated_plot(study: Study, keys: Sequence[str], system: System) -> Plot:
    """Displacements, or else the force alone."""
    varied, is_force = study.input, list(keys) == [PEAK_FORCE]
    up = Axis("Force, 50 ms mean", dim.FORCE, system) if is_force else Axis("Displacement", dim.SIZE, system)
    across = Axis(varied.label.rpartition(" › ")[2], varied.dimension, system)
    title = f"Simulated {'force' if is_force else 'displacement'} versus {varied.label}"
    plot = Plot(title, across, up, from_zero=(False, True))
    for key, style in zip((key for key in keys if key in study.simulated), cycle(SERIES)):
        plot.add(PEAKS.get(key, ""), list(zip(study.values, study.simulated[key], strict=True)), style, "speck")
    if study.values[0] <= varied.value <= study.values[-1]:
        plot.add("This design", [(varied.value, 0.0), (varied.value, plot.bounds[3] / 1.06)], "guide")
    return plot
