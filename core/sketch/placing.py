"""Where the facing stands, the outlines of all the concrete, and where the barrier bears on its support."""

from typing import NamedTuple

from copestone.core.memo import for_the_same_object
from copestone.core.model.fields import Outline, Point
from copestone.core.model.outlines import base_line
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.bearing import USUAL_PANEL
from copestone.core.sketch.slab_shape import facing_thickness, slab_shape
from copestone.core.sketch.supports.registry import support_of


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


def concrete_outlines(section: Section) -> tuple[Outline, ...]:
    """The barrier's, and then those of its support."""
    if not section.barrier:
        return ()
    support = support_of(section)
    return (section.barrier.corners, *support.outlines()) if support else (section.barrier.corners,)


@for_the_same_object
def base_contact(section: Section) -> Contact:
    """With no support described, the whole base is taken to bear."""
    barrier, *support = concrete_outlines(section)
    base = base_line(barrier)
    stretches = [stretch for outline in support for stretch in polygon.contact(base, outline)]
    if not stretches:
        return Contact(base[0], base[-1], 0.0 if support else base[-1][0] - base[0][0])
    ends = [end for stretch in stretches for end in stretch]
    return Contact(min(ends), max(ends), sum(abs(b[0] - a[0]) for a, b in stretches))
