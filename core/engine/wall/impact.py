"""The layers under a vehicle's impact, by each basis."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, assert_never

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import greatest, pi, tan, total
from copestone.core.calc.kinds import (
    Angle,
    Force,
    Length,
    Lengths,
    Number,
    Pressure,
    Pressures,
    Size,
    Tension,
    UnitWeight,
)
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Given, Message, Value, Working, say
from copestone.core.engine.components import IMPACT, INTERNAL, RAIL
from copestone.core.engine.loads import Loads
from copestone.core.engine.wall import batter, fills, layers, reinforcement, strip_stress
from copestone.core.engine.wall.cases import WATER, LoadCase, layer_subject
from copestone.core.engine.wall.layers import LayerState, check_strength
from copestone.core.model.barrier import PostAndBeam
from copestone.core.model.bases import gec_11
from copestone.core.model.bases.record import LayerImpact
from copestone.core.model.materials import wire_area
from copestone.core.model.wall import Wall
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import DEG, FT

MODES = ("rupture", "pullout")
NCHRP = "NCHRP 663, 7.2"
GEC = "GEC 11, 7.2.1"
CLEAR = INTERNAL.check("clearance", "Top layer below the slab", rule=True, shows=("layer.1",)).under(IMPACT)
SETBACK = RAIL.check("setback", "Distance from the face", "GEC 11, 7.2.2", rule=True)
POST_DEPTH = RAIL.check("post_depth", "Depth of the posts", "GEC 11, 7.2.2", rule=True)
STIFF_STRIP = 16 * FT
# An entered tributary height is ignored below this fraction of the height that the layer spacing gives.
_MINIMUM_TRIBUTARY_FRACTION = 0.6


@formula("F_s", "Static load", "NCHRP 663 Eq. 7-6", z="the layer's depth, plus any S_eq")
def static_load(K_r: Number, gamma: UnitWeight, z: Length, S_h: Length, h_t: Length) -> Force:
    return K_r * gamma * z * S_h * h_t


@formula("F_LL", "Load from traffic", PROGRAM_ASSUMPTION)
def traffic_load(gamma_LL: Number, K_r: Number, q: Pressure, S_h: Length, h_t: Length) -> Force:
    return gamma_LL * K_r * q * S_h * h_t


@formula("Q_d", "Impact load per length of wall", "NCHRP 663 Eq. 7-6")
def pressure_load(p_d: Pressure, h_t: Length) -> Tension:
    return p_d * h_t


@formula(
    "Q_d",
    "Area of the pressure diagram over the tributary zone, which governs",
    PROGRAM_ASSUMPTION,
    p_i="each pressure of the diagram",
    h_i="its height within the tributary zone",
)
def diagram_load(p_i: Pressures, h_i: Lengths) -> Tension:
    return total(p * h for p, h in zip(p_i, h_i, strict=True))


@formula("l_1", "Depth of influence of the impact", "NCHRP 663, 2.3.1", B="the slab's width")
def influence_depth(B: Length, phi_r: Angle) -> Length:
    return B * tan(45 * DEG + phi_r / 2)


@formula("p_d", "Impact pressure at the layer", "NCHRP 663 Eq. 2-3", z_s="the depth of the slab's underside")
def triangular_pressure(L_s: Force, l_d: Length, l_1: Length, z: Length, z_s: Length) -> Pressure:
    return 2 * L_s / (l_d * l_1) * greatest(1 - greatest(z - z_s, 0) / l_1, 0)


@formula("T_u", "Demand in pullout", "NCHRP 663 Eq. 7-5 and 7-10", Q_d="the impact load, zero at this depth")
def pullout_demand(F_s: Force, Q_d: Tension, S_h: Length) -> Force:
    return F_s + Q_d * S_h


@formula(
    "T_u",
    "Demand in rupture",
    "NCHRP 663 Eq. 7-13 and 7-19",
    F_LL="the load from traffic, zero here",
    Q_d="the impact load, zero at this depth",
)
def rupture_demand(F_s: Force, F_LL: Force, Q_d: Tension, S_h: Length) -> Force:
    return F_s + F_LL + Q_d * S_h


@formula(
    "φP",
    "Pullout resistance of a mat's longitudinal wires",
    "NCHRP 663 Eq. 7-8",
    n="the number of longitudinal wires",
    L="the layer's whole length",
)
def mat_pullout(phi: Number, F_star: Number, sigma_v: Pressure, D: Size, n: Number, L: Length) -> Force:
    return phi * F_star * sigma_v * pi * D * n * L


@formula("t_u", "Static and impact load per length of wall", "GEC 11 Eq. 7-20a")
def with_line_load(t_max: Tension, Q_d: Tension) -> Tension:
    return t_max + Q_d


@formula(
    "sigma_v",
    "Vertical stress, with traffic",
    GEC,
    z_p="the average depth of fill over the layer",
    q="the traffic, counted only where it covers the whole layer",
)
def overburden_with_traffic(gamma: UnitWeight, z_p: Length, q: Pressure) -> Pressure:
    return gamma * z_p + q


class Above(NamedTuple):
    """What stands on the wall, as it affects the layers. `underside` is the depth of the slab's underside.

    `at_the_facing` is its depth just behind the facing. No layer can lie above `clear`: it would meet the concrete, or
    pass over the panel.
    """

    underside: float | None = None
    slab_width: float = 0.0
    method: str = "pressure"
    with_pavement: bool = False
    rail: PostAndBeam | None = None
    at_the_facing: float | None = None
    clear: float = 0.0


@dataclass
class ImpactDiagram:
    """For each mode: (pressure, depth) along its diagram, or (load per length, depth) at each layer."""

    pressures: dict[str, list[tuple[float, float]]] = field(default_factory=dict)
    line_loads: dict[str, list[tuple[float, float]]] = field(default_factory=dict)


# The impact per length of wall on one layer, from: the working, the mode, the layer, and its band.
Impact = Callable[[Working, str, LayerState, tuple[float, float]], float]


class _Loading(NamedTuple):
    """One way of distributing the impact to the layers. `steps` go into the calculation of every layer."""

    impact: Impact
    diagram: ImpactDiagram
    steps: tuple[Given, ...]
    # If not, a layer with an entered tributary height can be checked without one.
    needs_slab: bool


def check_impact(
    results: Results, wall: Wall, states: tuple[LayerState, ...], above: Above, loads: Loads, case: LoadCase
) -> None:
    if above.rail:
        _rail(results, above.rail)
        covered = gec_11.BASIS.levels
        if loads.level is None or loads.level in covered:
            _by_gec_11(results, wall, states, case, lambda mode, number: loads["rail_line_load"])
        else:
            highest, asked = gec_11.BASIS.level_name(covered[-1]), loads.basis.level_name(loads.level)
            beyond = say("GEC 11 covers a post-and-beam rail up to {}, not {}.", highest, asked)
            _incomplete(results, states[:2], beyond)
        return
    if above.underside is not None and states:
        underside = Given("z_s", "Depth to the slab's underside or the panel's top", above.clear, dim.LENGTH, "Drawing")
        results.require(CLEAR, underside, Given("z", "Depth of layer 1", states[0].layer.depth, dim.LENGTH, "Entered"))
        if wall.backslope:
            results.warn("A moment slab stands on a wall with a backslope. The impact methods assume level ground.")
    if loads.level is None and above.underside is None:
        return
    if reason := loads.not_covered:
        _incomplete(results, states[:2], reason)
    else:
        _check_layers(results, wall, states, above, loads, case)
    if len(states) == 1:
        results.warn("The wall has one layer. The impact methods were developed for walls with two or more.")


def uses_slab_width(method: LayerImpact) -> bool:
    match method:
        case LayerImpact.TRIANGLE:
            return True
        case LayerImpact.PRESSURE_BANDS | LayerImpact.LINE_LOADS:
            return False
        case _:
            assert_never(method)


def _check_layers(
    results: Results, wall: Wall, states: tuple[LayerState, ...], above: Above, loads: Loads, case: LoadCase
) -> None:
    method = loads.basis.layer_impact
    match method:
        case LayerImpact.PRESSURE_BANDS:
            if loads.basis.offers_line_load_method and above.method == "line load":
                loading = _line_loads(results, loads)
            else:
                loading = _pressures(above.underside or 0.0, loads)
            _by_nchrp_663(results, wall, states, above, loads, case, loading)
        case LayerImpact.TRIANGLE:
            _by_nchrp_663(results, wall, states, above, loads, case, _triangle(wall, above, loads))
        case LayerImpact.LINE_LOADS:
            if above.with_pavement:
                results.assume(f"The slab is cast with a concrete pavement, so the layers take no impact ({GEC}).")
            else:
                _by_gec_11(results, wall, states, case, lambda mode, number: loads[f"{mode}_line_load_{number}"])
        case _:
            assert_never(method)


def _incomplete(results: Results, states: tuple[LayerState, ...], reason: Message | str) -> None:
    for state in states:
        for mode in MODES:
            results.incomplete(layer_subject(state.number, IMPACT, mode, NCHRP), reason)


def _rail(results: Results, rail: PostAndBeam) -> None:
    for subject, needed, provided in ((SETBACK, 3 * FT, rail.setback), (POST_DEPTH, 5 * FT, rail.post_depth)):
        minimum = Given("d_min", "Minimum required", needed, dim.LENGTH, subject.source)
        results.require(subject, minimum, Given("d", subject.title, provided, dim.LENGTH, "Entered"))
    if not rail.clears_reinforcement:
        results.warn("The posts may meet the reinforcement. Space them to miss it, or design for the obstruction.")
    results.not_checked("The post-and-beam rail itself.")


def _submerged(work: Working, stress: float, wall: Wall, depth: float, case: LoadCase) -> float:
    return work(layers.buoyant_overburden, stress, WATER, depth, wall.height - case.inside) if case.wet else stress


def _by_gec_11(
    results: Results,
    wall: Wall,
    states: tuple[LayerState, ...],
    case: LoadCase,
    line_load: Callable[[str, int], Given],
) -> None:
    diagram = ImpactDiagram()
    for state in states[:2]:
        material, depth = state.material, state.layer.depth
        for mode in MODES:
            work = Working(state.load_steps)
            impact = work.take(line_load(mode, state.number))
            diagram.line_loads.setdefault(mode, []).append((impact, depth))
            demand = state.share(work, work(with_line_load, state.load, impact))
            if mode == "rupture":
                check_strength(results, state, IMPACT, GEC, demand, work, material.rupture_factors["impact"])
                continue
            work += state.friction_steps
            above, traffic = layers.mean_rise(wall, 0, state.length), 0 if wall.traffic_from else wall.traffic
            stress = work(overburden_with_traffic, fills.weight_over(work, wall, depth, above), depth + above, traffic)
            stress = _submerged(work, stress, wall, depth, case)
            capacity = material.pullout(work, material.pullout_factors["impact"], state.friction, stress, state.length)
            results.compare(layer_subject(state.number, IMPACT, mode, GEC), demand, capacity, material.dimension, work)
    results.attach(diagram)


def _by_nchrp_663(
    results: Results,
    wall: Wall,
    states: tuple[LayerState, ...],
    above: Above,
    loads: Loads,
    case: LoadCase,
    loading: _Loading,
) -> None:
    strips, top, basis = strip_stress.in_an_impact(wall, loads), above.underside, loads.basis.name
    impact, diagram, common = loading.impact, loading.diagram, Working(loading.steps)
    results.attach(diagram)
    active = batter.active_coefficient(common, wall, wall.reinforced_fill)
    slope = layers.equivalent_surcharge(common, wall)
    name = "impact_rupture_factor"
    factor = loads[name] if name in loads else Given("phi", "φ, impact rupture", 1.0, dim.NUMBER, NCHRP)
    limits = layers.bands([state.layer.depth for state in states], top or 0.0, wall.height)
    for state, band in zip(states, limits, strict=False):
        if top is not None:
            state = _with_valid_tributary_height(results, state, band)
        layer, material = state.layer, state.material
        loaded = state.number <= 2 or (top is not None and band[0] < _reach(diagram))
        if not material.product.is_steel:
            if loaded:
                reason = f"{basis} covers steel reinforcement only. For a geosynthetic, use the GEC 11 basis."
                _incomplete(results, (state,), reason)
            continue
        if top is None and (layer.tributary_height is None or loading.needs_slab):
            if loaded:
                _incomplete(results, (state,), f"{basis} needs a moment slab. Draw one, or use the GEC 11 basis.")
            continue
        if loaded and layer.depth > wall.height - case.inside:
            reason = f"This layer is below the groundwater, and {basis} is for drained fill. Use the GEC 11 basis."
            _incomplete(results, (state,), reason)
            continue
        steps = Working(common)
        spacing = layer.spacing or 0.0
        height = layer.tributary_height or band[1] - band[0]
        steps.given("h_t", "Tributary height", height, dim.LENGTH, "Entered" if layer.tributary_height else "Drawing")
        own = active
        if wall.top_fill and band[0] < wall.top_fill.thickness:
            own = batter.active_coefficient(steps, wall, fills.weaker_fill(wall))
        coefficient = steps(reinforcement.lateral_coefficient, own, *material.ratios, layer.depth)
        unit_weight = fills.weight_over(steps, wall, layer.depth, slope)
        static = steps(static_load, coefficient, unit_weight, layer.depth + slope, spacing, height)
        if strips:
            found = strip_stress.on_layer(steps, wall, strips, state.band, state.length, own, *material.ratios)
            if extra := strip_stress.add_to(steps, 0.0, found, strip_stress.factors(wall, loads, IMPACT)):
                static = steps(strip_stress.on_one_with, static, extra, spacing)
        results.report(f"layers.{state.number}.impact.static_load", static, dim.FORCE)

        work = Working(steps)
        traffic = layers.traffic_on_zone(wall)
        if traffic:
            traffic = work(
                traffic_load, work.take(loads["impact_traffic_factor"]), coefficient, traffic, spacing, height
            )
        demand = work(rupture_demand, static, traffic, impact(work, "rupture", state, band), spacing)
        check_strength(results, state, IMPACT, NCHRP, demand, work, factor)

        work = Working(steps)
        demand = work(pullout_demand, static, impact(work, "pullout", state, band), spacing)
        capacity = _whole_length_pullout(results, work, wall, state, case)
        results.compare(layer_subject(state.number, IMPACT, "pullout", NCHRP), demand, capacity, dim.FORCE, work)
        if state.number <= 2 and material.product.kind.endswith("strip") and state.length >= STIFF_STRIP - 1e-6:
            warning = "Strips of {} or more are stiff enough that one cracked a panel in a test (NCHRP 663, 7.4.2)."
            results.warn(say(warning, Value(STIFF_STRIP, dim.LENGTH)))


def _with_valid_tributary_height(results: Results, state: LayerState, band: tuple[float, float]) -> LayerState:
    """An entered tributary height may not leave much of the impact pressure unassigned to any layer."""
    entered = state.layer.tributary_height
    if entered is None or entered >= _MINIMUM_TRIBUTARY_FRACTION * (band[1] - band[0]):
        return state
    warning = "Layer {}'s entered tributary height is far less than the layer spacing gives, so it is ignored."
    results.warn(say(warning, str(state.number)))
    return state._replace(layer=state.layer.but(tributary_height=None))


def _reach(diagram: ImpactDiagram) -> float:
    return max((points[-1][1] for points in diagram.pressures.values()), default=0.0)


def _whole_length_pullout(results: Results, work: Working, wall: Wall, state: LayerState, case: LoadCase) -> float:
    product, depth, factor = state.material.product, state.layer.depth, state.material.pullout_factors["impact"]
    work += state.friction_steps
    stress = work(layers.overburden, fills.weight_over(work, wall, depth, 0.0), depth)
    stress = _submerged(work, stress, wall, depth, case)
    if product.kind != "bar mat":
        return state.material.pullout(work, factor, state.friction, stress, state.length)
    results.assume(
        "Under impact, a mat's pullout resistance uses π D n in place of 2 b (NCHRP 663 Eq. 7-8). "
        "That is several times less than GEC 11 gives."
    )
    wire = work(reinforcement.wire_diameter, wire_area(product.wire_size))
    return work(mat_pullout, work.take(factor), state.friction, stress, wire, product.wires, state.length)


def _height(state: LayerState, band: tuple[float, float]) -> float:
    return state.layer.tributary_height or band[1] - band[0]


def pressure_bands(loads: Loads, mode: str, top: float) -> list[tuple[Given, float, float]]:
    """Each pressure of the diagram, with the depths between which it acts."""
    middle = top + loads.value("band_1")
    return [
        (loads[f"{mode}_pressure_1"], top, middle),
        (loads[f"{mode}_pressure_2"], middle, middle + loads.value("band_2")),
    ]


def _pressures(top: float, loads: Loads) -> _Loading:
    diagram = ImpactDiagram()
    steps = {mode: pressure_bands(loads, mode, top) for mode in MODES}
    for mode, parts in steps.items():
        diagram.pressures[mode] = [(given.value, depth) for given, *depths in parts for depth in depths]

    def impact(work: Working, mode: str, state: LayerState, band: tuple[float, float]) -> float:
        own = steps[mode][state.number - 1][0] if state.number <= 2 else None
        within = [(given, min(end, band[1]) - max(start, band[0])) for given, start, end in steps[mode]]
        within = [(given, height) for given, height in within if height > 0 and not state.layer.tributary_height]
        pressures, heights = [given.value for given, _ in within], [height for _, height in within]
        if diagram_load(pressures, heights) > (own.value * _height(state, band) if own else 0.0) * (1 + 1e-9):
            work += [given for given, _ in within]
            return work(diagram_load, pressures, heights)
        return work(pressure_load, work.take(own), _height(state, band)) if own else 0.0

    return _Loading(impact, diagram, (loads["band_1"], loads["band_2"]), needs_slab=False)


def _line_loads(results: Results, loads: Loads) -> _Loading:
    diagram = ImpactDiagram()

    def impact(work: Working, mode: str, state: LayerState, band: tuple[float, float]) -> float:
        if state.number > 2:
            return 0.0
        if (name := f"{mode}_line_load_{state.number}") in loads:
            load = work.take(loads[name])
        else:
            results.assume("Each line load is taken as the pressure diagram's area over its band.")
            pressure, height = loads[f"{mode}_pressure_{state.number}"], loads[f"band_{state.number}"]
            load = work(pressure_load.named("Q_d", h_t=height.symbol), work.take(pressure), work.take(height))
        diagram.line_loads.setdefault(mode, []).append((load, state.layer.depth))
        return load

    return _Loading(impact, diagram, (), needs_slab=False)


def _triangle(wall: Wall, above: Above, loads: Loads) -> _Loading:
    top, diagram, common = above.underside or 0.0, ImpactDiagram(), Working()
    load = common.take(loads["static_load"])
    reach = common(influence_depth, max(above.slab_width, 1e-3), wall.reinforced_fill.friction_angle)
    for mode in MODES if above.underside is not None else ():
        peak = triangular_pressure(load, loads.value(f"{mode}_spread"), reach, top, top)
        diagram.pressures[mode] = [(peak, top), (0.0, top + reach)]

    def impact(work: Working, mode: str, state: LayerState, band: tuple[float, float]) -> float:
        work += common
        pressure = work(triangular_pressure, load, work.take(loads[f"{mode}_spread"]), reach, state.layer.depth, top)
        return work(pressure_load, pressure, _height(state, band))

    return _Loading(impact, diagram, (), needs_slab=True)
