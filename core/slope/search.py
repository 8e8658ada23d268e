"""The critical slip surface of a wall or a plain slope, by Spencer's method."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from copestone.core.model.fields import Point
from copestone.core.slope.critical import Critical, CrossedTie, Slice
from copestone.core.slope.descent import lowest_surface
from copestone.core.slope.families import Family, slope_circles
from copestone.core.slope.forces import tie_forces
from copestone.core.slope.ground import SlopeSoil, SlopeStratum, SurfaceLoad, WallSlope
from copestone.core.slope.outline import Polyline
from copestone.core.slope.section import SlopeSection
from copestone.core.slope.slices import cut, optional_loads
from copestone.core.slope.spencer import normal_forces, solve
from copestone.core.slope.surfaces import Surfaces
from copestone.core.slope.wall_families import WallSurfaces


def global_stability(wall: WallSlope, circles_only: bool = False) -> Critical | None:
    """The critical surface behind and under the whole reinforced zone, or None if none has a solution."""
    surfaces = WallSurfaces(wall)
    families = [family for family in surfaces.around_block() if family.circular or not circles_only]
    return _critical(section_of(replace(wall, ties=()), surfaces.ground), families)


def compound_stability(wall: WallSlope, circles_only: bool = False) -> Critical | None:
    """The critical surface that enters behind the reinforced zone and crosses it, or None if none has a solution.

    It leaves through the face, with no help from the ground in front, or through the base and under the toe.
    """
    surfaces = WallSurfaces(wall)
    families = [family for family in surfaces.through_block() if family.circular or not circles_only]
    return _critical(section_of(wall, surfaces.ground), families)


def compound_factors(
    wall: WallSlope, surfaces: Sequence[Sequence[Point]], centers: Sequence[Point | None] = ()
) -> list[float]:
    """The factor of safety on each of some known surfaces, far faster than a search. Infinite where there is none.

    With its center given, a circle can fall back on Bishop's method, as it does in a search.
    """
    most = max(map(len, surfaces))
    nodes = np.array([[*surface, *[surface[-1]] * (most - len(surface))] for surface in surfaces])
    slices = cut(section_of(wall, WallSurfaces(wall).ground), nodes[..., 0], nodes[..., 1])
    circles = np.array([center or (np.nan, np.nan) for center in centers or [None] * len(surfaces)])
    factors = solve(slices, circles).factor
    return [factor if math.isfinite(factor) else math.inf for factor in factors.tolist()]


def slope_stability(
    ground: tuple[Point, ...],
    soil: SlopeSoil,
    lowest: float,
    strata: tuple[SlopeStratum, ...] = (),
    loads: tuple[SurfaceLoad, ...] = (),
    kh: float = 0.0,
) -> Critical | None:
    """The critical circle with both ends on `ground` and no point below `lowest`. The slope may face either way."""
    points = ground if ground[0][0] < ground[-1][0] else ground[::-1]
    opposite = tuple(replace(load, start=-load.end, end=-load.start) for load in loads)
    found = []
    for line, on_it, mirrored in ((points, loads, False), (_mirrored(points), opposite, True)):
        outline = Polyline(line)
        if (np.diff(outline.y) > 0).any():
            section = SlopeSection(outline, soil, loads=on_it, strata=strata, kh=kh)
            floors = [lowest, *(stratum.top for stratum in strata if stratum.top > lowest)]
            if critical := _critical(section, [slope_circles(outline, floor) for floor in floors]):
                found.append(_mirrored_back(critical) if mirrored else critical)
    return min(found, key=lambda critical: critical.factor, default=None)


def section_of(wall: WallSlope, ground: Polyline) -> SlopeSection:
    ties = tuple(tie for tie in wall.ties if tie.length > 0 and tie.level >= 0)
    on_it = (wall.surcharge, wall.surcharge_from, ties, wall.water, wall.loads)
    return SlopeSection(ground, wall.foundation, wall, *on_it, wall.strata, wall.kh, wall.kv)


def _critical(section: SlopeSection, families: Sequence[Family]) -> Critical | None:
    found = lowest_surface(section, families)
    if found is None:
        return None
    surface, examined = found
    loaded = cut(section, surface.x, surface.y)
    solution = solve(loaded, surface.circle)
    factor, slope = float(solution.factor[0]), float(solution.interslice_slope[0])
    if not math.isfinite(factor):
        return None
    s = loaded.without(solution.left_off)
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
    on_the_mass = [
        (load, off)
        for load, forces, off in zip(optional_loads(section), loaded.loads, solution.left_off[:, 0], strict=True)
        if forces.weight.any() or forces.push.any()
    ]
    soil = section.columns(s.x, s.y, section.ground.level(s.x), 0.0)
    weight = float((soil.stress * s.width).sum())
    return Critical(
        factor=factor,
        surface=tuple(dict.fromkeys(zip(surface.x[0].tolist(), surface.y[0].tolist(), strict=True))),
        center=(center_x, center_y) if circular else None,
        radius=radius if circular else None,
        interslice_angle=math.atan(slope),
        examined=examined,
        resisting=resisting,
        driving=resisting / factor,
        slices=tuple(Slice(*row) for row in np.vstack(columns).T[s.width[0] > 0].tolist()),
        ties=_crossed(section, surface, center_y if circular else float(surface.y[0, 0])),
        applied=tuple(load for load, off in on_the_mass if not off),
        left_off=tuple(load for load, off in on_the_mass if off),
        inertia=section.kh * weight,
        centroid_level=float(((soil.stress * s.y + soil.moment) * s.width).sum()) / (weight or 1.0),
        outward=float(s.horizontal_load.sum()),
        outward_moment=float((s.horizontal_load * (center_y - s.y)).sum() - s.moment[0]) if circular else 0.0,
    )


def _crossed(section: SlopeSection, surface: Surfaces, pivot: float) -> tuple[CrossedTie, ...]:
    if not (section.wall and section.ties):
        return ()
    found, crossed = tie_forces(section, surface.x, surface.y), []
    for tie, x, force, behind, _ in zip(section.ties, *(part[0].tolist() for part in found), strict=True):
        if force > 1e-9 * tie.strength:
            length = section.wall.lean * tie.level + tie.length - x
            crossed.append(
                CrossedTie(
                    section.wall.ties.index(tie),
                    (x, tie.level),
                    length,
                    force,
                    "rupture" if force == tie.strength else "pullout" if force == behind else "connection",
                    abs(pivot - tie.level),
                )
            )
    return tuple(crossed)


def _mirrored(points: tuple[Point, ...]) -> tuple[Point, ...]:
    return tuple((-x, y) for x, y in reversed(points))


def _mirrored_back(critical: Critical) -> Critical:
    return replace(
        critical,
        surface=_mirrored(critical.surface),
        center=(-critical.center[0], critical.center[1]) if critical.center else None,
        slices=tuple(replace(each, x=-each.x) for each in reversed(critical.slices)),
    )
