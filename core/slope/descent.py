"""Finds the minimum factor of safety: a grid and a scatter over each family, then a pattern search from their best.

The factor has creases where a layer or a load comes into play, and cliffs where Spencer's equations lose their root.
Steps along the axes stall on those, so each round also tries slanting steps, in directions that keep changing. These
are drawn out along the steps that have done best, as in covariance matrix adaptation, and so come to follow a crease.
"""

import math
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
# The share of a trail's shape that each round renews, and the number of its best steps that do so.
_LEARNING, _BEST = 0.4, 3
# A family has this many scattered points for the square of its dimensions, and so many trails start from them.
_SCATTER, _SCATTERED_STARTS = 10, 2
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
    """The searches under way in one family. Each is a column of `points`, with its last `move` and size of `step`.

    `shape` is the covariance of its slanting steps, in cells of the grid.
    """

    family: Family
    pull: float
    points: Array
    move: Array
    step: Array
    shape: Array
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
    hopeful = [
        (family, grid, found)
        for family, grid, found in zip(families, grids, guides, strict=True)
        if found[0].min() <= MARGINS[0] * trials.lowest
    ]
    scatters = [_scatter(family.grid, family.stepped) for family, _, _ in hopeful]
    between = trials.guides([family for family, _, _ in hopeful], scatters, _LINEAR_AT_FIRST)
    trails = []
    for (family, grid, on_grid), scatter, off_grid in zip(hopeful, scatters, between, strict=True):
        points, guide = np.hstack([grid, scatter]), np.hstack([on_grid, off_grid])
        for pull in (0.0, _PULL) if family.flattens else (0.0,):
            trails.append(_starts(family, pull, points, _pulled(guide, pull)))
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


def _even(axes: int, first: int, count: int) -> Array:
    """Points in a unit cube. Multiples of irrational numbers fill it evenly, and are the same on every machine."""
    points: Array = np.sqrt(np.array([2.0, 3, 5, 7, 11, 13]))[:axes, None] * (np.arange(count) + 1.0 + first) % 1
    return points


@constant
def _scatter(grid: tuple[int, ...], stepped: bool) -> Array:
    """Points between those of the grid, for pockets that are narrower than its cells. Some lie on the cube's sides."""
    free = _cells(grid, stepped) > 0
    points, last = _even(len(grid), 0, _SCATTER * int(free.sum()) ** 2), np.array(grid)[:, None] - 1
    return np.where(free, np.clip(1.2 * points - 0.1, 0, 1), np.rint(points * last) / np.maximum(last, 1))


def _pulled(guides: Array, pull: float) -> Array:
    """It leaves the factor as it is at a usual θ, of about 15°."""
    factors: Array = guides[0] * (1 + pull * (guides[1] - 0.27))
    return factors


def _starts(family: Family, pull: float, points: Array, factors: Array) -> _Trails:
    """The lowest of the grid points that are no higher than their neighbors, and of the scattered points after them.

    Each stepped level has its own.
    """
    count = math.prod(family.grid)
    field = factors[:count].reshape(family.grid)
    lowest = np.isfinite(field)
    for axis in range(family.stepped, field.ndim):
        values, flags = field.swapaxes(0, axis), lowest.swapaxes(0, axis)
        flags[1:] &= values[1:] < values[:-1]
        flags[:-1] &= values[:-1] <= values[1:]
    found = np.flatnonzero(lowest)
    chosen = found[np.argsort(factors[found], kind="stable")[: 2 if pull else _STARTS]]
    scattered = count + factors[count:].argsort(kind="stable")[: 1 if pull else _SCATTERED_STARTS]
    chosen = np.concatenate([chosen, scattered[np.isfinite(factors[scattered])]])
    points, shape = points[:, chosen], np.eye(len(points))[..., None].repeat(len(chosen), axis=2)
    return _Trails(family, pull, points, 0 * points, np.full(len(chosen), 0.5), shape, factors[chosen])


