"""Adds ties to a column until its compound stability passes.

Each step goes to the course where the critical surface gains the most force for the price. The surfaces that earlier
searches found are quick to solve, so they guide the steps, and a new search only confirms the result or adds to them.
"""

import math
from collections.abc import Callable
from functools import cache, partial

import numpy as np

from copestone.core.calc.subjects import LimitState
from copestone.core.design.constructability import COMPOUND_RATIO
from copestone.core.design.whole_wall.column_sizing import ColumnDesign, ColumnSizer
from copestone.core.design.whole_wall.known_surfaces import KnownSurface, fitted, lowest_of
from copestone.core.design.whole_wall.trials import ColumnJudge, CourseTies, ties_of
from copestone.core.engine.layout.columns import Column
from copestone.core.engine.layout.heights import job_at
from copestone.core.engine.layout.places import Place
from copestone.core.engine.wall.cases import LoadCase
from copestone.core.engine.wall.checks import WallJob, search_slips
from copestone.core.engine.wall.layers import layer_states
from copestone.core.engine.wall.slip import COMPOUND, SlipSurfaces
from copestone.core.engine.wall.slip_model import slip_cases, slip_factor, slope_of, tie_of
from copestone.core.model.fields import Outline
from copestone.core.slope.ground import Tie, WallSlope

_MAXIMUM_SEARCHES = 10
# A search usually finds a little less than the known surfaces do, so they are asked for this much more.
_AIM = 1.012

# By course and product: one strip or mat in a column's width, or the geosynthetic, and the stress that presses on it.
_Offers = dict[tuple[int, str], tuple[Tie, float]]


class CompoundTies:
    """After a failure, `culprit` is the surface that no ties could hold, if there was one."""

    def __init__(self, judge: ColumnJudge, advance: Callable[[], None]) -> None:
        self.judge, self.advance = judge, advance
        self._surfaces: dict[tuple[str, LimitState], list[KnownSurface]] = {}
        self.culprit: KnownSurface | None = None

    def may_pass(self, place: Place) -> bool:
        """Whether it passes on the known surfaces."""
        job = job_at(place, self.judge.project)
        for case in slip_cases(job.wall):
            if surfaces := self._surfaces.get((place.section, case.limit_state)):
                slope = _slope(job, case)
                if lowest_of(fitted(surfaces, slope), slope)[0] < _needed(job, case):
                    return False
        return True

    def strengthened(
        self,
        sizer: ColumnSizer,
        design: ColumnDesign,
        place_in: Callable[[Column], Place],
        case: LoadCase,
        search: bool,
    ) -> ColumnDesign | None:
        """None if no ties are enough at this length. Without a `search`, it passes only on the known surfaces."""
        surfaces = self._surfaces.setdefault((design.column.section, case.limit_state), [])
        job = job_at(place_in(design.column), self.judge.project)
        needed, known, searches = _needed(job, case), fitted(surfaces, _slope(job, case)), 0
        offers = cache(partial(self._offers, design, job, case))
        while searches < _MAXIMUM_SEARCHES:
            self.advance()
            job = job_at(place_in(design.column), self.judge.project)
            slope = _slope(job, case)
            factor, self.culprit = lowest_of(known, slope)
            is_weak = factor < needed * (_AIM if search else 1)
            ties = self._step(design, offers(), self.culprit.points, slope.lean) if self.culprit and is_weak else None
            if not ties and factor >= needed:
                if not search or not (found := search_slips(job, (COMPOUND,), case.limit_state).detail(SlipSurfaces)):
                    return design
                ((_, critical),), searches = found.searches.values(), searches + 1
                self.culprit = KnownSurface(critical.surface, critical.center, slope)
                surfaces.append(self.culprit)
                known.append(self.culprit)
                if critical.factor >= needed:
                    return design
                ties = self._step(design, offers(), critical.surface, slope.lean)
            if not ties:
                return None
            design = sizer.with_ties(design, ties)
        self.culprit = None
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


def _needed(job: WallJob, case: LoadCase) -> float:
    return 1 / (slip_factor(job.wall, job.loads, case).value * COMPOUND_RATIO)


def _force_of_one(tie: Tie, stress: float, surface: Outline, lean: float) -> float:
    """About what the tie holds where the surface rises through it."""
    x, y = np.array(surface).T
    lowest = int(y.argmin())
    if tie.level <= y[0] and x[0] >= 0:
        return 0.0
    behind = max(lean * tie.level + tie.length - float(np.interp(tie.level, y[lowest:], x[lowest:])), 0.0)
    return min(tie.pullout_coefficient * stress * behind, tie.strength, tie.facing_strength)
