"""Slab joints that fall on panel joints, and leave every slab long enough."""

import math
from functools import cache

from copestone.core.engine.layout.panel_joints import ON_A_JOINT, built_joints, column_edges, facing_of, nearest_edge
from copestone.core.engine.layout.places import slabs_of
from copestone.core.engine.retaining import check_on_the_wall
from copestone.core.engine.section import check_concrete
from copestone.core.model.layout import Layout
from copestone.core.model.project import Project
from copestone.core.model.section import Section

_LENGTHS_TRIED = 12
_MOST_PANELS_TO_MEET_A_UNIT = 8


def with_slab_joints(layout: Layout, project: Project) -> Layout:
    """The layout's own joints stay, on the nearest panel joints, unless others pass more checks."""

    @cache
    def faults(name: str, length: float) -> set[str]:
        section = project.section(name)
        if not section.moment_slab:
            return set()
        section = section.but(moment_slab=section.moment_slab.but(length=length))
        checks = check_concrete(section).checks | check_on_the_wall(section).checks
        return {key for key, check in checks.items() if check.status != "pass"}

    def failing(trial: Layout) -> int:
        slabs = slabs_of(trial, project)
        met = ((z.section, round(b - a, 6)) for z in trial.zones for a, b in slabs if a < z.end and b > z.start + 1e-6)
        return len(set().union(*(faults(*pair) for pair in set(met))))

    own = layout.but(joints=built_joints(layout, project))
    stretches = _slab_stretches(layout, project)
    if not stretches or (own.joints and not failing(own)):
        return own
    trials = [own] if own.joints else []
    for extra in range(_LENGTHS_TRIED):
        joints = {joint for stretch in stretches for joint in _divided(layout, project, *stretch, extra)}
        trials.append(layout.but(joints=tuple(sorted(joint for joint in joints if layout.start < joint < layout.end))))
        if not failing(trials[-1]):
            break
    return min(trials, key=failing)


def _slab_stretches(layout: Layout, project: Project) -> list[tuple[float, float, Section]]:
    """Each unbroken stretch of moment slab, with the section of it that has the longest slabs."""
    found: list[tuple[float, float, Section]] = []
    for zone in sorted(layout.zones, key=lambda zone: zone.start):
        section, start, end = project.section(zone.section), max(zone.start, layout.start), min(zone.end, layout.end)
        if section.moment_slab and end > start:
            if found and start <= found[-1][1] + 1e-3:
                start, _, before = found.pop()
                section = max(before, section, key=lambda each: each.moment_slab.length if each.moment_slab else 0.0)
            found.append((start, end, section))
    return found


def _divided(layout: Layout, project: Project, start: float, end: float, section: Section, extra: int) -> list[float]:
    """Slabs no shorter than the section's, and `extra` modules longer. A module is whole panels and whole units."""
    assert section.moment_slab
    facing, edges, unit = facing_of(layout, project), column_edges(layout, project), section.unit_length
    widths = [facing.width * count for count in range(1, _MOST_PANELS_TO_MEET_A_UNIT + 1)]
    module = next((w for w in widths if unit and abs(math.remainder(w, unit)) < ON_A_JOINT), facing.width)
    modules = math.floor((end - start + ON_A_JOINT) / module)
    count = max(modules // (math.ceil((section.moment_slab.length - ON_A_JOINT) / module) + extra), 1)
    stations = [start + module * -(-modules * index // count) for index in range(count)]
    return [nearest_edge(edges, station) for station in [*stations, end]]
