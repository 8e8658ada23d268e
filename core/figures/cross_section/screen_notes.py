"""The callouts of a section's bars on the screen, where the zoom decides what room there is."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from copestone.core.figures.cross_section.bars import bar_hue, undeveloped_lengths
from copestone.core.figures.drawing.flatten import Flat, FlatShape, FlatText, Font, arrowhead
from copestone.core.figures.drawing.marks import Bounds
from copestone.core.figures.drawing.view import View
from copestone.core.model.fields import Outline, Point
from copestone.core.model.part import Path
from copestone.core.model.section import Section
from copestone.core.sketch import placing, polygon
from copestone.core.sketch.bar_editing.bar_text import BarGroup
from copestone.core.sketch.cage import cage
from copestone.core.sketch.rebar.paths import BarPath, LongitudinalBar
from copestone.core.sketch.rebar.slab import JOINT_DOWELS
from copestone.core.units.dimensions import System

Pixels = NDArray[np.float64]

# At fewer pixels to the inch, a leader could not tell one bar from the next.
_MIN_SCALE = 1.5
_LEADERS = (16, 26, 38, 52, 70, 92, 120, 155, 200)
_WAYS = tuple((math.cos(angle), math.sin(angle)) for angle in map(math.radians, range(15, 360, 30)))
# Lines that a callout may not cover. They are tested in pieces of this many pixels.
_IN_THE_WAY, _PIECE = ("dimension", "load", "force", "layer", "cut", "ground"), 10
_MOST_PLACES = 8


class BarNote(NamedTuple):
    """Its leader may end at any of its `places`. One with a `group` can be typed over."""

    words: str
    style: str
    places: Sequence[Point]
    group: BarGroup | None = None

    @property
    def key(self) -> str:
        return "bars " + ".".join(map(str, self.group.sources[0])) if self.group else ""


def bar_notes_on_screen(section: Section, end: bool, system: System, undeveloped: bool) -> list[BarNote]:
    bars, notes = cage(section, end), []
    across: dict[Path, list[BarPath]] = {}
    along: dict[object, list[LongitudinalBar]] = {}
    for path in bars.transverse:
        across.setdefault(path.source, []).append(path)
    for bar in bars.longitudinal:
        along.setdefault((bar.source[:2], bar.size), []).append(bar)
    for source, paths in across.items():
        group = BarGroup((source,))
        remark = ", edited" if any(path.edited_from for path in paths) else ", assumed" if paths[0].assumed else ""
        shares = np.linspace(0.06, 0.94, max(_MOST_PLACES // len(paths), 2)).tolist()
        places = [path.point_at(share * polygon.length(path.points)) for path in paths for share in shares]
        notes.append(BarNote(group.text(section, system) + remark, bar_hue(source), places, group))
    for alike in along.values():
        group = BarGroup(tuple(dict.fromkeys(bar.source for bar in alike)))
        words = group.text(section, system) + (" dowels" if alike[0].source == JOINT_DOWELS else "")
        places = [bar.position for bar in alike[:: math.ceil(len(alike) / _MOST_PLACES)]]
        notes.append(BarNote(words, bar_hue(alike[0].source), places, group))
    lengths = [line for path in bars.transverse for line in undeveloped_lengths(path)] if undeveloped else []
    if places := [polygon.midpoint(*max(pairwise(line), key=lambda leg: math.dist(*leg))) for line in lengths]:
        notes.append(BarNote("not fully developed", "unproven_sign", places[:_MOST_PLACES]))
    return notes


def with_notes(flat: Flat, section: Section, notes: Sequence[BarNote], view: View, font: Font) -> Flat:
    """Each stands outside the concrete, clear of all text and of the others' leaders. One with no room is left out."""
    if view.x_scale < _MIN_SCALE or not notes:
        return flat
    outlines = [tuple(map(view.page, outline)) for outline in placing.concrete_outlines(section)]
    edges = [edge for outline in outlines for edge in polygon.edges(outline)]
    texts = [text.box for text in flat.texts]
    lines = [box for leg in (*edges, *_lines_in_the_way(flat)) for box in _pieces(*leg, view.frame)]
    leaders: list[tuple[Point, Point]] = []
    shapes, written = list(flat.shapes), list(flat.texts)
    for note in notes:
        size = font.width(note.words) + 6, font.height
        starts, ends, boxes = _candidates([view.page(place) for place in note.places], size)
        is_free = _inside(boxes, view.frame) & _inside(np.hstack((starts, starts)), view.frame)
        is_free &= ~_meet(boxes, texts, 2) & ~_meet(boxes, lines, 1)
        for index in np.flatnonzero(is_free).tolist():
            start, end = (tuple(points[index].tolist()) for points in (starts, ends))
            leader = list(_pieces(start, end, view.frame))
            is_in_concrete = any(_holds(outline, end) for outline in outlines)
            if is_in_concrete or any(_cross((start, end), other) for other in leaders):
                continue
            if not _meet(np.array(leader), texts, 0).any():
                box = tuple(boxes[index].tolist())
                shapes += [
                    FlatShape("line", [start, end], "leader"),
                    arrowhead(start, *polygon.direction(end, start), 6, "muted"),
                ]
                written.append(FlatText(box, note.words, note.style, True, note.key))
                texts.append(box)
                lines += leader
                leaders.append((start, end))
                break
    return Flat(shapes, written)


