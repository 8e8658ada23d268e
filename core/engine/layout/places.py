"""A wall's profile between its points, and the section as it stands at one place along it."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from copestone.core.model.layout import GROUND, PAD, ROADWAY, STATION, Layout, Zone
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.supports import Pier
from copestone.core.model.wall import MAXIMUM_LAYERS, Toe, Wall

ProfilePoint = tuple[float, ...]
Profile = tuple[ProfilePoint, ...]


class Place(NamedTuple):
    """What a station changes in its zone's section. None leaves the section's own value."""

    station: float
    section: str
    reinforcement_length: float | None = None
    height: float | None = None
    embedment: float | None = None
    slab_length: float | None = None
    pier_offset: float | None = None


def _station(row: ProfilePoint) -> float:
    return row[STATION]


def between(first: ProfilePoint, second: ProfilePoint, share: float) -> ProfilePoint:
    return tuple(a + (b - a) * share for a, b in zip(first, second, strict=True))


def row_at(profile: Profile, station: float, ahead: bool = True) -> ProfilePoint:
    """At a step in the pad, the row just `ahead` of the station or just behind it."""
    index = (bisect_right if ahead else bisect_left)(profile, station, key=_station)
    if index in (0, len(profile)):
        return profile[min(index, len(profile) - 1)]
    first, second = profile[index - 1 : index + 1]
    return (station, *between(first, second, (station - first[STATION]) / (second[STATION] - first[STATION]))[1:])


def rows_within(profile: Profile, start: float, end: float) -> list[ProfilePoint]:
    start, end = max(start, profile[0][STATION]), min(end, profile[-1][STATION])
    if end - start < 1e-6:
        return []
    inner = profile[bisect_right(profile, start, key=_station) : bisect_left(profile, end, key=_station)]
    return [row_at(profile, start), *inner, row_at(profile, end, ahead=False)]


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


def slabs_of(layout: Layout, project: Project | None) -> list[tuple[float, float]]:
    """A slab ends at a joint and also, given the `project`, where a zone without a moment slab begins."""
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
    """None in a gap between zones."""
    station = min(max(station, layout.start), layout.end)
    zones = [zone for zone in layout.zones if zone.start <= station <= zone.end]
    if not zones:
        return None
    zone = max(zones, key=lambda zone: zone.start)
    offsets = [pier.offset for pier in layout.piers if abs(pier.station - station) <= pier.width / 2]
    place = place_on(row_at(layout.profile, station, ahead=station < zone.end), zone)
    return place._replace(slab_length=slab_length_at(layout, station, project), pier_offset=min(offsets, default=None))


def section_at(place: Place, project: Project) -> Section:
    section = project.section(place.section)
    if wall := section.wall:
        wall = wall.at_height(place.height) if place.height else wall
        if place.reinforcement_length:
            wall = wall.with_length(place.reinforcement_length)
        if place.embedment is not None:
            wall = wall.but(toe=(wall.toe or Toe()).but(embedment=place.embedment))
        section = section.but(wall=wall)
    if place.slab_length and section.moment_slab:
        section = section.but(moment_slab=section.moment_slab.but(length=place.slab_length))
    if place.pier_offset is not None and section.barrier:
        section = section.but(pier=Pier(offset=place.pier_offset))
    return section
