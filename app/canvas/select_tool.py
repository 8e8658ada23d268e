"""The tool that drags handles, and pans the view where there is none."""

import math
from typing import Any

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from copestone.app import theme
from copestone.app.canvas import painting
from copestone.app.canvas.editor import Editor, Tool
from copestone.core.model.fields import Point
from copestone.core.sketch.shaping.handle import Handle

_CURSORS = {"x": Qt.CursorShape.SizeHorCursor, "y": Qt.CursorShape.SizeVerCursor, "": Qt.CursorShape.SizeAllCursor}
_DRAG_THRESHOLD = 3
_WHILE_DRAGGING = "Ctrl: no snapping. Shift: horizontal or vertical. Esc: cancel."


class SelectTool(Tool):
    def __init__(self, editor: Editor, hint: str) -> None:
        super().__init__(editor)
        self._hint = hint
        self._under: Handle[Any] | None = None
        self._selected: Handle[Any] | None = None
        self._pressed: Point | None = None
        self._grip: Point = (0.0, 0.0)
        self._moved = False
        self._to: Point | None = None
        self._shift: Point = (0.0, 0.0)
        self._guides: tuple[Point, ...] = ()
        editor.document.settled.connect(self._forget)

    @property
    def hint(self) -> str:
        return self._hint

    def _forget(self) -> None:
        """A handle belongs to the project as it was, so none outlives a change."""
        self._under = self._selected = self._pressed = self._to = None
        self._shift, self._guides = (0.0, 0.0), ()
        self.editor.update()

    def press(self, at: Point, keys: Qt.KeyboardModifier) -> None:
        self._hover(at)
        self._selected, self._pressed, self._moved = self.grabbed(at), at, False
        self._grip = self.editor.view.model(at)
        self.editor.update()

    def grabbed(self, at: Point) -> Handle[Any] | None:
        return self._under

    def move(self, at: Point, keys: Qt.KeyboardModifier) -> None:
        if self._pressed is None:
            self._hover(at)
        elif self._moved or math.dist(at, self._pressed) >= _DRAG_THRESHOLD:
            self._moved = True
            if self._selected:
                self._drag(self._selected, self.editor.view.model(at), keys)
            else:
                self.drag_on_nothing(self._pressed, at)

    def drag_on_nothing(self, start: Point, at: Point) -> None:
        self.editor.pan(at[0] - start[0], at[1] - start[1])
        self._pressed = at

    def _hover(self, at: Point) -> None:
        editor, own = self.editor, self.editor.has_own_target(at)
        under = None if own else editor.handle_at(at)
        if (under and under.points) != (self._under and self._under.points):
            editor.update()
        self._under = under
        idle = Qt.CursorShape.PointingHandCursor if own else Qt.CursorShape.ArrowCursor
        editor.setCursor(_CURSORS[under.axis] if under else idle)
        words = self.hint
        if under:
            words = f"Drag the {under.name}."
            if under.split:
                words += f" Double-click to add a {under.adds}."
            if under.remove:
                words += " Click it and press Delete to remove it."
        editor.hinted.emit(f"{editor.position_text(editor.view.model(at))}      {words}")

    def aimed(self, handle: Handle[Any], point: Point, keys: Qt.KeyboardModifier) -> Point:
        """Where the handle goes when the mouse would take it to `point`."""
        (x, y), axis, view = handle.points[0], handle.axis, self.editor.view
        if not axis and keys & Qt.KeyboardModifier.ShiftModifier:
            axis = "x" if abs((point[0] - x) * view.x_scale) > abs((point[1] - y) * view.y_scale) else "y"
        to = (x if axis == "y" else point[0], y if axis == "x" else point[1])
        if not keys & Qt.KeyboardModifier.ControlModifier:
            snapped = self.editor.snapped(to, handle)
            to = (x if axis == "y" else snapped.point[0], y if axis == "x" else snapped.point[1])
            moving = 1 if axis == "y" else 0
            self._guides = tuple(guide for guide in snapped.guides if not axis or guide[moving] == to[moving])
        return to

    def _drag(self, handle: Handle[Any], point: Point, keys: Qt.KeyboardModifier) -> None:
        (x, y), painted, self._guides = handle.points[0], self._painted(), ()
        to = self.aimed(handle, (x + point[0] - self._grip[0], y + point[1] - self._grip[1]), keys)
        if to != self._to:
            self._to = to
            if self.editor.edit("", lambda: handle.move(to), preview=True):
                self._shift = (to[0] - x, to[1] - y)
            typing = "Type a length or a point. " if self.question else ""
            self.editor.hinted.emit(f"{self.editor.position_text(to)}      {typing}{_WHILE_DRAGGING}")
        self.editor.update_around(painted + self._painted())

    def _painted(self) -> list[Point]:
        """The points of the held handle and its guides."""
        held, (dx, dy) = self._selected.points if self._selected else (), self._shift
        points = [*((x + dx, y + dy) for x, y in held), *self._guides, *([self._to] if self._to else [])]
        return list(map(self.editor.view.page, points))

    def release(self, at: Point) -> None:
        handle, pressed, self._pressed = self._selected, self._pressed, None
        if pressed is None:
            return
        if handle and self.editor.document.dragging:
            self.editor.document.keep(f"Drag the {handle.name}")
        elif handle and not self._moved:
            self.editor.pointed_at.emit(handle.part)
        elif not self._moved:
            self.editor.clicked(at)
        self._to, self._guides = None, ()

    def double_click(self, at: Point) -> None:
        handle = self.editor.handle_at(at)
        if handle and (split := handle.split):
            point = self.editor.snapped(self.editor.view.model(at), None).point
            self.editor.edit(f"Add a {handle.adds}", lambda: split(point))
        else:
            self.press(at, Qt.KeyboardModifier.NoModifier)

    def key(self, key: int) -> bool:
        handle = self._selected
        if key == Qt.Key.Key_Escape:
            self.cancel()
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and handle and handle.remove:
            self.editor.edit(f"Remove the {handle.name}", handle.remove)
        else:
            return False
        return True

    def leave(self) -> None:
        if self._pressed is None:
            self._under = None
            self.editor.hinted.emit("")
            self.editor.update()

    def cancel(self) -> None:
        self.editor.document.abandon()
        self.editor.refused.emit("")
        self._forget()

    def paint(self, painter: QPainter) -> None:
        page, (dx, dy) = self.editor.view.page, self._shift
        _, top, _, bottom = self.editor.view.frame
        if self._to:
            painter.setPen(painting.pen("guide", theme.is_dark()))
            for guide in self._guides:
                painter.drawLine(QPointF(*page(guide)), QPointF(*page(self._to)))
        painter.setBrush(theme.color("accent"))
        for handle in filter(None, (self._selected, self._under)):
            ends = [page((x + dx, y + dy)) for x, y in handle.points]
            painter.setPen(QPen(theme.color("accent"), 3 if len(ends) > 1 else 1))
            if len(ends) == 1:
                painter.drawRect(QRectF(ends[0][0] - 4, ends[0][1] - 4, 8, 8))
            elif ends[0][0] == ends[1][0]:
                painter.drawLine(*(QPointF(x, min(max(y, top), bottom)) for x, y in ends))
            else:
                painter.drawLine(*(QPointF(*end) for end in ends))
