"""Every slab, pier and height along a wall. The highest ratio of each check governs."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from copestone.core.calc.results import Check, Results
from copestone.core.calc.steps import Message, Value, say
from copestone.core.engine.components import LAYOUT
from copestone.core.engine.layout import places
from copestone.core.engine.layout.column_checks import ColumnResult, check_columns
from copestone.core.engine.layout.column_notes import note_columns
from copestone.core.engine.layout.column_searches import search_columns
from copestone.core.engine.layout.columns import columns_of, sections_of
from copestone.core.engine.layout.governing import Governing
from copestone.core.engine.layout.ground_notes import note_ground
from copestone.core.engine.layout.heights import Heights, check_heights, search_front, search_place
from copestone.core.engine.layout.places import Place
from copestone.core.engine.layout.schedule import report_schedule
from copestone.core.engine.load_path import check_load_path
from copestone.core.engine.retaining import check_on_the_wall
from copestone.core.engine.section import check_concrete
from copestone.core.engine.stability.slab import joints_divide_evenly
from copestone.core.memo import Same, for_the_latest
from copestone.core.model.layout import Layout, Zone
from copestone.core.model.project import Project
from copestone.core.units import dimensions as dim

ZONES = LAYOUT.check("zones", "Zones cover the wall")
PIERS = LAYOUT.check("piers", "Barrier in front of each pier")
EMPTY = LAYOUT.check("sections", "Sections")
MISCOUNTED = "The quantities count an overlap twice, and leave a gap out."


class SlabResult(NamedTuple):
    """One slab, or the part of it that lies in one zone."""

    start: float
    end: float
    length: float
    section: str
    governing: Check | None


class ZoneFault(NamedTuple):
    start: float
    end: float
    kind: str


@dataclass(frozen=True)
class Along:
    """`searched` holds the station and the worst check of each slow search. `columns` are those of level courses."""

    slabs: list[SlabResult]
    heights: Heights
    faults: list[ZoneFault]
    places: dict[str, Place]
    searched: list[tuple[float, Check]]
    columns: list[ColumnResult]


def zone_faults(layout: Layout) -> list[ZoneFault]:
    faults, reached = [], layout.start
    for zone in sorted(layout.zones, key=lambda zone: zone.start):
        start, end = max(zone.start, layout.start), min(zone.end, layout.end)
        if end > start and abs(start - reached) > 1e-3:
            faults.append(
                ZoneFault(reached, start, "gap") if start > reached else ZoneFault(start, min(reached, end), "overlap")
            )
        reached = max(reached, end) if end > start else reached
    if reached < layout.end - 1e-3:
        faults.append(ZoneFault(reached, layout.end, "gap"))
    return faults


@for_the_latest
def _slab_check(project: Project, name: str, length: float, is_level: bool) -> tuple[Results, Check | None]:
    """With level courses, the slab's bearing on the wall is checked with each column."""
    section = project.section(name)
    slab = section.moment_slab
    section, results = section.but(moment_slab=slab.but(length=length)) if slab else section, Results()
    results.include(check_concrete(section))
    if not is_level:
        results.include(check_on_the_wall(section))
    return results.frozen(), results.governing


def _slabs_along(
    project: Project, slabs: tuple[tuple[float, float], ...], zones: Same[tuple[Zone, ...]], is_level: bool
) -> tuple[list[SlabResult], Governing]:
    starts = [start for start, _ in slabs]
    check, governing = _slab_check(project), Governing()
    found: dict[str, list[SlabResult]] = {}
    for zone in zones.value:
        first = max(bisect_right(starts, zone.start + 1e-6) - 1, 0)
        for start, end in slabs[first : bisect_left(starts, zone.end - 1e-6)]:
            if end > zone.start:
                length = round(end - start, 6)
                worst = check(zone.section, length, is_level)[1]
                part = SlabResult(max(start, zone.start), min(end, zone.end), length, zone.section, worst)
                found.setdefault(zone.section, []).append(part)
    for name, parts in found.items():
        slab, first_of = project.section(name).moment_slab, {part.length: part for part in reversed(parts)}
        lengths = sorted(first_of)
        uneven = [length for length in lengths if slab and not joints_divide_evenly(project.section(name), length)]
        # The warnings name the slab's length, so only those of the extremes are kept.
        noted = {lengths[0], lengths[-1], *uneven[:1]}
        for length in lengths:
            part, results = first_of[length], check(name, length, is_level)[0]
            place = Place((part.start + part.end) / 2, name, slab_length=length)
            governing.add(results if length in noted else Results(results.checks), place)
    return sorted((part for parts in found.values() for part in parts), key=lambda part: part.start), governing


_check_slabs = for_the_latest(_slabs_along, many=False)


