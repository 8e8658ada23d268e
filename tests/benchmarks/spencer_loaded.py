"""Compares Spencer's factor with xslope's on slopes and walls that have strata, a strip load and an earthquake.

Run it with a Python that has both Copestone and ``xslope``. On each slope xslope solves Copestone's critical circle,
and then searches for its own; `--no-search` leaves that out. On each wall it solves Copestone's critical surface.
It exits with 1 unless every pair is within 1 %. Where Copestone falls back on Bishop's method, it need only be lower.
"""

import contextlib
import io
import math
import sys
from itertools import pairwise

from shapely import Polygon, box
from spencer import AGREEMENT, xslope_model
from xslope.search import circular_search
from xslope.slice import generate_slices
from xslope.solve import spencer

from copestone.core.slope.ground import SlopeSoil, SlopeStratum, SurfaceLoad, WallSlope
from copestone.core.slope.search import global_stability, slope_stability

LOWEST = -20


def soil(unit_weight, degrees, cohesion=0.0):
    return SlopeSoil(unit_weight, math.radians(degrees), cohesion)


def strata(*levels_and_soils):
    return tuple(SlopeStratum(*pair) for pair in levels_and_soils)


def strip(start, width, pressure):
    # xslope shakes only the soil.
    return (SurfaceLoad(start, start + width, pressure * width, has_mass=False),)


# In kN and m: the height, the run, the top soil, the strata, the strip load behind the crest, and kh.
SLOPES = {
    "Sand crust over clay": (
        8,
        16,
        soil(19, 32, 5),
        strata((-1, soil(17, 0, 40)), (-6, soil(20, 36, 20))),
        (2, 4, 40),
        0.1,
    ),
    "Fill on soft clay": (
        8,
        16,
        soil(19, 32, 5),
        strata((0, soil(17, 0, 40)), (-5, soil(20, 36, 20))),
        (2, 4, 40),
        0.1,
    ),
    "Three drained soils": (
        10,
        20,
        soil(20, 30, 8),
        strata((6, soil(19, 24, 12)), (1, soil(18, 20, 10))),
        (1, 3, 50),
        0.15,
    ),
    "Weak layer in the face": (
        12,
        18,
        soil(20, 34, 15),
        strata((4, soil(18, 18, 10)), (2, soil(21, 38, 30))),
        (3, 5, 30),
        0.08,
    ),
    "Two clays": (6, 12, soil(18, 0, 45), strata((-2, soil(17, 0, 30)), (-5, soil(19, 0, 120))), (1, 6, 25), 0.12),
    "Heavy footing": (
        5,
        7.5,
        soil(19, 28, 14),
        strata((1, soil(20, 25, 10)), (-3, soil(20, 35, 10))),
        (1.5, 2, 150),
        0.2,
    ),
}
WALLS = {
    "Wall over a thin seam": (strata((-2, soil(18, 14)), (-2.3, soil(20, 36, 5))), strip(5, 3, 60), 0.1),
    "Wall over clay": (strata((-1.5, soil(17, 0, 55)), (-5, soil(20, 38, 10))), strip(6, 2, 80), 0.15),
}


def layered(outline, top_soil, below):
    levels = [100, *(stratum.top for stratum in below), LOWEST]
    soils = [top_soil, *(stratum.soil for stratum in below)]
    bands = (Polygon(outline).intersection(box(-100, low, 200, high)).buffer(0) for high, low in pairwise(levels))
    return [(each, list(band.exterior.coords)) for each, band in zip(soils, bands, strict=True)]


def loaded_model(zones, load, level, kh):
    pressure = load.vertical / (load.end - load.start)
    line = [{"X": x, "Y": level, "Normal": pressure} for x in (load.start, load.end)]
    return xslope_model(zones) | {"dloads": [line], "k_seismic": kh}


def solved(model, **surface):
    sliced, slices = generate_slices(model, debug=False, num_slices=80, **surface)
    done, result = spencer(slices[0]) if sliced else (False, slices)
    if not done:
        raise RuntimeError(result)
    return result["FS"]


def compare_slope(height, run, top_soil, below, load, kh):
    crest = 30 + run
    ground, loads = ((0, 0), (30, 0), (crest, height), (crest + 40, height)), strip(crest + load[0], *load[1:])
    ours = slope_stability(ground, top_soil, LOWEST, below, loads, kh)
    zones = layered([*ground, (crest + 40, LOWEST), (0, LOWEST)], top_soil, below)
    # Where the chords of a circle stop short of a stratum, its arc is kept out of it too.
    floor = max(
        level for level in (LOWEST, *(each.top for each in below)) if all(y > level - 1e-6 for _, y in ours.surface)
    )
    radius = min(ours.radius, ours.center[1] - floor - 0.001) if ours.center[0] > ours.surface[0][0] else ours.radius
    circle = {"Xo": ours.center[0], "Yo": ours.center[1], "Depth": ours.center[1] - radius, "R": radius}
    model = loaded_model(zones, loads[0], height, kh) | {"circular": True, "circles": [circle]}
    peers = [solved(model, circle=circle)]
    if "--no-search" not in sys.argv:
        start = {"Xo": 30 + run / 2, "Yo": 2 * height, "Depth": below[-1].top, "R": 2 * height - below[-1].top}
        with contextlib.redirect_stdout(io.StringIO()):
            peers.append(circular_search(model | {"circles": [start]}, "spencer")[0][0]["FS"])
    return ours, peers


def compare_wall(below, loads, kh):
    soils = soil(20, 34), soil(19, 30), soil(18, 30, 5)
    grounds = ((0, 6), (1, 6)), ((0, 0.6), (-1, 0.6))
    ours = global_stability(WallSlope(6, 4.2, *grounds, *soils, loads=loads, strata=below, kh=kh))
    # xslope's ground cannot be vertical, so the face leans by 1 mm.
    zones = [
        (soils[0], [(0, 0), (0, 0.6), (0.001, 6), (4.2, 6), (4.2, 0)]),
        (soils[1], [(4.2, 0), (4.2, 6), (60, 6), (60, 0)]),
        *layered([(-50, LOWEST), (-50, 0.6), (0, 0.6), (0, 0), (4.2, 0), (60, 0), (60, LOWEST)], soils[2], below),
    ]
    surface = [{"X": x, "Y": y, "Movement": "Free"} for x, y in ours.surface]
    model = loaded_model(zones, loads[0], 6, kh) | {"circular": False, "non_circ": surface}
    return ours, [solved(model, non_circ=surface)]


def main():
    print(f"{'':24} Copestone   xslope, same surface   xslope's search")
    worst = 0.0
    for cases, compare in ((WALLS, compare_wall), (SLOPES, compare_slope)):
        for name, case in cases.items():
            ours, peers = compare(*case)
            excess, bishop = [ours.factor / peer - 1 for peer in peers], not ours.interslice_angle
            figures = (f"{peer:14.4f} ({each:+.2%})" for peer, each in zip(peers, excess, strict=True))
            print(f"{name:24} {ours.factor:9.4f}", *figures, "Bishop" * bishop, flush=True)
            worst = max(worst, *(excess if bishop else map(abs, excess)))
    return 0 if worst <= AGREEMENT else 1


if __name__ == "__main__":
    sys.exit(main())
