"""The top facing panel under the rupture diagram (NCHRP 663, 7.3 and Appendix J)."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import sqrt
from copestone.core.calc.kinds import AreaPerLength, Curvature, LineLoad, MomentPerLength, Number, Size, Stress
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Message, Tabulation, Value, Working, say
from copestone.core.calc.subjects import Subject
from copestone.core.engine.components import PANEL
from copestone.core.engine.concrete import flexure
from copestone.core.engine.concrete.flexure import CRUSHING_STRAIN, STEEL_MODULUS, STRIP, Steel
from copestone.core.engine.loads import Loads
from copestone.core.engine.wall.impact import pressure_bands
from copestone.core.memo import remembered
from copestone.core.model.wall import Panel
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN, PSI

SOURCE = "NCHRP 663, Appendix J 3"
BENDING = PANEL.check("bending", "Bending", SOURCE)
SHEAR = PANEL.check("shear", "Shear", SOURCE)
STEEL_DEPTH = PANEL.check("steel_depth", "Cover to the panel's steel", PROGRAM_ASSUMPTION, rule=True)
# From a face to the center of the steel: a small bar under the thinnest cover that is ever used.
NEAREST_TO_A_FACE = 0.75 * IN


@formula("E_c", "Modulus of elasticity of the concrete", SOURCE)
def concrete_modulus(f_c: Stress) -> Stress:
    return 57000 * sqrt(f_c * PSI)


@formula("M_cr", "Cracking moment", SOURCE, h="the panel's thickness")
def cracking_moment(f_c: Stress, h: Size) -> MomentPerLength:
    return 7.5 * sqrt(f_c * PSI) * h**2 / 6


@formula("psi_cr", "Curvature at cracking", SOURCE, h="the panel's thickness")
def cracking_curvature(M_cr: MomentPerLength, E_c: Stress, h: Size) -> Curvature:
    return 12 * M_cr / (E_c * h**3)


@formula(
    "ρn",
    "Reinforcement ratio times the modular ratio",
    SOURCE,
    A_s="the panel's vertical steel",
    d="the depth of the panel's steel",
)
def transformed_ratio(A_s: AreaPerLength, d: Size, E_s: Stress, E_c: Stress) -> Number:
    return A_s * E_s / (d * E_c)


@formula("k", "Depth of the cracked neutral axis, as a fraction of d", SOURCE)
def cracked_axis(ρn: Number) -> Number:
    return sqrt(ρn**2 + 2 * ρn) - ρn


@formula("M_y", "Yield moment", SOURCE, A_s="the panel's vertical steel", d="the depth of the panel's steel")
def yield_moment(A_s: AreaPerLength, f_y: Stress, d: Size, k: Number) -> MomentPerLength:
    return A_s * f_y * d * (1 - k / 3)


@formula("psi_y", "Curvature at yield", SOURCE, d="the depth of the panel's steel")
def yield_curvature(f_y: Stress, E_s: Stress, d: Size, k: Number) -> Curvature:
    return f_y / (E_s * d * (1 - k))


@formula("psi_u", "Curvature at ultimate", SOURCE, epsilon_u="the strain at crushing")
def ultimate_curvature(epsilon_u: Number, c: Size) -> Curvature:
    return epsilon_u / c


@formula("V_r", "Half the factored shear resistance", SOURCE, d="the depth of the panel's steel")
def shear_resistance(phi: Number, f_c: Stress, d: Size) -> LineLoad:
    return 0.5 * phi * 2 * sqrt(f_c * PSI) * d


@dataclass(frozen=True)
class PanelCurve:
    """(curvature, moment) at cracking, yield and ultimate."""

    points: tuple[tuple[float, float], ...]
    demand: float | None


class TopLoad(NamedTuple):
    """A force and a moment on the strip's upper end, both outward."""

    depth: float
    force: float
    moment: float


def strip_forces(
    loads: list[tuple[float, float, float]], first: float, second: float, top: TopLoad | None = None
) -> list[tuple[float, float, float]]:
    """(depth, shear, moment) wherever one can peak, for (pressure, from, to) on a strip with two simple supports."""
    top = top or TopLoad(min(first, *(start for _, start, _ in loads)), 0.0, 0.0)
    whole = top.force + sum(pressure * (end - start) for pressure, start, end in loads)
    turning = sum(pressure * (end - start) * ((start + end) / 2 - first) for pressure, start, end in loads)
    lower = (turning + top.force * (top.depth - first) - top.moment) / (second - first)
    reactions = ((-top.force, top.depth), (whole - lower, first), (lower, second))

    def forces(depth: float, below: bool) -> tuple[float, float, float]:
        acting = [(force, at) for force, at in reactions if at < depth or (below and at == depth)]
        for pressure, start, end in loads:
            if start < depth:
                acting.append((-pressure * (min(end, depth) - start), (start + min(end, depth)) / 2))
        moment = sum(force * (depth - at) for force, at in acting) - (top.moment if depth >= top.depth else 0.0)
        return depth, sum(force for force, _ in acting), moment

    found = []
    for high, low in pairwise(sorted({top.depth, first, second, *(depth for load in loads for depth in load[1:])})):
        above, under = forces(high, True), forces(low, False)
        if above[1] * under[1] < -1e-18:
            found += [above, forces(high + (low - high) * above[1] / (above[1] - under[1]), False), under]
        else:
            found += [above, under]
    return found


