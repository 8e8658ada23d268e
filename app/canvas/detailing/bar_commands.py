"""What can be done to the bar under the mouse, or to the one that is selected."""

import math
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu

from copestone.app.canvas.drafting.board import Board
from copestone.app.canvas.drafting.offers import Addition, OfferTool
from copestone.core.model.bars import SpacedBars
from copestone.core.model.fields import Point
from copestone.core.model.part import at
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.bar_editing import bent_bars as bent
from copestone.core.sketch.bar_editing.bar_text import BarGroup
from copestone.core.sketch.bar_editing.bent_bars import END, START, BentBar
from copestone.core.sketch.drafting.typed_points import read_length
from copestone.core.sketch.editing.new_parts import bar_series
from copestone.core.sketch.rebar.edited import edits_of
from copestone.core.sketch.shaping.item import LONGITUDINAL, TRANSVERSE
from copestone.core.units import dimensions as dim
from copestone.core.units.format import entered


class BarCommands(QObject):
    """“This leg” and “this end” are those nearest to where the bar was clicked."""

    def __init__(self, board: Board, done: Callable[[], None]) -> None:
        super().__init__(board)
        self._board, self._done = board, done
        self._clicked: Point = (0.0, 0.0)
        board.pointed_at.connect(self._note_the_click)
        board.offering.connect(self._offer)

    def _note_the_click(self) -> None:
        self._clicked = self._board.view.model(self._board.mouse)

    def _offer(self, menu: QMenu) -> None:
        self._note_the_click()
        self.fill(menu)

    def fill(self, menu: QMenu) -> None:
        board, section, items = self._board, self._board.section, self._board.selection.items
        kinds = {item.kind for item in items}
        if not section or kinds not in ({LONGITUDINAL}, {TRANSVERSE}):
            return
        group = BarGroup(tuple(dict.fromkeys(item.path for item in items)))
        first = at(section, group.sources[0])
        if len(group.sources) > 1 and kinds == {LONGITUDINAL} and not all(item.is_listed for item in items):
            return
        menu.addSeparator()
        title, example = ("Size and spacing", "#5 @ 8") if isinstance(first, SpacedBars) else ("Count and size", "8 #4")
        if kinds == {LONGITUDINAL} and items[0].is_listed:
            title, example = "Size", "#4"
        system, series = board.document.system, bar_series(board.document.project)
        change = partial(group.typed, section, series=series, system=system)
        self._add_entry(menu, Addition(title, f"{title}, as in {example}", group.text(section, system), change))
        bars = [bar for bar in bent.bent_bars(section, board.end_region) if bar.source == items[0].path]
        if len(items) == 1 and bars and bars[0].can_be_reshaped:
            self._add_shaping(menu, section, min(bars, key=lambda bar: self._apart(bar.path.drawn)))

    def _apart(self, line: tuple[Point, ...]) -> float:
        return math.dist(self._clicked, polygon.nearest_along(self._clicked, line))

    def _add_entry(self, menu: QMenu, offer: Addition) -> None:
        def ask() -> None:
            self._done()
            self._board.take(OfferTool(self._board, self._done, offer))

        menu.addAction(f"{offer.title}…", ask)

    def _add_shaping(self, menu: QMenu, section: Section, bar: BentBar) -> None:
        system = self._board.document.system

        def add(text: str, change: Callable[[], Section]) -> None:
            menu.addAction(text, lambda: self._board.edit(text, change))

        def lengthened(text: str) -> Section:
            if text == usual:
                return section
            return bent.with_shape(section, bent.with_leg_length(bar, leg, read_length(text, system)))

        leg = min(range(len(bar.legs)), key=lambda one: self._apart(bar.legs[one]))
        usual = entered(math.dist(*bar.legs[leg]), dim.SIZE, system)
        self._add_entry(menu, Addition("Length of this leg", "Length, on the center line", usual, lengthened))
        if not bar.is_closed:
            end = min((START, END), key=lambda one: math.dist(self._clicked, bar.points[-one]))
            found = bar.path.last if end == END else bar.path.first
            if found.kind != "hooked":
                add("Standard hook at this end", lambda: bent.with_shape(section, bent.with_end(bar, end, "hooked")))
            if found.kind in ("hooked", "bent") and found.tail:
                add("Turn this hook around", lambda: bent.with_shape(section, bent.with_hook_turned(bar, end)))
            if found.kind in ("hooked", "bent", "anchored"):
                add("Straight at this end", lambda: bent.with_shape(section, bent.with_end(bar, end, "straight")))
        if edits_of(section, bar.source):
            add("Reset to the pattern", partial(bent.reset, section, bar.source))
