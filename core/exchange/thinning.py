"""Choosing the few points of a fine line that best stand for it."""

import heapq
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray


def thin(
    points: NDArray[np.float64], keep: Iterable[int], tolerance: float, limit: int, *, vertical: bool
) -> tuple[list[int], float]:
    """The indices chosen, and the maximum distance from their chords that remains.

    This is Douglas-Peucker with the worst chord split first, so that it can stop at `limit` points, as Shapely's
    cannot. The ends and `keep` always stay. Distance is along y if `vertical`, or else perpendicular to the chord.
    """
    chosen = sorted({0, len(points) - 1, *keep})
    heap: list[tuple[float, int, int, int]] = []

    def consider(first: int, last: int) -> None:
        if last - first < 2:
            return
        dx, dy = points[last] - points[first]
        x, y = (points[first + 1 : last] - points[first]).T
        span = abs(dx) if vertical else np.hypot(dx, dy)
        distances = np.abs(y * dx - x * dy) / span if span else np.hypot(x, y)
        # Of equally bad points take the middle one, or a zigzag would be split one point at a time.
        worst = np.flatnonzero(distances >= distances.max() * (1 - 1e-9))
        heapq.heappush(heap, (-float(distances.max()), first, first + 1 + int(worst[len(worst) // 2]), last))

    for first, last in pairwise(chosen):
        consider(first, last)
    while heap and -heap[0][0] > tolerance and len(chosen) < limit:
        _, first, middle, last = heapq.heappop(heap)
        chosen.append(middle)
        consider(first, middle)
        consider(middle, last)
    return sorted(chosen), -heap[0][0] if heap else 0.0
