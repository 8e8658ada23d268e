"""What the section editor writes on the drawing besides its sizes, and what typing over that does."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QPainter

from copestone.app import settings
from copestone.app.canvas import painting
from copestone.app.canvas.drafting.board import Board
from copestone.app.canvas.drafting.selection import paint_items
from copestone.core.figures.cross_section.dimensions import OWN
from copestone.core.figures.cross_section.screen_notes import BarNote, bar_notes_on_screen, with_notes
from copestone.core.figures.drawing.flatten import Flat
from copestone.core.model import edits
from copestone.core.model.fields import Outline, Spec
from copestone.core.model.part import Path, at, fields
from copestone.core.model.section import Section
from copestone.core.sketch.drafting.typed_points import read_length
from copestone.core.sketch.editing.driving import driven
from copestone.core.sketch.editing.new_parts import bar_series
from copestone.core.sketch.editing.typing_in import typed_value, wall_input
from copestone.core.sketch.shaping.item import OTHER, Item


class DrawingNotes(QObject):
    """`toggled` comes when one of its two switches does, which are remembered between runs."""

    toggled = Signal()

    def __init__(self, board: Board) -> None:
        super().__init__(board)
        self._board = board
        self._notes: list[BarNote] = []
        self._marked: tuple[Outline, ...] = ()
        self.callouts = self._switch("Bar &callouts", "callouts", "Show each bar's size and spacing")
        self.undeveloped = self._switch(
            "Un&developed lengths", "undeveloped", "Shade the bars where they cannot reach their yield stress"
        )

    def _switch(self, text: str, key: str, tip: str) -> QAction:
        action = QAction(text, self, checkable=True, toolTip=tip)
        action.setChecked(settings.text(key) != "off")
        action.toggled.connect(lambda on: settings.stored().setValue(key, "on" if on else "off"))
        action.toggled.connect(self.toggled)
        return action

    def added_to(self, flat: Flat) -> Flat:
        """During a drag they would jump about under the mouse, so they wait for its end."""
        board, section = self._board, self._board.section
        if board.document.dragging or not (section and self.callouts.isChecked()):
            return flat
        self._notes = bar_notes_on_screen(
            section, board.end_region, board.document.system, self.undeveloped.isChecked()
        )
        return with_notes(flat, section, self._notes, board.view, painting.lettering()[1])

    def owns(self, key: str) -> bool:
        return key.startswith(OWN) or bool(self._input(key)) or any(note.key == key for note in self._notes)

    def _input(self, key: str) -> tuple[Path, Spec] | None:
        section = self._board.section
        path = wall_input(section, key) if section else None
        return (path, fields(type(at(section, path[:-1])))[str(path[-1])].spec) if path else None

    def entry_text(self, key: str, shown: str) -> str:
        """A callout is offered without its remark."""
        if found := self._input(key):
            return found[1].show(at(self._board.section, found[0]), self._board.document.system)
        group = next((note.group for note in self._notes if note.key == key), None)
        return group.text(self._board.section, self._board.document.system) if group and self._board.section else shown

    def typed(self, section: Section, key: str, text: str) -> bool:
        board, system = self._board, self._board.document.system
        if key.startswith(OWN):
            index = int(key.removeprefix(OWN))
            return board.edit("Dimension", lambda: driven(section, index, read_length(text, system)))
        if found := self._input(key):
            path, spec = found
            return board.edit(spec.label, lambda: edits.enter(section, path, typed_value(spec, text, system)))
        group, series = next(note.group for note in self._notes if note.key == key), bar_series(board.document.project)
        assert group
        return board.edit("Change the bars", lambda: group.typed(section, text, series, system))

    def mark(self, lines: tuple[Outline, ...]) -> None:
        """Points out the rows that are selected in a table."""
        if lines != self._marked:
            self._marked = lines
            self._board.update()

    def paint(self, painter: QPainter) -> None:
        if self._marked and not self._board.document.dragging:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_items(painter, self._board.view, [(Item(OTHER, ()), self._marked)], 1.0)
