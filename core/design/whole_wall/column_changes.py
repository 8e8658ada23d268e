"""Changes to every column in which one kind of check fails, in the order in which an engineer would make them.

A locked column is never changed.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import groupby

import numpy as np

from copestone.core.calc.results import Results
from copestone.core.calc.steps import Message, Value, say
from copestone.core.calc.subjects import Subject
from copestone.core.design import increments
from copestone.core.design.whole_wall.column_sizing import ColumnDesign, ColumnSizer
from copestone.core.design.whole_wall.lengths import cheapest_lengths
from copestone.core.design.whole_wall.runs import with_columns
from copestone.core.design.whole_wall.slips import SlipDesigner, SlipEffort
from copestone.core.design.whole_wall.trials import BLANK_RUN, ColumnJudge, tallest_place, ties_of, with_ties
from copestone.core.engine.components import BLOCK_FACING, EXTERNAL, LAYOUT, PANEL, PANEL_FACING
from copestone.core.engine.layout.along import Along
from copestone.core.engine.layout.column_checks import score_places
from copestone.core.engine.layout.column_notes import column_faults
from copestone.core.engine.layout.columns import Column, columns_of, laid
from copestone.core.engine.layout.heights import job_at
from copestone.core.engine.layout.places import places_of
from copestone.core.engine.wall.checks import is_searched, search_backfill, search_slips
from copestone.core.engine.wall.external import GROUND_RULES
from copestone.core.engine.wall.layers import TOP_LAYER
from copestone.core.engine.wall.slip import COMPOUND, GLOBAL
from copestone.core.model.layout import ColumnRun, Layout
from copestone.core.model.project import Project
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT, IN

_MOST_PAD_STEPS, _MOST_ADDED_LENGTH = 4, 24 * FT
# One search stands for the columns like it that are up to this much lower.
_BAND = 12 * IN


class ColumnChanges:
    """`results` are the layout's, with the searches if `subject` needs them."""

    def __init__(
        self, layout: Layout, project: Project, subject: Subject, results: Results, advance: Callable[[], None]
    ) -> None:
        self.layout, self.project, self.subject, self.advance = layout, project, subject, advance
        self.judge, self.columns = ColumnJudge(project), columns_of(layout, project)
        walls = (project.section(name).wall for name in {column.section for column in self.columns})
        self.searched = any(wall and is_searched(wall, subject) for wall in walls)
        if self.searched and (along := results.detail(Along)):
            failing = [each.column for each in along.columns if each.status != "pass"]
        else:
            failing = [column for column, fails in zip(self.columns, self._fail(self.columns), strict=True) if fails]
        self.failing = [column for column in failing if not column.locked]

    def __iter__(self) -> Iterator[tuple[Message, Layout]]:
        subject, ground = self.subject, self.subject.is_a(*GROUND_RULES)
        changes = (
            (self._raised, subject.is_a(PANEL, PANEL_FACING, BLOCK_FACING, TOP_LAYER, COMPOUND) or subject.layer == 1),
            (self._stronger, bool(subject.layer) or subject.is_a(COMPOUND, LAYOUT)),
            (
                self._longer,
                bool(subject.layer) or (subject.is_a(EXTERNAL) and not ground and not subject.is_a(TOP_LAYER)),
            ),
            (self._lower, ground or subject.is_a(PANEL, GLOBAL)),
        )
        for change, applies in changes:
            if applies and self.failing and (found := change()):
                words, columns = found
                count = "1 column" if len(columns) == 1 else f"{len(columns)} columns"
                ordered = sorted(columns, key=lambda column: column.index)
                yield say("{} in {}", words, count), with_columns(self.layout, ordered, self.project)

    def _fail(self, columns: Iterable[Column]) -> list[bool]:
        """Whether each has a check of the subject's kind, in any layer, that does not pass."""
        self.advance()
        found = []
        for _, group in groupby(columns, key=lambda column: column.section):
            some = list(group)
            if self.searched:
                found += [self._slips(column) for column in some]
            elif self.subject.is_a(LAYOUT):
                found += [any(fault.subject.is_a(self.subject) for fault in column_faults(one)) for one in some]
            else:
                subjects, table = score_places([place for one in some for place in places_of(one)], self.project)
                worst = iter(table[[other.is_a(self.subject) for other in subjects]].max(axis=0, initial=0.0))
                found += [max(next(worst) for _ in one.rows) > 1 for one in some]
        return found

    def _slips(self, column: Column) -> bool:
        job, subject = job_at(tallest_place(column), self.project), self.subject
        kinds = tuple(kind for kind in (GLOBAL, COMPOUND) if subject.is_a(kind))
        check = (search_slips(job, kinds, subject.limit_state) if kinds else search_backfill(job)).checks.get(
            subject.id
        )
        return check is not None and check.status != "pass"

    def _first(self, column: Column, runs: Iterable[ColumnRun]) -> Column | None:
        """The column with the first of `runs` that fixes it."""
        trials = [laid(column.bay, run) for run in runs]
        if self.searched:
            return increments.first(trials, lambda trial: not self._fail([trial])[0])
        return next((trial for trial, fails in zip(trials, self._fail(trials), strict=True) if not fails), None)

    def _retied(self, column: Column) -> tuple[ColumnSizer, ColumnDesign]:
        """A course keeps its ties if they pass, and otherwise takes the cheapest that do."""
        self.advance()
        sizer = ColumnSizer(column.bay, self.judge, [column.length])
        design = sizer.design_for(_run(column))
        ties = [
            own if own in options else options[0] for own, options in zip(ties_of(column), design.options, strict=True)
        ]
        return sizer, sizer.with_ties(design, ties)

    def _with_ties_too(self, words: str, columns: list[Column | None]) -> tuple[Message, list[Column]] | None:
        """A change that moves a layer may need more ties with it."""
        changed = [column for column in columns if column]
        retied = [self._retied(column)[1].column for column in changed]
        more = any(ties_of(new) != ties_of(old) for new, old in zip(retied, changed, strict=True))
        return (say(words + ", and add ties," * more), retied) if changed else None

    def _raised(self) -> tuple[Message, list[Column]] | None:
        def raised(column: Column) -> Column | None:
            if not column.courses:
                return None
            depth = max(column.roadway) - column.courses[0].elevation - column.bay.rules.underside
            depths = increments.below(depth, column.facing.clearance, increments.step(self.project.units))
            # A new top row renumbers the layers, and takes the ties of the course below it.
            ties = ties_of(column)
            run = _run(column) if column.courses[0].is_top_row else with_ties(_run(column), [ties[0], *ties])
            # A search is slow, so it tries only the highest row.
            runs = (run.but(top_row=each) for each in (depths[-1:] if self.searched else depths))
            return self._first(column, (run for run in runs if laid(column.bay, run).courses[0].is_top_row))

        return self._with_ties_too("Raise the top layer", list(map(raised, self.failing)))

    def _stronger(self) -> tuple[Message, list[Column]] | None:
        slips = SlipDesigner(self.judge, _BAND, self.advance, self.subject.limit_state)
        changed, products = [], False
        for column in sorted(self.failing, key=lambda column: -(tallest_place(column).height or 0.0)):
            sizer, design = self._retied(column)
            if self.searched:
                sizer.keep(0, design)
                slips.strengthen(sizer, 0, SlipEffort.SHARED)
                design = sizer.design(0)
            if ties_of(design.column) != ties_of(column):
                changed.append(design.column)
                products |= any(
                    new.product != old.product for new, old in zip(design.column.courses, column.courses, strict=True)
                )
        return (say("Use stronger reinforcement" if products else "Add ties"), changed) if changed else None

    def _longer(self) -> tuple[Message, list[Column]] | None:
        """Each run of one length is stepped again, so that no new run is too short."""
        facing, changed = self.columns[0].facing, []
        step, failing = facing.step_of_length(self.project.units), {column.index for column in self.failing}
        for (length, locked, _), group in groupby(
            enumerate(self.columns), key=lambda pair: (pair[1].length, pair[1].locked, pair[1].index - pair[0])
        ):
            stretch = [column for _, column in group]
            short = [column for column in stretch if column.index in failing]
            if locked or not short:
                continue
            lengths = [length, *increments.above(length, min(length + _MOST_ADDED_LENGTH, 300 * FT), step)]
            # A search is slow, so the tallest column stands for its run.
            asked = [max(short, key=lambda column: tallest_place(column).height or 0.0)] if self.searched else short
            fixed = [self._first(column, (_run(column).but(length=each) for each in lengths[1:])) for column in asked]
            needs = [column.length if column else length for column in fixed]
            needed = dict(zip((column.index for column in short), needs * (len(short) // len(asked)), strict=True))
            options = np.array(lengths)
            costs = [np.where(options >= needed.get(column.index, 0.0), options, np.inf) for column in stretch]
            chosen = cheapest_lengths(costs, [stretch[0].start, *(one.end for one in stretch)], facing.shortest_run)
            changed += [
                laid(one.bay, _run(one).but(length=lengths[i])) for one, i in zip(stretch, chosen, strict=True) if i
            ]
        if not changed:
            return None
        longest = Value(max(column.length for column in changed), dim.LENGTH)
        several = len({column.length for column in changed}) > 1
        return say("Lengthen the reinforcement to " + "at most " * several + "{}", longest), changed

    def _lower(self) -> tuple[Message, list[Column]] | None:
        def lowered(column: Column) -> Column | None:
            pads = (column.pad - steps * column.facing.course_spacing for steps in range(1, _MOST_PAD_STEPS + 1))
            return self._first(column, (_run(column).but(pad=pad) for pad in pads))

        return self._with_ties_too("Lower the pad", list(map(lowered, self.failing)))


def _run(column: Column) -> ColumnRun:
    return column.run or BLANK_RUN
