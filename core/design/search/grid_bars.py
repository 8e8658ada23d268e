"""What the engine makes of each pattern of vertical bars in one outline, and of each pattern of longitudinal bars."""

import math
from typing import NamedTuple

from copestone.core.calc.results import Results
from copestone.core.calc.steps import Working
from copestone.core.design.search.ranges import barrier_of
from copestone.core.engine.concrete import flexure
from copestone.core.engine.concrete.anchorage import check_anchorage
from copestone.core.engine.concrete.barrier import moments
from copestone.core.engine.concrete.barrier import strength as strength
from copestone.core.engine.concrete.barrier.moments import Hinge
from copestone.core.engine.concrete.barrier.vertical_steel import rising_bars, vertical_steel
from copestone.core.engine.concrete.barrier.wall_moments import WallBar, wall_bars
from copestone.core.engine.concrete.barrier.yield_lines import YieldLines
from copestone.core.engine.concrete.buildable import MAXIMUM_SPACING
from copestone.core.engine.concrete.coping import cuts
from copestone.core.engine.concrete.joints import Joint, joint_capacity
from copestone.core.engine.loads import Loads
from copestone.core.engine.stability.slab import part_weight
from copestone.core.model.bars import LongitudinalBars, VerticalBars
from copestone.core.model.section import Section
from copestone.core.sketch import cage, polygon
from copestone.core.sketch.rebar import barrier as in_barrier
from copestone.core.sketch.rebar import faults
from copestone.core.units.registry import FT

_SOURCE = ("barrier", "vertical_bars")
# The minimum width over which a load spreads, unless its joints are closer.
_MINIMUM_WIDTH = 10 * FT
# With no yield line, the cuts take that width.
_NO_LINES = YieldLines((), 0.0, 0.0, 1.0)
# The share of a cut's strength that is set aside for its dead load, which a greater width does not lessen.
_DEAD_LOAD = 0.1


class Vertical(NamedTuple):
    """`whole` is the factored resistance of the length between joints, and `run` the bars' length per length."""

    hinges: tuple[Hinge, ...]
    fits: bool
    depth: float
    joint: float
    whole: float
    run: float


class VerticalBarsOfOneSize:
    """The bars of one size at any spacing. Their cover and their anchorage do not depend on it."""

    def __init__(self, section: Section, bars: VerticalBars, loads: Loads) -> None:
        self.bars, self.loads, self.barrier = bars, loads, barrier_of(section).but(vertical_bars=bars)
        self.section = section.but(barrier=self.barrier)
        drawn = cage.cage(self.section)
        self.steel, self.below = vertical_steel(self.section, False), cage.below(self.section)
        self.others = tuple(bar for bar in drawn.transverse if bar.source != _SOURCE)
        own = (fault.kind for fault in drawn.faults if fault.source[0] == "barrier")
        self.fits = set(own) <= {faults.SHORT, faults.CROWDED, faults.STACKED} and self._is_anchored()
        self._enough = 0.0, math.inf

    def _is_anchored(self) -> bool:
        """A footing is made as deep as the bars need, unless their embedment is entered."""
        section, results = self.section, Results()
        is_cast_on = section.support and not (section.moment_slab or section.is_bolted)
        if is_cast_on and not (section.footing and self.bars.embedment is None):
            check_anchorage(results, section)
        return all(check.status == "pass" for check in results.checks.values())

    def at(self, spacing: float) -> Vertical:
        barrier, loads, height = self.barrier, self.loads, self.loads.value("load_height")
        own = in_barrier.vertical(barrier, self.bars.but(spacing=spacing), self.below, _SOURCE)
        every = (*own, *self.others)
        steel = self.steel._replace(bars=rising_bars(barrier, every))
        hinges = moments.hinges(steel, tuple(moments.hinge_levels(steel, height)))
        crowded = any(fault.source[0] == "barrier" for fault in (*faults.congested(every), *faults.stacked_hooks(own)))
        joint = whole = math.inf
        if not self.section.is_bolted:
            crossing = flexure.steel_across(steel.bars, steel.base_cut, flexure.STRIP)
            base = Joint(barrier.base_joint, steel.contact.width, steel.base_strength, crossing)
            weight = part_weight.function(barrier.unit_weight, polygon.region(barrier.corners).area)
            joint = joint_capacity(Working(), base, weight)
        if length := self.section.barrier_length:
            below = (hinge for hinge in hinges if hinge.level < height)
            each = (strength.whole_length.function(hinge.moment, length, height, hinge.level) for hinge in below)
            whole = strength.factored_resistance.function(barrier.resistance_factor, min(each, default=0.0))
        run = (self.bars.cut_length or sum(bar.cut_length for bar in own)) / spacing
        fits = self.fits and not crowded and spacing <= MAXIMUM_SPACING + 1e-9
        return Vertical(hinges, fits, strength.punching_depth(steel, loads), joint, whole, run)

    def along(self, bars: LongitudinalBars) -> tuple[tuple[WallBar, ...], bool]:
        """Those that lie in the concrete, and whether they all do and are clear of one another."""
        barrier = self.barrier
        drawn = in_barrier.face_bars(barrier.corners, bars, barrier.cover + self.bars.section.diameter)
        inside = wall_bars(barrier.corners, drawn)
        return inside, len(inside) == bars.count and not any(faults.crowded(drawn))

    def width_needed(self, spacing: float) -> float:
        """The width over which the load must spread for the cuts in the barrier and its coping to pass.

        It errs high, since a wider cut also has less tension on it. Bars closer than enough are not worked again.
        """
        if spacing <= self._enough[0]:
            return self._enough[1]
        section = self.section.but(barrier=self.barrier.but(vertical_bars=self.bars.but(spacing=spacing)))
        results, width = Results(), min(_MINIMUM_WIDTH, section.barrier_length or math.inf)
        check = cuts.check_cuts if section.moment_slab else cuts.check_short_segment
        check(results, section, self.loads, strength.barrier_segments(section), _NO_LINES)
        own = (results.checks.get(subject.id) for subject in (*cuts.BARRIER_CUTS, *cuts.COPING_CUTS))
        ratio = max((math.inf if check.ratio is None else check.ratio for check in own if check), default=0.0)
        if ratio > 1:
            return (1 + (ratio - 1) / (1 - _DEAD_LOAD)) * width
        self._enough = spacing, ratio * width
        return ratio * width
