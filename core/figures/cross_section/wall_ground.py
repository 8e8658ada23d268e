"""The soils and the water in a wall's cross-section, as its checks take them."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from copestone.core.engine.wall.fills import extra_weight_behind
from copestone.core.figures.drawing.marks import Bounds, Fill, Label, Line, Mark
from copestone.core.model.fields import Point
from copestone.core.sketch.wall_shape import WallShape, between
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity
from copestone.core.units.registry import FT


def soils(shape: WallShape) -> Iterator[Mark]:
    """The backslope is retained fill, over the reinforced zone too."""
    wall, far, zone = shape.wall, shape.far, shape.reinforced_zone
    base, length = -wall.height, wall.reinforcement_length
    foundation, *strata = shape.foundation_soils
    yield Fill(foundation, "foundation", "foundation")
    for number, (stratum, outline) in enumerate(zip(wall.strata, strata, strict=True), 1):
        yield Fill(outline, f"{stratum.strength}_stratum", f"strata.{number}")
    for index in range(len(strata)):
        yield Line(shape.stratum_top(index), "stratum_top")
    back, right = [shape.at(length, 0.0), shape.at(length, base)], shape.at(far, 0.0)[0]
    retained = (*shape.surface(0.0 if wall.slope_angle else length, far), (right, base), *back[::-1])
    yield Fill(retained, "retained")
    if top := wall.top_fill:
        # At a low station of a layout, it may be all that there is.
        if under := between(zone, -math.inf, -top.thickness):
            yield Fill(under, "fill", "block")
        if over := between(zone, -top.thickness, math.inf):
            yield Fill(over, "top_fill", "top fill")
        if extra_weight_behind(wall):
            yield Fill(between((*back, (right, base), (right, 0.0)), -top.thickness, 0.0), "top_fill", "top fill")
    else:
        yield Fill(zone, "fill", "block")
    yield Line([*back, shape.at(0.0, base)], "guide")
    yield Line(shape.in_front, "ground", "toe")
    if not shape.section.moment_slab:
        yield Line(shape.surface(0.0, far), "ground")


def strength(friction: float, cohesion: float, system: System) -> str:
    words = [f"φ = {quantity(friction, dim.ANGLE, system)}"] if friction else []
    return ", ".join([*words, f"c = {quantity(cohesion, dim.PRESSURE, system)}"] if cohesion else words)


def soil_notes(shape: WallShape, bounds: Bounds, system: System) -> Iterator[Label]:
    """Only soils that must be told apart from another are named."""
    wall, (left, bottom, _, _) = shape.wall, bounds
    base, length = -wall.height, wall.reinforcement_length
    tops = [base - stratum.depth for stratum in wall.strata]
    for number, (stratum, low) in enumerate(zip(wall.strata, [*tops[1:], -math.inf], strict=False), 1):
        high, name = tops[number - 1], stratum.name or f"Stratum {number}"
        words = f"{name}, {stratum.strength}, {strength(stratum.friction, stratum.cohesion, system)}"
        middle = (high + max(low, min(bottom, high - 0.15 * wall.height))) / 2
        yield Label((max(left, shape.stratum_top(number - 1)[0][0]), middle), words, "muted", (1, 0))
    if tops and (soil := wall.foundation):
        words = f"Foundation soil, {strength(soil.friction_angle, soil.cohesion, system)}"
        yield Label((max(left, shape.stratum_top(0)[0][0]), tops[0]), words, "muted", (1, 1))
    if top := wall.top_fill:
        words = f"Soil over the fill, {quantity(top.unit_weight, dim.UNIT_WEIGHT, system, 3)}"
        yield Label(shape.at(length, -top.thickness), words, "muted", (-1, 1))


def with_crossings(line: Sequence[Point], levels: Sequence[float]) -> list[Point]:
    found = [line[0]]
    for (x0, y0), (x1, y1) in pairwise(line):
        crossed = sorted((level for level in levels if min(y0, y1) < level < max(y0, y1)), reverse=y1 < y0)
        found += [*((x0 + (x1 - x0) * (level - y0) / (y1 - y0), level) for level in crossed), (x1, y1)]
    return found


def water(shape: WallShape, bounds: Bounds) -> Iterator[Mark]:
    """Groundwater comes down the face, and follows the ground in front wherever that is lower."""
    wall, base, front = shape.wall, -shape.wall.height, shape.in_front
    if wall.groundwater_depth is not None:
        level = -wall.groundwater_depth
        outside = [(x, min(y, level)) for x, y in with_crossings(front, (level,))[:0:-1]]
        face = [(shape.at(0.0, max(y, base))[0], y) for y in (min(level, front[0][1]), level)]
        yield Line([*outside, *face, (shape.at(shape.far, 0.0)[0], level)], "water")
        yield Label((bounds[2], level), "groundwater", "water", (-1, 1))
    left = shape.at(0.0, base)[0] - 0.6 * wall.height - FT
    for name, flood in (("design flood", wall.design_flood), ("check flood", wall.check_flood)):
        if flood:
            level, bed = base + flood.level, list(map(shape.from_the_toe, wall.ground_in_front(flood.scour)))
            bed = [*(point for point in bed if point[0] > left), (left, _level_at(bed, left))]
            yield Line([(left, level), shape.at(0.0, level)], "water", "flood")
            yield Label((left, level), name, "water", (0, 1))
            yield Line(bed, "scour", "flood")
            yield Label(bed[-1], f"{name.split()[0]} scour", "scour", (0, 1))


def _level_at(ground: Sequence[Point], x: float) -> float:
    """`ground` runs outward, and is level beyond its end."""
    for (x0, y0), (x1, y1) in pairwise(ground):
        if x1 <= x < x0:
            return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    return ground[-1][1]
