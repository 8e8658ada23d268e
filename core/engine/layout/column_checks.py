"""Every column of a wall with level courses, checked at both edges with its own layers.

Each place gets a score for each check. The places that govern are then worked in full, for their calculations.
"""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import starmap
from typing import NamedTuple

import numpy as np

from copestone.core.calc.results import Check, Results, Status
from copestone.core.calc.steps import Message, Value, say
from copestone.core.calc.subjects import Subject
from copestone.core.engine.layout import places
from copestone.core.engine.layout.column_notes import column_faults
from copestone.core.engine.layout.columns import Column
from copestone.core.engine.layout.governing import Governing
from copestone.core.engine.layout.heights import Heights
from copestone.core.engine.layout.places import Place
from copestone.core.engine.retaining import check_on_the_wall, check_retaining
from copestone.core.engine.screening.wall_scores import Screen
from copestone.core.engine.wall.checks import SHORTENED
from copestone.core.engine.wall.scores import ABSENT, INCOMPLETE, Scores, joined, merged, scores_of, status_of
from copestone.core.memo import Same, SameEach, for_the_latest, remembered_widely, together_for_the_latest
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units import dimensions as dim

# Columns are remembered in batches, and those in turn, so that an edit rechecks only the batches that it touches.
_BATCH, _BATCHES = 16, 8
# The height at which the strip of ratios shows a failure that has no ratio.
_OFF_THE_SCALE = 10.0
_SKEWED = "At Sta. {}, a strip that is skewed past an obstruction reaches only {}. External stability there uses that."

Severity = tuple[int, bool, float]
SlabLengths = tuple[float | None, ...]
_ColumnGroup = tuple[SameEach[Column], SlabLengths]


class ColumnResult(NamedTuple):
    """A column's governing check, and the place in it where that governs. Slip surfaces count only if they fail."""

    column: Column
    status: Status
    subject: Subject
    ratio: float | None
    place: Place


@dataclass(frozen=True)
class CheckedColumns:
    """`edges` holds every place that was checked, and `products` the names that each section's columns use."""

    columns: list[ColumnResult]
    edges: list[tuple[Column, Place]]
    heights: Heights
    products: dict[str, set[str]]


class _Kind(NamedTuple):
    """What decides a column's warnings and assumptions."""

    section: str
    products: frozenset[str]
    is_short: bool
    is_skewed: bool
    length: float


class _Batch(NamedTuple):
    """`worst` holds each check's highest score and its place, and `kinds` the first place of each kind."""

    columns: list[ColumnResult]
    edges: list[tuple[Column, Place]]
    worst: dict[str, tuple[float, Place]]
    kinds: dict[_Kind, Place]
    strip: list[tuple[float, float]]
    unknown: list[tuple[float, float]]


class _Adjoining(NamedTuple):
    """The places in a batch's columns that adjoin and are of one section."""

    batch: _Batch
    edges: list[tuple[Column, Place]]
    kinds: set[_Kind]


def check_columns(
    columns: tuple[Column, ...], slabs: Sequence[tuple[float, float]], project: Project
) -> CheckedColumns:
    """All but the searches. `slabs` matter only where the coping rests on the panel."""
    resting = any(map(_rests_on_the_panel, project.sections))
    return _check_columns(project)(SameEach(columns), tuple(slabs) if resting else ())


@for_the_latest
def check_place(project: Project, place: Place) -> Results:
    """The wall at a place, in full but for the searches."""
    return check_retaining(places.section_at(place, project), project, searches=False).frozen()


def _slab_lengths(columns: Sequence[Column], slabs: Sequence[tuple[float, float]]) -> SlabLengths:
    if not slabs:
        return (None,) * len(columns)
    held = (slabs[max(bisect_right(slabs, (column.middle, math.inf)) - 1, 0)] for column in columns)
    return tuple(round(end - start, 6) for start, end in held)


def _whole(project: Project, columns: SameEach[Column], slabs: tuple[tuple[float, float], ...]) -> CheckedColumns:
    parts = _parts(columns.values, _slab_lengths(columns.values, slabs), _BATCH * _BATCHES)
    whole = _as_one(starmap(_check_batches(project), parts))
    products: dict[str, set[str]] = {}
    for kind in whole.kinds:
        products.setdefault(kind.section, set()).update(kind.products)
    worked = {id(place): place for place in (*(place for _, place in whole.worst.values()), *whole.kinds.values())}
    heights = Heights(_worked_in_full(project)(SameEach(tuple(worked.values()))), whole.strip, whole.unknown)
    if whole.strip:
        whole.strip.append((whole.strip[-1][0], math.nan))
    return CheckedColumns(whole.columns, whole.edges, heights, products)


