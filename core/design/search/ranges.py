"""The ranges of a barrier search."""

import math
from typing import NamedTuple

from copestone.core.design import increments
from copestone.core.errors import InputError
from copestone.core.model import bar_sizes
from copestone.core.model.bar_sizes import METRIC_BARS, US_BARS
from copestone.core.model.barrier import Barrier, Shape
from copestone.core.model.bars import LongitudinalBars, VerticalBars
from copestone.core.model.part import fields
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.units.dimensions import System
from copestone.core.units.registry import IN

MAXIMUM_CONFIGURATIONS = 200_000
# Each of these is a section in bending, which takes far longer than a configuration that shares it.
MAXIMUM_SECTIONS = 20_000


class Ranges(NamedTuple):
    """`widths` are top widths."""

    widths: tuple[float, ...]
    vertical_sizes: tuple[str, ...]
    vertical_spacings: tuple[float, ...]
    bar_sizes: tuple[str, ...]
    bar_counts: tuple[int, ...]

    @property
    def size(self) -> int:
        return math.prod(map(len, self))


def barrier_of(section: Section) -> Barrier:
    if not section.barrier:
        raise InputError("it has no concrete barrier", f"Section “{section.name}”")
    return section.barrier


def usual_sizes(like: str) -> tuple[str, ...]:
    """#4 to #6, or their equivalents in `like`'s standard."""
    if like in METRIC_BARS:
        return ("12 mm", "14 mm", "16 mm", "20 mm")
    return tuple(dict.fromkeys(bar_sizes.like(like, US_BARS[size].area) for size in ("#4", "#5", "#6")))


def default_ranges(section: Section, system: System | None = None) -> Ranges:
    """Without a `system`, they are in millimeters where the barrier's bars are metric."""
    barrier = barrier_of(section)
    vertical, along = barrier.vertical_bars or barrier.end_vertical_bars, barrier.longitudinal_bars
    like = (vertical or along or VerticalBars.model_construct()).size
    system = system or ("US" if like in US_BARS else "SI")
    inch = increments.step(system)
    left, low, right, high = polygon.bounds(barrier.corners)
    spacings: tuple[int, ...]
    if math.isclose(polygon.region(barrier.corners).area, (right - left) * (high - low), rel_tol=1e-2):
        widths, spacings = increments.between(6 * inch, 8 * inch, increments.step(system, 0.5, 10)), (6, 12, 18, 24)
    else:
        own = sizes(section)["barrier.top_width"].value
        narrowest = min(max(own - 3 * inch, 6 * inch), 42 * IN)
        widths, spacings = increments.between(narrowest, narrowest + 6 * inch, inch), (4, 6, 8, 10, 12, 18)
    return Ranges(
        tuple(widths),
        usual_sizes(like),
        tuple(increments.tidy(count * inch) for count in spacings),
        usual_sizes(along.size if along else like),
        (4, 6, 8, 10, 12),
    )


def starting_ranges(section: Section, system: System) -> Ranges:
    """The default ranges in round sizes of `system`, widened to take in the barrier as it is."""
    ranges, barrier = default_ranges(section, system), barrier_of(section)
    widths, own = ranges.widths, sizes(section)["barrier.top_width"].value
    if widths[-1] < own <= 48 * IN:
        step = widths[1] - widths[0]
        widths = tuple(
            increments.between(max(widths[0], increments.rounded_up(own, step) - 12 * step), own + step - 1e-6, step)
        )
    vertical_bars = [bars for bars in (barrier.vertical_bars, barrier.end_vertical_bars) if bars]
    spacings = {*ranges.vertical_spacings, *(increments.tidy(bars.spacing) for bars in vertical_bars)}
    return ranges._replace(widths=widths, vertical_spacings=tuple(sorted(spacings)))


def checked(ranges: Ranges) -> Ranges:
    """`ranges` with each value validated by the model, or an InputError."""
    widths, vertical_bars, spacings, bars, counts = map(len, ranges)
    bending = widths * vertical_bars * (spacings + bars * counts)
    made = f"the ranges make {ranges.size:,} configurations"
    if ranges.size > MAXIMUM_CONFIGURATIONS:
        raise InputError(f"{made}, and the limit is {MAXIMUM_CONFIGURATIONS:,}; narrow them")
    if bending > MAXIMUM_SECTIONS:
        raise InputError(
            f"{made} with {bending:,} sections in bending, and the limit is {MAXIMUM_SECTIONS:,}; narrow them"
        )
    specs = (
        ("Top widths", fields(Shape)["top_width"].spec),
        ("Vertical bar sizes", fields(VerticalBars)["size"].spec),
        ("Vertical bar spacings", fields(VerticalBars)["spacing"].spec),
        ("Longitudinal bar sizes", fields(LongitudinalBars)["size"].spec),
        ("Longitudinal bar counts", fields(LongitudinalBars)["count"].spec),
    )
    read = []
    for values, (label, spec) in zip(ranges, specs, strict=True):
        try:
            if not values:
                raise InputError("the range is empty")
            read.append(tuple(dict.fromkeys(spec.read(value, False) for value in values)))
        except InputError as error:
            raise error.at(label) from None
    return Ranges(*read)
