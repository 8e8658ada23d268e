"""The bars of a coping and its slab: two mats, the coping's ties, and the dowels at the slab's joints."""

import math
from collections.abc import Sequence
from itertools import pairwise

from copestone.core.memo import remembered
from copestone.core.model.bars import CountedBars, SecondaryBars, SpacedBars
from copestone.core.model.fields import Outline, Point
from copestone.core.model.outlines import walk
from copestone.core.model.supports import MomentSlab
from copestone.core.sketch import polygon
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.rebar import paths
from copestone.core.sketch.rebar.development import TOP_BAR_DEPTH, Setting
from copestone.core.sketch.rebar.paths import NARROWEST_U, SLACK, BarPath, End, LongitudinalBar
from copestone.core.sketch.slab_shape import SlabShape
from copestone.core.sketch.solids import above, inset, inset_loop
from copestone.core.units.registry import IN

TOP_BARS = ("moment_slab", "transverse_bars")
JOINT_DOWELS = ("moment_slab", "joint_dowels")
_BACK, _FORWARD, _DOWN = (-1.0, 0.0), (1.0, 0.0), (0.0, -1.0)


def setting_of(slab: MomentSlab) -> Setting:
    levels = [y for _, y in slab.slab_outline]
    top = max(levels) - min(levels) - slab.cover > TOP_BAR_DEPTH
    return Setting(slab.concrete_strength, slab.steel_yield, slab.cover, slab.coating == "epoxy", slab.development, top)


@remembered
def _face(outline: Outline, distance: float, top: bool) -> Outline:
    """The line at `distance` from the slab's top or bottom, from the heel toward the coping, less any chamfers."""
    inner = inset(outline, distance)
    if not inner:
        return ()
    left, right = min(inner), max(inner)
    edges = list(pairwise(walk(inner, right, left) if top else walk(inner, left, right)[::-1]))
    gentle = [index for index, (a, b) in enumerate(edges) if abs(b[1] - a[1]) < 0.61 * (a[0] - b[0] - TOUCH)]
    return (edges[gentle[0]][0], *(end for _, end in edges[gentle[0] : gentle[-1] + 1])) if gentle else ()


def top_bar(slab: MomentSlab, shape: SlabShape, bars: SpacedBars) -> BarPath | None:
    """It keeps its slope into the coping, and is bent at the cover of the far face."""
    size, setting = bars.section, setting_of(slab)
    clear = slab.cover + size.diameter / 2
    line = _face(slab.slab_outline, clear, top=True)
    if not line:
        return None
    toward = polygon.direction(line[-2], line[-1])
    run = paths.room(shape.concrete, line[-1], toward, clear)
    if toward[1] > 0:
        highest = max(y for _, y in (*slab.coping_outline, *slab.slab_outline)) - clear + SLACK
        run = min(run, (highest - line[-1][1]) / toward[1])
    points = (*line[:-1], polygon.stepped(line[-1], toward, max(run, 0.0)))
    if (level := paths.room(shape.concrete, points[-1], _BACK, clear)) > 1 * IN:
        points = (*points, polygon.stepped(points[-1], _BACK, level))
    heel = paths.plain_end(size, bars.spacing, setting)._replace(credit=size.diameter / 2)
    anchored = _in_the_coping(shape, points, bars, setting)
    return BarPath("Slab top bar", points, size, bars.spacing, slab.steel_yield, heel, anchored, TOP_BARS)


def _in_the_coping(shape: SlabShape, points: Outline, bars: SpacedBars, setting: Setting) -> End:
    """Down the back and forward again above the recess or, where a U has no room, a hook."""
    size, corner = bars.section, points[-1]
    clear = setting.cover + size.diameter / 2
    down = paths.room(shape.concrete, corner, _DOWN, clear)
    recess = shape.bearing.recess
    if corner[1] > shape.soffit and not (recess and corner[0] > recess[-1][0]):
        down = min(down, corner[1] - shape.soffit - clear)
    if down < NARROWEST_U * size.diameter - SLACK:
        return paths.hook(shape.concrete, points[-2], corner, size, bars.spacing, setting)
    knee = polygon.stepped(corner, _DOWN, down)
    toe = polygon.stepped(knee, _FORWARD, max(paths.room(shape.concrete, knee, _FORWARD, clear), 0.0))
    return paths.bent_on(corner, (knee, toe), size, bars.spacing, setting)


