"""Every pattern of bars in one outline, on the section's own support, by the engine's formulas on arrays.

Mc does not depend on the longitudinal bars, nor Mw on the vertical bars' spacing. So the patterns share a few solved
sections. Arrays have a row for each pattern of vertical bars and a column for each pattern of longitudinal bars.
"""

import math
from collections.abc import Callable, Iterator
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from copestone.core.calc.subjects import Region
from copestone.core.design import increments
from copestone.core.design.search import wall_grid
from copestone.core.design.search.grid_bars import Vertical, VerticalBarsOfOneSize
from copestone.core.design.search.ranges import Ranges, barrier_of
from copestone.core.engine import quantities
from copestone.core.engine.components import END, INTERIOR
from copestone.core.engine.concrete.barrier import strength as strength
from copestone.core.engine.concrete.barrier import yield_lines
from copestone.core.engine.concrete.barrier.yield_lines import NEGLIGIBLE_MOMENT
from copestone.core.engine.concrete.coping import cuts
from copestone.core.engine.loads import loads_for
from copestone.core.model.barrier import Barrier
from copestone.core.model.bars import LongitudinalBars, VerticalBars
from copestone.core.model.project import Prices, Project
from copestone.core.model.section import Section
from copestone.core.sketch import cage, polygon
from copestone.core.units.dimensions import System

# If the end regions take more of a unit than this, different interior bars are not worthwhile.
_MAXIMUM_END_FRACTION = 2 / 3


class EndBars(NamedTuple):
    """The vertical bars within `length` of each end and joint. `cost` is the barrier's there, per length."""

    size: str
    spacing: float
    length: float
    cost: float


class Candidate(NamedTuple):
    """`capacity` is the interior yield line's factored resistance. Weight and cost are the interior's, per length.

    It `passes` if all the barrier's own checks and its coping's cuts do, with the bars of `end` if it needs them.
    """

    width: float
    vertical_size: str
    vertical_spacing: float
    bar_size: str
    bar_count: int
    capacity: float
    critical_length: float
    steel_weight: float
    cost: float
    passes: bool
    end: EndBars | None = None


def vertical_bars_like(barrier: Barrier, size: str, spacing: float) -> VerticalBars:
    """Other vertical bars with the barrier's own legs, anchorage and cut length."""
    own = barrier.vertical_bars or barrier.end_vertical_bars or VerticalBars.model_construct()
    return own.but(size=size, spacing=spacing)


def bars_like(barrier: Barrier, size: str, count: int) -> LongitudinalBars:
    return (barrier.longitudinal_bars or LongitudinalBars.model_construct()).but(size=size, count=count)


class _Lines(NamedTuple):
    """The weakest yield lines of one region."""

    hinge: Any
    cantilever: Any
    length: Any
    nominal: Any


class _Regions(NamedTuple):
    interior: _Lines
    end: _Lines


