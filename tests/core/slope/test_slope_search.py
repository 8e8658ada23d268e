"""The wall searches against a plain second implementation: even slices, sampled soil, and bisection."""

import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from copestone.core.slope.ground import SlopeSoil, SurfaceLoad, Tie, WallSlope, Water
from copestone.core.slope.search import compound_stability, global_stability


def soil(unit_weight, degrees, cohesion=0.0):
    return SlopeSoil(unit_weight, math.radians(degrees), cohesion)


def wall(height=6.0, length=4.2, embedment=0.6, **changes):
    layers = max(2, round(height / 0.75))
    ties = tuple(Tie((i + 0.5) * height / layers, length, 40 + 5 * height, math.inf, 0.2) for i in range(layers))
    grounds = ((0, height), (1, height)), ((0, embedment), (-1, embedment))
    plain = WallSlope(height, length, *grounds, soil(20, 34), soil(19, 30), soil(18, 30), surcharge=12, ties=ties)
    return replace(plain, **changes)


WALLS = {
    "level": wall(),
    "backslope": wall(ground_behind=((0, 6), (8, 10), (9, 10)), surcharge_from=8),
    "endless backslope": wall(ground_behind=((0, 6), (3, 7)), surcharge=0),
    "toe slope": wall(ground_in_front=((0, 0.6), (-1.2, 0.6), (-11.2, -4.4), (-12, -4.4))),
    "weak foundation": wall(foundation=soil(18, 20, 5)),
    "clay": wall(foundation=soil(18, 0, 40)),
    "drawdown": wall(water=Water(3, 2.1, 9.81)),
    "cohesion": wall(retained=soil(19, 25, 15), foundation=soil(19, 28, 15)),
    "scour": wall(embedment=-0.3),
    "line loads": wall(loads=(SurfaceLoad(4.5, 4.5, 15), SurfaceLoad(6, 6, 40))),
    "weak connections": wall(
        ties=tuple(replace(tie, facing_strength=5, pullout_coefficient=0.5) for tie in wall().ties)
    ),
    "short": wall(1.2, 2.4, 0.3),
    "tall": wall(25, 17.5, 1.25),
}


def ground_level(wall, x):
    def along(points, distance):
        (x0, y0), (x1, y1) = points[-2:]
        beyond = np.maximum(distance - abs(x1), 0) * (y1 - y0) / abs(x1 - x0)
        return np.interp(distance, [abs(px) for px, _ in points], [py for _, py in points]) + beyond

    return np.where(x > 0, along(wall.ground_behind, x), along(wall.ground_in_front, -x))


def tie_force(wall, tie, x):
    def pullout(start, end):
        top = ground_level(wall, np.linspace(start, end, 41)[1::2])
        fill = wall.reinforced.unit_weight * (wall.height - tie.level)
        under_water = max(wall.water.inside - tie.level, 0) * wall.water.unit_weight if wall.water else 0
        return (
            tie.pullout_coefficient
            * (fill + wall.retained.unit_weight * (top.mean() - wall.height) - under_water)
            * (end - start)
        )

    return min(tie.strength, pullout(x, tie.length), tie.facing_strength + pullout(0, x)) if x < tie.length else 0


def slices_of(wall, surface, count):
    """Loads on even slices, and their moments about the origin. None if the surface leaves the ground."""
    xs, ys = np.array(surface).T
    edges = np.linspace(xs[0], xs[-1], count + 1)
    levels = np.interp(edges, xs, ys)
    x, y, width = (edges[1:] + edges[:-1]) / 2, (levels[1:] + levels[:-1]) / 2, edges[1] - edges[0]
    if (ground_level(wall, x) < y - 1e-6).any():
        return None
    across = x[:, None] + width * np.linspace(-0.45, 0.45, 10)
    top, base = ground_level(wall, across), np.interp(across, xs, ys)
    soils = np.array([(s.unit_weight, s.friction_angle, s.cohesion) for s in (wall.reinforced, wall.retained)])
    below = np.array([wall.foundation.unit_weight, wall.foundation.friction_angle, wall.foundation.cohesion])
    above = np.where((across > 0)[..., None], soils[(across > wall.length).astype(int)], below)
    fill = np.maximum(top - np.maximum(base, 0), 0)
    stress = above[..., 0] * fill + below[0] * (top - base - fill) + wall.surcharge * (across > wall.surcharge_from)
    stress += (soils[1, 0] - above[..., 0]) * np.maximum(top - np.maximum(base, wall.height), 0)
    at_base = np.where((base > wall.height)[..., None], soils[1], np.where((base > 1e-9)[..., None], above, below))
    push, pull, push_moment, pull_moment = np.zeros(count), np.zeros(count), 0.0, 0.0
    if water := wall.water:
        table = np.where(across > 0, water.inside, water.outside)
        stress -= water.unit_weight * np.maximum(np.minimum(table, top) - base, 0)
        face = np.linspace(np.interp(0, xs, ys), wall.height, 401)
        head = np.maximum(water.inside - face[1::2], 0) - np.maximum(water.outside - face[1::2], 0)
        forces = water.unit_weight * head * (face[2] - face[0])
        push[np.argmax(edges >= 0)], push_moment = forces.sum(), forces @ face[1::2]
    weight = stress.mean(axis=1) * width
    for load in wall.loads:
        weight[np.abs(x - load.start).argmin()] += load.vertical * (xs[0] <= load.start <= xs[-1])
    lowest = ys.argmin()
    for tie in wall.ties:
        if xs[0] < 0 or tie.level > ys[0]:
            crossing = np.interp(tie.level, ys[lowest:], xs[lowest:])
            force = tie_force(wall, tie, crossing)
            # Next to a bend, the force goes on a slice that lies wholly on its own side of it.
            near = np.abs(x - crossing).argsort()[:3]
            rise = np.diff(np.interp([crossing - 1e-9, crossing], xs, ys))[0] / 1e-9
            pull[near[np.abs(np.diff(levels)[near] / width - rise).round(3).argmin()]] += force
            pull_moment -= force * tie.level
    alpha = np.arctan(np.diff(levels) / width)
    friction, cohesion = np.tan(at_base[..., 1]).mean(axis=1), at_base[..., 2].mean(axis=1) * width / np.cos(alpha)
    totals = np.full(count, push_moment - weight @ x), np.full(count, pull_moment)
    return np.array([x, y, alpha, weight, push, pull, friction, cohesion, *totals])


