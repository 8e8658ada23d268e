"""Quantities and cost along a wall, for each zone and in total."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from copestone.core.calc.results import Results
from copestone.core.engine import quantities
from copestone.core.engine.layout import places
from copestone.core.model.layout import STATION, Layout, Zone
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension

ITEMS: dict[str, tuple[str, Dimension]] = {
    "face_area": ("Wall face", dim.SURFACE),
    "concrete_volume": ("Concrete", dim.VOLUME),
    "steel_weight": ("Reinforcing bars", dim.WEIGHT),
    "strip_length": ("Strips and mats", dim.LENGTH),
    "geosynthetic_area": ("Geosynthetics", dim.SURFACE),
    "fill_volume": ("Reinforced fill", dim.VOLUME),
    "cost": ("Cost", dim.MONEY),
}


class ZoneQuantities(NamedTuple):
    zone: Zone
    lowest: float
    tallest: float
    amounts: dict[str, float]


@dataclass(frozen=True)
class Schedule:
    """`unpriced` names what the cost leaves out."""

    zones: list[ZoneQuantities]
    totals: dict[str, float]
    unpriced: list[str]


def face_area(rows: list[places.ProfilePoint]) -> float:
    return sum(
        (b[STATION] - a[STATION]) * (places.height(a) + places.height(b)) / 2 for a, b in places.pieces(rows, [])
    )


def _concrete(
    amounts: dict[str, float], section: Section, length: float, between_ends: float, project: Project
) -> None:
    end_length = section.barrier.end_length if section.barrier else None
    at_ends = min(2 * (end_length or 0.0) / (section.unit_length or between_ends), 1.0)
    for end, share in ((False, 1 - at_ends), (True, at_ends)):
        for part in quantities.takeoffs(section, end).values() if share else ():
            amounts["concrete_volume"] += part.concrete * length * share
            amounts["steel_weight"] += part.steel_weight * length * share
            amounts["cost"] += part.cost(project.prices) * length * share


def _wall(
    amounts: dict[str, float], unpriced: set[str], rows: list[places.ProfilePoint], zone: Zone, project: Project
) -> None:
    wall = places.section_at(places.Place(0, zone.section, zone.reinforcement_length), project).wall
    if not wall:
        return
    tallest = max(map(places.height, rows))
    layers = wall.at_height(tallest).layers
    runs: dict[int, float] = defaultdict(float)
    for a, b in places.pieces(rows, places.layer_thresholds(wall, tallest)):
        middle = (places.height(a) + places.height(b)) / 2
        count = sum(layer.depth < middle - 1e-6 for layer in (layers if middle > wall.height + 1e-6 else wall.layers))
        runs[count] += b[STATION] - a[STATION]
    priced = [("facing", amounts["face_area"], project.prices.facing)]
    amounts["fill_volume"] = amounts["face_area"] * wall.reinforcement_length
    priced.append(("reinforced fill", amounts["fill_volume"], project.prices.fill))
    for index, layer in enumerate(layers):
        product = project.product(layer.product)
        amount = quantities.layer_amount(wall, layer, product) * sum(
            run for count, run in runs.items() if count > index
        )
        amounts["strip_length" if product.is_steel else "geosynthetic_area"] += amount
        priced.append((f"“{product.name}”", amount, quantities.unit_price(product)))
    amounts["cost"] += sum(amount * (price or 0.0) for _, amount, price in priced)
    unpriced.update(name for name, _, price in priced if price is None)


def report_schedule(results: Results, layout: Layout, project: Project) -> None:
    zones, unpriced = [], set[str]()
    between_ends = (layout.end - layout.start) / len(layout.slabs)
    for zone in sorted(layout.zones, key=lambda zone: zone.start):
        if rows := places.rows_within(layout.profile, zone.start, zone.end):
            amounts = dict.fromkeys(ITEMS, 0.0) | {"face_area": face_area(rows)}
            _concrete(
                amounts, project.section(zone.section), rows[-1][STATION] - rows[0][STATION], between_ends, project
            )
            _wall(amounts, unpriced, rows, zone, project)
            heights = list(map(places.height, rows))
            zones.append(ZoneQuantities(zone, min(heights), max(heights), amounts))
    totals = {key: sum(zone.amounts[key] for zone in zones) for key in ITEMS}
    totals["face_area"] = face_area(list(layout.profile))
    for key, (_, dimension) in ITEMS.items():
        results.report(key, totals[key], dimension)
    results.attach(Schedule(zones, totals, sorted(unpriced)))
