"""The design ground motion for a wall (GEC 11, 7.1.1, steps 2 to 5)."""

from typing import NamedTuple, assert_never

import numpy as np

from copestone.core.calc.formula import formula
from copestone.core.calc.kinds import Length, Number, SlowSpeed
from copestone.core.calc.steps import Working
from copestone.core.engine.loads import tables
from copestone.core.model.editions import NINTH, SeismicMethod
from copestone.core.model.wall import Wall
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT, IN, SECOND


@formula("k_max", "Peak acceleration at the site, in g", "GEC 11 Eq. 7-1")
def peak_acceleration(F_pga: Number, PGA: Number) -> Number:
    return F_pga * PGA


@formula("PGV", "Peak ground velocity", "GEC 11 Eq. 7-2")
def peak_velocity(F_v: Number, S_1: Number) -> SlowSpeed:
    return 38 * IN / SECOND * F_v * S_1


@formula("alpha", "Wall height reduction factor", "GEC 11 Eq. 7-4", n="1.2 on rock, else 1")
def height_factor(n: Number, H: Length, F_v: Number, S_1: Number, k_max: Number) -> Number:
    return n * (1 + H / (100 * FT) * (0.5 * F_v * S_1 / k_max - 1))


@formula("k_av", "Average acceleration in the wall, in g", "GEC 11 Eq. 7-3")
def mean_acceleration(alpha: Number, k_max: Number) -> Number:
    return alpha * k_max


@formula(
    "k_h", "Horizontal seismic coefficient", NINTH, n="1.2 on rock, else 1", m="0.5 if movement is accepted, else 1"
)
def seismic_coefficient(n: Number, m: Number, F_pga: Number, PGA: Number) -> Number:
    return n * m * F_pga * PGA


class GroundMotion(NamedTuple):
    """`peak` shakes the retained fill, and `mean` the reinforced soil mass. Some editions make them one."""

    peak: float
    mean: float
    site_factor: float
    rock: bool
    steps: Working


def why_not_applicable(wall: Wall) -> str | None:
    assert wall.seismic
    if wall.seismic.site_class == "F":
        return "Site class F needs a site-specific study (GEC 11, 7.1.1 step 3)."
    if wall.height > 100 * FT + 1e-6:
        return "A wall over 100 ft (30.5 m) high needs a site-specific study (GEC 11, 7.1.1 step 5)."
    if wall.groundwater_depth is not None and wall.groundwater_depth < wall.height:
        return "Groundwater is above the base, and GEC 11's seismic method is for drained fill."
    return None


def shaking(wall: Wall) -> GroundMotion:
    site, table = wall.seismic, tables()["site"]
    assert site
    work = Working()
    f_pga, f_v = (
        work.given(
            symbol,
            title,
            float(np.interp(value, table["at"], table[site.site_class][key])),
            dim.NUMBER,
            table["source"],
        )
        for symbol, title, key, value in (
            ("F_pga", "Site factor for PGA", "pga", site.pga),
            ("F_v_S1", "Site factor for S1", "s1", site.s1),
        )
    )
    rock = site.site_class in "AB"
    match wall.code.seismic:
        case SeismicMethod.HEIGHT_AVERAGED:
            peak = work(peak_acceleration, f_pga, site.pga)
            factor = work(height_factor, 1.2 if rock else 1.0, wall.height, f_v, site.s1, peak)
            mean = work(mean_acceleration, factor, peak)
        case SeismicMethod.TWO_COMBINATIONS:
            peak = work(seismic_coefficient, 1.2 if rock else 1.0, 0.5 if is_halved(wall) else 1.0, f_pga, site.pga)
            work.given("k_max", "Acceleration of the retained fill, which is kh", peak, dim.NUMBER, NINTH)
            mean = work.given("k_av", "Acceleration of the reinforced soil mass, also kh", peak, dim.NUMBER, NINTH)
        case _:
            assert_never(wall.code.seismic)
    return GroundMotion(peak, mean, f_v, rock, work)


def may_slide(wall: Wall) -> bool:
    """Whether a displacement is checked where the wall slides. AASHTO allows for movement by halving kh instead."""
    return wall.code.seismic is not SeismicMethod.TWO_COMBINATIONS


def is_halved(wall: Wall) -> bool:
    """Whether kh already allows for the wall's movement."""
    return bool(wall.seismic and wall.seismic.movement_accepted and wall.code.seismic is SeismicMethod.TWO_COMBINATIONS)


def gravities(wall: Wall) -> tuple[float, ...]:
    """The weight of each mass as a multiple of its own, as kv acts up and down."""
    kv = wall.seismic.kv if wall.seismic else 0.0
    return (1 - kv, 1 + kv) if kv else (1.0,)
