"""The schedule for a spreadsheet: a row for each course, for each panel and for each item of the materials."""

from collections.abc import Iterator

from copestone.core.engine.layout.columns import Column, columns_of
from copestone.core.engine.layout.schedule import schedule_of
from copestone.core.figures.bill import bill_of, obstruction_note
from copestone.core.figures.plans.bar_schedule import counted_length, section_bars, wall_bars
from copestone.core.model.layout import Layout
from copestone.core.model.project import Project
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension, System

ExportCell = str | float | None
ExportRow = tuple[ExportCell, ...]


def schedule_tables(project: Project) -> dict[str, list[ExportRow]]:
    """Empty unless a layout has columns."""
    walls = [layout for layout in project.layouts if columns_of(layout, project)]
    columns = [(layout.name, column) for layout in walls for column in columns_of(layout, project)]
    tables = {
        "Schedule": list(_courses(columns, project.units)),
        "Panels": list(_panels(columns, project.units)),
        "Materials": list(_materials(walls, project)),
    }
    return {title: rows for title, rows in tables.items() if len(rows) > 1}


def in_units(value: float | None, dimension: Dimension, system: System) -> float | None:
    """Twelve figures drop the noise of the conversion, and nothing else."""
    return None if value is None else float(f"{value / dimension.unit(system).size:.12g}")


def _heads(dimension: Dimension, system: System, *names: str) -> ExportRow:
    return tuple(f"{name}, {dimension.unit(system).label}" for name in names)


def _cells(dimension: Dimension, system: System, *values: float | None) -> ExportRow:
    return tuple(in_units(value, dimension, system) for value in values)


def _courses(columns: list[tuple[str, Column]], system: System) -> Iterator[ExportRow]:
    place = _heads(dim.LENGTH, system, "From", "To", "Pad", "Top at start", "Top at end")
    elevation, length = _heads(dim.LENGTH, system, "Elevation", "Length")
    yield "Layout", "Column", *place, "Course", elevation, "Panel", "Product", "Count", length, "Note"
    for name, column in columns:
        where = (name, column.index + 1, *_cells(dim.LENGTH, system, column.start, column.end, column.pad, *column.top))
        if not column.courses:
            yield *where, *[None] * 6, "No layers"
        for number, course in enumerate(column.courses, 1):
            mark = next((panel.mark for panel in column.panels[::-1] if panel.bottom < course.elevation), None)
            elevation, length = _cells(dim.LENGTH, system, course.elevation, column.length)
            note = "; ".join(filter(None, ("top row" if course.is_top_row else "", obstruction_note(course))))
            yield *where, number, elevation, mark, course.product, course.placed, length, note


def _panels(columns: list[tuple[str, Column]], system: System) -> Iterator[ExportRow]:
    sizes = _heads(dim.SIZE, system, "Nominal width", "Height at start", "Height at end")
    ties = _heads(dim.SIZE, system, "Courses above its bottom")
    yield "Layout", "Column", *_heads(dim.LENGTH, system, "From", "To", "Bottom"), "Mark", "Kind", *sizes, "Ties", *ties
    unit, decimals = dim.SIZE.unit(system).size, 2 if system == "US" else 0
    for name, column in columns:
        for panel in column.panels:
            levels = [course.elevation - panel.bottom for course in column.courses if course.elevation > panel.bottom]
            yield (
                *(name, column.index + 1, *_cells(dim.LENGTH, system, column.start, column.end, panel.bottom)),
                *(panel.mark, panel.kind),
                *_cells(dim.SIZE, system, column.width, *(top - panel.bottom for top in panel.top)),
                sum(panel.counts),
                "; ".join(f"{value / unit:.{decimals}f}" for value in levels[len(levels) - len(panel.counts) :]),
            )


def _materials(walls: list[Layout], project: Project) -> Iterator[ExportRow]:
    system = project.units
    yield "Layout", "Part", "Mark", "Item", "Number", *_heads(dim.LENGTH, system, "Length"), "Total", "Unit", "Note"
    for layout in walls:
        materials = schedule_of(layout, project).materials
        assert materials
        for line in bill_of(materials, project):
            length, amount = in_units(line.length, dim.LENGTH, system), in_units(line.amount, line.dimension, system)
            unit = line.dimension.unit(system).label
            yield layout.name, line.group, line.mark, line.item, line.number, length, amount, unit, line.note


def bar_schedule(project: Project) -> list[ExportRow]:
    """Each section's bars for its length from joint to joint, and each wall's in all. Nothing is rounded."""
    system = project.units
    listed = [
        ("Section", section.name, counted_length(section, system), section_bars(section, system))
        for section in project.sections
    ]
    listed += [("Layout", wall.name, wall.end - wall.start, wall_bars(wall, project)) for wall in project.layouts]
    letters = max(([leg.letter for leg in row.legs] for *_, bars in listed for row in bars), key=len, default=[])
    rows: list[ExportRow] = [
        (
            *("Kind", "Name", *_heads(dim.LENGTH, system, "Length counted"), "Section", "Mark", "Size", "Bar", "Shape"),
            *_heads(dim.SIZE, system, *(f"Leg {letter}" for letter in letters), "Spacing", "Cut length"),
            *("Count", *_heads(dim.WEIGHT, system, "Weight"), "Note"),
        )
    ]
    for kind, name, length, bars in listed:
        for row in bars:
            legs = [leg.length for leg in row.legs] + [None] * (len(letters) - len(row.legs))
            rows.append(
                (
                    *(kind, name, in_units(length, dim.LENGTH, system), row.section, row.mark + row.piece),
                    *(row.bar.size.name, row.bar.name, row.shape),
                    *_cells(dim.SIZE, system, *legs, row.bar.path.spacing if row.bar.path else None, row.cut_length),
                    row.number,
                    in_units(None if row.number is None else row.weight, dim.WEIGHT, system),
                    "; ".join(row.notes),
                )
            )
    return rows
