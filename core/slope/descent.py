"""Finds the minimum factor of safety: a coarse grid over each family, then finer grids around its local minima."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, product

import numpy as np

from copestone.core.calc.kinds import Array
from copestone.core.memo import constant
from copestone.core.slope.families import Family
from copestone.core.slope.section import SlopeSection
from copestone.core.slope.slices import cut
from copestone.core.slope.spencer import solve
from copestone.core.slope.surfaces import Surfaces, joined

MINIMA_FOLLOWED = 3
# Before each round, a local minimum is dropped if its factor is more than this multiple of the lowest.
MARGINS = (1.7, 1.3, 1.12, 1.07, 1.03, 1.01, 1.0)
FINEST = 0.004
# While searching, a change in the factor of less than this share, from leaving loads off, is taken as linear.
_LINEAR = 0.02


@dataclass(frozen=True)
class _LocalMinimum:
    family: Family
    point: Array
    step: Array
    factor: float


def lowest_surface(section: SlopeSection, families: Sequence[Family]) -> tuple[Surfaces, int] | None:
    """The critical surface as a batch of one, and the number of surfaces that were given a factor."""
    grids = [_grid(family.grid) for family in families]
    factors = _factors(section, families, grids)
    examined = sum(int(np.isfinite(each).sum()) for each in factors)
    minima = [minimum for each in zip(families, grids, factors, strict=True) for minimum in _local_minima(*each)]
    if not minima:
        return None
    best = min(minima, key=lambda minimum: minimum.factor)
    for margin in MARGINS:
        minima = [each for each in minima if each.factor <= margin * best.factor and each.step.max() > FINEST]
        if not minima:
            break
        cubes = [_neighbors(minimum) for minimum in minima]
        factors = _factors(section, [minimum.family for minimum in minima], cubes)
        examined += sum(int(np.isfinite(each).sum()) for each in factors)
        minima = [_moved(*each) for each in zip(minima, cubes, factors, strict=True)]
        best = min([best, *minima], key=lambda minimum: minimum.factor)
    return best.family.surfaces(best.point[:, None]), examined


def _factors(section: SlopeSection, families: Sequence[Family], cubes: Sequence[Array]) -> list[Array]:
    """All families go through the solver together, since a call costs more than a surface."""
    runs = groupby(zip(families, cubes, strict=True), key=lambda pair: pair[0])
    surfaces = joined([family.surfaces(np.hstack([cube for _, cube in run])) for family, run in runs])
    possible = surfaces.possible
    factors = np.full(len(possible), np.inf)
    if possible.any():
        slices = cut(section, surfaces.x[possible], surfaces.y[possible])
        factors[possible] = solve(slices, surfaces.circle[possible], _LINEAR).factor
    return np.split(factors, np.cumsum([cube.shape[1] for cube in cubes])[:-1])


@constant
def _grid(shape: tuple[int, ...]) -> Array:
    return np.array(list(product(*(np.linspace(0, 1, points) for points in shape)))).T


def _local_minima(family: Family, grid: Array, factors: Array) -> list[_LocalMinimum]:
    """The lowest of the grid points that are no higher than their neighbors along any axis."""
    field = factors.reshape(family.grid)
    lowest = np.isfinite(field)
    for axis in range(field.ndim):
        values, flags = field.swapaxes(0, axis), lowest.swapaxes(0, axis)
        flags[1:] &= values[1:] < values[:-1]
        flags[:-1] &= values[:-1] <= values[1:]
    step = np.array([0.5 / (points - 1) if points > 1 else 0.0 for points in family.grid])
    chosen = sorted(np.flatnonzero(lowest), key=lambda index: factors[index])[:MINIMA_FOLLOWED]
    return [_LocalMinimum(family, grid[:, index], step, float(factors[index])) for index in chosen]


def _neighbors(minimum: _LocalMinimum) -> Array:
    axes = []
    for axis, (value, step) in enumerate(zip(minimum.point.tolist(), minimum.step.tolist(), strict=True)):
        if minimum.family.stepped and axis == 0:
            step = 1 / (minimum.family.grid[0] - 1)
        axes.append(sorted({max(value - step, 0.0), value, min(value + step, 1.0)}))
    return np.array(list(product(*axes))).T


def _moved(minimum: _LocalMinimum, cube: Array, factors: Array) -> _LocalMinimum:
    """Goes to the lowest neighbor. The step halves, but hardly along an axis on which the factor is still falling."""
    index = int(factors.argmin())
    if not factors[index] < minimum.factor * (1 - 1e-7):
        return _LocalMinimum(minimum.family, minimum.point, minimum.step / 2, minimum.factor)
    point = cube[:, index]
    return _LocalMinimum(
        minimum.family, point, minimum.step * np.where(point == minimum.point, 0.5, 0.75), float(factors[index])
    )
