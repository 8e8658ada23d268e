"""The cheapest reinforcement of one column at each length, before slip surfaces.

A layer's ratios go with its spacing, so one check gives its count. Its capacity is nearly linear in its length, so two
checks estimate the cost at every length. A length that the wall then takes is worked out exactly.
"""

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from copestone.core.design import increments
from copestone.core.design.constructability import substitutes
from copestone.core.design.whole_wall.trials import (
    BLANK_RUN,
    NO_CAPACITY,
    ColumnJudge,
    ColumnTrial,
    CourseTies,
    with_ties,
)
from copestone.core.engine.layout.column_notes import is_balanced
from copestone.core.engine.layout.columns import Column, laid
from copestone.core.engine.layout.courses import Bay, Course
from copestone.core.engine.layout.places import height
from copestone.core.engine.wall.layers import shortest_allowed
from copestone.core.model.layout import ColumnRun
from copestone.core.units.registry import IN

# A check that does not pass costs more than any wall, so the design has as few as it can.
PENALTY = 1e9
# Where nothing else passes, the pad is lowered by whole courses, at least this much at a time.
_SMALLEST_DROP, _PADS_TRIED = 15 * IN, 4


class ColumnDesign(NamedTuple):
    """`options` holds what would pass in each course, cheapest first. `cost` includes any penalties."""

    column: Column
    options: list[list[CourseTies]]
    cost: float


