"""A figure's marks as DXF entities, at full size."""

import io
import math
from collections.abc import Sequence
from typing import NamedTuple

import shapely
from ezdxf import zoom
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new

from copestone.core.figures.drawing.marks import Arrow, Bounds, Dim, Disc, Fill, Label, Line, Mark, Sign, Strokes
from copestone.core.model.fields import Point
from copestone.core.sketch import polygon
from copestone.core.units.dimensions import Dimension, System

# The height of lettering, in the figures' points.
TEXT_HEIGHT = 7.0
_INSUNITS = {"in": 1, "ft": 2, "mm": 4, "m": 6}
_DECIMALS = {"in": 3, "ft": 3, "mm": 1, "m": 3}
# AutoCAD's color index. Any other layer takes 7, which is black on paper and white on a dark screen.
_COLORS = {
    "BARS": 1,
    "BARS-ASSUMED": 30,
    "BAR-SYMBOLS": 1,
    "JOINT-DOWELS": 5,
    "ANCHORS": 1,
    "LOADS": 6,
    "DIMENSIONS": 3,
    "SOIL-REINFORCEMENT": 4,
    "WATER": 5,
    "GROUND": 42,
    "PAVEMENT": 8,
    "FACING": 8,
    "PANEL-MARKS": 8,
    "TIES": 4,
    "LEVELING-PAD": 2,
    "OBSTRUCTIONS": 6,
    "GUIDES": 8,
    "JOINTS": 30,
    "END-REGIONS": 6,
    "PROBLEMS": 1,
}


class Viewport(NamedTuple):
    """Marks are cut to `bounds` and moved by `shift`. A point is `scale` long. Dimensions are in `reads`."""

    bounds: Bounds
    shift: Point
    scale: float
    reads: Dimension


