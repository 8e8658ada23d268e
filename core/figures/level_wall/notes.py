"""What is written on a level wall: elevations, reinforcement lengths, locks, and the columns that do not pass."""

from collections.abc import Iterator, Mapping, Sequence

from copestone.core.engine.layout.columns import Column
from copestone.core.figures.drawing.marks import Fill, Label, Line, Mark, Sign, Strokes
from copestone.core.figures.level_wall.facing import PAD_THICKNESS
from copestone.core.figures.level_wall.scale import LINE, StationRange, alike, alike_in_view, columns_within
from copestone.core.memo import SameEach, remembered_widely
from copestone.core.model.fields import Point
from copestone.core.model.layout import LayoutPier
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import entered

# The room along the wall that a symbol takes, and that an elevation's label takes, in points.
_SYMBOL, _ELEVATION = 12, 130


def elevation_text(level: float, system: System) -> str:
    """To a hundredth of a foot, or to a millimeter. A half goes up, whatever the noise in the arithmetic."""
    return f"{level / dim.LENGTH.unit(system).size + 1e-9:.{2 if system == 'US' else 3}f}".replace("-", "−")


def length_text(length: float, room: float, span: StationRange, system: System) -> str:
    """The fullest form that fits in `room`, which may be none."""
    return next((text for text in _length_texts(length, system) if span.fits(text, room)), "")


@remembered_widely
def _length_texts(length: float, system: System) -> tuple[str, ...]:
    size = entered(length, dim.LENGTH, system)
    return f"L = {size}", size, size.split(" ")[0]


def _pad(column: Column) -> float:
    return column.pad


def _length_and_lock(column: Column) -> tuple[float, bool]:
    return column.length, column.locked


def pad_elevations(columns: Sequence[Column], span: StationRange, rise: float, system: System) -> Iterator[Mark]:
    """Under the start of each step that is clear of the last label. A step shorter than its label gets a leader."""
    reached = span.start
    for start, end, first in alike_in_view(columns, _pad):
        start = max(start, span.start)
        if start < reached:
            continue
        text, foot = f"Pad {elevation_text(first.pad, system)}", first.pad - PAD_THICKNESS
        width = (7 * len(text) + 8) * span.point
        if start + width <= span.end:
            under = columns_within(columns, start, start + width)
            y = min(column.pad for column in under) - PAD_THICKNESS - 0.6 * LINE * rise
            if is_short := end - start < width:
                start = min(start + 3 * span.point, (start + end) / 2)
                yield Line([(start, foot), (start, y)], "leader")
            yield Label((start + width / 2, y), text, "ink", (0, 0))
            reached = start + width * (1.5 if is_short and not span.shows((end - start) / 4) else 1)


def top_elevations(
    columns: Sequence[Column],
    barriers: Mapping[str, float],
    piers: Sequence[LayoutPier],
    span: StationRange,
    rise: float,
    system: System,
) -> Iterator[Mark]:
    """At evenly spaced panel joints, on a leader that clears the barrier."""
    if not columns:
        return
    needed = _ELEVATION * span.point / columns[0].facing.width
    every = next(count for power in range(9) for factor in (1, 2, 5) if (count := factor * 10**power) >= needed)
    room = _ELEVATION * 0.8 * span.point
    for column in [column for column in columns if not column.index % every]:
        x = column.start
        if not span.start <= x <= span.end - room:
            continue
        if not any(x - pier.width / 2 <= pier.station <= x + room + pier.width / 2 for pier in piers):
            text = f"Facing {elevation_text(column.top[0], system)}"
            under = SameEach(tuple(columns_within(columns, x, x + room)))
            y = _highest(under, tuple(barriers.items())) + 0.6 * LINE * rise
            yield Line([(x, column.top[0]), (x, y)], "leader")
            yield Label((x + (3.5 * len(text) + 3) * span.point, y), text, "muted", (0, 0))


@remembered_widely
def _highest(columns: SameEach[Column], barriers: tuple[tuple[str, float], ...]) -> float:
    heights = dict(barriers)
    return max(max(column.roadway) + heights[column.section] for column in columns.values)


def lengths(columns: Sequence[Column], span: StationRange, y: float, rise: float, system: System) -> Iterator[Mark]:
    """A row of dimensions at the level `y`. It is heavy, and has a padlock, where columns are locked."""
    strokes: list[Point] = []
    labels, locks, reached = [], [], span.start - 1
    for start, end, first in alike_in_view(columns, _length_and_lock):
        strokes += (start, y), (end, y)
        if span.shows(end - start):
            strokes += [(x, y + way * 4 * rise) for x in (start, end) for way in (-1, 1)]
        start, end = max(start, span.start), min(end, span.end)
        if first.locked:
            yield Line([(start, y), (end, y)], "locked")
            at = min(start + _SYMBOL * 0.75 * span.point, (start + end) / 2)
            if at > reached:
                locks.append(Sign((at, y), "lock", "series_violet"))
                reached = at + _SYMBOL * span.point
            start += 1.5 * _SYMBOL * span.point
        if text := length_text(first.length, end - start, span, system):
            labels.append(Label(((start + end) / 2, y), text, "layer", (0, 0)))
    yield Strokes(strokes, "length")
    yield from locks
    yield from labels


def not_passing(
    columns: Sequence[Column], statuses: Mapping[int, str], span: StationRange, rise: float
) -> Iterator[Mark]:
    """A failing column is tinted and has a cross; one that is incomplete has a triangle."""
    if not statuses:
        return
    for start, end, first in alike(columns, lambda column: statuses.get(column.index)):
        if status := statuses.get(first.index):
            own = columns_within(columns, start, end)
            if not span.shows(first.width):
                own = [*own[:: max(round(2 * span.point / first.width), 1)], own[-1]]
            top = [point for column in own for point in zip((column.start, column.end), column.top, strict=True)]
            pad = [(x, column.pad) for column in own for x in (column.start, column.end)]
            yield Fill([*top, *reversed(pad)], "failing" if status == "fail" else "unproven", "columns")
    # One symbol stands for all the columns that would share its room, and a failure comes first.
    signs: dict[int, Sign] = {}
    room = max(round(_SYMBOL * span.point / columns[0].facing.width + 0.5), 1) if columns else 1
    for column in columns:
        status, known = statuses.get(column.index), signs.get(column.index // room)
        if status and not (known and (known.kind == "cross" or status != "fail")):
            # Among crowded slab joints it would be lost, and narrow columns have no marks for it to hide.
            over = span.shows(column.width / 4)
            at = (column.middle, max(column.roadway) + 7 * rise if over else (column.pad + min(column.top)) / 2)
            kind = ("cross", "fault") if status == "fail" else ("triangle", "unproven_sign")
            signs[column.index // room] = Sign(at, *kind)
    yield from signs.values()
