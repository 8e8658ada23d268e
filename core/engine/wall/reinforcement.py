"""The resistance of one strip, mat or geosynthetic: its strength after corrosion or creep, and its pullout."""

import math
from dataclasses import dataclass, field

from copestone.core.calc.formula import Formula, formula
from copestone.core.calc.functions import greatest, least, log10, pi, sqrt, tan
from copestone.core.calc.kinds import (
    Angle,
    Area,
    Coating,
    Force,
    Length,
    Life,
    LossRate,
    Number,
    Pressure,
    Size,
    Stress,
    Tension,
)
from copestone.core.calc.steps import Given, Message, Working, say
from copestone.core.engine.loads import Loads, tables
from copestone.core.memo import remembered_widely
from copestone.core.model.materials import Product, ReinforcedFill, wire_area
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension
from copestone.core.units.registry import DEG, FT, YEAR

CHAPTER_3 = "GEC 11, chapter 3 †"
CHAPTER_4 = "GEC 11, 4.4 †"
_BARE = "“{}” is bare steel, and the tabulated loss holds only for steel that was galvanized. Enter its loss."


@formula("K_a", "Active pressure coefficient of the reinforced fill", CHAPTER_4)
def rankine(phi_r: Angle) -> Number:
    return tan(45 * DEG - phi_r / 2) ** 2


@formula(
    "K_r",
    "Lateral pressure coefficient",
    "GEC 11 Fig. 4-10 †",
    K_a="K_AE, behind the top blocks",
    k_0="K_r / K_a at the top",
    k_20="the constant K_r / K_a at depth",
)
def lateral_coefficient(K_a: Number, k_0: Number, k_20: Number, z: Length) -> Number:
    return K_a * (k_0 - (k_0 - k_20) * least(z / (20 * FT), 1))


@formula("F_star", "Pullout friction factor", CHAPTER_3, F_20="F_0, for this product")
def friction_factor(F_0: Number, F_20: Number, z: Length) -> Number:
    return F_0 - (F_0 - F_20) * least(z / (20 * FT), 1)


@formula("F_0", "Friction factor of a ribbed strip at the top", CHAPTER_3, C_u="the fill's coefficient of uniformity")
def ribbed_top(C_u: Number) -> Number:
    return least(2, 1.2 + log10(C_u))


@formula("F_20", "Friction factor of a ribbed strip at depth", CHAPTER_3)
def ribbed_deep(phi_r: Angle) -> Number:
    return tan(phi_r)


@formula(
    "F_0",
    "Friction factor of a mat",
    CHAPTER_3,
    N_q="20 at the top and 10 at depth",
    S_t="the spacing of the transverse wires",
)
def mat_friction(N_q: Number, t: Size, S_t: Size) -> Number:
    return N_q * t / S_t


@formula("F_0", "Friction factor of a geosynthetic", CHAPTER_3)
def geosynthetic_friction(phi_r: Angle) -> Number:
    return 2 * tan(phi_r) / 3


@formula("D", "Wire diameter", A_w="the area of one wire")
def wire_diameter(A_w: Area) -> Size:
    return sqrt(4 * A_w / pi)


@formula("t_z", "Life of the zinc", CHAPTER_3, e_z="the zinc's thickness")
def zinc_life(e_z: Coating, r_1: LossRate, r_2: LossRate) -> Life:
    return least(e_z / r_1, 2 * YEAR) + greatest(e_z - 2 * YEAR * r_1, 0) / r_2


@formula("e_s", "Steel lost from each side", CHAPTER_3, t_d="the design life")
def steel_lost(r_s: LossRate, t_d: Life, t_z: Life) -> Coating:
    return r_s * greatest(t_d - t_z, 0)


@formula("A_c", "Area of the strip after corrosion", "NCHRP 663 Eq. 7-16", b="the strip's width", t="its thickness")
def strip_area(b: Size, t: Size, e_s: Coating) -> Area:
    return b * greatest(t - 2 * e_s, 0)


