"""An editor of a section, with a selection. The drafting tools work on it."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from PySide6.QtCore import Signal

from copestone.app.canvas.drafting.selection import Selection
from copestone.app.canvas.editor import Editor
from copestone.app.document import Document
from copestone.core.model.fields import Point
from copestone.core.model.part import Path
from copestone.core.model.section import Section
from copestone.core.sketch.drafting import picking
from copestone.core.sketch.drafting.picking import Drawn
from copestone.core.sketch.editing.handles import handles
from copestone.core.sketch.shaping.handle import Handle
from copestone.core.sketch.shaping.item import Item

# At a station these come from the layout, so the section cannot change them.
_SET_BY_THE_LAYOUT = ("wall", "pier")
_ITEM_REACH = 5


class Board(Editor):
    """When the user picks something, `pointed_at` gives the path of its inputs from the section.

    `deselected` comes when the user clears the selection.
    """

    deselected = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.end_region = False
        self.selection = Selection(self)
        self.selection.changed.connect(self.update)
        self._state: tuple[Any, ...] = ()
        self._section: Section | None = None
        self._handles: list[Handle[Section]] = []
        self._drawn: Drawn | None = None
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
    def drawn(self) -> Drawn:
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
        section, chosen = self.section, list[Item]()
        if section is None:
            return False

        def result() -> Section:
            after, chosen[:] = changed(section)
            return after

        if done := self.edit(label, result):
            self.selection.choose(item for item in chosen if item in self.drawn)
        return done

    def _carry_the_selection(self) -> None:
        before, subject, self._subject = self._drawn, self._subject, self.document.subject
        if subject.path != self._subject.path or bool(subject.place) != bool(self._subject.place):
            self.selection.choose(())
        elif self.selection.items:
            self.selection.choose(picking.surviving(self.selection.items, before or self.drawn, self.drawn))
