"""Choosing the sizes of a standard slab type: from a free outline, or from another type."""

from copestone.core.model.fields import Measure, Outline
from copestone.core.model.part import fields
from copestone.core.model.section import Section
from copestone.core.model.slab_types import BURIED, FLAT, PRECAST, WITH_A_LIP, SlabType
from copestone.core.sketch import polygon
from copestone.core.sketch.shaping.slab_sizes import is_at_the_surface
from copestone.core.sketch.shaping.slab_validity import past_a_limit
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units.registry import IN


def nearest_type(section: Section) -> SlabType:
    """The standard type, and the sizes, that come nearest to the slab as it is drawn."""
    barrier, slab, shape = section.barrier, section.moment_slab, slab_shape(section)
    assert barrier and slab
    (back, level), toe = polygon.base_corners(barrier.corners)
    outer, (inner, low) = shape.underside[0][0], (polygon.bounds(slab.coping_outline)[2], shape.underside[-1][1])
    top = max(y for x, y in slab.slab_outline if x < inner + 1 * IN)
    kind = FLAT if is_at_the_surface(section) else BURIED
    sizes = {
        "overall_width": shape.heel - outer,
        "depth": level - low,
        "overhang": back - outer,
        "shoulder": inner - toe[0],
    }
    if shape.ceiling:
        (left, ceiling), (right, _) = shape.ceiling
        kind = PRECAST
        sizes |= {"lip_width": left - outer, "recess_width": right - left, "recess_depth": ceiling - low}
    elif (lip := shape.bearing.lip) and kind == FLAT:
        kind = WITH_A_LIP
        sizes |= {"lip_width": lip[0][0] - outer, "lip_depth": low - lip[0][1]}
    if kind in (PRECAST, BURIED):
        sizes |= {"top_depth": level - top, "heel_thickness": shape.top_face[0][1] - low}
    return fitted(SlabType().but(kind=kind, **{name: round(size, 6) for name, size in sizes.items()}), barrier.corners)


def fitted(shape: SlabType, barrier: Outline) -> SlabType:
    """`shape` with each size brought within its limits."""
    specs = {name: field.spec for name, field in fields(SlabType).items() if isinstance(field.spec, Measure)}
    shape = shape.but(**{name: min(max(getattr(shape, name), spec.low), spec.high) for name, spec in specs.items()})
    for _ in range(2 * len(specs)):
        if not (limit := past_a_limit(shape, barrier)):
            break
        if (shortfall := specs[limit.field].low - limit.high) > 0:
            # Every upper limit rises with the depth.
            shape = shape.but(depth=shape.depth + shortfall, **{limit.field: specs[limit.field].low})
        else:
            shape = shape.but(**{limit.field: min(max(getattr(shape, limit.field), limit.low), limit.high)})
    return shape.with_true_shoulder(barrier)
