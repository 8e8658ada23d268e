"""The critical slip surface of a wall or a plain slope, by Spencer's method."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from copestone.core.model.fields import Point
from copestone.core.slope.descent import lowest_surface
from copestone.core.slope.families import Family, WallSurfaces, slope_circles
from copestone.core.slope.ground import SlopeSoil, Tie, WallSlope
from copestone.core.slope.outline import Polyline
from copestone.core.slope.slices import ReinforcedBlock, SlopeSection, cut
from copestone.core.slope.spencer import normal_forces, solve


@dataclass(frozen=True)
class Slice:
    """In total stresses: the base's strength is c l + (normal_force − pore_pressure l) tan φ."""

    x: float
    """At the middle of the slice."""
    width: float
    weight: float
    """With the surcharge, line loads and free water on it."""
    base_angle: float
    """Positive where the base rises toward the surface's entry."""
    cohesion: float
    friction_angle: float
    pore_pressure: float
    normal_force: float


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
    tie_force: float
    """The reinforcement force crossing the slip surface, before it is divided by the factor."""
    slices: tuple[Slice, ...]


def global_stability(wall: WallSlope) -> Critical | None:
    """The critical surface behind and under the whole reinforced zone, or None if none has a solution."""
    surfaces = WallSurfaces(wall)
    return _critical(_section(wall, surfaces.ground, ()), surfaces.around_block())


def compound_stability(wall: WallSlope) -> Critical | None:
    """The critical surface that enters behind the reinforced zone and crosses it, or None if none has a solution.

    It leaves through the face, with no help from the ground in front, or through the base and under the toe.
    """
    surfaces = WallSurfaces(wall)
    return _critical(_section(wall, surfaces.ground, wall.ties), surfaces.through_block())


def compound_factors(wall: WallSlope, surfaces: Sequence[Sequence[Point]]) -> list[float]:
    """The factor of safety on each of some known surfaces, far faster than a search. Infinite where there is none."""
    most = max(map(len, surfaces))
    nodes = np.array([[*surface, *[surface[-1]] * (most - len(surface))] for surface in surfaces])
    slices = cut(_section(wall, WallSurfaces(wall).ground, wall.ties), nodes[..., 0], nodes[..., 1])
    factors = solve(slices, np.full((len(surfaces), 3), np.nan)).factor
    return [factor if math.isfinite(factor) else math.inf for factor in factors.tolist()]


def slope_stability(ground: tuple[Point, ...], soil: SlopeSoil, lowest: float) -> Critical | None:
    """The critical circle with both ends on `ground` and no point below `lowest`. The slope may face either way."""
    points = ground if ground[0][0] < ground[-1][0] else ground[::-1]
    found = []
    for line, mirrored in ((points, False), (_mirrored(points), True)):
        outline = Polyline(line)
        if (np.diff(outline.y) > 0).any():
            critical = _critical(SlopeSection(outline, soil), slope_circles(outline, lowest))
            if critical:
                found.append(_mirrored_back(critical) if mirrored else critical)
    return min(found, key=lambda critical: critical.factor, default=None)


def _section(wall: WallSlope, ground: Polyline, ties: tuple[Tie, ...]) -> SlopeSection:
    block = ReinforcedBlock(wall.height, wall.length, wall.reinforced, wall.retained)
    ties = tuple(tie for tie in ties if tie.length > 0 and tie.level >= 0)
    return SlopeSection(
        ground, wall.foundation, block, wall.surcharge, wall.surcharge_from, ties, wall.water, wall.line_loads
    )


def _critical(section: SlopeSection, families: Sequence[Family]) -> Critical | None:
    found = lowest_surface(section, families)
    if found is None:
        return None
    surface, examined = found
    s = cut(section, surface.x, surface.y)
    solution = solve(s, surface.circle)
    factor, slope = float(solution.factor[0]), float(solution.interslice_slope[0])
    if not math.isfinite(factor):
        return None
    normal = normal_forces(s, factor, slope)
    resisting = float((s.cohesion * s.length + normal * s.friction).sum())
    columns = (
        s.x,
        s.width,
        s.weight + s.pore_pressure * s.width,
        np.arctan2(s.sin, s.cos),
        s.cohesion,
        np.arctan(s.friction),
        s.pore_pressure,
        normal + s.pore_pressure * s.length,
    )
    center_x, center_y, radius = surface.circle[0].tolist()
    circular = math.isfinite(radius)
    return Critical(
        factor=factor,
        surface=tuple(dict.fromkeys(zip(surface.x[0].tolist(), surface.y[0].tolist(), strict=True))),
        center=(center_x, center_y) if circular else None,
        radius=radius if circular else None,
        interslice_angle=math.atan(slope),
        examined=examined,
        resisting=resisting,
        driving=resisting / factor,
        tie_force=float(s.tie.sum()),
        slices=tuple(Slice(*row) for row in np.vstack(columns).T[s.width[0] > 0].tolist()),
    )


def _mirrored(points: tuple[Point, ...]) -> tuple[Point, ...]:
    return tuple((-x, y) for x, y in reversed(points))


def _mirrored_back(critical: Critical) -> Critical:
    return replace(
        critical,
        surface=_mirrored(critical.surface),
        center=(-critical.center[0], critical.center[1]) if critical.center else None,
        slices=tuple(replace(each, x=-each.x) for each in reversed(critical.slices)),
    )
