"""One of a wall's three drawings. They share their stations, and each can be dragged."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter, QPixmap, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QMenu

from copestone.app import theme
from copestone.app.canvas import painting
from copestone.app.canvas.editor import REACH, Editor
from copestone.app.canvas.select_tool import SelectTool
from copestone.app.document import Document
from copestone.core.design.layout import layout_edits
from copestone.core.engine.layout import places
from copestone.core.engine.layout.columns import column_at, columns_of
from copestone.core.engine.layout.panel_joints import column_edges, facing_of, moved_joints, nearest_edge
from copestone.core.figures.drawing.flatten import Flat, FlatShape, flatten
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
    column_clicked = Signal(object, bool)
    column_menu_opening = Signal(object, QMenu)

    def __init__(self, document: Document, name: str, levels: bool = False) -> None:
        super().__init__(document)
        self.setAccessibleName(name)
        self.levels = levels
        self.stretch, self._lift = 1.0, 0.0
        self.marked: float | None = None
        self._heights = (0.0, 1.0)
        self._behind, self._picture, self._grid = self.drawing, QPixmap(), QPixmap()
        self._pictured: tuple[object, ...] = ()
        self._extending, self._under_menu = False, 0.0
        self.take(SelectTool(self, "Click to open the section here. Right-click to add or change things."))

    @property
    def path(self) -> Path | None:
        return self.document.subject.path if self.document.layout else None

    @property
    def _committed(self) -> Layout | None:
        return at(self.document.committed, self.path) if self.path else None

    @property
    def _has_columns(self) -> bool:
        layout = self.document.layout
        return bool(layout and columns_of(layout, self.document.project))

    @property
    def heights(self) -> tuple[float, float]:
        """The lowest and highest levels of the drawing, as it was last fitted."""
        return self._heights

    @property
    def has_its_picture(self) -> bool:
        return self._pictured == self._state()

    def show_drawing(self, drawing: Drawing, refit: bool = True, part: tuple[float, float] | None = None) -> None:
        """With a `part`, the backdrop has changed only between those stations, and holds no more than them."""
        if refit:
            self._heights = drawing.bounds[1], drawing.bounds[3]
        if not part and (drawing.backdrop, drawing.axes) != (self._behind.backdrop, self._behind.axes):
            self.update()
        self._behind = replace(drawing, marks=[])
        if part:
            self._patch(*part)
        super().show_drawing(replace(drawing, backdrop=()))

    def _patch(self, start: float, end: float) -> None:
        left, top, right, bottom = self.view.frame
        area = painting.pixels(
            (max(self.view.page((start, 0))[0], left + 1), top, min(self.view.page((end, 0))[0], right), bottom - 1)
        )
        flat = flatten(replace(self._behind, axes=None), self.view, painting.lettering()[1])
        with QPainter(self._picture) as behind:
            behind.setClipRect(area)
            behind.drawPixmap(0, 0, self._grid)
            painting.paint(behind, flat, self.view.frame)
        self._pictured = self._state()
        self.update(area)

    def _state(self) -> tuple[object, ...]:
        return (
            self._behind.backdrop,
            self._behind.axes,
            self.view,
            self.size(),
            self.devicePixelRatioF(),
            theme.is_dark(),
        )

    def laid_out(self) -> Flat:
        return flatten(replace(self.drawing, axes=None), self.view, painting.lettering()[1])

    def paint_behind(self, painter: QPainter) -> None:
        """The axes and the backdrop of a long wall are most of its points, so their picture is kept."""
        if (state := self._state()) != self._pictured:
            density, font = self.devicePixelRatioF(), painting.lettering()[1]
            self._pictured, self._grid = state, QPixmap(self.size() * density)
            self._grid.setDevicePixelRatio(density)
            self._grid.fill(theme.color("paper"))
            with QPainter(self._grid) as behind:
                painting.paint(behind, flatten(replace(self._behind, backdrop=()), self.view, font), self.view.frame)
            self._picture = self._grid.copy()
            with QPainter(self._picture) as behind:
                painting.paint(behind, flatten(replace(self._behind, axes=None), self.view, font), self.view.frame)
        painter.drawPixmap(0, 0, self._picture)

    def fitted(self) -> View:
        (low, high), (left, _, right, _) = self._heights, self.drawing.bounds
        half = (high - low) / 2
        if self.levels and self._has_columns:
            # Zoomed in closely, panels keep their shape.
            plain = fitted(self.drawing, self.width(), self.height(), (left, low, right, high))
            half *= min(abs(plain.y_scale) / plain.x_scale, 1.0)
        half /= self.stretch
        slack = max((high - low) / 2 - half, 0.0)
        self._lift = min(max(self._lift, -slack), slack)
        middle = (low + high) / 2 + self._lift
        return fitted(self.drawing, self.width(), self.height(), (left, middle - half, right, middle + half))

    def handles(self, at: Point) -> Sequence[Handle[Layout]]:
        layout = self._committed
        start, end = (self.view.model((at[0] + way * REACH, 0))[0] for way in (-1, 1))
        if not layout:
            return ()
        return layout_edits.layout_handles(
            layout, start, end, self.levels, moved_joints(layout, self.document.committed)
        )

    def _on_a_panel_joint(self, x: float, of_a_slab: bool) -> float | None:
        """The nearest one, if there are columns. Over blocks a slab joint may be anywhere, but not at an end."""
        layout, project = self._committed, self.document.committed
        if not layout or not self._has_columns or (of_a_slab and facing_of(layout, project).is_block):
            return None
        edges = column_edges(layout, project)
        if of_a_slab and len(edges) > 2:
            x = min(max(x, edges[1]), edges[-2])
        edge = nearest_edge(edges, x)
        return edge if any(column_at(layout, project, edge + way) for way in (-1, 1)) else None

    def snapped(self, point: Point, held: Handle[Any] | None) -> Snapped:
        layout, system, pixel = self._committed, self.document.system, 1 / self.view.x_scale
        across, up = grid_step(pixel, system), grid_step(1 / abs(self.view.y_scale), system)
        x = round(point[0] / across) * across
        on_joints = held is not None and held.name in ("joint", "zone end")
        if held and on_joints and (edge := self._on_a_panel_joint(point[0], held.name == "joint")) is not None:
            x = edge
        elif held and held.datum:
            offset = held.datum[0] - held.points[0][0]
            x = round((point[0] + offset) / across) * across - offset
        elif layout and held:
            origin = held.points[0][0]
            ends = (layout.start, layout.end, *(layout.joints if held.name != "joint" else ()), origin)
            nearest = min(ends, key=lambda end: abs(end - point[0]))
            x = nearest if abs(nearest - point[0]) < 3 * pixel else x
        return Snapped((x + 0.0, round(point[1] / up) * up + 0.0), ())

    def position_text(self, point: Point) -> str:
        layout, system = self.document.layout, self.document.system
        words = f"Station {station(point[0], system)}"
        if layout and layout.start <= point[0] <= layout.end:
            row = places.row_at(layout.profile, point[0])
            if column := column_at(layout, self.document.project, point[0]):
                words, row = f"{words}, column {column.index + 1}", column.row(row)
            height = places.height(row)
            slab = places.slab_length_at(layout, point[0])
            words += f": height {quantity(height, dim.LENGTH, system)}, slab {quantity(slab, dim.LENGTH, system)}"
        return words

    def clicked(self, at: Point) -> None:
        layout, path, x = self._committed, self.path, self.snapped(self.view.model(at), None).point[STATION]
        if layout and (column := column_at(layout, self.document.project, self.view.model(at)[0])):
            self.column_clicked.emit(column, self._extending)
        elif layout and path and layout.start <= x <= layout.end and not self.document.look_at_station(path, x):
            self.refused.emit(f"No zone covers {station(x, self.document.system)}")

    def offer(self, menu: QMenu, point: Point) -> None:
        layout, x, sections = self._committed, point[0], self.document.project.sections
        if not layout or not layout.start < x < layout.end:
            return
        if column := column_at(layout, self.document.project, self._under_menu):
            self.column_menu_opening.emit(column, menu)
        joint, edge = (self._on_a_panel_joint(x, of_a_slab) for of_a_slab in (True, False))
        stations = {"Add a joint": x if joint is None else joint, "Split the zone": x if edge is None else edge}
        additions: dict[str, Callable[[], Layout]] = {
            "Add a joint": lambda: layout_edits.with_joint(layout, stations["Add a joint"]),
            "Add a profile point": lambda: layout_edits.with_point(layout, x),
            "Add a pier": lambda: layout_edits.with_pier(layout, x),
        }
        if sections:
            words = "Split the zone" if places.place_at(layout, x) else "Fill the gap with a zone"
            additions[words] = lambda: layout_edits.with_zone(layout, stations.get(words, x), sections[0].name)
        for label, change in additions.items():
            where = station(stations.get(label, x), self.document.system)
            menu.addAction(f"{label} at {where}", self._editing(label, change))
        if self._has_columns:
            kinds = menu.addMenu(f"Add an obstruction at {station(x, self.document.system)}")
            for kind in layout_edits.OBSTRUCTIONS:
                kinds.addAction(kind.capitalize(), self._obstructing(layout, kind, point))

    def _obstructing(self, layout: Layout, kind: str, point: Point) -> Callable[[], None]:
        def add() -> None:
            level = point[1] if self.levels else None
            if self.edit("Add an obstruction", lambda: layout_edits.with_obstruction(layout, kind, point[0], level)):
                # Its sizes are only a start, so their table is shown.
                self.pointed_at.emit(("obstructions",))

        return add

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
            at = (event.position().x(), event.position().y())
            x, y = self.view.model(at)
            self.zoomed.emit(factor, x)
            if self.levels and self._has_columns:
                self.pan(0, at[1] - self.view.page((x, y))[1])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._extending = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        super().mousePressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._under_menu = self.view.model((event.pos().x(), 0))[0]
        super().contextMenuEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and not self.document.dragging:
            self.document.select(None)
        super().keyPressEvent(event)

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
        if self.document.selection and self._has_columns:
            start, end = (self.view.page((x, 0))[0] for x in self.document.selection)
            start, end = max(start, left - 3), min(end, right + 3)
            if start < end:
                box = [(start, top - 3), (end, top - 3), (end, bottom + 3), (start, bottom + 3)]
                painting.paint(painter, Flat([FlatShape("area", box, "selected")], []), self.view.frame)
        super().paint_over(painter)
