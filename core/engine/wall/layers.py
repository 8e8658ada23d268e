"""Each layer under static load: rupture, pullout and connection (GEC 11, 4.4)."""

import math
from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import greatest, least, tan
from copestone.core.calc.kinds import Angle, Length, Number, Pressure, Tension, UnitWeight
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Given, Value, Working, say
from copestone.core.calc.subjects import LimitState
from copestone.core.engine.components import EXTERNAL, INTERNAL, SEISMIC, STATIC
from copestone.core.engine.loads import Loads, loads_for
from copestone.core.engine.wall import batter, fills, reinforcement, strip_stress
from copestone.core.engine.wall.cases import WATER, LoadCase, layer_subject
from copestone.core.engine.wall.reinforcement import CHAPTER_4, Material
from copestone.core.engine.wall.strip_stress import StripStress
from copestone.core.memo import constant
from copestone.core.model.materials import Product
from copestone.core.model.section import Section
from copestone.core.model.wall import Layer, Wall
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import DEG

MINIMUM_LENGTH = EXTERNAL.check("least_length", "Minimum length", CHAPTER_4, rule=True)
SPACING = EXTERNAL.check("layer_spacing", "Spacing of layers", CHAPTER_4, rule=True)
TOP_LAYER = EXTERNAL.check("top_layer", "Fill above the top layer", PROGRAM_ASSUMPTION, rule=True, shows=("layer.1",))
EMBEDDED = EXTERNAL.check("embedded_length", "Length beyond the active zone", CHAPTER_4, rule=True, shows=("active",))
COVERAGE = EXTERNAL.check("coverage", "Strips and mats fit their spacing", rule=True)
NO_LAYERS = INTERNAL.check("", "Layers").under(STATIC)


@formula("S_eq", "Equivalent surcharge height of the backslope", CHAPTER_4)
def slope_surcharge(H: Length, beta: Angle) -> Length:
    return 0.35 * H * tan(beta)


@formula(
    "sigma_h",
    "Lateral pressure",
    CHAPTER_4,
    S_eq="the backslope's equivalent surcharge height, zero here",
    q="the traffic on the reinforced zone",
)
def lateral_pressure(K_r: Number, gamma: UnitWeight, z: Length, S_eq: Length, q: Pressure) -> Pressure:
    return K_r * (gamma * (z + S_eq) + q)


@formula("sigma_h_w", "Lateral pressure, less buoyancy", "GEC 11, 7.3")
def buoyant_pressure(sigma_h: Pressure, K_r: Number, gamma_w: UnitWeight, z: Length, z_w: Length) -> Pressure:
    return sigma_h - K_r * gamma_w * greatest(z - z_w, 0)


@formula("t_max", "Factored load per length of wall", CHAPTER_4)
def band_load(gamma_EV: Number, sigma_t: Pressure, sigma_b: Pressure, z_t: Length, z_b: Length) -> Tension:
    return gamma_EV * (sigma_t + sigma_b) * (z_b - z_t) / 2


@formula(
    "t_max_w",
    "Load with the unbalanced water pressure on the face",
    PROGRAM_ASSUMPTION,
    z_o="the depth to the water in front",
)
def with_head(t_max: Tension, gamma_w: UnitWeight, z_t: Length, z_b: Length, z_w: Length, z_o: Length) -> Tension:
    return t_max + gamma_w * greatest(least(z_b, z_o) - z_w, 0) * (z_b - z_t)


@formula("H_1", "Height of the active zone", CHAPTER_4)
def active_height(H: Length, beta: Angle) -> Length:
    return H / (1 - 0.3 * tan(beta))


@formula("L_a", "Length in the active zone", CHAPTER_4, H_1="H, under level ground")
def steel_active_length(H_1: Length, H: Length, z: Length) -> Length:
    return least(0.3 * H_1, 0.6 * (H - z))


@formula("L_a", "Length in the active zone", CHAPTER_4)
def geosynthetic_active_length(H: Length, z: Length, phi_r: Angle) -> Length:
    return (H - z) * tan(45 * DEG - phi_r / 2)


@formula("L_e", "Length beyond the active zone", CHAPTER_4, L="the layer's length")
def embedded_length(L: Length, L_a: Length) -> Length:
    return greatest(L - L_a, 0)


