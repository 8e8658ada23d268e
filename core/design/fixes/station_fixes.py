"""Fixes for a check that fails at one station of a wall. They change its zone, or the zone's section."""

from typing import NamedTuple

from copestone.core.calc.steps import Value, say
from copestone.core.calc.subjects import Subject
from copestone.core.design.fixes.attempts import is_fixed, is_search
from copestone.core.design.fixes.section_fixes import Fix, fixes_for
from copestone.core.design.progress import Progress
from copestone.core.engine.layout.places import Place, section_at
from copestone.core.engine.section import check_section
from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.part import Path, at
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.wall import Layer, Wall
from copestone.core.sketch.problems import verify
from copestone.core.units import dimensions as dim


class StationFix(NamedTuple):
    """`place` is the same station in the changed `project`. `zone` is the start of the zone, if that changed."""

    fix: Fix
    project: Project
    place: Place
    zone: float | None = None


def station_fixes(
    project: Project, layout: Path, place: Place, subject: Subject, progress: Progress | None = None
) -> list[StationFix]:
    """Values that come from the profile, the joints or a pier are left to the designer."""
    shown, found = section_at(place, project), []
    searches = is_search(shown, subject)
    before = check_section(shown, project, searches)
    for fix in fixes_for(shown, project, subject, progress):
        length = fix.section.wall.reinforcement_length if fix.section.wall else None
        if (
            place.layers is not None
            and shown.wall
            and fix.section.wall
            and _changes_columns(shown.wall, fix.section.wall)
        ):
            continue
        if shown.wall and length != shown.wall.reinforcement_length:
            offer = _in_the_zone(project, layout, place._replace(reinforcement_length=length), place, fix)
        else:
            offer = _in_the_section(project, place, shown, fix)
        try:
            verify(offer.project, project)
        except InputError:
            continue
        after = check_section(section_at(offer.place, offer.project), offer.project, searches)
        if is_fixed(subject, before, after):
            ratio = after.checks[subject.id].ratio if subject.id in after.checks else None
            found.append(offer._replace(fix=offer.fix._replace(ratio=ratio)))
    return found


def _changes_columns(shown: Wall, changed: Wall) -> bool:
    """With level courses these belong to the columns, and not to the section."""
    return any(getattr(shown, key) != getattr(changed, key) for key in ("layers", "reinforcement_length", "toe"))


def _in_the_zone(project: Project, layout: Path, longer: Place, place: Place, fix: Fix) -> StationFix:
    zones = tuple(
        zone.but(reinforcement_length=longer.reinforcement_length)
        if zone.start <= place.station <= zone.end
        and (zone.section, zone.reinforcement_length) == (place.section, place.reinforcement_length)
        else zone
        for zone in at(project, layout).zones
    )
    start = next((new.start for new, old in zip(zones, at(project, layout).zones, strict=True) if new != old), 0.0)
    words = say("{} in the zone from {}", fix.words, Value(start, dim.STATION))
    changed = edits.put(project, (*layout, "zones"), zones)
    return StationFix(fix._replace(words=words), changed, longer if changed != project else place, start)


def _in_the_section(project: Project, place: Place, shown: Section, fix: Fix) -> StationFix:
    own, changed, reach = project.section(place.section), fix.section, ""
    if own.moment_slab and changed.moment_slab:
        changed = changed.but(moment_slab=changed.moment_slab.but(length=own.moment_slab.length))
    if own.wall and changed.wall and place.layers is not None:
        changed = changed.but(wall=own.wall.but(panel=changed.wall.panel, blocks=changed.wall.blocks))
    elif own.wall and shown.wall and changed.wall:
        wall = changed.wall.but(
            height=own.wall.height,
            reinforcement_length=own.wall.reinforcement_length,
            toe=changed.wall.toe if place.embedment is None else own.wall.toe,
            layers=_own_lengths(own.wall, shown.wall, _own_layers(own.wall, shown.wall, changed.wall)),
        )
        changed = changed.but(wall=wall)
        if len(shown.wall.layers) > len(own.wall.layers) and wall.layers[-1] != own.wall.layers[-1]:
            reach = f" from layer {len(wall.layers)} down"
    if place.pier_offset is not None:
        changed = changed.but(pier=own.pier)
    words = say("{}, for “{}”" + reach, fix.words, own.name)
    path = ("sections", project.sections.index(own))
    return StationFix(fix._replace(words=words), edits.put(project, path, changed), place)


def _own_lengths(own: Wall, shown: Wall, layers: tuple[Layer, ...]) -> tuple[Layer, ...]:
    """A layer that takes this zone's length still needs its own in shorter zones."""
    kept = {layer.depth: layer.length for layer in own.layers if own.gives_way(layer, shown.reinforcement_length)}
    return tuple(layer.but(length=layer.length or kept.get(layer.depth)) for layer in layers)


def _own_layers(own: Wall, shown: Wall, changed: Wall) -> tuple[Layer, ...]:
    """A taller wall repeats the section's last layer, so a change to a repeat is made to that one."""
    if len(shown.layers) <= len(own.layers):
        return (*changed.layers, *own.layers[len(shown.layers) :])
    last = own.layers[-1].depth
    kept = [layer for layer in changed.layers if layer.depth <= last]
    altered = [layer for layer in changed.layers if layer.depth > last and layer not in shown.layers]
    return (*kept[:-1], altered[0].but(depth=last)) if altered else tuple(kept)
