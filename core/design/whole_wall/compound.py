"""Adds ties to a column until its compound stability passes.

Each step goes to the course where the critical surface gains the most force for the price. The surfaces that earlier
searches found are quick to solve, so they guide the steps, and a new search only confirms the result or adds to them.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from copestone.core.calc.subjects import LimitState
from copestone.core.design.constructability import COMPOUND_RATIO
from copestone.core.design.whole_wall.column_sizing import ColumnDesign, ColumnSizer
from copestone.core.design.whole_wall.trials import ColumnJudge, CourseTies, ties_of
from copestone.core.engine.layout.columns import Column
from copestone.core.engine.layout.heights import job_at
from copestone.core.engine.layout.places import Place
from copestone.core.engine.wall.cases import LoadCase
from copestone.core.engine.wall.checks import WallJob
from copestone.core.engine.wall.layers import layer_states
from copestone.core.engine.wall.slip_model import slip_cases, slip_factor, slope_of, tie_of
from copestone.core.model.fields import Outline, Point
from copestone.core.slope.ground import Tie, WallSlope
from copestone.core.slope.search import compound_factors, compound_stability

_MAXIMUM_SEARCHES, _SURFACES_KEPT = 10, 16


class _Surface(NamedTuple):
    points: Outline
    center: Point | None
    slope: WallSlope


# By course and product: one strip or mat in a column's width, or the geosynthetic, and the stress that presses on it.
_Offers = dict[tuple[int, str], tuple[Tie, float]]


class CompoundTies:
    def __init__(self, judge: ColumnJudge, advance: Callable[[], None]) -> None:
        self.judge, self.advance = judge, advance
        self._surfaces: dict[LimitState, list[_Surface]] = {}

    def strengthened(
        self, sizer: ColumnSizer, design: ColumnDesign, place_in: Callable[[Column], Place]
    ) -> ColumnDesign | None:
        """None if no ties are enough at this length."""
        found: ColumnDesign | None = design
        # The last cases are the hardest, and the ties that they need seldom leave work for the others.
        for case in reversed(slip_cases(job_at(place_in(design.column), self.judge.project).wall)):
            found = found and self._for_case(sizer, found, place_in, case)
        return found

    def _for_case(
        self, sizer: ColumnSizer, design: ColumnDesign, place_in: Callable[[Column], Place], case: LoadCase
    ) -> ColumnDesign | None:
        job = job_at(place_in(design.column), self.judge.project)
        needed = 1 / (slip_factor(job.wall, job.loads, case).value * COMPOUND_RATIO)
        offers, searches = self._offers(design, job, case), 0
        surfaces = self._surfaces.setdefault(case.limit_state, [])
        while searches < _MAXIMUM_SEARCHES:
            self.advance()
            slope = _slope(job_at(place_in(design.column), self.judge.project), case)
            factor, surface = _lowest_known(surfaces[-_SURFACES_KEPT:], slope)
            if factor >= needed or not (ties := self._step(design, offers, surface, slope.lean)):
                critical, searches = compound_stability(slope), searches + 1
                if critical is None or critical.driving <= 0:
                    return design
                surfaces.append(_Surface(critical.surface, critical.center, slope))
                if critical.factor >= needed:
                    return design
                if not (ties := self._step(design, offers, critical.surface, slope.lean)):
                    return None
            design = sizer.with_ties(design, ties)
        return None

    def _offers(self, design: ColumnDesign, job: WallJob, case: LoadCase) -> _Offers:
        """Of each course that is in place, with each product."""
        placed = [index for index, course in enumerate(design.column.courses) if course.placed]
        found: _Offers = {}
        for name in {option.product for options in design.options for option in options}:
            wall = job.wall.but(layers=tuple(layer.but(product=name) for layer in job.wall.layers))
            states = layer_states(wall, {name: self.judge.products[name]}, job.loads, case)
            for index, state in zip(placed, states, strict=True):
                found[index, name] = tie_of(wall, state, job.loads, case, design.column.width), state.stress
        return found

    def _step(self, design: ColumnDesign, offers: _Offers, surface: Outline, lean: float) -> list[CourseTies] | None:
        """The ties with one course made stronger. None if none of them can add to the force across `surface`."""
        ties, width = ties_of(design.column), design.column.width
        forces = {key: _force_of_one(*offer, surface, lean) for key, offer in offers.items()}
        steps = []
        for index, (own, options) in enumerate(zip(ties, design.options, strict=True)):
            for option in options if (index, own.product) in forces else ():
                gain = forces[index, option.product] * option.count - forces[index, own.product] * own.count
                price = self.judge.ties_price(option, width) - self.judge.ties_price(own, width)
                if gain > 1e-9 and price >= 0 and (price > 0 or option > own):
                    # A course that has many ties already is the first that another surface would avoid.
                    steps.append((gain / max(price, 1e-9) / math.sqrt(option.count), index, option))
        if not steps:
            return None
        _, index, ties[index] = max(steps)
        return ties


def _slope(job: WallJob, case: LoadCase) -> WallSlope:
    return slope_of(job.wall.as_block(), layer_states(job.wall, job.products, job.loads, case), job.loads, case)


def _lowest_known(surfaces: list[_Surface], slope: WallSlope) -> tuple[float, Outline]:
    known = [moved for each in surfaces if (moved := _moved(each, slope))]
    if not known:
        return math.inf, ()
    outlines = [each.points for each in known]
    return min(zip(compound_factors(slope, outlines, [each.center for each in known]), outlines, strict=True))


def _moved(surface: _Surface, slope: WallSlope) -> _Surface | None:
    """The surface in another wall, leaving the face at the same level. Only level ground allows that."""
    points, center, old = surface
    if replace(old, ties=slope.ties) == slope:
        return surface
    x, level = points[0]
    if x < 0 or level > 0.8 * min(old.height, slope.height) or abs(points[-1][1] - old.height) > 1e-6:
        return None
    if len({y for _, y in slope.ground_behind}) > 1:
        return None
    wider, taller = slope.length / old.length, (slope.height - level) / (old.height - level)

    def stretched(x: float, y: float) -> Point:
        higher = level + (y - level) * taller if y > level else y
        return (x - old.lean * y) * wider + slope.lean * higher, higher

    return _Surface(tuple(stretched(*point) for point in points), center and stretched(*center), slope)


def _force_of_one(tie: Tie, stress: float, surface: Outline, lean: float) -> float:
    """About what the tie holds where the surface rises through it."""
    x, y = np.array(surface).T
    lowest = int(y.argmin())
    if tie.level <= y[0] and x[0] >= 0:
        return 0.0
    behind = max(lean * tie.level + tie.length - float(np.interp(tie.level, y[lowest:], x[lowest:])), 0.0)
    return min(tie.pullout_coefficient * stress * behind, tie.strength, tie.facing_strength)
