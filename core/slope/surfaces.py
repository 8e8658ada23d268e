"""Batches of trial slip surfaces. Each is a row of nodes from its exit, at the minimum x, up to its entry."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from copestone.core.calc.kinds import Array
from copestone.core.memo import constant

Mask = NDArray[np.bool_]
SurfacePoints = tuple[Array, Array]

NODES = 21
# The half-angle of the flattest arc, which stands in for a plane.
FLAT = 1e-3
NEAR_VERTICAL = np.radians(89.0)


@dataclass(frozen=True)
class Surfaces:
    x: Array
    y: Array
    possible: Mask
    circle: Array
    """The center's x and y and the radius of each surface; NaN unless it is one circular arc."""


def joined(batches: Sequence[Surfaces]) -> Surfaces:
    return Surfaces(
        np.concatenate([batch.x for batch in batches]),
        np.concatenate([batch.y for batch in batches]),
        np.concatenate([batch.possible for batch in batches]),
        np.concatenate([batch.circle for batch in batches]),
    )


def inclination(start: SurfacePoints, end: SurfacePoints) -> Array:
    return np.arctan2(end[1] - start[1], end[0] - start[0])


def half_angle_through(start: SurfacePoints, end: SurfacePoints, point: tuple[Array | float, Array | float]) -> Array:
    """Half the angle subtended by the arc that sags through a point; negative if the point is above the chord."""
    ax, ay, bx, by = point[0] - start[0], point[1] - start[1], end[0] - point[0], end[1] - point[1]
    return np.arctan2(ax * by - ay * bx, ax * bx + ay * by)


def half_angle_touching(start: SurfacePoints, end: SurfacePoints, level: float) -> Array:
    """Half the angle subtended by the arc whose lowest point is at a level below both of its ends."""
    half_length, half_run = np.hypot(end[0] - start[0], end[1] - start[1]) / 2, np.abs(end[0] - start[0]) / 2
    # That arc has depth sin ω + half_run cos ω = half_length.
    depth = (start[1] + end[1]) / 2 - level
    above = np.sqrt(np.maximum((start[1] - level) * (end[1] - level), 0))
    return 2 * np.arctan2(depth + above, half_length + half_run)


def arcs(
    start: SurfacePoints, end: SurfacePoints, half_angle: Array, possible: Mask, pins: Sequence[float] = ()
) -> Surfaces:
    """Circular arcs as chords, with a node at each x in `pins` so that no chord clips a corner that the arc clears."""
    half_angle = np.maximum(half_angle, FLAT)
    chord = inclination(start, end)
    length = np.hypot(end[0] - start[0], end[1] - start[1])
    radius = np.where(length > 0, length, 1.0) / (2 * np.sin(half_angle))
    first, last = chord - half_angle, chord + half_angle
    center_x, center_y = start[0] - radius * np.sin(first), start[1] + radius * np.cos(first)
    count = NODES - len(pins)
    angles = chord[:, None] + half_angle[:, None] * (np.arange(count) * (2 / (count - 1)) - 1)
    if pins:
        pinned = np.arcsin(np.clip((np.array(pins) - center_x[:, None]) / radius[:, None], -1, 1))
        angles = np.sort(np.hstack([angles, np.clip(pinned, first[:, None], last[:, None])]), axis=1)
    x = center_x[:, None] + radius[:, None] * np.sin(angles)
    y = center_y[:, None] - radius[:, None] * np.cos(angles)
    (x[:, 0], y[:, 0]), (x[:, -1], y[:, -1]) = start, end
    no_overhang = (first > -np.pi / 2) & (last < np.pi / 2)
    return Surfaces(x, y, possible & no_overhang & (length > 0), np.column_stack([center_x, center_y, radius]))


def planes(corners: Sequence[SurfacePoints], possible: Mask) -> Surfaces:
    """Surfaces that run straight from corner to corner."""
    points, (leg, share) = np.array([*corners, corners[-1]]).transpose(1, 2, 0), _legs(len(corners))
    start = points[..., leg]
    x, y = start + (points[..., leg + 1] - start) * share
    return Surfaces(x, y, possible, np.full((len(x), 3), np.nan))


@constant
def _legs(corners: int) -> tuple[NDArray[np.intp], Array]:
    """For each node, the corner that it follows and its share of the way to the next."""
    place = np.interp(np.arange(NODES), np.rint(np.linspace(0, NODES - 1, corners)), np.arange(corners))
    leg = place.astype(np.intp)
    return leg, place - leg


def interpolate_rows(at: Array, known: Array, values: Array) -> Array:
    """`np.interp` row by row, in one call: the rows, none of which falls, are laid end to end."""
    first = known[:, :1]
    span = known[:, -1:] - first
    span = np.where(span > 0, span, 1.0)
    offset = 2.0 * np.arange(len(known))[:, None]
    at = np.clip((at - first) / span, 0, 1) + offset
    return np.interp(at, ((known - first) / span + offset).ravel(), values.ravel())


def rising_through(levels: Array, x: Array, y: Array) -> Array:
    """The x at which each surface last rises through each level."""
    rising = np.minimum.accumulate(y[:, ::-1], axis=1)[:, ::-1]
    return interpolate_rows(levels[None, :], rising, x)


def falling_through(levels: Array, x: Array, y: Array) -> Array:
    """The x at which each surface first falls through each level."""
    return rising_through(levels, x[:, ::-1], y[:, ::-1])
