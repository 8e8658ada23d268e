"""Torsion of a stand-alone footing (MwRSF TRP-03-190-08, 3.6 and Appendix B)."""

from copestone.core.calc.formula import formula
from copestone.core.calc.kinds import Area, Length, MomentPerLength, Number, Size, Stress, Torque
from copestone.core.calc.maths import greatest, least, sqrt
from copestone.core.calc.results import Results, Subject
from copestone.core.calc.steps import Given, Value, Working, say
from copestone.core.engine.concrete.barrier import REGIONS, Failure, Region, YieldLines
from copestone.core.engine.loads import Loads
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.placing import footing_outline
from copestone.core.sketch.rebar.supports import footing_bars, footing_longitudinal
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN, PSI

SOURCE = "MwRSF, Appendix B"


@formula(
    "T_n",
    "Torsion to resist",
    SOURCE,
    M_c="the barrier's cantilever moment",
    L_c="its yield line's length",
    n="2 inside a run and 1 at an end",
)
def torsion(M_c: MomentPerLength, L_c: Length, phi: Number, n: Number) -> Torque:
    return M_c * L_c / (phi * n)


@formula("T_c", "Torsion that the concrete takes", SOURCE, x="the footing's shorter side", y="its longer side")
def concrete_torsion(f_c: Stress, x: Size, y: Size) -> Torque:
    return 0.8 * sqrt(f_c * PSI) * x**2 * y


@formula("T_max", "Torsion beyond which the concrete may crush before the stirrups yield", "ACI 318-89, 11.6.9.4 ‡")
def crushing_torsion(T_c: Torque) -> Torque:
    return 5 * T_c


@formula("x_0", "Width of the stirrups' centre line", SOURCE, b="the footing's width", d_b="the stirrups' diameter")
def hoop_side(b: Size, c_c: Size, d_b: Size) -> Size:
    return b - 2 * c_c - d_b


@formula("y_0", "Depth of the stirrups' centre line", SOURCE, h="the footing's depth", d_b="the stirrups' diameter")
def hoop_depth(h: Size, c_c: Size, d_b: Size) -> Size:
    return h - 2 * c_c - d_b


@formula("A_o", "Area inside the shear flow", SOURCE)
def flow_area(x_0: Size, y_0: Size) -> Area:
    return 0.85 * x_0 * y_0


@formula(
    "T_r",
    "Torsion that concrete and stirrups take",
    SOURCE,
    A_t="the area of one leg of a stirrup",
    s="the stirrups' spacing",
)
def torsion_resistance(T_c: Torque, A_o: Area, f_y: Stress, A_t: Area, s: Size) -> Torque:
    return T_c + 2 * A_o * f_y * A_t / s


@formula("A_l", "Longitudinal steel needed", SOURCE)
def longitudinal_steel(T_n: Torque, T_c: Torque, A_o: Area, f_y: Stress, x_0: Size, y_0: Size) -> Area:
    return greatest(T_n - T_c, 0) * 2 * (x_0 + y_0) / (2 * A_o * f_y)


@formula("n_min", "Bars needed around the stirrups, with one in each corner", SOURCE)
def least_bars(x_0: Size, y_0: Size) -> Number:
    return greatest(2 * (x_0 + y_0) / (12 * IN), 4)


@formula(
    "d",
    "Effective depth, which limits the stirrups' spacing",
    SOURCE,
    h="the footing's depth",
    d_s="the stirrups' diameter",
    d_b="that of the longitudinal bars",
)
def footing_depth(h: Size, c_c: Size, d_s: Size, d_b: Size) -> Size:
    return h - c_c - d_s - d_b / 2


@formula("s_ACI", "ACI's limit on the spacing, for information", "ACI 318, 9.7.6.3.3 ‡")
def aci_spacing(x_0: Size, y_0: Size) -> Size:
    return least((x_0 + y_0) / 4, 12 * IN)


def _subject(region: Region, key: str, title: str, rule: bool = False) -> Subject:
    words = "at an end" if region.end else "inside a run"
    return Subject(f"footing.{region.key}.{key}", "Footing", f"{title} {words}", SOURCE, rule)


