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
# The margin avoids ties between each limit and the round sizes that people draw.
_MARGIN = 0.07 * IN
_SHALLOWEST_STEP = 0.125 * IN + _MARGIN
_WIDEST_GROOVE = 1.5 * IN + _MARGIN
_NARROWEST = NARROWEST_RECESS - _MARGIN
# Beyond the coping, only a step this near to the outer face or the lip may be meant for the panel.
_NEAR = 24 * IN + _MARGIN
# An underside that rises by more than this near the outer face may be a soffit.
_STEEPEST_SEAT = 1.5 * IN + _MARGIN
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

    The panel stands between `front` and `back`, up to `top`. `on_the_fill` is the underside behind it, which starts at
    point A unless that is placed. `doubt` says why the point of rotation cannot be relied on; `pivot` is then point A.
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
    on_the_fill: Outline


class _UndersideStep(NamedTuple):
    rises: bool
    points: Outline

    @property
    def start(self) -> float:
        return self.points[0][0]

    @property
    def height(self) -> float:
        return abs(self.points[-1][1] - self.points[0][1])

    @property
    def middle(self) -> float:
        """Its x halfway up, which a chamfer does not move."""
        turned = [(y, x) for x, y in self.points]
        return polygon.level_at(turned, (turned[0][0] + turned[-1][0]) / 2)


class _Underside(NamedTuple):
    """`opening` is the recess's extent between its walls."""

    corner: Point
    recess: Outline = ()
    ceiling: tuple[Point, Point] | None = None
    opening: tuple[float, float] = (-math.inf, math.inf)
    lip: Outline = ()
    doubt: str | None = None


def _steps(underside: Outline) -> list[_UndersideStep]:
    def slant(edge: tuple[Point, Point]) -> int:
        rise = edge[1][1] - edge[0][1]
        return 0 if abs(rise) <= 0.51 * (edge[1][0] - edge[0][0]) else 1 if rise > 0 else -1

    runs = ((kind, list(run)) for kind, run in groupby(pairwise(underside), slant))
    steps = (_UndersideStep(kind > 0, (run[0][0], *(end for _, end in run))) for kind, run in runs if kind)
    return [step for step in steps if step.height > _SHALLOWEST_STEP]


def _without_grooves(steps: list[_UndersideStep], inner: float) -> tuple[list[_UndersideStep], str | None]:
    """A groove whose walls differ in height is still a step."""
    kept: list[_UndersideStep] = []
    doubt = None
    for step in steps:
        kept.append(step)
        while len(kept) > 1 and kept[-2].rises and not kept[-1].rises:
            up, down = kept[-2:]
            width = down.middle - up.middle
            if width > _NARROWEST:
                break
            del kept[-2:]
            if abs(up.height - down.height) > _SHALLOWEST_STEP:
                kept.append(max(up, down, key=lambda wall: wall.height))
            if width > _WIDEST_GROOVE and down.start < inner + TOUCH:
                doubt = f"A slot under the coping is too wide for a drip groove and too narrow for a panel. {_ASK}"
    return kept, doubt


def _read(underside: Outline, inner: float) -> _Underside:
    """What the steps in the underside are: chamfers, drip grooves, a lip, a recess or shear keys."""
    (steps, doubt), corner = _without_grooves(_steps(underside), inner), underside[0]
    # A chamfer, or a ledge too narrow for a panel, is part of the outer face.
    while steps and not steps[0].rises and steps[0].start - corner[0] < _NARROWEST:
        corner = steps.pop(0).points[-1]
    if steps and steps[-1].rises and steps[-1].points[-1] == underside[-1]:
        steps.pop()
    lip_limit = corner[0] + WIDEST_LIP + _MARGIN

    def recess(start: Point, left: float, wall: _UndersideStep) -> _Underside:
        line = underside[underside.index(start) : underside.index(wall.points[-1]) + 1]
        return _Underside(corner, line, (start, wall.points[0]), (left, wall.middle))

    recesses = [
        recess(up.points[-1], up.middle, down)
        for up, down in pairwise(steps)
        if up.rises and not down.rises and up.start < max(inner + TOUCH, lip_limit)
        if down.start < max(inner + TOUCH, up.points[-1][0] + _NEAR)
    ]
    if recesses:
        several = f"The coping has more than one recess that could hold the panel. {_ASK}"
        return recesses[-1]._replace(doubt=several if len(recesses) > 1 else None)
    if not steps:
        if corner[1] - min(y for x, y in underside if x < max(inner, corner[0] + _NEAR) + TOUCH) > _STEEPEST_SEAT:
            doubt = f"The underside rises toward the outer face, where it may overhang the panel or bear. {_ASK}"
        return _Underside(corner, doubt=doubt)
    first = steps[0]
    if first.rises and first.start < lip_limit:
        return _Underside(corner, lip=first.points)
    if first.start > inner + TOUCH:
        if first.start - corner[0] < _NEAR:
            doubt = f"The underside has a step near the outer face, and the panel may stand against it. {_ASK}"
        return _Underside(corner, doubt=doubt)
    low_part = f"The bottom of the coping may be a lip in front of the panel, or may bear on the fill. {_ASK}"
    if first.rises:
        return _Underside(corner, lip=first.points, doubt=low_part)
    if len(steps) > 1 and steps[1].rises and steps[1].start - first.start < WIDEST_LIP + _MARGIN:
        doubt = low_part
    # With no lip, the coping overhangs the panel in front of its step.
    return recess(corner, -math.inf, first)._replace(doubt=doubt)


