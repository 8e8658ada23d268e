"""The bars to order: the same bars that are checked and weighed, with their marks, shapes, legs and counts."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import count, pairwise, product
from string import ascii_uppercase
from typing import NamedTuple

from copestone.core.engine.bar_counts import STOCK_LENGTH, CountedBar, counted_bars
from copestone.core.engine.bar_list import ListedBar, bar_list
from copestone.core.engine.layout.schedule import bars_along
from copestone.core.figures.cross_section.bar_notes import coating, marked_bars, remarks
from copestone.core.figures.plans.blocks import PlanTable
from copestone.core.figures.plans.scales import plan_length, plan_spacing
from copestone.core.model.fields import Outline, Point
from copestone.core.model.layout import Layout
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.rebar.paths import BarPath
from copestone.core.sketch.rebar.slab import JOINT_DOWELS
from copestone.core.sketch.supports.registry import support_of
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity
from copestone.core.units.registry import FT, IN, M

# Legs that turn by less than this are one straight leg, and one that slopes by less is square.
_STRAIGHT = math.radians(0.5)
# In a note they are whole, as on the drawing, and stay on one line with their unit.
_MILLIMETERS = re.compile(r"(\d+(?:\.\d+)?) mm")


class Leg(NamedTuple):
    """Its `length` is out-to-out, and its ends are on the centerline.

    A hook that leaves the plane of the section, or that closes a tie, starts and ends at one point.
    """

    letter: str
    length: float
    start: Point
    end: Point

    @property
    def is_hook(self) -> bool:
        return self.start == self.end

    def text(self, system: System) -> str:
        """A sloping leg also gives its horizontal and vertical offsets."""
        words = [f"{self.letter} {plan_length(self.length, system, 4)}"]
        if self.is_hook:
            words.append("hook")
        else:
            run, rise = (abs(share) * self.length for share in polygon.direction(self.start, self.end))
            if min(run, rise) > max(_STRAIGHT * self.length, IN / 8):
                words += f"(h {plan_length(run, system, 4)},", f"v {plan_length(rise, system, 4)})"
        return " ".join(word.replace(" ", "\u00a0") for word in words)


class ScheduledBar(NamedTuple):
    """`number` is None for a bar that is drawn but cannot be counted. `weight` is that of all of them."""

    section: str
    mark: str
    bar: ListedBar
    shape: str
    legs: tuple[Leg, ...]
    cut_length: float | None
    number: int | None
    weight: float
    notes: tuple[str, ...]
    # A letter for each length, where one mark is cut to several.
    piece: str = ""


def _corners(path: BarPath) -> Outline:
    points = [path.drawn[0]]
    for point in path.drawn[1:]:
        if math.dist(point, points[-1]) > 1e-6:
            if len(points) > 1 and abs(_turn(points[-2], points[-1], point)) < _STRAIGHT:
                points.pop()
            points.append(point)
    return tuple(points)


def _turn(before: Point, at: Point, after: Point) -> float:
    (ax, ay), (bx, by) = polygon.direction(before, at), polygon.direction(at, after)
    return math.atan2(ax * by - ay * bx, ax * bx + ay * by)


def _letters(without: str) -> Iterator[str]:
    """A to Z, and then AA, AB and so on."""
    alphabet = [letter for letter in ascii_uppercase if letter not in without]
    return ("".join(word) for length in count(1) for word in product(alphabet, repeat=length))


def legs_of(path: BarPath) -> tuple[Leg, ...]:
    """From one end to the other, each measured to the outside of its bends."""
    corners, radius = _corners(path), path.size.diameter / 2
    # Past a right angle, a leg is measured to the back of its bend.
    turns = [min(abs(_turn(*three)), math.pi / 2) for three in zip(corners, corners[1:], corners[2:], strict=False)]
    first, last = (radius if end.turned else 0.0 for end in (path.first, path.last))
    outside = [first, *(radius * math.tan(turn / 2) for turn in turns), last]
    legs = [
        (math.dist(*ends) + sum(more), *ends) for ends, more in zip(pairwise(corners), pairwise(outside), strict=True)
    ]
    legs.insert(0, (path.first.turned + first, corners[0], corners[0]))
    legs.append((path.last.turned + last, corners[-1], corners[-1]))
    # H and V name a sloping leg's offsets, and I and O read as figures.
    letters = _letters("HIOV")
    return tuple(Leg(letter, *leg) for letter, leg in zip(letters, (leg for leg in legs if leg[0]), strict=False))


def shape_of(path: BarPath | None) -> str:
    if not path:
        return "Straight"
    if path.first.kind == "closed":
        return "Closed tie"
    corners = _corners(path)
    turns = [_turn(*three) for three in zip(corners, corners[1:], corners[2:], strict=False)]
    if not turns:
        return "Hooked" if path.first.turned or path.last.turned else "Straight"
    is_square = all(abs(turn - math.copysign(math.pi / 2, turns[0])) < 0.02 for turn in turns)
    if is_square and len(turns) <= 2 and not (path.first.turned or path.last.turned):
        return "L" if len(turns) == 1 else "U"
    return "Bent"


def _scheduled(section: Section, counted: Sequence[CountedBar], system: System) -> list[ScheduledBar]:
    """Every bar that is drawn has a row, and a mark that is cut to several lengths has one for each."""
    marked: dict[str, list[ListedBar]] = {}
    for mark, bar in (*marked_bars(section), *marked_bars(section, True)):
        marked.setdefault(mark, []).append(bar)
    rows, support = [], support_of(section)
    for mark in sorted(marked, key=lambda mark: ([other[0] for other in marked].index(mark[0]), int(mark[1:]))):
        bar = marked[mark][0]
        notes = remarks(section, bar, system) + ["epoxy coated"] * (coating(section, bar) == "epoxy")
        if len(marked[mark]) == 1:
            notes.insert(0, "interior only" if (mark, bar) in marked_bars(section) else "end regions only")
        legs = legs_of(bar.path) if bar.path and bar.cut_length else ()
        row = ScheduledBar(section.name, mark, bar, shape_of(bar.path), legs, bar.cut_length, None, 0.0, tuple(notes))
        own = sorted((item for item in counted if item.bar in marked[mark]), key=lambda item: -item.length)
        for item, piece in zip(own, _letters("") if len(own) > 1 else [""], strict=False):
            lapped = (f"lap {plan_length(item.lap, system)}",) if item.lap else ()
            length, words = bar.cut_length or item.length, row.notes + lapped
            rows.append(
                row._replace(
                    cut_length=length, number=item.number, weight=item.weight, notes=words, piece=piece.lower()
                )
            )
        if own:
            continue
        if support and support.continues and bar.source[0] == support.field:
            rows.append(row._replace(shape="By others", notes=(*notes, "not counted")))
        elif notes[:1] == ["end regions only"]:
            rows.append(row._replace(notes=(*notes, "not counted, since the end region has no length")))
        else:
            rows.append(row._replace(number=0))
    return rows


def counted_length(section: Section, system: System) -> float:
    """From joint to joint, or a round length of a barrier that has none."""
    support = support_of(section)
    return (
        (support and support.part.joint_spacing) or section.barrier_length or (100 * FT if system == "US" else 30 * M)
    )


def section_bars(section: Section, system: System) -> list[ScheduledBar]:
    """For its `counted_length`, with the dowels of one joint."""
    return _scheduled(section, counted_bars(section, [counted_length(section, system)], 1), system)


def wall_bars(layout: Layout, project: Project) -> list[ScheduledBar]:
    bars = bars_along(layout, project)
    return [
        row
        for name in dict.fromkeys(name for name, _ in bars)
        for row in _scheduled(project.section(name), [bar for own, bar in bars if own == name], project.units)
    ]


def section_table(section: Section, system: System) -> PlanTable:
    length = quantity(counted_length(section, system), dim.LENGTH, system)
    return _table(f"Bar schedule for a length of {length}", section_bars(section, system), system)


def wall_table(layout: Layout, project: Project) -> PlanTable:
    return _table("Bar schedule for the whole wall", wall_bars(layout, project), project.units)


def _spacing(bar: ListedBar, system: System) -> str:
    """Longitudinal bars have one where they stand in a row, or in pairs at even steps."""
    if bar.path:
        return plan_spacing(bar.path.spacing, system)
    if len(points := [one.position for one in bar.along]) < 2:
        return ""
    left, low, right, high = polygon.bounds(tuple(points))
    places = sorted({round(point[high - low > right - left], 2) for point in points})
    steps = [b - a for a, b in pairwise(places)]
    is_row = len(places) == len(points) or 2 < len(places) >= len(points) / 2
    if steps and is_row and max(steps) - min(steps) < IN / 4:
        return plan_spacing(round(max(steps) / IN * 4) / 4 * IN if system == "US" else max(steps), system)
    return "as\u00a0drawn"


def _table(title: str, bars: Sequence[ScheduledBar], system: System) -> PlanTable:
    unit, several = dim.WEIGHT.unit(system), len({row.section for row in bars}) > 1
    rows = []
    for row in bars:
        notes = (_MILLIMETERS.sub(lambda found: f"{float(found[1]):.0f}\u00a0mm", note) for note in row.notes)
        name = "; ".join([f"“{row.section}”"] * several + [row.bar.name, *notes])
        rows.append(
            [
                *(row.mark + row.piece, row.bar.size.name, name, row.shape),
                ", ".join(leg.text(system) for leg in row.legs) if len(row.legs) > 1 else "",
                _spacing(row.bar, system),
                plan_length(row.cut_length, system, 4) if row.cut_length else "—",
                "—" if row.number is None else f"{row.number:,}",
                "—" if row.number is None else f"{row.weight / unit.size:,.1f}",
            ]
        )
    if rows:
        rows.append(["", "", "Total", *[""] * 5, f"{sum(row.weight for row in bars) / unit.size:,.1f}"])
    heads = ["Mark", "Size", "Bar", "Shape", "Legs", "Spacing", "Cut length", "Count", f"Weight, {unit.label}"]
    note = (
        "Legs are out-to-out, on standard pins; h and v are a sloping leg's offsets. The cut length, which is weighed, "
        "is on the centerline with square corners, so it is less than the legs' sum. "
        "Longitudinal bars stop at the cover from each joint, and have Class B laps where they are longer than "
        f"{quantity(STOCK_LENGTH, dim.LENGTH, system)}. No waste is added."
    )
    return PlanTable(title, heads, rows, (0, 1, 2, 3, 4), note)


def symbol_key(section: Section) -> list[str]:
    """What the symbols that its bars have mean."""
    bars = [bar for end in (False, True) for bar in bar_list(section, end)]
    ends = [end for bar in bars if bar.path for end in (bar.path.first, bar.path.last)]
    used = {
        "A ring marks a hook that is turned parallel to the wall.": any(e.kind == "hooked" and e.turned for e in ends),
        "A closed tie ends in two 135° hooks.": any(end.kind == "closed" for end in ends),
        "A slash marks each end of a lap.": any(end.kind == "lapped" for end in ends),
        "A crossed circle is a joint dowel.": any(bar.source == JOINT_DOWELS for bar in bars),
        "Dashed bars are assumed, since the file did not describe them.": any(bar.assumed for bar in bars),
    }
    return [words for words, is_used in used.items() if is_used]
