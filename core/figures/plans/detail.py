"""The reinforcement detail: the concrete with every size, and its bars with their marks, covers and laps."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from copestone.core.calc.results import Results
from copestone.core.figures.cross_section import supports
from copestone.core.figures.cross_section.bar_notes import MarkedBar, marked_bars
from copestone.core.figures.cross_section.bars import bar_hue, bar_marks, has_end_bars
from copestone.core.figures.cross_section.section import section_drawing
from copestone.core.figures.drawing.marks import Bounds, Dim, Label, Line, Mark, Strokes
from copestone.core.figures.plans.blocks import in_rows, largest, stacked, titled
from copestone.core.figures.plans.casting import joint_notes
from copestone.core.figures.plans.drafting import Drafter
from copestone.core.figures.plans.layers import measuring, section_layer
from copestone.core.figures.plans.plate import Plate, Ruler
from copestone.core.figures.plans.scales import PlanScale, plan_length, plan_spacing
from copestone.core.model.fields import Outline, Point
from copestone.core.model.outlines import base_line
from copestone.core.model.section import Section
from copestone.core.sketch import placing, polygon
from copestone.core.sketch.cage import cage, without_wall
from copestone.core.sketch.rebar.paths import BarPath
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.sketch.solids import joined_ring
from copestone.core.sketch.supports.registry import support_of
from copestone.core.units.dimensions import System
from copestone.core.units.registry import FT, IN

# An outline with more steps than this is a curve, whose corners are not dimensioned.
_MOST_STEPS = 7
_SHARES: tuple[float, ...] = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)


def detail_plate(section: Section, room: Point, system: System, ruler: Ruler, to_build: bool = False) -> Plate:
    """At the largest scale that fits. An end segment stands beside the interior one, or else below it.

    One that is `to_build` from names its joints, and leaves out the load's height.
    """
    left, low, right, high = _window(section, False)

    def build(scale: PlanScale) -> Plate:
        ends = (False, True) if has_end_bars(section) else (False,)
        return stacked(
            in_rows([_segment(section, end, Drafter(ruler, scale, system), to_build) for end in ends], room[0])
        )

    return largest(build, (right - left, high - low), room, system, (80, 90))


def _segment(section: Section, end: bool, drafter: Drafter, to_build: bool) -> Plate:
    """An end segment has the same concrete, so only its bars are dimensioned."""
    system = drafter.system
    marks = [*_panel(section), *supports.concrete_marks(section), *bar_marks(section, end)]
    marks += (
        []
        if end
        else [
            *_roadway(section),
            *(one for one in _sizes(section, system) if not (to_build and one.text.startswith("He "))),
        ]
    )
    marks += bar_sizes(section, end)
    layered = [(layer, mark) for mark in marks if (layer := section_layer(mark))]
    drafter.draw(layered)
    name_bars(drafter, section, end)
    for place, words in () if end else _hardware(section, system):
        drafter.note([place], words)
    for places, words in joint_notes(section) if to_build and not end else ():
        drafter.note(places, words)
    title = "End segment" if end else "Interior segment" if has_end_bars(section) else "Reinforcement detail"
    return titled(drafter.plate, title, system)


def name_bars(drafter: Drafter, section: Section, end: bool) -> None:
    """Each bar's mark, size and spacing, and each part's cover."""
    for item in marked_bars(section, end):
        drafter.note(_places(item), item.note(drafter.system, plan_spacing), bar_hue(item.bar.source), "BAR-MARKS")
    for clear, places in _covers(section, end):
        drafter.note(places, f"{plan_length(clear, drafter.system)} clear cover", layer="BAR-MARKS")


def _window(section: Section, end: bool) -> Bounds:
    points = [point for outline in placing.concrete_outlines(section) for point in outline]
    points += [point for bar in cage(section, end).transverse for point in bar.drawn]
    return polygon.bounds((*points, *supports.center_line_points(section)))


def _panel(section: Section) -> Iterator[Mark]:
    """The top of the facing, since the slab's checks depend on where it stands."""
    if section.moment_slab:
        front, back, top = placing.facing(section)
        low = min(top - 2 * IN, _window(section, False)[1])
        yield Line([(front, low), (front, top), (back, top), (back, low)], "thin", "panel")
        yield Strokes([(front, low), (back, low)], "guide", "panel")


