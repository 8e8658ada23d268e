"""The families of slip surfaces that are searched around and through a wall.

In every family the second coordinate places the entry, on the ground behind the reinforced zone.
"""

import math
from collections.abc import Callable
from copy import copy
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from copestone.core.calc.kinds import Array
from copestone.core.slope.families import Family
from copestone.core.slope.forces import LINE_WIDTH
from copestone.core.slope.ground import WallSlope
from copestone.core.slope.outline import Polyline, continued
from copestone.core.slope.surfaces import (
    FLAT,
    NEAR_VERTICAL,
    SurfacePoints,
    Surfaces,
    arcs,
    half_angle_through,
    half_angle_touching,
    inclination,
    planes,
)

# How far a surface may reach beyond the last bend in the ground, in heights of the wall and its slopes.
REACH = 4.0
# An active wedge stands at 45° + φ/2. Much steeper ones rely on cohesion, and give only false roots.
STEEPEST_WEDGE = np.radians(75.0)
# The critical wedge may be that steep, so steeper ones are laid back to just within the limit, and not dropped.
_STEEPEST = math.tan(STEEPEST_WEDGE - 1e-6)
EXITS = 6
# The slopes at which a surface may go down to a stratum, and come up from it.
_PASSIVE, _ACTIVE = np.radians((10.0, 50.0)), np.radians((25.0, 70.0))
# A surface keeps this share of the wall's height inside a stratum, or in front of a load.
_CLEAR = 1e-4


def spread(share: Array, near: float, reach: float) -> Array:
    """Distances from 0 to `reach`, evenly spaced within `near` and ever wider beyond it."""
    return near * np.expm1(share * math.log1p(reach / near))


