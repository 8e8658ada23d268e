"""Fixes for a check that fails along a wall. Each is offered only if the check then passes at every station."""

from collections.abc import Callable, Iterator
from functools import reduce
from typing import NamedTuple

from copestone.core.calc.results import Results
from copestone.core.calc.steps import Message, say
from copestone.core.calc.subjects import Subject
from copestone.core.design.fixes.attempts import is_fixed, is_search
from copestone.core.design.fixes.section_fixes import Fix
from copestone.core.design.fixes.station_fixes import StationFix, station_fixes
from copestone.core.design.progress import Progress, stage, step_counter
from copestone.core.design.whole_wall.column_changes import ColumnChanges
from copestone.core.design.whole_wall.slab_joints import with_slab_joints
from copestone.core.design.whole_wall.wall_design import WALL_LOCKS, design_wall
from copestone.core.engine.components import INTERNAL, LAYOUT
from copestone.core.engine.layout.along import Along, check_layout, full_place
from copestone.core.engine.layout.columns import columns_of
from copestone.core.engine.wall.external import OVERTOPPING
from copestone.core.model.edits import put
from copestone.core.model.layout import Layout
from copestone.core.model.part import Path, at
from copestone.core.model.project import Project

# A change that is made one zone or one section at a time is made at most this often.
_MOST_STATIONS = 12


class LayoutFix(NamedTuple):
    fix: Fix
    project: Project


def layout_fixes(project: Project, path: Path, subject: Subject, progress: Progress | None = None) -> list[LayoutFix]:
    """Those that make no other check fail come first; then changes to columns or joints before those to a section."""
    stage(progress)(0.0)
    fixer = _Fixer(project, path, subject, step_counter(stage(progress), 200))
    check = fixer.before.checks.get(subject.id)
    # The profile sets the roadway, and nothing else brings the wall's top above a flood.
    if not check or check.status == "pass" or subject.is_a(OVERTOPPING):
        return []
    found = [fix for change in (*fixer.of_the_layout(), *fixer.of_sections()) if (fix := fixer.verified(*change))]
    if fixer.in_columns and all(offer.fix.breaks for offer in found):
        designed = design_wall(fixer.layout, project, frozenset(WALL_LOCKS), lambda _: fixer.advance()).layout
        found += filter(None, [fixer.verified(say("Design the wall's columns again"), put(project, path, designed))])
    stage(progress)(1.0)
    return sorted(found, key=lambda offer: bool(offer.fix.breaks))


class _Fixer:
    def __init__(self, project: Project, path: Path, subject: Subject, advance: Callable[[], None]) -> None:
        self.project, self.path, self.subject, self.advance = project, path, subject, advance
        self.layout: Layout = at(project, path)
        self.sections = [project.section(zone.section) for zone in self.layout.zones]
        self.searches = any(is_search(section, subject) for section in self.sections)
        self.before = self.check(project)
        of_a_column = subject.component.of_the_wall or subject.is_a(LAYOUT)
        self.in_columns = of_a_column and any(not column.locked for column in columns_of(self.layout, project))

    def check(self, project: Project) -> Results:
        self.advance()
        return check_layout(at(project, self.path), project, self.searches, lambda _: self.advance())

    def verified(self, words: Message, project: Project) -> LayoutFix | None:
        before, after = self.before, self.check(project)
        if not is_fixed(self.subject, before, after):
            return None
        left = [check for check in after.checks.values() if check.status != "pass"]
        broken = (check for check in left if (was := before.checks.get(check.id)) is None or was.status == "pass")
        ratio = after.checks[self.subject.id].ratio if self.subject.id in after.checks else None
        section = project.section(self.sections[0].name)
        breaks = tuple(check.subject.full_title for check in broken)
        return LayoutFix(Fix(words, section, ratio, breaks, len(left)), project)

    def of_the_layout(self) -> Iterator[tuple[Message, Project]]:
        layout, project = self.layout, self.project
        if self.in_columns:
            for words, changed in ColumnChanges(layout, project, self.subject, self.before, self.advance):
                yield words, put(project, self.path, changed)
        elif layout.is_level and (jointed := with_slab_joints(layout, project)) != layout:
            yield say("Place the slab joints again"), put(project, self.path, jointed)

    def of_sections(self) -> Iterator[tuple[Message, Project]]:
        """The fix at the governing station, made again wherever the check governs next."""
        if self.subject.is_a(LAYOUT) or (self.layout.is_level and self.subject.is_a(INTERNAL)):
            return
        for first in self._at_the_worst(self.project, self.before):
            steps = [first]
            while len(steps) < _MOST_STATIONS and not is_fixed(
                self.subject, self.before, now := self.check(steps[-1].project)
            ):
                again = (
                    one for one in self._at_the_worst(steps[-1].project, now) if one.fix.topics == first.fix.topics
                )
                if (step := next(again, None)) is None:
                    break
                steps.append(step)
            # A later step in the same section, or the same zone, replaces an earlier one.
            last = {(step.place.section, step.zone): step.fix.words for step in steps}
            yield reduce(lambda one, other: say("{}; {}", one, other), last.values()), steps[-1].project

    def _at_the_worst(self, project: Project, results: Results) -> list[StationFix]:
        along, layout = results.detail(Along), at(project, self.path)
        if not along or self.subject.id not in along.places:
            return []
        place = full_place(layout, along.places[self.subject.id], project)
        return station_fixes(project, self.path, place, self.subject, lambda _: self.advance())
