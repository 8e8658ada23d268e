"""Finds the minimum factor of safety: a coarse grid over each family, then a pattern search from its best points.

The factor has creases where a layer or a load comes into play, and cliffs where Spencer's equations lose their root.
Steps along the axes stall on those, so each round also tries slanting steps, in directions that keep changing.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from copestone.core.calc.kinds import Array
from copestone.core.canceling import stop_if_canceled
from copestone.core.memo import constant
from copestone.core.slope.families import Family
from copestone.core.slope.section import SlopeSection
from copestone.core.slope.slices import cut
from copestone.core.slope.spencer import solve
from copestone.core.slope.surfaces import Surfaces, joined

# The number of trails that start in each family, and of slanting directions for each of its dimensions.
_STARTS, _SLANTS = 5, 2
# Before each round, a trail is dropped if its factor is more than this multiple of the lowest.
MARGINS = (1.7, 1.3, 1.15, 1.09, 1.06, 1.04, 1.03, 1.02, 1.01, *[1.003] * 21)
FINEST = 0.015
# While searching, a change in the factor of less than this share, from leaving loads off, is taken as linear.
_LINEAR_AT_FIRST, _LINEAR = 0.03, 0.001
# More surfaces at once than this would only outgrow the processor's cache.
_BATCH = 600
# Trails that seek horizontal forces between slices add this share to the factor for each unit of tan θ.
_PULL = 0.4


class _Trails(NamedTuple):
    """The searches under way in one family. Each is a column of `points`, with its last `move` and size of `step`."""

    family: Family
    pull: float
    points: Array
    move: Array
    step: Array
    factors: Array


class _Trials:
    """Solves the surfaces that a search tries, and keeps the lowest that has an admissible solution."""

    def __init__(self, section: SlopeSection) -> None:
        self._section, self.examined, self.lowest = section, 0, np.inf
        self.best: Surfaces | None = None

    def guides(self, families: Sequence[Family], cubes: Sequence[Array], linear: float) -> list[Array]:
        """Each surface's guiding factor and tan θ. All families go through the solver together, which is faster."""
        tried = joined([family.surfaces(cube) for family, cube in zip(families, cubes, strict=True)])
        possible, guides = np.flatnonzero(tried.possible), np.full((2, len(tried.possible)), [[np.inf], [0.0]])
        for start in range(0, len(possible), _BATCH):
            stop_if_canceled()
            rows = possible[start : start + _BATCH]
            solution = solve(cut(self._section, tried.x[rows], tried.y[rows]), tried.circle[rows], linear)
            guides[:, rows] = solution.guide, solution.interslice_slope
            self.examined += int(np.isfinite(solution.factor).sum())
            if (factor := solution.factor.min()) < self.lowest:
                row = [rows[solution.factor.argmin()]]
                self.lowest, self.best = factor, Surfaces(*(part[row] for part in vars(tried).values()))
        return np.split(guides, np.cumsum([cube.shape[1] for cube in cubes])[:-1], axis=1)


def lowest_surface(section: SlopeSection, families: Sequence[Family]) -> tuple[Surfaces, int] | None:
    """The critical surface as a batch of one, and the number of surfaces that were given a factor."""
    trials, grids = _Trials(section), [_grid(family.grid) for family in families]
    guides = trials.guides(families, grids, _LINEAR_AT_FIRST)
    trails = [
        _starts(family, pull, grid, _pulled(found, pull))
        for family, grid, found in zip(families, grids, guides, strict=True)
        for pull in ((0.0, _PULL) if family.flattens else (0.0,))
    ]
    for number, margin in enumerate(MARGINS):
        trails = [going for each in trails if (going := _going(each, margin * trials.lowest))]
        if not trails:
            break
        cubes = [_around(each, number) for each in trails]
        guides = trials.guides(
            [each.family for each in trails], [each.reshape(len(each), -1) for each in cubes], _LINEAR
        )
        trails = [_moved(*each) for each in zip(trails, cubes, guides, strict=True)]
    return (trials.best, trials.examined) if trials.best else None


