"""Sizes the soil reinforcement: the wall's length, and each layer's product, spacing and length.

At a given length the layers' own checks are independent, and a strip's load goes with its spacing. So one check of
the wall for each product and length ranks every choice. Compound stability may then ask for more, which is given by
lowering the layers' target ratio. The engine checks the result.
"""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import chain
from typing import NamedTuple

from copestone.core.calc.results import Check, Results
from copestone.core.design import increments
from copestone.core.design.constructability import falls_short, substitutes
from copestone.core.design.costs import band_heights, layer_cost, ranking_prices, wall_cost
from copestone.core.design.fixes.wall_changes import closest_spacing, longest_reinforcement
from copestone.core.engine.components import EXTERNAL
from copestone.core.engine.retaining import check_retaining, wall_job
from copestone.core.engine.wall.cases import RUPTURE
from copestone.core.engine.wall.checks import WallJob, search_backfill, search_slips
from copestone.core.engine.wall.external import BACKSLOPE, GROUND_RULES
from copestone.core.engine.wall.impact import STIFF_STRIP
from copestone.core.engine.wall.layers import EMBEDDED, SPACING, TOP_LAYER, shortest_allowed
from copestone.core.engine.wall.slip import COMPOUND, GLOBAL
from copestone.core.engine.wall.slip_model import slip_cases
from copestone.core.model.materials import Product
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.wall import Layer, Wall
from copestone.core.units.registry import FT, IN

# The highest ratio that the layers are designed for, from the cheapest to the strongest.
_TARGETS = (1.0, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.0)
_NOT_BY_SIZING = (*GROUND_RULES, BACKSLOPE, SPACING, TOP_LAYER)
_MAXIMUM_LENGTHS = 12
# The layers under a barrier take its weight and its impact. They may have as many strips as a standard panel takes.
_LOADED_LAYERS, _CLOSEST_LOADED = 2, 7.5 * IN


def wall_locks(section: Section) -> dict[str, str]:
    if not section.wall:
        return {}
    found = {"wall.reinforcement_length": "Reinforcement length"}
    for number, layer in enumerate(section.wall.layers, 1):
        names = ("product", "spacing", "length") if layer.spacing else ("product", "length")
        found |= {f"layers.{number}.{name}": f"Layer {number} {name}" for name in names}
    return found


class _LayerOption(NamedTuple):
    layer: Layer
    ratio: float
    cost: float


