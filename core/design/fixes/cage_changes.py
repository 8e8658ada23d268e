"""The changes that may make a rebar cage buildable. They keep its steel area, unless that much steel cannot fit."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from copestone.core.calc.steps import Message, Value, say
from copestone.core.calc.subjects import Subject
from copestone.core.design import increments
from copestone.core.design.changes import (
    THICKEST_BAR,
    THINNEST_BAR,
    Change,
    counted,
    counted_words,
    equivalent_bars,
    of_bars,
    once,
    spaced_words,
    stretched,
    thicker_barrier,
    usual_size,
)
from copestone.core.design.constructability import cage_faults
from copestone.core.design.fixes.slab_changes import deeper_slab
from copestone.core.engine.concrete.buildable import (
    ALONG_THE_SLAB,
    BENDS,
    CLEARANCE,
    INSIDE,
    LAPS,
    MAXIMUM_SPACING,
    SPACING,
)
from copestone.core.model.bar_sizes import BAR_SIZES
from copestone.core.model.bars import CountedBars, PlacedBar, SpacedBars
from copestone.core.model.edits import put
from copestone.core.model.fields import Point
from copestone.core.model.part import Path, at, describe
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch import cage, polygon
from copestone.core.sketch.placing import concrete_outlines
from copestone.core.sketch.rebar import faults
from copestone.core.sketch.rebar.paths import LongitudinalBar
from copestone.core.sketch.solids import solid_of
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.registry import IN

_KINDS = {
    INSIDE: (faults.OUTSIDE, faults.BARE, faults.NO_ROOM),
    CLEARANCE: (faults.CROWDED, faults.CLASHING),
    BENDS: (faults.TIGHT, faults.STACKED),
}
# In half inches, or steps of 10 mm.
_FARTHEST_MOVE = 16


def cage_changes(section: Section, project: Project, subject: Subject) -> Iterator[Change]:
    system, inch = project.units, increments.step(project.units)
    if subject.is_a(SPACING):
        yield _closer(section, system)
    elif subject.is_a(LAPS):
        yield _longer_laps(section, system)
    elif subject.is_a(ALONG_THE_SLAB):
        yield from _along_the_slab(section, project)
    sources = list(
        dict.fromkeys(fault.source for fault in cage_faults(section) if fault.kind in _KINDS.get(subject, ()))
    )
    for source in sources:
        yield from _other_pattern(section, source, system)
    if placed := [source for source in sources if isinstance(at(section, source), PlacedBar)]:
        words = "The placed bars that do not fit, moved to the nearest clear places"
        yield once("bars.placed", lambda: _moved(section, placed, increments.step(system, 0.5, 10)), words)
    parts = {source[0] for source in sources}
    if "barrier" in parts:
        yield thicker_barrier(section, system)
    if "moment_slab" in parts or ("barrier" in parts and section.moment_slab and subject.is_a(INSIDE)):
        yield from deeper_slab(section, system)
    for key in ("footing.width", "footing.depth", "deck.thickness"):
        if getattr(section, key.partition(".")[0]) and (subject.is_a(INSIDE, BENDS) or key.partition(".")[0] in parts):
            yield stretched(section, key, lambda now: now + 12 * IN, inch)


def _named(section: Section, source: Path, kind: str, steps: Sequence[SpacedBars | CountedBars]) -> Change:
    def words(bars: SpacedBars | CountedBars, _: Section) -> Message:
        descriptions = spaced_words(bars, "bars") if isinstance(bars, SpacedBars) else counted_words(bars, "bars")
        return say("{}: {}", describe(section, source), descriptions)

    return of_bars(section, source, kind, steps, "")._replace(words=words, in_turn=True)


def _other_pattern(section: Section, source: Path, system: System) -> Iterator[Change]:
    bars = at(section, source)
    if not isinstance(bars, SpacedBars | CountedBars):
        return
    others = [size for size in increments.bar_sizes(bars.size, THINNEST_BAR, THICKEST_BAR) if size != bars.size]
    others.sort(key=lambda size: abs(BAR_SIZES[size].diameter - bars.section.diameter))
    if isinstance(bars, SpacedBars):
        yield _named(section, source, "other", equivalent_bars(bars, others, system))
        wider = increments.above(bars.spacing, MAXIMUM_SPACING, increments.step(system))
        yield _named(section, source, "fewer", [bars.but(spacing=spacing) for spacing in wider])
        if getattr(bars, "embedment", None) is not None and cage.below(section):
            words = "Vertical bars that end in a hook at the support's bottom cover"
            yield once(
                f"{source[-1]}.foot", lambda: put(section, source, bars.but(embedment=None, hooked=False)), words
            )
        return
    counts = {size: math.ceil(bars.count * bars.section.area / BAR_SIZES[size].area - 1e-9) for size in others}
    as_much = [bars.but(size=size, count=count + count % 2) for size, count in counts.items() if count <= 60]
    yield _named(section, source, "other", as_much)
    fewer = [bars.but(count=count) for count in range((bars.count - 1) // 2 * 2, 1, -2)]
    yield _named(section, source, "fewer", fewer)


def _closer(section: Section, system: System) -> Change:
    drawn = (bar for end in (False, True) for bar in cage.cage(section, end).transverse)
    wide = {bar.source for bar in drawn if bar.spacing > MAXIMUM_SPACING and bar.source[0] != "footing"}

    apply = partial(_everywhere, section, wide, "spacing")
    names = " and ".join(sorted(describe(section, source) for source in wide))
    steps = increments.between(0.0, MAXIMUM_SPACING, increments.step(system))[-1:]
    return Change("bars.spacing", steps, apply, lambda spacing, _: say("{} at {}", names, Value(spacing, dim.SIZE)))


def _longer_laps(section: Section, system: System) -> Change:
    short = {fault.source for fault in cage_faults(section) if fault.kind == faults.SHORT_LAP}
    return Change(
        "bars.laps",
        [increments.step(system, 12, 300)],
        lambda lap: _everywhere(section, short, "lap", lap),
        lambda lap, _: say("Laps of {}", Value(lap, dim.SIZE)),
    )


def _along_the_slab(section: Section, project: Project) -> Iterator[Change]:
    none = CountedBars.model_construct(size=usual_size(section, project, "#4"), count=0)
    for name, noun in (("longitudinal_bars", "top"), ("bottom_longitudinal_bars", "bottom")):
        path = ("moment_slab", name)
        yield from counted(section, path, at(section, path) or none, f"{noun} longitudinal bars", 1)


def _everywhere(section: Section, patterns: set[Path], name: str, value: float) -> Section:
    for path in patterns:
        section = put(section, (*path, name), value)
    return section


def _moved(section: Section, sources: list[Path], step: float) -> Section:
    """Each in turn goes to the nearest place that has its cover and is clear of the other bars."""
    drawn, concrete = cage.cage(section), solid_of(concrete_outlines(section))
    settled = [bar for bar in drawn.longitudinal if bar.source not in sources]
    reach = range(-_FARTHEST_MOVE, _FARTHEST_MOVE + 1)
    shifts = sorted(((x * step, y * step) for x in reach for y in reach), key=lambda shift: math.hypot(*shift))

    def is_clear(bar: LongitudinalBar, place: Point) -> bool:
        moved, part = bar._replace(position=place), bar.source[0]
        touching = (
            math.dist(place, polygon.nearest_along(place, path.drawn)) < (bar.size.diameter + path.size.diameter) / 2
            for path in drawn.transverse
        )
        return not (
            any(faults.cover_faults(concrete, [moved], [], {part: at(section, (part, "cover"))}))
            or any(any(faults.crowded([moved, other])) for other in settled)
            or any(touching)
        )

    for bar in (bar for bar in drawn.longitudinal if bar.source in sources):
        places = ((bar.position[0] + x, bar.position[1] + y) for x, y in shifts)
        place = next((place for place in places if is_clear(bar, place)), bar.position)
        settled.append(bar._replace(position=place))
        section = put(section, (*bar.source, "position"), place)
    return section
