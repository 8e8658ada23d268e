"""Many walls of one section as arrays, and the sheet on which their checks are entered.

A value of each wall has one axis. A value of each layer has two: the layer's number, then the wall.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from copestone.core.calc.kinds import Array
from copestone.core.calc.results import NOISE
from copestone.core.calc.subjects import LimitState, Subject
from copestone.core.engine.components import CHECK_FLOOD, DESIGN_FLOOD, STATIC
from copestone.core.engine.loads import Loads
from copestone.core.engine.wall import fills, reinforcement
from copestone.core.engine.wall.cases import LoadCase, layer_subject
from copestone.core.engine.wall.reinforcement import Material
from copestone.core.engine.wall.scores import ABSENT, INCOMPLETE, Scores
from copestone.core.memo import constant
from copestone.core.model.materials import Product
from copestone.core.model.wall import Wall

# A number, or an array of them that can be broadcast.
Values = Any


class Variant(Protocol):
    """What sets one wall apart from its section's. A layer is its depth, product, spacing and any shorter length."""

    @property
    def height(self) -> float | None: ...
    @property
    def reinforcement_length(self) -> float | None: ...
    @property
    def embedment(self) -> float | None: ...
    @property
    def layers(self) -> Sequence[tuple[float, str, float | None, float | None]] | None: ...


class WaterLevels(NamedTuple):
    """A load case, with the water's heights above each wall's pad. They are None if no water is described."""

    case: LoadCase
    inside: Values
    outside: Values


class WallStack:
    """Every wall has a layer. All the layers are of steel, or none is, and all have an embedment, or none has."""

    def __init__(self, wall: Wall, variants: Sequence[Variant], products: Sequence[Product], loads: Loads) -> None:
        self.wall, self.loads = wall, loads
        self.height: Array = np.array([variant.height or wall.height for variant in variants])
        self.length: Array = np.array([each.reinforcement_length or wall.reinforcement_length for each in variants])
        self.embedment: Values = wall.toe.embedment if wall.toe else None
        if variants[0].embedment is not None:
            self.embedment = np.array([variant.embedment for variant in variants])
        self.count = np.array([len(variant.layers or ()) for variant in variants])
        self.number = np.arange(1, self.count.max() + 1)[:, None]
        self.present = self.number <= self.count
        depths, names, spacings, lengths = zip(
            *(layer for each in variants for layer in each.layers or ()), strict=True
        )
        used = {name: index for index, name in enumerate(dict.fromkeys(names))}
        by_name = {product.name: product for product in products}
        self.materials = [
            reinforcement.material(by_name[name], wall.reinforced_fill, wall.design_life, loads) for name in used
        ]
        self._on_top: list[Material] = []
        if wall.top_fill:
            fill = fills.weaker_fill(wall)
            self._on_top = [reinforcement.material(by_name[name], fill, wall.design_life, loads) for name in used]
        self.is_steel = self.materials[0].is_steel
        self.depth = self._spread(depths, self.height)
        self.spacing: Values = self._spread([spacing or 0.0 for spacing in spacings], 1.0) if self.is_steel else 1.0
        self.layer_length: Values = self.length
        self.block_length = self.length
        if any(lengths):
            own = self._spread([length or 0.0 for length in lengths], 0.0)
            self.layer_length = np.where(own > 0, own, self.length)
            self.block_length = np.minimum(self.layer_length.min(0), self.length)
        self._material = self._spread([used[name] for name in names], 0).astype(int) if len(used) > 1 else None

    def _spread(self, values: Sequence[float], below_the_last: Values) -> Array:
        table = np.empty(self.present.shape)
        table[:] = below_the_last
        table.T[self.present.T] = values
        return table

    def of(self, value: Callable[[Material], float]) -> Values:
        """A property of each layer's material."""
        if self._material is None:
            return value(self.materials[0])
        return np.array([value(material) for material in self.materials])[self._material]

    def frictions(self, end: int) -> Values:
        """Each layer's pullout friction factor at the top, or at depth, in the soil that it lies in."""
        own = self.of(lambda m: m.frictions[end])
        if not self.wall.top_fill:
            return own
        on_top = np.array([m.frictions[end] for m in self._on_top])[0 if self._material is None else self._material]
        return np.where(self.depth <= self.wall.top_fill.thickness, on_top, own)

    def least(self, of_layers: Values) -> Array:
        smallest: Array = np.where(self.present, of_layers, math.inf).min(0)
        return smallest

    def rise(self, x: Values) -> Values:
        return np.minimum(x, self.wall.crest) * math.tan(self.wall.slope_angle) if self.wall.slope_angle else 0.0

    def mean_rise(self, start: Values, end: Values) -> Values:
        if not self.wall.slope_angle:
            return 0.0
        crest = np.minimum(np.maximum(self.wall.crest, start), end)
        area = (self.rise(start) + self.rise(crest)) / 2 * (crest - start) + self.rise(end) * (end - crest)
        return np.where(end <= start, self.rise(end), area / (end - start))

    def bands(self, top: float) -> tuple[Array, Array]:
        edges = np.empty((len(self.depth) + 1, len(self.height)))
        edges[0], edges[-1] = top, self.height
        edges[1:-1] = np.where(self.present[1:], (self.depth[:-1] + self.depth[1:]) / 2, self.height)
        edges = np.maximum(edges, top)
        return edges[:-1], edges[1:]

    def waters(self) -> Iterator[WaterLevels]:
        wall, static = self.wall, LoadCase(STATIC, 0.0, 0.0)
        ground: Values = -1e9
        if wall.groundwater_depth is None:
            yield WaterLevels(static, None, None)
        else:
            ground = self.height - wall.groundwater_depth
            yield WaterLevels(static, ground, np.minimum(ground, 0.0 if self.embedment is None else self.embedment))
        for state, flood in ((DESIGN_FLOOD, wall.design_flood), (CHECK_FLOOD, wall.check_flood)):
            if flood:
                level, case = np.minimum(flood.level, self.height), LoadCase(state, 0.0, 0.0, flood.scour)
                yield WaterLevels(case, np.maximum(level, ground), np.maximum(level - flood.drawdown, 0.0))


