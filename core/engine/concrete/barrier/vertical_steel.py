"""The barrier as its checks see it: the outline, the vertical bars, and the contact at its base."""

from typing import NamedTuple

from copestone.core.model.barrier import Barrier
from copestone.core.model.fields import Outline, Point
from copestone.core.model.section import Section
from copestone.core.model.supports import Anchors
from copestone.core.sketch import cage, polygon
from copestone.core.sketch.placing import Contact, base_contact
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.rebar.paths import BarPath

# A cut is made this far to each side of a corner or a bar's end, which clears corners that count as level.
CUT_OFFSET = 1.5 * TOUCH


class VerticalSteel(NamedTuple):
    """The vertical steel of one region.

    A hinge may form from the level `lowest` up: the base, or the heads of a bolted unit's anchors. `cage_top` is just
    under bars that bend over at the top cover; the concrete above them counts as it is there.
    """

    outline: Outline
    bars: tuple[BarPath, ...]
    strength: float
    base: float
    top: float
    lowest: float
    cage_top: float
    toe: Point
    contact: Contact
    base_strength: float

    @property
    def base_cut(self) -> tuple[Point, Point]:
        """The cut just above the part of the base that bears on concrete."""
        (back, back_y), (front, front_y) = self.contact.back, self.contact.front
        return (back, back_y + 1e-6), (max(front, back + TOUCH), front_y + 1e-6)

    def cut(self, level: float) -> tuple[Point, Point]:
        """The horizontal cut, traffic face in tension. It follows a sloping base until the level clears it."""
        level = min(level, self.cage_top)
        toe = self.toe
        found = polygon.horizontal_cut(self.outline, level)
        far = polygon.horizontal_cut(self.outline, toe[1] + CUT_OFFSET) if level < toe[1] else found
        if not found or not far:
            return self.base_cut
        return (found.low, level), (far.high, level if far is found else toe[1] + CUT_OFFSET)


def rising_bars(barrier: Barrier, bars: tuple[BarPath, ...]) -> tuple[BarPath, ...]:
    """The barrier's own bars, and any that were placed with the slab and reach up into it."""
    return tuple(
        bar
        for bar in bars
        if bar.source[0] == "barrier" or (bar.placed and max(y for _, y in bar.points) > barrier.base)
    )


def vertical_steel(section: Section, end: bool) -> VerticalSteel:
    barrier, deck = section.barrier, section.deck
    assert barrier
    bars, support = rising_bars(barrier, cage.cage(section, end).transverse), cage.below(section)
    base, strength = barrier.base, barrier.concrete_strength
    heads = (deck.anchors or Anchors()).embedment if deck and section.is_bolted else 0.0
    weaker = min(strength, support.strength) if support else strength
    outline, diameter = barrier.corners, max((bar.size.diameter for bar in bars), default=0.0)
    cage_top = max(
        min(y for _, y in polygon.top_corners(outline)) - barrier.cover - diameter - CUT_OFFSET, base + CUT_OFFSET
    )
    return VerticalSteel(
        outline=outline,
        bars=bars,
        strength=strength,
        base=base,
        top=barrier.top,
        lowest=base + heads,
        cage_top=cage_top,
        toe=polygon.base_corners(outline)[1],
        contact=base_contact(section),
        base_strength=weaker,
    )
