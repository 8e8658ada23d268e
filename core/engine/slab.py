"""Sliding and overturning of the barrier and its moment slab (NCHRP 663, 7.1)."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.kinds import (
    Angle,
    Area,
    Force,
    Length,
    LineLoad,
    LineLoads,
    Moment,
    Number,
    Size,
    Sizes,
    UnitWeight,
)
from copestone.core.calc.maths import least, tan, total
from copestone.core.calc.results import Results, Subject
from copestone.core.calc.steps import Given, Tabulation, Value, Working, say
from copestone.core.engine.loads import Loads
from copestone.core.model.barrier import Barrier
from copestone.core.model.fields import Point
from copestone.core.model.section import Section
from copestone.core.model.supports import MomentSlab
from copestone.core.model.unlikely import unlikely
from copestone.core.sketch import polygon
from copestone.core.sketch.polygon import Region
from copestone.core.sketch.slab_shape import SlabShape, slab_shape
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT, IN

GROUP = "Moment slab"
SLIDING = Subject("slab.sliding", GROUP, "Sliding", "NCHRP 663 Eq. 7-1")
OVERTURNING = Subject("slab.overturning", GROUP, "Overturning", "NCHRP 663 Eq. 7-3")
CLEARANCE = Subject("slab.clearance", GROUP, "Gap to the panel", "GEC 11, 7.2.1", rule=True)
WIDEST = 10 * FT
SHORTEST = 20 * FT
LEAST_GAP = 1 * IN


@formula("w", "Weight per length", gamma="the unit weight", A="the area")
def part_weight(gamma: UnitWeight, A: Area) -> LineLoad:
    return gamma * A


@formula("L", "Length that resists", "NCHRP 663, 7.1.1")
def resisting_length(L_j: Length, L_max: Length) -> Length:
    return least(L_j, L_max)


@formula("W", "Weight of barrier, coping, slab and all above them", "NCHRP 663, 7.1.1")
def weight(w_i: LineLoads, L: Length) -> Force:
    return total(w for w in w_i) * L


@formula("x_G", "Centroid of that weight")
def centroid(w_i: LineLoads, x_i: Sizes) -> Size:
    return total(w * x for w, x in zip(w_i, x_i, strict=True)) / total(w for w in w_i)


@formula("tan φ_r", "Friction under a rough base", "NCHRP 663, 7.1.1", phi_s="the soil's friction angle")
def rough_friction(phi_s: Angle) -> Number:
    return tan(phi_s)


@formula("tan φ_r", "Friction under a smooth base", "NCHRP 663, 7.1.1", phi_s="the soil's friction angle")
def smooth_friction(phi_s: Angle) -> Number:
    return 2 * tan(phi_s) / 3


@formula("φP", "Factored resistance to sliding", "NCHRP 663 Eq. 7-2")
def sliding_resistance(phi: Number, W: Force, mu: Number) -> Force:
    return phi * W * mu


@formula("l", "Arm of the weight about the point of rotation")
def weight_arm(x_G: Size, x_O: Size) -> Size:
    return x_G - x_O


@formula("h", "Arm of the load about the point of rotation")
def load_arm(H_e: Size, y_O: Size) -> Size:
    return H_e - y_O


@formula("M_u", "Overturning moment", "NCHRP 663 Eq. 7-3")
def overturning_moment(L_s: Force, h: Size) -> Moment:
    return L_s * h


@formula("φM", "Factored resistance to overturning", "NCHRP 663 Eq. 7-4")
def overturning_resistance(phi: Number, W: Force, l: Size) -> Moment:
    return phi * W * l


@formula("FS", "Allowable-stress factor of safety, for information (target 1.5)", "NCHRP 663, 2.3.2")
def sliding_safety(W: Force, mu: Number, L_s: Force) -> Number:
    return W * mu / L_s


@formula("FS", "Allowable-stress factor of safety, for information (target 2.0)", "NCHRP 663, 2.3.2")
def overturning_safety(W: Force, l: Size, M_u: Moment) -> Number:
    return W * l / M_u


class Piece(NamedTuple):
    name: str
    unit_weight: float
    region: Region

    @property
    def weight(self) -> float:
        return part_weight(self.unit_weight, self.region.area)


@dataclass(frozen=True)
class SlabBody:
    """The free body. The resistances are forces at the load's height, for the whole `length`."""

    shape: SlabShape
    pieces: tuple[Piece, ...]
    length: float
    weight: float
    centre: Point
    pivot: Point
    friction: float
    load: float
    load_height: float
    sliding: float
    overturning: float
    longest: float


