"""Strengthens columns until their slip surfaces pass.

A search is slow, so one column stands for those like it that are slightly lower. Compound stability is raised by adding
ties where the critical surface gains the most force for the price. What ties cannot fix needs a longer column.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from copestone.core.design import increments
from copestone.core.design.constructability import COMPOUND_RATIO, falls_short
from copestone.core.design.whole_wall.column_sizing import PENALTY, ColumnDesign, ColumnSizer
from copestone.core.design.whole_wall.trials import ColumnJudge, CourseTies, tallest_place, ties_of
from copestone.core.engine.layout.columns import Column
from copestone.core.engine.layout.places import Place, places_of, section_at
from copestone.core.engine.retaining import wall_job
from copestone.core.engine.wall.cases import LoadCase, cases
from copestone.core.engine.wall.checks import WallJob, search_wall
from copestone.core.engine.wall.layers import LayerState, layer_states
from copestone.core.engine.wall.slip import COMPOUND, slip_factor, slope_of
from copestone.core.slope.search import Critical, compound_stability

# A tie adds to the factor of safety by its own force, and by the friction that it mobilizes.
_TIE_GAIN = 1.3
_MAXIMUM_ROUNDS = 12
# Once the tallest column of a length has this ratio or less in the other searches, the rest go without them.
_AMPLE = 0.85


class _Proof(NamedTuple):
    """What the search of a column found: the ties that pass, or else the first length that can."""

    height: float
    width: float
    ties: list[CourseTies] | None
    first_length: int


class SlipDesigner:
    """`band` is how much lower than a searched column another may be, and still take its ties."""

    def __init__(self, judge: ColumnJudge, band: float, advance: Callable[[], None]) -> None:
        self.judge, self.band, self.advance = judge, band, advance
        self._proofs: dict[tuple[object, ...], list[_Proof]] = {}
        self._ample: dict[tuple[str, int], float] = {}
        self._hopeless: set[ColumnSizer] = set()

    def strengthen(self, sizer: ColumnSizer, index: int, alone: bool) -> None:
        """Updates the sizer's design at that length. A column that is `alone` is searched itself, at every place."""
        design = sizer.design(index)
        column, place = design.column, tallest_place(design.column)
        if sizer in self._hopeless or not place.layers or not self._job(place).has_searches:
            return
        height = place.height or 0.0
        alike = (column.section, index, tuple((course.is_top_row, course.skews) for course in column.courses))
        proofs = self._proofs.setdefault(alike, [])
        near = sorted((p for p in proofs if -1e-6 <= p.height - height <= self.band), key=lambda proof: proof.height)
        proof = next((proof for proof in near if not alone and _adopted(proof, design) is not None), None)
        if not proof:
            proofs.append(proof := self._prove(sizer, index, alone))
        if proof.ties:
            sizer.keep(index, sizer.with_ties(design, _adopted(proof, design) or proof.ties))
        elif proof.first_length > index:
            for shorter in range(proof.first_length):
                if known := sizer.designs.get(shorter):
                    sizer.keep(shorter, known._replace(cost=known.cost + PENALTY))
                else:
                    sizer.costs[shorter] += PENALTY
        else:
            self._hopeless.add(sizer)

    def _job(self, place: Place) -> WallJob:
        job = wall_job(section_at(place, self.judge.project), self.judge.project)
        assert job
        return job

    def _prove(self, sizer: ColumnSizer, index: int, alone: bool) -> _Proof:
        def places(column: Column) -> list[Place]:
            return places_of(column) if alone else [tallest_place(column)]

        def worst(column: Column) -> float:
            """The highest ratio of the searches but the compound one, or infinity if any falls short."""
            self.advance()
            checks = [check for place in places(column) for check in search_wall(self._job(place)).checks.values()]
            if any(map(falls_short, checks)):
                return math.inf
            return max((check.ratio or 0.0 for check in checks if not check.subject.is_a(COMPOUND)), default=0.0)

        design = sizer.design(index)
        column, height = design.column, tallest_place(design.column).height or 0.0
        found = self._against_compound(sizer, design, places)
        if found and (alone or self._ample.get((column.section, index), 0.0) < height):
            ratio = worst(found.column)
            found = found if math.isfinite(ratio) else None
            if ratio <= _AMPLE:
                self._ample[column.section, index] = height
        if found:
            return _Proof(height, column.width, ties_of(found.column), index)
        longer = range(index + 1, len(sizer.lengths))
        first = increments.first(longer, lambda other: math.isfinite(worst(sizer.strongest(other))))
        return _Proof(height, column.width, None, first or 0)

    def _against_compound(
        self, sizer: ColumnSizer, design: ColumnDesign, places: Callable[[Column], list[Place]]
    ) -> ColumnDesign | None:
        for number, place in enumerate(places(design.column)):
            for case in cases(self._job(place).wall):
                for _ in range(_MAXIMUM_ROUNDS):
                    self.advance()
                    place = places(design.column)[number]
                    job = self._job(place)
                    states = layer_states(job.wall, job.products, job.loads, case)
                    critical = compound_stability(slope_of(job.wall.as_block(), states, case))
                    needed = 1 / (slip_factor(job.wall, job.loads, case).value * COMPOUND_RATIO)
                    if critical is None or critical.driving <= 0 or critical.factor >= needed:
                        break
                    force = (needed - critical.factor) * critical.driving / _TIE_GAIN
                    if not (ties := self._more_ties(design, job, case, critical, force)):
                        return None
                    design = sizer.with_ties(design, ties)
                else:
                    return None
        return design

    def _more_ties(
        self, design: ColumnDesign, job: WallJob, case: LoadCase, critical: Critical, force: float
    ) -> list[CourseTies] | None:
        """Ties that add about `force` across the critical surface. None if no course can add any."""
        column, wall, ties = design.column, job.wall, ties_of(design.column)
        placed = [index for index, course in enumerate(column.courses) if course.placed]
        forces: dict[tuple[int, str], float] = {}
        for name in {option.product for options in design.options for option in options}:
            layers = tuple(layer.but(product=name) for layer in wall.layers)
            states = layer_states(wall.but(layers=layers), {name: self.judge.products[name]}, job.loads, case)
            for index, state in zip(placed, states, strict=True):
                forces[index, name] = _force_of_one(state, wall.height, column.width, critical)

        def gain(index: int, option: CourseTies) -> float:
            return forces[index, option.product] * option.count - forces[index, ties[index].product] * ties[index].count

        def worth(step: tuple[int, CourseTies]) -> float:
            price, before = (self.judge.ties_price(each, column.width) for each in (step[1], ties[step[0]]))
            # Of equal steps, the smallest comes first, and then that of the course with the fewest ties.
            return min(gain(*step), force) / max(price - before, 1e-9) * (1 - 1e-3 * step[1].count)

        while force > 0:
            steps = [(index, each) for index in placed for each in design.options[index] if gain(index, each) > 1e-9]
            if not steps:
                break
            index, option = max(steps, key=worth)
            force -= gain(index, option)
            ties[index] = option
        return ties if ties != ties_of(column) else None


def _force_of_one(state: LayerState, height: float, width: float, critical: Critical) -> float:
    """About what one strip, mat or geosynthetic holds where the surface rises through it, per length of wall."""
    x, y = np.array(critical.surface).T
    lowest, level, material = int(y.argmin()), height - state.layer.depth, state.material
    if level <= y[0] and x[0] >= 0:
        return 0.0
    behind = max(state.length - float(np.interp(level, y[lowest:], x[lowest:])), 0.0)
    pullout = state.friction * material.scale * 2 * material.breadth * state.stress * behind
    return min(pullout, material.strength, material.connection or math.inf) / (width if material.is_steel else 1.0)


def _adopted(proof: _Proof, design: ColumnDesign) -> list[CourseTies] | None:
    """The cheapest of the design's options that are no weaker than the proof's ties. None if a course has none."""
    found, share = [], design.column.width / proof.width
    for proved, own, options in zip(proof.ties or (), ties_of(design.column), design.options, strict=False):
        count = max(proved.count * share - 1e-6 if proved.count > 1 else 1, own.count * (own.product == proved.product))
        enough = next((each for each in options if each.product == proved.product and each.count >= count), None)
        if enough is None:
            return None
        found.append(enough)
    return found
