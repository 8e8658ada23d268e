"""Quantities and cost along a wall, for each zone and in total."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from copestone.core.calc.results import Results
from copestone.core.engine import quantities
from copestone.core.engine.bar_counts import CountedBar, counted_bars, precast_units
from copestone.core.engine.layout import places
from copestone.core.engine.layout.columns import Column, columns_of
from copestone.core.engine.layout.materials import PANEL_KINDS, Materials, amount_of, column_area, placed_in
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
    """`unpriced` names what the cost leaves out. Only a wall with level courses has `materials`."""

    zones: list[ZoneQuantities]
    totals: dict[str, float]
    unpriced: list[str]
    materials: Materials | None = None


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


def _columns(amounts: dict[str, float], unpriced: set[str], columns: list[Column], project: Project) -> None:
    """Each column has its own pad, its own length of fill, and whole strips."""
    areas = list(map(column_area, columns))
    amounts["face_area"] = sum(areas)
    amounts["fill_volume"] = sum(area * column.length for area, column in zip(areas, columns, strict=True))
    priced = [
        ("facing", amounts["face_area"], project.prices.facing),
        ("reinforced fill", amounts["fill_volume"], project.prices.fill),
    ]
    for column in columns:
        for name, number in placed_in(column).items():
            product = column.bay.rules.product(name)
            amount = amount_of(column, product, number)
            amounts["strip_length" if product.is_steel else "geosynthetic_area"] += amount
            priced.append((f"“{name}”", amount, quantities.unit_price(product)))
    amounts["cost"] += sum(amount * (price or 0.0) for _, amount, price in priced)
    unpriced.update(name for name, amount, price in priced if price is None and amount)


def _bars_in(zone: Zone, slabs: list[tuple[float, float]], project: Project) -> tuple[list[float], list[CountedBar]]:
    """The lengths of its slabs, and their bars. A slab goes with the zone that holds its middle."""
    own = [(start, end) for start, end in slabs if zone.start - 1e-6 <= (start + end) / 2 < zone.end - 1e-6]
    lengths = [end - start for start, end in own]
    return lengths, counted_bars(project.section(zone.section), lengths, sum(end < slabs[-1][1] for _, end in own))


def bars_along(layout: Layout, project: Project) -> list[tuple[str, CountedBar]]:
    """All of a wall's bars, each with its section's name."""
    materials, slabs = Materials(), _cast_lengths(layout, project)
    for zone in sorted(layout.zones, key=lambda zone: zone.start):
        materials.add_bars(zone.section, _bars_in(zone, slabs, project)[1])
    return materials.bars


def _count_bars(
    amounts: dict[str, float], materials: Materials, zone: Zone, slabs: list[tuple[float, float]], project: Project
) -> None:
    """Replaces the bars' weight per length with that of whole bars."""
    section, (lengths, bars) = project.section(zone.section), _bars_in(zone, slabs, project)
    weight = sum(bar.weight for bar in bars)
    amounts["cost"] += (weight - amounts["steel_weight"]) * project.prices.steel
    amounts["steel_weight"] = weight
    materials.add_bars(section.name, bars)
    if section.barrier and section.moment_slab:
        materials.coping_length += sum(lengths)
    if section.barrier and section.unit_length:
        materials.units += precast_units(section, lengths)


def _cast_lengths(layout: Layout, project: Project) -> list[tuple[float, float]]:
    """The slabs, divided where the section changes."""
    zones = sorted(layout.zones, key=lambda zone: zone.start)
    changes = {b.start for a, b in pairwise(zones) if a.section != b.section and layout.start < b.start < layout.end}
    ends = sorted({*changes, *(end for slab in places.slabs_of(layout, project) for end in slab)})
    return [(start, end) for start, end in pairwise(ends) if end - start > 1e-3]


def schedule_of(layout: Layout, project: Project) -> Schedule:
    zones, unpriced = [], set[str]()
    materials, slabs = (Materials(), _cast_lengths(layout, project)) if layout.is_level else (None, [])
    between_ends = (layout.end - layout.start) / len(layout.slabs)
    columns: dict[int, list[Column]] = defaultdict(list)
    for column in columns_of(layout, project):
        columns[column.zone].append(column)
    for index, zone in sorted(enumerate(layout.zones), key=lambda entry: entry[1].start):
        if rows := places.rows_within(layout.profile, zone.start, zone.end):
            section, amounts = project.section(zone.section), dict.fromkeys(ITEMS, 0.0) | {"face_area": face_area(rows)}
            _concrete(amounts, section, rows[-1][STATION] - rows[0][STATION], between_ends, project)
            if not materials:
                _wall(amounts, unpriced, rows, zone, project)
            else:
                _count_bars(amounts, materials, zone, slabs, project)
                if section.wall:
                    _columns(amounts, unpriced, columns[index], project)
            heights = list(map(places.height, [row for column in columns[index] for row in column.rows] or rows))
            zones.append(ZoneQuantities(zone, min(heights), max(heights), amounts))
    totals = {key: sum(zone.amounts[key] for zone in zones) for key in ITEMS}
    if materials:
        materials.add_columns(columns_of(layout, project))
    else:
        totals["face_area"] = face_area(list(layout.profile))
    return Schedule(zones, totals, sorted(unpriced), materials)


def _as_scheduled(schedule: Schedule, layout: Layout, project: Project) -> Schedule:
    """With parallel layers, the reported values estimate the bars from their weight per length. This counts them."""
    slabs, zones = (
        _cast_lengths(layout, project),
        [item._replace(amounts=dict(item.amounts)) for item in schedule.zones],
    )
    for item in zones:
        _count_bars(item.amounts, Materials(), item.zone, slabs, project)
    counted = {key: sum(item.amounts[key] for item in zones) for key in ("steel_weight", "cost")}
    return Schedule(zones, schedule.totals | counted, schedule.unpriced)


def report_schedule(results: Results, layout: Layout, project: Project) -> None:
    schedule = schedule_of(layout, project)
    for key, (_, dimension) in ITEMS.items():
        results.report(key, schedule.totals[key], dimension)
    if materials := schedule.materials:
        for kind in PANEL_KINDS:
            results.report(f"{kind}_panels", materials.panel_count(kind), dim.COUNT)
        results.report("pad_length", materials.pad_length, dim.LENGTH)
        results.report("pad_steps", materials.pad_steps, dim.COUNT)
        results.report("coping_length", materials.coping_length, dim.LENGTH)
    results.attach(schedule if layout.is_level else _as_scheduled(schedule, layout, project))
