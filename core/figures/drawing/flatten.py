"""A drawing as plain shapes and text on a page, with its labels placed clear of one another."""

import math
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from copestone.core.figures.drawing.marks import (
    Arrow,
    Axis,
    Bounds,
    Dim,
    Disc,
    Drawing,
    Fill,
    Label,
    Line,
    Plot,
    Sign,
    Strokes,
)
from copestone.core.figures.drawing.view import View
from copestone.core.memo import remembered, remembered_widely
from copestone.core.model.fields import Point
from copestone.core.units import dimensions as dim
from copestone.core.units.format import number, station

_AROUND = ((1, 1), (1, -1), (-1, 1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1))
_SHORTEST_DIMENSION = 13
_SCALE_OF_DETAILS = 1.0
# Text that has a clear place already, where a backing would only hide what is beside it.
_UNBACKED = ("panel_mark",)


class FlatShape(NamedTuple):
    """`kind` is `area`, `line` or `strokes`."""

    kind: str
    points: Sequence[Point]
    style: str


class Circle(NamedTuple):
    center: Point
    radius: float
    style: str


class FlatText(NamedTuple):
    """`box` holds the text, which is `vertical` along a y axis. `key` names the size that a click edits."""

    box: Bounds
    text: str
    style: str
    backed: bool = False
    key: str = ""
    vertical: bool = False


class Font(NamedTuple):
    width: Callable[[str], float]
    height: float


class Flat(NamedTuple):
    """`shapes` are clipped to the view's frame."""

    shapes: list[FlatShape | Circle]
    texts: list[FlatText]


def flatten(
    drawing: Drawing, view: View, font: Font, highlighted: Collection[str] = (), editable: bool = False
) -> Flat:
    page = _Page(view, font, editable)
    if drawing.axes:
        page.axes(*drawing.axes)
    labels: list[Label] = []
    dimensions: list[Dim] = []
    glow: list[FlatShape | Circle] = []
    for mark in (*drawing.backdrop, *drawing.marks):
        if isinstance(mark, (Label, Sign)) and view.x_scale < mark.min_scale:
            continue
        if isinstance(mark, Label):
            labels.append(mark)
        elif isinstance(mark, Dim):
            dimensions.append(mark)
        elif mark.tag in highlighted:
            glow.append(page.draw(mark)._replace(style="highlight"))
        elif mark.style != "unseen":
            page.draw(mark)
    page.flat.shapes.extend(glow)
    for dimension in dimensions:
        page.dimension(dimension)
    for label in page.arrow_labels:
        page.label(label.at, label.text, label.style, label.toward, label.key)
    for label in labels:
        page.label(view.page(label.at), label.text, label.style, label.toward, label.key)
    return page.flat


def ticks(low: float, high: float, max_count: float) -> list[float]:
    rough = max(high - low, 1e-12) / max(max_count, 1)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    return [index * step for index in range(math.ceil(low / step), math.floor(high / step) + 1)]


def sign_shapes(at: Point, kind: str, style: str) -> list[FlatShape | Circle]:
    x, y = at
    if kind == "centroid":
        quarters = [(x, y), (x + 6, y), (x + 4.2, y + 4.2), (x, y + 6), (x, y - 6), (x - 4.2, y - 4.2), (x - 6, y)]
        return [Circle(at, 6, "hollow"), FlatShape("area", quarters, style)]
    if kind in ("pivot", "triangle"):
        top = y if kind == "pivot" else y - 4
        return [FlatShape("area", [(x, top), (x + 4.5, top + 8), (x - 4.5, top + 8)], style)]
    if kind == "cross":
        return [FlatShape("strokes", [(x - 4, y - 4), (x + 4, y + 4), (x - 4, y + 4), (x + 4, y - 4)], style)]
    if kind == "lock":
        body = [(x - 4, y - 2), (x + 4, y - 2), (x + 4, y + 4), (x - 4, y + 4)]
        shackle = [
            (x - 2.5, y - 2),
            (x - 2.5, y - 6),
            (x - 1, y - 8),
            (x + 1, y - 8),
            (x + 2.5, y - 6),
            (x + 2.5, y - 2),
        ]
        return [FlatShape("area", body, style), FlatShape("line", shackle, style)]
    if kind == "square":
        return [FlatShape("area", [(x - 3, y - 3), (x + 3, y - 3), (x + 3, y + 3), (x - 3, y + 3)], style)]
    return [Circle(at, 1.5 if kind == "speck" else 3, style)]


