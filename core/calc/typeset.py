"""Formulas as text. The only markup is <sub> and <sup>, with everything else escaped."""

import math
import re
from html import escape, unescape
from typing import Any, NamedTuple

from copestone.core.calc.expression import Node
from copestone.core.calc.formula import Formula
from copestone.core.calc.steps import Evaluation
from copestone.core.memo import constant
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension, System
from copestone.core.units.format import number, with_unit

_LETTERS = {
    "alpha": "α",
    "beta": "β",
    "gamma": "γ",
    "delta": "δ",
    "epsilon": "ε",
    "theta": "θ",
    "mu": "μ",
    "xi": "ξ",
    "rho": "ρ",
    "sigma": "σ",
    "phi": "φ",
    "psi": "ψ",
    "lambda": "λ",
    "omega": "ω",
    "Delta": "Δ",
}
_SPECIAL = {"f_c": "f′_c", "F_star": "F*", "F_star_EQ": "F*_EQ", "L_prime": "L′"}
_BINDING = {"+": 1, "−": 1, "sum": 1, "×": 2, "/": 2, "^": 4}
_WITH_A_SLASH, _MEASURED, _ATOM = 2.1, 3, 5


class Equation(NamedTuple):
    """The parts of symbol = formula = numbers = result."""

    symbol: str
    formula: str
    numbers: str
    result: str

    def parts(self) -> list[str]:
        return list(dict.fromkeys(self))


@constant
def symbol(name: str) -> str:
    base, _, subscript = _SPECIAL.get(name, name).partition("_")
    base = _LETTERS.get(base, base)
    subscript = ",".join(_LETTERS.get(part, part) for part in subscript.split("_"))
    return f"{base}<sub>{subscript}</sub>" if subscript else base


def plain(markup: str) -> str:
    return unescape(re.sub(r"</?sub>", "", re.sub(r"<sup>(.*?)</sup>", r"^(\1)", markup)))


def measured(value: float, dimension: Dimension, system: System, digits: int = 4) -> str:
    unit = dimension.unit(system)
    return escape(with_unit(number(value / unit.size, digits), unit)).replace(" ", "\u00a0")


def line(step: Evaluation, system: System, symbols: tuple[str, ...] = ()) -> Equation:
    """`symbols` stand for the arguments, in place of their own names."""
    formula = step.formula
    digits = _digits_needed(step, system)
    leaves = _each(formula, step.args, lambda value, kind: Node("value", value=value, dimension=kind))
    return Equation(
        symbol(formula.symbol),
        _in_symbols(formula, system, symbols or tuple(argument.name for argument in formula.arguments)),
        _Printer(system, digits, symbolic=False).text(formula.on_symbols(*leaves)),
        measured(step.value, formula.dimension, system),
    )


@constant
def _in_symbols(formula: Formula[Any], system: System, symbols: tuple[str, ...]) -> str:
    leaves = [(Node("symbol", name=name), item.repeated) for name, item in zip(symbols, formula.arguments, strict=True)]
    tree = formula.on_symbols(*([leaf] if repeated else leaf for leaf, repeated in leaves))
    return _Printer(system, 4, symbolic=True).text(tree)


def _each(formula: Formula[Any], args: tuple[Any, ...], change: Any) -> list[Any]:
    return [
        [change(item, argument.dimension) for item in value] if argument.repeated else change(value, argument.dimension)
        for argument, value in zip(formula.arguments, args, strict=True)
    ]


def _digits_needed(step: Evaluation, system: System) -> int:
    """Enough figures that a checker who works from the printed numbers gets the printed result."""
    for digits in range(4, 9):

        def rounded(value: float, kind: Dimension, digits: int = digits) -> float:
            size = kind.unit(system).size
            return float(number(value / size, digits).replace("−", "-")) * size

        try:
            again = step.formula.function(*_each(step.formula, step.args, rounded))
        except (ArithmeticError, ValueError):
            continue
        if math.isclose(again, step.value, rel_tol=1e-3, abs_tol=1e-12):
            return digits
    return 9


class _Printer:
    def __init__(self, system: System, digits: int, symbolic: bool) -> None:
        self.system: System = system
        self.digits = digits
        self.symbolic = symbolic

    def text(self, node: Node) -> str:
        return self._print(node)[0]

    def _within(self, node: Node, binding: float) -> str:
        text, own = self._print(node)
        return text if own >= binding else f"({text})"

    def _print(self, node: Node) -> tuple[str, float]:
        """The text, and how tightly it binds."""
        kind, parts = node.kind, node.parts
        if not parts and kind != "sum":
            return self._leaf(node)
        if kind == "sum":
            if self.symbolic:
                return f"Σ {self._within(parts[0], 2)}", 1.5
            if len(parts) == 1:
                return self._print(parts[0])
            return " + ".join(self._within(part, 1) for part in parts) or "0", 1
        if kind == "^" and parts[0].kind in ("sin", "cos", "tan"):
            return f"{parts[0].kind}<sup>{self.text(parts[1])}</sup>({self.text(parts[0].parts[0])})", 4
        if kind == "^":
            return f"{self._within(parts[0], _ATOM)}<sup>{self.text(parts[1])}</sup>", 4
        if kind in _BINDING:
            return self._operation(node), _BINDING[kind]
        if kind == "negative":
            return f"−{self._within(parts[0], 2)}", 0
        if kind == "abs":
            return f"|{self.text(parts[0])}|", _ATOM
        name = {"sqrt": "√", "log10": "log"}.get(kind, kind)
        return f"{name}({', '.join(map(self.text, parts))})", _ATOM

    def _operation(self, node: Node) -> str:
        first, second = node.parts
        binding = _BINDING[node.kind]
        # a / b c would be misread, so a quotient that is multiplied takes parentheses.
        left_binding = right_binding = float(binding)
        if node.kind == "×" and first.kind == "/":
            left_binding += 0.5
        if node.kind in "−/" or (node.kind == "×" and second.kind == "/"):
            right_binding += 0.25
        left, right = self._within(first, left_binding), self._within(second, right_binding)
        if node.kind == "×" and self.symbolic and not (right[0].isdigit() or first.kind == "constant"):
            return f"{left} {right}"
        return f"{left} {node.kind} {right}"

    def _leaf(self, node: Node) -> tuple[str, float]:
        if node.kind == "symbol":
            return symbol(node.name), _ATOM
        if node.dimension is None:
            return node.name or number(node.value, 6), _ATOM if node.value >= 0 else 1
        if node.kind == "constant" and node.dimension is dim.STRESS and self.system == "US" and node.value < 1:
            return f"{number(node.value * 1000)}\u00a0psi", _MEASURED
        text = measured(node.value, node.dimension, self.system, 5 if node.kind == "constant" else self.digits)
        if text.startswith("−"):
            return text, 0
        label = node.dimension.unit(self.system).label
        if not label:
            return text, _ATOM
        return text, _WITH_A_SLASH if "/" in label else _MEASURED
