"""The calculation steps behind a result: formulas with their numbers, given values, tables and remarks."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, ParamSpec

from copestone.core.calc.formula import Formula
from copestone.core.units.dimensions import LENGTH, SIZE, Dimension, System
from copestone.core.units.format import decimal, quantity

P = ParamSpec("P")

# The source of a step or a check for which the publications give no rule.
PROGRAM_ASSUMPTION = "Program assumption"


class Value(NamedTuple):
    value: float
    dimension: Dimension

    def text(self, system: System, digits: int = 4) -> str:
        return quantity(self.value, self.dimension, system, digits)

    def worked(self, system: System) -> str:
        return decimal(self.value, self.dimension, system) if self.dimension in (SIZE, LENGTH) else self.text(system)


class Message(NamedTuple):
    """Words with quantities in them, to be shown in either system. Users' text goes in `items`."""

    template: str
    items: tuple["Value | Message | str", ...] = ()

    def text(self, system: System) -> str:
        if not self.items:
            return self.template
        return self.template.format(*(item if isinstance(item, str) else item.text(system) for item in self.items))

    def worked(self, system: System) -> str:
        """As a remark among equations, whose lengths are in decimals."""
        if not self.items:
            return self.template
        return self.template.format(*(item if isinstance(item, str) else item.worked(system) for item in self.items))


def say(template: str, *items: Value | Message | str) -> Message:
    return Message(template, items)


class Evaluation(NamedTuple):
    formula: Formula[Any]
    args: tuple[Any, ...]
    value: float

    @property
    def symbol(self) -> str:
        return self.formula.symbol

    @property
    def title(self) -> str:
        return self.formula.title

    @property
    def dimension(self) -> Dimension:
        return self.formula.dimension

    @property
    def source(self) -> str:
        return self.formula.source


class Given(NamedTuple):
    """A value that is tabulated, measured from the drawing, or found by a search."""

    symbol: str
    title: str
    value: float
    dimension: Dimension
    source: str


class Tabulation(NamedTuple):
    title: str
    columns: tuple[tuple[str, Dimension | None], ...]
    rows: Sequence[Sequence[float | str]]


Step = Evaluation | Given | Tabulation | Message

_new = tuple.__new__


class Later(Sequence[Step]):
    """Steps that are built only when they are read, because they are long and no result depends on them."""

    def __init__(self, write: Callable[[], Sequence[Step]]) -> None:
        self._write = write

    @cached_property
    def _steps(self) -> Sequence[Step]:
        return self._write()

    def __len__(self) -> int:
        return len(self._steps)

    def __getitem__(self, index: Any) -> Any:
        return self._steps[index]


class Working(list[Step]):
    """Records each formula as it is evaluated. `Working(other)` continues from other steps."""

    __slots__ = ()

    if TYPE_CHECKING:

        def __call__(self, formula: Formula[P], /, *args: P.args, **kwargs: P.kwargs) -> float: ...

    else:
        # Arguments go by position only: one given by name would be missing from the printed calculation.
        def __call__(self, formula, /, *args):
            value = formula.function(*args)
            # A wall evaluates hundreds of these for each mouse move, and this is twice as quick as the constructor.
            self.append(_new(Evaluation, (formula, args, value)))
            return value

    def given(self, symbol: str, title: str, value: float, dimension: Dimension, source: str = "") -> float:
        self.append(_new(Given, (symbol, title, value, dimension, source)))
        return value

    def take(self, given: Given) -> float:
        self.append(given)
        return given.value

    def remark(self, template: str, *items: Value | str) -> None:
        self.append(Message(template, items))
