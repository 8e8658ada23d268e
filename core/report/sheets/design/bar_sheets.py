"""A section with its sizes and bars, and its bar schedule, as the plan set has them."""

from reportlab.platypus import Flowable

from copestone.core.figures.cross_section.bar_notes import end_reach
from copestone.core.figures.cross_section.bars import has_end_bars
from copestone.core.figures.plans.bar_schedule import section_bars, section_table, symbol_key
from copestone.core.figures.plans.bends import bend_diagrams
from copestone.core.figures.plans.blocks import in_rows
from copestone.core.figures.plans.detail import detail_plate
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.report.page import blocks
from copestone.core.report.page.blocks import WIDTH, heading
from copestone.core.report.page.plates import PlateBox, ruler
from copestone.core.report.page.tables import table
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity

# The room of the detail, and the height of a bending diagram.
_HEIGHT, _BENT = 400, 46


def bars_story(section: Section, project: Project, title: str) -> list[Flowable]:
    if not section.barrier:
        return []
    system, bars = project.units, section_bars(section, project.units)
    detail = detail_plate(section, (WIDTH, _HEIGHT), system, ruler)
    bends = in_rows(bend_diagrams(bars, _BENT, system, ruler), WIDTH, 10)
    if len(bends) == 1:
        # There is usually room for them above the roadway.
        right, top = detail.bounds[0] + WIDTH, detail.bounds[3]
        if detail.is_clear((right - bends[0].width - 8, top - bends[0].height - 8, right, top)):
            detail.put(row := bends.pop(), right - row.width, top)
    story = [*heading(title, 1, detail.height + 40), PlateBox(detail, WIDTH)]
    story += [PlateBox(row, WIDTH) for row in bends]
    if not bars:
        return story
    schedule, used = section_table(section, system), sorted({row.bar.size for row in bars}, key=lambda size: size.area)
    words = [
        f"Bar sizes are from the {project.bar_series} series." if project.bar_series else "No bar series is set.",
        f"Areas: {', '.join(f'{size.name} {quantity(size.area, dim.AREA, system)}' for size in used)}.",
        "Bars are uncoated unless noted.",
        schedule.note,
        *symbol_key(section),
        end_reach(section, system) if has_end_bars(section) else "",
    ]
    return [
        *story,
        *heading(schedule.title, 2, 90),
        _schedule(section, system),
        blocks.note(" ".join(filter(None, words))),
    ]


def _schedule(section: Section, system: System) -> Flowable:
    """The plan set's, with each shape beside its legs."""
    schedule, bars = section_table(section, system), section_bars(section, system)
    heads = [*schedule.heads[:3], "Shape and legs", *schedule.heads[5:]]
    rows = [[*row[:3], ": ".join(filter(None, row[3:5])), *row[5:]] for row in schedule.rows]
    hues = {index: "incomplete" for index, row in enumerate(bars) if row.bar.assumed}
    return table(heads, rows, (0, 1, 2, 3), hues)
