"""Flexure by strain compatibility, with every bar counted."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import greatest, least, total
from copestone.core.calc.kinds import Area, Areas, Force, Moment, MomentPerLength, Number, Size, Sizes, Stress, Stresses
from copestone.core.calc.steps import Tabulation, Working
from copestone.core.memo import remembered_widely
from copestone.core.model.fields import Point
from copestone.core.sketch.rebar.paths import BarPath, Crossing
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT, IN, KSI

STEEL_MODULUS = 29_000 * KSI
CRUSHING_STRAIN = 0.003
STRIP = 1 * FT
AT_CRUSHING = STEEL_MODULUS * CRUSHING_STRAIN
_BARS = {
    "A_i": "the bars' area at the depth d_i from the compression face, times the sine of their angle to the cut",
    "f_i": "their stress, 0.003 E_s (d_i − c) / c, up to the developed part of f_y; in the block, less 0.85 f′c",
    "b": "the width in compression",
}


@formula("beta_1", "Stress block factor", "AASHTO LRFD 5.7.2.2")
def block_ratio(f_c: Stress) -> Number:
    return least(greatest(0.85 - 0.05 * (f_c / KSI - 4), 0.65), 0.85)


@formula(
    "a",
    "Depth of the stress block",
    "LTRC 547 Eq. 20",
    **_BARS,
)
def block_depth(A_i: Areas, f_i: Stresses, f_c: Stress, b: Size) -> Size:
    return total(A * f for A, f in zip(A_i, f_i, strict=True)) / (0.85 * f_c * b)


@formula("a", "Depth of the stress block, under tension", N="the tension across the cut", **_BARS)
def block_depth_with_tension(A_i: Areas, f_i: Stresses, N: Force, f_c: Stress, b: Size) -> Size:
    return (total(A * f for A, f in zip(A_i, f_i, strict=True)) - N) / (0.85 * f_c * b)


@formula("M_n", "Nominal flexural resistance", "LTRC 547 Eq. 17")
def nominal_moment(A_i: Areas, f_i: Stresses, d_i: Sizes, a: Size) -> Moment:
    return total(A * f * (d - a / 2) for A, f, d in zip(A_i, f_i, d_i, strict=True))


@formula("M_n_N", "Nominal moment, reduced for the tension acting at mid-depth", h="the thickness at the cut")
def moment_with_tension(M_n: Moment, N: Force, h: Size, a: Size) -> Moment:
    return M_n - N * (h - a) / 2


@formula("M", "Moment per unit length", b="the width that is analyzed")
def per_length(M_n: Moment, b: Size) -> MomentPerLength:
    return M_n / b


@formula(
    "A_s", "Reinforcement in the width b", A_b="one bar's area", b="the width that is analyzed", s="the bars' spacing"
)
def bars_in_width(A_b: Area, b: Size, s: Size) -> Area:
    return A_b * b / s


@formula("φM_n", "Factored flexural resistance")
def factored_moment(phi: Number, M_n: Moment) -> Moment:
    return phi * M_n


factored_per_length = per_length.named("φM", M_n="φM_n")


class Steel(NamedTuple):
    """Bars at one `depth` from the compression face, which can reach the stress `limit`."""

    area: float
    depth: float
    limit: float
    diameter: float = 0.5 * IN


class Bending(NamedTuple):
    moment: float
    axis: float
    steps: Working


def steel_across(bars: Iterable[BarPath], cut: tuple[Point, Point], width: float) -> tuple[Steel, ...]:
    """The bars of a `width` of wall that cross a cut (compression end first). Only force normal to the cut counts."""
    return steel_of([(bar, crossing) for bar in bars for crossing in bar.crossings(*cut)], width)


def steel_of(crossed: Iterable[tuple[BarPath, Crossing]], width: float) -> tuple[Steel, ...]:
    return tuple(
        Steel(bar.area_per_length * width * sine, depth, share * bar.steel_yield, bar.size.diameter)
        for bar, (depth, sine, share, _) in crossed
        if share > 0
    )


def _stresses(bars: Sequence[Steel], axis: float, ratio: float, crushing: float) -> tuple[list[float], float]:
    """Each bar's stress, and the force of all. A bar in the block displaces concrete, which lessens its compression."""
    stresses, force = [], 0.0
    for area, depth, limit, diameter in bars:
        stress = AT_CRUSHING * (depth - axis) / axis
        stress = limit if stress > limit else -limit if stress < -limit else stress
        if (within := (ratio * axis - depth) / diameter + 0.5) > 0:
            stress += crushing * within if within < 1 else crushing
        stresses.append(stress)
        force += area * stress
    return stresses, force


