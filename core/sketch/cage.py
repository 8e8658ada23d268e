"""Where the bars lie. Patterns follow the outline; placed bars stay where they were put."""

import math
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import shapely
from shapely import LineString

from copestone.core.model.bar_sizes import BarSize
from copestone.core.model.barrier import Barrier
from copestone.core.model.bars import CountedBars, Dowel, LongitudinalBars, PlacedBar, SpacedBars, VerticalBars
from copestone.core.model.fields import Outline, Point
from copestone.core.model.part import Path
from copestone.core.model.section import Section
from copestone.core.model.supports import Footing, MomentSlab
from copestone.core.sketch import polygon
from copestone.core.sketch.placing import concrete_outlines, footing_outline
from copestone.core.sketch.slab_shape import SlabShape, joined, ring, slab_shape


class Dot(NamedTuple):
    """A longitudinal bar in section. `path` leads to it in the section, where it was placed by hand."""

    position: Point
    size: BarSize
    path: Path = ()


class Leg(NamedTuple):
    """A bar in the plane of the section."""

    points: Outline
    size: BarSize
    path: Path = ()


@lru_cache(maxsize=128)
def inset(outline: Outline, distance: float) -> Outline:
    """The line `distance` inside `outline`; nothing if it is too thin."""
    inner = shapely.polygons(outline).buffer(-distance, join_style="mitre")
    if isinstance(inner, shapely.Polygon) and not shapely.get_num_interior_rings(inner):  # The quick, usual case.
        return tuple((x, y) for x, y in shapely.get_coordinates(inner)[:-1].tolist())
    return () if inner.is_empty else ring(max(shapely.get_parts(inner), key=lambda part: part.area))


def stirrups(barrier: Barrier, end: bool) -> VerticalBars | None:
    return (barrier.end_vertical_bars if end else None) or barrier.vertical_bars


def _spread(low: float, high: float, count: int) -> list[float]:
    return [(low + high) / 2] if count == 1 else [low + (high - low) * index / (count - 1) for index in range(count)]


@lru_cache(maxsize=128)
def face_bars(outline: Outline, bars: LongitudinalBars, clear: float) -> tuple[Dot, ...]:
    """Bars spread evenly up the faces. An odd one goes to the traffic face."""
    size = bars.section
    distance = clear + size.diameter / 2
    inner = inset(outline, distance)
    _, low, _, high = polygon.bounds(inner or outline)
    margin = 1e-7 if inner else min(distance, (high - low) / 3)
    back = bars.count // 2 if bars.faces == "both" else 0
    dots = []
    front, rear = (_spread(low + margin, high - margin, count) for count in (bars.count - back, back))
    cuts = {y: polygon.level_cut(inner or outline, y) for y in {*front, *rear}}
    for traffic, levels in ((True, front), (False, rear)):
        for y in levels:
            if cut := cuts[y]:
                x = (cut.high if traffic else cut.low) if inner else (cut.low + cut.high) / 2
                dots.append(Dot((x, y), size))
    return tuple(dots)


def _placed(bars: tuple[PlacedBar, ...], part: str) -> tuple[Dot, ...]:
    return tuple(Dot(bar.position, bar.section, (part, "bars", index)) for index, bar in enumerate(bars))


def _dowels(dowels: tuple[Dowel, ...], part: str) -> tuple[Leg, ...]:
    return tuple(Leg((bar.start, bar.end), bar.section, (part, "dowels", index)) for index, bar in enumerate(dowels))


def barrier_dots(barrier: Barrier, end: bool = False) -> tuple[Dot, ...]:
    dots = _placed(barrier.bars, "barrier")
    if barrier.longitudinal_bars:
        vertical = stirrups(barrier, end)
        clear = barrier.cover + (vertical.section.diameter if vertical else 0.0)
        dots = face_bars(barrier.corners, barrier.longitudinal_bars, clear) + dots
    return dots


def stirrup_line(barrier: Barrier, bars: VerticalBars, stops_short: bool = False) -> Outline:
    """Up the traffic face and, with a leg at each face, over the top and down the back."""
    inner = inset(barrier.corners, barrier.cover + bars.section.diameter / 2)
    if not inner:
        return ()
    inner = polygon.counterclockwise(inner)
    back, toe = polygon.base_corners(inner)
    first = inner.index(toe)
    line = inner[first:] + inner[:first]
    line = line[: line.index(back if bars.faces == "both" else polygon.top_corners(inner)[1]) + 1]
    if stops_short:
        return line
    foot = barrier.base - (DRAWN_EMBEDMENT if bars.embedment is None else bars.embedment)
    return ((toe[0], foot), *line, *([(back[0], foot)] if bars.faces == "both" else []))


# How far bars that count as developed are drawn into their support.
DRAWN_EMBEDMENT = 6.0


def length(line: Outline) -> float:
    return sum(math.dist(a, b) for a, b in pairwise(line))


def transverse_line(shape: SlabShape, slab: MomentSlab, bars: SpacedBars) -> Outline:
    """Under the slab's top face, from the heel into the coping."""
    depth = slab.cover + bars.section.diameter / 2
    inner = inset(slab.slab_outline, depth)
    if not inner:
        return ()
    left, _, right, _ = polygon.bounds(inner)
    xs = sorted({min(max(x, left + 1e-6), right - 1e-6) for x, _ in inner}, reverse=True)
    line = [(x, cut.high) for x in xs if (cut := polygon.upright_cut(inner, x))]
    across = polygon.level_cut(shape.concrete, line[-1][1]) if line else None
    return (*line, (across.low + depth, line[-1][1])) if across else tuple(line)