def legend(plot: Plot, font: Font, width: float) -> tuple[Flat, float]:
    """The key to a plot's series, in rows, and its height."""
    flat, x, y = Flat([], []), 8.0, 0.0
    for series in (series for series in plot.series if series.name):
        lead = 22 if series.joined else 12
        room = lead + font.width(series.name) + 4
        if x + room > width and x > 8:
            x, y = 8.0, y + font.height
        middle = y + font.height / 2
        if series.joined:
            flat.shapes.append(FlatShape("line", [(x, middle), (x + lead - 4, middle)], series.style))
        if series.symbol and series.points:
            flat.shapes.extend(sign_shapes((x + (lead - 4) / 2, middle), series.symbol, series.style))
        flat.texts.append(FlatText((x + lead, y, x + room, y + font.height), series.name, "muted"))
        x += room + 8
    return flat, y + font.height + 2 if flat.texts else 0.0


@remembered_widely
def _half_size(text: str, font: Font) -> Point:
    lines = text.split("\n")
    return max(map(font.width, lines)) / 2 + 2, font.height * len(lines) / 2


def _box(font: Font, at: Point, text: str, toward: Point, gap: float = 4) -> Bounds:
    half_width, half_height = _half_size(text, font)
    x, y = at[0] + toward[0] * (half_width + gap), at[1] - toward[1] * (half_height + gap)
    return x - half_width, y - half_height, x + half_width, y + half_height


def arrowhead(tip: Point, dx: float, dy: float, size: float, style: str) -> FlatShape:
    x, y, wing = tip[0] - dx * size, tip[1] - dy * size, size * 0.3
    return FlatShape("area", [tip, (x - dy * wing, y + dx * wing), (x + dy * wing, y - dx * wing)], style)


@remembered
def _dimension(mark: Dim, view: View, font: Font) -> tuple[list[FlatShape], list[Bounds]]:
    """Its lines and heads, and the places for its text, best first. One too short or half off the page has none."""
    along = 0 if mark.axis == "x" else 1
    start, end = sorted((view.page(mark.start), view.page(mark.end)), key=lambda point: point[along])
    span = end[along] - start[along]
    low, high = max(start[along], view.frame[along]), min(end[along], view.frame[along + 2])
    insists = mark.insists and view.x_scale >= _SCALE_OF_DETAILS
    if (span < _SHORTEST_DIMENSION and not insists) or high - low < span / 2:
        return [], []
    level = view.page((mark.clear, mark.clear))[1 - along] + mark.offset * (1 if along else -1)

    def at(position: float, across: float = level) -> Point:
        return (across, position) if along else (position, across)

    outward = math.copysign(1, mark.offset or 1)
    beside: Point = (outward, 0) if along else (0, outward)
    middle = at((low + high) / 2)
    places = [
        (middle, beside),
        (middle, (0, 0)),
        (at(high), (0, -1) if along else (1, 0)),
        (at(low), (0, 1) if along else (-1, 0)),
    ]
    width = font.width(mark.text)
    if span > 2.2 * (font.height if along else width / 1.5) and (not along or width < 2 * abs(mark.offset) + 6):
        places.insert(0, places.pop(1))
    strokes = [at(start[along]), at(end[along])]
    for point in (start, end):
        way = math.copysign(1, level - point[1 - along])
        if abs(level - point[1 - along]) > 4:
            strokes += [at(point[along], point[1 - along] + 3 * way), at(point[along], level + 4 * way)]
    shapes = [FlatShape("strokes", strokes, "dimension")]
    for point, way in ((start, -1.0), (end, 1.0)):
        shapes.append(arrowhead(at(point[along]), *((0.0, way) if along else (way, 0.0)), 5.5, "dimension"))
    boxes = [_box(font, point, mark.text, side, 2) for point, side in places]
    if insists:
        boxes += [_box(font, middle, mark.text, side, gap) for gap in (2, 10, 20) for side in _AROUND]
    return shapes, boxes


