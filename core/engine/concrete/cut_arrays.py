"""The strength of many cuts at once. It is `flexure`'s method on arrays, without the printed working."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from copestone.core.calc.kinds import Array
from copestone.core.engine.concrete.flexure import AT_CRUSHING, block_ratio
from copestone.core.sketch.rebar.paths import BarPath

_HALVINGS = 9


class Crossings(NamedTuple):
    """One entry for each place where a bar crosses one of `total` cuts. `area` is per length, and square to the cut."""

    total: int
    cut: NDArray[Any]
    area: Array
    depth: Array
    limit: Array
    diameter: Array

    @property
    def deepest(self) -> Array:
        """The depth of each cut's farthest bar; zero where no bar crosses."""
        found = np.zeros(self.total)
        np.maximum.at(found, self.cut, self.depth)
        return found


class Strengths(NamedTuple):
    """For each cut: the depth of the stress block and of the neutral axis, and the bars' moment per length."""

    block: Array
    axis: Array
    moment: Array


def _legs(bars: tuple[BarPath, ...]) -> Array:
    """A column for each straight leg."""
    rows = []
    for bar in bars:
        lengths = [math.dist(a, b) for a, b in pairwise(bar.points)]
        before, after = min(bar.first.credit, 1e9), min(bar.last.credit, 1e9) + sum(lengths)
        own = (bar.first.development.length, bar.last.development.length, bar.area_per_length, bar.steel_yield)
        for (a, b), length in zip(pairwise(bar.points), lengths, strict=True):
            rows.append((*a, *b, length, before, after, *own, bar.size.diameter))
            before, after = before + length, after - length
    return np.array(rows, dtype=float).reshape(-1, 12).T.copy()


def crossings(bars: tuple[BarPath, ...], cuts: Array | Sequence[Sequence[float]]) -> Crossings:
    """Each row of `cuts` has the x and y of its compression end, and then those of its tension end."""
    legs = _legs(bars)
    x, y, far_x, far_y = np.asarray(cuts, dtype=float).reshape(-1, 4).T
    size = np.maximum(np.hypot(far_x - x, far_y - y), 1e-9)
    ux, uy = (far_x - x) / size, (far_y - y) / size
    offset = ux * y - uy * x
    # A row for each leg: numpy is quick along long rows.
    start = (ux * legs[1, :, None] - uy * legs[0, :, None] - offset).ravel()
    end = (ux * legs[3, :, None] - uy * legs[2, :, None] - offset).ravel()
    met = np.flatnonzero((start <= 0) != (end <= 0))
    leg, cut = np.divmod(met, len(x))
    near = start[met]
    apart = near - end[met]
    x0, y0, x1, y1, length, before, after, first, last, area, steel_yield, diameter = legs.take(leg, axis=1)
    part = near / apart
    depth = (x0 + (x1 - x0) * part - x[cut]) * ux[cut] + (y0 + (y1 - y0) * part - y[cut]) * uy[cut]
    along = part * length
    share = np.minimum(np.minimum((before + along) / first, (after - along) / last), 1.0)
    keep = (depth > 0) & (depth < size[cut]) & (share > 0)
    area = area * np.abs(apart) / length
    return Crossings(len(x), cut[keep], area[keep], depth[keep], (share * steel_yield)[keep], diameter[keep])


def strengths(
    found: Crossings, strength: float | Array, tension: float | Array = 0.0, halvings: int = _HALVINGS
) -> Strengths:
    """`tension` is per length. Where the bars cannot resist it, the moment is zero."""
    count, cut, area, depth, limit, diameter = found
    concrete = strength + np.zeros(count)
    ratio, crushing = block_ratio.on_arrays(concrete), 0.85 * concrete
    stiffness, displaced, yielded = ratio * crushing, area * crushing[cut], area * limit
    # A bar's force is elastic / c, plus rising × c for the concrete that it displaces, each between limits, less a
    # constant. That form takes the fewest operations in the loop.
    strained, entering = AT_CRUSHING * area, displaced * (depth / diameter - 0.5)
    elastic, rising, constant = strained * depth, displaced * ratio[cut] / diameter, strained + entering
    weakest, strongest, entered = strained - yielded, strained + yielded, entering + displaced
    fixed = tension + np.bincount(cut, constant, count)

    def varying(axis: Array) -> Array:
        at = axis[cut]
        force: Array = np.minimum(np.maximum(elastic / at, weakest), strongest)
        force += np.minimum(np.maximum(rising * at, entering), entered)
        return force

    def excess(axis: Array) -> Array:
        found: Array = stiffness * axis + fixed - np.bincount(cut, varying(axis), count)
        return found

    yield_force = np.bincount(cut, yielded, count)
    has_capacity = (yield_force > tension) & (yield_force > 0)
    # The axis lies no deeper than it does with every bar at its limit, and displacing concrete too.
    step = np.maximum(yield_force + np.bincount(cut, displaced, count) - tension, 1e-9) / stiffness
    low = step * 1e-9
    for _ in range(halvings):
        step *= 0.5
        middle = low + step
        np.putmask(low, stiffness * middle + fixed < np.bincount(cut, varying(middle), count), middle)
    below, above = excess(low), excess(low + step)
    axis = low + step * np.minimum(np.maximum(below / np.minimum(below - above, -1e-30), 0.0), 1.0)
    force = varying(axis) - constant
    block = (np.bincount(cut, force, count) - tension) / crushing
    moment = np.bincount(cut, force * (depth - block[cut] / 2), count)
    return Strengths(
        np.where(has_capacity, block, 0.0), np.where(has_capacity, axis, 0.0), np.where(has_capacity, moment, 0.0)
    )