def _panel_front(reading: _Underside, outer: float, thickness: float, placing: Placing) -> float:
    gap = USUAL_GAP if placing.gap is None else placing.gap
    placed_b = placing.point_b if placing.rests else None
    if placing.setback is not None:
        return outer + placing.setback
    if reading.ceiling:
        left, right = reading.opening[0], min(reading.opening[1], reading.ceiling[1][0])
        if math.isfinite(left):
            left = max(left, reading.ceiling[0][0])
        if right - left < thickness:
            left, right = reading.opening
        front = min(polygon.midpoint(*reading.ceiling)[0] - thickness / 2, right - thickness)
        if placed_b:
            # The panel may stand anywhere in its recess, so it stands under a placed point B.
            front = min(max(placed_b[0] - thickness / 2, left), right - thickness)
        return front
    if reading.lip:
        return max(x for x, _ in reading.lip) + gap
    if placed_b:
        return max(placed_b[0] - thickness / 2, reading.corner[0])
    return reading.corner[0] - gap - thickness


def _on_the_fill(underside: Outline, reading: _Underside, back: float, placed: bool) -> Outline:
    foot = reading.corner
    if reading.ceiling and (not placed or reading.ceiling[0][0] + TOUCH < back < reading.recess[-1][0] + TOUCH):
        foot = reading.recess[-1]
    elif back > foot[0]:
        foot = (min(back, underside[-1][0]), polygon.level_at(underside, back + TOUCH))
        return (foot, *(point for point in underside if point[0] > back + TOUCH))
    return underside[underside.index(foot) :]


def bearing(underside: Outline, inner: float, placing: Placing) -> Bearing:
    """`underside` runs from the coping's outer face to the heel, and `inner` is the x of the coping's inner face."""
    reading = _read(underside, inner)
    left, right = reading.opening
    thickness = placing.thickness or min(USUAL_PANEL, right - left)
    front = _panel_front(reading, underside[0][0], thickness, placing)
    back = front + thickness
    placed = placing.setback is not None
    fits = placed or thickness < right - left + TOUCH
    on_the_fill = _on_the_fill(underside, reading, back, placed)

    # The panel reaches up to the lowest concrete above it.
    start, end = max(front, reading.corner[0]) + TOUCH, back - TOUCH
    over = [(x, polygon.level_at(underside, x)) for x in (start, end)] + [p for p in underside if start < p[0] < end]
    level = min(y for _, y in over) if start < end else on_the_fill[0][1]
    if not fits and reading.ceiling:
        level = reading.ceiling[0][1]
    center = (start + end) / 2
    middle = (center, max(polygon.level_at(underside, center + side) for side in (-TOUCH, TOUCH)))
    point_b = middle if start < end and middle[1] - level < 2 * ROUNDING + _MARGIN else None

    doubt = None if placed else reading.doubt
    point_a = on_the_fill[0]
    if placing.point_a:
        nearest = polygon.nearest_along(placing.point_a, on_the_fill)
        if math.dist(nearest, placing.point_a) < ROUNDING + _MARGIN:
            point_a = nearest
        elif not placing.rests:
            doubt = doubt or "Point A is placed where the concrete does not bear on the fill. Move it, or clear it."
    pivot, on_the_panel = point_a, False
    if placing.rests and (placing.gap or 0.0) > TOUCH:
        doubt = (
            "Point B needs the coping to rest on the panel, but a gap is entered. Choose point A, or remove the gap."
        )
    elif placing.rests and placing.point_b:
        x = min(max(placing.point_b[0], front), back)
        nearest = (x, polygon.level_at(underside, min(max(x, start), end)))
        if point_b and math.dist(nearest, placing.point_b) < ROUNDING + _MARGIN and x > reading.corner[0] - TOUCH:
            point_b, pivot, on_the_panel, doubt = nearest, nearest, True, None
        else:
            doubt = "Point B is placed where the coping does not rest on the panel. Move it, or clear it."
    elif placing.rests and not point_b:
        doubt = "The coping does not rest on the panel, so there is no point B. Choose A, or enter the panel setback."
    elif placing.rests and point_b and not doubt:
        pivot, on_the_panel = point_b, True
    top = level - (0.0 if on_the_panel else placing.gap or 0.0)
    touches = placing.gap is not None and placing.gap <= TOUCH and start < end
    shape = (reading.recess, reading.ceiling, reading.lip)
    return Bearing(*shape, front, back, top, fits, point_a, point_b, pivot, on_the_panel or touches, doubt, on_the_fill)
