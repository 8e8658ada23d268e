"""Plates as DXF entities. What they show is at full size, and their words plot at their own size at their scale."""

import io
from collections import Counter
from typing import Any

from ezdxf import zoom
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new

from copestone.core.figures.drawing.styles import STYLES
from copestone.core.figures.plans.plate import BODY, CAPITAL, Caption, Linework, Measurement, PlanSheet, Plate, Round
from copestone.core.figures.plans.scales import POINTS_PER_INCH, PlanScale
from copestone.core.model.fields import Point
from copestone.core.sketch import polygon
from copestone.core.units.dimensions import Dimension, System
from copestone.core.units.format import number
from copestone.core.units.registry import IN, MM

_INSUNITS = {"in": 1, "ft": 2, "mm": 4, "m": 6}
# A drawing in inches reads in feet and inches to a sixteenth. The others read in their own unit, with no factor,
# which some programs would drop, and name it in each dimension's own text, since DIMPOST is not always kept.
_READINGS: dict[str, dict[str, float]] = {
    "in": {"dimlunit": 4, "dimdec": 4, "dimzin": 3, "dimfrac": 2},
    "ft": {"dimlunit": 2, "dimdec": 3, "dimrnd": 0.001, "dimzin": 8},
    "mm": {"dimlunit": 2, "dimdec": 0, "dimzin": 0},
    "m": {"dimlunit": 2, "dimdec": 3, "dimrnd": 0.001, "dimzin": 8},
}
# AutoCAD's color index. Any other layer takes 7, which is black on paper and white on a dark screen.
_COLORS = {
    **dict.fromkeys(("BARS", "BAR-SYMBOLS", "BAR-BENDS", "ANCHORS", "PROBLEMS", "TIES-UNUSED"), 1),
    **dict.fromkeys(("BARS-ASSUMED", "JOINTS"), 30),
    **dict.fromkeys(("JOINT-DOWELS", "WATER"), 5),
    **dict.fromkeys(("LOADS", "OBSTRUCTIONS", "END-REGIONS"), 6),
    **dict.fromkeys(("SOIL-REINFORCEMENT", "TIES"), 4),
    **dict.fromkeys(("PAVEMENT", "FACING", "PANEL-MARKS", "GUIDES", "SOILS"), 8),
    "DIMENSIONS": 3,
    "GROUND": 42,
    "LEVELING-PAD": 2,
}
# In hundredths of a millimeter.
_WEIGHTS = {
    **dict.fromkeys(("BORDER", "MATCH-LINES"), 50),
    **dict.fromkeys(("BARS", "BAR-BENDS", "BARRIER", "COPING", "SLAB", "FOOTING", "DECK", "JOINTS", "TIES"), 35),
}
# In points of the paper, under names that every CAD program knows.
_DASHES = {"CENTER": (9.0, -2.0, 2.0, -2.0), "DASHED": (3.5, -2.0), "HIDDEN": (1.5, -1.5)}
_SOLID = ("dimension", "ink", "load")
_SIDES = {0: "LEFT", 0.5: "CENTER", 1: "RIGHT"}


