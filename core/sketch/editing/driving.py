"""Changing the shape so that one of the designer's own dimensions has a typed value."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from copestone.core.errors import InputError
from copestone.core.model.annotations import BAR_BENDS, BAR_CENTERS
from copestone.core.model.fields import Point
from copestone.core.model.section import Section
from copestone.core.sketch.annotating.own_dimensions import Attachment, Measured, measured, points_of, renumbered
from copestone.core.sketch.bar_editing.bar_handles import bar_handles
from copestone.core.sketch.editing.integrity import verify_stretched
from copestone.core.sketch.editing.sizes import NamedSize, sizes
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.shaping import reshape
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN

_EXACT, _TRIAL = 1e-4 * IN, 0.25 * IN


def driven(section: Section, index: int, value: float) -> Section:
    """The first point stays and the second moves, unless the second is on the roadway or only the first is a bar."""
    found = measured(section, section.dimensions[index])
    assert found
    if not value >= TOUCH:
        raise InputError("must be more than zero", "Dimension")
    if abs(value - found.value) < 1e-9:
        return section
    cause = ""
    for attempt in _attempts(section, index, found, value):
        try:
            changed = renumbered(attempt(), section)
        except InputError as error:
            cause = cause or error.cause
            continue
        if abs(_value(changed, section, index) - value) < _EXACT:
            return changed
    raise InputError(cause or "the shape cannot take that value, since both of its points would move", "Dimension")


def _value(changed: Section, section: Section, index: int) -> float:
    is_kept = len(changed.dimensions) == len(section.dimensions)
    found = measured(changed, changed.dimensions[index]) if is_kept else None
    return found.value if found else math.nan


def _attempts(section: Section, index: int, found: Measured, value: float) -> Iterator[Callable[[], Section]]:
    """A named size that measures the same thing comes first, since it keeps a standard shape one."""
    fixed, moving, axis = found.start, found.end, found.axis
    is_bar = [one.on in (BAR_CENTERS, BAR_BENDS) for one in (fixed, moving)]
    if is_bar == [True, False] or (axis and not any(is_bar) and abs(moving.at[1]) < TOUCH):
        fixed, moving = moving, fixed
    shift = (value - found.value) * math.copysign(1, moving.at[axis] - fixed.at[axis])
    if any(is_bar):
        yield from _moving_a_bar(section, moving, axis, shift)
        return
    named = [
        size
        for key, size in sizes(section).items()
        if size.dimension in (dim.SIZE, dim.LENGTH) and not key.startswith(("wall.", "pier."))
    ]
    rate = partial(_rate, section, index, found)
    if same := [size for size in named if abs(size.value - found.value) < _EXACT and abs(rate(size) - 1) < 1e-3]:
        # Its limits hold, so there is nothing else to try.
        yield from (partial(size.to, value) for size in same)
    elif moving.on == "support":
        rates = ((size, rate(size)) for size in named if not size.key.startswith("barrier."))
        yield from (partial(size.to, size.value + (value - found.value) / by) for size, by in rates if abs(by) > 0.1)
    else:
        yield partial(_with_corner_moved, section, moving, axis, shift)


def _rate(section: Section, index: int, found: Measured, size: NamedSize) -> float:
    """How much the dimension grows with the size."""
    for step in (_TRIAL, -_TRIAL):
        with suppress(InputError):
            return (_value(size.to(size.value + step), section, index) - found.value) / step
    return 0.0


def _shifted(point: Point, axis: int, shift: float) -> Point:
    return (point[0], point[1] + shift) if axis else (point[0] + shift, point[1])


def _with_corner_moved(section: Section, corner: Attachment, axis: int, shift: float) -> Section:
    """The corners in line with it go along, so that a vertical or a level face stays so."""
    outline = points_of(section, corner.on)
    places = {}
    for step in (1, -1):
        for count in range(len(outline)):
            index = (corner.number - 1 + step * count) % len(outline)
            if abs(outline[index][axis] - corner.at[axis]) > TOUCH:
                break
            places[index] = _shifted(outline[index], axis, shift)
    changed = reshape.move_corners(section, corner.on, places)
    verify_stretched(section, changed)
    return changed


def _moving_a_bar(section: Section, bar: Attachment, axis: int, shift: float) -> Iterator[Callable[[], Section]]:
    """By a leg that lies across the dimension if there is one, and otherwise by the point itself."""
    held = [handle for handle in bar_handles(section) if bar.at in handle.points]
    for handle in sorted(held, key=lambda handle: -len(handle.points)):
        if abs(handle.points[0][axis] - handle.points[-1][axis]) < TOUCH:
            yield partial(handle.move, _shifted(handle.points[0], axis, shift))
