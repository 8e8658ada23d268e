"""The ground, soils, water and reinforcement that a limit-equilibrium analysis is given.

Any consistent units serve; angles are in radians. The origin is the toe of the wall's face at the base, with x into
the fill and y up.
"""

from dataclasses import dataclass

from copestone.core.model.fields import Point


@dataclass(frozen=True)
class SlopeSoil:
    unit_weight: float
    friction_angle: float
    cohesion: float = 0.0


@dataclass(frozen=True)
class SlopeStratum:
    """Level, and from `top` down to the next one."""

    top: float
    soil: SlopeSoil
    name: str = ""


@dataclass(frozen=True)
class SurfaceLoad:
    """Forces per length of wall, spread evenly on the ground from x = `start` to `end`. A line load has no width."""

    start: float
    end: float
    vertical: float
    horizontal: float = 0.0
    """Toward the face."""
    has_mass: bool = True
    """Whether an earthquake shakes it."""
    name: str = ""
    overhang: float = 0.0
    """How far in front of its middle the vertical force acts."""


@dataclass(frozen=True)
class Tie:
    """A layer of reinforcement, per length of wall. Its length is counted from the face."""

    level: float
    length: float
    strength: float
    """Rupture strength."""
    facing_strength: float
    """Strength of the connection at the face; ``math.inf`` if unknown."""
    pullout_coefficient: float
    """Pullout resistance per length of embedment per unit of effective vertical stress: F* α 2 b / spacing."""


@dataclass(frozen=True)
class Water:
    """Levels above the base, behind and in front of the face."""

    inside: float
    outside: float
    unit_weight: float
    flood: bool = True
    """A flood stands free above the ground in front. Groundwater follows that ground down instead."""


@dataclass(frozen=True)
class WallSlope:
    """A wall in its ground.

    The reinforced soil reaches `length` behind the face, from the base to `height`. The retained soil lies behind and
    above it, and the foundation is everything else. Beyond its last point each ground line continues along its last
    segment.
    """

    height: float
    length: float
    ground_behind: tuple[Point, ...]
    """From the top of the face, with x rising."""
    ground_in_front: tuple[Point, ...]
    """From the face, with x falling."""
    reinforced: SlopeSoil
    retained: SlopeSoil
    foundation: SlopeSoil
    surcharge: float = 0.0
    surcharge_from: float = 0.0
    ties: tuple[Tie, ...] = ()
    water: Water | None = None
    loads: tuple[SurfaceLoad, ...] = ()
    strata: tuple[SlopeStratum, ...] = ()
    """Below the base, the highest first."""
    top_fill: SlopeSoil | None = None
    top_fill_thickness: float = 0.0
    lean: float = 0.0
    """The tangent of the batter: the face is at x = lean y."""
    kh: float = 0.0
    kv: float = 0.0
    """It acts up or down, whichever is worse."""
    ties_whole: bool = False
    """Whether the ties' forces are applied as they are, instead of being divided by the factor of safety."""
