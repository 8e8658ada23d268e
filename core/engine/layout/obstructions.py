"""What an obstruction does to the strips of one course: each is left straight, skewed past it, or taken out."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from copestone.core.engine.layout.profile import Profile, row_at
from copestone.core.model.layout import PAD, ROADWAY, Obstruction


class Obstacle(NamedTuple):
    """An obstruction's box: its stations, its elevations, and its distances behind the facing."""

    start: float
    end: float
    bottom: float
    top: float
    front: float
    back: float


def obstacle_of(obstruction: Obstruction, profile: Profile) -> Obstacle:
    """One that starts at the roadway has no top, so that on a grade no layer passes over it."""
    roadway, half = row_at(profile, obstruction.station)[ROADWAY], obstruction.width / 2
    return Obstacle(
        obstruction.station - half,
        obstruction.station + half,
        -math.inf if obstruction.bottom is None else roadway - obstruction.bottom,
        roadway - obstruction.top if obstruction.top else math.inf,
        obstruction.front,
        math.inf if obstruction.back is None else obstruction.back,
    )


def obstruction_box(obstruction: Obstruction, profile: Profile) -> tuple[float, float, float, float]:
    """Its left, bottom, right and top in the elevation, from no higher than the roadway to no lower than the pad."""
    box, row = obstacle_of(obstruction, profile), row_at(profile, obstruction.station)
    top = min(box.top, row[ROADWAY])
    return box.start, min(max(box.bottom, row[PAD]), top), box.end, top


def tie_stations(start: float, end: float, count: int) -> list[float]:
    """Ties are spaced evenly, with half a space at each edge of the column."""
    return [start + (index + 0.5) * (end - start) / count for index in range(count)]


def skew_past(obstacles: Sequence[Obstacle], tie: float, breadth: float, length: float, limit: float) -> float | None:
    """The smallest angle in plan at which a straight strip from `tie` misses every obstacle; positive is up-station.

    None if that is more than `limit`.
    """
    blocked = [_blocked(obstacle, tie, breadth / 2, length) for obstacle in obstacles if obstacle.front < length]
    for angle in sorted([0.0, *(edge for edges in blocked for edge in edges)], key=abs):
        if abs(angle) <= limit + 1e-9 and not any(low + 1e-9 < angle < high - 1e-9 for low, high in blocked):
            return angle
    return None


def _blocked(obstacle: Obstacle, tie: float, half: float, length: float) -> tuple[float, float]:
    """The angles between which a strip meets the obstacle."""
    sides = (obstacle.start - half - tie, obstacle.end + half - tie)
    depths = (max(obstacle.front, 1e-9), min(obstacle.back, length))
    corners = [math.atan2(side, depth) for side in sides for depth in depths]
    return min(corners), max(corners)
