"""Where the panel stands under a coping, and what bears on the fill and on the panel."""

import math
from itertools import groupby, pairwise
from typing import NamedTuple

from copestone.core.model.fields import Outline, Point
from copestone.core.model.slab_types import NARROWEST_RECESS, WIDEST_LIP
from copestone.core.sketch import polygon
from copestone.core.sketch.polygon import TOUCH
from copestone.core.units.registry import IN

USUAL_PANEL = 5.5 * IN
USUAL_GAP = 1 * IN
# How far a placed point may lie from the concrete's surface, as it does when it is rounded.
ROUNDING = 0.5 * IN
# The margin keeps each limit clear of the round sizes that people draw.
_MARGIN = 0.07 * IN
_SHALLOWEST_STEP = 0.5 * IN + _MARGIN
_WIDEST_GROOVE = 1.5 * IN + _MARGIN
_WIDEST_RECESS_IN_THE_SLAB = 24 * IN + _MARGIN
_ASK = "Enter the panel setback."


class Placing(NamedTuple):
    """What the designer has entered. `rests` is true where the coping is meant to bear on the panel."""

    setback: float | None
    thickness: float | None
    gap: float | None
    point_a: Point | None
    point_b: Point | None
    rests: bool


class Bearing(NamedTuple):
    """`recess` runs from the ceiling to the foot of the inner wall, and `lip` up the lip's inner face.

    The panel stands between `front` and `back`, up to `top`. `doubt` says why the point of rotation cannot be relied
    on; `pivot` is then point A as the outline gives it.
    """

    recess: Outline
    ceiling: tuple[Point, Point] | None
    lip: Outline
    front: float
    back: float
    top: float
    fits: bool
    point_a: Point
    point_b: Point | None
    pivot: Point
    on_the_panel: bool
    doubt: str | None


class _Step(NamedTuple):
    rises: bool
    points: Outline


class _Reading(NamedTuple):
    """`opening` is the recess's extent between its walls."""

    corner: Point
    recess: Outline = ()
    ceiling: tuple[Point, Point] | None = None
    opening: tuple[float, float] = (-math.inf, math.inf)
    lip: Outline = ()
    doubt: str | None = None


def _steps(underside: Outline) -> list[_Step]:
    def slant(edge: tuple[Point, Point]) -> int:
        rise = edge[1][1] - edge[0][1]
        return 0 if abs(rise) <= 0.51 * (edge[1][0] - edge[0][0]) else 1 if rise > 0 else -1

    runs = ((kind, list(run)) for kind, run in groupby(pairwise(underside), slant))
    steps = (_Step(kind > 0, (run[0][0], *(end for _, end in run))) for kind, run in runs if kind)
    return [step for step in steps if abs(step.points[-1][1] - step.points[0][1]) > _SHALLOWEST_STEP]


def _read(underside: Outline, inner: float) -> _Reading:
    """What the steps in the underside are: drip grooves, a lip, a recess or shear keys."""
    steps, corner, doubt = _steps(underside), underside[0], None
    if steps and not steps[0].rises and steps[0].points[0] == corner:
        corner = steps.pop(0).points[-1]
    if steps and steps[-1].rises and steps[-1].points[-1] == underside[-1]:
        steps.pop()
    kept: list[_Step] = []
    for step in steps:
        width = step.points[-1][0] - kept[-1].points[0][0] if kept and kept[-1].rises and not step.rises else math.inf
        if width < NARROWEST_RECESS - _MARGIN:
            kept.pop()
            if width > _WIDEST_GROOVE and step.points[0][0] < inner + TOUCH:
                doubt = f"A slot under the coping is too wide for a drip groove and too narrow for a panel. {_ASK}"
        else:
            kept.append(step)

    def recess(start: Point, left: float, wall: _Step) -> _Reading:
        line = underside[underside.index(start) : underside.index(wall.points[-1]) + 1]
        return _Reading(corner, line, (start, wall.points[0]), (left, wall.points[-1][0]))

    recesses = [
        recess(up.points[-1], up.points[0][0], down)
        for up, down in pairwise(kept)
        if up.rises and not down.rises and up.points[0][0] < inner + TOUCH
        if down.points[0][0] < max(inner + TOUCH, up.points[-1][0] + _WIDEST_RECESS_IN_THE_SLAB)
    ]
    if recesses:
        several = f"The coping has more than one recess that could hold the panel. {_ASK}"
        return recesses[-1]._replace(doubt=several if len(recesses) > 1 else None)
    if not kept:
        return _Reading(corner, doubt=doubt)
    first = kept[0]
    x = first.points[0][0]
    if first.rises and x - corner[0] < WIDEST_LIP + _MARGIN:
        return _Reading(corner, lip=first.points)
    if x > inner + TOUCH:
        return _Reading(corner, doubt=doubt)
    if first.rises:
        doubt = f"The coping's low part may be a lip in front of the panel, or may bear on the fill. {_ASK}"
        return _Reading(corner, lip=first.points, doubt=doubt)
    # With no lip, the coping overhangs the panel in front of its step.
    return recess(corner, -math.inf, first)._replace(doubt=doubt)


