"""Sections and walls as DXF drawings: at full size, on layers, with dimensions that measure what they show."""

import math
import re
from collections.abc import Iterator
from itertools import groupby

from copestone.core.calc.results import Results
from copestone.core.engine.layout import places
from copestone.core.engine.layout.along import zone_faults
from copestone.core.engine.layout.columns import columns_of
from copestone.core.engine.section import check_concrete
from copestone.core.errors import InputError
from copestone.core.exchange.dxf import built_wall
from copestone.core.exchange.dxf.writer import DxfWriter, Viewport
from copestone.core.figures import layout as views
from copestone.core.figures.cross_section.bar_notes import bar_callouts, bar_notes
from copestone.core.figures.cross_section.bars import has_end_bars
from copestone.core.figures.cross_section.section import SUPPORT, WALL, section_drawing, zoom_bounds
from copestone.core.figures.drawing.marks import Arrow, Bounds, Dim, Fill, Label, Line, Mark, Strokes
from copestone.core.model.fields import Point
from copestone.core.model.layout import GROUND, PAD, ROADWAY, STATION, Layout
from copestone.core.model.project import Project
from copestone.core.model.section import SUPPORTS, Section
from copestone.core.sketch import cage, placing, polygon
from copestone.core.sketch.supports.registry import KINDS
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import entered, quantity, station
from copestone.core.units.registry import FT

# A mark's tag chooses its layer or, failing that, its style. What is in neither is left out, as are the soils' tints.
_SECTION_LAYERS = {
    **{name: name.upper() for name in ("barrier", "pier", "rail", "anchors")},
    **{tag: tag.upper() for kind in KINDS.values() for tag in kind.piece_tags or (kind.component.key,)},
    **dict.fromkeys(("panel", "facing", "thin"), "FACING"),
    **dict.fromkeys(("water", "scour"), "WATER"),
    **dict.fromkeys(("weight", "pivot", "load"), "LOADS"),
    "faults": "PROBLEMS",
    **dict.fromkeys(("guide", "zone", "girder"), "GUIDES"),
    **{f"{part} bars": "BARS" for part in ("barrier", *SUPPORTS)},
    **dict.fromkeys(("bar_end", "slab_bar_end", "tie_end", "dowel_cross"), "BAR-SYMBOLS"),
    "joint dowels": "JOINT-DOWELS",
    "shear key": "SHEAR-KEY",
    "layer": "SOIL-REINFORCEMENT",
    "ground": "GROUND",
}
_ELEVATION_LAYERS = {
    **dict.fromkeys(("face", "joint"), "FACING"),
    **dict.fromkeys(("facing", "thin"), "BARRIER"),
    "ground": "ROADWAY",
    "support": "SUPPORTS",
    "layer_thin": "SOIL-REINFORCEMENT",
    "series_orange": "JOINTS",
    "end_region": "END-REGIONS",
    "ghost": "GUIDES",
}
_PLAN_LAYERS = {"reinforced": "SOIL-REINFORCEMENT", "facing": "SLAB", "series_orange": "JOINTS"}
# How many of a figure's points its longer side takes, which sets the size of the lettering.
_PAGE = 420
_ANYWHERE = (-math.inf, -math.inf, math.inf, math.inf)
_LAYOUT_SCALE = 0.15 * FT
# Small enough for a panel to hold its mark.
_PANEL_SCALE = 0.06 * FT
# Beyond this length, panel joints would make the file slow to open, so they are left out.
_LONGEST_DETAILED = 3 * 5280 * FT


def section_dxf(section: Section, project: Project) -> bytes:
    """In inches or millimeters, at the sketch's own coordinates."""
    writer = DxfWriter(dim.SIZE, project.units)
    _section(writer, section, project, None)
    return writer.finished()


def layout_dxf(layout: Layout, project: Project) -> bytes:
    """In feet or meters. In the elevation, x is the station and y the elevation; the plan lies below it."""
    writer = DxfWriter(dim.LENGTH, project.units)
    _layout(writer, layout, project, None)
    return writer.finished()


def project_dxf(project: Project) -> bytes:
    """In inches or millimeters: the sections in a row, and each wall below them."""
    if not project.sections and not project.layouts:
        raise InputError("the project has nothing to draw")
    writer, right, floor = DxfWriter(dim.SIZE, project.units), 0.0, 0.0
    for section in project.sections:
        right, low = _section(writer, section, project, right)
        floor = min(floor, low)
    for layout in project.layouts:
        floor = _layout(writer, layout, project, floor)
    return writer.finished()


def _scale(bounds: Bounds) -> float:
    return max(bounds[2] - bounds[0], bounds[3] - bounds[1]) / _PAGE


