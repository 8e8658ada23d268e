"""Mw and Mb: a barrier's moments about the vertical axis, from its longitudinal bars."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.kinds import Moment
from copestone.core.calc.steps import Working
from copestone.core.engine.concrete import flexure
from copestone.core.engine.concrete.barrier.vertical_steel import CUT_OFFSET
from copestone.core.engine.concrete.flexure import Steel
from copestone.core.memo import remembered
from copestone.core.model.bar_sizes import BarSize
from copestone.core.model.barrier import Barrier
from copestone.core.model.fields import Outline
from copestone.core.sketch import polygon
from copestone.core.sketch.rebar.paths import LongitudinalBar
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN

ON_THE_LINE = 0.01 * IN


@formula(
    "M_w",
    "Average of positive and negative bending",
    M_1="M_n with the traffic face in tension",
    M_2="M_n with the back face in tension",
)
def mean_moment(M_1: Moment, M_2: Moment) -> Moment:
    return (M_1 + M_2) / 2


class WallBar(NamedTuple):
    """A longitudinal bar, with its depth from each face. It reaches `share` of its yield stress."""

    level: float
    size: BarSize
    from_back: float
    from_traffic: float
    share: float = 1.0


@remembered
def wall_bars(outline: Outline, bars: tuple[LongitudinalBar, ...]) -> tuple[WallBar, ...]:
    """The longitudinal bars that lie in the concrete."""
    found = []
    for (x, y), size, *_ in bars:
        cut = polygon.horizontal_cut(outline, y)
        if cut and cut.low < x < cut.high:
            found.append(WallBar(y, size, round(x - cut.low, 9), round(cut.high - x, 9)))
    return tuple(found)


class Band(NamedTuple):
    """The wall or its top beam: its height, and its steel with the traffic face and with the back face in tension."""

    height: float
    traffic: tuple[Steel, ...]
    back: tuple[Steel, ...]


def _band(height: float, bars: Sequence[tuple[WallBar, float, float]], steel_yield: float) -> Band:
    """Each bar comes with the part of its area that counts, and the scale of its depths."""
    if not bars:
        return Band(height, (), ())
    traffic: dict[tuple[float, float, float], float] = {}
    back: dict[tuple[float, float, float], float] = {}
    for (_, size, from_back, from_traffic, share), part, scale in bars:
        area, limit = part * size.area, share * steel_yield
        key = (from_back * scale, limit, size.diameter)
        traffic[key] = traffic.get(key, 0.0) + area
        key = (from_traffic * scale, limit, size.diameter)
        back[key] = back.get(key, 0.0) + area
    return Band(height, _deepest_first(traffic), _deepest_first(back))


def _deepest_first(areas: dict[tuple[float, float, float], float]) -> tuple[Steel, ...]:
    return tuple([Steel(areas[key], *key) for key in sorted(areas, reverse=True)])


def bands(barrier: Barrier, bars: Sequence[WallBar], hinges: Sequence[float]) -> list[tuple[Band, Band]]:
    """The wall and the top beam above each hinge. Each bar is spread over its share of the height."""
    return _bands(barrier.corners, barrier.beam_depth, barrier.steel_yield, tuple(bars), tuple(hinges))


@remembered
def _bands(
    outline: Outline, beam_depth: float | None, steel_yield: float, bars: tuple[WallBar, ...], hinges: tuple[float, ...]
) -> list[tuple[Band, Band]]:
    base, top = polygon.base_corners(outline)[0][1], max(y for _, y in outline)
    share = (top - base) / max(math.ceil(len(bars) / 2), 4)
    spread = [(bar, bar.level, min(max(bar.level + share / 2, base + share), top)) for bar in bars]
    found = []
    for hinge in hinges:
        soffit = max(top - (beam_depth or 0.0), hinge)
        at_hinge = polygon.horizontal_cut(outline, hinge + CUT_OFFSET)
        wall: list[tuple[WallBar, float, float]] = []
        beam: list[tuple[WallBar, float, float]] = []
        for bar, level, high in spread:
            if high <= hinge:
                continue
            # The depth of a bar below the hinge is scaled to the wall's thickness at the hinge.
            thinner = 1.0
            if at_hinge and level < hinge:
                thinner = min(at_hinge.length / (bar.from_back + bar.from_traffic), 1.0)
            in_the_beam = beam_depth and (soffit == hinge or level - ON_THE_LINE > soffit)
            (beam if in_the_beam else wall).append((bar, min((high - hinge) / share, 1.0), thinner))
        found.append((_band(soffit - hinge, wall, steel_yield), _band(top - soffit, beam, steel_yield)))
    return found


def band_moment(band: Band, strength: float, end: bool) -> float:
    """An end segment has its traffic face in tension. An interior segment averages the two directions."""
    if not band.traffic:
        return 0.0
    first = flexure.moment(band.height, band.traffic, strength)
    return first if end else mean_moment.function(first, flexure.moment(band.height, band.back, strength))


def band_working(work: Working, band: Band, strength: float, end: bool, symbol: str) -> None:
    name, title = (
        ("Top beam", "Moment capacity of the top beam") if symbol == "M_b" else ("Wall", "Moment capacity of the wall")
    )
    if not band.traffic:
        if symbol == "M_w":
            work.given(symbol, "The wall has no longitudinal bars", 0.0, dim.MOMENT)
        return
    signs = []
    for steel, face in ((band.traffic, "traffic"), (band.back, "back")):
        found = flexure.bending(band.height, steel, strength)
        work.remark(f"{name}, about the vertical axis, with the {face} face in tension.")
        work += found.steps
        signs.append(found.moment)
        if end or band.back == band.traffic:
            if not end:
                work.remark("The capacity is the same with the back face in tension.")
            work.given(symbol, title, found.moment, dim.MOMENT)
            return
    work(mean_moment.named(symbol), *signs)
