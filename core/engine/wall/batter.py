"""Earth pressure on a face that leans into the fill."""

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import cos, sin, sqrt
from copestone.core.calc.kinds import Angle, Number
from copestone.core.calc.steps import Working
from copestone.core.engine.wall.reinforcement import rankine
from copestone.core.model.materials import Soil
from copestone.core.model.wall import Wall


@formula(
    "K_AE",
    "Mononobe-Okabe coefficient, for a battered face",
    "GEC 11 Eq. 7-6",
    delta="the thrust's inclination to the normal of the face",
    xi="the seismic inertia angle, zero here",
)
def battered_coefficient(phi_b: Angle, delta: Angle, xi: Angle, I: Angle, omega: Angle) -> Number:
    return cos(phi_b - xi + omega) ** 2 / (
        cos(xi)
        * cos(omega) ** 2
        * cos(delta - omega + xi)
        * (1 + sqrt(sin(phi_b + delta) * sin(phi_b - xi - I) / (cos(delta - omega + xi) * cos(I + omega)))) ** 2
    )


@formula("K_a", "Active pressure coefficient of the reinforced fill, behind a battered face", "GEC 11 Eq. 7-6")
def battered_rankine(phi_r: Angle, omega: Angle) -> Number:
    return cos(phi_r + omega) ** 2 / (cos(omega) * (cos(omega) + sin(phi_r)) ** 2)


_OVER = "Active pressure coefficient of the soil over the fill"


def active_coefficient(work: Working, wall: Wall, fill: Soil) -> float:
    is_over = fill is not wall.reinforced_fill
    if batter := wall.batter_in_use:
        relation = battered_rankine.named("K_a", f"{_OVER}, behind a battered face") if is_over else battered_rankine
        return work(relation, fill.friction_angle, batter)
    return work(rankine.named("K_a", _OVER) if is_over else rankine, fill.friction_angle)
