"""A figure's marks put on a plate at its scale. No dimension or note is left out: each moves until it has room."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from copestone.core.figures.drawing.flatten import Circle, sign_shapes
from copestone.core.figures.drawing.marks import Arrow, Bounds, Dim, Disc, Fill, Label, Line, Mark, Sign, Strokes
from copestone.core.figures.plans.clipping import clipped, clipped_strokes
from copestone.core.figures.plans.plate import (
    BODY,
    LINE_PITCH,
    Caption,
    Linework,
    Measurement,
    Plate,
    Round,
    Ruler,
    arrowhead,
)
from copestone.core.figures.plans.scales import PlanScale, plan_length
from copestone.core.model.fields import Point
from copestone.core.sketch import polygon
from copestone.core.units.dimensions import System

# The paper's points in one of a screen's, in which figures give their offsets and symbols.
SCREEN_POINT = 0.62
ANYWHERE = (-math.inf, -math.inf, math.inf, math.inf)
# Between rows of dimensions; and the level part of a leader.
_TIER, _SHOULDER = 12.0, 5.0
_SLOPES = np.radians([angle + quarter for quarter in (0, 90, 180, 270) for angle in (15, 45, 72)])
_REACHES = np.array([12, 20, 30, 42, 56, 72, 92, 116, 150, 200.0])
_CLEAR = np.array((-1.5, -0.5, 1.5, 0.5))
_AROUND = ((1, 1), (1, -1), (-1, 1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1))
# Words stay off what is drawn in these styles.
_SOLID = ("concrete", "support", "facing", "pavement", "grout", "coping", "pad", "ink", "pressure", "live_pressure")


class Drafter:
    """Shapes come first, then dimensions, then labels and notes."""

    def __init__(self, ruler: Ruler, scale: PlanScale, system: System, window: Bounds = ANYWHERE) -> None:
        self.plate, self.point, self.system, self.window = Plate(ruler, scale), scale.point, system, window
        self._solids: list[Any] = []
        # A dimension's line may cross a facing, which can be as tall as the drawing.
        self._facings: list[Any] = []
        self._lines: list[Any] = []
        self._leaders: list[Any] = []
        # Each dimension's line, and the strip beside it in which a note would read as its text.
        self._tiers: list[Any] = []
        self._rows: list[Any] = []

    def paper(self, point: Point) -> Point:
        return point[0] / self.point, point[1] / self.point

    def shows(self, point: Point) -> bool:
        left, low, right, high = self.window
        return left - 1e-6 <= point[0] <= right + 1e-6 and low - 1e-6 <= point[1] <= high + 1e-6

    def draw(self, marks: Iterable[tuple[str, Mark]]) -> None:
        """Each with its layer."""
        dimensions, labels = [], []
        for layer, mark in marks:
            if isinstance(mark, Dim):
                dimensions.append(mark)
            elif isinstance(mark, Label):
                labels.append((mark, layer))
            elif isinstance(mark, Arrow):
                labels += [(label, layer) for label in self._arrow(mark, layer)]
            else:
                self.shape(mark, layer)
        self.dimensions(dimensions)
        for label, layer in labels:
            self.label(label, layer)

    def shape(self, mark: Fill | Line | Strokes | Disc | Sign, layer: str) -> None:
        if isinstance(mark, Strokes):
            self._trace("strokes", clipped_strokes(mark.points, self.window), mark.style, layer)
        elif isinstance(mark, Fill | Line):
            for points in clipped(mark.points, isinstance(mark, Fill), self.window):
                self._trace("area" if isinstance(mark, Fill) else "line", points, mark.style, layer)
        elif isinstance(mark, Disc) and self.shows(mark.center):
            self.plate.add(Round(self.paper(mark.center), mark.radius / self.point, mark.style, layer))
        elif isinstance(mark, Sign) and self.shows(mark.at):
            x, y = self.paper(mark.at)
            for part in sign_shapes((0, 0), mark.kind, mark.style):
                if isinstance(part, Circle):
                    self.plate.add(Round((x, y), part.radius * SCREEN_POINT, part.style, layer))
                else:
                    points = [(x + dx * SCREEN_POINT, y - dy * SCREEN_POINT) for dx, dy in part.points]
                    self.plate.add(Linework(part.kind, points, part.style, layer))

    def _trace(self, kind: str, points: Sequence[Point], style: str, layer: str) -> None:
        if points:
            trace = Linework(kind, [self.paper(point) for point in points], style, layer)
            self.plate.add(trace)
            if kind == "area" and style in _SOLID:
                self._solids.append(shapely.make_valid(shapely.Polygon(trace.points)))
                self._facings += self._solids[-1:] * (style == "facing")
            elif kind != "area":
                self._keep_off(trace)

    def _keep_off(self, trace: Linework) -> None:
        if trace.kind == "line":
            self._lines.append(shapely.LineString(trace.points))
        elif trace.kind == "strokes":
            self._lines += np.asarray(shapely.linestrings(np.reshape(trace.points, (-1, 2, 2))), dtype=object).tolist()

    def _arrow(self, arrow: Arrow, layer: str) -> list[Label]:
        if not self.shows(arrow.tip):
            return []
        toward, length = polygon.direction((0, 0), arrow.direction), arrow.length * SCREEN_POINT * self.point
        far = polygon.stepped(arrow.clear or arrow.tip, toward, -length)
        tail, tip = (far, arrow.tip) if length > 0 else (arrow.tip, far)
        self._trace("line", [tail, tip], arrow.style, layer)
        self.plate.add(Linework("area", arrowhead(self.paper(tip), self.paper(tail)), arrow.style, layer))
        away = polygon.direction(arrow.tip, far)
        return [Label(far, arrow.text, arrow.style, (round(away[0]), round(away[1])))] if arrow.text else []

    def _words(self) -> list[Any]:
        boxes = np.reshape([caption.box for caption in self.plate.captions], (-1, 4)) + _CLEAR
        return list(shapely.box(*boxes.T))

    def dimensions(self, marks: Sequence[Dim]) -> None:
        """The short ones lie nearest. In each one's text, “<>” stands for its length."""
        marks = [mark for mark in marks if _span(mark) > 1e-3 and self.shows(mark.start) and self.shows(mark.end)]
        # Words beside a dimension would read as its neighbor's. They stand over it instead, outside the others.
        planned = sorted(
            ((self._places(mark, marks), mark) for mark in marks), key=lambda it: (not it[0], _span(it[1]))
        )
        # Words also keep off the extension lines that are still to come.
        rays = []
        for _, mark in planned:
            far = mark.clear / self.point + math.copysign(abs(mark.offset) * SCREEN_POINT + 5 * _TIER, mark.offset)
            for x, y in map(self.paper, (mark.start, mark.end)):
                rays.append(shapely.LineString([(x, y), (far, y) if mark.axis == "y" else (x, far)]))
        for index, (places, mark) in enumerate(planned, 1):
            self._dimension(mark, rays[2 * index :], places)

    def _caption(self, mark: Dim) -> Caption:
        text = mark.text.replace("<>", plan_length(_span(mark), self.system))
        return self.plate.caption((0, 0), text, BODY, 0.5, turned=mark.axis == "y", layer="DIMENSIONS")

    def _extent(self, mark: Dim) -> list[float]:
        return sorted(point[mark.axis == "y"] / self.point for point in (mark.start, mark.end))

    def _places(self, mark: Dim, marks: Sequence[Dim]) -> list[float]:
        """Where the middle of its words may be: inside it, or beside it where no other dimension spans."""
        (low, high), half = self._extent(mark), self._caption(mark).width / 2
        spare, side = high - low - 2 * half - 3, (mark.axis, mark.offset < 0)
        within = [low + half + 1.5 + spare * share for share in (0.5, 0.25, 0.75, 0, 1)] if spare > 0 else []
        others = [self._extent(other) for other in marks if (other.axis, other.offset < 0) == side]
        if spare > 14:
            stops = sorted({end for ends in others for end in ends if low <= end <= high})
            within += [(a + b) / 2 for a, b in pairwise(stops) if b - a > 2 * half]
            return sorted(within, key=lambda at: sum(abs(stop - at) < half for stop in stops))
        beside = (high + 8 + half, low - 8 - half)
        return within[:1] + [at for at in beside if not any(a < at + half and at - half < b for a, b in others)]

    def _dimension(self, mark: Dim, rays: list[Any], places: list[float]) -> None:
        start, end, along = self.paper(mark.start), self.paper(mark.end), int(mark.axis == "y")
        (low, high), caption = self._extent(mark), self._caption(mark)
        half, way = caption.width / 2, math.copysign(1, mark.offset or 1)
        # Words that overhang their dimension stand beyond the ends of its extension lines, with room outside them.
        over = [(low + high) / 2, low + half + 1, high - half - 1] if high - low <= 2 * half + 3 else []
        stands = [(at, -0.72 if along else 0.72, 0.0) for at in places]
        stands += [(at, 0.9 * way, 0.5 * _TIER * way) for at in over]
        first = mark.clear / self.point + way * max(abs(mark.offset) * SCREEN_POINT, 0 if mark.insists else _TIER)
        fixed = np.array([*self._words(), *self._solids, *self._tiers], dtype=object)
        walls = np.array([one for one in fixed if not any(one is facing for facing in self._facings)], dtype=object)
        lines, coming = np.array(self._lines, dtype=object), np.array(rays, dtype=object)
        # After some rows it may cross a line, and in the end it is beyond everything.
        tries = [(tier, True) for tier in range(5)] + [(tier, False) for tier in range(2000)]
        for tier, is_strict in tries:
            found = Measurement(start, end, mark.axis, first + way * tier * _TIER, mark.text, caption)
            for place, lift, spare in stands:
                worded = caption._replace(at=found.at(place, found.level + lift * BODY))
                reach = min(low + 0.5, place - half), max(high - 0.5, place + half)
                line = shapely.box(*found.at(reach[0], found.level - 0.2), *found.at(reach[1], found.level + 0.2))
                x, y = (spare, 0.0) if along else (0.0, spare)
                box = shapely.box(*np.add(worded.box, (min(x, 0), min(y, 0), max(x, 0), max(y, 0))))
                if shapely.intersects(fixed, box).any() or shapely.intersects(walls, line).any():
                    continue
                is_crossed = bool(shapely.intersects(coming, box).any() or shapely.intersects(lines, box).any())
                if is_strict and is_crossed:
                    continue
                if is_strict and _runs_along(line, lines):
                    continue
                found = found._replace(caption=worded._replace(masks=is_crossed))
                self.plate.add(found)
                self._tiers.append(line)
                self._rows.append(line.buffer(0.7 * _TIER, join_style="mitre"))
                self._keep_off(next(found.traces()))
                return

    def _block(self, at: Point, text: str, toward: Point, **look: Any) -> list[Caption]:
        """Its lines, on the side `toward` a point of the paper."""
        lines, pitch = text.split("\n"), BODY * LINE_PITCH
        x, top = at[0] + 3 * toward[0], at[1] + (len(lines) - 1) * pitch / 2 + toward[1] * (len(lines) * pitch / 2 + 1)
        align = (1 - toward[0]) / 2
        return [self.plate.caption((x, top - row * pitch), line, BODY, align, **look) for row, line in enumerate(lines)]

    def label(self, label: Label, layer: str = "TEXT") -> None:
        """Beside its point if there is room, and else on a leader."""
        if not self.shows(label.at) or not label.text.strip():
            return
        taken = np.array([*self._words(), *self._solids, *self._lines, *self._leaders], dtype=object)
        for toward in (label.toward, *_AROUND):
            block = self._block(self.paper(label.at), label.text, toward, style=label.style, layer=layer)
            if not any(shapely.intersects(taken, shapely.box(*line.box)).any() for line in block):
                self.plate.add(*block)
                return
        self.note([label.at], label.text, label.style, layer)

    def note(self, places: Sequence[Point], text: str, style: str = "ink", layer: str = "TEXT") -> None:
        """On the shortest leader, to any of `places`, that crosses the least."""
        block = self._block((0, 0), text, (1, 0))
        width, half = max(line.width for line in block) + _SHOULDER + 5, len(block) * BODY * LINE_PITCH / 2 + 1
        targets = np.array([self.paper(place) for place in places])
        steps = (_REACHES[:, None, None] * np.stack([np.cos(_SLOPES), np.sin(_SLOPES)], 1)).reshape(-1, 2)
        tips = np.repeat(targets, len(steps), 0)
        knees = tips + np.tile(steps, (len(targets), 1))
        # Beyond all that is drawn there is always room.
        left, low, right, high = self.plate.bounds
        tips, knees = np.vstack([tips, targets[0]]), np.vstack([knees, (max(right, targets[0, 0]) + 8, targets[0, 1])])
        sides = np.sign(knees[:, 0] - tips[:, 0])
        ends = knees[:, 0] + sides * width
        x0, x1, y = np.minimum(knees[:, 0], ends), np.maximum(knees[:, 0], ends), knees[:, 1]
        words = self._words()
        taken = shapely.STRtree([*words, *self._rows, *self._solids, *self._lines, *self._leaders])
        free = np.setdiff1d(np.arange(len(y)), taken.query(shapely.box(x0, y - half, x1, y + half), "intersects")[0])
        growth = sum(np.maximum(over, 0) for over in (left - x0, x1 - right, low - y + half, y + half - high))
        cost = (np.hypot(*(knees - tips).T) + 0.6 * growth)[free]
        leaders = shapely.linestrings(np.stack([tips, knees], 1)[free])
        for crossed, price in ((words, 500), (self._leaders, 90), (self._tiers, 25), (self._lines, 7)):
            np.add.at(cost, shapely.STRtree(crossed).query(leaders, "intersects")[0], price)
        best = free[np.argmin(cost)]
        tip, knee, side = tuple(tips[best].tolist()), tuple(knees[best].tolist()), float(sides[best])
        end = (knee[0] + side * _SHOULDER, knee[1])
        self._leaders.append(shapely.LineString([tip, knee, end]))
        self.plate.add(Linework("line", [tip, knee, end], "leader", layer))
        self.plate.add(Linework("area", arrowhead(tip, knee), "dimension", layer))
        self.plate.add(*self._block(end, text, (side, 0), style=style, layer=layer))


def _runs_along(line: Any, others: Any) -> bool:
    strip = line.buffer(2, join_style="mitre")
    near = others[shapely.intersects(others, strip)]
    return bool((shapely.length(shapely.intersection(near, strip)) > 12).any())


def _span(mark: Dim) -> float:
    along = int(mark.axis == "y")
    return abs(mark.end[along] - mark.start[along])