@formula("sigma_v", "Vertical stress, without traffic", CHAPTER_4, z_p="the depth of fill over the layer")
def overburden(gamma: UnitWeight, z_p: Length) -> Pressure:
    return gamma * z_p


@formula("sigma_v_w", "Vertical stress, less buoyancy", "GEC 11, 7.3")
def buoyant_overburden(sigma_v: Pressure, gamma_w: UnitWeight, z: Length, z_w: Length) -> Pressure:
    return sigma_v - gamma_w * greatest(z - z_w, 0)


@formula("L_min", "Minimum length of reinforcement", CHAPTER_4)
def minimum_length(k_L: Number, H: Length, L_0: Length) -> Length:
    return greatest(k_L * H, L_0)


def shortest_allowed(section: Section, height: float) -> float:
    loads = loads_for(section)
    return minimum_length(loads.value("minimum_length_ratio"), height, loads.value("minimum_length"))


_EDGES = [
    (
        reinforcement.lateral_coefficient.named(
            f"K_r_{end}", f"Lateral pressure coefficient, {name} of the tributary zone", z=f"z_{end}"
        ),
        lateral_pressure.named(f"sigma_{end}", f"Lateral pressure, {name} of the tributary zone", z=f"z_{end}"),
        buoyant_pressure.named(f"sigma_{end}_w", sigma_h=f"sigma_{end}", z=f"z_{end}"),
    )
    for end, name in (("t", "top"), ("b", "bottom"))
]


class LayerState(NamedTuple):
    """A layer's static load per length of wall, and the terms of its pullout resistance, with their steps.

    `pressures` are the fill's and the traffic's at the edges of the band, and `strips` what each strip load adds.
    """

    number: int
    layer: Layer
    material: Material
    length: float
    band: tuple[float, float]
    pressures: tuple[float, float]
    load: float
    load_steps: Working
    friction: float
    friction_steps: Working
    embedded: float
    stress: float
    pullout_steps: Working
    strips: tuple[StripStress, ...]

    def share(self, work: Working, load: float) -> float:
        """`load` per length of wall, as this layer's results are given."""
        return work(reinforcement.on_one, load, self.layer.spacing or 0.0) if self.material.is_steel else load


@dataclass(frozen=True)
class Layers:
    states: tuple[LayerState, ...]


def traffic_on_zone(wall: Wall) -> float:
    return wall.traffic_surcharge if wall.traffic_from < wall.reinforcement_length * (1 - 1e-4) else 0.0


def equivalent_surcharge(work: Working, wall: Wall) -> float:
    if not wall.backslope:
        return 0.0
    depth = work(slope_surcharge, wall.height, wall.slope_angle)
    if wall.backslope.height and wall.backslope.height < depth:
        return work.given("S_eq", "Limited to the backslope's rise", wall.backslope.height, dim.LENGTH, CHAPTER_4)
    return depth


def mean_rise(wall: Wall, start: float, end: float) -> float:
    """The ground's mean height above the top of the wall, between two distances from the face."""
    if not wall.backslope or end <= start:
        return wall.rise(end)
    crest = min(max(wall.crest, start), end)
    return ((wall.rise(start) + wall.rise(crest)) / 2 * (crest - start) + wall.rise(end) * (end - crest)) / (
        end - start
    )


def bands(depths: list[float], top: float, base: float) -> list[tuple[float, float]]:
    """Each layer's tributary zone (its band), which extends midway to the layers above and below."""
    return list(pairwise([top, *(max((a + b) / 2, top) for a, b in pairwise(depths)), max(base, top)]))


