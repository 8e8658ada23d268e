"""Mc: a barrier's moment about the wall's axis, from horizontal cuts through its outline and its drawn bars."""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import least
from copestone.core.calc.kinds import MomentPerLength
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Tabulation, Value, Working
from copestone.core.engine.concrete import cut_arrays, flexure
from copestone.core.engine.concrete.barrier.vertical_steel import CUT_OFFSET, VerticalSteel
from copestone.core.engine.concrete.flexure import STRIP, Bending
from copestone.core.memo import remembered
from copestone.core.model.fields import Point
from copestone.core.sketch import polygon
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.rebar.paths import BarPath
from copestone.core.sketch.solids import joined_ring
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN

_GAUSS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))
# The load has a height of its own, so a hinge forms at least this far below it. Punching covers the rest.
HINGE_BELOW_LOAD = 6 * IN
_LONGEST_STRETCH = 12 * IN
_STEP_WHERE_UNDEVELOPED = 4 * IN


@formula(
    "M_c",
    "Cantilever moment, limited to the capacity at the hinge",
    PROGRAM_ASSUMPTION,
    M_m="the average capacity of the horizontal cuts above the hinge",
    M_h="the moment capacity at the hinge",
)
def capped_moment(M_m: MomentPerLength, M_h: MomentPerLength) -> MomentPerLength:
    return least(M_m, M_h)


class HorizontalCut(NamedTuple):
    """A cut that represents a `height` of the barrier. Its `moment` is per unit length."""

    level: float
    height: float
    axis: float
    moment: float


class Hinge(NamedTuple):
    """`moment` is that of the weakest `cut` at the hinge, and `mean` that of all the cuts `above` it."""

    level: float
    cut: tuple[Point, Point]
    strength: float
    moment: float
    mean: float
    above: tuple[HorizontalCut, ...]

    @property
    def cantilever(self) -> float:
        return capped_moment.function(self.mean, self.moment)


def _undeveloped(bar: BarPath) -> list[tuple[float, float]]:
    """The levels between which each end leaves the bar short of its yield stress."""
    first, last = bar.fully_developed()
    ends = ((bar.points[0][1], bar.point_at(first)[1]), (bar.points[-1][1], bar.point_at(last)[1]))
    return [(min(y, developed), max(y, developed)) for y, developed in ends]


@remembered
def changes(steel: VerticalSteel) -> tuple[float, ...]:
    """The levels of each break in the profile, each bar's bends and ends, and steps along its development."""
    levels = polygon.break_levels(joined_ring((steel.outline,)))
    for bar in steel.bars:
        levels += [y for _, y in bar.corners]
        for low, high in _undeveloped(bar):
            count = math.ceil((high - low) / _STEP_WHERE_UNDEVELOPED - 0.037) or 1
            levels += [low + (high - low) * index / count for index in range(count + 1)]
    return tuple(levels)


def between(levels: Iterable[float], low: float, high: float) -> list[float]:
    """Returns `low`, the distinct levels between the two, and `high`."""
    found = [low]
    for level in sorted(levels):
        if found[-1] + 2 * CUT_OFFSET < level < high - 2 * CUT_OFFSET:
            found.append(level)
    return [*found, high] if high > low + 2 * CUT_OFFSET else found


def hinge_levels(steel: VerticalSteel, load_height: float) -> list[float]:
    return between(changes(steel), steel.lowest, min(load_height, steel.top, steel.cage_top) - HINGE_BELOW_LOAD)


def cuts_at(steel: VerticalSteel, level: float) -> list[tuple[tuple[Point, Point], float]]:
    """The cuts on each side of a level, each with its concrete's strength."""
    under = (steel.base_cut, steel.base_strength)
    if level > steel.base + TOUCH:
        under = (steel.cut(level - CUT_OFFSET), steel.strength)
    return [under, (steel.cut(level + CUT_OFFSET), steel.strength)]


@remembered
def horizontal_cuts(steel: VerticalSteel, load_height: float) -> tuple[tuple[tuple[Point, Point], float], ...]:
    """The cuts just below and just above every hinge."""
    return tuple(cut for level in hinge_levels(steel, load_height) for cut in cuts_at(steel, level))


def _solve(steel: VerticalSteel, cuts: Sequence[tuple[tuple[Point, Point], float]]) -> tuple[list[float], list[float]]:
    found = cut_arrays.crossings(steel.bars, [(*start, *end) for (start, end), _ in cuts])
    solved = cut_arrays.strengths(found, np.array([strength for _, strength in cuts]))
    return solved.axis.tolist(), solved.moment.tolist()


