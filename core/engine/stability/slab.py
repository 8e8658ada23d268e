"""Sliding and overturning of the barrier and its moment slab (NCHRP 663, 7.1)."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import greatest, least, tan, total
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
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Tabulation, Value, Working, say
from copestone.core.engine.components import MOMENT_SLAB
from copestone.core.engine.loads import Loads
from copestone.core.engine.stability.joint_dowels import check_joint_dowels
from copestone.core.engine.stability.panel_place import check_panel_place
from copestone.core.model.barrier import Barrier
from copestone.core.model.fields import Outline, Point
from copestone.core.model.section import Section
from copestone.core.model.supports import MomentSlab
from copestone.core.model.unlikely import unlikely
from copestone.core.sketch import polygon
from copestone.core.sketch.bearing import Bearing
from copestone.core.sketch.polygon import AreaProperties
from copestone.core.sketch.slab_shape import SlabShape, slab_shape
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import DEG, FT, IN

SLIDING = MOMENT_SLAB.check(
    "sliding", "Sliding", "NCHRP 663 Eq. 7-1", shows=("slab", "coping", "barrier", "weight", "load")
)
OVERTURNING = MOMENT_SLAB.check("overturning", "Overturning", "NCHRP 663 Eq. 7-3", shows=("pivot", "weight", "load"))
VERTICAL_LOAD = MOMENT_SLAB.check(
    "vertical_load", "Overturning under Fv", "AASHTO LRFD A13.2", shows=("pivot", "weight")
)
STABILITY = (SLIDING, OVERTURNING, VERTICAL_LOAD)
WIDEST = 10 * FT
SHORTEST = 20 * FT
# Fv on a shorter arm than this is a small part of what Ls does.
_SHORTEST_ARM = 1.07 * IN
# A flatter stretch of the base that is narrower than this would plow through the fill.
_NARROWEST_FLAT = 3.93 * IN


@formula("w", "Weight per length", gamma="the unit weight", A="the area")
def part_weight(gamma: UnitWeight, A: Area) -> LineLoad:
    return gamma * A


@formula("L", "Effective length of the slab", "NCHRP 663, 7.1.1")
def resisting_length(L_j: Length, L_max: Length) -> Length:
    return least(L_j, L_max)


@formula("W", "Weight of the barrier, coping, slab and overburden", "NCHRP 663, 7.1.1")
def weight(w_i: LineLoads, L: Length) -> Force:
    return total(w for w in w_i) * L


@formula("x_G", "Centroid of that weight")
def centroid(w_i: LineLoads, x_i: Sizes) -> Size:
    return total(w * x for w, x in zip(w_i, x_i, strict=True)) / total(w for w in w_i)


@formula("tan φ_r", "Friction coefficient of a rough base", "NCHRP 663, 7.1.1", phi_s="the soil's friction angle")
def rough_friction(phi_s: Angle) -> Number:
    return tan(phi_s)


@formula("tan φ_r", "Friction coefficient of a smooth base", "NCHRP 663, 7.1.1", phi_s="the soil's friction angle")
def smooth_friction(phi_s: Angle) -> Number:
    return 2 * tan(phi_s) / 3


@formula("mu_s", "Friction coefficient, reduced for a base sloping toward the wall's face", PROGRAM_ASSUMPTION)
def downhill_friction(mu: Number, beta: Angle) -> Number:
    return greatest((mu - tan(beta)) / (1 + mu * tan(beta)), 0)


@formula("φP", "Factored resistance to sliding", "NCHRP 663 Eq. 7-2")
def sliding_resistance(phi: Number, W: Force, mu: Number) -> Force:
    return phi * W * mu


@formula("l", "Moment arm of the weight about the point of rotation")
def weight_arm(x_G: Size, x_O: Size) -> Size:
    return x_G - x_O


@formula("h", "Moment arm of the load about the point of rotation")
def load_arm(H_e: Size, y_O: Size) -> Size:
    return H_e - y_O


@formula("M_u", "Overturning moment", "NCHRP 663 Eq. 7-3")
def overturning_moment(L_s: Force, h: Size) -> Moment:
    return L_s * h


@formula("φM", "Factored resistance to overturning", "NCHRP 663 Eq. 7-4")
def overturning_resistance(phi: Number, W: Force, l: Size) -> Moment:
    return phi * W * l


@formula("e_v", "Moment arm of the vertical load about the point of rotation")
def vertical_arm(x_O: Size, x_v: Size) -> Size:
    return x_O - x_v


@formula("M_u", "Overturning moment of the vertical load on this slab", PROGRAM_ASSUMPTION)
def vertical_moment(F_v: Force, L: Length, L_v: Length, e_v: Size) -> Moment:
    return F_v * least(L / L_v, 1) * e_v


_RATIO_DECIDES = (
    "The ratio below decides, and not FS. Allowable-stress practice sought {}, which AASHTO did not write for barriers "
    "(NCHRP 663, 2.3.2). The report's design guideline replaces it with this LRFD check."
)


@formula("FS", "Allowable-stress factor of safety, for information", "NCHRP 663, 2.3.2")
def sliding_safety(W: Force, mu: Number, L_s: Force) -> Number:
    return W * mu / L_s


@formula("FS", "Allowable-stress factor of safety, for information", "NCHRP 663, 2.3.2")
def overturning_safety(W: Force, l: Size, M_u: Moment) -> Number:
    return W * l / M_u


class WeighedPart(NamedTuple):
    name: str
    unit_weight: float
    region: AreaProperties

    @property
    def weight(self) -> float:
        return part_weight(self.unit_weight, self.region.area)


@dataclass(frozen=True)
class SlabBody:
    """The free body. The resistances are forces at the load's height, for the whole `length`."""

    shape: SlabShape
    pieces: tuple[WeighedPart, ...]
    length: float
    weight: float
    center: Point
    pivot: Point
    friction: float
    load: float
    load_height: float
    sliding: float
    overturning: float
    longest: float