_check_columns = for_the_latest(_whole, many=False)


@for_the_latest
def _ranked(project: Project, same: Same[Place]) -> tuple[Results, list[tuple[str, Severity, Check]]]:
    station = same.value.station
    results = check_place(project)(same.value._replace(station=0.0))
    return results, [(key, check.severity, check._replace(station=station)) for key, check in results.checks.items()]


@for_the_latest
def _worked_in_full(project: Project, some: SameEach[Place]) -> Governing:
    check, governing = _ranked(project), Governing()
    worst: dict[str, tuple[Severity, Check, Place]] = {}
    skewed: dict[Message, float] = {}
    # The tallest goes first, so that the checks are listed in the order of a section that has them all.
    for place in sorted(some.values, key=lambda place: (-len(place.layers or ()), place.station)):
        results, ranked = check(Same(place))
        governing.results.include_notes(results)
        skewed |= {said: skewed.get(said, place.station) for said in results.warnings if said.template == SHORTENED}
        for key, severity, found in ranked:
            if key not in worst or severity > worst[key][0]:
                worst[key] = severity, found, place
    for key, (_, found, place) in worst.items():
        governing.results.checks[key], governing.places[key] = found, place
    governing.results.warnings[:] = [
        say(_SKEWED, Value(skewed[said], dim.STATION), *said.items) if said in skewed else said
        for said in governing.results.warnings
    ]
    if short := [place.station for place in some.values if len(place.layers or ()) < 2]:
        warning = "Some columns have fewer than two layers, as at {}. Lower the pad there until two courses fit."
        governing.results.warn(say(warning, Value(min(short), dim.STATION)))
    return governing


def _parts(columns: tuple[Column, ...], lengths: SlabLengths, size: int) -> list[_ColumnGroup]:
    return [(SameEach(columns[at : at + size]), lengths[at : at + size]) for at in range(0, len(columns), size)]


def _as_one(parts: Iterable[_Batch]) -> _Batch:
    whole = _Batch([], [], {}, {}, [], [])
    worst, strip = whole.worst, whole.strip
    for part in parts:
        if strip and strip[-1][0] < part.strip[0][0] - 1e-6:
            strip.append((strip[-1][0], math.nan))
        strip.extend(part.strip)
        whole.columns.extend(part.columns)
        whole.edges.extend(part.edges)
        whole.unknown.extend(part.unknown)
        whole.kinds.update(part.kinds | whole.kinds)
        for key, entry in part.worst.items():
            if key not in worst or entry[0] > worst[key][0]:
                worst[key] = entry
    return whole


@for_the_latest
def _check_batches(project: Project, columns: SameEach[Column], slab_lengths: SlabLengths) -> _Batch:
    return _as_one(_check_each(project)(_parts(columns.values, slab_lengths, _BATCH)))


@remembered_widely
def _edges(same: Same[Column], slab_length: float | None) -> tuple[_Kind, list[tuple[Column, Place]]]:
    column = same.value
    own = [place._replace(slab_length=slab_length) if slab_length else place for place in places.places_of(column)]
    layers = own[0].layers or ()
    products, skewed = frozenset(layer.product for layer in layers), any(layer.length for layer in layers)
    return _Kind(column.section, products, len(layers) < 2, skewed, column.length), [(column, place) for place in own]


@together_for_the_latest
def _check_each(project: Project, parts: list[_ColumnGroup]) -> list[_Batch]:
    batches = [_Batch([], [], {}, {}, [], []) for _ in parts]
    stretches: list[_Adjoining] = []
    for batch, (columns, slab_lengths) in zip(batches, parts, strict=True):
        last = None
        for column, length in zip(columns.values, slab_lengths, strict=True):
            if not last or last.section != column.section or last.end < column.start - 1e-6:
                stretches.append(_Adjoining(batch, [], set()))
            kind, edges = _edges(Same(column), length)
            stretches[-1].edges.extend(edges)
            stretches[-1].kinds.add(kind)
            batch.kinds.setdefault(kind, edges[0][1])
            last = column
    for stretch, scores in zip(stretches, _score_each(stretches, project), strict=True):
        _add(stretch.batch, stretch.edges, scores)
    for batch in batches:
        batch.columns[:] = map(_with_faults, batch.columns)
        batch.unknown.extend((one.column.start, one.column.end) for one in batch.columns if one.status == "incomplete")
    return batches


