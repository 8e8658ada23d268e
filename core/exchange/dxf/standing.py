"""Outlines that are drawn without a base, because they stand on a deck or on another line."""

from typing import Any

import numpy as np

from copestone.core.exchange.dxf.curves import CurvePoints, Stroke

# As shares of a chain's size: how near its ends must come to another line.
_TOUCH = 1e-3
_MOST_CHAINS = 2_000


def closed_on_others(chains: list[Stroke], loops: list[Stroke]) -> dict[int, Stroke]:
    """By their index, the open chains whose two ends lie on one other line, each closed along that line."""
    import shapely

    lines = [shapely.LineString(stroke.points) for stroke in (*chains, *loops)]
    tree = shapely.STRtree(lines)
    bent = [index for index, chain in enumerate(chains) if len(chain.points) > 2]
    closed = {}
    for index in sorted(bent, key=lambda index: -lines[index].length)[:_MOST_CHAINS]:
        chain = chains[index]
        gap = _TOUCH * float(np.ptp(chain.points, axis=0).max())
        ends = [shapely.Point(end) for end in chain.points[[-1, 0]]]
        first, second = (set(tree.query(end, "dwithin", gap).tolist()) for end in ends)
        for host in sorted((first & second) - {index}):
            points = np.vstack((chain.points, _between(lines[host], ends), chain.points[:1]))
            if shapely.Polygon(points - points[0]).is_valid:
                corners = np.concatenate((chain.corners, np.ones(len(points) - len(chain.points), dtype=bool)))
                closed[index] = Stroke(points, corners, chain.layer)
                break
    return closed


def _between(line: Any, ends: Any) -> CurvePoints:
    """The corners of `line` from the first end to the second: around a loop, by the shorter way."""
    points = np.asarray(line.coords)
    along = np.concatenate(([0.0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))))
    start, end = (line.project(point) for point in ends)
    along, way = along - start, end - start
    if line.is_closed:
        half = line.length / 2
        points, along, way = points[:-1], (along[:-1] + half) % line.length - half, (way + half) % line.length - half
    along, slack = along * np.sign(way), _TOUCH * abs(way)
    inside = np.flatnonzero((along > slack) & (along < abs(way) - slack))
    return np.asarray(points[inside[np.argsort(along[inside])]])
