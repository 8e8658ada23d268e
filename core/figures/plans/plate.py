"""A figure that is laid out on paper. Positions are in points, with y up, and every word has its final place."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from copestone.core.figures.drawing.marks import Bounds
from copestone.core.figures.plans.scales import PlanScale
from copestone.core.model.fields import Point
from copestone.core.sketch import polygon

# Sizes of type, in points. Capitals are 0.07, 0.06 and 0.1 in high on the paper.
BODY, SMALL, TITLE = 6.9, 5.9, 9.9
CAPITAL, LINE_PITCH = 0.73, 1.32
# The width of words at a size of one point.
Ruler = Callable[[str], float]


class Linework(NamedTuple):
    """`kind` is `area`, `line` or `strokes`."""

    kind: str
    points: Sequence[Point]
    style: str
    layer: str


class Round(NamedTuple):
    center: Point
    radius: float
    style: str
    layer: str


class Caption(NamedTuple):
    """One line. `at` is at half the height of its capitals, and `align` of the way along it. `turned` reads upward."""

    at: Point
    text: str
    size: float
    width: float
    align: float = 0.0
    turned: bool = False
    style: str = "ink"
    layer: str = "TEXT"
    # A line may pass behind it, so the PDF clears the paper there.
    masks: bool = False

    @property
    def box(self) -> Bounds:
        (x, y), half = self.at, self.size * 0.56
        before, after = self.align * self.width, (1 - self.align) * self.width
        if self.turned:
            return x - half, y - before, x + half, y + after
        return x - before, y - half, x + after, y + half


class Measurement(NamedTuple):
    """A dimension whose line lies at `level`. In `wording`, “<>” stands for the length that its `caption` gives."""

    start: Point
    end: Point
    axis: str
    level: float
    wording: str
    caption: Caption

    def at(self, along: float, across: float | None = None) -> Point:
        across = self.level if across is None else across
        return (across, along) if self.axis == "y" else (along, across)

    def traces(self) -> Iterator[Linework]:
        """Its line runs on under a caption that stands beside it. Arrows that have no room point in from outside."""
        along = int(self.axis == "y")
        low, high = sorted((self.start[along], self.end[along]))
        inward, box = 1 if high - low > 12 else -1, self.caption.box
        reach = 0 if inward > 0 else 7
        strokes = [self.at(min(low - reach, box[along])), self.at(max(high + reach, box[along + 2]))]
        for point in (self.start, self.end):
            if abs(gap := self.level - point[1 - along]) > 2:
                way = gap / abs(gap)
                strokes += (
                    self.at(point[along], point[1 - along] + 2 * way),
                    self.at(point[along], self.level + 2 * way),
                )
        yield Linework("strokes", strokes, "dimension", "DIMENSIONS")
        for tip, way in ((low, inward), (high, -inward)):
            yield Linework("area", arrowhead(self.at(tip), self.at(tip + way)), "dimension", "DIMENSIONS")


class Emblem(NamedTuple):
    """A picture, in base 64, fitted between two corners."""

    points: Sequence[Point]
    encoded: str


PlateItem = Linework | Round | Caption | Measurement | Emblem


def arrowhead(tip: Point, behind: Point, size: float = 4.5) -> list[Point]:
    dx, dy = polygon.direction(tip, behind)
    return [tip, *(polygon.stepped(tip, (dx - wing * dy, dy + wing * dx), size) for wing in (-0.17, 0.17))]


def _moved(item: PlateItem, dx: float, dy: float) -> Any:
    def to(point: Point) -> Point:
        return point[0] + dx, point[1] + dy

    if isinstance(item, Linework | Emblem):
        return item._replace(points=[(x + dx, y + dy) for x, y in item.points])
    if isinstance(item, Round):
        return item._replace(center=to(item.center))
    if isinstance(item, Caption):
        return item._replace(at=to(item.at))
    level = item.level + (dx if item.axis == "y" else dy)
    return item._replace(start=to(item.start), end=to(item.end), level=level, caption=_moved(item.caption, dx, dy))


def _corners(item: PlateItem) -> Sequence[Point]:
    if isinstance(item, Linework | Emblem):
        return item.points
    if isinstance(item, Round):
        return [(item.center[0] + way * item.radius, item.center[1] + way * item.radius) for way in (-1, 1)]
    if isinstance(item, Caption):
        return item.box[:2], item.box[2:]
    return [*_corners(item.caption), *(point for trace in item.traces() for point in trace.points)]


class Plate:
    """With a `scale`, it shows something at that scale, and the model's origin lies at `origin`."""

    def __init__(self, ruler: Ruler, scale: PlanScale | None = None) -> None:
        self.ruler, self.scale = ruler, scale
        self.origin: Point = (0.0, 0.0)
        self.items: list[PlateItem] = []
        self.captions: list[Caption] = []
        self._bounds: Bounds | None = None

    @property
    def bounds(self) -> Bounds:
        return self._bounds or (0.0, 0.0, 0.0, 0.0)

    @property
    def width(self) -> float:
        return self.bounds[2] - self.bounds[0]

    @property
    def height(self) -> float:
        return self.bounds[3] - self.bounds[1]

    def add(self, *items: PlateItem) -> None:
        self.items += items
        self.captions += [item for item in items if isinstance(item, Caption)]
        self.captions += [item.caption for item in items if isinstance(item, Measurement)]
        self.reserve(*(point for item in items for point in _corners(item)))

    def reserve(self, *points: Point) -> None:
        """Its bounds grow to hold them."""
        if points:
            known = (self._bounds[:2], self._bounds[2:]) if self._bounds else ()
            xs, ys = zip(*points, *known, strict=True)
            self._bounds = min(xs), min(ys), max(xs), max(ys)

    def put(self, other: "Plate", left: float, top: float) -> None:
        """Copies `other` in, by its upper left corner. The first that has a scale gives this plate its own."""
        dx, dy = left - other.bounds[0], top - other.bounds[3]
        if other.scale and not self.scale:
            self.scale, self.origin = other.scale, (other.origin[0] + dx, other.origin[1] + dy)
        self.add(*(_moved(item, dx, dy) for item in other.items))
        self.reserve((left, top), (left + other.width, top - other.height))

    def caption(self, at: Point, text: str, size: float = BODY, align: float = 0.0, **look: Any) -> Caption:
        """It is not yet added."""
        text = " ".join(text.split())
        return Caption(at, text, size, self.ruler(text) * size, align, **look)

    def write(self, at: Point, text: str, size: float = BODY, align: float = 0.0, **look: Any) -> None:
        if text.strip():
            self.add(self.caption(at, text, size, align, **look))

    def is_clear(self, box: Bounds) -> bool:
        """Whether nothing comes near it."""
        reaches = (polygon.bounds(tuple(_corners(item))) for item in self.items)
        return not any(a < box[2] and box[0] < c and b < box[3] and box[1] < d for a, b, c, d in reaches)

    def rule(self, *points: Point, style: str = "thin", layer: str = "TABLES") -> None:
        self.add(Linework("line", points, style, layer))

    def wrapped(self, text: str, width: float, size: float = BODY) -> list[str]:
        """It breaks at spaces and line ends, and inside a word that is wider than its room."""
        lines, room = [], width / size + 1e-6
        for paragraph in text.split("\n"):
            line = ""
            for word in paragraph.split(" "):
                if self.ruler(longer := f"{line} {word}".strip(" ")) <= room:
                    line = longer
                    continue
                lines += [line] if line else []
                line = ""
                for letter in word:
                    if line and self.ruler(line + letter) > room:
                        lines.append(line)
                        line = ""
                    line += letter
            lines.append(line)
        return lines


class PlanSheet(NamedTuple):
    """The lower left corner of the paper is at the plate's zero."""

    title: str
    size: Point
    plate: Plate