def weighed(barrier: Barrier, slab: MomentSlab, shape: SlabShape) -> list[tuple[str, float, Outline]]:
    """The name, unit weight and outline of each part of the free body."""
    return [
        ("Barrier", barrier.unit_weight, barrier.corners),
        ("Coping", slab.unit_weight, slab.coping_outline),
        ("Slab", slab.unit_weight, slab.slab_outline),
        *(("Fill", slab.overburden_unit_weight, outline) for outline in shape.fill),
        *(("Pavement", slab.pavement_unit_weight, outline) for outline in shape.pavement),
    ]


def pieces(barrier: Barrier, slab: MomentSlab, shape: SlabShape) -> tuple[WeighedPart, ...]:
    parts = weighed(barrier, slab, shape)
    return tuple(WeighedPart(name, unit_weight, polygon.region(outline)) for name, unit_weight, outline in parts)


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
    total_weight = work(weight, weights, length)
    results.report("slab.weight", total_weight, dim.FORCE)
    results.report("slab.width", shape.width, dim.LENGTH)
    if reason := loads.not_covered:
        results.incomplete(SLIDING, reason)
        results.incomplete(OVERTURNING, reason)
    else:
        load, height = work.take(loads["static_load"]), loads.value("load_height")
        friction, sliding = _sliding(results, Working(work), slab, shape, loads, total_weight)
        x = work(centroid, weights, [part.region.x for part in parts])
        y = centroid(weights, [part.region.y for part in parts])
        pivot = _pivot(work, slab, shape.bearing, x, height)
        overturning = _overturning(results, Working(work), loads, total_weight, x, pivot)
        longest = loads.value("longest_slab")
        body = SlabBody(
            shape, parts, length, total_weight, (x, y), pivot, friction, load, height, sliding, overturning, longest
        )
        results.attach(body)
        _vertical_load(
            results, Working(step for step in work if step is not loads["static_load"]), barrier, body, loads
        )
        _doubt(results, shape.bearing)
        _proportions(results, slab, shape, loads)
    check_panel_place(results, section, loads)
    check_joint_dowels(results, slab, loads)
    _friction(results, slab)
    if not joints_divide_evenly(section, slab.length):
        warning = "The barrier's joints do not divide a slab evenly. Lengthen a piece, so that none is under {}."
        results.warn(say(warning, Value(section.barrier_length or 0.0, dim.LENGTH)))
    results.assume("Adjacent slabs and side friction are neglected in sliding and overturning.")
    return results