class _Walls:
    def __init__(
        self,
        section: Section,
        project: Project,
        locks: frozenset[str],
        advance: Callable[[], None],
        allow_close_spacing: bool,
    ) -> None:
        assert section.wall
        self.allow_close_spacing = allow_close_spacing
        self.section, self.wall = section, section.wall
        self.project, self.locks, self.advance = project, locks, advance
        self.prices, self.bands = ranking_prices(project), band_heights(self.wall)
        self.own = self.check(self.wall, True)
        self.choices = cache(self._choices)

    def check(self, wall: Wall, searches: bool = False) -> Results:
        self.advance()
        return check_retaining(self.section.but(wall=wall), self.project, searches)

    def locked(self, index: int, name: str) -> bool:
        return f"layers.{index + 1}.{name}" in self.locks

    def rejects(self, check: Check) -> bool:
        """Whether `check` rules a trial out. One that no sizing can fix does not."""
        own = self.own.checks.get(check.id)
        if not (check.subject.is_a(EXTERNAL) or check.subject.layer) or check.subject.is_a(*_NOT_BY_SIZING):
            return False
        if check.status == "incomplete":
            return not (own and own.status == "incomplete")
        return falls_short(check)

    def passes(self, wall: Wall, searches: bool) -> bool:
        found = chain([self.check(wall)], self.searched(wall) if searches else ())
        return not any(self.rejects(check) for results in found for check in results.checks.values())

    def searched(self, wall: Wall) -> Iterator[Results]:
        """One search at a time, the likeliest to fail first."""
        job = wall_job(self.section.but(wall=wall), self.project)
        assert job
        # A global surface meets no layer, so walls of one length share its searches.
        block = WallJob(job.wall.as_block().but(layers=()), (), job.loads)
        for kind, each in ((COMPOUND, job), (GLOBAL, block)):
            for case in reversed(slip_cases(job.wall)):
                self.advance()
                yield search_slips(each, (kind,), case.limit_state)
        yield search_backfill(job)

    def lengths(self) -> list[float]:
        wall, own = self.wall, self.wall.reinforcement_length
        if "wall.reinforcement_length" in self.locks:
            return [own]
        # With no ground described, no check would reject a reinforced zone that is too short.
        shortest = shortest_allowed(self.section, wall.height)
        shortest = max(shortest, 0.0 if wall.retained_fill and wall.foundation else own)
        # The reinforced zone ends with its shortest layer, so a locked one caps it.
        held = [wall.length_of(layer) for index, layer in enumerate(wall.layers) if self.locked(index, "length")]
        longest = min([longest_reinforcement(wall), *held])
        steps = increments.between(shortest, longest, increments.length_step(self.project.units))
        return sorted({*steps, *([own] if shortest <= own <= longest else [])}) or [own]

    def spacings(self, index: int, product: Product) -> list[float | None]:
        """Widest first. Each panel keeps two strips in a row, or one mat."""
        own, system = self.wall.layers[index].spacing, self.project.units
        if not product.is_steel or self.locked(index, "spacing"):
            return [own] if not product.is_steel or product.breadth < (own or 0.0) else []
        widest = self.wall.panel_size / (1 if product.kind == "bar mat" else 2)
        usual = 0.0 if self.allow_close_spacing else min(increments.step(system, 12, 300), own or math.inf)
        if self.section.barrier and index < _LOADED_LAYERS:
            usual = min(usual, _CLOSEST_LOADED)
        closest = max(closest_spacing(product, system), usual)
        return [*increments.between(closest, widest, increments.step(system))[::-1]] or [own]

    def _choices(self, length: float) -> list[dict[float, list[_LayerOption]]]:
        """For each layer and each of its lengths, the products and spacings that should pass."""
        wall = self.wall.but(reinforcement_length=length)
        own = [self.project.product(layer.product) for layer in wall.layers]
        allowed = [
            [product] if self.locked(index, "product") else substitutes(product, self.project)
            for index, product in enumerate(own)
        ]
        found: list[dict[float, list[_LayerOption]]] = [{} for _ in wall.layers]
        step = 2 * increments.length_step(self.project.units)
        for extra, reach in enumerate([length, *increments.above(length, longest_reinforcement(self.wall), step)]):
            # A layer is made much longer only if it must be.
            if extra > 4 and all(found):
                break
            for turn in range(max(map(len, allowed), default=0)):
                products = [choices[min(turn, len(choices) - 1)] for choices in allowed]
                layers = tuple(self._laid(index, item, length, reach) for index, item in enumerate(products))
                trial = wall.but(layers=layers)
                for index, ratio in enumerate(self._ratios(trial)):
                    if turn < len(allowed[index]) and (more := self._spaced(trial, index, products[index], ratio)):
                        found[index].setdefault(trial.length_of(layers[index]), []).extend(more)
        return found

    def _laid(self, index: int, product: Product, length: float, reach: float) -> Layer:
        layer = self.wall.layers[index]
        reach = self.wall.length_of(layer) if self.locked(index, "length") else reach
        return layer.but(product=product.name, length=reach if abs(reach - length) > 1e-6 else None)

    def _ratios(self, wall: Wall) -> list[float]:
        """Each layer's highest ratio; infinite where it is too short, or in doubt, whatever its spacing."""
        results, ratios = self.check(wall), [0.0] * len(wall.layers)
        for check in results.checks.values():
            # Bare steel whose loss is unknown leaves its rupture incomplete, with no ratio.
            if (number := check.subject.layer) and (check.status != "incomplete" or check.subject.is_a(RUPTURE)):
                ratios[number - 1] = max(ratios[number - 1], math.inf if check.ratio is None else check.ratio)
        minimum = results.checks[EMBEDDED.id].demand or 0.0
        return [
            ratio if results.values[f"layers.{number}.embedded_length"].value >= minimum else math.inf
            for number, ratio in enumerate(ratios, 1)
        ]

    def _spaced(self, wall: Wall, index: int, product: Product, ratio: float) -> list[_LayerOption]:
        layer, found = wall.layers[index], []
        for spacing in self.spacings(index, product):
            scaled = ratio * (spacing or 1.0) / (layer.spacing or 1.0)
            if scaled <= 1:
                laid = layer.but(spacing=spacing)
                found.append(
                    _LayerOption(laid, scaled, layer_cost(wall, laid, product, self.bands[index], self.prices))
                )
        return found

    def laid_out(self, length: float, target: float) -> Wall:
        """The cheapest layers whose ratios are within `target`, or as near it as possible."""
        layers = []
        for index, by_length in enumerate(self.choices(length)):
            if not by_length:
                own = self.project.product(self.wall.layers[index].product)
                layers.append(self._laid(index, own, length, length))
                continue
            # One of the two top strips cracked a panel when it was this long.
            stiff = max(STIFF_STRIP - 1e-6, length) if index < 2 else 300 * FT
            reach = min(by_length, key=lambda reach: (reach > stiff, min(choice.cost for choice in by_length[reach])))
            layers.append(min(by_length[reach], key=lambda choice: (max(choice.ratio, target), choice.cost)).layer)
        return self.wall.but(reinforcement_length=length, layers=tuple(layers))

    def cheapest(self) -> Wall:
        def cost(wall: Wall) -> float:
            return wall_cost(wall, self.project)

        def is_adequate(length: float, searches: bool) -> bool:
            return self.passes(self.laid_out(length, _TARGETS[-1]), searches)

        lengths = self.lengths()
        for searches in (False, True):
            shortest = increments.first(lengths, partial(is_adequate, searches=searches))
            if shortest is None:
                return self.laid_out(lengths[0] if searches else self.wall.reinforcement_length, _TARGETS[0])
            lengths = lengths[lengths.index(shortest) :]
        best = self.laid_out(lengths[0], _TARGETS[-1])
        for length in lengths[:_MAXIMUM_LENGTHS]:
            walls = [wall for target in _TARGETS if cost(wall := self.laid_out(length, target)) < cost(best)]
            if not walls and length > lengths[0] and cost(self.laid_out(length, 1.0)) > 1.03 * cost(best):
                break
            # If the strongest of the cheaper walls fails, so will the rest.
            if walls and self.passes(walls[-1], True):
                best = increments.first(list(dict.fromkeys(walls)), lambda wall: self.passes(wall, True)) or best
        return best


def size_wall(section: Section, project: Project, locks: frozenset[str], advance: Callable[[], None]) -> Section:
    """The cheapest that passes or, if none does, the one that comes nearest."""
    walls = _Walls(section, project, locks, advance, allow_close_spacing=False)
    if not walls.wall.layers:
        return section

    def rank(wall: Wall) -> tuple[int, float]:
        left = sum(check.status != "pass" for check in walls.check(wall, True).checks.values())
        return left, round(wall_cost(wall, project), 9)

    best = min((walls.wall, walls.cheapest()), key=rank)
    # Strips less than a foot apart are hard to connect and to compact around, so they are a last resort.
    if any(layer.spacing for layer in best.layers) and not walls.passes(best, True):
        best = min((best, _Walls(section, project, locks, advance, allow_close_spacing=True).cheapest()), key=rank)
    return section.but(wall=best)
