"""Plates that are made of words: titles, notes and tables; and plates set side by side."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from copestone.core.figures.plans.plate import BODY, LINE_PITCH, SMALL, TITLE, Linework, Plate, Ruler
from copestone.core.figures.plans.scales import PlanScale, scale_for, scales_of
from copestone.core.model.fields import Point
from copestone.core.units.dimensions import System
from copestone.core.units.registry import FT, IN, MM

_PITCH, _PAD, _HEADING = BODY * LINE_PITCH, 3.0, 17.0
# A table of so few rows is not divided.
_UNBROKEN = 14
_BAR_LENGTHS = {
    "US": [(n * IN, f"{n} in") for n in (2, 4)] + [(n * FT, f"{n} ft") for n in (1, 2, 4, 10, 20, 40, 100, 200, 1000)],
    "SI": [(n * MM, f"{n} mm") for n in (100, 200, 400)] + [(n * 1000 * MM, f"{n} m") for n in (1, 2, 4, 10, 40, 200)],
}


class PlanTable(NamedTuple):
    """The columns in `words` hold text, and the others figures. With no `heads`, it is a list of notes."""

    title: str
    heads: Sequence[str]
    rows: Sequence[Sequence[str]]
    words: Sequence[int] = (0,)
    note: str = ""


def notes_table(title: str, notes: Sequence[str]) -> PlanTable:
    return PlanTable(title, (), [(f"{index}.", note) for index, note in enumerate(filter(None, notes), 1)], (1,))


def largest(build: Callable[[PlanScale], Plate], extent: Point, room: Point, system: System, border: Point) -> Plate:
    """At the largest standard scale that fits. It takes at least the true `extent`, and `border` points more."""
    start = scale_for(max(extent[0] / (room[0] - border[0]), extent[1] / (room[1] - border[1])), system)
    for scale in (scale for scale in scales_of(system) if scale.ratio >= start.ratio):
        plate = build(scale)
        if plate.width <= room[0] and plate.height <= room[1]:
            break
    return plate


def titled(view: Plate, title: str, system: System, width: float = 250) -> Plate:
    """With its title, its scale and a scale bar below it, so that a reduced copy can still be measured."""
    assert view.scale
    plate, y = Plate(view.ruler), -view.height - 6
    plate.put(view, -view.width / 2, 0)
    for line in plate.wrapped(title, max(view.width, width), TITLE):
        plate.write((0, y := y - TITLE * LINE_PITCH), line, TITLE, 0.5)
    half = plate.captions[-1].width / 2
    plate.rule((-half, y - 7), (half, y - 7), style="concrete", layer="TEXT")
    plate.write((-8, y := y - 15), f"Scale: {view.scale.words}", BODY, 1)
    lengths = _BAR_LENGTHS[system]
    length, words = max((pair for pair in lengths if pair[0] <= 100 * view.scale.point), default=lengths[0])
    step = length / view.scale.point / 4
    for index in range(4):
        left, right = 10 + index * step, 10 + (index + 1) * step
        corners = [(left, y - 1.5), (right, y - 1.5), (right, y + 1.5), (left, y + 1.5)]
        plate.add(Linework("area", corners, "hollow" if index % 2 else "ink", "SCALE-BAR"))
    plate.write((7, y), "0", SMALL, 1)
    plate.write((13 + 4 * step, y), words, SMALL)
    return plate


def in_rows(plates: Sequence[Plate], width: float, gap: float = 14) -> list[Plate]:
    """As many to a row as fit, standing on one line. Views stand at the same level as each other."""
    rows: list[list[Plate]] = []
    for plate in plates:
        if not rows or sum(other.width + gap for other in rows[-1]) + plate.width > width:
            rows.append([])
        rows[-1].append(plate)
    joined = [Plate(row[0].ruler) for row in rows]
    for whole, row in zip(joined, rows, strict=True):
        for plate in row:
            top = plate.bounds[3] - plate.origin[1] if plate.scale else plate.height
            whole.put(plate, whole.bounds[2] + gap if whole.items else 0, top)
    return joined


def stacked(plates: Sequence[Plate], gap: float = 14) -> Plate:
    whole = Plate(plates[0].ruler)
    for plate in plates:
        whole.put(plate, -plate.width / 2, whole.bounds[1] - gap if whole.items else 0)
    return whole


def _widths(table: PlanTable, width: float, ruler: Ruler) -> list[float]:
    """Narrow columns get what they need. The wide ones share the rest, and wrap."""
    needs = []
    for index, column in enumerate(zip(*table.rows, strict=True)):
        head = table.heads[index].split(" ") if table.heads else []
        needs.append(max(ruler(line) for cell in {*column, *head} for line in cell.split("\n")) * BODY + 2 * _PAD)
    if sum(needs) <= width:
        spare = width - sum(needs)
        return [need * width / sum(needs) for need in needs] if table.heads else [*needs[:-1], needs[-1] + spare]
    left, widths = width, [0.0] * len(needs)
    for done, index in enumerate(sorted(range(len(needs)), key=needs.__getitem__)):
        widths[index] = min(needs[index], left / (len(needs) - done))
        left -= widths[index]
    return widths


def table_plates(table: PlanTable, width: float, first: float, height: float, ruler: Ruler) -> Iterator[Plate]:
    """In parts, each under the title and the heads. The first is at most `first` high if a few rows fit in that."""
    widths, blank = _widths(table, width, ruler), Plate(ruler)

    def broken(row: Sequence[str]) -> list[list[str]]:
        return [blank.wrapped(cell, room - 2 * _PAD) for cell, room in zip(row, widths, strict=True)]

    def depth(cells: list[list[str]]) -> float:
        return max(map(len, cells)) * _PITCH + _PAD if cells else 0.0

    heads = broken(table.heads) if table.heads else []
    note = blank.wrapped(table.note, width, SMALL) if table.note else []
    title = blank.wrapped(table.title, width - 80, TITLE)
    fixed = _HEADING * len(title) + depth(heads) + len(note) * _PITCH + 2 * _PAD
    # A row that is taller than the paper goes on in the next.
    most = max(int((height - fixed - _PAD) / _PITCH), 1)
    whole = [broken(row) for row in table.rows]
    rows = [[c[at : at + most] for c in row] for row in whole for at in range(0, max(map(len, row)), most)]
    room = first if fixed + sum(map(depth, rows if len(rows) <= _UNBROKEN else rows[:4])) <= first else height
    start = 0
    while start < len(rows):
        end, used = start + 1, fixed + depth(rows[start])
        while end < len(rows) and (used := used + depth(rows[end])) <= room:
            end += 1
        # A row with a blank first cell goes on from the one above, and stays with it if it can.
        if end < len(rows):
            end = next((at for at in range(end, start, -1) if rows[at][0] != [""]), end)
        if table.heads and rows[start][0] == [""]:
            above = next((row for row in rows[start::-1] if any(row[0])), rows[start])
            lead = next((at for at, cell in enumerate(rows[start]) if cell != [""]), 0)
            rows[start] = [*(cell[: max(map(len, rows[start]))] for cell in above[:lead]), *rows[start][lead:]]
        plate, y = Plate(ruler), 0.0
        plate.reserve((0, 0), (width, 0))
        for line in [*title[:-1], title[-1] + (" (continued)" if start else "")]:
            plate.write((0, (y := y - _HEADING) + 9), line, TITLE)
        y = _grid(plate, [heads] * bool(heads) + rows[start:end], widths, table, y) - _PAD
        for line in note if end == len(rows) else ():
            plate.write((0, (y := y - _PITCH) + _PITCH / 2), line, SMALL)
        yield plate
        start, room = end, height


def _grid(plate: Plate, rows: list[list[list[str]]], widths: list[float], table: PlanTable, top: float) -> float:
    """Gives the level of its foot."""
    edges, levels = [sum(widths[:index]) for index in range(len(widths) + 1)], [top]
    for row in rows:
        for index, lines in enumerate(row):
            x, align = (edges[index] + _PAD, 0) if index in table.words else (edges[index + 1] - _PAD, 1)
            for number, line in enumerate(lines):
                plate.write((x, levels[-1] - _PAD / 2 - (number + 0.5) * _PITCH), line, BODY, align)
        levels.append(levels[-1] - max(map(len, row)) * _PITCH - _PAD)
    if table.heads:
        strokes = [(x, y) for x in edges for y in (top, levels[-1])] + [(x, y) for y in levels for x in (0, edges[-1])]
        plate.add(Linework("strokes", strokes, "thin", "TABLES"))
        plate.add(Linework("strokes", [(x, y) for y in levels[:2] for x in (0, edges[-1])], "concrete", "TABLES"))
    return levels[-1]
