"""What the right button offers to add to a section. Each asks for its sizes in one typed line."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt

from copestone.app.canvas.drafting.board import Board
from copestone.app.canvas.editor import Tool
from copestone.core.model.fields import Point
from copestone.core.model.section import Section
from copestone.core.model.slab_types import BURIED, FLAT, PRECAST, WITH_A_LIP
from copestone.core.sketch.drafting import callouts
from copestone.core.sketch.editing.new_parts import bar_series, in_series

_SLABS = {
    FLAT: "a flat slab",
    WITH_A_LIP: "a slab with a lip",
    BURIED: "a buried slab",
    PRECAST: "a precast coping and slab",
}


class Addition(NamedTuple):
    """`usual` is the line that is offered, and `make` gives the section from the line that is entered."""

    title: str
    question: str
    usual: str
    make: Callable[[str], Section]


def offers(board: Board) -> Iterator[Addition]:
    section, project, path = board.section, board.document.committed, board.path
    if not (section and section.barrier and path):
        return
    barrier, series, system = section.barrier, bar_series(project), project.units
    five, four, is_us = in_series("#5", series), in_series("#4", series), system == "US"
    vertical = partial(callouts.with_vertical_bars, section, series=series, system=system)
    if not barrier.vertical_bars:
        question, usual = "Size @ spacing. For dowels, add “lap” and its length", f"{five} @ {8 if is_us else 200}"
        yield Addition("Add vertical bars", question, usual, partial(vertical, end=False))
    elif not barrier.end_vertical_bars:
        usual = f"{barrier.vertical_bars.size} @ {'4 for 48' if is_us else '100 for 1200'}"
        yield Addition(
            "Add end vertical bars", "Size @ spacing, for a length from each end", usual, partial(vertical, end=True)
        )
    if not barrier.longitudinal_bars:
        along = partial(callouts.with_longitudinal_bars, section, series=series)
        yield Addition("Add a pattern of longitudinal bars", "Count and size", f"8 {four}", along)
    for kind, name in _SLABS.items() if not section.support else ():
        deep = kind in (BURIED, PRECAST)
        usual = f"96 x {24 if deep else 12}" if is_us else f"2400 x {600 if deep else 300}"
        yield Addition(
            f"Put it on {name}", "Overall width x depth", usual, partial(callouts.on_a_slab, project, path, kind)
        )


class OfferTool(Tool):
    """It lasts while its box is open."""

    def __init__(self, board: Board, done: Callable[[], None], offer: Addition) -> None:
        super().__init__(board)
        self.board, self.done, self._offer, self._project = board, done, offer, board.document.committed

    @property
    def hint(self) -> str:
        return f"{self._offer.title}: type the sizes and press Enter. Esc cancels."

    @property
    def question(self) -> str:
        return self._offer.question

    def begin(self) -> None:
        self.board.ask(self._offer.usual)

    def typed(self, text: str) -> bool:
        # An offer belongs to the project as it was, so an undo in between ends it.
        if self.board.document.committed is self._project:
            section = self._offer.make(text)
            if not self.board.edit(self._offer.title, lambda: section):
                return False
        self.done()
        return True

    def entry_canceled(self) -> None:
        self.done()

    def press(self, at: Point, keys: Qt.KeyboardModifier) -> None:
        self.done()

    def right_click(self) -> bool:
        self.done()
        return True

    def key(self, key: int) -> bool:
        self.done()
        return True
