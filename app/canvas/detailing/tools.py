"""The tools that draw a bar along the faces of the concrete, and that add a dimension."""

import math
import re
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from copestone.app.canvas import painting
from copestone.app.canvas.drafting.board import Board
from copestone.app.canvas.drafting.point_tool import PointTool
from copestone.app.canvas.drawing_tools import SizedTool
from copestone.app.widgets import Menu
from copestone.core.figures.cross_section.dimensions import own_dimension
from copestone.core.figures.drawing.flatten import Flat, FlatShape, flatten
from copestone.core.figures.drawing.marks import Drawing
from copestone.core.model.bars import SpacedBars
from copestone.core.model.fields import Outline, Point
from copestone.core.model.part import fields
from copestone.core.sketch.annotating.own_dimensions import Attachment, attachment_near, laid_through, with_dimension
from copestone.core.sketch.bar_editing import face_bars
from copestone.core.sketch.bar_editing.face_bars import Stop
from copestone.core.sketch.drafting.typed_points import read_length
from copestone.core.sketch.editing import snap
from copestone.core.sketch.editing.snap import Snapped, SnapTargets
from copestone.core.sketch.polygon import TOUCH
from copestone.core.units import dimensions as dim
from copestone.core.units.format import entered
from copestone.core.units.registry import IN, MM

_SPACING = "Bar spacing"
_POINT_REACH = 14


class FaceBarTool(SizedTool):
    """`points` are those of its `stops`. A typed point, or one that is clicked with Ctrl, is taken as it is."""

    def __init__(self, board: Board, done: Callable[[], None], choice: Menu) -> None:
        super().__init__(board, done, choice)
        self.stops: list[Stop] = []
        self._under: Stop | None = None

    @property
    def spacing(self) -> float:
        return self.board.last_sizes.get(_SPACING, 8 * IN if self.board.document.system == "US" else 200 * MM)

    @property
    def hint(self) -> str:
        callout = f"{self.choice.currentText()} @ {entered(self.spacing, dim.SIZE, self.board.document.system)}"
        if not self.points:
            return f"{callout}: click near a face where the bar starts. Type, as in #4 @ 12, to change it. Esc cancels."
        return f"{callout}: click farther along the faces, or deep in the concrete. Enter finishes. Esc cancels."

    @property
    def question(self) -> str:
        return f"Size @ spacing; or {super().question.lower()}"

    def _line(self, near: Point) -> Outline:
        section = self.board.section
        near = self.points[0] if self.points else near
        return face_bars.cover_line(section, self.choice.currentText(), near) if section and section.barrier else ()

    def targets(self) -> SnapTargets:
        return SnapTargets(tuple(self.points))

    def _point(self, at: Point, keys: Qt.KeyboardModifier) -> Point:
        point, section, aim = super()._point(at, keys), self.board.section, self.board.aim
        is_free = keys & Qt.KeyboardModifier.ControlModifier or aim.pointing.lock
        self._under = Stop(point) if is_free or not section else face_bars.stop_at(section, self._line(point), point)
        if self._under.edge is not None:
            aim.snapped = Snapped(self._under.at, (), "At the cover")
        return self._under.at

    def picked(self, point: Point) -> bool:
        del self.stops[len(self.points) :]
        self.stops.append(self._under if self._under and self._under.at == point else Stop(point))
        return super().picked(point)

    def _typed_spacing(self, text: str) -> float | None:
        """After a size, @ gives the spacing, and not a relative point."""
        _, rest = self._split(re.sub(r"(?<=\S)@", " @", text))
        if rest == text or not (match := re.fullmatch(r"(?:@|at )([^,;<]+)", rest)):
            return None
        spacing: float = fields(SpacedBars)["spacing"].spec.read(
            read_length(match[1], self.board.document.system), False
        )
        return spacing

    def reading(self, text: str) -> str:
        spacing = self._typed_spacing(text)
        if spacing is None:
            return super().reading(text)
        return f"{self._split(text.replace('@', ' @'))[0]} at {entered(spacing, dim.SIZE, self.board.document.system)}"

    def typed(self, text: str) -> bool:
        before = self.choice.currentText()
        if (spacing := self._typed_spacing(text)) is None:
            is_taken = super().typed(text)
        else:
            self.board.last_sizes[_SPACING], is_taken = spacing, True
            self.choice.setCurrentText(self._split(text.replace("@", " @"))[0])
        if self.choice.currentText() != before and self.board.tool is self:
            self.prompt()
        return is_taken

    def _route(self, *more: Stop) -> Outline:
        """The stops are found again, since a new size moves the cover line."""
        stops, section = [*self.stops[: len(self.points)], *more], self.board.section
        if not (stops and section and section.barrier):
            return ()
        line = self._line(stops[0].at)
        return face_bars.route(
            line, [one if one.edge is None else face_bars.on_the_line(line, one.at) for one in stops]
        )

    def double_click(self, at: Point) -> None:
        self.finish()

    def finish(self) -> None:
        points, size = self._route(), self.choice.currentText()
        if not points or self._edit("Draw a bar", lambda one: face_bars.with_face_bar(one, points, size, self.spacing)):
            self.done()

    def paint(self, painter: QPainter) -> None:
        if self.cursor and (line := self._line(self.cursor)):
            ring = FlatShape("line", [self.board.view.page(point) for point in (*line, line[0])], "guide")
            painting.paint(painter, Flat([ring], []), self.board.view.frame)
        self.paint_line(painter, list(self._route(*([self._under] if self._under and self.cursor else []))))


