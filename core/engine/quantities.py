"""Concrete, steel, reinforcement and cost for a length of one section."""

from collections.abc import Iterable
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
from copestone.core.calc.results import Results
from copestone.core.calc.steps import Tabulation, Value, Working, say
from copestone.core.calc.subjects import Component
from copestone.core.engine.bar_list import ListedBar, bar_list
from copestone.core.model.materials import Product
from copestone.core.model.project import Prices
from copestone.core.model.section import Section
from copestone.core.model.wall import Layer, Wall
from copestone.core.sketch import polygon
from copestone.core.sketch.cage import cage
from copestone.core.sketch.supports.registry import support_of
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN

COST = Component("cost", "Quantities", 130).check("", "Concrete and bars, per length")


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


def _part(bars: Iterable[ListedBar], name: str, gross: float) -> Takeoff:
    own = [bar for bar in bars if bar.source[0] == name]
    return Takeoff(gross, sum(bar.size.area * bar.run for bar in own), sum(bar.weight for bar in own))


def takeoffs(section: Section, end: bool = False) -> dict[str, Takeoff]:
    """The bars that are drawn, with their hooks and laps. Each counts with the part that it belongs to."""
    if not section.barrier:
        return {}
    bars = bar_list(section, end)
    found = {"barrier": _part(bars, "barrier", polygon.region(section.barrier.corners).area)}
    support = support_of(section)
    if support and not support.continues:
        gross = sum(polygon.region(outline).area for outline in support.outlines())
        found[support.component.key] = _part(bars, support.field, gross)
    return found


def layer_amount(wall: Wall, layer: Layer, product: Product) -> float:
    """Per length of wall: the length of strips or mats, or the area of a geosynthetic."""
    return wall.length_of(layer) * (1 / (layer.spacing or 1.0) if product.is_steel else product.coverage)


def unit_price(product: Product) -> float | None:
    return product.price if product.is_steel else product.area_price


def _cut_lengths(results: Results, section: Section) -> None:
    for end, name in ((False, "vertical_bars"), (True, "end_vertical_bars")):
        pattern = getattr(section.barrier, name)
        if pattern and pattern.cut_length:
            drawn = sum(bar.cut_length for bar in cage(section, end).transverse if bar.source == ("barrier", name))
            if pattern.cut_length < drawn - 1 * IN:
                warning = (
                    "The vertical bars' cut length of {} is less than the {} drawn, so their weight is underestimated."
                )
                results.warn(say(warning, Value(pattern.cut_length, dim.SIZE), Value(drawn, dim.SIZE)))


def report_quantities(results: Results, section: Section, prices: Prices) -> None:
    parts = takeoffs(section)
    if not parts:
        return
    _cut_lengths(results, section)
    if (bars := cage(section)).longitudinal or bars.transverse:
        results.attach(bars)
    for name, part in parts.items():
        results.report(f"{name}.concrete_volume", part.concrete, dim.VOLUME_PER_LENGTH)
        results.report(f"{name}.steel_weight", part.steel_weight, dim.WEIGHT_PER_LENGTH)
        results.report(f"{name}.cost", part.cost(prices), dim.PRICE_PER_LENGTH)
    columns = (("Part", None), ("A_g", dim.AREA), ("V_c", dim.VOLUME_PER_LENGTH), ("w_s", dim.WEIGHT_PER_LENGTH))
    rows = [
        (name.replace("_", " ").capitalize(), part.gross, part.concrete, part.steel_weight)
        for name, part in parts.items()
    ]
    work = Working([Tabulation("An interior segment, with the hooks and laps that are drawn", columns, rows)])
    whole = Takeoff(*map(sum, zip(*parts.values(), strict=True)))
    volume = work(net_concrete, whole.gross, whole.steel_volume)
    total = work(cost, volume, prices.concrete, whole.steel_weight, prices.steel)
    results.report("cost", total, dim.PRICE_PER_LENGTH)
    results.inform(COST, say("{}{}", prices.currency, Value(total, dim.PRICE_PER_LENGTH)), work)
