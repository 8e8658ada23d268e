"""The words that go with a section's bars."""

from collections.abc import Iterator

from copestone.core.model.section import Section
from copestone.core.sketch.rebar.barrier import vertical_bars
from copestone.core.sketch.rebar.supports import footing_bars
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity


def bar_notes(section: Section, end: bool, system: System) -> Iterator[str]:
    """What a section cannot show: the bars' sizes, and spacings along the wall."""
    barrier, slab, footing = section.barrier, section.moment_slab, section.footing
    parts = [("Barrier", vertical_bars(barrier, end), barrier.longitudinal_bars)] if barrier else []
    parts_below = [("Slab", slab.transverse_bars, slab.longitudinal_bars)] if slab else []
    parts_below += [("Footing", *footing_bars(footing, end))] if footing else []
    for name, across, along in (*parts, *parts_below):
        words = [f"{across.size} at {quantity(across.spacing, dim.SIZE, system)}"] if across else []
        words += [f"{along.count} × {along.size} along the wall"] if along else []
        if words:
            yield f"{name}: {'; '.join(words)}"
    if end and barrier and barrier.end_length:
        yield f"For {quantity(barrier.end_length, dim.LENGTH, system)} from each end and joint"