def _roadway(section: Section) -> Iterator[Mark]:
    assert section.barrier
    toe, right = polygon.base_corners(section.barrier.corners)[1][0], _window(section, False)[2]
    reach = max(right, toe + 1 * FT)
    if section.moment_slab:
        outlines = slab_shape(section).pavement
        yield from (Line((*outline, outline[0]), "guide", "pavement") for outline in outlines)
    yield Line([(toe, 0), (reach, 0)], "ground")
    yield Label(((toe + 3 * reach) / 4, 0), "Roadway", "muted", (0, 1))


def _sizes(section: Section, system: System) -> list[Dim]:
    """Those of the section's own drawing, with the designer's; and then the steps between the corners."""
    assert section.barrier
    drawn = section_drawing(without_wall(section).but(pier=None, post_and_beam=None), Results(), system).marks
    left, low, right, high = _window(section, False)
    named = [measuring(mark) for mark in drawn if isinstance(mark, Dim)]
    barrier, *below = placing.concrete_outlines(section)
    toe = polygon.bounds(barrier)[2]
    more = [*_steps(barrier, "x", high, 1), *_steps(barrier, "y", toe, 1)]
    if below and (support := support_of(section)) and not support.continues:
        lowest = [point for outline in below for point in outline]
        more += _steps([point for point in lowest if point[1] < section.barrier.base - 0.1 * IN], "x", low, -1)
        more.append(Dim(min(lowest), max(lowest, key=lambda point: (point[0], -point[1])), "x", low, -1, "<>"))
    if slab := section.moment_slab:
        more += _steps(slab.coping_outline, "y", left, -1)
        more += _steps([(right, 0.0), slab_shape(section).top_face[0]], "y", right, 1)
        front, back, top = placing.facing(section)
        if slab.pavement_thickness:
            more.append(Dim((right, -slab.pavement_thickness), (right, 0), "y", right, 1, "<> pavement"))
        if ceiling := slab_shape(section).ceiling:
            more.append(Dim((front, top), ceiling[0], "y", left, -1, "<> gap"))
        else:
            more.append(Dim((back, top), min(slab.coping_outline), "x", low, -1, "<> offset"))
    more += _hardware_sizes(section, left, low)
    unique: dict[tuple[str, float, float, bool], Dim] = {}
    for mark in sorted((*named, *more), key=lambda mark: not mark.insists):
        along = int(mark.axis == "y")
        first, last = sorted(round(point[along], 1) for point in (mark.start, mark.end))
        # Each starts in the nearest row outside the concrete, and moves out as it needs to.
        clear = (low if mark.offset < 0 else high) if not along else left if mark.offset < 0 else mark.clear
        # A width is given both above and below, and the load's height even where it is the barrier's.
        key = mark.axis, first, last, mark.text.startswith("He ") if along else mark.offset > 0
        unique.setdefault(
            key, mark if mark.insists else mark._replace(clear=clear, offset=math.copysign(1, mark.offset))
        )
    return list(unique.values())


def _hardware_sizes(section: Section, left: float, low: float) -> Iterator[Dim]:
    if not (section.barrier and section.deck and section.is_bolted):
        return
    back, base = base_line(section.barrier.corners)[0], section.barrier.base
    for part in (section.deck.anchors, section.deck.shear_key):
        if part:
            yield Dim(back, (back[0] + part.position, base), "x", low, -1, "<>")
    if bolt := section.deck.anchors:
        x = back[0] + bolt.position
        yield Dim((x, base), (x, base + bolt.embedment), "y", left, -1, "<> embed.")


def _hardware(section: Section, system: System) -> Iterator[tuple[Point, str]]:
    """A bolted unit's anchors and shear key; and the facing, whose dimension would cross that of its recess."""
    if section.moment_slab:
        front, rear, top = placing.facing(section)
        yield ((front + rear) / 2, top - 1 * IN), f"{plan_length(rear - front, system)} facing"
    if not (section.barrier and section.deck and section.is_bolted):
        return
    back, base = base_line(section.barrier.corners)[0][0], section.barrier.base
    if bolt := section.deck.anchors:
        diameter, spacing, end = (
            plan_length(size, system) for size in (bolt.diameter, bolt.spacing, bolt.end_distance)
        )
        words = f"{diameter} anchors at {spacing},\n{end} from each end"
        if bolt.hairpin_size:
            words += f",\nwith {bolt.hairpin_size} hairpins (not scheduled)"
        yield (back + bolt.position, base + bolt.embedment / 2), words
    if key := section.deck.shear_key:
        width, depth = (plan_length(size, system) for size in (key.width, key.depth))
        yield (back + key.position, base), f"Shear key, {width} wide,\n{depth} into each part"


