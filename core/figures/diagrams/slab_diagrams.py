"""Diagrams of the barrier and its slab: the free body, the yield lines, the panel and the response."""

from collections.abc import Sequence
from itertools import chain, pairwise

import numpy as np
import shapely

from copestone.core.calc.results import Results
from copestone.core.engine.concrete.barrier.yield_lines import YieldLines
from copestone.core.engine.concrete.panel import PanelCurve
from copestone.core.engine.dynamics.motion import Motion
from copestone.core.engine.dynamics.response import INTENDED_MOVEMENT, Response
from copestone.core.engine.stability.slab import SlabBody
from copestone.core.figures.drawing.marks import (
    Arrow,
    Axis,
    Dim,
    Drawing,
    Figure,
    Fill,
    Label,
    Line,
    Plot,
    Sign,
    Strokes,
)
from copestone.core.model.fields import Point
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import decimal, quantity
from copestone.core.units.registry import FT

# The part of its height by which a curve may stray from the steps that it leaves out: less than a line's width.
_UNSEEN = 5e-4


def _beside_the_barrier(body: SlabBody) -> Point:
    """A point at or above the roadway, from which the weight's label runs toward the traffic clear of the concrete."""
    x, y = body.center[0], max(body.center[1], 0.0)
    return max([x, *(corner[0] for corner in body.shape.concrete if corner[1] >= y)]), y


def stability(section: Section, results: Results, system: System) -> list[Figure]:
    body = results.detail(SlabBody)
    assert body and section.moment_slab

    def force(value: float) -> str:
        return quantity(value, dim.FORCE, system, 3)

    shape, (x, y) = body.shape, body.pivot
    left, low, right, high = polygon.bounds(shape.concrete)
    free = Drawing("Free-body diagram", (left, low, right, max(high, body.load_height)), margin=(92, 34))
    cut = polygon.horizontal_cut(shape.concrete, min(body.load_height, high - 1e-6))
    free.add(
        *(Fill(outline, "overburden") for outline in (*shape.fill, *shape.pavement)),
        Fill(shape.concrete, "concrete"),
        Arrow((cut.high if cut else left, body.load_height), (-1, 0), f"Ls = {force(body.load)}", length=30),
        Arrow(body.center, (0, -1), "", "force", 26),
        Label(_beside_the_barrier(body), f"W = {force(body.weight)}", "force", (1, 1)),
        Arrow((right, low), (1, 0), "", "force", -24),
        Label((right, low), f"φP = {force(body.sliding)}", "force", (1, -1)),
        Sign(body.pivot, "pivot", "force"),
        Dim(body.pivot, body.center, "x", low, -16, f"l = {decimal(body.center[0] - x, dim.SIZE, system, 3)}"),
        Dim(
            body.pivot,
            (left, body.load_height),
            "y",
            left,
            -14,
            f"h = {decimal(body.load_height - y, dim.SIZE, system, 3)}",
        ),
    )
    plot = Plot(
        "Resistance versus slab length",
        Axis("Slab length", dim.LENGTH, system),
        Axis("Force at He", dim.FORCE, system),
    )
    actual = section.moment_slab.length
    end = max(70 * FT, actual)
    for name, resistance, style in (
        ("Sliding", body.sliding, "series_accent"),
        ("Overturning", body.overturning, "series_orange"),
    ):
        maximum = resistance * body.longest / body.length
        plot.add(name, [(0, 0), (body.longest, maximum), (max(end, body.longest), maximum)], style)
    plot.add("Static load Ls", [(0, body.load), (end, body.load)], "limit")
    plot.mark("This design", [(actual, body.sliding), (actual, body.overturning)], "ink")
    return [free, plot]


