"""The static external stability of many walls, dry and in flood: `wall.external`."""

import math

import numpy as np

from copestone.core.engine.components import CHECK_FLOOD, STATIC
from copestone.core.engine.screening.bodies import RigidBodies, inclined, weights
from copestone.core.engine.screening.stack import ScoreSheet, Values, WallStack, WaterLevels, unless
from copestone.core.engine.wall import batter, block, external, fills, flotation
from copestone.core.engine.wall.block import Load
from copestone.core.engine.wall.cases import WATER, flood_of
from copestone.core.engine.wall.strip_forces import strip_forces


def static_thrust(stack: WallStack) -> tuple[Values, Values, Values, Values]:
    """As `external.static_thrust`. It is NaN where the slope is too steep."""
    wall, soil = stack.wall, stack.wall.retained_fill
    assert soil
    slope: Values = wall.slope_angle
    if slope and math.isfinite(wall.crest):
        broken = external.broken_back.on_arrays(wall.rise(wall.crest), stack.height)
        slope = np.where(wall.crest < 2 * stack.height, broken, slope)
    if wall.batter_in_use:
        coefficient = batter.battered_coefficient.on_arrays(soil.friction_angle, slope, 0.0, slope, wall.batter)
    else:
        coefficient = external.coulomb.on_arrays(soil.friction_angle, slope)
    height = stack.height + stack.rise(stack.block_length)
    return external.earth_thrust.on_arrays(coefficient, soil.unit_weight, height), coefficient, height, slope


def top_fill_thrust(stack: WallStack, coefficient: Values, height: Values) -> list[Load]:
    if not (extra := fills.extra_weight_behind(stack.wall)):
        return []
    force = external.traffic_thrust.on_arrays(coefficient, extra, height)
    length: Values = stack.block_length
    return [Load("", "earth", True, force, length, height / 2)]


def _static_loads(stack: WallStack, water: WaterLevels) -> tuple[RigidBodies, Values]:
    """With the walls whose backslope is too steep for Coulomb's equation."""
    wall, lean = stack.wall, stack.wall.batter_in_use
    length: Values = stack.block_length
    assert wall.retained_fill
    thrust, coefficient, height, slope = static_thrust(stack)
    loads = weights(stack, length) + inclined("earth", thrust, slope - lean, length, height / 3)
    if wall.traffic:
        thrust = external.traffic_thrust.on_arrays(coefficient, wall.traffic, height)
        loads += inclined("traffic", thrust, slope - lean, length, height / 2)
    loads += top_fill_thrust(stack, coefficient, height)
    loads += strip_forces(None, wall, stack.height, length, coefficient)
    if water.inside is not None:
        inside, outside = np.maximum(water.inside, 0.0), np.maximum(water.outside, 0.0) * (water.inside > 0)
        relief = external.earth_thrust.on_arrays(coefficient, WATER, inside)
        behind, in_front = (external.water_thrust.on_arrays(WATER, level) for level in (inside, outside))
        loads += [
            *inclined("earth", -relief, slope - lean, length, inside / 3),
            Load("", "water", True, behind, length, inside / 3),
            Load("", "water", True, -in_front, 0.0, outside / 3),
            Load("", "water", False, -block.fill_weight.on_arrays(WATER, inside, length), length / 2, inside / 2),
            Load("", "water", False, -external.head_uplift.on_arrays(behind, in_front, lean), 0.0, inside / 2),
        ]
    return RigidBodies(stack, loads), slope > wall.retained_fill.friction_angle


def score_external(sheet: ScoreSheet, stack: WallStack, water: WaterLevels) -> None:
    wall, loads, case = stack.wall, stack.loads, water.case
    subjects = [check.under(case.limit_state) for check in (external.SLIDING, external.ECCENTRICITY, external.BEARING)]
    if not (wall.retained_fill and wall.foundation):
        sheet.incomplete(subjects)
        return
    bodies, steep = _static_loads(stack, water)
    earth, traffic, strip = map(loads.value, ("earth_pressure_factor", "traffic_factor", "surcharge_factor"))
    factors = {"weight": 1.0, "water": 1.0, "earth": earth, "traffic": traffic, "permanent": strip, "live": traffic}
    driving, resisting = bodies.sliding(factors, case.resistance(loads["wall_sliding_factor"]).value)
    sheet.compare(subjects[0], unless(steep, driving), resisting)
    limit = external.eccentricity_limit.on_arrays(external.eccentricity_share(wall, loads).value, stack.block_length)
    sheet.rate(subjects[1], unless(steep, bodies.offset(factors) / limit))
    factors |= {"weight": loads.value("vertical_earth_factor"), "traffic on top": traffic}
    static = loads.value("bearing_factor") if case.limit_state == CHECK_FLOOD else None
    phi, depth = case.resistance(loads["bearing_factor"]).value, None if water.inside is None else -water.inside
    sheet.rate(subjects[2], unless(steep, bodies.bearing(factors, phi, depth, static)))
    if case.limit_state == STATIC and (allowable := wall.foundation.allowable_bearing):
        width, pressure = bodies.pressures(external.UNFACTORED)
        ratio = np.where(width > 0, pressure / allowable, math.inf).max(0)
        sheet.rate(external.SERVICE_BEARING, ratio, np.logical_not(steep))


def score_ground(sheet: ScoreSheet, stack: WallStack, water: WaterLevels) -> None:
    case, depth = water.case, stack.embedment
    if case.limit_state != STATIC:
        overtopped = flood_of(stack.wall, case.limit_state).level > stack.height + 1e-6
        sheet.incomplete([external.OVERTOPPING.under(case.limit_state)], overtopped)
        sheet.compare(external.SCOUR.under(case.limit_state), case.scour, math.nan if depth is None else depth)
    elif depth is not None:
        terms = external.embedment_terms(stack.wall, stack.loads)
        needed = external.minimum_embedment.on_arrays(stack.height, *terms) if terms else math.nan
        sheet.compare(external.EMBEDMENT, needed, depth)


def score_flotation(sheet: ScoreSheet, stack: WallStack, water: WaterLevels) -> None:
    cover = np.minimum(stack.wall.top_fill.thickness, stack.height) if stack.wall.top_fill else 0.0
    if water.inside is not None and (terms := flotation.terms(stack.wall, stack.height, cover)):
        subject, weight = (
            flotation.FLOTATION.under(water.case.limit_state),
            flotation.holding_pressure.on_arrays(*terms),
        )
        sheet.compare(subject, flotation.uplift_pressure.on_arrays(WATER, water.inside), weight, water.inside > 0)
