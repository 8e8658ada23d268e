"""What can be added to a wall in the drawing. Each starts at usual values, near the place that was pointed at."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from copestone.core.model import edits
from copestone.core.model.fields import Point
from copestone.core.model.ground import MAXIMUM_STRATA, MAXIMUM_STRIP_LOADS, Stratum, StripLoad, TopFill
from copestone.core.model.metric import in_round_units
from copestone.core.model.section import Section
from copestone.core.model.wall import Toe, Wall
from copestone.core.sketch.editing.wall_handles import BATTER, BENCH, GROUNDWATER, TOP_FILL, load_item, stratum_item
from copestone.core.sketch.shaping.item import Item
from copestone.core.sketch.wall_shape import WallShape
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.registry import FT, IN, MM, M

Added = tuple[Section, Sequence[Item]]


class WallAddition(NamedTuple):
    """`make` is given the point of a right click, or None from a menu."""

    suits: Callable[[Wall], object]
    make: Callable[[WallShape, Point | None, System], Added]


def _rounded(length: float, system: System) -> float:
    """To a step of 6 in or 100 mm, and at least one."""
    step = 6 * IN if system == "US" else 100 * MM
    return max(round(length / step), 1) * step


def _load(shape: WallShape, point: Point | None, system: System, is_line: bool) -> Added:
    wall, face = shape.wall, shape.at(0.0, 0.0)[0]
    strip = StripLoad() if system == "US" else StripLoad(load=30 * dim.LINE_LOAD.si.size, width=1 * M)
    strip = strip.but(width=0.0) if is_line else strip
    beyond = (other.distance + other.width / 2 + strip.width / 2 + 3 * FT for other in wall.strip_loads)
    distance = point[0] - face if point and point[0] > face else max([0.7 * wall.reinforcement_length, *beyond])
    strip = strip.but(distance=max(_rounded(distance, system), strip.width / 2))
    return edits.append(shape.section, ("wall", "strip_loads"), strip), [load_item(len(wall.strip_loads))]


def _stratum(shape: WallShape, point: Point | None, system: System) -> Added:
    wall, depths = shape.wall, [stratum.depth for stratum in shape.wall.strata]
    is_below = point and point[1] < -wall.height
    depth = _rounded(-wall.height - point[1] if point and is_below else max([0.0, *depths]) + wall.height / 3, system)
    while any(abs(depth - other) < 1 * IN for other in depths):
        depth += _rounded(0.0, system)
    stratum = in_round_units(Stratum(), system).but(depth=depth)
    index = sum(other < depth for other in depths)
    return edits.append(shape.section, ("wall", "strata"), stratum), [stratum_item(index)]


def _top_fill(shape: WallShape, point: Point | None, system: System) -> Added:
    height, fill = shape.wall.height, in_round_units(TopFill(), system)
    thickness = _rounded(-point[1], system) if point and 0 < -point[1] < height / 2 else fill.thickness
    return edits.put(shape.section, TOP_FILL.path, fill.but(thickness=min(thickness, height / 2))), [TOP_FILL]


def _bench(shape: WallShape, point: Point | None, system: System) -> Added:
    """Level ground has no bench, so it is given a slope too."""
    toe = shape.wall.toe or Toe(embedment=0)
    if not toe.slope:
        toe = toe.but(slope=math.atan(1 / 3), slope_height=_rounded(5 * FT, system))
    return edits.put(shape.section, BENCH.path[:-1], toe.but(bench=4 * FT if system == "US" else 1.25 * M)), [BENCH]


def _batter(shape: WallShape, point: Point | None, system: System) -> Added:
    return edits.put(shape.section, BATTER.path, math.atan(1 / 12)), [BATTER]


def _groundwater(shape: WallShape, point: Point | None, system: System) -> Added:
    depth = _rounded(-point[1], system) if point and point[1] < 0 else shape.wall.height
    return edits.enter(shape.section, GROUNDWATER.path, depth), [GROUNDWATER]


def _has_room(wall: Wall) -> bool:
    return len(wall.strip_loads) < MAXIMUM_STRIP_LOADS


# By the text of its menu entry.
WALL_ADDITIONS = {
    "Add a &strip load": WallAddition(_has_room, partial(_load, is_line=False)),
    "Add a &line load": WallAddition(_has_room, partial(_load, is_line=True)),
    "Add a s&tratum": WallAddition(lambda wall: len(wall.strata) < MAXIMUM_STRATA, _stratum),
    "Add soil &over the fill": WallAddition(lambda wall: not wall.top_fill, _top_fill),
    "Add a &bench": WallAddition(lambda wall: not (wall.toe and wall.toe.slope and wall.toe.bench), _bench),
    "Batter the &face": WallAddition(lambda wall: not wall.batter, _batter),
    "Add &groundwater": WallAddition(lambda wall: wall.groundwater_depth is None, _groundwater),
}