def cannot_span(depths: tuple[float, ...], underside: float | None, loads: Loads) -> Message | str | None:
    """Why the strip cannot be checked, if it cannot."""
    if loads.not_covered:
        return loads.not_covered
    if underside is None:
        return "The panel's load starts at the slab's underside, so it needs a moment slab."
    return "The panel spans between layers 1 and 2, and the wall has fewer." if len(depths) < 2 else None


def check_strip(
    results: Results,
    subjects: tuple[Subject, Subject],
    steps: Working,
    panel: Panel,
    depths: tuple[float, ...],
    underside: float,
    loads: Loads,
    top: TopLoad | None = None,
) -> float:
    """Checks a vertical strip of the panel in bending and shear, and returns the maximum moment."""
    bands = pressure_bands(loads, "rupture", underside)
    steps = Working([*steps, *(given for given, _, _ in bands), loads["band_1"], loads["band_2"]])
    pressures = [(given.value, start, end) for given, start, end in bands]
    extent = (("p_d", dim.PRESSURE), ("From", dim.LENGTH), ("To", dim.LENGTH))
    steps.append(Tabulation("Impact pressures for rupture, which Appendix J applies alone", extent, pressures))
    forces = strip_forces(pressures, depths[0], depths[1], top)
    columns = (("Depth", dim.LENGTH), ("V", dim.LINE_LOAD), ("M", dim.MOMENT_PER_LENGTH))
    rows = list(dict.fromkeys(tuple(round(value, 10) for value in row) for row in forces))
    start = "the panel's top" if top else "the slab's underside"
    steps.append(Tabulation(f"A strip from {start}, simply supported at layers 1 and 2", columns, rows))
    factor = steps.take(loads["flexure_factor"])

    curve = _moment_curvature(panel)
    work = Working(steps + curve.steps)
    moment = work.given(
        "M_u", "Maximum moment, positive or negative", max(abs(row[2]) for row in forces), dim.MOMENT_PER_LENGTH
    )
    capacity = work(flexure.factored_per_length, work(flexure.factored_moment, factor, curve.nominal), STRIP)
    results.compare(subjects[0], moment, capacity, dim.MOMENT_PER_LENGTH, work)
    work = Working(steps)
    shear = work.given("V_u", "Maximum shear", max(abs(row[1]) for row in forces), dim.LINE_LOAD)
    capacity = work(shear_resistance, factor, panel.concrete_strength, panel.effective_depth)
    results.compare(subjects[1], shear, capacity, dim.LINE_LOAD, work)
    return moment


@remembered
def check_panel(panel: Panel, depths: tuple[float, ...], underside: float | None, loads: Loads) -> Results:
    results, points = Results(), _moment_curvature(panel).points
    for name, (_, moment) in zip(("cracking", "yield", "ultimate"), points, strict=True):
        results.report(f"panel.{name}_moment", moment, dim.MOMENT_PER_LENGTH)
    if panel.thickness - panel.effective_depth < NEAREST_TO_A_FACE - 1e-6:
        fault = "The depth d puts the steel less than {} from the panel's face, which leaves it no cover."
        results.fail(STEEL_DEPTH, say(fault, Value(NEAREST_TO_A_FACE, dim.SIZE)))
    if reason := cannot_span(depths, underside, loads):
        for subject in (BENDING, SHEAR):
            results.incomplete(subject, reason)
        results.attach(PanelCurve(points, None))
        return results.frozen()
    assert underside is not None
    results.attach(
        PanelCurve(points, check_strip(results, (BENDING, SHEAR), Working(), panel, depths, underside, loads))
    )
    results.not_checked("A panel joint between layers 1 and 2: the top panel is taken to span to layer 2.")
    if other := loads.basis.panel_pressures_from:
        results.assume(f"The top panel uses {other}'s rupture pressures, because {loads.basis.name} gives none.")
    if panel.effective_depth > 0.51 * panel.thickness:
        results.warn("The panel's depth d is used for positive and negative moment, so both faces need that steel.")
    return results.frozen()


def bending_capacity(work: Working, panel: Panel, loads: Loads) -> float:
    curve = _moment_curvature(panel)
    work += curve.steps
    factored = work(flexure.factored_moment, work.take(loads["flexure_factor"]), curve.nominal)
    return work(flexure.factored_per_length, factored, STRIP)


class _Curve(NamedTuple):
    points: tuple[tuple[float, float], ...]
    nominal: float
    steps: Working


@remembered
def _moment_curvature(panel: Panel) -> _Curve:
    work = Working()
    strength, depth, stress = panel.concrete_strength, panel.effective_depth, panel.steel_yield
    modulus = work(concrete_modulus, strength)
    cracking = work(cracking_moment, strength, panel.thickness)
    cracked = (work(cracking_curvature, cracking, modulus, panel.thickness), cracking)
    axis = work(cracked_axis, work(transformed_ratio, panel.steel_area, depth, STEEL_MODULUS, modulus))
    yielding = work(yield_moment, panel.steel_area, stress, depth, axis)
    yielded = (work(yield_curvature, stress, STEEL_MODULUS, depth, axis), yielding)
    found = flexure.bending(STRIP, (Steel(panel.steel_area * STRIP, depth, stress),), strength)
    work += found.steps
    ultimate = (work(ultimate_curvature, CRUSHING_STRAIN, found.axis), found.moment / STRIP)
    return _Curve((cracked, yielded, ultimate), found.moment, work)
