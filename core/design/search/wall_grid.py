"""Mw and Mb of many patterns of longitudinal bars at once: `wall_moments` on arrays. The tests compare the two."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from copestone.core.calc.kinds import Array
from copestone.core.engine.concrete import cut_arrays
from copestone.core.engine.concrete.barrier.vertical_steel import CUT_OFFSET
from copestone.core.engine.concrete.barrier.wall_moments import ON_THE_LINE, WallBar
from copestone.core.engine.concrete.barrier.yield_lines import wall_development
from copestone.core.engine.concrete.cut_arrays import Crossings
from copestone.core.model.barrier import Barrier
from copestone.core.sketch import polygon

# Enough for a capacity to be the one that the sheets print, to the last digits.
_HALVINGS = 22
# This bounds the memory that wide ranges take.
_MAXIMUM_BARS_AT_ONCE = 200_000


class Patterns(NamedTuple):
    """A row for each pattern and a column for each bar. Bars of no area fill the shorter rows."""

    level: Array
    area: Array
    diameter: Array
    from_back: Array
    from_traffic: Array
    development: Array
    spread: Array

    def rows(self, chosen: Any) -> "Patterns":
        return Patterns(*(column[chosen] for column in self))


def patterns(barrier: Barrier, each: Sequence[Sequence[WallBar]]) -> Patterns:
    table = np.ones((len(each), max(1, *map(len, each)), len(Patterns._fields)))
    table[:, :, 1] = 0.0
    for row, bars in zip(table, each, strict=True):
        if bars:
            size, spread = bars[0].size, (barrier.top - barrier.base) / max(math.ceil(len(bars) / 2), 4)
            length = wall_development(barrier, bars)[size].length
            row[: len(bars)] = [(bar.level, size.area, size.diameter, *bar[2:4], length, spread) for bar in bars]
    return Patterns(*table.transpose(2, 0, 1))


def developed(barrier: Barrier, bars: Patterns, hinge: Array, length: Array) -> Array:
    """Each bar's share of its yield stress, where a yield line of that `length` at an end meets it."""
    inside = length[:, None] * (bars.level - hinge[:, None]) / (barrier.top - hinge[:, None]) - barrier.cover
    return np.clip(inside / bars.development, 0.0, 1.0)


def moments(barrier: Barrier, bars: Patterns, hinge: Array, traffic: bool, share: Array | float = 1.0) -> Array:
    """Mw + Mb above each row's `hinge`, with the `traffic` face in tension or else the back."""
    base, top, above = barrier.base, barrier.top, hinge[:, None]
    levels, places = np.unique(hinge, return_inverse=True)
    cuts = (polygon.horizontal_cut(barrier.corners, level + CUT_OFFSET) for level in levels.tolist())
    thickness = np.array([cut.length if cut else math.inf for cut in cuts])[places, None]
    soffit = np.maximum(top - (barrier.beam_depth or 0.0), above)
    high = np.minimum(np.maximum(bars.level + bars.spread / 2, base + bars.spread), top)
    area = bars.area * np.minimum((high - above) / bars.spread, 1.0)
    thinner = np.where(bars.level < above, np.minimum(thickness / (bars.from_back + bars.from_traffic), 1.0), 1.0)
    depth = (bars.from_back if traffic else bars.from_traffic) * thinner
    limit = np.broadcast_to(share * barrier.steel_yield, area.shape)
    in_the_beam = bool(barrier.beam_depth) & ((soffit == above) | (bars.level - ON_THE_LINE > soffit))
    total = np.zeros(len(hinge))
    for within, height in ((~in_the_beam, soffit - above), (in_the_beam, top - soffit)):
        if (counts := within & (area > 0) & (limit > 0)).any():
            row, height = np.nonzero(counts)[0], height.ravel()
            steel = (area[counts] / height[row], depth[counts], limit[counts], bars.diameter[counts])
            solved = cut_arrays.strengths(Crossings(len(hinge), row, *steel), barrier.concrete_strength, 0.0, _HALVINGS)
            total += solved.moment * height
    return total


def at_levels(barrier: Barrier, bars: Patterns, levels: Array) -> Array:
    """Mw + Mb by the face in tension (traffic, then back), the hinge's level and the pattern."""
    count, found = len(bars.level), []
    for some in np.array_split(
        levels, min(math.ceil(len(levels) * bars.level.size / _MAXIMUM_BARS_AT_ONCE), len(levels))
    ):
        rows, hinge = bars.rows(np.tile(np.arange(count), len(some))), some.repeat(count)
        found.append(np.reshape([moments(barrier, rows, hinge, face) for face in (True, False)], (2, len(some), count)))
    return np.concatenate(found, axis=1)
