"""The bars that a length of wall takes, counted with their hooks, laps and joint dowels."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from copestone.core.engine.bar_list import ListedBar, bar_list
from copestone.core.model.section import Section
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
    """The lengths between the barrier's joints. A slab takes whole precast units, and then a short one."""
    units: Counter[float] = Counter()
    unit = section.unit_length
    for slab, number in Counter(round(slab, 3) for slab in slabs).items():
        whole = math.floor(slab / unit + 1e-4) if unit else 0
        if unit and whole:
            units[round(unit, 3)] += whole * number
        if (rest := round(slab - whole * (unit or 0.0), 3)) > 0.25:
            units[rest] += number
    return units


def counted_bars(section: Section, slabs: Sequence[float], joints: int) -> list[CountedBar]:
    """For slabs of these lengths, with `joints` doweled joints."""
    if not section.barrier:
        return []
    units = precast_units(section, slabs)
    found = list(_transverse(section, units))
    support = support_of(section)
    # A deck's bars belong to the bridge.
    others = support.field if support and support.continues else None
    for bar in (bar for bar in bar_list(section) if bar.along and bar.source[0] != others):
        if bar.cut_length:
            found.append(CountedBar(bar, joints * len(bar.along), bar.cut_length))
        else:
            in_a_unit = bar.source[0] == "barrier" or str(bar.source[1]).startswith("coping")
            found += _longitudinal(section, bar, units if in_a_unit else Counter(round(slab, 3) for slab in slabs))
    return [item for item in found if item.number]


def _transverse(section: Section, units: Counter[float]) -> Iterator[CountedBar]:
    """Each unit takes a whole number of each bar."""
    reach = 2 * ((section.barrier.end_length if section.barrier else None) or 0.0)
    interior, at_ends = ([bar for bar in bar_list(section, end) if bar.path and bar.run] for end in (False, True))
    for bar in (*interior, *(bar for bar in at_ends if bar not in interior)):
        assert bar.path
        number = 0
        for length, times in units.items():
            ends = min(reach, length)
            covered = (length - ends) * (bar in interior) + ends * (bar in at_ends)
            number += times * math.ceil(covered / bar.path.spacing - 1e-3)
        yield CountedBar(bar, number, bar.run * bar.path.spacing)


def _longitudinal(section: Section, bar: ListedBar, pieces: Counter[float]) -> Iterator[CountedBar]:
    """They stop at the cover from each joint. A longer run than the stock takes full bars, and one cut to finish."""
    setting = _setting(section, bar)
    spacing = min((math.dist(a.position, b.position) for a, b in combinations(bar.along, 2)), default=1 * FT)
    lap = development(bar.size, max(spacing, 2 * bar.size.diameter), setting, "lapped").length
    lap = min(math.ceil(lap), STOCK_LENGTH / 2)
    full: int = 0
    cut: Counter[float] = Counter()
    for piece, times in pieces.items():
        if (run := piece - 2 * setting.cover) > 0:
            laps = max(math.ceil((run - STOCK_LENGTH) / (STOCK_LENGTH - lap) - 1e-9), 0)
            full += laps * times * len(bar.along)
            cut[round(run - laps * (STOCK_LENGTH - lap), 3)] += times * len(bar.along)
    yield CountedBar(bar, full, STOCK_LENGTH, full, lap)
    yield from (CountedBar(bar, number, length) for length, number in sorted(cut.items(), reverse=True))


def _setting(section: Section, bar: ListedBar) -> Setting:
    barrier, support = section.barrier, support_of(section)
    assert barrier
    if support and bar.source[0] == support.field:
        strength, cover = support.concrete()
        steel_yield = getattr(support.part, "steel_yield", barrier.steel_yield)
        return Setting(strength, steel_yield, cover, support.coating() == "epoxy")
    return Setting(barrier.concrete_strength, barrier.steel_yield, barrier.cover, barrier.coating == "epoxy")
