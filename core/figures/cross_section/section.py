"""The cross-section: to scale, with its dimensions, bars, loads, centroid and point of rotation."""

import math

from copestone.core.calc.results import Results
from copestone.core.engine.concrete.barrier.pier import Intrusion
from copestone.core.engine.dynamics.response import Response
from copestone.core.engine.loads import loads_for
from copestone.core.engine.stability.slab import SlabBody
from copestone.core.figures.cross_section import supports, wall_section
from copestone.core.figures.cross_section.bars import bar_marks, undeveloped_marks
from copestone.core.figures.cross_section.cuts import cut_marks
from copestone.core.figures.cross_section.dimensions import draw_dimensions, own_dimensions
from copestone.core.figures.drawing.marks import Arrow, Bounds, Dim, Drawing, Fill, Label, Line, Sign
from copestone.core.model.section import Section
from copestone.core.sketch import cage, placing, polygon
from copestone.core.sketch.annotating.own_dimensions import all_measured
from copestone.core.sketch.polygon import rectangle
from copestone.core.sketch.supports.kind import FAR
from copestone.core.sketch.supports.registry import support_of
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import entered, quantity
from copestone.core.units.registry import FT, IN

BARRIER, SUPPORT, WALL = ZOOMS = ("Barrier", "Coping", "Whole wall")
_PIER_WIDTH = 24 * IN
# The minimum scale, in points per inch, at which a slab is wider than the label of its weight.
_CLOSE = 1.6


def zoom_bounds(section: Section) -> dict[str, Bounds]:
    found = {}
    if barrier := section.barrier:
        _, low, right, high = found[BARRIER] = polygon.bounds(barrier.corners)
        points = [point for outline in placing.concrete_outlines(section) for point in outline]
        loads = loads_for(section)
        points += [(right + 20 * IN, low), (right, high if loads.no_impact else loads.value("load_height"))]
        if section.pier:
            points += [(polygon.top_corners(barrier.corners)[1][0] - section.pier.offset - 12 * IN, high + 10 * IN)]
        if support := support_of(section):
            points += support.points_in_view()
        else:
            points += [point for bar in cage.cage(section).transverse if not bar.placed for point in bar.drawn]
        points += [point for one in all_measured(section).values() for point in one.line]
        found[SUPPORT] = polygon.bounds(points)
    if section.wall:
        found[WALL] = wall_section.wall_bounds(section)
    return found or {SUPPORT: (-2 * FT, -1 * FT, 5 * FT, 4 * FT)}


def section_drawing(
    section: Section,
    results: Results,
    system: System,
    zoom: str = SUPPORT,
    end: bool = False,
    undeveloped: bool = False,
) -> Drawing:
    """With `end`, the bars are those of an end segment. With `undeveloped`, such lengths of them are shaded."""
    views = zoom_bounds(section)
    drawing = Drawing(section.name, views.get(zoom) or next(reversed(views.values())), margin=(96, 40))
    if section.wall:
        wall_section.draw_soils(drawing, section)
    _surroundings(drawing, section, results, system)
    if section.barrier:
        drawing.add(*supports.concrete_marks(section))
        drawing.add(*(undeveloped_marks(section, end) if undeveloped else ()))
        drawing.add(*bar_marks(section, end), *cut_marks(section.barrier, results))
        drawing.add(*own_dimensions(section, system, end))
        _loads(drawing, section, results, system)
        draw_dimensions(drawing, section, system)
    if section.wall:
        wall_section.draw_reinforcement(drawing, section, results, system)
    if not section.wall and not section.barrier:
        drawing.add(Line([(-1e4, 0), (1e4, 0)], "ground"), Label((3 * FT, 0), "roadway", "muted"))
    return drawing


