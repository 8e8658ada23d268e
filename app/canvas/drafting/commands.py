"""Cut, copy, paste, delete and select all, and the menu of the right button."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from copestone.app.canvas.drafting.board import Board
from copestone.app.canvas.drafting.move_tools import Ghost, PasteTool
from copestone.app.canvas.drafting.offers import Addition, OfferTool, offers
from copestone.app.canvas.drafting.pick_tool import PickTool
from copestone.core.errors import InputError
from copestone.core.sketch.drafting import copying, moving, picking
from copestone.core.sketch.drafting.copying import Clip
from copestone.core.sketch.shaping.item import CORNER, EDGE, LAYER, LONGITUDINAL, OTHER, PART, TRANSVERSE

_Key = QKeySequence.StandardKey
# The tools that the right button offers for each kind of item.
_TOOLS_FOR = {
    CORNER: ("move", "mirror", "chamfer", "fillet"),
    EDGE: ("move", "mirror"),
    PART: ("move", "mirror"),
    LONGITUDINAL: ("move", "copy", "mirror", "array"),
    TRANSVERSE: ("move", "copy", "mirror", "array"),
    LAYER: ("move", "copy", "array"),
    OTHER: ("move",),
}


class DraftingCommands(QObject):
    """What was copied is kept while the window is open, so it can go to another section or another project."""

    def __init__(self, board: Board, select: PickTool, tools: Mapping[str, QAction], done: Callable[[], None]) -> None:
        super().__init__(board)
        self.board, self._select, self._tools, self._done = board, select, tools, done
        self._clip: tuple[Clip, Ghost] | None = None
        self.actions = {
            "cut": self._action("C&ut", _Key.Cut, self._cut),
            "copy": self._action("Cop&y", _Key.Copy, self._copy),
            "paste": self._action("Past&e", _Key.Paste, self._paste),
            "delete": self._action("De&lete the selection", _Key.Delete, self._delete),
            "all": self._action("Select all bars", _Key.SelectAll, self._select_all),
        }
        board.selection.changed.connect(self._enable)
        board.offering.connect(self._fill)
        self._enable()

    def _action(self, text: str, keys: QKeySequence.StandardKey, command: Callable[[], object]) -> QAction:
        action = QAction(text, self)
        action.setShortcuts(keys)
        # Elsewhere these keys work on text.
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda: command() if self.board.isVisible() else None)
        self.board.addAction(action)
        return action

    def _enable(self) -> None:
        for name in ("cut", "copy", "delete"):
            self.actions[name].setEnabled(bool(self.board.selection.items))
        self.actions["paste"].setEnabled(self._clip is not None)

    def _copy(self) -> bool:
        board, items = self.board, self.board.selection.items
        if not board.section:
            return False
        try:
            clip = copying.clip_of(board.section, items)
        except InputError as error:
            board.refused.emit(str(error))
            return False
        self._clip = clip, [entry for entry in board.selected_lines() if entry[0].kind not in (CORNER, EDGE, OTHER)]
        self._enable()
        board.hinted.emit(f"Copied {picking.described(items)}. Paste here or in another section.")
        return True

    def _cut(self) -> None:
        self._done()
        items = [item for item in self.board.selection.items if item.kind not in (CORNER, EDGE, OTHER)]
        if self._copy():
            self.board.change(f"Cut {picking.described(items)}", lambda section: moving.deleted(section, items))

    def _paste(self) -> None:
        if not self._clip or not self.board.section:
            return
        (clip, ghost), board = self._clip, self.board
        self._done()
        if clip.inputs:
            board.change("Paste", lambda section: copying.pasted(section, clip))
        else:
            board.take(PasteTool(board, self._done, clip, ghost))
        board.setFocus()

    def _delete(self) -> None:
        if self.board.tool is not self._select or self.board.document.dragging:
            self._done()
        if self.board.selection.items:
            self._select.delete()

    def _select_all(self) -> None:
        self._done()
        self.board.pick(item for item in self.board.drawn if item.kind in (LONGITUDINAL, TRANSVERSE))
        self.board.setFocus()

    def add_offers(self, menu: QMenu) -> None:
        for offer in offers(self.board):
            menu.addAction(f"{offer.title}…", partial(self._offer, offer))

    def _offer(self, offer: Addition) -> None:
        self._done()
        self.board.take(OfferTool(self.board, self._done, offer))

    def _fill(self, menu: QMenu) -> None:
        board, items = self.board, self.board.selection.items
        # Bars from a pattern follow the concrete, so they cannot be moved or repeated.
        kinds = {item.kind for item in items if item.kind != TRANSVERSE or item.is_listed}
        menu.addSeparator()
        menu.addActions([action for key, action in self._tools.items() if any(key in _TOOLS_FOR[k] for k in kinds)])
        menu.addSeparator()
        is_whole = any(item.kind not in (CORNER, EDGE, OTHER) for item in items)
        names = ("cut", "copy", "paste", "delete") if is_whole else ("paste", "delete")[: 1 + (len(items) > 1)]
        menu.addActions([self.actions[name] for name in names if self.actions[name].isEnabled()])
        menu.addSeparator()
        if all(item.kind == PART and item.path != ("wall",) for item in items):
            has_barrier = bool(board.section and board.section.barrier)
            menu.addActions([self._tools[key] for key in (("draw", "bar", "pair") if has_barrier else ("draw",))])
            self.add_offers(menu)
            menu.addSeparator()
        menu.addAction(self._tools["measure"])
