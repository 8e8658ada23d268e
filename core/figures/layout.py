"""A wall along its stations: the elevation, the plan, and the strip of demand over capacity."""

import math
from collections.abc import Iterator
from itertools import groupby, pairwise

import numpy as np

from copestone.core.calc.results import Check, Results
from copestone.core.engine.concrete.barrier.pier import OFFSET
from copestone.core.engine.layout import places
from copestone.core.engine.layout.along import Along
from copestone.core.engine.layout.columns import columns_of
from copestone.core.engine.layout.panel_joints import built_joints
from copestone.core.engine.layout.places import ProfilePoint
from copestone.core.figures.drawing.marks import Axis, Drawing, Fill, Label, Line, Mark, Sign, Strokes
from copestone.core.figures.level_wall.elevation import backdrop, built_wall, headroom, written
from copestone.core.figures.level_wall.plan import longest, plan_backdrop
from copestone.core.figures.level_wall.ratios import HIGHEST_RATIO, failure_marks, ratio_line, statuses_of
from copestone.core.figures.level_wall.scale import LINE
from copestone.core.figures.level_wall.scale import StationRange as StationRange
from copestone.core.memo import Same, remembered
from copestone.core.model.fields import Point
from copestone.core.model.layout import GROUND, PAD, ROADWAY, STATION, Layout, Zone
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.wall import Wall
from copestone.core.sketch.polygon import rectangle
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import entered
from copestone.core.units.registry import FT


def whole(layout: Layout, points: float) -> StationRange:
    """A short wall with level courses gets room beside it, so that its panels keep their shape."""
    length = layout.end - layout.start
    pad = length * 0.015
    if layout.is_level and length < 300 * FT:
        pad = max(pad, (4 * (max(map(places.height, layout.profile)) + 4 * FT) - length) / 2)
    return StationRange(layout.start - pad, layout.end + pad, points)


def profile_line(rows: list[ProfilePoint], column: int, raised: float = 0.0) -> list[Point]:
    return [(row[STATION], row[column] + raised) for row in rows]


def _band(rows: list[ProfilePoint], low: float, high: float) -> list[Point]:
    return profile_line(rows, ROADWAY, high) + profile_line(rows[::-1], ROADWAY, low)


def _every(start: float, end: float, step: float, origin: float) -> Iterator[float]:
    return (
        origin + step * index
        for index in range(math.ceil((start - origin) / step), math.floor((end - origin) / step) + 1)
    )


def _zones(layout: Layout, project: Project, span: StationRange) -> Iterator[tuple[Zone, Section, list[ProfilePoint]]]:
    for zone in layout.zones:
        if rows := places.rows_within(layout.profile, max(zone.start, span.start), min(zone.end, span.end)):
            yield zone, project.section(zone.section), rows


def _joint_style(layout: Layout, span: StationRange) -> str:
    """On a level wall, joints that crowd the page are drawn lightly."""
    apart = (layout.end - layout.start) / (len(layout.joints) + 1)
    return "crowded_joint" if layout.is_level and not span.shows(apart / 2) else "series_orange"


def _on_the_roadway(layout: Layout, stations: list[float]) -> Iterator[Point]:
    along, roadway, *_ = zip(*layout.profile, strict=True)
    return zip(stations, np.interp(stations, along, roadway).tolist(), strict=True)