@formula("A_c", "Area of the wires after corrosion", "NCHRP 663 Eq. 7-17", n="the number of longitudinal wires")
def mat_area(n: Number, D: Size, e_s: Coating) -> Area:
    return n * pi * greatest(D - 2 * e_s, 0) ** 2 / 4


@formula("T_n", "Nominal strength", "NCHRP 663 Eq. 7-15")
def steel_strength(f_y: Stress, A_c: Area) -> Force:
    return f_y * A_c


@formula("T_n", "Long-term strength", CHAPTER_3)
def geosynthetic_strength(T_ult: Tension, R_c: Number, RF_CR: Number, RF_ID: Number, RF_D: Number) -> Tension:
    return T_ult * R_c / (RF_CR * RF_ID * RF_D)


@formula("T_n", "Long-term strength of the connection", CHAPTER_4)
def geosynthetic_connection(T_ult: Tension, R_c: Number, CR_cr: Number, RF_D: Number) -> Tension:
    return T_ult * R_c * CR_cr / RF_D


@formula("φT", "Factored strength")
def factored_steel(phi: Number, T_n: Force) -> Force:
    return phi * T_n


@formula("φT", "Factored strength")
def factored_geosynthetic(phi: Number, T_n: Tension) -> Tension:
    return phi * T_n


@formula(
    "φP",
    "Factored pullout resistance",
    CHAPTER_4,
    alpha="the scale effect correction factor",
    b="the width of the strip or mat",
    L_e="the layer's whole length, in an impact",
)
def steel_pullout(phi: Number, F_star: Number, alpha: Number, sigma_v: Pressure, b: Size, L_e: Length) -> Force:
    return phi * F_star * alpha * sigma_v * 2 * b * L_e


@formula(
    "φP",
    "Factored pullout resistance",
    CHAPTER_4,
    alpha="the scale effect correction factor",
    L_e="the layer's whole length, in an impact",
)
def geosynthetic_pullout(
    phi: Number, F_star: Number, alpha: Number, sigma_v: Pressure, R_c: Number, L_e: Length
) -> Tension:
    return phi * F_star * alpha * sigma_v * 2 * R_c * L_e


@formula("T", "Load on one strip or mat")
def on_one(t: Tension, S_h: Length) -> Force:
    return t * S_h


@dataclass(frozen=True, eq=False)
class Material:
    """A product in a fill. Results are for one strip or mat of steel, and per length of wall otherwise.

    A geosynthetic's `breadth` is its coverage ratio. The `strength` of bare steel whose loss is not entered is only
    an upper bound, and `doubt` says so.
    """

    product: Product
    is_steel: bool
    breadth: float
    dimension: Dimension
    ratios: tuple[float, float]
    scale: float
    frictions: tuple[float, float]
    friction_steps: Working
    strength: float
    strength_steps: Working
    connection: float | None
    connection_steps: Working
    rupture_factors: dict[str, Given]
    pullout_factors: dict[str, Given]
    doubt: Message | None
    _capacities: dict[Given, list[tuple[str, float, Working]]] = field(default_factory=dict)

    def capacities(self, factor: Given) -> list[tuple[str, float, Working]]:
        """In rupture and, where it is entered, of the connection. Every layer of the product shares them."""
        if (found := self._capacities.get(factor)) is None:
            found = []
            for mode, nominal, steps in (
                ("rupture", self.strength, self.strength_steps),
                ("connection", self.connection, self.connection_steps),
            ):
                if nominal is not None:
                    work = Working(steps)
                    relation = factored_steel if self.is_steel else factored_geosynthetic
                    found.append((mode, work(relation, work.take(factor), nominal), work))
            self._capacities[factor] = found
        return found

    def pullout(self, work: Working, factor: Given, friction: float, stress: float, length: float) -> float:
        relation: Formula[...] = steel_pullout if self.is_steel else geosynthetic_pullout
        return work(relation, work.take(factor), friction, self.scale, stress, self.breadth, length)


