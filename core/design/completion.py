"""From a barrier that passes inside a unit to a whole section: its end region, then its footing."""

import math
from typing import NamedTuple

from copestone.core.calc.steps import Message, Value, say
from copestone.core.design import ladders
from copestone.core.design.barrier_grid import Candidate, bars_like, grid, stirrups_like
from copestone.core.design.costs import ranking_prices
from copestone.core.design.footing_search import cheapest_footing
from copestone.core.design.ranges import Ranges, barrier_of, checked
from copestone.core.design.trial import not_passing, verified, with_true_depth
from copestone.core.engine.concrete.barrier import END
from copestone.core.engine.loads import Loads, loads_for
from copestone.core.engine.section import check_section
from copestone.core.errors import InputError
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch.sizes import sizes
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System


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


def end_length(critical_length: float, system: System) -> float:
    return ladders.rounded_up(critical_length, ladders.length_step(system))


def with_bars(section: Section, inside: Candidate, end: Candidate, system: System) -> Section:
    """The section's barrier with the bars of two regions, which need no end region if they are the same."""
    barrier = barrier_of(section)
    differs = (end.stirrup_size, end.stirrup_spacing) != (inside.stirrup_size, inside.stirrup_spacing)
    changed = barrier.but(
        vertical_bars=stirrups_like(barrier, inside.stirrup_size, inside.stirrup_spacing),
        end_vertical_bars=stirrups_like(barrier, end.stirrup_size, end.stirrup_spacing, True) if differs else None,
        end_length=end_length(end.critical_length, system) if differs else None,
        longitudinal_bars=bars_like(barrier, inside.bar_size, inside.bar_count),
        bars=(),
        moments=None,
        end_moments=None,
    )
    return section.but(barrier=changed)


def complete(section: Section, project: Project, candidate: Candidate, ranges: Ranges) -> Completed:
    loaded(section)
    before, notes = barrier_of(section), []
    if before.moments or before.end_moments:
        notes.append(say("The typed moments are dropped: the bars give them now."))
    if before.bars:
        notes.append(say("The pattern of longitudinal bars replaces those that were placed by hand."))
    changed = _with_ends(at_width(section, project, candidate.width), project, candidate, checked(ranges), notes)
    if changed.footing:
        changed = _with_footing(changed, project, candidate.stirrup_size, notes)
    verified(changed, section, project)
    return Completed(changed, tuple(notes), tuple(not_passing(check_section(changed, project, searches=False))))


def _with_ends(section: Section, project: Project, inside: Candidate, ranges: Ranges, notes: list[Message]) -> Section:
    def at_an_end(stirrup_sizes: tuple[str, ...], spacings: tuple[float, ...], of: Section) -> list[Candidate]:
        choices = Ranges((inside.width,), stirrup_sizes, spacings, (inside.bar_size,), (inside.bar_count,))
        return grid(of, inside.width, choices, ranking_prices(project), END, lambda: None)

    uniform = with_bars(section, inside, inside, project.units)
    if at_an_end((inside.stirrup_size,), (inside.stirrup_spacing,), uniform)[0].passes:
        notes.append(say("The same stirrups pass at an end, so there is no end region."))
        return uniform
    ends = at_an_end(ranges.stirrup_sizes, ranges.stirrup_spacings, section)
    if passing := [end for end in ends if end.passes]:
        end = min(passing, key=lambda end: end.cost)
    else:
        end = max(ends, key=lambda end: end.capacity)
        notes.append(say("No stirrups in the ranges pass at an end. The strongest are taken."))
    changed = with_bars(section, inside, end, project.units)
    if reach := barrier_of(changed).end_length:
        spacing, length = Value(end.stirrup_spacing, dim.SIZE), Value(reach, dim.LENGTH)
        notes.append(say("{} end stirrups at {}, for {} from each end and joint.", end.stirrup_size, spacing, length))
        if section.unit_length and 2 * reach >= section.unit_length:
            notes.append(say("The two end regions fill the precast unit."))
    return changed


def _with_footing(section: Section, project: Project, like: str, notes: list[Message]) -> Section:
    found = cheapest_footing(section, project, like=like)
    if not found:
        notes.append(say("No footing within reach passes, so it is left as it was."))
        return section
    assert found.footing and section.footing
    if section.footing.bars:
        notes.append(say("Patterns replace the footing's bars that were placed by hand."))
    width, depth = Value(found.footing.width, dim.SIZE), Value(found.footing.depth, dim.SIZE)
    notes.append(say("A footing {} wide and {} deep. The soil around it is not checked.", width, depth))
    return found