class DxfWriter:
    """The drawing's unit is that of `dimension`."""

    def __init__(self, dimension: Dimension, system: System) -> None:
        self._unit = dimension.unit(system)
        self._document = new("R2010", units=_INSUNITS[self._unit.label])
        self._document.header["$MEASUREMENT"] = int(system == "SI")
        self._document.header["$PSLTSCALE"] = 0
        self._document.styles.get("Standard").dxf.font = "arial.ttf"
        self._model = self._document.modelspace()
        self._styles: Counter[str] = Counter()
        self._reached: list[Point] = []
        # The drawing's units in a point of the plate that is being drawn, and where its zero lies.
        self._point, self._zero = 1.0, (0.0, 0.0)

    def draw(self, plate: Plate, scale: PlanScale, zero: Point) -> None:
        """The plate's zero goes to `zero`, in the model's units."""
        self._point, self._zero = scale.point / self._unit.size, (zero[0] / self._unit.size, zero[1] / self._unit.size)
        self._reached += self._at(plate.bounds[:2]), self._at(plate.bounds[2:])
        for item in plate.items:
            if isinstance(item, Linework):
                self._trace(self._model, item)
            elif isinstance(item, Round):
                self._model.add_circle(self._at(item.center), item.radius * self._point, self._on(item.layer))
            elif isinstance(item, Caption):
                self._caption(item)
            elif isinstance(item, Measurement):
                self._dimension(item, scale)

    def sheet(self, sheet: PlanSheet, name: str, scale: PlanScale, zero: Point) -> None:
        """Draws it, and adds a layout that plots it at its scale."""
        self.draw(sheet.plate, scale, zero)
        layouts, is_metric = self._document.layouts, self._unit.label == "mm"
        layout = layouts.new(name)
        if "Layout1" in layouts:
            layouts.delete("Layout1")
        width, height = (side / POINTS_PER_INCH * (IN / MM if is_metric else 1) for side in sheet.size)
        layout.page_setup((width, height), (0, 0, 0, 0), "mm" if is_metric else "inch")
        middle = self._at((sheet.size[0] / 2, sheet.size[1] / 2))
        window = layout.add_viewport((width / 2, height / 2), (width, height), middle, sheet.size[1] * self._point)
        window.dxf.layer = self._on("VIEWPORTS")["layer"]
        self._document.layers.get("VIEWPORTS").dxf.plot = 0

    def finished(self) -> bytes:
        if self._reached:
            left, low, right, high = polygon.bounds(tuple(self._reached))
            zoom.center(self._model, ((left + right) / 2, (low + high) / 2), (1.1 * (right - left), 1.1 * (high - low)))
        # Some programs know only one dimension style, which they read from the header.
        for name, _ in self._styles.most_common(1):
            self._document.dimstyles.get(name).copy_to_header(self._document)
        text = io.StringIO()
        self._document.write(text)
        return self._document.encode(text.getvalue())

    def _at(self, point: Point) -> Point:
        return point[0] * self._point + self._zero[0], point[1] * self._point + self._zero[1]

    def _on(self, layer: str, style: str = "ink") -> dict[str, Any]:
        if layer not in self._document.layers:
            self._document.layers.add(layer, color=_COLORS.get(layer, 7), lineweight=_WEIGHTS.get(layer, 18))
        if not (dash := STYLES[style].dash):
            return {"layer": layer}
        name = "CENTER" if len(dash) > 2 else "DASHED" if dash[0] > dash[1] else "HIDDEN"
        if name not in self._document.linetypes:
            self._document.linetypes.add(name, [sum(map(abs, _DASHES[name])), *_DASHES[name]])
        return {"layer": layer, "linetype": name, "ltscale": self._point}

    def _trace(self, space: Any, trace: Linework) -> None:
        points, look = [self._at(point) for point in trace.points], self._on(trace.layer, trace.style)
        if trace.kind == "strokes":
            for start, end in zip(points[::2], points[1::2], strict=True):
                space.add_line(start, end, look)
        elif trace.kind == "area" and trace.style in _SOLID and len(points) <= 4:
            # A solid takes its last two corners crosswise.
            space.add_solid([*points[:2], *points[:1:-1]], look)
        else:
            space.add_lwpolyline(points, close=trace.kind == "area", dxfattribs=look)

    def _caption(self, caption: Caption) -> None:
        # “%%” and “^” start control codes.
        plain = (caption.text.replace("%", "%%%") if "%%" in caption.text else caption.text).replace("^", "^ ")
        height, look = caption.size * CAPITAL * self._point, self._on(caption.layer)
        if caption.style == "fault":
            look["color"] = 1
        text = self._model.add_text(plain, height=height, rotation=90 * caption.turned, dxfattribs=look)
        text.set_placement(self._at(caption.at), align=TextEntityAlignment[f"MIDDLE_{_SIDES[caption.align]}"])

    def _dimension(self, mark: Measurement, scale: PlanScale) -> None:
        """It measures the drawing. Until a CAD program regenerates it, it shows the picture that the PDF has."""
        along, label = int(mark.axis == "y"), self._unit.label
        start, end, words = self._at(mark.start), self._at(mark.end), _as_mtext(mark.wording)
        wording = words if label == "in" else words.replace("<>", f"<> {label}")
        shown = _as_mtext(mark.caption.text)
        if label in ("ft", "m"):
            shown = wording.replace("<>", number(round(abs(end[along] - start[along]), 3), 9))
        picture = self._document.blocks.new_anonymous_block("D")
        for trace in mark.traces():
            self._trace(picture, trace)
        place = {"insert": self._at(mark.caption.at), "attachment_point": 5, "rotation": 90 * along}
        picture.add_mtext(shown, self._on("DIMENSIONS") | place | {"char_height": BODY * CAPITAL * self._point})
        attributes = {
            "defpoint": self._at(mark.at(mark.end[along])),
            "defpoint2": start,
            "defpoint3": end,
            "text_midpoint": self._at(mark.caption.at),
            # It is linear, has its own picture, and keeps its text where it was put.
            "dimtype": 32 + 128,
            "angle": 90 * along,
            "text": wording,
            "dimstyle": self._style(scale),
            "geometry": picture.name,
        }
        self._model.new_entity("DIMENSION", self._on("DIMENSIONS") | attributes)

    def _style(self, scale: PlanScale) -> str:
        name = f"COPESTONE-1-{scale.ratio:g}"
        if not self._styles[name]:
            sizes = {"dimtxt": BODY * CAPITAL, "dimasz": 4.5, "dimexo": 2, "dimexe": 2, "dimgap": 2}
            self._document.dimstyles.new(
                name,
                {key: size * self._point / scale.ratio for key, size in sizes.items()}
                | _READINGS[self._unit.label]
                # Above the line and along it, with a decimal point.
                | {"dimscale": scale.ratio, "dimlfac": 1, "dimtad": 1, "dimtih": 0, "dimtoh": 0, "dimdsep": ord(".")},
            )
        self._styles[name] += 1
        return name


def _as_mtext(words: str) -> str:
    for code, plain in (("\\", "\\\\"), ("{", "\\{"), ("}", "\\}"), ("^", "^ "), ("%%", "%%%%%%")):
        words = words.replace(code, plain)
    return words
