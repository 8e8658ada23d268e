"""What strip and line loads add to each layer (GEC 11, 4.4). They add nothing to its pullout resistance."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from copestone.core.calc.formula import Formula, formula
from copestone.core.calc.functions import greatest, least, tan, total
from copestone.core.calc.kinds import Angle, Force, Length, LineLoad, Number, Numbers, Pressure, Tension, Tensions
from copestone.core.calc.steps import Given, Working
from copestone.core.calc.subjects import LimitState
from copestone.core.engine.components import IMPACT, SEISMIC
from copestone.core.engine.loads import Loads
from copestone.core.engine.wall import fills
from copestone.core.engine.wall.reinforcement import CHAPTER_4, lateral_coefficient
from copestone.core.model.bases.record import LayerImpact
from copestone.core.model.ground import BarrierLoad, StripLoad
from copestone.core.model.wall import Wall
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import DEG

SOURCE = "GEC 11 Eq. 4-31 †"
_UNFACTORED = Given("gamma_ES", "Load factor, permanent strip load", 1.0, dim.NUMBER, "Extreme event")


@formula("z_m", "Depth to the middle of the tributary zone")
def middle_depth(z_t: Length, z_b: Length) -> Length:
    return (z_t + z_b) / 2


@formula(
    "Δσ_v",
    "Vertical stress from the strip load, spread at 2V:1H as far as the face",
    SOURCE,
    P="the load",
    B="its width",
    d="the distance to its center",
    h_P="its height above the top of the wall",
)
def spread_stress(P: LineLoad, B: Length, d: Length, z_m: Length, h_P: Length) -> Pressure:
    return P / least(B + z_m + h_P, d + (B + z_m + h_P) / 2)


@formula("z_p", "Depth of the tributary zone's edge below the barrier's support", z_s="the depth of its underside")
def below_the_base(z: Length, z_s: Length) -> Length:
    return greatest(z - z_s, 0)


@formula(
    "Δσ_v",
    "Vertical stress from the barrier and its support, less that from the fill that they replace",
    SOURCE,
    W="their weight",
    B="its effective width, 2 min(d, B_s − d)",
    d="its distance behind the facing",
    W_r="the weight of the fill that they replace",
    B_s="the width of the base",
)
def barrier_stress(W: LineLoad, B: Length, d: Length, W_r: LineLoad, B_s: Length, z_m: Length) -> Pressure:
    return greatest(W / least(B + z_m, d + (B + z_m) / 2) - W_r / (B_s + z_m / 2), 0)


@formula("t_v", "Load on the layer from that stress", CHAPTER_4)
def vertical_share(K_r: Number, Δσ_v: Pressure, z_t: Length, z_b: Length) -> Tension:
    return K_r * Δσ_v * (z_b - z_t)


@formula(
    "l_1",
    "Depth of influence of the horizontal load",
    CHAPTER_4,
    B="the strip's width",
    d="the distance to its center",
)
def influence_depth(d: Length, B: Length, phi_r: Angle) -> Length:
    return (d + B / 2) * tan(45 * DEG + phi_r / 2)


@formula(
    "t_h",
    "Load on the layer from the horizontal load: the area of 2F(1 − z/l₁)/l₁ over the tributary zone",
    CHAPTER_4,
    F="the horizontal load",
    l_1="its depth of influence, which is nil at the very facing",
)
def horizontal_share(F: LineLoad, l_1: Length, z_t: Length, z_b: Length) -> Tension:
    return F * (greatest(1 - z_t / l_1, 0) ** 2 - greatest(1 - z_b / l_1, 0) ** 2)


@formula(
    "t_max",
    "Load per length of wall, with the strip loads",
    CHAPTER_4,
    t_max="the load without them",
    t_i="each load on the layer from a strip",
)
def with_strips(t_max: Tension, gamma_i: Numbers, t_i: Tensions) -> Tension:
    return t_max + total(gamma * t for gamma, t in zip(gamma_i, t_i, strict=True))


@formula("t_max", "Load per length of wall, from the strip loads", CHAPTER_4, t_i="each load on the layer from a strip")
def from_strips(gamma_i: Numbers, t_i: Tensions) -> Tension:
    return total(gamma * t for gamma, t in zip(gamma_i, t_i, strict=True))


@formula("F_s", "Static load, with the strip loads", CHAPTER_4)
def on_one_with(F_s: Force, t_max: Tension, S_h: Length) -> Force:
    return F_s + t_max * S_h


_AT_THE_MIDDLE = lateral_coefficient.named("K_r", "Lateral pressure coefficient, middle of the tributary zone", z="z_m")


_UPPER = below_the_base.named("z_t_p", "Top of the tributary zone, below the underside", z="z_t")
_LOWER = below_the_base.named("z_b_p", "Bottom of the tributary zone, below the underside", z="z_b")
_BELOW = middle_depth.named("z_m_p", "Middle of that part of the tributary zone")
_FROM_THE_BARRIER = vertical_share.named("t_v_b", "Load on the layer from the barrier's weight")

# A `Working`, or `on_arrays`.
Evaluator = Callable[..., Any]


def on_arrays(relation: Formula[...], *args: Any) -> Any:
    return relation.on_arrays(*args)


class StripStress(NamedTuple):
    """One strip's unfactored effect on one layer: its vertical stress, and the load per length from each component."""

    strip: StripLoad
    stress: float
    from_vertical: float
    from_horizontal: float


