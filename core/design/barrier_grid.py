"""Every pattern of bars in one outline, by the engine's formulas on arrays.

Mc does not depend on the longitudinal bars, nor Mw on the stirrups' spacing. So few sections are solved in bending,
and the patterns share them.
"""

from collections.abc import Callable
from itertools import product
from typing import NamedTuple

import numpy as np

from copestone.core.calc.steps import Working
from copestone.core.design.ranges import Ranges, barrier_of
from copestone.core.engine import quantities
from copestone.core.engine.concrete import barrier as strength
from copestone.core.engine.concrete import moments
from copestone.core.engine.concrete.barrier import Region
from copestone.core.engine.loads import Loads, loads_for
from copestone.core.model.barrier import Barrier
from copestone.core.model.bars import LongitudinalBars, VerticalBars
from copestone.core.model.project import Prices
from copestone.core.model.section import Section
from copestone.core.sketch import cage, polygon


class Candidate(NamedTuple):
    """`capacity` is the factored yield-line resistance. Weight and cost are the barrier's own, per length."""

    width: float
    stirrup_size: str
    stirrup_spacing: float
    bar_size: str
    bar_count: int
    capacity: float
    critical_length: float
    steel_weight: float
    cost: float
    passes: bool


def stirrups_like(barrier: Barrier, size: str, spacing: float, end: bool = False) -> VerticalBars:
    """Other stirrups with the barrier's own legs, anchorage and cut length."""
    own = cage.stirrups(barrier, end) or barrier.end_vertical_bars or VerticalBars.model_construct()
    return own.but(size=size, spacing=spacing)


def bars_like(barrier: Barrier, size: str, count: int) -> LongitudinalBars:
    return (barrier.longitudinal_bars or LongitudinalBars.model_construct()).but(size=size, count=count)


def _upright(barrier: Barrier, hinges: list[float], loads: Loads, bolted: bool) -> list[float]:
    """What the stirrups decide: whether they fit, punching depth, the joint, steel volume and weight, and each Mc."""
    bars, steel = barrier.vertical_bars, moments.upright(barrier, False, bolted)
    assert bars
    diameter = bars.section.diameter
    fits = len(cage.stirrup_line(barrier, bars)) > 1 and bars.spacing - diameter >= clear_spacing(diameter)
    cantilevers = [moments.cantilever_moment(Working(), steel, hinge) for hinge in hinges]
    loaded = min(loads.value("load_height"), barrier.top - 2 * barrier.cover)
    complete = all(moment > 0 or hinge >= loaded for moment, hinge in zip(cantilevers, hinges, strict=True))
    joint = np.inf if bolted else strength.joint_capacity(Working(), barrier, steel)
    _, volume, weight = quantities.barrier_takeoff(barrier)
    depth = strength.punching_depth(barrier, steel, loads)
    return [fits, depth, joint, volume, weight, *(moment * complete for moment in cantilevers)]


def _along(barrier: Barrier, hinges: list[float], region: Region, least: float) -> list[float]:
    """What the longitudinal bars decide: whether they fit and suffice, their volume and weight, and each Mw and Mb."""
    bars, dots = barrier.longitudinal_bars, cage.barrier_dots(barrier)
    assert bars
    inside = moments.bar_depths(barrier.corners, dots)
    sound = len(inside) == bars.count and not crowded(dots) and sum(bar[1] for bar in inside) >= least
    both = [moment for hinge in hinges for moment in moments.moments_of(Working(), barrier, inside, region.end, hinge)]
    return [sound, bars.count * bars.section.area, bars.count * bars.section.weight, *both]


def grid(
    section: Section, width: float, ranges: Ranges, prices: Prices, region: Region, tick: Callable[[], None]
) -> list[Candidate]:
    """The patterns of `ranges` in the section's barrier, whose top is `width` wide. They replace its placed bars."""
    own, loads = barrier_of(section), loads_for(section)
    bare = own.but(bars=(), longitudinal_bars=None, end_vertical_bars=None, moments=None, end_moments=None)
    bare = bare.but(shape=None, outline=own.corners)  # A shape would draw its outline anew at each use.
    bolted = bool(section.deck and section.deck.connection == "bolted")
    hinges, gross = moments.hinge_levels(own.corners), polygon.region(own.corners).area
    patterns = [bars_like(own, *pair) for pair in product(ranges.bar_sizes, ranges.bar_counts)]
    least = strength.least_steel(gross)
    uprights, alongs = [], []
    for size in ranges.stirrup_sizes:
        for spacing in ranges.stirrup_spacings:
            tick()
            barrier = bare.but(vertical_bars=stirrups_like(own, size, spacing, region.end))
            uprights.append(_upright(barrier, hinges, loads, bolted))
        for bars in patterns:
            tick()
            alongs.append(_along(barrier.but(longitudinal_bars=bars), hinges, region, least))

    # The axes are the hinge, the stirrups' size, their spacing, and the longitudinal bars.
    count = len(ranges.stirrup_sizes)
    upright = np.array(uprights).T.reshape(-1, count, len(ranges.stirrup_spacings), 1)
    along = np.array(alongs).T.reshape(-1, count, 1, len(patterns))
    (fits, depth, joint, stirrup_volume, stirrup_weight), cantilever = upright[:5], upright[5:]
    (sound, bar_volume, bar_weight), wall, beam = along[:3], along[3::2], along[4::2]
    heights = own.top - np.array(hinges)
    load, span, factor = loads.value("transverse_force"), loads.value("load_length"), own.resistance_factor

    forms = cantilever > 0
    mechanism = (span, region.hinges, heights[:, None, None, None], beam, wall, np.where(forms, cantilever, 1.0))
    lengths = strength.critical_length.on_arrays(*mechanism)
    resistances = np.where(forms, strength.resistance.on_arrays(lengths, *mechanism), np.inf)
    weakest = resistances.argmin(axis=0)
    length = np.take_along_axis(lengths, weakest[None], 0)[0]
    nominal = np.where(forms.any(axis=0), resistances.min(axis=0), 0.0)
    capacity = strength.factored_resistance.on_arrays(factor, nominal)
    passes = (
        (fits * sound > 0)
        & (capacity >= load)
        & (strength.punching.on_arrays(factor, own.concrete_strength, span, region.sides, depth) >= load)
        & (strength.base_force.on_arrays(nominal, length, region.sides, heights[weakest]) <= joint)
    )
    weight = stirrup_weight + bar_weight
    concrete = quantities.net_concrete.on_arrays(gross, stirrup_volume + bar_volume)
    cost = quantities.cost.on_arrays(concrete, prices.concrete, weight, prices.steel)
    keys = product(ranges.stirrup_sizes, ranges.stirrup_spacings, ranges.bar_sizes, ranges.bar_counts)
    found = zip(*(column.ravel().tolist() for column in (capacity, length, weight, cost, passes)), strict=True)
    return [Candidate(width, *key, *row) for key, row in zip(keys, found, strict=True)]
