"""What a barrier stands on, in its cross-section: the fill and panel under a slab, and a deck's girder and anchors."""

import math
from collections.abc import Iterator

from copestone.core.figures.marks import Area, Label, Line, Mark
from copestone.core.model.fields import Point
from copestone.core.model.outlines import base_line
from copestone.core.model.section import Section
from copestone.core.sketch import placing, polygon
from copestone.core.sketch.polygon import rectangle
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units.registry import IN

GIRDER_LINE = 8 * IN


def fill_under_slab(section: Section) -> list[Point]:
    """The top of the fill, from the panel's back to the roadway at the heel. None of it shows in a recess."""
    shape = slab_shape(section)
    x, y = shape.point_a
    beyond = [point for point in shape.underside if point[0] > x + polygon.TOUCH]
    return [(shape.bearing.back, y), (x, y), *beyond, (shape.heel, 0.0)]


def girder(section: Section) -> float | None:
    """The x of the center of the girder under a deck's overhang."""
    overhang = section.deck.overhang if section.deck else None
    return placing.deck_edge(section) + overhang.length if overhang else None


def deck_marks(section: Section) -> Iterator[Mark]:
    deck, barrier = section.deck, section.barrier
    assert deck and barrier
    base, low = base_line(barrier.corners), placing.deck_outline(section)[0][1]
    if (x := girder(section)) is not None:
        yield Line([(x, low - GIRDER_LINE), (x, barrier.base + 3 * IN)], "center", "girder")
        yield Label((x, low - GIRDER_LINE / 2), "girder", "muted", (1, 0))
    if not section.is_bolted:
        return
    if key := deck.shear_key:
        x, half = base[0][0] + key.position, key.width / 2
        level = polygon.level_at(base, x)
        yield Area(rectangle(x - half, level - key.depth, x + half, level + key.depth), "grout", "shear key")
    if bolt := deck.anchors:
        x, head, half = base[0][0] + bolt.position, barrier.base + bolt.embedment, bolt.diameter / 2
        plate = bolt.plate_width / 2 if bolt.plate_width else 2 * half
        rim = math.sqrt(half**2 + bolt.head_area / math.pi)
        for foot, top, side in ((low - 2 * IN, head, half), (head, head + half, rim), (low - half, low, plate)):
            yield Area(rectangle(x - side, foot, x + side, top), "ink", "anchors")
