"""The barrier against the roadway, which is y = 0: the level of its support, and its height."""

from itertools import pairwise

from copestone.core.calc.results import Results
from copestone.core.calc.steps import Given, Value, say
from copestone.core.engine.components import BARRIER
from copestone.core.engine.loads import Loads
from copestone.core.model.fields import Outline
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.supports.registry import support_of
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN

HEIGHT = BARRIER.check("height", "Minimum height", rule=True)
LEVEL = BARRIER.check("roadway", "Level of the roadway", rule=True, shows=("base",))
# A cross slope may raise the surface in front of the barrier by this much.
_HIGHEST_SURFACE = 1.07 * IN
# Concrete thinner than this cannot stop a vehicle, so it does not count toward the height.
_THINNEST = 1.93 * IN


def solid_top(outline: Outline) -> float:
    """The highest level at which the barrier is thick enough to count."""
    for low, high in reversed(list(pairwise(sorted({y for _, y in outline})))):
        middle = (low + high) / 2
        if cut := polygon.horizontal_cut(outline, middle):
            taper = cut.low_lean - cut.high_lean
            if cut.length - taper * (high - middle) >= _THINNEST:
                return high
            if taper > 0 and (level := middle + (cut.length - _THINNEST) / taper) > low:
                return level
    return min(y for _, y in outline)


def check_roadway(results: Results, section: Section, loads: Loads) -> None:
    assert section.barrier
    if reason := loads.no_impact:
        results.incomplete(HEIGHT, reason)
    else:
        top = solid_top(section.barrier.corners)
        results.require(HEIGHT, loads["least_height"], Given("H", "Height above the roadway", top, dim.SIZE, "Drawing"))
    support = support_of(section)
    if support and (surface := support.surface_level()) > _HIGHEST_SURFACE:
        words = (
            "The load's height is measured from the roadway, which is y = 0, but the surface in front of the barrier "
            "is at y = {}. Move the section down."
        )
        results.incomplete(LEVEL, say(words, Value(surface, dim.SIZE)))
