"""The seismic active thrust on a vertical plane, where Mononobe-Okabe has no solution or does not apply."""

import math
from dataclasses import dataclass

import numpy as np

from copestone.core.calc.kinds import Array
from copestone.core.model.fields import Point
from copestone.core.slope.ground import SlopeSoil
from copestone.core.slope.outline import Polyline, continued
from copestone.core.slope.section import SlopeSection
from copestone.core.slope.slices import cut
from copestone.core.slope.spencer import MINIMUM_M_ALPHA
from copestone.core.slope.surfaces import NEAR_VERTICAL, Surfaces, arcs, inclination

# Where trial planes meet the ground, in heights of the wall. Close to the kh at which a slope fails, they go far.
_REACHES = np.geomspace(1e-3, 1e4, 240)
_ZOOM = np.linspace(0, 1, 65)
_AROUND = np.linspace(-1, 1, 7)


@dataclass(frozen=True)
class Backfill:
    """The soil behind a vertical plane at x = 0, from y = 0 to `height`."""

    height: float
    ground: tuple[Point, ...]
    """From (0, height), with x rising; it continues along its last segment."""
    soil: SlopeSoil
    wall_friction: float
    surcharge: float = 0.0
    surcharge_from: float = 0.0


@dataclass(frozen=True)
class Thrust:
    force: float
    """Inclined at the wall friction, and never negative."""
    surface: tuple[Point, ...]
    wedge_weight: float
    """With the surcharge on it."""
    wedge_angle: float
    """Of the line between the surface's ends."""


def wedge_thrust(backfill: Backfill, kh: float) -> Thrust | None:
    """The maximum thrust of Coulomb's trial wedges, or None where it is unbounded."""
    ground = Polyline(continued(backfill.ground, backfill.height))
    if not _far_slope_stands(backfill, ground, kh):
        return None
    corners = [x for x in (*ground.x[1:-1].tolist(), backfill.surcharge_from) if x > 0]
    x = np.sort(np.concatenate([backfill.height * _REACHES, corners]))
    best = int(_wedges(backfill, ground, kh, x)[0].argmax())
    low, high = x[max(best - 1, 0)], x[min(best + 1, len(x) - 1)]
    x = np.concatenate([low + (x[best] - low) * _ZOOM, x[best] + (high - x[best]) * _ZOOM])
    forces, weights, y = _wedges(backfill, ground, kh, x)
    best = int(forces.argmax())
    if forces[best] == math.inf:
        return None
    end = float(x[best]), float(y[best])
    return Thrust(max(float(forces[best]), 0.0), ((0.0, 0.0), end), float(weights[best]), math.atan2(end[1], end[0]))


def spencer_thrust(backfill: Backfill, kh: float) -> Thrust | None:
    """The maximum boundary force that gives a factor of 1.0 by Spencer's equations, or None where it is unbounded.

    On a plane the forces between slices drop out, and the force is Coulomb's wherever it acts. On a circular arc they
    are taken parallel to the boundary force, since the boundary is the side of a slice like any other: at a different
    angle the first slice alone carries the difference, and the equations give forces without limit. Force equilibrium
    then gives the thrust and moment equilibrium its height, which must be from h/3 to 2h/3 (GEC 11, 7.1.1 step 6).
    """
    best = wedge_thrust(backfill, kh)
    if best is None:
        return None
    section = SlopeSection(
        Polyline(continued(backfill.ground, backfill.height)),
        backfill.soil,
        surcharge=backfill.surcharge,
        surcharge_from=backfill.surcharge_from,
    )
    plane = math.log(best.surface[-1][0] / backfill.height)
    reaches = np.append(np.linspace(math.log(0.2), max(math.log(20), plane + 1), 20), plane)
    reach_step, sags, sag_step = float(reaches[1] - reaches[0]), np.linspace(0, 1, 6), 0.2
    for _ in range(3):
        reach, sag = np.repeat(reaches, len(sags)), np.tile(sags, len(reaches))
        surfaces, forces, weights = _arcs(backfill, section, kh, backfill.height * np.exp(reach), sag)
        index = int(forces.argmax())
        if forces[index] > best.force:
            surface = tuple(zip(surfaces.x[index].tolist(), surfaces.y[index].tolist(), strict=True))
            angle = math.atan2(surface[-1][1], surface[-1][0])
            best = Thrust(float(forces[index]), surface, float(weights[index]), angle)
        reaches = reach[index] + reach_step * _AROUND
        sags = np.clip(sag[index] + sag_step * _AROUND, 0, 1)
        reach_step, sag_step = reach_step / 3, sag_step / 3
    return best


