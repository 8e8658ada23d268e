"""Compares the slip searches with dense ones on seeded random walls: `slip_search.py [COUNT [FIRST SEED]]`.

It exits with 1 if either search ends more than 1 % above the dense one on a wall whose factor is at least 0.5.
"""

import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from random_slopes import KINDS, dense_factor, random_slope

from copestone.core.slope.search import compound_stability, global_stability

ACCURACY = 0.01
# Below this a wall fails by far, and Spencer's equations have few roots.
HOPELESS = 0.5


def main(count=300, first=0):
    worst = 0.0
    for search in (compound_stability, global_stability):
        found = {kind: [] for kind in KINDS}
        for seed in range(first, first + count):
            wall, start = random_slope(seed), time.process_time()
            factor, seconds = search(wall).factor, time.process_time() - start
            dense = dense_factor(wall, search is compound_stability)
            if factor >= HOPELESS:
                found[KINDS[seed % len(KINDS)]].append((factor / dense - 1, seed, seconds))
        for kind, rows in found.items():
            (excess, seed, _), mean = max(rows), sum(row[2] for row in rows) / len(rows)
            print(f"{search.__name__}, {len(rows)} {kind} walls: at most {excess:+.2%} (seed {seed}), in {mean:.3f} s")
            worst = max(worst, excess)
    return 0 if worst <= ACCURACY else 1


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