@remembered_widely
def material(product: Product, fill: ReinforcedFill, life: float, loads: Loads) -> Material:
    row = tables()["reinforcement"][product.kind]
    rupture, pullout = (
        {
            case: loads.of_reinforcement(product.kind, f"{case}_{mode}_factor")
            for case in ("static", "seismic", "impact")
        }
        for mode in ("rupture", "pullout")
    )
    unknown = product.is_bare and not product.bare_steel_loss and "steel_loss" not in loads.overridden_by_the_section
    friction, strength, joint = Working(), Working(), Working()
    return Material(
        product,
        product.is_steel,
        product.breadth if product.is_steel else product.coverage,
        dim.FORCE if product.is_steel else dim.TENSION,
        (row["ratio"][0], row["ratio"][1]),
        row["scale"],
        _frictions(friction, product, fill),
        friction,
        _strength(strength, product, life, loads),
        strength,
        _connection(joint, product),
        joint,
        rupture,
        pullout,
        say(_BARE, product.name) if unknown else None,
    )


def _frictions(work: Working, product: Product, fill: ReinforcedFill) -> tuple[float, float]:
    if product.kind == "ribbed strip":
        return work(ribbed_top, fill.uniformity), work(ribbed_deep, fill.friction_angle)
    if product.kind == "bar mat":
        wire = work(wire_diameter.named("t", "Diameter of the transverse wires"), wire_area(product.transverse_size))
        return (
            work(
                mat_friction.named("F_0", "Friction factor of a mat at the top"), 20, wire, product.transverse_spacing
            ),
            work(mat_friction.named("F_20", "Friction factor of a mat at depth"), 10, wire, product.transverse_spacing),
        )
    if product.kind == "smooth strip":
        value = work.given("F_0", "Friction factor of a smooth strip", 0.4, dim.NUMBER, "AASHTO LRFD 11.10.6.3.2 ‡")
    else:
        value = work(geosynthetic_friction, fill.friction_angle)
    return value, value


def _strength(work: Working, product: Product, life: float, loads: Loads) -> float:
    if not product.is_steel:
        reductions = (product.creep_factor, product.installation_factor, product.durability_factor)
        return work(geosynthetic_strength, product.ultimate_strength, product.coverage, *reductions)
    zinc = work(zinc_life, product.zinc, work.take(loads["first_zinc_loss"]), work.take(loads["later_zinc_loss"]))
    rate = loads["steel_loss"]
    if product.is_bare and product.bare_steel_loss:
        rate = rate._replace(value=product.bare_steel_loss, source="Entered")
    lost = work(steel_lost, work.take(rate), life, zinc)
    if product.kind == "bar mat":
        area = work(mat_area, product.wires, work(wire_diameter, wire_area(product.wire_size)), lost)
    else:
        area = work(strip_area, product.width, product.thickness, lost)
    return work(steel_strength, product.steel_yield, area)


def _connection(work: Working, product: Product) -> float | None:
    if product.is_steel and product.connection_strength:
        return work.given("T_n", "Strength of the connection", product.connection_strength, dim.FORCE, "Entered")
    if not product.is_steel and product.connection_ratio:
        ratio, durability = product.connection_ratio, product.durability_factor
        return work(geosynthetic_connection, product.ultimate_strength, product.coverage, ratio, durability)
    return None


def interface_friction(product: Product, fill: ReinforcedFill) -> float:
    """The friction angle for sliding on a continuous geosynthetic. It is 90° for any other reinforcement."""
    if not product.is_steel and product.interface_friction_angle:
        return product.interface_friction_angle
    if product.kind == "geotextile" and product.coverage == 1:
        return math.atan(geosynthetic_friction(fill.friction_angle))
    return math.pi / 2
