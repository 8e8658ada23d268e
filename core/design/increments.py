"""Buildable values in order, and the first of them that is adequate."""

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

from copestone.core.model.bar_sizes import BAR_SIZES, series
from copestone.core.units.dimensions import System
from copestone.core.units.registry import IN, MM

T = TypeVar("T")

_SLACK = 1e-6


def step(system: System, inches: float = 1, millimeters: float = 25) -> float:
    return inches * IN if system == "US" else millimeters * MM


def length_step(system: System) -> float:
    """For soil reinforcement and end regions."""
    return step(system, 6, 250)


def tidy(value: float) -> float:
    """Drops the arithmetic's noise, so that a design file reads 175 mm and not 174.99999999999997."""
    for size in (IN / 8, MM):
        if abs(round(value / size) * size - value) < 1e-9:
            return round(value / size) * size
    return value


def between(low: float, high: float, size: float) -> list[float]:
    """The multiples of `size` from `low` to `high`, both included."""
    return [tidy(count * size) for count in range(math.ceil(low / size - _SLACK), math.floor(high / size + _SLACK) + 1)]


def above(value: float, limit: float, size: float) -> list[float]:
    return between(value + 1e-3 * size, limit, size)


def below(value: float, limit: float, size: float) -> list[float]:
    return between(limit, value - 1e-3 * size, size)[::-1]


def rounded_up(value: float, size: float) -> float:
    return tidy(math.ceil(value / size - 1e-13) * size)


def end_length(critical_length: float, system: System) -> float:
    return rounded_up(critical_length, length_step(system))


def bar_sizes(like: str, thinnest: float = 0.0, thickest: float = math.inf) -> list[str]:
    """The sizes of `like`'s standard between two diameters, smallest first."""
    return [size for size in series(like) if thinnest <= BAR_SIZES[size].diameter <= thickest]


def first(values: Sequence[T], enough: Callable[[T], bool]) -> T | None:
    """A value that is `enough` where the one before it is not. The stride doubles, since it is usually near."""
    low, high = -1, 0
    while high < len(values) and not enough(values[high]):
        low, high = high, max(min(2 * high + 1, len(values) - 1), high + 1)
    if high >= len(values):
        return None
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if enough(values[middle]) else (middle, high)
    return values[high]
