"""The screen's elevation and plan of a wall, on named layers, for the plan set and for DXF."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from copestone.core.calc.results import Results
from copestone.core.engine.layout import places
from copestone.core.engine.layout.along import zone_faults
from copestone.core.engine.layout.columns import Column, columns_of
from copestone.core.figures import layout as views
from copestone.core.figures.drawing.marks import Bounds, Dim, Fill, Label, Line, Mark, Sign, Strokes
from copestone.core.figures.level_wall import facing
from copestone.core.figures.level_wall.scale import StationRange, columns_within
from copestone.core.figures.plans.drafting import SCREEN_POINT
from copestone.core.figures.plans.scales import plan_length
from copestone.core.model.fields import Point
from copestone.core.model.layout import GROUND, PAD, ROADWAY, STATION, Layout, Obstruction
from copestone.core.model.project import Project
from copestone.core.sketch import placing
from copestone.core.sketch.polygon import bounds, rectangle
from copestone.core.units.dimensions import System
from copestone.core.units.format import station
from copestone.core.units.registry import FT

LayeredMark = tuple[str, Mark]

# By style. What is in neither is the screen's own: tints, locks, and notes that are left out where they crowd.
_ELEVATION = {
    **dict.fromkeys(("face", "joint", "panel_joint"), "FACING"),
    "top_of_wall": "TOP-OF-WALL",
    "facing": "BARRIER",
    "thin": "BARRIER-JOINTS",
    "coping": "COPING",
    "pad": "LEVELING-PAD",
    "ground": "ROADWAY",
    "grade": "GROUND",
    "support": "SUPPORTS",
    "layer_thin": "SOIL-REINFORCEMENT",
    **dict.fromkeys(("tie_point", "skewed"), "TIES"),
    "lost": "TIES-UNUSED",
    "obstruction": "OBSTRUCTIONS",
    **dict.fromkeys(("series_orange", "crowded_joint"), "JOINTS"),
    "end_region": "END-REGIONS",
    **dict.fromkeys(("ghost", "guide"), "GUIDES"),
}
_PLAN = {
    **dict.fromkeys(("reinforced", "layer_thin", "skewed_strip"), "SOIL-REINFORCEMENT"),
    "lost_strip": "TIES-UNUSED",
    "facing": "SLAB",
    "joint": "GUIDES",
    "obstruction": "OBSTRUCTIONS",
    **dict.fromkeys(("series_orange", "crowded_joint"), "JOINTS"),
}


def span_at(start: float, end: float, point: float) -> StationRange:
    """For paper on which a point is this long. With no height to fit, the figure keeps its true shape."""
    return StationRange(start, end, (end - start) / point / SCREEN_POINT, tall=1.0)


def columns_in(layout: Layout, project: Project, span: StationRange) -> Sequence[Column]:
    return columns_within(columns_of(layout, project), span.start + 1e-6, span.end - 1e-6)


def elevation_window(layout: Layout, project: Project, start: float, end: float) -> Bounds:
    rows = places.rows_within(layout.profile, start, end)
    pads = [column.pad for column in columns_within(columns_of(layout, project), start + 1e-6, end - 1e-6)]
    barriers = (project.section(zone.section).barrier for zone in layout.zones)
    high = max(row[ROADWAY] for row in rows) + max([4 * FT, *(barrier.top + 1 * FT for barrier in barriers if barrier)])
    return start, min(*pads, *(min(row[PAD:]) for row in rows), high) - facing.PAD_THICKNESS, end, high


def elevation_marks(layout: Layout, project: Project, span: StationRange) -> Iterator[LayeredMark]:
    """Seen with the stations rising to the right. Each panel is a closed outline."""
    drawing, columns = (
        views.elevation(layout.but(piers=()), project, Results(), span, project.units),
        columns_in(layout, project, span),
    )
    yield from (("FACING", mark) for mark in facing.outlines(columns))
    for mark in (*drawing.backdrop, *drawing.marks):
        if isinstance(mark, Label | Dim | Sign):
            continue
        if mark.style in _ELEVATION and not (mark.style == "panel_joint" and not columns[0].facing.is_block):
            yield _ELEVATION[mark.style], mark
    rows = places.rows_within(layout.profile, span.start, span.end)
    if layout.has_ground and not columns:
        yield "GROUND", Line([(row[STATION], row[GROUND]) for row in rows], "grade")
    yield from (("PANEL-MARKS", mark) for mark in facing.panel_marks(columns, span, span.point))
    _, low, _, high = elevation_window(layout, project, span.start, span.end)
    for thing in (thing for thing in layout.obstructions if span.start <= thing.station <= span.end):
        level = places.row_at(layout.profile, thing.station)[ROADWAY]
        yield "GUIDES", Line([(thing.station, level - thing.top), (thing.station, high)], "guide")
        yield "OBSTRUCTIONS", Label((thing.station, high), _obstruction_words(thing, project.units), toward=(0, 1))
    for pier in layout.piers:
        left, right = pier.station - pier.width / 2, pier.station + pier.width / 2
        yield "PIER", Strokes([(x, y) for x in (left, right) for y in (low, high)], "guide")
        if span.start <= pier.station <= span.end:
            width, offset = (plan_length(size, project.units) for size in (pier.width, pier.offset))
            words = f"Pier in front, Sta. {station(pier.station, project.units)}, {width} wide,\n"
            yield "PIER", Label((left, high), f"{words}{offset} from the barrier's top traffic corner", toward=(0, 1))
    for fault in zone_faults(layout):
        start, end = max(fault.start, span.start), min(fault.end, span.end)
        if start < end:
            yield "PROBLEMS", Fill(rectangle(start, low, end, high), "doubtful")
            yield (
                "PROBLEMS",
                Label(((start + end) / 2, (low + high) / 2), f"{fault.kind} in the zones", "fault", (0, 0)),
            )


def _obstruction_words(thing: Obstruction, system: System) -> str:
    def extent(near: float, far: float | None) -> str:
        return f"{plan_length(near, system)} {'and more' if far is None else f'to {plan_length(far, system)}'}"

    return (
        f"{thing.kind.capitalize()}, Sta. {station(thing.station, system)}, {plan_length(thing.width, system)} wide,\n"
        f"{extent(thing.front, thing.back)} behind the facing,\n{extent(thing.top, thing.bottom)} below the roadway"
    )


def plan_marks(layout: Layout, project: Project, span: StationRange) -> tuple[list[LayeredMark], Bounds]:
    """y is the distance behind the facing."""
    drawing = views.plan(layout, project, Results(), span, project.units)
    marks: list[LayeredMark] = [
        (_PLAN[mark.style], mark)
        for mark in (*drawing.backdrop, *drawing.marks)
        if not isinstance(mark, Dim | Label) and mark.style in _PLAN
    ]
    reach = max((y for _, mark in marks if isinstance(mark, Fill) for _, y in mark.points), default=0.0)
    nearest = 0.0
    for pier in (pier for pier in layout.piers if span.start <= pier.station <= span.end):
        zones = (zone for zone in layout.zones if zone.start <= pier.station <= zone.end)
        section = next((project.section(zone.section) for zone in zones), None)
        if section and section.barrier:
            corner = max(section.barrier.corners, key=lambda point: (round(point[1], 3), point[0]))
            y = corner[0] - pier.offset - placing.facing(section).back
            left, right = pier.station - pier.width / 2, pier.station + pier.width / 2
            # Only its near face is known.
            marks.append(("PIER", Line([(left, y - 1 * FT), (left, y), (right, y), (right, y - 1 * FT)], "concrete")))
            marks.append(("PIER", Label((min(right, span.end), y), "Face of pier", toward=(1, 0))))
            nearest = min(nearest, y - 1 * FT)
    return marks, (span.start, nearest, span.end, reach)


def plan_edges(marks: Sequence[LayeredMark], at: float) -> list[tuple[float, str]]:
    """The lines of a plan that begins at a station, each with its distance behind the facing."""
    names, found = {"facing": "Heel of slab", "reinforced": "End of reinforcement"}, {}
    for _, mark in marks:
        if isinstance(mark, Fill) and mark.style in names:
            left, _, right, high = bounds(tuple(mark.points))
            if high and left - 1e-3 <= at < right - 1e-3:
                found[names[mark.style]] = high
    return sorted((distance, words) for words, distance in found.items())


def slab_dimensions(layout: Layout, project: Project, span: StationRange, high: float) -> Iterator[tuple[int, Dim]]:
    """Each run of equal slabs that lies wholly in view, with the number of them."""
    slabs = [
        slab for slab in places.slabs_of(layout, project) if slab[0] > span.start - 1e-3 and slab[1] < span.end + 1e-3
    ]

    def top(at: float) -> Point:
        return at, places.row_at(layout.profile, at)[ROADWAY] + 3.6 * FT

    for _, group in groupby(slabs, lambda slab: round(slab[1] - slab[0], 3)):
        run = list(group)
        yield len(run), Dim(top(run[0][0]), top(run[-1][1]), "x", high, 10, "<>")