class _PatternGrid:
    def __init__(self, section: Section, ranges: Ranges, advance: Callable[[], None]) -> None:
        own, self.loads = barrier_of(cage.with_development(section)), loads_for(section)
        bare = own.but(bars=(), longitudinal_bars=None, end_vertical_bars=None, moments=None, end_moments=None)
        # A shape would draw its outline anew at each use.
        self.barrier = bare.but(shape=None, outline=own.corners, bar_edits=())
        self.section = cage.without_wall(section).but(barrier=self.barrier)
        self.force, self.span = self.loads.value("transverse_force"), self.loads.value("load_length")
        self.gross = polygon.region(own.corners).area
        self.along = [bars_like(own, *pair) for pair in product(ranges.bar_sizes, ranges.bar_counts)]
        self.vertical_options: list[tuple[VerticalBarsOfOneSize, float]] = []
        self.verticals: list[Vertical] = []
        drawn = []
        for size in ranges.vertical_sizes:
            alike = VerticalBarsOfOneSize(
                self.section, vertical_bars_like(own, size, max(ranges.vertical_spacings)), self.loads
            )
            for spacing in ranges.vertical_spacings:
                advance()
                self.vertical_options.append((alike, spacing))
                self.verticals.append(alike.at(spacing))
            for bars in self.along:
                advance()
                drawn.append(alike.along(bars))
        self.patterns = wall_grid.patterns(self.barrier, [bars for bars, _ in drawn])
        # The row of `patterns` for each configuration.
        self.rows = np.arange(len(drawn)).reshape(-1, len(self.along)).repeat(len(ranges.vertical_spacings), axis=0)
        enough = self.patterns.area.sum(axis=1) >= strength.minimum_steel(self.gross)
        self.fits = (np.array([fits for _, fits in drawn]) & enough)[self.rows] & self.column("fits")
        (self.interior, self.end), self.mixed = self._weakest()

    def column(self, name: str) -> Any:
        return np.array([getattr(vertical, name) for vertical in self.verticals])[:, None]

    def _line(self, region: Region, hinge: Any, cantilever: Any, wall: Any) -> _Lines:
        terms = (self.span, region.hinges, self.barrier.top - hinge, 0.0, wall, cantilever)
        length = yield_lines.critical_length.on_arrays(*terms)
        return _Lines(*np.broadcast_arrays(hinge, cantilever, length, yield_lines.resistance.on_arrays(length, *terms)))

    def _weakest(self) -> tuple[_Regions, _Regions]:
        """At each pattern's own hinges, and at those of all patterns, since end bars add hinges of their own."""
        # The hinges are a first axis.
        levels = np.unique([hinge.level for vertical in self.verticals for hinge in vertical.hinges])
        each = [np.array([(hinge.level, hinge.cantilever) for hinge in item.hinges]).T for item in self.verticals]
        cantilever = np.array([np.interp(levels, *table) for table in each]).T[:, :, None]
        own = np.array([(levels[:, None] == table[0]).any(axis=1) for table in each]).T[:, :, None]
        traffic, back = wall_grid.at_levels(self.barrier, self.patterns, levels)[:, :, self.rows]

        def weakest(region: Region, wall: Any) -> Iterator[_Lines]:
            tried = self._line(region, levels[:, None, None], np.maximum(cantilever, NEGLIGIBLE_MOMENT), wall)
            # A hinge that no bar crosses has no capacity.
            tried = tried._replace(nominal=np.where(cantilever > NEGLIGIBLE_MOMENT, tried.nominal, 0.0))
            for among in (own, True):
                index = np.where(among, tried.nominal, np.inf).argmin(axis=0)[None]
                yield _Lines(*(np.take_along_axis(values, index, 0)[0] for values in tried))

        alone, mixed = map(_Regions, weakest(INTERIOR, (traffic + back) / 2), weakest(END, traffic))
        return alone, mixed

    def capacity(self, lines: _Lines) -> Any:
        return strength.factored_resistance.on_arrays(self.barrier.resistance_factor, lines.nominal)

    def passing(self, region: Region, lines: _Lines) -> Any:
        """Where the bars fit, and the region's yield line, punching and base joint pass."""
        barrier = self.barrier
        spread = (lines.length, region.sides, barrier.top - lines.hinge)
        shear = strength.base_force.on_arrays(lines.nominal, *spread)
        if "longitudinal_force" in self.loads:
            shear = strength.joint_shear.on_arrays(shear, self.force, self.loads.value("longitudinal_force"), *spread)
        concrete = (barrier.resistance_factor, barrier.concrete_strength)
        punching = strength.punching.on_arrays(*concrete, self.span, region.sides, self.column("depth"))
        found = self.fits & (np.minimum(self.capacity(lines), punching) >= self.force) & (shear <= self.column("joint"))
        if region.end and found.any():
            hinge, cantilever, length, _ = (values[found] for values in lines)
            bars = self.patterns.rows(self.rows[found])
            wall = wall_grid.moments(barrier, bars, hinge, True, wall_grid.developed(barrier, bars, hinge, length))
            found[found.copy()] = self.capacity(self._line(END, hinge, cantilever, wall)) >= self.force
        return found

    def takeoff(self, prices: Prices) -> tuple[Any, Any]:
        """The weight of the steel, and the cost."""
        dowels = quantities.takeoffs(self.section.but(barrier=self.barrier.but(vertical_bars=None)))["barrier"]
        vertical = np.array([alike.bars.section[1:3] for alike, _ in self.vertical_options]) * self.column("run")
        along = np.array([(bars.count * bars.section.area, bars.count * bars.section.weight) for bars in self.along])
        volume, weight = (vertical[:, None] + along + dowels[1:]).transpose(2, 0, 1)
        concrete = quantities.net_concrete.on_arrays(self.gross, volume)
        return weight, quantities.cost.on_arrays(concrete, prices.concrete, weight, prices.steel)

    def cut_strengths(self, wanted: Any) -> Any:
        """For each `wanted` row, the share of the load that a unit width of its cuts can take."""
        found = np.zeros((len(self.vertical_options), 1))
        for row in sorted(np.flatnonzero(wanted).tolist(), key=lambda row: -self.vertical_options[row][1]):
            alike, spacing = self.vertical_options[row]
            found[row] = 1 / max(alike.width_needed(spacing), 1e-9)
        return found


