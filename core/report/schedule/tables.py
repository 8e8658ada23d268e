"""The schedule's tables, with like columns run together."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from copestone.core.engine.bar_counts import STOCK_LENGTH
from copestone.core.engine.layout.columns import Column, Course, columns_of
from copestone.core.engine.layout.materials import Materials
from copestone.core.figures.bill import bill_of, obstruction_note
from copestone.core.figures.level_wall.notes import elevation_text
from copestone.core.figures.plans.scales import plan_length
from copestone.core.model.layout import Layout
from copestone.core.model.project import Project
from copestone.core.model.wall import MAXIMUM_LAYERS
from copestone.core.report.wording import head
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension, System
from copestone.core.units.format import entered, number, quantity, station

REINFORCEMENT = "Reinforcement schedule"
_PARALLEL = "The layers are parallel to the roadway, so there are no columns to schedule. Set the courses to level."
_NO_WALL = "No zone has a wall, so there are no columns to schedule."


class ScheduleTable(NamedTuple):
    """The columns in `words` hold text, and the others figures. `columns` gives each row's first column of the wall."""

    title: str
    heads: list[str]
    rows: list[list[str]]
    words: tuple[int, ...]
    note: str
    columns: Sequence[Column] = ()


def why_none(layout: Layout, project: Project) -> str:
    """Blank if the layout has a schedule."""
    return "" if columns_of(layout, project) else _NO_WALL if layout.is_level else _PARALLEL


def _size(value: float, system: System) -> str:
    return f"{value / dim.SIZE.unit(system).size + 1e-9:.{1 if system == 'US' else 0}f}"


def _both(first: str, last: str) -> str:
    return first if first == last else f"{first} to {last}"


def _numbers(columns: Sequence[Column]) -> str:
    first, last = columns[0].index + 1, columns[-1].index + 1
    if last - first == len(columns) - 1:
        return str(first) if first == last else f"{first}–{last}"
    return f"{first}, {last}" if len(columns) == 2 else f"{first}–{last} {'odd' if first % 2 else 'even'}"


def _reinforced_alike(column: Column) -> object:
    """A top row follows the roadway, so columns may be alike although its elevation differs."""
    courses = [(None if c.is_top_row else round(c.elevation, 4), c.product, c.count, c.skews) for c in column.courses]
    return round(column.pad, 4), round(column.length, 4), round(column.width, 4), courses


def reinforcement_runs(columns: Sequence[Column]) -> list[list[Column]]:
    """Neighboring columns with the same pad, length and courses."""
    alike = groupby(enumerate(columns), lambda entry: (entry[1].index - entry[0], _reinforced_alike(entry[1])))
    return [[column for _, column in run] for _, run in alike]


def _course_rows(run: list[Column], system: System, per_row: int) -> Iterator[list[str]]:
    def kind(course: Course) -> tuple[bool, str, int, str]:
        return course.is_top_row, course.product, course.placed, obstruction_note(course)

    for (is_top_row, product, placed, note), courses in groupby(run[0].courses, kind):
        levels = [elevation_text(course.elevation, system) for course in courses]
        if is_top_row:
            rows = [column.courses[0].elevation for column in run]
            extremes = sorted((min(rows), max(rows)), reverse=rows[0] > rows[-1])
            levels = [f"{_both(*(elevation_text(value, system) for value in extremes))} (top row)"]
        for first in range(0, len(levels), per_row):
            some = ", ".join(levels[first : first + per_row])
            yield [f"{some}; {note}" if note else some, product, str(placed)]


