"""The section's Select tool: clicks and windows select, and drags, arrows and typed distances move."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from copestone.app import theme
from copestone.app.canvas.drafting.board import Board
from copestone.app.canvas.drafting.point_tool import ANY_POINT
from copestone.app.canvas.drafting.selection import paint_items
from copestone.app.canvas.select_tool import SelectTool
from copestone.core.errors import InputError
from copestone.core.model.fields import Outline, Point
from copestone.core.model.section import Section
from copestone.core.sketch.drafting import corners, moving, picking
from copestone.core.sketch.drafting.typed_points import Pointing
from copestone.core.sketch.shaping.handle import Handle
from copestone.core.sketch.shaping.item import EDGE, LONGITUDINAL, TRANSVERSE, Item
from copestone.core.units.registry import IN, MM

_ARROWS: dict[int, Point] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}
# Without Shift, and with it.
_NUDGES = {"US": (IN / 8, IN), "SI": (5 * MM, 25 * MM)}
_IDLE = "Click or drag a window to select. Drag to move. Click a blue dimension to type."


class PickTool(SelectTool):
    def __init__(self, board: Board) -> None:
        super().__init__(board, _IDLE)
        self.board = board
        self._adding = False
        self._window: tuple[Point, Point] | None = None
        # What a drag of several things carries along.
        self._carried: list[tuple[Item, tuple[Outline, ...]]] = []
        self._after: Sequence[Item] = ()

    @property
    def hint(self) -> str:
        if not (items := self.board.selection.items):
            return _IDLE
        return f"Selected {picking.described(items)}. Arrows nudge; type @dx, dy to move; right-click for more."

    @property
    def _is_held(self) -> bool:
        return self._selected is not None and self._pressed is not None

    @property
    def question(self) -> str:
        if self._is_held:
            return ANY_POINT
        if self._edge:
            return "Type its slope, 6:1, or move it by @3,4"
        return "Move by @3,4 or 12<45, or to x, y" if self.board.selection.items else ""

    def _forget(self) -> None:
        self._carried = []
        if self.board.tool is self:
            self.board.aim.start(None)
            self.board.box.dismiss()
        super()._forget()

    def press(self, at: Point, keys: Qt.KeyboardModifier) -> None:
        if self._is_held:
            # The button was let go to type, and this click ends the drag instead.
            super().release(at)
            self._forget()
            return
        self._adding = bool(keys & Qt.KeyboardModifier.ShiftModifier)
        super().press(at, keys)
        self.board.aim.start(self._selected.points[0] if self._selected else None)

    def grabbed(self, at: Point) -> Handle[Any] | None:
        """A drag that starts on one of several selected things moves them all."""
        board, items, section = self.board, self.board.selection.items, self.board.section
        item = board.item_at(at) if len(items) > 1 and not board.has_own_target(at) else None
        if not (section and item and item in items and (self._under or item.kind in (LONGITUDINAL, TRANSVERSE))):
            self._carried = []
            return self._under
        self._carried, start = board.selected_lines(), (self._under.points if self._under else board.drawn[item][0])[0]

        def move(to: Point) -> Section:
            after, self._after = moving.moved(section, items, (to[0] - start[0], to[1] - start[1]))
            return after

        return Handle("selection", (start,), move, ())

    def aimed(self, handle: Handle[Any], point: Point, keys: Qt.KeyboardModifier) -> Point:
        board = self.board
        if handle.axis or (handle.datum and not board.aim.pointing.lock):
            board.aim.pointing = board.aim.pointing._replace(cursor=_along(handle, point))
            return super().aimed(handle, point, keys)
        held = [*handle.points, *(point for _, lines in self._carried for line in lines for point in line)]
        kinds = {item.kind for item, _ in self._carried} or {picking.item_of(handle, board.drawn).kind}
        return board.aim.follow(point, keys, board.snap_targets(frozenset(held), frozenset(kinds)))

    def _painted(self) -> list[Point]:
        move, page = moving.shifting(self._shift), self.board.view.page
        carried = [page(move(point)) for _, lines in self._carried for line in lines for point in line]
        return [*super()._painted(), *carried, *self.board.aim.extent()]

    def _drag(self, handle: Handle[Any], point: Point, keys: Qt.KeyboardModifier) -> None:
        if not self.board.document.dragging:
            self.board.update()  # The selection is not shown where it was.
        super()._drag(handle, point, keys)

    def drag_on_nothing(self, start: Point, at: Point) -> None:
        self._window = start, at
        self.board.hinted.emit("To the right takes what lies inside. To the left also takes what it crosses.")
        self.board.update()

    def release(self, at: Point) -> None:
        board, window, self._window = self.board, self._window, None
        if self._is_held and (not board.box.isHidden() or board.aim.pointing.lock):
            return
        kept = board.selection.items if self._adding else ()
        if self._pressed is not None and not self._moved and not board.has_own_target(at):
            self._pressed, item = None, board.item_at(at)
            self._selected, self._carried = self._under, []
            board.pick((*kept, item) if item and item not in kept else (other for other in kept if other != item))
        else:
            carried = self._carried and board.document.dragging
            super().release(at)
            self._carried = []
            if carried:
                board.selection.choose(self._after)
            elif window:
                one, other = map(board.view.model, window)
                board.pick((*kept, *picking.items_in(board.drawn, one, other, crossing=other[0] < one[0])))
        board.aim.start(None)
        board.hinted.emit(self.hint)
        board.update()

    def reading(self, text: str) -> str:
        self._aim_at_the_selection()
        if self._edge and self.board.aim.read(text)[1]:
            return "Gives the edge this slope"
        return self.board.aim.reading(text)

    @property
    def _edge(self) -> Item | None:
        """The edge that is selected by itself."""
        items = self.board.selection.items
        return items[0] if len(items) == 1 and items[0].kind == EDGE and not self._is_held else None

    def _aim_at_the_selection(self) -> None:
        if not self._is_held:
            board = self.board
            board.aim.pointing = Pointing(board.anchor, board.view.model(board.mouse))

    def typed(self, text: str) -> bool:
        board, handle = self.board, self._selected
        self._aim_at_the_selection()
        if handle and self._is_held:
            to = board.aim.typed(text)
            return to is None or self._drop(handle, to)
        (to, ways), mouse = board.aim.read(text), board.view.model(board.mouse)
        if ways and (edge := self._edge):
            return board.change(f"Slope the {edge.noun}", lambda section: corners.sloped(section, edge, ways, mouse))
        if to is None:
            raise InputError("give a length too, as in 12<45")
        return board.shift_selection((to[0] - board.anchor[0], to[1] - board.anchor[1]), "Move")

    def _drop(self, handle: Handle[Any], to: Point) -> bool:
        carried = bool(self._carried)
        is_done = self.board.edit(f"Drag the {handle.name}", partial(handle.move, self.board.on_its_axis(handle, to)))
        if is_done and carried:
            self.board.selection.choose(self._after)
        return is_done

    def entry_canceled(self) -> None:
        if self._is_held:
            self.cancel()

    def key(self, key: int) -> bool:
        board, items = self.board, self.board.selection.items
        if key == Qt.Key.Key_Escape:
            if self._pressed is None:
                board.pick(())
            self.cancel()
        elif self._pressed is not None:
            return True
        elif key in _ARROWS and items:
            step = _NUDGES[board.document.system][bool(board.keys & Qt.KeyboardModifier.ShiftModifier)]
            board.shift_selection((step * _ARROWS[key][0], step * _ARROWS[key][1]), "Nudge")
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and items:
            self.delete()
        else:
            return False
        return True

    def delete(self) -> None:
        """Where a bar's bend was clicked, only the bend goes."""
        board, items = self.board, self.board.selection.items
        handle = self._selected or (board.handle_of(items[0]) if items[0].kind != TRANSVERSE else None)
        if len(items) == 1 and handle and handle.remove and picking.item_of(handle, board.drawn) == items[0]:
            board.edit(f"Remove the {handle.name}", handle.remove)
        else:
            board.change(f"Delete {picking.described(items)}", lambda section: moving.deleted(section, items))

    def cancel(self) -> None:
        self._window = None
        super().cancel()

    def paint(self, painter: QPainter) -> None:
        board = self.board
        if not board.document.dragging:
            paint_items(painter, board.view, board.selected_lines(), 1.0)
        else:
            move = moving.shifting(self._shift)
            # Bars from a pattern follow the concrete, not the mouse.
            loose = [entry for entry in self._carried if entry[0].kind != TRANSVERSE or entry[0].is_listed]
            lines = [(item, tuple(tuple(map(move, line)) for line in lines)) for item, lines in loose]
            paint_items(painter, board.view, lines, 1.0)
        if self._window:
            (start, end), tint = self._window, QColor(theme.color("accent"))
            painter.setPen(QPen(tint, 1, Qt.PenStyle.DashLine if end[0] < start[0] else Qt.PenStyle.SolidLine))
            tint.setAlphaF(0.08)
            painter.setBrush(tint)
            painter.drawRect(QRectF(QPointF(*start), QPointF(*end)).normalized())
        super().paint(painter)


def _along(handle: Handle[Any], point: Point) -> Point:
    x, y = handle.points[0]
    return x if handle.axis == "y" else point[0], y if handle.axis == "x" else point[1]
