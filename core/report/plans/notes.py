"""The notes and tables of a plan set."""

import math
from collections.abc import Iterator

from copestone.core.engine.layout.columns import columns_of
from copestone.core.engine.layout.schedule import ITEMS, schedule_of
from copestone.core.engine.outcomes import ProjectResults
from copestone.core.engine.quantities import layer_amount, takeoffs
from copestone.core.figures.cross_section.bar_notes import end_reach
from copestone.core.figures.cross_section.bars import has_end_bars
from copestone.core.figures.plans.bar_schedule import counted_length, section_bars, symbol_key, wall_bars
from copestone.core.figures.plans.blocks import PlanTable, notes_table
from copestone.core.figures.plans.scales import plan_length
from copestone.core.model.by_others import ByOthers
from copestone.core.model.layout import Layout
from copestone.core.model.part import fields
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.report import summary
from copestone.core.report.plans.border import Standing
from copestone.core.sketch.supports.registry import support_of
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension, System
from copestone.core.units.format import entered, number, quantity, ratio, station


def standing(found: ProjectResults) -> Standing:
    if found.passes:
        return Standing("", "Every check passes. These plans are not valid until an engineer signs and seals them.")
    statuses = [check.status for *_, results in found.deciding for check in results.checks.values()]
    fails, unknown = statuses.count("fail"), statuses.count("incomplete")
    counts = [f"{fails} check{' fails' if fails == 1 else 's fail'}"] * bool(fails)
    counts += [f"{unknown} check{' is' if unknown == 1 else 's are'} incomplete"] * bool(unknown)
    verdict = "This design fails" if fails else "This design is incomplete"
    return Standing("NOT FOR CONSTRUCTION", f"{verdict}: {' and '.join(counts) or 'nothing is checked'}. See sheet 1.")


def status_tables(found: ProjectResults, system: System) -> Iterator[PlanTable]:
    verdicts, unmet = [], []
    for kind, name, results in found.deciding:
        subject = f"{'Wall' if kind == 'layout' else 'Section'} “{name}”"
        verdicts.append([subject, summary.verdict(results), summary.governs(results, system)])
        for check in (check for check in results.checks.values() if check.status != "pass"):
            place = name if check.station is None else f"{name}, Sta. {station(check.station, system)}"
            outcome = "Incomplete" if check.status == "incomplete" else "Fails"
            outcome += f" at {ratio(check.ratio)}" if check.ratio is not None and check.status == "fail" else ""
            unmet.append([place, check.subject.full_title, outcome])
    note = "The calculation sheets give each check, the assumptions, and what is not checked."
    yield PlanTable("Design status", ["Subject", "Result", "Governing check"], verdicts, (0, 1, 2), note)
    yield PlanTable("Checks that do not pass", ["Where", "Check", "Result"], unmet, (0, 1, 2))


def general_notes(project: Project) -> PlanTable:
    units = "feet and inches" if project.units == "US" else "millimeters"
    along = "feet" if project.units == "US" else "meters"
    notes = [
        f"Dimensions are in {units}. Stations and elevations are in {along}.",
        "Scales are true only on the paper that the title block names, printed at full size. Check the scale bar.",
        f"Bar sizes are from the {project.bar_series} series." if project.bar_series else "",
        "Elevations of a wall are drawn with the stations rising to the right." if project.layouts else "",
        "Drainage, joint materials, chamfers, finishes and the leveling pad's size are not designed here.",
    ]
    return notes_table("General notes", notes)


