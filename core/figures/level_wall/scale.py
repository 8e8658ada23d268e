"""The stations in view, and how much of the page they take, which decides how much detail is drawn."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from copestone.core.engine.layout.columns import Column
from copestone.core.memo import SameEach, remembered_widely

T = TypeVar("T")

# Lines closer together on the page than this many points are left out.
_CLOSEST = 5
# Stretches are remembered for groups of this many columns, so that an edit goes over only the groups that it touches.
_GROUP = 64
# The room that a line of text takes, and each of its letters, in points.
LINE, _LETTER = 17.0, 7.0


class StationRange(NamedTuple):
    """The stations in view, and how many points of the page they take. The elevation is `tall` points high.

    In a drag, the elevation keeps the lowest and highest levels that are `held`, and a level wall's backdrop may be
    drawn only between the two stations of a `part`.
    """

    start: float
    end: float
    points: float
    tall: float = 225.0
    held: tuple[float, float] | None = None
    part: tuple[float, float] | None = None

    def shows(self, length: float) -> bool:
        return length * self.points >= _CLOSEST * (self.end - self.start)

    @property
    def point(self) -> float:
        """The length of wall in one point of the page."""
        return (self.end - self.start) / max(self.points, 1.0)

    def fits(self, text: str, length: float) -> bool:
        return length >= (_LETTER * len(text) + 4) * self.point

    @property
    def drawn(self) -> tuple[float, float]:
        return self.part or (self.start, self.end)


class ColumnStretch(NamedTuple):
    """Neighboring columns that are alike in some way, by the first of them."""

    start: float
    end: float
    first: Column


def columns_within(columns: Sequence[Column], start: float, end: float) -> Sequence[Column]:
    first = bisect_right(columns, start, key=lambda column: column.end)
    return columns[first : bisect_left(columns, end, key=lambda column: column.start)]


def alike(columns: Sequence[Column], key: Callable[[Column], T]) -> Iterator[ColumnStretch]:
    """A gap between columns also ends a stretch."""
    if not columns:
        return
    first, end, value = columns[0], columns[0].start, key(columns[0])
    for column, own in zip(columns, map(key, columns), strict=True):
        if own != value or column.start != end:
            yield ColumnStretch(first.start, end, first)
            first, value = column, own
        end = column.end
    yield ColumnStretch(first.start, end, first)


def alike_in_view(columns: Sequence[Column], key: Callable[[Column], object]) -> list[ColumnStretch]:
    """As `alike`, for columns that are mostly the same as last time. `key` must be the same object each time."""
    found: list[ColumnStretch] = []
    for at in range(0, len(columns), _GROUP):
        first, *rest = _alike_in_group(SameEach(tuple(columns[at : at + _GROUP])), key)
        if found and found[-1].end == first.start and key(found[-1].first) == key(first.first):
            first = found.pop()._replace(end=first.end)
        found += first, *rest
    return found


@remembered_widely
def _alike_in_group(columns: SameEach[Column], key: Callable[[Column], object]) -> tuple[ColumnStretch, ...]:
    return tuple(alike(columns.values, key))
