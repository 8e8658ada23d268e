"""The families of slip surfaces that are searched. Each maps the points of a unit cube to surfaces.

A limit on a family, such as passing under the heel, is a side of its cube. The critical surface usually lies on one,
where the search can follow it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from copestone.core.calc.kinds import Array
from copestone.core.slope.ground import WallSlope
from copestone.core.slope.outline import Polyline, continued
from copestone.core.slope.surfaces import (
    FLAT,
    NEAR_VERTICAL,
    SurfacePoints,
    Surfaces,
    arcs,
    half_angle_through,
    inclination,
    planes,
)

# How far a surface may reach beyond the last bend in the ground, in heights of the wall and its slopes.
REACH = 4.0
# An active wedge stands at 45° + φ/2. Much steeper ones rely on cohesion, and give only false roots.
STEEPEST_WEDGE = np.radians(75.0)
EXITS = 6


@dataclass(frozen=True)
class Family:
    surfaces: Callable[[Array], Surfaces]
    grid: tuple[int, ...]
    """The number of points along each side of the cube in the first, coarse pass."""
    stepped: bool = False
    """Whether the first coordinate only has a meaning at the points of the grid."""


def spread(share: Array, near: float, reach: float) -> Array:
    """Distances from 0 to `reach`, evenly spaced within `near` and ever wider beyond it."""
    return near * np.expm1(share * math.log1p(reach / near))


class WallSurfaces:
    def __init__(self, wall: WallSlope) -> None:
        size = max(wall.height, wall.length)
        bends_in_front = continued(wall.ground_in_front, size, -1)[:-1]
        bends_behind = continued(wall.ground_behind, size)[:-1]
        levels = [0.0, *(y for _, y in bends_in_front + bends_behind)]
        beyond = REACH * max(size, max(levels) - min(levels))
        self._reach_behind = beyond + bends_behind[-1][0]
        in_front = continued(wall.ground_in_front, 3 * beyond, -1)
        behind = continued(wall.ground_behind, 3 * (self._reach_behind + size))
        self.ground = Polyline(in_front[::-1] + behind)

        # Scour exposes the foundation under the face, and a surface may leave there too.
        embedment = in_front[0][1]
        self._exits = Polyline([(0.0, 0.0), *in_front] if embedment < 0 else in_front)
        self._reach_in_front = float(self._exits.distance[-2]) + beyond
        self._length, self._near = wall.length, wall.height / 2
        # The foot of a toe slope attracts the critical surface, so the nearest exit of the coarse grid moves onto it.
        self._exit_grid = np.linspace(0, 1, EXITS)
        self._exit_shares = self._exit_grid.copy()
        if len(bends_in_front) > 1:
            foot = np.log1p(self._exits.distance[-2] / self._near) / np.log1p(self._reach_in_front / self._near)
            self._exit_shares[min(max(round(foot * (EXITS - 1)), 1), EXITS - 2)] = foot
        self._face_levels = _face_levels(wall)

    def around_block(self) -> list[Family]:
        return [
            Family(self._circles_under_heel, (EXITS, 6, 3)),
            Family(self._three_planes_under_heel, (EXITS, 4, 3, 3)),
        ]

    def through_block(self) -> list[Family]:
        levels = len(self._face_levels)
        return [
            Family(self._circles_from_face, (levels, 4, 2), stepped=True),
            Family(self._two_planes_from_face, (levels, 5, 3, 3), stepped=True),
            Family(self._circles_through_base, (EXITS, 4, 3)),
            Family(self._three_planes_through_base, (EXITS, 5, 4, 5)),
        ]

    def _exit(self, share: Array) -> SurfacePoints:
        share = np.interp(share, self._exit_grid, self._exit_shares)
        return self._exits.along(spread(share, self._near, self._reach_in_front))

    def _entry(self, share: Array, after: Array | float) -> SurfacePoints:
        x = after + spread(share, self._near, self._reach_behind)
        return x, self.ground.level(x)

    def _face(self, share: Array) -> SurfacePoints:
        return np.zeros_like(share), self._face_levels[np.rint(share * (len(self._face_levels) - 1)).astype(np.intp)]

    def _under_toe(self, start: SurfacePoints, end: SurfacePoints) -> Array:
        """The half-angle of the flattest arc that clears the toe."""
        at_or_under_toe = (start[0] == 0) & (start[1] <= 0)
        return np.where(at_or_under_toe, FLAT, np.maximum(half_angle_through(start, end, (0.0, 0.0)), FLAT))

    def _circles_under_heel(self, cube: Array) -> Surfaces:
        start, end = self._exit(cube[0]), self._entry(cube[1], self._length)
        minimum = np.maximum(self._under_toe(start, end), half_angle_through(start, end, (self._length, 0.0)))
        return self._circles(start, end, minimum, NEAR_VERTICAL - np.abs(inclination(start, end)), cube[2])

    def _circles_through_base(self, cube: Array) -> Surfaces:
        start, end = self._exit(cube[0]), self._entry(cube[1], self._length)
        maximum = np.minimum(
            half_angle_through(start, end, (self._length, 0.0)), NEAR_VERTICAL - inclination(start, end)
        )
        return self._circles(start, end, self._under_toe(start, end), maximum, cube[2])

    def _circles_from_face(self, cube: Array) -> Surfaces:
        start, end = self._face(cube[0]), self._entry(cube[1], self._length)
        chord = inclination(start, end)
        return self._circles(start, end, np.full_like(chord, FLAT), np.minimum(chord, NEAR_VERTICAL - chord), cube[2])

    def _circles(
        self, start: SurfacePoints, end: SurfacePoints, minimum: Array, maximum: Array, sag: Array
    ) -> Surfaces:
        return arcs(start, end, minimum + sag * (maximum - minimum), minimum <= maximum, pins=(0.0, self._length))

    def _three_planes_under_heel(self, cube: Array) -> Surfaces:
        return self._three_planes(cube, self._length + spread(cube[3], self._near / 2, self._reach_behind / 2))

    def _three_planes_through_base(self, cube: Array) -> Surfaces:
        return self._three_planes(cube, self._length * (1 - 0.9 * cube[3]))

    def _three_planes(self, cube: Array, base_x: Array) -> Surfaces:
        """A passive wedge in front of the face, a wedge that rises to the base at `base_x`, and an active wedge."""
        start, end = self._exit(cube[0]), self._entry(cube[1], np.maximum(base_x, self._length))
        zero = np.zeros_like(base_x)
        straight = start[1] * base_x / (base_x - start[0])
        corners = [start, (zero, np.minimum(straight, 0) + 0.8 * cube[2] * start[0]), (base_x, zero), end]
        first, second, third = (inclination(*pair) for pair in pairwise(corners))
        return planes(corners, (first > -NEAR_VERTICAL) & (second <= third) & (third < STEEPEST_WEDGE))

    def _two_planes_from_face(self, cube: Array) -> Surfaces:
        start, end = self._face(cube[0]), self._entry(cube[1], self._length)
        knee_x = self._length * (1 - 0.9 * (1 - cube[2]) ** 2)
        knee = knee_x, start[1] + 0.9 * cube[3] ** 2 * (end[1] - start[1]) * knee_x / end[0]
        return planes([start, knee, end], (end[1] > start[1]) & (inclination(knee, end) < STEEPEST_WEDGE))


def _face_levels(wall: WallSlope) -> Array:
    """Where surfaces leave the face: the toe, and just above each layer, which then adds no resistance."""
    layers = sorted({0.0, wall.height, *(tie.level for tie in wall.ties if 0 < tie.level < wall.height)})
    steps = [np.linspace(low, high, int(5 * (high - low) / wall.height) + 2)[:-1] for low, high in pairwise(layers)]
    return np.concatenate(steps)


def slope_circles(ground: Polyline, lowest: float) -> list[Family]:
    """Circles between two points of a slope that rises with x, down to the level `lowest`."""
    bends = ground.distance

    def point(share: Array) -> SurfacePoints:
        # Every segment gets the same share of the search, so a short, steep one is not passed over.
        return ground.along(np.interp(share * (len(bends) - 1), np.arange(len(bends)), bends))

    def circles(cube: Array) -> Surfaces:
        start, end = point(cube[0]), point(cube[1])
        chord = inclination(start, end)
        half_length = np.hypot(end[0] - start[0], end[1] - start[1]) / 2
        depth = (start[1] + end[1]) / 2 - lowest
        # The arc that touches `lowest` has depth sin ω + half_length cos(chord) cos ω = half_length.
        half_run = half_length * np.cos(chord)
        above = np.sqrt(np.maximum((start[1] - lowest) * (end[1] - lowest), 0))
        touching = 2 * np.arctan2(depth + above, half_length + half_run)
        maximum = np.minimum(touching, NEAR_VERTICAL - np.abs(chord))
        possible = (end[0] > start[0]) & (end[1] > start[1]) & (start[1] >= lowest) & (maximum > FLAT)
        return arcs(start, end, maximum * (0.02 + 0.98 * cube[2]), possible)

    points = 3 * min(len(bends) - 1, 12) + 1
    return [Family(circles, (points, points, 5))]