def bottom_bar(slab: MomentSlab, shape: SlabShape, bars: SecondaryBars) -> BarPath | None:
    """It is straight, passes over any shear key, and runs into the coping as far as there is room."""
    size = bars.section
    clear = slab.cover + size.diameter / 2
    hull: list[Point] = []
    for x, y in _face(slab.slab_outline, clear, top=False):
        while len(hull) > 1 and hull[-1][1] < polygon.level_at((hull[-2], (x, y)), hull[-1][0]) + TOUCH:
            hull.pop()
        hull.append((x, y))
    if not hull:
        return None
    toward = polygon.direction(hull[-2], hull[-1])
    points = (
        *hull[:-1],
        polygon.stepped(hull[-1], toward, max(paths.room(shape.concrete, hull[-1], toward, clear), 0)),
    )
    end = paths.plain_end(size, bars.spacing, setting_of(slab))._replace(credit=size.diameter / 2)
    source = ("moment_slab", "bottom_bars")
    return BarPath(
        "Slab bottom bar", points, size, bars.spacing, slab.steel_yield, end, end, source, False, bars.assumed
    )


def _core(slab: MomentSlab, shape: SlabShape) -> Outline:
    """The coping above its recess or lip. An overhang too thin for bars is ignored."""
    core, recess = above(slab.coping_outline, shape.soffit), shape.bearing.recess
    if recess and recess[0] == shape.underside[0] and not (core and inset(core, slab.cover + 1 * IN)):
        return slab.coping_outline
    return core


def coping_tie(slab: MomentSlab, shape: SlabShape, bars: SecondaryBars) -> BarPath | None:
    """A closed loop around the coping, above its recess or lip."""
    size, core = bars.section, _core(slab, shape)
    loop = inset_loop(core, slab.cover + size.diameter / 2) if core else ()
    left, low, right, high = polygon.bounds(loop or ((0.0, 0.0),))
    # A tie is bent on a pin of four diameters.
    if min(right - left, high - low) < 5 * size.diameter - SLACK:
        return None
    tie = paths.closed_tie("Coping tie", loop, size, bars.spacing, slab.steel_yield, ("moment_slab", "coping_bars"))
    return tie._replace(assumed=bars.assumed)


def mat_bars(slab: MomentSlab, bars: CountedBars, top: bool) -> tuple[LongitudinalBar, ...]:
    """Spread across the slab, inside the transverse bars of their mat."""
    across = slab.transverse_bars if top else slab.bottom_bars
    distance = slab.cover + (across.section.diameter if across else 0.0) + bars.section.diameter / 2
    line = _face(slab.slab_outline, distance, top)
    source = ("moment_slab", "longitudinal_bars" if top else "bottom_longitudinal_bars")
    xs = paths.spread(line[-1][0], line[0][0], bars.count) if line else []
    return tuple(LongitudinalBar((x, polygon.level_at(line, x)), bars.section, source) for x in xs)


def coping_longitudinal(
    slab: MomentSlab, shape: SlabShape, bars: CountedBars, crossing: Sequence[BarPath]
) -> tuple[LongitudinalBar, ...]:
    """In the corners of the ties and between them. One that meets a `crossing` bar moves inward until it is clear."""
    size, core = bars.section, _core(slab, shape)
    ties = slab.coping_bars.section.diameter if slab.coping_bars else 0.0
    inner = inset_loop(core, slab.cover + ties + size.diameter / 2) if core else ()
    if not inner:
        return ()
    diagonals = ((-1, 1), (-1, -1), (1, -1), (1, 1))
    corners = tuple(max(inner, key=lambda point: point[0] * x + point[1] * y) for x, y in diagonals)
    middle = polygon.midpoint(polygon.midpoint(*corners[:2]), polygon.midpoint(*corners[2:]))
    lines = [(bar.drawn, (bar.size.diameter + size.diameter) / 2 - TOUCH) for bar in crossing]

    def clear(place: Point) -> Point:
        toward, steps = polygon.direction(place, middle), range(int(2 * math.dist(place, middle) / IN))
        tried = (polygon.stepped(place, toward, step * IN / 2) for step in steps)
        free = (at for at in tried if not any(polygon.is_near(at, line, gap) for line, gap in lines))
        return next(free, place)

    source = ("moment_slab", "coping_longitudinal_bars")
    return tuple(LongitudinalBar(clear(place), size, source) for place in paths.around(corners, bars.count))


def joint_dowels(slab: MomentSlab, bars: CountedBars) -> tuple[LongitudinalBar, ...]:
    """At mid-depth, evenly across the slab."""
    left, _, right, _ = polygon.bounds(slab.slab_outline)
    cuts = ((x, polygon.vertical_cut(slab.slab_outline, x)) for x in paths.spread(left, right, bars.count + 2)[1:-1])
    return tuple(LongitudinalBar((x, (cut.low + cut.high) / 2), bars.section, JOINT_DOWELS) for x, cut in cuts if cut)
