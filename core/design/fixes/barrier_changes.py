"""The changes that may fix a check of the barrier."""

import math
from collections.abc import Callable, Iterator

from copestone.core.calc.steps import Message, Value, say
from copestone.core.calc.subjects import Subject
from copestone.core.design import increments
from copestone.core.design.changes import (
    Change,
    by_weight,
    counted,
    larger,
    of_bars,
    of_field,
    once,
    spaced,
    spaced_words,
    stretched,
    stronger_concrete,
    thicker_barrier,
    thinner,
    usual_size,
)
from copestone.core.design.search.ranges import barrier_of
from copestone.core.engine.components import END
from copestone.core.engine.concrete.barrier.roadway import HEIGHT
from copestone.core.engine.concrete.barrier.strength import BASE_JOINT, END_LENGTH, MINIMUM_STEEL, WHOLE_LENGTH
from copestone.core.engine.concrete.barrier.yield_lines import YieldLines
from copestone.core.engine.concrete.coping.cuts import BARRIER_CUTS
from copestone.core.engine.concrete.coping.thickness import THICKNESS
from copestone.core.engine.section import check_concrete
from copestone.core.model.bars import LongitudinalBars, VerticalBars
from copestone.core.model.edits import put
from copestone.core.model.part import Path
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch import cage
from copestone.core.sketch.supports.moment_slab import USUAL_UNIT_LENGTH
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.registry import FT, IN, MM

_INTERIOR: Path = ("barrier", "vertical_bars")
_END: Path = ("barrier", "end_vertical_bars")


def barrier_changes(section: Section, project: Project, subject: Subject) -> Iterator[Change]:
    barrier, system = barrier_of(section), project.units
    if subject.is_a(HEIGHT):
        yield stretched(section, "barrier.height", lambda _: 120 * IN, increments.step(system))
        return
    if subject.is_a(END_LENGTH):
        yield end_region(section, ("barrier", "end_length"), "End region", barrier.end_length, system)
        return
    if subject.is_a(THICKNESS):
        yield thicker_barrier(section, system)
        return
    if not barrier.has_bars:
        return
    # A hinge along the whole length, and a cut, take the bars of both regions.
    both_regions = subject.is_a(WHOLE_LENGTH, *BARRIER_CUTS)
    if not both_regions:
        along = barrier.longitudinal_bars
        along = along or LongitudinalBars.model_construct(size=usual_size(section, project, "#4"), count=0)
        by = 2 if along.faces == "both" else 1
        yield from counted(section, ("barrier", "longitudinal_bars"), along, "longitudinal bars", by)
    if subject.is_a(MINIMUM_STEEL):
        return
    yield from more_vertical_steel(section, project, both_regions or subject.region == END, both_regions)
    yield from anchorage_changes(section, project)
    yield thicker_barrier(section, system)
    yield stronger_concrete(section, ("barrier",), "Barrier", system)
    if both_regions:
        yield from usual_unit(section)
    if subject.is_a(BASE_JOINT) and barrier.base_joint == "smooth":
        path = ("barrier", "base_joint")
        yield once("barrier.base_joint", lambda: put(section, path, "roughened"), "A roughened base joint")


def end_region(section: Section, path: Path, label: str, now: float | None, system: System) -> Change:
    return of_field(
        section, path, label, dim.LENGTH, increments.above(now or 0.0, 100 * FT, increments.length_step(system))
    )


def more_vertical_steel(section: Section, project: Project, end: bool, both: bool = True) -> Iterator[Change]:
    """More vertical steel in the interior segment, in the `end` segment, or in `both`."""
    barrier, system = barrier_of(section), project.units
    interior, own = barrier.vertical_bars, barrier.end_vertical_bars
    if interior and (both or not (end and own)):
        yield from spaced(section, _INTERIOR, interior, "vertical bars", system)
    if end and own:
        yield from spaced(section, _END, own, "end vertical bars", system)
    elif end and interior and not both:
        yield from (
            _new_end_region(change, system) for change in spaced(section, _END, interior, "end vertical bars", system)
        )
    if not interior:
        yield of_bars(section, _INTERIOR, "new", _new_vertical_bars(section, project), "vertical bars")._replace(
            in_turn=True
        )
        for index, dowel in enumerate(barrier.dowels):
            yield from spaced(section, ("barrier", "dowels", index), dowel, f"bars for dowel {index + 1}", system)


