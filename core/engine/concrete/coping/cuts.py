"""Every cut from the load to the heel of a moment slab, with the concrete and the bars that are drawn."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import greatest, least, sqrt
from copestone.core.calc.kinds import Array, Force, Length, LineLoad, Number
from copestone.core.calc.results import Results
from copestone.core.calc.steps import Value, Working, say
from copestone.core.calc.subjects import Region, Subject
from copestone.core.engine.components import BARRIER, COPING, END, INTERIOR, SLAB_STRENGTH
from copestone.core.engine.concrete import cut_arrays, flexure
from copestone.core.engine.concrete.barrier import moments
from copestone.core.engine.concrete.barrier import strength as barrier_strength
from copestone.core.engine.concrete.barrier.strength import BarrierSegments
from copestone.core.engine.concrete.barrier.vertical_steel import CUT_OFFSET
from copestone.core.engine.concrete.barrier.yield_lines import YieldLines
from copestone.core.engine.concrete.coping import cracks, cut_checks
from copestone.core.engine.concrete.coping.cracks import Crack, SlabSpan
from copestone.core.engine.concrete.coping.cut_checks import SOURCE, CutLoads, CutResult, Outboard
from copestone.core.engine.concrete.flexure import STRIP
from copestone.core.engine.concrete.joints import Joint, joint_capacity, joint_resistance
from copestone.core.engine.loads import Loads
from copestone.core.engine.stability.slab import weighed
from copestone.core.memo import remembered
from copestone.core.model.outlines import signed_area
from copestone.core.model.section import Section
from copestone.core.model.supports import MomentSlab
from copestone.core.sketch import polygon
from copestone.core.sketch.cage import cage
from copestone.core.sketch.placing import concrete_outlines
from copestone.core.sketch.rebar.paths import BarPath
from copestone.core.sketch.slab_shape import SlabShape, slab_shape
from copestone.core.sketch.solids import has_a_void
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT

_SHEAR = cut_checks.concrete_shear.source


class CutZone(NamedTuple):
    bending: Subject
    shear: Subject


BARRIER_CUTS, COPING_CUTS, SLAB_CUTS = ZONES = (
    CutZone(
        BARRIER.check("cut", "Weakest cut in the barrier", SOURCE, shows=("load",)),
        BARRIER.check("shear", "Shear in the barrier", _SHEAR, shows=("load",)),
    ),
    CutZone(
        COPING.check("cut", "Weakest cut in the coping", SOURCE),
        COPING.check("shear", "Shear in the coping", _SHEAR),
    ),
    CutZone(
        SLAB_STRENGTH.check("cut", "Weakest cut in the slab", SOURCE),
        SLAB_STRENGTH.check("shear", "Shear in the slab", _SHEAR),
    ),
)
JOINT = COPING.check("joint_shear", "Joint of the coping and slab", joint_resistance.source)


@formula(
    "b",
    "Effective width",
    SOURCE,
    L_c="the yield line's critical length",
    H="the yield line's height",
    n="2 for an interior segment and 1 for an end segment",
    L_b="the length between joints, of the precast unit or the slab",
)
def resisting_width(L_c: Length, n: Number, H: Length, L_b: Length) -> Length:
    return least(greatest(10 * FT, L_c + n * H), L_b)


@formula("v_u", "Shear on the joint, with the longitudinal load", SOURCE)
def joint_shear(V_u: Force, F_L: Force, b: Length) -> LineLoad:
    return sqrt(V_u**2 + F_L**2) / b


@formula("P_c", "Compressive force across the joint; tension is negative", SOURCE)
def joint_pressure(N: Force, b: Length) -> LineLoad:
    return -N / b


def width_of(work: Working, section: Section, lines: YieldLines | None, region: Region = END) -> float:
    length = section.barrier_length
    assert length
    if failure := lines.of(region) if lines else None:
        found = failure.drawn or failure.mechanism
        return work(resisting_width, found.length, region.sides, found.height, length)
    title = "Effective width with no yield line known: the minimum, limited to the length between joints"
    return work.given("b", title, min(10 * FT, length), dim.LENGTH, SOURCE)


def _blended(section: Section, share: float) -> tuple[BarPath, ...]:
    """The bars of a width, `share` of which lies in end regions."""
    interior, end = cage(section).transverse, cage(section, True).transverse
    if share in (0, 1):
        return end if share else interior
    own = ((interior, end, 1 - share), (end, interior, share))
    thinned = (
        bar._replace(spacing=bar.spacing / part) for bars, other, part in own for bar in bars if bar not in other
    )
    return (*(bar for bar in interior if bar in end), *thinned)


def _widths(section: Section, lines: YieldLines | None) -> Iterator[tuple[Working, float, tuple[BarPath, ...]]]:
    """The effective width of the end segment and, where its bars differ, that of the interior segment."""
    barrier, length, work = section.barrier, section.barrier_length, Working()
    assert barrier and length
    width = width_of(work, section, lines)
    if not barrier.end_vertical_bars:
        yield work, width, cage(section).transverse
        return
    reach = min(barrier_strength.end_region_length(barrier, lines), length / 2)
    inside = Working()
    wider = width_of(inside, section, lines, INTERIOR)
    at_an_end = min(reach, width) + max(width + reach - length, 0.0)
    for steps, whole, part in ((work, width, at_an_end), (inside, wider, max(wider + 2 * reach - length, 0.0))):
        share = steps.given(
            "r_e",
            "Fraction of the effective width that has the end bars",
            round(part / whole, 9),
            dim.NUMBER,
            "Drawing",
        )
        yield steps, whole, _blended(section, share)


class _Cuts(NamedTuple):
    """`zone` holds each cut's index in ZONES."""

    lines: Array
    zone: NDArray[Any]
    square: NDArray[Any]
    strength: Array

    def line(self, index: int) -> Crack:
        x, y, far_x, far_y = self.lines[index].tolist()
        return (x, y), (far_x, far_y)