class DxfWriter:
    """The drawing's unit is that of `dimension`."""

    def __init__(self, dimension: Dimension, system: System) -> None:
        self._unit, self._system = dimension.unit(system), system
        self._document = new("R2010", units=_INSUNITS[self._unit.label])
        self._document.header["$MEASUREMENT"] = int(system == "SI")
        self._document.styles.get("Standard").dxf.font = "arial.ttf"
        self._model = self._document.modelspace()
        self._styles: dict[tuple[float, Dimension], str] = {}
        self._reached: list[Point] = []

    def draw(self, mark: Mark, layer: str, frame: Viewport) -> None:
        if isinstance(mark, Fill | Line):
            for points in _cut(mark.points, isinstance(mark, Fill), frame.bounds):
                self._polyline(points, isinstance(mark, Fill), layer, frame)
        elif isinstance(mark, Strokes):
            for start, end in zip(mark.points[::2], mark.points[1::2], strict=True):
                self._model.add_line(self._at(start, frame), self._at(end, frame), self._on(layer))
        elif isinstance(mark, Disc):
            self._model.add_circle(self._at(mark.center, frame), mark.radius / self._unit.size, self._on(layer))
        elif isinstance(mark, Sign):
            (x, y), arm = mark.at, 4 * frame.scale
            self.draw(Strokes([(x - arm, y), (x + arm, y), (x, y - arm), (x, y + arm)], ""), layer, frame)
        elif isinstance(mark, Label):
            self._label(mark, layer, frame)
        elif isinstance(mark, Dim):
            self._dimension(mark, layer, frame)
        elif isinstance(mark, Arrow):
            self._arrow(mark, layer, frame)

    def finished(self) -> bytes:
        if self._reached:
            left, low, right, high = polygon.bounds(tuple(self._reached))
            zoom.center(self._model, ((left + right) / 2, (low + high) / 2), (1.3 * (right - left), 1.3 * (high - low)))
        text = io.StringIO()
        self._document.write(text)
        return self._document.encode(text.getvalue())

    def _at(self, point: Point, frame: Viewport) -> Point:
        at = (point[0] + frame.shift[0]) / self._unit.size, (point[1] + frame.shift[1]) / self._unit.size
        self._reached.append(at)
        return at

    def _on(self, layer: str) -> dict[str, str]:
        if layer not in self._document.layers:
            self._document.layers.add(layer, color=_COLORS.get(layer, 7))
        return {"layer": layer}

    def _polyline(self, points: Sequence[Point], closed: bool, layer: str, frame: Viewport) -> None:
        self._model.add_lwpolyline(
            [self._at(point, frame) for point in points], close=closed, dxfattribs=self._on(layer)
        )

    def _label(self, label: Label, layer: str, frame: Viewport) -> None:
        (x, y), (across, up), height = label.at, label.toward, TEXT_HEIGHT * frame.scale
        side = "LEFT" if across > 0 else "RIGHT" if across < 0 else "CENTER"
        lines = label.text.split("\n")
        for index, line in enumerate(lines):
            at = (x + across * height, y + 1.6 * height * ((len(lines) - 1) / 2 - index + up * len(lines) / 2))
            # “%%” and “^” start control codes.
            plain = (line.replace("%", "%%%") if "%%" in line else line).replace("^", "^ ")
            text = self._model.add_text(plain, height=height / self._unit.size, dxfattribs=self._on(layer))
            text.set_placement(self._at(at, frame), align=TextEntityAlignment[f"MIDDLE_{side}"])

    def _arrow(self, arrow: Arrow, layer: str, frame: Viewport) -> None:
        (x, y), (dx, dy) = arrow.tip, arrow.direction

        def back(along: float, aside: float = 0.0) -> Point:
            return x - (dx * along + dy * aside) * frame.scale, y - (dy * along - dx * aside) * frame.scale

        length = abs(arrow.length) + (math.dist(arrow.tip, arrow.clear) / frame.scale if arrow.clear else 0.0)
        self._polyline([back(length), arrow.tip], False, layer, frame)
        self._model.add_solid([self._at(at, frame) for at in (arrow.tip, back(7, 2), back(7, -2))], self._on(layer))
        self._label(Label(back(length), arrow.text, toward=(-dx, -dy)), layer, frame)

    def _dimension(self, mark: Dim, layer: str, frame: Viewport) -> None:
        """`mark.text` holds “<>” where the CAD program is to put its own measurement."""
        along = int(mark.axis == "y")
        if abs(mark.end[along] - mark.start[along]) < 1e-6:
            return
        level = mark.clear + mark.offset * frame.scale
        base = (level, mark.start[1]) if along else (mark.start[0], level)
        points = (self._at(point, frame) for point in (base, mark.start, mark.end))
        self._model.add_linear_dim(
            next(points),
            next(points),
            next(points),
            text=mark.text,
            angle=90 * along,
            dimstyle=self._style(frame),
            dxfattribs=self._on(layer),
        ).render()

    def _style(self, frame: Viewport) -> str:
        key, reads, point = (frame.scale, frame.reads), frame.reads.unit(self._system), frame.scale / self._unit.size
        if key not in self._styles:
            self._styles[key] = f"COPESTONE-{len(self._styles) + 1}"
            sizes = {"dimtxt": TEXT_HEIGHT, "dimasz": 5, "dimexo": 3, "dimexe": 3, "dimgap": 2}
            self._document.dimstyles.new(
                self._styles[key],
                {name: size * point for name, size in sizes.items()}
                | {"dimlfac": self._unit.size / reads.size, "dimpost": f"<> {reads.label}"}
                # Decimals after a point, without trailing zeros, above the line and along it.
                | {"dimdec": _DECIMALS[reads.label], "dimdsep": ord("."), "dimzin": 8, "dimtad": 1}
                | {"dimtih": 0, "dimtoh": 0},
            )
        return self._styles[key]


def _cut(points: Sequence[Point], closed: bool, bounds: Bounds) -> list[Sequence[Point]]:
    """What lies within `bounds`. An outline that lies wholly within keeps its corners exactly."""
    left, low, right, high = bounds
    if len(points) < (3 if closed else 2):
        return []
    if all(left <= x <= right and low <= y <= high for x, y in points):
        return [points]
    inside = shapely.clip_by_rect(shapely.Polygon(points) if closed else shapely.LineString(points), *bounds)
    parts = (shapely.get_coordinates(part).tolist() for part in shapely.get_parts(inside) if not part.is_empty)
    return [[(x, y) for x, y in part[: -1 if closed else None]] for part in parts]
