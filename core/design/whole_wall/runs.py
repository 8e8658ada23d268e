"""Designed columns, written into a layout as runs."""

from copestone.core.engine.layout.columns import Column
from copestone.core.model.layout import ColumnRun, Layout
from copestone.core.model.project import Project


def with_columns(layout: Layout, columns: list[Column], project: Project) -> Layout:
    """Neighbors that are alike share a run. An entry names its product only if the section does not settle it."""
    runs: list[ColumnRun] = []
    for column in columns:
        assert column.run
        own = {product for _, product, _ in column.bay.rules.layers}
        entries = (
            entry.but(
                product=None if own == {entry.product} else entry.product,
                count=entry.count if not entry.product or project.product(entry.product).is_steel else None,
            )
            for entry in column.run.layers
        )
        run = column.run.but(start=column.start, end=column.end, layers=tuple(entries))
        if runs and runs[-1].end == run.start and runs[-1].but(start=run.start, end=run.end) == run:
            run = run.but(start=runs.pop().start)
        runs.append(run)
    for run in runs:
        layout = layout.with_run(run)
    return layout
