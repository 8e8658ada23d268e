"""Snapping a dragged point to corners, to the horizontal and vertical lines through them, and to the grid."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from copestone.core.model.fields import Point
from copestone.core.units.dimensions import System
from copestone.core.units.registry import FT, IN, MM, M

_GRIDS = {
    "US": (IN / 8, IN / 4, IN / 2, IN, 3 * IN, 6 * IN, FT, 5 * FT, 10 * FT, 50 * FT, 100 * FT),
    "SI": (5 * MM, 10 * MM, 25 * MM, 50 * MM, 100 * MM, 250 * MM, M, 2 * M, 5 * M, 10 * M, 50 * M),
}


class Snapped(NamedTuple):
    """`guides` are the corners that it lined up with."""

    point: Point
    guides: tuple[Point, ...]


def grid_step(pixel: float, system: System) -> float:
    """The finest round step that is at least a couple of pixels long."""
    return next((step for step in _GRIDS[system] if step >= 2.2 * pixel), _GRIDS[system][-1])


def snap(point: Point, corners: Sequence[Point], pixel: float, system: System) -> Snapped:
    nearest = min(corners, key=lambda corner: math.dist(corner, point), default=None)
    if nearest and math.dist(nearest, point) < 7 * pixel:
        return Snapped(nearest, (nearest,))
    step, place, guides = grid_step(pixel, system), [], []
    for axis in (0, 1):
        level = min(corners, key=lambda corner: abs(corner[axis] - point[axis]), default=None)
        if level and abs(level[axis] - point[axis]) < 3 * pixel:
            place.append(level[axis])
            guides.append(level)
        else:
            place.append(round(point[axis] / step) * step + 0.0)
    return Snapped((place[0], place[1]), tuple(guides))
