"""The bars of a cage, as each part adds its own."""

from copestone.core.model.part import Path
from copestone.core.sketch.rebar.faults import NO_ROOM, BarFault
from copestone.core.sketch.rebar.paths import BarPath, LongitudinalBar


class BarCollector:
    """Collects bars, and notes each pattern that has no room."""

    def __init__(self) -> None:
        self.longitudinal: list[LongitudinalBar] = []
        self.transverse: list[BarPath] = []
        self.faults: list[BarFault] = []

    def across(self, source: Path, *bars: BarPath | None, assumed: bool = False) -> None:
        self.transverse += filter(None, bars)
        if not any(bars) and not assumed:
            self.faults.append(BarFault(NO_ROOM, source))

    def along(self, source: Path, bars: tuple[LongitudinalBar, ...], count: int) -> None:
        self.longitudinal += bars
        if sum(not bar.placed for bar in bars) < count:
            self.faults.append(BarFault(NO_ROOM, source))
