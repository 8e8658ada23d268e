"""Times a static wall against lythosmsew, turn about, and compares the external checks.

Run it with a Python that has both Copestone and ``lythosmsew==0.1.0``. The wall is lythosmsew's default: 6 m high, with
eight layers of strips. Its height changes for every run, so that neither program can reuse a result. It exits with 1
unless Copestone is twice as fast as lythosmsew with its input already read, and agrees within 1 %.
"""

import copy
import statistics
import sys
import time

from lythosmsew.config import DEFAULT_CONFIG
from lythosmsew.engine import MSEWall

from copestone.core.engine.section import check_section
from copestone.core.storage import design_file
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import M

RUNS = 2000
AGREEMENT = 0.01
LAYERS = ", ".join(f'{{ depth = "{0.375 + 0.75 * n} m", product = "Strip", spacing = "0.5 m" }}' for n in range(8))
DESIGN = f"""
format = 1

[[sections]]
name = "Wall"

[sections.wall]
height = "6 m"
reinforcement_length = "5.4 m"
traffic_surcharge = "10 kPa"
design_life = "75 years"
reinforced_fill = {{ unit_weight = "19 kN/m^3", friction_angle = "34 deg", uniformity = 7 }}
retained_fill = {{ unit_weight = "18 kN/m^3", friction_angle = "30 deg" }}
foundation = {{ unit_weight = "18.5 kN/m^3", friction_angle = "30 deg", cohesion = "5 kPa" }}
toe = {{ embedment = "0.61 m" }}
layers = [{LAYERS}]

[[products]]
name = "Strip"
kind = "ribbed strip"
width = "50 mm"
thickness = "4 mm"
steel_yield = "450 MPa"
zinc = "86 um"
connection_strength = "60 kN"
"""


def main():
    project = design_file.from_text(DESIGN)
    section = project.sections[0]
    config = copy.deepcopy(DEFAULT_CONFIG)
    config["options"]["design"] = "lrfd"
    times = []
    for run in range(RUNS):
        config["geometry"]["H"] = height = 6 + run * 1e-6
        start = time.perf_counter()
        ours = check_section(section.but(wall=section.wall.but(height=height * M)), project, searches=False).checks
        middle = time.perf_counter()
        wall = MSEWall(config)
        read = time.perf_counter()
        peer = wall.run(with_length=False)["external"]
        end = time.perf_counter()
        times.append((middle - start, end - middle, end - read))
    our_time, peer_time, peer_run = (1000 * statistics.median(column) for column in zip(*times, strict=True))
    print(f"Copestone:  {our_time:.3f} ms for {len(ours)} checks with their working")
    print(f"lythosmsew: {peer_time:.3f} ms, of which {peer_run:.3f} ms after it has read its input")
    pairs = {
        "sliding load, kN/m": (ours["wall.sliding"].demand / dim.LINE_LOAD.si.size, peer["sliding"]["demand"]),
        "eccentricity, m": (ours["wall.eccentricity"].demand / M, peer["eccentricity"]["value"]),
        "bearing pressure, kPa": (ours["wall.bearing"].demand / dim.BEARING.si.size, peer["bearing"]["demand"]),
        "bearing resistance, kPa": (ours["wall.bearing"].capacity / dim.BEARING.si.size, peer["bearing"]["capacity"]),
    }
    for name, (own, other) in pairs.items():
        print(f"{name}: {own:.4g} against {other:.4g}")
    return 2 * our_time <= peer_run and all(abs(own / other - 1) <= AGREEMENT for own, other in pairs.values())


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
