"""A family of slip surfaces maps the points of a unit cube to surfaces.

A limit on a family, such as passing under the heel, is a side of its cube. The critical surface usually lies on one,
where the search can follow it.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from copestone.core.calc.kinds import Array
from copestone.core.slope.outline import Polyline
from copestone.core.slope.surfaces import (
    FLAT,
    NEAR_VERTICAL,
    SurfacePoints,
    Surfaces,
    arcs,
    half_angle_touching,
    inclination,
)


@dataclass(frozen=True, eq=False)
class Family:
    surfaces: Callable[[Array], Surfaces]
    grid: tuple[int, ...]
    """The number of points along each side of the cube in the first, coarse pass. A side with one is not searched."""
    stepped: bool = False
    """Whether the first coordinate only has a meaning at the points of the grid."""
    circular: bool = False
    flattens: bool = False
    """Whether its minimum may lie in a narrow strip where the forces between slices turn horizontal."""


def slope_circles(ground: Polyline, lowest: float) -> Family:
    """Circles between two points of a slope that rises with x, down to the level `lowest`."""
    bends = ground.distance

    def point(share: Array) -> SurfacePoints:
        # Every segment gets the same share of the search, so a short, steep one is not passed over.
        return ground.along(np.interp(share * (len(bends) - 1), np.arange(len(bends)), bends))

    def circles(cube: Array) -> Surfaces:
        start, end = point(cube[0]), point(cube[1])
        maximum = np.minimum(half_angle_touching(start, end, lowest), NEAR_VERTICAL - np.abs(inclination(start, end)))
        possible = (end[0] > start[0]) & (end[1] > start[1]) & (start[1] >= lowest) & (maximum > FLAT)
        return arcs(start, end, maximum * (0.02 + 0.98 * cube[2]), possible)

    points = 3 * min(len(bends) - 1, 12) + 1
    return Family(circles, (points, points, 5), circular=True)
