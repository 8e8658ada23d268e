"""The thrust of the retained fill in an earthquake (GEC 11, 7.1.1 step 6)."""

import math
from collections.abc import Callable
from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import atan, cos, sin, sqrt, tan
from copestone.core.calc.kinds import Angle, Length, LineLoad, Number, Pressure, UnitWeight
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Working
from copestone.core.engine.wall import fills
from copestone.core.engine.wall.batter import battered_coefficient
from copestone.core.engine.wall.block import Load
from copestone.core.engine.wall.external import top_fill_thrust
from copestone.core.engine.wall.ground import ground_behind
from copestone.core.engine.wall.site import GroundMotion
from copestone.core.model.wall import Wall
from copestone.core.units import dimensions as dim

METHOD_2 = "GEC 11, 7.1.1 step 6"
_SIGN = "the vertical seismic coefficient, negative downward"


@formula("xi", "Seismic inertia angle", "GEC 11 Eq. 7-6")
def inertia_angle(k_h: Number) -> Angle:
    return atan(k_h)


@formula(
    "K_AE",
    "Mononobe-Okabe coefficient, for a vertical face",
    "GEC 11 Eq. 7-6",
    delta="the lesser of phi_r and phi_b, or 0 on facing blocks",
)
def mononobe_okabe(phi_b: Angle, delta: Angle, xi: Angle, I: Angle) -> Number:
    return cos(phi_b - xi) ** 2 / (
        cos(xi)
        * cos(delta + xi)
        * (1 + sqrt(sin(phi_b + delta) * sin(phi_b - xi - I) / (cos(delta + xi) * cos(I)))) ** 2
    )


@formula("h", "Height over which the thrust acts", "GEC 11 Fig. 7-1")
def plane_height(H: Length, I: Angle) -> Length:
    return H + 0.5 * H * tan(I) / (1 - 0.5 * tan(I))


@formula("P_AE", "Static and seismic thrust", "GEC 11 Eq. 7-5", h="H, under level ground")
def seismic_thrust(K_AE: Number, gamma_b: UnitWeight, h: Length) -> LineLoad:
    return 0.5 * K_AE * gamma_b * h**2


@formula("P_q", "Thrust of the traffic surcharge", "GEC 11, 7.1.1 step 8")
def traffic_thrust(gamma_EQ: Number, q: Pressure, K_AE: Number, H: Length) -> LineLoad:
    return gamma_EQ * q * K_AE * H


@formula("xi", "Seismic inertia angle", "GEC 11 Eq. 7-6", k_v=_SIGN)
def tilted_angle(k_h: Number, k_v: Number) -> Angle:
    return atan(k_h / (1 - k_v))


@formula("K_AE", "The coefficient, with the change in the fill's weight", "GEC 11, 7.1.1 step 6", k_v=_SIGN)
def with_vertical(K_AE: Number, k_v: Number) -> Number:
    return K_AE * (1 - k_v)


class SeismicThrust(NamedTuple):
    """It acts at half its `height`, and at `angle` to the horizontal. `values` are to be reported."""

    force: float
    angle: float
    height: float
    surcharges: list[Load]
    values: dict[str, float]


# The thrust at an acceleration k, under a multiple of gravity. None where it is unbounded.
Thrusts = Callable[[Working, float, float], SeismicThrust | None]


def wall_friction(wall: Wall) -> float:
    assert wall.retained_fill
    return min(wall.reinforced_fill.friction_angle, wall.retained_fill.friction_angle)


def has_solution(friction: float, delta: float, k: float, slope: float) -> bool:
    return friction - math.atan(k) - slope >= 0 and delta + math.atan(k) < math.pi / 2 - 1e-6


def thrust_coefficient(work: Working, wall: Wall, k: float, gravity: float) -> float:
    assert wall.retained_fill
    if gravity == 1:
        angle = work(inertia_angle.named("xi", k_h="k_max"), k)
    else:
        angle = work(tilted_angle.named("xi", k_h="k_max"), k, 1 - gravity)
    terms = wall.retained_fill.friction_angle, wall_friction(wall), angle, wall.slope_angle
    coefficient = (
        work(battered_coefficient, *terms, wall.batter) if wall.batter_in_use else work(mononobe_okabe, *terms)
    )
    return coefficient if gravity == 1 else work(with_vertical, coefficient, 1 - gravity)


