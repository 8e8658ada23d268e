"""Turning a pattern of longitudinal bars into bars that can be moved one by one."""

from copestone.core.model import edits
from copestone.core.model.bars import PlacedBar
from copestone.core.model.part import Path, at
from copestone.core.model.section import Section
from copestone.core.sketch.cage import cage
from copestone.core.sketch.rebar.faults import NO_ROOM
from copestone.core.sketch.rebar.slab import JOINT_DOWELS


def can_be_loosened(section: Section, source: Path) -> bool:
    """Placed bars run the whole length, so they cannot stand for joint dowels or for bars that differ at the ends."""
    part = at(section, source[:1])
    is_whole = not any(fault.kind == NO_ROOM and fault.source == source for fault in cage(section).faults)
    is_continuous = source != JOINT_DOWELS and not getattr(part, "end_longitudinal_bars", None)
    return is_whole and is_continuous and hasattr(part, "bars") and len(source) == 2


def with_loose_bars(section: Section, source: Path) -> Section:
    """The pattern's bars come after those that its part had already placed, in their own order."""
    size, path = at(section, source).size, (source[0], "bars")
    pattern = (bar for bar in cage(section).longitudinal if bar.source == source and not bar.placed)
    placed = (PlacedBar.model_construct(size=size, position=bar.position) for bar in pattern)
    return edits.put(edits.remove(section, source), path, (*at(section, path), *placed))
