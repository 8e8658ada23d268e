"""Where each symbol of a formula comes from: an earlier step, or words that say what it is."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from copestone.core.calc.formula import Argument
from copestone.core.calc.results import Check
from copestone.core.calc.steps import Evaluation, Given, Step, Tabulation
from copestone.core.engine.symbols import MEANINGS
from copestone.core.units.dimensions import Dimension

# A layer's depth often equals that of the middle of its tributary zone, but only by chance.
_NEVER_PARTICULAR = ("z",)
# The average unit weight of the fills is found at several depths in one check, so each takes a number.
_AT_EACH_DEPTH = "gamma"
Valued = Evaluation | Given


class Reading(NamedTuple):
    """How one evaluation's arguments print, the earlier steps that give them, and the meanings of the rest."""

    symbols: tuple[str, ...]
    sources: list[Evaluation | Given]
    meanings: list[tuple[str, str]]
    # Whether every number that it takes is an earlier step's, or in a column of an earlier table.
    in_a_table: bool = False


def readings(steps: Sequence[Step]) -> Iterator[tuple[Step, Reading | None]]:
    """Each step once, with its reading if it is an evaluation."""
    earlier: list[Evaluation | Given] = []
    columns: set[str] = set()
    for step in _told_apart(list({id(step): step for step in steps}.values())):
        yield step, _read(step, earlier, columns) if isinstance(step, Evaluation) else None
        if isinstance(step, Tabulation):
            columns.update(name for name, _ in step.columns)
        elif isinstance(step, Evaluation | Given):
            earlier.insert(0, step)


def _told_apart(steps: list[Step]) -> list[Step]:
    """Where a formula adds to its own symbol, as in t = t + Δt, the earlier value takes the subscript 0."""
    numbered = [at for at, step in enumerate(steps) if isinstance(step, Evaluation) and step.symbol == _AT_EACH_DEPTH]
    for number, at in enumerate(numbered if len(numbered) > 1 else (), 1):
        steps[at] = _renamed(steps[at], f"{_AT_EACH_DEPTH}_{number}")
    for index, step in enumerate(steps):
        if not isinstance(step, Evaluation):
            continue
        for argument, value in zip(step.formula.arguments, step.args, strict=True):
            if step.formula.aliases.get(argument.name, argument.name) == step.symbol:
                steps[:index] = [_as_first(item, step.symbol, value) for item in steps[:index]]
    return steps


def _as_first(step: Step, symbol: str, value: float) -> Step:
    is_it = isinstance(step, Valued) and (step.symbol, step.value) == (symbol, value)
    return _renamed(step, f"{symbol}_0") if is_it else step


def _renamed(step: Step, symbol: str) -> Step:
    if isinstance(step, Evaluation):
        return step._replace(formula=step.formula.named(symbol, **step.formula.aliases))
    return step._replace(symbol=symbol) if isinstance(step, Given) else step


def _read(step: Evaluation, earlier: list[Evaluation | Given], columns: set[str]) -> Reading:
    symbols, sources, meanings = [], [], []
    names = {step.formula.aliases.get(argument.name, argument.name) for argument in step.formula.arguments}
    for argument, value in zip(step.formula.arguments, step.args, strict=True):
        name = step.formula.aliases.get(argument.name, argument.name)
        meaning = step.formula.meanings.get(name) or MEANINGS.get(name, "")
        if argument.repeated:
            # The terms of a sum keep their own symbols, so only their values tell which they are.
            terms = (item for item in earlier if item.value and item.value in value)
            sources += [item for item in terms if _is_term(item, argument)]
            if meaning or name not in columns:
                meanings.append((name, meaning))
        elif source := _source(earlier, name, value, names):
            sources.append(source)
            name = source.symbol
        else:
            meanings.append((name, meaning))
        symbols.append(name)
    in_a_table = all(name in columns for name, _ in meanings)
    return Reading(tuple(symbols), sources, meanings, in_a_table)


def _source(earlier: list[Valued], name: str, value: float, names: set[str]) -> Valued | None:
    """A step may be more particular than its argument, as t_max is than t, unless that is another of the `names`."""
    equal = [step for step in earlier if step.value == value]
    found = [step for step in equal if step.symbol == name]
    if name not in _NEVER_PARTICULAR:
        found += [step for step in equal if step.symbol.startswith(f"{name}_") and step.symbol not in names]
    return found[0] if found else None


def _is_term(step: Evaluation | Given, argument: Argument) -> bool:
    """Pure numbers are often equal by chance, so they must also share their letter."""
    alike = any(argument.dimension.powers) or step.symbol.split("_")[0] == argument.name.split("_")[0]
    return alike and step.dimension is argument.dimension


def outcome_steps(check: Check, steps: Sequence[Step]) -> tuple[Valued | None, Valued | None]:
    """The last of the `steps` to give the demand, and the capacity. If the two are equal, the capacity is later."""
    alike = [it for it in reversed(steps) if isinstance(it, Valued) and it.dimension.powers == check.dimension.powers]
    capacity = next((step for step in alike if step.value == check.capacity), None)
    return next((step for step in alike if step.value == check.demand and step is not capacity), None), capacity


def plain_inputs(step: Evaluation, reading: Reading) -> Iterator[tuple[str, float, Dimension]]:
    """The symbol, value and dimension of each argument that no earlier step gives."""
    unsourced = {name for name, _ in reading.meanings}
    for argument, name, value in zip(step.formula.arguments, reading.symbols, step.args, strict=True):
        if name in unsourced and not argument.repeated:
            yield name, value, argument.dimension
