"""What a wall with level courses is built of: its panels, strips, pad, coping and bars, counted."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from copestone.core.engine.bar_counts import CountedBar
from copestone.core.engine.layout.columns import Column
from copestone.core.model.layout import ROADWAY, STATION
from copestone.core.model.materials import Product

PANEL_KINDS = ("full", "half", "cut")


class ReinforcementCut(NamedTuple):
    product: str
    length: float


@dataclass
class Materials:
    """`panels` and `panel_areas` go by kind and mark. `amounts` are lengths of steel and areas of geosynthetic.

    `units` counts the precast units by length, and `bars` names each bar's section.
    """

    panels: Counter[tuple[str, str]] = field(default_factory=Counter)
    panel_areas: dict[tuple[str, str], float] = field(default_factory=dict)
    block_area: float = 0.0
    pieces: Counter[ReinforcementCut] = field(default_factory=Counter)
    amounts: dict[ReinforcementCut, float] = field(default_factory=dict)
    pad_length: float = 0.0
    pad_steps: int = 0
    coping_length: float = 0.0
    units: Counter[float] = field(default_factory=Counter)
    bars: list[tuple[str, CountedBar]] = field(default_factory=list)

    def panel_count(self, kind: str) -> int:
        return sum(number for (own, _), number in self.panels.items() if own == kind)

    def add_columns(self, columns: Sequence[Column]) -> None:
        for column in columns:
            width = column.width
            self.pad_length += width
            if column.facing.is_block:
                self.block_area += width * max(sum(column.top) / 2 - column.pad, 0.0)
            for panel in column.panels:
                key, area = (panel.kind, panel.mark), width * (sum(panel.top) / 2 - panel.bottom)
                self.panels[key] += 1
                self.panel_areas[key] = self.panel_areas.get(key, 0.0) + area
            for name, number in placed_in(column).items():
                cut, product = ReinforcementCut(name, round(column.length, 6)), column.bay.rules.product(name)
                self.pieces[cut] += number
                self.amounts[cut] = self.amounts.get(cut, 0.0) + amount_of(column, product, number)
        self.pad_steps += sum(b.index == a.index + 1 and abs(a.pad - b.pad) > 1e-3 for a, b in pairwise(columns))

    def add_bars(self, section: str, bars: Sequence[CountedBar]) -> None:
        for new in bars:
            for index, (name, old) in enumerate(self.bars):
                if (name, old.length, old.lap) == (section, new.length, new.lap) and old.bar == new.bar:
                    self.bars[index] = name, old._replace(number=old.number + new.number, laps=old.laps + new.laps)
                    break
            else:
                self.bars.append((section, new))


def placed_in(column: Column) -> dict[str, int]:
    """The strips, mats or geosynthetic layers of each product, without those that an obstruction takes out."""
    found: dict[str, int] = {}
    for course in column.courses:
        if placed := course.placed:
            found[course.product] = found.get(course.product, 0) + placed
    return found


def amount_of(column: Column, product: Product, number: int) -> float:
    """The length of `number` strips or mats, or the area of that many layers of geosynthetic."""
    return number * column.length * (1.0 if product.is_steel else column.width * product.coverage)


def column_area(column: Column) -> float:
    """From the column's own pad up to the roadway."""
    rows = column.bay.rows
    return sum((b[STATION] - a[STATION]) * ((a[ROADWAY] + b[ROADWAY]) / 2 - column.pad) for a, b in pairwise(rows))