def slab_dots(slab: MomentSlab) -> tuple[Dot, ...]:
    dots = _placed(slab.bars, "moment_slab")
    if bars := slab.longitudinal_bars:
        clear = slab.cover + (slab.transverse_bars.section.diameter if slab.transverse_bars else 0.0)
        inner = inset(slab.slab_outline, clear + bars.section.diameter / 2) or slab.slab_outline
        left, _, right, _ = polygon.bounds(inner)
        cuts = ((x, polygon.upright_cut(inner, x)) for x in _spread(left + 1e-6, right - 1e-6, bars.count))
        dots += tuple(Dot((x, cut.high), bars.section) for x, cut in cuts if cut)
    return dots


def footing_bars(footing: Footing, end: bool) -> tuple[SpacedBars | None, CountedBars | None]:
    return (
        (footing.end_stirrups if end else None) or footing.stirrups,
        (footing.end_longitudinal_bars if end else None) or footing.longitudinal_bars,
    )


def footing_dots(section: Section, end: bool = False) -> tuple[Dot, ...]:
    """A bar in each corner, and the rest shared among the sides."""
    footing = section.footing
    assert footing
    ties, bars = footing_bars(footing, end)
    dots = list(_placed(footing.bars, "footing"))
    clear = footing.cover + (ties.section.diameter if ties else 0.0)
    if bars and (inner := inset(footing_outline(section), clear + bars.section.diameter / 2)):
        left, low, right, high = polygon.bounds(inner)
        sides = list(polygon.edges(((left, high), (left, low), (right, low), (right, high))))
        between = [0] * 4
        for _ in range(bars.count - 4):
            widest = max((0, 2, 1, 3), key=lambda side: round(math.dist(*sides[side]) / (between[side] + 1), 6))
            between[widest] += 1
        places = [
            (a[0] + (b[0] - a[0]) * index / (extra + 1), a[1] + (b[1] - a[1]) * index / (extra + 1))
            for (a, b), extra in zip(sides, between, strict=True)
            for index in range(extra + 1)
        ]
        dots += [Dot(place, bars.section) for place in places[: bars.count]]
    return tuple(dots)


class Cage(NamedTuple):
    """`faults` holds each bar that is `outside` the concrete or `short` of its cover."""

    dots: tuple[Dot, ...]
    legs: tuple[Leg, ...]
    faults: dict[Dot | Leg, str]


def cage(section: Section, end: bool = False) -> Cage:
    """All of a section's bars, inside a unit or at its end."""
    parts = {name: getattr(section, name) for name in ("barrier", "moment_slab", "footing", "deck")}
    return _cage(Section.model_construct(name="", **parts), end)


@lru_cache(maxsize=16)
def _cage(section: Section, end: bool) -> Cage:
    barrier, slab, footing = section.barrier, section.moment_slab, section.footing
    if not barrier:
        return Cage((), (), {})
    legs = list(_dowels(barrier.dowels, "barrier"))
    bolted = bool(section.deck and section.deck.connection == "bolted")
    if vertical := stirrups(barrier, end):
        legs.append(Leg(stirrup_line(barrier, vertical, bolted), vertical.section))
    groups = [(barrier_dots(barrier, end), legs, barrier.cover)]
    if slab:
        legs = list(_dowels(slab.dowels, "moment_slab"))
        if bars := slab.transverse_bars:
            legs.append(Leg(transverse_line(slab_shape(barrier, slab), slab, bars), bars.section))
        groups.append((slab_dots(slab), legs, slab.cover))
    if footing:
        ties, _ = footing_bars(footing, end)
        hoop = inset(footing_outline(section), footing.cover + ties.section.diameter / 2) if ties else ()
        legs = [Leg((*hoop, *hoop[:1]), ties.section)] if ties else []
        groups.append((footing_dots(section, end), legs, footing.cover))
    faults: dict[Dot | Leg, str] = {}
    for dots, legs, cover in groups:
        faults |= _faults(section, dots, legs, cover)
    return Cage(
        tuple(dot for dots, _, _ in groups for dot in dots),
        tuple(leg for _, legs, _ in groups for leg in legs if len(leg.points) > 1),
        faults,
    )


def _faults(section: Section, dots: tuple[Dot, ...], legs: list[Leg], cover: float) -> dict[Dot | Leg, str]:
    # A pattern's leg keeps its cover by construction, unless there is no room for it at all.
    faults: dict[Dot | Leg, str] = {leg: "short" for leg in legs if len(leg.points) < 2}
    placed = [leg for leg in legs if leg.path]
    if not dots and not placed:
        return faults
    outlines = concrete_outlines(section)
    concrete = joined(outlines)
    shapes = list(shapely.points([dot.position for dot in dots])) if dots else []
    # With no support drawn, only the part of a dowel above the base can be judged.
    above = shapely.box(-1e5, polygon.bounds(outlines[0])[1] + 2 * cover if len(outlines) == 1 else -1e5, 1e5, 1e5)
    shapes += [LineString(leg.points).intersection(above) for leg in placed]
    inside = shapely.covers(concrete, shapes).tolist()
    distances = shapely.distance(concrete.exterior, shapes).tolist()
    bars: list[Dot | Leg] = [*dots, *placed]
    for bar, within, distance in zip(bars, inside, distances, strict=True):
        if not within:
            faults[bar] = "outside"
        elif distance - bar.size.diameter / 2 < cover - polygon.TOUCH:
            faults[bar] = "short"
    return faults