def elevation(layout: Layout, project: Project, results: Results, span: StationRange, system: System) -> Drawing:
    if columns := columns_of(layout, project):
        wall = built_wall(layout, columns, project.sections)
        low, top, rise = levels = headroom(wall, in_view := span._replace(part=None))
        behind, room = backdrop(wall, statuses_of(results), span, levels), 0.55 * LINE * rise
        bounds, high = (span.start, low, span.end, top), top - 1.55 * room
        layout, notes = layout.but(joints=built_joints(layout, project)), written(wall, in_view, levels, system)
    else:
        bare = Project.model_construct(sections=project.sections)
        low, high, behind = _backdrop(layout.but(joints=(), piers=()), bare, span)
        room = (high - low) * 0.08
        bounds = (span.start, low - room, span.end, high + 1.5 * room)
        notes = ()
    drawing = Drawing("Elevation", bounds, [*notes], (None, Axis("Elevation", dim.LENGTH, system)), backdrop=behind)
    slabs = [slab for slab in layout.slabs if slab[1] > span.start and slab[0] < span.end]
    for zone, section, within in _zones(layout, project, span):
        first = within[0]
        drawing.add(*_units(layout, section, within, slabs, span))
        if first[STATION] == zone.start:
            drawing.add(Line([(zone.start, first[PAD]), (zone.start, high + room)], "guide" if columns else "ghost"))
        if span.shows((within[-1][STATION] - first[STATION]) / 20):
            drawing.add(Label((first[STATION], high + 0.5 * room), zone.section, "editable", (1, 0)))
    joints = _on_the_roadway(layout, [x for x in layout.joints if span.start <= x <= span.end])
    drawing.add(
        Strokes(
            [point for x, y in joints for point in ((x, y - 2 * FT), (x, y + 3.6 * FT))], _joint_style(layout, span)
        )
    )
    for pier in layout.piers:
        road = places.row_at(layout.profile, pier.station)[ROADWAY]
        drawing.add(
            Fill(
                rectangle(pier.station - pier.width / 2, road + 3 * FT, pier.station + pier.width / 2, high + 9 * room),
                "support",
            )
        )
        drawing.add(Label((pier.station + pier.width / 2, high + room), "pier", "muted", (1, 0)))
    _faults(drawing, results)
    return drawing


@remembered
def _backdrop(layout: Layout, project: Project, span: StationRange) -> tuple[float, float, tuple[Mark, ...]]:
    """The lowest and highest levels, and all that stays the same while a joint or a pier is dragged."""
    low = min(min(row[PAD:]) for row in layout.profile)
    high = max(row[ROADWAY] for row in layout.profile) + 5 * FT
    rows = places.rows_within(layout.profile, span.start, span.end)
    marks: list[Mark] = [Fill(profile_line(rows, ROADWAY) + profile_line(rows[::-1], PAD), "face")]
    for _, section, within in _zones(layout, project, span):
        if section.wall:
            marks += _facing(layout, section.wall, within, span)
        if section.barrier:
            marks.append(Fill(_band(within, 0, section.barrier.top), "facing"))
        if section.moment_slab:
            marks.append(Fill(_band(within, -section.moment_slab.underside, 0), "support"))
    if layout.has_ground and rows:
        deep = [(row[STATION], low - 50 * FT) for row in (rows[-1], rows[0])]
        marks.append(Fill([*profile_line(rows, GROUND), *deep], "earth"))
    return low, high, (*marks, Line(profile_line(rows, PAD), "support"), Line(profile_line(rows, ROADWAY), "ground"))


def _facing(layout: Layout, wall: Wall, rows: list[ProfilePoint], span: StationRange) -> list[Mark]:
    joints: list[Point] = []
    if not wall.blocks and span.shows(wall.panel_size):
        for x in _every(rows[0][STATION], rows[-1][STATION], wall.panel_size, layout.start):
            row = places.row_at(layout.profile, x)
            stagger = round((x - layout.start) / wall.panel_size) % 2 * wall.panel_size / 2
            joints += [(x, row[PAD]), (x, row[ROADWAY])]
            for y in _every(row[PAD] + 1, row[ROADWAY] - 2 * FT, wall.panel_size, layout.profile[0][PAD] + stagger):
                joints += [(x, y), (min(x + wall.panel_size, rows[-1][STATION]), y)]
    layers: list[Point] = []
    if span.shows(60 * FT):
        tallest = max(map(places.height, rows))
        depths = [layer.depth for layer in wall.at_height(tallest).layers]
        for a, b in places.pieces(rows, places.layer_thresholds(wall, tallest)):
            middle = (places.height(a) + places.height(b)) / 2
            for depth in depths[: None if middle > wall.height else len(wall.layers)]:
                if depth < middle:
                    layers += [(a[STATION], a[ROADWAY] - depth), (b[STATION], b[ROADWAY] - depth)]
    return [Strokes(joints, "joint"), Strokes(layers, "layer_thin")]