def pieces(barrier: Barrier, slab: MomentSlab, shape: SlabShape) -> tuple[Piece, ...]:
    parts = [
        ("Barrier", barrier.unit_weight, barrier.corners),
        ("Coping", slab.unit_weight, slab.coping_outline),
        ("Slab", slab.unit_weight, slab.slab_outline),
        *(("Fill", slab.overburden_unit_weight, outline) for outline in shape.fill),
        *(("Pavement", slab.pavement_unit_weight, outline) for outline in shape.pavement),
    ]
    return tuple(Piece(name, unit_weight, polygon.region(outline)) for name, unit_weight, outline in parts)


@lru_cache(maxsize=32)
def check_slab(section: Section, loads: Loads) -> Results:
    results, barrier, slab = Results(), section.barrier, section.moment_slab
    assert barrier and slab
    shape = slab_shape(section)
    parts = pieces(barrier, slab, shape)
    weights = [part.weight for part in parts]
    work = Working()
    columns = (("Part", None), ("A", dim.AREA), ("γ", dim.UNIT_WEIGHT), ("w_i", dim.LINE_LOAD), ("x_i", dim.SIZE))
    rows = [(part.name, part.region.area, part.unit_weight, part.weight, part.region.x) for part in parts]
    work.append(Tabulation("Areas and centroids from the drawing; w = γ A", columns, rows))
    length = work(resisting_length, slab.length, work.take(loads["longest_slab"]))
    whole = work(weight, weights, length)
    results.report("slab.weight", whole, dim.FORCE)
    results.report("slab.width", shape.width, dim.LENGTH)
    if reason := loads.not_covered:
        results.incomplete(SLIDING, reason)
        results.incomplete(OVERTURNING, reason)
        return results

    load = work.take(loads["static_load"])
    friction, sliding = _sliding(results, Working(work), slab, loads, whole)
    pivot = shape.bearing.pivot
    if pivot is None:
        results.incomplete(OVERTURNING, "The coping has no panel recess, so point B must be placed by hand.")
    elif pivot[0] < polygon.bounds(shape.concrete)[0] - 0.5:
        results.incomplete(OVERTURNING, "The point of rotation lies beyond the concrete, which cannot turn about it.")
    else:
        x = work(centroid, weights, [part.region.x for part in parts])
        y = centroid(weights, [part.region.y for part in parts])
        tipping = _overturning(results, work, slab, loads, whole, x, pivot)
        height, longest = loads.value("load_height"), loads.value("longest_slab")
        results.keep(
            SlabBody(shape, parts, length, whole, (x, y), pivot, friction, load, height, sliding, tipping, longest)
        )
    _proportions(results, slab, shape, loads)
    _clearance(results, slab, loads)
    results.assume("Neighbouring slabs and side friction count for nothing. Slab joints are dowelled.")
    return results


def _sliding(results: Results, work: Working, slab: MomentSlab, loads: Loads, whole: float) -> tuple[float, float]:
    if slab.friction_coefficient is None:
        friction = rough_friction if slab.base == "rough" else smooth_friction
        mu = work(friction.named("mu"), slab.soil_friction_angle)
    else:
        mu = work.given("mu", "Friction coefficient", slab.friction_coefficient, dim.NUMBER, "Entered")
    load = loads.value("static_load")
    resistance = work(sliding_resistance, work.take(loads["sliding_factor"]), whole, mu)
    results.report("slab.sliding_safety_factor", work(sliding_safety, whole, mu, load))
    results.compare(SLIDING, load, resistance, dim.FORCE, work)
    return mu, resistance


