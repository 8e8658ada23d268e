"""Sections, walls and plan sheets as DXF: at full size, on layers, with dimensions that measure what they show."""

import io
import re
import zipfile
from collections.abc import Sequence
from unicodedata import east_asian_width

from copestone.core.design.progress import Progress
from copestone.core.engine.section import check_concrete
from copestone.core.errors import InputError
from copestone.core.exchange.dxf.writer import DxfWriter
from copestone.core.figures.cross_section.bars import has_end_bars
from copestone.core.figures.cross_section.section import SUPPORT, section_drawing, zoom_bounds
from copestone.core.figures.drawing.marks import Bounds, Dim
from copestone.core.figures.plans import bar_schedule
from copestone.core.figures.plans.blocks import table_plates, titled
from copestone.core.figures.plans.detail import bar_sizes, name_bars
from copestone.core.figures.plans.drafting import Drafter
from copestone.core.figures.plans.elevation import elevation_plate, usual_scale
from copestone.core.figures.plans.layers import measuring, section_layer
from copestone.core.figures.plans.plate import PlanSheet, Plate
from copestone.core.figures.plans.scales import PlanScale, scale_for
from copestone.core.figures.plans.typical import layer_table
from copestone.core.model.fields import Point
from copestone.core.model.layout import Layout
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch import cage, polygon
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.registry import FT, IN

# The most points of paper that a barrier on its support takes, that a whole section takes, and that a table takes.
_DETAIL, _WHOLE, _TABLE = 700, 1400, 520
_GAP = 40
# Beyond this length, marks and ties would make the file slow to open, so the wall is drawn for a smaller scale.
_LONGEST_DETAILED = 6000 * FT


def _ruler(words: str) -> float:
    """The CAD program chooses the font, so this is generous."""
    return sum(1.0 if east_asian_width(letter) in "WF" else 0.62 for letter in words)


def section_dxf(section: Section, project: Project) -> bytes:
    """In inches or millimeters, at the sketch's own coordinates."""
    writer = DxfWriter(dim.SIZE, project.units)
    _in_place(writer, _section(section, project.units))
    return writer.finished()


def layout_dxf(layout: Layout, project: Project) -> bytes:
    """In feet or meters. In the elevation, x is the station and y the elevation; the plan lies below it."""
    writer = DxfWriter(dim.LENGTH, project.units)
    _in_place(writer, _wall(layout, project))
    return writer.finished()


def project_dxf(project: Project) -> bytes:
    """In inches or millimeters: the sections in a row, and each wall below them."""
    if not project.sections and not project.layouts:
        raise InputError("the project has nothing to draw")
    writer, right, floor = DxfWriter(dim.SIZE, project.units), 0.0, 0.0
    for section in project.sections:
        left, low, edge, _ = _true_bounds(plate := _section(section, project.units))
        _in_place(writer, plate, (right - left, 0.0))
        right, floor = right + 1.1 * (edge - left), min(floor, low)
    for layout in project.layouts:
        left, low, _, high = _true_bounds(plate := _wall(layout, project))
        _in_place(writer, plate, (-left, floor - high - 5 * FT))
        floor -= high - low + 5 * FT
    return writer.finished()


def plans_dxf(sheets: Sequence[PlanSheet], system: System, progress: Progress) -> bytes:
    """In inches or millimeters: the sheets in a row, each enlarged by its scale, and a layout for each."""
    writer, right = DxfWriter(dim.SIZE, system), 0.0
    for number, sheet in enumerate(sheets, 1):
        progress((number - 1) / len(sheets))
        scale = _scale_of(sheet, sheets)
        writer.sheet(sheet, f"Sheet {number}", scale, (right, 0.0))
        right += 1.05 * sheet.size[0] * scale.point
    return writer.finished()


def plans_zip(sheets: Sequence[PlanSheet], system: System, progress: Progress) -> bytes:
    """A DXF file for each sheet, with its first view at the model's own coordinates."""
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for number, sheet in enumerate(sheets, 1):
            progress((number - 1) / len(sheets))
            writer, scale, (x, y) = DxfWriter(dim.SIZE, system), _scale_of(sheet, ()), sheet.plate.origin
            writer.sheet(sheet, f"Sheet {number}", scale, (-x * scale.point, -y * scale.point))
            name = "-".join(re.findall(r"\w+", sheet.title.partition(":")[0].lower()))
            archive.writestr(f"{number:0{max(len(str(len(sheets))), 2)}}-{name}.dxf", writer.finished())
    return output.getvalue()


def _scale_of(sheet: PlanSheet, others: Sequence[PlanSheet]) -> PlanScale:
    """A sheet of tables is as large as the first that has a view."""
    return next((one.plate.scale for one in (sheet, *others) if one.plate.scale), PlanScale(1, ""))


def _true_bounds(plate: Plate) -> Bounds:
    assert plate.scale
    (left, low, right, high), (x, y), point = plate.bounds, plate.origin, plate.scale.point
    return (left - x) * point, (low - y) * point, (right - x) * point, (high - y) * point


def _in_place(writer: DxfWriter, plate: Plate, shift: Point = (0.0, 0.0)) -> None:
    assert plate.scale
    (x, y), point = plate.origin, plate.scale.point
    writer.draw(plate, plate.scale, (shift[0] - x * point, shift[1] - y * point))


def _section(section: Section, system: System) -> Plate:
    """With an end segment, if its bars differ, and then its tables beside it."""
    zooms = zoom_bounds(section)
    corners = tuple(corner for box in zooms.values() for corner in (box[:2], box[2:]))
    paths = (bar for end in (False, True) for bar in cage.cage(section, end).transverse)
    left, low, right, high = whole = polygon.bounds(corners + tuple(point for bar in paths for point in bar.drawn))
    scale = scale_for(max(_longer(zooms.get(SUPPORT, whole)) / _DETAIL, _longer(whole) / _WHOLE), system)
    window, results, plate = (
        (left - 1 * FT, low - 6 * IN, right + 1 * FT, high + 1 * FT),
        check_concrete(section),
        Plate(_ruler),
    )
    for end in (False, True) if has_end_bars(section) else (False,):
        shown, drafter = cage.without_wall(section) if end else section, Drafter(_ruler, scale, system, window)
        marks = [
            *section_drawing(shown, results, system, end=end).marks,
            *(bar_sizes(shown, end) if shown.barrier else ()),
        ]
        drafter.draw(
            (layer, measuring(mark) if isinstance(mark, Dim) else mark)
            for mark in marks
            if (layer := section_layer(mark)) and layer != "SOILS"
        )
        if shown.barrier:
            name_bars(drafter, shown, end)
        view = titled(drafter.plate, f"{section.name}, end segment" if end else section.name, system, 1e4)
        plate.put(view, plate.bounds[2] + _GAP, plate.origin[1] + view.bounds[3] - view.origin[1])
    tables = [bar_schedule.section_table(section, system), layer_table(section, system)]
    x, y = plate.bounds[2] + _GAP, plate.bounds[3]
    for part in (part for table in tables if table.rows for part in table_plates(table, _TABLE, 1e6, 1e6, _ruler)):
        plate.put(part, x, y)
        y -= part.height + _GAP
    return plate


def _longer(bounds: Bounds) -> float:
    return max(bounds[2] - bounds[0], bounds[3] - bounds[1])


def _wall(layout: Layout, project: Project) -> Plate:
    scale = usual_scale(project.units)
    if (times := (layout.end - layout.start) / _LONGEST_DETAILED) > 1:
        scale = scale_for(scale.point * max(times, 4), project.units)
    return elevation_plate(layout, project, (layout.start, layout.end), scale, 0, _ruler)
