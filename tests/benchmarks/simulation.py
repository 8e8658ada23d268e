"""One run of the simulated impact, against the program's start-up.

xvfb-run -s "-screen 0 1600x1000x24" .venv/bin/python tests/benchmarks/simulation.py
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from copestone.core.engine.section import check_section
from copestone.core.engine.simulation.outcome import simulate
from copestone.core.storage.examples import CRASH_TESTS, example

RUNS = 9
TARGET = 0.25


def start_up():
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"COPESTONE_HOME": folder, "COPESTONE_QUIT_WHEN_READY": "1"}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
        start = time.perf_counter()
        program = Path(sys.executable).with_name("copestone")
        with subprocess.Popen([program], env=environment, stdout=subprocess.PIPE) as process:
            process.stdout.readline()
            return time.perf_counter() - start


def main():
    # The first start writes the bytecode.
    starting = statistics.median([start_up() for _ in range(RUNS + 1)][1:])
    print(f"Start-up {starting:.2f} s\n{'Test':<14}{'Steps':>7}{'Run, ms':>9}{'Of start-up':>13}")
    project, met = example(CRASH_TESTS), True
    for section in project.sections:
        results, times = check_section(section, project, searches=False), []
        for _ in range(RUNS):
            start = time.perf_counter()
            run = simulate(section, results)
            times.append(time.perf_counter() - start)
        taken = statistics.median(times)
        met &= taken < TARGET * starting
        print(f"{section.name:<14}{len(run.time):>7}{1000 * taken:>9.0f}{taken / starting:>13.3f}")
    return not met


if __name__ == "__main__":
    sys.exit(main())
