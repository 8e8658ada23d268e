"""Where the anchors are in the unit, and whether they and their hardware fit."""

import math
from itertools import pairwise

from copestone.core.engine.concrete.deck.bolted.hairpins import hairpin_fault
from copestone.core.model.barrier import Barrier
from copestone.core.model.supports import Anchors, Deck
from copestone.core.sketch import polygon
from copestone.core.sketch.polygon import TOUCH


def side_cover(barrier: Barrier, anchors: Anchors) -> float:
    """The minimum distance from an anchor's axis to either face, between the base and the head."""
    back, toe = polygon.base_corners(barrier.corners)
    x, head = back[0] + anchors.position, barrier.base + anchors.embedment
    levels = [y for y in polygon.break_levels(barrier.corners) if barrier.base + TOUCH < y < head]
    cuts = [polygon.horizontal_cut(barrier.corners, level) for level in (*levels, head)]
    return min(anchors.position, toe[0] - x, *(min(x - cut.low, cut.high - x) if cut else 0.0 for cut in cuts))


def shear_edge(barrier: Barrier, anchors: Anchors) -> float:
    """How far a breakout's crack, rising 1.5 to 1 from the anchor's foot, runs across before it leaves the concrete."""
    back, toe = polygon.base_corners(barrier.corners)
    x, base = back[0] + anchors.position, barrier.base
    for low, high in pairwise(polygon.break_levels(barrier.corners)):
        middle = (low + high) / 2
        if cut := polygon.horizontal_cut(barrier.corners, middle):
            first, last = (cut.high + cut.high_lean * (y - middle) - x - (y - base) / 1.5 for y in (low, high))
            if min(first, last) <= 0:
                level = low + (high - low) * first / (first - last) if first > 0 else low
                break
    else:
        level = barrier.top
    return min(max((level - base) / 1.5, TOUCH), toe[0] - x)


def location_fault(barrier: Barrier, deck: Deck, anchors: Anchors) -> str | None:
    """Why the anchors have no concrete to be checked in, if they have none."""
    if side_cover(barrier, anchors) < anchors.diameter - TOUCH:
        return "The anchors lie outside the barrier, or within a diameter of its face."
    if 2 * anchors.end_distance > deck.unit_length:
        return "The unit is shorter than its anchors' two end distances."
    return None


def clearance_fault(barrier: Barrier, deck: Deck, anchors: Anchors) -> str | None:
    """Why anchors that lie in the unit still cannot be built, if they cannot."""
    diameter, side = anchors.diameter, side_cover(barrier, anchors)
    if min(anchors.end_distance, barrier.top - barrier.base - anchors.embedment) < diameter - TOUCH:
        return "The anchors lie within a diameter of the unit's end or its top."
    if min(anchors.spacing, deck.unit_length - 2 * anchors.end_distance) < 4 * diameter - TOUCH:
        return "The anchors are less than four diameters apart (ACI 318 chapter 17 ‡)."
    head = math.sqrt(anchors.head_area + math.pi * diameter**2 / 4)
    if head > min(2 * side, 2 * anchors.end_distance, anchors.spacing):
        return "The anchors' heads are too large for the concrete around them."
    x = polygon.base_corners(barrier.corners)[0][0] + anchors.position
    shank = (x, barrier.base), (x, barrier.base + anchors.embedment)
    for bar in barrier.bars:
        if math.dist(bar.position, polygon.nearest_on(bar.position, *shank)) < (diameter + bar.section.diameter) / 2:
            return "The anchors run through a longitudinal bar."
    return hairpin_fault(barrier, anchors)
