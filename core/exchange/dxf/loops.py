"""Loose strokes joined end to end into closed loops."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from copestone.core.exchange.dxf.curves import CurvePoints, Stroke
from copestone.core.exchange.dxf.standing import closed_on_others

# The widest gap that is closed, as a share of the size of the chain that it interrupts.
GAP_TOLERANCE = 1e-3
_DECIMALS = 7

Indices = NDArray[np.intp]


def position(point: CurvePoints) -> str:
    return f"({', '.join(f'{round(value, 4) + 0.0:.10g}' for value in point.tolist())})"


def join(strokes: list[Stroke]) -> tuple[list[Stroke], list[str]]:
    """Loops, which end on their first point, and a line on each chain that does not close."""
    loops: list[Stroke] = []
    loose: dict[bytes, Stroke] = {}
    for stroke in strokes:
        points = np.round(stroke.points, _DECIMALS) + 0.0
        if (points[0] == points[-1]).all():
            loops.append(stroke)
        else:  # A line drawn twice counts once.
            loose.setdefault(min(points.tobytes(), points[::-1].tobytes()), stroke)
    chains: list[Stroke] = []
    for group in _connected(list(loose.values())) if loose else []:
        loops += _loops(group, chains)
    standing = closed_on_others(chains, loops) if chains else {}
    return [*loops, *standing.values()], [_open_chain(chain) for at, chain in enumerate(chains) if at not in standing]


def _components(count: int, links: Indices) -> Indices:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    graph = coo_array((np.ones(len(links)), (links[:, 0], links[:, 1])), shape=(count, count))
    return np.asarray(connected_components(graph.tocsr(), directed=False)[1], dtype=np.intp)


def _connected(strokes: list[Stroke]) -> list[list[Stroke]]:
    """Groups of strokes that meet at their ends, with those ends made to coincide exactly."""
    from scipy.spatial import KDTree

    ends = np.concatenate([stroke.points[[0, -1]] for stroke in strokes])
    _, first, inverse = np.unique(np.round(ends, _DECIMALS) + 0.0, axis=0, return_index=True, return_inverse=True)
    nodes, edges = ends[first], inverse.reshape(-1, 2)
    chain = _components(len(nodes), edges)
    low, high = np.full((len(nodes), 2), np.inf), np.full((len(nodes), 2), -np.inf)
    np.minimum.at(low, chain[edges[:, 0]], [stroke.points.min(axis=0) for stroke in strokes])
    np.maximum.at(high, chain[edges[:, 0]], [stroke.points.max(axis=0) for stroke in strokes])
    size = (high - low).max(axis=1)[chain]
    shortest = np.full(len(nodes), np.inf)
    np.minimum.at(shortest, edges.ravel(), np.repeat([np.ptp(stroke.points, axis=0).max() for stroke in strokes], 2))

    # Only a free end moves, and by much less than its stroke's length, so that no small chamfer is swallowed.
    free = np.flatnonzero(np.bincount(edges.ravel()) == 1)
    distances, neighbors = KDTree(nodes).query(nodes[free], k=2)
    gap, nearest = np.asarray(distances)[:, 1], np.asarray(neighbors)[:, 1]
    close = gap <= np.minimum(GAP_TOLERANCE * np.maximum(size[free], size[nearest]), shortest[free] / 4)
    merged = _components(len(nodes), np.column_stack((free[close], nearest[close])))
    anchors = np.empty_like(nodes)
    anchors[merged] = nodes
    fixed = np.setdiff1d(np.arange(len(nodes)), free[close])
    anchors[merged[fixed]] = nodes[fixed]
    edges = merged[edges]

    groups = defaultdict(list)
    for stroke, edge, label in zip(strokes, edges, _components(len(nodes), edges)[edges[:, 0]], strict=True):
        points = stroke.points.copy()
        points[[0, -1]] = anchors[edge]
        groups[label].append(replace(stroke, points=points))
    return list(groups.values())


def _open_chain(chain: Stroke) -> str:
    start, end = chain.points[[0, -1]]
    return f"Open chain on layer “{chain.layer}”: it runs from {position(start)} to {position(end)}"


def _loops(group: list[Stroke], chains: list[Stroke]) -> list[Stroke]:
    """Each region that the group encloses, and the outline around those that adjoin. The rest joins `chains`."""
    import shapely
    from shapely.errors import GEOSException

    layer = Counter(stroke.layer for stroke in group).most_common(1)[0][0]
    start, end = group[0].points[[0, -1]]
    if len(group) == 1 and (start != end).any():
        chains.append(group[0])
        return []
    corners = {(x, y) for stroke in group for x, y in stroke.points[stroke.corners].tolist()}

    def strokes(lines: Iterable[Any]) -> list[Stroke]:
        return [
            Stroke(points, np.array([(x, y) in corners for x, y in points.tolist()]), layer)
            for points in map(shapely.get_coordinates, lines)
        ]

    faces, bridges, tails, tangles = shapely.polygonize_full([shapely.LineString(stroke.points) for stroke in group])
    if unused := [*bridges.geoms, *tails.geoms]:
        chains += strokes(shapely.get_parts(shapely.line_merge(shapely.multilinestrings(unused))))
    regions = list(faces.geoms)
    rings = list(tangles.geoms)  # These cross themselves, which is reported with the other loops that do.
    if not regions and not rings:
        return []
    with suppress(GEOSException):  # Regions that overlap have no outline in common.
        if len(regions) > 1 and shapely.coverage_is_valid(regions):
            regions += list(shapely.get_parts(shapely.coverage_union_all(regions)))
    rings += [region.exterior for region in regions if isinstance(region, shapely.Polygon)]
    return strokes(rings)
