"""The barrier's bars, carried down into its support."""

import math
from typing import NamedTuple

from copestone.core.memo import remembered
from copestone.core.model.barrier import Barrier
from copestone.core.model.bars import LongitudinalBars, VerticalBars
from copestone.core.model.fields import Outline, Point
from copestone.core.model.outlines import base_line, walk
from copestone.core.model.part import Path
from copestone.core.sketch import polygon
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.rebar import paths
from copestone.core.sketch.rebar.development import Setting
from copestone.core.sketch.rebar.paths import ANCHORED, BarPath, End, LongitudinalBar
from copestone.core.sketch.solids import inset
from copestone.core.units.registry import IN

# How far bars are drawn into a support that is not described.
_DRAWN_EMBEDMENT = 6 * IN
_DOWN = (0.0, -1.0)


class Below(NamedTuple):
    """What the barrier stands on. `concrete` is the outline of both together, and `cover` that at the far face."""

    concrete: Outline
    strength: float
    cover: float
    bolted: bool = False


def setting_of(barrier: Barrier) -> Setting:
    epoxy = barrier.coating == "epoxy"
    return Setting(barrier.concrete_strength, barrier.steel_yield, barrier.cover, epoxy, barrier.development)


def vertical_bars(barrier: Barrier, end: bool) -> VerticalBars | None:
    return (barrier.end_vertical_bars if end else None) or barrier.vertical_bars


@remembered
def _without_key(outline: Outline) -> Outline:
    base = base_line(outline)
    return walk(polygon.counterclockwise(outline), base[-1], base[0]) if len(base) > 2 else outline


@remembered
def face_bars(outline: Outline, bars: LongitudinalBars, clear: float) -> tuple[LongitudinalBar, ...]:
    """Bars spread evenly up the faces. An odd one goes to the traffic face."""
    size, source = bars.section, ("barrier", "longitudinal_bars")
    distance = clear + size.diameter / 2
    inner = inset(_without_key(outline), distance)
    low = max(y for _, y in polygon.base_corners(inner or outline))
    top_back, top_front = polygon.top_corners(inner or outline)
    high = min(top_back[1], top_front[1])
    margin = 1e-7 if inner else min(distance, (high - low) / 3)
    back = bars.count // 2 if bars.faces == "both" else 0
    # In a narrow top the two upper bars cannot lie side by side, so the back one is set lower.
    apart = size.diameter + paths.clear_spacing(size.diameter) + TOUCH
    width = top_front[0] - top_back[0]
    drop = math.sqrt(apart**2 - width**2) if inner and width < apart and back > 1 else 0.0
    found = []
    for traffic, count, highest in ((True, bars.count - back, high), (False, back, high - drop)):
        for y in paths.spread(low + margin, highest - margin, count):
            if cut := polygon.horizontal_cut(inner or outline, y):
                x = (cut.high if traffic else cut.low) if inner else (cut.low + cut.high) / 2
                found.append(LongitudinalBar((x, y), size, source))
    return tuple(found)


def longitudinal(barrier: Barrier, end: bool = False) -> tuple[LongitudinalBar, ...]:
    """The pattern's bars, and then those that were placed by hand."""
    placed = tuple(
        LongitudinalBar(bar.position, bar.section, ("barrier", "bars", index), True)
        for index, bar in enumerate(barrier.bars)
    )
    if not barrier.longitudinal_bars:
        return placed
    vertical = vertical_bars(barrier, end)
    outside = (vertical,) if vertical else barrier.dowels
    clear = barrier.cover + max((bars.section.diameter for bars in outside), default=0.0)
    return face_bars(barrier.corners, barrier.longitudinal_bars, clear) + placed


