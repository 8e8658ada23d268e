"""The changes that may fix a check of the barrier, or of its support.

Each adds concrete or steel, or anchors what is there. None changes only what a check assumes: a unit longer than was
tested, a longer yield line, an entered depth, or a part left to others.
"""

from collections.abc import Iterator

from copestone.core.calc.subjects import Subject
from copestone.core.design import increments
from copestone.core.design.changes import Change, larger, stretched, thicker_barrier
from copestone.core.design.fixes.barrier_changes import anchorage_changes, barrier_changes, more_vertical_steel
from copestone.core.design.fixes.cage_changes import cage_changes
from copestone.core.design.fixes.missing_parts import missing_part
from copestone.core.design.fixes.slab_changes import deeper_slab, slab_changes, standard_coping
from copestone.core.design.fixes.support_changes import (
    anchor_changes,
    deck_changes,
    deeper_support,
    footing_changes,
    new_anchors,
)
from copestone.core.engine.components import (
    BARRIER,
    BARS,
    BOLTED_UNIT,
    COPING,
    DECK,
    FOOTING,
    LOAD_PATH,
    MOMENT_SLAB,
    PIER,
    SHEAR_KEY,
    SLAB_STRENGTH,
)
from copestone.core.engine.concrete.anchorage import anchorage_in
from copestone.core.engine.concrete.barrier.roadway import HEIGHT, LEVEL
from copestone.core.engine.concrete.barrier.strength import END_LENGTH, MINIMUM_STEEL, PUNCHING
from copestone.core.engine.concrete.coping.cuts import COPING_CUTS
from copestone.core.engine.concrete.coping.thickness import THICKNESS
from copestone.core.engine.load_path import NO_BARRIER_BARS
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.sketch.supports.registry import support_of
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT


def concrete_changes(section: Section, project: Project, subject: Subject) -> Iterator[Change]:
    part, system, support = subject.component, project.units, support_of(section)
    if not section.barrier or subject.is_a(LEVEL):
        return
    if part == LOAD_PATH:
        yield from missing_part(section, project, subject)
    elif part == BARRIER:
        yield from barrier_changes(section, project, subject)
    elif part in (MOMENT_SLAB, SLAB_STRENGTH, COPING):
        yield from slab_changes(section, project, subject)
    elif part == FOOTING:
        yield from footing_changes(section, project, subject)
    elif part == DECK:
        yield from deck_changes(section, project, subject)
    elif part in (BOLTED_UNIT, SHEAR_KEY):
        yield from anchor_changes(section, project, subject)
    elif part == PIER:
        yield larger(section, ("pier", "offset"), "Pier offset", dim.SIZE, 20 * FT, increments.step(system))
    elif part == BARS:
        yield from cage_changes(section, project, subject)
    elif support and part == support.component:
        for path in support.sizes:
            key = ".".join(map(str, (support.field, *path)))
            if key in sizes(section):
                yield stretched(section, key, lambda now: 3 * now, increments.step(system))

    # The barrier's bars go down into its support, so a change to either part may fix the other.
    if subject.is_a(*COPING_CUTS):
        yield from (*anchorage_changes(section, project), *more_vertical_steel(section, project, True))
        yield thicker_barrier(section, system)
    elif subject.is_a(anchorage_in(part)):
        yield from anchorage_changes(section, project)
    elif subject.is_a(THICKNESS) and section.moment_slab:
        yield from (*standard_coping(section), *deeper_slab(section, system))
    if part == BARRIER and not subject.is_a(HEIGHT, MINIMUM_STEEL, THICKNESS, END_LENGTH, PUNCHING):
        yield from (*standard_coping(section), *deeper_support(section, system))
    # A support is checked for the barrier's strength, so the barrier's bars or anchors are needed first.
    if part in (DECK, FOOTING) and section.is_bolted and section.deck and not section.deck.anchors:
        yield new_anchors(section, system)
    elif part in (DECK, FOOTING) and not (section.barrier.vertical_bars or section.barrier.dowels):
        yield from missing_part(section, project, NO_BARRIER_BARS)
