"""The cheapest lengths along a wall, in runs that are long enough to build."""

from collections.abc import Sequence

import numpy as np


def cheapest_lengths(costs: Sequence[np.ndarray], edges: Sequence[float], shortest_run: float) -> list[int]:
    """For each column, an index into its `costs`. `edges` are the columns' stations, with both ends.

    A stretch that is shorter than `shortest_run` is one run.
    """
    count, shortest_run = len(costs), min(shortest_run, edges[-1] - edges[0]) - 1e-6
    best = [0.0, *[np.inf] * count]
    last_run = [(0, 0)] * (count + 1)
    # For each length: the cheapest wall whose last run has that length and is long enough, and where that run starts.
    open_costs, starts = np.full(len(costs[0]), np.inf), np.zeros(len(costs[0]), int)
    start = 0
    for end in range(1, count + 1):
        open_costs = open_costs + costs[end - 1]
        while start < end and edges[end] - edges[start] >= shortest_run:
            fresh = best[start] + np.sum(costs[start:end], axis=0)
            starts = np.where(fresh < open_costs - 1e-6, start, starts)
            open_costs = np.minimum(fresh, open_costs)
            start += 1
        index = int(open_costs.argmin())
        best[end], last_run[end] = float(open_costs[index]), (int(starts[index]), index)
    indexes: list[int] = []
    while count:
        start, index = last_run[count]
        indexes += [index] * (count - start)
        count = start
    return indexes[::-1]