def section_notes(section: Section, system: System) -> PlanTable:
    notes = []
    if section.test_level and (section.barrier or section.post_and_beam):
        level = section.basis.level_name(section.test_level)
        notes.append(f"The test level is {level}, with the impact loads of {section.basis.name}.")
    if wall := section.wall:
        soils = {"Reinforced fill": wall.reinforced_fill, "Retained fill": wall.retained_fill}
        for name, soil in (soils | {"Soil over the fill": wall.top_fill, "Foundation soil": wall.foundation}).items():
            if soil:
                weight, angle = entered(soil.unit_weight, dim.UNIT_WEIGHT, system), math.degrees(soil.friction_angle)
                notes.append(f"{name}: unit weight {weight}, friction angle {number(angle)}°.")
        if wall.batter:
            notes.append(f"The face is battered {number(math.degrees(wall.batter))}° from the vertical, into the fill.")
        if wall.strata or wall.strip_loads:
            notes.append("The calculation sheets give the strata and strip loads that the design assumes.")
    notes += _joints(section, system)
    for name, field in fields(ByOthers).items():
        if section.by_others and (drawing := getattr(section.by_others, name)):
            notes.append(f"{field.spec.label}: by others, see {drawing}.")
    return notes_table("Notes", [*notes, section.notes])


def _joints(section: Section, system: System) -> list[str]:
    support = support_of(section)
    lengths = {
        "Slab joints are {} apart.": support and support.part.joint_spacing,
        "Precast units are {} long.": section.unit_length,
        "The barrier's open joints are {} apart.": section.barrier and section.barrier.joint_spacing,
    }
    return [words.format(plan_length(length, system)) for words, length in lengths.items() if length]


def detail_notes(section: Section, system: System) -> PlanTable:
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
    notes += [" ".join(_joints(section, system)), end_reach(section, system) if has_end_bars(section) else ""]
    if barrier.moments:
        notes.append("The barrier's capacities are user-defined. Its bars, where shown, did not give them.")
    return notes_table("Notes", [*notes, " ".join(symbol_key(section))])


def elevation_key(layout: Layout, project: Project) -> str:
    words = "Heavy vertical lines at the roadway are slab joints, and light ones are the barrier's joints."
    if columns_of(layout, project):
        words += (
            " In the facing, a tick is a tie, a slash a skewed strip, and a cross a tie that takes no strip. "
            "The panel and reinforcement schedules give each column."
        )
    return words


def _amount(value: float, dimension: Dimension, system: System) -> list[str]:
    unit = dimension.unit(system)
    shown = value / unit.size
    return [f"{shown:,.1f}" if shown >= 100 else number(shown, 3), unit.label]


def section_quantities(section: Section, project: Project) -> PlanTable:
    system, rows = project.units, []
    length = counted_length(section, system)
    for name, part in takeoffs(section).items():
        rows.append([f"Concrete, {name.replace('_', ' ')}", *_amount(part.concrete * length, dim.VOLUME, system)])
    if weight := sum(row.weight for row in section_bars(section, system)):
        rows.append(["Reinforcing bars, as scheduled", *_amount(weight, dim.WEIGHT, system)])
    if wall := section.wall:
        rows.append(["Wall face", *_amount(wall.height * length, dim.SURFACE, system)])
        rows.append(["Reinforced fill", *_amount(wall.height * wall.reinforcement_length * length, dim.VOLUME, system)])
        for product in map(project.product, dict.fromkeys(layer.product for layer in wall.layers)):
            amount = sum(layer_amount(wall, layer, product) for layer in wall.layers if layer.product == product.name)
            rows.append(
                [product.name, *_amount(amount * length, dim.LENGTH if product.is_steel else dim.SURFACE, system)]
            )
    title = f"Quantities: {section.name}, for a length of {quantity(length, dim.LENGTH, system)}"
    return PlanTable(title, ["Item", "Quantity", "Unit"], rows, (0, 2))


def wall_quantities(layout: Layout, project: Project) -> PlanTable:
    system, totals, note = project.units, dict(schedule_of(layout, project).totals), ""
    if not layout.is_level and (estimate := totals["steel_weight"]):
        totals["steel_weight"] = sum(row.weight for row in wall_bars(layout, project))
        words = " ".join(_amount(estimate, dim.WEIGHT, system))
        note = f"Bars are counted as scheduled. From their weight per length, the calculation sheets estimate {words}."
    rows = [
        [label, *_amount(totals[key], dimension, system)]
        for key, (label, dimension) in ITEMS.items()
        if totals[key] and dimension is not dim.MONEY
    ]
    return PlanTable(f"Quantities: {layout.name}", ["Item", "Quantity", "Unit"], rows, (0, 2), note)
