"""From a candidate of the search to a whole section, with its footing, that the engine has checked."""

import math
from typing import NamedTuple

from copestone.core.calc.steps import Message, Value, say
from copestone.core.design.constructability import not_passing, verified, with_true_depth
from copestone.core.design.search.barrier_grid import Candidate, bars_like, vertical_bars_like
from copestone.core.design.search.footing_search import cheapest_footing
from copestone.core.design.search.ranges import barrier_of
from copestone.core.engine.loads import Loads, loads_for
from copestone.core.engine.section import check_section
from copestone.core.errors import InputError
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.units import dimensions as dim


class Completed(NamedTuple):
    """`notes` say what was chosen and what was dropped. `unmet` names the checks that still do not pass."""

    section: Section
    notes: tuple[Message, ...]
    unmet: tuple[Message, ...]


def loaded(section: Section) -> Loads:
    """The loads on the section's barrier, or an InputError."""
    barrier_of(section)
    loads = loads_for(section)
    if reason := loads.no_impact:
        raise InputError(f"there is no load to design for. {reason.text('US')}", f"Section “{section.name}”")
    return loads


def at_width(section: Section, project: Project, width: float) -> Section:
    size = sizes(section)["barrier.top_width"]
    if math.isclose(size.value, width):
        return section
    return verified(with_true_depth(verified(size.to(width), section, project), section), section, project)


def with_bars(section: Section, candidate: Candidate) -> Section:
    """The section's barrier with the candidate's bars, and its end region if it has one."""
    barrier, end = barrier_of(section), candidate.end
    changed = barrier.but(
        vertical_bars=vertical_bars_like(barrier, candidate.vertical_size, candidate.vertical_spacing),
        end_vertical_bars=vertical_bars_like(barrier, end.size, end.spacing) if end else None,
        end_length=end.length if end else None,
        longitudinal_bars=bars_like(barrier, candidate.bar_size, candidate.bar_count),
        bars=(),
        bar_edits=(),
        moments=None,
        end_moments=None,
    )
    return section.but(barrier=changed)


def complete(section: Section, project: Project, candidate: Candidate) -> Completed:
    loaded(section)
    before, notes = barrier_of(section), []
    if before.moments or before.end_moments:
        notes.append(say("The user-defined capacities are removed. Capacities now come from the bars."))
    if before.bars:
        notes.append(say("The pattern of longitudinal bars replaces those that were placed by hand."))
    if before.bar_edits:
        notes.append(say("The pattern's own vertical bars replace those that were edited by hand."))
    if end := candidate.end:
        spacing, length = Value(end.spacing, dim.SIZE), Value(end.length, dim.LENGTH)
        notes.append(say("{} end vertical bars at {}, for {} from each end and joint.", end.size, spacing, length))
    elif candidate.passes:
        notes.append(say("The same vertical bars pass in the end segment, so there is no end region."))
    changed = with_bars(at_width(section, project, candidate.width), candidate)
    if changed.footing:
        changed = _with_footing(changed, project, candidate.vertical_size, notes)
    verified(changed, section, project)
    return Completed(changed, tuple(notes), tuple(not_passing(check_section(changed, project, searches=False))))


def _with_footing(section: Section, project: Project, like: str, notes: list[Message]) -> Section:
    found = cheapest_footing(section, project, like=like)
    if not found:
        notes.append(say("No footing in the range searched passes, so the footing is unchanged."))
        return section
    assert found.footing and section.footing
    if section.footing.bars:
        notes.append(say("Patterns replace the footing's bars that were placed by hand."))
    width, depth = Value(found.footing.width, dim.SIZE), Value(found.footing.depth, dim.SIZE)
    notes.append(say("A footing {} wide and {} deep. The soil around it is not checked.", width, depth))
    return found
