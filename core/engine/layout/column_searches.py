"""The slow searches along a wall with level courses.

Columns that have the same length and the same courses above their pads form a family. Within one, slip surfaces get
worse as the wall gets taller, its embedment less and its ties fewer, so one search of a wall that is the worst in each
respect bounds many columns. They are halved only while that bound could govern. With water in the fill, strip loads,
or an earthquake on sloping ground, a low wall can be the worse, so the same is then done from the lowest.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from copestone.core.calc.results import Check, Results
from copestone.core.calc.subjects import LimitState, Subject
from copestone.core.engine.components import CHECK_FLOOD, DESIGN_FLOOD, SEISMIC, STATIC
from copestone.core.engine.layout.column_checks import CheckedColumns, ColumnResult
from copestone.core.engine.layout.columns import Column
from copestone.core.engine.layout.governing import Governing
from copestone.core.engine.layout.heights import could_govern, job_at
from copestone.core.engine.layout.pad_drop import PadDrop
from copestone.core.engine.layout.places import Place, PlacedLayer
from copestone.core.engine.wall import external, seismic
from copestone.core.engine.wall.cases import cases
from copestone.core.engine.wall.checks import search_backfill, search_slips
from copestone.core.engine.wall.slip import COMPOUND, GLOBAL
from copestone.core.engine.wall.slip_model import low_wall_may_govern
from copestone.core.model.project import Project

T = TypeVar("T")

# Where slip surfaces fail, this many more searches of each kind are spent on telling which columns do not.
_CLEARING = 16
_STATES = (STATIC, DESIGN_FLOOD, CHECK_FLOOD, SEISMIC)


class _ColumnEdge(NamedTuple):
    """`reach` is that of the shortest layer, and `ties` are the layers without any top row."""

    column: Column
    place: Place
    height: float
    embedment: float
    reach: float
    ties: tuple[PlacedLayer, ...]

    @property
    def drop(self) -> float:
        return self.place.pad_drop.most if self.place.pad_drop else 0.0


class _Front(NamedTuple):
    """The places that could be the worst, from the tallest (`direction` -1) or the lowest (1).

    Each comes with those that it stands for, itself among them, because they are no worse in any respect.
    """

    direction: int
    places: list[tuple[_ColumnEdge, list[_ColumnEdge]]]

    @property
    def edges(self) -> list[_ColumnEdge]:
        return [edge for _, others in self.places for edge in others]


class SearchedColumns(NamedTuple):
    """`searched` holds the station and the worst check of each search of a real place."""

    columns: list[ColumnResult]
    searched: list[tuple[float, Check]]


def search_columns(
    checked: CheckedColumns, governing: Governing, project: Project, progress: Callable[[float], None] | None
) -> SearchedColumns:
    """Adds to `governing`. A column that no passing search stands for, and that was not searched, is incomplete."""
    search, families = _ColumnSearch(checked, governing, project, progress), _families(checked, project)
    for kind in (GLOBAL, COMPOUND):
        search.clear(kind, search.find_the_worst(kind, _fronts(families, kind, project)))
    for edge, others in _for_the_backfill(families, project):
        search.advance()
        found = search_backfill(job_at(edge.place, project))
        search.add(edge, found)
        search.doubt(others, found)
    return SearchedColumns(list(search.results.values()), search.searched)


class _ColumnSearch:
    def __init__(
        self, checked: CheckedColumns, governing: Governing, project: Project, progress: Callable[[float], None] | None
    ) -> None:
        self.results = {result.column.index: result for result in checked.columns}
        self.searched: list[tuple[float, Check]] = []
        self._governing, self._project, self._progress, self._count = governing, project, progress, 0

    def advance(self) -> None:
        # The number of searches is not known beforehand.
        self._count += 1
        if self._progress:
            self._progress(self._count / (self._count + 15))

    def add(self, edge: _ColumnEdge, found: Results) -> None:
        self._governing.add(found, edge.place)
        if not (check := found.governing):
            return
        self.searched.append((edge.place.station, check))
        old = self.results[edge.column.index]
        worse = old.status != "fail" or (check.status == "fail" and (check.ratio or math.inf) > (old.ratio or math.inf))
        if check.status != "pass" and worse:
            self.results[edge.column.index] = ColumnResult(
                edge.column, check.status, check.subject, check.ratio, edge.place
            )

    def doubt(self, edges: list[_ColumnEdge], found: Results) -> None:
        if (check := found.governing) and check.status != "pass":
            for edge in edges:
                if self.results[edge.column.index].status == "pass":
                    self.results[edge.column.index] = ColumnResult(
                        edge.column, "incomplete", check.subject, None, edge.place
                    )

    def _bound(self, kind: Subject, front: _Front, states: Sequence[LimitState] = _STATES) -> Results:
        """The bound of a single place is that place's own result."""
        self.advance()
        edges = [edge for edge, _ in front.places]
        job = job_at(edges[0].place if len(edges) == 1 else _bounding(edges, kind), self._project)
        found = Results()
        given = {SEISMIC, *(case.limit_state for case in cases(job.wall))}
        for state in (state for state in states if state in given):
            found.include(search_slips(job, (kind,), state))
        if len(edges) == 1:
            self.add(edges[0], found)
        return found

    def find_the_worst(self, kind: Subject, fronts: list[_Front]) -> list[tuple[_Front, Results]]:
        """Returns the fronts that are left with a bound that does not pass."""
        waiting, suspect, worst = (
            [(front, self._bound(kind, front)) for front in fronts],
            [],
            self._governing.results.checks,
        )
        while waiting:
            # The worst bound goes first, since what it holds may outdo all the others.
            front, bound = waiting.pop(max(range(len(waiting)), key=lambda index: _severity(waiting[index][1])))
            if len(front.places) > 1 and any(
                could_govern(check, worst.get(key)) for key, check in bound.checks.items()
            ):
                halves = [_Front(front.direction, half) for half in _halves(front.places)]
                waiting += [(half, self._bound(kind, half, _open(bound, worst))) for half in halves]
            elif bound.status != "pass":
                suspect.append((front, bound))
        return suspect

    def clear(self, kind: Subject, suspect: list[tuple[_Front, Results]]) -> None:
        """Halves the largest of the `suspect` by height, for as long as the effort allows, and doubts the rest."""
        for _ in range(_CLEARING // 2):
            sizes = [len({edge.column.index for edge in front.edges}) for front, _ in suspect]
            if max(sizes, default=0) < 2:
                break
            front, whole = suspect.pop(sizes.index(max(sizes)))
            for half in _halves(sorted(front.edges, key=lambda edge: edge.height)):
                part = _front(half, kind, front.direction)
                if (bound := self._bound(kind, part, _open(whole, self._governing.results.checks))).status != "pass":
                    suspect.append((part, bound))
        for front, bound in suspect:
            self.doubt(front.edges, bound)


def _families(checked: CheckedColumns, project: Project) -> list[list[_ColumnEdge]]:
    walls = {section.name: section.wall for section in project.sections}
    families: dict[object, list[_ColumnEdge]] = {}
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
        family.append(_ColumnEdge(column, place, round(place.height or 0.0, 6), place.embedment or 0.0, reach, ties))
    return list(families.values())


def _fronts(families: list[list[_ColumnEdge]], kind: Subject, project: Project) -> list[_Front]:
    groups: dict[object, list[_ColumnEdge]] = {}
    both_ways = set()
    for index, family in enumerate(families):
        column, wall = family[0].column, project.section(family[0].column.section).wall
        assert wall
        groundwater = wall.groundwater_depth is not None and wall.groundwater_depth < max(e.height for e in family)
        wet = wall.design_flood or wall.check_flood or groundwater
        # A global surface meets no layer, so in dry ground the families of one length are taken together.
        key = index if wet or kind is COMPOUND else (column.section, column.length)
        groups.setdefault(key, []).extend(family)
        if wet or low_wall_may_govern(wall):
            both_ways.add(key)
    lowest_first = [_front(group, kind, 1) for key, group in groups.items() if key in both_ways]
    return [_front(group, kind, -1) for group in groups.values()] + lowest_first


def _open(bound: Results, worst: dict[str, Check]) -> list[LimitState]:
    """The limit states that a bound leaves unsettled, and that its parts must be searched in."""
    checks = (
        check for key, check in bound.checks.items() if check.status != "pass" or could_govern(check, worst.get(key))
    )
    unsettled = {check.subject.limit_state for check in checks}
    return [state for state in _STATES if state in unsettled]


def _severity(results: Results) -> tuple[int, bool, float]:
    return results.governing.severity if results.governing else (0, False, 0.0)


def _halves(items: list[T]) -> tuple[list[T], list[T]]:
    return items[: len(items) // 2], items[len(items) // 2 :]


def _front(edges: list[_ColumnEdge], kind: Subject, direction: int) -> _Front:
    """A place is in the front if it has less embedment than all before it that have its ties and its pad's drop."""
    front = _Front(direction, [])
    shallowest: dict[object, tuple[_ColumnEdge, list[_ColumnEdge]]] = {}
    for edge in sorted(edges, key=lambda edge: (direction * edge.height, edge.embedment)):
        ties = edge.drop, edge.reach if kind is GLOBAL else tuple(layer[1:] for layer in edge.place.layers or ())
        if ties not in shallowest or edge.embedment < shallowest[ties][0].embedment - 1e-6:
            shallowest[ties] = edge, []
            front.places.append(shallowest[ties])
        shallowest[ties][1].append(edge)
    return front


def _bounding(front: list[_ColumnEdge], kind: Subject) -> Place:
    """The first place, with the least embedment and the fewest and shortest ties of them all, and no top row."""
    first, reach = front[0], min(edge.reach for edge in front)
    layers = tuple(
        course[0]._replace(spacing=max((tie.spacing for tie in course if tie.spacing), default=None), length=None)
        for course in zip(*(edge.ties for edge in front if kind is COMPOUND), strict=True)
    )
    known = first.place.embedment is not None
    embedment = min(edge.embedment for edge in front) if known else None
    drops = [edge.drop for edge in front]
    drop = first.place.pad_drop and PadDrop(min(drops), max(drops))
    return first.place._replace(layers=layers, reinforcement_length=reach, embedment=embedment, pad_drop=drop)


def _for_the_backfill(
    families: list[list[_ColumnEdge]], project: Project
) -> Iterator[tuple[_ColumnEdge, list[_ColumnEdge]]]:
    """The tallest and the lowest place of each length, since under a slope a low wall's seismic ratio can be higher.

    Where the pad's drop moves the strata, so are the tallest with the minimum drop and with the maximum.
    """
    walls = {section.name: section.wall for section in project.sections}
    alike: dict[object, list[_ColumnEdge]] = {}
    for edge in (edge for family in families for edge in family):
        wall, layers = walls[edge.column.section], edge.place.layers or ()
        assert wall
        if external.relies_on_cohesion(wall) or (wall.seismic and seismic.needs_search(wall.but(height=edge.height))):
            key = edge.column.section, edge.reach, frozenset(layer.product for layer in layers)
            alike.setdefault(key, []).append(edge)
    for edges in alike.values():
        lowest, tallest = (extreme(edges, key=lambda edge: edge.height) for extreme in (min, max))
        by_height = sorted(edges, key=lambda edge: -edge.height)
        by_drop = (extreme(by_height, key=lambda edge: edge.drop) for extreme in (min, max))
        for edge in {(edge.height, edge.drop): edge for edge in (*by_drop, lowest, tallest)}.values():
            yield edge, edges
