"""Seismic checks of the layers, their connections and a block facing (GEC 11, 7.1.2 and 7.1.3)."""

from dataclasses import dataclass

from copestone.core.calc.formula import formula
from copestone.core.calc.kinds import Length, LineLoad, MomentPerLength, Number, Pressure, Size, Tension, UnitWeight
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Working, say
from copestone.core.engine.components import BLOCK_FACING, SEISMIC
from copestone.core.engine.wall import active_mass, fills, layers, seismic_thrust, site, strip_stress
from copestone.core.engine.wall.cases import layer_subject
from copestone.core.engine.wall.layers import LayerState
from copestone.core.model.wall import Wall
from copestone.core.units import dimensions as dim

SOURCE = "GEC 11, 7.1.2"
FACING = "GEC 11, 7.1.3"
TOPPLING = BLOCK_FACING.check("toppling", "Toppling of the top blocks", FACING).under(SEISMIC)
SHEAR_KEYS = BLOCK_FACING.check("shear_keys", "Connection by more than friction", FACING, rule=True).under(SEISMIC)


@formula(
    "W_f", "Weight of the blocks", gamma_u="the blocks' unit weight", W_u="their depth, front to back", h="their height"
)
def blocks_weight(gamma_u: UnitWeight, W_u: Size, h: Length) -> LineLoad:
    return gamma_u * W_u * h


@formula(
    "t_md",
    "Inertial force of the active zone, on each layer",
    "GEC 11 Eq. 7-10 and 7-11",
    W_f="the weight of a block facing, zero here",
    n="the number of layers",
)
def dynamic_load(k_av: Number, W_a: LineLoad, W_f: LineLoad, n: Number) -> Tension:
    return k_av * (W_a + W_f) / n


@formula("t_u", "Static and seismic load per length of wall", "GEC 11 Eq. 7-12")
def total_load(t_max: Tension, t_md: Tension) -> Tension:
    return t_max + t_md


@formula("t_md", "Seismic load, with the vertical acceleration acting downward", PROGRAM_ASSUMPTION)
def with_vertical(t_md: Tension, k_v: Number, t_max: Tension) -> Tension:
    return t_md + k_v * t_max


@formula("sigma_v_EQ", "Vertical stress, with the vertical acceleration acting upward", PROGRAM_ASSUMPTION)
def lightened(sigma_v: Pressure, k_v: Number) -> Pressure:
    return sigma_v * (1 - k_v)


@formula("F_star_EQ", "Seismic pullout friction factor", "GEC 11 Eq. 7-16")
def seismic_friction(F_star: Number) -> Number:
    return 0.8 * F_star


@formula("S_r", "Required ultimate strength, with no creep reduction on the seismic load", "GEC 11 Eq. 7-13 to 7-15")
def geosynthetic_demand(t_max: Tension, t_md: Tension, RF_CR: Number, RF_ID: Number, RF_D: Number) -> Tension:
    return (t_max * RF_CR + t_md) * RF_ID * RF_D


@formula(
    "S_r",
    "Required ultimate strength",
    "GEC 11 Eq. 7-17 to 7-19",
    m="1 for a mechanical connection, and 0.8 for one that relies on friction",
)
def connection_demand(t_max: Tension, t_md: Tension, CR_cr: Number, CR_u: Number, RF_D: Number, m: Number) -> Tension:
    return (t_max / CR_cr + t_md / CR_u) * RF_D / m


@formula("φT", "Factored ultimate strength", "GEC 11 Eq. 7-15")
def geosynthetic_capacity(phi: Number, T_ult: Tension, R_c: Number) -> Tension:
    return phi * T_ult * R_c


@formula("M_u", "Overturning moment about the top layer, with all forces at mid-height", PROGRAM_ASSUMPTION)
def toppling_moment(
    K_AE: Number, gamma: UnitWeight, z: Length, gamma_EQ: Number, q: Pressure, k_av: Number, W_f: LineLoad
) -> MomentPerLength:
    return (K_AE * (0.5 * gamma * z + gamma_EQ * q) * z + k_av * W_f) * z / 2


@formula(
    "M_r", "Resisting moment of the blocks about their outer edge", PROGRAM_ASSUMPTION, W_u="their depth, front to back"
)
def righting_moment(W_f: LineLoad, W_u: Size) -> MomentPerLength:
    return W_f * W_u / 2


@formula("M_u", "With the strip loads, each at two thirds of the height", PROGRAM_ASSUMPTION, t_max="their load")
def toppling_with_strips(M_u: MomentPerLength, t_max: Tension, z: Length) -> MomentPerLength:
    return M_u + 2 * t_max * z / 3


@dataclass(frozen=True)
class SeismicLayers:
    """Each layer's static and seismic load per length of wall, with its steps."""

    loads: tuple[tuple[LayerState, float, Working], ...]


