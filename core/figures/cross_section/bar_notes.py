"""The marks and words that go with a section's bars."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

from copestone.core.engine.bar_list import ListedBar, bar_list, entered_length
from copestone.core.figures.cross_section.bars import bar_hue
from copestone.core.figures.drawing.callouts import Callout, column
from copestone.core.figures.drawing.marks import Bounds, Mark
from copestone.core.model.bar_sizes import DOUBTFUL
from copestone.core.model.fields import Point
from copestone.core.model.part import at
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.rebar.edited import edits_of
from copestone.core.sketch.rebar.slab import JOINT_DOWELS
from copestone.core.sketch.supports.registry import KINDS, support_of
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import entered, quantity

_LETTERS = {"barrier": "B"} | {field: kind.letter for field, kind in KINDS.items()}
_SUPPORT_LETTERS = "".join(kind.letter for kind in KINDS.values())
_ORDER = "BC" + _SUPPORT_LETTERS


class MarkedBar(NamedTuple):
    mark: str
    bar: ListedBar

    def note(self, system: System, length: Callable[[float, System], str] | None = None) -> str:
        """As in “B1: #5 @ 6"”."""
        bar = self.bar
        if bar.path:
            spacing = length(bar.path.spacing, system) if length else entered(bar.path.spacing, dim.SIZE, system)
            words = f"{bar.size.name} @ {spacing}"
        else:
            words = f"{len(bar.along)} – {bar.size.name}"
        if bar.source == JOINT_DOWELS:
            words += " dowels"
        return f"{self.mark}: {words}, assumed" if bar.assumed else f"{self.mark}: {words}"


def _letter(bar: ListedBar) -> str:
    return "C" if str(bar.source[1]).startswith("coping") else _LETTERS[str(bar.source[0])]


def _kind(bar: ListedBar) -> object:
    return bar.path.drawn if bar.path else len(bar.along), bar.source, bar.size


def marked_bars(section: Section, end: bool = False) -> list[MarkedBar]:
    """A bar has the same mark in an end segment. Those that only an end segment has are numbered after the rest."""
    counts: Counter[str] = Counter()
    marks: dict[object, str] = {}
    bars: list[ListedBar] = []
    for segment in dict.fromkeys((False, end)):
        bars = sorted(bar_list(section, segment), key=lambda bar: _ORDER.index(_letter(bar)))
        for bar in bars:
            if _kind(bar) not in marks:
                counts[_letter(bar)] += 1
                marks[_kind(bar)] = f"{_letter(bar)}{counts[_letter(bar)]}"
    return [MarkedBar(marks[_kind(bar)], bar) for bar in bars]


def coating(section: Section, bar: ListedBar) -> str:
    support = support_of(section)
    return support.coating() if support and bar.source[0] == support.field else str(at(section, ("barrier", "coating")))


def remarks(section: Section, bar: ListedBar, system: System) -> list[str]:
    """What the section cannot show."""
    found = ["ambiguous size, drawn as the smaller bar"] if bar.size.name in DOUBTFUL else []
    if not bar.path:
        return [*found, "at each joint"] if bar.source == JOINT_DOWELS else found
    ends = bar.path.first, bar.path.last
    if bar.assumed:
        found.append("assumed")
    if turned := sum(end.kind == "hooked" and end.turned > 0 for end in ends):
        found.append("hook turned along the wall" if turned == 1 else "hooks turned along the wall")
    if any(end.kind == "lapped" for end in ends):
        lap = None if edits_of(section, bar.source) else at(section, bar.source).lap
        found.append(f"lapped {quantity(lap, dim.SIZE, system)}" if lap else "lapped as drawn")
    if any(end.kind == "anchored" for end in ends):
        kind = KINDS.get(str(bar.source[0]))
        if kind and kind.continues:
            found.append(f"continues into the {kind.component.group.lower()}")
        else:
            found.append("anchored beyond what is drawn")
    if entered_length(section, bar.source):
        found.append(
            f"weight based on {quantity(bar.run * bar.path.spacing, dim.SIZE, system)} to match the entered cut length"
        )
    return found


def end_reach(section: Section, system: System) -> str:
    lengths = {"barrier": section.barrier.end_length} if section.barrier else {}
    if support := support_of(section):
        own = support.end_length() or (section.deck and section.deck.overhang and section.deck.overhang.end_length)
        interior = {item.mark for item in marked_bars(section)}
        if any(bar.source[0] == support.field and mark not in interior for mark, bar in marked_bars(section, True)):
            lengths[support.component.group.lower()] = own or lengths.get("barrier")
    words = [f"{quantity(value, dim.LENGTH, system)} in the {name}" for name, value in lengths.items() if value]
    return f"From each end and joint, the end bars extend {' and '.join(words)}." if words else ""


def bar_callouts(section: Section, end: bool, bounds: Bounds, system: System) -> Iterator[Mark]:
    """The barrier's and the coping's notes stand behind `bounds`, and the support's in front."""
    bars = marked_bars(section, end)
    for side, letters in ((-1, "BC"), (1, _SUPPORT_LETTERS)):
        chosen = (item for item in bars if item.mark[0] in letters)
        notes = [Callout(item.note(system), bar_hue(item.bar.source), _places(item.bar)) for item in chosen]
        yield from column(notes, bounds, side)


def _places(bar: ListedBar) -> list[Point]:
    if not bar.path:
        return [one.position for one in bar.along]
    # Laps are left out, since a leader there would point at two bars.
    shares: tuple[float, ...] = (0.15, 0.35, 0.5, 0.65, 0.85)
    if bar.path.first.kind == "lapped":
        shares = (0.5,) if bar.path.last.kind == "lapped" else (0.85,)
    elif bar.path.last.kind == "lapped":
        shares = (0.1, 0.2)
    return [bar.path.point_at(share * polygon.length(bar.path.points)) for share in shares]
