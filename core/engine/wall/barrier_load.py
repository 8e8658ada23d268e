"""The weight of the barrier and its support, less the fill that they replace, as a strip load on the wall."""

from copestone.core.engine.stability.slab import pieces
from copestone.core.memo import for_the_same_object
from copestone.core.model.ground import BarrierLoad
from copestone.core.model.section import Section
from copestone.core.model.wall import Wall
from copestone.core.sketch import polygon
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units.registry import IN

# The narrowest strip of fill that is taken to carry the weight, however near the facing it acts.
_NARROWEST = 6 * IN


@for_the_same_object
def loaded_wall(section: Section) -> Wall:
    """The section's wall as it is checked: its `strip_loads` end with the barrier's, if that loads it.

    The traffic in use is its `traffic`, from `traffic_from` on.
    """
    assert section.wall
    load = barrier_load(section)
    return section.wall.but(strip_loads=(*section.wall.strip_loads, load)) if load else section.wall


def weighed_as(section: Section, earlier: Section) -> Section:
    """`section`, whose wall still carries the barrier's weight as it was in `earlier`, so that its results stand."""
    if not (section.wall and section.wall is earlier.wall and section.wall.barrier_load):
        return section
    return section.but(wall=_with_the_load_fixed(earlier))


@for_the_same_object
def _with_the_load_fixed(section: Section) -> Wall:
    return loaded_wall(section).but(barrier_load=False)


def barrier_load(section: Section) -> BarrierLoad | None:
    """It bears on the effective width, which is centered under its weight. A deck carries its own barrier."""
    wall, barrier = section.wall, section.barrier
    if not (wall and barrier and wall.barrier_load) or section.deck:
        return None
    weights, base, underside = _on_a_slab(section) if section.moment_slab else _at_the_facing(section)
    if sum(weight for weight, _ in weights) <= 0:
        return None
    base = max(base, _NARROWEST)
    load, acts_at = _resultant(weights)
    weight, center = _resultant([part for part in weights if part[0] > 0])
    distance, center = (max(min(x, base - _NARROWEST / 2), _NARROWEST / 2) for x in (acts_at, center))
    return BarrierLoad.model_construct(
        load=load,
        width=2 * min(distance, base - distance),
        distance=distance,
        overhang=distance - acts_at,
        weight=weight,
        center=center,
        base=base,
        underside=underside,
    )


def _resultant(weights: list[tuple[float, float]]) -> tuple[float, float]:
    whole = sum(weight for weight, _ in weights)
    return whole, sum(weight * x for weight, x in weights) / whole


def _fill_replaced(wall: Wall, depth: float) -> float:
    """The lighter of the fills within `depth`, so that no more is taken away than was counted."""
    fill, top = wall.reinforced_fill, wall.top_fill
    if not top:
        return fill.unit_weight
    return top.unit_weight if top.thickness >= depth else min(top.unit_weight, fill.unit_weight)


def _on_a_slab(section: Section) -> tuple[list[tuple[float, float]], float, float]:
    """Each weight with its distance behind the facing, the distance to the heel, and the depth of the base."""
    wall, barrier, slab = section.wall, section.barrier, section.moment_slab
    assert wall and barrier and slab
    shape = slab_shape(section)
    back, base = shape.bearing.back, shape.bearing.on_the_fill
    weights = [(part.weight, part.region.x - back) for part in pieces(barrier, slab, shape)]
    outline = (*((x, min(y, 0.0)) for x, y in ((back, base[0][1]), *base)), (base[-1][0], 0.0), (back, 0.0))
    if abs(polygon.signed_area(outline)) > 1e-6:
        replaced = polygon.region(outline)
        weights.append((-replaced.area * _fill_replaced(wall, slab.underside), replaced.x - back))
    return weights, shape.heel - back, max(-base[0][1], 0.0)


def _at_the_facing(section: Section) -> tuple[list[tuple[float, float]], float, float]:
    """Only a moment slab is placed on the wall by the drawing. Anything else is taken to stand at the facing."""
    wall, barrier, footing = section.wall, section.barrier, section.footing
    assert wall and barrier
    left, _, right, _ = polygon.bounds(barrier.corners)
    own = polygon.region(barrier.corners)
    weights = [(own.area * barrier.unit_weight, own.x - left)]
    if footing:
        excess = max(barrier.unit_weight - _fill_replaced(wall, footing.depth), 0.0)
        weights.append((excess * footing.width * footing.depth, footing.width / 2))
    return weights, max(right - left, footing.width if footing else 0.0), 0.0
