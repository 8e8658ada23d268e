"""A section's bars, listed as a fabricator would: by pattern, with their lengths and weights."""

from collections.abc import Iterator
from typing import NamedTuple

from copestone.core.model.bar_sizes import BarSize
from copestone.core.model.bars import VerticalBars
from copestone.core.model.part import Path, at
from copestone.core.model.section import Section
from copestone.core.sketch.cage import cage
from copestone.core.sketch.rebar.paths import BarPath, LongitudinalBar
from copestone.core.sketch.rebar.slab import JOINT_DOWELS

_NAMES = {
    ("barrier", "longitudinal_bars"): "Barrier longitudinal bars",
    ("barrier", "bars"): "Barrier placed longitudinal bars",
    ("moment_slab", "longitudinal_bars"): "Slab top longitudinal bars",
    ("moment_slab", "bottom_longitudinal_bars"): "Slab bottom longitudinal bars",
    ("moment_slab", "coping_longitudinal_bars"): "Coping longitudinal bars",
    ("moment_slab", "bars"): "Slab placed longitudinal bars",
    JOINT_DOWELS: "Slab joint dowels",
    ("footing", "longitudinal_bars"): "Footing longitudinal bars",
    ("footing", "end_longitudinal_bars"): "Footing longitudinal bars",
    ("footing", "bars"): "Footing placed longitudinal bars",
}


class ListedBar(NamedTuple):
    """One `path` that is repeated along the wall, or all the bars of one size that a pattern lays `along` it.

    A bar that is continuous has no `cut_length`. `run` is the length that is weighed, per length of wall.
    """

    name: str
    source: Path
    size: BarSize
    cut_length: float | None
    run: float
    path: BarPath | None = None
    along: tuple[LongitudinalBar, ...] = ()

    @property
    def weight(self) -> float:
        return self.size.weight * self.run

    @property
    def assumed(self) -> bool:
        return bool(self.path and self.path.assumed)


def entered_length(section: Section, source: Path) -> float | None:
    pattern = at(section, source)
    return pattern.cut_length if isinstance(pattern, VerticalBars) else None


def bar_list(section: Section, end: bool = False) -> list[ListedBar]:
    """The bars of an interior segment, or of an end segment."""
    bars = cage(section, end)
    return [*_transverse(section, bars.transverse), *_longitudinal(section, bars.longitudinal)]


def _transverse(section: Section, bars: tuple[BarPath, ...]) -> Iterator[ListedBar]:
    for bar in bars:
        weighed = drawn = bar.cut_length
        if entered := entered_length(section, bar.source):
            # It is the length of all the pieces that the pattern puts at one place along the wall.
            weighed *= entered / sum(other.cut_length for other in bars if other.source == bar.source)
        # A deck's bars run on across the bridge, and are the deck's quantities rather than the barrier's.
        if bar.source[0] == "deck":
            yield ListedBar(bar.name, bar.source, bar.size, None, 0.0, bar)
        else:
            yield ListedBar(bar.name, bar.source, bar.size, drawn, weighed / bar.spacing, bar)


def _longitudinal(section: Section, bars: tuple[LongitudinalBar, ...]) -> Iterator[ListedBar]:
    groups: dict[tuple[Path, BarSize], list[LongitudinalBar]] = {}
    for bar in bars:
        groups.setdefault((bar.source[:2], bar.size), []).append(bar)
    slab = section.moment_slab
    for (source, size), group in groups.items():
        length, each = None, 1.0
        if source == JOINT_DOWELS and slab and slab.joint_dowels:
            length, each = slab.joint_dowels.length, slab.joint_dowels.length / slab.length
        yield ListedBar(bar_name(source), source, size, length, len(group) * each, along=tuple(group))


def bar_name(source: Path) -> str:
    return _NAMES[str(source[0]), str(source[1])]
