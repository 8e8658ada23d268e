"""Start-up against an empty PySide6 and pyqtgraph window, and a section's sheets against start-up.

xvfb-run -s "-screen 0 1600x1000x24" .venv/bin/python tests/benchmarks/starting.py
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from copestone.core.storage.examples import OPENING_EXAMPLE, example_path

RUNS = 15
EMPTY = """
from PySide6 import QtCore, QtWidgets
import pyqtgraph
application = QtWidgets.QApplication([])
class Plot(pyqtgraph.PlotWidget):
    def paintEvent(self, event):
        super().paintEvent(event)
        QtCore.QTimer.singleShot(0, lambda: (print("ready", flush=True), application.quit()))
window = QtWidgets.QMainWindow()
window.setCentralWidget(Plot())
window.resize(1440, 900)
window.show()
application.exec()
"""


def main():
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"COPESTONE_HOME": folder, "COPESTONE_QUIT_WHEN_READY": "1"}
        # An installed program has its bytecode, as the libraries do. The first run writes it.
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
        program = str(Path(sys.executable).with_name("copestone"))
        commands = {
            "An empty window": [sys.executable, "-c", EMPTY],
            "Copestone's window": [program],
            "A section's sheets": [program, "report", str(example_path(OPENING_EXAMPLE)), "-o", f"{folder}/sheets.pdf"],
        }
        times = {name: [] for name in commands}
        for _ in range(1 + RUNS):
            for name, command in commands.items():
                start = time.perf_counter()
                with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) as process:
                    # A window prints a line once it is painted. The sheets are timed to the process's end.
                    process.stdout.readline()
                    times[name].append(time.perf_counter() - start)
                    process.communicate()
                assert process.returncode == 0
    empty, window, sheets = medians = [statistics.median(runs[1:]) for runs in times.values()]
    for name, median in zip(times, medians, strict=True):
        print(f"{name:<22}{median:.2f} s")
    print(
        f"Window over empty: {window / empty:.2f}. Sheets over window: {sheets / window:.2f}. Each should be under 2."
    )
    return window > 2 * empty or sheets >= 2 * window


if __name__ == "__main__":
    sys.exit(main())
