"""Kills a process at random moments while it saves and upgrades, and looks for lost work. It needs fork.

.venv/bin/python tests/benchmarks/kills.py [KILLS]

It exits with 1 if a file does not then hold the last save that was reported done, or the one that was under way.
"""

import os
import random
import select
import signal
import sys
import tempfile
import time
import traceback
from collections import Counter
from functools import cache
from pathlib import Path

from copestone.core.storage import disk, files
from copestone.core.version import FORMAT

OLDER = Path(__file__).parents[1] / "fixtures" / "format-1.copestone"
WRITING, DONE = b"w", b"d"


@cache
def original():
    return files.read(OLDER)


def version(number):
    return original().project.but(name=f"Save {number}")


@cache
def encoded(number):
    return files.encode(version(number), OLDER, original().outcomes)


def save_until_killed(path, pipe, upgrades, in_place):
    """An upgrade is the whole of it: open, encode, write. The saves that follow are encoded already."""
    if in_place:
        disk.copy_access = lambda *_: False  # As for a colleague's file.
    assert disk.Claim(path).take()
    for number in range(1, 10**6):
        if upgrades and number == 1:
            opened = files.read(path)
            data = files.encode(opened.project.but(name="Save 1"), path, opened.outcomes)
        else:
            data = encoded(number % 4)
        os.write(pipe, WRITING)
        disk.write_whole(path, data)
        os.write(pipe, DONE)


def killed(path, upgrades, in_place, at_the_disk, delay):
    """What the process had reported when it died. `delay` counts from its start, or else from its first write."""
    reader, writer = os.pipe()
    if not (child := os.fork()):
        try:
            save_until_killed(path, writer, upgrades, in_place)
        except BaseException:
            traceback.print_exc()
        finally:
            os._exit(1)
    os.close(writer)
    if at_the_disk:
        select.select([reader], [], [])
    time.sleep(delay)
    os.kill(child, signal.SIGKILL)
    assert os.WIFSIGNALED(os.waitpid(child, 0)[1]), "it stopped before it was killed"
    with os.fdopen(reader, "rb") as pipe:
        return pipe.read()


def held(path, known):
    """The project and its format. Bytes that have been read before are not read again."""
    data = disk.read_whole(path, files.LARGEST_FILE)
    if data not in known:
        opened = files.read(path)
        known[data] = opened.project, opened.format, opened.outcomes
    return known[data]


def run(kills, folder):
    """How many kills fell where, and the faults."""
    chance, tally, faults, known = random.Random(20), Counter(), [], {}
    path, outcomes = folder / "wall.copestone", original().outcomes
    versions = [encoded(number) for number in range(4)]
    start = time.perf_counter()
    files.encode(files.read(OLDER).project, path, outcomes)
    upgrading, start = time.perf_counter() - start, time.perf_counter()
    for data in versions:
        disk.write_whole(path, data)
    writing = (time.perf_counter() - start) / len(versions)
    for number in range(kills):
        upgrades, in_place = divmod(number % 4, 2)
        path.write_bytes(OLDER.read_bytes() if upgrades else versions[0])
        # Writing is the shortest part of a save, and the only one that can do harm, so most kills are aimed at it.
        at_the_disk = chance.random() < 0.8
        delay = chance.uniform(0, writing * (1.5 if upgrades else 6) if at_the_disk else upgrading)
        said = killed(path, upgrades, in_place, at_the_disk, delay)
        done, is_writing = said.count(DONE), said.endswith(WRITING)
        allowed = [
            (version(save % 4), FORMAT, outcomes) if save or not upgrades else (original().project, 1, outcomes)
            for save in range(done, done + 1 + is_writing)
        ]
        is_torn = path.read_bytes() != disk.read_whole(path, files.LARGEST_FILE)
        try:
            found = held(path, known)
            assert found in allowed, "it holds neither the last save nor the next"
            claim = disk.Claim(path)
            assert claim.take(), "the dead process still has its lock"
            claim.release()
            assert list(folder.iterdir()) == [path], "scraps are left"
            assert held(path, known) == found, "the repair changed it"
        except Exception as error:
            faults.append(f"Kill {number}: {error}")
        moment = "with the file half rewritten" if is_torn else "in a write" if is_writing else "outside a write"
        tally["upgrade" if upgrades else "save", "rewritten" if in_place else "replaced", moment] += 1
    return tally, faults


def main(kills=1000):
    with tempfile.TemporaryDirectory() as folder:
        tally, faults = run(kills, Path(folder))
    for kind, count in sorted(tally.items()):
        print(f"{count:>5}  {', '.join(kind)}")
    print(*faults, f"{kills} kills, {len(faults)} faults", sep="\n")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
