"""A barrier's moments from its outline and bars: Mc about the wall's axis, and Mw and Mb about the vertical."""

import math
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.kinds import Moment
from copestone.core.calc.steps import Tabulation, Working
from copestone.core.engine.concrete import flexure
from copestone.core.engine.concrete.flexure import STRIP, Bending, Concrete, Steel
from copestone.core.model.barrier import Barrier
from copestone.core.model.bars import Dowel, SpacedBars, VerticalBars
from copestone.core.model.fields import Outline
from copestone.core.sketch import polygon
from copestone.core.sketch.rebar.barrier import vertical_bars
from copestone.core.sketch.rebar.paths import LongitudinalBar
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN

_GAUSS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))
_JUST_ABOVE = 1e-6
_ON_THE_LINE = 0.01 * IN


@formula(
    "M_w", "Mean of the two signs", M_1="M_n with the traffic face in tension", M_2="M_n with the back face in tension"
)
def mean_moment(M_1: Moment, M_2: Moment) -> Moment:
    return (M_1 + M_2) / 2


class Upright(NamedTuple):
    """The vertical steel of one region. It `stops_short` of the base in a bolted unit."""

    outline: Outline
    stirrups: VerticalBars | None
    dowels: tuple[Dowel, ...]
    concrete: Concrete
    stops_short: bool = False

    @property
    def all_developed(self) -> bool:
        bars = self.stirrups
        return not (
            self.dowels or self.stops_short or (bars and (bars.embedment is not None or bars.top_end != "developed"))
        )


def concrete_of(barrier: Barrier) -> Concrete:
    return Concrete(barrier.concrete_strength, barrier.steel_yield, barrier.cover)


def upright(barrier: Barrier, end: bool, bolted: bool = False) -> Upright:
    return Upright(barrier.corners, vertical_bars(barrier, end), barrier.dowels, concrete_of(barrier), bolted)


def _foot(steel: Upright, bars: VerticalBars) -> str:
    if bars.embedment is None:
        return "straight" if steel.stops_short else "developed"
    return "hooked" if bars.hooked else "straight"


def steel_at(steel: Upright, level: float) -> tuple[Steel, ...]:
    """The bars that cross a strip at `level`, with the traffic face in tension."""
    cut, concrete = polygon.level_cut(steel.outline, level), steel.concrete
    if cut is None:
        return ()
    found = [flexure.dowel_steel(bar, (cut.low, level), (cut.high, level), STRIP, concrete) for bar in steel.dowels]
    if bars := steel.stirrups:
        _, base, _, top = polygon.bounds(steel.outline)
        embedment = -concrete.cover if steel.stops_short else bars.embedment
        limit = concrete.steel_yield * min(
            flexure.developed_share(level - base + (embedment or 0.0), _foot(steel, bars), bars, concrete),
            flexure.developed_share(top - concrete.cover - level, bars.top_end, bars, concrete),
        )
        # Cover is square to the face, so it is wider along a level cut through a sloping one.
        traffic, back = (
            (concrete.cover + bars.section.diameter / 2) * math.hypot(1, min(abs(lean), 1))
            for lean in (cut.high_lean, cut.low_lean)
        )
        area = bars.area_per_length * STRIP
        found.append(Steel(area, round(cut.length - traffic, 9), limit))
        if bars.faces == "both" and back < cut.length - traffic:
            found.append(Steel(area, back, limit))
    return tuple(bar for bar in found if bar and bar.depth > 0)


def cut_at(steel: Upright, level: float) -> Bending:
    return flexure.bending(STRIP, steel_at(steel, level), steel.concrete.strength)


def base_cut(steel: Upright) -> Bending:
    return cut_at(steel, polygon.bounds(steel.outline)[1] + _JUST_ABOVE)


def base_steel(steel: Upright) -> tuple[Steel, ...]:
    return steel_at(steel, polygon.bounds(steel.outline)[1] + _JUST_ABOVE)


def hinge_levels(outline: Outline) -> list[float]:
    """The base, and each break in the profile."""
    return polygon.break_levels(outline)[:-1]


@lru_cache(maxsize=64)
def _cuts(steel: Upright) -> list[tuple[float, float, Bending]]:
    """Level cuts as (level, height that it stands for, bending): two Gauss points in each stretch."""
    levels = polygon.break_levels(steel.outline)
    ends = {y for dowel in steel.dowels for _, y in (dowel.start, dowel.end) if levels[0] < y < levels[-1]}
    longest = 16 * IN if steel.all_developed else 4 * IN
    cuts = []
    for low, high in pairwise(sorted({*levels, *ends})):
        count = math.ceil((high - low) / longest - 1e-6) or 1
        step = (high - low) / count
        places = (low + step * (index + point) for index in range(count) for point in _GAUSS)
        cuts += [(level, step / 2, cut_at(steel, level)) for level in places]
    return cuts


