"""The sheets of a plan set, in order."""

from itertools import groupby, pairwise

from copestone.core.design.progress import Progress, stage
from copestone.core.engine.layout import places
from copestone.core.engine.layout.columns import columns_of
from copestone.core.engine.layout.schedule import schedule_of
from copestone.core.engine.outcomes import ProjectResults, check_project, patterns_of
from copestone.core.errors import InputError
from copestone.core.figures.plans import bar_schedule
from copestone.core.figures.plans.bends import bend_diagrams
from copestone.core.figures.plans.blocks import PlanTable, in_rows, stacked
from copestone.core.figures.plans.detail import detail_plate
from copestone.core.figures.plans.elevation import PLAN_EDGE, elevation_plate, plan_plate, sheet_breaks
from copestone.core.figures.plans.plate import LINE_PITCH, SMALL, TITLE, PlanSheet, Plate
from copestone.core.figures.plans.scales import scales_of
from copestone.core.figures.plans.typical import layer_table, typical_plate
from copestone.core.model.layout import Layout
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.report.page.plates import ruler
from copestone.core.report.plans import amounts, criteria, notes, specified
from copestone.core.report.plans.border import PAPERS, Border
from copestone.core.report.plans.flow import GAP, SheetFlow
from copestone.core.report.schedule import tables
from copestone.core.units.format import station

# The width of the column beside a typical section, and beside a reinforcement detail.
_NOTES, _SCHEDULE = 300.0, 490.0
_FRONT = "Index, criteria, materials and quantities"


def plan_set(
    project: Project, paper: str | None = None, progress: Progress | None = None, found: ProjectResults | None = None
) -> list[PlanSheet]:
    """The paper is 11 × 17 in where the calculation sheets are Letter, and A3 where they are A4."""
    if not project.sections and not project.layouts:
        raise InputError("the project has nothing to draw")
    paper = paper or ("A3" if project.title_block.paper == "A4" else "11x17")
    found = found or check_project(project, stage(progress, 0.0, 0.4))
    # The index comes first, but needs the rest. If it overflows its sheet, it goes on at the end.
    flow = SheetFlow(PAPERS[paper])
    flow.start("")
    for index, section in enumerate(project.sections):
        stage(progress, 0.4, 0.6)(index / len(project.sections))
        _typical(flow, section, project)
        if section.barrier:
            _reinforcement(flow, section, project)
    for index, layout in enumerate(project.layouts):
        share = 0.4 / len(project.layouts)
        _wall(flow, layout, project, stage(progress, 0.6 + index * share, 0.6 + (index + 1) * share))
    front = _front(flow, project, found)
    sheets = [front[0], *flow.sheets[1:], *front[1:]]
    border = Border(project, flow.size, criteria.standing(found))
    for number, sheet in enumerate(sheets, 1):
        border.draw(sheet.plate, sheet.title, number, len(sheets), paper)
    return sheets


def _front(rest: SheetFlow, project: Project, found: ProjectResults) -> list[PlanSheet]:
    """Its own length is in its index, so it is laid out again if that changes."""
    subjects, titles = criteria.subjects_of(project, found), [_FRONT, *(sheet.title for sheet in rest.sheets[1:])]
    left = [criteria.criteria_table(subjects), notes.general_notes(project)]
    right = [specified.specified_table(project), *(amounts.wall_quantities(item, project) for item in project.layouts)]
    right += [amounts.section_quantities(item, project) for item in project.sections if item.name not in found.patterns]
    more = 0
    while True:
        flow = SheetFlow(rest.size)
        flow.start(_FRONT)
        flow.tables([*criteria.status_tables(subjects), _index(titles + [f"{_FRONT}, continued"] * more), *left])
        flow.next_column()
        flow.tables(right)
        if len(flow.sheets) - 1 <= more:
            return flow.sheets
        more = len(flow.sheets) - 1


def _index(titles: list[str]) -> PlanTable:
    """Sheets of one title share a row, with all their stations."""
    rows = []
    numbered = enumerate((title.removesuffix(" (continued)") for title in titles), 1)
    for _, alike in groupby(numbered, lambda entry: entry[1].rsplit(", Sta. ", 1)[0]):
        (first, title), *others = alike
        last, end = others[-1] if others else (first, title)
        if end != title:
            title = f"{title.rpartition(' to ')[0]} to {end.rpartition(' to ')[2]}"
        rows.append([f"{first}–{last}" if others else str(first), title])
    return PlanTable("Index of sheets", ["Sheet", "Title"], rows, (0, 1))


