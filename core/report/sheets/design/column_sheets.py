"""What the sheets say of a wall with level courses: its facing, its schedule, and the column of each calculation."""

import math
from itertools import groupby, pairwise

from reportlab.platypus import Flowable, Spacer

from copestone.core.calc.results import Results
from copestone.core.engine.layout.columns import Column, columns_of
from copestone.core.engine.layout.materials import Materials
from copestone.core.engine.layout.panel_joints import column_edges, facing_of
from copestone.core.engine.layout.places import Place
from copestone.core.figures.bill import obstruction_note
from copestone.core.figures.drawing.marks import Axis, Drawing, Label
from copestone.core.figures.layout import StationRange, elevation
from copestone.core.figures.level_wall.notes import elevation_text
from copestone.core.model.layout import ColumnRun, Layout
from copestone.core.model.project import Project
from copestone.core.report import wording
from copestone.core.report.page import blocks
from copestone.core.report.page.blocks import WIDTH, heading
from copestone.core.report.page.lettering import ink
from copestone.core.report.page.painter import REDUCTION, FigureBox
from copestone.core.report.page.tables import room_for, table
from copestone.core.report.schedule import tables
from copestone.core.report.sheets.design import inputs
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import entered, quantity, station
from copestone.core.units.registry import FT

BASIS = (
    "Each slab is checked at its own length. Every column (one stack of facing units) is checked at both edges, and "
    "at any crest or sag between them, with its own layers. Slip surfaces are searched where they can govern."
)
_RULES = (
    "The pad is level, and steps at a column's edge by whole course spacings.",
    "Courses are level. The lowest is half a spacing above the pad, in whole blocks where there are blocks.",
    "A tie joins a strip or a mat to the facing. None is nearer to the slab's underside than the tie clearance. Where "
    "the highest course is deeper than the deepest first layer, or than the first impact band, the column "
    "gets a top row of its own if one fits.",
    "A course takes the product of the section's nearest layer, and the smallest allowed count that is no more widely "
    "spaced, unless a run of columns sets them.",
    "Values marked ‡ follow common practice. Confirm them, and the sizes and counts, with the facing's supplier.",
)
_OBSTRUCTED = (
    "A strip that meets an obstruction is skewed past it, up to the skew limit, and is otherwise left out. "
    "A mat or a geosynthetic that meets one is left out. The rest carry the load."
)
_SHARES = {tables.REINFORCEMENT: (0.1, 0.105, 0.105, 0.08, 0.075, 0.335, 0.135, 0.065)}
_AS_THE_SECTION = "as the section"
_MOST_KEPT_TOGETHER = 12
# An enlarged elevation holds this many columns, so that their marks can be read, unless that takes too many.
_COLUMNS_IN_VIEW, _MOST_ENLARGED = 13, 90
# In a figure's points: its width, and what its axes, its title and its notes take of its width and height.
_PLOT_WIDTH, _AXES_HEIGHT, _NOTES_HEIGHT = WIDTH / REDUCTION - 60, 60, 78
_TALLEST_PLOT = 780