class DimensionTool(PointTool):
    """Two of the section's own points, and then the place of the dimension line."""

    _STEPS = (
        "Dimension: click a corner, a longitudinal bar or a bar's bend. It will stay in place. Esc finishes.",
        "Dimension: click the second point. It will move when you type a new value. Esc finishes.",
        "Dimension: click above or below for a horizontal one, or to one side for a vertical one.",
    )

    @property
    def hint(self) -> str:
        return self._STEPS[len(self.points)]

    def _attachment(self, point: Point, reach: float = TOUCH) -> Attachment | None:
        return attachment_near(self.board.section, point, reach) if self.board.section else None

    def _ends(self) -> list[Attachment]:
        return [found for point in self.points if (found := self._attachment(point))]

    def base(self, last: Point) -> None:
        return None

    def targets(self) -> SnapTargets:
        return SnapTargets()

    def _point(self, at: Point, keys: Qt.KeyboardModifier) -> Point:
        point, view = super()._point(at, keys), self.board.view
        if len(self.points) < 2 and (found := self._attachment(view.model(at), _POINT_REACH / view.x_scale)):
            self.board.aim.snapped = Snapped(found.at, (), snap.END)
            return found.at
        return point

    def picked(self, point: Point) -> bool:
        board, ends = self.board, self._ends()
        if len(ends) == 2:
            self.points, laid = [], laid_through(ends[0], ends[1], point)
            return board.change("Add a dimension", lambda section: (with_dimension(section, laid), ()))
        if not (found := self._attachment(point)):
            board.refused.emit("A dimension starts and ends on a corner, a longitudinal bar, or a bar's end or bend")
            return False
        if ends and math.dist(found.at, ends[0].at) < TOUCH:
            board.refused.emit("A dimension needs two different points")
            return False
        self.points = [*(one.at for one in ends), found.at]
        return True

    def paint(self, painter: QPainter) -> None:
        board, ends = self.board, self._ends()
        if len(ends) == 2 and self.cursor:
            mark = own_dimension(laid_through(ends[0], ends[1], self.cursor), board.document.system, "new")
            flat = flatten(Drawing("", (0, 0, 1, 1), [mark]), board.view, painting.lettering()[1], editable=True)
            painting.paint(painter, flat, board.view.frame)
        for point in self.points:
            self.paint_line(painter, [point])
