"""Compares the slip searches with dense ones on seeded random walls: `slip_search.py [COUNT [FIRST SEED]]`.

It exits with 1 if either search ends more than 1 % above the dense one. The search was tuned on seeds below 5000.
"""

import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from random_slopes import KINDS, dense_factor, random_slope

from copestone.core.slope.search import compound_stability, global_stability

ACCURACY = 0.01


def main(count=120, first=5000):
    misses = 0
    for search in (compound_stability, global_stability):
        found = {kind: [] for kind in KINDS}
        for seed in range(first, first + count):
            wall, start = random_slope(seed), time.process_time()
            factor, seconds = search(wall).factor, time.process_time() - start
            dense = dense_factor(wall, search is compound_stability)
            found[KINDS[seed % len(KINDS)]].append((factor / dense - 1, seed, seconds))
            if factor > (1 + ACCURACY) * dense:
                misses += 1
                print(f"{search.__name__} misses on seed {seed}: {factor:.3f} against {dense:.3f}", flush=True)
        for kind, rows in found.items():
            if rows:
                (excess, seed, _), mean = max(rows), sum(row[2] for row in rows) / len(rows)
                words = f"{len(rows)} {kind} walls: at most {excess:+.2%} (seed {seed}), in {mean:.3f} s"
                print(f"{search.__name__}, {words}", flush=True)
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
