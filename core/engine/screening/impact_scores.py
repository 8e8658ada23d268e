"""The layers and top panels of many walls under a vehicle's impact: `wall.impact` and `concrete.panel`."""

import math
from collections.abc import Callable
from typing import assert_never

import numpy as np

from copestone.core.engine.components import IMPACT
from copestone.core.engine.concrete import panel
from copestone.core.engine.screening.layer_scores import (
    LayerArrays,
    active_coefficient,
    lateral_coefficient,
    pullout,
    score_strength,
    strips_on_layers,
    submerged,
)
from copestone.core.engine.screening.stack import ScoreSheet, Values, WallStack, WaterLevels, unless
from copestone.core.engine.wall import fills, impact, layers, reinforcement, strip_stress
from copestone.core.engine.wall.impact import MODES, Above
from copestone.core.model.bases import gec_11
from copestone.core.model.bases.record import LayerImpact
from copestone.core.model.materials import wire_area


def score_impact(sheet: ScoreSheet, stack: WallStack, found: LayerArrays, above: Above, water: WaterLevels) -> None:
    loads = stack.loads
    if above.rail:
        if loads.level is None or loads.level in gec_11.BASIS.levels:
            _by_gec_11(sheet, stack, found, water, lambda mode, number: loads.value("rail_line_load"))
        else:
            _incomplete(sheet, stack.number <= 2)
        return
    if above.underside is not None:
        sheet.compare(impact.CLEAR, above.clear, stack.depth[0])
    if loads.level is None and above.underside is None:
        return
    if loads.not_covered:
        _incomplete(sheet, stack.number <= 2)
    elif loads.basis.layer_impact is not LayerImpact.LINE_LOADS:
        _by_nchrp_663(sheet, stack, found, above, water)
    elif not above.with_pavement:
        _by_gec_11(sheet, stack, found, water, lambda mode, number: loads.value(f"{mode}_line_load_{number}"))


def _incomplete(sheet: ScoreSheet, where: Values) -> None:
    for mode in MODES:
        sheet.compare_layers(IMPACT, mode, math.nan, 1.0, where)


def _top_two(stack: WallStack, value: Callable[[str, int], float], mode: str) -> Values:
    return np.array([value(mode, number) if number <= 2 else 0.0 for number in range(1, len(stack.depth) + 1)])[:, None]


def _by_gec_11(
    sheet: ScoreSheet, stack: WallStack, found: LayerArrays, water: WaterLevels, line_load: Callable[[str, int], float]
) -> None:
    wall, loaded = stack.wall, stack.number <= 2
    breaking, pulling = (
        impact.with_line_load.on_arrays(found.load, _top_two(stack, line_load, mode)) * stack.spacing for mode in MODES
    )
    score_strength(sheet, stack, IMPACT, breaking, stack.of(lambda m: m.rupture_factors["impact"].value), loaded)
    above, traffic = stack.mean_rise(0.0, stack.layer_length), 0 if wall.traffic_from else wall.traffic
    unit_weight = fills.weights_over(wall, stack.depth, above)
    stress = impact.overburden_with_traffic.on_arrays(unit_weight, stack.depth + above, traffic)
    factor = stack.of(lambda m: m.pullout_factors["impact"].value)
    capacity = pullout(stack, factor, found.friction, submerged(stack, stress, water), stack.layer_length)
    sheet.compare_layers(IMPACT, "pullout", pulling, capacity, loaded)


def _impacts(stack: WallStack, above: Above, top: float, band: tuple[Values, Values]) -> tuple[list[Values], float]:
    """The impact on each layer per length of wall, in each mode, and the depth that its diagram reaches."""
    loads, height, method = stack.loads, band[1] - band[0], stack.loads.basis.layer_impact

    def line_load(mode: str, number: int) -> float:
        name = f"{mode}_line_load_{number}"
        return loads.value(name) if name in loads else pressure(mode, number) * loads.value(f"band_{number}")

    def pressure(mode: str, number: int) -> float:
        return loads.value(f"{mode}_pressure_{number}")

    def by_pressure(mode: str) -> Values:
        diagram = sum(
            given.value * np.maximum(np.minimum(end, band[1]) - np.maximum(start, band[0]), 0.0)
            for given, start, end in impact.pressure_bands(loads, mode, top)
        )
        return np.maximum(diagram, _top_two(stack, pressure, mode) * height)

    match method:
        case LayerImpact.PRESSURE_BANDS | LayerImpact.LINE_LOADS:
            if loads.basis.offers_line_load_method and above.method == "line load":
                return [_top_two(stack, line_load, mode) for mode in MODES], 0.0
            return [by_pressure(mode) for mode in MODES], impact.pressure_bands(loads, MODES[0], top)[-1][2]
        case LayerImpact.TRIANGLE:
            reach = impact.influence_depth(max(above.slab_width, 1e-3), stack.wall.reinforced_fill.friction_angle)
            load, at = loads.value("static_load"), impact.triangular_pressure.on_arrays
            return [at(load, loads.value(f"{m}_spread"), reach, stack.depth, top) * height for m in MODES], top + reach
        case _:
            assert_never(method)