def _overturning(
    results: Results, work: Working, slab: MomentSlab, loads: Loads, whole: float, x: float, pivot: Point
) -> float:
    name = slab.rotation_point
    source = "Placed" if (slab.point_a if name == "A" else slab.point_b) else "Drawing"
    arm = work(weight_arm, x, work.given("x_O", f"Point of rotation {name}, across", pivot[0], dim.SIZE, source))
    low = work.given("y_O", f"Point of rotation {name}, up", pivot[1], dim.SIZE, source)
    height = work(load_arm, work.take(loads["load_height"]), low)
    results.report("slab.weight_arm", arm, dim.SIZE)
    results.report("slab.load_arm", height, dim.SIZE)
    if height <= 0:
        results.incomplete(OVERTURNING, "The point of rotation is not below the load.")
        return 0.0
    moment = work(overturning_moment, loads.value("static_load"), height)
    resistance = work(overturning_resistance, work.take(loads["overturning_factor"]), whole, arm)
    results.report("slab.overturning_safety_factor", work(overturning_safety, whole, arm, moment))
    results.compare(OVERTURNING, moment, resistance, dim.MOMENT, work)
    return resistance / height


def _proportions(results: Results, slab: MomentSlab, shape: SlabShape, loads: Loads) -> None:
    def feet(value: float) -> Value:
        return Value(value, dim.LENGTH)

    narrowest, longest = loads.value("least_slab_width"), loads.value("longest_slab")
    slip = unlikely("Slab width", shape.width, dim.LENGTH, (narrowest, max(WIDEST, narrowest)))
    if slip and shape.width < 1 * FT:
        results.warn(slip)
    elif shape.width < narrowest - 1e-6:
        results.warn(say("The slab is {} wide, less than the {} advised.", feet(shape.width), feet(narrowest)))
    elif shape.width > WIDEST + 1e-6 > narrowest:
        results.warn(say("The slab is {} wide; beyond {} it may not act as one body.", feet(shape.width), feet(WIDEST)))
    if slab.length < SHORTEST - 1e-6:
        results.warn(say("The slab is {} long, less than the {} advised.", feet(slab.length), feet(SHORTEST)))
    if slab.length > longest + 1e-6:
        results.warn(say("The slab is {} long; only {} of it counts.", feet(slab.length), feet(longest)))
    unit, shortest = slab.precast_unit_length, loads.value("least_precast_unit")
    if unit and unit < shortest - 1e-6:
        results.warn(say("The precast unit is {} long, less than the {} advised.", feet(unit), feet(shortest)))
    for name, point in (("A", slab.point_a), ("B", slab.point_b)):
        if point and min(math.dist(point, polygon.nearest_on(point, *e)) for e in polygon.edges(shape.concrete)) > 0.5:
            results.warn(f"Point {name} was placed by hand, and is not on the concrete's surface.")


def _clearance(results: Results, slab: MomentSlab, loads: Loads) -> None:
    least_gap = Value(LEAST_GAP, dim.SIZE)
    if slab.panel_gap is not None and slab.panel_gap < LEAST_GAP - 1e-9:
        results.warn(say("The gap to the panel is under {}, so the coping may load the panel.", least_gap))
    if loads.basis != "GEC 11":
        return
    if slab.rotation_point == "B":
        results.fail(CLEARANCE, "GEC 11 has the coping stand clear of the panel, so it cannot rotate about point B.")
    elif slab.panel_gap is None:
        results.incomplete(CLEARANCE, "Enter the gap between the coping and the panel.")
    else:
        needed = Given("g_min", "Least gap", LEAST_GAP, dim.SIZE, CLEARANCE.source)
        results.require(CLEARANCE, needed, Given("g", "Gap", slab.panel_gap, dim.SIZE, "Entered"))
