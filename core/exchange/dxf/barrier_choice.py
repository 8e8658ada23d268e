"""Which outline of a drawing is the barrier, in what unit it is drawn, and which way it faces."""

import math
import re
from dataclasses import dataclass

import numpy as np

from copestone.core.errors import InputError
from copestone.core.exchange.doubt import Doubt, listed
from copestone.core.exchange.dxf.dxf_import import DXF_UNITS, DxfDrawing, DxfOutline, outline_of
from copestone.core.model.outlines import base_corners, base_line, top_corners
from copestone.core.units import dimensions as dim
from copestone.core.units.format import number
from copestone.core.units.parse import unit_size

# Heights in inches. No size is usual in two units.
_USUAL, _LIKELY, _POSSIBLE = (24.0, 59.9), (17.0, 97.0), (17.0, 130.0)
_NOT_CONCRETE = re.compile(
    r"(?i)rebar|reinf|rbar|stirrup|steel|(?<![a-z])(?:bars?|dims?|text|anno|border|title)(?![a-z])"
)
_CUT_FROM_DECK = "The barrier is drawn in one outline with its deck, and is cut off at the deck's surface."
_FLAT = 0.11
UNIT_NAMES = {"in": "inches", "ft": "feet", "mm": "mm", "cm": "cm", "m": "meters"}


@dataclass(frozen=True)
class BarrierGuess:
    """The first `likely` of the `outlines` could be the barrier. `unit` is None if nothing shows it."""

    outlines: tuple[DxfOutline, ...]
    likely: int
    unit: str | None
    notes: tuple[str, ...]
    doubts: tuple[Doubt, ...]


def guess_barrier(drawing: DxfDrawing, unit: str | None = None) -> BarrierGuess:
    """`unit` is the user's own choice, which stands whatever the file says."""
    if not drawing.outlines:
        raise InputError(f"has no closed outline{f' ({drawing.skipped[0]})' if drawing.skipped else ''}")
    outlines, shaped = list(drawing.outlines), list[DxfOutline]()
    for outline in drawing.outlines:
        stem = _above_deck(outline)
        if stem and _has_the_shape(stem):
            if not any(_is_alike(stem, other) for other in outlines):
                outlines.append(stem)
                shaped.append(stem)
        elif _has_the_shape(outline):
            shaped.append(outline)
    shaped = [outline for outline in shaped if not _NOT_CONCRETE.search(outline.layer)] or shaped
    notes: list[str] = []
    doubts: list[Doubt] = []
    unit = unit or _unit(drawing.unit, shaped, notes, doubts)
    likely = [outline for outline in shaped if unit and _fits(outline, unit, _POSSIBLE)]
    ordered = (*likely, *(outline for outline in outlines if outline not in likely))
    if len(likely) != 1:
        cause = "several outlines could be" if likely else "no outline has the size and the shape of"
        cause += f" {'the' if likely else 'a'} barrier; choose one"
        doubts.append(Doubt(cause, "", "pick", [outline.description for outline in likely or ordered]))
    elif len(ordered) > 1:
        notes.append(f"Of {len(ordered):,} outlines, only one is like a concrete barrier: {likely[0].description}.")
    return BarrierGuess(ordered, len(likely), unit, tuple(notes), tuple(doubts))


def faces_left(outline: DxfOutline, others: tuple[DxfOutline, ...]) -> bool:
    """Traffic is on the side to which the deck runs or, with no deck, on the side that slopes more."""
    (left, low), (right, _) = np.min(outline.points, axis=0), np.max(outline.points, axis=0)
    for other in others:
        (start, bottom), (end, top) = np.min(other.points, axis=0), np.max(other.points, axis=0)
        is_under = start < right and end > left and bottom < low <= top + 0.02 * outline.height
        is_deck = is_under and top <= low + 1.01 * outline.height and low - bottom < outline.height
        if is_deck and abs((left - start) - (end - right)) > outline.width:
            return bool(left - start > end - right)
    points = tuple((x, y) for x, y in ((np.array(outline.points) - (left, low)) * 32 / outline.height).tolist())
    (back, _), (toe, _) = base_corners(points)
    (top_left, _), (top_right, _) = top_corners(points)
    return (top_left - back) - (toe - top_right) > 1.0