class WallSurfaces:
    def __init__(self, wall: WallSlope) -> None:
        size = max(wall.height, wall.length)
        bends_in_front = continued(wall.ground_in_front, size, -1)[:-1]
        bends_behind = continued(wall.ground_behind, size)[:-1]
        levels = [0.0, *(y for _, y in bends_in_front + bends_behind)]
        beyond = REACH * max([size, max(levels) - min(levels), *(-stratum.top for stratum in wall.strata)])
        self._reach_behind = beyond + bends_behind[-1][0]
        in_front = continued(wall.ground_in_front, 3 * beyond, -1)
        behind = continued(wall.ground_behind, 3 * (self._reach_behind + size))
        self.ground, self._behind = Polyline(in_front[::-1] + behind), Polyline(behind)

        # Scour exposes the foundation under the face, and a surface may leave there too.
        embedment = in_front[0][1]
        exits = [(0.0, float(self.ground.level(np.array(-1e-9 * size)))), *(each for each in in_front if each[0] < 0)]
        self._exits = Polyline([(0.0, 0.0), *exits] if embedment < 0 else exits)
        self._reach_in_front = float(self._exits.distance[-2]) + beyond
        self._wall, self._length, self._near = wall, wall.length, wall.height / 2
        self._back = wall.length + wall.lean * wall.height
        # The foot of a toe slope attracts the critical surface, so the nearest exit of the coarse grid moves onto it.
        self._exit_grid = np.linspace(0, 1, EXITS)
        self._exit_shares = self._exit_grid.copy()
        if len(exits) > 2:
            foot = np.log1p(self._exits.distance[-2] / self._near) / np.log1p(self._reach_in_front / self._near)
            self._exit_shares[min(max(round(foot * (EXITS - 1)), 1), EXITS - 2)] = foot
        self._face_levels = _face_levels(wall)
        self._passes = _passes(wall, self._face_levels)
        self._fixed_entry: float | None = None

    def around_block(self) -> list[Family]:
        return self._with_loads(WallSurfaces._around_block)

    def through_block(self) -> list[Family]:
        # A load weighs most on the steep part of a wedge, so some wedges bend just in front of each one.
        starts = sorted({load.start - _CLEAR * self._wall.height for load in self._wall.loads})
        grid = (len(self._face_levels), 5, 3)
        bent = [Family(partial(self._two_planes_bent_at, x), grid, stepped=True) for x in starts if 0 < x < self._back]
        return self._with_loads(WallSurfaces._through_block) + bent

    def _with_loads(self, families: Callable[["WallSurfaces"], list[Family]]) -> list[Family]:
        """The factor drops where a surface just takes in a load, so each family is also searched with that entry."""
        found = families(self)
        for end in sorted({load.end for load in self._wall.loads}):
            if self._back <= end < self._back + self._reach_behind:
                fixed = copy(self)
                fixed._fixed_entry = end + 2 * LINE_WIDTH * float(np.ptp(self.ground.x))
                found += [replace(each, grid=(each.grid[0], 1, *each.grid[2:])) for each in families(fixed)]
        return found

    def _around_block(self) -> list[Family]:
        return [
            Family(self._circles_under_heel, (EXITS, 6, 3), circular=True),
            Family(self._three_planes_under_heel, (EXITS, 4, 3, 3)),
            *self._in_strata(under_heel=True),
        ]

    def _through_block(self) -> list[Family]:
        levels = len(self._face_levels)
        return [
            Family(self._circles_from_face, (levels, 4, 2), stepped=True, circular=True),
            Family(self._two_planes_from_face, (levels, 5, 3, 3), stepped=True),
            *(
                [Family(self._two_planes_past_a_layer, (len(self._passes), 4), stepped=True)]
                if len(self._passes)
                else []
            ),
            Family(self._circles_through_base, (EXITS, 4, 3), circular=True),
            Family(self._three_planes_through_base, (EXITS, 5, 4, 5), flattens=True),
            *self._in_strata(under_heel=False),
        ]

    def _in_strata(self, under_heel: bool) -> list[Family]:
        """For each soil under the base, circles that touch its bottom, and blocks that slide along it."""
        tops, clear = [0.0, *(stratum.top for stratum in self._wall.strata)], _CLEAR * self._wall.height
        if len(tops) == 1:
            return []
        families = [
            Family(partial(self._circles_touching, under_heel, top + clear), (EXITS, 5), circular=True)
            for top in tops[1:]
        ]
        for top, bottom in pairwise([*tops, tops[-1] - self._near]):
            if top - bottom > 2 * clear:
                blocks = partial(self._blocks, under_heel, top - clear, bottom + clear)
                families.append(Family(blocks, (EXITS, 4, 2, 2 if under_heel else 3, 3, 2)))
        return families

    def _exit(self, share: Array) -> SurfacePoints:
        share = np.interp(share, self._exit_grid, self._exit_shares)
        return self._exits.along(spread(share, self._near, self._reach_in_front))

    def _entry(self, share: Array, knee: SurfacePoints | None = None) -> SurfacePoints:
        """The nearest is at the back of the reinforced zone, or where the steepest wedge from `knee` comes out."""
        if self._fixed_entry is None:
            x, ground = spread(share, self._near, self._reach_behind) + self._back, self._behind
            if knee:
                steepest = np.interp(knee[0] - knee[1] / _STEEPEST, ground.x - ground.y / _STEEPEST, ground.x)
                x += np.maximum(steepest - self._back, 0)
        else:
            x = np.full_like(share, self._fixed_entry)
        return x, self.ground.level(x)

    def _face(self, share: Array) -> SurfacePoints:
        level = self._face_levels[np.rint(share * (len(self._face_levels) - 1)).astype(np.intp)]
        return self._wall.lean * level, level

    def _base(self, share: Array, under_heel: bool) -> Array:
        """Where a surface rises through the level of the base."""
        if not under_heel:
            return self._length * (1 - 0.9 * share)
        if self._fixed_entry is None:
            return self._length + spread(share, self._near / 2, self._reach_behind / 2)
        return self._length + 0.9 * share * (self._fixed_entry - self._length)

    def _half_angles(self, start: SurfacePoints, end: SurfacePoints, under_heel: bool) -> tuple[Array, Array]:
        """Of the flattest and the deepest arc that clears the toe, and passes under the heel or else above it."""
        at_or_under_toe = (start[0] == 0) & (start[1] <= 0)
        toe = np.where(at_or_under_toe, FLAT, np.maximum(half_angle_through(start, end, (0.0, 0.0)), FLAT))
        heel = half_angle_through(start, end, (self._length, 0.0))
        upright = NEAR_VERTICAL - np.abs(inclination(start, end))
        return (np.maximum(toe, heel), upright) if under_heel else (toe, np.minimum(heel, upright))

    def _circles_under_heel(self, cube: Array) -> Surfaces:
        start, end = self._exit(cube[0]), self._entry(cube[1])
        return self._circles(start, end, *self._half_angles(start, end, True), cube[2])

    def _circles_through_base(self, cube: Array) -> Surfaces:
        start, end = self._exit(cube[0]), self._entry(cube[1])
        return self._circles(start, end, *self._half_angles(start, end, False), cube[2])

    def _circles_touching(self, under_heel: bool, level: float, cube: Array) -> Surfaces:
        start, end = self._exit(cube[0]), self._entry(cube[1])
        minimum, maximum = self._half_angles(start, end, under_heel)
        half_angle = np.clip(half_angle_touching(start, end, level), minimum, maximum)
        return arcs(start, end, half_angle, minimum <= maximum, pins=(0.0, self._length))

    def _circles_from_face(self, cube: Array) -> Surfaces:
        start, end = self._face(cube[0]), self._entry(cube[1])
        chord = inclination(start, end)
        return self._circles(start, end, np.full_like(chord, FLAT), np.minimum(chord, NEAR_VERTICAL - chord), cube[2])

    def _circles(
        self, start: SurfacePoints, end: SurfacePoints, minimum: Array, maximum: Array, sag: Array
    ) -> Surfaces:
        return arcs(start, end, minimum + sag * (maximum - minimum), minimum <= maximum, pins=(0.0, self._length))

    def _three_planes_under_heel(self, cube: Array) -> Surfaces:
        return self._three_planes(cube, self._base(cube[3], True))

    def _three_planes_through_base(self, cube: Array) -> Surfaces:
        return self._three_planes(cube, self._base(cube[3], False))

    def _three_planes(self, cube: Array, base_x: Array) -> Surfaces:
        """A passive wedge in front of the face, a wedge that rises to the base at `base_x`, and an active wedge."""
        zero = np.zeros_like(base_x)
        start, end = self._exit(cube[0]), self._entry(cube[1], (base_x, zero))
        straight = np.minimum(start[1] * base_x / (base_x - start[0]), 0)
        # At its deepest, the middle wedge is nearly as steep as the active one.
        in_line = -0.999 * base_x * end[1] / np.maximum(end[0] - base_x, FLAT * base_x)
        deepest = np.minimum(np.maximum(straight + 0.8 * start[0], in_line), straight)
        corners = [start, (zero, straight + cube[2] * (deepest - straight)), (base_x, zero), end]
        first, second, third = (inclination(*pair) for pair in pairwise(corners))
        return planes(corners, (first > -NEAR_VERTICAL) & (second <= third) & (third < STEEPEST_WEDGE))

    def _blocks(self, under_heel: bool, top: float, bottom: float, cube: Array) -> Surfaces:
        """A passive wedge, a level run between `top` and `bottom`, and an active wedge that bends at the base."""
        level, base_x = top + cube[2] * (bottom - top), self._base(cube[3], under_heel)
        start, end = self._exit(cube[0]), self._entry(cube[1], (base_x, 0 * level))
        # Where the stratum comes out on a toe slope, the run does too.
        outcrop = np.interp(level, self._exits.y[::-1], self._exits.x[::-1])
        start = np.where(start[1] < level, outcrop, start[0]), np.maximum(start[1], level)
        upper = inclination((base_x, 0 * level), end)
        passive = np.interp(cube[4], (0, 1), _PASSIVE)
        active = np.minimum(np.interp(cube[5], (0, 1), _ACTIVE), upper)
        first, last = start[0] + (start[1] - level) / np.tan(passive), base_x + level / np.tan(np.maximum(active, FLAT))
        under_toe = start[1] + start[0] * np.tan(passive) <= 0
        corners = [start, (first, level), (np.maximum(last, first), level), (base_x, 0 * level), end]
        convex = inclination(corners[2], corners[3]) <= upper + FLAT
        return planes(corners, under_toe & convex & (first < base_x) & (upper < STEEPEST_WEDGE))

    def _two_planes_from_face(self, cube: Array) -> Surfaces:
        start, end, lean = self._face(cube[0]), self._entry(cube[1]), self._wall.lean
        inward = self._length * (1 - 0.9 * (1 - cube[2]) ** 2)
        share = 0.9 * cube[3] ** 2
        level = start[1] + share * (end[1] - start[1]) * inward / (end[0] - lean * end[1])
        return _two_planes(start, inward + lean * level, share, end)

    def _two_planes_bent_at(self, x: float, cube: Array) -> Surfaces:
        start, end = self._face(cube[0]), self._entry(cube[1])
        return _two_planes(start, np.full_like(end[0], x), 0.9 * cube[2] ** 2, end)

    def _two_planes_past_a_layer(self, cube: Array) -> Surfaces:
        """They bend at the very end of a layer, and so just escape it."""
        low, high = self._passes[np.rint(cube[0] * (len(self._passes) - 1)).astype(np.intp)].T
        lean = self._wall.lean
        start, knee = (lean * low, low), (lean * high + self._length, high)
        end = self._entry(cube[1], knee)
        upper = inclination(knee, end)
        return planes([start, knee, end], (inclination(start, knee) <= upper) & (upper < STEEPEST_WEDGE))


