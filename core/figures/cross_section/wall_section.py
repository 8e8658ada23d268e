"""The wall in its cross-section: its facing, layers, slip surfaces and dimensions, in its soils and under its loads."""

import math
from collections.abc import Iterator

from copestone.core.calc.results import Results
from copestone.core.engine.components import STATIC
from copestone.core.engine.wall.layers import Layers, active_zone
from copestone.core.engine.wall.slip import GLOBAL, SlipSurfaces
from copestone.core.figures.cross_section import wall_ground, wall_loads
from copestone.core.figures.drawing.marks import Bounds, Dim, Drawing, Fill, Label, Line, Mark, Strokes
from copestone.core.model.section import Section
from copestone.core.sketch.polygon import rectangle
from copestone.core.sketch.wall_shape import WallShape, wall_shape
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import entered, number, quantity
from copestone.core.units.registry import FT, IN


def wall_bounds(section: Section) -> Bounds:
    """A load, a stratum or a slope that lies far away is left out of view, so that the wall stays legible."""
    shape = wall_shape(section)
    wall, toe = shape.wall, shape.wall.toe
    height, longest = wall.height, max(map(wall.length_of, wall.layers), default=wall.reinforcement_length)
    reach = max(longest + 0.35 * height, min(wall.crest, 2 * longest) + 2 * FT)
    edges = [strip.distance + strip.width / 2 + 0.25 * height for strip in wall.strip_loads]
    reach = max([reach, *(min(edge, longest + 2.5 * height) for edge in edges)])
    top = max(wall.rise(reach), section.barrier.top if section.barrier else 0.0) + 2 * FT * bool(section.post_and_beam)
    top += height * (0.1 + 0.07 * len(edges)) if edges else 0.0
    ahead, below = 0.3 * height + FT, 0.15 * height
    if toe and toe.slope:
        run = min(toe.slope_height / math.tan(toe.slope), 0.5 * height)
        ahead = max(ahead, min(toe.bench, 1.5 * height) + run)
        below = max(below, run * math.tan(toe.slope) - toe.embedment)
    below = max([below, *(each.depth + 0.15 * height for each in wall.strata if each.depth < 1.5 * height)])
    return shape.at(0.0, -height)[0] - ahead, -height - below, shape.at(reach, 0.0)[0], top


def draw_soils(drawing: Drawing, section: Section) -> None:
    shape = wall_shape(section)
    drawing.add(*wall_ground.soils(shape), *_facing(shape))


def _facing(shape: WallShape) -> Iterator[Mark]:
    wall, (front, back, top) = shape.wall, shape.facing
    base, course = -wall.height, wall.blocks.height if wall.blocks else wall.panel_size
    top = max(top, base)

    def across(y: float) -> tuple[tuple[float, float], ...]:
        return shape.outer(y), (shape.outer(y)[0] + back - front, y)

    levels = [base, *([shape.plumb_to] if wall.batter and base < shape.plumb_to < top else []), top]
    joints = [base + course * index for index in range(1, math.ceil((top - base) / course))]
    (left, _), (right, _) = across(base)
    outline = [(left, base), *(across(y)[1] for y in levels), *map(shape.outer, levels[:0:-1])]
    yield Fill(outline, "facing", "panel")
    yield Strokes([point for y in joints for point in across(y)], "thin")
    yield Fill(rectangle(left - 3 * IN, base - 6 * IN, right + 3 * IN, base), "facing")


def draw_reinforcement(drawing: Drawing, section: Section, results: Results, system: System) -> None:
    """Labels that come first have the first choice of place."""
    shape, bounds = wall_shape(section), wall_bounds(section)
    drawing.add(*_layers(shape, results), *_dimensions(shape, system), *wall_loads.strip_loads(shape, system))
    drawing.add(*wall_ground.water(shape, bounds), *_slip_surfaces(shape, results))
    drawing.add(*wall_loads.traffic(shape, bounds, system), *wall_ground.soil_notes(shape, bounds, system))


