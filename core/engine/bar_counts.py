"""The bars that a length of wall takes, counted with their hooks, laps and joint dowels."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from copestone.core.engine.bar_list import ListedBar, bar_list
from copestone.core.model.section import Section
from copestone.core.sketch.cage import with_development
from copestone.core.sketch.rebar.barrier import setting_of
from copestone.core.sketch.rebar.development import Setting, development
from copestone.core.sketch.supports.registry import support_of
from copestone.core.units.registry import FT

STOCK_LENGTH = 40 * FT


class CountedBar(NamedTuple):
    """`number` pieces, each `length` long. `laps` is how many splices they make, each `lap` long."""

    bar: ListedBar
    number: int
    length: float
    laps: int = 0
    lap: float = 0.0

    @property
    def weight(self) -> float:
        return self.number * self.length * self.bar.size.weight


def precast_units(section: Section, slabs: Sequence[float]) -> Counter[float]:
    """The lengths between the joints of the precast units. A slab takes whole units, and then a short one."""
    return _divided(Counter(round(slab, 3) for slab in slabs), section.unit_length)


def _divided(lengths: Counter[float], unit: float | None) -> Counter[float]:
    pieces: Counter[float] = Counter()
    for length, number in lengths.items():
        whole = math.floor(length / unit + 1e-4) if unit else 0
        if unit and whole:
            pieces[round(unit, 3)] += whole * number
        if (rest := round(length - whole * (unit or 0.0), 3)) > 0.25:
            pieces[rest] += number
    return pieces


def counted_bars(section: Section, slabs: Sequence[float], joints: int) -> list[CountedBar]:
    """For slabs of these lengths, with `joints` doweled joints."""
    barrier, support = section.barrier, support_of(section)
    if not barrier:
        return []
    units, found = precast_units(section, slabs), []
    interior, at_ends = ({_kind(bar): bar for bar in bar_list(section, end)} for end in (False, True))
    for kind, bar in (at_ends | interior).items():
        own = bar.source[0] == "barrier"
        # A deck's bars belong to the bridge.
        if not own and support and support.continues:
            continue
        reach = (None if own or not support else support.end_length()) or barrier.end_length or 0.0
        extent = _Extent(kind in interior, kind in at_ends, reach)
        if own:
            pieces = _divided(units, barrier.joint_spacing)
        else:
            is_coping = str(bar.source[1]).startswith("coping")
            pieces = units if is_coping else Counter(round(slab, 3) for slab in slabs)
        if bar.path:
            found.append(_transverse(bar, pieces, extent))
        elif bar.cut_length:
            found.append(CountedBar(bar, joints * len(bar.along), bar.cut_length))
        else:
            found += _longitudinal(section, bar, pieces, extent)
    return [item for item in found if item.number]


def _kind(bar: ListedBar) -> object:
    """What makes a bar of an end segment the same as one of an interior segment."""
    return bar.source, bar.size, (bar.path.drawn, bar.path.spacing) if bar.path else len(bar.along)


class _Extent(NamedTuple):
    """Whether a bar is in the interior, and whether it is within `reach` of each end."""

    inside: bool
    at_ends: bool
    reach: float

    def runs(self, length: float) -> list[float]:
        """The lengths that it covers in one piece of concrete."""
        if self.inside and self.at_ends:
            return [length]
        if length <= 2 * self.reach:
            return [length] if self.at_ends else []
        if self.inside:
            return [length - 2 * self.reach]
        return [self.reach] * 2 if self.reach else []


def _transverse(bar: ListedBar, pieces: Counter[float], extent: _Extent) -> CountedBar:
    """Each run takes a whole number of bars."""
    assert bar.path
    spacing = bar.path.spacing
    number = sum(n * math.ceil(run / spacing - 1e-3) for piece, n in pieces.items() for run in extent.runs(piece))
    return CountedBar(bar, number, bar.run * spacing)


def _longitudinal(section: Section, bar: ListedBar, pieces: Counter[float], extent: _Extent) -> Iterator[CountedBar]:
    """They stop at the cover from each joint. A longer run than the stock takes full bars, and one cut to finish.

    The bars of an end region run on past it by a lap.
    """
    setting = _setting(section, bar)
    spacing = min((math.dist(a.position, b.position) for a, b in combinations(bar.along, 2)), default=1 * FT)
    lap = development(bar.size, max(spacing, 2 * bar.size.diameter), setting, "lapped").length
    lap = min(math.ceil(lap), STOCK_LENGTH / 2)
    full: int = 0
    cut: Counter[float] = Counter()
    for piece, times in pieces.items():
        for run in extent.runs(piece):
            length = min(run if extent.inside else run + lap - setting.cover, piece - 2 * setting.cover)
            if length > 0:
                laps = max(math.ceil((length - STOCK_LENGTH) / (STOCK_LENGTH - lap) - 1e-9), 0)
                full += laps * times * len(bar.along)
                cut[round(length - laps * (STOCK_LENGTH - lap), 3)] += times * len(bar.along)
    yield CountedBar(bar, full, STOCK_LENGTH, full, lap)
    for length, number in sorted(cut.items(), reverse=True):
        yield CountedBar(bar, number, length, 0, 0.0 if extent.inside else lap)


def _setting(section: Section, bar: ListedBar) -> Setting:
    """Only longitudinal bars are lapped, and each is taken as a top bar."""
    section = with_development(section)
    barrier, support = section.barrier, support_of(section)
    assert barrier
    if support and bar.source[0] == support.field:
        strength, cover = support.concrete()
        steel_yield = getattr(support.part, "steel_yield", barrier.steel_yield)
        method = section.moment_slab.development if section.moment_slab else barrier.development
        return Setting(strength, steel_yield, cover, support.coating() == "epoxy", method, True)
    return setting_of(barrier)._replace(top=True)
