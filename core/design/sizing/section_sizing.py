"""The cheapest whole section that was found to pass: first the concrete, then the wall under it."""

from typing import NamedTuple

from copestone.core.calc.results import Results
from copestone.core.calc.steps import Message, say
from copestone.core.design.constructability import not_passing, verified
from copestone.core.design.costs import assumed_price_notes, section_cost
from copestone.core.design.progress import Progress, stage, step_counter
from copestone.core.design.sizing.concrete_sizing import concrete_locks, size_concrete
from copestone.core.design.sizing.wall_sizing import size_wall, wall_locks
from copestone.core.engine.layout.along import check_layout
from copestone.core.engine.section import check_section
from copestone.core.errors import InputError
from copestone.core.model.project import Project
from copestone.core.model.section import Section


class Sized(NamedTuple):
    """With no `section`, `results` and `cost_after` are the best attempt's. Costs are per length of wall.

    A section is sized at its own height and slab length. `unmet` holds the layouts that would not pass with it.
    """

    section: Section | None
    results: Results
    cost_before: float
    cost_after: float
    notes: tuple[Message, ...]
    unmet: dict[str, Results]


def lockable(section: Section) -> dict[str, str]:
    """All that sizing may change, by key, with its label."""
    return concrete_locks(section) | wall_locks(section)


def size_section(
    section: Section, project: Project, locks: frozenset[str] = frozenset(), progress: Progress | None = None
) -> Sized:
    known = lockable(section)
    if unknown := sorted(locks - known.keys()):
        raise InputError(f"“{unknown[0]}” cannot be locked; this section has {', '.join(known) or 'nothing to lock'}")
    # The fraction of the progress that the concrete takes.
    split = 0.0
    if section.barrier:
        split = 0.5 if section.wall else 1.0
    sized = section
    if section.barrier:
        sized = size_concrete(sized, project, locks, step_counter(stage(progress, 0.0, split), 1000))
    if section.wall:
        sized = size_wall(sized, project, locks, step_counter(stage(progress, split, 1.0), 150))
    results = check_section(verified(sized, section, project), project)
    before, after = section_cost(section, project), section_cost(sized, project)
    # The two stages are sized separately, so their result may be worse than the original section.
    if (results.status != "pass" or after > before) and (own := check_section(section, project)).status == "pass":
        sized, results, after = section, own, before
    unmet = _unmet_layouts(section, sized, project, progress) if results.status == "pass" else {}
    stage(progress)(1.0)
    notes = not_passing(results)
    if notes and section.barrier and (section.barrier.moments or section.barrier.end_moments):
        notes.append(say("A barrier with user-defined capacities is not sized."))
    if notes:
        advice = "Remove a lock, or fix" if locks else "Fix"
        notes.append(say(f"Sizing changes only the items in its list of locks. {advice} these checks first."))
    notes += assumed_price_notes(sized, project)
    return Sized(sized if results.status == "pass" else None, results, before, after, tuple(notes), unmet)


def _unmet_layouts(section: Section, sized: Section, project: Project, progress: Progress | None) -> dict[str, Results]:
    changed = project.but(sections=tuple(sized if item.name == section.name else item for item in project.sections))
    using = (layout for layout in project.layouts if any(zone.section == section.name for zone in layout.zones))
    found = {layout.name: check_layout(layout, changed, progress=stage(progress, 1.0, 1.0)) for layout in using}
    return {name: results for name, results in found.items() if results.status != "pass"}
