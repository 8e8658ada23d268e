"""Adding an underlay, and scaling, moving, mirroring, hiding and removing it."""

import math
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from copestone.app.canvas.detailing.pictures import stored_picture
from copestone.app.canvas.detailing.underlay import UnderlayLayer
from copestone.app.canvas.drafting.board import Board
from copestone.app.canvas.drafting.point_tool import PointTool
from copestone.app.tasks import wait_for
from copestone.core.errors import InputError
from copestone.core.model.annotations import Underlay
from copestone.core.model.fields import Point
from copestone.core.sketch.annotating import underlays
from copestone.core.sketch.drafting.typed_points import read_length
from copestone.core.sketch.editing.snap import Snapped, SnapTargets
from copestone.core.units import dimensions as dim
from copestone.core.units.format import entered

UnderlayEdit = Callable[[Underlay], Underlay | None]


class UnderlayCommands(QObject):
    def __init__(self, board: Board, layer: UnderlayLayer, done: Callable[[], None]) -> None:
        super().__init__(board)
        self.board, self.layer, self.done = board, layer, done
        self.actions = {
            "scale": self._action("&Scale the underlay by two points", lambda: self._take(ScaleTool)),
            "move": self._action("&Move the underlay", lambda: self._take(ShiftTool)),
            "mirror": self._action("M&irror the underlay", lambda: self.change("Mirror the underlay", self._mirrored)),
            "hide": self._action("&Hide the underlay", self._hide),
            "remove": self._action("&Remove the underlay", lambda: self.change("Remove the underlay", lambda _: None)),
        }
        self.actions["hide"].setCheckable(True)
        board.document.settled.connect(self._enable)
        board.offering.connect(self._offer)

    def _action(self, text: str, command: Callable[[], object]) -> QAction:
        action = QAction(text, self)
        action.triggered.connect(lambda: command())
        return action

    def _enable(self) -> None:
        underlay = self.layer.underlay
        for name, action in self.actions.items():
            action.setEnabled(underlay is not None and (name in ("hide", "remove") or not underlay.hidden))
        self.actions["hide"].setChecked(bool(underlay and underlay.hidden))

    def _offer(self, menu: QMenu) -> None:
        if self.layer.underlay:
            menu.addMenu("Underlay").addActions(list(self.actions.values()))

    def _take(self, tool: type["_OnTheUnderlay"]) -> None:
        self.done()
        self.board.setFocus()
        self.board.take(tool(self))

    def change(self, label: str, edit: UnderlayEdit) -> bool:
        """One step of undo."""
        if not (underlay := self.layer.underlay):
            return True
        try:
            after = edit(underlay)
            self.board.document.apply(label, lambda project: underlays.with_underlay(project, underlay.section, after))
        except InputError as error:
            self.board.refused.emit(str(error))
            return False
        return True

    def _mirrored(self, underlay: Underlay) -> Underlay:
        return underlays.mirrored(underlay, underlays.placed(underlay, (self.layer.size(underlay)[0] / 2, 0.0))[0])

    def _hide(self) -> None:
        self.done()
        verb = "Hide" if self.layer.shown else "Show"
        self.change(f"{verb} the underlay", lambda underlay: underlay.but(hidden=not underlay.hidden))

    def add(self, path: Path) -> str:
        """It replaces the section's own. One of unknown scale is then scaled. Gives what to tell the user."""
        from copestone.core.exchange.dxf.dxf_underlay import Tracing, read_dxf_underlay

        board, section, bounds = self.board, self.board.section, self.board.view.visible
        assert section
        if path.suffix.lower() in (".dwg", ".dgn"):
            raise InputError("cannot be read. Save or export it as a DXF drawing first", path.name)
        if path.suffix.lower() == ".dxf":
            found = wait_for(board, "Reading the drawing…", lambda _: read_dxf_underlay(path, section.name, bounds))
        else:
            content, size = wait_for(board, "Reading the picture…", lambda _: stored_picture(path))
            found = Tracing(
                underlays.fitted_into(underlays.new_underlay(section.name, path, content), size, bounds), False
            )
        underlay = found.underlay
        board.document.apply("Add an underlay", lambda one: underlays.with_underlay(one, section.name, underlay))
        if not found.has_scale:
            self._take(ScaleTool)
        more = f", and {len(found.skipped) - 1:,} more" if len(found.skipped) > 1 else ""
        return f"Not shown: {found.skipped[0]}{more}." if found.skipped else ""


class _OnTheUnderlay(PointTool):
    """A point on the underlay snaps to its lines, and never to the grid or the section, which it is not yet true to."""

    def __init__(self, commands: UnderlayCommands) -> None:
        super().__init__(commands.board, commands.done)
        self.commands = commands

    @property
    def is_on_the_underlay(self) -> bool:
        return True

    def _point(self, at: Point, keys: Qt.KeyboardModifier) -> Point:
        aim, point = self.board.aim, self.board.view.model(at)
        if not self.is_on_the_underlay:
            return super()._point(at, keys)
        aim.follow(point, keys, SnapTargets())
        if not (aim.snapped and aim.snapped.kind):
            aim.snapped = Snapped(point, ())
        return aim.snapped.point


class ScaleTool(_OnTheUnderlay):
    _STEPS = (
        "Scale the underlay: click one end of a distance that you know. Esc leaves it as it is.",
        "Scale the underlay: click the other end.",
        "Scale the underlay: type the true distance, and press Enter.",
    )

    @property
    def hint(self) -> str:
        return self._STEPS[len(self.points)]

    @property
    def question(self) -> str:
        return "True distance between the two points" if len(self.points) == 2 else ""

    def base(self, last: Point) -> None:
        return None

    def press(self, at: Point, keys: Qt.KeyboardModifier) -> None:
        del self.points[1:]
        super().press(at, keys)
        if len(self.points) == 2:
            self.board.ask(entered(math.dist(*self.points), dim.SIZE, self.board.document.system))

    def picked(self, point: Point) -> bool:
        return point not in self.points and super().picked(point)

    def reading(self, text: str) -> str:
        return entered(read_length(text, self.board.document.system), dim.SIZE, self.board.document.system)

    def typed(self, text: str) -> bool:
        (first, second), distance = self.points, read_length(text, self.board.document.system)
        is_done = self.commands.change("Scale the underlay", lambda one: underlays.scaled(one, first, second, distance))
        if is_done:
            self.done()
        return is_done

    def entry_canceled(self) -> None:
        self.done()


class ShiftTool(_OnTheUnderlay):
    @property
    def hint(self) -> str:
        if self.points:
            return "Move the underlay: click or type where that point belongs, such as 0, 0."
        return "Move the underlay: click a point of it, such as the foot of the barrier's back. Esc cancels."

    @property
    def is_on_the_underlay(self) -> bool:
        return not self.points

    def picked(self, point: Point) -> bool:
        if not self.points:
            return super().picked(point)
        start = self.points[0]
        if is_done := self.commands.change("Move the underlay", lambda one: underlays.moved(one, start, point)):
            self.done()
        return is_done
