"""The section as it stands at one place along a wall."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from copestone.core.engine.layout.columns import Column, column_at
from copestone.core.engine.layout.pad_drop import PadDrop, with_pad_lowered
from copestone.core.engine.layout.panel_joints import built_joints
from copestone.core.engine.layout.profile import Profile as Profile
from copestone.core.engine.layout.profile import ProfilePoint as ProfilePoint
from copestone.core.engine.layout.profile import between as between
from copestone.core.engine.layout.profile import row_at as row_at
from copestone.core.engine.layout.profile import rows_within as rows_within
from copestone.core.model.layout import GROUND, PAD, ROADWAY, STATION, Layout, Zone
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.supports import Pier
from copestone.core.model.wall import MAXIMUM_LAYERS, Layer, Toe, Wall
from copestone.core.units.registry import FT

_ANY_LAYER = Layer.model_construct(depth=0.0, product="")


class PlacedLayer(NamedTuple):
    """A course as a section's layer. `length` is given only where skewed strips reach less far than the rest."""

    depth: float
    product: str
    spacing: float | None
    length: float | None


class Place(NamedTuple):
    """What a station changes in its zone's section. None leaves the section's own value."""

    station: float
    section: str
    reinforcement_length: float | None = None
    height: float | None = None
    embedment: float | None = None
    slab_length: float | None = None
    pier_offset: float | None = None
    # A column's own layers and its full panels' width, where the courses are level.
    layers: tuple[PlacedLayer, ...] | None = None
    panel_size: float | None = None
    # Given only in a column whose section has strata or floods.
    pad_drop: PadDrop | None = None


def height(row: ProfilePoint) -> float:
    return row[ROADWAY] - row[PAD]


def embedment(row: ProfilePoint) -> float | None:
    return max(row[GROUND] - row[PAD], 0.0) if len(row) > GROUND else None


def exposed_height(row: ProfilePoint) -> float:
    return height(row) - (embedment(row) or 0.0)


def layer_thresholds(wall: Wall, tallest: float) -> list[float]:
    """The heights just above which the wall has another layer."""
    depths = [layer.depth for layer in wall.layers]
    repeats = [layer.depth for layer in wall.at_height(tallest).layers[len(depths) : len(depths) + MAXIMUM_LAYERS]]
    return sorted({*depths, *(max(depth, wall.height) for depth in repeats)})


def pieces(
    rows: list[ProfilePoint], thresholds: list[float], measure: Callable[[ProfilePoint], float] = height
) -> Iterator[tuple[ProfilePoint, ProfilePoint]]:
    """Stretches of wall over which the height, or another `measure`, is linear and passes no threshold."""
    for first, second in pairwise(rows):
        if second[STATION] > first[STATION]:
            low, high = measure(first), measure(second)
            crossed = thresholds[
                bisect_right(thresholds, min(low, high) + 1e-4) : bisect_left(thresholds, max(low, high) - 1e-4)
            ]
            shares = sorted((level - low) / (high - low) for level in crossed)
            yield from pairwise([first, *(between(first, second, share) for share in shares), second])


def place_on(row: ProfilePoint, zone: Zone) -> Place:
    return Place(row[STATION], zone.section, zone.reinforcement_length, height(row), embedment(row))


def place_in(column: Column, row: ProfilePoint) -> Place:
    """The place at a row of `column.rows`, or at one between them, with the column's own layers.

    A course that has lost all its strips is left out. The slab's length and the pier are the caller's to add.
    """
    layers = tuple(
        PlacedLayer(row[ROADWAY] - course.elevation, course.product, course.spacing, course.reach)
        for course in column.courses
        if course.placed
    )
    panel_size = None if column.facing.is_block else min(column.facing.width, 15 * FT)
    own = Place(
        row[STATION], column.section, column.length, height(row), embedment(row), layers=layers, panel_size=panel_size
    )
    if not column.bay.rules.from_the_pad:
        return own
    drop = max(round(row_at(column.bay.rows, row[STATION], ahead=row[STATION] < column.end)[PAD] - column.pad, 3), 0.0)
    return own._replace(pad_drop=PadDrop(drop, drop))


def places_of(column: Column) -> list[Place]:
    """Where a column must be checked: at both edges, and at any crest or sag between them."""
    return [place_in(column, row) for row in column.rows]


def slabs_of(layout: Layout, project: Project | None) -> list[tuple[float, float]]:
    """A slab ends at a joint and also, given the `project`, where a zone without a moment slab begins.

    With level courses, each joint stands on the nearest panel joint.
    """
    if layout.is_level:
        layout = layout.but(joints=built_joints(layout, project))
    bare = {section.name for section in project.sections if not section.moment_slab} if project else set()
    ends = {end for zone in layout.zones if zone.section in bare for end in (zone.start, zone.end)}
    if not ends or all(zone.section in bare for zone in layout.zones):
        return layout.slabs
    slabs = layout.but(joints=tuple(sorted({*layout.joints, *ends}))).slabs
    return [(start, end) for start, end in slabs if end - start > 1e-3]


def slab_length_at(layout: Layout, station: float, project: Project | None = None) -> float:
    slabs = slabs_of(layout, project)
    start, end = slabs[min(bisect_right(slabs, station, key=lambda slab: slab[1]), len(slabs) - 1)]
    return end - start


def place_at(layout: Layout, station: float, project: Project | None = None) -> Place | None:
    """None in a gap between zones. With level courses, and given the `project`, it is in the column at `station`."""
    station = min(max(station, layout.start), layout.end)
    zones = [zone for zone in layout.zones if zone.start <= station <= zone.end]
    if not zones:
        return None
    zone = max(zones, key=lambda zone: zone.start)
    offsets = [pier.offset for pier in layout.piers if abs(pier.station - station) <= pier.width / 2]
    place = place_on(row_at(layout.profile, station, ahead=station < zone.end), zone)
    if project and (column := column_at(layout, project, station)):
        place = place_in(column, column.row(row_at(layout.profile, station, ahead=station < column.end)))
    return place._replace(slab_length=slab_length_at(layout, station, project), pier_offset=min(offsets, default=None))


def section_at(place: Place, project: Project) -> Section:
    section = project.section(place.section)
    if wall := section.wall:
        if place.layers is not None:
            wall = wall.but(
                height=place.height or wall.height,
                reinforcement_length=place.reinforcement_length or wall.reinforcement_length,
                panel_size=place.panel_size or wall.panel_size,
                layers=tuple(_ANY_LAYER.but(**layer._asdict()) for layer in place.layers),
            )
        else:
            wall = wall.at_height(place.height) if place.height else wall
            if place.reinforcement_length:
                wall = wall.with_length(place.reinforcement_length)
        if place.embedment is not None:
            wall = wall.but(toe=(wall.toe or Toe()).but(embedment=place.embedment))
        section = section.but(wall=with_pad_lowered(wall, place.pad_drop) if place.pad_drop else wall)
    if place.slab_length and section.moment_slab:
        section = section.but(moment_slab=section.moment_slab.but(length=place.slab_length))
    if place.pier_offset is not None and section.barrier:
        section = section.but(pier=Pier(offset=place.pier_offset))
    return section
