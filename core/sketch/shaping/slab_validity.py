"""What makes a moment slab's outlines unusable, and how near they are to that."""

import math
from itertools import combinations

from copestone.core.errors import InputError
from copestone.core.memo import remembered
from copestone.core.model.fields import Outline
from copestone.core.model.outlines import base_line
from copestone.core.model.part import fields
from copestone.core.model.section import Section
from copestone.core.model.slab_types import NARROWEST_LIP, NARROWEST_RECESS, SHORTEST_SLAB, THINNEST, Limit, SlabType
from copestone.core.model.supports import MomentSlab
from copestone.core.sketch import polygon
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.slab_shape import SlabShape, slab_shape
from copestone.core.sketch.solids import solid
from copestone.core.sketch.validity import verify_dowels, verify_edited_bars, verify_outline, within
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity


def verify_slab(section: Section, system: System) -> None:
    barrier, slab = section.barrier, section.moment_slab
    assert barrier and slab
    within("Moment slab", _slab, slab, barrier.corners, system)
    _assembly(barrier.corners, slab.coping_outline, slab.slab_outline, system)
    if slab.panel_setback is not None:
        within("Moment slab › Panel setback", _panel, section, system)


def past_a_limit(shape: SlabType, barrier: Outline) -> Limit | None:
    for limit in shape.limits(barrier):
        if not limit.low - 1e-6 <= getattr(shape, limit.field) <= limit.high + 1e-6:
            return limit
    return None


def _slab(slab: MomentSlab, barrier: Outline, system: System) -> None:
    if slab.shape and not _has_a_base(barrier):
        raise InputError("a standard slab needs a barrier whose base is nearly level from its back to its toe", "Shape")
    if slab.shape and (limit := past_a_limit(slab.shape, barrier)):
        label, low = fields(SlabType)[limit.field].spec.label, getattr(slab.shape, limit.field) < limit.low
        bound = quantity(limit.low if low else limit.high, dim.SIZE, system)
        cause = f"the slab's “{label}” must be at {'least' if low else 'most'} {bound}, or {limit.beyond}"
        if limit.high <= 0:
            cause = f"the slab's other sizes leave no room for its “{label}”: {limit.beyond}"
        raise InputError(cause, "Shape")
    if not (slab.coping_outline and slab.slab_outline):
        raise InputError("it needs either a shape, or the outlines of both the coping and the slab")
    if slab.shape and not _same(slab.shape.outlines(barrier), (slab.coping_outline, slab.slab_outline)):
        raise InputError("its outlines are not those of its shape under this barrier")
    if slab.critical_section and math.dist(*slab.critical_section) < 1:
        raise InputError("its two ends are too close together", "Critical section")
    verify_dowels(slab.dowels)
    verify_edited_bars(slab.bar_edits)


def _has_a_base(barrier: Outline) -> bool:
    """Whether all else of the barrier lies above the ends of its base, where a standard coping would meet it."""
    base = base_line(barrier)
    ring = polygon.counterclockwise(barrier)
    before, after = ring[ring.index(base[0]) - 1], ring[(ring.index(base[-1]) + 1) % len(ring)]
    return base[-1][0] - base[0][0] >= 1 and before[1] >= base[0][1] and after[1] >= base[-1][1]


def _same(some: tuple[Outline, ...], others: tuple[Outline, ...]) -> bool:
    return some == others or all(
        len(one) == len(other) and max(map(math.dist, one, other)) < TOUCH
        for one, other in zip(some, others, strict=True)
    )


def _panel(section: Section, system: System) -> None:
    assert section.moment_slab and section.moment_slab.panel_setback is not None
    shape = slab_shape(section)
    if (excess := shape.bearing.back + SHORTEST_SLAB - shape.heel) > 1e-6:
        maximum = quantity(section.moment_slab.panel_setback - excess, dim.SIZE, system)
        raise InputError(f"must be at most {maximum}, or too little of the slab would bear on the fill")


def _boxes_apart(one: Outline, other: Outline) -> bool:
    """Whether the rectangles around them at most touch, so that they cannot overlap."""
    (left, low, right, high), box = polygon.bounds(one), polygon.bounds(other)
    return right <= box[0] or high <= box[1] or box[2] <= left or box[3] <= low


def _share_an_edge(one: Outline, other: Outline) -> bool:
    edges = set(polygon.edges(other))
    return any(((a, b) in edges or (b, a) in edges) and math.dist(a, b) >= 1 for a, b in polygon.edges(one))


@remembered
def _assembly(barrier: Outline, coping: Outline, slab: Outline, system: System) -> None:
    within("Moment slab › Coping outline", verify_outline, coping, system)
    within("Moment slab › Slab outline", verify_outline, slab, system)
    outlines = {"barrier": barrier, "coping": coping, "slab": slab}
    for first, second in combinations(outlines, 2):
        pair = outlines[first], outlines[second]
        if _boxes_apart(*pair) and ("coping" not in (first, second) or _share_an_edge(*pair)):
            continue
        one, other = map(solid, pair)
        common = one.intersection(other)
        if common.area > TOUCH * common.length / 2 + 1e-9:
            x, y = (quantity(value, dim.SIZE, system) for value in common.centroid.coords[0])
            raise InputError(f"the {first} and the {second} overlap, near x = {x}, y = {y}")
        if "coping" in (first, second) and (common.length < 1 or common.area):
            gap = one.distance(other)
            if gap > TOUCH:
                apart = quantity(gap, dim.SIZE, system)
                raise InputError(f"the {first} and the {second} do not touch: they are {apart} apart")
            if one.exterior.intersection(other.buffer(1.5 * TOUCH)).length < 1:
                raise InputError(f"the {first} and the {second} touch only at a corner")
    if polygon.bounds(slab)[2] <= polygon.bounds(coping)[2] + TOUCH:
        raise InputError("the slab must extend beyond the coping toward the traffic, in the positive x direction")


def slab_margins(section: Section) -> dict[str, float]:
    """The room that is left before each of the slab's limits is reached."""
    assert section.barrier and section.moment_slab
    corners = section.barrier.corners
    shape = slab_shape(section)
    over_the_slab = [point for point in shape.top_face if point[0] > shape.inner - TOUCH] or [shape.top_face[0]]
    thickness = min(y - polygon.level_at(shape.underside, x) for x, y in over_the_slab)
    found = {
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


def verify_same_bearing(before: SlabShape, after: SlabShape) -> None:
    old, new = before.bearing, after.bearing
    if bool(old.recess) != bool(new.recess):
        raise InputError("the recess would be lost" if old.recess else "the underside would form a recess")
    if bool(old.lip) != bool(new.lip):
        raise InputError("the lip would be lost" if old.lip else "the underside would form a lip")
    if old.fits and not new.fits:
        raise InputError("the panel would not fit in the recess")
    if new.doubt and not old.doubt:
        raise InputError("the point of rotation would be ambiguous")
