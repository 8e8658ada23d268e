"""Where the parts that have no outline of their own stand in the sketch."""

from typing import NamedTuple

from copestone.core.model.fields import Outline, Point
from copestone.core.model.outlines import base_line
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.bearing import USUAL_PANEL
from copestone.core.sketch.slab_shape import facing_thickness, slab_shape
from copestone.core.units.registry import FT, IN


class Facing(NamedTuple):
    """The x of the facing's two faces, and the y of its top."""

    front: float
    back: float
    top: float


class Contact(NamedTuple):
    """Where the barrier's base stands on concrete. `width` leaves out any hollow between the two ends."""

    back: Point
    front: Point
    width: float


def facing(section: Section) -> Facing:
    if section.barrier and section.moment_slab:
        found = slab_shape(section).bearing
        return Facing(found.front, found.back, found.top)
    return Facing(-(facing_thickness(section) or USUAL_PANEL), 0.0, 0.0)


def _under(base: Outline, left: float, right: float, depth: float) -> Outline:
    """A rectangle whose top follows the barrier's base. Its first three corners and its last are the rectangle's."""
    low = min(min(base[0][1], base[-1][1]) - depth, min(y for _, y in base) - 1 * IN)
    between = [point for point in base[::-1] if left < point[0] < right]
    if all(y == base[0][1] for _, y in base):
        between = []
    high_right, high_left = ((x, polygon.level_at(base, x)) for x in (right, left))
    return (left, low), (right, low), high_right, *between, high_left


def footing_outline(section: Section) -> Outline:
    """The footing is centered under the barrier."""
    assert section.barrier and section.footing
    base = base_line(section.barrier.corners)
    middle, half = (base[0][0] + base[-1][0]) / 2, section.footing.width / 2
    return _under(base, middle - half, middle + half, section.footing.depth)


def footing_core(section: Section) -> Outline:
    """The rectangle that the footing's stirrups go around. A key in the barrier's base makes it shallower."""
    outline = footing_outline(section)
    return polygon.rectangle(*outline[0], outline[1][0], min(y for _, y in outline[2:]))


def deck_edge(section: Section) -> float:
    assert section.barrier and section.deck
    overhang = section.deck.overhang
    return polygon.base_corners(section.barrier.corners)[0][0] - (overhang.edge_distance if overhang else 0.0)


def deck_outline(section: Section) -> Outline:
    assert section.barrier and section.deck
    base, edge, overhang = base_line(section.barrier.corners), deck_edge(section), section.deck.overhang
    right = max(base[-1][0] + 3 * FT, edge + overhang.length + 1 * FT if overhang else edge)
    return _under(base, edge, right, section.deck.thickness)


def concrete_outlines(section: Section) -> tuple[Outline, ...]:
    """The barrier's, and then those of what it stands on."""
    if not section.barrier:
        return ()
    outlines = [section.barrier.corners]
    if section.moment_slab:
        outlines += [section.moment_slab.coping_outline, section.moment_slab.slab_outline]
    if section.footing:
        outlines.append(footing_outline(section))
    if section.deck:
        outlines.append(deck_outline(section))
    return tuple(outlines)


def base_contact(section: Section) -> Contact:
    """With no support described, the whole base is taken to bear."""
    barrier, *support = concrete_outlines(section)
    base = base_line(barrier)
    stretches = [stretch for outline in support for stretch in polygon.contact(base, outline)]
    if not stretches:
        return Contact(base[0], base[-1], 0.0 if support else base[-1][0] - base[0][0])
    ends = [end for stretch in stretches for end in stretch]
    return Contact(min(ends), max(ends), sum(abs(b[0] - a[0]) for a, b in stretches))
