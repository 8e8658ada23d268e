"""One kind of change to a section, as a ladder of buildable steps."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from copestone.core.calc.steps import Message, Value, say
from copestone.core.design import ladders
from copestone.core.model.bars import CountedBars, SpacedBars
from copestone.core.model.edits import put
from copestone.core.model.part import Path, at
from copestone.core.model.section import Section
from copestone.core.sketch.sizes import sizes
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension, System
from copestone.core.units.registry import KSI, MM, reduce

THICKEST_STIRRUP = 26 * MM


class Change(NamedTuple):
    """`steps` run from the smallest change to the largest. `words` is given a step and the section that it makes."""

    key: str
    steps: Sequence[Any]
    apply: Callable[[Any], Section]
    words: Callable[[Any, Section], Message]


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
    return of_field(section, path, label, dimension, ladders.above(at(section, path), limit, step))


def smaller(section: Section, path: Path, label: str, dimension: Dimension, limit: float, step: float) -> Change:
    return of_field(section, path, label, dimension, ladders.below(at(section, path), limit, step), ".less")


def stretched(section: Section, key: str, reach: Callable[[float], float], step: float) -> Change:
    """A named size, up to the `reach` that its present value gives."""
    size = sizes(section)[key]
    steps = ladders.above(size.value, reach(size.value), step)
    return Change(key, steps, size.to, lambda value, _: say("{} {}", size.label, Value(value, size.dimension)))


def stronger_concrete(section: Section, part: Path, name: str, system: System) -> Change:
    step = 0.5 * KSI if system == "US" else 5 * reduce("MPa")[0]
    return larger(section, (*part, "concrete_strength"), f"{name} concrete", dim.STRESS, 6.6 * KSI, step)


def spaced(
    section: Section, path: Path, bars: SpacedBars, noun: str, system: System, thickest: float = THICKEST_STIRRUP
) -> Iterator[Change]:
    """Closer, and larger, bars than `bars` at `path`."""

    def change(kind: str, steps: list[SpacedBars]) -> Change:
        return Change(
            f"{_key(path)}.{kind}",
            steps,
            lambda new: put(section, path, new),
            lambda new, _: say("{} {} at {}", new.size, noun, Value(new.spacing, dim.SIZE)),
        )

    inch = ladders.step(system)
    yield change("spacing", [bars.but(spacing=spacing) for spacing in ladders.below(bars.spacing, 3 * inch, inch)])
    names = ladders.bar_sizes(bars.size, bars.section.diameter + 1e-6, thickest)
    yield change("size", [bars.but(size=size) for size in names])


def counted(section: Section, path: Path, bars: CountedBars, noun: str, by: int) -> Iterator[Change]:
    """More, and larger, bars than `bars` at `path`."""

    def change(kind: str, steps: list[CountedBars]) -> Change:
        return Change(
            f"{_key(path)}.{kind}",
            steps,
            lambda new: put(section, path, new),
            lambda new, _: say("{} {} {}", f"{new.count} ×", new.size, noun),
        )

    counts = range((bars.count // by + 1) * by, min(bars.count + 24, 60) + 1, by)
    yield change("count", [bars.but(count=count) for count in counts])
    yield change("size", [bars.but(size=size) for size in ladders.bar_sizes(bars.size, bars.section.diameter + 1e-6)])
