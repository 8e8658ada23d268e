"""A search's ranges as text: values between semicolons, or “6 to 8 by 0.5”."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from copestone.core.design import increments
from copestone.core.design.search.ranges import MAXIMUM_CONFIGURATIONS, Ranges, checked
from copestone.core.errors import InputError
from copestone.core.model.bar_sizes import series
from copestone.core.model.bars import Bar
from copestone.core.model.part import fields
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension, System
from copestone.core.units.format import quantity
from copestone.core.units.parse import parse_value

_FIELDS: dict[str, Dimension | None] = {
    "Top widths": dim.SIZE,
    "Vertical bar sizes": None,
    "Vertical bar spacings": dim.SIZE,
    "Longitudinal bar sizes": None,
    "Longitudinal bar counts": dim.COUNT,
}
_RANGE = re.compile(r"(?i)(.+?) to (.+?)(?: by (.+))?")


def as_texts(ranges: Ranges, system: System) -> dict[str, str]:
    return {label: _text(values, kind, system) for (label, kind), values in zip(_FIELDS.items(), ranges, strict=True)}


def _text(values: Sequence[Any], dimension: Dimension | None, system: System) -> str:
    figures = [value for value in values if not isinstance(value, str)]
    if dimension is None:
        return "; ".join(map(str, values))
    steps = {round(after - before, 9) for before, after in pairwise(figures)}
    if len(figures) > 3 and len(steps) == 1:
        last, step = quantity(figures[-1], dimension, system, 6), quantity(steps.pop(), dimension, system, 6)
        return f"{quantity(figures[0], dimension, system, 6)} to {last} by {step}"
    return "; ".join(quantity(value, dimension, system, 6) for value in figures)


def from_texts(texts: Sequence[str], system: System) -> Ranges:
    found: list[tuple[Any, ...]] = []
    for (label, dimension), text in zip(_FIELDS.items(), texts, strict=True):
        items = filter(None, (" ".join(item.split()) for item in re.split(r";|,\s|,(?=#)", text[:2000])))
        try:
            values: list[Any] = []
            for item in items:
                values += _figures(item, dimension, system) if dimension else _sizes(item)
            found.append(tuple(values))
        except InputError as error:
            raise error.at(label) from None
    return checked(Ranges(*found))


def _figures(text: str, dimension: Dimension, system: System) -> list[float]:
    if not (match := _RANGE.fullmatch(text)):
        return [parse_value(text, dimension, system)]
    if not match[3] and dimension is not dim.COUNT:
        raise InputError(f"“{text}” needs its step, as in 6 to 8 by 0.5")
    low, high, step = (parse_value(part or "1", dimension, system) for part in match.groups())
    if step <= 0 or high < low:
        raise InputError(f"“{text}” must increase, by a positive step")
    count = (high - low) / step + 1 + 1e-9
    if count > MAXIMUM_CONFIGURATIONS:
        raise InputError(
            f"“{text}” alone makes {count:,.0f} values, and the limit is {MAXIMUM_CONFIGURATIONS:,} in total"
        )
    return [increments.tidy(low + index * step) for index in range(int(count))]


def _sizes(text: str) -> list[str]:
    match = _RANGE.fullmatch(text)
    first, last = (
        fields(Bar)["size"].spec.read(name, False) for name in (match.groups()[:2] if match else (text, text))
    )
    sizes = series(first)
    if last not in sizes[sizes.index(first) :]:
        raise InputError(f"“{text}” must go from a smaller to a larger size of one bar series")
    return sizes[sizes.index(first) : sizes.index(last) + 1]
