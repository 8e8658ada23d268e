"""The notes of a plan set."""

import math

from copestone.core.engine.layout.columns import columns_of
from copestone.core.engine.stability.panel_place import MINIMUM_GAP, assumes_a_gap
from copestone.core.figures.cross_section.bar_notes import coating, end_reach, marked_bars
from copestone.core.figures.cross_section.bars import has_end_bars
from copestone.core.figures.plans.bar_schedule import symbol_key
from copestone.core.figures.plans.blocks import PlanTable, notes_table
from copestone.core.figures.plans.casting import casting_notes
from copestone.core.figures.plans.scales import plan_length
from copestone.core.model.bar_sizes import CANADIAN_BARS, SOFT_METRIC_BARS, US_BARS, WIRES
from copestone.core.model.by_others import ByOthers
from copestone.core.model.layout import Layout
from copestone.core.model.part import fields
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch.supports.registry import support_of
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import entered, number

_STANDARDS = {
    "ASTM A615 or A706": US_BARS | SOFT_METRIC_BARS,
    "CSA G30.18": CANADIAN_BARS,
    "ASTM A1064": WIRES,
}


def general_notes(project: Project) -> PlanTable:
    units = "feet and inches" if project.units == "US" else "millimeters"
    has_bars = any(section.barrier for section in project.sections)
    along = "feet" if project.units == "US" else "meters"
    notes = [
        f"Dimensions are in {units}, unless another unit is given. Stations and elevations are in {along}.",
        "Scales are true only on the paper that the title block names, printed at full size. Check the scale bar.",
        f"Bar sizes are from the {project.bar_series} series." if project.bar_series and has_bars else "",
        "A wall is drawn from its front, with the stations rising to the right. If they rise to the left when it is "
        "seen from the front, build it opposite hand."
        if project.layouts
        else "",
    ]
    return notes_table("General notes", notes)


def section_notes(section: Section, system: System, varies: bool, along_a_wall: bool) -> PlanTable:
    notes = ["Sheet 1, with any continuation in its index, gives the design criteria, materials and site conditions."]
    if varies:
        notes.append(
            "The wall is drawn where it is tallest. Its height, embedment, reinforcement length and layers vary: "
            "build them from its elevations and schedules."
        )
    if section.wall and section.wall.batter:
        notes.append(
            f"The face is battered {number(math.degrees(section.wall.batter), 3)}° from the vertical, into the fill."
        )
    if assumes_a_gap(section):
        gap = plan_length(MINIMUM_GAP, system)
        notes.append(f"Keep the coping off the panel with a gap of at least {gap}, open or with compressible filler.")
    notes += _joints(section, system, along_a_wall)
    for name, field in fields(ByOthers).items():
        if section.by_others and (drawing := getattr(section.by_others, name)):
            notes.append(f"{field.spec.label}: by others, see {drawing}.")
    return notes_table("Notes", [*notes, section.notes])


def _joints(section: Section, system: System, along_a_wall: bool) -> list[str]:
    support = support_of(section)
    slabs = "Slab joints are as the elevations show." if along_a_wall else "Slab joints are {} apart."
    lengths = {
        slabs: support and support.part.joint_spacing,
        "Precast units are {} long.": section.unit_length,
        "The barrier's open joints are {} apart.": section.barrier and section.barrier.joint_spacing,
    }
    return [words.format(plan_length(length, system)) for words, length in lengths.items() if length]


def detail_notes(section: Section, system: System, along_a_wall: bool) -> PlanTable:
    barrier, support = section.barrier, support_of(section)
    assert barrier
    parts = [("Barrier", barrier.concrete_strength, barrier.steel_yield, plan_length(barrier.cover, system))]
    # A deck that is not described has no values to give.
    if support and "deck" not in support.missing_links():
        grade = getattr(support.part, "steel_yield", barrier.steel_yield)
        cover = plan_length(support.bar_cover(), system)
        if section.deck and (overhang := section.deck.overhang):
            top, bottom = (plan_length(size, system) for size in (overhang.cover, overhang.bottom_cover))
            grade, cover = overhang.steel_yield, f"{top} at the top and {bottom} at the bottom"
        parts.append((support.component.group, support.concrete().strength, grade, cover))
    notes = [
        f"{name}: concrete f'c = {entered(strength, dim.STRESS, system)}; bars fy = {entered(fy, dim.STRESS, system)}; "
        f"specified cover {cover}."
        for name, strength, fy, cover in parts
    ]
    bars = [bar for end in (False, True) for _, bar in marked_bars(section, end)]
    if used := [name for name, sizes in _STANDARDS.items() if any(bar.size.name in sizes for bar in bars)]:
        notes.append(f"Bars are deformed, and conform to {', and '.join(used)}.")
    if bars:
        is_coated = any(coating(section, bar) == "epoxy" for bar in bars)
        notes.append("The schedule names the bars that are epoxy coated." if is_coated else "Bars are uncoated.")
    notes += casting_notes(section, system)
    if sum(bool(bar.path) for _, bar in marked_bars(section)) > 1:
        notes.append("Transverse bars that overlap in this view stand side by side along the wall.")
    notes += [
        " ".join(_joints(section, system, along_a_wall)),
        end_reach(section, system) if has_end_bars(section) else "",
    ]
    if barrier.moments:
        notes.append("The barrier's capacities are user-defined. Its bars, where shown, did not give them.")
    return notes_table("Notes", [*notes, " ".join(symbol_key(section))])


def elevation_key(layout: Layout, project: Project) -> str:
    words, columns = [], columns_of(layout, project)
    if any(project.section(zone.section).barrier for zone in layout.zones):
        words.append("Heavy vertical lines at the roadway are slab joints, and light ones are the barrier's joints.")
    if layout.has_ground or any(column.ground for column in columns):
        words.append("The line across the foot of the wall is the finished ground in front.")
    if columns:
        words.append(
            "In the facing, a tick is a tie, a level line a continuous layer, a slash a skewed strip, and a cross a "
            "tie that takes no strip. The schedules give each column."
        )
    if columns and columns[0].panels:
        words.append(
            "A mark is F (full), H (half), N (narrow) or T (top), followed by the ties in each course from the top "
            "down. T panels of one mark differ in height: cast each from the panel schedule."
        )
    return " ".join(words)
