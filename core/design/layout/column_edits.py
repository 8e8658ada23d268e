"""Changes made by hand to some columns of a level wall. Each leaves alone whatever it does not name."""

from collections.abc import Callable, Mapping, Sequence
from itertools import groupby
from typing import Any

from copestone.core.engine.layout.columns import Column
from copestone.core.engine.layout.panel_joints import built_joints
from copestone.core.model.layout import ColumnRun, Layout, RunLayer
from copestone.core.model.project import Project
from copestone.core.model.wall import MAXIMUM_LAYERS


def changed_columns(
    layout: Layout, columns: Sequence[Column], layers: Mapping[int, Mapping[str, Any]] | None = None, **values: Any
) -> Layout:
    """`values` are fields of a run. `layers` holds fields of a run's layer, by its number from the top."""
    return _with_runs(layout, columns, lambda run: _with_layers(run.but(**values), layers or {}))


def reset_columns(layout: Layout, columns: Sequence[Column]) -> Layout:
    """They go back to what their section, their zone and the profile give, and are unlocked."""
    return _with_runs(layout, columns, lambda run: ColumnRun(start=run.start, end=run.end))


def with_level_courses(layout: Layout, project: Project) -> Layout:
    """Slab joints move to the nearest panel joints."""
    level = layout.but(courses="level")
    return level.but(joints=tuple(x for x in built_joints(level, project) if layout.start < x < layout.end))


def _with_runs(layout: Layout, columns: Sequence[Column], change: Callable[[ColumnRun], ColumnRun]) -> Layout:
    for run, group in groupby(columns, lambda column: column.run):
        own = list(group)
        ends = {"start": own[0].start, "end": own[-1].end}
        layout = layout.with_run(change(run.but(**ends) if run else ColumnRun(start=own[0].start, end=own[-1].end)))
    runs: list[ColumnRun] = []
    for run in layout.runs:
        if run == ColumnRun(start=run.start, end=run.end):
            continue
        if runs and abs(runs[-1].end - run.start) < 1e-6 and runs[-1].but(start=run.start, end=run.end) == run:
            run = run.but(start=runs.pop().start)
        runs.append(run)
    return layout.but(runs=tuple(runs))


def _with_layers(run: ColumnRun, layers: Mapping[int, Mapping[str, Any]]) -> ColumnRun:
    """An entry also governs the layers below it, so the one after a changed layer gets an entry of its own."""
    if not layers:
        return run
    entries, above = [], RunLayer(layer=1)
    for number in range(1, min(max([*layers, *(entry.layer for entry in run.layers)]) + 1, MAXIMUM_LAYERS) + 1):
        entry = (run.setting(number) or RunLayer(layer=1)).but(layer=number, **layers.get(number, {}))
        if (entry.count, entry.product) != (above.count, above.product):
            entries.append(entry)
        above = entry
    return run.but(layers=tuple(entries))
