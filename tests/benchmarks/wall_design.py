"""Times `copestone size --layout` on a 600 ft wall against `copestone check` on the opening example, turn about.

The wall is the ramp example, stripped of its runs, its joints and the steps of its pad. Each command runs in a new
process. It exits with 1 unless the wall passes, and takes less than ten times as long as the check.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from copestone.core.model.layout import GROUND, PAD
from copestone.core.storage import files
from copestone.core.storage.examples import OPENING_EXAMPLE, WHOLE_WALL, example, example_path

RUNS, LIMIT = 3, 10


def seconds(*arguments):
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "copestone.app", *arguments], stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def main():
    project = example(WHOLE_WALL)
    (layout,) = project.layouts
    lowest = min(row[PAD] for row in layout.profile)
    profile = tuple(dict.fromkeys((*row[:PAD], lowest, row[GROUND]) for row in layout.profile))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "wall.toml")
        files.write(project.but(layouts=(layout.but(profile=profile, runs=(), joints=()),)), path)
        commands = (
            ("check", example_path(OPENING_EXAMPLE)),
            ("size", path, "--layout", layout.name, "-o", path.with_stem("out")),
        )
        rounds = [[seconds(*command) for command in commands] for _ in range(RUNS)]
    check, design = map(statistics.median, zip(*rounds, strict=True))
    print(f"Check: {check:.2f} s. Design of 600 ft: {design:.2f} s, or {design / check:.1f} times as long.")
    return design < LIMIT * check


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