def _new_vertical_bars(section: Section, project: Project) -> list[VerticalBars]:
    return by_weight(VerticalBars.model_construct(size=usual_size(section, project, "#5")), 23 * MM, project.units, 18)


def anchorage_changes(section: Section, project: Project) -> Iterator[Change]:
    """Changes that develop the existing vertical bars. They are extended downward only into a drawn support."""
    barrier, system, inch = barrier_of(section), project.units, increments.step(project.units)
    patterns = {path: bars for path in (_INTERIOR, _END) if (bars := getattr(barrier, str(path[-1])))}

    def altered(which: Callable[[VerticalBars], bool], **changes: object) -> Section:
        changed = section
        for path, bars in patterns.items():
            # An entered cut length was that of the shorter bar.
            changed = put(changed, path, bars.but(**changes, cut_length=None)) if which(bars) else changed
        return changed

    def every(key: str, which: Callable[[VerticalBars], bool], words: str, **changes: object) -> Iterator[Change]:
        if any(map(which, patterns.values())):
            yield once(f"barrier.stirrups.{key}", lambda: altered(which, **changes), words)

    if cage.below(section) and not section.is_bolted:
        words = "Vertical bars extended to a hook at the support's bottom cover"
        yield from every("foot", lambda bars: bars.embedment is not None, words, embedment=None, hooked=False)
        if barrier.dowels:
            yield _in_place_of_dowels(section, project)
    yield from every(
        "top", lambda bars: bars.top_end != "developed", "Vertical bars bent over the top", top_end="developed"
    )
    yield from every("faces", lambda bars: bars.faces != "both", "Vertical bars at both faces", faces="both")
    for path, bars in patterns.items():
        noun = "end vertical bars" if path == _END else "vertical bars"
        yield thinner(section, path, bars, noun, system)
        if bars.lap:
            yield larger(section, (*path, "lap"), f"Lap of the {noun}", dim.SIZE, barrier.top - barrier.base, inch)


def _in_place_of_dowels(section: Section, project: Project) -> Change:
    """Continuous bars with no less steel than the heaviest dowel."""
    barrier = barrier_of(section)
    minimum = max(bars.area_per_length for bars in (*barrier.dowels, barrier.vertical_bars) if bars)
    return Change(
        "barrier.dowels",
        [bars for bars in _new_vertical_bars(section, project) if bars.area_per_length >= minimum - 1e-9],
        lambda bars: section.but(barrier=barrier.but(vertical_bars=bars, dowels=())),
        lambda bars, _: say("{}, hooked in the support, in place of the dowels", spaced_words(bars, "vertical bars")),
        in_turn=True,
    )


def _new_end_region(change: Change, system: System) -> Change:
    """New end vertical bars come with the end region length that they require."""

    def apply(bars: VerticalBars) -> Section:
        section = change.apply(bars)
        lines = check_concrete(section).detail(YieldLines)
        failure = lines.of(END) if lines else None
        length = increments.end_length(failure.mechanism.length, system) if failure else None
        return put(section, ("barrier", "end_length"), length)

    def words(bars: VerticalBars, section: Section) -> Message:
        return say("{} over {}", change.words(bars, section), Value(barrier_of(section).end_length or 0.0, dim.LENGTH))

    return change._replace(apply=apply, words=words)


def usual_unit(section: Section) -> Iterator[Change]:
    """A short precast unit may grow to the length that NCHRP 663 tested, if its slab holds a whole number of those."""
    slab = section.moment_slab
    if slab and slab.precast_unit_length and slab.precast_unit_length < USUAL_UNIT_LENGTH - 1e-3:
        divides_evenly = abs(math.remainder(slab.length, USUAL_UNIT_LENGTH)) < 1e-3
        lengths = [USUAL_UNIT_LENGTH] if divides_evenly else []
        yield of_field(section, ("moment_slab", "precast_unit_length"), "Precast unit length", dim.LENGTH, lengths)
