"""The calculation sheets of a whole wall."""

import math
from bisect import bisect_right
from collections import defaultdict
from itertools import groupby

from reportlab.platypus import CondPageBreak, Flowable

from copestone.core.calc.results import Check, Results, worst
from copestone.core.calc.steps import Tabulation
from copestone.core.engine.layout.along import Along, full_place
from copestone.core.engine.layout.columns import columns_of
from copestone.core.engine.layout.panel_joints import built_joints
from copestone.core.engine.layout.places import Place, section_at
from copestone.core.engine.layout.schedule import ITEMS, Schedule
from copestone.core.engine.section import check_section
from copestone.core.engine.wall.slip import COMPOUND, GLOBAL
from copestone.core.figures import layout as figures
from copestone.core.figures.cross_section.section import WALL, section_drawing
from copestone.core.model.layout import Layout
from copestone.core.model.project import Project
from copestone.core.report import summary, wording
from copestone.core.report.page import blocks
from copestone.core.report.page.blocks import WIDTH, heading
from copestone.core.report.page.painter import REDUCTION, FigureBox
from copestone.core.report.page.references import Anchor, PageAnchors
from copestone.core.report.page.tables import room_for, table
from copestone.core.report.sheets import basis, checks, column_sheets, inputs
from copestone.core.report.sheets.working import Writer
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity, station
from copestone.core.units.registry import FT

_LONGEST_VIEW, _MAX_VIEWS = 700 * FT, 8
_SLIP_HEIGHT = 240


def layout_story(layout: Layout, project: Project, results: Results) -> list[Flowable]:
    system, along = project.units, results.detail(Along)
    assert along
    anchors: PageAnchors = defaultdict(Anchor)
    story = [*heading(layout.name, 0), *checks.summary_of(results, system, anchors), *_views(layout, project, results)]
    schedule = results.detail(Schedule)
    assert schedule
    if schedule.materials:
        story += column_sheets.schedule_story(layout, project, schedule.materials)
        story += [*heading("Slabs, zones and quantities", 1, 130), *_schedule(layout, results, along, project)]
        story += column_sheets.facing_story(layout, project) if along.columns else []
    else:
        story += [*heading("Schedule", 1, 130), *_schedule(layout, results, along, project)]
        story += _layers(project, results)
    if layout.piers:
        story += inputs.list_table("Piers", layout.piers, system)
    story += [*heading("Profile", 1), _profile(layout, system)]
    story += [*heading("Basis", 1), blocks.text(column_sheets.BASIS if layout.is_level else _BASIS)]
    story += basis.notes_of(results, system)
    return story + _calculations(layout, project, results, along, anchors)


_BASIS = (
    "Each slab is checked at its own length, and the wall at the minimum and maximum height of each arrangement of "
    "layers. Slip surfaces are searched where they can govern. Each section's inputs are on its own sheets."
)
_LAYERS = (
    "Layers stay at the same depths along the wall. Those below the leveling pad are omitted, and where the wall is "
    "taller than its section, the bottom layer is repeated at the same vertical spacing. The spacing in the table is "
    "horizontal. A layer with no length of its own takes the length of its zone."
)


def _views(layout: Layout, project: Project, results: Results) -> list[Flowable]:
    whole = figures.whole(layout, WIDTH)
    count = min(math.ceil((layout.end - layout.start) / _LONGEST_VIEW), _MAX_VIEWS)
    step = (whole.end - whole.start) / count
    story = heading("Elevation, plan and ratios", 1, 340)
    for index in range(count):
        span = figures.StationRange(whole.start + index * step, whole.start + (index + 1) * step, WIDTH / REDUCTION)
        story.append(CondPageBreak(310))
        for figure, height in zip(figures.LAYOUT_FIGURES, (160, 60, 85), strict=True):
            story.append(FigureBox(figure(layout, project, results, span, project.units), WIDTH, height, False))
    return story + column_sheets.enlarged_elevations(layout, project, results)


def _tabulation(step: Tabulation, system: System) -> list[Flowable]:
    heads, rows = wording.tabulated(step, system)
    words = [index for index, (_, dimension) in enumerate(step.columns) if dimension in (None, dim.STATION)]
    return [room_for(len(rows)), blocks.note(step.title), table(heads, rows, words)] if rows else []


