"""The external stability of many walls, static and seismic: `wall.block`, `wall.external` and `wall.seismic`."""

import math

import numpy as np

from copestone.core.calc.results import Results
from copestone.core.calc.subjects import Subject
from copestone.core.engine.components import CHECK_FLOOD, STATIC
from copestone.core.engine.screening.layer_scores import Shaking
from copestone.core.engine.screening.stack import ScoreSheet, Values, WallStack, WaterLevels, unless
from copestone.core.engine.wall import block, external, seismic
from copestone.core.engine.wall.cases import WATER
from copestone.core.engine.wall.reinforcement import interface_friction
from copestone.core.model.wall import Toe

# For each kind of load: its outward force, its downward force, and their moment about the middle of the base.
Sums = dict[str, tuple[Values, Values, Values]]


def _add(sums: Sums, kind: str, outward: Values, down: Values, moment: Values) -> None:
    old = sums.get(kind)
    sums[kind] = (old[0] + outward, old[1] + down, old[2] + moment) if old else (outward, down, moment)


def _thrust(sums: Sums, kind: str, force: Values, angle: Values, length: Values, y: Values) -> None:
    outward, down = force * np.cos(angle), force * np.sin(angle)
    _add(sums, kind, outward, down, outward * y - down * length / 2)


def _factored(sums: Sums, factors: dict[str, float]) -> tuple[Values, Values, Values]:
    """The outward and the downward force, and the eccentricity, which is infinite where the mass floats."""
    terms = [(factors[kind], loads) for kind, loads in sums.items() if factors.get(kind)]
    outward, down, moment = (sum(factor * loads[index] for factor, loads in terms) for index in range(3))
    return outward, down, np.where(down > 0, block.eccentricity.on_arrays(moment, 0.0, down), math.inf)


def _weights(stack: WallStack) -> tuple[Sums, Values]:
    """With the moment of the mass about its base, were it to act outward."""
    wall, height, length = stack.wall, stack.height, stack.block_length
    unit_weight = wall.reinforced_fill.unit_weight
    fill = block.fill_weight.on_arrays(unit_weight, height, length)
    sums: Sums = {"weight": (0.0, fill, 0.0)}
    turning, run = fill * height / 2, np.minimum(wall.crest, length)
    level = run < length * (1 - 1e-4)
    if wall.slope_angle:
        rise = stack.rise(run)
        wedge = block.slope_weight.on_arrays(unit_weight, rise, run)
        beyond = block.fill_weight.on_arrays(unit_weight, rise, length - run) * level
        _add(sums, "weight", 0.0, wedge + beyond, -wedge * (2 * run / 3 - length / 2) - beyond * run / 2)
        turning = turning + wedge * (height + rise / 3) + beyond * (height + rise / 2)
    traffic = block.traffic_weight.on_arrays(wall.traffic_surcharge, length, run) * level
    sums["traffic on top"] = 0.0, traffic, -traffic * run / 2
    return sums, turning


def _friction(stack: WallStack) -> Values:
    fill, soil = stack.wall.reinforced_fill, stack.wall.foundation
    assert soil
    angle = stack.least(stack.of(lambda m: min(interface_friction(m.product, fill), fill.friction_angle)))
    return block.base_friction.on_arrays(angle, soil.friction_angle)


def _bearing(
    stack: WallStack, down: Values, offset: Values, factor: float, water_depth: Values, strength_factor: float | None
) -> tuple[Values, Values]:
    soil, toe = stack.wall.foundation, stack.wall.toe
    assert soil
    width = block.effective_width.on_arrays(stack.block_length, offset)
    if entered := soil.factored_bearing_resistance:
        capacity: Values = entered
        if strength_factor is not None:
            capacity = block.refactored_resistance(factor, entered, max(strength_factor, block.ENTERED_FACTOR))
    elif toe and toe.slope:
        capacity = math.nan
    else:
        angle, n_q = soil.friction_angle, block.surcharge_factor(soil.friction_angle)
        n_c = block.cohesion_factor(n_q, angle) if angle > 1e-6 else 2 + math.pi
        water = 1.0 if water_depth is None else block.water_factor.on_arrays(np.maximum(water_depth, 0.0), width)
        n_gamma = block.weight_factor(n_q, angle)
        capacity = block.bearing_resistance.on_arrays(
            factor, soil.cohesion, n_c, width, soil.unit_weight, n_gamma, water
        )
    outside = offset >= stack.block_length / 2
    return np.where(outside, 1.0, block.bearing_pressure.on_arrays(down, width)), np.where(outside, 0.0, capacity)


def _static_loads(stack: WallStack, water: WaterLevels) -> tuple[Sums, Values]:
    """With the walls whose backslope is too steep for Coulomb's equation."""
    wall, length, soil = stack.wall, stack.block_length, stack.wall.retained_fill
    assert soil
    slope: Values = wall.slope_angle
    if slope and math.isfinite(wall.crest):
        broken = external.broken_back.on_arrays(wall.rise(wall.crest), stack.height)
        slope = np.where(wall.crest < 2 * stack.height, broken, slope)
    coefficient = external.coulomb.on_arrays(soil.friction_angle, slope)
    height, (sums, _) = stack.height + stack.rise(length), _weights(stack)
    _thrust(
        sums, "earth", external.earth_thrust.on_arrays(coefficient, soil.unit_weight, height), slope, length, height / 3
    )
    if math.isfinite(wall.crest):
        thrust = external.traffic_thrust.on_arrays(coefficient, wall.traffic_surcharge, height)
        _thrust(sums, "traffic", thrust, slope, length, height / 2)
    if water.inside is not None:
        inside, outside = np.maximum(water.inside, 0.0), np.maximum(water.outside, 0.0) * (water.inside > 0)
        _thrust(sums, "earth", -external.earth_thrust.on_arrays(coefficient, WATER, inside), slope, length, inside / 3)
        behind, in_front = (external.water_thrust.on_arrays(WATER, level) for level in (inside, outside))
        uplift = block.fill_weight.on_arrays(WATER, inside, length)
        sums["water"] = behind - in_front, -uplift, (behind * inside - in_front * outside) / 3
    return sums, slope > soil.friction_angle