class _Page:
    def __init__(self, view: View, font: Font, editable: bool) -> None:
        self.view, self.font, self.editable = view, font, editable
        self.flat = Flat([], [])
        self.taken: list[Bounds] = []
        self.arrow_labels: list[Label] = []

    def draw(self, mark: Fill | Line | Strokes | Disc | Sign | Arrow) -> FlatShape | Circle:
        """Adds `mark`, and gives the shape that highlights it."""
        _, x_scale, y_scale, x_shift, y_shift = view = self.view
        shape: FlatShape | Circle
        if isinstance(mark, Disc):
            shape = Circle(view.page(mark.center), max(mark.radius * x_scale, 1.2), mark.style)
        elif isinstance(mark, Sign):
            x, y = at = view.page(mark.at)
            self.flat.shapes.extend(sign_shapes(at, mark.kind, mark.style))
            if mark.kind != "speck":
                self.taken.append((x - 3, y - 3, x + 3, y + 3))
            return Circle(at, 9, mark.style)
        elif isinstance(mark, Arrow):
            shape = self._arrow(mark)
        else:
            kind = "area" if isinstance(mark, Fill) else "line" if isinstance(mark, Line) else "strokes"
            shape = FlatShape(
                kind, [(x * x_scale + x_shift, y * y_scale + y_shift) for x, y in mark.points], mark.style
            )
        self.flat.shapes.append(shape)
        return shape

    def _arrow(self, arrow: Arrow) -> FlatShape:
        size = math.hypot(*arrow.direction)
        dx, dy = arrow.direction[0] / size, -arrow.direction[1] / size
        tip = self.view.page(arrow.tip)
        if arrow.length < 0:
            tip = (tip[0] - dx * arrow.length, tip[1] - dy * arrow.length)
        x, y = self.view.page(arrow.clear) if arrow.clear else tip
        tail = (x - dx * abs(arrow.length), y - dy * abs(arrow.length))
        self.flat.shapes.append(arrowhead((tip[0] - dx, tip[1] - dy), dx, dy, 7, arrow.style))
        self.taken.append((min(tip[0], tail[0]), min(tip[1], tail[1]), max(tip[0], tail[0]), max(tip[1], tail[1])))
        if arrow.text:
            away = (round(dx), -round(dy)) if arrow.length < 0 else (-round(dx), round(dy))
            self.arrow_labels.append(
                Label(tip if arrow.length < 0 else tail, arrow.text, arrow.style, away, key=arrow.key)
            )
        return FlatShape("line", [tail, (tip[0] - dx * 5, tip[1] - dy * 5)], arrow.style)

    def _free(self, box: Bounds) -> bool:
        (left, top, right, bottom), frame = box, self.view.frame
        if left < frame[0] or top < frame[1] or right > frame[2] or bottom > frame[3]:
            return False
        return not [b for b in self.taken if left < b[2] and b[0] < right and top < b[3] and b[1] < bottom]

    def _write(self, box: Bounds, text: str, style: str, key: str = "") -> None:
        self.taken.append(box)
        self.flat.texts.append(FlatText(box, text, style, style not in _UNBACKED, key))

    def label(self, at: Point, text: str, style: str, toward: Point, key: str = "") -> None:
        # A box lies at most 6 from its point, so none about a point further off the page could be on it.
        left, top, right, bottom = self.view.frame
        if not (left - 6 <= at[0] <= right + 6 and top - 6 <= at[1] <= bottom + 6):
            return
        for side in (toward, *_AROUND) if any(toward) else (toward,):
            if self._free(box := _box(self.font, at, text, side, 6 if any(side) and not all(side) else 4)):
                self._write(box, text, "editable" if self.editable and key and style == "ink" else style, key)
                return

    def dimension(self, mark: Dim) -> None:
        shapes, places = _dimension(mark, self.view, self.font)
        last_resort = places[0] if places and mark.insists and self.view.x_scale >= _SCALE_OF_DETAILS else None
        if box := next(filter(self._free, places), last_resort):
            self.flat.shapes.extend(shapes)
            self._write(box, mark.text, "editable" if self.editable and mark.key else "ink", mark.key)
            if last_resort:
                # A label would otherwise hide the line, which the designer placed.
                (x0, y0), (x1, y1) = shapes[0].points[:2]
                self.taken.append((x0 - 2, y0 - 2, x1 + 2, y1 + 2))

    def axes(self, x_axis: Axis | None, y_axis: Axis | None) -> None:
        left, top, right, bottom = self.view.frame
        low_x, low_y, high_x, high_y = self.view.visible
        texts, grid = self.flat.texts, []
        if x_axis:
            for value in ticks(low_x / x_axis.size, high_x / x_axis.size, (right - left) / 64):
                x = self.view.page((value * x_axis.size, 0))[0]
                grid += [(x, top), (x, bottom)]
                text = (
                    station(value * x_axis.size, x_axis.system) if x_axis.dimension is dim.STATION else number(value, 8)
                )
                if (box := _box(self.font, (x, bottom), text, (0, -1), 2))[2] < right + 15:
                    texts.append(FlatText(box, text, "muted"))
            texts.append(
                FlatText(
                    _box(self.font, ((left + right) / 2, bottom + 15), x_axis.title, (0, -1), 2), x_axis.title, "muted"
                )
            )
        if y_axis:
            for value in ticks(low_y / y_axis.size, high_y / y_axis.size, (bottom - top) / 24):
                y = self.view.page((0, value * y_axis.size))[1]
                grid += [(left, y), (right, y)]
                texts.append(
                    FlatText(_box(self.font, (left, y), number(value, 8), (-1, 0), 1), number(value, 8), "muted")
                )
            texts.append(FlatText((1, top - 6, 1 + self.font.height, bottom + 6), y_axis.title, "muted", vertical=True))
        self.flat.shapes.append(FlatShape("strokes", grid, "grid"))
        inside = [(left + 0.5, top), (left + 0.5, bottom - 0.5), (right, bottom - 0.5)]
        self.flat.shapes.append(FlatShape("line", inside, "thin"))
