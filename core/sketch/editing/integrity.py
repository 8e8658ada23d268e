"""What changing a size must not do to a section. A flaw that the section already had may stay, but not grow."""

import math

from copestone.core.errors import InputError
from copestone.core.model.fields import Outline
from copestone.core.model.section import Section
from copestone.core.model.slab_types import THINNEST
from copestone.core.sketch import polygon, problems
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.shaping import reshape
from copestone.core.sketch.shaping.slab_validity import past_a_limit
from copestone.core.sketch.supports.registry import support_of

# The odd value avoids ties with the round sizes that people type.
_SHORTEST_EDGE = 2.7 * TOUCH


def verify_stretched(before: Section, after: Section) -> None:
    """Raises an InputError whose cause says what would happen."""
    barrier, slab, support = after.barrier, after.moment_slab, support_of(after)
    if not barrier:
        return
    if slab and slab.shape and (limit := past_a_limit(slab.shape, barrier.corners)):
        raise InputError(limit.beyond)
    old, new = reshape.outlines(before), reshape.outlines(after)
    for part, outline in new.items():
        is_free = not (barrier.shape if part == "barrier" else slab and slab.shape)
        if is_free and _folded(old[part], outline):
            raise InputError(f"one of the {part}'s faces would vanish")
    try:
        problems.verify_concrete(after, "US")
    except InputError as error:
        refusals = support.refusals if support else {}
        raise InputError(refusals.get(error.place, "the outlines would cross or come apart")) from None
    margins = _margins(after)
    if any(margin < -1e-6 for margin in margins.values()):
        margins_before = _margins(before)
        for cause, margin in margins.items():
            if margin < min(margins_before.get(cause, 0.0), 0.0) - 1e-6:
                raise InputError(cause)
    if support:
        support.verify_resized(before)


def _folded(old: Outline, new: Outline) -> bool:
    """Whether an edge has shrunk to zero length, or reversed."""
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
    support = support_of(section)
    return found | support.margins() if support else found
