"""Times `copestone check` on walls of 60 ft, one mile and ten miles, each in a new process, turn about.

It exits with 1 unless one mile takes at most three times as long as 60 ft, and ten miles at most ten times one mile in
time and in memory. It needs Linux or macOS, for a process's peak memory.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from walls import long_wall

from copestone.core.storage import files

LENGTHS = {"60 ft": 60, "1 mile": 5280, "10 miles": 52800}
RUNS = 5


def run(path):
    """Seconds, and peak megabytes."""
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, "-m", "copestone.app", "check", path], stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"{path.name} could not be checked")
    return time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def main():
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{name}.toml") for name in LENGTHS]
        for path, length in zip(paths, LENGTHS.values(), strict=True):
            files.write(long_wall(length), path)
        rounds = [list(map(run, paths)) for _ in range(RUNS)]
    short, mile, ten = medians = [
        [statistics.median(column) for column in zip(*runs, strict=True)] for runs in zip(*rounds, strict=True)
    ]
    for name, (seconds, megabytes) in zip(LENGTHS, medians, strict=True):
        print(f"{name}: {seconds:.2f} s, {megabytes:.0f} MB")
    print(f"1 mile over 60 ft: {mile[0] / short[0]:.2f} in time")
    print(f"10 miles over 1 mile: {ten[0] / mile[0]:.2f} in time, {ten[1] / mile[1]:.2f} in memory")
    return mile[0] <= 3 * short[0] and ten[0] <= 10 * mile[0] and ten[1] <= 10 * mile[1]


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