def _ends(found: _PatternGrid, weight: Any, system: System, with_cuts: bool) -> tuple[Any, Any]:
    """The row that each configuration takes at its ends, or −1 if none passes; and the length of each end region.

    Its own row comes first, and then the lightest. Mixed bars are given the mean of the two strengths, which errs low.
    """
    inside, at_an_end, whole = (
        found.passing(INTERIOR, found.interior),
        found.passing(END, found.end),
        found.column("whole"),
    )
    length, step = found.section.barrier_length or math.inf, increments.length_step(system)
    reach = np.ceil(np.maximum(found.end.length, found.mixed.end.length) / step) * step
    between_ends = found.passing(INTERIOR, found.mixed.interior)
    short = at_an_end & found.passing(END, found.mixed.end) & (2 * reach <= _MAXIMUM_END_FRACTION * length)
    widths = [
        cuts.resisting_width.on_arrays(lines.length, region.sides, found.barrier.top - lines.hinge, length)
        for lines, region in ((found.interior, INTERIOR), (found.end, END))
    ]
    if with_cuts:
        across = found.cut_strengths((inside & (short.any(axis=0) | (at_an_end & (whole >= found.force)))).any(axis=1))
    chosen = np.full(inside.shape, -1)
    for row in np.flatnonzero(inside.any(axis=1)).tolist():
        own = np.arange(len(weight))[:, None] == row
        fit = inside[row] & np.where(own, at_an_end, short & between_ends[row] & (weight > weight[row]))
        if math.isfinite(length):
            fit &= whole[row] + (whole - whole[row]) * 2 * reach / length >= found.force
        if with_cuts:
            wide, narrow = widths[0][row], widths[1]
            beyond = np.minimum(reach, narrow) + np.maximum(narrow + reach - length, 0.0)
            for width, part in ((narrow, beyond), (wide, np.maximum(wide + 2 * reach - length, 0.0))):
                fit &= across[row] * width + (across - across[row]) * part >= 1
        ranks = np.where(fit, np.where(own, -np.inf, weight), np.inf)
        chosen[row] = np.where(fit.any(axis=0), ranks.argmin(axis=0), -1)
    return chosen, reach


def grid(
    section: Section, width: float, ranges: Ranges, project: Project, advance: Callable[[], None]
) -> list[Candidate]:
    """The patterns of `ranges` in the section's barrier, whose top is `width` wide. They replace its placed bars."""
    found = _PatternGrid(section, ranges, advance)
    weight, cost = found.takeoff(project.prices)
    chosen, reach = _ends(found, weight, project.units, section.barrier_length is not None)
    vertical_options = list(product(ranges.vertical_sizes, ranges.vertical_spacings))
    along = list(product(ranges.bar_sizes, ranges.bar_counts))
    columns = np.stack((found.capacity(found.interior), found.interior.length, weight, cost), axis=-1).tolist()
    reach, candidates = reach.tolist(), []
    for row, ends in enumerate(chosen.tolist()):
        for column, other in enumerate(ends):
            end = None
            if other not in (row, -1):
                size, spacing = vertical_options[other]
                end = EndBars(size, spacing, increments.tidy(reach[other][column]), columns[other][column][-1])
            capacity, length, steel, price = columns[row][column]
            key = (width, *vertical_options[row], *along[column])
            candidates.append(Candidate(*key, capacity, length, steel, price, other >= 0, end))
    return candidates
