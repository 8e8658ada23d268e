"""Several changes together, where no single change fixes a check without making another fail."""

import math
from collections.abc import Callable, Iterable

from copestone.core.calc.results import Check
from copestone.core.calc.subjects import Subject
from copestone.core.design.constructability import cage_faults
from copestone.core.design.costs import section_cost
from copestone.core.design.fixes.attempts import Attempt, ChangeTrials, is_fixed, newly_failing
from copestone.core.engine.components import BARS
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch.supports.registry import support_of

_MAXIMUM_CHANGES = 6
# A check with no ratio counts as this far over its limit.
_NO_RATIO = 6.0
# The shortfall of a missing part, so that adding any part is an improvement.
_MISSING = 1000.0
# A last resort is ranked as if it added this share to the cost.
_PREMIUM = 1.0
# A cheaper step is taken instead if it makes this fraction of the best step's gain.
_WORTHWHILE = 0.5

TrialsFor = Callable[[Attempt, Subject], Iterable[ChangeTrials]]


def _strengths(section: Section) -> list[float]:
    support, panel = support_of(section), section.wall.panel if section.wall else None
    found = [section.barrier.concrete_strength] if section.barrier else []
    if support:
        found.append(support.concrete().strength)
    return [*found, panel.concrete_strength] if panel else found


def is_last_resort(section: Section, before: Section) -> bool:
    """Stronger concrete and a special panel have no price, and another profile is not the one that was crash-tested."""
    if section.wall and before.wall and section.wall.panel != before.wall.panel:
        return True
    stronger = any(now > was for now, was in zip(_strengths(section), _strengths(before), strict=False))
    return stronger or bool(section.barrier and before.barrier and section.barrier.corners != before.barrier.corners)


def together(
    start: Attempt, subject: Subject, first: list[ChangeTrials], trials_for: TrialsFor, project: Project
) -> Attempt | None:
    """Takes, each time, the step that does the most for its cost. `first` holds the steps that were already tried."""

    def left(attempt: Attempt) -> list[Check]:
        own = attempt.results.checks.get(subject.id)
        others = newly_failing(start.section, start.results, attempt.section, attempt.results)
        return [own, *others] if own and own.status != "pass" else others

    def shortfall(attempt: Attempt) -> float:
        checks = left(attempt)
        over = [math.log(min(max(check.ratio or _NO_RATIO, 1.0), _NO_RATIO)) + 0.02 for check in checks]
        if any(check.id == subject.id and check.status == "incomplete" for check in checks):
            return _MISSING
        if any(check.subject.is_a(BARS) for check in checks):
            return sum(over) + 0.1 * len(cage_faults(attempt.section))
        return sum(over)

    def cost(attempt: Attempt) -> float:
        price = section_cost(attempt.section, project)
        return price * (1 + _PREMIUM) if is_last_resort(attempt.section, start.section) else price

    now, choices = start, first
    for _ in range(_MAXIMUM_CHANGES):
        short, price = shortfall(now), cost(now)
        tried = [one for trials in choices for one in trials.tried.values() if one]
        done = [one for one in tried if not left(one) and is_fixed(subject, start.results, one.results)]
        if done and now is not start:
            return min(done, key=cost)
        options = [(short - shortfall(one), one) for one in tried if left(one)]
        best = max((gain for gain, _ in options), default=0.0)
        if not best > 1e-3:
            return None
        if short == _MISSING:
            now = min((one for _, one in options), key=lambda one: (round(shortfall(one), 2), cost(one)))
        else:
            worthwhile = ((gain, one) for gain, one in options if gain >= _WORTHWHILE * best)
            _, now = max(worthwhile, key=lambda pair: pair[0] / max(cost(pair[1]) - price, 1e-3 * price))
        chosen = next(trials for trials in choices if any(one is now for one in trials.tried.values()))
        now = chosen.as_good(now, shortfall)
        if not left(now):
            return now if len(now.descriptions) > 1 else None
        worst = max(left(now), key=lambda check: check.ratio or _NO_RATIO)
        choices = list(trials_for(now, worst.subject))
        for trials in choices:
            trials.smallest(worst.subject)
    return None
