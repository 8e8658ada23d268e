"""The tools that act on the selection: move, copy, mirror, array and paste."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from copestone.app.canvas.drafting.board import Board
from copestone.app.canvas.drafting.point_tool import PointTool
from copestone.app.canvas.drafting.selection import paint_items
from copestone.core.errors import InputError
from copestone.core.model.fields import Outline, Point
from copestone.core.sketch.drafting import copying
from copestone.core.sketch.drafting.copying import MOST_IN_AN_ARRAY, Clip
from copestone.core.sketch.drafting.moving import Transform, shifting
from copestone.core.sketch.drafting.picking import described
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.shaping.item import Item

Ghost = list[tuple[Item, tuple[Outline, ...]]]


def _between(start: Point, end: Point) -> Point:
    return end[0] - start[0], end[1] - start[1]


class _SelectionTool(PointTool):
    """With nothing selected, its first click selects. `steps` are its prompts, by the points that it has."""

    verb = ""
    steps: tuple[str, ...] = ()
    # Whether the click that selects is also the first point.
    takes_hold = False

    @property
    def hint(self) -> str:
        if not self.items:
            return f"Click what to {self.verb}. For several things, select them first. Esc cancels."
        return self.steps[len(self.points)].format(described(self.items))

    @property
    def items(self) -> tuple[Item, ...]:
        return self.board.selection.items

    @property
    def question(self) -> str:
        return super().question if self.items else ""

    @property
    def label(self) -> str:
        return f"{self.verb.capitalize()} {described(self.items)}"

    def press(self, at: Point, keys: Qt.KeyboardModifier) -> None:
        was_empty = not self.items
        if was_empty:
            self.points.clear()
            self.board.pick(filter(None, [self.board.item_at(at)]))
            self.chosen()
        if self.items and (self.takes_hold or not was_empty):
            super().press(at, keys)

    def chosen(self) -> None:
        self.prompt()

    def ghost(self) -> Ghost:
        return self.board.selected_lines()

    def previews(self, cursor: Point) -> Iterable[Transform]:
        return [shifting(_between(self.points[0], cursor))] if self.points else []

    def paint(self, painter: QPainter) -> None:
        paint_items(painter, self.board.view, self.board.selected_lines(), 1.0)
        for move in self.previews(self.cursor) if self.cursor else ():
            lines = [(item, tuple(tuple(map(move, line)) for line in lines)) for item, lines in self.ghost()]
            paint_items(painter, self.board.view, lines, 0.55)
        super().paint(painter)


class MoveTool(_SelectionTool):
    verb, takes_hold = "move", True
    steps: tuple[str, ...] = (
        "Move {}: click the point to move from, or type the distance as @dx, dy.",
        "Move {}: click the point to move to, or type it.",
    )

    @property
    def question(self) -> str:
        return "x, y to start from, or the distance as @dx, dy" if self.items and not self.points else super().question

    def _is_a_distance(self, text: str) -> bool:
        return not self.points and (text.lstrip().startswith("@") or "<" in text.lstrip()[1:])

    def reading(self, text: str) -> str:
        return self.board.distance_reading(text) if self._is_a_distance(text) else super().reading(text)

    def typed(self, text: str) -> bool:
        return self.apply(self.board.typed_distance(text)) if self._is_a_distance(text) else super().typed(text)

    def picked(self, point: Point) -> bool:
        return self.apply(_between(self.points[0], point)) if self.points else super().picked(point)

    def apply(self, shift: Point) -> bool:
        if is_done := self.board.shift_selection(shift, "Move"):
            self.done()
        return is_done


class CopyTool(MoveTool):
    verb = "copy"
    steps = (
        "Copy {}: click the point to copy from, or type the distance as @dx, dy.",
        "Copy {}: click or type where each copy goes. Esc finishes.",
    )

    def apply(self, shift: Point) -> bool:
        """The copy is then what is selected, so that the same distance typed again makes a row."""
        items = self.items
        is_done = self.board.change(self.label, lambda section: copying.arrayed(section, items, shift, 2))
        if is_done and self.points:
            self.points = [shifting(shift)(self.points[0])]
        return is_done


class MirrorTool(_SelectionTool):
    verb = "mirror"
    steps = (
        "Mirror {}: click or type a point of the mirror line.",
        "Mirror {}: click or type a second point of the line. Enter makes it vertical.",
    )

    def picked(self, point: Point) -> bool:
        if not self.points:
            return super().picked(point)
        items, start = self.items, self.points[0]
        if is_done := self.board.change(self.label, lambda section: copying.mirrored(section, items, start, point)):
            self.done()
        return is_done

    def finish(self) -> None:
        if self.points and self.items:
            self.picked((self.points[0][0], self.points[0][1] + 1))
        else:
            self.done()

    def previews(self, cursor: Point) -> Iterable[Transform]:
        is_apart = self.points and max(map(abs, _between(self.points[0], cursor))) > TOUCH
        return [copying.reflecting(self.points[0], cursor)] if is_apart else []


class ArrayTool(_SelectionTool):
    verb = "array"
    steps = (
        "Array {}: type how many there are to be, with the original.",
        "Array {}: click or type where the second goes. The rest follow at that spacing.",
    )

    def __init__(self, board: Board, done: Callable[[], None]) -> None:
        super().__init__(board, done)
        self._count = 3

    @property
    def question(self) -> str:
        return "How many, with the original" if self.items and not self.points else super().question

    def begin(self) -> None:
        self.chosen()

    def chosen(self) -> None:
        if self.items:
            self.board.ask(str(self._count))
        super().chosen()

    def reading(self, text: str) -> str:
        return super().reading(text) if self.points else ""

    def typed(self, text: str) -> bool:
        if self.points:
            return super().typed(text)
        count = text.strip()
        if not (count.isascii() and count.isdigit() and len(count) < 9 and 2 <= int(count) <= MOST_IN_AN_ARRAY):
            raise InputError(f"the number must be a whole one, from 2 to {MOST_IN_AN_ARRAY}")
        self._count = int(count)
        return self._take(self.board.anchor)

    def picked(self, point: Point) -> bool:
        if not self.points:
            return super().picked(self.board.anchor)
        items, step = self.items, _between(self.points[0], point)
        if is_done := self.board.change(self.label, lambda section: copying.arrayed(section, items, step, self._count)):
            self.done()
        return is_done

    def previews(self, cursor: Point) -> Iterable[Transform]:
        dx, dy = _between(self.points[0], cursor) if self.points else (0.0, 0.0)
        return [shifting((dx * number, dy * number)) for number in range(1, self._count if self.points else 1)]


class PasteTool(_SelectionTool):
    """The bars or layers hang on the mouse by the first of their points."""

    hint = "Paste: click or type where it goes. Enter puts it at the place that it was copied from."

    def __init__(self, board: Board, done: Callable[[], None], clip: Clip, ghost: Ghost) -> None:
        super().__init__(board, done)
        self._clip, self._ghost, self._origin = clip, ghost, ghost[0][1][0][0]

    def begin(self) -> None:
        self.board.aim.start(self._origin)

    @property
    def question(self) -> str:
        return "x, y, or @dx, dy from where it was"

    def press(self, at: Point, keys: Qt.KeyboardModifier) -> None:
        PointTool.press(self, at, keys)

    def picked(self, point: Point) -> bool:
        shift = _between(self._origin, point)
        if is_done := self.board.change("Paste", lambda section: copying.pasted(section, self._clip, shift)):
            self.done()
        return is_done

    def finish(self) -> None:
        self.picked(self._origin)

    def ghost(self) -> Ghost:
        return self._ghost

    def previews(self, cursor: Point) -> Iterable[Transform]:
        return [shifting(_between(self._origin, cursor))]
