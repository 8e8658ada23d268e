"""Steps and checks in words, the same on the screen and on the sheets."""

import re
from html import escape

from copestone.core.calc import typeset
from copestone.core.calc.results import Check
from copestone.core.calc.steps import Evaluation, Given, Tabulation
from copestone.core.engine.layout.places import Place
from copestone.core.report.notation import Reading, plain_inputs
from copestone.core.report.summary import MARKS, shown
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension, System
from copestone.core.units.format import decimal, entered, in_sixteenths, number, quantity, ratio

VERDICTS = {"pass": "Passes", "fail": "FAILS", "incomplete": "INCOMPLETE"}


def result(step: Evaluation | Given, system: System) -> str:
    return f"{typeset.symbol(step.symbol)}\u00a0=\u00a0{typeset.measured(step.value, step.dimension, system)}"


def inputs(step: Evaluation, reading: Reading, system: System) -> list[str]:
    """The markup of each number that a formula takes, and that no earlier step gives."""
    return [
        f"{typeset.symbol(name)}\u00a0=\u00a0{typeset.measured(value, dimension, system)}"
        for name, value, dimension in plain_inputs(step, reading)
    ]


def equation(step: Evaluation | Given, system: System, reading: Reading | None = None) -> list[str]:
    """The markup of each part between the equals signs."""
    if isinstance(step, Evaluation):
        return typeset.line(step, system, reading.symbols if reading else ()).parts()
    return [typeset.symbol(step.symbol), typeset.measured(step.value, step.dimension, system)]


def where(reading: Reading | None, explained: set[tuple[str, str]]) -> str:
    """The markup that explains the symbols not yet `explained`, to which it adds them."""
    new = [item for item in (reading.meanings if reading else ()) if item[1] and item not in explained]
    explained.update(new)
    return (
        "where " + "; ".join(f"{typeset.symbol(name)} is {with_symbols(words)}" for name, words in new) if new else ""
    )


def conclusion(check: Check, system: System) -> str:
    verdict = f"{MARKS[check.status]} {VERDICTS[check.status]}"
    reason = f". {check.reason.text(system)}" if check.reason else ""
    if check.ratio is None:
        return verdict + reason
    demand, capacity = shown(check.demand, check, system), shown(check.capacity, check, system)
    numbers = f"= {demand} / {capacity} = {ratio(check.ratio)}".replace(" ", "\u00a0")
    return f"{verdict}: demand / capacity {numbers}{reason}"


def source(words: str) -> str:
    """A citation whose mark cannot be left alone on a line."""
    return re.sub(" (?=[†‡])", "\u00a0", words)


def held_together(words: str) -> str:
    """A number stays on the line of its unit, and phrases such as “in g” and “φ = 0.9” on one line."""
    return re.sub(
        r"(?<=\d) (?=(?:ft|in|mm?|k\w+|psf)\b)|(?<=\bin) (?=g$)|(?<=\(case) |(?<=φ) (?==)|(?<=φ =) ", "\u00a0", words
    )


def as_a_meaning(title: str) -> str:
    """A value's title, as it reads after “where x is”."""
    first, _, rest = title.partition(" ")
    if first == "No" or re.search(r" (exceeds|has no|is neglected)", title):
        return f"zero: {first.lower()} {rest}"
    if first == "From":
        return f"the distance from {rest}"
    if first == "The":
        return f"the {rest}"
    return f"the {first.lower() if first[1:].islower() and '-O' not in first else first} {rest}".strip()


def head(name: str, dimension: Dimension | None, system: System) -> str:
    unit = dimension.unit(system).label if dimension and dimension is not dim.STATION else ""
    return f"{name}, {unit}" if unit else name


def with_symbols(words: str) -> str:
    """The markup of a tabulation's head or cell, in which M_c or phi is a symbol."""
    return re.sub(r"\w+_\w+|^[a-z]+(?=,|$)", lambda name: typeset.symbol(name[0]), escape(words, quote=False))


def priced(words: str, currency: str) -> str:
    """Puts the currency before each price, so that 450 /yd³ reads $450/yd³ and 1.6 /ft reads $1.60/ft."""
    mark = f"{currency}\u00a0" if currency[-1:].isalpha() else currency

    def price(match: re.Match[str]) -> str:
        digits = match[1]
        if re.fullmatch(r"\d+\.\d", digits):
            digits += "0"
        return f"{mark}{digits}/"

    return re.sub(r"([\d.]+)\s/(?=\w)", price, words)


def figure(value: float | str, dimension: Dimension | None, system: System) -> str:
    """A value under a head that gives its unit."""
    if isinstance(value, str) or dimension is None:
        return str(value)
    if dimension in (dim.STATION, dim.MONEY):
        return quantity(value, dimension, system)
    return number(value / dimension.unit(system).size)


def tabulated(step: Tabulation, system: System) -> tuple[list[str], list[list[str]]]:
    heads = [head(name, dimension, system) for name, dimension in step.columns]
    kinds = [dimension for _, dimension in step.columns]
    return heads, [[figure(value, kind, system) for value, kind in zip(row, kinds, strict=True)] for row in step.rows]


def _size(length: float, system: System) -> str:
    """Feet and inches where they are exact, and never with decimal inches."""
    return (entered if system == "US" and in_sixteenths(length) else decimal)(length, dim.LENGTH, system)


def place_words(place: Place, system: System) -> str:
    sizes = (
        ("height", place.height),
        ("reinforcement length", place.reinforcement_length),
        ("embedment", place.embedment),
        ("slab length", place.slab_length),
    )
    own = [f"{name} {_size(value, system)}" for name, value in sizes if value is not None]
    if place.pier_offset is not None:
        own.append(f"pier offset {entered(place.pier_offset, dim.SIZE, system)}")
    return ", ".join([f"Section “{place.section}”", *own])
