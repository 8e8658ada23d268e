"""What the sheets give of a whole wall besides its calculations: its drawings, inputs, basis and schedule."""

import math
from bisect import bisect_right
from collections.abc import Mapping
from itertools import groupby, pairwise

from reportlab.platypus import CondPageBreak, Flowable

from copestone.core.calc.results import Results, worst
from copestone.core.calc.steps import Tabulation
from copestone.core.engine.layout.along import Along
from copestone.core.engine.layout.columns import columns_of
from copestone.core.engine.layout.panel_joints import built_joints
from copestone.core.engine.layout.schedule import ITEMS, Schedule
from copestone.core.engine.wall.slip import SlipSurfaces
from copestone.core.figures import layout as figures
from copestone.core.model.layout import Layout
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.report import summary, wording
from copestone.core.report.page import blocks
from copestone.core.report.page.blocks import WIDTH, heading
from copestone.core.report.page.painter import REDUCTION, FigureBox
from copestone.core.report.page.tables import room_for, table
from copestone.core.report.schedule import tables
from copestone.core.report.sheets.design import basis, column_sheets, inputs
from copestone.core.report.sheets.design.section_sheets import described
from copestone.core.report.sheets.subject import checks
from copestone.core.report.sheets.subject.printed import Printed
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import entered, quantity, station
from copestone.core.units.registry import FT

_LONGEST_VIEW, _MAX_VIEWS = 700 * FT, 8


def layout_story(printed: Printed, patterns: Mapping[str, Results], drawn: Mapping[str, str]) -> list[Flowable]:
    """`patterns` holds each section's results as it is drawn. `drawn` names the earlier wall that gives a section."""
    assert printed.places
    layout, project, results = printed.places.layout, printed.project, printed.results
    story = [*heading(layout.name, 0), *_views(layout, project, results)]
    if printed.length == "full":
        story += column_sheets.enlarged_elevations(layout, project, results)
    for section in printed.sections:
        if section.name in drawn:
            story.append(blocks.note(f"Section “{section.name}” is drawn and described with {drawn[section.name]}."))
        else:
            story += _pattern(printed, section, patterns[section.name])
    if printed.length != "summary":
        story += _wall_inputs(printed, layout)
    story += basis.basis_story(printed, column_sheets.BASIS if layout.is_level else _BASIS)
    return story + checks.summary_of(printed)


def _pattern(printed: Printed, section: Section, results: Results) -> list[Flowable]:
    """A pattern's own ratios and slip surfaces decide nothing, so its drawing shows none."""
    details = {kind: detail for kind, detail in results.details.items() if kind is not SlipSurfaces}
    bare = Results(values=results.values, details=details)
    return described(printed, section, bare, f"Section “{section.name}” {_PATTERN}")


def _wall_inputs(printed: Printed, layout: Layout) -> list[Flowable]:
    project, system, results = printed.project, printed.system, printed.results
    story = [*heading("Profile", 1), _profile(layout, system)]
    if layout.piers:
        story += inputs.list_table("Piers", layout.piers, system)
    of_sections = {layer.product for item in printed.sections if item.wall for layer in item.wall.layers}
    for name in dict.fromkeys(entry.product for run in layout.runs for entry in run.layers):
        story += inputs.product_tables(project, name) if name and name not in of_sections else []
    return story + (
        column_sheets.facing_story(layout, project) if _along(results).columns else _layers(project, results)
    )


def schedule_story(printed: Printed) -> list[Flowable]:
    """What is to be built, which follows the calculations."""
    assert printed.places
    layout, project, results = printed.places.layout, printed.project, printed.results
    schedule = results.detail(Schedule)
    assert schedule
    story = [*heading("Slabs, zones and quantities", 1, 130), *_schedule(layout, results, _along(results), project)]
    if schedule.materials:
        story += column_sheets.schedule_story(layout, project, schedule.materials, printed.length == "full")
    return story


def _along(results: Results) -> Along:
    along = results.detail(Along)
    assert along
    return along


_PATTERN = (
    "is a pattern. Each station gives it its own height, layers, reinforcement length, embedment and slab length, "
    "and only the results at those stations count."
)
_BASIS = (
    "Each slab is checked at its own length, and the wall at the minimum and maximum height of each arrangement of "
    "layers. Slip surfaces are searched where they can govern."
)
_MEASURED = "The face and the fill are measured from the pad to the roadway, and concrete is net of its bars."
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
    # A single view has its page to itself.
    heights = (330, 120, 120) if count == 1 else (160, 60, 85)
    for index in range(count):
        span = figures.StationRange(whole.start + index * step, whole.start + (index + 1) * step, WIDTH / REDUCTION)
        story.append(CondPageBreak(310))
        for figure, height in zip(figures.LAYOUT_FIGURES, heights, strict=True):
            story.append(FigureBox(figure(layout, project, results, span, project.units), WIDTH, height, False))
    return story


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
        rows.append((slabs[0].start, slabs[-1].end, name, count, entered(length, dim.LENGTH, system), *outcome))
    ends = (("From", dim.STATION), ("To", dim.STATION))
    columns = (
        *ends,
        ("Section", None),
        ("Count", dim.COUNT),
        ("Length", None),
        ("Governing check", None),
        ("Ratio", None),
    )
    story = _tabulation(Tabulation("Slabs", columns, rows), system)
    sizes = (("Minimum height", None), ("Maximum height", None), ("Reinforcement length", None))
    zones: list[tuple[float | str, ...]] = []
    for item in schedule.zones:
        zone, wall = item.zone, project.section(item.zone.section).wall
        lengths = [column.length for column in columns_of(layout, project) if layout.zones[column.zone] == zone]
        if wall and not lengths:
            lengths = [zone.reinforcement_length or wall.reinforcement_length]
        extremes = [entered(pick(lengths), dim.LENGTH, system) for pick in (min, max) if lengths]
        heights = (quantity(height, dim.LENGTH, system) for height in (item.lowest, item.tallest))
        zones.append((zone.start, zone.end, zone.section, *heights, " to ".join(dict.fromkeys(extremes)) or "—"))
    story += _tabulation(Tabulation("Zones", (*ends, ("Section", None), *sizes), zones), system)
    keys = [key for key in ITEMS if schedule.totals[key]]

    def figures_of(amounts: Mapping[str, float]) -> list[str]:
        return [tables.amount(amounts[key], ITEMS[key][1], system) for key in keys]

    amounts: list[tuple[float | str, ...]] = [
        (item.zone.start, item.zone.end, *figures_of(item.amounts)) for item in schedule.zones
    ]
    if len(amounts) > 1:
        amounts.append(("Total", "", *figures_of(schedule.totals)))
    title = f"Quantities, with cost in {project.prices.currency}. {_MEASURED}"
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
    for back, ahead in pairwise(rows):
        if back[0] == ahead[0]:
            back[0], ahead[0] = f"{back[0]} back", f"{ahead[0]} ahead"
    half = math.ceil(len(rows) / 2)
    rows.append([""] * len(kinds))
    return table(heads * 2, [rows[index] + rows[half + index] for index in range(half)], (0, len(kinds)))