def _foot(barrier: Barrier, bars: VerticalBars, corner: Point, below: Below | None) -> tuple[Outline, End]:
    """How a leg continues below its lowest `corner` in the barrier."""
    size, own = bars.section, setting_of(barrier)
    x, radius = corner[0], size.diameter / 2
    base = polygon.level_at(base_line(barrier.corners), x)
    stops = ((), paths.plain_end(size, bars.spacing, own)._replace(credit=radius))
    if below is None:
        concrete, setting = polygon.rectangle(x - 1e3, base - 1e3, x + 1e3, base + 1e3), own
    else:
        concrete, setting = below.concrete, own._replace(concrete_strength=min(own.concrete_strength, below.strength))
    hooked = bars.hooked and bars.embedment is not None
    if below and below.bolted:
        above = (x, corner[1] + 1)
        return ((), paths.hook(concrete, above, corner, size, bars.spacing, own)) if hooked else stops
    if bars.embedment is not None:
        depth = bars.embedment - (radius if hooked else 0.0)
    elif below is None:
        return ((x, base - _DRAWN_EMBEDMENT),), ANCHORED
    else:
        side = min(own.cover, below.cover) + radius
        depth = 2 * TOUCH + paths.room(concrete, (x, base - 2 * TOUCH), _DOWN, below.cover + radius, side)
        hooked = True
        if depth < radius:
            return stops
    foot = (x, base - depth)
    if not hooked:
        return (foot,), paths.plain_end(size, bars.spacing, setting)
    tail_cover = min(own.cover, below.cover) if below else own.cover
    return (foot,), paths.hook(concrete, corner, foot, size, bars.spacing, setting._replace(cover=tail_cover))


def _up_to(line: Outline, level: float) -> Outline:
    """The part of a rising line that lies below `level`."""
    for index, (x, y) in enumerate(line[1:], 1):
        if y > level:
            x0, y0 = line[index - 1]
            return (*line[:index], (x0 + (x - x0) * (level - y0) / (y - y0), level))
    return line


def vertical(barrier: Barrier, bars: VerticalBars, below: Below | None, source: Path) -> tuple[BarPath, ...]:
    """Up the traffic face and, with a leg at each face, over the top and down the back. Empty if there is no room."""
    size, setting = bars.section, setting_of(barrier)
    inner = inset(_without_key(barrier.corners), barrier.cover + size.diameter / 2)
    if not inner:
        return ()
    (back, toe), (top_back, top_front) = polygon.base_corners(inner), polygon.top_corners(inner)
    faces = [walk(inner, toe, top_front), walk(inner, top_back, back)[::-1]][: 2 if bars.faces == "both" else 1]
    over = walk(inner, top_front, top_back)
    if any(len(face) < 2 for face in faces):
        return ()

    def path(name: str, points: Outline, first: End, last: End) -> BarPath:
        return BarPath(name, points, size, bars.spacing, barrier.steel_yield, first, last, source)

    found, legs = [], []
    for face in faces:
        foot, end = _foot(barrier, bars, face[0], below)
        if bars.lap and foot:
            lapped = paths.plain_end(size, bars.spacing, setting, "lapped")
            found.append(path("Barrier dowel", (*foot, *_up_to(face, face[0][1] + bars.lap)), end, lapped))
            foot, end = (), lapped
        legs.append(((*foot, *face), end))
    if bars.top_end == "developed" and len(legs) == 2:
        (up, first), (down, last) = legs
        points = tuple(dict.fromkeys((*up, *over, *down[::-1])))
        return (path("Barrier vertical bar", points, first, last), *found)
    for points, first in legs:
        if bars.top_end == "developed":
            last = paths.bent_on(top_front, walk(inner, top_front, back)[1:], size, bars.spacing, setting)
        elif bars.top_end == "hooked":
            last = paths.hook(
                polygon.counterclockwise(barrier.corners), points[-2], points[-1], size, bars.spacing, setting
            )
        else:
            last = paths.plain_end(size, bars.spacing, setting)._replace(credit=size.diameter / 2)
        found.append(path("Barrier vertical bar", points, first, last))
    return tuple(found)
