"""Bending and shear on one cut, with their printed working."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import cos, greatest, least, sin, sqrt, total
from copestone.core.calc.kinds import Angle, Areas, Force, Length, LineLoad, Moment, Number, Size, Stress, Stresses
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Working
from copestone.core.engine.concrete import flexure
from copestone.core.engine.concrete.barrier import moments
from copestone.core.engine.concrete.coping.cracks import Crack, SlabSpan
from copestone.core.sketch import polygon
from copestone.core.sketch.rebar.paths import BarPath
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import KSI

SOURCE = PROGRAM_ASSUMPTION
_SPAN = {"x_0": "the position where the slab begins", "x_h": "the position of its bar ends, at the heel"}


@formula("k", "Fraction of the load that reaches the cut", SOURCE, **_SPAN)
def load_fraction(x_1: Size, x_0: Size, x_h: Size) -> Number:
    return least((x_h - x_1) / (x_h - x_0), 1)


@formula("N", "Tension across the cut", SOURCE)
def cut_tension(k: Number, F_t: Force, theta: Angle) -> Force:
    return k * F_t * sin(theta)


@formula("M_u", "Moment of the load about the stress block", SOURCE)
def cut_moment(k: Number, F_t: Force, H_e: Size, y_1: Size, a: Size, theta: Angle, M_d: Moment) -> Moment:
    return k * (F_t * (H_e - y_1 - a * sin(theta) / 2) + M_d)


@formula(
    "M_d",
    "Dead load moment of the part outboard of point A",
    SOURCE,
    w_o="the weight of all that lies outboard of point A",
    x_o="its centroid",
    x_A="point A's position",
)
def overhang_moment(w_o: LineLoad, b: Length, x_1: Size, x_A: Size, x_o: Size) -> Moment:
    return w_o * b * greatest(least(x_1, x_A) - x_o, 0)


@formula(
    "V_s",
    "Vertical shear from the decrease in moment toward the heel",
    SOURCE,
    y_0="the slab's mid-depth level at x_0",
    **_SPAN,
)
def slab_shear(F_t: Force, H_e: Size, y_0: Size, x_0: Size, x_h: Size) -> Force:
    return F_t * (H_e - y_0) / (x_h - x_0)


@formula("V_u", "Shear along the cut", SOURCE, alpha="the acute angle between the cut and the horizontal")
def cut_shear(F_t: Force, V_s: Force, alpha: Angle) -> Force:
    return F_t * cos(alpha) + V_s * sin(alpha)


@formula("V_c", "Shear resistance of the concrete", "AASHTO LRFD 5.8.3.3 ‡")
def concrete_shear(f_c: Stress, b: Length, d: Size) -> Force:
    return 0.0632 * sqrt(f_c * KSI) * b * d


@formula(
    "V_n",
    "Shear resistance with the stirrups that cross a 45° crack, limited by crushing",
    "AASHTO LRFD 5.8.3.3 ‡",
    A_i="each leg's area in the width b, times the cosine of its angle to the cut",
    f_i="the stress that it develops at the crack",
)
def shear_with_stirrups(V_c: Force, A_i: Areas, f_i: Stresses, f_c: Stress, b: Length, d: Size) -> Force:
    return least(V_c + total(A * f for A, f in zip(A_i, f_i, strict=True)), 0.25 * f_c * b * d)


class Outboard(NamedTuple):
    """The weight per length beyond point A, which lies at `support`."""

    weight: float = 0.0
    centroid: float = 0.0
    support: float = 0.0


class CutLoads(NamedTuple):
    """Ft at its `height`, on a `width` of wall with these `bars`. `steps` is the working that gave them."""

    force: float
    height: float
    width: float
    bars: tuple[BarPath, ...]
    span: SlabSpan
    slab_middle: float
    steps: Working
    outboard: Outboard = Outboard()

    @property
    def slab_shear(self) -> float:
        return slab_shear.function(self.force, self.height, self.slab_middle, *self.span)


class CutResult(NamedTuple):
    cut: Crack
    demand: float
    capacity: float
    steps: Working

    @property
    def ratio(self) -> float:
        return self.demand / self.capacity if self.capacity > 0 else math.inf


def _level(cut: Crack) -> float:
    """The hinge's level, without the slight offset of a cut along the base."""
    return round(cut[0][1], 4) + 0.0


