"""Flexure by strain compatibility, with every bar counted, and the development of bars."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.kinds import Area, Areas, Force, Moment, MomentPerLength, Number, Size, Sizes, Stress, Stresses
from copestone.core.calc.maths import greatest, least, sqrt, total
from copestone.core.calc.steps import Tabulation, Working
from copestone.core.model.bars import Dowel, SpacedBars
from copestone.core.model.fields import Point
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT, IN, KSI, PSI

STEEL_MODULUS = 29_000 * KSI
CRUSHING_STRAIN = 0.003
STRIP = 1 * FT
_AT_CRUSHING = STEEL_MODULUS * CRUSHING_STRAIN


@formula("beta_1", "Depth of the stress block over that of the neutral axis", "AASHTO LRFD 5.7.2.2")
def block_ratio(f_c: Stress) -> Number:
    return least(greatest(0.85 - 0.05 * (f_c / KSI - 4), 0.65), 0.85)


@formula(
    "a",
    "Depth of the stress block",
    "LTRC 547 Eq. 20",
    A_i="the bars' area at the depth d_i from the compression face",
    f_i="their stress, 0.003 E_s (d_i − c) / c, at most f_y",
    b="the width in compression",
)
def block_depth(A_i: Areas, f_i: Stresses, f_c: Stress, b: Size) -> Size:
    return total(A * f for A, f in zip(A_i, f_i, strict=True)) / (0.85 * f_c * b)


@formula("a", "Depth of the stress block, under tension", b="the width in compression")
def block_depth_with_tension(A_i: Areas, f_i: Stresses, N: Force, f_c: Stress, b: Size) -> Size:
    return (total(A * f for A, f in zip(A_i, f_i, strict=True)) - N) / (0.85 * f_c * b)


@formula("M_n", "Nominal moment", "LTRC 547 Eq. 17")
def nominal_moment(A_i: Areas, f_i: Stresses, d_i: Sizes, a: Size) -> Moment:
    return total(A * f * (d - a / 2) for A, f, d in zip(A_i, f_i, d_i, strict=True))


@formula("M_n_N", "Less the moment of the tension, which acts at mid-depth", h="the thickness at the cut")
def moment_with_tension(M_n: Moment, N: Force, h: Size, a: Size) -> Moment:
    return M_n - N * (h - a) / 2


@formula("M", "Moment per length", b="the width of a strip")
def per_length(M_n: Moment, b: Size) -> MomentPerLength:
    return M_n / b


@formula("A_s", "Bars in that width", A_b="one bar's area", b="the width of a strip", s="the bars' spacing")
def bars_in_width(A_b: Area, b: Size, s: Size) -> Area:
    return A_b * b / s


@formula("φM_n", "Factored moment")
def factored_moment(phi: Number, M_n: Moment) -> Moment:
    return phi * M_n


@formula(
    "l_d",
    "Development length of a straight bar",
    "LTRC 547 Eq. 25",
    psi_s="0.8 for small bars and 1 for large",
    c_b="the lesser of the cover to the bar's centre and half the spacing",
)
def straight_development(f_y: Stress, f_c: Stress, psi_s: Number, c_b: Size, d_b: Size) -> Size:
    return greatest(3 * f_y * psi_s * d_b / (40 * sqrt(least(f_c, 10 * KSI) * PSI) * least(c_b / d_b, 2.5)), 12 * IN)


@formula("l_dh", "Development length of a hook", "ACI 318-11, 12.5 ‡")
def hook_development(f_y: Stress, f_c: Stress, d_b: Size) -> Size:
    return greatest(greatest(0.02 * f_y * d_b / sqrt(least(f_c, 10 * KSI) * PSI), 8 * d_b), 6 * IN)


factored_per_length = per_length.named("φM", M_n="φM_n")


class Concrete(NamedTuple):
    strength: float
    steel_yield: float
    cover: float


class Steel(NamedTuple):
    """Bars at one `depth` from the compression face, which can reach the stress `limit`."""

    area: float
    depth: float
    limit: float


class Bending(NamedTuple):
    moment: float
    axis: float
    steps: Working


def _stress(bar: Steel, axis: float) -> float:
    return max(-bar.limit, min(bar.limit, _AT_CRUSHING * (bar.depth - axis) / axis))


def _neutral_axis(stiffness: float, bars: Sequence[Steel], tension: float) -> float:
    """Between the depths at which a bar starts to yield, equilibrium is a quadratic."""
    kinks = [
        bar.depth * _AT_CRUSHING / divisor
        for bar in bars
        for divisor in (_AT_CRUSHING + bar.limit, _AT_CRUSHING - bar.limit)
        if divisor > 0
    ]
    low, high = 0.0, math.inf
    for kink in sorted(kinks):
        if stiffness * kink + tension >= sum(bar.area * _stress(bar, kink) for bar in bars):
            high = kink
            break
        low = kink
    inside = (low + min(high, 2 * low + 1)) / 2
    linear, constant = tension, 0.0
    for bar in bars:
        stress = _stress(bar, inside)
        if abs(stress) < bar.limit:
            linear += bar.area * _AT_CRUSHING
            constant += bar.area * _AT_CRUSHING * bar.depth
        else:
            linear -= bar.area * stress
    return (math.sqrt(linear * linear + 4 * stiffness * constant) - linear) / (2 * stiffness)


@lru_cache(maxsize=256)
def bending(
    width: float, bars: tuple[Steel, ...], strength: float, tension: float = 0.0, depth: float = 0.0
) -> Bending:
    """The nominal moment of a rectangle. With `tension`, it is taken about the middle of `depth`."""
    work = Working()
    bars = tuple(bar for bar in bars if bar.area > 0 and bar.limit > 0 and bar.depth > 0)
    if sum(bar.area * bar.limit for bar in bars) <= tension:
        return Bending(work.given("M_n", "No steel is left for bending", 0.0, dim.MOMENT), 0.0, work)
    axis = _neutral_axis(0.85 * strength * width * work(block_ratio, strength), bars, tension)
    areas, depths, stresses = (
        [bar.area for bar in bars],
        [bar.depth for bar in bars],
        [_stress(bar, axis) for bar in bars],
    )
    work.given("c", "Depth of the neutral axis, at a strain of 0.003", axis, dim.SIZE, "Equilibrium")
    columns = (("A_i", dim.AREA), ("d_i", dim.SIZE), ("f_i", dim.STRESS))
    work.append(Tabulation("Bars; tension is positive", columns, list(zip(areas, depths, stresses, strict=True))))
    if tension:
        block = work(block_depth_with_tension, areas, stresses, tension, strength, width)
    else:
        block = work(block_depth, areas, stresses, strength, width)
    moment = work(nominal_moment, areas, stresses, depths, block)
    return Bending(work(moment_with_tension, moment, tension, depth, block) if tension else moment, axis, work)


def development(work: Working, bars: SpacedBars, concrete: Concrete, hooked: bool = False) -> float:
    diameter = bars.section.diameter
    if hooked:
        return work(hook_development, concrete.steel_yield, concrete.strength, diameter)
    confinement = min(concrete.cover + diameter / 2, bars.spacing / 2)
    size_factor = 0.8 if diameter <= 0.79 * IN else 1.0
    return work(straight_development, concrete.steel_yield, concrete.strength, size_factor, confinement, diameter)


def developed_share(distance: float, anchorage: str, bars: SpacedBars, concrete: Concrete) -> float:
    """The share of its yield stress that a bar reaches at `distance` from its end."""
    if anchorage == "developed":
        return 1.0
    return min(max(distance / development(Working(), bars, concrete, anchorage == "hooked"), 0.0), 1.0)


def dowel_steel(dowel: Dowel, start: Point, end: Point, width: float, concrete: Concrete) -> Steel | None:
    """What `width` of dowels gives to a cut whose compression face is at `start`. Only the pull across it counts."""
    (x, y), cut = dowel.start, (end[0] - start[0], end[1] - start[1])
    bar = (dowel.end[0] - x, dowel.end[1] - y)
    cross = cut[0] * bar[1] - cut[1] * bar[0]
    if abs(cross) < 1e-9:
        return None
    along_cut = ((x - start[0]) * bar[1] - (y - start[1]) * bar[0]) / cross
    along_bar = ((x - start[0]) * cut[1] - (y - start[1]) * cut[0]) / cross
    if not (0 < along_cut < 1 and 0 <= along_bar <= 1):
        return None
    length, depth = math.hypot(*bar), math.hypot(*cut)
    share = min(
        developed_share(along_bar * length, dowel.start_anchorage, dowel, concrete),
        developed_share((1 - along_bar) * length, dowel.end_anchorage, dowel, concrete),
    )
    area = dowel.area_per_length * width * abs(cross) / (length * depth)
    return Steel(area, along_cut * depth, share * concrete.steel_yield)
