"""One of a wall's three drawings. They share their stations, and each can be dragged."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPixmap, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QMenu

from copestone.app import theme
from copestone.app.canvas import painting
from copestone.app.canvas.editor import REACH, Editor
from copestone.app.canvas.select_tool import SelectTool
from copestone.app.document import Document
from copestone.core.design.layout import layout_edits
from copestone.core.engine.layout import places
from copestone.core.figures.drawing.flatten import Flat, flatten
from copestone.core.figures.drawing.marks import Drawing
from copestone.core.figures.drawing.view import View, fitted
from copestone.core.model.fields import Point
from copestone.core.model.layout import STATION, Layout
from copestone.core.model.part import Path, at
from copestone.core.sketch.editing.snap import Snapped, grid_step
from copestone.core.sketch.shaping.handle import Handle
from copestone.core.units import dimensions as dim
from copestone.core.units.format import quantity, station


class LayoutEditor(Editor):
    """Its owner does the zooming and panning along the wall. With `levels`, it is the elevation."""

    panned = Signal(float)
    zoomed = Signal(float, float)
    stretched = Signal(float)
    hovered = Signal(object)

    def __init__(self, document: Document, name: str, levels: bool = False) -> None:
        super().__init__(document)
        self.setAccessibleName(name)
        self.levels = levels
        self.stretch, self._lift = 1.0, 0.0
        self.marked: float | None = None
        self._heights = (0.0, 1.0)
        self._behind, self._picture = self.drawing, QPixmap()
        self._pictured: tuple[object, ...] = ()
        self.take(SelectTool(self, "Click to open the section here. Right-click to add a joint, a point or a zone."))

    @property
    def path(self) -> Path | None:
        return self.document.subject.path if self.document.layout else None

    @property
    def _committed(self) -> Layout | None:
        return at(self.document.committed, self.path) if self.path else None

    def show_drawing(self, drawing: Drawing, refit: bool = True) -> None:
        if refit:
            self._heights = drawing.bounds[1], drawing.bounds[3]
        if (drawing.backdrop, drawing.axes) != (self._behind.backdrop, self._behind.axes):
            self.update()
        self._behind = replace(drawing, marks=[])
        super().show_drawing(replace(drawing, backdrop=()))

    def laid_out(self) -> Flat:
        return flatten(replace(self.drawing, axes=None), self.view, painting.lettering()[1])

    def paint_behind(self, painter: QPainter) -> None:
        """The axes and the backdrop of a long wall are most of its points, so their picture is kept."""
        density = self.devicePixelRatioF()
        state = (self._behind.backdrop, self._behind.axes, self.view, self.size(), density, theme.is_dark())
        if state != self._pictured:
            self._pictured, self._picture = state, QPixmap(self.size() * density)
            self._picture.setDevicePixelRatio(density)
            self._picture.fill(theme.color("paper"))
            with QPainter(self._picture) as behind:
                painting.paint(behind, flatten(self._behind, self.view, painting.lettering()[1]), self.view.frame)
        painter.drawPixmap(0, 0, self._picture)

    def fitted(self) -> View:
        (low, high), (left, _, right, _) = self._heights, self.drawing.bounds
        half = (high - low) / 2 / self.stretch
        slack = max((high - low) / 2 - half, 0.0)
        self._lift = min(max(self._lift, -slack), slack)
        middle = (low + high) / 2 + self._lift
        return fitted(self.drawing, self.width(), self.height(), (left, middle - half, right, middle + half))

    def handles(self, at: Point) -> Sequence[Handle[Layout]]:
        layout = self._committed
        start, end = (self.view.model((at[0] + way * REACH, 0))[0] for way in (-1, 1))
        return layout_edits.layout_handles(layout, start, end, self.levels) if layout else ()

    def snapped(self, point: Point, held: Handle[Any] | None) -> Snapped:
        layout, system, pixel = self._committed, self.document.system, 1 / self.view.x_scale
        across, up = grid_step(pixel, system), grid_step(1 / abs(self.view.y_scale), system)
        x = round(point[0] / across) * across
        if layout and held:
            origin = held.points[0][0]
            ends = (layout.start, layout.end, *(layout.joints if held.name != "joint" else ()), origin)
            nearest = min(ends, key=lambda end: abs(end - point[0]))
            x = nearest if abs(nearest - point[0]) < 3 * pixel else x
        return Snapped((x + 0.0, round(point[1] / up) * up + 0.0), ())

    def position_text(self, point: Point) -> str:
        layout, system = self.document.layout, self.document.system
        words = f"Station {station(point[0], system)}"
        if layout and layout.start <= point[0] <= layout.end:
            height = places.height(places.row_at(layout.profile, point[0]))
            slab = places.slab_length_at(layout, point[0])
            words += f": height {quantity(height, dim.LENGTH, system)}, slab {quantity(slab, dim.LENGTH, system)}"
        return words

    def clicked(self, at: Point) -> None:
        layout, path, x = self._committed, self.path, self.snapped(self.view.model(at), None).point[STATION]
        if layout and path and layout.start <= x <= layout.end and not self.document.look_at_station(path, x):
            self.refused.emit(f"No zone covers {station(x, self.document.system)}")

    def offer(self, menu: QMenu, point: Point) -> None:
        layout, x, sections = self._committed, point[0], self.document.project.sections
        if not layout or not layout.start < x < layout.end:
            return
        additions: dict[str, Callable[[], Layout]] = {
            "Add a joint": lambda: layout_edits.with_joint(layout, x),
            "Add a profile point": lambda: layout_edits.with_point(layout, x),
            "Add a pier": lambda: layout_edits.with_pier(layout, x),
        }
        if sections:
            words = "Split the zone" if places.place_at(layout, x) else "Fill the gap with a zone"
            additions[words] = lambda: layout_edits.with_zone(layout, x, sections[0].name)
        for label, change in additions.items():
            menu.addAction(f"{label} at {station(x, self.document.system)}", self._editing(label, change))

    def _editing(self, label: str, change: Callable[[], Layout]) -> Callable[[], bool]:
        return lambda: self.edit(label, change)

    def pan(self, dx: float, dy: float) -> None:
        self._lift -= dy / self.view.y_scale
        self.panned.emit(-dx / self.view.x_scale)

    def mark(self, x: float | None) -> None:
        if x != self.marked:
            self.marked = x
            self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        factor = math.pow(1.0015, event.angleDelta().y())
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.stretched.emit(factor)
        else:
            self.zoomed.emit(factor, self.view.model((event.position().x(), 0))[0])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self.hovered.emit(None if event.buttons() else self.view.model((event.position().x(), 0))[0])

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self.hovered.emit(None)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.levels:
            self.panned.emit(0.0)

    def paint_over(self, painter: QPainter) -> None:
        left, top, right, bottom = self.view.frame
        if self.marked is not None and left <= (x := self.view.page((self.marked, 0))[0]) <= right:
            painter.setPen(painting.pen("guide", theme.is_dark()))
            painter.drawLine(QPointF(x, top), QPointF(x, bottom))
        super().paint_over(painter)
