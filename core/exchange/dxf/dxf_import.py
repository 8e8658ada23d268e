"""The closed outlines in a DXF drawing."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from copestone.core.errors import InputError
from copestone.core.exchange.dxf.blocks import model_strokes
from copestone.core.exchange.dxf.curves import CurvePoints, Stroke
from copestone.core.exchange.dxf.dxf_file import split_dxf
from copestone.core.exchange.dxf.loops import join, position
from copestone.core.exchange.thinning import thin
from copestone.core.text import read_bytes
from copestone.core.units import dimensions as dim
from copestone.core.units.format import number
from copestone.core.units.parse import unit_size
from copestone.core.units.registry import MM

DXF_UNITS = ("in", "ft", "mm", "cm", "m")
MAX_DXF_BYTES = 50 * 2**20
MAX_CURVED_CORNERS = 200
MAX_OUTLINES = 300
MAX_SKIPPED = 200
# How far a chord may stray from its curve, as shares of the outline's size: the target, and the maximum.
CHORD_TOLERANCE = 2e-4
WORST_CHORD = 5e-3
# Inches: a few units of the fourth decimal of a foot.
_ROUNDING = 0.0015

# $INSUNITS. The survey foot and inch differ from ours by less than any drawing of a section can show.
UNIT_CODES = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 21: "ft", 22: "in"}


@dataclass(frozen=True)
class DxfOutline:
    """A simple polygon in drawing units, counterclockwise, whose last point is not its first."""

    points: tuple[tuple[float, float], ...]
    layer: str
    width: float
    height: float
    area: float
    note: str = ""

    @property
    def description(self) -> str:
        size = f"{number(self.width)} wide × {number(self.height)} high"
        return f"{size}, {len(self.points)} corners, layer {self.layer[:60]}"

    def placed(self, unit: str, mirror: bool) -> tuple[tuple[float, float], ...]:
        """In inches and still counterclockwise, with the lower left of its bounds at the origin."""
        if unit not in DXF_UNITS:
            raise InputError(f"the unit must be one of {', '.join(DXF_UNITS)}, not “{unit}”")
        points = np.array(self.points)
        if mirror:
            points = points[::-1] * (-1, 1)
        points = (points - points.min(axis=0)) * unit_size(unit, dim.SIZE)
        # Far from the origin, or in feet to a few decimals, a barrier that is 32 in high would come out a hair short.
        step = 1 / 16 if unit in ("in", "ft") else MM
        even = np.round(points / step) * step
        points = np.where(np.abs(even - points) < _ROUNDING, even, np.round(points, 6))
        return tuple((x, y) for x, y in points.tolist())


@dataclass(frozen=True)
class DxfDrawing:
    """`outlines` has the largest first, and may be empty. `unit` is None if the file states none of DXF_UNITS."""

    outlines: tuple[DxfOutline, ...]
    unit: str | None
    skipped: tuple[str, ...]


def read_dxf(path: Path) -> DxfDrawing:
    data = read_bytes(path, MAX_DXF_BYTES)
    try:
        file = split_dxf(data)
        strokes, skipped = model_strokes(file)
        loops, open_chains = join(strokes)
    except InputError as error:
        raise error.at(path.name) from None
    if len(loops) > MAX_OUTLINES:  # A whole sheet, with its bars and lettering, still gives up its sections.
        skipped.insert(0, f"Only the largest {MAX_OUTLINES} of {len(loops):,} closed outlines are read")
        loops = sorted(loops, key=lambda loop: -np.ptp(loop.points, axis=0).prod())[:MAX_OUTLINES]
    outlines: dict[frozenset[tuple[float, float]], DxfOutline] = {}
    for loop in loops:
        try:
            outline = _outline(loop)
            outlines.setdefault(frozenset(outline.points), outline)
        except InputError as error:
            skipped.append(f"Outline on layer “{loop.layer}” through {position(loop.points[0])}: {error.cause}")
    if file.unit_code and file.unit_code not in UNIT_CODES:
        skipped.insert(0, f"The drawing's unit ($INSUNITS {file.unit_code}) is none of {', '.join(DXF_UNITS)}")
    skipped += open_chains
    if len(skipped) > MAX_SKIPPED:
        skipped[MAX_SKIPPED:] = [f"… and {len(skipped) - MAX_SKIPPED:,} more"]
    largest_first = sorted(outlines.values(), key=lambda outline: -outline.area)
    return DxfDrawing(tuple(largest_first), UNIT_CODES.get(file.unit_code), tuple(skipped))


def _outline(loop: Stroke) -> DxfOutline:
    size = float(np.ptp(loop.points, axis=0).max())
    distinct = np.flatnonzero(np.hypot(*np.diff(loop.points, axis=0).T) > 1e-9 * size)
    points, corners = loop.points[distinct], loop.corners[distinct]
    if not corners.all():
        points = _flattened(np.vstack((points, points[0])), np.flatnonzero(corners).tolist(), size)
    return outline_of(points, loop.layer)


def outline_of(points: CurvePoints, layer: str, note: str = "") -> DxfOutline:
    import shapely

    if len(points) < 3:
        raise InputError("it encloses no area")
    polygon = shapely.Polygon(points - points.min(axis=0))
    if not polygon.is_valid:
        raise InputError("it crosses or touches itself")
    if polygon.area <= 1e-9 * np.ptp(points, axis=0).max() ** 2:
        raise InputError("it encloses no area")
    if not polygon.exterior.is_ccw:
        points = np.roll(points[::-1], 1, axis=0)
    width, height = np.ptp(points, axis=0).tolist()
    return DxfOutline(tuple((x, y) for x, y in points.tolist()), layer, width, height, polygon.area, note)


def _flattened(ring: CurvePoints, corners: list[int], size: float) -> CurvePoints:
    # The extreme points stay, so that the outline keeps its overall size.
    extremes = [*ring.argmin(axis=0).tolist(), *ring.argmax(axis=0).tolist()]
    for keep in (corners + extremes, extremes):
        if len(set(keep)) < MAX_CURVED_CORNERS:
            kept, error = thin(ring, keep, CHORD_TOLERANCE * size, MAX_CURVED_CORNERS + 1, vertical=False)
            if error <= WORST_CHORD * size:
                return ring[kept[:-1]]
    raise InputError(f"its curves cannot be followed with {MAX_CURVED_CORNERS} corners")
