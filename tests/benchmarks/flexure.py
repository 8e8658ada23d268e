"""Compares flexure with concreteproperties, on seeded rectangles with one to three rows of bars.

Run it with a Python that has both Copestone and ``concreteproperties==0.7.0``. It exits with 1 unless every nominal
moment is within 1 %.
"""

import math
import random
import statistics
import sys
import time

from concreteproperties import stress_strain_profile as laws
from concreteproperties.concrete_section import ConcreteSection
from concreteproperties.material import Concrete, SteelBar
from concreteproperties.pre import add_bar
from sectionproperties.pre.library import rectangular_section

from copestone.core.engine.concrete.flexure import Steel, bending
from copestone.core.model.bar_sizes import US_BARS

SECTIONS = 120
AGREEMENT = 0.01


def random_section(seed):
    """Width, depth, f'c, fy, the tension on it, and rows of (bar's area, count, depth), in kip and inches."""
    dice = random.Random(seed)
    width, depth, cover = dice.uniform(12, 42), dice.uniform(6, 24), dice.uniform(1.5, 2.5)
    bar = US_BARS[dice.choice(["#4", "#5", "#6", "#7", "#8"])]
    count = max(round(width / dice.uniform(4, 18)), 1)
    edge = cover + bar.diameter / 2
    levels = [depth - edge, edge, depth / 2][: dice.choice([1, 2, 2, 3]) if depth > 2 * edge + 3 else 1]
    steel_yield = dice.choice([40, 60, 60, 75])
    tension = dice.choice([0, 0, 0.2]) * bar.area * count * steel_yield
    return width, depth, dice.uniform(3, 8), steel_yield, tension, [(bar.area, count, level) for level in levels]


def by_peer(width, depth, strength, steel_yield, tension, rows):
    block = laws.RectangularStressBlock(strength, 0.85, min(max(1.05 - 0.05 * strength, 0.65), 0.85), 0.003)
    concrete = Concrete("concrete", 0, laws.ConcreteLinear(57 * math.sqrt(1000 * strength)), "gray", block, 0)
    steel = SteelBar("steel", 0, laws.SteelElasticPlastic(steel_yield, 29_000, 1.0), "black")
    shape = rectangular_section(d=depth, b=width, material=concrete)
    for area, count, level in rows:
        for index in range(count):
            shape = add_bar(shape, area, steel, width * (index + 0.5) / count, depth - level, n=8)
    section = ConcreteSection(shape, moment_centroid=(width / 2, depth / 2))
    start = time.perf_counter()
    return section.ultimate_bending_capacity(n=-tension).m_x, time.perf_counter() - start


def by_copestone(width, depth, strength, steel_yield, tension, rows):
    bars = tuple(Steel(area * count, level, steel_yield, math.sqrt(4 * area / math.pi)) for area, count, level in rows)
    start = time.perf_counter()
    return bending(width, bars, strength, tension, depth).moment, time.perf_counter() - start


def main():
    runs = [(*by_copestone(*section), *by_peer(*section)) for section in map(random_section, range(SECTIONS))]
    differences = [ours / peer - 1 for ours, _, peer, _ in runs]
    print(f"{SECTIONS} sections: Copestone's moment differs by {min(differences):+.3%} to {max(differences):+.3%}")
    for name, column in (("Copestone", 1), ("concreteproperties", 3)):
        print(f"{name}: median {1000 * statistics.median(run[column] for run in runs):.3f} ms for one section")
    return max(map(abs, differences)) <= AGREEMENT


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