def strip_coefficient(work: Working, wall: Wall, k: float, gravity: float) -> float:
    """Mononobe-Okabe's for a horizontal thrust, held at its last value where it has no solution."""
    assert wall.retained_fill
    friction = wall.retained_fill.friction_angle
    angle = min(math.atan(k / gravity), friction)
    coefficient = gravity * mononobe_okabe(friction, 0.0, angle, min(wall.slope_angle, friction - angle))
    title = "Mononobe-Okabe coefficient with no wall friction, for loads on the retained fill"
    return work.given("K", title, coefficient, dim.NUMBER, PROGRAM_ASSUMPTION)


def by_mononobe_okabe(wall: Wall) -> Thrusts:
    soil, site_data, length, slope = wall.retained_fill, wall.seismic, wall.reinforcement_length, wall.slope_angle
    assert soil and site_data
    delta = wall_friction(wall)

    def thrusts(work: Working, k: float, gravity: float) -> SeismicThrust | None:
        if not has_solution(soil.friction_angle, delta, k / gravity, slope):
            return None
        coefficient = thrust_coefficient(work, wall, k, gravity)
        height = work(plane_height, wall.height, slope) if slope else wall.height
        force, others = work(seismic_thrust, coefficient, soil.unit_weight, height), []
        if wall.traffic:
            traffic = work(traffic_thrust, site_data.live_load_factor, wall.traffic, coefficient, wall.height)
            others.append(Load("P_q", "traffic", True, traffic, length, wall.height / 2))
        others += top_fill_thrust(work, wall, coefficient, height)
        return SeismicThrust(force, delta - wall.batter_in_use, height, others, {"kae": coefficient, "thrust": force})

    return thrusts


def by_spencer(wall: Wall, shaking: GroundMotion) -> Thrusts:
    """The search takes the back as vertical, which overstates the thrust on a battered wall."""
    from copestone.core.slope.ground import SlopeSoil
    from copestone.core.slope.thrust import Backfill, spencer_thrust, wedge_thrust

    soil, delta = wall.retained_fill, wall_friction(wall)
    assert soil
    height = min(plane_height(wall.height, wall.slope_angle), wall.height + wall.rise(wall.crest))
    ground, start = ground_behind(wall, height / 2), max(wall.traffic_from - height / 2, 0.0) if wall.traffic else 0.0

    def thrusts(work: Working, k: float, gravity: float) -> SeismicThrust | None:
        # Under kv everything weighs more or less, and the same horizontal force is another fraction of that weight.
        weighed = SlopeSoil(soil.unit_weight * gravity, soil.friction_angle, soil.cohesion)
        backfill = Backfill(height, ground, weighed, delta, wall.traffic * gravity, start)
        mean = k * shaking.mean / shaking.peak
        wedge, found = wedge_thrust(backfill, mean / gravity), spencer_thrust(backfill, mean / gravity)
        if wedge is None or found is None:
            return None
        work.remark(
            "Mononobe-Okabe does not apply here. The thrust is found by a search of slip surfaces, "
            "at the average acceleration and with the full traffic surcharge."
        )
        work.given("h", "Height over which the thrust acts", height, dim.LENGTH, "GEC 11 Fig. 7-2")
        work.given("W_w", "Critical trial wedge: weight", wedge.wedge_weight, dim.LINE_LOAD, METHOD_2)
        work.given("theta", "Critical trial wedge: slope of its base", wedge.wedge_angle, dim.ANGLE, METHOD_2)
        work.given("delta", "Thrust inclination: the lesser friction angle of the two fills", delta, dim.ANGLE)
        work.given("P_w", "Thrust by trial wedges", wedge.force, dim.LINE_LOAD, METHOD_2)
        work.given("P_AE", "Thrust by Spencer's method, used in the checks", found.force, dim.LINE_LOAD, METHOD_2)
        others = []
        if fills.extra_weight_behind(wall):
            others = top_fill_thrust(work, wall, strip_coefficient(work, wall, mean, gravity), height)
        return SeismicThrust(found.force, delta, height, others, {"thrust": found.force, "wedge_thrust": wedge.force})

    return thrusts