def _incomplete(sheet: ScoreSheet, subjects: tuple[Subject, ...], where: Values = True) -> None:
    for subject in subjects:
        sheet.compare(subject, math.nan, 1.0, where)


def score_external(sheet: ScoreSheet, stack: WallStack, water: WaterLevels) -> None:
    wall, loads, case = stack.wall, stack.loads, water.case
    subjects = tuple(
        check.under(case.limit_state) for check in (external.SLIDING, external.ECCENTRICITY, external.BEARING)
    )
    if not (wall.retained_fill and wall.foundation):
        _incomplete(sheet, subjects)
        return
    sums, steep = _static_loads(stack, water)
    earth, traffic = loads.value("earth_pressure_factor"), loads.value("traffic_factor")
    factors = {"weight": 1.0, "water": 1.0, "earth": earth, "traffic": traffic}
    outward, down, offset = _factored(sums, factors)
    phi = case.resistance(loads["wall_sliding_factor"]).value
    sheet.compare(subjects[0], unless(steep, outward), block.sliding_resistance.on_arrays(phi, _friction(stack), down))
    share = wall.edition.eccentricity_on_rock if wall.foundation.rock else wall.edition.eccentricity_on_soil
    held, limit = down > 0, external.eccentricity_limit.on_arrays(share, stack.block_length)
    sheet.compare(subjects[1], unless(steep, np.where(held, abs(offset), 1.0)), limit * held)
    _, down, offset = _factored(
        sums, factors | {"weight": loads.value("vertical_earth_factor"), "traffic on top": traffic}
    )
    static = loads.value("bearing_factor") if case.limit_state == CHECK_FLOOD else None
    depth = None if water.inside is None else -water.inside
    pressure, capacity = _bearing(stack, down, offset, case.resistance(loads["bearing_factor"]).value, depth, static)
    sheet.compare(subjects[2], unless(steep, pressure), capacity)


def score_ground(sheet: ScoreSheet, stack: WallStack, water: WaterLevels) -> None:
    case, depth = water.case, stack.embedment
    if case.limit_state != STATIC:
        sheet.compare(external.SCOUR.under(case.limit_state), case.scour, math.nan if depth is None else depth)
    elif depth is not None:
        toe = stack.wall.toe or Toe()
        divisor = external.embedment_divisor(toe) or math.nan
        sheet.compare(
            external.EMBEDMENT, external.minimum_embedment.on_arrays(stack.height, divisor, toe.frost_depth), depth
        )


def score_seismic(sheet: ScoreSheet, stack: WallStack, shaking: Shaking) -> None:
    wall, loads, length, beyond = stack.wall, stack.loads, stack.block_length, shaking.beyond
    soil, slope, subjects = (
        wall.retained_fill,
        wall.slope_angle,
        (seismic.SLIDING, seismic.ECCENTRICITY, seismic.BEARING),
    )
    assert wall.seismic
    if not (soil and wall.foundation):
        _incomplete(sheet, subjects)
        return
    if beyond.all() or seismic.needs_search(wall.but(height=float(stack.height.min()))):
        _incomplete(sheet, subjects, beyond)
        return
    delta, live = seismic.wall_friction(wall), wall.seismic.live_load_factor
    coefficient = seismic.mononobe_okabe(soil.friction_angle, delta, seismic.inertia_angle(shaking.peak), slope)
    height = seismic.plane_height.on_arrays(stack.height, slope)
    sums, turning = _weights(stack)
    _thrust(
        sums,
        "earth",
        seismic.seismic_thrust.on_arrays(coefficient, soil.unit_weight, height),
        delta,
        length,
        height / 2,
    )
    if not slope:
        traffic = seismic.traffic_thrust.on_arrays(live, wall.traffic_surcharge, coefficient, stack.height)
        sums["traffic"] = traffic, 0.0, traffic * stack.height / 2
    mass = sums["weight"][1]
    inertia = seismic.inertia.on_arrays(shaking.mean, [mass])
    sums["inertia"] = inertia, 0.0, inertia * turning / mass
    factors = {"weight": 1.0, "earth": 1.0, "traffic": 1.0, "inertia": 1.0}
    outward, down, _ = _factored(sums, factors)
    resisting = block.sliding_resistance.on_arrays(1.0, _friction(stack), down)
    slides = (outward > resisting) & ~beyond
    sheet.compare(seismic.SLIDING, unless(beyond, outward), resisting, ~slides)
    _score_displacement(sheet, stack, slides)
    factors["inertia"] = loads.value("vertical_earth_factor")
    offset = _factored(sums, factors)[2]
    sheet.compare(seismic.ECCENTRICITY, unless(beyond, abs(offset)), seismic.eccentricity_limit.on_arrays(length, live))
    _, down, offset = _factored(sums, factors | {"weight": factors["inertia"], "traffic on top": live})
    depth = None if wall.groundwater_depth is None else wall.groundwater_depth - stack.height
    pressure, capacity = _bearing(
        stack, down, offset, block.extreme_bearing_factor().value, depth, loads.value("bearing_factor")
    )
    sheet.compare(seismic.BEARING, unless(beyond, pressure), capacity)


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
