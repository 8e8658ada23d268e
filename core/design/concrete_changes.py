"""The changes that may mend a check of the barrier, or of what it stands on."""

import math
from collections.abc import Iterator

from copestone.core.calc.steps import Message, Value, say
from copestone.core.design import ladders
from copestone.core.design.changes import (
    Change,
    counted,
    larger,
    of_field,
    smaller,
    spaced,
    stretched,
    stronger_concrete,
)
from copestone.core.design.completion import end_length
from copestone.core.design.ranges import barrier_of
from copestone.core.design.slab_limits import slab_lengths, thickest_heel, widest_slab
from copestone.core.engine.concrete.barrier import END, YieldLines
from copestone.core.engine.panel_place import LEAST_GAP
from copestone.core.engine.section import check_concrete
from copestone.core.model.bars import LongitudinalBars, VerticalBars
from copestone.core.model.edits import put
from copestone.core.model.section import Section
from copestone.core.sketch.rebar.barrier import vertical_bars
from copestone.core.sketch.rebar.supports import footing_bars
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.registry import FT, IN, MM

_BOLTS = {
    "US": [eighths * IN / 8 for eighths in (4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 18, 20)],
    "SI": [size * MM for size in (12, 16, 20, 24, 27, 30, 36, 42, 48, 56)],
}


def concrete_changes(section: Section, check_id: str, system: System) -> Iterator[Change]:
    part, end = check_id.partition(".")[0], "end" in check_id.split(".")
    inch = ladders.step(system)
    thicker = stretched(section, "barrier.top_width", lambda now: now + 12 * IN, inch)
    taller = stretched(section, "barrier.height", lambda now: now + 12 * IN if part == "slab" else 120 * IN, inch)
    if check_id == "barrier.height":
        yield taller
    elif check_id == "barrier.end_length":
        yield larger(
            section, ("barrier", "end_length"), "End region", dim.LENGTH, 100 * FT, ladders.length_step(system)
        )
    elif check_id == "slab.clearance":
        yield _clearance(section, system)
    elif check_id in ("slab.sliding", "slab.overturning"):
        yield from (*_slab_sizes(section, system), thicker, taller)
    elif part in ("slab", "coping"):
        yield from (*_slab_sizes(section, system), *_slab_strength(section, system), thicker)
    elif part == "barrier":
        yield from (thicker, *_barrier(section, end, check_id.endswith("base_shear"), system))
    elif part == "footing":
        yield from _footing(section, end, system)
    elif part == "anchors":
        yield from (thicker, *_anchors(section, system))
    elif part == "pier":
        yield larger(section, ("pier", "offset"), "Pier offset", dim.SIZE, 20 * FT, inch)
    elif part == "bars":
        yield thicker


def _barrier(section: Section, end: bool, joint: bool, system: System) -> Iterator[Change]:
    barrier = barrier_of(section)
    if not barrier.has_bars:
        return
    if barrier.vertical_bars and not (end and barrier.end_vertical_bars):
        yield from spaced(section, ("barrier", "vertical_bars"), barrier.vertical_bars, "stirrups", system)
    if end and (bars := vertical_bars(barrier, True)):
        for change in spaced(section, ("barrier", "end_vertical_bars"), bars, "end stirrups", system):
            yield change if barrier.end_vertical_bars else _new_end_region(change, system)
    if (bars := vertical_bars(barrier, end)) and bars.embedment is not None:
        path = ("barrier", "end_vertical_bars" if bars is barrier.end_vertical_bars else "vertical_bars", "embedment")
        yield larger(section, path, "Stirrups embedded", dim.SIZE, _room_below(section), ladders.step(system))
    like = barrier.vertical_bars.size if barrier.vertical_bars else "#4" if system == "US" else "12 mm"
    along = barrier.longitudinal_bars or LongitudinalBars.model_construct(size=like, count=0)
    by = 2 if along.faces == "both" else 1
    yield from counted(section, ("barrier", "longitudinal_bars"), along, "longitudinal bars", by)
    yield stronger_concrete(section, ("barrier",), "Barrier", system)
    if joint and barrier.base_joint == "smooth":
        yield Change(
            "barrier.base_joint",
            ["roughened"],
            lambda kind: put(section, ("barrier", "base_joint"), kind),
            lambda *_: say("A roughened base joint"),
        )


def _room_below(section: Section) -> float:
    """How far stirrups can go into the support and keep their cover. With none described, that is not known."""
    barrier = barrier_of(section)
    if slab := section.moment_slab:
        return barrier.base + slab.underside - slab.cover
    if section.footing:
        return section.footing.depth - section.footing.cover
    return section.deck.thickness - barrier.cover if section.deck else 0.0


