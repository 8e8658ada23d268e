"""What a search finds: the critical surface, with all that is needed to check it by hand."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from copestone.core.model.fields import Point


class OptionalLoad(NamedTuple):
    """A load that counts only where it does harm. `place` is that of a surface load among the wall's."""

    kind: Literal["traffic", "downward shaking", "vertical", "horizontal"]
    place: int = 0


@dataclass(frozen=True)
class Slice:
    """In total stresses: the base's strength is c l + (normal_force − pore_pressure l) tan φ."""

    x: float
    """At the middle of the slice."""
    width: float
    weight: float
    """With the loads and the free water on it."""
    base_angle: float
    """Positive where the base rises toward the surface's entry."""
    cohesion: float
    friction_angle: float
    pore_pressure: float
    normal_force: float


@dataclass(frozen=True)
class CrossedTie:
    """`place` is that of the tie among the wall's, and `behind` is its length behind the surface."""

    place: int
    at: Point
    behind: float
    force: float
    limit: Literal["rupture", "pullout", "connection"]
    arm: float
    """About the center of a circle, or else about the point where the surface leaves the ground."""


@dataclass(frozen=True)
class Critical:
    factor: float
    surface: tuple[Point, ...]
    """With x rising."""
    center: Point | None
    radius: float | None
    """None unless the surface is one circular arc."""
    interslice_angle: float
    """Exactly zero where Spencer's equations have no root on a circle, and the factor is Bishop's."""
    examined: int
    resisting: float
    """The sum of the shear strength along the base."""
    driving: float
    """The sum of the shear mobilized along the base."""
    slices: tuple[Slice, ...]
    ties: tuple[CrossedTie, ...] = ()
    applied: tuple[OptionalLoad, ...] = ()
    left_off: tuple[OptionalLoad, ...] = ()
    """Those that would raise the factor. A load that misses the sliding mass is in neither."""
    inertia: float = 0.0
    """kh times the weight of the sliding soil."""
    centroid_level: float = 0.0
    outward: float = 0.0
    """The horizontal loads toward the exit, less any reinforcement force that is applied whole."""
    outward_moment: float = 0.0
    """Theirs about a circle's center, with that of the loads which stand off the middles of their slices."""

    @property
    def tie_force(self) -> float:
        """The reinforcement force crossing the slip surface, before any division by the factor."""
        return sum(tie.force for tie in self.ties)