def layer_states(wall: Wall, products: dict[str, Product], loads: Loads, case: LoadCase) -> tuple[LayerState, ...]:
    height, unit_weight, mixed = wall.height, wall.reinforced_fill.unit_weight, fills.are_mixed(wall)
    common, seismic = Working(), case.limit_state == SEISMIC
    active = batter.active_coefficient(common, wall, wall.reinforced_fill)
    factor = common.take(loads.seismic_weight_factor if seismic else loads["vertical_earth_factor"])
    slope, traffic = equivalent_surcharge(common, wall), traffic_on_zone(wall)
    zone = Working()
    zone_height = zone(active_height, height, wall.slope_angle) if wall.backslope else height
    materials = {
        name: reinforcement.material(item, wall.reinforced_fill, wall.design_life, loads)
        for name, item in products.items()
    }
    water, wet = height - case.inside, case.wet
    top_fill, backslope, strip_loads, fill = wall.top_fill, wall.backslope, wall.strip_loads, wall.reinforced_fill
    states, depths = [], [layer.depth for layer in wall.layers]
    for number, (layer, depth, band) in enumerate(
        zip(wall.layers, depths, bands(depths, 0.0, height), strict=False), 1
    ):
        material, length = materials[layer.product], wall.length_of(layer)
        load_steps, own_active = Working(common), active
        if top_fill:
            fill = fills.fill_at(wall, depth)
            material = reinforcement.material(material.product, fill, wall.design_life, loads)
            if band[0] < top_fill.thickness:
                own_active = batter.active_coefficient(load_steps, wall, fills.weaker_fill(wall))
        pressures, (top, deep) = [], material.ratios
        for z, (coefficient_at, pressure_at, buoyant_at) in ((band[0], _EDGES[0]), (band[1], _EDGES[1])):
            coefficient = load_steps(coefficient_at, own_active, top, deep, z)
            weight = fills.weight_over(load_steps, wall, z, slope) if mixed else unit_weight
            pressure = load_steps(pressure_at, coefficient, weight, z, slope, traffic)
            pressures.append(load_steps(buoyant_at, pressure, coefficient, WATER, z, water) if wet else pressure)
        load = load_steps(band_load, factor, pressures[0], pressures[1], band[0], band[1])
        if wet:
            load = load_steps(with_head, load, WATER, *band, water, height - case.outside)
        strips: tuple[StripStress, ...] = ()
        if strip_loads:
            strips = strip_stress.on_layer(load_steps, wall, strip_loads, band, length, own_active, top, deep)
            load = strip_stress.add_to(load_steps, load, strips, strip_stress.factors(wall, loads, case.limit_state))

        friction_steps = Working(material.friction_steps)
        friction = friction_steps(reinforcement.friction_factor, *material.frictions, depth)
        pullout = Working(friction_steps)
        if material.is_steel:
            pullout += zone
            inside = pullout(steel_active_length, zone_height, height, depth)
        else:
            inside = pullout(geosynthetic_active_length, height, depth, fill.friction_angle)
        embedded = pullout(embedded_length, length, inside)
        cover = depth
        if backslope:
            cover = pullout.given(
                "z_p", "Average depth of fill over that length", depth + mean_rise(wall, inside, length), dim.LENGTH
            )
        weight = fills.weight_over(pullout, wall, depth, cover - depth) if mixed else unit_weight
        stress = pullout(overburden, weight, cover)
        if wet:
            stress = pullout(buoyant_overburden, stress, WATER, depth, water)
        loading = (number, layer, material, length, band, (pressures[0], pressures[1]), load, load_steps)
        resistance = (friction, friction_steps, embedded, stress, pullout, strips)
        states.append(tuple.__new__(LayerState, loading + resistance))
    return tuple(states)


def check_strength(
    results: Results,
    state: LayerState,
    limit_state: LimitState,
    source: str,
    demand: float,
    steps: Working,
    factor: Given,
) -> None:
    """Rupture, and the connection, which carries every demand that the layer does."""
    material = state.material
    for mode, capacity, own in material.capacities(factor):
        subject = layer_subject(state.number, limit_state, mode, source)
        if material.doubt and mode == "rupture" and demand <= capacity:
            results.incomplete(subject, material.doubt)
        else:
            results.compare(subject, demand, capacity, material.dimension, steps + own)


def check_layers(results: Results, states: tuple[LayerState, ...], case: LoadCase) -> None:
    limit_state, material = case.limit_state, None
    for state in states:
        if state.material is not material:
            material = state.material
            rupture = case.resistance(material.rupture_factors["static"])
            pullout = case.resistance(material.pullout_factors["static"])
        work = Working(state.load_steps)
        demand = state.share(work, state.load)
        check_strength(results, state, limit_state, CHAPTER_4, demand, work, rupture)
        work += state.pullout_steps
        capacity = material.pullout(work, pullout, state.friction, state.stress, state.embedded)
        subject = layer_subject(state.number, limit_state, "pullout", CHAPTER_4)
        results.compare(subject, demand, capacity, material.dimension, work)