def base_slope(on_the_fill: Outline) -> float:
    """How steeply the slab can slide down toward the face: the slope of the flattest stretch that bears."""
    run = 0.0
    for slope, width in sorted((math.atan2(b[1] - a[1], b[0] - a[0]), b[0] - a[0]) for a, b in pairwise(on_the_fill)):
        run += width
        if run > _NARROWEST_FLAT:
            return max(slope, 0.0)
    return 0.0


def _sliding(
    results: Results, work: Working, slab: MomentSlab, shape: SlabShape, loads: Loads, total_weight: float
) -> tuple[float, float]:
    if slab.friction_coefficient is None:
        friction = rough_friction if slab.base == "rough" else smooth_friction
        mu = work(friction.named("mu"), slab.soil_friction_angle)
    else:
        mu = work.given("mu", "Friction coefficient", slab.friction_coefficient, dim.NUMBER, "Entered")
    load, resist, safety = loads.value("static_load"), sliding_resistance, sliding_safety
    if (slope := base_slope(shape.bearing.on_the_fill)) > 0.05 * DEG:
        mu = work(downhill_friction, mu, work.given("beta", "Slope of the base", slope, dim.ANGLE, "Drawing"))
        resist, safety = resist.named("φP", mu="mu_s"), safety.named("FS", mu="mu_s")
    resistance = work(resist, work.take(loads["sliding_factor"]), total_weight, mu)
    results.report("slab.sliding_safety_factor", work(safety, total_weight, mu, load))
    work.remark(_RATIO_DECIDES, "1.5")
    results.compare(SLIDING, load, resistance, dim.FORCE, work)
    return mu, resistance


def _pivot(work: Working, slab: MomentSlab, bearing: Bearing, x: float, load_height: float) -> Point:
    """A placed point A counts only where the slab would not overturn sooner about the outer end of its bearing."""
    pivot, foot = bearing.pivot, bearing.on_the_fill[0]
    about_b = slab.rotation_point == "B" and not bearing.doubt
    if not about_b and (x - foot[0]) * (load_height - pivot[1]) < (x - pivot[0]) * (load_height - foot[1]):
        pivot = foot
    placed = slab.point_b if about_b else pivot != foot
    name, source = "B" if about_b else "A", "Placed" if placed else "Drawing"
    work.given("x_O", f"Point of rotation {name}, horizontal position", pivot[0], dim.SIZE, source)
    work.given("y_O", f"Point of rotation {name}, vertical position", pivot[1], dim.SIZE, source)
    return pivot


def _overturning(results: Results, work: Working, loads: Loads, total_weight: float, x: float, pivot: Point) -> float:
    arm = work(weight_arm, x, pivot[0])
    height = work(load_arm, work.take(loads["load_height"]), pivot[1])
    results.report("slab.weight_arm", arm, dim.SIZE)
    results.report("slab.load_arm", height, dim.SIZE)
    if height <= 0:
        results.incomplete(OVERTURNING, "The point of rotation is not below the load.")
        return 0.0
    moment = work(overturning_moment, loads.value("static_load"), height)
    resistance = work(overturning_resistance, work.take(loads["overturning_factor"]), total_weight, arm)
    results.report("slab.overturning_safety_factor", work(overturning_safety, total_weight, arm, moment))
    work.remark(_RATIO_DECIDES, "2.0")
    if arm > 0:
        results.compare(OVERTURNING, moment, resistance, dim.MOMENT, work)
    else:
        reason = say("The weight acts outboard of the point of rotation, so the slab overturns under its own weight.")
        results.no_capacity(OVERTURNING, moment, dim.MOMENT, reason, work)
    return resistance / height


