"""One kind of change to a section, as a series of buildable increments."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeVar

from copestone.core.calc.steps import Message, Value, say
from copestone.core.design import increments
from copestone.core.engine.concrete.buildable import MAXIMUM_SPACING
from copestone.core.model.bar_sizes import BAR_SIZES, BarName
from copestone.core.model.bars import CountedBars, SpacedBars
from copestone.core.model.edits import put
from copestone.core.model.part import Path, at, entries
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch.editing.new_parts import bar_series, in_series
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension, System
from copestone.core.units.registry import IN, KSI, MM, reduce

THINNEST_BAR, THICKEST_TRANSVERSE_BAR, THICKEST_BAR = 9 * MM, 26 * MM, 36 * MM
# The minimum bar spacing, in steps of an inch or 25 mm.
CLOSEST = 3

Spaced = TypeVar("Spaced", bound=SpacedBars)


class Change(NamedTuple):
    """`steps` run from the smallest change to the largest. `words` is given a step and the section that it makes.

    Where a larger step may do worse than a smaller, they are tried `in_turn`. Changes of one `topic` replace one
    another, so only the last is described.
    """

    key: str
    steps: Sequence[Any]
    apply: Callable[[Any], Section]
    words: Callable[[Any, Section], Message]
    in_turn: bool = False
    topic: str = ""


def _key(path: Path) -> str:
    return ".".join(map(str, path))


def of_field(
    section: Section, path: Path, label: str, dimension: Dimension, steps: Sequence[float], kind: str = ""
) -> Change:
    return Change(
        _key(path) + kind,
        steps,
        lambda value: put(section, path, value),
        lambda value, _: say("{} {}", label, Value(value, dimension)),
    )


def larger(section: Section, path: Path, label: str, dimension: Dimension, limit: float, step: float) -> Change:
    return of_field(section, path, label, dimension, increments.above(at(section, path), limit, step))


def smaller(section: Section, path: Path, label: str, dimension: Dimension, limit: float, step: float) -> Change:
    return of_field(section, path, label, dimension, increments.below(at(section, path), limit, step), ".less")


def stretched(section: Section, key: str, reach: Callable[[float], float], step: float) -> Change:
    """A named size, up to the `reach` that its present value gives."""
    size = sizes(section)[key]
    steps = increments.above(size.value, reach(size.value), step)
    return Change(key, steps, size.to, lambda value, _: say("{} {}", size.label, Value(value, size.dimension)))


def thicker_barrier(section: Section, system: System) -> Change:
    return stretched(section, "barrier.top_width", lambda now: now + 12 * IN, increments.step(system))


def stronger_concrete(section: Section, part: Path, name: str, system: System) -> Change:
    step = 0.5 * KSI if system == "US" else 5 * reduce("MPa")[0]
    return larger(section, (*part, "concrete_strength"), f"{name} concrete", dim.STRESS, 6.6 * KSI, step)


def once(key: str, make: Callable[[], Section], words: str) -> Change:
    """A change that has one step."""
    return Change(key, [None], lambda _: make(), lambda *_: say(words))


def spaced_words(bars: SpacedBars, noun: str) -> Message:
    return say("{} {} at {}", bars.size, noun, Value(bars.spacing, dim.SIZE))


def counted_words(bars: CountedBars, noun: str) -> Message:
    return say("{} {} {}", f"{bars.count} ×", bars.size, noun)


def of_bars(section: Section, path: Path, kind: str, steps: Sequence[SpacedBars | CountedBars], noun: str) -> Change:
    def words(new: SpacedBars | CountedBars, _: Section) -> Message:
        return spaced_words(new, noun) if isinstance(new, SpacedBars) else counted_words(new, noun)

    return Change(f"{_key(path)}.{kind}", steps, partial(put, section, path), words, topic=_key(path))


def usual_size(section: Section, project: Project, size: str) -> str:
    """The equivalent of a US `size` among the bars that the section, or else the project, already uses."""
    if project.bar_series or any(isinstance(field.spec, BarName) for _, field, _ in entries(section)):
        return in_series(size, bar_series(project.but(sections=(section,))))
    return in_series(size, "US" if project.units == "US" else "millimeter")


def spaced(
    section: Section, path: Path, bars: SpacedBars, noun: str, system: System, thickest: float = THICKEST_TRANSVERSE_BAR
) -> Iterator[Change]:
    """Two changes to the `bars` at `path`: a closer spacing, and a larger size."""
    inch = increments.step(system)
    closer = [bars.but(spacing=spacing) for spacing in increments.below(bars.spacing, CLOSEST * inch, inch)]
    yield of_bars(section, path, "spacing", closer, noun)
    names = increments.bar_sizes(bars.size, bars.section.diameter + 1e-6, thickest)
    spacing = increments.between(0.0, MAXIMUM_SPACING, inch)[-1] if bars.spacing > MAXIMUM_SPACING else bars.spacing
    yield of_bars(section, path, "size", [bars.but(size=size, spacing=spacing) for size in names], noun)


def equivalent_bars(bars: Spaced, sizes: Sequence[str], system: System) -> list[Spaced]:
    """Bars of each size, close enough to give no less steel than `bars`."""
    inch = increments.step(system)
    widest = (min(BAR_SIZES[size].area / bars.area_per_length, MAXIMUM_SPACING) for size in sizes)
    spacings = (increments.between(CLOSEST * inch, limit, inch) for limit in widest)
    return [bars.but(size=size, spacing=each[-1]) for size, each in zip(sizes, spacings, strict=True) if each]


def thinner(section: Section, path: Path, bars: SpacedBars, noun: str, system: System) -> Change:
    """A thinner bar develops in a shorter length, and bends in less room."""
    names = increments.bar_sizes(bars.size, THINNEST_BAR, bars.section.diameter - 1e-6)[::-1]
    return of_bars(section, path, "size.less", equivalent_bars(bars, names, system), noun)


def by_weight(bars: Spaced, thickest: float, system: System, widest: int = 12) -> list[Spaced]:
    """Usual sizes and spacings for bars that are not there yet, lightest first."""
    inch = increments.step(system)
    spacings = [increments.tidy(count * inch) for count in (18, 12, 10, 8, 6, 5, 4) if count <= widest]
    found = (
        bars.but(size=size, spacing=at)
        for size in increments.bar_sizes(bars.size, 11 * MM, thickest)
        for at in spacings
    )
    return sorted(found, key=lambda each: each.area_per_length)


def counted(section: Section, path: Path, bars: CountedBars, noun: str, by: int) -> Iterator[Change]:
    """Two changes to the `bars` at `path`: more bars, and a larger size."""
    counts = range((bars.count // by + 1) * by, min(bars.count + 24, 60) + 1, by)
    yield of_bars(section, path, "count", [bars.but(count=count) for count in counts], noun)
    names = increments.bar_sizes(bars.size, bars.section.diameter + 1e-6, THICKEST_BAR) if bars.count else []
    yield of_bars(section, path, "size", [bars.but(size=size) for size in names], noun)