def reinforcement_table(columns: Sequence[Column], system: System, per_row: int = MAXIMUM_LAYERS) -> ScheduleTable:
    """Like courses share a row, up to `per_row` of them."""
    rows, firsts = [], []
    for run in reinforcement_runs(columns):
        first = run[0]
        place = [
            _numbers(run),
            station(first.start, system),
            station(run[-1].end, system),
            elevation_text(first.pad, system),
        ]
        place.append(plan_length(first.length, system) if system == "SI" else entered(first.length, dim.LENGTH, system))
        for index, cells in enumerate(list(_course_rows(run, system, per_row)) or [["No layers", "", ""]]):
            rows.append([*([""] * len(place) if index else place), *cells])
            firsts.append(first)
    pad, levels = (head(name, dim.LENGTH, system) for name in ("Pad", "Course elevations"))
    note = (
        "The count is of the strips or mats in each course of each column, on evenly spaced ties; a geosynthetic "
        "counts as one. The panel schedule gives the elevation of each column's top row."
    )
    heads = ["Columns", "From", "To", pad, "Length", levels, "Product", "Count"]
    return ScheduleTable(REINFORCEMENT, heads, rows, (0, 1, 2, 5, 6), note, firsts)


def _panel_cells(column: Column, system: System) -> list[str]:
    top_row = next((elevation_text(course.elevation, system) for course in column.courses if course.is_top_row), "—")
    cells = [
        _size(column.width, system),
        elevation_text(column.pad, system),
        *(elevation_text(top, system) for top in column.top),
    ]
    if not column.panels:
        return [*cells, top_row]
    marks = [(mark, len(list(alike))) for mark, alike in groupby(panel.mark for panel in column.panels)]
    cut = column.panels[-1]
    heights = (_size(top - cut.bottom, system) for top in cut.top)
    return [*cells, top_row, *heights, ", ".join(mark if n == 1 else f"{n} × {mark}" for mark, n in marks)]


def panel_table(columns: Sequence[Column], system: System) -> ScheduleTable:
    """The joints are staggered, so a column is like its neighbor or like the one beyond it."""
    runs: list[tuple[list[str], list[Column]]] = []
    for column in columns:
        cells = _panel_cells(column, system)
        for known, run in runs[-2:]:
            step = column.index - run[-1].index
            if known == cells and step <= 2 and (len(run) == 1 or step == run[1].index - run[0].index):
                run.append(column)
                break
        else:
            runs.append((cells, [column]))
    rows = [[_numbers(run), station(run[0].start, system), station(run[-1].end, system), *cells] for cells, run in runs]
    heads = ["Columns", "From", "To", head("Width", dim.SIZE, system)]
    heads += [head(name, dim.LENGTH, system) for name in ("Pad", "Top at start", "Top at end", "Top row")]
    firsts = [run[0] for _, run in runs]
    note = "The top is that of the facing, under any coping."
    if columns[0].facing.is_block:
        return ScheduleTable("Facing schedule", heads, rows, (0, 1, 2), note, firsts)
    heads += [*(head(f"T at {edge}", dim.SIZE, system) for edge in ("start", "end")), "Panels, from the pad up"]
    note += (
        " A mark is F (full), H (half), N (narrow) or T (top), followed by the ties in each of its courses from the "
        "top down. “T at start” and “T at end” are the top panel's heights. Sizes are between the middles of joints."
    )
    return ScheduleTable("Panel schedule", heads, rows, (0, 1, 2, 10), note, firsts)


def amount(value: float | None, dimension: Dimension, system: System) -> str:
    if value is None:
        return ""
    shown = value / dimension.unit(system).size
    return f"{shown:,.0f}" if shown >= 1000 else number(shown)


def materials_table(materials: Materials, project: Project) -> ScheduleTable:
    system = project.units
    rows = [
        [
            *(line.group, line.mark, "; ".join(filter(None, (line.item, line.note)))),
            "" if line.number is None else f"{line.number:,}",
            amount(line.length, dim.LENGTH, system),
            amount(line.amount, line.dimension, system),
            line.dimension.unit(system).label,
        ]
        for line in bill_of(materials, project)
    ]
    heads = ["Part", "Mark", "Item", "Number", head("Length", dim.LENGTH, system), "Total", "Unit"]
    note = "The cost does not include the leveling pad."
    if materials.bars:
        note = (
            "Bar lengths include hooks and laps. Longitudinal bars stop at the cover from each joint. Where that is "
            f"longer than the stock length of {quantity(STOCK_LENGTH, dim.LENGTH, system)}, they are spliced with "
            f"Class B laps ‡. No waste is added. {note}"
        )
    return ScheduleTable("Materials", heads, rows, (0, 1, 2, 6), note)
