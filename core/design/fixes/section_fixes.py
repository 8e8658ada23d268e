"""For a check that does not pass, the smallest step of each kind of change that fixes it."""

from functools import reduce
from typing import NamedTuple

from copestone.core.calc.results import Results
from copestone.core.calc.steps import Message, say
from copestone.core.calc.subjects import Subject
from copestone.core.design.costs import section_cost
from copestone.core.design.fixes.attempts import Attempt, ChangeTrials, changes_for, is_fixed, is_search, newly_failing
from copestone.core.design.fixes.combining import is_last_resort, together
from copestone.core.design.progress import Progress, stage, step_counter
from copestone.core.engine.retaining import check_retaining
from copestone.core.engine.section import check_section
from copestone.core.model.project import Project
from copestone.core.model.section import Section


class Fix(NamedTuple):
    """`ratio` is the fixed check's; None where it no longer applies. `breaks` names what would stop passing.

    `left` counts all the checks that would still not pass. `topics` name the kinds of change.
    """

    words: Message
    section: Section
    ratio: float | None
    breaks: tuple[str, ...]
    left: int = 0
    topics: tuple[str, ...] = ()


def fixes_for(section: Section, project: Project, subject: Subject, progress: Progress | None = None) -> list[Fix]:
    """Best first: those that make no other check fail, fix the most and cost the least. Empty for a passing check."""
    searches, of_the_wall = is_search(section, subject), subject.component.of_the_wall
    stage(progress)(0.0)
    before = check_section(section, project, searches)
    if subject.id not in before.checks or before.checks[subject.id].status == "pass":
        return []
    advance = step_counter(stage(progress), 60)

    def check(changed: Section) -> Results:
        advance()
        return check_retaining(changed, project, searches) if of_the_wall else check_section(changed, project, False)

    def trials_for(start: Attempt, about: Subject) -> list[ChangeTrials]:
        return [ChangeTrials(change, start, project, check) for change in changes_for(start.section, project, about)]

    def offered(attempt: Attempt | None) -> list[Fix]:
        """Confirms an attempt with the full set of checks."""
        after = check_section(attempt.section, project, searches) if attempt else before
        if not attempt or not is_fixed(subject, before, after):
            return []
        words = reduce(lambda first, second: say("{}; {}", first, second), attempt.descriptions.values())
        ratio = after.checks[subject.id].ratio if subject.id in after.checks else None
        breaks = tuple(other.subject.full_title for other in newly_failing(section, before, attempt.section, after))
        left = sum(other.status != "pass" for other in after.checks.values())
        return [Fix(words, attempt.section, ratio, breaks, left, tuple(attempt.descriptions))]

    start = Attempt(section, before, {})
    first = trials_for(start, subject)
    found = [fix for trials in first for fix in offered(trials.smallest(subject))]
    if not searches and all(fix.breaks or is_last_resort(fix.section, section) for fix in found):
        found += offered(together(start, subject, first, trials_for, project))
    stage(progress)(1.0)

    def rank(fix: Fix) -> tuple[bool, bool, int, float]:
        last_resort = is_last_resort(fix.section, section)
        return bool(fix.breaks), last_resort, fix.left, section_cost(fix.section, project)

    return sorted({fix.section: fix for fix in found}.values(), key=rank)