def _layers(shape: WallShape, results: Results) -> Iterator[Mark]:
    wall, slab = shape.wall, shape.section.moment_slab
    if layers := results.detail(Layers):
        zone = active_zone(wall, layers.states[0].material.product.is_steel)
        ceiling = -slab.underside if slab else math.inf
        yield Line([shape.at(x, min(y - wall.height, ceiling)) for x, y in zone[:3]], "guide", "active")
    for index, layer in enumerate(wall.layers, 1):
        end = shape.at(wall.length_of(layer), -layer.depth)
        yield Line([shape.at(0.0, -layer.depth), end], "layer", f"layer.{index}")
        yield Label(end, str(index), "layer", (1, 0))


def _slip_surfaces(shape: WallShape, results: Results) -> Iterator[Mark]:
    surfaces = results.detail(SlipSurfaces)
    for subject, (surface, factor) in surfaces.found.items() if surfaces else ():
        points = list(map(shape.from_the_toe, surface))
        yield Line(points, "slip" if subject.limit_state == STATIC else "unseen", subject.id)
        if subject.limit_state == STATIC:
            # Behind the reinforced soil mass, clear of the layers' numbers and of each other.
            level = -shape.wall.height * (0.75 if subject.is_a(GLOBAL) else 0.12)
            where = min(points[len(points) // 2 :], key=lambda point: abs(point[1] - level))
            yield Label(where, f"{subject.mode.key} FS {factor:.2f}", "slip", (1, -1))


def _dimensions(shape: WallShape, system: System) -> Iterator[Mark]:
    def text(value: float) -> str:
        return entered(value, dim.LENGTH, system)

    wall, toe = shape.wall, shape.wall.toe
    base, length = -wall.height, wall.reinforcement_length
    foot, offset = shape.outer(base), -78 if shape.section.barrier else -56
    yield Dim(foot, shape.outer(0.0), "y", min(foot[0], 0), offset, f"H {text(wall.height)}", "wall.height")
    ends = shape.at(0.0, base), shape.at(length, base)
    yield Dim(*ends, "x", base - 6 * IN, -16, f"L {text(length)}", "wall.reinforcement_length")
    if toe:
        ground = shape.outer(base + toe.embedment)
        yield Dim(foot, ground, "y", foot[0], -22, text(toe.embedment), "wall.toe.embedment")
    if toe and toe.slope and toe.bench:
        start, crest = shape.in_front[:2]
        yield Dim(crest, start, "x", crest[1], 14, text(toe.bench), "wall.toe.bench")
    if top := wall.top_fill:
        ends = shape.at(length, 0.0), shape.at(length, -top.thickness)
        yield Dim(*ends, "y", ends[0][0], 30, text(top.thickness), "wall.top_fill.thickness")
    for index, stratum in enumerate(wall.strata):
        x = shape.at(length, base)[0]
        key = f"wall.strata.{index}.depth"
        yield Dim((x, base), (x, base - stratum.depth), "y", x, 26 + 46 * index, text(stratum.depth), key)
    if wall.batter:
        words = f"batter {quantity(wall.batter, dim.ANGLE, system, 3)}\n1H:{number(1 / math.tan(wall.batter), 3)}V"
        yield Label(shape.outer(0.35 * base), words, "ink", (-1, 1), key="wall.batter")
    if wall.slope_angle:
        yield Label(shape.on_the_ground(min(wall.crest, length) / 2), _slope(wall.slope_angle), "muted", (-1, 1))
    if toe and toe.slope:
        x, y = shape.in_front[bool(toe.bench)]
        run = min(toe.slope_height / math.tan(toe.slope), 0.5 * wall.height) * 0.6
        yield Label((x - run, y - run * math.tan(toe.slope)), _slope(toe.slope), "muted", (-1, 1))


def _slope(angle: float) -> str:
    return f"{1 / math.tan(angle):.3g}H:1V"
