"""The layers of many walls, under static load and in an earthquake: `wall.layers` and `wall.seismic_layers`."""

import math
from typing import NamedTuple

import numpy as np

from copestone.core.calc.subjects import LimitState
from copestone.core.engine.components import SEISMIC
from copestone.core.engine.screening.stack import ScoreSheet, Values, WallStack, WaterLevels, unless
from copestone.core.engine.wall import layers, reinforcement, seismic, seismic_layers, site
from copestone.core.engine.wall.cases import WATER
from copestone.core.units.registry import FT


class LayerArrays(NamedTuple):
    """The terms of `LayerState`, with the backslope's equivalent surcharge and the traffic on the zone."""

    load: Values
    friction: Values
    embedded: Values
    stress: Values
    slope: Values
    traffic: Values


class Shaking(NamedTuple):
    """`beyond` marks the walls to which the seismic method does not apply."""

    peak: float
    mean: Values
    beyond: Values


def lateral_coefficient(stack: WallStack, depth: Values) -> Values:
    active = reinforcement.rankine(stack.wall.reinforced_fill.friction_angle)
    top, deep = stack.of(lambda m: m.ratios[0]), stack.of(lambda m: m.ratios[1])
    return reinforcement.lateral_coefficient.on_arrays(active, top, deep, depth)


def submerged(stack: WallStack, stress: Values, water: WaterLevels) -> Values:
    if water.inside is None:
        return stress
    return layers.buoyant_overburden.on_arrays(stress, WATER, stack.depth, stack.height - water.inside)


def layer_arrays(stack: WallStack, water: WaterLevels) -> LayerArrays:
    wall, height, depth, fill = stack.wall, stack.height, stack.depth, stack.wall.reinforced_fill
    slope: Values = 0.0
    zone_height = height
    if wall.backslope:
        slope = np.minimum(
            layers.slope_surcharge.on_arrays(height, wall.slope_angle), wall.backslope.height or math.inf
        )
        zone_height = layers.active_height.on_arrays(height, wall.slope_angle)
    traffic = wall.traffic_surcharge * (wall.crest < stack.length * (1 - 1e-4))
    band, pressures = stack.bands(0.0), []
    for edge in band:
        coefficient = lateral_coefficient(stack, edge)
        pressure = layers.lateral_pressure.on_arrays(coefficient, fill.unit_weight, edge, slope, traffic)
        if water.inside is not None:
            pressure = layers.buoyant_pressure.on_arrays(pressure, coefficient, WATER, edge, height - water.inside)
        pressures.append(pressure)
    load = layers.band_load.on_arrays(stack.loads.value("vertical_earth_factor"), *pressures, *band)
    if water.inside is not None:
        load = layers.with_head.on_arrays(load, WATER, *band, height - water.inside, height - water.outside)
    top, deep = stack.of(lambda m: m.frictions[0]), stack.of(lambda m: m.frictions[1])
    if stack.is_steel:
        inside = layers.steel_active_length.on_arrays(zone_height, height, depth)
    else:
        inside = layers.geosynthetic_active_length.on_arrays(height, depth, fill.friction_angle)
    stress = layers.overburden.on_arrays(fill.unit_weight, depth + stack.mean_rise(inside, stack.layer_length))
    return LayerArrays(
        load,
        reinforcement.friction_factor.on_arrays(top, deep, depth),
        layers.embedded_length.on_arrays(stack.layer_length, inside),
        submerged(stack, stress, water),
        slope,
        traffic,
    )


def pullout(stack: WallStack, factor: float, friction: Values, stress: Values, length: Values) -> Values:
    relation = reinforcement.steel_pullout if stack.is_steel else reinforcement.geosynthetic_pullout
    scale, breadth = stack.of(lambda m: m.scale), stack.of(lambda m: m.breadth)
    return relation.on_arrays(factor, friction, scale, stress, breadth, length)


def score_strength(
    sheet: ScoreSheet,
    stack: WallStack,
    state: LimitState,
    demand: Values,
    factor: Values,
    where: Values = True,
    unknown: Values = False,
) -> None:
    """Rupture and the connection. Where `unknown`, the first is incomplete and the second is not made."""
    sheet.compare_layers(state, "rupture", unless(unknown, demand), factor * stack.of(lambda m: m.strength), where)
    entered = stack.of(lambda m: m.connection is not None) & np.logical_not(unknown) & where
    sheet.compare_layers(state, "connection", demand, factor * stack.of(lambda m: m.connection or 0.0), entered)


def score_layers(sheet: ScoreSheet, stack: WallStack, found: LayerArrays, water: WaterLevels) -> None:
    case, demand = water.case, found.load * stack.spacing
    factor = stack.of(lambda m: case.resistance(m.rupture_factors["static"]).value)
    score_strength(sheet, stack, case.limit_state, demand, factor)
    factor = case.resistance(stack.loads["static_pullout_factor"]).value
    capacity = pullout(stack, factor, found.friction, found.stress, found.embedded)
    sheet.compare_layers(case.limit_state, "pullout", demand, capacity, True)


def score_arrangement(sheet: ScoreSheet, stack: WallStack, found: LayerArrays, underside: float | None) -> None:
    limit = layers.spacing_limit(stack.wall).value
    sheet.compare(layers.MINIMUM_LENGTH, layers.minimum_length.on_arrays(stack.height), stack.block_length)
    # Below a wall's last layer, the depths are those of its pad.
    sheet.compare(layers.SPACING, (np.vstack([stack.depth[1:], stack.height]) - stack.depth).max(0), limit)
    sheet.compare(layers.EMBEDDED, layers.MINIMUM_EMBEDDED, stack.least(found.embedded))
    sheet.compare(layers.TOP_LAYER, stack.depth[0] - (underside or 0.0), limit)
    if stack.is_steel:
        crowded = stack.present & (stack.of(lambda m: m.breadth) > stack.spacing + 1e-6)
        sheet.compare(layers.COVERAGE, 1.0, 0.0, crowded.any(0))


