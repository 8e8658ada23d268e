"""The calculation sheets of a whole wall."""

import math
from itertools import groupby

from reportlab.platypus import CondPageBreak, Flowable

from copestone.core.calc.results import Check, Results, worst
from copestone.core.calc.steps import Tabulation
from copestone.core.engine.layout.along import Along, full_place
from copestone.core.engine.layout.places import Place
from copestone.core.engine.layout.schedule import ITEMS, Schedule
from copestone.core.figures import layout as figures
from copestone.core.model.layout import Layout
from copestone.core.model.project import Project
from copestone.core.report import blocks, checks, inputs, summary, wording
from copestone.core.report.blocks import WIDTH, heading
from copestone.core.report.painter import FigureBox
from copestone.core.report.working import Writer, tabulation
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import station
from copestone.core.units.registry import FT

_LONGEST_VIEW, _MOST_VIEWS = 700 * FT, 8


def layout_story(layout: Layout, project: Project, results: Results) -> list[Flowable]:
    system, along = project.units, results.detail(Along)
    assert along
    story = [*heading(layout.name, 0), *checks.summary_of(results, system), *_views(layout, project, results)]
    story += [*heading("Schedule", 1), *_schedule(results, along, project)]
    story += inputs.list_table("Piers", layout.piers, system) if layout.piers else []
    story += [*heading("Profile", 1), _profile(layout, system)]
    story += [*heading("Basis", 1), blocks.text(_BASIS), *checks.notes_of(results, system)]
    return story + _calculations(layout, results, along, system)


_BASIS = (
    "Each slab is checked at its own length, and the wall at the lowest and the tallest height of each arrangement of "
    "layers. Slip surfaces are searched where they can govern. Each section's inputs are on its own sheets."
)


def _views(layout: Layout, project: Project, results: Results) -> list[Flowable]:
    whole = figures.whole(layout, WIDTH)
    count = min(math.ceil((layout.end - layout.start) / _LONGEST_VIEW), _MOST_VIEWS)
    step = (whole.end - whole.start) / count
    story = heading("Elevation, plan and ratios", 1, 340)
    for index in range(count):
        span = figures.Span(whole.start + index * step, whole.start + (index + 1) * step, WIDTH / 0.68)
        story.append(CondPageBreak(310))
        for figure, height in zip(figures.LAYOUT_FIGURES, (160, 60, 85), strict=True):
            story.append(FigureBox(figure(layout, project, results, span, project.units), WIDTH, height, False))
    return story


def _schedule(results: Results, along: Along, project: Project) -> list[Flowable]:
    system, schedule = project.units, results.detail(Schedule)
    assert schedule
    rows = []
    for (name, length), run in groupby(along.slabs, lambda slab: (slab.section, round(slab.length, 2))):
        slabs = list(run)
        check = worst(slab.governing for slab in slabs if slab.governing)
        outcome = (f"{check.subject.group} › {check.subject.title}", summary.outcome(check)) if check else ("", "")
        rows.append((slabs[0].start, slabs[-1].end, name, len(slabs), length, *outcome))
    ends = (("From", dim.STATION), ("To", dim.STATION))
    columns = (
        *ends,
        ("Section", None),
        ("Count", dim.COUNT),
        ("Length", dim.LENGTH),
        ("Governs", None),
        ("Ratio", None),
    )
    story = tabulation(Tabulation("Slabs", columns, rows), system)
    sizes = (("Lowest", dim.LENGTH), ("Tallest", dim.LENGTH), ("Reinforcement", dim.LENGTH))
    zones = []
    for item in schedule.zones:
        zone, wall = item.zone, project.section(item.zone.section).wall
        reach = (zone.reinforcement_length or wall.reinforcement_length) if wall else "—"
        zones.append((zone.start, zone.end, zone.section, item.lowest, item.tallest, reach))
    story += tabulation(Tabulation("Zones", (*ends, ("Section", None), *sizes), zones), system)
    keys = [key for key in ITEMS if schedule.totals[key]]
    amounts: list[tuple[float | str, ...]] = [
        (item.zone.start, item.zone.end, *(item.amounts[key] for key in keys)) for item in schedule.zones
    ]
    amounts.append(("In all", "", *(schedule.totals[key] for key in keys)))
    title = f"Quantities, with cost in {project.prices.currency}"
    story += tabulation(Tabulation(title, (*ends, *(ITEMS[key] for key in keys)), amounts), system)
    if schedule.unpriced:
        story.append(blocks.note(f"The cost leaves out what has no price: {', '.join(schedule.unpriced)}."))
    return story


def _profile(layout: Layout, system: System) -> Flowable:
    """In two columns, to halve a long profile's pages."""
    kinds = (dim.STATION, dim.LENGTH, dim.LENGTH, dim.LENGTH)[: len(layout.profile[0])]
    names = ("Station", "Roadway", "Pad", "Ground")
    heads = [wording.head(name, kind, system) for name, kind in zip(names, kinds, strict=False)]

    def cells(row: tuple[float, ...]) -> list[str]:
        return [station(row[0], system), *(f"{value / dim.LENGTH.unit(system).size:.3f}" for value in row[1:])]

    rows = [cells(row) for row in layout.profile]
    half = math.ceil(len(rows) / 2)
    rows.append([""] * len(kinds))
    return blocks.table(heads * 2, [rows[index] + rows[half + index] for index in range(half)], ())


def _calculations(layout: Layout, results: Results, along: Along, system: System) -> list[Flowable]:
    governed: dict[Place, list[list[Check]]] = {}
    story: list[Flowable] = []
    for family in checks.families(results.checks.values()):
        check = checks.leader(family)
        if place := along.places.get(check.id):
            governed.setdefault(place, []).append(family)
        else:
            story += Writer(system).check(check)
    for place in sorted(governed, key=lambda place: place.station):
        writer = Writer(system)
        story += heading(f"Calculation at station {station(place.station, system)}", 1, 130)
        story.append(blocks.text(wording.place_words(full_place(layout, place), system)))
        for family in governed[place]:
            check = checks.leader(family)
            story += writer.check(check, f"{check.subject.group} › {checks.family_title(family)}")
            story += checks.layer_table(family, system) if len(family) > 1 else []
    return story
