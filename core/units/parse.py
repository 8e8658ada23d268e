"""Values with their units, as engineers write them."""

import math
import re

from copestone.core.errors import InputError
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension, System
from copestone.core.units.names import unit_code
from copestone.core.units.numbers import UNSIGNED, tidy, unsigned
from copestone.core.units.registry import DEG, FT, reduce

_FLAGS = re.IGNORECASE | re.ASCII
_FEET_AND_INCHES = re.compile(
    rf"""({UNSIGNED}) ?(?:'|ft\.?|feet|foot)(?:(?<!'),|,? and|, |)[ -]*(?!,)({UNSIGNED})"""
    r""" ?(?:"|in\.?|inch|inches)?""",
    _FLAGS,
)
_SLOPE = re.compile(rf"({UNSIGNED}) ?([hv]?) ?(?::|to|(?<=[hv])/) ?({UNSIGNED}) ?([hv]?)", _FLAGS)
_DEGREES_AND_MINUTES = re.compile(r"""(\d+) ?° ?([0-5]?\d(?:\.\d+)?) ?'(?: ?([0-5]?\d(?:\.\d+)?) ?")?""", _FLAGS)
_STATION = re.compile(r"(\d+) ?\+ ?(\d+)([.,]\d+)? ?(\D*)", _FLAGS)
_QUANTITY = re.compile(rf"((?>{UNSIGNED}))(?:-(?=[a-z])| ?+)((?![\d^.,-]|/ ?\d).*)", _FLAGS)


def parse_value(text: str, dimension: Dimension, system: System | None = None) -> float:
    """`text` in the program's own units. A bare number takes `system`'s unit, and is refused without one."""
    plain = tidy(text)
    if dimension in dim.PRICES or dimension is dim.MONEY:
        plain = re.sub(r"[$€£]", "", plain).strip()
    if dimension is dim.STATION:
        plain = re.sub(r"(?i)^sta\.? ?", "", plain)
    if not plain:
        raise InputError(f"is empty; it needs {dimension.noun}")
    sign = -1.0 if plain[0] == "-" else 1.0
    value = sign * _magnitude(plain[1:].strip() if plain[0] in "+-" else plain, dimension, system)
    if not math.isfinite(value):
        raise InputError(f"“{plain}” is too large")
    return value + 0.0


def unit_size(text: str, dimension: Dimension) -> float:
    """The size of a typed unit, which must measure `dimension`."""
    code = unit_code(tidy(text))
    size, powers = reduce(code)
    if powers != dimension.powers or not _suits(code, dimension):
        labels = " or ".join(dict.fromkeys((dimension.us.label, dimension.si.label)))
        example = f", such as {labels}" if labels else ""
        raise InputError(f"“{text}” is the wrong kind of unit: this is {dimension.noun}{example}")
    return size


def _suits(code: str, dimension: Dimension) -> bool:
    """What the powers cannot tell: angles and percent have none, and in²/ft has those of a length."""
    if dimension in dim.ANGLES:
        return code in ("(deg)**1", "(rad)**1")
    if "percent" in code:
        return code == "(percent)**1"
    return "deg" not in code and "rad" not in code and (dimension is not dim.AREA_PER_LENGTH or "**-" in code)


def _magnitude(text: str, dimension: Dimension, system: System | None) -> float:
    if dimension is dim.STATION and (match := _STATION.fullmatch(text)):
        return _station(match)
    if dimension in dim.ANGLES and (match := _SLOPE.fullmatch(text)):
        return _slope(match)
    if dimension in dim.ANGLES and (match := _DEGREES_AND_MINUTES.fullmatch(text)):
        return sum(float(part or 0) / 60**place for place, part in enumerate(match.groups())) * DEG
    if dimension in (dim.SIZE, dim.LENGTH, dim.STATION) and (match := _FEET_AND_INCHES.fullmatch(text)):
        return _feet_and_inches(match)
    match = _QUANTITY.fullmatch(text)
    if not match:
        raise InputError(f"“{text}” is not {dimension.noun}")
    number, unit = unsigned(match[1]), match[2]
    if unit:
        return number * unit_size(unit, dimension)
    if not dimension.us.code:
        return number
    if system is None:
        units = " or ".join(dict.fromkeys(f"“{text} {unit.label}”" for unit in (dimension.us, dimension.si)))
        raise InputError(f"{text} has no unit; write, for example, {units}")
    return number * dimension.unit(system).size


def _feet_and_inches(match: re.Match[str]) -> float:
    feet, inches = unsigned(match[1]), unsigned(match[2])
    if inches >= FT:
        raise InputError(f"“{match[0]}” has 12 or more inches after its feet")
    if feet % 1:
        raise InputError(f"“{match[0]}” has inches after a part of a foot")
    return feet * FT + inches


def _station(match: re.Match[str]) -> float:
    whole, rest, decimals, unit = match.groups()
    if len(rest) not in (2, 3):
        raise InputError(f"“{match[0]}” needs two digits after the plus for feet (10+30), or three for meters (1+030)")
    number = float(whole + rest + (decimals or "").replace(",", "."))
    return number * unit_size(unit or ("ft" if len(rest) == 2 else "m"), dim.STATION)


def _slope(match: re.Match[str]) -> float:
    first, second = unsigned(match[1]), unsigned(match[3])
    if not (first or second):
        raise InputError(f"“{match[0]}” is not a slope")
    axes = (match[2].lower(), match[4].lower())
    if axes in (("h", "v"), ("h", ""), ("", "v")) or first == second:
        return math.atan2(second, first)
    if axes in (("v", "h"), ("v", ""), ("", "h")):
        return math.atan2(first, second)
    raise InputError(f"“{match[0]}” could mean {match[1]}H:{match[3]}V or {match[1]}V:{match[3]}H; write one of those")