def _neutral_axis(width: float, bars: Sequence[Steel], ratio: float, crushing: float, tension: float) -> float:
    """Between the depths at which a bar starts to yield or enters the block, equilibrium is a quadratic."""
    stiffness, kinks = crushing * width * ratio, list[float]()
    for _, depth, limit, diameter in bars:
        kinks += depth * AT_CRUSHING / (AT_CRUSHING + limit), (depth + diameter / 2) / ratio
        if limit < AT_CRUSHING:
            kinks.append(depth * AT_CRUSHING / (AT_CRUSHING - limit))
        if depth > diameter / 2:
            kinks.append((depth - diameter / 2) / ratio)
    low, high = 0.0, math.inf
    for kink in sorted(kinks):
        if stiffness * kink + tension >= _stresses(bars, kink, ratio, crushing)[1]:
            high = kink
            break
        low = kink
    inside = (low + min(high, 2 * low + 1)) / 2
    square, linear, constant = stiffness, tension, 0.0
    for area, depth, limit, diameter in bars:
        elastic = AT_CRUSHING * (depth - inside) / inside
        if abs(elastic) < limit:
            linear += area * AT_CRUSHING
            constant += area * AT_CRUSHING * depth
        else:
            linear -= area * math.copysign(limit, elastic)
        within = (ratio * inside - depth) / diameter + 0.5
        if within >= 1:
            linear -= area * crushing
        elif within > 0:
            square -= area * crushing * ratio / diameter
            linear -= area * crushing * (0.5 - depth / diameter)
    if square <= 0:  # More steel than concrete: such bars fail for their spacing.
        return inside
    return (math.sqrt(linear * linear + 4 * square * constant) - linear) / (2 * square)


class _Solved(NamedTuple):
    axis: float
    areas: list[float]
    depths: list[float]
    stresses: list[float]


def _solve(width: float, bars: Sequence[Steel], strength: float, tension: float) -> _Solved | None:
    counted, areas, depths, yield_force = [], [], [], 0.0
    for bar in bars:
        area, depth, limit, _ = bar
        if area > 0 and limit > 0 and depth > 0:
            counted.append(bar)
            areas.append(area)
            depths.append(depth)
            yield_force += area * limit
    if not counted or yield_force <= tension:
        return None
    ratio, crushing = block_ratio.function(strength), 0.85 * strength
    axis = _neutral_axis(width, counted, ratio, crushing, tension)
    return _Solved(axis, areas, depths, _stresses(counted, axis, ratio, crushing)[0])


@remembered_widely
def moment(width: float, bars: tuple[Steel, ...], strength: float) -> float:
    """What `bending` gives, without its working."""
    solved = _solve(width, bars, strength, 0.0)
    if solved is None:
        return 0.0
    _, areas, depths, stresses = solved
    return nominal_moment.function(areas, stresses, depths, block_depth.function(areas, stresses, strength, width))


class StressBlock(NamedTuple):
    """The stress block's `depth`, and the bars' `moment` about its center."""

    depth: float
    moment: float
    axis: float


def about_the_block(
    work: Working, width: float, bars: tuple[Steel, ...], strength: float, tension: float
) -> StressBlock | None:
    """None if the bars cannot even resist the `tension`."""
    solved = _solve(width, bars, strength, tension)
    if solved is None:
        return None
    _, areas, depths, stresses = solved
    work(block_ratio, strength)
    work.given("c", "Depth of the neutral axis, at a strain of 0.003", solved.axis, dim.SIZE, "Equilibrium")
    columns = (("A_i", dim.AREA), ("d_i", dim.SIZE), ("f_i", dim.STRESS))
    work.append(
        Tabulation(
            "Bars that cross the cut; tension is positive", columns, list(zip(areas, depths, stresses, strict=True))
        )
    )
    if tension:
        block = work(block_depth_with_tension, areas, stresses, tension, strength, width)
    else:
        block = work(block_depth, areas, stresses, strength, width)
    return StressBlock(block, work(nominal_moment, areas, stresses, depths, block), solved.axis)


def bending(
    width: float, bars: tuple[Steel, ...], strength: float, tension: float = 0.0, depth: float = 0.0
) -> Bending:
    """The nominal moment of a rectangle. With `tension`, it is taken about the middle of `depth`."""
    work = Working()
    block = about_the_block(work, width, bars, strength, tension)
    if block is None:
        return Bending(work.given("M_n", "No reinforcement is available for flexure", 0.0, dim.MOMENT), 0.0, work)
    found = work(moment_with_tension, block.moment, tension, depth, block.depth) if tension else block.moment
    return Bending(found, block.axis, work)
