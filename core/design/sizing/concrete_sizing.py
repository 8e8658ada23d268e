"""Sizes the barrier's bars and its support. A size that no check covers is never reduced."""

from collections.abc import Callable, Iterator
from functools import partial

from copestone.core.design import increments
from copestone.core.design.constructability import all_pass, buildable, cage_faults
from copestone.core.design.costs import concrete_cost, end_share, ranking_prices
from copestone.core.design.search.barrier_grid import Candidate, grid
from copestone.core.design.search.end_region import with_bars
from copestone.core.design.search.footing_search import cheapest_footing
from copestone.core.design.search.ranges import Ranges, barrier_of, usual_sizes
from copestone.core.design.sizing.slab_sizing import cheapest_slab
from copestone.core.engine.components import BARRIER
from copestone.core.engine.concrete.barrier.roadway import HEIGHT
from copestone.core.engine.loads import loads_for
from copestone.core.engine.section import check_concrete
from copestone.core.model.bar_sizes import US_BARS, like
from copestone.core.model.barrier import Barrier
from copestone.core.model.edits import put
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.sketch.supports.registry import support_of
from copestone.core.units.registry import IN, MM

# The cheapest barrier is not always the one with the cheapest support.
_BARRIERS_TRIED = 4


def _has_only_bar_patterns(barrier: Barrier) -> bool:
    """User-defined capacities would not follow the bars, and placed bars are the designer's own."""
    own = barrier.moments or barrier.end_moments or barrier.bars or barrier.bar_edits
    return bool(barrier.vertical_bars and barrier.longitudinal_bars and not own)


def concrete_locks(section: Section) -> dict[str, str]:
    found: dict[str, str] = {}
    if section.barrier and _has_only_bar_patterns(section.barrier):
        found |= {
            "barrier.top_width": "Barrier top width",
            "barrier.stirrups": "Barrier vertical bars, including end bars",
            "barrier.longitudinal_bars": "Barrier longitudinal bars",
        }
    support = support_of(section)
    return found | support.locks() if support else found


def size_concrete(section: Section, project: Project, locks: frozenset[str], advance: Callable[[], None]) -> Section:
    """The cheapest that passes or, if none does, the one that comes nearest."""
    if loads_for(section).no_impact:
        return section
    tried = [section]
    for trial in [section, *_barriers(section, project, locks, advance)]:
        advance()
        if trial.moment_slab:
            trial = cheapest_slab(trial, project, locks, advance) or trial
        elif trial.footing:
            keep = {"footing.width", "footing.depth", "footing.bars"} if trial.footing.bars else set()
            trial = cheapest_footing(trial, project, locks | keep) or trial
        tried.append(trial)

    def rank(trial: Section) -> tuple[int, int, float]:
        left = sum(check.status != "pass" for check in check_concrete(trial).checks.values())
        return left, len(cage_faults(trial)), round(concrete_cost(trial, ranking_prices(project)), 9)

    return min(tried, key=rank)


def _barriers(section: Section, project: Project, locks: frozenset[str], advance: Callable[[], None]) -> list[Section]:
    """The cheapest few. The profile may have been crash-tested, so it grows only if no bars pass."""
    if not _has_only_bar_patterns(barrier_of(section)):
        return []
    size = sizes(section)["barrier.top_width"]
    wider = increments.above(size.value, size.value + 12 * IN, increments.step(project.units))
    found: dict[float, list[Section]] = {}

    def is_adequate(width: float) -> bool:
        trial = section if width == size.value else buildable(partial(size.to, width), section, project)
        found[width] = _cheapest(trial, width, project, locks, advance) if trial else []
        return bool(found[width])

    width = increments.first([size.value, *([] if "barrier.top_width" in locks else wider)], is_adequate)
    return found[width] if width else []


def _cheapest(
    section: Section, width: float, project: Project, locks: frozenset[str], advance: Callable[[], None]
) -> list[Section]:
    found = []
    for make in _patterns(section, width, project, locks, advance):
        advance()
        trial = buildable(make, section, project)
        if trial and all_pass(check_concrete(trial), (BARRIER,), (HEIGHT.id,)):
            found.append(trial)
        if len(found) == _BARRIERS_TRIED:
            break
    return found


def _patterns(
    section: Section, width: float, project: Project, locks: frozenset[str], advance: Callable[[], None]
) -> Iterator[Callable[[], Section]]:
    """Cheapest first, the best vertical bars for each pattern of longitudinal bars."""
    barrier, system = barrier_of(section), project.units
    vertical, along, inch = barrier.vertical_bars, barrier.longitudinal_bars, increments.step(system)
    assert vertical and along
    ranges = Ranges(
        (width,),
        usual_sizes(vertical.size),
        tuple(increments.between(4 * inch, 12 * inch, inch) + increments.between(14 * inch, 24 * inch, 2 * inch)),
        tuple(increments.bar_sizes(along.size, 11 * MM, 26 * MM)),
        tuple(range(4, 17, 2)),
    )
    if "barrier.longitudinal_bars" in locks:
        ranges = ranges._replace(bar_sizes=(along.size,), bar_counts=(along.count,))
    if "barrier.stirrups" in locks:
        patterns = [along.but(size=size, count=count) for size in ranges.bar_sizes for count in ranges.bar_counts]
        for bars in sorted(patterns, key=lambda bars: bars.count * bars.section.weight):
            yield partial(section.but, barrier=barrier.but(longitudinal_bars=bars))
        return
    priced = project.but(prices=ranking_prices(project))

    def cost(item: Candidate) -> float:
        return item.cost + (end_share(section, item.end.length) * (item.end.cost - item.cost) if item.end else 0.0)

    best: dict[tuple[str, int], Candidate] = {}
    found = grid(_with_heavy_slab_bars(section, locks), width, ranges, priced, advance)
    for item in sorted((item for item in found if item.passes), key=cost):
        best.setdefault((item.bar_size, item.bar_count), item)
    for item in best.values():
        yield partial(with_bars, section, item)


def _with_heavy_slab_bars(section: Section, locks: frozenset[str]) -> Section:
    """The slab's bars are sized after the barrier's, so they must not rule a barrier out."""
    bars = section.moment_slab.transverse_bars if section.moment_slab else None
    if not bars or "slab.bars" in locks:
        return section
    heavy = bars.but(size=like(bars.size, US_BARS["#6"].area), spacing=4 * IN)
    return put(section, ("moment_slab", "transverse_bars"), heavy)
