"""The wall in its cross-section: soils, facing, layers, water and slip surfaces."""

import math

from copestone.core.calc.results import Results
from copestone.core.engine.components import STATIC
from copestone.core.engine.wall.ground import ground_in_front
from copestone.core.engine.wall.layers import Layers, active_zone
from copestone.core.engine.wall.slip import GLOBAL, SlipSurfaces
from copestone.core.figures.drawing.marks import Bounds, Dim, Drawing, Fill, Label, Line, Sign, Strokes
from copestone.core.model.fields import FARTHEST, Point
from copestone.core.model.section import Section
from copestone.core.model.wall import Wall
from copestone.core.sketch.placing import facing
from copestone.core.sketch.polygon import rectangle
from copestone.core.sketch.supports.moment_slab import fill_under_slab
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import entered, quantity
from copestone.core.units.registry import FT, IN


def wall_bounds(section: Section) -> Bounds:
    wall = section.wall
    assert wall
    face, longest = facing(section).back, max(map(wall.length_of, wall.layers), default=wall.reinforcement_length)
    reach = max(longest + 0.35 * wall.height, min(wall.crest, 2 * longest) + 2 * FT)
    top = max(wall.rise(reach), section.barrier.top if section.barrier else 0.0) + 2 * FT * bool(section.post_and_beam)
    return face - 0.3 * wall.height - FT, -1.15 * wall.height, face + reach, top


def draw_soils(drawing: Drawing, section: Section) -> None:
    wall = section.wall
    assert wall
    outer, face, top = facing(section)
    height, length = wall.height, wall.reinforcement_length
    far = length + 4 * height + 20 * FT

    def surface(start: float, end: float) -> list[Point]:
        return [(face + x, wall.rise(x)) for x in (start, *[wall.crest] * (start < wall.crest < end), end)]

    front = [(face + max(x, -FARTHEST), y - height) for x, y in ground_in_front(wall)]
    front.append((front[-1][0] - far, front[-1][1]))
    floor = front[-1][1] - 3 * height
    reinforced = surface(0, length)
    if section.barrier and section.moment_slab:
        reinforced[:1] = [(min(x, face + length), y) for x, y in fill_under_slab(section)]
    drawing.add(
        Fill(
            [*front[::-1], (face, -height), (face + far, -height), (face + far, floor), (front[-1][0], floor)],
            "foundation",
            "foundation",
        ),
        Fill([*surface(length, far), (face + far, -height), (face + length, -height)], "retained"),
        Fill([*reinforced, (face + length, -height), (face, -height)], "fill", "block"),
        Line([(face + length, wall.rise(length)), (face + length, -height), (face, -height)], "guide"),
        Line(front, "ground", "toe"),
    )
    if not section.moment_slab:
        drawing.add(Line(surface(0, far), "ground"))
    _facing(drawing, wall, outer, face, top)


def _facing(drawing: Drawing, wall: Wall, outer: float, face: float, top: float) -> None:
    base = -wall.height
    course = wall.blocks.height if wall.blocks else wall.panel_size
    joints = [base + course * index for index in range(1, math.ceil((top - base) / course))]
    drawing.add(
        Fill(rectangle(outer, base, face, max(top, base)), "facing", "panel"),
        Strokes([point for y in joints for point in ((outer, y), (face, y))], "thin"),
        Fill(rectangle(outer - 3 * IN, base - 6 * IN, face + 3 * IN, base), "facing"),
    )


def draw_reinforcement(drawing: Drawing, section: Section, results: Results, system: System) -> None:
    wall = section.wall
    assert wall
    face, base = facing(section).back, -wall.height
    layers = results.detail(Layers)
    if layers:
        zone = active_zone(wall, layers.states[0].material.product.is_steel)
        line = [(face + x, y + base) for x, y in zone[:3]]
        ceiling = -section.moment_slab.underside if section.moment_slab else math.inf
        drawing.add(Line([(x, min(y, ceiling)) for x, y in line], "guide", "active"))
    for number, layer in enumerate(wall.layers, 1):
        end = (face + wall.length_of(layer), -layer.depth)
        drawing.add(
            Line([(face, -layer.depth), end], "layer", f"layer.{number}"), Label(end, str(number), "layer", (1, 0))
        )
    _water(drawing, wall, face)
    surfaces = results.detail(SlipSurfaces)
    for subject, (surface, factor) in surfaces.found.items() if surfaces else ():
        points = [(face + x, y + base) for x, y in surface]
        if subject.limit_state == STATIC:
            drawing.add(Line(points, "slip", subject.id))
            # Behind the reinforced soil mass, clear of the layers' numbers and of each other.
            level = base * (0.75 if subject.is_a(GLOBAL) else 0.12)
            where = min(points[len(points) // 2 :], key=lambda point: abs(point[1] - level))
            drawing.add(Label(where, f"{subject.mode.key} FS {factor:.2f}", "slip", (1, -1)))
        else:
            drawing.add(Line(points, "unseen", subject.id))

    def text(value: float) -> str:
        return entered(value, dim.LENGTH, system)

    outer, length = facing(section).front, wall.reinforcement_length
    drawing.add(
        Dim(
            (outer, base),
            (outer, 0),
            "y",
            min(outer, 0),
            -78 if section.barrier else -56,
            f"H {text(wall.height)}",
            "wall.height",
        ),
        Dim(
            (face, base),
            (face + length, base),
            "x",
            base - 6 * IN,
            -16,
            f"L {text(length)}",
            "wall.reinforcement_length",
        ),
    )
    if wall.toe:
        depth = wall.toe.embedment
        drawing.add(Dim((outer, base), (outer, base + depth), "y", outer, -22, text(depth), "wall.toe.embedment"))
    if wall.slope_angle:
        x = min(wall.crest, length) / 2
        slope = f"{1 / math.tan(wall.slope_angle):.3g}H:1V"
        drawing.add(Label((face + x, wall.rise(x)), slope, "muted", (-1, 1)))
    if wall.traffic:
        x = max(wall.traffic_from, length, section.post_and_beam.setback + 5 * FT if section.post_and_beam else 0.0)
        load = quantity(wall.traffic_surcharge, dim.PRESSURE, system)
        drawing.add(Label((face + x, wall.rise(x)), f"traffic {load}", "muted", (0, 1)))


def _water(drawing: Drawing, wall: Wall, face: float) -> None:
    left, right, base = (
        face - 0.6 * wall.height - FT,
        face + wall.reinforcement_length + 0.35 * wall.height,
        -wall.height,
    )
    if wall.groundwater_depth is not None:
        y = -wall.groundwater_depth
        drawing.add(
            Line([(face, y), (right, y)], "water"),
            Sign((right, y), "dot", "water"),
            Label((right, y), "groundwater", "water", (-1, 1)),
        )
    for name, flood in (("design flood", wall.design_flood), ("check flood", wall.check_flood)):
        if flood:
            level, bed = base + flood.level, base + (wall.toe.embedment if wall.toe else 0.0) - flood.scour
            drawing.add(
                Line([(left, level), (face, level)], "water", "flood"),
                Label((left, level), name, "water", (0, 1)),
                Line([(left, bed), (face, bed)], "scour", "flood"),
                Label((left, bed), f"{name.split()[0]} scour", "scour", (0, 1)),
            )