def check_seismic_layers(results: Results, wall: Wall, states: tuple[LayerState, ...]) -> None:
    if reason := site.why_not_applicable(wall):
        for state in states:
            for mode in ("rupture", "pullout"):
                results.incomplete(layer_subject(state.number, SEISMIC, mode, SOURCE), reason)
        return
    shaking = site.shaking(wall)
    results.report("seismic.kmax", shaking.peak)
    results.report("seismic.kav", shaking.mean)
    if not states:
        return
    common = Working(shaking.steps)
    assert wall.seismic
    kinds, kv = {state.material.is_steel for state in states}, wall.seismic.kv
    weight = max(float(active_mass.weight(wall, wall.height, wall.reinforcement_length, steel)) for steel in kinds)
    plain = (
        kinds == {True} and not (wall.slope_angle or wall.top_fill) and 0.3 * wall.height <= wall.reinforcement_length
    )
    title = "Weight of the active zone, " + ("0.225 γ H²" if plain else "which is La wide at each depth")
    title += ", plus the permanent loads on it" if wall.strip_loads else ""
    soil = common.given("W_a", title, weight, dim.LINE_LOAD, "Drawing")
    facing = common(blocks_weight, wall.blocks.unit_weight, wall.blocks.depth, wall.height) if wall.blocks else 0.0
    dynamic = common(dynamic_load, shaking.mean, soil, facing, len(states))
    totals = []
    for state in states:
        material = state.material
        loading = Working(state.load_steps + common)
        steps = Working(loading)
        most = loading(with_vertical, dynamic, kv, state.load) if kv else dynamic
        work = Working(loading)
        total = work(total_load, state.load, most)
        totals.append((state, total, Working(work)))
        if material.is_steel:
            demand = state.share(work, total)
            layers.check_strength(results, state, SEISMIC, SOURCE, demand, work, material.rupture_factors["seismic"])
        else:
            _geosynthetic(results, state, loading, most)
        demand = state.share(steps, steps(total_load, state.load, dynamic))
        work = Working(steps + state.pullout_steps)
        friction = work(seismic_friction, state.friction)
        stress = work(lightened, state.stress, kv) if kv else state.stress
        capacity = material.pullout(work, material.pullout_factors["seismic"], friction, stress, state.embedded)
        results.compare(
            layer_subject(state.number, SEISMIC, "pullout", SOURCE), demand, capacity, material.dimension, work
        )
    results.attach(SeismicLayers(tuple(totals)))
    if wall.blocks:
        _block_facing(results, wall, states, shaking)


def _geosynthetic(results: Results, state: LayerState, steps: Working, dynamic: float) -> None:
    product = state.material.product

    def compare(mode: str, source: str, work: Working, demand: float) -> None:
        factor = work.take(state.material.rupture_factors["seismic"])
        capacity = work(geosynthetic_capacity, factor, product.ultimate_strength, product.coverage)
        results.compare(layer_subject(state.number, SEISMIC, mode, source), demand, capacity, dim.TENSION, work)

    work = Working(steps)
    reductions = (product.creep_factor, product.installation_factor, product.durability_factor)
    compare("rupture", SOURCE, work, work(geosynthetic_demand, state.load, dynamic, *reductions))
    if long_term := product.connection_ratio:
        work, short_term = Working(steps), product.short_term_connection_ratio or long_term
        share = 1.0 if product.connection == "mechanical" else 0.8
        demand = work(connection_demand, state.load, dynamic, long_term, short_term, product.durability_factor, share)
        compare("connection", FACING, work, demand)


def _block_facing(results: Results, wall: Wall, states: tuple[LayerState, ...], shaking: site.GroundMotion) -> None:
    blocks, site_data, fill = wall.blocks, wall.seismic, fills.weaker_fill(wall)
    assert blocks and site_data
    for product in dict.fromkeys(state.material.product for state in states):
        if not product.is_steel and product.connection == "friction":
            results.fail(
                SHEAR_KEYS, say("“{}” is connected by friction alone; it needs shear keys or pins.", product.name)
            )
    if not seismic_thrust.has_solution(
        fill.friction_angle, 0.0, shaking.mean / min(site.gravities(wall)), wall.slope_angle
    ):
        results.incomplete(TOPPLING, "Mononobe-Okabe has no solution for the fill behind the top blocks.")
        return
    work, depth = Working(shaking.steps), states[0].layer.depth
    # With kv acting upward every weight is less by one factor, so the acceleration is divided by it instead.
    mean = shaking.mean / (1 - site_data.kv)
    if site_data.kv:
        work.given("k_av", "Average acceleration, divided by 1 − kv", mean, dim.NUMBER, PROGRAM_ASSUMPTION)
    angle = work(seismic_thrust.inertia_angle.named("xi", k_h="k_av"), mean)
    relation = seismic_thrust.mononobe_okabe.named("K_AE", phi_b="phi_r")
    coefficient = work(relation, fill.friction_angle, 0.0, angle, wall.slope_angle)
    weight = work(blocks_weight, blocks.unit_weight, blocks.depth, depth)
    traffic = (site_data.live_load_factor, layers.traffic_on_zone(wall))
    demand = work(
        toppling_moment, coefficient, fills.weight_over(work, wall, depth, 0.0), depth, *traffic, mean, weight
    )
    if wall.strip_loads:
        found = strip_stress.on_layer(work, wall, wall.strip_loads, (0.0, depth), 0.0, coefficient, 1.0, 1.0)
        if load := strip_stress.add_to(work, 0.0, found, strip_stress.unfactored(site_data.live_load_factor)):
            demand = work(toppling_with_strips, demand, load, depth)
    results.compare(TOPPLING, demand, work(righting_moment, weight, blocks.depth), dim.MOMENT_PER_LENGTH, work)
