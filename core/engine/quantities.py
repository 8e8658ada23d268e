"""Concrete, steel, reinforcement and cost for a length of one section."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.kinds import (
    Area,
    PricePerLength,
    PricePerVolume,
    PricePerWeight,
    VolumePerLength,
    WeightPerLength,
)
from copestone.core.calc.results import Results, Subject
from copestone.core.calc.steps import Tabulation, Value, Working, say
from copestone.core.model.bar_sizes import BarSize
from copestone.core.model.barrier import Barrier
from copestone.core.model.bars import Dowel, SpacedBars
from copestone.core.model.materials import Product
from copestone.core.model.project import Prices
from copestone.core.model.section import Section
from copestone.core.model.supports import MomentSlab
from copestone.core.model.wall import Layer, Wall
from copestone.core.sketch import cage, polygon
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN

COST = Subject("cost", "Quantities", "Concrete and bars, per length")


@formula("V_c", "Concrete, net of its bars", A_g="the gross area", A_s="the bars' volume per length")
def net_concrete(A_g: Area, A_s: Area) -> VolumePerLength:
    return A_g - A_s


@formula("C", "Cost", "MwRSF, 3.3", p_c="the price of concrete", w_s="the bars' weight", p_s="their price")
def cost(V_c: VolumePerLength, p_c: PricePerVolume, w_s: WeightPerLength, p_s: PricePerWeight) -> PricePerLength:
    return V_c * p_c + w_s * p_s


class Takeoff(NamedTuple):
    """Per length: the gross area, and the bars' volume and weight."""

    gross: float
    steel_volume: float
    steel_weight: float

    @property
    def concrete(self) -> float:
        return net_concrete(self.gross, self.steel_volume)

    def cost(self, prices: Prices) -> float:
        return cost(self.concrete, prices.concrete, self.steel_weight, prices.steel)


def _takeoff(gross: float, bars: Iterable[tuple[BarSize, float]]) -> Takeoff:
    """Each bar comes with its length per length of wall."""
    listed = list(bars)
    return Takeoff(gross, sum(size.area * run for size, run in listed), sum(size.weight * run for size, run in listed))


def _repeated(bars: SpacedBars, length: float) -> tuple[BarSize, float]:
    return bars.section, length / bars.spacing


def _dowels(dowels: tuple[Dowel, ...]) -> list[tuple[BarSize, float]]:
    return [_repeated(dowel, cage.length((dowel.start, dowel.end))) for dowel in dowels]


@lru_cache(maxsize=64)
def barrier_takeoff(barrier: Barrier, end: bool = False) -> Takeoff:
    bars = [(bar.section, 1.0) for bar in barrier.bars] + _dowels(barrier.dowels)
    if along := barrier.longitudinal_bars:
        bars.append((along.section, along.count))
    if upright := cage.stirrups(barrier, end):
        bars.append(_repeated(upright, upright.cut_length or cage.length(cage.stirrup_line(barrier, upright))))
    return _takeoff(polygon.region(barrier.corners).area, bars)


@lru_cache(maxsize=64)
def _slab_takeoff(barrier: Barrier, slab: MomentSlab) -> Takeoff:
    bars = [(dot.size, 1.0) for dot in cage.slab_dots(slab)] + _dowels(slab.dowels)
    if across := slab.transverse_bars:
        bars.append(_repeated(across, cage.length(cage.transverse_line(slab_shape(barrier, slab), slab, across))))
    return _takeoff(polygon.region(slab.coping_outline).area + polygon.region(slab.slab_outline).area, bars)


def takeoffs(section: Section, end: bool = False) -> dict[str, Takeoff]:
    if not section.barrier:
        return {}
    found = {"barrier": barrier_takeoff(section.barrier, end)}
    if section.moment_slab:
        found["slab"] = _slab_takeoff(section.barrier, section.moment_slab)
    if footing := section.footing:
        bars = [(dot.size, 1.0) for dot in cage.footing_dots(section, end)]
        if ties := cage.footing_bars(footing, end)[0]:
            bars.append(
                _repeated(ties, 2 * (footing.width + footing.depth - 4 * footing.cover - 2 * ties.section.diameter))
            )
        found["footing"] = _takeoff(footing.width * footing.depth, bars)
    return found


def layer_amount(wall: Wall, layer: Layer, product: Product) -> float:
    """Per length of wall: the length of strips or mats, or the area of a geosynthetic."""
    return wall.length_of(layer) * (1 / (layer.spacing or 1.0) if product.is_steel else product.coverage)


def unit_price(product: Product) -> float | None:
    return product.price if product.is_steel else product.area_price


def _cut_lengths(results: Results, section: Section) -> None:
    barrier = section.barrier
    for bars in (barrier.vertical_bars, barrier.end_vertical_bars) if barrier else ():
        if barrier and bars and bars.cut_length:
            drawn = cage.length(cage.stirrup_line(barrier, bars))
            if bars.cut_length < drawn - 1 * IN:
                warning = "The stirrups' cut length of {} is less than the {} drawn, so their weight and cost are low."
                results.warn(say(warning, Value(bars.cut_length, dim.SIZE), Value(drawn, dim.SIZE)))


def report_quantities(results: Results, section: Section, prices: Prices) -> None:
    parts = takeoffs(section)
    if not parts:
        return
    _cut_lengths(results, section)
    for name, part in parts.items():
        results.report(f"{name}.concrete_volume", part.concrete, dim.VOLUME_PER_LENGTH)
        results.report(f"{name}.steel_weight", part.steel_weight, dim.WEIGHT_PER_LENGTH)
        results.report(f"{name}.cost", part.cost(prices), dim.PRICE_PER_LENGTH)
    columns = (("Part", None), ("A_g", dim.AREA), ("V_c", dim.VOLUME_PER_LENGTH), ("w_s", dim.WEIGHT_PER_LENGTH))
    rows = [(name.capitalize(), part.gross, part.concrete, part.steel_weight) for name, part in parts.items()]
    work = Working([Tabulation("Inside a unit, without laps or hooks", columns, rows)])
    whole = Takeoff(*map(sum, zip(*parts.values(), strict=True)))
    volume = work(net_concrete, whole.gross, whole.steel_volume)
    total = work(cost, volume, prices.concrete, whole.steel_weight, prices.steel)
    results.report("cost", total, dim.PRICE_PER_LENGTH)
    results.inform(COST, say("{}{}", prices.currency, Value(total, dim.PRICE_PER_LENGTH)), work)