def _as_built(section: Section, project: Project) -> tuple[Section, str]:
    """A wall's section is drawn where the wall is tallest, with the layers that are built there, and says where."""
    tallest: list[tuple[places.Place, str]] = []
    for layout in project.layouts if section.wall else ():
        own = (column for column in columns_of(layout, project) if column.section == section.name and column.courses)
        found = [place for column in own for place in places.places_of(column)]
        for zone in (zone for zone in layout.zones if zone.section == section.name and not layout.is_level):
            found += [places.place_on(row, zone) for row in places.rows_within(layout.profile, zone.start, zone.end)]
        tallest += [(place, layout.name) for place in found if place.height]
    if not tallest:
        return section, ""
    place, name = max(tallest, key=lambda pair: round(pair[0].height or 0.0, 3))
    return places.section_at(place, project), f", at Sta. {station(place.station, project.units)} of {name}"


def _typical(flow: SheetFlow, section: Section, project: Project) -> None:
    system, (built, where) = project.units, _as_built(section, project)
    flow.start(": ".join(dict.fromkeys(("Typical section", section.name))))
    said = notes.section_notes(built, system, bool(where), section.name in patterns_of(project))
    room = flow.room[0] - _NOTES - GAP, flow.room[1]
    flow.view(typical_plate(built, section.name + where, room, system, ruler, bool(where)), _NOTES)
    flow.tables([layer_table(built, system, where.partition(" of ")[0]), said])


def _reinforcement(flow: SheetFlow, section: Section, project: Project) -> None:
    system, room = project.units, (flow.room[0] - _SCHEDULE - GAP, flow.room[1])
    flow.start(f"Reinforcement and bar schedule: {section.name}")
    flow.view(detail_plate(section, room, system, ruler, to_build=True), _SCHEDULE, at_top=True)
    flow.tables([bar_schedule.section_table(section, system)])
    bars = bar_schedule.section_bars(section, system)
    for index, row in enumerate(in_rows(bend_diagrams(bars, 84, system, ruler), _SCHEDULE, 22)):
        if not index:
            row.write((row.bounds[0], row.bounds[3] + 12), "Bending diagrams, not to scale", TITLE)
        flow.block(row)
    flow.tables([notes.detail_notes(section, system, section.name in patterns_of(project))])


def _elevations(flow: SheetFlow, layout: Layout, project: Project, progress: Progress) -> None:
    """A plan that has no room under its elevation follows them all."""
    system, (scale, breaks), apart = project.units, sheet_breaks(layout, project, flow.room), []
    key = Plate(ruler).wrapped(notes.elevation_key(layout, project), flow.room[0] - 2 * GAP, SMALL)

    def title(view: str, start: float, end: float) -> str:
        return f"{view}: {layout.name}, Sta. {station(start, system)} to {station(end, system)}"

    for index, ends in enumerate(pairwise(breaks)):
        progress(index / len(breaks))
        plate = elevation_plate(layout, project, ends, scale, len(flow.sheets) + 1, ruler)
        if plate.height + (len(key) + 0.5) * SMALL * LINE_PITCH > flow.room[1]:
            plate = elevation_plate(layout, project, ends, scale, len(flow.sheets) + 1, ruler, with_plan=False)
            apart.append(ends)
        has_plan = any(caption.text == PLAN_EDGE for caption in plate.captions)
        flow.start(title("Elevation and plan" if has_plan else "Elevation", *ends))
        middle, top = (plate.bounds[0] + plate.bounds[2]) / 2, plate.bounds[1]
        for row, line in enumerate(key, 1):
            plate.write((middle, top - row * SMALL * LINE_PITCH), line, SMALL, 0.5)
        flow.view(plate)
    groups: list[tuple[list[Plate], list[float]]] = []
    for ends in apart:
        smaller = (plan_plate(layout, project, ends, one, ruler) for one in scales_of(system) if one >= scale)
        if plan := next(one for one in smaller if not one or one.height <= flow.room[1]):
            last = groups[-1][0] if groups else []
            if not last or last[0].scale != plan.scale or stacked([*last, plan]).height > flow.room[1]:
                groups.append(([], []))
            groups[-1][0].append(plan)
            groups[-1][1].extend(ends)
    for plans, stations in groups:
        flow.start(title("Plan", stations[0], stations[-1]))
        flow.view(stacked(plans))


def _wall(flow: SheetFlow, layout: Layout, project: Project, progress: Progress) -> None:
    system = project.units
    _elevations(flow, layout, project, progress)
    if columns := columns_of(layout, project):
        for table in (tables.panel_table(columns, system), tables.reinforcement_table(columns, system)):
            flow.start(f"{table.title}: {layout.name}")
            flow.tables([PlanTable(*table[:5])])
    bars, materials = bar_schedule.wall_table(layout, project), schedule_of(layout, project).materials
    if bars.rows or materials:
        flow.start(f"Bar schedule and materials: {layout.name}" if bars.rows else f"Materials: {layout.name}")
    flow.tables([bars])
    if materials:
        table = tables.materials_table(materials, project)
        flow.tables([PlanTable(table.title, table.heads, [row for row in table.rows if row[0] != "Bars"], table.words)])
