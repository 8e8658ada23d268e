"""One column checked with the engine, and priced."""

from collections.abc import Iterable
from typing import NamedTuple

from copestone.core.design.costs import product_price, ranking_prices
from copestone.core.engine.layout.column_checks import score_places
from copestone.core.engine.layout.column_notes import column_faults
from copestone.core.engine.layout.columns import Column
from copestone.core.engine.layout.places import Place, height, places_of
from copestone.core.engine.wall.scores import ABSENT, INCOMPLETE
from copestone.core.model.layout import ColumnRun, RunLayer
from copestone.core.model.project import Project

# The ratio of a layer that has no capacity.
NO_CAPACITY = 1e9
_ANY_ENTRY = RunLayer.model_construct(layer=1)
BLANK_RUN = ColumnRun.model_construct(start=0.0, end=0.0)


class CourseTies(NamedTuple):
    """What one course is given. A geosynthetic counts as one."""

    product: str
    count: int  # type: ignore[assignment]


class ColumnTrial(NamedTuple):
    """`ratios` holds those of each course's own checks, at every place. `faults` are other checks that do not pass."""

    faults: frozenset[str]
    ratios: list[list[float]]

    @property
    def shortfalls(self) -> int:
        return len(self.faults) + sum(max(ratios, default=NO_CAPACITY) > 1 for ratios in self.ratios)


def ties_of(column: Column) -> list[CourseTies]:
    return [CourseTies(course.product, course.count) for course in column.courses]


def with_ties(run: ColumnRun, ties: list[CourseTies]) -> ColumnRun:
    """`ties` are top first. A course that is like the one above it needs no entry."""
    entries = (
        _ANY_ENTRY.but(layer=index + 1, count=each.count, product=each.product)
        for index, each in enumerate(ties)
        if not index or each != ties[index - 1]
    )
    return run.but(layers=tuple(entries))


def tallest_place(column: Column) -> Place:
    return max(places_of(column), key=lambda place: (place.height, -(place.embedment or 0.0)))


def _places(column: Column) -> list[Place]:
    return [place._replace(station=0.0) for place in places_of(column)]


class ColumnJudge:
    """Checks and prices the columns of one project. Columns that are alike are checked once."""

    def __init__(self, project: Project) -> None:
        self.project, self.prices = project, ranking_prices(project)
        self.products = {product.name: product for product in project.products}
        self._unit_prices = {product.name: product_price(product, self.prices) for product in project.products}
        self._known: dict[Place, ColumnTrial] = {}

    def check_together(self, columns: Iterable[Column]) -> None:
        """Readies their trials. Many places are checked far faster in one call than one by one."""
        new: dict[str, dict[Place, None]] = {}
        for place in (place for column in columns for place in _places(column) if place not in self._known):
            new.setdefault(place.section, {})[place] = None
        for places in map(list, new.values()):
            subjects, table = score_places(places, self.project)
            rows = sorted(range(len(subjects)), key=lambda row: subjects[row].id)
            names = [(subjects[row].id, subjects[row].layer) for row in rows]
            for place, scores in zip(places, table[rows].T.tolist(), strict=True):
                faults, ratios = set(), [list[float]() for _ in place.layers or ()]
                for (key, number), score in zip(names, scores, strict=True):
                    if number and score not in (ABSENT, INCOMPLETE):
                        ratios[number - 1].append(min(score, NO_CAPACITY))
                    elif score > 1:
                        faults.add(key)
                # A layer whose every check is incomplete is among the faults already.
                self._known[place] = ColumnTrial(frozenset(faults), [each or [0.0] for each in ratios])

    def trial(self, column: Column) -> ColumnTrial:
        """A course that has lost all its strips has no ratios."""
        places = _places(column)
        if any(place not in self._known for place in places):
            self.check_together([column])
        found = [self._known[place] for place in places]
        placed = iter(zip(*(each.ratios for each in found), strict=True))
        ratios = [[ratio for each in next(placed) for ratio in each] if c.placed else [] for c in column.courses]
        own = frozenset(fault.subject.id for fault in column_faults(column)) if column.bay.obstacles else frozenset()
        return ColumnTrial(own.union(*(each.faults for each in found)), ratios)

    def ties_price(self, ties: CourseTies, width: float) -> float:
        """Per unit of the reinforcement's length."""
        product = self.products[ties.product]
        return self._unit_prices[ties.product] * (ties.count if product.is_steel else width * product.coverage)

    def area_prices(self, column: Column) -> tuple[float, float]:
        """That of the facing, and that of the fill per unit of the reinforcement's length."""
        area = column.width * (height(column.rows[0]) + height(column.rows[-1])) / 2
        return area * (self.prices.facing or 0.0), area * (self.prices.fill or 0.0)

    def cost(self, column: Column) -> float:
        facing, fill = self.area_prices(column)
        ties = (CourseTies(course.product, course.placed) for course in column.courses if course.placed)
        return facing + column.length * (fill + sum(self.ties_price(each, column.width) for each in ties))
