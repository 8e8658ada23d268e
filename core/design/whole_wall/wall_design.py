"""Designs a whole wall for the lowest cost at which every check passes. `check_layout` verifies the result."""

from itertools import groupby
from typing import NamedTuple

from copestone.core.calc.results import Check, Results
from copestone.core.calc.steps import Message, say
from copestone.core.design import increments
from copestone.core.design.costs import assumed_price_notes, layout_cost
from copestone.core.design.layout.pad import level_profile
from copestone.core.design.progress import Progress, stage, step_counter
from copestone.core.design.whole_wall.column_sizing import PENALTY, ColumnSizer
from copestone.core.design.whole_wall.lengths import cheapest_lengths
from copestone.core.design.whole_wall.runs import with_columns
from copestone.core.design.whole_wall.slab_joints import with_slab_joints
from copestone.core.design.whole_wall.slips import SlipDesigner, SlipEffort
from copestone.core.design.whole_wall.top_panels import with_passing_panels
from copestone.core.design.whole_wall.trials import ColumnJudge, tallest_place
from copestone.core.engine.components import LAYOUT, PANEL
from copestone.core.engine.layout.along import Along, check_layout
from copestone.core.engine.layout.columns import Column, columns_of
from copestone.core.engine.layout.places import height, places_of
from copestone.core.engine.wall.checks import is_searched
from copestone.core.engine.wall.layers import shortest_allowed
from copestone.core.errors import InputError
from copestone.core.model.edits import put
from copestone.core.model.layout import Layout, Zone
from copestone.core.model.part import Path
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.units.registry import FT, IN

WALL_LOCKS = ("pad", "joints", "panel")
# One slip search stands for columns within this share of the wall's range of heights, up to a limit.
_BANDS, _WIDEST_BAND = 12, 15 * IN
# Columns are checked this many at a time, between reports of progress.
_BATCH = 128
# A length that was searched is given up only for one that promises to be cheaper by this share.
_WORTH_A_SEARCH = 0.01


class DesignedWall(NamedTuple):
    """`results` are those of `check_layout`. The costs are of the whole layout, at the prices used for ranking.

    `sections` are the project's, with any top panel that had to change. The results hold only with them.
    """

    layout: Layout
    results: Results
    cost_before: float
    cost_after: float
    notes: list[Message]
    sections: tuple[Section, ...]

    def applied(self, project: Project, path: Path) -> Project:
        """`project` with this design in place of the layout at `path`."""
        return put(project.but(sections=self.sections), path, self.layout)


def design_wall(
    layout: Layout, project: Project, locks: frozenset[str] = frozenset(), progress: Progress | None = None
) -> DesignedWall:
    """Locked runs stay, and so does whatever `locks` names. Where nothing passes, the design is the nearest found."""
    if unknown := sorted(locks - set(WALL_LOCKS)):
        raise InputError(f"a wall has no lock “{unknown[0]}”; it has {', '.join(WALL_LOCKS)}")
    stage(progress)(0.0)
    before, layout, notes = layout, _prepared(layout, project), []
    if not before.is_level:
        notes.append(say("The layers were parallel to the roadway. They are now level courses."))
    if any(check.status == "fail" for check in check_layout(before, project, searches=False).checks.values()):
        notes.append(say("The first cost is that of a wall that did not pass."))
    if layout.has_ground and "pad" not in locks:
        if any(column.bay.rules.from_the_pad for column in columns_of(layout, project)):
            notes.append(say("The profile's pad was kept, because strata or flood levels are measured from it."))
        else:
            layout = layout.but(profile=level_profile(layout, project))
    if "joints" not in locks:
        layout = with_slab_joints(layout, project)
    cost_before, bare = layout_cost(before, project), layout
    layout, results = _reinforced(bare, project, stage(progress, 0.0, 0.9))
    if "panel" not in locks and any(c.status == "fail" and c.subject.is_a(PANEL) for c in results.checks.values()):
        project, changes = with_passing_panels(layout, project, lambda: stage(progress)(0.9))
        if changes:
            layout, results = _reinforced(bare, project, stage(progress, 0.9, 1.0))
            notes = [*changes, *notes]
    if locked := sum(column.locked for column in columns_of(layout, project)):
        notes.append(say("1 locked column was kept." if locked == 1 else f"{locked} locked columns were kept."))
    sections = map(project.section, dict.fromkeys(zone.section for zone in layout.zones))
    notes += dict.fromkeys(note for section in sections for note in assumed_price_notes(section, project))
    stage(progress)(1.0)
    return DesignedWall(layout, results, cost_before, layout_cost(layout, project), notes, project.sections)


def _prepared(layout: Layout, project: Project) -> Layout:
    """Level, with zones, and with no runs but the locked ones."""
    walls = [section.name for section in project.sections if section.wall]
    if walls and not layout.zones:
        layout = layout.but(zones=(Zone.model_construct(start=layout.start, end=layout.end, section=walls[0]),))
    layout = layout.but(courses="level")
    columns = columns_of(layout, project)
    if not columns:
        raise InputError(f"no zone of “{layout.name}” has a section with a wall, so there is nothing to design")
    if bare := next((column for column in columns if not column.bay.rules.layers), None):
        raise InputError(f"the wall of section “{bare.section}” needs a layer, to give the reinforcement's product")
    return layout.but(runs=tuple(run for run in layout.runs if run.locked))


