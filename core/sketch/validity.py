"""Tests of an outline and of a dowel that any part may need. Each raises an InputError."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Any

import shapely

from copestone.core.errors import InputError
from copestone.core.model.bars import Dowel, EditedBar
from copestone.core.model.fields import Outline
from copestone.core.sketch import polygon
from copestone.core.sketch.plain_solids import is_simple
from copestone.core.sketch.solids import solid
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity


def within(place: str, test: Callable[..., None], *args: Any) -> None:
    try:
        test(*args)
    except InputError as error:
        raise error.at(place) from None


def verify_outline(outline: Outline, system: System) -> None:
    if not is_simple(outline) and not (shape := solid(outline)).is_valid:
        found = re.search(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(shape))
        x, y = (quantity(float(text), dim.SIZE, system) for text in found.groups()) if found else ("?", "?")
        raise InputError(f"it crosses itself at x = {x}, y = {y}")
    if abs(polygon.signed_area(outline)) < max(1, 0.05 * polygon.perimeter(outline)):
        raise InputError("it encloses almost no area; check the unit")


def verify_dowels(dowels: Iterable[Dowel]) -> None:
    for number, dowel in enumerate(dowels, 1):
        names = ["its start", *(f"bend {index + 1}" for index in range(len(dowel.bends or ()))), "its end"]
        for (first, second), leg in zip(pairwise(names), pairwise(dowel.points), strict=True):
            if math.dist(*leg) < 0.5:
                which = f"{first} and {second}" if dowel.bends else "its two ends"
                raise InputError(f"{which} are too close together", f"Dowel {number}")


def verify_edited_bars(shapes: Sequence[EditedBar]) -> None:
    for number, shape in enumerate(shapes, 1):
        place, is_closed = f"Edited bar {number}", shape.start_anchorage == "closed"
        if any((other.pattern, other.piece) == (shape.pattern, shape.piece) for other in shapes[: number - 1]):
            raise InputError("another one replaces the same piece of the same pattern", place)
        if is_closed != (shape.end_anchorage == "closed"):
            raise InputError("either both of its ends are closed, or neither is", place)
        if is_closed and (len(shape.points) < 3 or not solid(shape.points).is_valid):
            raise InputError("a closed tie needs at least 3 bends, and may not cross itself", place)
        legs = polygon.edges(shape.points) if is_closed else pairwise(shape.points)
        if any(math.dist(*leg) < polygon.TOUCH / 10 for leg in legs):
            raise InputError("two of its points are too close together", place)