def outline_notes(outline: DxfOutline, unit: str, mirror: bool) -> list[str]:
    """What an engineer should know of the barrier as it will be placed."""
    notes = [outline.note] if outline.note else []
    if mirror:
        notes.append("It is mirrored, to put the side that faced left toward the traffic.")
    base = base_line(outline.placed(unit, mirror))
    if np.ptp([y for _, y in base]) > 0.02:
        notes.append("Its base is not level, so its height is measured from the toe of its traffic face.")
    if not _fits(outline, unit, _USUAL):
        notes.append(f"Its height of {number(outline.height)} {unit} is unusual for a barrier; check the unit.")
    return notes


def _unit(stated: str | None, shaped: list[DxfOutline], notes: list[str], doubts: list[Doubt]) -> str | None:
    if stated and any(_fits(outline, stated, _LIKELY) for outline in shaped):
        return stated
    usual = [unit for unit in DXF_UNITS if any(_fits(outline, unit, _USUAL) for outline in shaped)]
    if stated and not usual:
        return stated
    # What is usual in centimeters is a tall barrier in inches.
    if "cm" in usual and "in" not in usual and any(_fits(outline, "in", _POSSIBLE) for outline in shaped):
        usual.append("in")
    said = f"is labeled in {UNIT_NAMES[stated]}, which its sizes do not bear out" if stated else "states no unit"
    if len(usual) == 1:
        notes.append(f"The drawing {said}. It is read in {UNIT_NAMES[usual[0]]}, the only unit that suits a barrier.")
        return usual[0]
    could = f", and could be in {listed((UNIT_NAMES[unit] for unit in usual), 'or')}" if usual else ""
    doubts.append(Doubt(f"the drawing {said}{could}; choose the unit", "", "unit"))
    return None


def _fits(outline: DxfOutline, unit: str, heights: tuple[float, float]) -> bool:
    return heights[0] <= outline.height * unit_size(unit, dim.SIZE) <= heights[1]


def _has_the_shape(outline: DxfOutline) -> bool:
    """Upright and solid: not a deck, a bar's section or a bent bar."""
    width, height = outline.width, outline.height
    fill = outline.area / (width * height)
    is_round = len(outline.points) > 12 and math.isclose(width, height, rel_tol=0.02) and abs(fill - math.pi / 4) < 0.02
    return height / 12 <= width <= 1.5 * height and fill > 0.3 and not is_round


def _is_alike(a: DxfOutline, b: DxfOutline) -> bool:
    """Their bases may differ by a key or a cross slope."""
    corners = [np.array([np.min(outline.points, axis=0), np.max(outline.points, axis=0)]) for outline in (a, b)]
    return bool(np.abs(corners[0] - corners[1]).max() < 0.1 * a.height)


def _above_deck(outline: DxfOutline) -> DxfOutline | None:
    """What stands above the outline's longest level surface, if that is long enough to be a deck's."""
    import shapely

    origin = np.min(outline.points, axis=0)
    points = np.array(outline.points) - origin
    ahead = np.roll(points, -1, axis=0)
    run, rise = (points - ahead).T  # Counterclockwise, an upper surface runs to the left.
    lengths = np.where((np.abs(rise) <= _FLAT * run) & (points[:, 1] < 0.7 * outline.height), run, 0)
    edge = int(lengths.argmax())
    peak = points[points[:, 1].argmax(), 0]
    foot = min(points[edge], ahead[edge], key=lambda point: abs(point[0] - peak))
    if lengths[edge] < 0.35 * (outline.height - foot[1]):
        return None
    # A little above the surface, so that no sliver of a level deck comes along.
    left, right = (-1, foot[0]) if foot[0] > peak else (foot[0], outline.width + 1)
    window = shapely.box(left, foot[1] + 1e-7 * outline.height, right, 2 * outline.height)
    parts = shapely.get_parts(shapely.Polygon(points).intersection(window))
    stem = max(parts, key=lambda part: part.area, default=None)
    if not isinstance(stem, shapely.Polygon) or stem.is_empty:
        return None
    ring = shapely.get_coordinates(shapely.Polygon(stem.exterior).simplify(1e-6 * outline.height))[:-1]
    return outline_of(ring + origin, outline.layer, _CUT_FROM_DECK)
