"""Notes in a column beside a drawing, each with a leader to what it names."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from copestone.core.figures.drawing.marks import Bounds, Fill, Label, Line, Mark
from copestone.core.model.fields import Point
from copestone.core.sketch import polygon


class Callout(NamedTuple):
    """Its leader may end at any of its `places`."""

    words: str
    style: str
    places: Sequence[Point]


def reach(bounds: Bounds) -> float:
    """How far a column's leaders run beyond `bounds`."""
    return (bounds[3] - bounds[1]) / 9


def column(callouts: Sequence[Callout], bounds: Bounds, side: int, rows: int = 8) -> Iterator[Mark]:
    """To the left of `bounds` if `side` is −1, and to the right if it is 1. It has room for `rows` notes, or more."""
    left, low, right, high = bounds
    edge, pitch = left if side < 0 else right, (high - low) / max(len(callouts), rows)
    pointed = sorted(zip(_targets(callouts, side, pitch), callouts, strict=True), key=lambda pair: pair[0][::-1])
    for (target, callout), y in zip(pointed, _apart([y for (_, y), _ in pointed], low, high, pitch), strict=True):
        knee, end = ((edge + share * side * reach(bounds), y) for share in (0.6, 1))
        yield Line([target, knee, end], "leader")
        yield Fill(_arrowhead(target, knee, reach(bounds) / 5), "muted")
        yield Label(end, callout.words, callout.style, (side, 0))


def _arrowhead(tip: Point, behind: Point, size: float) -> list[Point]:
    dx, dy = polygon.direction(tip, behind)
    return [tip, *(polygon.stepped(tip, (dx - wing * dy, dy + wing * dx), size) for wing in (-0.2, 0.2))]


def _targets(callouts: Sequence[Callout], side: int, pitch: float) -> list[Point]:
    """Where each leader ends: near its own side, and at a level that is clear of the others."""
    found: dict[int, Point] = {}

    def cost(point: Point) -> float:
        return -side * point[0] + 4 * sum(max(pitch - abs(point[1] - y), 0.0) for _, y in found.values())

    for index in reversed(range(len(callouts))):
        found[index] = min(callouts[index].places, key=cost)
    return [found[index] for index in range(len(callouts))]


def _apart(wanted: Sequence[float], low: float, high: float, pitch: float) -> list[float]:
    """Rising levels, moved no more than it takes to keep them `pitch` apart between `low` and `high`."""
    levels: list[float] = []
    for y in wanted:
        levels.append(max(y, levels[-1] + pitch if levels else low))
    ceiling = high
    for index in reversed(range(len(levels))):
        levels[index] = min(levels[index], ceiling)
        ceiling = levels[index] - pitch
    return levels
