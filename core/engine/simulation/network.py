"""Masses and springs over the model's coordinates.

A movement is written as an array: how much of it each coordinate makes. Outward and upward are positive, and so is a
rotation that lifts the heel.
"""

import math
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from copestone.core.calc.kinds import Array

# The two Gauss points of a movement that tapers to nothing along a length. Each stands for half of it.
TAPER = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))


class Coordinate(IntEnum):
    """The wall is in three stretches: under the impact, under the rest of the slab, and under the adjacent slabs."""

    FRONT, TAIL, HINGE, SLIDE, ROCK, NEXT_SLIDE, NEXT_ROCK, WALL, FAR_WALL, NEXT_WALL = range(10)

    @property
    def alone(self) -> Array:
        """The movement that this coordinate makes by itself."""
        return np.eye(1, len(Coordinate), self.value).ravel()


class Sink(IntEnum):
    """Where a spring's work is counted."""

    VEHICLE, CONCRETE, BASE, SOIL, DOWELS, WALL = range(6)


class Spring(NamedTuple):
    """Its force is stiffness × (stretch − set), held between `low` and `high`.

    The set starts at `gap`. It is at least `forward` × the stretch, less the elastic range, and at most `backward` ×
    the stretch, plus the range: 1 is plastic flow, less is a partial set, and 0 is none. The force grows with speed by
    `rate`, and with its own rate of change by `damping`. It falls to nothing as the stretch reaches `spent_at`.

    Friction is scaled by the bearing of the slabs that it `grips`: 0 for the struck one, and 1 for those beside it. A
    vertical spring `holds` each of the two down by that multiple of its force.
    """

    sink: Sink
    stretch: Array
    stiffness: float
    low: float = -math.inf
    high: float = math.inf
    gap: float = 0.0
    forward: float = 0.0
    backward: float = 0.0
    rate: float = 0.0
    damping: float = 0.0
    spent_at: float = math.inf
    grips: int | None = None
    holds: tuple[float, float] = (0.0, 0.0)


def plastic(sink: Sink, stretch: Array, strength: float, reached_in: float) -> Spring:
    return Spring(sink, stretch, strength / reached_in, -strength, strength, forward=1.0, backward=1.0)


def _vector() -> Array:
    return np.zeros(len(Coordinate))


def _matrix() -> Array:
    return np.zeros((len(Coordinate), len(Coordinate)))


@dataclass
class Network:
    """Gravity's potential is `weight` · q − q · `toppling` · q / 2.

    Each slab's bearing, as a multiple of its weight, is 1 + `heave` · acceleration + the springs that hold it down
    over `slab_weights`. A coordinate that has no mass, or is `locked`, does not move.
    """

    mass: Array = field(default_factory=_matrix)
    weight: Array = field(default_factory=_vector)
    toppling: Array = field(default_factory=_matrix)
    start: Array = field(default_factory=_vector)
    speed: Array = field(default_factory=_vector)
    heave: Array = field(default_factory=lambda: np.zeros((2, len(Coordinate))))
    slab_weights: list[float] = field(default_factory=lambda: [math.inf, math.inf])
    springs: list[Spring] = field(default_factory=list)
    locked: set[Coordinate] = field(default_factory=set)

    def add_mass(self, mass: float, *movements: Array) -> None:
        for movement in movements:
            self.mass += mass * np.outer(movement, movement)

    def add(self, spring: Spring) -> int | None:
        """Returns its index. A spring without stiffness is left out."""
        if not spring.stiffness > 0:
            return None
        self.springs.append(spring)
        return len(self.springs) - 1

    def inverse_mass(self) -> Array:
        free = [index for index in Coordinate if self.mass[index, index] > 0 and index not in self.locked]
        inverse, block = _matrix(), np.ix_(free, free)
        inverse[block] = np.linalg.inv(self.mass[block])
        return inverse