def yield_lines(section: Section, results: Results, system: System) -> list[Figure]:
    lines, barrier = results.detail(YieldLines), section.barrier
    assert lines and barrier
    low, top = barrier.base, barrier.top
    run = sum(failure.mechanism.length for failure in lines.failures) + 4 * FT
    elevation = Drawing("Yield-line patterns, in elevation", (0, low, run, top), margin=(16, 38))
    elevation.add(Fill(polygon.rectangle(0, low, run, top), "facing"))
    plot = Plot(
        "Capacity versus hinge height",
        Axis("Factored capacity", dim.FORCE, system),
        Axis("Hinge height", dim.SIZE, system),
    )
    start, levels = 0.0, [low]
    for failure in reversed(lines.failures):
        mechanism, style = failure.mechanism, "series_orange" if failure.region.end else "series_accent"
        end, hinge = start + mechanism.length, mechanism.hinge
        middle = start if failure.region.end else (start + end) / 2
        loaded = start if failure.region.end else middle - lines.load_length / 2
        pattern = [(middle, hinge), (end, top)]
        if not failure.region.end:
            pattern += [(middle, hinge), (start, top), (middle, hinge), (middle, top)]
        capacity = quantity(lines.factor * mechanism.resistance, dim.FORCE, system, 3)
        elevation.add(
            Fill(polygon.rectangle(loaded, top - 2.5, loaded + lines.load_length, top), "fail"),
            Line([(start, hinge), (end, hinge)], "guide"),
            Strokes(pattern, style),
            Dim((start, top), (end, top), "x", top, 14, f"Lc = {decimal(mechanism.length, dim.LENGTH, system, 3)}"),
            Label(((start + end) / 2, low), f"{failure.region.key}: {capacity}", style, (0, -1)),
        )
        start = end + 2.5 * FT
        # A hinge just under the top is many times as strong, and would squeeze the rest of the plot.
        tried = [item for item in failure.tried if item.resistance < 4 * mechanism.resistance]
        plot.add(
            failure.region.key.capitalize(),
            [(lines.factor * item.resistance, item.hinge) for item in tried],
            style,
            "dot",
        )
        levels += [item.hinge for item in tried]
    plot.add("Dynamic load Ft", [(lines.load, low - 1), (lines.load, max(max(levels) * 1.2, top / 2))], "limit")
    return [elevation, plot]


def panel_curve(section: Section, results: Results, system: System) -> list[Figure]:
    curve = results.detail(PanelCurve)
    assert curve
    plot = Plot(
        "Moment versus curvature",
        Axis("Curvature", dim.CURVATURE, system),
        Axis("Moment", dim.MOMENT_PER_LENGTH, system),
    )
    plot.add("", [(0, 0), *curve.points], "series_accent")
    for name, point, symbol in zip(
        ("Cracking", "Yield", "Ultimate"), curve.points, ("dot", "square", "triangle"), strict=True
    ):
        plot.mark(name, [point], "series_accent", symbol)
    if curve.demand is not None:
        plot.add("Impact", [(0, curve.demand), (curve.points[-1][0], curve.demand)], "limit")
    return [plot]


def force_plot(title: str, history: Sequence[Point], system: System) -> Plot:
    plot = Plot(title, Axis("Time", dim.TIME, system), Axis("Force", dim.FORCE, system))
    plot.add("", history, "series_fail")
    return plot


def _curves(motion: Motion, arm: float) -> list[list[Point]]:
    """Force, acceleration, velocity and position: of hundreds of steps, the few dozen that give each its shape."""
    table = np.fromiter(chain(*motion), float).reshape(5, -1)
    size = np.abs(table).max(axis=1) + 1e-30
    table /= size[:, None]
    points = np.empty((4, table.shape[1], 2))
    points[..., 0], points[..., 1] = table[0], table[1:]
    lines = shapely.simplify(shapely.linestrings(points), _UNSEEN, preserve_topology=False)
    kept, owners = shapely.get_coordinates(lines, return_index=True)
    times, values = kept[:, 0] * size[0], kept[:, 1] * (size[1:] * (1, arm, arm, arm))[owners]
    corners = list(zip(times.tolist(), values.tolist(), strict=True))
    return [corners[first:last] for first, last in pairwise(owners.searchsorted(range(5)).tolist())]


def response(section: Section, results: Results, system: System) -> list[Figure]:
    found = results.detail(Response)
    assert found
    time = Axis("Time", dim.TIME, system)
    sliding, rocking = _curves(found.sliding, 1.0), _curves(found.rocking, found.reach)
    force = max(sliding[0], rocking[0], key=lambda curve: curve[-1][0])
    plots: list[Figure] = [force_plot("Force at He", force, system)]
    motions = (
        ("Sliding", sliding, "series_accent"),
        ("Rocking", rocking, "series_orange"),
        ("Rocking, large rotation", _curves(found.turning, found.reach), "dashed_violet"),
    )
    histories = (("Acceleration", dim.ACCELERATION), ("Velocity", dim.SLOW_SPEED), ("Displacement", dim.SIZE))
    for index, (title, dimension) in enumerate(histories, 1):
        plot = Plot(f"{title} of the top", time, Axis(title, dimension, system))
        for label, curves, style in motions:
            plot.add(label, curves[index], style)
        plots.append(plot)
    plot.add(
        quantity(INTENDED_MOVEMENT, dim.SIZE, system, 3),
        [(0, INTENDED_MOVEMENT), (force[-1][0], INTENDED_MOVEMENT)],
        "limit",
    )
    return plots