def _candidates(slab: MomentSlab, shape: SlabShape, segments: BarrierSegments, loading: CutLoads) -> _Cuts:
    """The barrier's cuts, and then the coping's and the slab's."""
    steel, horizontal = segments.interior, []
    if has_vertical_bars := steel.bars or segments.end.bars:
        regions = (steel,) if steel == segments.end else (steel, segments.end)
        horizontal = [cut for region in regions for cut in moments.horizontal_cuts(region, loading.height)]
    fan, thinnest, along = cracks.NO_FAN, [], []
    if slab.has_transverse_steel:
        if has_vertical_bars:
            highest = min(loading.height, steel.cage_top) - moments.HINGE_BELOW_LOAD
            fan = cracks.through_the_coping(shape, steel.contact, loading.span, loading.bars, highest)
        thinnest, along = [shape.thinnest], list(cracks.along_the_slab(shape, loading.span, loading.bars))
    lines = np.concatenate((_rows([line for line, _ in horizontal]), fan.cuts, _rows(thinnest + along)))
    zone = np.arange(len(ZONES)).repeat((len(horizontal), len(fan.cuts) + len(thinnest), len(along)))
    square, strength = np.ones(len(lines), dtype=bool), np.zeros(len(lines)) + slab.concrete_strength
    square[len(horizontal) : len(horizontal) + len(fan.cuts)] = fan.square
    strength[: len(horizontal)] = [own for _, own in horizontal]
    return _Cuts(lines, zone, square, strength)


def _rows(lines: Sequence[Crack]) -> Array:
    return np.array([start + end for start, end in lines], dtype=float).reshape(-1, 4)


