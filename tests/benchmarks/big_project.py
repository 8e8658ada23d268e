"""A project of 100 sections and 10 walls, in the window and on its sheets; and a wall of 200 layers. It needs Linux.

xvfb-run -s "-screen 0 1600x1000x24" .venv/bin/python tests/benchmarks/big_project.py [SECTIONS WALLS]

It exits with 1 if any figure misses its target. A hold is the longest that a 5 ms timer of the window had to wait.
"""

import contextlib
import gc
import io
import itertools
import multiprocessing
import re
import sys
import tempfile
import threading
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from dragging import started
from fixtures.big import big_project, counted_checks, layered
from PySide6.QtCore import QEventLoop, QTimer

from copestone.app.dialogs.revisions import RevisionsDialog
from copestone.app.document import Focus
from copestone.core import cli, memo
from copestone.core.engine.outcomes import check_project
from copestone.core.report.sheets.project_sheets import project_sheets
from copestone.core.storage import files

LONGEST_HOLD = 0.2
LENGTH = ("sections", 0, "wall", "reinforcement_length")
misses = []


def show(name, found, unit, most=None):
    if missed := most is not None and found > most:
        misses.append(name)
    target = "" if most is None else f"at most {most:.3g}{', MISSED' * missed}"
    print(f"{name:<66}{found:>9.4g} {unit:<8}{target}", flush=True)