def _new_end_region(change: Change, system: System) -> Change:
    """End stirrups where there were none come with the length that they must reach."""

    def apply(bars: VerticalBars) -> Section:
        section = change.apply(bars)
        lines = check_concrete(section).detail(YieldLines)
        failure = lines.of(END) if lines else None
        return put(section, ("barrier", "end_length"), failure and end_length(failure.mechanism.length, system))

    def words(bars: VerticalBars, section: Section) -> Message:
        return say("{} over {}", change.words(bars, section), Value(barrier_of(section).end_length or 0.0, dim.LENGTH))

    return change._replace(apply=apply, words=words)


def _slab_sizes(section: Section, system: System) -> Iterator[Change]:
    inch = ladders.step(system)
    yield stretched(section, "slab.width", lambda _: widest_slab(section), inch)
    yield of_field(section, ("moment_slab", "length"), "Slab length", dim.LENGTH, slab_lengths(section, system))
    yield stretched(section, "slab.thickness", lambda _: thickest_heel(section), inch)
    yield stretched(section, "slab.depth", lambda now: now + 18 * IN, inch)


def _slab_strength(section: Section, system: System) -> Iterator[Change]:
    slab, path = section.moment_slab, ("moment_slab", "transverse_bars")
    assert slab
    if bars := slab.transverse_bars:
        closer, heavier = spaced(section, path, bars, "slab bars", system, math.inf)
        # A thinner bar develops in a shorter length.
        thinner = [bars.but(size=size) for size in ladders.bar_sizes(bars.size, 0, bars.section.diameter - 1e-6)]
        yield from (closer, heavier, heavier._replace(key=f"{heavier.key}.less", steps=thinner[::-1]))
    if slab.precast_unit_length:
        # Slab joints must still fall on the joints between units.
        lengths = ladders.above(slab.precast_unit_length, min(slab.length, 40 * FT), ladders.length_step(system))
        whole = [length for length in lengths if abs(math.remainder(slab.length, length)) < 1e-3]
        yield of_field(section, ("moment_slab", "precast_unit_length"), "Precast unit length", dim.LENGTH, whole)
    yield stronger_concrete(section, ("moment_slab",), "Slab", system)


def _clearance(section: Section, system: System) -> Change:
    slab = section.moment_slab
    assert slab
    least = max(LEAST_GAP, slab.panel_gap or 0.0)
    turning = ", with the coping turning about point A" * (slab.rotation_point != "A")
    return Change(
        "moment_slab.panel_gap",
        [ladders.rounded_up(least, ladders.step(system, 0.25, 5))],
        lambda gap: section.but(moment_slab=slab.but(panel_gap=gap, rotation_point="A")),
        lambda gap, _: say("Gap to the panel {}{}", Value(gap, dim.SIZE), turning),
    )


def _footing(section: Section, end: bool, system: System) -> Iterator[Change]:
    footing, inch = section.footing, ladders.step(system)
    assert footing
    yield stretched(section, "footing.width", lambda now: now + 3 * FT, inch)
    yield stretched(section, "footing.depth", lambda now: now + 3 * FT, inch)
    ties, bars = footing_bars(footing, end)
    prefix, place = ("end_", "footing end") if end else ("", "footing")
    if ties:
        yield from spaced(section, ("footing", f"{prefix}stirrups"), ties, f"{place} stirrups", system)
    if bars:
        yield from counted(section, ("footing", f"{prefix}longitudinal_bars"), bars, f"{place} bars", 2)
    yield stronger_concrete(section, ("footing",), "Footing", system)


def _anchors(section: Section, system: System) -> Iterator[Change]:
    barrier, anchors = barrier_of(section), section.deck.anchors if section.deck else None
    if not anchors:
        return
    inch, area = ladders.step(system), 0.1 * IN**2 if system == "US" else 50 * MM**2
    bolts = [size for size in _BOLTS[system] if size > anchors.diameter + 1e-6]
    yield of_field(section, ("deck", "anchors", "diameter"), "Anchor diameter", dim.SIZE, bolts)
    edge = barrier.cover + anchors.diameter
    for name, label, least, most in (
        ("spacing", "Anchor spacing", max(4 * anchors.diameter, 6 * inch), 0.0),
        ("end_distance", "Anchor end distance", edge, 3 * FT),
        ("position", "Anchors from the back face", edge, 48 * IN),
        ("embedment", "Anchor embedment", anchors.embedment, barrier.top - barrier.base - barrier.cover),
    ):
        yield smaller(section, ("deck", "anchors", name), label, dim.SIZE, least, inch)
        yield larger(section, ("deck", "anchors", name), label, dim.SIZE, most, inch)
    for name, label, most, step in (
        ("head_area", "Anchor head area", 16 * IN**2, 5 * area),
        ("tension_steel", "Tension hairpins", 2 * IN**2, area),
        ("shear_steel", "Shear hairpins", 2 * IN**2, area),
    ):
        yield larger(section, ("deck", "anchors", name), label, dim.AREA, most, step)
    yield stronger_concrete(section, ("barrier",), "Barrier", system)