def _going(trails: _Trails, highest: float) -> _Trails | None:
    """Those that may yet give the minimum. Two that have met go on as one."""
    going = (trails.factors <= highest) & (trails.step > FINEST)
    if going.sum() > 1:
        apart = np.abs(trails.points[:, :, None] - trails.points[:, None, :]).max(axis=0)
        rank = trails.factors.argsort(kind="stable").argsort()
        going &= ~((apart < 0.02) & (rank[:, None] > rank)).any(axis=1)
    return _Trails(*trails[:2], *(each[..., going] for each in trails[2:])) if going.any() else None


@constant
def _cells(grid: tuple[int, ...], stepped: bool) -> Array:
    """The size of a cell along each axis, as a column. It is zero where no step may be a part of one."""
    cells = np.array([[1 / (points - 1) if points > 1 else 0.0] for points in grid])
    cells[0] *= not stepped
    return cells


@constant
def _directions(grid: tuple[int, ...], stepped: bool, number: int) -> tuple[Array, Array]:
    """One column for each step of a round, in cells of the grid: those that slant, and those along the axes."""
    free = np.flatnonzero(_cells(grid, stepped))
    count = _SLANTS * len(free)
    slanting = 2 * _even(len(free), number * count, count) - 1
    axes = np.eye(len(grid))[:, free]
    return axes @ np.hstack([slanting, -slanting]), np.hstack([axes, -axes])


def _around(trails: _Trails, number: int) -> Array:
    """The points that each trail tries next, by axis, trail and step. The slanting steps come first."""
    family, points = trails.family, trails.points[..., None]
    slanting, straight = _directions(family.grid, family.stepped, number)
    size = (_cells(family.grid, family.stepped) * trails.step)[..., None]
    slanting = (np.linalg.cholesky(trails.shape.T) @ slanting).swapaxes(0, 1)
    steps = [size * slanting, size * straight[:, None], trails.move[..., None] * (0.5, 1.0, 2.0)]
    if family.stepped:
        steps.append(np.zeros((*trails.points.shape, 2)))
        steps[-1][0] = np.array((-1, 1)) / max(family.grid[0] - 1, 1)
    tried: Array = np.clip(points + np.concatenate(steps, axis=2), 0, 1)
    return tried


def _moved(trails: _Trails, cube: Array, guides: Array) -> _Trails:
    """Each goes to its lowest neighbor. Its step grows, or shrinks if there is none lower."""
    tried = _pulled(guides, trails.pull).reshape(cube.shape[1:])
    each, index = np.arange(len(tried)), tried.argmin(axis=1)
    lower = tried[each, index] < trails.factors * (1 - 1e-5)
    points = np.where(lower, cube[:, each, index], trails.points)
    move = points - trails.points + trails.move / 2
    # Along an edge few directions lead down, so a pulled trail gives up more slowly.
    step = trails.step * np.where(lower, 1.2, 0.75 if trails.pull else 0.5)
    factors = np.where(lower, tried[each, index], trails.factors)
    return _Trails(trails.family, trails.pull, points, move, step, _reshaped(trails, cube, tried), factors)


def _reshaped(trails: _Trails, cube: Array, tried: Array) -> Array:
    """Each trail's shape, drawn out along its best slanting steps. Its size stays the same."""
    cells = _cells(trails.family.grid, trails.family.stepped)
    free = np.count_nonzero(cells)
    best = tried[:, : 2 * _SLANTS * free].argsort(axis=1, kind="stable")[:, :_BEST]
    steps = cube[:, np.arange(len(best))[:, None], best] - trails.points[..., None]
    steps /= np.where(cells, cells, 1)[..., None]
    spread = np.einsum("its,jts->ijt", steps, steps)
    shape: Array = (1 - _LEARNING) * trails.shape + _LEARNING * free * spread / (spread.trace() + 1e-30)
    return shape
