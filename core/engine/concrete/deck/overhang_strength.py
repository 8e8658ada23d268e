"""The strength of a deck's overhang per length of bridge, from its drawn top bars."""

from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import greatest, least, sqrt
from copestone.core.calc.kinds import Area, AreaPerLength, LineLoad, MomentPerLength, Number, Size, Stress
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Working
from copestone.core.engine.concrete.flexure import block_ratio
from copestone.core.model.section import Section
from copestone.core.sketch.rebar.paths import BarPath
from copestone.core.sketch.supports.deck import deck_bars
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import KSI

FHWA = "FHWA NHI-04-041, step 2 †"


@formula("A_s", "Reinforcement per unit length", A_b="one bar's area", s="the bars' spacing")
def steel_per_length(A_b: Area, s: Size) -> AreaPerLength:
    return A_b / s


@formula("d", "Depth to the top bars", t="the deck's thickness", c_c="the top cover")
def top_bar_depth(t: Size, c_c: Size, d_b: Size) -> Size:
    return t - c_c - d_b / 2


@formula(
    "f_s", "Stress developed by the hook at the section", PROGRAM_ASSUMPTION, x="the distance from the deck's edge"
)
def developed_stress(f_y: Stress, x: Size, c_c: Size, l_dh: Size) -> Stress:
    return f_y * least(greatest(x - c_c, 0) / l_dh, 1)


@formula("f_s", "Stress at which the concrete crushes first; 87 ksi is 0.003 Es", "Strain compatibility")
def crushing_stress(T: LineLoad, A_s: AreaPerLength, f_c: Stress, beta_1: Number, d: Size) -> Stress:
    return (sqrt((87 * KSI + T / A_s) ** 2 + 4 * 87 * KSI * 0.85 * f_c * beta_1 * d / A_s) + T / A_s - 87 * KSI) / 2


@formula("a", "Depth of the stress block", FHWA)
def strip_block(A_s: AreaPerLength, f_s: Stress, T: LineLoad, f_c: Stress) -> Size:
    return (A_s * f_s - T) / (0.85 * f_c)


@formula("M_n", "Nominal flexural resistance", FHWA)
def strip_moment(A_s: AreaPerLength, f_s: Stress, d: Size, a: Size, T: LineLoad) -> MomentPerLength:
    return A_s * f_s * (d - a / 2) - T * (d - a) / 2


@formula("phi", "Resistance factor, reduced if the section is not tension-controlled", "AASHTO LRFD 5.5.4.2 ‡")
def strength_factor(beta_1: Number, d: Size, a: Size) -> Number:
    return least(greatest(0.65 + 0.15 * (beta_1 * d / a - 1), 0.75), 0.9)


@formula("φM_n", "Factored flexural resistance")
def factored_strip_moment(phi: Number, M_n: MomentPerLength) -> MomentPerLength:
    return phi * M_n


class TopBars(NamedTuple):
    """`strength` is the deck concrete's."""

    path: BarPath
    thickness: float
    cover: float
    strength: float

    def depth(self, work: Working) -> float:
        return work(top_bar_depth, self.thickness, self.cover, self.path.size.diameter)

    def stress(self, work: Working, place: float) -> float:
        """The stress that the bars develop at `place` from the deck's edge."""
        hook = self.path.first.development
        work += hook.steps
        return work(developed_stress, self.path.steel_yield, place, self.cover, hook.length)


def top_bars(section: Section, end: bool) -> TopBars:
    deck = section.deck
    assert deck and deck.overhang
    return TopBars(deck_bars(section, end)[0], deck.thickness, deck.overhang.cover, deck.overhang.concrete_strength)


def resisting_moment(work: Working, bars: TopBars, place: float, tension: float, factored: bool = False) -> float:
    """At `place` from the deck's edge. Unless it is `factored`, φ is 1, as in an extreme event."""
    area = work(steel_per_length, bars.path.size.area, bars.path.spacing)
    depth, stress = bars.depth(work), bars.stress(work, place)
    if area * stress <= tension:
        return work.given("M_n", "No reinforcement is available for flexure", 0.0, dim.MOMENT_PER_LENGTH)
    if not tension:
        work.given("T", "No tension acts with this load", 0.0, dim.LINE_LOAD)
    crushing = Working()
    ratio = (work if factored else crushing)(block_ratio, bars.strength)
    if (limit := crushing(crushing_stress, tension, area, bars.strength, ratio, depth)) < stress:
        work += crushing
        stress = limit
    block = work(strip_block, area, stress, tension, bars.strength)
    moment = work(strip_moment, area, stress, depth, block, tension)
    if factored:
        return work(factored_strip_moment, work(strength_factor, ratio, depth, block), moment)
    work.remark("φ is 1 in an extreme event, so this is also the factored moment.")
    return moment