def enlarged_elevations(layout: Layout, project: Project, results: Results) -> list[Flowable]:
    """The wall in lengths of whole columns, at one scale in both directions where the page allows."""
    edges, columns = column_edges(layout, project), columns_of(layout, project)
    if not columns:
        return []
    count = min(math.ceil((len(edges) - 1) / _COLUMNS_IN_VIEW), _MOST_ENLARGED)
    each = math.ceil((len(edges) - 1) / count)
    length = 1.03 * max(each, _COLUMNS_IN_VIEW - 3) * columns[0].facing.width
    boxes = []
    for _, group in groupby(columns, lambda column: column.index // each):
        shown = list(group)
        middle = (shown[0].start + shown[-1].end) / 2
        span = StationRange(middle - length / 2, middle + length / 2, _PLOT_WIDTH)
        height = max(max(column.roadway) for column in shown) + 3.5 * FT - min(column.pad for column in shown)
        span = span._replace(tall=min(height / span.point + _NOTES_HEIGHT, _TALLEST_PLOT))
        drawing = _numbered(elevation(layout, project, results, span, project.units), shown, project)
        boxes.append(FigureBox(drawing, WIDTH, (span.tall + _AXES_HEIGHT) * REDUCTION))
    return [
        *heading("Elevation, enlarged", 1, boxes[0].height + 35),
        *(item for box in boxes for item in (box, Spacer(0, 8))),
    ]


def _numbered(drawing: Drawing, columns: list[Column], project: Project) -> Drawing:
    """With a title, a station axis, and each column's number just above it."""
    system, first, last = project.units, columns[0], columns[-1]
    drawing.axes = (Axis("Station", dim.STATION, system), Axis("Elevation", dim.LENGTH, system))
    numbers = f"Column {first.index + 1}" if first is last else f"Columns {first.index + 1} to {last.index + 1}"
    drawing.title = f"{numbers}, from {station(first.start, system)} to {station(last.end, system)}"
    for column in columns:
        at = column.middle, sum(column.top) / 2 + max(column.bay.rules.facing_top, 1.5 * FT) / 2
        drawing.add(Label(at, str(column.index + 1), "ink", (0, 0)))
    return drawing


def facing_story(layout: Layout, project: Project) -> list[Flowable]:
    """The inputs that lay the columns out."""
    system, facing = project.units, facing_of(layout, project)
    title = facing.name if layout.facing else "The default panel, since the layout names no facing"
    story = [*heading("Facing system", 1, 170), *inputs.input_tables(facing, title, system, project.prices.currency)]
    story += blocks.bullets([*_RULES, *([_OBSTRUCTED] if layout.obstructions else [])])
    if layout.obstructions:
        story += inputs.list_table("Obstructions", layout.obstructions, system)
    if layout.runs:
        heads = ["From", "To", "Length", wording.head("Highest pad", dim.LENGTH, system)]
        heads += ["Top row", "Count in each layer, from the top", "Locked"]
        rows = [_run_row(run, system) for run in layout.runs]
        used = [at for at in range(len(heads)) if any(row[at] not in ("", "—") for row in rows)]
        words = [index for index, at in enumerate(used) if at in (0, 1, 5, 6)]
        grid = table([heads[at] for at in used], [[row[at] for at in used] for row in rows], words, snug=True)
        story += [room_for(len(rows) + 1), *heading("Runs of columns", 2, 0), grid]
    return story


def _run_row(run: ColumnRun, system: System) -> list[str]:
    layers: list[str] = []
    for entry in sorted(run.layers, key=lambda entry: entry.layer):
        layers += [layers[-1] if layers else _AS_THE_SECTION] * (entry.layer - 1 - len(layers))
        layers.append(" × ".join(str(value) for value in (entry.count, entry.product) if value) or _AS_THE_SECTION)
    if layers:
        layers[-1] = f"{'then' if len(layers) > 1 else 'all'} {layers[-1]}"
    return [
        *(station(end, system) for end in (run.start, run.end)),
        entered(run.length, dim.LENGTH, system) if run.length else "—",
        "—" if run.pad is None else elevation_text(run.pad, system),
        entered(run.top_row, dim.SIZE, system) if run.top_row else "—",
        ", ".join(layers) or "—",
        "yes" if run.locked else "",
    ]


def schedule_story(layout: Layout, project: Project, materials: Materials, full: bool) -> list[Flowable]:
    """No check uses the panel schedule, so only the `full` sheets have it."""
    columns, system = columns_of(layout, project), project.units
    makers = (tables.reinforcement_table, tables.panel_table) if full else (tables.reinforcement_table,)
    shown = [make(columns, system) for make in makers] if columns else []
    story: list[Flowable] = []
    for item in (*shown, tables.materials_table(materials, project)):
        if item.rows:
            elsewhere = " It is in the plan set." if item.title == tables.REINFORCEMENT and not full else ""
            story += [*heading(item.title, 1, 130), blocks.note(item.note + elsewhere), _table(item)]
    return story


def _table(item: tables.ScheduleTable) -> Flowable:
    """Rows with a blank first cell continue the one above, and stay on its page under one rule."""
    starts = [index for index, row in enumerate(item.rows, 1) if row[0]]
    shown = table(item.heads, item.rows, item.words, shares=_SHARES.get(item.title, ()))
    if len(starts) < len(item.rows):
        for first, following in pairwise([*starts, len(item.rows) + 1]):
            shown.setStyle([("LINEBELOW", (0, following - 1), (-1, following - 1), 0.5, ink("muted"))])
            if following - first <= _MOST_KEPT_TOGETHER:
                shown.setStyle([("NOSPLIT", (0, first), (-1, following - 1))])
    return shown


def column_words(column: Column, edge: str, system: System) -> str:
    ends = " to ".join(station(end, system) for end in (column.start, column.end))
    pad = f"{elevation_text(column.pad, system)} {dim.LENGTH.unit(system).label}"
    where = f"at its {edge} edge" if edge else "between its edges"
    return f"Column {column.index + 1} ({ends}), {where}. Its pad is at elevation {pad}."


def layers_of(column: Column, place: Place, system: System) -> list[Flowable]:
    """The layers with which a column is checked."""
    rows = []
    placed = (course for course in column.courses if course.placed)
    for number, (course, layer) in enumerate(zip(placed, place.layers or (), strict=True), 1):
        notes = ["top row" if course.is_top_row else "", obstruction_note(course)]
        if layer.length:
            notes.append(f"reaches {quantity(layer.length, dim.LENGTH, system)}")
        levels = elevation_text(course.elevation, system), entered(layer.depth, dim.LENGTH, system)
        spacing = entered(layer.spacing, dim.LENGTH, system) if layer.spacing else "—"
        rows.append([str(number), *levels, course.product, str(course.placed), spacing, "; ".join(filter(None, notes))])
    heads = ["Layer", wording.head("Elevation", dim.LENGTH, system), "Depth", "Product", "Count", "Spacing", "Note"]
    return [table(heads, rows, (0, 3, 6), snug=True)] if rows else []
