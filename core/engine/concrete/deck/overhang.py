"""A deck's overhang under a collision, the rail's vertical load, and a wheel (AASHTO LRFD A13.4)."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import greatest, least, sqrt, tan
from copestone.core.calc.kinds import (
    Force,
    Length,
    LineLoad,
    MomentPerLength,
    Number,
    Pressure,
    Size,
    Stress,
    UnitWeight,
)
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Given, Working, say
from copestone.core.calc.subjects import Region, Subject
from copestone.core.engine.components import DECK, END, REGIONS
from copestone.core.engine.concrete.cut_lines import CutLines
from copestone.core.engine.concrete.deck.overhang_strength import FHWA, TopBars, resisting_moment, top_bars
from copestone.core.engine.concrete.end_region import check_end_region
from copestone.core.engine.loads import Loads
from copestone.core.engine.stability.slab import part_weight
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.supports.deck import deck_edge, deck_fault, deck_outline
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import DEG, FT, IN, KIP, KSI

AASHTO = "AASHTO LRFD A13.4.1 †"
WHEEL_LOAD = Given("P", "Wheel of the design truck", 16 * KIP, dim.FORCE, "AASHTO LRFD 3.6.1.2.2 ‡")
WHEEL_GAUGE = 6 * FT
# The load factors of the concrete, the wearing surface and the wheel.
DC, DW, LL = 1.25, 1.5, 1.75

OVERHANG = DECK.check("overhang", "Overhang", AASHTO)
COLLISION = DECK.check("face", "Collision", "AASHTO LRFD A13.4.2 †", shows=())
COLLISION_AT_GIRDER = DECK.check("girder", "Collision at the girder", COLLISION.source, shows=())
VERTICAL = DECK.check("vertical", "Vertical rail load (case 2)", AASHTO, shows=())
SHEAR = DECK.check("shear", "Shear under the vertical rail load", "AASHTO LRFD 5.8.3.3 ‡", shows=())
WHEEL = DECK.check("wheel", "Wheel load (case 3)", AASHTO, shows=())
PUNCHING = DECK.check("punching", "Punching under the wheel", "AASHTO LRFD 5.13.3.6.3 ‡")
SPACING = DECK.check(
    "bar_spacing", "Spacing of the top bars", "AASHTO LRFD 5.10.3.2 ‡", rule=True, shows=("deck bars",)
)
DECK_END_LENGTH = DECK.check(
    "end_length", "Length of the deck's end region", PROGRAM_ASSUMPTION, rule=True, shows=("deck bars",)
)

_DEAD = {
    "gamma_c": "the deck's unit weight",
    "t": "the deck's thickness",
    "w_s": "the wearing surface's weight per unit area",
}


@formula("M_D", "Factored moment of the deck, barrier and wearing surface", FHWA, **_DEAD)
def dead_moment(
    gamma_c: UnitWeight, t: Size, x: Size, w_b: LineLoad, x_b: Size, w_s: Pressure, x_f: Size
) -> MomentPerLength:
    return DC * (gamma_c * t * x**2 / 2 + w_b * greatest(x - x_b, 0)) + DW * w_s * greatest(x - x_f, 0) ** 2 / 2


@formula("V_u", "Factored shear, with the dead load", AASHTO, **_DEAD)
def vertical_shear(
    F_v: Force, L_v: Length, gamma_c: UnitWeight, t: Size, x: Size, w_b: LineLoad, w_s: Pressure, x_f: Size
) -> LineLoad:
    return F_v / L_v + DC * (gamma_c * t * x + w_b) + DW * w_s * (x - x_f)


@formula(
    "L_s",
    "Added distribution length, at 30°",
    FHWA,
    n="2 for an interior segment and 1 for an end segment",
)
def gained_length(n: Number, x: Size, x_0: Size) -> Length:
    return n * (x - x_0) * tan(30 * DEG)


@formula("M_s", "Collision moment at the design section", FHWA)
def spread_moment(M_c: MomentPerLength, L_c: Length, L_s: Length) -> MomentPerLength:
    return M_c * L_c / (L_c + L_s)


@formula("T_s", "Tension at the design section", FHWA, n="2 for an interior segment and 1 for an end segment")
def spread_tension(T: LineLoad, L_c: Length, n: Number, H: Length, L_s: Length) -> LineLoad:
    return T * (L_c + n * H) / (L_c + n * H + L_s)


@formula("T_s", "Tension at the design section", PROGRAM_ASSUMPTION)
def spread_anchor_tension(T: LineLoad, L_c: Length, L_s: Length) -> LineLoad:
    return T * L_c / (L_c + L_s)


@formula("M_v", "Moment of the vertical load", AASHTO)
def vertical_moment(F_v: Force, L_v: Length, x: Size, x_v: Size) -> MomentPerLength:
    return F_v * (x - x_v) / L_v


@formula("X", "Moment arm of the wheel, placed clear of the barrier's face", FHWA)
def wheel_arm(x: Size, x_f: Size) -> Length:
    return greatest(x - x_f - 1 * FT, 0)


@formula("P_u", "Factored wheel: 1.75 for live load, 1.2 for one lane and 1.33 for impact", FHWA)
def factored_wheel(P: Force) -> Force:
    return LL * 1.2 * 1.33 * P


# The load factors that stand in these formulas as numbers, for the sheets' table of load combinations.
WRITTEN_FACTORS = {
    dead_moment.function: {"DC": DC, "DW": DW},
    vertical_shear.function: {"DC": DC, "DW": DW},
    factored_wheel.function: {"LL": LL},
}


@formula("E", "Equivalent strip width", FHWA)
def wheel_strip(X: Length) -> Size:
    return 45 * IN + 10 * IN * X / FT


@formula("M_L", "Factored moment of the wheel", FHWA)
def wheel_moment(P_u: Force, X: Length, E: Size) -> MomentPerLength:
    return P_u * X / E


@formula("M_u", "Factored moment, with the dead load")
def with_dead_load(M: MomentPerLength, M_D: MomentPerLength) -> MomentPerLength:
    return M + M_D


@formula("V_n", "Shear resistance; φ is 1 in an extreme event", SHEAR.source)
def strip_shear(f_c: Stress, d: Size) -> LineLoad:
    return 0.0632 * sqrt(f_c * KSI) * d


@formula("φV_n", "Punching resistance around the tire's contact area, with φ = 0.9", PUNCHING.source)
def tire_punching(f_c: Stress, d: Size) -> Force:
    return 0.9 * 0.125 * sqrt(f_c * KSI) * (60 * IN + 4 * d) * d


@formula("s_max", "Maximum spacing", SPACING.source, t="the deck's thickness")
def maximum_spacing(t: Size) -> Size:
    return least(1.5 * t, 18 * IN)


@formula("L_min", "Length of deck loaded by an end collision", PROGRAM_ASSUMPTION)
def loaded_length(L_c: Length, L_s: Length) -> Length:
    return L_c + L_s


class Collision(NamedTuple):
    """The forces that a barrier transfers to the deck, per unit length, at `place` from the deck's edge.

    The moment acts on `length`. The tension has spread further down a yield line's `height`, if there is one.
    """

    region: Region
    moment: float
    tension: float
    length: Given
    height: Given | None
    place: float
    place_name: str
    steps: Working


class _Cantilever:
    """The overhang's geometry and dead load. Places are measured from the deck's edge."""

    def __init__(self, section: Section) -> None:
        barrier, deck = section.barrier, section.deck
        assert barrier and deck and deck.overhang
        self.overhang, self.thickness, self.barrier = deck.overhang, deck.thickness, barrier
        self.edge, self.outline = deck_edge(section), deck_outline(section)
        self.body = polygon.region(barrier.corners)
        self.face = polygon.base_corners(barrier.corners)[1][0] - self.edge
        # Over a girder that lies under the barrier, the moment still passes through the deck at the barrier's face.
        self.girder = max(deck.overhang.length - deck.overhang.design_section, self.face)
        self.cuts: dict[str, float] = {}

    def at(self, work: Working, subject: Subject, place: float, name: str = "girder") -> float:
        """Gives the places that the loads' arms come from, and returns the barrier's weight."""
        self.cuts[subject.id] = place
        work.given("x", f"From the deck's edge to the cut at the {name}", place, dim.SIZE, "Drawing")
        work.given("x_f", "From the edge to the barrier's face", self.face, dim.SIZE, "Drawing")
        return work(part_weight.named("w_b", "Weight of the barrier"), self.barrier.unit_weight, self.body.area)

    def dead_moment(self, work: Working, subject: Subject, place: float, name: str = "girder") -> float:
        weight, own = self.at(work, subject, place, name), self.overhang
        center = work.given(
            "x_b", "From the edge to the barrier's centroid", self.body.x - self.edge, dim.SIZE, "Drawing"
        )
        return work(dead_moment, own.unit_weight, self.thickness, place, weight, center, own.wearing_surface, self.face)

    def cut_lines(self, earlier: CutLines | None) -> CutLines:
        low, high = self.outline[0][1], self.outline[0][1] + self.thickness
        lines = {key: ((self.edge + x, low), (self.edge + x, high)) for key, x in self.cuts.items()}
        return CutLines({**(earlier.lines if earlier else {}), **lines})


def check_overhang(results: Results, section: Section, loads: Loads, collisions: Sequence[Collision]) -> None:
    if fault := deck_fault(section):
        results.fail(OVERHANG, fault)
        return
    deck = _Cantilever(section)
    bars = {region: top_bars(section, region.end) for region in REGIONS}
    for region in REGIONS:
        if collision := next((one for one in collisions if one.region == region), None):
            _collision(results, deck, bars[region], collision)
        else:
            unknown = "anchors' forces are" if section.is_bolted else "barrier's yield line is"
            results.incomplete(COLLISION.at(region), f"The {unknown} not known.")
    kinds = list(dict.fromkeys(bars.values()))
    if "vertical_force" in loads and "vertical_load_length" in loads:
        _weaker(results, kinds, lambda found, top: _vertical(found, deck, top, loads))
    else:
        missing = say("{} gives no vertical load here. Enter Fv and Lv under Overrides.", loads.basis.name)
        results.incomplete(VERTICAL, loads.no_impact or missing)
    _weaker(results, kinds, lambda found, top: _wheel(found, deck, top))
    work = Working()
    limit, spacing = work(maximum_spacing, deck.thickness), max(top.path.spacing for top in kinds)
    work.given("s", "Spacing of the top bars", spacing, dim.SIZE, "Entered")
    results.compare(SPACING, spacing, limit, dim.SIZE, work)
    at_an_end = next((one for one in collisions if one.region == END), None)
    if at_an_end and deck.overhang.end_top_bars not in (None, deck.overhang.top_bars):
        work = Working([at_an_end.length])
        needed = work(loaded_length, at_an_end.length.value, _gained(work, deck, at_an_end, named=True))
        check_end_region(results, DECK_END_LENGTH, section, work, needed, deck.overhang.end_length)
    results.attach(deck.cut_lines(results.detail(CutLines)))
    results.assume(
        "The deck's top bars are hooked at its edge and run on into its first span, which is part of the bridge's own "
        "design. The deck is continuous along the bridge, or has an edge beam at its joints."
    )


def _weaker(results: Results, kinds: Sequence[TopBars], check: Callable[[Results, TopBars], None]) -> None:
    """A load that may act anywhere is checked against the interior bars and the end bars, and the worse is kept."""
    for top in kinds:
        found = Results()
        check(found, top)
        results.values |= found.values
        for key, one in found.checks.items():
            results.checks[key] = max(results.checks.get(key, one), one, key=lambda each: each.severity)


def _gained(work: Working, deck: _Cantilever, collision: Collision, named: bool = False) -> float:
    if named:
        work.given("x", "From the deck's edge to the cut at the girder", deck.girder, dim.SIZE, "Drawing")
    start = work.given("x_0", "From the edge to where the load starts to spread", collision.place, dim.SIZE, "Drawing")
    return work(gained_length, collision.region.sides, deck.girder, start)


def _collision(results: Results, deck: _Cantilever, bars: TopBars, collision: Collision) -> None:
    region, length = collision.region, collision.length.value
    subject = COLLISION.titled(f"Collision at the {collision.place_name}").at(region)
    work = Working(collision.steps)
    dead = deck.dead_moment(work, subject, collision.place, collision.place_name)
    demand = work(with_dead_load, collision.moment, dead)
    capacity = resisting_moment(work, bars, collision.place, collision.tension)
    results.compare(subject, demand, capacity, dim.MOMENT_PER_LENGTH, work)
    results.report(f"{subject.id}.tension", collision.tension, dim.LINE_LOAD)

    subject = COLLISION_AT_GIRDER.at(region)
    work = Working([*collision.steps, collision.length])
    dead = deck.dead_moment(work, subject, deck.girder)
    gained = _gained(work, deck, collision)
    demand = work(with_dead_load, work(spread_moment, collision.moment, length, gained), dead)
    if collision.height:
        tension = work(spread_tension, collision.tension, length, region.sides, work.take(collision.height), gained)
    else:
        tension = work(spread_anchor_tension, collision.tension, length, gained)
    results.compare(subject, demand, resisting_moment(work, bars, deck.girder, tension), dim.MOMENT_PER_LENGTH, work)
    results.report(f"{subject.id}.tension", tension, dim.LINE_LOAD)


def _vertical(results: Results, deck: _Cantilever, bars: TopBars, loads: Loads) -> None:
    given = Working()
    force, length = given.take(loads["vertical_force"]), given.take(loads["vertical_load_length"])
    work = Working(given)
    dead = deck.dead_moment(work, VERTICAL, deck.girder)
    corner = min(polygon.top_corners(deck.barrier.corners)[0][0] - deck.edge, deck.girder)
    work.given(
        "x_v", "From the edge to the load, on the barrier's top back corner", corner, dim.SIZE, PROGRAM_ASSUMPTION
    )
    demand = work(with_dead_load, work(vertical_moment, force, length, deck.girder, corner), dead)
    results.compare(VERTICAL, demand, resisting_moment(work, bars, deck.girder, 0.0), dim.MOMENT_PER_LENGTH, work)

    work, own = Working(given), deck.overhang
    weight = deck.at(work, SHEAR, deck.girder)
    dead_loads = (own.unit_weight, deck.thickness, deck.girder, weight, own.wearing_surface, deck.face)
    demand = work(vertical_shear, force, length, *dead_loads)
    results.compare(SHEAR, demand, work(strip_shear, bars.strength, bars.depth(work)), dim.LINE_LOAD, work)


def _wheel(results: Results, deck: _Cantilever, bars: TopBars) -> None:
    wheel = Working()
    force = wheel(factored_wheel, wheel.take(WHEEL_LOAD))
    work = Working(wheel)
    dead = deck.dead_moment(work, WHEEL, deck.girder)
    arm = work(wheel_arm, deck.girder, deck.face)
    live = work(wheel_moment, force, arm, work(wheel_strip, arm))
    demand = work(with_dead_load, live, dead)
    capacity = resisting_moment(work, bars, deck.girder, 0.0, factored=True)
    results.compare(WHEEL, demand, capacity, dim.MOMENT_PER_LENGTH, work)
    if arm > WHEEL_GAUGE and results.checks[WHEEL.id].status == "pass":
        results.incomplete(WHEEL, "The overhang is long enough for a second wheel, which this method does not cover.")
    results.report("deck.wheel.live_moment", live, dim.MOMENT_PER_LENGTH)
    results.compare(PUNCHING, force, wheel(tire_punching, bars.strength, bars.depth(wheel)), dim.FORCE, wheel)