def _arcs(backfill: Backfill, section: SlopeSection, kh: float, x: Array, sag: Array) -> tuple[Surfaces, Array, Array]:
    """Arcs from the foot of the boundary to the ground at each x, with their thrusts and weights."""
    foot, end = (np.zeros_like(x), np.zeros_like(x)), (x, section.ground.level(x))
    chord = inclination(foot, end)
    # The deepest arc starts level, so as to stay in the backfill.
    surfaces = arcs(foot, end, sag * np.minimum(chord, NEAR_VERTICAL - chord), chord > 0)
    s = cut(section, surfaces.x, surfaces.y)
    slope = math.tan(backfill.wall_friction)
    vertical, horizontal = s.sin - s.friction * s.cos, s.cos + s.friction * s.sin
    m = np.where(s.width > 0, horizontal + slope * vertical, 1)
    admissible = surfaces.possible & s.buried & (m.min(axis=1) > MINIMUM_M_ALPHA)
    thrusts = (s.weight * (vertical + kh * horizontal) - s.cohesion * s.length) / np.maximum(m, MINIMUM_M_ALPHA)
    thrust = thrusts.sum(axis=1)

    # The soil's inertia acts half way up a slice, and the surcharge's at its top.
    depth = section.ground.level(s.x) - s.y
    inertia_moment = kh * np.vecdot(s.weight - backfill.soil.unit_weight * depth * s.width / 2, depth)
    moment = (inertia_moment + np.vecdot(thrusts, s.y - slope * s.x)) / backfill.height
    admissible &= (thrust / 3 <= moment) & (moment <= 2 * thrust / 3)
    return surfaces, np.where(admissible, thrust / math.cos(backfill.wall_friction), -np.inf), s.weight.sum(axis=1)


def _far_slope_stands(backfill: Backfill, ground: Polyline, kh: float) -> bool:
    """Whether the thrust stays bounded as a wedge runs ever further along the last segment of the ground."""
    soil, slope = backfill.soil, float(ground.slopes[-1])
    depth = max(float(ground.y[-1] - slope * ground.x[-1]), backfill.height)
    excess = math.atan(slope) - soil.friction_angle
    driving = (soil.unit_weight * depth / 2 + backfill.surcharge) * (math.sin(excess) + kh * math.cos(excess))
    return driving <= soil.cohesion * math.hypot(1, slope) * math.cos(soil.friction_angle)


def _wedges(backfill: Backfill, ground: Polyline, kh: float, x: Array) -> tuple[Array, Array, Array]:
    """The thrust, weight and top level of the wedges that meet the ground at each x, in rising order."""
    soil, y = backfill.soil, ground.level(x)
    loaded = np.maximum(x - max(backfill.surcharge_from, 0), 0)
    weight = soil.unit_weight * (ground.area(x) - x * y / 2) + backfill.surcharge * loaded
    angle = np.arctan2(y, x)
    excess = angle - soil.friction_angle
    driving = weight * (np.sin(excess) + kh * np.cos(excess))
    driving -= soil.cohesion * np.hypot(x, y) * math.cos(soil.friction_angle)
    # A force inclined at the wall friction angle cannot support a wedge unless it has a resisting component.
    resisting_part = np.cos(excess - backfill.wall_friction)
    force = np.divide(driving, resisting_part, out=np.where(driving > 0, np.inf, -np.inf), where=resisting_part > 0)
    in_the_ground = angle <= np.minimum.accumulate(angle)
    return np.where(in_the_ground, force, -np.inf), weight, y
