"""A section's cost per length, by which designs are ranked. Every material has a price."""

from copestone.core.calc.results import Results
from copestone.core.calc.steps import Message, Value, say
from copestone.core.engine import quantities
from copestone.core.engine.layout.schedule import report_schedule
from copestone.core.engine.wall.layers import bands
from copestone.core.model.bar_sizes import STEEL_UNIT_WEIGHT
from copestone.core.model.layout import Layout
from copestone.core.model.materials import Product, wire_area
from copestone.core.model.project import Prices, Project
from copestone.core.model.section import Section
from copestone.core.model.wall import Layer, Wall
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT, KSI

# Where the section does not say how long its runs and their end regions are.
USUAL_RUN = 100 * FT
USUAL_END = 10 * FT

_FILL_TO_CONCRETE = 0.1
_ASSUMED_STEEL_YIELD = 60 * KSI
_DEFAULT = Prices.model_construct()


def ranking_prices(project: Project) -> Prices:
    prices = project.prices
    if prices.concrete and prices.steel and prices.fill:
        return prices
    concrete = prices.concrete or _DEFAULT.concrete
    fill = prices.fill or _FILL_TO_CONCRETE * concrete
    return prices.but(concrete=concrete, steel=prices.steel or _DEFAULT.steel, fill=fill)


def product_price(product: Product, prices: Prices) -> float:
    """Without a price, steel is priced as rebar of equal weight, and a geosynthetic as rebar of equal strength."""
    if price := quantities.unit_price(product):
        return price
    if product.kind == "bar mat":
        across = wire_area(product.transverse_size) * product.breadth / product.transverse_spacing
        volume = product.wires * wire_area(product.wire_size) + across
    else:
        volume = (
            product.width * product.thickness if product.is_steel else product.ultimate_strength / _ASSUMED_STEEL_YIELD
        )
    return volume * STEEL_UNIT_WEIGHT * prices.steel


def end_share(section: Section, end_length: float | None) -> float:
    """The part of the wall's length that lies in end regions."""
    run = section.unit_length or (section.support.joint_spacing if section.support else None) or USUAL_RUN
    return min(2 * (end_length or USUAL_END) / run, 1.0)


def concrete_cost(section: Section, prices: Prices) -> float:
    if not section.barrier:
        return 0.0
    share = end_share(section, section.barrier.end_length)
    interior, end = (
        sum(part.cost(prices) for part in quantities.takeoffs(section, end).values()) for end in (False, True)
    )
    return interior + share * (end - interior)


def band_heights(wall: Wall) -> list[float]:
    return [low - high for high, low in bands([layer.depth for layer in wall.layers], 0.0, wall.height)]


def layer_cost(wall: Wall, layer: Layer, product: Product, band: float, prices: Prices) -> float:
    """A layer that is longer than the wall's own length also pays for the fill around the rest of it."""
    fill = max(wall.length_of(layer) - wall.reinforcement_length, 0.0) * band * (prices.fill or 0.0)
    return quantities.layer_amount(wall, layer, product) * product_price(product, prices) + fill


def wall_cost(wall: Wall, project: Project) -> float:
    prices = ranking_prices(project)
    soil_mass = wall.height * (wall.reinforcement_length * (prices.fill or 0.0) + (prices.facing or 0.0))
    return soil_mass + sum(
        layer_cost(wall, layer, project.product(layer.product), band, prices)
        for layer, band in zip(wall.layers, band_heights(wall), strict=False)
    )


def section_cost(section: Section, project: Project) -> float:
    return concrete_cost(section, ranking_prices(project)) + (wall_cost(section.wall, project) if section.wall else 0.0)


def layout_cost(layout: Layout, project: Project) -> float:
    """The total of the layout's quantities, with a ranking price for whatever has none."""
    prices, results = ranking_prices(project), Results()
    products = tuple(
        product.but(**{"price" if product.is_steel else "area_price": product_price(product, prices)})
        for product in project.products
    )
    report_schedule(results, layout, project.but(prices=prices, products=products))
    return results.values["cost"].value


def assumed_price_notes(section: Section, project: Project) -> list[Message]:
    """A note for each price in the section's cost that is not the project's own."""
    own, prices = project.prices, ranking_prices(project)
    taken = [
        ("Concrete", own.concrete, Value(prices.concrete, dim.PRICE_PER_VOLUME), "MwRSF's price"),
        ("Reinforcing steel", own.steel, Value(prices.steel, dim.PRICE_PER_WEIGHT), "MwRSF's price"),
    ]
    if wall := section.wall:
        fill = Value(prices.fill or 0.0, dim.PRICE_PER_VOLUME)
        taken.append(("Reinforced fill", own.fill or 0.0, fill, "a tenth of the concrete's price"))
        for product in map(project.product, dict.fromkeys(layer.product for layer in wall.layers)):
            price = Value(
                product_price(product, prices), dim.PRICE_PER_LENGTH if product.is_steel else dim.PRICE_PER_AREA
            )
            basis = f"the price of bars of the same {'weight' if product.is_steel else 'strength'}"
            taken.append((f"“{product.name}”", quantities.unit_price(product) or 0.0, price, basis))
    return [
        say("{} has no price, so designs are ranked with {}{}, {}.", name, prices.currency, value, basis)
        for name, entered, value, basis in taken
        if not entered
    ]
