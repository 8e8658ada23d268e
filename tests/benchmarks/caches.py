"""What each cache saves: its hits times the time of a miss, as a share of the job in which it saves most.

xvfb-run -s "-screen 0 1600x1000x24" .venv/bin/python tests/benchmarks/caches.py

It exits with 1 if a cache of a project's results saves less than half a percent of every job.
"""

import sys
import time
from collections import Counter
from functools import lru_cache

from copestone.core import memo

WORTH_KEEPING = 0.005
calls, misses, seconds, sizes = Counter(), Counter(), Counter(), {}


def watched(function, size):
    named = getattr(function, "func", function)
    name = f"{(named.__module__ or 'Qt').removeprefix('copestone.')}.{named.__name__}"
    sizes[name] = size

    @lru_cache(size)
    def missed(*args, **kwargs):
        start = time.thread_time()
        try:
            return function(*args, **kwargs)
        finally:
            misses[name] += 1
            seconds[name] += time.thread_time() - start

    def called(*args, **kwargs):
        calls[name] += 1
        return missed(*args, **kwargs)

    called.cache_clear = missed.cache_clear
    return called


def jobs():
    """Imported here, so that every cache is made after the watch is set."""
    import dragging
    from walls import long_wall

    from copestone.core import api
    from copestone.core.design.search.barrier_search import search_barrier
    from copestone.core.design.search.ranges import default_ranges
    from copestone.core.design.sizing.section_sizing import size_section
    from copestone.core.engine.layout.along import check_layout
    from copestone.core.report.sheets.project_sheets import project_sheets
    from copestone.core.storage.examples import example
    from copestone.core.storage.revisions import add_revision, revision_label

    user = dragging.started()
    for name, *drag in dragging.drags(user):
        yield f"dragging: {name}", lambda drag=drag: dragging.moves(user, *drag, 40)
    user.document.history.setClean()
    user.window.close()
    pier, opening = example("pier-protection"), example("barrier-on-a-wall")
    yield "a barrier search", lambda: search_barrier(pier.sections[0], pier, default_ranges(pier.sections[0]))
    yield "sizing a section", lambda: size_section(opening.sections[0], opening)
    yield "a one-mile wall", lambda: api.check(long_wall(5280))
    ramp = example("ramp-wall")
    layout = ramp.layouts[0]
    (station, roadway, *rest), *others = layout.profile
    edits = [layout.but(profile=((station, roadway + step / 8, *rest), *others)) for step in range(20)]
    yield "raising one point of a profile", lambda: [check_layout(edit, ramp, searches=False) for edit in edits]
    revised = add_revision(opening, "First").but(name="Changed")
    yield "naming the revision at each edit", lambda: [revision_label(revised) for _ in range(5)]
    yield "the ramp's sheets", lambda: project_sheets(ramp)


def main():
    memo._cached, best = watched, {}
    for job, run in jobs():
        before, start = calls - misses, time.process_time()
        run()
        taken = time.process_time() - start
        for name, hits in (calls - misses - before).items():
            best[name] = max(best.get(name, (0.0, "")), (hits * seconds[name] / misses[name] / taken, job))
    kept = {name: best.get(name, (0.0, "")) for name, size in sizes.items() if size and name != "core.memo.of"}
    for name, (share, job) in sorted(kept.items(), key=lambda item: item[1], reverse=True):
        print(f"{name:<56}{share:>9.1%}  {job}")
    return any(share < WORTH_KEEPING for share, _ in kept.values())


if __name__ == "__main__":
    sys.exit(main())