def _schedule(layout: Layout, results: Results, along: Along, project: Project) -> list[Flowable]:
    system, schedule = project.units, results.detail(Schedule)
    assert schedule
    rows, joints = [], built_joints(layout, project)
    for (name, length), run in groupby(along.slabs, lambda slab: (slab.section, round(slab.length, 2))):
        slabs = list(run)
        check = worst(slab.governing for slab in slabs if slab.governing)
        outcome = (check.subject.full_title, summary.outcome(check)) if check else ("", "")
        # A slab that lies in two zones comes in two parts.
        count = len({bisect_right(joints, (slab.start + slab.end) / 2) for slab in slabs})
        rows.append((slabs[0].start, slabs[-1].end, name, count, length, *outcome))
    ends = (("From", dim.STATION), ("To", dim.STATION))
    columns = (
        *ends,
        ("Section", None),
        ("Count", dim.COUNT),
        ("Length", dim.LENGTH),
        ("Governing check", None),
        ("Ratio", None),
    )
    story = _tabulation(Tabulation("Slabs", columns, rows), system)
    sizes = (("Minimum height", dim.LENGTH), ("Maximum height", dim.LENGTH), ("Reinforcement length", dim.LENGTH))
    zones = []
    for item in schedule.zones:
        zone, wall = item.zone, project.section(item.zone.section).wall
        reach = (zone.reinforcement_length or wall.reinforcement_length) if wall else "—"
        if lengths := [column.length for column in columns_of(layout, project) if layout.zones[column.zone] == zone]:
            extremes = (wording.figure(length, dim.LENGTH, system) for length in (min(lengths), max(lengths)))
            reach = " to ".join(dict.fromkeys(extremes))
        zones.append((zone.start, zone.end, zone.section, item.lowest, item.tallest, reach))
    story += _tabulation(Tabulation("Zones", (*ends, ("Section", None), *sizes), zones), system)
    keys = [key for key in ITEMS if schedule.totals[key]]
    amounts: list[tuple[float | str, ...]] = [
        (item.zone.start, item.zone.end, *(item.amounts[key] for key in keys)) for item in schedule.zones
    ]
    amounts.append(("Total", "", *(schedule.totals[key] for key in keys)))
    title = f"Quantities, with cost in {project.prices.currency}"
    story += _tabulation(Tabulation(title, (*ends, *(ITEMS[key] for key in keys)), amounts), system)
    if schedule.unpriced:
        story.append(blocks.note(f"The cost excludes items with no price: {', '.join(schedule.unpriced)}."))
    return story + inputs.input_tables(project.prices, "Prices", system, project.prices.currency)


def _layers(project: Project, results: Results) -> list[Flowable]:
    """A section's own sheets list only the layers of its own height."""
    schedule, story = results.detail(Schedule), list[Flowable]()
    assert schedule
    tallest = {item.zone.section: item.tallest for item in sorted(schedule.zones, key=lambda item: item.tallest)}
    for name, height in tallest.items():
        wall = project.section(name).wall
        if wall and (layers := wall.at_height(height).layers):
            title = f"Layers of “{name}” where it is tallest, at {quantity(height, dim.LENGTH, project.units)}"
            story += inputs.list_table(title, layers, project.units)
    return [*story, blocks.note(_LAYERS)] if story else []


def _profile(layout: Layout, system: System) -> Flowable:
    """In two columns, to halve a long profile's pages."""
    kinds = (dim.STATION, dim.LENGTH, dim.LENGTH, dim.LENGTH)[: len(layout.profile[0])]
    names = ("Station", "Roadway", "Leveling pad", "Ground")
    heads = [wording.head(name, kind, system) for name, kind in zip(names, kinds, strict=False)]

    def cells(row: tuple[float, ...]) -> list[str]:
        return [station(row[0], system), *(f"{value / dim.LENGTH.unit(system).size:.3f}" for value in row[1:])]

    rows = [cells(row) for row in layout.profile]
    half = math.ceil(len(rows) / 2)
    rows.append([""] * len(kinds))
    return table(heads * 2, [rows[index] + rows[half + index] for index in range(half)], ())


def _slip_drawing(place: Place, project: Project) -> Flowable:
    section = section_at(place, project)
    drawing = section_drawing(section, check_section(section, project), project.units, WALL)
    drawing.title = ""
    return FigureBox(drawing, WIDTH, _SLIP_HEIGHT)


def _calculations(
    layout: Layout, project: Project, results: Results, along: Along, anchors: PageAnchors
) -> list[Flowable]:
    system = project.units
    governed: dict[Place, list[list[Check]]] = {}
    story: list[Flowable] = []
    for family in checks.families(results.checks.values()):
        check = checks.leader(family)
        if place := along.places.get(check.id):
            governed.setdefault(place, []).append(family)
        else:
            story += Writer(system, anchors=anchors).check(check)
    explained: set[tuple[str, str]] = set()
    for at, alike in groupby(sorted(governed, key=lambda place: place.station), lambda p: station(p.station, system)):
        for index, place in enumerate(alike):
            writer, whole = Writer(system, anchors=anchors, explained=explained), full_place(layout, place, project)
            slips = any(family[0].subject.is_a(GLOBAL, COMPOUND) for family in governed[place])
            column = column_sheets.column_of(place, columns_of(layout, project))
            room = (_SLIP_HEIGHT + 60 if slips else 145) + (13 * min(len(place.layers or ()) + 2, 20) if column else 0)
            story += [CondPageBreak(room)] if index else heading(f"Calculation at station {at}", 1, room)
            story.append(blocks.text(wording.place_words(whole, system), before=6))
            if column:
                story += column_sheets.column_story(*column, place, system)
            if slips:
                story.append(_slip_drawing(whole, project))
            listed: set[object] = set()
            for family in governed[place]:
                story += checks.family_story(writer, family, f"{family[0].subject.group} › ", listed)
    return story