def _by_nchrp_663(sheet: ScoreSheet, stack: WallStack, found: LayerArrays, above: Above, water: WaterLevels) -> None:
    loads, depth, spacing, top = stack.loads, stack.depth, stack.spacing, above.underside
    if top is None:
        _incomplete(sheet, stack.number <= 2)
        return
    band = stack.bands(top)
    (breaking, pulling), reach = _impacts(stack, above, top, band)
    loaded = (stack.number <= 2) | (band[0] < reach)
    if not stack.is_steel:
        _incomplete(sheet, loaded)
        return
    wet = False if water.inside is None else loaded & (depth > stack.height - water.inside)
    wall, height, active = stack.wall, band[1] - band[0], active_coefficient(stack, band[0])
    coefficient, unit_weight = lateral_coefficient(stack, active, depth), fills.weights_over(wall, depth, found.slope)
    static = impact.static_load.on_arrays(coefficient, unit_weight, depth + found.slope, spacing, height)
    if strips := strip_stress.in_an_impact(wall, loads):
        static = strip_stress.on_one_with.on_arrays(static, strips_on_layers(stack, strips, active, IMPACT), spacing)
    traffic = impact.traffic_load.on_arrays(
        loads.value("impact_traffic_factor"), coefficient, found.traffic, spacing, height
    )
    factor = loads.value("impact_rupture_factor") if "impact_rupture_factor" in loads else 1.0
    demand = impact.rupture_demand.on_arrays(static, traffic, breaking, spacing)
    score_strength(sheet, stack, IMPACT, demand, factor, unknown=wet)
    factor = stack.of(lambda m: m.pullout_factors["impact"].value)
    stress = submerged(stack, layers.overburden.on_arrays(fills.weights_over(wall, depth, 0.0), depth), water)
    capacity = pullout(stack, factor, found.friction, stress, stack.layer_length)
    if any(material.product.kind == "bar mat" for material in stack.materials):
        wire = stack.of(lambda m: reinforcement.wire_diameter(wire_area(m.product.wire_size)))
        wires = stack.of(lambda m: m.product.wires)
        of_mats = impact.mat_pullout.on_arrays(factor, found.friction, stress, wire, wires, stack.layer_length)
        capacity = np.where(stack.of(lambda m: m.product.kind == "bar mat"), of_mats, capacity)
    sheet.compare_layers(
        IMPACT, "pullout", unless(wet, impact.pullout_demand.on_arrays(static, pulling, spacing)), capacity, True
    )


def score_panel(sheet: ScoreSheet, stack: WallStack, underside: float | None) -> None:
    assert stack.wall.panel
    # The capacities do not depend on where the layers lie.
    checks = panel.check_panel(stack.wall.panel, (0.0, 1.0), underside, stack.loads).checks
    capacities = [checks[subject.id].capacity for subject in (panel.BENDING, panel.SHEAR)]
    demands: tuple[Values, Values] = math.nan, math.nan
    if underside is not None and None not in capacities and len(stack.depth) > 1:
        bands = [
            (given.value, start, end) for given, start, end in impact.pressure_bands(stack.loads, "rupture", underside)
        ]
        demands = _strip_peaks(bands, stack.depth[0], stack.depth[1])
    for subject, demand, capacity in zip((panel.BENDING, panel.SHEAR), demands, capacities, strict=True):
        sheet.compare(subject, unless(stack.count < 2, demand), capacity or 0.0)


def _strip_peaks(bands: list[tuple[float, float, float]], first: Values, second: Values) -> tuple[Values, Values]:
    """The greatest moment and shear of `panel.strip_forces`. They lie at a support, or where the shear is zero."""
    whole = sum(pressure * (end - start) for pressure, start, end in bands)
    about_the_top = sum(pressure * (end - start) * (start + end) / 2 for pressure, start, end in bands)
    upper = whole - (about_the_top - whole * first) / (second - first)
    candidates, above = [first, second], 0.0
    for pressure, start, end in bands:
        candidates.append(np.minimum(np.maximum(start + (upper - above) / (pressure or math.inf), start), end))
        above += pressure * (end - start)
    depths = np.array(candidates)
    load: Values = 0.0
    moment = upper * np.maximum(depths - first, 0.0) + (whole - upper) * np.maximum(depths - second, 0.0)
    for pressure, start, end in bands:
        height = np.minimum(np.maximum(depths, start), end) - start
        load, moment = load + pressure * height, moment - pressure * height * (depths - start - height / 2)
    return abs(moment).max(0), abs(np.array([load[0], upper - load[0], upper - load[1], whole - load[1]])).max(0)
