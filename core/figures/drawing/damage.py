"""Where two flattened figures differ, so that a drag repaints no more than it changed."""

from collections.abc import Sequence
from typing import TypeVar

from copestone.core.figures.drawing.flatten import Circle, Flat, FlatShape, FlatText
from copestone.core.figures.drawing.marks import Bounds
from copestone.core.figures.drawing.styles import STYLES
from copestone.core.model.fields import Point
from copestone.core.sketch.polygon import bounds

T = TypeVar("T", bound=FlatShape | Circle | FlatText)

# How far ink may lie beyond a shape's points or a text's box: a wide pen, or the square of a handle.
_BLEED = 6


def around(points: Sequence[Point]) -> Bounds:
    left, top, right, bottom = bounds(points)
    return left - _BLEED, top - _BLEED, right + _BLEED, bottom + _BLEED


def damage(old: Flat, new: Flat) -> list[Point]:
    """Points such that the page is unchanged outside the box `around` them."""
    points: list[Point] = []
    for before, after in _unlike(old.shapes, new.shapes):
        if isinstance(before, FlatShape) and isinstance(after, FlatShape) and _reshaped(before, after):
            points += _moved(before, after)
        else:
            points += (*_outline(before), *_outline(after))
    for texts in _unlike(old.texts, new.texts):
        points += [corner for text in texts if text for corner in (text.box[:2], text.box[2:])]
    return points


def within(flat: Flat, box: Bounds) -> Flat:
    """What may put ink in `box`."""
    left, top, right, bottom = box[0] - _BLEED, box[1] - _BLEED, box[2] + _BLEED, box[3] + _BLEED
    shapes: list[FlatShape | Circle] = []
    for shape in flat.shapes:
        if isinstance(shape, Circle):
            (x, y), radius, _ = shape
            if left - radius < x < right + radius and top - radius < y < bottom + radius:
                shapes.append(shape)
        elif shape.kind == "strokes":
            strokes = zip(shape.points[::2], shape.points[1::2], strict=False)
            near = [
                (a, b)
                for a, b in strokes
                if (a[0] < right or b[0] < right)
                and (a[0] > left or b[0] > left)
                and (a[1] < bottom or b[1] < bottom)
                and (a[1] > top or b[1] > top)
            ]
            if near:
                shapes.append(FlatShape("strokes", [end for stroke in near for end in stroke], shape.style))
        elif shape.points:
            x0, y0, x1, y1 = bounds(shape.points)
            if x0 < right and x1 > left and y0 < bottom and y1 > top:
                shapes.append(shape)
    texts = [t for t in flat.texts if t.box[0] < right and t.box[2] > left and t.box[1] < bottom and t.box[3] > top]
    return Flat(shapes, texts)


def _unlike(old: Sequence[T], new: Sequence[T]) -> list[tuple[T | None, T | None]]:
    """The pairs that differ. Where one list has more, such as another bar, the other is given a gap."""
    first, second = list[T | None](old), list[T | None](new)
    if len(first) != len(second):
        shorter, pairs = min(first, second, key=len), enumerate(zip(old, new, strict=False))
        start = next((index for index, (one, other) in pairs if one.style != other.style), len(shorter))
        shorter[start:start] = [None] * abs(len(old) - len(new))
    return [pair for pair in zip(first, second, strict=True) if pair[0] != pair[1]]


def _outline(shape: FlatShape | Circle | None) -> Sequence[Point]:
    if isinstance(shape, Circle):
        (x, y), radius, _ = shape
        return (x - radius, y - radius), (x + radius, y + radius)
    return shape.points if shape else ()


def _reshaped(before: FlatShape, after: FlatShape) -> bool:
    """Dashes are counted from a line's start, so one moved corner shifts all of them."""
    alike = (before.kind, before.style, len(before.points)) == (after.kind, after.style, len(after.points))
    return alike and not STYLES[before.style].dash


def _moved(before: FlatShape, after: FlatShape) -> list[Point]:
    """The ends of each edge that moved, as they were and as they are."""
    old, new, count = before.points, after.points, len(before.points)
    ends: list[Point] = []
    for index, (was, now) in enumerate(zip(old, new, strict=True)):
        if was != now:
            ends += was, now
            for beside in (index ^ 1,) if before.kind == "strokes" else (index - 1, (index + 1) % count):
                # A horizontal or vertical edge that only grows, such as the roadway, keeps its far end.
                x, y = old[beside]
                if not (was[0] == now[0] == x or was[1] == now[1] == y):
                    ends.append((x, y))
    return ends
