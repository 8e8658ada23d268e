"""A formula is written once, and runs on floats, arrays, symbols and pint quantities."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import FunctionType
from typing import Any, Generic, NamedTuple, ParamSpec

import numpy as np

from copestone.core.calc import expression
from copestone.core.calc.expression import Node
from copestone.core.memo import constant
from copestone.core.units import dimensions as dim
from copestone.core.units import registry
from copestone.core.units.dimensions import Dimension

P = ParamSpec("P")

# The units that may stand in a formula, as in `20 * FT`.
UNIT_CONSTANTS: dict[str, tuple[float, Dimension]] = {
    "IN": (registry.IN, dim.SIZE),
    "FT": (registry.FT, dim.LENGTH),
    "KSI": (registry.KSI, dim.STRESS),
    "PSI": (registry.PSI, dim.STRESS),
    "YEAR": (registry.YEAR, dim.LIFE),
    "SECOND": (registry.SECOND, dim.TIME),
    "DEG": (registry.DEG, dim.ANGLE),
}
ON_ARRAYS: dict[str, Any] = {
    **{name: getattr(np, name) for name in ("sqrt", "sin", "cos", "tan", "exp", "log10")},
    "atan": np.arctan,
    "ln": np.log,
    "least": np.minimum,
    "greatest": np.maximum,
    "total": sum,
}
_ON_SYMBOLS: dict[str, Any] = {
    **{name: expression.function(name) for name in ("sqrt", "sin", "cos", "tan", "exp", "ln", "log10", "atan")},
    **{name: Node("constant", value=size, dimension=kind) for name, (size, kind) in UNIT_CONSTANTS.items()},
    "least": expression.function("min"),
    "greatest": expression.function("max"),
    "total": expression.total,
    "pi": Node("number", name="π", value=math.pi),
}


class Argument(NamedTuple):
    name: str
    dimension: Dimension
    repeated: bool


@dataclass(frozen=True, eq=False)
class Formula(Generic[P]):
    """A pure function, with the symbol, title and source under which it prints.

    `aliases` gives arguments other symbols. `meanings` explains those symbols that no earlier step gives.
    """

    function: Callable[P, float]
    symbol: str
    title: str
    source: str
    meanings: Mapping[str, str] = field(default_factory=dict)
    aliases: Mapping[str, str] = field(default_factory=dict)

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> float:
        return self.function(*args, **kwargs)

    @cached_property
    def dimension(self) -> Dimension:
        dimension: Dimension = self.function.__annotations__["return"].__metadata__[0]
        return dimension

    @cached_property
    def arguments(self) -> tuple[Argument, ...]:
        hints = self.function.__annotations__.items()
        return tuple(
            Argument(name, hint.__metadata__[0], "each" in hint.__metadata__)
            for name, hint in hints
            if name != "return"
        )

    def using(self, names: Mapping[str, Any]) -> Callable[..., Any]:
        """The same text, with other meanings for its functions and units."""
        return FunctionType(self.function.__code__, {**self.function.__globals__, **names})

    @cached_property
    def on_arrays(self) -> Callable[..., Any]:
        return self.using(ON_ARRAYS)

    @cached_property
    def on_symbols(self) -> Callable[..., Node]:
        return self.using(_ON_SYMBOLS)

    def named(self, symbol: str, title: str = "", /, **aliases: str) -> "Formula[P]":
        """The same formula, where it and its arguments stand for something more particular."""
        return _renamed(self, symbol, title or self.title, **aliases)


@constant
def _renamed(formula: Formula[Any], symbol: str, title: str, /, **aliases: str) -> Formula[Any]:
    return replace(formula, symbol=symbol, title=title, aliases=aliases)


FORMULAS: list[Formula[Any]] = []


def formula(
    symbol: str, title: str, source: str = "", /, **meanings: str
) -> Callable[[Callable[P, float]], Formula[P]]:
    """Declares a formula. Its arguments' names are its symbols: `phi_r` prints as φ with a subscript."""

    def declare(function: Callable[P, float]) -> Formula[P]:
        declared = Formula(function, symbol, title, source, meanings)
        FORMULAS.append(declared)
        return declared

    return declare
