"""A drawing that can be edited with the mouse. The active tool decides what a press does."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QFocusEvent, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QApplication, QMenu

from copestone.app.canvas.drawing_view import DrawingView
from copestone.app.canvas.figure_pane import copy_picture
from copestone.app.document import Document
from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.fields import Point
from copestone.core.model.part import Path
from copestone.core.sketch import polygon
from copestone.core.sketch.editing.snap import Snapped
from copestone.core.sketch.shaping.handle import Handle

# How near the mouse must come to a point and to an edge, in pixels.
REACH, _EDGE_REACH = 7, 5
_ARROWS: dict[int, Point] = {
    Qt.Key.Key_Left: (40, 0),
    Qt.Key.Key_Right: (-40, 0),
    Qt.Key.Key_Up: (0, 40),
    Qt.Key.Key_Down: (0, -40),
}


class Tool:
    """Positions are in the widget's own coordinates."""

    def __init__(self, editor: "Editor") -> None:
        self.editor = editor

    @property
    def hint(self) -> str:
        """Its prompt in the status bar."""
        return ""

    @property
    def question(self) -> str:
        """What may be typed now. Empty if nothing may."""
        return ""

    def begin(self) -> None: ...

    def reading(self, text: str) -> str:
        """What `text` would mean. It may raise an InputError, as `typed` may."""
        return ""

    def typed(self, text: str) -> bool:
        """False if it was refused, so that it can be corrected."""
        return False

    def entry_canceled(self) -> None: ...

    def right_click(self) -> bool:
        """True if the tool takes it, so that no menu opens."""
        return False

    def press(self, at: Point, keys: Qt.KeyboardModifier) -> None: ...

    def move(self, at: Point, keys: Qt.KeyboardModifier) -> None: ...

    def release(self, at: Point) -> None: ...

    def double_click(self, at: Point) -> None: ...

    def leave(self) -> None: ...

    def cancel(self) -> None: ...

    def paint(self, painter: QPainter) -> None: ...

    def key(self, key: int) -> bool:
        return False


class Editor(DrawingView):
    """`pointed_at` names the part that was clicked. `refused` says why an edit cannot be made, or is empty."""

    hinted = Signal(str)
    refused = Signal(str)
    pointed_at = Signal(tuple)
    editable = True

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.tool = Tool(self)
        self._panning: Point | None = None
        self._space_is_down = False
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    @property
    def path(self) -> Path | None:
        """The path of the section or layout that it edits."""
        raise NotImplementedError

    def handles(self, at: Point) -> Sequence[Handle[Any]]:
        """The handles near `at`, and possibly others."""
        raise NotImplementedError

    def snapped(self, point: Point, held: Handle[Any] | None) -> Snapped:
        raise NotImplementedError

    def pan(self, dx: float, dy: float) -> None:
        raise NotImplementedError

    def position_text(self, point: Point) -> str:
        raise NotImplementedError

    def clicked(self, at: Point) -> None:
        """Responds to a click that is not on a handle."""

    def has_own_target(self, at: Point) -> bool:
        """True where a click is for the editor itself, whatever handle lies under it."""
        return False

    def offer(self, menu: QMenu, point: Point) -> None:
        """Adds its own entries to the context menu."""

    def handle_at(self, at: Point) -> Handle[Any] | None:
        found = []
        for order, handle in enumerate(self.handles(at)):
            ends = [self.view.page(point) for point in handle.points]
            distance = math.dist(at, ends[0] if len(ends) == 1 else polygon.nearest_on(at, *ends))
            if distance <= (REACH if len(ends) == 1 else _EDGE_REACH):
                found.append((len(ends), round(distance, 1), order, handle))
        return min(found)[-1] if found else None

    def edit(self, label: str, changed: Callable[[], Any], preview: bool = False) -> bool:
        """Puts in the part that `changed` gives, or says why it cannot."""
        path = self.path
        if path is None:
            return False
        try:
            if preview:
                self.document.preview(lambda project: edits.put(project, path, changed()))
            else:
                self.document.put(label, path, changed())
        except InputError as error:
            self.refused.emit(str(error))
            return False
        self.refused.emit("")
        return True

    def take(self, tool: Tool) -> None:
        self.tool.cancel()
        self.tool = tool
        self.hinted.emit(tool.hint)
        tool.begin()
        self.update()

    def can_repaint_in_part(self) -> bool:
        return self.document.dragging

    def paint_over(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.tool.paint(painter)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.MiddleButton or self._space_is_down:
            self._panning = _place(event)
        elif event.button() == Qt.MouseButton.LeftButton:
            self.refused.emit("")
            self.tool.press(_place(event), event.modifiers())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x, y = _place(event)
        if self._panning:
            self.pan(x - self._panning[0], y - self._panning[1])
            self._panning = x, y
        else:
            self.tool.move((x, y), event.modifiers())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._panning = None
        if event.button() == Qt.MouseButton.LeftButton:
            self.tool.release(_place(event))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.tool.double_click(_place(event))

    def leaveEvent(self, event: QEvent) -> None:
        self.tool.leave()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._space_is_down = False
        focused = QApplication.focusWidget()
        if self.document.dragging and not (focused and self.isAncestorOf(focused)):
            self.tool.cancel()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._space_is_down = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.tool.key(event.key()):
            return
        if event.key() == Qt.Key.Key_Space:
            self._space_is_down = True
        elif event.key() in _ARROWS:
            self.pan(*_ARROWS[event.key()])
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.tool.cancel()
        at = (float(event.pos().x()), float(event.pos().y()))
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        handle, point = self.handle_at(at), self.snapped(self.view.model(at), None).point
        if handle and (split := handle.split):
            menu.addAction(f"Add a {handle.adds}", lambda: self.edit(f"Add a {handle.adds}", lambda: split(point)))
        if handle and (remove := handle.remove):
            menu.addAction(f"Remove the {handle.name}", lambda: self.edit(f"Remove the {handle.name}", remove))
        self.offer(menu, point)
        menu.addSeparator()
        menu.addAction("Copy picture", lambda: copy_picture(self))
        menu.popup(event.globalPos())


def _place(event: QMouseEvent) -> Point:
    return event.position().x(), event.position().y()