def _panel_front(reading: _Reading, outer: float, thickness: float, placing: Placing) -> float:
    gap = USUAL_GAP if placing.gap is None else placing.gap
    placed_b = placing.point_b if placing.rests else None
    if placing.setback is not None:
        return outer + placing.setback
    if reading.ceiling:
        left, right = reading.opening
        front = min(polygon.midpoint(*reading.ceiling)[0] - thickness / 2, right - thickness)
        if placed_b:
            # The panel may stand anywhere in its recess, so it stands under a placed point B.
            front = min(max(front, placed_b[0] - thickness), placed_b[0])
            front = min(max(front, left), right - thickness)
        return front
    if reading.lip:
        return reading.lip[-1][0] + gap
    if placed_b:
        return max(placed_b[0] - thickness / 2, reading.corner[0])
    return reading.corner[0] - gap - thickness


def bearing(underside: Outline, inner: float, placing: Placing) -> Bearing:
    """`underside` runs from the coping's outer face to the heel, and `inner` is the x of the coping's inner face."""
    reading = _read(underside, inner)
    left, right = reading.opening
    thickness = placing.thickness or min(USUAL_PANEL, right - left)
    front = _panel_front(reading, underside[0][0], thickness, placing)
    back = front + thickness
    placed = placing.setback is not None
    fits = placed or thickness < right - left + TOUCH

    foot = reading.corner
    if reading.ceiling and (not placed or reading.ceiling[0][0] < back < right + TOUCH):
        foot = reading.recess[-1]
    elif back > foot[0]:
        foot = (min(back, underside[-1][0]), polygon.level_at(underside, back + TOUCH))
    beyond = underside[underside.index(foot) + 1 :] if foot in underside else [p for p in underside if p[0] > foot[0]]
    on_the_fill = (foot, *beyond)

    # The panel reaches up to the lowest concrete above it.
    start, end = max(front, reading.corner[0]) + TOUCH, back - TOUCH
    over = [(x, polygon.level_at(underside, x)) for x in (start, end)] + [p for p in underside if start < p[0] < end]
    level = min(y for _, y in over) if start < end else foot[1]
    if not fits and reading.ceiling:
        level = reading.ceiling[0][1]
    middle = ((start + end) / 2, polygon.level_at(underside, (start + end) / 2))
    point_b = middle if start < end and middle[1] - level < 2 * ROUNDING else None

    doubt = None if placed else reading.doubt
    point_a, pivot, on_the_panel = foot, foot, False
    if placing.point_a:
        nearest = polygon.nearest_along(placing.point_a, underside if doubt else on_the_fill)
        if math.dist(nearest, placing.point_a) <= ROUNDING:
            point_a, pivot, doubt = nearest, nearest, None
        elif not placing.rests:
            doubt = "Point A is placed where the concrete does not bear on the fill. Move it, or clear it."
    if placing.rests and placing.gap:
        doubt = (
            "Point B needs the coping to rest on the panel, but a gap is entered. Choose point A, or remove the gap."
        )
    elif placing.rests and placing.point_b:
        x = min(max(placing.point_b[0], front), back)
        nearest = (x, polygon.level_at(underside, min(max(x, start), end)))
        if point_b and math.dist(nearest, placing.point_b) <= ROUNDING and x > reading.corner[0] - TOUCH:
            point_b, pivot, on_the_panel, doubt = nearest, nearest, True, None
        else:
            doubt = "Point B is placed where the coping does not rest on the panel. Move it, or clear it."
    elif placing.rests and point_b:
        pivot, on_the_panel = point_b, True
    elif placing.rests:
        doubt = f"The panel does not stand under the coping, so there is no point B. {_ASK}"
    top = level - (0.0 if on_the_panel else placing.gap or 0.0)
    on_the_panel = on_the_panel or (placing.gap == 0 and point_b is not None)
    shape = (reading.recess, reading.ceiling, reading.lip)
    return Bearing(*shape, front, back, top, fits, point_a, point_b, pivot, on_the_panel, doubt)
