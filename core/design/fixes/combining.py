"""Several changes together, where no one alone mends a check without breaking another."""

import math
from collections.abc import Callable, Iterable

from copestone.core.calc.results import Check
from copestone.core.calc.subjects import Subject
from copestone.core.design.constructability import misfits
from copestone.core.design.costs import section_cost
from copestone.core.design.fixes.attempts import Attempt, Ladder, broken, mended
from copestone.core.engine.components import BARS
from copestone.core.model.project import Project
from copestone.core.model.section import Section

_MOST_CHANGES = 6
# A check with no ratio counts as this far over its limit.
_NO_RATIO = 6.0
# Any part is better than none.
_MISSING = 1000.0
# A last resort is ranked as if it added this share to the cost.
_PREMIUM = 1.0
# Of the best step's gain, what a cheaper step must make to be taken instead.
_WORTHWHILE = 0.5

Ladders = Callable[[Attempt, Subject], Iterable[Ladder]]


def _strengths(section: Section) -> list[float]:
    overhang, panel = section.deck.overhang if section.deck else None, section.wall.panel if section.wall else None
    parts = (section.barrier, section.moment_slab, section.footing, overhang, panel)
    return [part.concrete_strength for part in parts if part]


def is_last_resort(section: Section, before: Section) -> bool:
    """Stronger concrete has no price of its own, and another profile is not the one that was crash-tested."""
    stronger = any(now > was for now, was in zip(_strengths(section), _strengths(before), strict=False))
    return stronger or bool(section.barrier and before.barrier and section.barrier.corners != before.barrier.corners)


def together(
    start: Attempt, subject: Subject, first: list[Ladder], ladders: Ladders, project: Project
) -> Attempt | None:
    """Takes, each time, the step that does the most for its cost. `first` holds the steps that were already tried."""

    def left(attempt: Attempt) -> list[Check]:
        own = attempt.results.checks.get(subject.id)
        others = broken(start.section, start.results, attempt.section, attempt.results)
        return [own, *others] if own and own.status != "pass" else others

    def shortfall(attempt: Attempt) -> float:
        checks = left(attempt)
        over = [math.log(min(max(check.ratio or _NO_RATIO, 1.0), _NO_RATIO)) + 0.02 for check in checks]
        if any(check.id == subject.id and check.status == "incomplete" for check in checks):
            return _MISSING
        return sum(over) + 0.1 * len(misfits(attempt.section)) * any(check.subject.is_a(BARS) for check in checks)

    def cost(attempt: Attempt) -> float:
        return section_cost(attempt.section, project) * (1 + _PREMIUM * is_last_resort(attempt.section, start.section))

    now, choices = start, first
    for _ in range(_MOST_CHANGES):
        short, price = shortfall(now), cost(now)
        tried = [one for ladder in choices for one in ladder.tried.values() if one]
        done = [one for one in tried if not left(one) and mended(subject, start.results, one.results)]
        if done and now is not start:
            return min(done, key=cost)
        options = [(short - shortfall(one), one) for one in tried if left(one)]
        if not (best := max((gain for gain, _ in options), default=0.0)) > 1e-3:
            return None
        if short == _MISSING:
            now = min((one for _, one in options), key=lambda one: (round(shortfall(one), 2), cost(one)))
        else:
            worthwhile = ((gain, one) for gain, one in options if gain >= _WORTHWHILE * best)
            _, now = max(worthwhile, key=lambda pair: pair[0] / max(cost(pair[1]) - price, 1e-3 * price))
        now = next(ladder for ladder in choices if any(one is now for one in ladder.tried.values())).as_good(
            now, shortfall
        )
        if not left(now):
            return now if len(now.told) > 1 else None
        worst = max(left(now), key=lambda check: check.ratio or _NO_RATIO)
        choices = list(ladders(now, worst.subject))
        for ladder in choices:
            ladder.smallest(worst.subject)
    return None
