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
class Tie:
    """A layer of reinforcement, per length of wall."""

    level: float
    length: float
    strength: float
    """Nominal rupture strength."""
    facing_strength: float
    """Nominal strength of the connection at the face; ``math.inf`` if unknown."""
    pullout_coefficient: float
    """Pullout resistance per length of embedment per unit of effective vertical stress: F* α 2 b / spacing."""


@dataclass(frozen=True)
class Water:
    """Levels above the base, behind and in front of the face. Above the ground they are free water."""

    inside: float
    outside: float
    unit_weight: float


@dataclass(frozen=True)
class WallSlope:
    """A wall in its ground.

    The reinforced soil is 0 ≤ x ≤ length above the base, the retained soil lies behind it, and the foundation is
    everything else. Beyond its last point each ground line continues along its last segment.
    """

    height: float
    length: float
    ground_behind: tuple[Point, ...]
    """From (0, height), with x rising."""
    ground_in_front: tuple[Point, ...]
    """From (0, embedment), with x falling."""
    reinforced: SlopeSoil
    retained: SlopeSoil
    foundation: SlopeSoil
    surcharge: float = 0.0
    surcharge_from: float = 0.0
    ties: tuple[Tie, ...] = ()
    water: Water | None = None
    line_loads: tuple[tuple[float, float], ...] = ()
    """Pairs of x and downward force per length of wall."""
