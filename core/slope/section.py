"""A cross-section as the slices see it: which soil is where, and what it weighs."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from copestone.core.calc.kinds import Array
from copestone.core.slope.ground import SlopeSoil, SlopeStratum, SurfaceLoad, Tie, WallSlope, Water
from copestone.core.slope.outline import Polyline

_PULLOUT_STEPS = 32


class SoilColumns(NamedTuple):
    """The soil between some points and the ground above them."""

    soil: NDArray[np.intp]
    """At each point, as an index into the section's `soils`."""
    stress: Array
    moment: Array
    """Of that weight about its point, if it acted horizontally. Zero unless there is an earthquake."""


class TieTable(NamedTuple):
    """One column for each tie. `pullout` is the resistance from the face to each `x`, with one row for each tie."""

    level: Array
    strength: Array
    facing_strength: Array
    x: Array
    pullout: Array


@dataclass(frozen=True)
class SlopeSection:
    """`wall` gives what stands on the foundation: its fills, and the face that they lie behind."""

    ground: Polyline
    foundation: SlopeSoil
    wall: WallSlope | None = None
    surcharge: float = 0.0
    surcharge_from: float = 0.0
    ties: tuple[Tie, ...] = ()
    water: Water | None = None
    loads: tuple[SurfaceLoad, ...] = ()
    strata: tuple[SlopeStratum, ...] = ()
    kh: float = 0.0
    kv: float = 0.0

    @cached_property
    def soils(self) -> list[SlopeSoil]:
        """In the order in which a vertical line meets them, from below. Most lines meet only a few."""
        soils = [*(stratum.soil for stratum in reversed(self.strata)), self.foundation]
        if wall := self.wall:
            top_fill = [wall.top_fill] if wall.top_fill else []
            soils += [wall.retained, wall.reinforced, *top_fill, wall.retained, self.foundation]
        return soils

    def _boundaries(self, x: Array) -> list[Array | float]:
        """The level at each x at which each of the `soils` gives way to the next."""
        levels: list[Array | float] = [stratum.top for stratum in reversed(self.strata)]
        if not (wall := self.wall):
            return levels
        # A vertical face is one of very little lean.
        steepness = 1 / max(wall.lean, 1e-30)
        face = np.where(x > wall.lean * wall.height, np.inf, np.maximum(x * steepness, 0))
        back = np.clip((x - wall.length) * steepness, 0, wall.height)
        if wall.top_fill and wall.top_fill.unit_weight > wall.retained.unit_weight:
            # As in external stability, it runs on over a lighter retained fill.
            back = np.minimum(back, wall.height - wall.top_fill_thickness)
        levels += [0.0, back]
        if wall.top_fill:
            levels.append(np.minimum(np.maximum(back, wall.height - wall.top_fill_thickness), face))
        return [*levels, np.minimum(wall.height, face), face]

    def columns(self, x: Array, y: Array, top: Array, rounding: Array | float) -> SoilColumns:
        """A point on a boundary is in the soil below it, so a surface along the base runs in the foundation."""
        depth, weights = top - y, [soil.unit_weight for soil in self.soils]
        soil, stress = np.zeros(depth.shape, dtype=np.intp), weights[0] * depth
        moment = stress * depth / 2 if self.kh else np.zeros_like(depth)
        below = y - rounding
        for level, under, over in zip(self._boundaries(x), weights, weights[1:], strict=False):
            soil += below > level
            if over != under:
                thickness = np.maximum(np.minimum(top - level, depth), 0)
                stress += (over - under) * thickness
                if self.kh:
                    moment += (over - under) * thickness * (depth - thickness / 2)
        return SoilColumns(soil, stress, moment)

    @cached_property
    def tie_table(self) -> TieTable:
        assert self.wall
        level, length, strength, facing_strength, coefficient = np.array(
            [(tie.level, tie.length, tie.strength, tie.facing_strength, tie.pullout_coefficient) for tie in self.ties],
            dtype=float,
        ).T
        y, step = level[:, None], length[:, None] / _PULLOUT_STEPS
        x = self.wall.lean * y + step * np.arange(_PULLOUT_STEPS + 1)
        middle = x[:, :-1] + step / 2
        top = self.ground.level(middle)
        # A surcharge never helps, so only the soil presses on a layer.
        stress = self.columns(middle, y, top, 0.0).stress * (1 - self.kv)
        if water := self.water:
            stress -= water.unit_weight * np.maximum(np.minimum(water.inside, top) - y, 0)
        pullout = np.cumsum(np.maximum(stress, 0) * coefficient[:, None] * step, axis=1)
        return TieTable(level, strength, facing_strength, x, np.hstack([np.zeros_like(y), pullout]))
