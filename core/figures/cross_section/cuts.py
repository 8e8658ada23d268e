"""Where the checks cut the concrete, and where the barrier hinges."""

from collections.abc import Iterator

from copestone.core.calc.results import Check, Results, worst
from copestone.core.engine.concrete.barrier.strength import DRAWN_YIELD_LINE, WHOLE_LENGTH, YIELD_LINE
from copestone.core.engine.concrete.barrier.yield_lines import YieldLines
from copestone.core.engine.concrete.cut_lines import CutLines
from copestone.core.figures.drawing.marks import Label, Line, Mark
from copestone.core.model.barrier import Barrier
from copestone.core.model.outlines import base_line
from copestone.core.sketch import polygon
from copestone.core.units.format import ratio
from copestone.core.units.registry import IN

# The minimum scale, in points per inch, at which the hinge's label does not hide the barrier.
_CLOSE = 1.6
# At fewer points to the inch, the cut's label would hide the slab.
_LEGIBLE = 0.9


def governing_cut(results: Results) -> Check | None:
    cuts = results.detail(CutLines)
    return worst(results.checks[key] for key in cuts.lines if key in results.checks) if cuts else None


def cut_words(check: Check) -> str:
    """Named as in the list of checks, so that its ratio can be found there."""
    title = check.subject.mode.title
    return title if check.ratio is None else f"{title}: {ratio(check.ratio)}"


def cut_marks(barrier: Barrier, results: Results) -> Iterator[Mark]:
    """The governing cut is drawn, and the governing hinge if it is above the base. The rest show with their checks."""
    yield Line(base_line(barrier.corners), "unseen", "base")
    if (cuts := results.detail(CutLines)) and (governing := governing_cut(results)):
        for key, line in cuts.lines.items():
            yield Line(line, "cut" if key == governing.id else "unseen", key)
        # The label is placed above the roadway, where it hides no bar.
        x, y = face = cuts.lines[governing.id][1]
        at = (max(x + 4 * IN, polygon.bounds(barrier.corners)[2] + 13 * IN), max(y, 6 * IN))
        yield Line([face, at], "leader")
        yield Label(at, cut_words(governing), "cut", (1, 0), _LEGIBLE)
    levels = _hinge_levels(results)
    weakest = worst(results.checks[key] for key in levels if key in results.checks)
    for key, level in levels.items():
        y = level + polygon.TOUCH
        if cut := polygon.horizontal_cut(barrier.corners, y):
            shown = weakest and key == weakest.id and level > barrier.base + 1 * IN
            yield Line([(cut.low, y), (cut.high, y)], "other_cut" if shown else "unseen", key)
            if shown:
                yield Label((cut.low, y), "hinge", "cut", (-1, 0), _CLOSE)


def _hinge_levels(results: Results) -> dict[str, float]:
    lines, levels = results.detail(YieldLines), {}
    for failure in lines.failures if lines else ():
        levels[YIELD_LINE.at(failure.region).id] = failure.mechanism.hinge
        if failure.drawn:
            levels[DRAWN_YIELD_LINE.at(failure.region).id] = failure.drawn.hinge
    if whole := results.values.get(f"{WHOLE_LENGTH.id}.hinge_level"):
        levels[WHOLE_LENGTH.id] = whole.value
    return levels