def _score_each(stretches: list[_Adjoining], project: Project) -> list[Scores]:
    """Those that fit one array are scored together. In a mixed one, the order of the checks depends on its places."""
    steel = {product.name: product.is_steel for product in project.products}
    together: dict[tuple[str, bool] | int, list[int]] = {}
    for index, stretch in enumerate(stretches):
        materials = {(kind.section, steel[name]) for kind in stretch.kinds for name in kind.products}
        is_plain = len(materials) == 1 and not any(kind.is_short for kind in stretch.kinds)
        together.setdefault(materials.pop() if is_plain else index, []).append(index)
    found: dict[int, Scores] = {}
    for indexes in together.values():
        subjects, table = score_places([place for index in indexes for _, place in stretches[index].edges], project)
        for index in indexes:
            count = len(stretches[index].edges)
            found[index], table = Scores(subjects, table[:, :count]), table[:, count:]
    return [found[index] for index in range(len(stretches))]


def _with_faults(result: ColumnResult) -> ColumnResult:
    for subject, failed, _ in column_faults(result.column):
        if result.status == "pass" or (failed and result.status != "fail"):
            result = result._replace(status="fail" if failed else "incomplete", subject=subject, ratio=None)
    return result


def score_places(some: Sequence[Place], project: Project) -> Scores:
    """The wall's checks at places in columns of one section, without the searches."""
    steel = {product.name: product.is_steel for product in project.products}
    alike: dict[tuple[bool, bool] | None, list[int]] = {}
    for index, place in enumerate(some):
        kinds = {steel[layer.product] for layer in place.layers or ()}
        is_plain = len(kinds) == 1 and not (place.pad_drop and place.pad_drop.most)
        alike.setdefault((kinds.pop(), place.embedment is None) if is_plain else None, []).append(index)
    section, parts = project.section(some[0].section), []
    for kind, indexes in alike.items():
        own = [some[index] for index in indexes]
        if kind is None:
            # The arrays take no wall without layers, none that mixes steel with geosynthetics, and none whose
            # strata or floods are not its section's.
            scores = scores_of([check_place(project)(place._replace(station=0.0)) for place in own])
        else:
            scores = _screen(project)(section.name)(own)
            if _rests_on_the_panel(section):
                scores = joined(scores, scores_of([check_on_the_wall(places.section_at(p, project)) for p in own]))
        parts.append((indexes, scores))
    return merged(parts)


@for_the_latest
def _screen(project: Project, name: str) -> Screen:
    return Screen(project.section(name), project)


def _rests_on_the_panel(section: Section) -> bool:
    return bool(section.barrier and section.moment_slab and section.wall and slab_shape(section).bearing.on_the_panel)


def _add(batch: _Batch, edges: list[tuple[Column, Place]], found: Scores) -> None:
    """`edges` are of one section, and of columns that adjoin."""
    subjects, scores = found
    for subject, index, score in zip(subjects, scores.argmax(1).tolist(), scores.max(1).tolist(), strict=True):
        if score > batch.worst.get(subject.id, (ABSENT,))[0]:
            batch.worst[subject.id] = score, edges[index][1]
    rules = np.array([subject.rule for subject in subjects])[:, None]
    counted = np.where(rules & (scores <= 1), np.minimum(scores, 0) - 0.5, scores)
    if batch.strip and batch.strip[-1][0] < edges[0][0].start - 1e-6:
        batch.strip.append((batch.strip[-1][0], math.nan))
    highest = ABSENT
    for index, ((column, place), row, score) in enumerate(
        zip(edges, counted.argmax(0).tolist(), counted.max(0).tolist(), strict=True)
    ):
        unknown = score == INCOMPLETE
        batch.strip.append((place.station, math.nan if unknown else min(max(score, 0.0), _OFF_THE_SCALE)))
        same = bool(batch.columns) and batch.columns[-1].column is column
        if not same or score > highest:
            ratio = None if unknown or score == math.inf else float(scores[row, index])
            result = ColumnResult(column, status_of(score), subjects[row], ratio, place)
            batch.columns[len(batch.columns) - same :] = [result]
            highest = score
    batch.edges.extend(edges)
