"""The layers of many walls, under static load: `wall.layers` and `wall.strip_stress`."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from copestone.core.calc.steps import Given, Working
from copestone.core.calc.subjects import LimitState
from copestone.core.engine.components import SEISMIC
from copestone.core.engine.screening.stack import ScoreSheet, Values, WallStack, WaterLevels, unless
from copestone.core.engine.wall import batter, fills, layers, reinforcement, strip_stress
from copestone.core.engine.wall.cases import WATER
from copestone.core.model.ground import StripLoad
from copestone.core.model.wall import Wall


class LayerArrays(NamedTuple):
    """The terms of `LayerState`, with the backslope's equivalent surcharge and the traffic on the zone."""

    load: Values
    friction: Values
    embedded: Values
    stress: Values
    slope: Values
    traffic: Values


def active_coefficient(stack: WallStack, band_top: Values) -> Values:
    wall = stack.wall
    active = batter.active_coefficient(Working(), wall, wall.reinforced_fill)
    if not wall.top_fill:
        return active
    on_top = batter.active_coefficient(Working(), wall, fills.weaker_fill(wall))
    return np.where(band_top < wall.top_fill.thickness, on_top, active)


def lateral_coefficient(stack: WallStack, active: Values, depth: Values) -> Values:
    top, deep = stack.of(lambda m: m.ratios[0]), stack.of(lambda m: m.ratios[1])
    return reinforcement.lateral_coefficient.on_arrays(active, top, deep, depth)


def from_strips(
    wall: Wall,
    strips: Sequence[StripLoad],
    band: tuple[Values, Values],
    zone: Values,
    coefficient: Values,
    factors: dict[str, Given],
) -> Values:
    """Their factored load per length of wall. `coefficient` is Kr at the middle of the band."""
    depth, found = strip_stress.middle_depth.on_arrays(*band), 0.0
    for strip in strips:
        edge, rise, factor = strip.distance - strip.width / 2, wall.rise(strip.distance), factors[strip.kind].value
        _, vertical = strip_stress.pressing(strip_stress.on_arrays, wall, strip, band, coefficient)
        found = found + factor * vertical * (edge - (depth + rise) / 2 < zone)
        if strip.horizontal:
            share = strip_stress.horizontal_share.on_arrays(strip.horizontal, strip_stress.reach_of(wall, strip), *band)
            found = found + factor * share * (edge < zone)
    return found


def strips_on_layers(stack: WallStack, strips: Sequence[StripLoad], active: Values, state: LimitState) -> Values:
    band, factors = stack.bands(0.0), strip_stress.factors(stack.wall, stack.loads, state)
    coefficient = lateral_coefficient(stack, active, strip_stress.middle_depth.on_arrays(*band))
    return from_strips(stack.wall, strips, band, np.maximum(stack.layer_length, stack.length), coefficient, factors)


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
    traffic = wall.traffic_surcharge * (wall.traffic_from < stack.length * (1 - 1e-4))
    band, pressures = stack.bands(0.0), []
    active, state = active_coefficient(stack, band[0]), water.case.limit_state
    for edge in band:
        coefficient, unit_weight = lateral_coefficient(stack, active, edge), fills.weights_over(wall, edge, slope)
        pressure = layers.lateral_pressure.on_arrays(coefficient, unit_weight, edge, slope, traffic)
        if water.inside is not None:
            pressure = layers.buoyant_pressure.on_arrays(pressure, coefficient, WATER, edge, height - water.inside)
        pressures.append(pressure)
    factor = stack.loads.seismic_weight_factor if state == SEISMIC else stack.loads["vertical_earth_factor"]
    load = layers.band_load.on_arrays(factor.value, *pressures, *band)
    if water.inside is not None:
        load = layers.with_head.on_arrays(load, WATER, *band, height - water.inside, height - water.outside)
    if wall.strip_loads:
        load = load + strips_on_layers(stack, wall.strip_loads, active, state)
    top, deep = stack.frictions(0), stack.frictions(1)
    if stack.is_steel:
        inside = layers.steel_active_length.on_arrays(zone_height, height, depth)
    else:
        angle: Values = fill.friction_angle
        if wall.top_fill:
            angle = np.where(depth <= wall.top_fill.thickness, fills.weaker_fill(wall).friction_angle, angle)
        inside = layers.geosynthetic_active_length.on_arrays(height, depth, angle)
    above = stack.mean_rise(inside, stack.layer_length)
    stress = layers.overburden.on_arrays(fills.weights_over(wall, depth, above), depth + above)
    return LayerArrays(
        load,
        reinforcement.friction_factor.on_arrays(top, deep, depth),
        layers.embedded_length.on_arrays(stack.layer_length, inside),
        submerged(stack, stress, water),
        slope,
        traffic,
    )


def pullout(stack: WallStack, factor: Values, friction: Values, stress: Values, length: Values) -> Values:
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
    capacity, in_doubt = factor * stack.of(lambda m: m.strength), unknown
    if any(material.doubt for material in stack.materials):
        in_doubt = unknown | (stack.of(lambda m: m.doubt is not None) & (demand <= capacity))
    sheet.compare_layers(state, "rupture", unless(in_doubt, demand), capacity, where)
    entered = stack.of(lambda m: m.connection is not None) & np.logical_not(unknown) & where
    sheet.compare_layers(state, "connection", demand, factor * stack.of(lambda m: m.connection or 0.0), entered)


def score_layers(sheet: ScoreSheet, stack: WallStack, found: LayerArrays, water: WaterLevels) -> None:
    case, demand = water.case, found.load * stack.spacing
    factor = stack.of(lambda m: case.resistance(m.rupture_factors["static"]).value)
    score_strength(sheet, stack, case.limit_state, demand, factor)
    factor = stack.of(lambda m: case.resistance(m.pullout_factors["static"]).value)
    capacity = pullout(stack, factor, found.friction, found.stress, found.embedded)
    sheet.compare_layers(case.limit_state, "pullout", demand, capacity, True)


def score_arrangement(sheet: ScoreSheet, stack: WallStack, found: LayerArrays, underside: float | None) -> None:
    loads = stack.loads
    limit, ratio = layers.spacing_limit(stack.wall, loads).value, loads.value("minimum_length_ratio")
    needed = layers.minimum_length.on_arrays(ratio, stack.height, loads.value("minimum_length"))
    sheet.compare(layers.MINIMUM_LENGTH, needed, stack.block_length)
    # Below a wall's last layer, the depths are those of its pad.
    sheet.compare(layers.SPACING, (np.vstack([stack.depth[1:], stack.height]) - stack.depth).max(0), limit)
    sheet.compare(layers.EMBEDDED, loads.value("minimum_embedded_length"), stack.least(found.embedded))
    sheet.compare(layers.TOP_LAYER, stack.depth[0] - (underside or 0.0), limit)
    if stack.is_steel:
        crowded = stack.present & (stack.of(lambda m: m.breadth) > stack.spacing + 1e-6)
        sheet.compare(layers.COVERAGE, 1.0, 0.0, crowded.any(0))
