"""The cheapest footing under a given barrier. The engine's formulas rank them all; its checks confirm the choice."""

import math
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from copestone.core.calc.steps import Working
from copestone.core.design import increments
from copestone.core.design.constructability import all_pass, buildable
from copestone.core.design.costs import end_share, ranking_prices
from copestone.core.design.search.ranges import barrier_of
from copestone.core.engine import quantities
from copestone.core.engine.components import BARRIER, FOOTING, REGIONS
from copestone.core.engine.concrete import footing as rules
from copestone.core.engine.concrete.barrier.yield_lines import Failure, YieldLines
from copestone.core.engine.loads import loads_for
from copestone.core.engine.section import check_concrete
from copestone.core.model.bar_sizes import BAR_SIZES
from copestone.core.model.barrier import Barrier
from copestone.core.model.bars import CountedBars, SpacedBars
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.supports import Footing
from copestone.core.sketch import polygon
from copestone.core.sketch.rebar.barrier import setting_of
from copestone.core.sketch.rebar.development import development
from copestone.core.sketch.supports.footing import footing_bars
from copestone.core.units.registry import MM

_MAXIMUM_BARS = 24
_MAXIMUM_TRIALS = 40


class _Cages(NamedTuple):
    """For each outline, the cheapest cage of one region. Its cost is infinite where there is none."""

    cost: Any
    bars: list[tuple[SpacedBars | None, CountedBars | None]]


def cheapest_footing(
    section: Section, project: Project, locks: frozenset[str] = frozenset(), like: str = ""
) -> Section | None:
    """Its bars are of the same standard as the size `like`, or else as its own."""
    footing, barrier = section.footing, barrier_of(section)
    if not footing or not (outlines := _outlines(section, project, locks)):
        return None
    # The barrier's bars are developed in every outline, so they load them all alike.
    width, depth = outlines[-1]
    before = check_concrete(section.but(footing=footing.but(width=width, depth=depth)))
    lines = before.detail(YieldLines)
    if not lines or len(lines.failures) < len(REGIONS):
        return None
    locked = "footing.bars" in locks
    inside, end = (
        _cages(footing, outlines, _demands(section, failure), failure.region.end, project, locked, like)
        for failure in lines.failures
    )
    own = barrier.end_length or 0.0
    reach = max(own, increments.end_length(lines.failures[-1].mechanism.length, project.units))
    share = end_share(section, reach)
    costs = (1 - share) * inside.cost + share * end.cost if share < 1 else end.cost
    failing = {key for key, check in before.checks.items() if check.status != "pass" and check.subject.is_a(BARRIER)}
    for index in np.argsort(costs, kind="stable")[:_MAXIMUM_TRIALS].tolist():
        if math.isinf(costs[index]):
            break
        changed = footing.but(width=outlines[index][0], depth=outlines[index][1])
        if not locked:
            (ties, bars), (end_ties, end_bars) = (inside if share < 1 else end).bars[index], end.bars[index]
            changed = changed.but(
                stirrups=ties,
                longitudinal_bars=bars,
                end_stirrups=None if end_ties == ties else end_ties,
                end_longitudinal_bars=None if end_bars == bars else end_bars,
                end_length=reach if reach > own and (end_ties, end_bars) != (ties, bars) else None,
                bars=(),
            )
        trial = buildable(partial(section.but, footing=changed), section, project)
        if trial and all_pass(check_concrete(trial), (FOOTING, BARRIER), failing):
            return trial
    return None


def _demands(section: Section, failure: Failure) -> tuple[float, float]:
    """The torsion, and the moment across the footing."""
    return rules.footing_torsion(Working(), barrier_of(section), failure, loads_for(section)), failure.base_moment


def _outlines(section: Section, project: Project, locks: frozenset[str]) -> list[tuple[float, float]]:
    """At least as wide as the barrier and, unless locked, no more than twice as long one way as the other."""
    footing, inch = section.footing, increments.step(project.units)
    assert footing
    back, toe = polygon.base_corners(barrier_of(section).corners)
    minimum = max(12 * inch, 2 * footing.cover + 6 * inch)
    narrowest = max(minimum, toe[0] - back[0])
    widths = increments.between(narrowest, max(48 * inch, narrowest + 12 * inch), inch)
    shallowest = max(minimum, _anchorage(barrier_of(section), footing) + footing.cover)
    depths = increments.between(shallowest, max(48 * inch, shallowest + 12 * inch), inch)
    return [
        (width, depth)
        for width in ([footing.width] if "footing.width" in locks else widths)
        for depth in ([footing.depth] if "footing.depth" in locks else depths)
        if 0.5 <= width / depth <= 2 or locks & {"footing.width", "footing.depth"}
    ]


