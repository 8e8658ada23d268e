"""The tree that a formula builds when it is run on symbols."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from copestone.core.units.dimensions import Dimension


@dataclass(frozen=True)
class Node:
    """`kind` is an operator, a function's name, or a leaf: `symbol`, `number`, `value` or `constant`."""

    kind: str
    parts: tuple["Node", ...] = ()
    name: str = ""
    value: float = 0.0
    dimension: Dimension | None = None

    def __add__(self, other: "Node | float") -> "Node":
        return Node("+", (self, _node(other)))

    def __radd__(self, other: float) -> "Node":
        return Node("+", (_node(other), self))

    def __sub__(self, other: "Node | float") -> "Node":
        return Node("−", (self, _node(other)))

    def __rsub__(self, other: float) -> "Node":
        return Node("−", (_node(other), self))

    def __mul__(self, other: "Node | float") -> "Node":
        return Node("×", (self, _node(other)))

    def __rmul__(self, other: float) -> "Node":
        if self.kind == "constant":
            return Node("constant", value=other * self.value, dimension=self.dimension)
        return Node("×", (_node(other), self))

    def __truediv__(self, other: "Node | float") -> "Node":
        return Node("/", (self, _node(other)))

    def __rtruediv__(self, other: float) -> "Node":
        return Node("/", (_node(other), self))

    def __pow__(self, other: "Node | float") -> "Node":
        return Node("^", (self, _node(other)))

    def __rpow__(self, other: float) -> "Node":
        return Node("^", (_node(other), self))

    def __neg__(self) -> "Node":
        return Node("negative", (self,))

    def __abs__(self) -> "Node":
        return Node("abs", (self,))


def _node(item: Node | float) -> Node:
    return item if isinstance(item, Node) else Node("number", value=item)


def function(name: str) -> Callable[..., Node]:
    return lambda *parts: Node(name, tuple(map(_node, parts)))


def total(terms: Iterable[Any]) -> Node:
    return Node("sum", tuple(map(_node, terms)))
