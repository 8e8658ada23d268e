"""Where the checks cut the concrete, and where the barrier hinges."""

from collections.abc import Iterator

from copestone.core.calc.results import Check, Results, worst
from copestone.core.engine.concrete.barrier import YieldLines
from copestone.core.engine.concrete.coping import CopingCuts
from copestone.core.engine.concrete.cut_lines import CutLines
from copestone.core.figures.marks import Label, Line, Mark
from copestone.core.model.barrier import Barrier
from copestone.core.sketch import polygon
from copestone.core.units.format import ratio

# In points to the inch: below it the label would hide the coping.
_CLOSE = 1.6


def governing_cut(results: Results) -> Check | None:
    cuts = results.detail(CutLines)
    return worst(results.checks[key] for key in cuts.lines if key in results.checks) if cuts else None


def cut_marks(barrier: Barrier, results: Results) -> Iterator[Mark]:
    """The governing cut is drawn. The others, and the hinges, show when their check is chosen."""
    if cuts := results.detail(CutLines):
        governing = governing_cut(results)
        for key, line in cuts.lines.items():
            yield Line(line, "cut" if governing and key == governing.id else "unseen", key)
        if governing:
            words = f"governing cut, {ratio(governing.ratio)}" if governing.ratio else "governing cut"
            yield Label(cuts.lines[governing.id][1], words, "cut", (1, 1), _CLOSE)
    elif old := results.detail(CopingCuts):
        yield Line(old.critical, "cut", "coping.bending")
        if old.slab:
            yield Line(old.slab, "unseen", "slab.bending")
    lines = results.detail(YieldLines)
    for failure in lines.failures if lines else ():
        y = failure.mechanism.hinge + 1e-3
        if cut := polygon.level_cut(barrier.corners, y):
            yield Line([(cut.low, y), (cut.high, y)], "unseen", f"hinge {failure.region.key}")
