"""A wall's materials as the lines of a bill, and the words for what an obstruction does to a course."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from copestone.core.engine.layout.columns import Course
from copestone.core.engine.layout.materials import PANEL_KINDS, Materials
from copestone.core.figures.cross_section.bar_notes import coating, marked_bars
from copestone.core.model.project import Project
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension
from copestone.core.units.format import quantity

_PANELS = {"T": "Top", "N": "Narrow"}


class BillLine(NamedTuple):
    """`number` pieces, each `length` long, which come to `amount`."""

    group: str
    mark: str
    item: str
    number: int | None
    length: float | None
    amount: float
    dimension: Dimension
    note: str = ""


def obstruction_note(course: Course) -> str:
    """Ties are numbered in order of station."""
    words = []
    for tie, skew in enumerate(course.skews, 1):
        if skew is None:
            words.append(f"tie {tie} of {course.count} unused")
        elif skew:
            side = "up" if skew > 0 else "down"
            words.append(f"tie {tie} of {course.count} skewed {math.degrees(abs(skew)):.1f}° {side}-station")
    return "omitted at an obstruction" if words and not course.placed else ", ".join(words)


def bill_of(materials: Materials, project: Project) -> Iterator[BillLine]:
    for kind, mark in sorted(materials.panels, key=lambda key: (PANEL_KINDS.index(key[0]), key[1])):
        number, area = materials.panels[kind, mark], materials.panel_areas[kind, mark]
        yield BillLine(
            "Facing", mark, f"{_PANELS.get(mark[0], kind.capitalize())} panel", number, None, area, dim.SURFACE
        )
    if materials.block_area:
        yield BillLine("Facing", "", "Blocks", None, None, materials.block_area, dim.SURFACE)
    for cut, number in sorted(materials.pieces.items()):
        dimension = dim.LENGTH if project.product(cut.product).is_steel else dim.SURFACE
        yield BillLine("Soil reinforcement", "", cut.product, number, cut.length, materials.amounts[cut], dimension)
    if materials.pad_length:
        steps = f"{materials.pad_steps} step{'' if materials.pad_steps == 1 else 's'}"
        yield BillLine("Leveling pad", "", "Pad", None, None, materials.pad_length, dim.LENGTH, steps)
    sections = map(project.section, dict.fromkeys(name for name, _ in materials.bars))
    in_units = {bool(section.unit_length) for section in sections if section.moment_slab}
    if materials.coping_length:
        group, item = ("Slab", "Moment slab") if in_units == {True} else ("Coping", "Coping and moment slab")
        yield BillLine(group, "", item, None, None, materials.coping_length, dim.LENGTH)
    for length, number in sorted(materials.units.items(), reverse=True):
        note = "with its coping" if True in in_units else ""
        yield BillLine("Barrier", "", "Precast unit", number, length, number * length, dim.LENGTH, note)
    yield from _bars(materials, project)


def _bars(materials: Materials, project: Project) -> Iterator[BillLine]:
    """Their marks are those of the section's bar list."""
    names = list(dict.fromkeys(name for name, _ in materials.bars))
    for name in names:
        section, lines = project.section(name), []
        marks = [*marked_bars(section), *marked_bars(section, True)]
        for counted in (counted for own, counted in materials.bars if own == name):
            bar = counted.bar
            notes = [f"section “{name}”"] if len(names) > 1 else []
            if coating(section, bar) == "epoxy":
                notes.append("epoxy coated")
            if bar.assumed:
                notes.append("assumed")
            if counted.laps:
                notes.append(f"each lapped {quantity(counted.lap, dim.SIZE, project.units)}")
            mark = next(item.mark for item in marks if item.bar == bar)
            sizes = counted.number, counted.length, counted.weight
            lines.append(BillLine("Bars", mark, f"{bar.name}, {bar.size.name}", *sizes, dim.WEIGHT, "; ".join(notes)))
        yield from sorted(lines, key=lambda line: (line.mark[0], int(line.mark[1:]), -(line.length or 0.0)))
