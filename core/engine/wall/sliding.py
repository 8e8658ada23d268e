"""The resistance to sliding on the wall's base, or on a weak stratum just under it."""

from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import least, tan
from copestone.core.calc.kinds import Angle, Length, LineLoad, Number, Pressure
from copestone.core.calc.steps import Working
from copestone.core.engine.wall.reinforcement import CHAPTER_4, interface_friction
from copestone.core.model.materials import Product
from copestone.core.model.wall import Wall
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT

# The wall may slide on a stratum that starts within this depth. Deeper ones are left to the slip searches.
SHALLOW = 3 * FT


@formula("mu", "Coefficient of friction on the base", CHAPTER_4)
def base_friction(phi_r: Angle, phi_f: Angle) -> Number:
    return tan(least(phi_r, phi_f))


@formula("φR", "Factored resistance to sliding", CHAPTER_4, phi="1 in the seismic case")
def sliding_resistance(phi: Number, mu: Number, V: LineLoad) -> LineLoad:
    return phi * mu * V


@formula(
    "φR",
    "Factored resistance to sliding on undrained clay",
    "AASHTO LRFD 10.6.3.4 ‡",
    phi="1 in the seismic case",
    c="the undrained shear strength",
)
def undrained_resistance(phi: Number, c: Pressure, L: Length, V: LineLoad, phi_r: Angle) -> LineLoad:
    return phi * least(least(c * L, V / 2), V * tan(phi_r))


class Subsoil(NamedTuple):
    """The foundation soil, whose `name` is empty, or a stratum. `depth` is that of its top, below the base."""

    name: str
    depth: float
    unit_weight: float
    friction: float
    cohesion: float

    @property
    def is_undrained(self) -> bool:
        return self.friction <= 1e-6


def subsoils(wall: Wall) -> list[Subsoil]:
    soil = wall.foundation
    assert soil
    found = [Subsoil("", 0.0, soil.unit_weight, soil.friction_angle, soil.cohesion)]
    for number, each in enumerate(wall.strata, 1):
        name = f"“{each.name}”" if each.name else str(number)
        found.append(Subsoil(name, each.depth, each.unit_weight, each.friction, each.cohesion))
    return found


def sliding_soils(wall: Wall) -> list[Subsoil]:
    return [soil for soil in subsoils(wall) if soil.depth <= SHALLOW + 1e-6]


def base_angle(work: Working, wall: Wall, products: dict[str, Product]) -> float:
    """The friction angle just above the base: the fill's, or that on a continuous geosynthetic."""
    fill = wall.reinforced_fill
    angle = fill.friction_angle
    interface = min((interface_friction(product, fill) for product in products.values()), default=angle)
    if interface < angle:
        return work.given("phi_r", "Interface friction angle of the geosynthetic", interface, dim.ANGLE, CHAPTER_4)
    return angle


def resistance(work: Working, wall: Wall, phi: float, angle: float, down: float) -> float:
    def on(soil: Subsoil, steps: Working) -> float:
        if soil.is_undrained:
            return steps(undrained_resistance, phi, soil.cohesion, wall.reinforcement_length, down, angle)
        if soil.cohesion:
            steps.remark("The cohesion of a drained soil is left out of its resistance to sliding.")
        return steps(sliding_resistance, phi, steps(base_friction, angle, soil.friction), down)

    soils = sliding_soils(wall)
    weakest = min(soils, key=lambda soil: on(soil, Working())) if len(soils) > 1 else soils[0]
    if weakest.name:
        work.remark("The wall slides on stratum {}, which is just under its base.", weakest.name)
    return on(weakest, work)
