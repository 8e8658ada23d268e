"""For a check that does not pass, the smallest step of each kind of change that mends it."""

from functools import reduce
from typing import NamedTuple

from copestone.core.calc.results import Results
from copestone.core.calc.steps import Message, say
from copestone.core.calc.subjects import Subject
from copestone.core.design.costs import section_cost
from copestone.core.design.fixes.attempts import Attempt, Ladder, broken, changes_for, is_search, mended
from copestone.core.design.fixes.combining import is_last_resort, together
from copestone.core.design.progress import Progress, stage, ticker
from copestone.core.engine.retaining import check_retaining
from copestone.core.engine.section import check_section
from copestone.core.model.project import Project
from copestone.core.model.section import Section


class Remedy(NamedTuple):
    """`ratio` is the mended check's; None where it no longer applies. `breaks` names what would stop passing.

    `left` counts all the checks that would still not pass.
    """

    words: Message
    section: Section
    ratio: float | None
    breaks: tuple[str, ...]
    left: int = 0


def remedies(section: Section, project: Project, subject: Subject, progress: Progress | None = None) -> list[Remedy]:
    """Best first: those that break nothing, mend most and cost least. Nothing for a check that passes."""
    searches, of_the_wall = is_search(section, subject), subject.component.of_the_wall
    stage(progress)(0.0)
    before = check_section(section, project, searches)
    if subject.id not in before.checks or before.checks[subject.id].status == "pass":
        return []
    tick = ticker(stage(progress), 60)

    def check(changed: Section) -> Results:
        tick()
        return check_retaining(changed, project, searches) if of_the_wall else check_section(changed, project, False)

    def ladders(start: Attempt, about: Subject) -> list[Ladder]:
        return [Ladder(change, start, project, check) for change in changes_for(start.section, project, about)]

    def offered(attempt: Attempt | None) -> list[Remedy]:
        """The whole engine has the last word."""
        after = check_section(attempt.section, project, searches) if attempt else before
        if not attempt or not mended(subject, before, after):
            return []
        words = reduce(lambda first, second: say("{}; {}", first, second), attempt.told.values())
        ratio = after.checks[subject.id].ratio if subject.id in after.checks else None
        breaks = tuple(other.subject.full_title for other in broken(section, before, attempt.section, after))
        left = sum(other.status != "pass" for other in after.checks.values())
        return [Remedy(words, attempt.section, ratio, breaks, left)]

    start = Attempt(section, before, {})
    first = ladders(start, subject)
    found = [remedy for ladder in first for remedy in offered(ladder.smallest(subject))]
    if not searches and all(remedy.breaks or is_last_resort(remedy.section, section) for remedy in found):
        found += offered(together(start, subject, first, ladders, project))
    stage(progress)(1.0)

    def rank(remedy: Remedy) -> tuple[bool, bool, int, float]:
        last_resort = is_last_resort(remedy.section, section)
        return bool(remedy.breaks), last_resort, remedy.left, section_cost(remedy.section, project)

    return sorted({remedy.section: remedy for remedy in found}.values(), key=rank)
