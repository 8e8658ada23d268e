"""The critical surfaces that earlier searches found, tried on other walls.

They are far quicker to solve than a search. A wall that fails on one of them fails, but one that passes may not.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from copestone.core.model.fields import Outline, Point
from copestone.core.slope.ground import WallSlope
from copestone.core.slope.search import compound_factors

# A wall is tried on this many surfaces, from the walls that are the nearest to it in size.
_NEAREST = 24


class KnownSurface(NamedTuple):
    points: Outline
    center: Point | None
    slope: WallSlope

    @property
    def is_portable(self) -> bool:
        """One that leaves through the face can be fitted to another wall."""
        return self.points[0][0] >= 0


def fitted(surfaces: list[KnownSurface], slope: WallSlope) -> list[KnownSurface]:
    """Those that can be tried on `slope`, whatever its ties."""

    def distance(surface: KnownSurface) -> float:
        return abs(surface.slope.height - slope.height) + abs(surface.slope.length - slope.length)

    return [moved for each in sorted(surfaces, key=distance)[:_NEAREST] if (moved := _moved(each, slope))]


def lowest_of(surfaces: list[KnownSurface], slope: WallSlope) -> tuple[float, KnownSurface | None]:
    """The minimum factor of safety on surfaces that were fitted to `slope`, and where it is."""
    if not surfaces:
        return math.inf, None
    factors = compound_factors(slope, [each.points for each in surfaces], [each.center for each in surfaces])
    return min(zip(factors, surfaces, strict=True), key=lambda pair: pair[0])


def _moved(surface: KnownSurface, slope: WallSlope) -> KnownSurface | None:
    """The surface in another wall, leaving the face at the same level."""
    points, center, old = surface
    if replace(old, ties=slope.ties) == slope:
        return surface
    level, (entry, top) = points[0][1], points[-1]
    if not surface.is_portable or level > 0.8 * min(old.height, slope.height):
        return None
    wider = slope.length / old.length
    entry = (entry - old.lean * old.height) * wider + slope.lean * slope.height
    ground = _ground_behind(slope, entry)
    taller = (ground - level) / (top - level)

    def stretched(x: float, y: float) -> Point:
        higher = level + (y - level) * taller if y > level else y
        return (x - old.lean * min(y, old.height)) * wider + slope.lean * min(higher, slope.height), higher

    moved = (*(stretched(*point) for point in points[:-1]), (entry, ground))
    return KnownSurface(moved, center and stretched(*center), slope)


def _ground_behind(slope: WallSlope, x: float) -> float:
    xs, ys = zip(*slope.ground_behind, strict=True)
    beyond = max(x - xs[-1], 0.0) * (ys[-1] - ys[-2]) / (xs[-1] - xs[-2])
    return float(np.interp(x, xs, ys) + beyond)
