"""Development and lap lengths of bars."""

from typing import NamedTuple

from copestone.core.calc.formula import Formula, formula
from copestone.core.calc.functions import greatest, least, sqrt
from copestone.core.calc.kinds import Number, Size, Stress
from copestone.core.calc.steps import Evaluation, Working
from copestone.core.memo import remembered_widely
from copestone.core.model.bar_sizes import BarSize
from copestone.core.model.editions import NINTH, DevelopmentMethod
from copestone.core.units.registry import IN, KSI, PSI

TOP_BAR_DEPTH = 12 * IN


class Setting(NamedTuple):
    """The concrete that a bar lies in, and the bar's own grade and coating.

    `method` names a `DevelopmentMethod`. A `top` bar is horizontal, with over 12 in of concrete cast below it.
    """

    concrete_strength: float
    steel_yield: float
    cover: float
    epoxy: bool = False
    method: str | None = None
    top: bool = False


@formula(
    "l_d",
    "Development length of a straight bar",
    "LTRC 547 Eq. 25",
    psi_e="1 for an uncoated bar; with epoxy 1.2, or 1.5 where cover or spacing is small ‡",
    psi_s="0.8 for small bars and 1 for large",
    c_b="the lesser of the cover to the bar's center and half the spacing",
)
def straight_development(f_y: Stress, f_c: Stress, psi_e: Number, psi_s: Number, c_b: Size, d_b: Size) -> Size:
    return greatest(
        3 * f_y * psi_e * psi_s * d_b / (40 * sqrt(least(f_c, 10 * KSI) * PSI) * least(c_b / d_b, 2.5)), 12 * IN
    )


@formula(
    "l_dh",
    "Development length of a standard hook",
    "ACI 318-11, 12.5 ‡",
    psi_e="1 for an uncoated bar and 1.2 with epoxy",
)
def hook_development(f_y: Stress, f_c: Stress, psi_e: Number, d_b: Size) -> Size:
    return greatest(greatest(0.02 * psi_e * f_y * d_b / sqrt(least(f_c, 10 * KSI) * PSI), 8 * d_b), 6 * IN)


@formula(
    "l_d",
    "Development length of a straight bar",
    NINTH,
    lambda_rl="1.3 for a top bar, else 1",
    lambda_cf="1 for an uncoated bar; with epoxy 1.2, or 1.5 where cover or spacing is small ‡",
    c_b="the lesser of the cover to the bar's center and half the spacing",
)
def lrfd_development(f_y: Stress, f_c: Stress, lambda_rl: Number, lambda_cf: Number, c_b: Size, d_b: Size) -> Size:
    return greatest(
        2.4 * d_b * f_y * lambda_rl * lambda_cf * greatest(d_b / c_b, 0.4) / sqrt(least(f_c, 10 * KSI) * KSI), 12 * IN
    )


@formula("l_dh", "Development length of a standard hook", NINTH, lambda_cw="1 for an uncoated bar and 1.2 with epoxy ‡")
def lrfd_hook_development(f_y: Stress, f_c: Stress, lambda_cw: Number, d_b: Size) -> Size:
    return greatest(
        greatest(0.8 * 38 * lambda_cw * d_b * f_y / (60 * sqrt(least(f_c, 10 * KSI) * KSI)), 8 * d_b), 6 * IN
    )


@formula("l_s", "Length of a Class B lap splice", "ACI 318-11, 12.15 ‡")
def lap_length(l_d: Size) -> Size:
    return 1.3 * l_d


class Development(NamedTuple):
    length: float
    steps: tuple[Evaluation, ...]


@remembered_widely
def development(size: BarSize, spacing: float, setting: Setting, kind: str = "straight") -> Development:
    """For an end that is `straight`, `hooked` or `lapped`."""
    work, diameter = Working(), size.diameter
    strengths = (setting.steel_yield, setting.concrete_strength)
    by_lrfd = setting.method == DevelopmentMethod.AASHTO_LRFD.value
    if kind == "hooked":
        relation: Formula[...] = lrfd_hook_development if by_lrfd else hook_development
        length = work(relation, *strengths, 1.2 if setting.epoxy else 1.0, diameter)
    else:
        tight = setting.cover < 3 * diameter or spacing < 7 * diameter
        coating = 1.0 if not setting.epoxy else 1.5 if tight else 1.2
        confinement = min(setting.cover + diameter / 2, spacing / 2)
        if by_lrfd:
            length = work(lrfd_development, *strengths, 1.3 if setting.top else 1.0, coating, confinement, diameter)
        else:
            size_factor = 0.8 if diameter <= 0.79 * IN else 1.0
            length = work(straight_development, *strengths, coating, size_factor, confinement, diameter)
    if kind == "lapped":
        length = work(lap_length, length)
    return Development(length, tuple(step for step in work if isinstance(step, Evaluation)))
