"""The strip loads, line loads and traffic in a wall's cross-section."""

from collections.abc import Iterator

from copestone.core.figures.drawing.marks import Arrow, Bounds, Dim, Fill, Label, Line, Mark
from copestone.core.sketch.wall_shape import WallShape
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import entered, quantity
from copestone.core.units.registry import FT

# In points: the length of a load's arrow, and the step between the rows of their distances.
_ARROW, _ROW = 26, 16


def strip_loads(shape: WallShape, system: System) -> Iterator[Mark]:
    """A permanent load is blue and a live one orange. The nearest has the lowest dimension."""
    barrier, strips, rise = shape.section.barrier, shape.wall.strip_loads, shape.load_height
    clear = max([barrier.top if barrier else 0.0, *(shape.wall.rise(strip.distance) + rise for strip in strips)])
    if rail := shape.section.post_and_beam:
        clear = max(clear, shape.wall.rise(rail.setback) + 2.5 * FT)
    for row, (index, strip) in enumerate(sorted(enumerate(strips), key=lambda entry: entry[1].distance)):
        key, tag, live = f"wall.strip_loads.{index}", f"strip_loads.{index + 1}", strip.kind == "live"
        style, ground = "live_load" if live else "force", shape.under_load(strip)
        center, top = shape.on_the_ground(strip.distance), shape.on_the_ground(strip.distance, rise)
        if strip.width:
            yield Fill(shape.load_outline(strip), "live_pressure" if live else "pressure", tag)
            width = entered(strip.width, dim.LENGTH, system)
            yield Dim(ground[0], ground[-1], "x", ground[0][1], -12, width, f"{key}.width")
        else:
            yield Line([center, top], style, tag)
        distance = entered(strip.distance, dim.LENGTH, system)
        yield Dim(shape.at(0.0, 0.0), top, "x", clear, _ARROW + _ROW * (row + 1), distance, f"{key}.distance")
        if strip.load or not strip.horizontal:
            words = f"P{index + 1} = {quantity(strip.load, dim.LINE_LOAD, system)}, {strip.kind}"
            yield Arrow(center, (0, -1), words, style, _ARROW, tag, top, f"{key}.load")
        if strip.horizontal:
            words = f"F{index + 1} = {quantity(strip.horizontal, dim.LINE_LOAD, system)}"
            words += "" if strip.load else f", {strip.kind}"
            edge = ground[-1][0], ground[-1][1] + rise / 2
            yield Arrow(edge, (-1, 0), words, style, _ARROW, tag, key=f"{key}.horizontal")


def traffic(shape: WallShape, bounds: Bounds, system: System) -> Iterator[Label]:
    wall, rail = shape.wall, shape.section.post_and_beam
    if wall.traffic:
        x = max(wall.traffic_from, wall.reinforcement_length, rail.setback + 5 * FT if rail else 0.0)
        load = quantity(wall.traffic_surcharge, dim.PRESSURE, system)
        if wall.strip_loads:
            x = max(x, bounds[2] - shape.at(0.0, 0.0)[0])
        yield Label(shape.on_the_ground(x), f"traffic {load}", "muted", (-1, -1) if wall.strip_loads else (0, 1))
