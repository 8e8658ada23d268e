"""Strengthens columns until their slip surfaces pass.

A search is slow, so one column stands for those like it that are slightly lower. What more ties cannot fix needs a
longer column.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from copestone.core.design import increments
from copestone.core.design.constructability import falls_short
from copestone.core.design.whole_wall.column_sizing import PENALTY, ColumnDesign, ColumnSizer
from copestone.core.design.whole_wall.compound import CompoundTies
from copestone.core.design.whole_wall.trials import ColumnJudge, CourseTies, tallest_place, ties_of
from copestone.core.engine.layout.columns import Column
from copestone.core.engine.layout.heights import job_at
from copestone.core.engine.layout.places import Place, places_of
from copestone.core.engine.wall.checks import search_backfill, search_slips
from copestone.core.engine.wall.slip import COMPOUND, GLOBAL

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
        self._compound = CompoundTies(judge, advance)
        self.hopeless: set[ColumnSizer] = set()

    def strengthen(self, sizer: ColumnSizer, index: int, alone: bool) -> None:
        """Updates the sizer's design at that length. A column that is `alone` is searched itself, at every place."""
        design = sizer.design(index)
        column, place = design.column, tallest_place(design.column)
        if sizer in self.hopeless or not place.layers or not job_at(place, self.judge.project).has_searches:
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
            self.hopeless.add(sizer)

    def _prove(self, sizer: ColumnSizer, index: int, alone: bool) -> _Proof:
        def places(column: Column) -> list[Place]:
            return places_of(column) if alone else [tallest_place(column)]

        def place_in(number: int, column: Column) -> Place:
            return places(column)[number]

        def worst(column: Column) -> float:
            """The highest ratio of the searches but the compound one, or infinity if any falls short."""
            self.advance()
            jobs = [job_at(place, self.judge.project) for place in places(column)]
            found = [each for job in jobs for each in (search_slips(job, (GLOBAL,)), search_backfill(job))]
            checks = [check for results in found for check in results.checks.values()]
            return math.inf if any(map(falls_short, checks)) else max(check.ratio or 0.0 for check in checks)

        def can_pass(column: Column) -> bool:
            found = (search_slips(job_at(place, self.judge.project), (COMPOUND,)) for place in places(column))
            short = any(falls_short(check) for results in found for check in results.checks.values())
            return not short and math.isfinite(worst(column))

        design = sizer.design(index)
        column, height = design.column, tallest_place(design.column).height or 0.0
        found: ColumnDesign | None = design
        for number in range(len(places(column))):
            found = found and self._compound.strengthened(sizer, found, partial(place_in, number))
        if found and (alone or self._ample.get((column.section, index), 0.0) < height):
            ratio = worst(found.column)
            found = found if math.isfinite(ratio) else None
            if ratio <= _AMPLE:
                self._ample[column.section, index] = height
        if found:
            return _Proof(height, column.width, ties_of(found.column), index)
        longer = range(index + 1, len(sizer.lengths))
        first = increments.first(longer, lambda other: can_pass(sizer.strongest(other)))
        return _Proof(height, column.width, None, first or 0)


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
