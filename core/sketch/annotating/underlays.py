"""The drawing or picture that lies under a section: where it is, and the lines that a point may snap to."""

import base64
import math
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from copestone.core.errors import InputError
from copestone.core.memo import for_the_same_object
from copestone.core.model import edits
from copestone.core.model.annotations import LINES, PICTURE, Underlay
from copestone.core.model.fields import Point
from copestone.core.model.project import Project

# Each row is one straight line: x and y of its start, and of its end.
LineRows = NDArray[np.float64]

MOST_LINES = 50_000
# In characters of base 64, so that a design file can hold them all.
_MOST_IN_ALL = 12_000_000
_MOST_TO_SNAP_TO = 16


def underlay_of(project: Project, section: str) -> Underlay | None:
    return next((underlay for underlay in project.underlays if underlay.section == section), None)


def with_underlay(project: Project, section: str, underlay: Underlay | None) -> Project:
    """A section has one at most. None removes it."""
    names = {one.name for one in project.sections} - {section}
    kept = (*(other for other in project.underlays if other.section in names), *([underlay] if underlay else []))
    if sum(len(one.content) for one in kept) > _MOST_IN_ALL:
        raise InputError("a project's underlays may take 9 MB in all; remove one from another section first")
    return edits.enter(project, ("underlays",), kept)


def new_underlay(section: str, path: Path, content: str, kind: str = PICTURE) -> Underlay:
    name = "".join(filter(str.isprintable, path.name))[:300]
    return Underlay(section=section, file=name, kind=kind, content=content, origin=(0.0, 0.0))


def packed(lines: LineRows) -> str:
    return base64.b64encode(lines.astype("<f8").tobytes()).decode()


def unpacked(content: str) -> LineRows:
    try:
        lines = np.frombuffer(base64.b64decode(content, validate=True), "<f8").reshape(-1, 4)
    except ValueError:
        lines = np.empty((0, 4))
    if not (len(lines) and (np.abs(lines) < 1e13).all()):
        raise InputError("its lines are damaged; remove it and add the drawing again", "Underlay")
    return lines


def placed(underlay: Underlay, point: Point) -> Point:
    """Where one of its own points lies in the section."""
    (x, y), scale = underlay.origin, underlay.scale
    return x + point[0] * (-scale if underlay.mirrored else scale), y + point[1] * scale


@for_the_same_object
def placed_lines(underlay: Underlay) -> LineRows:
    across = -underlay.scale if underlay.mirrored else underlay.scale
    lines = unpacked(underlay.content) if underlay.kind == LINES else np.empty((0, 4))
    rounded: LineRows = (lines * np.tile((across, underlay.scale), 2) + np.tile(underlay.origin, 2)).round(9) + 0.0
    return rounded


def lines_within(underlay: Underlay, bounds: tuple[float, float, float, float]) -> LineRows:
    """Those that may show in `bounds`."""
    lines = placed_lines(underlay)
    low, high = np.minimum(lines[:, :2], lines[:, 2:]), np.maximum(lines[:, :2], lines[:, 2:])
    found: LineRows = lines[((high >= bounds[:2]) & (low <= bounds[2:])).all(axis=1)]
    return found


def lines_near(underlay: Underlay, point: Point, reach: float) -> list[tuple[Point, Point]]:
    """The nearest few within `reach`."""
    lines = lines_within(underlay, (point[0] - reach, point[1] - reach, point[0] + reach, point[1] + reach))
    start, run = lines[:, :2] - point, lines[:, 2:] - lines[:, :2]
    share = np.clip(-(start * run).sum(axis=1) / np.maximum((run * run).sum(axis=1), 1e-30), 0, 1)
    apart = np.hypot(*(start + run * share[:, None]).T)
    near = np.flatnonzero(apart <= reach)
    nearest = lines[near[np.argsort(apart[near], kind="stable")[:_MOST_TO_SNAP_TO]]]
    return [((x0, y0), (x1, y1)) for x0, y0, x1, y1 in nearest.tolist() if (x0, y0) != (x1, y1)]


def moved(underlay: Underlay, start: Point, end: Point) -> Underlay:
    x, y = underlay.origin
    return underlay.but(origin=(x + end[0] - start[0], y + end[1] - start[1]))


def scaled(underlay: Underlay, first: Point, second: Point, distance: float) -> Underlay:
    """So that two of its points are `distance` apart. The first stays where it is."""
    if math.dist(first, second) < 1e-9:
        raise InputError("the two points must be different")
    if not distance > 0:
        raise InputError("the distance must be more than zero")
    factor, (x, y) = distance / math.dist(first, second), underlay.origin
    origin = first[0] + (x - first[0]) * factor, first[1] + (y - first[1]) * factor
    return underlay.but(origin=origin, scale=underlay.scale * factor)


def mirrored(underlay: Underlay, about: float) -> Underlay:
    """Left for right, about the vertical line at x = `about`."""
    x, y = underlay.origin
    return underlay.but(origin=(2 * about - x, y), mirrored=not underlay.mirrored)


def fitted_into(underlay: Underlay, size: Point, bounds: tuple[float, float, float, float]) -> Underlay:
    """Centered in `bounds`, and as large as fits. `size` is in its own units."""
    left, low, right, high = bounds
    scale = 0.9 / max(size[0] / (right - left), size[1] / (high - low))
    return underlay.but(scale=scale, origin=((left + right - size[0] * scale) / 2, (low + high - size[1] * scale) / 2))
