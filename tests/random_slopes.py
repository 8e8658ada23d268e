"""Seeded random walls for the slip search, in kN and m, and a dense search of them that shares only the solver."""

import math
import random
from dataclasses import replace

import numpy as np

from copestone.core.slope.ground import SlopeSoil, SlopeStratum, SurfaceLoad, Tie, WallSlope, Water
from copestone.core.slope.search import section_of
from copestone.core.slope.slices import cut
from copestone.core.slope.spencer import solve
from copestone.core.slope.wall_families import WallSurfaces

KINDS = ("dry", "wet", "loaded", "strata", "seismic", "everything")


def _soil(draw, friction, cohesion=0.0):
    return SlopeSoil(draw.uniform(17, 21), math.radians(draw.uniform(*friction)), draw.uniform(0, cohesion))


def random_load(draw, wall):
    start, width = wall.lean * wall.height + draw.uniform(0, 1.8 * wall.length), draw.choice([0, draw.uniform(0.3, 3)])
    vertical = draw.uniform(5, 20 * wall.height)
    return SurfaceLoad(start, start + width, vertical, draw.choice([0, draw.uniform(0, 0.3)]) * vertical)


def _strata(draw, height):
    top, found = 0.0, []
    for _ in range(draw.randint(1, 2)):
        top -= draw.uniform(0.1, 0.6) * height
        clay = SlopeSoil(18, 0, draw.uniform(3, 8) * height + 8)
        found.append(SlopeStratum(top, draw.choice([clay, _soil(draw, (12, 24))])))
        top -= draw.choice([0.02, draw.uniform(0.05, 0.5)]) * height
        found.append(SlopeStratum(top, _soil(draw, (30, 38), 10)))
    return tuple(found)


def random_slope(seed):
    """Its kind is `KINDS[seed % len(KINDS)]`."""
    draw, kind = random.Random(seed), KINDS[seed % len(KINDS)]
    height = draw.uniform(2.5, 12)
    length, embedment = max(draw.uniform(0.65, 1.2) * height, 2.4), draw.uniform(0.3, 1)
    lean = draw.choice([0, draw.uniform(0.03, 0.35)]) if kind in ("loaded", "everything") else 0.0
    top, crest = lean * height, draw.choice([0, 0, draw.uniform(0.3, 2) * height])
    rise, drop = crest * draw.uniform(0.1, 0.45), draw.choice([0, 0, draw.uniform(0.3, 1.2) * height])
    bench, foot = -draw.uniform(0.01, 1.5), -1.5 - drop * draw.uniform(2, 4)
    layers = max(2, round(height / draw.uniform(0.45, 0.8)))
    strength, grip = draw.uniform(3, 12) * height, draw.choice([draw.uniform(0.08, 0.4), draw.uniform(0.6, 1)])
    connection = draw.choice([math.inf, draw.uniform(0.3, 1) * strength])
    wall = WallSlope(
        height,
        length,
        ((top, height), (top + crest, height + rise), (top + crest + 1, height + rise)),
        ((lean * embedment, embedment), (bench, embedment), (foot, embedment - drop), (foot - 1, embedment - drop)),
        _soil(draw, (32, 38)),
        _soil(draw, (27, 34), draw.choice([0, 0, 8])),
        _soil(draw, (26, 36), draw.choice([0, 15])),
        draw.choice([0, 12]),
        top + crest,
        tuple(
            Tie((index + 0.5) * height / layers, length, strength, connection, grip * draw.uniform(0.7, 1.3))
            for index in range(layers)
        ),
        lean=lean,
        ties_whole=draw.random() < 0.25,
    )
    if kind in ("wet", "everything"):
        inside, flood = draw.uniform(0, 0.9) * height, draw.random() < 0.5
        outside = max(inside - draw.uniform(0, 1), 0) if flood else min(inside, embedment)
        wall = replace(wall, water=Water(inside, outside, 9.81, flood))
    if kind in ("loaded", "everything"):
        wall = replace(wall, loads=tuple(random_load(draw, wall) for _ in range(draw.randint(1, 3))))
        if draw.random() < 0.4:
            light = replace(wall.reinforced, unit_weight=draw.uniform(12, 16))
            wall = replace(
                wall, reinforced=light, top_fill=_soil(draw, (28, 34)), top_fill_thickness=draw.uniform(0.5, 2)
            )
    if kind in ("strata", "everything"):
        wall = replace(wall, strata=_strata(draw, height))
    if kind in ("seismic", "everything"):
        wall = replace(wall, kh=draw.uniform(0.05, 0.25), kv=draw.choice([0, 0.08]))
    return wall


def dense_factor(wall, compound=True, samples=4000, starts=16, rounds=22):
    """Samples every family at random, and then closes in on its best surfaces, each with a shrinking random cloud."""
    draw, surfaces = np.random.default_rng(0), WallSurfaces(wall)
    section = section_of(wall if compound else replace(wall, ties=()), surfaces.ground)

    def factors(family, cube):
        batch, found = family.surfaces(cube), np.full(cube.shape[1], np.inf)
        if (keep := batch.possible).any():
            found[keep] = solve(cut(section, batch.x[keep], batch.y[keep]), batch.circle[keep]).factor
        return found

    sampled = []
    for family in surfaces.through_block() if compound else surfaces.around_block():
        # Some of the samples lie on the sides of the cube.
        cube = np.clip(draw.uniform(-0.15, 1.1, (len(family.grid), samples)), 0, 1)
        sampled.append((family, cube, np.concatenate([factors(family, part) for part in np.array_split(cube, 4, 1)])))
    lowest = min(values.min() for _, _, values in sampled)
    for family, cube, values in sampled:
        if not values.min() < 1.25 * lowest:
            continue
        order = np.argsort(values)
        # The best of each level on the face, or of each exit, and then the best of all.
        first = np.sort(np.unique(np.rint(cube[0, order] * (family.grid[0] - 1)), return_index=True)[1])
        chosen = list(dict.fromkeys([*order[first[: starts // 2]], *order[:starts]]))[:starts]
        points, values = cube[:, chosen], values[chosen]
        for size in np.geomspace(0.12, 0.001, rounds):
            cloud = np.clip(points[..., None] + size * draw.normal(size=(*points.shape, 30)), 0, 1)
            tried = factors(family, cloud.reshape(len(points), -1)).reshape(cloud.shape[1:])
            best = np.arange(len(values)), tried.argmin(axis=1)
            points, values = np.where(tried[best] < values, cloud[:, *best], points), np.minimum(tried[best], values)
        lowest = min(lowest, values.min())
    return float(lowest)
