"""The lines of a DXF drawing, to lie under a section."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from copestone.core.errors import InputError
from copestone.core.exchange.dxf.blocks import model_strokes
from copestone.core.exchange.dxf.curves import Stroke
from copestone.core.exchange.dxf.dxf_file import split_dxf
from copestone.core.exchange.dxf.dxf_import import MAX_DXF_BYTES, UNIT_CODES
from copestone.core.model.annotations import LINES, Underlay
from copestone.core.sketch.annotating import underlays
from copestone.core.sketch.annotating.underlays import MOST_LINES, LineRows
from copestone.core.text import read_bytes
from copestone.core.units import dimensions as dim
from copestone.core.units.parse import unit_size
from copestone.core.units.registry import FT

# Curves are read in steps of 0.7°, of which every sixteenth is enough to trace.
_CURVE_STEP = 16
# A drawing that is larger than this is a whole sheet, or is not in the unit that it states.
_LARGEST_DETAIL = 200 * FT


class Tracing(NamedTuple):
    """`has_scale` is true if it lies at the size that its file states."""

    underlay: Underlay
    has_scale: bool
    skipped: tuple[str, ...] = ()


def read_dxf_underlay(path: Path, section: str, bounds: tuple[float, float, float, float]) -> Tracing:
    """It keeps its own coordinates if those put it within `bounds`, and is otherwise centered there."""
    data = read_bytes(path, MAX_DXF_BYTES)
    try:
        file = split_dxf(data)
        strokes, skipped = model_strokes(file)
        lines = _lines(strokes, skipped)
    except InputError as error:
        raise error.at(path.name) from None
    points = lines.reshape(-1, 2)
    corner, (width, height) = points.min(axis=0), np.ptp(points, axis=0).tolist()
    content = underlays.packed(lines - np.tile(corner, 2))
    underlay = underlays.new_underlay(section, path, content, LINES)
    scale = unit_size(UNIT_CODES[file.unit_code], dim.SIZE) if file.unit_code in UNIT_CODES else 0.0
    if not 0 < scale * max(width, height) <= _LARGEST_DETAIL:
        return Tracing(underlays.fitted_into(underlay, (width, height), bounds), False, tuple(skipped))
    (left, low, right, high), (x, y) = bounds, (corner * scale).tolist()
    if x > right or y > high or x + width * scale < left or y + height * scale < low:
        x, y = round((left + right - width * scale) / 2), round((low + high - height * scale) / 2)
    return Tracing(underlay.but(scale=scale, origin=(x + 0.0, y + 0.0)), True, tuple(skipped))


def _lines(strokes: list[Stroke], skipped: list[str]) -> LineRows:
    found, count = [], 0
    for stroke in strokes:
        points = stroke.points[stroke.corners | (np.arange(len(stroke.points)) % _CURVE_STEP == 0)]
        found.append(np.hstack((points[:-1], points[1:])))
        if (count := count + len(points) - 1) > MOST_LINES:
            raise InputError(f"has more than {MOST_LINES:,} lines; export only the detail that you will trace")
    if not found or not np.ptp(np.vstack(found).reshape(-1, 2), axis=0).max() > 1e-6:
        raise InputError(f"has no lines to trace{f' ({skipped[0]})' if skipped else ''}")
    return np.vstack(found)
