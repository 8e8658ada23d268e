"""Where a wall's face, ground, soils and loads lie in its section. The drawing and its handles both ask here."""

import math
from typing import NamedTuple

from copestone.core.model.fields import FARTHEST, Outline, Point
from copestone.core.model.ground import StripLoad
from copestone.core.model.section import Section
from copestone.core.model.wall import Wall
from copestone.core.sketch import placing, polygon
from copestone.core.sketch.supports.moment_slab import fill_under_slab
from copestone.core.units.registry import FT


class WallShape(NamedTuple):
    """A battered facing leans below the level `plumb_to`. Above that it stands upright, inside its coping."""

    section: Section
    wall: Wall
    facing: placing.Facing
    plumb_to: float

    def at(self, x: float, y: float) -> Point:
        """The point `x` behind the back of the facing, at the level `y`."""
        return self.facing.back + x + (min(y, 0.0) - self.plumb_to) * math.tan(self.wall.batter), y

    def outer(self, y: float) -> Point:
        """The front of the facing at the level `y`."""
        return self.at(self.facing.front - self.facing.back, min(y, self.plumb_to))[0], y

    def from_the_toe(self, point: Point) -> Point:
        """The checks measure from the foot of the facing's back."""
        x, y = self.at(0.0, -self.wall.height)
        return x + max(point[0], -FARTHEST), y + point[1]

    def on_the_ground(self, x: float, above: float = 0.0) -> Point:
        return self.at(x, 0.0)[0], self.wall.rise(x) + above

    def surface(self, start: float, end: float, above: float = 0.0) -> Outline:
        crest = [self.wall.crest] if start < self.wall.crest < end else []
        return tuple(self.on_the_ground(x, above) for x in (start, *crest, end))

    @property
    def far(self) -> float:
        """How far the soils are drawn, each way."""
        loads = (strip.distance + strip.width for strip in self.wall.strip_loads)
        return max([self.wall.reinforcement_length, *loads]) + 4 * self.wall.height + 20 * FT

    @property
    def in_front(self) -> Outline:
        """The ground, from the facing outward."""
        *near, (x, y) = map(self.from_the_toe, self.wall.ground_in_front())
        return *near, (x, y), (x - self.far, y)

    @property
    def reinforced_zone(self) -> Outline:
        length, base = self.wall.reinforcement_length, -self.wall.height
        top = [self.at(0.0, 0.0)]
        if self.section.barrier and self.section.moment_slab:
            top = [(min(x, self.at(length, y)[0]), y) for x, y in fill_under_slab(self.section)]
        bend = [self.at(0.0, self.plumb_to)] if self.wall.batter and self.plumb_to < top[0][1] else []
        return *top, self.at(length, 0.0), self.at(length, base), self.at(0.0, base), *bend

    @property
    def foundation_soils(self) -> list[Outline]:
        """The foundation soil, and then each stratum."""
        front, base = self.in_front, -self.wall.height
        tops = [base - stratum.depth for stratum in self.wall.strata]
        right, floor = self.at(self.far, 0.0)[0], min([front[-1][1], *tops]) + 3 * base
        whole = (*front[::-1], self.at(0.0, base), (right, base), (right, floor), (front[-1][0], floor))
        return [between(whole, low, high) for high, low in zip([math.inf, *tops], [*tops, -math.inf], strict=True)]

    def stratum_top(self, index: int) -> Outline:
        """It ends where it crops out on the slope in front."""
        outline = self.foundation_soils[index + 1]
        level = max(y for _, y in outline)
        ends = [x for x, y in outline if y > level - 1e-6]
        return (min(ends), level), (max(ends), level)

    @property
    def load_height(self) -> float:
        """The height to which a strip load is drawn."""
        return max(0.05 * self.wall.height, 0.5 * FT)

    def under_load(self, strip: StripLoad, above: float = 0.0) -> Outline:
        return self.surface(strip.distance - strip.width / 2, strip.distance + strip.width / 2, above)

    def load_outline(self, strip: StripLoad) -> Outline:
        return *self.under_load(strip), *self.under_load(strip, self.load_height)[::-1]


def wall_shape(section: Section) -> WallShape:
    wall, slab, facing = section.wall, section.moment_slab, placing.facing(section)
    assert wall
    lowest = min(polygon.bounds(slab.coping_outline)[1], facing.top) if section.barrier and slab else 0.0
    return WallShape(section, wall, facing, lowest if lowest > -wall.height else 0.0)


def between(outline: Outline, low: float, high: float) -> Outline:
    """The part of an outline between two levels."""
    under = polygon.left_of([(y, x) for x, y in outline], high)
    return tuple((x, -y) for y, x in polygon.left_of([(-y, x) for y, x in under], -low))