def _units(
    layout: Layout, section: Section, rows: list[ProfilePoint], slabs: list[Point], span: StationRange
) -> list[Mark]:
    """The joints between barrier units, and the end regions beside them."""
    barrier, first, last, unit = section.barrier, rows[0][STATION], rows[-1][STATION], section.unit_length
    if not barrier or not span.shows(section.barrier_length or 20 * FT):
        return []
    marks: list[Mark] = []
    strokes: list[Point] = []
    top = barrier.top
    for start, end in (slab for slab in slabs if slab[1] > first and slab[0] < last):
        cuts = [*(_every(start, end - 1, unit, start) if unit else [start]), end]
        if apart := barrier.joint_spacing:
            cuts = [*(x for a, b in pairwise(cuts) for x in _every(a, b - 1, apart, a)), end]
        for x in (x for x in cuts if first <= x <= last):
            road = places.row_at(layout.profile, x)[ROADWAY]
            strokes += [(x, road), (x, road + top)]
            if barrier.end_length and (
                near := places.rows_within(
                    layout.profile, max(x - barrier.end_length, start), min(x + barrier.end_length, end)
                )
            ):
                marks.append(Fill(_band(near, 0, top), "end_region"))
    return [*marks, Strokes(strokes, "thin")]


def _faults(drawing: Drawing, results: Results) -> None:
    along, (_, low, _, high) = results.detail(Along), drawing.bounds
    for fault in along.faults if along else ():
        drawing.add(Fill(rectangle(fault.start, 2 * low - high, fault.end, 2 * high - low), "doubtful"))
        drawing.add(Label(((fault.start + fault.end) / 2, (low + high) / 2), fault.kind, "doubtful", (0, 1)))


def _length(zone: Zone, section: Section) -> float:
    return (zone.reinforcement_length or section.wall.reinforcement_length) if section.wall else 0.0


def _slab_width(section: Section) -> float:
    return slab_shape(section).width if section.barrier and section.moment_slab else 0.0


def plan(layout: Layout, project: Project, results: Results, span: StationRange, system: System) -> Drawing:
    widths = {name: _slab_width(project.section(name)) for name in {zone.section for zone in layout.zones}}
    widest = max([8 * FT, *widths.values(), *(_length(zone, project.section(zone.section)) for zone in layout.zones)])
    if columns := columns_of(layout, project):
        widest = max(8 * FT, *widths.values(), longest(Same(columns)))
    behind: list[Mark] = []
    drawing = Drawing(
        "Plan", (span.start, -0.06 * widest, span.end, widest * 1.08), axes=(None, Axis("Plan", dim.LENGTH, system))
    )
    for zone, section, rows in () if columns else _zones(layout, project, span):
        start, end, length = rows[0][STATION], rows[-1][STATION], _length(zone, section)
        behind.append(Fill(rectangle(start, 0, end, length), "reinforced"))
        behind.append(Fill(rectangle(start, 0, end, widths[zone.section]), "facing"))
        if length and span.shows((end - start) / 10):
            where = ((start + end) / 2, (length + widths[zone.section]) / 2)
            drawing.add(Label(where, f"L = {entered(length, dim.LENGTH, system)}", "layer", (0, 0)))
    drawing.backdrop = tuple(behind)
    if columns:
        wall = built_wall(layout, columns, project.sections)
        drawing.backdrop = plan_backdrop(wall, tuple(sorted(widths.items())), span, system)
        layout = layout.but(joints=built_joints(layout, project))
    reach = max(widths.values(), default=0.0) or widest / 4
    drawing.add(
        Strokes(
            [point for x in layout.joints if span.start <= x <= span.end for point in ((x, 0), (x, reach))],
            _joint_style(layout, span),
        )
    )
    _faults(drawing, results)
    return drawing