def spencer_factors(wall, surfaces, count):
    """Balances the forces at each of many θ, then finds where the moment of all outer forces changes sign."""
    rows = [slices_of(wall, surface, count) for surface in surfaces]
    x, y, alpha, weight, push, pull, friction, cohesion, moment, pull_moment = np.stack(
        [row for row in rows if row is not None], axis=1
    )
    theta = np.radians(np.arange(0.0, 61, 4))[:, None, None]
    cos, sin, cos_between, sin_between = np.cos(alpha), np.sin(alpha), np.cos(alpha - theta), np.sin(alpha - theta)
    low = np.full((len(theta), len(x), 1), 0.2)
    high = 100 * low
    for _ in range(16):
        factor = np.sqrt(low * high)
        outward = push - pull / factor
        m_alpha = cos_between + sin_between * friction / factor
        strength = cohesion + (weight * cos - outward * sin) * friction
        between = (weight * sin + outward * cos - strength / factor) / m_alpha
        too_high = (between.sum(axis=2, keepdims=True) > 0) & (m_alpha.min(axis=2, keepdims=True) > 0)
        low, high = np.where(too_high, low, factor), np.where(too_high, factor, high)
    base_x, base_y = outward - between * np.cos(theta), weight - between * np.sin(theta)
    factor = factor[..., 0]
    unbalanced = (x * base_y - y * base_x).sum(axis=2) + moment[:, 0] + pull_moment[:, 0] / factor
    sound = (m_alpha.min(axis=2) > 0.2) & (theta[..., 0] < alpha.max(axis=1) + math.radians(9)) & (factor < 19)
    root = (unbalanced[:-1] * unbalanced[1:] < 0) & sound[:-1] & sound[1:]
    share = unbalanced[:-1] / np.where(root, unbalanced[:-1] - unbalanced[1:], 1)
    return np.where(root, factor[:-1] + share * np.diff(factor, axis=0), np.inf).min(axis=0)


def trial_surfaces(wall, through_block):
    """Arcs and wedges on a grid, sorted by whether they cut the block."""
    height, length = max(wall.height, wall.length), wall.length
    exits = [(x, float(ground_level(wall, np.array(x)))) for x in -height * np.array([0.3, 0.7, 1.1, 1.5, 1.9])]
    entries = [(x, float(ground_level(wall, np.array(x)))) for x in length + height * np.array([0, 0.3, 0.6, 1, 1.6])]
    if through_block:
        exits = [*exits[1::2], (0, 0), *((0, tie.level) for tie in wall.ties[:2])]
    for start, end in product(exits, entries):
        (x0, y0), (x1, y1) = start, end
        chord, run = math.atan2(y1 - y0, x1 - x0), math.dist(start, end)
        candidates = []
        for half in np.linspace(0.02, 1.55 - chord, 7):
            angles, radius = np.linspace(chord - half, chord + half, 60), run / 2 / math.sin(half)
            x, y = (
                x0 + radius * (np.sin(angles) - np.sin(angles[0])),
                y0 - radius * (np.cos(angles) - np.cos(angles[0])),
            )
            candidates.append(np.column_stack([x, y]))
        for depth, share in product((0.1, 0.2, 0.3), (0.4, 0.7) if through_block else (1,)):
            knees = [(0, -depth * height + min(y0, 0) / 2), (share * length, 0)]
            candidates.append(np.array([start, *knees, end] if x0 else [start, (share * length, y0 + depth), end]))
        for points in candidates:
            slopes = np.diff(points[:, 1]) / np.maximum(np.diff(points[:, 0]), 1e-9)
            toe, heel = np.interp([0, length], *points.T)
            leaves = toe <= 0 if x0 else slopes[0] >= 0
            upright = len(points) > 4 or slopes[-1] < 3
            if leaves and upright and (np.diff(slopes) >= 0).all() and (heel > 0) == through_block:
                yield points


@pytest.mark.parametrize("name", WALLS)
@pytest.mark.parametrize("search", [global_stability, compound_stability])
def test_a_second_implementation_finds_nothing_lower(search, name):
    wall, through_block = WALLS[name], search is compound_stability
    critical = search(wall)
    checked = wall if through_block else replace(wall, ties=())
    assert spencer_factors(checked, [critical.surface], 600)[0] == pytest.approx(critical.factor, rel=0.01)
    lowest = spencer_factors(checked, list(trial_surfaces(wall, through_block)), 50).min()
    assert 0.9 * lowest < critical.factor < 1.01 * lowest


@pytest.mark.parametrize("name", WALLS)
def test_surfaces_keep_to_their_side_of_the_block(name):
    wall = WALLS[name]
    around, through = np.array(global_stability(wall).surface).T, np.array(compound_stability(wall).surface).T
    assert np.interp(np.linspace(0, wall.length, 50), *around).max() < 1e-9
    assert np.interp(wall.length, *through) > -1e-9
    assert min(around[0, -1], through[0, -1]) >= wall.length
