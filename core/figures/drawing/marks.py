"""What a figure is made of. Positions are in the model's units; sizes of text and arrows are in points."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import isnan
from typing import NamedTuple

from copestone.core.model.fields import Point
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension, System

Bounds = tuple[float, float, float, float]


class Fill(NamedTuple):
    """`tag` names what it shows, so that a check can highlight it."""

    points: Sequence[Point]
    style: str
    tag: str = ""


class Line(NamedTuple):
    points: Sequence[Point]
    style: str
    tag: str = ""


class Strokes(NamedTuple):
    """Separate strokes: each two points make one."""

    points: Sequence[Point]
    style: str
    tag: str = ""


class Disc(NamedTuple):
    center: Point
    radius: float
    style: str
    tag: str = ""


class Sign(NamedTuple):
    """A symbol of fixed size: `centroid`, `pivot`, `dot`, `square`, `triangle`, `cross` or `lock`.

    Like a label, it is left out at fewer points to the inch than `min_scale`, where it would hide what it marks.
    """

    at: Point
    kind: str
    style: str = "ink"
    tag: str = ""
    min_scale: float = 0.0


class Label(NamedTuple):
    """It goes on the side `toward` its point if there is room, elsewhere around it if not, and else is left out."""

    at: Point
    text: str
    style: str = "ink"
    toward: Point = (1, 1)
    min_scale: float = 0.0
    # The input that a click on its text edits.
    key: str = ""


class Arrow(NamedTuple):
    """Its `length` is counted from `clear`, where that is given. A negative one starts at `tip` instead."""

    tip: Point
    direction: Point
    text: str = ""
    style: str = "load"
    length: float = 40
    tag: str = ""
    clear: Point | None = None
    key: str = ""


class Dim(NamedTuple):
    """A dimension along `axis`, `offset` points beyond the coordinate `clear`. `key` names the size that it edits.

    One that `insists` is drawn however short or crowded it is, unless the scale is too small for details.
    """

    start: Point
    end: Point
    axis: str
    clear: float
    offset: float
    text: str
    key: str = ""
    insists: bool = False


Mark = Fill | Line | Strokes | Disc | Sign | Label | Arrow | Dim


class Axis(NamedTuple):
    label: str
    dimension: Dimension
    system: System
    downward: bool = False

    @property
    def size(self) -> float:
        return self.dimension.unit(self.system).size

    @property
    def title(self) -> str:
        unit = "" if self.dimension is dim.STATION else self.dimension.unit(self.system).label
        if self.dimension in dim.PRICES:
            return self.label + unit
        return f"{self.label}, {unit.replace('°', 'degrees')}" if unit and self.label else self.label


@dataclass
class Drawing:
    """To scale, unless it has `axes`. `margin` is the room in points that its labels need beside and above `bounds`.

    `backdrop` lies under the `marks`. It seldom changes in a drag, so a screen may keep its picture.
    """

    title: str
    bounds: Bounds
    marks: list[Mark] = field(default_factory=list)
    axes: tuple[Axis | None, Axis | None] | None = None
    margin: Point = (60, 36)
    backdrop: tuple[Mark, ...] = ()

    def add(self, *marks: Mark) -> None:
        self.marks += marks


class Series(NamedTuple):
    """`symbol` marks each point; without `joined` there is no line. A series with no name stays out of the legend."""

    name: str
    points: Sequence[Point]
    style: str
    symbol: str = ""
    joined: bool = True


@dataclass
class Plot:
    title: str
    x: Axis
    y: Axis
    series: list[Series] = field(default_factory=list)
    from_zero: tuple[bool, bool] = (True, True)

    def add(self, name: str, points: Sequence[Point], style: str, symbol: str = "", joined: bool = True) -> None:
        self.series.append(Series(name, points, style, symbol, joined))

    def mark(self, name: str, points: Sequence[Point], style: str, symbol: str = "dot") -> None:
        self.add(name, points, style, symbol, joined=False)

    @property
    def bounds(self) -> Bounds:
        ranges = []
        for index, zero in enumerate(self.from_zero):
            values = [point[index] for series in self.series for point in series.points if not isnan(point[index])]
            if zero or not values:
                values.append(0.0)
            low, high = min(values), max(values)
            pad = (high - low or abs(high) or 1.0) * 0.06
            ranges.append((low - pad if low else low, high + pad))
        return ranges[0][0], ranges[1][0], ranges[0][1], ranges[1][1]

    def as_drawing(self) -> Drawing:
        drawing = Drawing(self.title, self.bounds, axes=(self.x, self.y))
        for series in self.series:
            run: list[Point] = []
            for point in (*series.points, (0.0, float("nan"))):
                if not isnan(point[1]):
                    run.append(point)
                    continue
                if series.joined and len(run) > 1:
                    drawing.add(Line(run, series.style))
                drawing.marks += [Sign(at, series.symbol, series.style) for at in run if series.symbol]
                run = []
        return drawing


Figure = Drawing | Plot