def _shown(check: Check | None) -> float:
    if check is None or (check.subject.rule and check.status == "pass"):
        return 0.0
    return min(HIGHEST_RATIO if check.ratio is None else check.ratio, HIGHEST_RATIO * 0.94)


def _wall_line(run: list[Point]) -> list[Mark]:
    """Each stretch that fails is marked."""
    marks: list[Mark] = [Line(run, "series_accent")]
    over = [points for fails, group in groupby(run, lambda point: point[1] > 1) if fails and (points := list(group))]
    for points in over:
        top = max(points, key=lambda point: point[1])
        marks += [Line(points, "fault"), Sign(top, "dot", "series_fail"), Label(top, "✗", "fail")]
    return marks


def _parallel_ratios(along: Along, span: StationRange) -> Iterator[Mark]:
    run: list[Point] = []
    for x, ratio in along.heights.strip:
        if not math.isnan(ratio):
            run.append((x, min(ratio, HIGHEST_RATIO * 0.97)))
        elif run:
            if run[-1][0] > span.start and run[0][0] < span.end:
                yield from _wall_line(run)
            run = []
    yield from (Fill(rectangle(start, 0, end, HIGHEST_RATIO), "doubtful") for start, end in along.heights.unknown)


def strip(layout: Layout, project: Project, results: Results, span: StationRange, system: System) -> Drawing:
    axes = (
        Axis("Station (shaded: barrier and slab; line: wall; squares: slip surfaces)", dim.STATION, system),
        Axis("Ratio", dim.NUMBER, system),
    )
    drawing = Drawing("Demand / capacity", (span.start, 0, span.end, HIGHEST_RATIO), axes=axes)
    along = results.detail(Along)
    if not along:
        return drawing
    steps: list[Point] = []
    for slab in (slab for slab in along.slabs if slab.end > span.start and slab.start < span.end):
        check, level = slab.governing, _shown(slab.governing)
        passes = check is None or check.status == "pass"
        top = level if passes else 0.0
        if span.shows(slab.length) or not steps or steps[-1][0] != slab.start:
            steps += [(slab.start, 0), (slab.start, top), (slab.end, top), (slab.end, 0)]
        else:
            # Too narrow to tell apart, slabs share one outline.
            steps.pop()
            if steps[-1][1] == top:
                steps.pop()
            else:
                steps.append((slab.start, top))
            steps += [(slab.end, top), (slab.end, 0)]
        if check and not passes:
            style, mark = ("fail", "✗") if check.status == "fail" else ("doubtful", "?")
            drawing.add(
                Fill(rectangle(slab.start, 0, slab.end, level), style, "failing"),
                Label(((slab.start + slab.end) / 2, 0.45), mark, style, (0, 0)),
            )
    if steps:
        drawing.marks.insert(0, Fill(steps, "pass"))
    if along.columns:
        drawing.backdrop = ratio_line(Same(along.heights), span)
        drawing.add(*failure_marks(Same(along.columns), span._replace(part=None)))
    else:
        drawing.add(*_parallel_ratios(along, span))
    for x, check in along.searched:
        drawing.add(Sign((x, _shown(check)), "square", "series_violet" if check.status == "pass" else "series_fail"))
        if check.status == "fail":
            drawing.add(Label((x, _shown(check)), "✗", "fail"))
    pier = results.checks.get(OFFSET.id)
    if pier and pier.status != "pass" and pier.station is not None:
        drawing.add(
            Sign((pier.station, _shown(pier)), "triangle", "series_fail"),
            Label((pier.station, _shown(pier)), "pier", "fail"),
        )
    drawing.add(Line([(span.start, 1), (span.end, 1)], "limit"))
    _faults(drawing, results)
    return drawing


LAYOUT_FIGURES = (elevation, plan, strip)
