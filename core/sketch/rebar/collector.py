"""The bars of a cage, as each part adds its own."""

from collections.abc import Callable

from copestone.core.model.part import Path
from copestone.core.sketch.rebar.faults import NO_ROOM, BarFault
from copestone.core.sketch.rebar.paths import BarPath, LongitudinalBar

Reshaping = Callable[[Path, tuple[BarPath, ...]], tuple[BarPath, ...]]


class BarCollector:
    """Collects bars, and notes each pattern that has no room. `edited` gives a pattern's bars their final shapes."""

    def __init__(self, edited: Reshaping = lambda source, bars: bars) -> None:
        self._edited = edited
        self.longitudinal: list[LongitudinalBar] = []
        self.transverse: list[BarPath] = []
        self.faults: list[BarFault] = []

    def across(self, source: Path, *bars: BarPath | None, assumed: bool = False) -> None:
        self.transverse += self._edited(source, tuple(filter(None, bars)))
        if not any(bars) and not assumed:
            self.faults.append(BarFault(NO_ROOM, source))

    def along(self, source: Path, bars: tuple[LongitudinalBar, ...], count: int) -> None:
        self.longitudinal += bars
        if sum(not bar.placed for bar in bars) < count:
            self.faults.append(BarFault(NO_ROOM, source))
