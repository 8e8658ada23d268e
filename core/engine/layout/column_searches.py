"""The slow searches along a wall with level courses.

Columns that have the same length and the same courses above their pads form a family. Within one, slip surfaces get
worse as the wall gets taller, its embedment less and its ties fewer, so one search of a wall that is the worst in each
respect bounds many columns. They are halved only while that bound could govern. With water in the fill a low wall can
be the worse, so the same is then done from the lowest.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from copestone.core.calc.results import Check, Results
from copestone.core.calc.subjects import Subject
from copestone.core.engine.layout.column_checks import CheckedColumns, ColumnResult
from copestone.core.engine.layout.columns import Column
from copestone.core.engine.layout.governing import Governing
from copestone.core.engine.layout.heights import could_govern, job_at
from copestone.core.engine.layout.places import Place, PlacedLayer
from copestone.core.engine.wall import external, seismic
from copestone.core.engine.wall.checks import search_backfill, search_slips
from copestone.core.engine.wall.slip import COMPOUND, GLOBAL
from copestone.core.model.project import Project


class _Edge(NamedTuple):
    """`reach` is that of the shortest layer, and `ties` are the layers without any top row.

    `stands_for` are the columns that have a place which is no worse than this one.
    """

    column: Column
    place: Place
    height: float
    embedment: float
    reach: float
    ties: tuple[PlacedLayer, ...]
    stands_for: list[Column]


class SearchedColumns(NamedTuple):
    """`searched` holds the station and the worst check of each search of a real place."""

    columns: list[ColumnResult]
    searched: list[tuple[float, Check]]


def search_columns(
    checked: CheckedColumns, governing: Governing, project: Project, progress: Callable[[float], None] | None
) -> SearchedColumns:
    """Adds to `governing`. A column that no passing search stands for, and that was not searched, is incomplete."""
    results = {result.column.index: result for result in checked.columns}
    searched: list[tuple[float, Check]] = []

    def doubt(columns: list[Column], check: Check) -> None:
        for column in columns:
            if (result := results[column.index]).status == "pass":
                results[column.index] = result._replace(status="incomplete", subject=check.subject, ratio=None)

    def add(edge: _Edge, found: Results) -> None:
        governing.add(found, edge.place)
        if not (check := found.governing):
            return
        searched.append((edge.place.station, check))
        if check.status != "pass":
            doubt(edge.stands_for, check)
            old = results[edge.column.index]
            if old.status != "fail" or (check.status == "fail" and (check.ratio or math.inf) > (old.ratio or math.inf)):
                results[edge.column.index] = ColumnResult(
                    edge.column, check.status, check.subject, check.ratio, edge.place
                )

    def search(kind: Subject, fronts: list[list[_Edge]], share: float) -> None:
        waiting: list[tuple[list[_Edge], Results]] = []
        while fronts or waiting:
            for front in fronts:
                if progress:
                    progress(share)
                place = front[0].place if len(front) == 1 else _bounding(front, kind)
                found = search_slips(job_at(place, project), (kind,))
                if len(front) == 1:
                    add(front[0], found)
                else:
                    waiting.append((front, found))
            fronts = []
            if waiting:
                # The worst bound goes first, since what it holds may clear all the others.
                front, bound = waiting.pop(max(range(len(waiting)), key=lambda index: _severity(waiting[index][1])))
                if any(could_govern(check, governing.results.checks.get(key)) for key, check in bound.checks.items()):
                    fronts = _split(front)
                elif (check := bound.governing) and check.status != "pass":
                    doubt([column for edge in front for column in edge.stands_for], check)

    families = _families(checked, project)
    for kind, share in ((GLOBAL, 0.0), (COMPOUND, 0.3)):
        search(kind, _fronts(families, kind, project), share)
    for edge in _for_the_backfill(families, project):
        if progress:
            progress(1.0)
        add(edge, search_backfill(job_at(edge.place, project)))
    return SearchedColumns(list(results.values()), searched)


def _families(checked: CheckedColumns, project: Project) -> list[list[_Edge]]:
    """The likeliest to govern comes first."""
    walls = {section.name: section.wall for section in project.sections}
    families: dict[object, list[_Edge]] = {}
    last, family, top_rows, reach = None, [], 0, 0.0
    for column, place in checked.edges:
        wall = walls[column.section]
        if not (wall and wall.retained_fill and wall.foundation):
            continue
        if column is not last:
            placed = [course for course in column.courses if course.placed]
            levels = tuple((round(c.elevation - column.pad, 3), c.product) for c in placed if not c.is_top_row)
            last, top_rows = column, len(placed) - len(levels)
            reach = min((course.reach for course in placed if course.reach), default=column.length)
            family = families.setdefault((column.section, column.length, levels), [])
        ties = (place.layers or ())[top_rows:]
        family.append(_Edge(column, place, round(place.height or 0.0, 6), place.embedment or 0.0, reach, ties, []))
    return sorted(families.values(), key=lambda edges: -max(edge.height / edge.column.length for edge in edges))


def _fronts(families: list[list[_Edge]], kind: Subject, project: Project) -> list[list[_Edge]]:
    groups: dict[object, list[_Edge]] = {}
    lowest_first = []
    for index, family in enumerate(families):
        column, wall = family[0].column, project.section(family[0].column.section).wall
        assert wall
        groundwater = wall.groundwater_depth is not None and wall.groundwater_depth < max(e.height for e in family)
        wet = wall.design_flood or wall.check_flood or groundwater
        if wet:
            lowest_first.append(_front(family, kind, 1))
        # A global surface meets no layer, so in dry ground the families of one length are taken together.
        groups.setdefault(index if wet or kind is COMPOUND else (column.section, column.length), []).extend(family)
    return [_front(group, kind, -1) for group in groups.values()] + lowest_first


def _severity(results: Results) -> tuple[int, bool, float]:
    return results.governing.severity if results.governing else (0, False, 0.0)


def _split(front: list[_Edge]) -> list[list[_Edge]]:
    return [front[: len(front) // 2], front[len(front) // 2 :]]


def _front(family: list[_Edge], kind: Subject, direction: int) -> list[_Edge]:
    """From the tallest (-1) or the lowest (1), each place with less embedment than all before it that have its ties."""
    front: list[_Edge] = []
    shallowest: dict[object, _Edge] = {}
    for edge in sorted(family, key=lambda edge: (direction * edge.height, edge.embedment)):
        ties = edge.reach if kind is GLOBAL else tuple(layer[1:] for layer in edge.place.layers or ())
        if ties not in shallowest or edge.embedment < shallowest[ties].embedment - 1e-6:
            shallowest[ties] = edge._replace(stands_for=[])
            front.append(shallowest[ties])
        shallowest[ties].stands_for.append(edge.column)
    return front


def _bounding(front: list[_Edge], kind: Subject) -> Place:
    """The first place, with the least embedment and the fewest and shortest ties of them all, and no top row."""
    first, reach = front[0], min(edge.reach for edge in front)
    layers = tuple(
        course[0]._replace(spacing=max((tie.spacing for tie in course if tie.spacing), default=None), length=None)
        for course in zip(*(edge.ties for edge in front if kind is COMPOUND), strict=True)
    )
    known = first.place.embedment is not None
    embedment = min(edge.embedment for edge in front) if known else None
    return first.place._replace(layers=layers, reinforcement_length=reach, embedment=embedment)


def _for_the_backfill(families: list[list[_Edge]], project: Project) -> Iterator[_Edge]:
    """The tallest and the lowest place of each length, since under a slope a low wall's seismic ratio can be higher."""
    walls = {section.name: section.wall for section in project.sections}
    alike: dict[object, list[_Edge]] = {}
    for edge in (edge for family in families for edge in family):
        wall, layers = walls[edge.column.section], edge.place.layers or ()
        assert wall
        if external.relies_on_cohesion(wall) or (wall.seismic and seismic.needs_search(wall.but(height=edge.height))):
            key = edge.column.section, edge.reach, frozenset(layer.product for layer in layers)
            alike.setdefault(key, []).append(edge)
    for edges in alike.values():
        lowest, tallest = (extreme(edges, key=lambda edge: edge.height) for extreme in (min, max))
        for edge in (tallest, lowest) if lowest.height < tallest.height else (tallest,):
            yield edge._replace(stands_for=[other.column for other in edges])