def spacing_limit(wall: Wall, loads: Loads) -> Given:
    limit = loads["maximum_layer_spacing"]
    if wall.blocks and 2 * wall.blocks.depth < limit.value:
        return Given("S_max", "Twice the blocks' depth", 2 * wall.blocks.depth, dim.SIZE, "GEC 11, 4.4 ‡")
    return limit


def check_top_layer(results: Results, wall: Wall, underside: float | None, loads: Loads) -> None:
    """`underside` is the slab's depth just behind the facing."""
    if wall.layers:
        above = "the top of the wall" if underside is None else "the slab"
        fill = max(wall.layers[0].depth - (underside or 0.0), 0.0)
        gap = Given("S_top", f"Fill between {above} and layer 1", fill, dim.SIZE, "Drawing")
        results.require(TOP_LAYER, gap, spacing_limit(wall, loads))


@constant
def _value_keys(number: int) -> tuple[str, str]:
    return f"layers.{number}.friction_factor", f"layers.{number}.embedded_length"


def check_arrangement(results: Results, wall: Wall, states: tuple[LayerState, ...], loads: Loads) -> None:
    work = Working()
    ratio, floor = work.take(loads["minimum_length_ratio"]), work.take(loads["minimum_length"])
    needed = work(minimum_length, ratio, wall.height, floor)
    length = work.given("L", "Shortest length of reinforcement", wall.block_length, dim.LENGTH, "Entered")
    results.compare(MINIMUM_LENGTH, needed, length, dim.LENGTH, work)
    if not states:
        results.incomplete(NO_LAYERS, "No layer lies above the leveling pad.")
        return
    results.attach(Layers(states))
    for state in states:
        friction, embedded = _value_keys(state.number)
        results.report(friction, state.friction)
        results.report(embedded, state.embedded, dim.LENGTH)
    gap = max(b - a for a, b in pairwise([*(layer.depth for layer in wall.layers), wall.height]))
    widest = Given("S_v", "Largest vertical spacing, between layers or above the pad", gap, dim.SIZE, "Drawing")
    results.require(SPACING, widest, spacing_limit(wall, loads))
    shortest = min(states, key=attrgetter("embedded"))
    results.require(
        EMBEDDED,
        loads["minimum_embedded_length"],
        Given("L_e", f"Shortest length provided, at layer {shortest.number}", shortest.embedded, dim.LENGTH, ""),
    )
    for state in states:
        product = state.material.product
        if state.material.is_steel and state.material.breadth > (state.layer.spacing or 0.0) + 1e-6:
            reason = "In layer {}, “{}” is {} wide, which is more than its spacing."
            results.fail(COVERAGE, say(reason, str(state.number), product.name, Value(product.breadth, dim.SIZE)))
            break
    if len({state.material.is_steel for state in states}) > 1:
        results.warn(
            "Steel and geosynthetic layers are mixed. Each is checked by its own rules, which assume one kind."
        )


def active_zone(wall: Wall, steel: bool) -> tuple[tuple[float, float], ...]:
    """Its outline, with x from the face and y up from the base. It stops at the end of the reinforcement."""
    height, length = wall.height, wall.reinforcement_length
    if steel:
        reach = min(0.3 * active_height(height, wall.slope_angle), length)
        knee = reach / 0.6
    else:
        lean = math.tan(math.pi / 4 - wall.reinforced_fill.friction_angle / 2)
        closing = 1 - lean * math.tan(wall.slope_angle)
        reach = height * lean / closing if closing > 0 else math.inf
        if reach > wall.crest:
            reach = (height + wall.rise(wall.crest)) * lean
        reach = min(reach, length)
        knee = reach / lean
    top = height + wall.rise(reach)
    crest = min(wall.crest, reach)
    return (0.0, 0.0), (reach, min(knee, top)), (reach, top), (crest, top), (0.0, height)
