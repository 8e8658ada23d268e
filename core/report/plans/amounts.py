"""The quantities of a plan set: what is built, measured as it is paid for."""

from collections import defaultdict
from collections.abc import Iterator

from copestone.core.engine.layout import places
from copestone.core.engine.layout.schedule import ITEMS, face_area, schedule_of
from copestone.core.engine.quantities import layer_amount
from copestone.core.figures.plans.bar_schedule import counted_length, section_bars, wall_bars
from copestone.core.figures.plans.blocks import PlanTable
from copestone.core.figures.plans.casting import cast_parts
from copestone.core.figures.plans.typical import in_whole_panels
from copestone.core.model.layout import STATION, Layout
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch import placing, polygon
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension, System
from copestone.core.units.format import number, quantity

_Amount = tuple[str, float, Dimension]
_BARS = "Reinforcing bars, as scheduled"


def _concrete(section: Section, length: float) -> Iterator[_Amount]:
    for part in (part for part in cast_parts(section) if part.method):
        yield f"Concrete: {part.name.lower()}, {part.method}", polygon.region(part.outline).area * length, dim.VOLUME


def _faces(facing: float, face: float, fill: float) -> Iterator[_Amount]:
    if face - facing > 1e-4 * face:
        yield "Wall face, from the pad to the roadway", face, dim.SURFACE
    yield "Facing, from the pad to its top", facing, dim.SURFACE
    yield "Reinforced fill, over the wall's height, with no slab, pavement or other soil deducted", fill, dim.VOLUME


def _table(title: str, amounts: list[_Amount], system: System) -> PlanTable:
    totals: dict[tuple[str, Dimension], float] = defaultdict(float)
    for name, value, dimension in amounts:
        totals[name, dimension] += value / dimension.unit(system).size
    rows = [
        [name, f"{total:,.0f}" if total >= 100 else number(total, 3), dimension.unit(system).label]
        for (name, dimension), total in totals.items()
        if total
    ]
    has_concrete = any(name.startswith("Concrete") for name, _ in totals)
    note = "Concrete is gross. The calculation sheets price it net of its bars." if has_concrete else ""
    return PlanTable(title, ["Item", "Quantity", "Unit"], rows, (0, 2), note)


def section_quantities(section: Section, project: Project) -> PlanTable:
    system, length = project.units, counted_length(section, project.units)
    amounts = [*_concrete(section, length), (_BARS, sum(r.weight for r in section_bars(section, system)), dim.WEIGHT)]
    if wall := in_whole_panels(section).wall:
        face = wall.height * length
        amounts += _faces(max(face + placing.facing(section).top * length, 0.0), face, face * wall.reinforcement_length)
        for layer in wall.layers:
            product = project.product(layer.product)
            dimension = dim.LENGTH if product.is_steel else dim.SURFACE
            amounts.append((f"“{product.name}”", layer_amount(wall, layer, product) * length, dimension))
    return _table(
        f"Quantities: {section.name}, for a length of {quantity(length, dim.LENGTH, system)}", amounts, system
    )


def wall_quantities(layout: Layout, project: Project) -> PlanTable:
    built = project if layout.is_level else project.but(sections=tuple(map(in_whole_panels, project.sections)))
    schedule, amounts, facing = schedule_of(layout, built), list[_Amount](), 0.0
    for zone in layout.zones:
        if rows := places.rows_within(layout.profile, zone.start, zone.end):
            section, length = project.section(zone.section), rows[-1][STATION] - rows[0][STATION]
            amounts += _concrete(section, length)
            if section.wall:
                facing += max(face_area(rows) + placing.facing(section).top * length, 0.0)
    face = sum(item.amounts["face_area"] for item in schedule.zones if project.section(item.zone.section).wall)
    if materials := schedule.materials:
        facing = sum(materials.panel_areas.values()) + materials.block_area
    amounts.append((_BARS, sum(row.weight for row in wall_bars(layout, project)), dim.WEIGHT))
    amounts += _faces(facing, face, schedule.totals["fill_volume"])
    amounts += [(ITEMS[key][0], schedule.totals[key], ITEMS[key][1]) for key in ("strip_length", "geosynthetic_area")]
    return _table(f"Quantities: {layout.name}", amounts, project.units)
