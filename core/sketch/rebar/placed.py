"""Bars that were drawn by hand. Only what lies inside the concrete counts."""

import math
from typing import Any, NamedTuple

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


class Bedding(NamedTuple):
    """The concrete that a bar is drawn in. A developed end is anchored only in a support that is not drawn."""

    solid: Solid
    setting: Setting
    undrawn_below: float | None = None


def placed_path(bar: Dowel, source: Path, solid: Solid, setting: Setting, undrawn_below: float | None) -> BarPath:
    name = f"{'Barrier' if source[0] == 'barrier' else 'Slab'} placed bar {int(source[-1]) + 1}"
    like = BarPath(name, bar.points, bar.section, bar.spacing, setting.steel_yield, ANCHORED, ANCHORED, source, True)
    return drawn_path(like, (bar.start_anchorage, bar.end_anchorage), Bedding(solid, setting, undrawn_below))


def drawn_path(bar: BarPath, ends: tuple[str, str], bedding: Bedding, tails: tuple[int, int] = (0, 0)) -> BarPath:
    """`bar` with its ends worked out. `tails` counts the legs at each end that only anchor it."""
    solid, setting, undrawn_below = bedding
    points, size, line, concrete = bar.points, bar.size, LineString(bar.points), solid.shape()
    if not concrete.covers(line):
        # Such a bar fails its check. Its longest length inside the concrete still gives the section's capacity.
        inside = [part for part in shapely.get_parts(line.intersection(concrete)) if part.length > 0.1]
        kept = _points(max(inside, key=lambda part: part.length)) if inside else ()
        start, stop = sorted(line.project(shapely.Point(point)) for point in (kept[0], kept[-1])) if kept else (0, 0)
        stop = max(stop, start + TOUCH)
        before, within, after = (_points(substring(line, *span)) for span in ((0, start), (start, stop), (stop, 1e9)))
        straight = paths.plain_end(size, bar.spacing, setting)
        first, last = straight._replace(tail=before[-2::-1]), straight._replace(tail=after[1:])
        return bar._replace(points=within, first=first, last=last)

    # A bar that lies nearer the surface than its cover takes longer to develop.
    clear = round(concrete.exterior.distance(line) - size.diameter / 2, 6)
    setting = setting._replace(cover=min(max(clear, 0.0), setting.cover))

    def end(kind: str, before: Point, at: Point) -> End:
        if kind in ("straight", "lapped"):
            return paths.plain_end(size, bar.spacing, setting, kind)
        if kind == "developed" and undrawn_below is not None and at[1] < undrawn_below:
            return ANCHORED
        return paths.hook(ring(concrete), before, at, size, bar.spacing, setting)

    path = bar._replace(first=end(ends[0], points[1], points[0]), last=end(ends[1], points[-2], points[-1]))
    path = _with_legs_as_tail(_with_legs_as_tail(path, tails[1], setting).reversed, tails[0], setting).reversed
    # The shorter leg goes first, so that an L keeps its longer one.
    if math.dist(*points[:2]) < math.dist(*points[-2:]):
        return _with_its_tail(_with_its_tail(path.reversed, setting).reversed, setting)
    return _with_its_tail(_with_its_tail(path, setting).reversed, setting).reversed


def _is_sharp(before: Point, bend: Point, after: Point) -> bool:
    (ax, ay), (bx, by) = polygon.direction(before, bend), polygon.direction(bend, after)
    return ax * bx + ay * by <= _SHARP


def _with_legs_as_tail(bar: BarPath, legs: int, setting: Setting) -> BarPath:
    """A bend that has been pulled nearly straight no longer anchors anything."""
    kept = len(bar.points) - legs
    if not legs or kept < 2 or bar.last.kind != "straight" or not _is_sharp(*bar.points[kept - 2 : kept + 1]):
        return bar
    last = paths.bent(polygon.length(bar.points[kept - 1 :]), bar.points[kept:], bar.size, bar.spacing, setting)
    return bar._replace(points=bar.points[:kept], last=last)


def _with_its_tail(bar: BarPath, setting: Setting) -> BarPath:
    """A straight last leg, shorter than ld and past a sharp bend, is a hook's tail however it was entered."""
    corners = bar.corners
    if bar.last.kind != "straight" or len(corners) < 3:
        return bar
    before, bend, end = corners[-3:]
    run = math.dist(bend, end)
    if not _is_sharp(before, bend, end) or run >= bar.last.development.length:
        return bar
    kept = max(index for index, point in enumerate(bar.points[:-1]) if point == bend) + 1
    return bar._replace(
        points=bar.points[:kept], last=paths.bent(run, bar.points[kept:], bar.size, bar.spacing, setting)
    )
