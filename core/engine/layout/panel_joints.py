"""A layout's facing, the stations of its vertical joints, and the slab joints that must fall on them."""

import math
from bisect import bisect_left

from copestone.core.memo import Same, remembered
from copestone.core.model.facing import FacingSystem, default_facing
from copestone.core.model.layout import Layout
from copestone.core.model.project import Project
from copestone.core.units.registry import FT, IN

NARROWEST_COLUMN = 2 * FT
# A station that is this near to a panel joint is on it.
ON_A_JOINT = 0.25 * IN


def facing_of(layout: Layout, project: Project | None) -> FacingSystem:
    """The layout's own facing, or else the default for the first of its zones that has a wall."""
    if layout.facing:
        return layout.facing
    walls = {section.name: section.wall for section in project.sections} if project else {}
    return default_facing(next((wall for zone in layout.zones if (wall := walls.get(zone.section))), None))


def column_edges(layout: Layout, project: Project | None) -> tuple[float, ...]:
    """The stations of the panel joints, with both ends of the wall."""
    return edges_between(layout.start, layout.end, facing_of(layout, project).width)


@remembered
def edges_between(start: float, end: float, width: float) -> tuple[float, ...]:
    """Full columns from the start, then a narrow one. If that is too narrow to cast, the last two share equally."""
    count = max(math.ceil((end - start - ON_A_JOINT) / width), 1)
    edges = [start + index * width for index in range(count)]
    if count > 1 and end - edges[-1] < min(NARROWEST_COLUMN, width / 2) - 1e-6:
        edges[-1] = (edges[-2] + end) / 2
    return (*edges, end)


def nearest_edge(edges: tuple[float, ...], station: float) -> float:
    """Of two that are equally near, the earlier."""
    index = min(max(bisect_left(edges, station), 1), len(edges) - 1)
    before, after = edges[index - 1 : index + 1]
    return before if station - before <= after - station + 1e-6 else after


def moved_joints(layout: Layout, project: Project | None) -> dict[float, float]:
    """Each entered slab joint that misses the panel joints, and the nearest one, on which it is built and checked.

    Joints stay where they are with parallel layers, with blocks, and where there is no wall.
    """
    facing = facing_of(layout, project)
    if not layout.is_level or facing.is_block:
        return {}
    edges = edges_between(layout.start, layout.end, facing.width)
    moved = _off_the_edges(layout.joints, Same(edges))
    if not (moved and project):
        return moved
    walls = {section.name for section in project.sections if section.wall}
    zones = [zone for zone in layout.zones if zone.section in walls]
    return {joint: edge for joint, edge in moved.items() if any(zone.start <= joint <= zone.end for zone in zones)}


@remembered
def _off_the_edges(joints: tuple[float, ...], edges: Same[tuple[float, ...]]) -> dict[float, float]:
    return {joint: edge for joint in joints if abs((edge := nearest_edge(edges.value, joint)) - joint) > ON_A_JOINT}


def built_joints(layout: Layout, project: Project | None) -> tuple[float, ...]:
    """The slab and coping joints as they are built."""
    moved = moved_joints(layout, project)
    return tuple(sorted({moved.get(joint, joint) for joint in layout.joints})) if moved else layout.joints