@remembered
def hinges(steel: VerticalSteel, levels: tuple[float, ...]) -> tuple[Hinge, ...]:
    """The mean takes two Gauss points in each stretch between changes."""
    places = []
    ends = sorted({*levels, *between(changes(steel), levels[-1], steel.top)})
    for low, high in pairwise(ends):
        count = math.ceil((high - low) / _LONGEST_STRETCH - 0.037) or 1
        step = (high - low) / count
        places += [(low + step * (index + point), step / 2) for index in range(count) for point in _GAUSS]
    at_hinges = [cut for level in levels for cut in cuts_at(steel, level)]
    axes, moments = _solve(steel, at_hinges + [(steel.cut(level), steel.strength) for level, _ in places])
    count = len(at_hinges)
    cuts = [HorizontalCut(*place, *found) for place, *found in zip(places, axes[count:], moments[count:], strict=True)]
    found = []
    for index, level in enumerate(levels):
        weaker = min((2 * index, 2 * index + 1), key=moments.__getitem__)
        above = tuple(cut for cut in cuts if cut.level > level)
        mean = sum(cut.height * cut.moment for cut in above) / (sum(cut.height for cut in above) or 1.0)
        found.append(Hinge(level, *at_hinges[weaker], moments[weaker], mean, above))
    return tuple(found)


def cut_bending(steel: VerticalSteel, cut: tuple[Point, Point], strength: float) -> Bending:
    """The bending strength of a 1 ft strip at a cut."""
    return flexure.bending(STRIP, flexure.steel_across(steel.bars, cut, STRIP), strength)


def base_moment(steel: VerticalSteel) -> float:
    return flexure.moment(STRIP, flexure.steel_across(steel.bars, steel.base_cut, STRIP), steel.base_strength) / STRIP


def development_lengths(work: Working, bars: Iterable[BarPath]) -> None:
    """Shows the development lengths that limit a bar's stress below fy near its ends."""
    every = (step for bar in bars for end in (bar.first, bar.last) for step in end.development.steps)
    steps = {(step.formula, step.value): step for step in every}.values()
    if steps:
        work.remark("Within a development length of its end, a bar develops only a fraction of fy.")
        work += steps


def _merged(cuts: Iterable[HorizontalCut]) -> list[HorizontalCut]:
    """Merges neighboring cuts of equal moment into one row."""
    rows = []
    for _, alike in groupby(cuts, lambda cut: round(cut.moment, 6)):
        run = list(alike)
        height = sum(cut.height for cut in run)
        rows.append(run[0]._replace(level=sum(cut.level * cut.height for cut in run) / height, height=height))
    return rows


def _deepest(steel: VerticalSteel, level: float) -> float:
    return max((bar.depth for bar in flexure.steel_across(steel.bars, steel.cut(level), STRIP)), default=0.0)


def cantilever_working(work: Working, steel: VerticalSteel, hinge: Hinge) -> None:
    development_lengths(work, steel.bars)
    shares = [crossing.share for bar in steel.bars for crossing in bar.crossings(*hinge.cut)]
    if shares and min(shares) >= 1:
        work.remark("At the hinge every bar is fully developed.")
    elif shares:
        work.remark("At the hinge the least developed bar reaches {} fy.", Value(min(shares), dim.NUMBER))
    work.given("y", "Level of the hinge (traffic face in tension)", hinge.level, dim.SIZE, "Drawing")
    found = cut_bending(steel, hinge.cut, hinge.strength)
    work += found.steps
    work(flexure.per_length.named("M_h"), found.moment, STRIP)
    columns = (("y", dim.SIZE), ("h", dim.SIZE), ("d", dim.SIZE), ("c", dim.SIZE), ("M_i", dim.MOMENT_PER_LENGTH))
    rows = [(y, height, _deepest(steel, y), axis, moment) for y, height, axis, moment in _merged(hinge.above)]
    title = "Horizontal cuts above the hinge, each with its tributary height h and the depth d of its farthest bar"
    work.append(Tabulation(title, columns, rows))
    title = "Average of the horizontal cuts, weighted by h"
    work.given("M_m", title, hinge.mean, dim.MOMENT_PER_LENGTH, "AASHTO LRFD A13.3.1")
    work(capped_moment, hinge.mean, hinge.moment)
