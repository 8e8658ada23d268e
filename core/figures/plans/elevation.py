"""A wall's elevation over its plan, broken into sheets at match lines."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from operator import attrgetter

from copestone.core.engine.layout import places
from copestone.core.engine.layout.columns import Column, columns_of
from copestone.core.engine.layout.panel_joints import column_edges
from copestone.core.figures.drawing.flatten import ticks
from copestone.core.figures.drawing.marks import Dim, Label
from copestone.core.figures.level_wall.notes import elevation_text
from copestone.core.figures.level_wall.scale import StationRange, alike, columns_within
from copestone.core.figures.plans import wall_marks
from copestone.core.figures.plans.blocks import titled
from copestone.core.figures.plans.drafting import Drafter
from copestone.core.figures.plans.plate import BODY, SMALL, Linework, Plate, Ruler
from copestone.core.figures.plans.scales import PlanScale, plan_length, scales_of
from copestone.core.model.fields import Point
from copestone.core.model.layout import GROUND, PAD, ROADWAY, Layout
from copestone.core.model.project import Project
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import number, station

# Beside the wall: the names of the bands, and the match lines. Under it: the bands, and the titles.
_LEFT, _RIGHT, _BELOW = 92.0, 26.0, 330.0
_BAND, _TURNED_BAND = 13.0, 44.0
PLAN_EDGE = "Plan: back of facing"
# The ratios of the largest scale, and of the one for a wall that does not fit a sheet at any larger.
_LARGEST, _USUAL = 48, {"US": 120, "SI": 100}


def usual_scale(system: System) -> PlanScale:
    return next(scale for scale in scales_of(system) if scale.ratio == _USUAL[system])


def sheet_breaks(layout: Layout, project: Project, room: Point) -> tuple[PlanScale, list[float]]:
    """One scale for the whole wall, and the stations of its ends and match lines."""
    scales = [scale for scale in scales_of(project.units) if scale.ratio >= _LARGEST]
    for scale in scales:
        longest = (room[0] - _LEFT - _RIGHT) * scale.point
        if scale.ratio < _USUAL[project.units] and layout.end - layout.start > longest:
            continue
        breaks = _breaks(layout, project, longest)
        if all(_height(layout, project, *ends) <= (room[1] - _BELOW) * scale.point for ends in pairwise(breaks)):
            break
    return scale, breaks


def _height(layout: Layout, project: Project, start: float, end: float) -> float:
    _, low, _, high = wall_marks.elevation_window(layout, project, start, end)
    return high - low


def _breaks(layout: Layout, project: Project, longest: float) -> list[float]:
    """A match line stands on a slab joint if one is near, and else on a panel joint."""
    joints, breaks = [start for start, _ in places.slabs_of(layout, project)], [layout.start]
    edges = column_edges(layout, project)
    while (rest := layout.end - breaks[-1]) > longest + 1e-6:
        start = breaks[-1]
        even = start + rest / math.ceil(rest / longest)
        near = [x for x in joints if start + 0.7 * longest <= x <= start + longest]
        near = near or [x for x in edges if start < x <= start + longest] or [even]
        breaks.append(min(near, key=lambda x: (x < even - 1e-6, abs(x - even))))
    return [*breaks, layout.end]


def elevation_plate(
    layout: Layout, project: Project, ends: Point, scale: PlanScale, sheet: int, ruler: Ruler, with_plan: bool = True
) -> Plate:
    """`sheet` is its own number, from which its match lines name their neighbors."""
    system, span = project.units, wall_marks.span_at(*ends, scale.point)
    window = wall_marks.elevation_window(layout, project, *ends)
    drafter = Drafter(ruler, scale, system, window)
    plate, marks = drafter.plate, list(wall_marks.elevation_marks(layout, project, span))
    left, low, right, high = (edge / scale.point for edge in window)
    _levels(plate, left - 22, window[1], window[3], project)
    drafter.draw(pair for pair in marks if not isinstance(pair[1], Label))
    for layer, mark in marks:
        if isinstance(mark, Label) and layer == "PANEL-MARKS":
            # Each has a clear place inside its own panel.
            plate.write(drafter.paper(mark.at), mark.text, SMALL, 0.5, layer=layer, masks=True)
    for at, x, way, other in ((ends[0], left, -1, sheet - 1), (ends[1], right, 1, sheet + 1)):
        words = f"Match line Sta. {station(at, system)}, see sheet {other}"
        if at in (layout.start, layout.end):
            words = f"{'Begin' if way < 0 else 'End'} wall Sta. {station(at, system)}"
        else:
            plate.rule((x, low - 8), (x, high + 8), style="match_line", layer="MATCH-LINES")
        caption = plate.caption((x + way * 9, low), words, turned=True, layer="MATCH-LINES")
        plate.add(caption)
    drafter.draw(pair for pair in marks if isinstance(pair[1], Label) and pair[0] != "PANEL-MARKS")
    # After the notes, whose leaders could not pass their words.
    drafter.dimensions(list(_slabs(layout, project, span, window[3])))
    floor = _Bands(plate, span, plate.bounds[1] - 8).fill(layout, project)
    plan = _plan(layout, project, span, scale, ruler) if with_plan else None
    if plan:
        plate.put(plan, plan.bounds[0], floor - 14)
    return titled(plate, _title(layout, project, "elevation and plan" if plan else "elevation", ends), system, 600)


def plan_plate(layout: Layout, project: Project, ends: Point, scale: PlanScale, ruler: Ruler) -> Plate | None:
    """By itself, for a wall that is too tall to have it under the elevation."""
    plate = _plan(layout, project, wall_marks.span_at(*ends, scale.point), scale, ruler)
    if not plate:
        return None
    _Bands(plate, wall_marks.span_at(*ends, scale.point), plate.bounds[1] - 8).fill(layout, project, with_levels=False)
    return titled(plate, _title(layout, project, "plan", ends), project.units, 600)


def _title(layout: Layout, project: Project, view: str, ends: Point) -> str:
    return f"{layout.name}: {view}, Sta. {station(ends[0], project.units)} to {station(ends[1], project.units)}"


def _plan(layout: Layout, project: Project, span: StationRange, scale: PlanScale, ruler: Ruler) -> Plate | None:
    marks, window = wall_marks.plan_marks(layout, project, span)
    if not window[3]:
        return None
    drafter = Drafter(ruler, scale, project.units, window)
    edge, reached = span.start / scale.point - 7, 2.0
    drafter.plate.write((edge, reached), PLAN_EDGE, align=1)
    for distance, words in wall_marks.plan_edges(marks, span.start):
        reached = max(distance / scale.point, reached + 1.3 * BODY)
        drafter.plate.write((edge, reached), words, align=1)
    drafter.draw(marks)
    return drafter.plate


def _slabs(layout: Layout, project: Project, span: StationRange, high: float) -> Iterator[Dim]:
    if any(project.section(zone.section).barrier for zone in layout.zones):
        for count, mark in wall_marks.slab_dimensions(layout, project, span, high):
            each = plan_length((mark.end[0] - mark.start[0]) / count, project.units)
            if mark.end[0] - mark.start[0] > 150 * span.point:
                mark = mark._replace(text=f"{count} slabs at {each} = <>" if count > 1 else "Slab <>")
            yield mark


def _levels(plate: Plate, x: float, low: float, high: float, project: Project) -> None:
    assert plate.scale
    unit, point = dim.LENGTH.unit(project.units), plate.scale.point
    strokes = [(x, low / point), (x, high / point)]
    for value in ticks(low / unit.size, high / unit.size, (high - low) / point / 24):
        y = value * unit.size / point
        strokes += (x - 3, y), (x, y)
        plate.write((x - 5, y), number(value, 8), align=1)
    plate.add(Linework("strokes", strokes, "thin", "GUIDES"))
    plate.write((x, high / point + 12), f"Elevation, {unit.label}", align=1)


class _Bands:
    """Rows of figures under the wall, each in line with what it describes."""

    def __init__(self, plate: Plate, span: StationRange, top: float) -> None:
        assert plate.scale
        self.plate, self.span, self.top, self.point = plate, span, top, plate.scale.point

    def fill(self, layout: Layout, project: Project, with_levels: bool = True) -> float:
        """Gives the level of the foot of the last."""
        system, span = project.units, self.span
        columns = wall_marks.columns_in(layout, project, span)
        zones = [(max(z.start, span.start), min(z.end, span.end), z) for z in layout.zones]
        zones = [zone for zone in zones if zone[0] < zone[1]]
        pads = list(alike(columns, lambda column: round(column.pad, 3)))
        lengths = [(a, b, first.length) for a, b, first in alike(columns, lambda column: round(column.length, 3))]
        if columns:
            self._cells("Column", [(column.start, column.end, str(column.index + 1)) for column in columns])
            if with_levels:
                self._cells("Top of pad", [(a, b, elevation_text(first.pad, system)) for a, b, first in pads])
        elif not columns_of(layout, project):
            walls = ((a, b, zone, project.section(zone.section).wall) for a, b, zone in zones)
            lengths = [(a, b, z.reinforcement_length or wall.reinforcement_length) for a, b, z, wall in walls if wall]
        self._cells("Reinforcement length", [(a, b, plan_length(length, system)) for a, b, length in lengths])
        self._cells("Section", [(a, b, zone.section) for a, b, zone in zones])
        # In order of importance, since one that has no room is left to the schedules.
        stations = [span.start, span.end, *(step.start for step in pads), *(start for start, _, _ in lengths)]
        stations += [start for start, _ in places.slabs_of(layout, project)] + [row[0] for row in layout.profile]
        kept: list[float] = []
        for at in stations:
            index = bisect_left(kept, at)
            beside = kept[max(index - 1, 0) : index + 1]
            if span.start <= at <= span.end and all(abs(at - other) > 1.3 * BODY * self.point for other in beside):
                kept.insert(index, at)
        if with_levels:
            self._elevations(layout, project, columns, kept)
        self._figures("Station", kept, [station(at, system) for at in kept])
        return self.top

    def _elevations(self, layout: Layout, project: Project, columns: Sequence[Column], kept: list[float]) -> None:
        rows = [places.row_at(layout.profile, at, ahead=at < self.span.end) for at in kept]
        bands: dict[str, Sequence[float | None]] = {"Roadway": [row[ROADWAY] for row in rows]}
        if columns:
            bands["Top of facing"] = [_level(columns, at, attrgetter("top")) for at in kept]
            bands["Ground in front"] = [_level(columns, at, attrgetter("ground")) for at in kept]
        if layout.has_ground:
            bands["Ground in front"] = [row[GROUND] for row in rows]
        if not columns:
            bands["Top of pad"] = [row[PAD] for row in rows]
        for name, levels in bands.items():
            words = ["" if level is None else elevation_text(level, project.units) for level in levels]
            if any(words):
                self._figures(name, kept, words)

    def _row(self, name: str, depth: float) -> float:
        left, right, top = self.span.start / self.point, self.span.end / self.point, self.top
        self.top -= depth
        self.plate.add(Linework("strokes", [(x, y) for y in (top, self.top) for x in (left, right)], "thin", "TABLES"))
        self.plate.write((left - 7, top - depth / 2), name, align=1)
        return top - depth / 2

    def _cells(self, name: str, cells: Sequence[tuple[float, float, str]]) -> None:
        """If a figure is too wide for its cell, the band is deep enough to turn it."""
        if not cells:
            return
        plate = self.plate
        sized = [(a / self.point, b / self.point, plate.caption((0, 0), words, BODY, 0.5)) for a, b, words in cells]
        turned = [caption.width for a, b, caption in sized if 1.3 * BODY < b - a < caption.width + 2]
        depth = max([_BAND, *(width + 4 for width in turned if width < _TURNED_BAND)])
        y = self._row(name, depth)
        edges = sorted({x for a, b, _ in sized for x in (a, b)})
        plate.add(Linework("strokes", [(x, y + way * depth / 2) for x in edges for way in (-1, 1)], "thin", "TABLES"))
        reached = -math.inf
        for a, b, caption in sorted(sized):
            is_turned = b - a < caption.width + 2
            if is_turned and caption.width + 3 > depth:
                lines = plate.wrapped(caption.text, max(b - a - 12, 1))
                caption, is_turned = plate.caption((0, 0), f"{lines[0]}…", BODY, 0.5), False
            caption = caption._replace(at=((a + b) / 2, y), turned=is_turned)
            if caption.box[2] - caption.box[0] < b - a - 0.5 and a >= reached - 1e-6:
                reached = b
                plate.add(caption)

    def _figures(self, name: str, stations: Sequence[float], words: Sequence[str]) -> None:
        depth = max(self.plate.ruler(text) * BODY + 8 for text in words)
        y = self._row(name, depth)
        for at, text in zip(stations, words, strict=True):
            self.plate.write((at / self.point, y), text, BODY, 0.5, turned=True)
            self.plate.rule((at / self.point, y + depth / 2), (at / self.point, y + depth / 2 - 2.5))


def _level(columns: Sequence[Column], at: float, edges: Callable[[Column], Point | None]) -> float | None:
    near = columns_within(columns, at - 1e-6, at + 1e-6)
    if not near or not (levels := edges(near[-1])):
        return None
    return levels[0] + (levels[1] - levels[0]) * (at - near[-1].start) / near[-1].width