class ScoreSheet:
    """As in `Results.compare`, a demand that is not finite is incomplete, and a check with no capacity fails."""

    def __init__(self, stack: WallStack) -> None:
        self._stack = stack
        self._subjects: list[Subject] = []
        self._entries: list[tuple[slice, Values, Values, Values]] = []

    def compare(self, subject: Subject, demand: Values, capacity: Values, where: Values = True) -> None:
        self._enter((subject,), demand, capacity, where)

    def rate(self, subject: Subject, ratio: Values, where: Values = True) -> None:
        """An infinite ratio is a failure that has none."""
        fails = ratio == math.inf
        self.compare(subject, np.where(fails, 1.0, ratio), np.where(fails, 0.0, 1.0), where)

    def incomplete(self, subjects: Sequence[Subject], where: Values = True) -> None:
        self._enter(subjects, math.nan, 1.0, where)

    def compare_layers(self, state: LimitState, mode: str, demand: Values, capacity: Values, where: Values) -> None:
        subjects = _of_each_layer(len(self._stack.depth), state, mode)
        self._enter(subjects, demand, capacity, self._stack.present if where is True else self._stack.present & where)

    def _enter(self, subjects: Sequence[Subject], demand: Values, capacity: Values, where: Values) -> None:
        first = len(self._subjects)
        self._subjects += subjects
        self._entries.append((slice(first, len(self._subjects)), demand, capacity, where))

    def scores(self) -> Scores:
        shape = len(self._subjects), len(self._stack.height)
        demands, capacities, made = np.empty(shape), np.empty(shape), np.empty(shape, bool)
        for rows, demand, capacity, where in self._entries:
            demands[rows], capacities[rows], made[rows] = demand, capacity, where
        table = np.where(capacities > 0, np.maximum(demands, 0.0) / capacities, math.inf)
        table[(table > 1) & (table < 1 + NOISE)] = 1.0
        rules = np.array([subject.rule for subject in self._subjects])[:, None]
        table[rules & (demands <= 0) & (capacities == 0)] = 0.0
        table[~np.isfinite(demands + capacities)] = INCOMPLETE
        table[~made] = ABSENT
        return Scores(self._subjects, table)


@constant
def _of_each_layer(count: int, state: LimitState, mode: str) -> tuple[Subject, ...]:
    return tuple(layer_subject(number, state, mode) for number in range(1, count + 1))


def unless(unknown: Values, demand: Values) -> Values:
    """The demand of a check that is incomplete where `unknown`."""
    return demand if unknown is False else np.where(unknown, math.nan, demand)
