"""A section's bars, listed as a fabricator would: by pattern, with their lengths and weights."""

from collections.abc import Iterator
from typing import NamedTuple

from copestone.core.model.bar_sizes import BarSize
from copestone.core.model.bars import VerticalBars
from copestone.core.model.part import Path, at, fields
from copestone.core.model.section import Section
from copestone.core.sketch.cage import cage
from copestone.core.sketch.rebar.paths import BarPath, LongitudinalBar
from copestone.core.sketch.supports.registry import KINDS, support_of

_IN_THE_BARRIER = {"longitudinal_bars": "Barrier longitudinal bars", "bars": "Barrier placed longitudinal bars"}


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
        kind = KINDS.get(str(bar.source[0]))
        if kind and kind.continues:
            yield ListedBar(bar.name, bar.source, bar.size, None, 0.0, bar)
        else:
            yield ListedBar(bar.name, bar.source, bar.size, drawn, weighed / bar.spacing, bar)


def _longitudinal(section: Section, bars: tuple[LongitudinalBar, ...]) -> Iterator[ListedBar]:
    groups: dict[tuple[Path, BarSize], list[LongitudinalBar]] = {}
    for bar in bars:
        groups.setdefault((bar.source[:2], bar.size), []).append(bar)
    support = support_of(section)
    for (source, size), group in groups.items():
        field = str(source[1])
        if support and source[0] == support.field:
            label = fields(type(support.part))[field].spec.label
            name = support.bar_names.get(field) or f"{support.component.group} {label.lower()}"
            length = support.cut_length(source)
            each = length / support.part.joint_spacing if length else 1.0
        else:
            name, length, each = _IN_THE_BARRIER[field], None, 1.0
        yield ListedBar(name, source, size, length, len(group) * each, along=tuple(group))
