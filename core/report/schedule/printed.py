"""The schedule as the command line prints it."""

import textwrap
from typing import Any

from copestone.core.engine.layout.columns import Column, columns_of
from copestone.core.engine.layout.schedule import schedule_of
from copestone.core.figures.plans import bar_schedule
from copestone.core.model.project import Project
from copestone.core.report.schedule import tables
from copestone.core.units import dimensions as dim

_UNCHECKED = "This command does not check the design; `copestone check` does."


def as_json(project: Project) -> dict[str, Any]:
    """A layer's count is of what is installed, so a course that an obstruction takes out entirely is not listed."""
    unit = dim.LENGTH.unit(project.units)

    def length(value: float) -> float:
        return round(value / unit.size, 9) + 0.0

    def entry(column: Column) -> dict[str, Any]:
        layers = [
            {"elevation": length(course.elevation), "product": course.product, "count": course.placed}
            for course in column.courses
            if course.placed
        ]
        sizes = {"start": column.start, "end": column.end, "pad": column.pad, "length": column.length}
        return {key: length(value) for key, value in sizes.items()} | {"layers": layers}

    return {
        "layouts": [
            {"name": layout.name, "unit": unit.label, "columns": list(map(entry, columns_of(layout, project)))}
            for layout in project.layouts
        ]
    }


def as_text(project: Project) -> str:
    lines = []
    for layout in project.layouts:
        lines += [f"Layout “{layout.name}”", ""]
        if reason := tables.why_none(layout, project):
            lines += [f"  {reason}", ""]
            continue
        columns, materials = columns_of(layout, project), schedule_of(layout, project).materials
        assert materials
        lines += _lines(tables.reinforcement_table(columns, project.units, per_row=6))
        lines += _lines(tables.panel_table(columns, project.units))
        lines += _lines(tables.materials_table(materials, project))
    if not lines:
        return "The project has no layouts."
    return "\n".join([*lines, _UNCHECKED])


def bars_as_text(project: Project) -> str:
    system, lines = project.units, []
    named = [(f"Section “{section.name}”", bar_schedule.section_table(section, system)) for section in project.sections]
    named += [(f"Layout “{layout.name}”", bar_schedule.wall_table(layout, project)) for layout in project.layouts]
    for name, table in named:
        # The legs are long, so they go last.
        order = (0, 1, 2, 3, 5, 6, 7, 8, 4)
        heads, *rows = ([row[at].replace("\u00a0", " ") for at in order] for row in (table.heads, *table.rows))
        if rows:
            lines += [name, "", *_lines(tables.ScheduleTable(table.title, heads, rows, (0, 1, 2, 3, 8), table.note))]
    return "\n".join([*lines, _UNCHECKED]) if lines else "No section has bars."


def _lines(table: tables.ScheduleTable) -> list[str]:
    rows = [table.heads, *table.rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [f"  {table.title}"]
    for row in rows:
        cells = (cell.ljust(widths[at]) if at in table.words else cell.rjust(widths[at]) for at, cell in enumerate(row))
        lines.append(f"  {'  '.join(cells)}".rstrip())
    return [*lines, textwrap.fill(table.note, 110, initial_indent="  ", subsequent_indent="  "), ""]