def describe_cut(work: Working, cut: Crack) -> float:
    """Adds the cut's position and length to the working, and returns its angle."""
    (x, y), (far_x, far_y) = cut
    work.given("x_1", "Horizontal position of the cut's hinge, on the compression face", x, dim.SIZE, "Drawing")
    work.given("y_1", "The hinge's level", _level(cut), dim.SIZE, "Drawing")
    work.given("t", "The cut's length", math.dist(*cut), dim.SIZE, "Drawing")
    return work.given(
        "theta", "The cut's angle above the horizontal", math.atan2(far_y - y, far_x - x), dim.ANGLE, "Drawing"
    )


def acute(angle: float) -> float:
    return math.atan2(abs(math.sin(angle)), abs(math.cos(angle)))


def in_bending(loading: CutLoads, cut: Crack, strength: float, in_the_barrier: bool, in_the_slab: bool) -> CutResult:
    work = Working(loading.steps)
    angle = describe_cut(work, cut)
    if in_the_slab:
        share = work(load_fraction, cut[0][0], *loading.span)
    else:
        share = work.given("k", "Share of the load that reaches this cut", 1.0, dim.NUMBER)
    tension = work(cut_tension, share, loading.force, angle)
    crossed = [(bar, crossing) for bar in loading.bars for crossing in bar.crossings(*cut)]
    moments.development_lengths(work, [bar for bar, crossing in crossed if crossing.share < 1])
    steel = flexure.steel_of(crossed, loading.width)
    block = flexure.about_the_block(work, loading.width, steel, strength, round(tension, 9))
    if block is None:
        work.given("a", "The tension across the cut exceeds the capacity of the bars", 0.0, dim.SIZE)
    weight, centroid, support = loading.outboard
    if weight and min(cut[0][0], support) > centroid and not in_the_barrier:
        dead = work(overhang_moment, weight, loading.width, cut[0][0], support, centroid)
    else:
        dead = work.given("M_d", "Dead load moment on this cut", 0.0, dim.MOMENT)
    demand = work(
        cut_moment, share, loading.force, loading.height, _level(cut), block.depth if block else 0.0, angle, dead
    )
    work.remark("φ is 1 for impact. Each bar's force acts along its own axis.")
    return CutResult(cut, demand, block.moment if block else 0.0, work)


def _stirrups(loading: CutLoads, cut: Crack, depth: float) -> list[tuple[float, float]]:
    """The area and stress of each placed leg that runs with the cut, across the weaker of the two cracks at 45°."""
    if not (placed := [bar for bar in loading.bars if bar.placed]):
        return []
    ux, uy = polygon.direction(*cut)
    middle, tried = polygon.stepped(cut[0], (ux, uy), depth / 2), []
    for side in (1, -1):
        toward = (ux - side * uy, uy + side * ux)
        crack = polygon.stepped(middle, toward, -depth / 2), polygon.stepped(middle, toward, depth / 2)
        legs = (
            (bar, abs(crossing.direction[0] * ux + crossing.direction[1] * uy), crossing.share)
            for bar in placed
            for crossing in bar.crossings(*crack)
        )
        tried.append(
            [
                (bar.area_per_length * loading.width * part, share * bar.steel_yield)
                for bar, part, share in legs
                if part > 0.75
            ]
        )
    return min(tried, key=lambda legs: sum(area * stress for area, stress in legs))


def in_shear(loading: CutLoads, cut: Crack, strength: float, in_the_barrier: bool) -> CutResult:
    work = Working(loading.steps)
    angle = describe_cut(work, cut)
    demand = loading.force if in_the_barrier else along_the_cut(work, loading, angle)
    depths = [crossing.depth for bar in loading.bars for crossing in bar.crossings(*cut) if crossing.share > 0]
    title = "Depth to the farthest bar that crosses the cut"
    depth = work.given("d", title, max(depths, default=0.0), dim.SIZE, "Drawing")
    capacity = work(concrete_shear, strength, loading.width, depth)
    if depth and (legs := _stirrups(loading, cut, depth)):
        areas: Sequence[float] = [area for area, _ in legs]
        capacity = work(
            shear_with_stirrups, capacity, areas, [stress for _, stress in legs], strength, loading.width, depth
        )
    return CutResult(cut, demand, capacity, work)


def along_the_cut(work: Working, loading: CutLoads, angle: float) -> float:
    vertical_shear = work(slab_shear, loading.force, loading.height, loading.slab_middle, *loading.span)
    return work(cut_shear, loading.force, vertical_shear, acute(angle))
