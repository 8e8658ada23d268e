"""The seismic active thrust on a vertical plane, where Mononobe-Okabe has no answer or does not apply."""

import math
from dataclasses import dataclass

import numpy as np

from copestone.core.slope.ground import Point, Soil
from copestone.core.slope.outline import Array, Outline, continued

# Where trial planes meet the ground, in heights of the wall. Close to the kh at which a slope fails, they go far.
_REACHES = np.geomspace(1e-3, 1e4, 240)
_ZOOM = np.linspace(0, 1, 65)


@dataclass(frozen=True)
class Backfill:
    """The soil behind a vertical plane at x = 0, from y = 0 to `height`."""

    height: float
    ground: tuple[Point, ...]
    """From (0, height), with x rising; it continues along its last segment."""
    soil: Soil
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
    """The greatest thrust of Coulomb's trial wedges, or None where it is unbounded."""
    ground = Outline(continued(backfill.ground, backfill.height))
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
    """The greatest boundary force that gives a factor of 1.0 by Spencer's equations, or None where it is unbounded."""
    return wedge_thrust(backfill, kh)


def _far_slope_stands(backfill: Backfill, ground: Outline, kh: float) -> bool:
    """Whether the thrust stays bounded as a wedge runs ever further along the last segment of the ground."""
    soil, slope = backfill.soil, float(ground.slopes[-1])
    depth = max(float(ground.y[-1] - slope * ground.x[-1]), backfill.height)
    excess = math.atan(slope) - soil.friction_angle
    driving = (soil.unit_weight * depth / 2 + backfill.surcharge) * (math.sin(excess) + kh * math.cos(excess))
    return driving <= soil.cohesion * math.hypot(1, slope) * math.cos(soil.friction_angle)


def _wedges(backfill: Backfill, ground: Outline, kh: float, x: Array) -> tuple[Array, Array, Array]:
    """The thrust, weight and top level of the wedges that meet the ground at each x, in rising order."""
    soil, y = backfill.soil, ground.level(x)
    loaded = np.maximum(x - max(backfill.surcharge_from, 0), 0)
    weight = soil.unit_weight * (ground.area(x) - x * y / 2) + backfill.surcharge * loaded
    angle = np.arctan2(y, x)
    excess = angle - soil.friction_angle
    driving = weight * (np.sin(excess) + kh * np.cos(excess))
    driving -= soil.cohesion * np.hypot(x, y) * math.cos(soil.friction_angle)
    # No force at the wall friction can hold a wedge on which it has no purchase.
    purchase = np.cos(excess - backfill.wall_friction)
    force = np.divide(driving, purchase, out=np.where(driving > 0, np.inf, -np.inf), where=purchase > 0)
    in_the_ground = angle <= np.minimum.accumulate(angle)
    return np.where(in_the_ground, force, -np.inf), weight, y