def _anchorage(barrier: Barrier, footing: Footing) -> float:
    """How far the barrier's bars go into the footing. Unless that is entered, it is enough to develop a hook."""
    setting = setting_of(barrier)._replace(concrete_strength=min(barrier.concrete_strength, footing.concrete_strength))
    reaches = [
        development(bars.section, bars.spacing, setting, "hooked").length if bars.embedment is None else bars.embedment
        for bars in (barrier.vertical_bars, barrier.end_vertical_bars)
        if bars
    ]
    return max([0.0, *reaches, *(barrier.base - y for bar in barrier.dowels for _, y in bar.points)])


def _cages(
    footing: Footing,
    outlines: list[tuple[float, float]],
    demands: tuple[float, float],
    end: bool,
    project: Project,
    locked: bool,
    like: str,
) -> _Cages:
    (own_ties, own_bars), (demand, moment) = footing_bars(footing, end), demands
    usual_tie = "#4" if project.units == "US" else "12 mm"
    tie_like = like or (own_ties.size if own_ties else usual_tie)
    inch, prices = increments.step(project.units), ranking_prices(project)
    ties = [
        SpacedBars.model_construct(size=size, spacing=spacing)
        for size in increments.bar_sizes(tie_like, 11 * MM, 20.1 * MM)
        for spacing in increments.between(3 * inch, 12 * inch, inch)
    ]
    names = increments.bar_sizes(own_bars.size if own_bars and not like else tie_like, 11 * MM, 26 * MM)
    if locked:
        if not (own_ties and own_bars):
            return _Cages(np.full(len(outlines), np.inf), [])
        ties, names = [own_ties], [own_bars.size]

    # The axes are the outline, the stirrups, and the size of the longitudinal bars.
    width, depth = np.array(outlines).T[:, :, None, None]
    tie_table = np.array([(tie.section.diameter, tie.section.area, tie.section.weight, tie.spacing) for tie in ties])
    tie_diameter, tie_area, tie_weight, spacing = tie_table.T[:, :, None]
    diameter, area, weight = np.array([BAR_SIZES[name][:3] for name in names]).T
    sides = np.minimum(width, depth), np.maximum(width, depth)
    plain = rules.concrete_torsion.on_arrays(footing.concrete_strength, *sides)
    share = plain if footing.concrete_torsion else np.zeros_like(plain)
    across, down = (rules.hoop_side.on_arrays(side, footing.cover, tie_diameter) for side in (width, depth))
    flow = rules.flow_area.on_arrays(across, down)
    steel = rules.longitudinal_steel.on_arrays(demand, share, flow, footing.steel_yield, across, down)
    needed = np.maximum(steel / area, rules.minimum_bar_count.on_arrays(across, down))
    count = np.full_like(needed, own_bars.count) if locked and own_bars else 2 * np.ceil(needed / 2)
    passes = (
        (rules.torsion_resistance.on_arrays(share, flow, footing.steel_yield, tie_area, spacing) >= demand)
        & (rules.transverse_moment.on_arrays(tie_area, footing.steel_yield, down, spacing) >= moment)
        & (rules.crushing_torsion.on_arrays(plain) >= demand)
        & (spacing <= rules.footing_depth.on_arrays(sides[0], footing.cover, tie_diameter, diameter))
        & (locked | (spacing <= rules.aci_spacing.on_arrays(across, down)))
        & (count >= needed if locked else count <= _MAXIMUM_BARS)
    )
    hoops = 2 * (across + down) / spacing
    concrete = quantities.net_concrete.on_arrays(width * depth, hoops * tie_area + count * area)
    cost = quantities.cost.on_arrays(concrete, prices.concrete, hoops * tie_weight + count * weight, prices.steel)
    cost = np.where(passes, cost, np.inf).reshape(len(outlines), -1)
    chosen = [divmod(best, len(names)) for best in cost.argmin(axis=1).tolist()]
    picks = [(tie, names[name], int(count[row, tie, name])) for row, (tie, name) in enumerate(chosen)]
    patterns = {pick[1:]: CountedBars.model_construct(size=pick[1], count=pick[2]) for pick in set(picks)}
    return _Cages(cost.min(axis=1), [(ties[pick[0]], patterns[pick[1:]]) for pick in picks])
