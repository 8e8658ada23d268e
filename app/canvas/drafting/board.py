"""An editor of a section, with a selection. The drafting tools work on it."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QApplication, QMenu

from copestone.app.canvas.drafting.aim import Aim
from copestone.app.canvas.drafting.entry_box import EntryBox
from copestone.app.canvas.drafting.selection import Selection
from copestone.app.canvas.editor import Editor, Tool
from copestone.app.document import Document
from copestone.core.errors import InputError
from copestone.core.model.fields import Outline, Point
from copestone.core.model.part import Path
from copestone.core.model.section import Section
from copestone.core.sketch.drafting import moving, picking
from copestone.core.sketch.drafting.picking import ItemLines
from copestone.core.sketch.drafting.typed_points import Pointing, leg_text, position_text, read_point
from copestone.core.sketch.editing.handles import handles
from copestone.core.sketch.editing.snap import Snapped, SnapTargets, snap
from copestone.core.sketch.shaping.handle import Handle
from copestone.core.sketch.shaping.item import CORNER, EDGE, OTHER, PART, Item

# At a station these come from the layout, so the section cannot change them.
_SET_BY_THE_LAYOUT = ("wall", "pier")
_ITEM_REACH = 5
_STARTS_AN_ENTRY = "0123456789.,-+@<#(xXyY"


class Board(Editor):
    """When the user picks something, `pointed_at` gives the path of its inputs from the section.

    `deselected` comes when the user clears the selection. `offering` gives the right button's menu, to be added to.
    """

    deselected = Signal()
    offering = Signal(QMenu)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.end_region = False
        self.selection = Selection(self)
        self.selection.changed.connect(self.update)
        self.aim, self.box = Aim(self), EntryBox(self)
        # Where the mouse last was, the keys held with the last key, and the size that each tool last used.
        self.mouse: Point = (0.0, 0.0)
        self.keys = Qt.KeyboardModifier.NoModifier
        self.last_sizes: dict[str, float] = {}
        self._targets: tuple[ItemLines, object, SnapTargets] | None = None
        self._state: tuple[Any, ...] = ()
        self._section: Section | None = None
        self._handles: list[Handle[Section]] = []
        self._drawn: ItemLines | None = None
        self._subject = document.subject
        document.settled.connect(self._carry_the_selection)
        document.replaced.connect(lambda: self.selection.choose(()))

    @property
    def path(self) -> Path | None:
        return self.document.section_path

    @property
    def section(self) -> Section | None:
        """The section as it was before any drag."""
        path = self.path
        return self.document.committed.sections[int(path[1])] if path else None

    @property
    def locked(self) -> tuple[str, ...]:
        return _SET_BY_THE_LAYOUT if self.document.subject.place else ()

    def _catch_up(self) -> None:
        section, state = self.section, (self.document.system, self.locked, self.end_region)
        if section is not self._section or state != self._state:
            found = handles(section, self.document.system, self.end_region) if section else []
            self._section, self._state, self._drawn = section, state, None
            self._handles = [handle for handle in found if handle.part[0] not in self.locked]

    def handles(self, at: Point) -> Sequence[Handle[Section]]:
        self._catch_up()
        return [handle for handle in self._handles if self._can_be_picked(handle.part)]

    def _can_be_picked(self, path: Path) -> bool:
        """When zoomed far out, a bar or a corner is too small to pick on purpose."""
        return self.view.x_scale >= 0.8 or path[0] not in ("barrier", "moment_slab")

    @property
    def drawn(self) -> ItemLines:
        """All that can be selected, with its lines."""
        self._catch_up()
        if self._drawn is None:
            found = picking.drawn_items(self._section, self._handles, self.end_region) if self._section else {}
            self._drawn = {item: lines for item, lines in found.items() if item.path[0] not in self.locked}
        return self._drawn

    def item_at(self, at: Point) -> Item | None:
        if handle := self.handle_at(at):
            return picking.item_of(handle, self.drawn)
        reach = _ITEM_REACH / self.view.x_scale if self._can_be_picked(("barrier",)) else 0.0
        return picking.item_at(self.drawn, self.view.model(at), reach)

    def handle_of(self, item: Item) -> Handle[Section] | None:
        drawn = self.drawn
        return next((handle for handle in self._handles if picking.item_of(handle, drawn) == item), None)

    def pick(self, items: Iterable[Item]) -> None:
        """Selects for the user, and announces it."""
        self.selection.choose(item for item in items if item in self.drawn)
        if path := self.selection.path:
            self.pointed_at.emit(path)
        elif not self.selection.items:
            self.deselected.emit()

    def change(self, label: str, changed: Callable[[Section], tuple[Section, Sequence[Item]]]) -> bool:
        """One step of undo. `changed` gives the new section, and what is to be selected in it."""
        section, picked = self.section, list[Item]()
        if section is None:
            return False

        def result() -> Section:
            after, picked[:] = changed(section)
            return after

        if done := self.edit(label, result):
            self.selection.choose(item for item in picked if item in self.drawn)
        return done

    def selected_lines(self) -> list[tuple[Item, tuple[Outline, ...]]]:
        drawn = self.drawn if self.selection.items else {}
        return [(item, drawn[item]) for item in self.selection.items if item in drawn]

    @property
    def anchor(self) -> Point:
        """The selection's first point, which is the one that goes to typed coordinates."""
        return next((lines[0][0] for _, lines in self.selected_lines()), (0.0, 0.0))

    def on_its_axis(self, handle: Handle[Any], to: Point) -> Point:
        if handle.axis:
            fixed = int(handle.axis == "x")
            if abs(to[fixed] - handle.points[0][fixed]) > 1e-6:
                raise InputError(f"this moves only {'horizontally' if fixed else 'vertically'}")
        return to

    def shift_selection(self, shift: Point, verb: str) -> bool:
        """A line that sets a size moves as it would in a drag, so that a standard shape stays one."""
        items = self.selection.items
        handle = self.handle_of(items[0]) if len(items) == 1 and items[0].kind in (EDGE, OTHER) else None

        def shifted(section: Section) -> tuple[Section, Sequence[Item]]:
            if handle and (handle.datum or items[0].kind == OTHER):
                return handle.move(self.on_its_axis(handle, moving.shifting(shift)(handle.points[0]))), items
            return moving.moved(section, items, shift)

        return self.change(f"{verb} {picking.described(items)}", shifted)

    def typed_distance(self, text: str) -> Point:
        shift, _ = read_point(text, Pointing((0.0, 0.0)), self.document.system)
        if shift is None:
            raise InputError("give a length too, as in 12<45")
        return shift

    def distance_reading(self, text: str) -> str:
        return leg_text((0.0, 0.0), self.typed_distance(text), self.document.system)

    def snap_targets(self, held: frozenset[Point] = frozenset(), moving: frozenset[str] = frozenset()) -> SnapTargets:
        drawn, known = self.drawn, self._targets
        if not known or known[0] is not drawn or known[1] != (held, moving):
            known = self._targets = drawn, (held, moving), picking.snap_targets(drawn, held, moving)
        return known[2]

    def snapped(self, point: Point, held: Handle[Any] | None) -> Snapped:
        pixel, system = 1 / self.view.x_scale, self.document.system
        if held and (datum := held.datum):
            x, y = snap((point[0] - datum[0], point[1] - datum[1]), SnapTargets(), pixel, system).point
            return Snapped((x + datum[0], y + datum[1]), ())
        targets = self.snap_targets(frozenset(held.points if held else ()), frozenset([CORNER]))
        return snap(point, targets._replace(segments=()) if held else targets, pixel, system)

    def position_text(self, point: Point) -> str:
        return position_text(point, self.document.system)

    def take(self, tool: Tool) -> None:
        self.box.dismiss()
        self.aim.start(None)
        super().take(tool)

    def ask(self, usual: str) -> None:
        """Opens the box with a value that Enter accepts."""
        self.box.open(self.mouse if self.rect().contains(*map(round, self.mouse)) else (20.0, 20.0), usual)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            # While points are being given, a letter must not start another tool and lose them.
            is_plain = event.modifiers() in (Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier)
            if is_plain and event.text().isalpha() and (self.aim.base or not self.box.isHidden()):
                event.accept()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.keys, text = event.modifiers(), event.text()
        if self.box.isHidden() and text and text in _STARTS_AN_ENTRY and self.tool.question:
            self.ask("")
        if self.box.isHidden():
            super().keyPressEvent(event)
        else:
            QApplication.sendEvent(self.box.line, event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouse = event.position().x(), event.position().y()
        if event.button() != Qt.MouseButton.MiddleButton:
            self.box.dismiss()
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mouse = event.position().x(), event.position().y()
        super().mouseMoveEvent(event)
        self.box.follow(self.mouse)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """What is under the mouse is selected first, unless it is already, so that the menu is about it."""
        self.box.dismiss()
        if self.tool.right_click():
            return
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            self.mouse = float(event.pos().x()), float(event.pos().y())
            item, items = self.item_at(self.mouse), self.selection.items
            # A click between several selected bars is about them, and not about the concrete around them.
            if item and item not in items and (item.kind != PART or len(items) < 2):
                self.pick([item])
        super().contextMenuEvent(event)

    def offer(self, menu: QMenu, point: Point) -> None:
        self.offering.emit(menu)

    def paint_over(self, painter: QPainter) -> None:
        super().paint_over(painter)
        self.aim.paint(painter)

    def _carry_the_selection(self) -> None:
        before, subject, self._subject = self._drawn, self._subject, self.document.subject
        if subject.path != self._subject.path or bool(subject.place) != bool(self._subject.place):
            self.selection.choose(())
        elif self.selection.items:
            self.selection.choose(picking.surviving(self.selection.items, before or self.drawn, self.drawn))
