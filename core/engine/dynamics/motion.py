"""A rigid body's motion under a force history, resisted by friction or by its own weight (NCHRP 663, 3.3.2)."""

import math
from itertools import pairwise
from typing import NamedTuple

from copestone.core.memo import remembered
from copestone.core.model.fields import Outline, Point

_STEPS = 240
_LONGEST_COAST = 4000


class Motion(NamedTuple):
    """Histories of one coordinate: a slide, or a rotation."""

    time: tuple[float, ...]
    force: tuple[float, ...]
    acceleration: tuple[float, ...]
    velocity: tuple[float, ...]
    position: tuple[float, ...]

    @property
    def peak(self) -> float:
        return max(self.position)


@remembered
def _stations(history: Outline) -> list[Point]:
    longest = max((history[-1][0] - history[0][0]) / _STEPS, 1e-12)
    stations = [history[0]]
    for (t0, f0), (t1, f1) in pairwise(history):
        count = max(math.ceil((t1 - t0) / longest - 1e-9), 1)
        stations += [(t0 + (t1 - t0) * step / count, f0 + (f1 - f0) * step / count) for step in range(1, count + 1)]
    return stations


@remembered
def move(
    history: Outline,
    arm: float,
    restraint: float,
    inertia: float,
    rocks: bool,
    turning: bool = False,
    limit: float = math.inf,
) -> Motion:
    """Solves inertia × acceleration = force × arm − restraint, from rest, until it stops or passes `limit`.

    A slide stays where it stops. A body that `rocks` falls back, and lands without bouncing. With `turning` arms, both
    terms shrink by the cosine of the rotation (Eq. 3-8 and 3-9).
    """
    stations = _stations(history)
    time, force = stations[0]
    velocity = position = 0.0
    rows = [(time, force, max(force * arm - restraint, 0.0) / inertia, 0.0, 0.0)]
    count, scale = len(stations), 1.0 / inertia
    for index in range(1, count + _LONGEST_COAST):
        if index < count:
            later, next_force = stations[index]
        elif velocity > 0 or (rocks and position > 0):
            if index == count:
                # Free motion is a parabola, or nearly: a hundred steps cover its rise and fall.
                slowing = max(restraint / inertia, 1e-9)
                coast = (abs(velocity) / slowing + math.sqrt(2 * position / slowing) * rocks) / 50
                coast = min(coast, limit / (50 * abs(velocity) + 1e-9), 1.0) + 1e-9
            later, force, next_force = time + coast, 0.0, 0.0
        else:
            break
        step = later - time
        if turning:
            scale = math.cos(position + velocity * step / 2) / inertia
        first, last = (force * arm - restraint) * scale, (next_force * arm - restraint) * scale
        if velocity == 0 and first < 0 and not (rocks and position > 0):
            # At rest until the force passes the restraint, which may be part-way through the step.
            if last <= 0:
                time, force = later, next_force
                rows.append((time, force, 0.0, 0.0, position))
                continue
            step, first = step * last / (last - first), 0.0
        reached = velocity + (first + last) / 2 * step
        if reached < 0 and not rocks:
            position += velocity * velocity * step / (2 * (velocity - reached))
            velocity = last = 0.0
        else:
            position += velocity * step + (2 * first + last) * step * step / 6
            velocity = reached
        if position < 0:
            position = velocity = last = 0.0
        time, force = later, next_force
        rows.append((time, force, last, velocity, position))
        if position > limit:
            break
    return Motion(*zip(*rows, strict=True))
