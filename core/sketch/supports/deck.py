"""A bridge deck, with the barrier cast on it or bolted to it."""

import math
from collections.abc import Iterable, Iterator
from typing import Any, ClassVar

from copestone.core.calc.subjects import Component
from copestone.core.errors import InputError
from copestone.core.model.barrier import Barrier
from copestone.core.model.bars import SpacedBars
from copestone.core.model.fields import Outline, Point
from copestone.core.model.outlines import base_line
from copestone.core.model.part import Part
from copestone.core.model.section import Section
from copestone.core.model.supports import Deck, Overhang, ShearKey
from copestone.core.sketch import polygon
from copestone.core.sketch.polygon import TOUCH, rectangle
from copestone.core.sketch.rebar import paths
from copestone.core.sketch.rebar.collector import BarCollector
from copestone.core.sketch.rebar.development import TOP_BAR_DEPTH, Setting, development
from copestone.core.sketch.rebar.paths import ANCHORED, BarPath, End
from copestone.core.sketch.shaping.handle import Handle, SizeHandle
from copestone.core.sketch.solids import Solid
from copestone.core.sketch.supports.kind import (
    DimensionLine,
    Piece,
    SupportConcrete,
    SupportKind,
    base_width,
    rectangle_under,
)
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity
from copestone.core.units.registry import FT, IN, KSI

# The concrete that is taken for a deck whose overhang is not described.
USUAL_DECK_STRENGTH = 4 * KSI
_USUAL_BARS: dict[str, Any] = {
    "top_bars": SpacedBars(size="#5", spacing=4 * IN),
    "end_top_bars": SpacedBars(size="#5", spacing=3 * IN),
    "bottom_bars": SpacedBars(size="#5", spacing=12 * IN),
}


class DeckKind(SupportKind[Deck]):
    field = "deck"
    component = Component("deck", "Deck", 50, ("deck",))
    letter = "D"
    sizes: ClassVar = {
        ("thickness",): "Deck thickness",
        ("overhang", "length"): "Overhang length",
        ("overhang", "edge_distance"): "Edge distance",
    }
    refusals: ClassVar = {"Deck › Overhang": "the design section would lie beyond the deck's edge"}
    continues = True

    @classmethod
    def start(cls, barrier: Barrier) -> Deck:
        return Deck(thickness=10 * IN, overhang=_usual_overhang(barrier))

    def start_of(self, name: str) -> Part | None:
        if name == "overhang":
            return _usual_overhang(self.barrier)
        if name == "shear_key":
            return ShearKey(position=max(min(round(base_width(self.barrier) / 3), 5 * IN), 3 * IN))
        return _USUAL_BARS.get(name)

    def pieces(self) -> tuple[Piece, ...]:
        return (Piece(deck_outline(self.section), "support", "deck"),)

    def concrete(self) -> SupportConcrete:
        if overhang := self.part.overhang:
            return SupportConcrete(overhang.concrete_strength, overhang.bottom_cover)
        return SupportConcrete(USUAL_DECK_STRENGTH, self.barrier.cover)

    def verify(self, system: System) -> None:
        overhang = self.part.overhang
        if overhang and overhang.design_section >= overhang.length:
            length = quantity(overhang.length, dim.SIZE, system)
            raise InputError(f"the design section must be less than the overhang's length, {length}", "Deck › Overhang")

    def add_bars(self, bars: BarCollector, concrete: Solid, end: bool) -> None:
        if self.part.overhang:
            bars.transverse += deck_bars(self.section, end)

    def bar_cover(self) -> float:
        overhang = self.part.overhang
        return min(overhang.cover, overhang.bottom_cover) if overhang else self.barrier.cover

    def coating(self) -> str:
        return self.part.overhang.coating if self.part.overhang else "uncoated"

    def missing_links(self) -> dict[str, str]:
        return {} if self.part.overhang else {"deck": "the deck's overhang and its bars are not described"}

    def handles(self, sized: SizeHandle) -> Iterator[Handle[Section]]:
        outline = deck_outline(self.section)
        yield sized("deck.thickness", outline[:2], "y", -1)
        if overhang := self.part.overhang:
            (edge, low), *_, (_, high) = outline
            girder = ((edge + overhang.length, low), (edge + overhang.length, low - 1 * FT))
            yield sized("deck.overhang.edge_distance", ((edge, low), (edge, high)), "x", -1)
            yield sized("deck.overhang.length", girder, "x", 1)

    def dimensions(self) -> Iterator[DimensionLine]:
        low_left, *_, high_left = deck_outline(self.section)
        yield DimensionLine("deck.thickness", low_left, high_left, "y", low_left[0], -32)
        if girder := self.center_lines().get("girder"):
            yield DimensionLine("deck.overhang.length", low_left, girder[0], "x", girder[0][1], -8)

    def surroundings(self) -> Iterable[Piece]:
        return ()

    def ground_lines(self) -> Iterable[Outline]:
        return ()

    def center_lines(self) -> dict[str, Outline]:
        if not (overhang := self.part.overhang):
            return {}
        x, low = deck_edge(self.section) + overhang.length, deck_outline(self.section)[0][1]
        return {"girder": ((x, low - 8 * IN), (x, self.barrier.base + 3 * IN))}

    def hardware(self) -> Iterator[Piece]:
        if not self.section.is_bolted:
            return
        deck, barrier = self.part, self.barrier
        base, low = base_line(barrier.corners), deck_outline(self.section)[0][1]
        if key := deck.shear_key:
            x, half = base[0][0] + key.position, key.width / 2
            level = polygon.level_at(base, x)
            yield Piece(rectangle(x - half, level - key.depth, x + half, level + key.depth), "grout", "shear key")
        if bolt := deck.anchors:
            x, head, half = base[0][0] + bolt.position, barrier.base + bolt.embedment, bolt.diameter / 2
            plate = bolt.plate_width / 2 if bolt.plate_width else 2 * half
            rim = math.sqrt(half**2 + bolt.head_area / math.pi)
            for foot, top, side in ((low - 2 * IN, head, half), (head, head + half, rim), (low - half, low, plate)):
                yield Piece(rectangle(x - side, foot, x + side, top), "ink", "anchors")