def check_footing(results: Results, section: Section, loads: Loads, lines: YieldLines | None) -> None:
    footing = section.footing
    assert footing
    steps = Working()
    if footing.concrete_torsion:
        share = steps(concrete_torsion, footing.concrete_strength, *sorted((footing.width, footing.depth)))
    else:
        share = steps.given("T_c", "The concrete is given no share", 0.0, dim.TORQUE, "ACI 318")
    results.report("footing.concrete_torsion", share, dim.TORQUE)
    results.leave("The soil around the footing. MwRSF's report does not check it either.")
    for region in REGIONS:
        if failure := lines.of(region) if lines else None:
            _region(results, Working(steps), section, loads, failure, share)
        else:
            results.incomplete(
                _subject(region, "torsion", "Torsion"), "It comes from the barrier's yield line, which is not known."
            )


def _region(results: Results, steps: Working, section: Section, loads: Loads, failure: Failure, share: float) -> None:
    footing, region, mechanism = section.footing, failure.region, failure.mechanism
    assert footing
    ties, _ = footing_bars(footing, region.end)
    if not ties:
        results.incomplete(_subject(region, "torsion", "Torsion"), "The footing's stirrups are not described.")
        return
    demand = steps(torsion, mechanism.cantilever, mechanism.length, steps.take(loads["torsion_factor"]), region.sides)
    hoop = Working()
    across = hoop(hoop_side, footing.width, footing.cover, ties.section.diameter)
    down = hoop(hoop_depth, footing.depth, footing.cover, ties.section.diameter)
    steps += hoop
    area = steps(flow_area, across, down)
    work = Working(steps)
    capacity = work(torsion_resistance, share, area, footing.steel_yield, ties.section.area, ties.spacing)
    plain = concrete_torsion(footing.concrete_strength, *sorted((footing.width, footing.depth)))
    crushing = work(crushing_torsion, plain) if share else crushing_torsion(plain)
    results.compare(_subject(region, "torsion", "Torsion"), demand, capacity, dim.TORQUE, work)
    if demand > crushing:
        results.warn(
            "The footing is small for its torsion: the stirrups take more than four times what the concrete does, "
            "so it may crush before they yield (ACI 318-89, 11.6.9.4 ‡). MwRSF's method does not check this."
        )

    left, low, right, high = polygon.bounds(footing_outline(section))
    dots = footing_longitudinal(section, region.end)
    sizes = [dot.size for dot in dots if left < dot.position[0] < right and low < dot.position[1] < high]
    work = Working(steps)
    needed = work(longitudinal_steel, demand, share, area, footing.steel_yield, across, down)
    provided = work.given("A_s", "Longitudinal steel", sum(size.area for size in sizes), dim.AREA, "Drawing")
    results.compare(_subject(region, "longitudinal", "Longitudinal steel"), needed, provided, dim.AREA, work)

    work = Working(hoop)
    count = work(least_bars, across, down)
    work.given("n", "Bars in the footing", len(sizes), dim.NUMBER, "Drawing")
    results.compare(_subject(region, "bar_count", "Number of bars", True), count, len(sizes), dim.NUMBER, work)
    quarters = {(dot.position[0] > (left + right) / 2, dot.position[1] > (low + high) / 2) for dot in dots}
    if len(sizes) >= 4 and len(quarters) < 4:
        results.fail(_subject(region, "bar_count", "Number of bars", True), "A corner of the footing has no bar.")

    work = Working([*hoop, Given("s", "Spacing of the stirrups", ties.spacing, dim.SIZE, "Entered")])
    thickest = max((size.diameter for size in sizes), default=0.0)
    depth = work(footing_depth, footing.depth, footing.cover, ties.section.diameter, thickest)
    limit = work(aci_spacing, across, down)
    results.compare(_subject(region, "stirrup_spacing", "Stirrup spacing", True), ties.spacing, depth, dim.SIZE, work)
    if ties.spacing > limit + 1e-9:
        warning = "The footing's stirrups at {} are wider apart than ACI 318's {} for torsion."
        results.warn(say(warning, Value(ties.spacing, dim.SIZE), Value(limit, dim.SIZE)))
