"""A ground line that continues beyond its last point."""

from collections.abc import Sequence

import numpy as np

from copestone.core.calc.kinds import Array
from copestone.core.model.fields import Point

# Lengths below this share of the problem's size are rounding.
ROUNDING = 1e-9


def continued(points: Sequence[Point], distance: float, direction: float = 1.0) -> list[Point]:
    """The line's first point, its bends, and a point `distance` further on in x. It ends level if it has no slope."""
    line = [points[0]]
    for x, y in points[1:]:
        if (x - line[-1][0]) * direction < 0:
            raise ValueError("A ground line must not turn back on itself.")
        if (x, y) == line[-1]:
            continue
        if len(line) > 1:
            (x0, y0), (x1, y1) = line[-2:]
            if abs((x1 - x0) * (y - y1) - (y1 - y0) * (x - x1)) < ROUNDING * abs((x1 - x0) * (x - x1)):
                line.pop()
        line.append((x, y))
    slope = 0.0
    if len(line) > 1 and line[-1][0] != line[-2][0]:
        x, y = line.pop()
        slope = (y - line[-1][1]) / (x - line[-1][0])
    x, y = line[-1]
    return [*line, (x + direction * distance, y + slope * direction * distance)]


class Polyline:
    """A polyline, read by x or by distance along it."""

    def __init__(self, points: Sequence[Point]) -> None:
        self.x: Array = np.array([x for x, _ in points], dtype=float)
        self.y: Array = np.array([y for _, y in points], dtype=float)
        run, rise = np.diff(self.x), np.diff(self.y)
        self.distance: Array = np.concatenate([[0.0], np.cumsum(np.hypot(run, rise))])
        self.slopes: Array = np.divide(rise, run, out=np.zeros_like(run), where=run != 0)
        self._areas = np.concatenate([[0.0], np.cumsum(run * (self.y[:-1] + rise / 2))])

    def along(self, distance: Array) -> tuple[Array, Array]:
        return np.interp(distance, self.distance, self.x), np.interp(distance, self.distance, self.y)

    def level_and_slope(self, x: Array) -> tuple[Array, Array]:
        segment = np.searchsorted(self.x[1:-1], x, side="right")
        slope = self.slopes[segment]
        return self.y[segment] + slope * (x - self.x[segment]), slope

    def level(self, x: Array) -> Array:
        return self.level_and_slope(x)[0]

    def area(self, x: Array) -> Array:
        """The area between y = 0 and the line, from its first point to x."""
        segment = np.searchsorted(self.x[1:-1], x, side="right")
        run = x - self.x[segment]
        area: Array = self._areas[segment] + run * (self.y[segment] + self.slopes[segment] * run / 2)
        return area