def _usual_overhang(barrier: Barrier) -> Overhang:
    length = min(max(3.5 * FT, round(base_width(barrier) + 2 * FT)), 20 * FT)
    return Overhang(length=length, top_bars=_USUAL_BARS["top_bars"], bottom_bars=_USUAL_BARS["bottom_bars"])


def deck_edge(section: Section) -> float:
    assert section.barrier and section.deck
    overhang = section.deck.overhang
    return polygon.base_corners(section.barrier.corners)[0][0] - (overhang.edge_distance if overhang else 0.0)


def deck_outline(section: Section) -> Outline:
    assert section.barrier and section.deck
    base, edge, overhang = base_line(section.barrier.corners), deck_edge(section), section.deck.overhang
    right = max(base[-1][0] + 3 * FT, edge + overhang.length + 1 * FT if overhang else edge)
    return rectangle_under(base, edge, right, section.deck.thickness)


def deck_top_bars(overhang: Overhang, end: bool) -> SpacedBars:
    return (overhang.end_top_bars if end else None) or overhang.top_bars


def _edge_hook(corner: Point, room: float, bars: SpacedBars, setting: Setting) -> End:
    """A 90° hook down the deck's edge, or a 180° one. With no `room` for either, it is turned along the bridge."""
    (x, y), diameter = corner, bars.section.diameter
    end = End("hooked", development(bars.section, bars.spacing, setting, "hooked"), diameter / 2)
    tail, bend = paths.HOOK_TAIL * diameter, paths.NARROWEST_U * diameter
    if tail + diameter / 2 <= room + paths.SLACK:
        return end._replace(tail=((x, y - tail),))
    if bend + diameter / 2 <= room + paths.SLACK:
        return end._replace(tail=((x, y - bend), (x + bend / 2 + max(4 * diameter, 2.5 * IN), y - bend)))
    return end._replace(turned=tail)


def deck_bars(section: Section, end: bool) -> tuple[BarPath, ...]:
    """The top bar, hooked at the edge, and then any bottom bar. Both continue into the deck's first span."""
    overhang = section.deck.overhang if section.deck else None
    assert overhang
    outline = deck_outline(section)
    (left, low), (right, _) = outline[:2]
    high = min(outline[2][1], outline[-1][1])
    setting = Setting(overhang.concrete_strength, overhang.steel_yield, overhang.cover, overhang.coating == "epoxy")
    method = section.barrier.development if section.barrier else None
    setting = setting._replace(method=method, top=high - low - overhang.cover > TOP_BAR_DEPTH)

    def bar(name: str, field: str, bars: SpacedBars, y: float, hooked: bool) -> BarPath:
        size = bars.section
        points = (left + overhang.cover + size.diameter / 2, y), (right - overhang.cover - size.diameter / 2, y)
        if hooked:
            first = _edge_hook(points[0], y - low - overhang.bottom_cover, bars, setting)
        else:
            first = paths.plain_end(size, bars.spacing, setting._replace(cover=overhang.bottom_cover))
        source = ("deck", "overhang", field)
        return BarPath(name, points, size, bars.spacing, overhang.steel_yield, first, ANCHORED, source)

    top = deck_top_bars(overhang, end)
    field = "top_bars" if top is overhang.top_bars else "end_top_bars"
    found = [bar("Deck top bar", field, top, high - overhang.cover - top.section.diameter / 2, True)]
    if bottom := overhang.bottom_bars:
        level = low + overhang.bottom_cover + bottom.section.diameter / 2
        found.append(bar("Deck bottom bar", "bottom_bars", bottom, level, False))
    return tuple(found)


def deck_fault(section: Section) -> str | None:
    """Why the overhang cannot be built as it is described, if it cannot."""
    deck = section.deck
    assert section.barrier and deck and deck.overhang
    overhang, bottom = deck.overhang, deck.overhang.bottom_bars
    if overhang.design_section >= overhang.length:
        return "The girder's design section lies beyond the deck's edge."
    top = max(deck_top_bars(overhang, end).section.diameter for end in (False, True))
    needed = overhang.cover + top + overhang.bottom_cover
    if bottom:
        needed += bottom.section.diameter + paths.clear_spacing(0.0)
    if needed > deck.thickness + TOUCH:
        return "The deck is too thin for its bars and their covers."
    outline = deck_outline(section)
    if min(y for _, y in outline[2:]) < min(outline[2][1], outline[-1][1]) - overhang.cover - TOUCH:
        return "The key in the barrier's base runs into the deck's top bars."
    return None
