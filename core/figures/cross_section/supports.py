"""The barrier and what it stands on, in a cross-section."""

import math
from collections.abc import Iterator

from copestone.core.figures.drawing.marks import Fill, Label, Line, Mark
from copestone.core.model.fields import Point
from copestone.core.model.outlines import base_line
from copestone.core.model.section import Section
from copestone.core.sketch import placing, polygon
from copestone.core.sketch.polygon import rectangle
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units.registry import IN


def fill_under_slab(section: Section) -> list[Point]:
    """The top of the fill, from the panel's back to the roadway at the heel. None of it shows in a recess."""
    shape = slab_shape(section)
    x, y = shape.point_a
    beyond = [point for point in shape.underside if point[0] > x + polygon.TOUCH]
    return [(shape.bearing.back, y), (x, y), *beyond, (shape.heel, 0.0)]


def girder_line(section: Section) -> list[Point]:
    """The center line of the girder under a deck's overhang, from its foot."""
    if not (section.barrier and section.deck and section.deck.overhang):
        return []
    x, low = placing.deck_edge(section) + section.deck.overhang.length, placing.deck_outline(section)[0][1]
    return [(x, low - 8 * IN), (x, section.barrier.base + 3 * IN)]


def concrete_marks(section: Section) -> Iterator[Mark]:
    assert section.barrier
    if slab := section.moment_slab:
        yield Fill(slab.slab_outline, "support", "slab")
        yield Fill(slab.coping_outline, "concrete", "coping")
    if section.footing:
        yield Fill(placing.footing_outline(section), "support", "footing")
    if section.deck:
        yield Fill(placing.deck_outline(section), "support", "deck")
    yield Fill(section.barrier.corners, "concrete", "barrier")
    if girder := girder_line(section):
        yield Line(girder, "center", "girder")
        yield Label(girder[0], "girder", "muted", (1, 1))
    if section.is_bolted:
        yield from _fastenings(section)


def _fastenings(section: Section) -> Iterator[Mark]:
    deck, barrier = section.deck, section.barrier
    assert deck and barrier
    base, low = base_line(barrier.corners), placing.deck_outline(section)[0][1]
    if key := deck.shear_key:
        x, half = base[0][0] + key.position, key.width / 2
        level = polygon.level_at(base, x)
        yield Fill(rectangle(x - half, level - key.depth, x + half, level + key.depth), "grout", "shear key")
    if bolt := deck.anchors:
        x, head, half = base[0][0] + bolt.position, barrier.base + bolt.embedment, bolt.diameter / 2
        plate = bolt.plate_width / 2 if bolt.plate_width else 2 * half
        rim = math.sqrt(half**2 + bolt.head_area / math.pi)
        for foot, top, side in ((low - 2 * IN, head, half), (head, head + half, rim), (low - half, low, plate)):
            yield Fill(rectangle(x - side, foot, x + side, top), "ink", "anchors")
