"""Bending diagrams: each bent bar by itself, with the letters of its legs."""

from collections.abc import Sequence

from copestone.core.figures.cross_section.bars import bar_shape
from copestone.core.figures.drawing.marks import Disc, Label, Line, Strokes
from copestone.core.figures.plans.bar_schedule import ScheduledBar
from copestone.core.figures.plans.drafting import Drafter
from copestone.core.figures.plans.plate import BODY, Plate, Ruler
from copestone.core.figures.plans.scales import POINTS_PER_INCH, PlanScale
from copestone.core.sketch import polygon
from copestone.core.units.dimensions import System


def bend_diagrams(bars: Sequence[ScheduledBar], size: float, system: System, ruler: Ruler) -> list[Plate]:
    """They are not to scale: each is about `size` points high."""
    bent = {row.mark: row for row in bars if len(row.legs) > 1}
    return [_diagram(row, size, system, ruler) for row in bent.values()]


def _diagram(row: ScheduledBar, size: float, system: System, ruler: Ruler) -> Plate:
    assert row.bar.path
    shape = bar_shape(row.bar.path)
    left, low, right, high = shape.bounds
    point = max((right - left) / 1.6, high - low) / size
    drafter = Drafter(ruler, PlanScale(point * POINTS_PER_INCH, ""), system)
    for mark in shape.marks:
        assert isinstance(mark, Line | Strokes | Disc)
        drafter.shape(mark, "BAR-BENDS")
    middle = ((left + right) / 2, (low + high) / 2)
    letters: dict[tuple[float, float], list[str]] = {}
    for leg in sorted(row.legs, key=lambda leg: leg.length):
        letters.setdefault(polygon.midpoint(leg.start, leg.end), []).append(leg.letter)
    for at, own in letters.items():
        leg = next(leg for leg in row.legs if leg.letter == own[0])
        across, up = (1 if b >= a else -1 for a, b in zip(middle, at, strict=True))
        is_level = abs(leg.end[0] - leg.start[0]) > abs(leg.end[1] - leg.start[1])
        toward = (across, up) if leg.is_hook else (0, up) if is_level else (across, 0)
        drafter.label(Label(at, ", ".join(own), "ink", toward))
    plate = drafter.plate
    plate.scale = None
    plate.write(((plate.bounds[0] + plate.bounds[2]) / 2, plate.bounds[1] - 9), f"Bar {row.mark}", BODY * 1.15, 0.5)
    return plate