def _candidates(places: Sequence[Point], size: Point) -> tuple[Pixels, Pixels, Pixels]:
    """Where each possible leader starts and ends, and the box at its end. The shortest come first."""
    steps = np.array([(x * length, y * length) for length in _LEADERS for x, y in _WAYS])
    starts = np.tile(np.array(places), (len(steps), 1))
    ends = starts + np.repeat(steps, len(places), axis=0)
    left, top = np.where(ends[:, 0] > starts[:, 0], ends[:, 0], ends[:, 0] - size[0]), ends[:, 1] - size[1] / 2
    return starts, ends, np.column_stack((left, top, left + size[0], top + size[1]))


def _inside(boxes: Pixels, frame: Bounds) -> NDArray[np.bool_]:
    return np.asarray((boxes[:, :2] >= frame[:2]).all(axis=1) & (boxes[:, 2:] <= frame[2:]).all(axis=1))


def _meet(boxes: Pixels, others: Sequence[Bounds], gap: float) -> NDArray[np.bool_]:
    left, top, right, bottom = (column[:, None] for column in boxes.T)
    x0, y0, x1, y1 = (np.array(others).reshape(-1, 4) + np.array((-gap, -gap, gap, gap))).T
    return np.asarray(((left < x1) & (x0 < right) & (top < y1) & (y0 < bottom)).any(axis=1))


def _lines_in_the_way(flat: Flat) -> Iterator[tuple[Point, Point]]:
    for shape in flat.shapes:
        if isinstance(shape, FlatShape) and shape.style in _IN_THE_WAY and shape.kind != "area":
            yield from list(pairwise(shape.points))[:: 2 if shape.kind == "strokes" else 1]


def _pieces(start: Point, end: Point, frame: Bounds) -> Iterator[Bounds]:
    """Boxes that cover a line. A horizontal or a vertical one needs only one."""
    run, rise = end[0] - start[0], end[1] - start[1]
    count = min(max(math.ceil(min(abs(run), abs(rise)) / _PIECE), 1), 60)
    for step in range(count):
        ends = [(start[0] + run * share / count, start[1] + rise * share / count) for share in (step, step + 1)]
        left, top, right, bottom = box = polygon.bounds(ends)
        if left <= frame[2] and right >= frame[0] and top <= frame[3] and bottom >= frame[1]:
            yield box


def _side(leg: tuple[Point, Point], point: Point) -> bool:
    (x0, y0), (x1, y1) = leg
    return (x1 - x0) * (point[1] - y0) > (y1 - y0) * (point[0] - x0)


def _cross(one: tuple[Point, Point], other: tuple[Point, Point]) -> bool:
    return _side(one, other[0]) != _side(one, other[1]) and _side(other, one[0]) != _side(other, one[1])


def _holds(outline: Outline, point: Point) -> bool:
    return sum(_cross((point, (1e9, point[1] + 0.01)), edge) for edge in polygon.edges(outline)) % 2 == 1
