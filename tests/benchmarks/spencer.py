"""Times a Spencer search against xslope, and compares the factors.

Run it with a Python that has both Copestone and ``xslope==1.0.5``. It exits with 1 unless Copestone is at least 20
times as fast on the check-point slope, and within 1 % both there and on a wall's critical surface.
"""

import contextlib
import io
import math
import statistics
import sys
import time

from shapely import Polygon
from xslope.fileio import build_ground_surface_from_polygons
from xslope.search import circular_search
from xslope.slice import generate_slices
from xslope.solve import spencer

from copestone.core.slope.ground import SlopeSoil, WallSlope
from copestone.core.slope.search import global_stability, slope_stability

LEAST_SPEED_UP = 20
AGREEMENT = 0.01


def xslope_model(zones):
    """xslope's input for pairs of a soil and the corners of its zone, in kN and m."""
    polygons = [{"polygon": Polygon(corners), "mat_id": index} for index, (_, corners) in enumerate(zones)]
    ground, domain = build_ground_surface_from_polygons(polygons)
    materials = [
        {"name": f"soil {index}", "option": "mc", "u": "none", "d": 0, "psi": 0}
        | {"gamma": soil.unit_weight, "c": soil.cohesion, "phi": math.degrees(soil.friction_angle)}
        for index, (soil, _) in enumerate(zones)
    ]
    unused = ("piezo_line", "piezo_line2", "dloads", "dloads2", "reinforce_lines", "circles", "non_circ")
    return {name: [] for name in unused} | {
        "polygons": polygons,
        "ground_surface": ground,
        "domain_polygon": domain,
        "materials": materials,
        "max_depth": domain.bounds[1],
        "gamma_water": 9.81,
        "tcrack_depth": 0,
        "tcrack_water": 0,
        "k_seismic": 0,
    }


def timed(search):
    start = time.perf_counter()
    with contextlib.redirect_stdout(io.StringIO()):
        factor = search()
    return time.perf_counter() - start, factor


def compare_slope():
    ground, soil, lowest = ((0, 0), (20, 0), (40, 10), (60, 10)), SlopeSoil(20, math.radians(19.6), 3), -10
    model = xslope_model([(soil, [*ground, (60, lowest), (0, lowest)])])
    model |= {"circular": True, "circles": [{"Xo": 30, "Yo": 20, "Depth": 0, "R": 20}]}
    peer_time, peer = timed(lambda: circular_search(model, "spencer")[0][0]["FS"])
    runs = [timed(lambda: slope_stability(ground, soil, lowest).factor) for _ in range(9)]
    our_time, ours = statistics.median(seconds for seconds, _ in runs), runs[0][1]
    print(f"Slope, xslope:    F = {peer:.4f} in {peer_time:.3f} s")
    print(f"Slope, Copestone: F = {ours:.4f} in {our_time:.3f} s, {peer_time / our_time:.0f} times as fast")
    return peer_time >= LEAST_SPEED_UP * our_time and abs(ours / peer - 1) <= AGREEMENT


def compare_wall():
    """Has xslope solve the surface that Copestone finds critical."""
    soils = SlopeSoil(20, math.radians(34)), SlopeSoil(19, math.radians(30)), SlopeSoil(18, math.radians(26), 5)
    ours = global_stability(WallSlope(6, 4.2, ((0, 6), (1, 6)), ((0, 0.6), (-1, 0.6)), *soils))
    # xslope's ground cannot be vertical, so the face leans by 1 mm.
    zones = (
        [(0, 0), (0, 0.6), (0.001, 6), (4.2, 6), (4.2, 0)],
        [(4.2, 0), (4.2, 6), (40, 6), (40, 0)],
        [(-30, -20), (-30, 0.6), (0, 0.6), (0, 0), (4.2, 0), (40, 0), (40, -20)],
    )
    surface = [{"X": x, "Y": y, "Movement": "Free"} for x, y in ours.surface]
    model = xslope_model(list(zip(soils, zones, strict=True))) | {"circular": False, "non_circ": surface}
    sliced, slices = generate_slices(model, non_circ=surface, debug=False)
    solved, result = spencer(slices[0]) if sliced else (False, slices)
    if not solved:
        print(f"Wall, xslope:     {result}")
        return False
    print(f"Wall, xslope:     F = {result['FS']:.4f}, theta = {abs(result['theta']):.1f} deg")
    print(f"Wall, Copestone:  F = {ours.factor:.4f}, theta = {math.degrees(ours.interslice_angle):.1f} deg")
    return abs(ours.factor / result["FS"] - 1) <= AGREEMENT


if __name__ == "__main__":
    sys.exit(0 if all([compare_wall(), compare_slope()]) else 1)
