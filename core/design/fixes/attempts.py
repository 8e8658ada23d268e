"""Tries changes on a section with the engine, and finds which checks each one fixes or makes fail."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from copestone.core.calc.results import Check, Results
from copestone.core.calc.steps import Message
from copestone.core.calc.subjects import Subject
from copestone.core.design import increments
from copestone.core.design.changes import Change
from copestone.core.design.constructability import buildable
from copestone.core.design.fixes.concrete_changes import concrete_changes
from copestone.core.design.fixes.wall_changes import wall_changes
from copestone.core.engine.wall.checks import is_searched
from copestone.core.model.project import Project
from copestone.core.model.section import Section

# This many steps are quick enough to try one by one.
_FEW_STEPS = 12


def changes_for(section: Section, project: Project, subject: Subject) -> list[Change]:
    """The kinds of change that bear on one of the section's checks."""
    of_a_part = wall_changes if subject.component.of_the_wall else concrete_changes
    return [change for change in of_a_part(section, project, subject) if change.steps]


def is_search(section: Section, subject: Subject) -> bool:
    return section.wall is not None and is_searched(section.wall, subject)


def is_fixed(subject: Subject, before: Results, after: Results) -> bool:
    """A check that disappears is fixed only if its replacements pass, and no other failure is hiding it."""
    if check := after.checks.get(subject.id):
        return check.status == "pass"
    gone = before.checks.get(subject.id)

    def hides_it(other: Check) -> bool:
        worked = gone is not None and gone.demand is not None
        return worked and other.demand is None and other.subject.component.key == subject.component.key

    left = (check for check in after.checks.values() if check.status != "pass")
    return not any(check.id not in before.checks or hides_it(check) for check in left)


def newly_failing(section: Section, before: Results, changed: Section, after: Results) -> list[Check]:
    """The checks that do not pass, and that passed, were not there, or could not be worked before."""

    def former(subject: Subject) -> str:
        # A new layer renumbers those below it.
        number = subject.layer
        if not (number and section.wall and changed.wall) or len(section.wall.layers) == len(changed.wall.layers):
            return subject.id
        depth = changed.wall.layers[number - 1].depth
        was = next((place for place, layer in enumerate(section.wall.layers, 1) if layer.depth == depth), 0)
        return subject.of_layer(was).id

    return [
        check
        for check in after.checks.values()
        if check.status != "pass"
        and ((old := before.checks.get(former(check.subject))) is None or old.status not in (check.status, "fail"))
    ]


class Attempt(NamedTuple):
    """A section and its results. `descriptions` holds the words of each change that led to it, by topic."""

    section: Section
    results: Results
    descriptions: dict[str, Message]


class ChangeTrials:
    """The steps of one change from `start`. Each is checked at most once."""

    def __init__(self, change: Change, start: Attempt, project: Project, check: Callable[[Section], Results]) -> None:
        self.change, self.start, self.project, self.check = change, start, project, check
        self.tried: dict[int, Attempt | None] = {}

    def at(self, index: int) -> Attempt | None:
        """None if the step cannot be built."""
        if index not in self.tried:
            change, step = self.change, self.change.steps[index]
            found = buildable(partial(change.apply, step), self.start.section, self.project)
            descriptions = (
                {change.topic or change.key.removesuffix(".less"): change.words(step, found)} if found else {}
            )
            self.tried[index] = (
                Attempt(found, self.check(found), self.start.descriptions | descriptions) if found else None
            )
        return self.tried[index]

    def smallest(self, subject: Subject) -> Attempt | None:
        """The first step that fixes the check."""

        def passes(index: int) -> bool:
            tried = self.at(index)
            return tried is not None and is_fixed(subject, self.start.results, tried.results)

        def far_enough(index: int) -> bool:
            """A step that cannot be built, or that loses the check, may be too far."""
            tried = self.at(index)
            return tried is None or subject.id not in tried.results.checks or passes(index)

        steps = range(len(self.change.steps))
        # Products come in order of price, which says nothing of their strength.
        if self.change.in_turn or self.change.key == "product":
            index = next(filter(passes, steps), None)
        elif not far_enough(0) and self._no_better(subject) and not far_enough(steps[-1]):
            return None
        elif len(steps) <= _FEW_STEPS and not is_search(self.start.section, subject):
            index = next(filter(passes, steps), None)  # A ratio may fall and rise again.
        else:
            index = increments.first(steps, far_enough)
            if index is not None and not passes(index):
                # Larger steps may be buildable again.
                index = next(filter(passes, steps[index : index + _FEW_STEPS]), None)
        return None if index is None else self.at(index)

    def as_good(self, chosen: Attempt, shortfall: Callable[[Attempt], float]) -> Attempt:
        """The smallest step that does as well as one that was tried."""
        last, reached = next(index for index, one in self.tried.items() if one is chosen), shortfall(chosen) + 1e-3
        index = increments.first(
            range(last), lambda index: (one := self.at(index)) is not None and shortfall(one) <= reached
        )
        return chosen if index is None else self.at(index) or chosen

    def _no_better(self, subject: Subject) -> bool:
        first, was = self.at(0), self.start.results.checks[subject.id].ratio
        now = first.results.checks[subject.id].ratio if first else None
        return bool(now and was and now >= was)
