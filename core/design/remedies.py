"""For a failing check, the smallest step of each kind of change that mends it."""

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

from copestone.core.calc.results import Check, Results
from copestone.core.calc.steps import Message
from copestone.core.design import ladders
from copestone.core.design.changes import Change
from copestone.core.design.concrete_changes import concrete_changes
from copestone.core.design.costs import section_cost
from copestone.core.design.progress import Progress, stage, ticker
from copestone.core.design.trial import buildable, full_title
from copestone.core.design.wall_changes import layer_number, wall_changes
from copestone.core.engine.retaining import check_retaining
from copestone.core.engine.section import check_concrete, check_section
from copestone.core.engine.wall.whole import is_searched
from copestone.core.model.project import Project
from copestone.core.model.section import Section

_OF_THE_WALL = ("wall", "layers", "panel", "facing", "rail")
# This many steps are quick enough to try one by one.
_FEW_STEPS = 12


class Remedy(NamedTuple):
    """`ratio` is the mended check's; None where it no longer applies. `breaks` names what would stop passing."""

    words: Message
    section: Section
    ratio: float | None
    breaks: tuple[str, ...]


def changes_for(section: Section, project: Project, check_id: str) -> list[Change]:
    """The kinds of change that bear on one of the section's checks."""
    if check_id.startswith(_OF_THE_WALL):
        found = wall_changes(section, project, check_id)
    else:
        found = concrete_changes(section, check_id, project.units)
    return [change for change in found if change.steps]


def is_search(section: Section, check_id: str) -> bool:
    return section.wall is not None and is_searched(section.wall, check_id)


def mended(check_id: str, before: Results, after: Results) -> bool:
    """A check that goes away is mended only if whatever comes in its place passes."""
    if check := after.checks.get(check_id):
        return check.status == "pass"
    return all(check.status == "pass" for key, check in after.checks.items() if key not in before.checks)


def remedies(section: Section, project: Project, check_id: str, progress: Progress | None = None) -> list[Remedy]:
    """Best first: those that break nothing, then the cheapest. Nothing for a check that does not fail."""
    searches = is_search(section, check_id)
    stage(progress)(0.0)
    before = check_section(section, project, searches)
    if check_id not in before.checks or before.checks[check_id].status != "fail":
        return []
    of_the_wall = check_id.startswith(_OF_THE_WALL)
    check = partial(check_retaining, project=project, searches=searches) if of_the_wall else check_concrete
    changes, found = changes_for(section, project, check_id), []
    for index, change in enumerate(changes):
        tick = ticker(stage(progress, index / len(changes), (index + 1) / len(changes)), 6)
        if smallest := _smallest(change, section, project, check_id, before, check, tick):
            words, changed = smallest
            after = check_section(changed, project, searches)
            ratio = after.checks[check_id].ratio if check_id in after.checks else None
            found.append(Remedy(words, changed, ratio, _breaks(section, before, changed, after)))
    stage(progress)(1.0)
    # Stronger concrete has no price of its own, so it must not win by seeming free.
    return sorted(
        found,
        key=lambda remedy: (
            bool(remedy.breaks),
            _strengths(remedy.section) != _strengths(section),
            section_cost(remedy.section, project),
        ),
    )


def _strengths(section: Section) -> list[float]:
    parts = (section.barrier, section.moment_slab, section.footing, section.wall.panel if section.wall else None)
    return [part.concrete_strength for part in parts if part]


def _smallest(
    change: Change,
    section: Section,
    project: Project,
    check_id: str,
    before: Results,
    check: Callable[[Section], Results],
    tick: Callable[[], None],
) -> tuple[Message, Section] | None:
    @cache
    def trial(index: int) -> tuple[Section, Results] | None:
        tick()
        changed = buildable(partial(change.apply, change.steps[index]), section, project)
        return (changed, check(changed)) if changed else None

    def passes(index: int) -> bool:
        tried = trial(index)
        return tried is not None and mended(check_id, before, tried[1])

    def far_enough(index: int) -> bool:
        """A step that cannot be built, or that loses the check, may be too far."""
        tried = trial(index)
        return tried is None or check_id not in tried[1].checks or passes(index)

    steps, slow = range(len(change.steps)), is_search(section, check_id)
    # Products come in order of price, which says nothing of their strength. A ratio may also fall and rise again.
    if change.key == "product" or (len(steps) <= _FEW_STEPS and not slow):
        index = next(filter(passes, steps), None)
    elif not far_enough(0) and _no_better(before.checks[check_id], trial(0)) and not far_enough(steps[-1]):
        return None
    else:
        index = ladders.first(steps, far_enough)
        if index is not None and not passes(index):
            # Larger steps may be buildable again.
            index = next(filter(passes, steps[index : index + _FEW_STEPS]), None)
    if index is None or not passes(index) or not (tried := trial(index)):
        return None
    return change.words(change.steps[index], tried[0]), tried[0]


def _no_better(check: Check, tried: tuple[Section, Results] | None) -> bool:
    now = tried[1].checks.get(check.id) if tried else None
    return bool(now and now.ratio and check.ratio and now.ratio >= check.ratio)


def _breaks(section: Section, before: Results, changed: Section, after: Results) -> tuple[str, ...]:
    """The checks that do not pass, and that either passed or were not there."""

    def former(check_id: str) -> str:
        # A new layer renumbers those below it.
        number = layer_number(check_id)
        if not (number and section.wall and changed.wall) or len(section.wall.layers) == len(changed.wall.layers):
            return check_id
        depth = changed.wall.layers[number - 1].depth
        was = next((place for place, layer in enumerate(section.wall.layers, 1) if layer.depth == depth), 0)
        return check_id.replace(f".{number}.", f".{was}.", 1)

    return tuple(
        full_title(check.subject)
        for key, check in after.checks.items()
        if check.status != "pass" and ((old := before.checks.get(former(key))) is None or old.status == "pass")
    )