def shaking_of(stack: WallStack) -> Shaking:
    wall, height = stack.wall, stack.height
    assert wall.seismic
    if wall.seismic.site_class == "F":
        return Shaking(math.nan, height * math.nan, np.ones(len(height), bool))
    beyond = height > 100 * FT + 1e-6
    if wall.groundwater_depth is not None:
        beyond |= wall.groundwater_depth < height
    motion = site.shaking(wall)
    terms = motion.site_factor, wall.seismic.s1, motion.peak
    return Shaking(
        motion.peak, site.height_factor.on_arrays(1.2 if motion.rock else 1.0, height, *terms) * motion.peak, beyond
    )


def _active_area(stack: WallStack) -> Values:
    """Of the outline that `layers.active_zone` gives."""
    wall, height = stack.wall, stack.height
    if stack.is_steel:
        reach = np.minimum(0.3 * layers.active_height.on_arrays(height, wall.slope_angle), stack.length)
        lean = 0.6
    else:
        lean = math.tan(math.pi / 4 - wall.reinforced_fill.friction_angle / 2)
        closing = 1 - lean * math.tan(wall.slope_angle)
        reach = height * (lean / closing if closing > 0 else math.inf)
        reach = np.minimum(np.where(reach > wall.crest, (height + wall.rise(wall.crest)) * lean, reach), stack.length)
    rise = stack.rise(reach)
    top = height + rise
    return reach * (top - np.minimum(reach / lean, top) / 2) - np.minimum(wall.crest, reach) * rise / 2


def score_seismic_layers(sheet: ScoreSheet, stack: WallStack, found: LayerArrays, shaking: Shaking) -> None:
    blocks, beyond = stack.wall.blocks, shaking.beyond
    soil = _active_area(stack) * stack.wall.reinforced_fill.unit_weight
    facing = seismic_layers.blocks_weight.on_arrays(blocks.unit_weight, blocks.depth, stack.height) if blocks else 0.0
    dynamic = seismic_layers.dynamic_load.on_arrays(shaking.mean, soil, facing, stack.count)
    demand = seismic_layers.total_load.on_arrays(found.load, dynamic) * stack.spacing
    factor = stack.of(lambda m: m.rupture_factors["seismic"].value)
    if stack.is_steel:
        score_strength(sheet, stack, SEISMIC, demand, factor, unknown=beyond)
    else:
        _score_geosynthetic(sheet, stack, found.load, dynamic, factor, beyond)
    friction = seismic_layers.seismic_friction.on_arrays(found.friction)
    capacity = pullout(stack, stack.loads.value("seismic_pullout_factor"), friction, found.stress, found.embedded)
    sheet.compare_layers(SEISMIC, "pullout", unless(beyond, demand), capacity, True)
    if blocks:
        _score_blocks(sheet, stack, found, shaking)


def _score_geosynthetic(
    sheet: ScoreSheet, stack: WallStack, load: Values, dynamic: Values, factor: Values, beyond: Values
) -> None:
    of = stack.of
    strength, durability = of(lambda m: m.product.ultimate_strength), of(lambda m: m.product.durability_factor)
    capacity = seismic_layers.geosynthetic_capacity.on_arrays(factor, strength, of(lambda m: m.product.coverage))
    creep, damage = of(lambda m: m.product.creep_factor), of(lambda m: m.product.installation_factor)
    demand = seismic_layers.geosynthetic_demand.on_arrays(load, dynamic, creep, damage, durability)
    sheet.compare_layers(SEISMIC, "rupture", unless(beyond, demand), capacity, True)
    long_term = of(lambda m: m.product.connection_ratio or 0.0)
    short_term = of(lambda m: m.product.short_term_connection_ratio or m.product.connection_ratio or 0.0)
    share = of(lambda m: 1.0 if m.product.connection == "mechanical" else 0.8)
    demand = seismic_layers.connection_demand.on_arrays(load, dynamic, long_term, short_term, durability, share)
    sheet.compare_layers(SEISMIC, "connection", demand, capacity, (long_term > 0) & ~beyond)


def _score_blocks(sheet: ScoreSheet, stack: WallStack, found: LayerArrays, shaking: Shaking) -> None:
    wall, depth, fill = stack.wall, stack.depth[0], stack.wall.reinforced_fill
    assert wall.blocks and wall.seismic
    unkeyed = stack.present & stack.of(lambda m: not m.is_steel and m.product.connection == "friction")
    sheet.compare(seismic_layers.SHEAR_KEYS, 1.0, 0.0, unkeyed.any(0) & ~shaking.beyond)
    # Where Mononobe-Okabe has no solution, its root is that of a negative number, and the check is incomplete.
    angle = seismic.inertia_angle.on_arrays(shaking.mean)
    coefficient = seismic.mononobe_okabe.on_arrays(fill.friction_angle, 0.0, angle, wall.slope_angle)
    weight = seismic_layers.blocks_weight.on_arrays(wall.blocks.unit_weight, wall.blocks.depth, depth)
    demand = seismic_layers.toppling_moment.on_arrays(
        coefficient, fill.unit_weight, depth, wall.seismic.live_load_factor, found.traffic, shaking.mean, weight
    )
    capacity = seismic_layers.righting_moment.on_arrays(weight, wall.blocks.depth)
    sheet.compare(seismic_layers.TOPPLING, demand, capacity, ~shaking.beyond)
