"""What changing a size must not do to a section. A flaw that the section already had may stay, but not grow."""

import math

from copestone.core.errors import InputError
from copestone.core.model.fields import Outline
from copestone.core.model.outlines import base_line
from copestone.core.model.section import Section
from copestone.core.model.slab_types import NARROWEST_LIP, NARROWEST_RECESS, SHORTEST_SLAB, THINNEST
from copestone.core.sketch import polygon, problems
from copestone.core.sketch.editing import reshape
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.slab_shape import SlabShape, slab_shape

# The odd figure keeps clear of the sizes that people type.
_SHORTEST_EDGE = 2.7 * TOUCH
# What is said of each place that `problems` finds fault with.
_UNUSABLE = {
    "Moment slab › Panel setback": "too little of the slab would bear on the fill",
    "Footing": "the cover would leave no room for bars",
    "Deck › Overhang": "the design section would lie beyond the deck's edge",
}


def verify_stretched(before: Section, after: Section) -> None:
    """Raises an InputError whose cause says what would happen."""
    barrier, slab = after.barrier, after.moment_slab
    if not barrier:
        return
    if slab and slab.shape and (limit := problems.past_a_limit(slab.shape, barrier.corners)):
        raise InputError(limit.beyond)
    old, new = reshape.outlines(before), reshape.outlines(after)
    for part, outline in new.items():
        is_free = not (barrier.shape if part == "barrier" else slab and slab.shape)
        if is_free and _folded(old[part], outline):
            raise InputError(f"one of the {part}'s faces would vanish")
    try:
        problems.verify_concrete(after, "US")
    except InputError as error:
        raise InputError(_UNUSABLE.get(error.place, "the outlines would cross or come apart")) from None
    margins = _margins(after)
    if any(margin < -1e-6 for margin in margins.values()):
        margins_before = _margins(before)
        for cause, margin in margins.items():
            if margin < min(margins_before.get(cause, 0.0), 0.0) - 1e-6:
                raise InputError(cause)
    if slab:
        _same_bearing(slab_shape(before), slab_shape(after))


def _folded(old: Outline, new: Outline) -> bool:
    """Whether an edge has shrunk to nothing, or turned around."""
    if old == new or len(old) != len(new):
        return False
    for (a, b), (c, d) in zip(polygon.edges(old), polygon.edges(new), strict=True):
        dx, dy = polygon.direction(a, b)
        if dx * (d[0] - c[0]) + dy * (d[1] - c[1]) < min(math.dist(a, b) / 2, _SHORTEST_EDGE):
            return True
    return False


def _margins(section: Section) -> dict[str, float]:
    """The room that is left before each thing goes wrong."""
    assert section.barrier
    corners = section.barrier.corners
    widths = (front[0] - back[0] for back, front in (polygon.top_corners(corners), polygon.base_corners(corners)))
    found = {"the barrier would be too thin": min(widths) - THINNEST}
    if not section.moment_slab:
        return found
    shape = slab_shape(section)
    over_the_slab = [point for point in shape.top_face if point[0] > shape.inner - TOUCH] or [shape.top_face[0]]
    thickness = min(y - polygon.level_at(shape.underside, x) for x, y in over_the_slab)
    found |= {
        "too little of the slab would be left": shape.heel - shape.inner - SHORTEST_SLAB,
        "the slab would be too thin": thickness - THINNEST,
        "the coping would be too thin": math.dist(*shape.thinnest) - THINNEST,
        "the heel would rise above the roadway": max(section.barrier.base, 0.0) - shape.top_face[0][1],
    }
    outer = shape.underside[0][0]
    if shape.ceiling:
        (left, level), (right, _) = shape.ceiling
        roof = min(y for _, y in base_line(corners)) - level
        found["the coping would be too thin"] = min(math.dist(*shape.thinnest), roof) - THINNEST
        found["the recess would be too narrow"] = right - left - NARROWEST_RECESS
        found["the coping would be too thin behind its recess"] = (
            polygon.bounds(section.moment_slab.coping_outline)[2] - right - THINNEST
        )
    if lip := shape.ceiling or shape.bearing.lip:
        found["the lip would be too thin"] = lip[0][0] - outer - NARROWEST_LIP
    return found


def _same_bearing(before: SlabShape, after: SlabShape) -> None:
    old, new = before.bearing, after.bearing
    if bool(old.recess) != bool(new.recess):
        raise InputError("the recess would be lost" if old.recess else "the underside would form a recess")
    if bool(old.lip) != bool(new.lip):
        raise InputError("the lip would be lost" if old.lip else "the underside would form a lip")
    if old.fits and not new.fits:
        raise InputError("the panel would not fit in the recess")
    if new.doubt and not old.doubt:
        raise InputError("the point of rotation would be in doubt")