def _ratios(cuts: _Cuts, loading: CutLoads) -> tuple[Array, Array]:
    """Each cut's ratio in bending, and in shear on the concrete alone."""
    x, y, far_x, far_y = cuts.lines.T
    force, height, width = loading.force, loading.height, loading.width
    angle = np.arctan2(far_y - y, far_x - x)
    share = np.where(cuts.zone == ZONES.index(SLAB_CUTS), cut_checks.load_fraction.on_arrays(x, *loading.span), 1.0)
    crossed = cut_arrays.crossings(loading.bars, cuts.lines)
    solved = cut_arrays.strengths(crossed, cuts.strength, cut_checks.cut_tension.on_arrays(share, force, angle) / width)
    in_the_barrier, (weight, centroid, support) = cuts.zone == ZONES.index(BARRIER_CUTS), loading.outboard
    dead = np.where(in_the_barrier, 0.0, cut_checks.overhang_moment.on_arrays(weight, width, x, support, centroid))
    moment = cut_checks.cut_moment.on_arrays(share, force, height, y, solved.block, angle, dead)
    vertical_shear = np.where(in_the_barrier, 0.0, loading.slab_shear)
    shear = cut_checks.cut_shear.on_arrays(force, vertical_shear, np.arcsin(np.abs(np.sin(angle))))
    concrete = cut_checks.concrete_shear.on_arrays(cuts.strength, width, crossed.deepest)
    # Of cuts with no capacity, the shortest is the one to show.
    negligible = 1e-9 * (1 + np.hypot(far_x - x, far_y - y))
    bending = np.where(solved.moment > 0, moment / np.maximum(solved.moment * width, 1e-6), 1e9 / negligible)
    return bending, shear / np.maximum(concrete, negligible)


def _worst(ratios: Array, among: NDArray[Any], check: Callable[[int], CutResult]) -> CutResult | None:
    """Works the cuts in full, worst first, until no other can govern. Only stirrups make it need a second."""
    worst, (indexes,) = None, among.nonzero()
    for index in indexes[(-ratios[indexes]).argsort(kind="stable")].tolist():
        if worst and worst.ratio >= 0.9999 * ratios[index]:
            break
        found = check(index)
        worst = found if worst is None or found.ratio > worst.ratio else worst
    return worst


def _zone_results(cuts: _Cuts, loading: CutLoads) -> Iterator[tuple[Subject, CutResult | None]]:
    def bent(index: int) -> CutResult:
        zone, strength = ZONES[cuts.zone[index]], float(cuts.strength[index])
        return cut_checks.in_bending(loading, cuts.line(index), strength, zone is BARRIER_CUTS, zone is SLAB_CUTS)

    def sheared(index: int) -> CutResult:
        in_the_barrier = ZONES[cuts.zone[index]] is BARRIER_CUTS
        return cut_checks.in_shear(loading, cuts.line(index), float(cuts.strength[index]), in_the_barrier)

    bending, shear = _ratios(cuts, loading)
    for number, zone in enumerate(ZONES):
        yield zone.bending, _worst(bending, cuts.zone == number, bent)
        yield zone.shear, _worst(shear, (cuts.zone == number) & cuts.square, sheared)


def _joint(slab: MomentSlab, loads: Loads, loading: CutLoads) -> CutResult | None:
    found = cracks.coping_joint(slab)
    if not found or not slab.has_transverse_steel:
        return None
    (cut, contact), work, width = found, Working(loading.steps), loading.width
    angle = cut_checks.describe_cut(work, cut)
    along = loads.given.get("longitudinal_force")
    shear = cut_checks.along_the_cut(work, loading, angle)
    longitudinal = work.take(along) if along else work.given("F_L", "No longitudinal load is tabulated", 0.0, dim.FORCE)
    demand = work(joint_shear, shear, longitudinal, width)
    share = work(cut_checks.load_fraction, cut[0][0], *loading.span)
    compression = work(joint_pressure, work(cut_checks.cut_tension, share, loading.force, abs(angle)), width)
    kind = slab.joint_to_coping
    joint = Joint(kind, contact, slab.concrete_strength, flexure.steel_across(loading.bars, cut, STRIP))
    return CutResult(cut, demand, joint_capacity(work, joint, compression), work)


def _outboard(section: Section, shape: SlabShape) -> Outboard:
    barrier, slab, support = section.barrier, section.moment_slab, shape.point_a[0]
    assert barrier and slab
    parts = [
        (unit_weight, polygon.region(beyond))
        for _, unit_weight, outline in weighed(barrier, slab, shape)
        if (beyond := polygon.left_of(outline, support)) and abs(signed_area(beyond)) > 1e-6
    ]
    weight = sum(unit_weight * part.area for unit_weight, part in parts)
    moment = sum(unit_weight * part.area * part.x for unit_weight, part in parts)
    return Outboard(weight, moment / weight if weight else support, support)


