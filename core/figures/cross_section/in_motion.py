"""The section as the simulation has moved it, magnified."""

import math
from collections.abc import Callable

from copestone.core.engine.simulation.network import Coordinate
from copestone.core.engine.simulation.outcome import Simulation
from copestone.core.figures.drawing.marks import Arrow, Drawing, Fill, Line, Mark
from copestone.core.model.fields import Outline, Point
from copestone.core.sketch import polygon
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity
from copestone.core.units.registry import FT, IN

MAGNIFICATIONS = (1, 2, 5, 10, 20, 50, 100)
_LARGEST_SHOWN = 10 * IN
Moving = Callable[[Point], Point]


def fitting_magnification(run: Simulation) -> int:
    return max((times for times in MAGNIFICATIONS if times * run.top.peak <= _LARGEST_SHOWN), default=1)


def _turning(about: Point, angle: float, outward: float = 0.0) -> Moving:
    cos, sin, (x0, y0) = math.cos(angle), math.sin(angle), about

    def moved(point: Point) -> Point:
        x, y = point[0] - x0, point[1] - y0
        return x0 + x * cos - y * sin - outward, y0 + x * sin + y * cos

    return moved


def moved_section(run: Simulation, step: int, magnify: float, system: System) -> tuple[Mark, ...]:
    """At that step of the run, over the outline of the section at rest."""
    model, at = run.model, (run.position[step] * magnify).tolist()
    shape, link = model.body.shape, model.link
    with_the_slab = _turning(model.body.pivot, at[Coordinate.ROCK], at[Coordinate.SLIDE])
    on_the_hinge = _turning(link.cut[0] if link else (0.0, 0.0), at[Coordinate.HINGE])

    def with_the_barrier(point: Point) -> Point:
        return with_the_slab(on_the_hinge(point))

    def filled(outline: Outline, moving: Moving, style: str) -> Fill:
        return Fill([moving(point) for point in outline], style)

    marks = _wall(run, at[Coordinate.WALL])
    marks += [filled(outline, with_the_slab, "overburden") for outline in shape.fill]
    marks += [filled(outline, with_the_slab, "pavement") for outline in shape.pavement]
    marks.append(filled(link.rest if link else shape.concrete, with_the_slab, "support"))
    if link:
        marks.append(filled(link.piece, with_the_barrier, "concrete"))
    marks.append(Line((*shape.concrete, shape.concrete[0]), "ghost"))
    cut, force = polygon.horizontal_cut(shape.concrete, model.height - polygon.TOUCH), float(run.force[step])
    if cut and force > 0.01 * run.peak_force:
        length, words = 14 + 46 * force / float(run.force.max()), quantity(round(force), dim.FORCE, system, 3)
        marks.append(Arrow(with_the_barrier((cut.high, model.height)), (-1, 0), words, length=length))
    return tuple(marks)


def _wall(run: Simulation, outward: float) -> list[Mark]:
    model = run.model
    wedge, wall, bearing = model.wedge, model.section.wall, model.body.shape.bearing
    if not (wedge and wall):
        return []

    def moved(x: float, y: float) -> Point:
        return x - outward * wedge.share(y), y

    toe, front, back = wedge.top - wedge.depth, bearing.front, bearing.back
    marks: list[Mark] = [
        Fill([(back, toe), moved(model.body.shape.heel, wedge.top), moved(back, wedge.top)], "overburden"),
        Fill([(front, toe), (back, toe), moved(back, bearing.top), moved(front, bearing.top)], "facing"),
    ]
    for layer in (wall.layers[holding.number - 1] for holding in wedge.layers):
        marks.append(Line([moved(back, -layer.depth), (back + wall.length_of(layer), -layer.depth)], "layer"))
    return marks


def at_its_peak(run: Simulation, system: System) -> Drawing:
    step, magnify = int(run.top.history.argmax()), fitting_magnification(run)
    left, low, right, high = polygon.bounds(run.model.body.shape.concrete)
    below = 2.5 * FT if run.model.wedge else 0.0
    bounds = (left - magnify * run.top.peak, low - below, right, high)
    title = f"At {quantity(float(run.time[step]), dim.TIME, system, 2)}, " + (
        f"magnified {magnify} times" if magnify > 1 else "to scale"
    )
    return Drawing(title, bounds, list(moved_section(run, step, magnify, system)), margin=(8, 4))