def megabytes(name):
    return int(re.search(rf"{name}:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def cost(work):
    """The result, the processor's time and the most memory that the process held."""
    Path("/proc/self/clear_refs").write_text("5")
    start, result = time.process_time(), work()
    return result, time.process_time() - start, megabytes("VmHWM")


def cost_of_layers(count):
    return cost(lambda: project_sheets(layered(count)))[1:]


def layers():
    with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as pool:
        (seconds, memory), *more = pool.map(cost_of_layers, (10, 50, 200), chunksize=1)
    show("10 layers, checked and printed", seconds, "s")
    show("  memory", memory, "MB")
    show("50 layers", more[0][0], "s", 5 * seconds)
    show("200 layers", more[1][0], "s", 4 * more[0][0])
    show("  memory", more[1][1], "MB", 2 * memory)


def command_line(folder):
    files.write(big_project(2, 0), path := folder / "two.copestone")
    memo.forget()
    with counted_checks() as checked, contextlib.redirect_stdout(io.StringIO()):
        cli.run(["check", str(path)])
    show("`check` of a project file: checks of each section", len(checked) / 2, "", 1)


def hold(action, is_done):
    """Runs the window until `is_done`. The longest hold, and the most of one that was this thread's own work."""
    loop, timer, beats, errors = QEventLoop(), QTimer(interval=5), [], []
    has_returned = False

    def beat():
        beats.append((time.perf_counter(), time.thread_time()))
        if has_returned and len(beats) > 30 and (errors or is_done()):
            loop.quit()

    def act():
        nonlocal has_returned
        try:
            action()
        except Exception as error:
            errors.append(error)
        has_returned = True

    timer.timeout.connect(beat)
    beat()
    timer.start()
    QTimer.singleShot(0, act)
    loop.exec()
    timer.stop()
    if errors:
        raise errors[0]
    return [max(after[at] - before[at] for before, after in itertools.pairwise(beats)) for at in (0, 1)]


class Session:
    def __init__(self):
        self.user = started()
        self.window, self.document = self.user.window, self.user.document
        self.lengths = itertools.count(200, 0.25)
        gc.freeze()  # As the program does.

    def is_idle(self):
        return not (self.window.checker.busy or self.window.files.busy or self.window.checks.fixes.busy)

    def step(self, name, action, is_done=None):
        start = time.perf_counter()
        longest, own = hold(action, is_done or self.is_idle)
        show(f"Hold: {name} ({time.perf_counter() - start:.1f} s in all; own {own:.2f})", longest, "s", LONGEST_HOLD)

    def edit(self):
        self.document.put("Edit", LENGTH, next(self.lengths))

    def look_at(self, *path):
        self.document.look_at(Focus(path))


def in_the_window(session, project, path):
    window, document, step = session.window, session.document, session.step
    path.write_bytes(files.encode(project, path, {}))
    step("opening, and checking everything", lambda: window.open(path))
    show("  memory", megabytes("VmRSS"), "MB")
    step("choosing a wall in the tree", lambda: session.look_at("layouts", len(project.layouts) - 1))
    step("choosing a section", lambda: session.look_at("sections", 0))
    step("an edit", session.edit)
    step("the recovery draft", lambda: (session.edit(), window.files.recovery.keep()))
    step("undo", document.history.undo)
    for units in ("SI", "US"):
        step(f"{units} units", lambda units=units: document.put("Units", ("units",), units))
    step("renaming the project", lambda: document.put("Rename", ("name",), "Renamed"))
    step("saving", window.files.save)
    step("editing during a save", lambda: (window.files.save(), QTimer.singleShot(50, session.edit)))
    dialog = RevisionsDialog(window, document)
    dialog.show()
    dialog.name.setText("Rev A")
    for name, action in (("keeping", dialog.keep), ("restoring", dialog.restore)):
        step(f"{name} a revision", action, lambda: not dialog.task.running and session.is_idle())
        hold(session.edit, session.is_idle)
    dialog.close()
    step("a full collection of garbage", gc.collect)


def edits(session):
    """The same edit, among more and more of the sections."""
    whole, first = session.document.project, None
    for count in sorted({1, *(n for n in (64, 66) if n < len(whole.sections)), len(whole.sections)}):
        layouts = whole.layouts if count == len(whole.sections) else ()
        session.document.adopt("Fewer", whole.but(sections=whole.sections[:count], layouts=layouts))
        session.look_at("sections", 0)
        hold(session.edit, session.is_idle)
        with counted_checks() as checked:
            seconds = min(cost(lambda: hold(session.edit, session.is_idle))[1] for _ in range(2))
        first = first or seconds
        show(f"An edit among {count} sections, with its searches", seconds, "s", 1.5 * first)
        show("  sections and walls checked", len(checked) / 2, "", 1)


def quick_edits(session):
    before, most = threading.active_count(), 0
    for _ in range(12):
        session.edit()
        end = time.perf_counter() + 0.15
        while time.perf_counter() < end:
            hold(int, lambda: True)
            most = max(most, threading.active_count() - before)
    hold(int, session.is_idle)
    show("Threads during 12 quick edits (search, impact, fixes)", most, "", 3)


def sheets(project):
    check_project(project)
    before = megabytes("VmRSS")
    gc.enable()
    data, seconds, memory = cost(lambda: project_sheets(project))
    gc.disable()
    # The window's own collector would have done this bit by bit, but its loop was not running.
    gc.collect()
    gc.freeze()
    pages = data.count(b"/Type /Page\n")
    show(f"Sheets: {pages} pages, {len(data) / 1e6:.1f} MB", seconds, "s")
    show("  each page", 1000 * seconds / pages, "ms", 25)
    show("  memory, beyond that of the open project", memory - before, "MB", 150)


def main(sections=100, walls=10):
    layers()
    with tempfile.TemporaryDirectory() as folder:
        command_line(Path(folder))
        session, path = Session(), Path(folder, "big.copestone")
        in_the_window(session, big_project(sections, walls), path)
        edits(session)
        quick_edits(session)
        sheets(session.document.project)
        session.document.history.setClean()
        end = time.perf_counter() + 8
        session.step("opening with saved results", lambda: session.window.open(path), lambda: time.perf_counter() > end)
        session.step("closing while they are compared", session.window.close, lambda: True)
    print(f"Missed: {'; '.join(misses)}" if misses else "Every target is met.")
    return bool(misses)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
