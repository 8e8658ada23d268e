"""Spencer's equations, solved for many surfaces at once.

The mass slides toward −x. With k = 1 / F and the forces between slices inclined at θ, the net of those forces on a
slice has the horizontal part

    X = (D − k R − k² T sin α tan φ) / (cos α + k tan φ sin α + tan θ (sin α − k tan φ cos α))

where D and R are what drives and resists along its base without them, and T is its reinforcement force. The mass is in
equilibrium when the X add up to zero, and their moments to those of the loads.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from copestone.core.calc.kinds import Array
from copestone.core.slope.slices import Slices
from copestone.core.slope.surfaces import Mask

TOLERANCE = 1e-4  # On Newton's last step; the error that is left is about its square.
ITERATIONS = 12
# As m-alpha nears zero a slice's normal force grows without bound, and the equations gain false roots.
MINIMUM_M_ALPHA = 0.2
# Roots with θ below horizontal, or far above the steepest base, need shear between slices that opposes their movement
# or that no soil could carry.
THETA_MARGIN = np.radians(5.0)
# For each unit of tan θ out of range. It must outweigh the fall in the factor that comes with it.
_PENALTY = 1.0


@dataclass(frozen=True)
class Solution:
    factor: Array
    """Infinite where a surface has no admissible solution."""
    interslice_slope: Array
    """tan θ."""
    left_off: Mask
    """For each of the slices' `loads` and each surface, whether it would help and so is not applied."""
    guide: Array
    """The factor, continued with a penalty to surfaces whose θ is out of range, so a search can follow that edge."""


class _Roots(NamedTuple):
    """Where θ would have to go `beyond` its range, k is that of force equilibrium at the end of the range."""

    k: Array
    slope: Array
    beyond: Array


def solve(slices: Slices, centers: Array, estimate_below: float = 0.0) -> Solution:
    """Spencer's factor for each surface, under those of its loads that lower it.

    Where leaving loads off changes a factor by less than the share `estimate_below`, the change is taken as linear.
    """
    with np.errstate(all="ignore"):
        terms = _terms(slices)
        k, slope, beyond = roots = _roots(slices, terms, centers)
        left_off = np.zeros((len(slices.loads), len(k)), dtype=bool)
        if slices.loads:
            effects = _effects(slices, terms, k, slope, centers)
            left_off = effects < 0
            gain = -np.where(left_off, effects, 0).sum(axis=0)
            again = gain > estimate_below * k
            k += np.where(again, 0, gain)
            if again.any():
                lighter = slices.rows(again).without(left_off[:, again])
                new = _roots(lighter, _terms(lighter), centers[again], slope[again])
                taken = np.where(beyond[again] > 0, new.k > 0, (new.k > k[again]) & (new.beyond == 0))
                for old, part in zip(roots, new, strict=True):
                    old[again] = np.where(taken, part, old[again])
                left_off[:, again] &= taken
        guide = np.where(slices.buried & (k > 0), (1 + _PENALTY * beyond) / k, np.inf)
        return Solution(np.where(beyond > 0, np.inf, guide), slope, left_off, guide)


def _roots(slices: Slices, terms: Array, centers: Array, slope: Array | None = None) -> _Roots:
    """`slope` is a first guess at tan θ.

    Some circles have no admissible root, mostly steep ones in cohesive soil. Dropping them could hide the critical
    surface, so they keep moment equilibrium about the center with θ = 0, which is Bishop's simplified method.
    """
    moments = np.stack([slices.moment, slices.tie_moment])
    if slope is None:
        slope = 0.8 * np.clip((slices.sin * slices.length).sum(axis=1) / slices.width.sum(axis=1), 0, 1)
    k, slope, beyond = _spencer(terms, moments, slope)
    rootless = slices.buried & (np.isnan(k) | (beyond > 0)) & np.isfinite(centers[:, 1])
    if rootless.any():
        k[rootless] = _bishop(terms[:, rootless], moments[:, rootless], centers[rootless, 1])
        slope[rootless], beyond[rootless] = 0, 0
    return _Roots(k, slope, beyond)


def _effects(s: Slices, terms: Array, k: Array, slope: Array, centers: Array) -> Array:
    """What each load adds to k, to first order."""
    thrust, by_k, by_slope, m = _net_thrust(terms, k[:, None], slope[:, None])
    arm = s.x * slope[:, None] - s.y
    # The two equations are mixed into one that does not change with θ. Bishop's is the moment about the center.
    bishop = (slope == 0) & np.isfinite(centers[:, 1])
    of_moment = np.where(bishop, 1, by_slope.sum(axis=1))
    of_force = np.where(bishop, centers[:, 1], -np.vecdot(by_slope, arm) - np.vecdot(thrust, s.x))
    arm = of_moment[:, None] * arm + of_force[:, None]
    stiffness = of_moment * s.tie_moment - np.vecdot(by_k, arm)
    mobilized, arm = k[:, None] * s.friction, arm / m
    per_weight, per_push = (s.sin - mobilized * s.cos) * arm, (s.cos + mobilized * s.sin) * arm
    unbalanced = [
        np.vecdot(load.weight, per_weight) + np.vecdot(load.push, per_push) - of_moment * load.moment
        for load in s.loads
    ]
    effects: Array = np.array(unbalanced) / stiffness
    return effects


def normal_forces(slices: Slices, factor: float, slope: float) -> Array:
    """The effective normal force on the base of each slice."""
    thrust = _net_thrust(_terms(slices), np.array([[1 / factor]]), np.array([[slope]]))[0]
    horizontal, vertical = thrust + slices.tie / factor - slices.horizontal_load, slices.weight - thrust * slope
    normal: Array = vertical * slices.cos + horizontal * slices.sin
    return normal