def _lengths(columns: list[Column], project: Project) -> list[float]:
    tallest = max(height(row) for column in columns for row in column.rows)
    longest = min(max(2.5 * tallest, 30 * FT), 300 * FT)
    shortest = min(shortest_allowed(project.section(name), 0.0) for name in {column.section for column in columns})
    return increments.between(shortest, longest, columns[0].facing.step_of_length(project.units))


def _reinforced(layout: Layout, project: Project, progress: Progress | None) -> tuple[Layout, Results]:
    free = [column for column in columns_of(layout, project) if not column.locked]
    if not free:
        return layout, check_layout(layout, project, progress=stage(progress))
    judge, lengths = ColumnJudge(project), _lengths(free, project)
    sizers = [ColumnSizer(column.bay, judge, lengths) for column in free]
    for first in range(0, len(sizers), _BATCH):
        judge.check_together(column for sizer in sizers[first : first + _BATCH] for column in sizer.first_trials())
        for number, sizer in enumerate(sizers[first : first + _BATCH], first):
            stage(progress, 0.0, 0.2)(number / len(sizers))
            sizer.estimate()
    heights = [tallest_place(column).height or 0.0 for column in free]
    advance = step_counter(stage(progress, 0.2, 1.0), 2 * len(free))
    slips = SlipDesigner(judge, min((max(heights) - min(heights)) / _BANDS, _WIDEST_BAND), advance)
    tallest_first = [sizer for _, sizer in sorted(zip(heights, sizers, strict=True), key=lambda pair: -pair[0])]
    alone: set[ColumnSizer] = set()
    done: dict[tuple[ColumnSizer, int], SlipEffort] = {}

    def due(effort: SlipEffort) -> list[tuple[ColumnSizer, int, SlipEffort]]:
        jobs = ((one, chosen[one], SlipEffort.ALONE if effort and one in alone else effort) for one in tallest_first)
        return [job for job in jobs if done.get(job[:2], -1) < job[2]]

    while True:
        chosen = _chosen(sizers, [key for key, effort in done.items() if effort])
        if rough := [sizer for sizer in sizers if chosen[sizer] not in sizer.designs]:
            judge.check_together(column for sizer in rough for column in sizer.trials_at(chosen[sizer]))
            for sizer in rough:
                advance()
                sizer.design(chosen[sizer])
        # The first search gives the forecasts their first surfaces.
        elif jobs := (due(SlipEffort.FORECAST) or due(SlipEffort.SHARED)) if done else due(SlipEffort.SHARED)[:1]:
            for sizer, index, effort in jobs:
                done[sizer, index] = effort
                # A column that must be longer may take its neighbors with it, so their searches wait.
                if not slips.strengthen(sizer, index, effort) and effort:
                    break
        else:
            designed = with_columns(layout, [sizer.design(chosen[sizer]).column for sizer in sizers], project)
            results = check_layout(designed, project, progress=lambda _: advance())
            indices = _slipping(results, project)
            if not (slipping := {sizer for sizer in sizers if sizer.bay.index in indices} - alone - slips.hopeless):
                return designed, results
            alone |= slipping


def _chosen(sizers: list[ColumnSizer], searched: list[tuple[ColumnSizer, int]]) -> dict[ColumnSizer, int]:
    """A locked column, or a gap in the wall, ends a run."""
    costs = {sizer: sizer.costs.copy() for sizer in sizers}
    for sizer, index in searched:
        costs[sizer][index] -= _WORTH_A_SEARCH * (costs[sizer][index] % PENALTY)
    chosen: dict[ColumnSizer, int] = {}
    for _, group in groupby(enumerate(sizers), key=lambda entry: entry[1].bay.index - entry[0]):
        stretch = [sizer for _, sizer in group]
        edges = [stretch[0].bay.start, *(sizer.bay.end for sizer in stretch)]
        indices = cheapest_lengths([costs[sizer] for sizer in stretch], edges, stretch[0].bay.facing.shortest_run)
        chosen.update(zip(stretch, indices, strict=True))
    return chosen


def governing_column(results: Results, check: Check) -> Column | None:
    """The column in which one of a layout's checks governs. None for a check of the barrier or its support."""
    along = results.detail(Along)
    if not along or check.station is None or not (check.subject.component.of_the_wall or check.subject.is_a(LAYOUT)):
        return None
    near = [
        each.column for each in along.columns if abs(each.column.middle - check.station) < each.column.width / 2 + 1e-6
    ]
    place = along.places.get(check.id)
    same = (one for one in near if place and any(own.layers == place.layers for own in places_of(one)))
    return next(same, near[0] if near else None)


def _slipping(results: Results, project: Project) -> set[int]:
    """The indices of the columns in which a search does not pass, or is in doubt."""
    along = results.detail(Along)
    return {
        each.column.index
        for each in (along.columns if along else ())
        if each.status != "pass"
        and (wall := project.section(each.column.section).wall)
        and is_searched(wall, each.subject)
    }