def _check_piers(governing: Governing, layout: Layout, project: Project) -> None:
    for pier in layout.piers:
        for name in dict.fromkeys(
            z.section
            for z in layout.zones
            if z.start <= pier.station + pier.width / 2 and z.end >= pier.station - pier.width / 2
        ):
            place = Place(
                pier.station,
                name,
                slab_length=places.slab_length_at(layout, pier.station, project),
                pier_offset=pier.offset,
            )
            section = places.section_at(place, project)
            if section.barrier:
                governing.add(check_concrete(section), place)
            elif PIERS.id not in governing.results.checks:
                reason = say("No barrier protects the pier at {}.", Value(pier.station, dim.STATION))
                governing.results.checks[PIERS.id] = Check(PIERS, "incomplete", reason=reason, station=pier.station)


def _search(
    governing: Governing, heights: Heights, project: Project, progress: Callable[[float], None] | None
) -> list[tuple[float, Check]]:
    searched: list[tuple[float, Check]] = []

    def add(place: Place, found: Results, stage: int) -> None:
        governing.add(found, place)
        if found.governing:
            searched.append((place.station, found.governing))
        if progress:
            progress(stage / (len(heights.searched) + len(heights.fronts)))

    for stage, place in enumerate(heights.searched):
        add(place, search_place(place, project), stage)
    for stage, front in enumerate(heights.fronts, len(heights.searched)):
        for place, found in search_front(front, project, governing.results.checks):
            add(place, found, stage)
    return searched


def _lengthens_layers(zone: Zone, project: Project) -> bool:
    wall, length = project.section(zone.section).wall, zone.reinforcement_length
    return bool(wall and length and any(wall.gives_way(layer, length) for layer in wall.layers))


def _fault_message(faults: list[ZoneFault]) -> Message:
    first = faults[0]
    words = "No zone covers" if first.kind == "gap" else "Zones overlap from"
    more = f"; that is the first of {len(faults)} gaps or overlaps" if len(faults) > 1 else ""
    return say(words + " {} to {}" + more + ".", Value(first.start, dim.STATION), Value(first.end, dim.STATION))


def _parallel_heights(results: Results, layout: Layout, project: Project, searches: bool) -> Heights:
    walls = [project.section(name).wall for name in {zone.section for zone in layout.zones}]
    thorough = searches or all(wall.groundwater_depth is None for wall in walls if wall)
    results.pending |= not thorough
    return check_heights(project)(layout.profile, layout.zones, thorough)


def check_layout(
    layout: Layout, project: Project, searches: bool = True, progress: Callable[[float], None] | None = None
) -> Results:
    """Without `searches`, the slow work and the quantities are left out, and the results are pending."""
    sections = sections_of(layout, project)
    project = Project.model_construct(sections=sections, products=project.products, prices=project.prices)
    governing = Governing()
    results = governing.results
    if faults := zone_faults(layout):
        results.incomplete(ZONES, _fault_message(faults))
        results.checks[ZONES.id] = results.checks[ZONES.id]._replace(station=faults[0].start)
    spans = tuple(places.slabs_of(layout, project))
    slabs, of_the_slabs = _check_slabs(project)(spans, Same(layout.zones), layout.is_level)
    governing.extend(of_the_slabs)
    _check_piers(governing, layout, project)
    note_columns(results, layout, project)
    note_ground(results, layout, project)
    checked = check_columns(columns_of(layout, project), spans, project) if layout.is_level else None
    heights = checked.heights if checked else _parallel_heights(results, layout, project, searches)
    governing.extend(heights.governing)
    for name in dict.fromkeys(slab.section for slab in slabs):
        section, links = project.section(name), Results()
        check_load_path(links, section, project, checked.products.get(name) if checked else None)
        first = next(slab for slab in slabs if slab.section == name)
        governing.add(links, Place((first.start + first.end) / 2, name))
        if not section.barrier and not section.wall:
            results.incomplete(EMPTY, say("Section “{}” has no barrier and no wall.", name))
        elif not section.wall:
            results.not_checked(say("The wall where section “{}” stands: that section has no wall.", name))
    if not checked and any(_lengthens_layers(zone, project) for zone in layout.zones):
        results.assume(
            "Where a zone's reinforcement is longer than a layer's extended length, the layer takes the zone's."
        )
    columns = checked.columns if checked else []
    searched: list[tuple[float, Check]] = []
    if searches:
        if checked:
            columns, searched = search_columns(checked, governing, project, progress)
        else:
            searched = _search(governing, heights, project, progress)
        results.pending = False
        report_schedule(results, layout, project)
        if faults:
            results.warn(MISCOUNTED)
    results.report("slab_count", len(layout.slabs), dim.COUNT)
    results.report("length", layout.end - layout.start, dim.LENGTH)
    results.attach(Along(slabs, heights, faults, governing.places, searched, columns))
    return results


def full_place(layout: Layout, place: Place, project: Project | None = None) -> Place:
    """A governing `place`, with whatever its own check did not depend on filled in from its station."""
    here = places.place_at(layout, place.station, project if layout.is_level else None) or place
    if place.height:
        # At the end of a zone the station may belong to the next one, whose length is not this check's.
        here = here._replace(reinforcement_length=place.reinforcement_length)
    return Place._make(theirs if own is None else own for own, theirs in zip(place, here, strict=True))