def _terms(s: Slices) -> Array:
    driving = s.weight * s.sin + s.horizontal_load * s.cos
    resisting = s.cohesion * s.length + (s.weight * s.cos - s.horizontal_load * s.sin) * s.friction + s.tie * s.cos
    # A slice of no width takes the angle of the widest, so that it never sets the minimum m-alpha.
    widest, real = (np.arange(len(s.x)), s.width.argmax(axis=1)), s.width > 0
    sin, cos, friction = (np.where(real, each, each[widest][:, None]) for each in (s.sin, s.cos, s.friction))
    return np.stack([driving, resisting, s.tie * sin * friction, cos, sin, friction * cos, friction * sin, s.x, s.y])


def _net_thrust(terms: Array, k: Array, slope: Array) -> tuple[Array, Array, Array, Array]:
    """X, its derivatives by k and by tan θ, and m-alpha / cos θ."""
    driving, resisting, clamping, cos, sin, friction_cos, friction_sin = terms[:7]
    m_by_k = friction_sin - slope * friction_cos
    m = cos + slope * sin + k * m_by_k
    inverse = 1 / m
    clamped = k * clamping
    resistance = resisting + clamped
    thrust = (driving - k * resistance) * inverse
    by_k = (resistance + clamped + thrust * m_by_k) * -inverse
    by_slope = thrust * (k * friction_cos - sin) * inverse
    return thrust, by_k, by_slope, m


def _first_guess(terms: Array, slope: Array) -> Array:
    """The ordinary method's k, held well short of the pole at which an m-alpha vanishes."""
    driving, resisting, _, cos, sin, friction_cos, friction_sin = terms[:7]
    nearness = ((slope * friction_cos - friction_sin) / np.maximum(cos + slope * sin, 0.01)).max(axis=1)
    k = np.clip(driving.sum(axis=1) / resisting.sum(axis=1), 0.01, 100)
    guess: Array = np.minimum(k, 0.7 / np.maximum(nearness, 1e-3))
    return guess


def _spencer(terms: Array, moments: Array, slope: Array) -> _Roots:
    """Newton's method on k and tan θ together. k is NaN where it finds no root."""
    found = _Roots(np.full(len(slope), np.nan), np.zeros(len(slope)), np.zeros(len(slope)))
    rows = np.arange(len(slope))
    steepest = np.arcsin(terms[4].max(axis=1))
    maximum = np.tan(np.minimum(steepest + THETA_MARGIN, np.radians(80.0)))
    k = _first_guess(terms, slope[:, None])
    step_k, step_slope = -k, slope.copy()
    for iteration in range(ITERATIONS):
        thrust, by_k, by_slope, m = _net_thrust(terms, k[:, None], slope[:, None])
        x, y = terms[7:]
        arm = x * slope[:, None] - y
        force, force_k, force_slope = thrust.sum(axis=1), by_k.sum(axis=1), by_slope.sum(axis=1)
        moment = np.vecdot(thrust, arm) - moments[0] - k * moments[1]
        moment_k = np.vecdot(by_k, arm) - moments[1]
        compression = np.vecdot(thrust, x)
        moment_slope = np.vecdot(by_slope, arm) + compression
        # How the unbalanced moment changes with tan θ while the forces stay balanced. At the true root it has the sign
        # of the compression between slices, and at the false ones on either side it has the other.
        gradient = np.copysign(moment_slope - moment_k * force_slope / force_k, compression)
        wanted = (moment_k * force / force_k - moment) / gradient
        # The first step balances the forces alone, as θ means little until they are.
        wanted = np.where(np.isnan(wanted) | (iteration == 0), 0, wanted)
        limit = 0.3 * (1 + slope * slope)
        turn = np.minimum(np.maximum(wanted, -np.minimum(limit, slope)), np.minimum(limit, maximum - slope))
        change = np.minimum(np.maximum(-(force + force_slope * turn) / force_k, -k / 2), k)

        # Past a pole the equations mean nothing: go half way back.
        m_alpha = m.min(axis=1) / np.sqrt(1 + slope * slope)
        inside = m_alpha > 0
        step_k = np.where(inside, change, np.abs(step_k) / -2)
        step_slope = np.where(inside, turn, step_slope / 2)
        k, slope = k + step_k, np.where(inside, slope + step_slope, slope - step_slope)
        if not iteration:
            continue
        settled = inside & (np.abs(change) < TOLERANCE * k) & (np.abs(turn) < 10 * TOLERANCE)
        good = settled & (m_alpha > MINIMUM_M_ALPHA)
        for part, value in zip(found, (k, slope, np.abs(wanted - turn)), strict=True):
            part[rows[good]] = value[good]
        going = ~settled & (k > 1e-4)
        if not going.any():
            break
        if not going.all():
            terms, moments = terms.compress(going, axis=1), moments[:, going]
            rows, k, slope, maximum = rows[going], k[going], slope[going], maximum[going]
            step_k, step_slope = step_k[going], step_slope[going]
    return found


def _bishop(terms: Array, moments: Array, center_y: Array) -> Array:
    level = np.zeros((len(center_y), 1))
    arm = center_y[:, None] - terms[8]
    k = _first_guess(terms, level)
    for _ in range(ITERATIONS):
        thrust, by_k, _, m = _net_thrust(terms, k[:, None], level)
        moment = np.vecdot(thrust, arm) - moments[0] - k * moments[1]
        change = np.clip(-moment / (np.vecdot(by_k, arm) - moments[1]), -k / 2, k)
        k = k + change
        settled = np.abs(change) < TOLERANCE * k
        if (settled | ~(k > 5e-3)).all():
            break
    return np.where(settled & (m.min(axis=1) > 0), k, np.nan)