def _section(writer: DxfWriter, section: Section, project: Project, start: float | None) -> Point:
    """Draws it from x = `start` on, and gives the lower right corner of the room that it took."""
    zooms = zoom_bounds(section)
    corners = tuple(corner for box in zooms.values() for corner in (box[:2], box[2:]))
    paths = (bar for end in (False, True) for bar in cage.cage(section, end).transverse)
    corners += tuple(point for bar in paths for point in bar.drawn)
    left, low, right, high = whole = polygon.bounds(corners)
    small, large = _scale(zooms.get(SUPPORT, whole)), _scale(zooms.get(WALL, whole)) / 1.5
    room = max(200 * small, 120 * large)
    bounds = (left - room / 6, low - room / 12, right + room / 6, high + room / 12)
    shift, floor = 0.0 if start is None else start - left + room, low
    results, system = check_concrete(section), project.units
    # An end segment differs only in its bars, so it is drawn without the wall.
    segments = [(False, section)]
    if has_end_bars(section):
        segments.append((True, cage.without_wall(section)))
    for end, shown in segments:
        detail = Viewport(bounds, (shift, 0.0), small, dim.SIZE)
        wall = detail._replace(scale=large, reads=dim.LENGTH) if section.wall else detail
        for mark in section_drawing(shown, results, system, end=end).marks:
            if isinstance(mark, Dim):
                frame = wall if mark.key.startswith(("wall.", "post_and_beam.")) else detail
                symbol = re.match(r"[A-Za-z]+ ", mark.text)
                writer.draw(mark._replace(text=f"{symbol[0] if symbol else ''}<>"), "DIMENSIONS", frame)
            elif layer := _section_layer(mark):
                writer.draw(mark, layer, detail if layer in ("LOADS", "PROBLEMS") else wall)
        for mark in _bar_marks(shown, end, small, system):
            writer.draw(mark, "BAR-MARKS", detail._replace(bounds=_ANYWHERE))
        title = [f"{section.name}, end segment" if end else section.name, *_reinforcement(shown, end, system)]
        writer.draw(Label((left, low - room / 3), "\n".join(title), toward=(1, -1)), "TEXT", wall)
        floor = min(floor, low - room - 12 * len(title) * wall.scale)
        shift += right - left + 2 * room
    return left + shift - room, floor


def _bar_marks(section: Section, end: bool, scale: float, system: System) -> Iterator[Mark]:
    """Beyond the dimensions at either side."""
    if points := [point for outline in placing.concrete_outlines(section) for point in outline]:
        left, low, right, high = polygon.bounds(points)
        yield from bar_callouts(section, end, (left - 36 * scale, low, right + 30 * scale, high), system)


def _section_layer(mark: Mark) -> str | None:
    if isinstance(mark, Label):
        return {"force": "LOADS", "ink": "LOADS", "fault": "PROBLEMS", "cut": None}.get(mark.style, "TEXT")
    if isinstance(mark, Dim) or mark.style in ("overburden", "unseen"):
        return None
    if mark.style.endswith("_assumed"):
        return "BARS-ASSUMED"
    if isinstance(mark, Arrow) or mark.style in ("pavement", "zone"):
        return {"pavement": "PAVEMENT", "zone": "GUIDES"}.get(mark.style, "LOADS")
    return _SECTION_LAYERS.get(mark.tag) or _SECTION_LAYERS.get(mark.style)


def _reinforcement(section: Section, end: bool, system: System) -> Iterator[str]:
    yield from bar_notes(section, end, system)
    if wall := section.wall:
        for number, layer in enumerate(wall.layers, 1):
            depth, length = (entered(value, dim.LENGTH, system) for value in (layer.depth, wall.length_of(layer)))
            spacing = f" at {entered(layer.spacing, dim.LENGTH, system)}" if layer.spacing else ""
            yield f"Layer {number}: {layer.product}{spacing}, {length} long, at a depth of {depth}"


def _layout(writer: DxfWriter, layout: Layout, project: Project, ceiling: float | None) -> float:
    """Draws it below y = `ceiling`, and gives the lowest y of the room that it took."""
    scale, columns = _LAYOUT_SCALE, columns_of(layout, project)
    if columns:
        above, below, low, high = _level_views(writer, layout, project, ceiling)
    else:
        above, below, low, high = _parallel_views(writer, layout, project, ceiling)
    if layout.has_ground:
        writer.draw(Line([(row[STATION], row[GROUND]) for row in layout.profile], ""), "GROUND", above)
    for mark in _along(layout, project, low, high):
        writer.draw(mark, "DIMENSIONS" if isinstance(mark, Dim) else "TEXT", above)
    for fault in zone_faults(layout):
        writer.draw(Fill(polygon.rectangle(fault.start, low, fault.end, high), ""), "PROBLEMS", above)
        writer.draw(Label((fault.start, (low + high) / 2), f"{fault.kind} in the zones"), "PROBLEMS", above)
    writer.draw(Label((layout.start, high + 40 * scale), f"{layout.name}: elevation"), "TEXT", above)
    writer.draw(
        Label((layout.start, -3 * FT if columns else 0.0), f"{layout.name}: plan", toward=(1, -1)), "TEXT", below
    )
    return below.shift[1] - (60 if columns else 40) * scale