def _steps(corners: Sequence[Point], axis: str, clear: float, way: int) -> list[Dim]:
    """From corner to corner, each time from the one that is nearest to the dimension."""
    along = int(axis == "y")
    nearest = {round(point[along], 1): point for point in sorted(corners, key=lambda point: way * point[1 - along])}
    points = [nearest[key] for key in sorted(nearest)]
    steps = [Dim(a, b, axis, clear, way, "<>") for a, b in pairwise(points) if b[along] - a[along] > 0.4 * IN]
    return steps if len(steps) <= _MOST_STEPS else []


def bar_sizes(section: Section, end: bool) -> Iterator[Dim]:
    """Each lap, and how deep the barrier's bars go below its base."""
    assert section.barrier
    corners, left, said = section.barrier.corners, _window(section, end)[0], set()
    bars = sorted(cage(section, end).transverse, key=lambda bar: min(bar.points))
    for bar in bars:
        if bar.source[0] != "barrier":
            continue
        x, y = min(bar.drawn, key=lambda point: round(point[1], 3))
        outside = y - (0.0 if bar.first.kind == bar.last.kind == "straight" else bar.size.diameter / 2)
        base = polygon.level_at(base_line(corners), x)
        found = []
        if y < base - 1 * IN and "anchored" not in (bar.first.kind, bar.last.kind):
            is_hooked = "hooked" in (bar.first.kind, bar.last.kind)
            found.append(Dim((x, outside if is_hooked else y), (x, base), "y", left, -1, "<> embed."))
        if bar.last.kind == "lapped" != bar.first.kind:
            x, y = bar.points[-1]
            feet = [foot for other in bars for foot in _lapped_ends(other) if other is not bar and foot[1] < y - 1 * IN]
            if feet:
                foot = min(feet, key=lambda foot: abs(foot[0] - x))
                found.append(Dim((x, foot[1]), (x, y), "y", left, -1, "<> lap"))
        for mark in found:
            if (key := (mark.text, round(mark.end[1] - mark.start[1], 1))) not in said:
                said.add(key)
                yield mark


def _lapped_ends(bar: BarPath) -> list[Point]:
    return [at for end, at in ((bar.first, bar.points[0]), (bar.last, bar.points[-1])) if end.kind == "lapped"]


def _places(item: MarkedBar) -> list[Point]:
    """A leader does not end in a lap, where it would point at two bars."""
    path = item.bar.path
    if not path:
        return [bar.position for bar in item.bar.along][:: len(item.bar.along) // 12 + 1]
    shares = _SHARES
    if path.first.kind == "lapped":
        shares = (0.45, 0.5, 0.55) if path.last.kind == "lapped" else (0.8, 0.9)
    elif path.last.kind == "lapped":
        shares = (0.1, 0.2)
    return [path.point_at(share * polygon.length(path.points)) for share in shares]


def _covers(section: Section, end: bool) -> Iterator[tuple[float, list[Point]]]:
    """For each part, the least cover that is drawn along its bars, and the places on its surface that have it."""
    surface: Outline = joined_ring(placing.concrete_outlines(section))
    support, found = support_of(section), dict[object, list[tuple[float, Point]]]()
    base = polygon.bounds(surface)[1]
    for bar in cage(section, end).transverse:
        if bar.source[0] != "barrier" and support and support.continues:
            continue
        for point in (bar.point_at(share * polygon.length(bar.points)) for share in _SHARES):
            face = polygon.nearest_along(point, (*surface, surface[0]))
            # With no support drawn, the base is not a surface.
            if support or min(face[1], point[1]) > base + 1e-6:
                found.setdefault(bar.source[0], []).append((math.dist(point, face) - bar.size.diameter / 2, face))
    for gaps in found.values():
        least = min(gap for gap, _ in gaps)
        yield max(least, 0.0), [face for gap, face in gaps if gap < least + IN / 32][:12]