@constant
def _grid(shape: tuple[int, ...]) -> Array:
    return np.array(list(product(*(np.linspace(0, 1, points) for points in shape)))).T


def _pulled(guides: Array, pull: float) -> Array:
    """It leaves the factor as it is at a usual θ, of about 15°."""
    factors: Array = guides[0] * (1 + pull * (guides[1] - 0.27))
    return factors


def _starts(family: Family, pull: float, grid: Array, factors: Array) -> _Trails:
    """The lowest of the grid points that are no higher than their neighbors. Each stepped level has its own."""
    field = factors.reshape(family.grid)
    lowest = np.isfinite(field)
    for axis in range(family.stepped, field.ndim):
        values, flags = field.swapaxes(0, axis), lowest.swapaxes(0, axis)
        flags[1:] &= values[1:] < values[:-1]
        flags[:-1] &= values[:-1] <= values[1:]
    found = np.flatnonzero(lowest)
    chosen = found[np.argsort(factors[found], kind="stable")[: 2 if pull else _STARTS]]
    return _Trails(family, pull, grid[:, chosen], 0 * grid[:, chosen], np.full(len(chosen), 0.5), factors[chosen])


def _going(trails: _Trails, highest: float) -> _Trails | None:
    """Those that may yet give the minimum. Two that have met go on as one."""
    going = (trails.factors <= highest) & (trails.step > FINEST)
    if going.sum() > 1:
        apart = np.abs(trails.points[:, :, None] - trails.points[:, None, :]).max(axis=0)
        rank = trails.factors.argsort(kind="stable").argsort()
        going &= ~((apart < 0.02) & (rank[:, None] > rank)).any(axis=1)
    return _Trails(*trails[:2], *(each[..., going] for each in trails[2:])) if going.any() else None


@constant
def _directions(grid: tuple[int, ...], number: int) -> Array:
    """One column for each step of a round, in cells of the grid: both ways along each axis, and then slanting."""
    free = [axis for axis, points in enumerate(grid) if points > 1]
    # Multiples of irrational numbers fill a cube evenly, and are the same on every machine.
    counts = np.arange(_SLANTS * len(free)) + 1 + number * _SLANTS * len(free)
    slanting = 2 * (np.sqrt([2.0, 3, 5, 7, 11, 13])[: len(free), None] * counts % 1) - 1
    steps = np.hstack([np.eye(len(free)), slanting])
    found = np.zeros((len(grid), 2 * steps.shape[1]))
    found[free] = np.hstack([steps, -steps]) / (np.array(grid)[free, None] - 1)
    return found


def _around(trails: _Trails, number: int) -> Array:
    """The points that each trail tries next, by axis, trail and step."""
    family, points = trails.family, trails.points[..., None]
    grid = (1, *family.grid[1:]) if family.stepped else family.grid
    steps = [trails.step[:, None] * _directions(grid, number)[:, None, :], trails.move[..., None] * (0.5, 1.0, 2.0)]
    if family.stepped:
        steps.append(np.zeros((*trails.points.shape, 2)))
        steps[-1][0] = np.array((-1, 1)) / max(family.grid[0] - 1, 1)
    return np.clip(points + np.concatenate(steps, axis=2), 0, 1)


def _moved(trails: _Trails, cube: Array, guides: Array) -> _Trails:
    """Each goes to its lowest neighbor. Its step grows, or shrinks if there is none lower."""
    tried = _pulled(guides, trails.pull).reshape(cube.shape[1:])
    each, index = np.arange(len(tried)), tried.argmin(axis=1)
    lower = tried[each, index] < trails.factors * (1 - 1e-5)
    points = np.where(lower, cube[:, each, index], trails.points)
    move = points - trails.points + trails.move / 2
    # Along an edge few directions lead down, so a pulled trail gives up more slowly.
    step = trails.step * np.where(lower, 1.2, 0.75 if trails.pull else 0.5)
    return _Trails(trails.family, trails.pull, points, move, step, np.where(lower, tried[each, index], trails.factors))