def _viewports(
    layout: Layout, elevation: Bounds, plan: Bounds, ceiling: float | None
) -> tuple[Viewport, Viewport, float, float]:
    """The elevation's and, below it, the plan's; then the elevation's lowest and highest levels."""
    (_, low, _, high), scale = elevation, _LAYOUT_SCALE
    x, y = (0.0, 0.0) if ceiling is None else (-layout.start, ceiling - high - 100 * scale)
    above = Viewport(elevation, (x, y), scale, dim.LENGTH)
    return above, above._replace(bounds=plan, shift=(x, y + low - 80 * scale - plan[3])), low, high


def _level_views(
    writer: DxfWriter, layout: Layout, project: Project, ceiling: float | None
) -> tuple[Viewport, Viewport, float, float]:
    columns = columns_of(layout, project)
    low = min(*(column.pad for column in columns), *(min(row[PAD:]) for row in layout.profile)) - 2 * FT
    high = max(row[ROADWAY] for row in layout.profile) + 6 * FT
    plan = (layout.start, 0.0, layout.end, max(column.length for column in columns) + 2 * FT)
    above, below, _, _ = _viewports(layout, (layout.start, low, layout.end, high), plan, ceiling)
    above, below = (frame._replace(bounds=_ANYWHERE) for frame in (above, below))
    for marks, frame in ((built_wall.elevation_marks, above), (built_wall.plan_marks, below)):
        small = frame._replace(scale=_PANEL_SCALE)
        for layer, mark in marks(layout, project, columns):
            writer.draw(mark, layer, frame if layer == "TEXT" else small)
    return above, below, low, high


def _parallel_views(
    writer: DxfWriter, layout: Layout, project: Project, ceiling: float | None
) -> tuple[Viewport, Viewport, float, float]:
    length = layout.end - layout.start
    span = views.StationRange(layout.start, layout.end, length if length <= _LONGEST_DETAILED else length / (2 * FT))
    elevation = views.elevation(layout, project, Results(), span, project.units)
    plan = views.plan(layout, project, Results(), span, project.units)
    above, below, low, high = _viewports(layout, elevation.bounds, plan.bounds, ceiling)
    for drawing, layers, frame in ((elevation, _ELEVATION_LAYERS, above), (plan, _PLAN_LAYERS, below)):
        for mark in (*drawing.backdrop, *drawing.marks):
            if isinstance(mark, Label):
                writer.draw(mark, "TEXT", frame)
            elif not isinstance(mark, Dim) and mark.style in layers:
                writer.draw(mark, layers[mark.style], frame)
    return above, below, low, high


def _along(layout: Layout, project: Project, low: float, high: float) -> Iterator[Mark]:
    """Slabs are dimensioned above the wall and zones below it, with the stations."""
    system, columns = project.units, columns_of(layout, project)

    def top(at: float) -> Point:
        return at, places.row_at(layout.profile, at)[ROADWAY]

    for _, group in groupby(
        places.slabs_of(layout, project) if columns else layout.slabs, lambda slab: round(slab[1] - slab[0], 3)
    ):
        run = list(group)
        each = f"{len(run)} × {quantity(run[0][1] - run[0][0], dim.LENGTH, system)} = " if len(run) > 1 else ""
        yield Dim(top(run[0][0]), top(run[-1][1]), "x", high, 10, f"{each}<>")
    for index, zone in enumerate(layout.zones):
        built = [row for column in columns if column.zone == index for row in column.rows]
        if rows := built or places.rows_within(layout.profile, zone.start, zone.end):
            first, last, tallest = rows[0], rows[-1], max(rows, key=places.height)
            yield Dim((first[STATION], first[PAD]), (last[STATION], last[PAD]), "x", low, -20, "<>")
            at = tallest[STATION]
            yield Dim((at, tallest[PAD]), (at, tallest[ROADWAY]), "y", at, 14 if tallest is first else -6, "H <>")
    step, y = dim.STATION.unit(system).size * (100 if system == "US" else 20), low - 40 * _LAYOUT_SCALE
    round_ones = (step * index for index in range(math.ceil(layout.start / step), math.floor(layout.end / step) + 1))
    for at in (
        layout.start,
        *(at for at in round_ones if layout.start + 12 * FT < at < layout.end - 12 * FT),
        layout.end,
    ):
        yield Strokes([(at, y), (at, y + 8 * _LAYOUT_SCALE)], "")
        yield Label((at, y), station(at, system), toward=(0, -1))
