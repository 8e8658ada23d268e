"""What a section's loads and ground are taken to mean along a wall."""

from copestone.core.calc.results import Results
from copestone.core.calc.steps import Value, say
from copestone.core.engine.layout.profile import rows_within
from copestone.core.engine.loads import loads_for
from copestone.core.engine.wall.barrier_load import loaded_wall
from copestone.core.engine.wall.notes import note_barrier_load
from copestone.core.model.layout import PAD, Layout
from copestone.core.model.project import Project
from copestone.core.model.wall import Wall
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN

_STRIP_LOADS = (
    "The strip loads of section “{}” run the whole length of its zones, on the ground behind the facing, at the same "
    "distance from its top."
)
_BENCH = "The bench and the slope in front of section “{}” start from the ground at the face, at every station."
_FROM_THE_PAD = "The {} of section “{}” are measured from the profile's pad."
_IN_COLUMNS = " They stay where they are under a column whose pad is lower."
_UNEVEN = (
    "The {} of section “{}” follow the profile's pad, whose elevation varies by {}. If they are level, {}, or give "
    "each step of the pad a section of its own."
)


def note_ground(results: Results, layout: Layout, project: Project) -> None:
    for name in dict.fromkeys(zone.section for zone in layout.zones):
        section = project.section(name)
        if not (wall := section.wall):
            continue
        if section.barrier and not layout.is_level:
            # A column is checked as a whole section, which says this itself.
            note_barrier_load(own := Results(), section, loaded_wall(section), loads_for(section))
            results.include_notes(own)
        if wall.strip_loads:
            results.assume(say(_STRIP_LOADS, name))
        if wall.toe and wall.toe.slope:
            results.assume(say(_BENCH, name))
        _note_levels(results, layout, name, wall)


def _note_levels(results: Results, layout: Layout, name: str, wall: Wall) -> None:
    measured = {}
    if wall.strata:
        measured["strata"] = "enter a weak stratum's top from the lowest pad and a strong one's from the highest"
    if wall.design_flood or wall.check_flood:
        measured["flood levels"] = "enter the water's height above the lowest pad"
    if not measured:
        return
    zones = (zone for zone in layout.zones if zone.section == name)
    pads = [row[PAD] for zone in zones for row in rows_within(layout.profile, zone.start, zone.end)] or [0.0]
    for what, advice in measured.items():
        results.assume(say(_FROM_THE_PAD + _IN_COLUMNS * layout.is_level, what, name))
        if (spread := max(pads) - min(pads)) > IN:
            results.warn(say(_UNEVEN, what, name, Value(spread, dim.LENGTH), advice))