def _reason_not_checked(section: Section, loads: Loads, segments: BarrierSegments, span: SlabSpan | None) -> str | None:
    if span is None:
        return "The slab does not reach beyond the coping."
    if has_a_void(concrete_outlines(section)):
        return "The outlines enclose a void, and cuts are made through solid concrete only. Close the gap between them."
    if loads.value("load_height") <= segments.interior.base + CUT_OFFSET:
        return "The barrier's base is not below the load."
    return None


def check_cuts(
    results: Results, section: Section, loads: Loads, segments: BarrierSegments, lines: YieldLines | None
) -> dict[str, Crack]:
    """Returns the cut that governs each check."""
    slab, shape = section.moment_slab, slab_shape(section)
    assert slab
    if not (slab.has_transverse_steel or segments.interior.bars or segments.end.bars):
        return {}
    span = cracks.span_of(slab, shape, segments.interior.contact)
    if reason := loads.no_impact or _reason_not_checked(section, loads, segments, span):
        results.incomplete((COPING_CUTS if slab.has_transverse_steel else BARRIER_CUTS).bending, reason)
        return {}
    assert span
    # The slab's length reaches the cuts only as the barrier's, so precast units share them along a wall.
    worst = _weakest(section.but(moment_slab=slab.but(length=section.barrier_length)), loads, segments, lines, span)
    for subject, result in worst.items():
        _record(results, subject, result)
    results.assume("The moment and the tension decrease linearly along the slab, to zero at its bar ends.")
    return {subject.id: result.cut for subject, result in worst.items()}


@remembered
def _weakest(
    section: Section, loads: Loads, segments: BarrierSegments, lines: YieldLines | None, span: SlabSpan
) -> dict[Subject, CutResult]:
    slab, shape = section.moment_slab, slab_shape(section)
    assert slab
    root = polygon.vertical_cut(shape.concrete, span.start + CUT_OFFSET)
    middle = (root.low + root.high) / 2 if root else shape.point_a[1]
    worst: dict[Subject, CutResult] = {}
    for steps, width, bars in _widths(section, lines):
        force, height = steps.take(loads["transverse_force"]), steps.take(loads["load_height"])
        loading = CutLoads(force, height, width, bars, span, middle, steps, _outboard(section, shape))
        found = _zone_results(_candidates(slab, shape, segments, loading), loading)
        for subject, result in (*found, (JOINT, _joint(slab, loads, loading))):
            if result and (subject not in worst or result.ratio > worst[subject].ratio):
                worst[subject] = result
    return worst


def check_short_segment(
    results: Results, section: Section, loads: Loads, segments: BarrierSegments, lines: YieldLines | None
) -> dict[str, Crack]:
    """On a deck or a footing, a segment between joints may shear off along its whole width."""
    steel = segments.end
    if not (segments.length and steel.bars and lines):
        return {}
    steps = Working([loads["transverse_force"]])
    width, height = width_of(steps, section, lines), loads.value("load_height")
    loading = CutLoads(loads.value("transverse_force"), height, width, steel.bars, SlabSpan(0.0, 1.0), 0.0, steps)
    tried = (
        cut_checks.in_shear(loading, cut, strength, True) for cut, strength in moments.horizontal_cuts(steel, height)
    )
    worst = max(tried, key=lambda result: result.ratio)
    _record(results, BARRIER_CUTS.shear, worst)
    return {BARRIER_CUTS.shear.id: worst.cut}


def _record(results: Results, subject: Subject, result: CutResult) -> None:
    if any(subject is zone.bending for zone in ZONES):
        dimension = dim.MOMENT
    elif subject is JOINT:
        dimension = dim.LINE_LOAD
    else:
        dimension = dim.FORCE
    if math.isfinite(result.ratio):
        results.compare(subject, result.demand, result.capacity, dimension, result.steps)
        return
    ends = (Value(round(place, 2) + 0.0, dim.SIZE) for end in result.cut for place in end)
    reason = "No developed bar resists the crack from ({}, {}) to ({}, {}), and concrete tension is neglected."
    results.no_capacity(subject, result.demand, dimension, say(reason, *ends), result.steps)
