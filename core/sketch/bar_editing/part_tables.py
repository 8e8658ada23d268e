"""A part's corners and bars as tables. Each takes its rows back, changed, and gives the section that has them."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.bars import Dowel, PlacedBar, SecondaryBars
from copestone.core.model.fields import Corners, Outline
from copestone.core.model.part import Path, at
from copestone.core.model.section import Section
from copestone.core.sketch import placing, polygon
from copestone.core.sketch.bar_editing import bent_bars as bent
from copestone.core.sketch.bar_editing.bent_bars import END, START, BentBar
from copestone.core.sketch.bar_editing.loosening import can_be_loosened
from copestone.core.sketch.cage import cage
from copestone.core.sketch.shaping import reshape
from copestone.core.sketch.supports.registry import support_of
from copestone.core.units.registry import IN

RowValues = tuple[Any, ...]
A_LENGTH, A_SIZE, AN_END, A_NAME = "length", "size", "end", "name"
_XY = (("x", A_LENGTH), ("y", A_LENGTH))


class PartTable(NamedTuple):
    """`columns` have a head and a kind. `added` gives the section with a new row after the one that it is given.

    A table whose rows can `grow` takes more of them from a paste. `places` holds the line that each row is drawn as.
    """

    title: str
    columns: tuple[tuple[str, str], ...]
    rows: tuple[RowValues, ...]
    with_rows: Callable[[Sequence[RowValues]], Section]
    added: Callable[[int], Section]
    removed: Callable[[set[int]], Section]
    places: tuple[Outline, ...]
    grows: bool = True


def part_tables(section: Section, end: bool = False) -> dict[str, list[PartTable]]:
    """By the title of their part. A section with no barrier has an empty table of corners, which makes one."""
    support, outlines = support_of(section), reshape.outlines(section)
    found = {"Barrier": [_corners(section, "barrier", "Corners", outlines.get("barrier", ()))]}
    if section.barrier:
        found["Barrier"] += _bars(section, "barrier", end)
    if support:
        own = (name for name in outlines if name != "barrier")
        corners = [_corners(section, name, f"{name.capitalize()} corners", outlines[name]) for name in own]
        found[support.component.group] = [*corners, *_bars(section, support.field, end)]
    return {title: tables for title, tables in found.items() if tables}


def _of_points(title: str, points: Outline, is_closed: bool, change: Callable[[Outline], Section]) -> PartTable:
    def added(after: int) -> Section:
        if not points:
            return change(polygon.rectangle(0.0, 0.0, 12 * IN, 32 * IN))
        index = after % len(points) if is_closed else min(after % len(points), len(points) - 2)
        middle = polygon.midpoint(points[index], points[(index + 1) % len(points)])
        return change((*points[: index + 1], middle, *points[index + 1 :]))

    def removed(numbers: set[int]) -> Section:
        return change(tuple(point for number, point in enumerate(points) if number not in numbers))

    def with_rows(rows: Sequence[RowValues]) -> Section:
        return change(tuple((x, y) for x, y in rows))

    return PartTable(title, _XY, points, with_rows, added, removed, tuple((point,) for point in points))


def _corners(section: Section, part: str, title: str, outline: Outline) -> PartTable:
    def change(points: Outline) -> Section:
        corners = tuple((x, y) for x, y in Corners("").read(points, False))
        if len(corners) == len(outline) and sum(new != old for new, old in zip(corners, outline, strict=True)) < 3:
            return reshape.move_corners(section, part, dict(enumerate(corners)))
        return edits.in_step(reshape.drawn_outline(section, part, corners))

    return _of_points(title, outline, True, change)


def _bars(section: Section, part: str, end: bool) -> Iterator[PartTable]:
    if hasattr(getattr(section, part), "bars"):
        yield _longitudinal(section, part)
    bars = [bar for bar in bent.bent_bars(section, end) if bar.source[0] == part]
    totals, counts, names = Counter(bar.path.name for bar in bars), Counter[str](), []
    for bar in bars:
        counts[name := bar.path.name] += 1
        names.append(f"{name} {counts[name]}" if totals[name] > 1 else name)
    if bars or hasattr(getattr(section, part), "dowels"):
        yield _transverse(section, part, bars, names)
    for bar, name in zip(bars, names, strict=True):
        if bar.can_be_reshaped:
            yield _of_points(f"Points of {name.lower()}", bar.points, bar.is_closed, partial(_along, section, bar))


def _along(section: Section, bar: BentBar, points: Outline) -> Section:
    """With other legs than it had, its tails are found again from its shape."""
    if len(points) < (fewest := 3 if bar.is_closed else 2):
        raise InputError(f"this bar needs at least {fewest} points")
    tails = bar.tails if len(points) == len(bar.points) else (0, 0)
    return section if points == bar.points else bent.with_shape(section, bar._replace(points=points, tails=tails))


def _middle(section: Section, part: str) -> tuple[float, float]:
    middle = polygon.region(placing.concrete_outlines(section)[0 if part == "barrier" else -1])
    return round(middle.x) + 0.0, round(middle.y) + 0.0


def _longitudinal(section: Section, part: str) -> PartTable:
    """A pattern stays one until one of its own rows is changed."""
    bars = [bar for bar in cage(section).longitudinal if bar.source[0] == part]
    bars = [bar for bar in bars if bar.placed or can_be_loosened(section, bar.source)]
    bars.sort(key=lambda bar: bar.placed)
    rows = tuple((*bar.position, at(section, bar.source).size) for bar in bars)
    patterns: dict[Path, list[RowValues]] = {}
    for bar, row in zip(bars, rows, strict=True):
        if not bar.placed:
            patterns.setdefault(bar.source, []).append(row)

    def with_rows(new: Sequence[RowValues]) -> Section:
        changed, left = section, list(new)
        for source, own in patterns.items():
            if Counter(own) <= Counter(left):
                for row in own:
                    left.remove(row)
            else:
                changed = edits.remove(changed, source)
        placed = tuple(PlacedBar.model_construct(size=size, position=(x, y)) for x, y, size in left)
        return edits.enter(changed, (part, "bars"), placed)

    def added(after: int) -> Section:
        return with_rows((*rows, (*_middle(section, part), rows[after][2] if rows else "#4")))

    def removed(numbers: set[int]) -> Section:
        return with_rows([row for number, row in enumerate(rows) if number not in numbers])

    places = tuple((bar.position,) for bar in bars)
    return PartTable("Longitudinal bars", (*_XY, ("Size", A_SIZE)), rows, with_rows, added, removed, places)


def end_word(bar: BentBar, end: int) -> str:
    kind = (bar.path.last if end == END else bar.path.first).kind
    return kind if kind in ("bent", "lapped") else bar.ends[end]


def _transverse(section: Section, part: str, bars: list[BentBar], names: list[str]) -> PartTable:
    rows = tuple(
        (name, at(section, bar.source).size, bar.path.spacing, end_word(bar, START), end_word(bar, END))
        for bar, name in zip(bars, names, strict=True)
    )

    def with_rows(new: Sequence[RowValues]) -> Section:
        changed = section
        for bar, old, row in zip(bars, rows, new, strict=True):
            shaped = bar
            for end in (START, END):
                if row[3 + end] != old[3 + end]:
                    shaped = bent.with_end(shaped, end, row[3 + end])
            changed = changed if shaped is bar else bent.with_shape(changed, shaped)
            for column, name in ((1, "size"), (2, "spacing")):
                if row[column] != old[column]:
                    changed = edits.enter(changed, (*bar.source, name), row[column])
                    if isinstance(at(changed, bar.source), SecondaryBars):
                        changed = edits.put(changed, (*bar.source, "assumed"), False)
        return changed

    def added(after: int) -> Section:
        if not hasattr(getattr(section, part), "dowels"):
            raise InputError(f"the {part}'s checks count only its own patterns; add those in Properties")
        (x, y), size = _middle(section, part), rows[after][1] if rows else "#5"
        dx, dy = (0, 6 * IN) if part == "barrier" else (6 * IN, 0)
        return edits.append(section, (part, "dowels"), Dowel(size=size, start=(x - dx, y - dy), end=(x + dx, y + dy)))

    def removed(numbers: set[int]) -> Section:
        changed = section
        for source in dict.fromkeys(bars[number].source for number in sorted(numbers, reverse=True)):
            changed = bent.without_bars(changed, source)
        return changed

    columns = (("Bar", A_NAME), ("Size", A_SIZE), ("Spacing", A_LENGTH), ("Start", AN_END), ("End", AN_END))
    places = tuple(bar.path.drawn for bar in bars)
    return PartTable("Transverse bars", columns, rows, with_rows, added, removed, places, grows=False)
