"""Many walls in an earthquake: `wall.seismic`, `wall.seismic_layers` and `concrete.panel_seismic`."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from copestone.core.calc.results import Results
from copestone.core.calc.steps import Working
from copestone.core.engine.components import SEISMIC
from copestone.core.engine.concrete import panel_seismic
from copestone.core.engine.concrete.panel import bending_capacity
from copestone.core.engine.screening.block_scores import static_thrust, top_fill_thrust
from copestone.core.engine.screening.bodies import RigidBodies, inclined, weights
from copestone.core.engine.screening.layer_scores import LayerArrays, from_strips, pullout, score_strength
from copestone.core.engine.screening.stack import ScoreSheet, Values, WallStack, unless
from copestone.core.engine.wall import (
    active_mass,
    fills,
    seismic,
    seismic_cases,
    seismic_layers,
    seismic_thrust,
    site,
    strip_stress,
)
from copestone.core.engine.wall.block import Load
from copestone.core.engine.wall.strip_forces import strip_forces
from copestone.core.model.editions import SeismicMethod
from copestone.core.units.registry import FT


class Shaking(NamedTuple):
    """`beyond` marks the walls to which the seismic method does not apply."""

    peak: float
    mean: Values
    beyond: Values


def shaking_of(stack: WallStack) -> Shaking:
    wall, height = stack.wall, stack.height
    assert wall.seismic
    if wall.seismic.site_class == "F":
        return Shaking(math.nan, height * math.nan, np.ones(len(height), bool))
    beyond = height > 100 * FT + 1e-6
    if wall.groundwater_depth is not None:
        beyond |= wall.groundwater_depth < height
    motion = site.shaking(wall)
    if wall.code.seismic is SeismicMethod.TWO_COMBINATIONS:
        return Shaking(motion.peak, np.full(len(height), motion.mean), beyond)
    terms = motion.site_factor, wall.seismic.s1, motion.peak
    return Shaking(
        motion.peak, site.height_factor.on_arrays(1.2 if motion.rock else 1.0, height, *terms) * motion.peak, beyond
    )


def _mass(loads: list[Load]) -> tuple[Values, Values, Values]:
    """The weight of the fills, and its centroid."""
    fill = [load for load in loads if load.kind == "weight"]
    whole = sum(load.force for load in fill)
    return whole, sum(load.force * load.x for load in fill) / whole, sum(load.force * load.y for load in fill) / whole


def _combined(stack: WallStack, shaking: Shaking) -> Iterator[RigidBodies]:
    wall, k = stack.wall, shaking.peak
    length: Values = stack.block_length
    middle: Values = stack.height / 2
    assert wall.seismic and wall.retained_fill
    own = weights(stack, length)
    whole, *center = mass = _mass(own)
    if wall.code.seismic is SeismicMethod.TWO_COMBINATIONS:
        mass = _mass(weights(stack, np.minimum(stack.height / 2, length)))
    height = seismic_thrust.plane_height.on_arrays(stack.height, wall.slope_angle)
    angle, live = seismic_thrust.wall_friction(wall) - wall.batter_in_use, wall.seismic.live_load_factor
    for gravity in site.gravities(wall):
        coefficient = seismic_thrust.thrust_coefficient(Working(), wall, k, gravity)
        thrust = seismic_thrust.seismic_thrust.on_arrays(coefficient, wall.retained_fill.unit_weight, height)
        traffic = seismic_thrust.traffic_thrust.on_arrays(live, wall.traffic, coefficient, stack.height)
        common = [*own, Load("", "traffic", True, traffic, length, middle)]
        common += top_fill_thrust(stack, coefficient, height)
        if gravity != 1:
            common.append(Load("", "weight", False, (gravity - 1) * whole, center[0], center[1]))
        on_strips = seismic_thrust.strip_coefficient(Working(), wall, k, gravity)
        for half_thrust, share in seismic_cases.combinations(wall):
            force = seismic_cases.reduced_thrust.on_arrays(thrust, static_thrust(stack)[0]) if half_thrust else thrust
            push = seismic_cases.combined_inertia.on_arrays(share, shaking.mean, mass[:1])
            loads = [*common, *inclined("earth", force, angle, length, height / 2)]
            loads.append(Load("", "inertia", True, push, mass[1], mass[2]))
            for load in strip_forces(None, wall, stack.height, length, on_strips, k, share * shaking.mean):
                loads.append(load if load.outward else load._replace(force=load.force * gravity))
            yield RigidBodies(stack, loads)


def score_block(sheet: ScoreSheet, stack: WallStack, shaking: Shaking) -> None:
    wall, loads, beyond = stack.wall, stack.loads, shaking.beyond
    subjects = (seismic.SLIDING, seismic.ECCENTRICITY, seismic.BEARING)
    assert wall.seismic
    if not (wall.retained_fill and wall.foundation):
        sheet.incomplete(subjects)
        return
    if beyond.all() or seismic.needs_search(wall.but(height=float(stack.height.min()))):
        sheet.incomplete(subjects, beyond)
        return
    minimum, maximum = seismic_cases.base_factors(wall, loads.seismic_weight_factor.value)
    limit = seismic.eccentricity_limit.on_arrays(stack.block_length, wall.seismic.live_load_factor)
    depth = None if wall.groundwater_depth is None else wall.groundwater_depth - stack.height
    ground, ratios = (loads.value("seismic_bearing_factor"), depth, loads.value("bearing_factor")), []
    for bodies in _combined(stack, shaking):
        driving, resisting = bodies.sliding(seismic_cases.unfactored(wall), 1.0)
        slides = np.where(resisting > 0, driving / resisting, math.inf)
        ratios.append((slides, bodies.offset(minimum) / limit, bodies.bearing(maximum, *ground)))
    every = np.array(ratios)
    sliding, offset, bearing = np.where((every == math.inf).any(0), math.inf, every.max(0))
    moves = (sliding > 1) & ~beyond & site.may_slide(wall)
    sheet.rate(seismic.SLIDING, unless(beyond, sliding), ~moves)
    _score_displacement(sheet, stack, moves)
    sheet.compare(seismic.ECCENTRICITY, unless(beyond, offset), 1.0)
    sheet.rate(seismic.BEARING, unless(beyond, bearing))


def _score_displacement(sheet: ScoreSheet, stack: WallStack, slides: Values) -> None:
    """The yield acceleration is found by iteration, so each wall that slides is worked by itself."""
    if not slides.any():
        return
    demands, capacities = np.ones(len(slides)), np.zeros(len(slides))
    used = [stack.present & stack.of(lambda m, material=material: m is material) for material in stack.materials]  # type: ignore[misc]
    for index in np.flatnonzero(slides):
        wall = stack.wall.but(height=float(stack.height[index]), reinforcement_length=float(stack.block_length[index]))
        own = (
            material.product for material, layers in zip(stack.materials, used, strict=True) if layers[:, index].any()
        )
        results = Results()
        seismic.check_seismic(results, wall, {product.name: product for product in own}, stack.loads)
        # At the very point of sliding, the last bit can say that the wall holds.
        check = results.checks.get(seismic.DISPLACEMENT.id)
        if check is None or check.ratio is not None:
            demands[index], capacities[index] = check.ratio if check else 0.0, 1.0
    sheet.compare(seismic.DISPLACEMENT, demands, capacities, slides)


def score_layers(sheet: ScoreSheet, stack: WallStack, found: LayerArrays, shaking: Shaking, top: float) -> None:
    """`top` is the depth at which the fill begins to press on the facing."""
    wall, blocks, beyond = stack.wall, stack.wall.blocks, shaking.beyond
    assert wall.seismic
    soil = active_mass.weight(wall, stack.height, stack.length, stack.is_steel)
    facing = seismic_layers.blocks_weight.on_arrays(blocks.unit_weight, blocks.depth, stack.height) if blocks else 0.0
    dynamic = seismic_layers.dynamic_load.on_arrays(shaking.mean, soil, facing, stack.count)
    most = seismic_layers.with_vertical.on_arrays(dynamic, wall.seismic.kv, found.load)
    total = seismic_layers.total_load.on_arrays(found.load, most)
    factor = stack.of(lambda m: m.rupture_factors["seismic"].value)
    if stack.is_steel:
        score_strength(sheet, stack, SEISMIC, total * stack.spacing, factor, unknown=beyond)
    else:
        _score_geosynthetic(sheet, stack, found.load, most, factor, beyond)
    demand = seismic_layers.total_load.on_arrays(found.load, dynamic) * stack.spacing
    friction = seismic_layers.seismic_friction.on_arrays(found.friction)
    stress = seismic_layers.lightened.on_arrays(found.stress, wall.seismic.kv)
    capacity = pullout(stack, stack.of(lambda m: m.pullout_factors["seismic"].value), friction, stress, found.embedded)
    sheet.compare_layers(SEISMIC, "pullout", unless(beyond, demand), capacity, True)
    if blocks:
        _score_blocks(sheet, stack, found, shaking)
    elif wall.panel:
        _score_panels(sheet, stack, total, top, beyond)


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
    wall, depth, fill = stack.wall, stack.depth[0], fills.weaker_fill(stack.wall)
    assert wall.blocks and wall.seismic
    unkeyed = stack.present & stack.of(lambda m: not m.is_steel and m.product.connection == "friction")
    sheet.compare(seismic_layers.SHEAR_KEYS, 1.0, 0.0, unkeyed.any(0) & ~shaking.beyond)
    # Where Mononobe-Okabe has no solution, its root is that of a negative number, and the check is incomplete.
    mean, live = shaking.mean / (1 - wall.seismic.kv), wall.seismic.live_load_factor
    angle = seismic_thrust.inertia_angle.on_arrays(mean)
    coefficient = seismic_thrust.mononobe_okabe.on_arrays(fill.friction_angle, 0.0, angle, wall.slope_angle)
    weight = seismic_layers.blocks_weight.on_arrays(wall.blocks.unit_weight, wall.blocks.depth, depth)
    terms = coefficient, fills.weights_over(wall, depth, 0.0), depth, live, found.traffic, mean, weight
    strips = from_strips(wall, wall.strip_loads, (0.0, depth), stack.length, coefficient, strip_stress.unfactored(live))
    demand = seismic_layers.toppling_with_strips.on_arrays(
        seismic_layers.toppling_moment.on_arrays(*terms), strips, depth
    )
    capacity = seismic_layers.righting_moment.on_arrays(weight, wall.blocks.depth)
    sheet.compare(seismic_layers.TOPPLING, demand, capacity, ~shaking.beyond)


def _score_panels(sheet: ScoreSheet, stack: WallStack, total: Values, top: float, beyond: Values) -> None:
    panel, (upper, lower) = stack.wall.panel, stack.bands(top)
    assert panel
    below = lower - stack.depth
    is_held = (stack.number == stack.count) & (stack.embedment is not None and stack.embedment >= below / 2)
    reach = np.maximum(stack.depth - upper, np.where(is_held, below / 2, below))
    pressure = panel_seismic.face_pressure.on_arrays(total, np.maximum(lower - upper, panel_seismic.SHORTEST))
    factor = stack.loads.value("flexure_factor")
    for subject, relation, capacity in (
        (panel_seismic.BENDING, panel_seismic.face_moment, bending_capacity(Working(), panel, stack.loads)),
        (
            panel_seismic.SHEAR,
            panel_seismic.face_shear,
            panel_seismic.slab_shear(factor, panel.concrete_strength, panel.effective_depth),
        ),
    ):
        sheet.compare(subject, -stack.least(-relation.on_arrays(pressure, reach)), capacity, ~beyond)
