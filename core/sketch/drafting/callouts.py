"""Bars and slabs that are added by one typed line, as a drawing would call them out."""

import re

from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.bar_sizes import BAR_SIZES
from copestone.core.model.bars import LongitudinalBars, PlacedBar, VerticalBars
from copestone.core.model.fields import Point
from copestone.core.model.part import Path, at
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.bar_editing.bar_text import read_bar_size
from copestone.core.sketch.drafting.typed_points import read_length
from copestone.core.sketch.editing import parts
from copestone.core.sketch.shaping import reshape
from copestone.core.sketch.shaping.slab_fitting import fitted
from copestone.core.sketch.solids import inset
from copestone.core.units.dimensions import System
from copestone.core.units.numbers import parse_number, tidy

_LEADING_SIZE = re.compile(r"(# ?\d+|\d+M\b|D\d+)(?: |$)(.*)")
_VERTICAL = re.compile(r"(.+?) ?(?:@| at ) ?(.+?)(?:,? lap (.+?))?(?:,? for (.+?))?", re.IGNORECASE)


def leading_bar_size(text: str, series: str) -> tuple[str | None, str]:
    """The size that `text` begins with, as in "#4 3.5, 20", and the rest of it."""
    match = _LEADING_SIZE.fullmatch(tidy(text))
    return (read_bar_size(match[1], series), match[2]) if match else (None, text)


def pair_at(section: Section, level: float, size: str) -> tuple[Point, Point]:
    """Where two longitudinal bars lie at the barrier's faces, at its cover and inside its vertical bars."""
    barrier = section.barrier
    assert barrier
    outside = (barrier.vertical_bars,) if barrier.vertical_bars else barrier.dowels
    clear = barrier.cover + max((bars.section.diameter for bars in outside), default=0.0)
    distance = clear + BAR_SIZES[size].diameter / 2
    inner = inset(barrier.corners, distance)
    if cut := inner and polygon.horizontal_cut(inner, level):
        return (round(cut.low, 9), level), (round(cut.high, 9), level)
    # The faces carry on to the base, so that a bar may lie nearer to it than the cover.
    if cut := polygon.horizontal_cut(barrier.corners, level):
        back = cut.low + distance * (1 + cut.low_lean**2) ** 0.5
        front = cut.high - distance * (1 + cut.high_lean**2) ** 0.5
        if back < front:
            return (round(back, 9), level), (round(front, 9), level)
    raise InputError("the barrier has no room for two bars at that height")


def with_pair(section: Section, level: float, size: str) -> Section:
    bars = (PlacedBar(size=size, position=point) for point in pair_at(section, level, size))
    return edits.append(section, ("barrier", "bars"), *bars)


def with_vertical_bars(section: Section, text: str, series: str, system: System, end: bool) -> Section:
    """From "#5 @ 8" or "#5 @ 8 lap 24". Bars at an `end` are otherwise like the rest, and may add "for 36"."""
    barrier, match = section.barrier, _VERTICAL.fullmatch(tidy(text))
    assert barrier
    if not match or (match[4] and not end):
        raise InputError(f"“{text}” is not a size and a spacing, as in #5 @ 8{' for 36' if end else ''}")
    path = ("barrier", "end_vertical_bars" if end else "vertical_bars")
    bars = at(section, path) or barrier.vertical_bars or VerticalBars()
    section = edits.put(section, path, bars.but(size=read_bar_size(match[1], series)))
    for place, value in (
        ((*path, "spacing"), match[2]),
        ((*path, "lap"), match[3]),
        (("barrier", "end_length"), match[4]),
    ):
        if value:
            section = edits.enter(section, place, read_length(value, system))
    return section


def with_longitudinal_bars(section: Section, text: str, series: str) -> Section:
    """From "8 #4" or "8-#4"."""
    barrier, match = section.barrier, re.fullmatch(r"(\d+)(?: ?[-x*] ?| |(?=#))(.+)", tidy(text))
    assert barrier
    if not match:
        raise InputError(f"“{text}” is not a count and a size, as in 8 #4")
    path = ("barrier", "longitudinal_bars")
    bars = (barrier.longitudinal_bars or LongitudinalBars()).but(size=read_bar_size(match[2], series))
    return edits.enter(edits.put(section, path, bars), (*path, "count"), parse_number(match[1]))


def on_a_slab(project: Project, path: Path, kind: str, text: str) -> Section:
    """The section at `path` on a new slab of a standard type, from its overall width and depth, as in "96 x 12"."""
    sizes = re.split(r" ?[xX*] ?| by ", tidy(text))
    if len(sizes) != 2:
        raise InputError(f"“{text}” is not a width and a depth, as in 96 x 12")
    width, depth = (read_length(size, project.units) for size in sizes)
    slab, shape = (*path, "moment_slab"), ("moment_slab", "shape")
    section: Section = at(parts.set_value(parts.add_part(project, slab), (*path, *shape, "kind"), kind), path)
    sized = edits.enter(edits.enter(section, (*shape, "overall_width"), width), (*shape, "depth"), depth)
    assert section.barrier
    # The other sizes give way. These two are kept, so that one which cannot be had is refused with its limit.
    fitting = fitted(at(sized, shape), section.barrier.corners)
    return reshape.with_slab_shape(section, fitting.but(overall_width=width, depth=depth))
