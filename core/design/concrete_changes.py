"""The changes that may mend a check of the barrier, or of what it stands on.

Each adds concrete or steel, or anchors what is there. None changes only what a check assumes: a unit longer than was
tested, a longer yield line, an entered depth, or a part left to others.
"""

from collections.abc import Iterator

from copestone.core.design import ladders
from copestone.core.design.barrier_changes import anchoring, barrier_changes, vertical_steel
from copestone.core.design.cage_changes import cage_changes
from copestone.core.design.changes import Change, larger, thicker_barrier
from copestone.core.design.missing_parts import missing_part
from copestone.core.design.slab_changes import deeper_slab, slab_changes, standard_coping
from copestone.core.design.support_changes import (
    anchor_changes,
    deck_changes,
    deeper_support,
    footing_changes,
    new_anchors,
)
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT


def concrete_changes(section: Section, project: Project, check_id: str) -> Iterator[Change]:
    part, system = check_id.partition(".")[0], project.units
    if not section.barrier or check_id == "barrier.roadway":
        return
    if part == "path":
        yield from missing_part(section, project, check_id)
    elif part == "barrier":
        yield from barrier_changes(section, project, check_id)
    elif part in ("slab", "coping"):
        yield from slab_changes(section, project, check_id)
    elif part == "footing":
        yield from footing_changes(section, project, check_id)
    elif part == "deck":
        yield from deck_changes(section, project, check_id)
    elif part in ("anchors", "shear_key"):
        yield from anchor_changes(section, project, check_id)
    elif part == "pier":
        yield larger(section, ("pier", "offset"), "Pier offset", dim.SIZE, 20 * FT, ladders.step(system))
    elif part == "bars":
        yield from cage_changes(section, project, check_id)

    # The barrier's bars go down into what it stands on, so each part may mend the other.
    if check_id in ("coping.cut", "coping.shear"):
        yield from (*anchoring(section, project), *vertical_steel(section, project, True))
        yield thicker_barrier(section, system)
    elif check_id.endswith("anchorage"):
        yield from anchoring(section, project)
    elif check_id == "barrier.any_steel" and section.moment_slab:
        yield from (*standard_coping(section), *deeper_slab(section, system))
    if part == "barrier" and not check_id.endswith(("height", "steel", "end_length", "punching")):
        yield from (*standard_coping(section), *deeper_support(section, system))
    # A support is checked for the barrier's strength, so it waits for what gives that.
    if part in ("deck", "footing") and section.is_bolted and section.deck and not section.deck.anchors:
        yield new_anchors(section, system)
    elif part in ("deck", "footing") and not (section.barrier.vertical_bars or section.barrier.dowels):
        yield from missing_part(section, project, "path.barrier")
