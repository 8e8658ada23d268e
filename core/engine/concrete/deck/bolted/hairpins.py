"""Hairpins around an anchor. They count only as far as they develop on both sides of the crack."""

import math

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import greatest, least
from copestone.core.calc.kinds import Area, Force, Number, Size, Stress
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Working
from copestone.core.model.bar_sizes import BAR_SIZES, BarSize
from copestone.core.model.barrier import Barrier
from copestone.core.model.outlines import base_line
from copestone.core.model.supports import Anchors
from copestone.core.sketch import polygon
from copestone.core.sketch.rebar.barrier import setting_of
from copestone.core.sketch.rebar.development import development
from copestone.core.sketch.rebar.paths import NARROWEST_U, clear_spacing, room
from copestone.core.units import dimensions as dim

ACI = "ACI 318 chapter 17 ‡"


@formula(
    "l_i",
    "Length inside the cone, for legs located a quarter of the embedment from the anchor",
    PROGRAM_ASSUMPTION,
    h_ef="the embedment",
)
def inside_length(h_ef: Size, c_c: Size) -> Size:
    return greatest(5 * h_ef / 6 - c_c, 0)


@formula("l_o", "Length beyond the cone", PROGRAM_ASSUMPTION, h_ef="the embedment")
def outside_length(h_l: Size, h_ef: Size) -> Size:
    return greatest(h_l - 5 * h_ef / 6, 0)


@formula("k_d", "Developed fraction: by the bend inside the cone, and by the straight legs beyond it", ACI)
def cone_share(l_i: Size, l_dh: Size, l_o: Size, l_d: Size) -> Number:
    return least(least(l_i / l_dh, l_o / l_d), 1)


@formula(
    "k_d",
    "Developed fraction: the bend bears on the anchor, and the straight legs run to the back cover",
    ACI,
    x_a="the anchor's distance from the back face",
)
def wedge_share(x_a: Size, c_c: Size, l_d: Size) -> Number:
    return least(greatest(x_a - c_c, 0) / l_d, 1)


@formula("φN_r", "Resistance of the hairpins, in place of concrete breakout, with φ = 0.75", ACI)
def hairpins(k_d: Number, A_s: Area, f_y: Stress) -> Force:
    return 0.75 * k_d * A_s * f_y


def hairpin_size(anchors: Anchors, area: float) -> BarSize:
    """With no size entered, `area` is taken as the two legs of one bar."""
    if anchors.hairpin_size:
        return BAR_SIZES[anchors.hairpin_size]
    return BarSize(math.sqrt(2 * area / math.pi), area / 2, 0.0, "")


def _pitch(size: BarSize) -> float:
    return size.diameter + clear_spacing(size.diameter)


def _within(work: Working, area: float, size: BarSize, reach: float) -> float:
    """The area of the hairpins that fit side by side within `reach`. ACI counts none farther from the anchor."""
    maximum = 2 * size.area * (1 + reach / _pitch(size))
    title = "Hairpins at one anchor" if area <= maximum else "The hairpins that fit close enough to the anchor to count"
    return work.given("A_s", title, min(area, maximum), dim.AREA, "Entered" if area <= maximum else PROGRAM_ASSUMPTION)


def _length(work: Working, barrier: Barrier, size: BarSize, kind: str) -> float:
    found = development(size, NARROWEST_U * size.diameter, setting_of(barrier), kind)
    work += found.steps
    return found.length


def _headroom(barrier: Barrier, anchors: Anchors) -> float:
    base = base_line(barrier.corners)
    x = base[0][0] + anchors.position
    start = polygon.level_at(base, x) + barrier.cover
    reach = room(polygon.counterclockwise(barrier.corners), (x, start), (0.0, 1.0), 0.0, barrier.cover)
    return min(start + reach, barrier.top - barrier.cover) - barrier.base


def tension_hairpins(barrier: Barrier, anchors: Anchors) -> tuple[float, Working]:
    """The resistance of vertical hairpins, with the bend at the bottom cover."""
    work, depth, entered = Working(), anchors.embedment, anchors.tension_steel
    if not entered:
        return 0.0, work
    size = hairpin_size(anchors, entered)
    area = _within(work, entered, size, depth)
    inside = work(inside_length, depth, barrier.cover), _length(work, barrier, size, "hooked")
    top = work.given(
        "h_l", "Height to which vertical legs keep their cover", _headroom(barrier, anchors), dim.SIZE, "Drawing"
    )
    beyond = work(outside_length, top, depth)
    share = work(cone_share, *inside, beyond, _length(work, barrier, size, "straight"))
    return work(hairpins, share, area, barrier.steel_yield), work


def shear_hairpins(barrier: Barrier, anchors: Anchors) -> tuple[float, Working]:
    """The resistance of horizontal hairpins, stacked on the anchor's lower half."""
    work, entered = Working(), anchors.shear_steel
    if not entered or anchors.embedment <= barrier.cover:
        return 0.0, work
    size = hairpin_size(anchors, entered)
    area = _within(work, entered, size, (anchors.embedment - barrier.cover) / 2)
    share = work(wedge_share, anchors.position, barrier.cover, _length(work, barrier, size, "straight"))
    return work(hairpins.named("φV_r"), share, area, barrier.steel_yield), work


def hairpin_fault(barrier: Barrier, anchors: Anchors) -> str | None:
    back, toe = polygon.base_corners(barrier.corners)
    for kind, area, width, stack in (
        ("tension", anchors.tension_steel, toe[0] - back[0] - 2 * barrier.cover, anchors.spacing),
        ("shear", anchors.shear_steel, anchors.spacing, anchors.embedment),
    ):
        if area:
            size = hairpin_size(anchors, area)
            if (NARROWEST_U + 1) * size.diameter > width:
                return f"The {kind} hairpins are too large to be bent in the available space."
            if (area / (2 * size.area) - 1) * _pitch(size) + size.diameter > stack:
                return f"There is no room for so many {kind} hairpins at each anchor."
    return None
