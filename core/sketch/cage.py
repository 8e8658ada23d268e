"""All of a section's bars. Patterns follow the outlines; placed bars stay where they were put."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import shapely

from copestone.core.memo import for_the_same_object, remembered
from copestone.core.model.barrier import Barrier
from copestone.core.model.editions import DevelopmentMethod
from copestone.core.model.outlines import base_line
from copestone.core.model.part import Path
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.placing import concrete_outlines
from copestone.core.sketch.rebar import barrier as in_barrier
from copestone.core.sketch.rebar import edited, faults
from copestone.core.sketch.rebar import slab as in_slab
from copestone.core.sketch.rebar.barrier import Below
from copestone.core.sketch.rebar.collector import BarCollector
from copestone.core.sketch.rebar.faults import BarFault
from copestone.core.sketch.rebar.paths import BarPath, LongitudinalBar
from copestone.core.sketch.rebar.placed import Bedding, placed_path
from copestone.core.sketch.solids import Solid, joined, joined_ring, solid_of
from copestone.core.sketch.supports.registry import support_of

_EMPTY = Section.model_construct(name="")


class Cage(NamedTuple):
    longitudinal: tuple[LongitudinalBar, ...]
    transverse: tuple[BarPath, ...]
    faults: tuple[BarFault, ...]


def with_development(section: Section) -> Section:
    """The section in which the barrier and the slab each name the development lengths that they would inherit."""
    barrier, slab, wall = section.barrier, section.moment_slab, section.wall
    if barrier and not barrier.development and wall and wall.code.development is not DevelopmentMethod.ACI_318:
        barrier = barrier.but(development=wall.code.development.value)
    if not (barrier and barrier.development):
        return section
    return section.but(
        barrier=barrier, moment_slab=slab and slab.but(development=slab.development or barrier.development)
    )


def without_wall(section: Section) -> Section:
    """The barrier and its support, which stay the same while the wall is dragged. The panel keeps its size."""
    section = with_development(section)
    support = support_of(section)
    parts = {support.field: support.without_wall()} if support else {}
    return section.but(**parts, wall=None, dynamics=None)


def below(section: Section) -> Below | None:
    """What the barrier's bars go down into, if that is described."""
    if not (support := support_of(section)):
        return None
    strength, cover = support.concrete()
    return Below(joined_ring(concrete_outlines(section)), strength, cover, section.is_bolted)


def cage(section: Section, end: bool = False) -> Cage:
    """The bars of an interior segment, or of an end segment."""
    return _cages(section)[end]


@for_the_same_object
def _cages(section: Section) -> tuple[Cage, Cage]:
    section = with_development(section)
    parts: dict[str, Any] = {"barrier": section.barrier}
    if support := support_of(section):
        parts[support.field] = support.for_bars()
    concrete = _EMPTY.but(**parts)
    interior = _cage(concrete, False)
    return interior, _cage(concrete, True) if section.has_end_region else interior


@remembered
def _cage(section: Section, end: bool) -> Cage:
    barrier = section.barrier
    if not barrier:
        return Cage((), (), ())
    support = below(section)
    concrete = solid_of(concrete_outlines(section)) if support else Solid(None, lambda: _without_support(barrier))
    bars = BarCollector(partial(_with_edits, section, concrete))
    covers = {"barrier": min(barrier.cover, support.cover) if support else barrier.cover}
    _barrier(bars, barrier, support, concrete, end)
    if kind := support_of(section):
        covers[kind.field] = kind.bar_cover()
        kind.add_bars(bars, concrete, end)
    found = list(faults.cover_faults(concrete, bars.longitudinal, bars.transverse, covers))
    # Bars that the file never described are left out where they do not fit.
    misfits = [fault.bar for fault in found if isinstance(fault.bar, BarPath) and fault.bar.assumed]
    transverse = tuple(bar for bar in bars.transverse if bar not in misfits)
    found = [fault for fault in found if fault.bar not in misfits]
    found += [*faults.crowded(bars.longitudinal), *faults.congested(transverse), *faults.tight_bends(transverse)]
    found += [*faults.narrow_tops(transverse), *faults.stacked_hooks(transverse)]
    found += [*faults.clashes(bars.longitudinal, transverse), *edited.short_laps(transverse)]
    if section.is_bolted:
        found += _across_the_joint(barrier, transverse)
    return Cage(tuple(bars.longitudinal), transverse, (*bars.faults, *found))


def _without_support(barrier: Barrier) -> Any:
    """With no support drawn, all below the base is taken to be concrete."""
    back, toe = polygon.base_corners(barrier.corners)
    ground = shapely.box(back[0] - 1e3, back[1] - 1e3, toe[0] + 1e3, max(back[1], toe[1]) + polygon.TOUCH)
    return shapely.Polygon(shapely.union(joined((barrier.corners,)), ground).exterior)


def _barrier(bars: BarCollector, barrier: Barrier, support: Below | None, concrete: Solid, end: bool) -> None:
    if pattern := in_barrier.vertical_bars(barrier, end):
        source = ("barrier", "end_vertical_bars" if end and barrier.end_vertical_bars else "vertical_bars")
        bars.across(source, *in_barrier.vertical(barrier, pattern, support, source))
        if pattern.lap and pattern.lap < faults.SHORTEST_LAP:
            bars.faults.append(BarFault(faults.SHORT_LAP, source, polygon.base_corners(barrier.corners)[1]))
    count = barrier.longitudinal_bars.count if barrier.longitudinal_bars else 0
    bars.along(("barrier", "longitudinal_bars"), in_barrier.longitudinal(barrier, end), count)
    for index, dowel in enumerate(barrier.dowels):
        bars.transverse.append(placed_path(dowel, ("barrier", "dowels", index), *_bedding(barrier, support, concrete)))


def _bedding(barrier: Barrier, support: Below | None, concrete: Solid) -> Bedding:
    setting = in_barrier.setting_of(barrier)
    if not support:
        return Bedding(concrete, setting, barrier.base)
    return Bedding(concrete, setting._replace(concrete_strength=min(setting.concrete_strength, support.strength)))


def _with_edits(section: Section, concrete: Solid, source: Path, bars: tuple[BarPath, ...]) -> tuple[BarPath, ...]:
    shapes = edited.edits_of(section, source)
    if not (shapes and bars and section.barrier):
        return bars
    if section.is_bolted:
        return edited.with_edits(bars, shapes, Bedding(concrete, in_barrier.setting_of(section.barrier)))
    if source[0] == "barrier":
        return edited.with_edits(bars, shapes, _bedding(section.barrier, below(section), concrete))
    assert section.moment_slab
    return edited.with_edits(bars, shapes, Bedding(concrete, in_slab.setting_of(section.moment_slab)))


def _across_the_joint(barrier: Barrier, bars: tuple[BarPath, ...]) -> Iterator[BarFault]:
    """A bolted unit is cast apart from its deck, so no bar that is drawn in it can go on into the deck."""
    base = base_line(barrier.corners)
    for bar in (bar for bar in bars if bar.source[0] == "barrier" and (bar.placed or bar.edited_from)):
        if beyond := [(x, y) for x, y in bar.drawn if y < polygon.level_at(base, x)]:
            yield BarFault(faults.OUTSIDE, bar.source, beyond[0], bar)
