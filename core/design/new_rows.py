"""The row that Add puts into each kind of list."""

from itertools import pairwise

from copestone.core.design.layout import layout_edits
from copestone.core.engine.layout.along import zone_faults
from copestone.core.engine.layout.columns import columns_of
from copestone.core.engine.layout.panel_joints import column_edges, nearest_edge
from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.bars import Dowel, PlacedBar
from copestone.core.model.layout import STATION, ColumnRun, Layout, Obstruction
from copestone.core.model.part import Part, Path, at, fields
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch import placing, polygon
from copestone.core.sketch.editing import parts
from copestone.core.sketch.editing.new_parts import for_project
from copestone.core.units.registry import FT


def with_row(project: Project, path: Path, after: int) -> Project:
    """`after` is the row that it should follow, where the order is the designer's; it may be −1 for none."""
    name, top = path[-1], at(project, path[:2])
    if name == "layers":
        return parts.add_layer(project, path[:-1])
    if isinstance(top, Layout):
        return edits.put(project, path[:2], _along(top, project, str(name), after))
    if name in ("bars", "dowels"):
        x, y = _middle(top, str(path[-2]))
        made = PlacedBar(position=(x, y)) if name == "bars" else Dowel(start=(x, y - 6), end=(x, y + 6))
        return edits.append(project, path, made)
    if kind := fields(type(at(project, path[:-1])))[str(name)].part:
        if any(field.is_required() for field in kind.model_fields.values()):
            raise InputError("these are made in the drawing")
        return edits.append(project, path, _after(at(project, path), for_project(kind(), project)))
    points = at(project, path)
    index = after % len(points)
    corner = polygon.midpoint(points[index], points[(index + 1) % len(points)])
    return edits.enter(project, path, (*points[: index + 1], corner, *points[index + 1 :]))


def _after(rows: tuple[Part, ...], new: Part) -> Part:
    """A row that has a depth goes that far below the last."""
    depth = getattr(new, "depth", None)
    return new.but(depth=at(rows[-1], ("depth",)) + depth) if rows and depth else new


def _middle(section: Section, part: str) -> tuple[float, float]:
    outlines = placing.concrete_outlines(section)
    middle = polygon.region(outlines[0] if part == "barrier" else outlines[-1])
    return round(middle.x), round(middle.y)


def _widest(stations: list[float], after: int = -1) -> float:
    spans = list(pairwise(stations))
    start, end = spans[after] if 0 <= after < len(spans) else max(spans, key=lambda span: span[1] - span[0])
    return (start + end) / 2


def _with_new_run(layout: Layout, project: Project, after: int) -> Layout:
    """Over the first columns that have no run. If all have one, a run is split in two."""
    free = [column for column in columns_of(layout, project) if not column.run]
    if free:
        together = [column for count, column in enumerate(free) if column.index == free[0].index + count]
        start = max([free[0].start, *(run.end for run in layout.runs if run.end <= free[0].middle + 1e-6)])
        return layout.with_run(ColumnRun(start=start, end=together[-1].end))
    if not (layout.runs and layout.is_level):
        raise InputError("runs need level courses, and a zone whose section has a wall")
    run = layout.runs[after]
    middle = nearest_edge(column_edges(layout, project), (run.start + run.end) / 2)
    if not run.start < middle < run.end:
        raise InputError("every column is in a run; select a run of several columns to split it")
    return layout.with_run(run.but(start=middle))


def _along(layout: Layout, project: Project, name: str, after: int) -> Layout:
    if name == "profile":
        return layout_edits.with_point(layout, _widest([row[STATION] for row in layout.profile], after))
    if name == "joints":
        return layout_edits.with_joint(layout, _widest([layout.start, *layout.joints, layout.end]))
    if name == "piers":
        stations = sorted(pier.station for pier in layout.piers)
        return layout_edits.with_pier(layout, _widest([layout.start, *stations, layout.end]))
    if name == "obstructions":
        stations = sorted(box.station for box in layout.obstructions if layout.start < box.station < layout.end)
        made = Obstruction(
            station=_widest([layout.start, *stations, layout.end]), bottom=6 * FT, front=6 * FT, back=9 * FT
        )
        return edits.append(layout, ("obstructions",), made)
    if name == "runs":
        return _with_new_run(layout, project, after)
    if not project.sections:
        raise InputError("add a section first")
    gaps = [(fault.start, fault.end) for fault in zone_faults(layout) if fault.kind == "gap"]
    start, end = gaps[0] if gaps else (layout.zones[after].start, layout.zones[after].end)
    return layout_edits.with_zone(layout, (start + end) / 2, project.sections[0].name)