def _surroundings(drawing: Drawing, section: Section, results: Results, system: System) -> None:
    barrier = section.barrier
    if rail := section.post_and_beam:
        x, y = rail.setback, section.wall.rise(rail.setback) if section.wall else 0.0
        drawing.add(
            Fill(rectangle(x, y - rail.post_depth, x + 6, y + 31), "support", "rail"),
            Fill(rectangle(x + 6, y + 19, x + 12, y + 31), "facing", "rail"),
            Dim((0, y), (x, y + 31), "x", y + 31, 14, entered(x, dim.LENGTH, system), "post_and_beam.setback"),
            Dim(
                (x + 6, y),
                (x + 6, y - rail.post_depth),
                "y",
                x + 6,
                22,
                entered(rail.post_depth, dim.LENGTH, system),
                "post_and_beam.post_depth",
            ),
        )
    if not barrier:
        return
    drawing.add(*supports.ground_marks(section))
    if section.pier:
        corner, top = polygon.top_corners(barrier.corners)[1]
        face = corner - section.pier.offset
        drawing.add(Fill(rectangle(face - _PIER_WIDTH, -FAR, face, FAR), "facing", "pier"))
        if zone := results.detail(Intrusion):
            for reach in filter(None, (zone.reach, zone.cab)):
                drawing.add(Fill(rectangle(corner - reach, top, corner, top + 8 * FT), "zone", "pier"))
            words = f"zone of intrusion, {entered(zone.reach, dim.SIZE, system)}"
            drawing.add(Label((corner, top + 8 * IN), words, "zone", (1, 0)))
        offset = entered(section.pier.offset, dim.SIZE, system)
        drawing.add(
            Dim((face, top), (corner, top), "x", top, 42, offset, "pier.offset"),
            Label((face, top / 2), "pier", "muted", (-1, 0)),
        )


def _loads(drawing: Drawing, section: Section, results: Results, system: System) -> None:
    barrier, loads, body = section.barrier, loads_for(section), results.detail(SlabBody)
    assert barrier
    if not loads.no_impact:
        height = loads.value("load_height")
        cut = polygon.horizontal_cut(barrier.corners, min(height, barrier.top - 1e-6))
        # The arrows of strip loads leave room for the values alone.
        crowded = section.wall and section.wall.strip_loads
        dynamic, static = ("", "") if crowded else (" dynamic, for strength", " static, for stability")
        lines = [f"Ft = {quantity(loads.value('transverse_force'), dim.FORCE, system)}{dynamic}"]
        lines += [f"Ls = {quantity(body.load, dim.FORCE, system)}{static}"] if body else []
        x, clear = cut.high if cut else 0.0, polygon.bounds(barrier.corners)[2]
        drawing.add(
            Arrow((x, height), (-1, 0), "\n".join(lines), length=44, tag="load", clear=(clear, height)),
            Dim((clear, 0), (clear, height), "y", clear, 30, f"He {entered(height, dim.SIZE, system)}"),
        )
    if body and section.moment_slab:
        drawing.add(
            Sign(body.center, "centroid", "ink", "weight", _CLOSE),
            Label(body.center, f"W = {quantity(body.weight, dim.FORCE, system, 3)}", "ink", (1, 0), _CLOSE),
            Sign(body.pivot, "pivot", "force", "pivot", _CLOSE),
            Label(body.pivot, section.moment_slab.rotation_point, "force", (1, -1), _CLOSE),
        )


def concrete_preview(section: Section, system: System) -> Drawing:
    """The barrier and its support, with their bars and dimensions."""
    points = [point for outline in placing.concrete_outlines(section) for point in outline]
    drawing = Drawing("Interior segment", polygon.bounds(points), margin=(60, 42))
    drawing.add(*supports.concrete_marks(section))
    drawing.add(*bar_marks(section, False))
    draw_dimensions(drawing, section, system)
    return drawing


def moving_outline(body: SlabBody, response: Response, time: float, magnify: float) -> Line:
    """The section as it has slid and rotated at `time`."""
    slide, turn = (
        magnify * next((p for t, p in zip(motion.time, motion.position, strict=True) if t >= time), motion.position[-1])
        for motion in (response.sliding, response.rocking)
    )
    cos, sin, (x0, y0) = math.cos(turn), math.sin(turn), body.pivot
    outline = (*body.shape.concrete, body.shape.concrete[0])
    return Line(
        [(x0 + (x - x0) * cos - (y - y0) * sin - slide, y0 + (x - x0) * sin + (y - y0) * cos) for x, y in outline],
        "ghost",
    )
