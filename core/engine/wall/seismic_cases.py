"""How each edition combines the seismic thrust with the inertia of the reinforced soil mass."""

from typing import NamedTuple, assert_never

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import greatest, total
from copestone.core.calc.kinds import LineLoad, LineLoads, Number
from copestone.core.model.editions import NINTH, SeismicMethod
from copestone.core.model.wall import Wall


@formula("P_IR", "Inertial force of the reinforced soil mass", "GEC 11 Eq. 7-7", V_i="each part of its weight")
def inertia(k_av: Number, V_i: LineLoads) -> LineLoad:
    return 0.5 * k_av * total(V for V in V_i)


@formula(
    "P_IR",
    "Inertial force of the mass near the face, in this combination",
    NINTH,
    s="0.5 with the whole thrust, and 1 with the reduced thrust",
    V_i="each part of its weight",
)
def combined_inertia(s: Number, k_h: Number, V_i: LineLoads) -> LineLoad:
    return s * k_h * total(V for V in V_i)


@formula("P_AE", "Thrust that acts with the whole inertia", NINTH)
def reduced_thrust(P_AE: LineLoad, F_1: LineLoad) -> LineLoad:
    return greatest(0.5 * P_AE, F_1)


@formula(
    "V_k",
    "Vertical inertial force of the reinforced soil mass",
    "GEC 11, 7.1.1 step 6",
    k_v="the vertical seismic coefficient, negative upward",
    V_i="each part of its weight",
)
def vertical_inertia(k_v: Number, V_i: LineLoads) -> LineLoad:
    return k_v * total(V for V in V_i)


class SeismicCombination(NamedTuple):
    """`inertia` is the fraction of the inertial force that acts."""

    half_thrust: bool
    inertia: float


def combinations(wall: Wall) -> tuple[SeismicCombination, ...]:
    match wall.code.seismic:
        case SeismicMethod.HEIGHT_AVERAGED:
            return (SeismicCombination(False, 0.5),)
        case SeismicMethod.TWO_COMBINATIONS:
            return SeismicCombination(False, 0.5), SeismicCombination(True, 1.0)
        case _:
            assert_never(wall.code.seismic)


def unfactored(wall: Wall) -> dict[str, float]:
    """The factors for sliding. The traffic's thrust holds its own already."""
    assert wall.seismic
    live = wall.seismic.live_load_factor
    return {"weight": 1.0, "earth": 1.0, "traffic": 1.0, "inertia": 1.0, "permanent": 1.0, "live": live}


def base_factors(wall: Wall, weight_factor: float) -> tuple[dict[str, float], dict[str, float]]:
    """Those for eccentricity, and for bearing."""
    minimum = unfactored(wall) | {"inertia": weight_factor, "permanent": weight_factor}
    return minimum, minimum | {"weight": weight_factor, "traffic on top": minimum["live"]}