def strip_name(wall: Wall, strip: StripLoad) -> str:
    if isinstance(strip, BarrierLoad):
        return "The barrier's weight"
    return f"Strip load {next(index for index, each in enumerate(wall.strip_loads, 1) if each is strip)}"


def unfactored(live: float) -> dict[str, Given]:
    return {"permanent": _UNFACTORED, "live": Given("gamma_EQ", "Live load factor", live, dim.NUMBER, "Entered")}


def factors(wall: Wall, loads: Loads, limit_state: LimitState) -> dict[str, Given]:
    """The load factor of each kind of strip. `IMPACT` is for the methods that leave the static load unfactored."""
    if limit_state == IMPACT:
        return {"permanent": _UNFACTORED, "live": loads["impact_traffic_factor"]}
    if limit_state == SEISMIC and wall.seismic:
        return unfactored(wall.seismic.live_load_factor) | {
            "permanent": loads.seismic_weight_factor._replace(symbol="gamma_ES")
        }
    return {"permanent": loads["surcharge_factor"], "live": loads["traffic_factor"]}


def in_an_impact(wall: Wall, loads: Loads) -> tuple[StripLoad, ...]:
    """NCHRP 663 measured its pressures under a barrier and slab, and its Appendix J adds nothing for their weight."""
    if loads.basis.layer_impact is LayerImpact.PRESSURE_BANDS:
        return tuple(strip for strip in wall.strip_loads if not isinstance(strip, BarrierLoad))
    return wall.strip_loads


def reach_of(wall: Wall, strip: StripLoad) -> float:
    """The depth of influence of its horizontal load. At the very facing, the top layer takes it all."""
    return max(influence_depth(strip.distance, strip.width, fills.weaker_fill(wall).friction_angle), 1e-6)


def _stress(run: Evaluator, wall: Wall, strip: StripLoad, depth: Any) -> Any:
    """`depth` is below the top of the wall or, for the barrier, below its base."""
    if isinstance(strip, BarrierLoad):
        width = 2 * min(strip.center, strip.base - strip.center)
        return run(barrier_stress, strip.weight, width, strip.center, strip.weight - strip.load, strip.base, depth)
    return run(spread_stress, strip.load, strip.width, strip.distance, depth, wall.rise(strip.distance))


def pressing(run: Evaluator, wall: Wall, strip: StripLoad, band: tuple[Any, Any], coefficient: Any) -> tuple[Any, Any]:
    """The vertical stress at the middle of the band, and the load per length of wall that it puts on the layer."""
    if isinstance(strip, BarrierLoad):
        band = run(_UPPER, band[0], strip.underside), run(_LOWER, band[1], strip.underside)
        depth = run(_BELOW, *band)
    else:
        depth = (band[0] + band[1]) / 2
    stress = _stress(run, wall, strip, depth)
    share = _FROM_THE_BARRIER if isinstance(strip, BarrierLoad) else vertical_share
    return stress, run(share, coefficient, stress, *band)


def on_layer(
    work: Working,
    wall: Wall,
    strips: Sequence[StripLoad],
    band: tuple[float, float],
    length: float,
    active: float,
    top: float,
    deep: float,
) -> tuple[StripStress, ...]:
    """`top` and `deep` are the layer's Kr/Ka. A load behind the reinforced zone counts once it has spread into it."""
    depth = work(middle_depth, *band)
    coefficient, zone = work(_AT_THE_MIDDLE, active, top, deep, depth), max(length, wall.reinforcement_length)
    found = []
    for strip in strips:
        edge, rise = strip.distance - strip.width / 2, wall.rise(strip.distance)
        presses, pushes = strip.load and edge - (depth + rise) / 2 < zone, strip.horizontal and edge < zone
        if not (presses or pushes):
            continue
        work.remark("{} acts on this layer.", strip_name(wall, strip))
        stress = vertical = horizontal = 0.0
        if presses:
            stress, vertical = pressing(work, wall, strip, band, coefficient)
        if pushes:
            work(influence_depth, strip.distance, strip.width, fills.weaker_fill(wall).friction_angle)
            horizontal = work(horizontal_share, strip.horizontal, reach_of(wall, strip), *band)
        found.append(StripStress(strip, stress, vertical, horizontal))
    return tuple(found)


def add_to(work: Working, load: float, found: Sequence[StripStress], by_kind: dict[str, Given]) -> float:
    terms = [(each.strip.kind, part) for each in found for part in (each.from_vertical, each.from_horizontal) if part]
    if not terms:
        return load
    work += [by_kind[kind] for kind in dict(terms)]
    gammas, parts = [by_kind[kind].value for kind, _ in terms], [part for _, part in terms]
    return work(with_strips, load, gammas, parts) if load else work(from_strips, gammas, parts)
