"""The reinforced soil masses of many walls as rigid bodies: `wall.block`, `wall.sliding` and `wall.bearing`."""

import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from copestone.core.engine.screening.stack import Values, WallStack
from copestone.core.engine.wall import bearing, block, sliding
from copestone.core.engine.wall.block import Load
from copestone.core.engine.wall.reinforcement import interface_friction
from copestone.core.engine.wall.sliding import Subsoil

Factors = dict[str, float]


def inclined(kind: str, force: Values, angle: Values, x: Values, y: Values) -> list[Load]:
    return [Load("", kind, True, force * np.cos(angle), x, y), Load("", kind, False, force * np.sin(angle), x, y)]


def weights(stack: WallStack, length: Values) -> list[Load]:
    wall = stack.wall
    height: Values = stack.height
    weigh, under, loads = block.fill_weight.on_arrays, height, []
    if top := wall.top_fill:
        under = np.maximum(height - top.thickness, 0.0)
        over = weigh(top.unit_weight, height - under, length)
        loads.append(Load("", "weight", False, over, length / 2, (height + under) / 2))
    loads.append(
        Load("", "weight", False, weigh(wall.reinforced_fill.unit_weight, under, length), length / 2, under / 2)
    )
    run = np.minimum(wall.crest, length)
    rise = stack.rise(run)
    if wall.slope_angle:
        wedge = block.slope_weight.on_arrays(wall.slope_fill.unit_weight, rise, run)
        beyond = weigh(wall.slope_fill.unit_weight, rise, length - run) * (run < length * (1 - 1e-4))
        loads.append(Load("", "weight", False, wedge, 2 * run / 3, height + rise / 3))
        loads.append(Load("", "weight", False, beyond, (run + length) / 2, height + rise / 2))
    if wall.traffic:
        start = np.minimum(wall.traffic_from, length)
        traffic = block.traffic_weight.on_arrays(wall.traffic, length, start) * (start < length * (1 - 1e-4))
        loads.append(Load("", "traffic on top", False, traffic, (start + length) / 2, height + rise))
    return loads


class RigidBodies:
    """Each load holds arrays, with one value for each wall."""

    def __init__(self, stack: WallStack, loads: Iterable[Load]) -> None:
        self._stack, lean = stack, math.tan(stack.wall.batter_in_use)
        # Each load with its moment about the middle of the base, toward the face.
        self._own: list[tuple[Load, Values]] = []
        self._pushing: list[tuple[Load, Values]] = []
        self._on_top: list[tuple[Load, Values]] = []
        middle = stack.block_length / 2
        for load in loads:
            arm = load.y if load.outward else middle - load.x
            if lean and not load.outward:
                arm = arm - np.minimum(load.y, stack.height) * lean
            group = self._own if not load.of_a_strip else self._pushing if load.outward else self._on_top
            group.append((load, load.force * arm))

    @staticmethod
    def _sums(loads: list[tuple[Load, Values]], factors: Factors) -> tuple[Values, Values]:
        """The vertical load, and the moment."""
        down: Values = 0.0
        turning: Values = 0.0
        for load, moment in loads:
            if factor := factors.get(load.kind):
                turning = turning + factor * moment
                if not load.outward:
                    down = down + factor * load.force
        return down, turning

    def _resultants(self, factors: Factors, toward_the_heel: bool = False) -> Iterator[tuple[Values, Values]]:
        """The vertical load and its eccentricity, which is infinite where the mass floats, for `block.placings`."""
        own_down, own = self._sums(self._own, factors)
        pushed = own + self._sums(self._pushing, factors)[1]
        sides: list[tuple[Values, Callable[..., Values]]] = [(pushed, np.less_equal)]
        if toward_the_heel and (self._pushing or self._on_top):
            sides.append((own, np.greater_equal))
        for start, is_in in sides:
            for edge in (None, *(load.x for load, _ in self._on_top)):
                down, turning = own_down, start
                for load, moment in self._on_top if edge is not None else ():
                    factor = factors[load.kind] * is_in(load.x, edge)
                    down, turning = down + factor * load.force, turning + factor * moment
                yield down, _offset(down, turning)

    def sliding(self, factors: Factors, phi: float) -> tuple[Values, Values]:
        """The driving force, and the factored resistance."""
        stack, fill = self._stack, self._stack.wall.reinforced_fill
        pushing = (load for load, _ in self._own + self._pushing if load.outward)
        driving, down = sum(factors[load.kind] * load.force for load in pushing), self._sums(self._own, factors)[0]
        angle = stack.least(stack.of(lambda m: min(interface_friction(m.product, fill), fill.friction_angle)))
        least: Values = math.inf
        for soil in sliding.sliding_soils(stack.wall):
            if soil.is_undrained:
                own = sliding.undrained_resistance.on_arrays(phi, soil.cohesion, stack.block_length, down, angle)
            else:
                friction = sliding.base_friction.on_arrays(angle, soil.friction)
                own = sliding.sliding_resistance.on_arrays(phi, friction, down)
            least = np.minimum(least, own)
        return driving, least

    def offset(self, factors: Factors) -> Values:
        """The size of the greatest eccentricity, to either side."""
        return np.max([abs(offset) for _, offset in self._resultants(factors, True)], 0)

    def pressures(self, factors: Factors) -> tuple[Values, Values]:
        """The effective width and its pressure, with a row for each choice of the strip loads."""
        down, offset = (np.array(rows) for rows in zip(*self._resultants(factors), strict=True))
        width = bearing.effective_width.on_arrays(self._stack.block_length, offset)
        return width, bearing.bearing_pressure.on_arrays(down, width)

    def bearing(self, factors: Factors, phi: float, water_depth: Values, strength_factor: float | None) -> Values:
        """The ratio: infinite for a failure that has none, and NaN where the check is incomplete."""
        wall, length = self._stack.wall, self._stack.block_length
        assert wall.foundation
        width, pressure = self.pressures(factors)
        if entered := wall.foundation.factored_bearing_resistance:
            capacity: Values = entered
            if strength_factor is not None:
                capacity = bearing.refactored_resistance(phi, entered, max(strength_factor, bearing.ENTERED_FACTOR))
        else:
            first, *strata = sliding.subsoils(wall)
            capacity = _resistance(first, phi, width, water_depth)
            for soil in strata:
                weaker = np.minimum(capacity, _resistance(soil, phi, width, water_depth))
                capacity = np.where(soil.depth < bearing.REACH * length, weaker, capacity)
        ratio = np.where(capacity > 0, pressure / capacity, math.inf).max(0)
        if wall.toe and wall.toe.slope and not entered:
            needed = bearing.level_width.on_arrays(length, bearing.bench_friction(wall))
            ratio = np.where(wall.toe.bench < needed, math.nan, ratio)
        return np.where((width <= 0).any(0), math.inf, ratio)


def _offset(down: Values, turning: Values) -> Values:
    return np.where(down > 0, block.eccentricity.on_arrays(turning, 0.0, down), math.inf)


def _resistance(soil: Subsoil, phi: float, width: Values, water_depth: Values) -> Values:
    n_q = bearing.surcharge_factor(soil.friction)
    n_c = 2 + math.pi if soil.is_undrained else bearing.cohesion_factor(n_q, soil.friction)
    water = 1.0 if water_depth is None else bearing.water_factor.on_arrays(np.maximum(water_depth, 0.0), width)
    n_gamma = bearing.weight_factor(n_q, soil.friction)
    return bearing.bearing_resistance.on_arrays(phi, soil.cohesion, n_c, width, soil.unit_weight, n_gamma, water)