def _two_planes(start: SurfacePoints, x: Array, share: Array, end: SurfacePoints) -> Surfaces:
    """They bend at `x`, a `share` of the way up from the lowest level that the wedge allows to a single plane."""
    chord = inclination(start, end)
    lowest = np.maximum(start[1], end[1] - _STEEPEST * (end[0] - x))
    level = lowest + share * (start[1] + (x - start[0]) * np.tan(chord) - lowest)
    return planes([start, (x, level), end], (x > start[0]) & (chord > 0) & (chord < STEEPEST_WEDGE))


def _passes(wall: WallSlope, face_levels: Array) -> Array:
    """Each level on the face, paired with those of the next few layers above it."""
    layers = sorted({tie.level for tie in wall.ties})
    pairs = [(low, high) for low in face_levels.tolist() for high in [each for each in layers if each > low][:3]]
    return np.array(pairs)


def _face_levels(wall: WallSlope) -> Array:
    """Where surfaces leave the face: the toe, and just above each layer, which then adds no resistance."""
    levels = [tie.level for tie in wall.ties]
    if wall.top_fill:
        levels.append(wall.height * (1 + _CLEAR) - wall.top_fill_thickness)
    layers = sorted({0.0, wall.height, *(level for level in levels if 0 < level < wall.height)})
    steps = [np.linspace(low, high, int(5 * (high - low) / wall.height) + 2)[:-1] for low, high in pairwise(layers)]
    return np.concatenate(steps)
