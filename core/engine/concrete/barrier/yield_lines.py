"""The yield-line mechanisms of a barrier (AASHTO LRFD A13.3.1), at each level where it may hinge."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import sqrt
from copestone.core.calc.kinds import Force, Length, Moment, MomentPerLength, Number
from copestone.core.calc.steps import Tabulation, Working
from copestone.core.calc.subjects import Region
from copestone.core.engine.concrete.barrier import moments, wall_moments
from copestone.core.engine.concrete.barrier.moments import Hinge
from copestone.core.engine.concrete.barrier.vertical_steel import VerticalSteel
from copestone.core.engine.concrete.barrier.wall_moments import WallBar
from copestone.core.model.bar_sizes import BarSize
from copestone.core.model.barrier import Barrier, Moments
from copestone.core.sketch.rebar.barrier import setting_of
from copestone.core.sketch.rebar.development import Development, development
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT, IN, KIP

AASHTO = "AASHTO LRFD A13.3.1"
# With no bar across a hinge the equations have no answer. This moment is used, so that values can be reported.
NEGLIGIBLE_MOMENT = 0.001 * KIP * FT / FT


@formula("M_w", "Moment capacity of the wall", m_w="the user-defined capacity per unit height")
def whole_wall(m_w: MomentPerLength, H: Length) -> Moment:
    return m_w * H


@formula(
    "L_c",
    "Critical length",
    AASHTO,
    k="8 for an interior segment and 1 for an end segment",
    M_b="the moment capacity of the top beam, if any",
)
def critical_length(L_t: Length, k: Number, H: Length, M_b: Moment, M_w: Moment, M_c: MomentPerLength) -> Length:
    return L_t / 2 + sqrt((L_t / 2) ** 2 + k * H * (M_b + M_w) / M_c)


@formula(
    "R_w",
    "Nominal resistance",
    AASHTO,
    k="8 for an interior segment and 1 for an end segment",
    M_b="the moment capacity of the top beam, if any",
)
def resistance(L_c: Length, L_t: Length, k: Number, H: Length, M_b: Moment, M_w: Moment, M_c: MomentPerLength) -> Force:
    return 2 * (k * (M_b + M_w) + M_c * L_c**2 / H) / (2 * L_c - L_t)


class Mechanism(NamedTuple):
    hinge: float
    height: float
    cantilever: float
    wall: float
    beam: float
    length: float
    resistance: float


class Failure(NamedTuple):
    """How one region fails: the weakest of the mechanisms `tried`, and the forces on its support.

    With user-defined capacities, `drawn` is the weakest mechanism of the bars.
    """

    region: Region
    mechanism: Mechanism
    tried: tuple[Mechanism, ...]
    base_moment: float
    base_force: float
    drawn: Mechanism | None = None


@dataclass(frozen=True)
class YieldLines:
    failures: tuple[Failure, ...]
    load: float
    load_length: float
    factor: float

    def of(self, region: Region) -> Failure | None:
        return next((failure for failure in self.failures if failure.region is region), None)


def mechanism(
    region: Region, span: float, hinge: float, height: float, cantilever: float, wall: float, beam: float
) -> Mechanism:
    length = critical_length.function(span, region.hinges, height, beam, wall, cantilever)
    nominal = resistance.function(length, span, region.hinges, height, beam, wall, cantilever)
    return Mechanism(hinge, height, cantilever, wall, beam, length, nominal)


def equations(work: Working, found: Mechanism, region: Region, span: float) -> None:
    terms = (span, region.hinges, found.height, found.beam, found.wall, found.cantilever)
    work(resistance, work(critical_length, *terms), *terms)


def user_defined(work: Working, barrier: Barrier, capacities: Moments, region: Region, span: float) -> Mechanism:
    height = work.given("H", "Height of the wall", barrier.top - barrier.base, dim.LENGTH, "Drawing")
    work.given("M_c", "Cantilever moment", capacities.cantilever, dim.MOMENT_PER_LENGTH, "Entered")
    if capacities.wall is None:
        wall = work(whole_wall, capacities.wall_per_length or 0.0, height)
    else:
        wall = work.given("M_w", "Moment capacity of the wall", capacities.wall, dim.MOMENT, "Entered")
    found = mechanism(region, span, barrier.base, height, capacities.cantilever, wall, capacities.beam)
    equations(work, found, region, span)
    return found


def at_hinges(
    barrier: Barrier, hinges: Sequence[Hinge], bars: Sequence[WallBar], region: Region, span: float
) -> tuple[Mechanism, ...]:
    strength, top, found = barrier.concrete_strength, barrier.top, []
    every = wall_moments.bands(barrier, bars, [hinge.level for hinge in hinges])
    for hinge, (wall, beam) in zip(hinges, every, strict=True):
        of_wall = wall_moments.band_moment(wall, strength, region.end)
        of_beam = wall_moments.band_moment(beam, strength, region.end)
        cantilever = max(hinge.cantilever, NEGLIGIBLE_MOMENT)
        found.append(mechanism(region, span, hinge.level, top - hinge.level, cantilever, of_wall, of_beam))
    return tuple(found)


def wall_working(work: Working, barrier: Barrier, bars: Sequence[WallBar], hinge: float, region: Region) -> None:
    for band, symbol in zip(wall_moments.bands(barrier, bars, [hinge])[0], ("M_w", "M_b"), strict=True):
        wall_moments.band_working(work, band, barrier.concrete_strength, region.end, symbol)


def drawn_working(
    work: Working, barrier: Barrier, steel: VerticalSteel, hinge: Hinge, bars: Sequence[WallBar], region: Region
) -> None:
    """How the three moments come from the bars."""
    work.given("H", "Height above the hinge", barrier.top - hinge.level, dim.LENGTH, "Drawing")
    moments.cantilever_working(work, steel, hinge)
    wall_working(work, barrier, bars, hinge.level, region)


def table(tried: Sequence[Mechanism]) -> Tabulation:
    columns = (("Hinge at y", dim.SIZE), ("M_c", dim.MOMENT_PER_LENGTH), ("M_w", dim.MOMENT), ("M_b", dim.MOMENT))
    rows = [(m.hinge, m.cantilever, m.wall, m.beam, m.length, m.resistance) for m in tried]
    title = "Trial hinges at the base and where the profile or the bars change; the weakest is calculated below"
    return Tabulation(title, (*columns, ("L_c", dim.LENGTH), ("R_w", dim.FORCE)), rows)


def wall_development(barrier: Barrier, bars: Sequence[WallBar]) -> dict[BarSize, Development]:
    setting, levels = setting_of(barrier)._replace(top=True), sorted({round(bar.level) for bar in bars})
    spacing = min((float(high - low) for low, high in pairwise(levels)), default=12 * IN)
    return {size: development(size, max(spacing, 2 * size.diameter), setting) for size in (bar.size for bar in bars)}


def developed_at_the_end(work: Working, barrier: Barrier, bars: Sequence[WallBar], found: Mechanism) -> list[WallBar]:
    """The yield line rises from the base at the end, so it crosses the lower bars close to their ends (LTRC 547)."""
    lengths, developed, rows = wall_development(barrier, bars), [], set()
    for bar in bars:
        inside = found.length * (bar.level - found.hinge) / found.height - barrier.cover
        developed.append(bar._replace(share=min(max(inside / lengths[bar.size].length, 0.0), 1.0)))
        rows.add((bar.level, max(inside, 0.0), developed[-1].share))
    work += [step for length in lengths.values() for step in length.steps]
    columns = (("Bar at y", dim.SIZE), ("l", dim.SIZE), ("Fraction of f_y", dim.NUMBER))
    title = (
        "Each bar develops l / ld. The first yield line crosses it at l = Lc × (its rise above the hinge) / H − cover"
    )
    work.append(Tabulation(title, columns, sorted(rows)))
    return developed
