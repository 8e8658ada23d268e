"""Strengthens columns until their slip surfaces pass.

A search is slow, so one column stands for those like it that are slightly lower. What more ties cannot fix needs a
longer column. Lengths are first compared on the surfaces that are already known, and only those that are then chosen
are searched.
"""

from collections.abc import Callable
from enum import IntEnum
from functools import partial
from typing import NamedTuple

from copestone.core.calc.results import Results
from copestone.core.calc.subjects import LimitState, Subject
from copestone.core.design import increments
from copestone.core.design.constructability import falls_short
from copestone.core.design.whole_wall.column_sizing import PENALTY, ColumnDesign, ColumnSizer
from copestone.core.design.whole_wall.compound import CompoundTies
from copestone.core.design.whole_wall.trials import ColumnJudge, CourseTies, tallest_place, ties_of
from copestone.core.engine.components import STATIC
from copestone.core.engine.layout.columns import Column
from copestone.core.engine.layout.heights import job_at
from copestone.core.engine.layout.pad_drop import measures_from_the_pad
from copestone.core.engine.layout.places import Place, places_of
from copestone.core.engine.wall.checks import search_backfill, search_slips
from copestone.core.engine.wall.external import BACKSLOPE
from copestone.core.engine.wall.slip import COMPOUND, GLOBAL
from copestone.core.engine.wall.slip_model import low_wall_may_govern, slip_cases
from copestone.core.units.registry import FT

# A search with this ratio or less need not be made again for a lower wall that is about as stout.
_AMPLE, _AS_STOUT = 0.92, 0.95


class SlipEffort(IntEnum):
    """How a column is proved: on the known surfaces, by a search of it or one like it, or by its own at every place."""

    FORECAST = 0
    SHARED = 1
    ALONE = 2


class _Proof(NamedTuple):
    """What the search of a column found: the ties that pass, or else the first length that can."""

    height: float
    width: float
    ties: list[CourseTies] | None
    first_length: int