def _development_lengths(work: Working, steel: Upright) -> None:
    """Shows the lengths that hold a bar's stress below fy near its ends."""
    ends: list[tuple[SpacedBars, str]] = [
        (dowel, anchorage) for dowel in steel.dowels for anchorage in (dowel.start_anchorage, dowel.end_anchorage)
    ]
    if bars := steel.stirrups:
        ends += [(bars, _foot(steel, bars)), (bars, bars.top_end)]
    lengths = Working()
    for bar, anchorage in ends:
        if anchorage != "developed":
            flexure.development(lengths, bar, steel.concrete, anchorage == "hooked")
    if lengths:
        work.remark("Within its development length of an end, a bar reaches only its share of fy.")
        work += dict.fromkeys(lengths)


def cantilever_moment(work: Working, steel: Upright, hinge: float) -> float:
    """Mc: the mean of the level cuts above `hinge`."""
    cuts = [cut for cut in _cuts(steel) if cut[0] > hinge]
    if not cuts:
        return 0.0
    mean = sum(height * cut.moment for _, height, cut in cuts) / sum(height for _, height, _ in cuts) / STRIP
    level, _, lowest = next((cut for cut in cuts if cut[2].moment), cuts[0])
    _development_lengths(work, steel)
    work.given("y", "One level cut, with the traffic face in tension", level, dim.SIZE, "Drawing")
    if bars := steel.stirrups:
        work(flexure.bars_in_width.named("A_s", "Each leg of the stirrups"), bars.section.area, STRIP, bars.spacing)
    work += lowest.steps
    work(flexure.per_length.named("M_i"), lowest.moment, STRIP)
    columns = (("y", dim.SIZE), ("h", dim.SIZE), ("c", dim.SIZE), ("M_i", dim.MOMENT_PER_LENGTH))
    rows = [(y, height, cut.axis, cut.moment / STRIP) for y, height, cut in cuts]
    work.append(Tabulation("Every level cut, each standing for a height h", columns, rows))
    return work.given(
        "M_c", "Mean of the level cuts, weighted by h", mean, dim.MOMENT_PER_LENGTH, "AASHTO LRFD A13.3.1"
    )


def bar_depths(outline: Outline, dots: tuple[LongitudinalBar, ...]) -> list[tuple[float, float, float, float]]:
    """Each bar that lies in the concrete, as (level, area, depth from the back, depth from the traffic face)."""
    found, cuts = [], {y: polygon.level_cut(outline, y) for y in {dot.position[1] for dot in dots}}
    for dot in dots:
        x, y = dot.position
        cut = cuts[y]
        if cut and cut.low < x < cut.high:
            found.append((y, dot.size.area, round(x - cut.low, 9), round(cut.high - x, 9)))
    return found


def wall_moment(
    work: Working,
    bars: list[tuple[float, float, float, float]],
    span: tuple[float, float],
    concrete: Concrete,
    end: bool,
    symbol: str,
) -> float:
    """The moment of the bars between two levels, with one stress block over that height."""
    low, high = span
    # A bar on the hinge line is not in the part that bends, whichever way its level was rounded.
    within = [bar for bar in bars if low < bar[0] - _ON_THE_LINE <= high]
    if not within:
        return work.given(symbol, "The wall has no longitudinal bars", 0.0, dim.MOMENT) if symbol == "M_w" else 0.0
    signs: list[float] = []
    for side, face in ((2, "traffic"), (3, "back"))[: 1 if end else 2]:
        areas: dict[float, float] = {}
        for bar in within:
            areas[bar[side]] = areas.get(bar[side], 0.0) + bar[1]
        steel = tuple(Steel(area, depth, concrete.steel_yield) for depth, area in sorted(areas.items(), reverse=True))
        found = flexure.bending(high - low, steel, concrete.strength)
        if not end and signs and found.moment == signs[0]:
            work.remark("The other sign gives the same.")
            break
        work.remark(
            f"{'Top beam' if symbol == 'M_b' else 'Wall'}, about the vertical, with the {face} face in tension."
        )
        work += found.steps
        signs.append(found.moment)
    if len(signs) == 2:
        return work(mean_moment.named(symbol), *signs)
    return work.given(
        symbol, "Moment of the top beam" if symbol == "M_b" else "Moment of the whole wall", signs[0], dim.MOMENT
    )


def moments_of(
    work: Working, barrier: Barrier, bars: list[tuple[float, float, float, float]], end: bool, hinge: float
) -> tuple[float, float]:
    """Mw and Mb above `hinge`, from the depths of the bars."""
    top, concrete = barrier.top, concrete_of(barrier)
    soffit = max(top - (barrier.beam_depth or 0.0), hinge)
    wall = wall_moment(work, bars, (hinge, soffit), concrete, end, "M_w")
    return wall, wall_moment(work, bars, (soffit, top), concrete, end, "M_b")