class ColumnSizer:
    """`costs` has an entry for each of `lengths`: after `estimate` an estimate, until that length is designed."""

    def __init__(self, bay: Bay, judge: ColumnJudge, lengths: list[float]) -> None:
        self.bay, self.judge, self.lengths = bay, judge, lengths
        self.width = bay.end - bay.start
        self._clear = bay._replace(obstacles=())
        self._obstructed = any(box.start < bay.end and box.end > bay.start for box in bay.obstacles)
        self._estimate = cache(self._estimated)
        self.designs: dict[int, ColumnDesign] = {}
        self._arrangements, self.costs = [BLANK_RUN], np.zeros(len(lengths))

    def first_trials(self) -> Iterator[Column]:
        """What `estimate` is sure to check, so that a whole wall's can be checked together."""
        usable = self._usable(self._plain)
        for turn in self._turns(self._plain):
            tied = with_ties(BLANK_RUN, turn)
            yield from (laid(self._clear, tied.but(length=self.lengths[index])) for index in (usable[0], -1))

    def trials_at(self, index: int) -> Iterator[Column]:
        """The same for `design`."""
        for run in self._arrangements:
            yield from self._candidates(run.but(length=self.lengths[index]))

    def estimate(self) -> None:
        lengths, self._arrangements = self.lengths, self._best_arrangements()
        self.costs = np.min([self._estimate(run) for run in self._arrangements], axis=0)
        if self._obstructed:
            # What no length can fix must not send the design through every length.
            ends = (self._arrangements[0].but(length=lengths[index]) for index in (self.costs.argmin(), -1))
            floor = min(self.design_for(run).cost for run in ends)
            self.costs += PENALTY * max(floor // PENALTY - self.costs.min() // PENALTY, 0)

    def design(self, index: int) -> ColumnDesign:
        if index not in self.designs:
            found = (self.design_for(run.but(length=self.lengths[index])) for run in self._arrangements)
            self.keep(index, min(found, key=lambda design: design.cost))
        return self.designs[index]

    def keep(self, index: int, design: ColumnDesign) -> None:
        self.designs[index], self.costs[index] = design, design.cost

    def with_ties(self, design: ColumnDesign, ties: list[CourseTies]) -> ColumnDesign:
        column = laid(self.bay, with_ties(design.column.run or BLANK_RUN, ties))
        return design._replace(column=column, cost=design.cost // PENALTY * PENALTY + self.judge.cost(column))

    @cached_property
    def _plain(self) -> Column:
        return laid(self._clear, None)

    def _best_arrangements(self) -> list[ColumnRun]:
        """Pads and top rows. The layout's own are kept unless another passes more checks, or at a shorter length."""
        facing, best, fewest = self.bay.facing, [BLANK_RUN], math.inf
        drop = facing.course_spacing * math.ceil(_SMALLEST_DROP / facing.course_spacing)
        for steps in range(_PADS_TRIED):
            own = BLANK_RUN.but(pad=self._plain.pad - steps * drop) if steps else BLANK_RUN
            runs, costs = [own], self._estimate(own)
            if costs[np.isfinite(costs)][0] >= PENALTY:
                others = (own.but(top_row=depth) for depth in (facing.clearance, facing.deepest_first_layer))
                levels = {self._top(own)}
                runs += [run for run in others if self._top(run) not in levels]
            if (left := min(self._estimate(run).min() for run in runs) // PENALTY) < fewest:
                best, fewest = runs, left
            if not fewest:
                break
        return best

    def _top(self, run: ColumnRun) -> float | None:
        return next((round(course.elevation, 6) for course in laid(self._clear, run).courses), None)

    def _turns(self, column: Column) -> list[list[CourseTies]]:
        """Between them, they give each course every product that it may take."""
        judge = self.judge
        allowed = [substitutes(judge.products[course.product], judge.project) for course in column.courses]
        turns = range(max(map(len, allowed), default=1))
        products = ([each[min(turn, len(each) - 1)] for each in allowed] for turn in turns)
        return [[CourseTies(each.name, self._counts(each.name)[0]) for each in turn] for turn in products]

    def _counts(self, product: str) -> tuple[int, ...]:
        return self.bay.facing.counts_of(self.judge.products[product], self.width)

    def _usable(self, column: Column) -> range:
        needed = shortest_allowed(self.judge.project.section(column.section), max(map(height, column.rows)))
        return range(min(bisect_left(self.lengths, needed - 1e-6), len(self.lengths) - 1), len(self.lengths))

    def _shortest(self, run: ColumnRun, usable: range) -> tuple[int, ColumnTrial, ColumnTrial]:
        """The first length that has no more faults than the longest, with its trial and that of the longest."""

        @cache
        def at(index: int) -> ColumnTrial:
            return self.judge.trial(laid(self._clear, run.but(length=self.lengths[index])))

        first = increments.first(usable, lambda index: at(index).faults <= at(usable[-1]).faults)
        assert first is not None
        return first, at(first), at(usable[-1])

    def _estimated(self, run: ColumnRun) -> np.ndarray:
        """The cost at each length, without obstructions. It is infinite below the minimum length."""
        judge, lengths, column = self.judge, np.array(self.lengths), laid(self._clear, run)
        usable = self._usable(column)
        prices = np.full((len(column.courses), len(lengths)), np.inf)
        faults = np.full(len(lengths), np.inf)
        for turn in self._turns(column):
            first, at_first, last = self._shortest(with_ties(run, turn), usable)
            share = (lengths[first:] - lengths[first]) / max(lengths[-1] - lengths[first], 1.0)
            faults[first:] = np.minimum(faults[first:], len(last.faults))
            for price, ties, short, long in zip(prices, turn, at_first.ratios, last.ratios, strict=True):
                low, high = (1 / np.maximum(ratios, 1e-9)[:, None] for ratios in (short, long))
                counts = np.array(self._counts(ties.product))
                enough = np.searchsorted(counts, ties.count / (low + (high - low) * share).min(axis=0) - 1e-9)
                each = judge.ties_price(ties._replace(count=1), self.width) * lengths[first:]
                cost = each * counts[np.minimum(enough, len(counts) - 1)] + PENALTY * (enough == len(counts))
                price[first:] = np.minimum(price[first:], cost)
        facing, fill = judge.area_prices(column)
        costs: np.ndarray = facing + fill * lengths + prices.sum(axis=0) + PENALTY * faults
        return costs

    def _candidates(self, run: ColumnRun) -> list[Column]:
        turns = self._turns(laid(self._clear, run))
        if self._obstructed:
            turns = [each for turn in turns for each in self._every_count(turn)]
        return [laid(self.bay, with_ties(run, turn)) for turn in turns]

    def design_for(self, run: ColumnRun) -> ColumnDesign:
        """The cheapest ties for the length, pad and top row of `run`."""
        judge, candidates = self.judge, self._candidates(run)
        judge.check_together(candidates)
        tried = [(column, judge.trial(column)) for column in candidates]
        fewest = min(len(trial.faults) for _, trial in tried)
        designs = []
        for group in (tried, [pair for pair in tried if len(pair[1].faults) == fewest])[: 1 + (len(tried) > 1)]:
            courses = zip(*(zip(each.courses, trial.ratios, strict=True) for each, trial in group), strict=True)
            ranked = [self._options(course) for course in courses]
            column = laid(self.bay, with_ties(run, [options[0] for options, _ in ranked]))
            left = judge.trial(column).shortfalls if len(tried) > 1 else fewest + sum(not ok for _, ok in ranked)
            designs.append(
                ColumnDesign(column, [options for options, _ in ranked], judge.cost(column) + PENALTY * left)
            )
        return min(designs, key=lambda design: design.cost)

    def _every_count(self, turn: list[CourseTies]) -> list[list[CourseTies]]:
        """At an obstruction the ties' places matter, so a ratio no longer goes with the count."""
        allowed = [self._counts(ties.product) for ties in turn]
        return [
            [ties._replace(count=each[min(index, len(each) - 1)]) for ties, each in zip(turn, allowed, strict=True)]
            for index in range(max(map(len, allowed), default=1))
        ]

    def _options(self, tried: Iterable[tuple[Course, list[float]]]) -> tuple[list[CourseTies], bool]:
        """What passes in one course, cheapest first, or else what comes nearest; and whether it passes."""
        ratios: dict[CourseTies, float] = {}
        for course, found in tried:
            ties, ratio = CourseTies(course.product, course.count), max(found, default=math.inf)
            if self._obstructed:
                strips = self.judge.products[course.product].kind.endswith("strip")
                shared = not course.lost or is_balanced(self._plain, course, strips)
                ratios[ties] = ratio if shared else ratio + NO_CAPACITY
            else:
                ratios |= {ties._replace(count=n): ratio * ties.count / n for n in self._counts(ties.product)}
        passing = [ties for ties, ratio in ratios.items() if ratio <= 1]
        if not passing:
            return [min(ratios, key=lambda ties: ratios[ties])], False
        return sorted(passing, key=lambda ties: self.judge.ties_price(ties, self.width)), True

    def strongest(self, index: int) -> Column:
        """The column at that length with the dearest of each course's options."""
        design = self.design(index)
        return self.with_ties(design, [options[-1] for options in design.options]).column