class SlipDesigner:
    """`band` is how much lower than a searched column another may be, and still take its ties.

    A fix is for one check, so it gives ties for `only` that limit state.
    """

    def __init__(
        self, judge: ColumnJudge, band: float, advance: Callable[[], None], only: LimitState | None = None
    ) -> None:
        self.judge, self.band, self.advance, self.only = judge, band, advance, only
        self._proofs: dict[tuple[object, ...], list[_Proof]] = {}
        self._ample: dict[tuple[str, Subject], list[Place]] = {}
        self._compound = CompoundTies(judge, advance)
        self.hopeless: set[ColumnSizer] = set()

    def strengthen(self, sizer: ColumnSizer, index: int, effort: SlipEffort) -> bool:
        """Updates the sizer's design at that length. False if the column must be longer."""
        design = sizer.design(index)
        column, place = design.column, tallest_place(design.column)
        if sizer in self.hopeless or not place.layers or not job_at(place, self.judge.project).has_searches:
            return True
        height = place.height or 0.0
        courses = tuple((course.is_top_row, course.skews) for course in column.courses)
        drop = round(place.pad_drop.most / max(self.band, FT)) if place.pad_drop else 0
        alike, alone = (column.section, index, courses, drop, effort), effort is SlipEffort.ALONE
        proofs = self._proofs.setdefault(alike, [])
        near = sorted((p for p in proofs if -1e-6 <= p.height - height <= self.band), key=lambda proof: proof.height)
        proof = next((proof for proof in near if not alone and _adopted(proof, design) is not None), None)
        if not proof:
            proofs.append(proof := self._prove(sizer, index, effort))
        if proof.ties:
            sizer.keep(index, sizer.with_ties(design, _adopted(proof, design) or proof.ties))
        elif proof.first_length > index:
            for shorter in range(proof.first_length):
                if known := sizer.designs.get(shorter):
                    sizer.keep(shorter, known._replace(cost=known.cost + PENALTY))
                else:
                    sizer.costs[shorter] += PENALTY
            return False
        else:
            self.hopeless.add(sizer)
        return True

    def _prove(self, sizer: ColumnSizer, index: int, effort: SlipEffort) -> _Proof:
        def places(column: Column) -> list[Place]:
            return places_of(column) if effort is SlipEffort.ALONE else [tallest_place(column)]

        def place_in(number: int, column: Column) -> Place:
            return places(column)[number]

        def can_pass(other: int) -> bool:
            some = places(sizer.strongest(other))
            if not all(map(self._compound.may_pass, some)):
                return False
            return foreseen or all(self._holds(place, kind, effort) for kind in (GLOBAL, COMPOUND) for place in some)

        design = sizer.design(index)
        column, height = design.column, tallest_place(design.column).height or 0.0
        found: ColumnDesign | None = design
        for number in range(len(places(column))):
            found = found and self._tied(sizer, found, partial(place_in, number), effort)
        culprit = None if found else self._compound.culprit
        foreseen = effort is SlipEffort.FORECAST or bool(culprit and culprit.is_portable)
        if found and (
            foreseen or self.only or all(self._holds(place, GLOBAL, effort) for place in places(found.column))
        ):
            return _Proof(height, column.width, ties_of(found.column), index)
        return _Proof(height, column.width, None, increments.first(range(index + 1, len(sizer.lengths)), can_pass) or 0)

    def _tied(
        self, sizer: ColumnSizer, design: ColumnDesign, place_in: Callable[[Column], Place], effort: SlipEffort
    ) -> ColumnDesign | None:
        """With the ties that compound stability needs. None if none are enough."""
        place = place_in(design.column)
        cases = [
            case for case in slip_cases(job_at(place, self.judge.project).wall) if self.only in (None, case.limit_state)
        ]
        # The last cases are the hardest, and the ties that they need seldom leave work for the normal one.
        for case in reversed(cases):
            subject, is_easy = COMPOUND.under(case.limit_state), case.limit_state == STATIC and len(cases) > 1
            if is_easy and self._is_ample(place, subject, effort):
                continue
            search = effort is not SlipEffort.FORECAST
            if not (found := self._compound.strengthened(sizer, design, place_in, case, search)):
                return None
            design = found
            if is_easy and search:
                self._passes(place_in(design.column), COMPOUND, case.limit_state)
        return design

    def _holds(self, place: Place, kind: Subject, effort: SlipEffort) -> bool:
        """In every case. Global stability brings the backfill's searches with it, since ties help neither."""
        job = job_at(place, self.judge.project)
        for case in reversed(slip_cases(job.wall)):
            is_ample = kind is GLOBAL and self._is_ample(place, kind.under(case.limit_state), effort)
            if not (is_ample or self._passes(place, kind, case.limit_state)):
                return False
        if kind is not GLOBAL or self._is_ample(place, BACKSLOPE, effort):
            return True
        return self._judged(place, BACKSLOPE, search_backfill(job))

    def _passes(self, place: Place, kind: Subject, state: LimitState) -> bool:
        self.advance()
        return self._judged(place, kind.under(state), search_slips(job_at(place, self.judge.project), (kind,), state))

    def _judged(self, place: Place, subject: Subject, results: Results) -> bool:
        checks = results.checks.values()
        if any(map(falls_short, checks)):
            return False
        if all((check.ratio or 0.0) <= _AMPLE for check in checks):
            self._ample.setdefault((place.section, subject), []).append(place)
        return True

    def _is_ample(self, place: Place, subject: Subject, effort: SlipEffort) -> bool:
        """Whether an earlier search makes this one very likely to pass. The layout's own check has the last word."""
        wall, (height, length, embedment) = self.judge.project.section(place.section).wall, _sizes(place)
        assert wall
        # Loads, water and strata do not shrink with the wall.
        scales = not (low_wall_may_govern(wall) or measures_from_the_pad(wall))
        return effort is not SlipEffort.ALONE and any(
            height <= taller + 1e-6
            and (length / height >= _AS_STOUT * long / taller if scales else length >= long)
            and embedment / height >= _AS_STOUT * deep / taller
            for taller, long, deep in map(_sizes, self._ample.get((place.section, subject), ()))
        )


def _sizes(place: Place) -> tuple[float, float, float]:
    return place.height or 1.0, place.reinforcement_length or 0.0, place.embedment or 0.0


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