def _vertical_load(results: Results, work: Working, barrier: Barrier, body: SlabBody, loads: Loads) -> None:
    """A vehicle lying on a barrier that stands outboard of the point of rotation. It does not act with Ls."""
    middle = polygon.midpoint(*polygon.top_corners(barrier.corners))[0]
    # A slab that overturns under its own weight has already failed.
    if body.pivot[0] - middle < _SHORTEST_ARM or body.center[0] <= body.pivot[0]:
        return
    arm = work(
        vertical_arm, body.pivot[0], work.given("x_v", "Middle of the barrier's top", middle, dim.SIZE, "Drawing")
    )
    force, spread = work.take(loads["vertical_force"]), work.take(loads["vertical_load_length"])
    moment = work(vertical_moment, force, body.length, spread, arm)
    righting = work(weight_arm, body.center[0], body.pivot[0])
    resistance = work(overturning_resistance, work.take(loads["overturning_factor"]), body.weight, righting)
    results.compare(VERTICAL_LOAD, moment, resistance, dim.MOMENT, work)


def _doubt(results: Results, bearing: Bearing) -> None:
    """What fails about point A stays a failure. Nothing passes about a point that is in doubt."""
    for subject in (OVERTURNING, VERTICAL_LOAD):
        check = results.checks.get(subject.id)
        if bearing.doubt and check and check.status == "pass":
            results.incomplete(subject, bearing.doubt)
        elif bearing.doubt and check:
            results.warn(f"Overturning is checked about point A. {bearing.doubt}")


def _friction(results: Results, slab: MomentSlab) -> None:
    if (slab.friction_coefficient or 0.0) > rough_friction(slab.soil_friction_angle) + 0.005:
        results.warn(
            "The entered friction coefficient is more than the soil's tan φ, and the slab can slide in the soil."
        )


def joints_divide_evenly(section: Section, length: float) -> bool:
    """Whether the barrier's joints divide a slab of that length evenly."""
    assert section.barrier
    piece = min(filter(None, (section.unit_length, section.barrier.joint_spacing)), default=length)
    return length < piece or abs(math.remainder(length, piece)) < 1 * IN


def _proportions(results: Results, slab: MomentSlab, shape: SlabShape, loads: Loads) -> None:
    def feet(value: float) -> Value:
        return Value(value, dim.LENGTH)

    narrowest, longest = loads.value("least_slab_width"), loads.value("longest_slab")
    unusual = unlikely("Slab width", shape.width, dim.LENGTH, (narrowest, max(WIDEST, narrowest)))
    if unusual and shape.width < 1 * FT:
        results.warn(unusual)
    elif shape.width < narrowest - 1e-6:
        results.warn(say("The slab is {} wide, less than the {} recommended.", feet(shape.width), feet(narrowest)))
    elif shape.width > WIDEST + 1e-6 > narrowest:
        results.warn(
            say("The slab is {} wide; beyond {} it may not act as a rigid body.", feet(shape.width), feet(WIDEST))
        )
    if slab.length < SHORTEST - 1e-6:
        results.warn(say("The slab is {} long, less than the {} recommended.", feet(slab.length), feet(SHORTEST)))
    if slab.length > longest + 1e-6:
        results.warn(
            say("The slab is {} long; only {} of it is counted as resisting.", feet(slab.length), feet(longest))
        )
    unit, shortest = slab.precast_unit_length, loads.value("least_precast_unit")
    if unit and unit < shortest - 1e-6:
        results.warn(say("The precast unit is {} long, less than the {} recommended.", feet(unit), feet(shortest)))
