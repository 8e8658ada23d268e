"""A bar's callout, such as #5 @ 8", as it is shown and as it is typed."""

import re
from typing import NamedTuple

from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.bar_sizes import DOUBTFUL, bar_name, meant_in
from copestone.core.model.bars import CountedBars, SecondaryBars, SpacedBars
from copestone.core.model.part import Path, at
from copestone.core.model.section import Section
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import entered
from copestone.core.units.numbers import tidy
from copestone.core.units.parse import parse_value

_SPACED = re.compile(r"(.*?) ?(?:@|\bat ) ?(.+?)(?: ?(?:o\.?c\.?|c/c))?", re.IGNORECASE)
_COUNTED = re.compile(r"(\d{1,4})(?: ?[-x×*] ?| (?!mm)|(?=#)|$)(.*)", re.IGNORECASE)


class BarGroup(NamedTuple):
    """The inputs that one callout stands for: a pattern, a placed bar, or placed bars of one size."""

    sources: tuple[Path, ...]

    def text(self, section: Section, system: System) -> str:
        bars = at(section, self.sources[0])
        if isinstance(bars, SpacedBars):
            return f"{bars.size} @ {entered(bars.spacing, dim.SIZE, system)}"
        count = bars.count if isinstance(bars, CountedBars) else len(self.sources)
        return f"{count} – {bars.size}" if count > 1 or isinstance(bars, CountedBars) else str(bars.size)

    def typed(self, section: Section, text: str, series: str, system: System) -> Section:
        """What is left out stays as it is, so "#6" and "@ 6" are both enough."""
        bars, size, changes = at(section, self.sources[0]), tidy(text.replace("–", "-")), dict[str, object]()
        if isinstance(bars, SpacedBars):
            if match := _SPACED.fullmatch(size):
                size, changes["spacing"] = match[1], parse_value(match[2], dim.SIZE, system)
            elif size[:1].isdigit() and not size.lower().endswith("m"):
                raise InputError(f"“{text[:40]}” is not a size and a spacing, as in #5 @ 8")
        elif match := _COUNTED.fullmatch(size):
            size = match[2]
            if isinstance(bars, CountedBars):
                changes["count"] = int(match[1])
            elif int(match[1]) != len(self.sources):
                raise InputError("these bars were placed one by one, so add or delete them on the drawing")
        if size and size != bars.size:
            changes["size"] = read_bar_size(size, series)
        if changes and isinstance(bars, SecondaryBars):
            changes["assumed"] = False
        for source in self.sources:
            for name, value in changes.items():
                section = edits.enter(section, (*source, name), value)
        return section


def read_bar_size(text: str, series: str) -> str:
    """A name with two meanings, such as #10, takes that of the project's series."""
    if (doubtful := f"{text.replace(' ', '').upper().rstrip('?')}?") in DOUBTFUL:
        return meant_in(doubtful, series)
    return bar_name("Size").read(text.strip(), True)
