"""Where each symbol of a formula comes from: an earlier step, or words that say what it is."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from copestone.core.calc.formula import Argument
from copestone.core.calc.steps import Evaluation, Given, Step, Tabulation
from copestone.core.engine.symbols import MEANINGS
from copestone.core.units.dimensions import Dimension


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
    for step in {id(step): step for step in steps}.values():
        yield step, _read(step, earlier, columns) if isinstance(step, Evaluation) else None
        if isinstance(step, Tabulation):
            columns.update(name for name, _ in step.columns)
        elif isinstance(step, Evaluation | Given):
            earlier.insert(0, step)


def _read(step: Evaluation, earlier: list[Evaluation | Given], columns: set[str]) -> Reading:
    symbols, sources, meanings = [], [], []
    for argument, value in zip(step.formula.arguments, step.args, strict=True):
        name = step.formula.aliases.get(argument.name, argument.name)
        meaning = step.formula.meanings.get(name) or MEANINGS.get(name, "")
        if argument.repeated:
            # The terms of a sum keep their own symbols, so only their values tell which they are.
            terms = (item for item in earlier if item.value and item.value in value)
            sources += [item for item in terms if _is_term(item, argument)]
            if meaning or name not in columns:
                meanings.append((name, meaning))
        elif source := next((item for item in earlier if item.value == value and _stands_for(item, name)), None):
            sources.append(source)
            name = source.symbol
        else:
            meanings.append((name, meaning))
        symbols.append(name)
    in_a_table = all(name in columns for name, _ in meanings)
    return Reading(tuple(symbols), sources, meanings, in_a_table)


def _stands_for(step: Evaluation | Given, name: str) -> bool:
    """A step may be more particular than the argument that takes it, as t_max is than t."""
    return f"{step.symbol}_".startswith(f"{name}_")


def _is_term(step: Evaluation | Given, argument: Argument) -> bool:
    """Pure numbers are often equal by chance, so they must also share their letter."""
    alike = any(argument.dimension.powers) or step.symbol.split("_")[0] == argument.name.split("_")[0]
    return alike and step.dimension is argument.dimension


def plain_inputs(step: Evaluation, reading: Reading) -> Iterator[tuple[str, float, Dimension]]:
    """The symbol, value and dimension of each argument that no earlier step gives."""
    unsourced = {name for name, _ in reading.meanings}
    for argument, name, value in zip(step.formula.arguments, reading.symbols, step.args, strict=True):
        if name in unsourced and not argument.repeated:
            yield name, value, argument.dimension
