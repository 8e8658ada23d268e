"""Bars that were drawn by hand. Only what lies inside the concrete counts."""

import math
from typing import Any

import shapely
from shapely import LineString
from shapely.ops import substring

from copestone.core.model.bars import Dowel
from copestone.core.model.fields import Outline, Point
from copestone.core.model.part import Path
from copestone.core.sketch import polygon
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.rebar import paths
from copestone.core.sketch.rebar.development import Setting
from copestone.core.sketch.rebar.paths import ANCHORED, BarPath, End
from copestone.core.sketch.solids import Solid, ring

# The cosine of the smallest turn that makes a hook: about 50°.
_SHARP = 0.64


def _points(line: Any) -> Outline:
    return tuple(dict.fromkeys((x, y) for x, y in shapely.get_coordinates(line).tolist()))


def placed_path(bar: Dowel, source: Path, solid: Solid, setting: Setting, undrawn_below: float | None) -> BarPath:
    """An end that is marked developed is anchored only below `undrawn_below`, in a support that is not drawn."""
    points, size, line, concrete = bar.points, bar.section, LineString(bar.points), solid.shape()
    name = f"{'Barrier' if source[0] == 'barrier' else 'Slab'} placed bar {int(source[-1]) + 1}"
    if not concrete.covers(line):
        # Such a bar fails its check. Its longest length inside the concrete still gives the section's capacity.
        inside = [part for part in shapely.get_parts(line.intersection(concrete)) if part.length > 0.1]
        ends = _points(max(inside, key=lambda part: part.length)) if inside else ()
        start, stop = sorted(line.project(shapely.Point(point)) for point in (ends[0], ends[-1])) if ends else (0, 0)
        stop = max(stop, start + TOUCH)
        before, within, after = (_points(substring(line, *span)) for span in ((0, start), (start, stop), (stop, 1e9)))
        straight = paths.plain_end(size, bar.spacing, setting)
        first, last = straight._replace(tail=before[-2::-1]), straight._replace(tail=after[1:])
        return BarPath(name, within, size, bar.spacing, setting.steel_yield, first, last, source, placed=True)

    # A bar that lies nearer the surface than its cover takes longer to develop.
    clear = round(concrete.exterior.distance(line) - size.diameter / 2, 6)
    setting = setting._replace(cover=min(max(clear, 0.0), setting.cover))

    def end(kind: str, before: Point, at: Point) -> End:
        if kind == "straight":
            return paths.plain_end(size, bar.spacing, setting)
        if kind == "developed" and undrawn_below is not None and at[1] < undrawn_below:
            return ANCHORED
        return paths.hook(ring(concrete), before, at, size, bar.spacing, setting)

    first, last = end(bar.start_anchorage, points[1], points[0]), end(bar.end_anchorage, points[-2], points[-1])
    path = BarPath(name, points, size, bar.spacing, setting.steel_yield, first, last, source, placed=True)
    # The shorter leg goes first, so that an L keeps its longer one.
    if math.dist(*points[:2]) < math.dist(*points[-2:]):
        return _with_its_tail(_with_its_tail(path.reversed, setting).reversed, setting)
    return _with_its_tail(_with_its_tail(path, setting).reversed, setting).reversed


def _with_its_tail(bar: BarPath, setting: Setting) -> BarPath:
    """A straight last leg, shorter than ld and past a sharp bend, is a hook's tail however it was entered."""
    corners = bar.corners
    if bar.last.kind != "straight" or len(corners) < 3:
        return bar
    before, bend, end = corners[-3:]
    (ax, ay), (bx, by), run = polygon.direction(before, bend), polygon.direction(bend, end), math.dist(bend, end)
    if ax * bx + ay * by > _SHARP or run >= bar.last.development.length:
        return bar
    kept = max(index for index, point in enumerate(bar.points[:-1]) if point == bend) + 1
    return bar._replace(
        points=bar.points[:kept], last=paths.bent(run, bar.points[kept:], bar.size, bar.spacing, setting)
    )
