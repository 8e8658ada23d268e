"""All of a section's bars. Patterns follow the outlines; placed bars stay where they were put."""

from typing import Any, NamedTuple

import shapely

from copestone.core.memo import for_the_same_object, remembered
from copestone.core.model.barrier import Barrier
from copestone.core.model.part import Path
from copestone.core.model.section import SUPPORTS, Section
from copestone.core.sketch import polygon
from copestone.core.sketch.placing import concrete_outlines
from copestone.core.sketch.rebar import barrier as in_barrier
from copestone.core.sketch.rebar import faults, supports
from copestone.core.sketch.rebar import slab as in_slab
from copestone.core.sketch.rebar.barrier import Below
from copestone.core.sketch.rebar.faults import NO_ROOM, BarFault
from copestone.core.sketch.rebar.paths import BarPath, LongitudinalBar
from copestone.core.sketch.rebar.placed import placed_path
from copestone.core.sketch.slab_shape import facing_thickness, slab_shape
from copestone.core.sketch.solids import joined, joined_ring
from copestone.core.units.registry import KSI

# The concrete that is taken for a deck whose overhang is not described.
USUAL_DECK_STRENGTH = 4 * KSI


class Cage(NamedTuple):
    longitudinal: tuple[LongitudinalBar, ...]
    transverse: tuple[BarPath, ...]
    faults: tuple[BarFault, ...]


def without_wall(section: Section) -> Section:
    """The barrier and what it stands on, which stay the same while the wall is dragged. The panel keeps its size."""
    slab, thickness = section.moment_slab, facing_thickness(section)
    if slab and slab.panel_thickness != thickness:
        slab = slab.but(panel_thickness=thickness)
    return section.but(moment_slab=slab, wall=None, dynamics=None)


def below(section: Section) -> Below | None:
    """What the barrier's bars go down into, if that is described."""
    barrier, deck = section.barrier, section.deck
    assert barrier
    if own := section.moment_slab or section.footing:
        strength, cover = own.concrete_strength, own.cover
    elif deck and deck.overhang:
        strength, cover = deck.overhang.concrete_strength, deck.overhang.bottom_cover
    elif deck:
        strength, cover = USUAL_DECK_STRENGTH, barrier.cover
    else:
        return None
    return Below(joined_ring(concrete_outlines(section)), strength, cover, section.is_bolted)


def cage(section: Section, end: bool = False) -> Cage:
    """The bars of an interior segment, or of an end segment."""
    return _cages(section)[end]


@for_the_same_object
def _cages(section: Section) -> tuple[Cage, Cage]:
    bare = without_wall(section)
    parts = {name: getattr(bare, name) for name in ("barrier", *SUPPORTS)}
    if slab := bare.moment_slab:
        # No bar in the section depends on the slab's length, which changes at every joint of a wall.
        parts["moment_slab"] = slab.but(length=1.0)
    concrete = Section.model_construct(name="", **parts)
    interior = _cage(concrete, False)
    return interior, _cage(concrete, True) if section.has_end_region else interior


class _Bars:
    """Collects bars, and notes each pattern that has no room."""

    def __init__(self) -> None:
        self.longitudinal: list[LongitudinalBar] = []
        self.transverse: list[BarPath] = []
        self.faults: list[BarFault] = []

    def across(self, source: Path, *bars: BarPath | None, assumed: bool = False) -> None:
        self.transverse += filter(None, bars)
        if not any(bars) and not assumed:
            self.faults.append(BarFault(NO_ROOM, source))

    def along(self, source: Path, bars: tuple[LongitudinalBar, ...], count: int) -> None:
        self.longitudinal += bars
        if sum(not bar.placed for bar in bars) < count:
            self.faults.append(BarFault(NO_ROOM, source))


