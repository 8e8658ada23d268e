"""Times the search of MwRSF's 900 barriers against three sections in concreteproperties, and compares the results.

Run it with a Python that has both Copestone and ``concreteproperties==0.7.0``. It exits with 1 unless the search is the
quicker, every capacity is the one that the sheets print, and the three moments agree within 1 %.
"""

import gc
import math
import statistics
import sys
import time

from concreteproperties import (
    Concrete,
    ConcreteLinear,
    ConcreteSection,
    RectangularStressBlock,
    SteelBar,
    SteelElasticPlastic,
    add_bar,
)
from sectionproperties.pre.library import rectangular_section

from copestone.core.design.search.barrier_search import default_ranges, search_barrier
from copestone.core.design.search.end_region import at_width, with_bars
from copestone.core.engine.section import check_concrete
from copestone.core.memo import forget
from copestone.core.model.bar_sizes import BAR_SIZES
from copestone.core.storage.examples import example

RUNS = 15
AGREEMENT = 0.01
# Width, stirrup size and spacing, in inches: three of the report's nine designs.
SECTIONS = ((8, "#6", 24), (8, "#4", 12), (7.5, "#6", 18))

PROJECT = example("pier-protection")
SECTION = PROJECT.sections[0]
CONCRETE = Concrete(
    "4 ksi",
    0,
    ConcreteLinear(3605),
    "gray",
    RectangularStressBlock(4, alpha=0.85, gamma=0.85, ultimate_strain=0.003),
    0.474,
)
STEEL = SteelBar("60 ksi", 0, SteelElasticPlastic(60, 29_000, fracture_strain=0.3), "black")


def peer_moment(width, size, spacing):
    """Mc of one stirrup's length of wall, with a leg at each face. A barrier needs Mw too, which is not asked of it."""
    bar, geometry = BAR_SIZES[size], rectangular_section(d=width, b=spacing, material=CONCRETE)
    inset = SECTION.barrier.cover + bar.diameter / 2
    for y in (inset, width - inset):
        geometry = add_bar(geometry, bar.area, STEEL, spacing / 2, y)
    return ConcreteSection(geometry).ultimate_bending_capacity().m_x / spacing


def search():
    return search_barrier(SECTION, PROJECT, default_ranges(SECTION))


def timed(work):
    forget()
    gc.collect()
    start = time.process_time()
    work()
    return 1000 * (time.process_time() - start)


def compare_times():
    works = {
        "Copestone, 900 barriers": search,
        "concreteproperties, 3 sections": lambda: [peer_moment(*s) for s in SECTIONS],
    }
    runs = [[timed(work) for work in works.values()] for _ in range(RUNS + 1)]
    medians = []
    for name, (first, *times) in zip(works, zip(*runs, strict=True), strict=True):
        medians.append(statistics.median(times))
        print(f"{name}: median {medians[-1]:.1f} ms of CPU ({min(times):.1f} to {max(times):.1f}; first {first:.1f})")
    return medians[0] < medians[1]


def compare_results():
    candidates, worst, moments = search().candidates, 0.0, {}
    for item in candidates:
        results = check_concrete(with_bars(at_width(SECTION, PROJECT, item.width), item._replace(end=None)))
        worst = max(worst, abs(item.capacity / results.checks["barrier.interior"].capacity - 1))
        key = item.width, item.vertical_size, item.vertical_spacing
        moments[key] = results.values["barrier.interior.cantilever_moment"].value
    print(f"{len(candidates)} capacities differ from the sheets' by at most {worst:.1e} of their value")
    agree = len(candidates) == 900 and worst < 1e-12
    for key in SECTIONS:
        ours, peer = moments[key], peer_moment(*key)
        print(f"{key[0]} in, {key[1]} at {key[2]} in: Mc = {ours:.3f} kip·ft/ft; concreteproperties {peer:.3f}")
        agree &= math.isclose(ours, peer, rel_tol=AGREEMENT)
    return agree


if __name__ == "__main__":
    sys.exit(0 if all([compare_times(), compare_results()]) else 1)
