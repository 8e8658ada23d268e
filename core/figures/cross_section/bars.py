"""The bars in a cross-section, with their hooks, laps and faults."""

import math
from collections.abc import Iterator

from copestone.core.figures.drawing.marks import Disc, Drawing, Label, Line, Mark, Strokes
from copestone.core.model.fields import Outline, Point
from copestone.core.model.part import Path
from copestone.core.model.section import Section
from copestone.core.sketch import placing, polygon
from copestone.core.sketch.cage import cage
from copestone.core.sketch.rebar import faults
from copestone.core.sketch.rebar.faults import BarFault
from copestone.core.sketch.rebar.paths import BarPath
from copestone.core.sketch.rebar.slab import JOINT_DOWELS
from copestone.core.units.registry import IN

_FAULTS = {
    faults.OUTSIDE: "outside the concrete",
    faults.CROWDED: "too close together",
    faults.CLASHING: "runs through another bar",
    faults.TIGHT: "bent too tightly",
    faults.STACKED: "no room for the hooks",
    faults.SHORT_LAP: "lap too short",
    faults.SHORT: "less than the specified cover",
    faults.BARE: "too little cover",
}
_PATTERNS = {
    "transverse_bars": "top bars",
    "coping_bars": "coping ties",
}


def bar_tag(source: Path) -> str:
    return "joint dowels" if source == JOINT_DOWELS else f"{source[0]} bars"


def bar_hue(source: Path) -> str:
    """Bars of different parts often share a line in the section, so each part has its own color."""
    return "bar" if source[0] == "barrier" else "tie" if str(source[1]).startswith("coping") else "slab_bar"


def has_end_bars(section: Section) -> bool:
    return section.has_end_region and cage(section, True) != cage(section)


def bar_marks(section: Section, end: bool) -> Iterator[Mark]:
    bars = cage(section, end)
    faulty = {id(fault.bar) for fault in bars.faults}
    # The barrier's bars go on top.
    for path in reversed(bars.transverse):
        yield from _path(path, id(path) in faulty)
    for bar in bars.longitudinal:
        (x, y), radius, tag = bar.position, bar.size.diameter / 2, bar_tag(bar.source)
        if bar.source == JOINT_DOWELS:
            arm = 1.9 * radius
            yield Disc(bar.position, radius, "dowel", tag)
            yield Strokes([(x - arm, y), (x + arm, y), (x, y - arm), (x, y + arm)], "dowel_cross")
        else:
            yield Disc(bar.position, radius, bar_hue(bar.source), tag)
    yield from _faults(section, bars.faults)


def undeveloped_lengths(path: BarPath) -> list[Outline]:
    """Where the bar reaches less than its yield stress."""
    (first, last), length = path.fully_developed(), polygon.length(path.points)
    spans = [(0.0, length)] if first >= last else [(0.0, first), (last, length)]
    return [path.between(start, end) for start, end in spans if end - start > polygon.TOUCH]


def undeveloped_marks(section: Section, end: bool) -> Iterator[Mark]:
    for path in cage(section, end).transverse:
        yield from (Line(line, "undeveloped") for line in undeveloped_lengths(path))


def bar_shape(path: BarPath) -> Drawing:
    """One bar by itself, for a bar list."""
    return Drawing("", polygon.bounds(path.drawn), list(_path(path)), margin=(2, 2))


def _path(path: BarPath, faulty: bool = False) -> Iterator[Mark]:
    hue = bar_hue(path.source)
    style = "fault" if faulty else f"{hue}_assumed" if path.assumed else f"{hue}_path"
    yield Line(path.drawn, style, bar_tag(path.source))
    yield from _ends(path, f"{hue}_end")


def _ends(path: BarPath, style: str) -> Iterator[Mark]:
    """A ring where a hook turns along the wall, a slash where a lap ends, and the two hooks that close a tie."""
    line, size = path.drawn, path.size.diameter
    if path.first.kind == "closed":
        (ax, ay), (bx, by) = (polygon.direction(line[0], point) for point in (line[1], line[-2]))
        inward = polygon.direction((0.0, 0.0), (ax + bx, ay + by))
        starts = (polygon.stepped(line[0], side, 1.5 * size) for side in ((ax, ay), (bx, by)))
        yield Strokes([at for start in starts for at in (start, polygon.stepped(start, inward, 3 * size))], style)
        return
    for end, at, before in ((path.first, line[0], line[1]), (path.last, line[-1], line[-2])):
        if end.turned:
            yield Disc(at, 1.2 * size, style)
        elif end.kind == "lapped":
            dx, dy = polygon.direction(before, at)
            slash = ((dx - dy) / math.sqrt(2), (dx + dy) / math.sqrt(2))
            yield Strokes([polygon.stepped(at, slash, side * 2 * size) for side in (-1, 1)], style)


def _faults(section: Section, found: tuple[BarFault, ...]) -> Iterator[Mark]:
    """Each fault is circled. Those of one kind in one pattern share a label."""
    radii = {fault.at: fault.bar.size.diameter / 2 for fault in found if fault.at and fault.bar}
    yield from (Disc(at, radius + 0.5 * IN, "fault", "faults") for at, radius in radii.items())
    said = set()
    for fault in found:
        if (fault.kind, fault.source[:2]) not in said:
            said.add((fault.kind, fault.source[:2]))
            yield Label(fault.at or _middle(section, fault.source), _words(fault), "fault")


def _words(fault: BarFault) -> str:
    if fault.kind != faults.NO_ROOM:
        return _FAULTS[fault.kind]
    field = str(fault.source[-1])
    return f"no room for the {_PATTERNS.get(field, field.replace('_', ' '))}"


def _middle(section: Section, source: Path) -> Point:
    """The center of the part that a pattern belongs in."""
    outlines = placing.concrete_outlines(section)
    index = 0 if source[0] == "barrier" else 1 if str(source[1]).startswith("coping") else -1
    left, low, right, high = polygon.bounds(outlines[index])
    return (left + right) / 2, (low + high) / 2