@remembered
def _cage(section: Section, end: bool) -> Cage:
    barrier = section.barrier
    if not barrier:
        return Cage((), (), ())
    support, bars = below(section), _Bars()
    concrete = joined(concrete_outlines(section)) if support else _on_nothing(barrier)
    covers = {"barrier": min(barrier.cover, support.cover) if support else barrier.cover}
    _barrier(bars, barrier, support, concrete, end)
    if section.moment_slab:
        covers["moment_slab"] = section.moment_slab.cover
        _slab(bars, section, concrete)
    if footing := section.footing:
        covers["footing"] = footing.cover
        ties, along = supports.footing_bars(footing, end)
        if ties:
            bars.across(("footing", "stirrups"), supports.footing_stirrup(section, end))
        count = along.count if along else 0
        bars.along(("footing", "longitudinal_bars"), supports.footing_longitudinal(section, end), count)
    if section.deck and (overhang := section.deck.overhang):
        covers["deck"] = min(overhang.cover, overhang.bottom_cover)
        bars.transverse += supports.deck_bars(section, end)
    found = list(faults.cover_faults(concrete, bars.longitudinal, bars.transverse, covers))
    # Bars that the file never described are left out where they do not fit.
    misfits = [fault.bar for fault in found if isinstance(fault.bar, BarPath) and fault.bar.assumed]
    transverse = tuple(bar for bar in bars.transverse if bar not in misfits)
    found = [fault for fault in found if fault.bar not in misfits]
    found += [*faults.crowded(bars.longitudinal), *faults.congested(transverse), *faults.tight_bends(transverse)]
    found += [*faults.narrow_tops(transverse), *faults.stacked_hooks(transverse)]
    found += faults.clashes(bars.longitudinal, transverse)
    return Cage(tuple(bars.longitudinal), transverse, (*bars.faults, *found))


def _on_nothing(barrier: Barrier) -> Any:
    """With no support drawn, all below the base is taken to be concrete."""
    back, toe = polygon.base_corners(barrier.corners)
    ground = shapely.box(back[0] - 1e3, back[1] - 1e3, toe[0] + 1e3, max(back[1], toe[1]) + polygon.TOUCH)
    return shapely.Polygon(shapely.union(joined((barrier.corners,)), ground).exterior)


def _barrier(bars: _Bars, barrier: Barrier, support: Below | None, concrete: Any, end: bool) -> None:
    if pattern := in_barrier.vertical_bars(barrier, end):
        source = ("barrier", "end_vertical_bars" if end and barrier.end_vertical_bars else "vertical_bars")
        bars.across(source, *in_barrier.vertical(barrier, pattern, support, source))
        if pattern.lap and pattern.lap < faults.SHORTEST_LAP:
            bars.faults.append(BarFault(faults.SHORT_LAP, source, polygon.base_corners(barrier.corners)[1]))
    count = barrier.longitudinal_bars.count if barrier.longitudinal_bars else 0
    bars.along(("barrier", "longitudinal_bars"), in_barrier.longitudinal(barrier, end), count)
    setting = in_barrier.setting_of(barrier)
    if support:
        setting = setting._replace(concrete_strength=min(setting.concrete_strength, support.strength))
    for index, dowel in enumerate(barrier.dowels):
        source_of_one = ("barrier", "dowels", index)
        bars.transverse.append(placed_path(dowel, source_of_one, concrete, setting, None if support else barrier.base))


def _slab(bars: _Bars, section: Section, concrete: Any) -> None:
    barrier, slab, shape = section.barrier, section.moment_slab, slab_shape(section)
    assert barrier and slab
    if top := slab.transverse_bars:
        bars.across(in_slab.TOP_BARS, in_slab.top_bar(slab, shape, top))
    if bottom := slab.bottom_bars:
        bars.across(("moment_slab", "bottom_bars"), in_slab.bottom_bar(slab, shape, bottom), assumed=bottom.assumed)
    if ties := slab.coping_bars:
        bars.across(("moment_slab", "coping_bars"), in_slab.coping_tie(slab, shape, ties), assumed=ties.assumed)
    for index, dowel in enumerate(slab.dowels):
        setting = in_slab.setting_of(slab)
        if max(y for _, y in dowel.points) > barrier.base:
            setting = setting._replace(concrete_strength=min(slab.concrete_strength, barrier.concrete_strength))
        bars.transverse.append(placed_path(dowel, ("moment_slab", "dowels", index), concrete, setting, None))
    bars.longitudinal += (
        LongitudinalBar(bar.position, bar.section, ("moment_slab", "bars", index), True)
        for index, bar in enumerate(slab.bars)
    )
    for name, mat in (
        ("longitudinal_bars", slab.longitudinal_bars),
        ("bottom_longitudinal_bars", slab.bottom_longitudinal_bars),
    ):
        if mat:
            bars.along(("moment_slab", name), in_slab.mat_bars(slab, mat, name == "longitudinal_bars"), mat.count)
    if along := slab.coping_longitudinal_bars:
        found = in_slab.coping_longitudinal(slab, shape, along, bars.transverse)
        bars.along(("moment_slab", "coping_longitudinal_bars"), found, along.count)
    if dowels := slab.joint_dowels:
        bars.along(in_slab.JOINT_DOWELS, in_slab.joint_dowels(slab, dowels), dowels.count)
