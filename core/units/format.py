"""Values as text: rounded for reading, or exact for a file."""

import math
import re
from fractions import Fraction

from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension, System, Unit
from copestone.core.units.parse import unit_size
from copestone.core.units.registry import FT, MM, M


def number(value: float, digits: int = 4) -> str:
    """`value` to `digits` significant figures, with no trailing zeros. Whole digits are never dropped."""
    if math.isnan(value):
        return "—"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if abs(value) < 1e-11:
        return "0"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:.{decimals}f}"
    return (text.rstrip("0").rstrip(".") if decimals else text).replace("-", "−")


def with_unit(digits: str, unit: Unit) -> str:
    return digits + ("" if unit.label in ("", "°") else " ") + unit.label


def decimal(value: float, dimension: Dimension, system: System, digits: int = 4) -> str:
    """For what is added up or multiplied by hand, such as an elevation."""
    unit = dimension.unit(system)
    return with_unit(number(value / unit.size, digits), unit)


def quantity(value: float, dimension: Dimension, system: System, digits: int = 4) -> str:
    """A value in a sentence or a label. A length reads as its dimension on the drawing does."""
    if dimension is dim.STATION:
        return station(value, system)
    if dimension is dim.MONEY:
        return f"{value:,.0f}"
    if _takes_marks(value, dimension, system):
        places = digits - 1 - math.floor(math.log10(abs(value))) if abs(value) > 1e-11 else 0
        return _with_marks(value, dimension is dim.LENGTH, max(places, 2 if digits > 3 else 0))
    return decimal(value, dimension, system, digits)


def _takes_marks(value: float, dimension: Dimension, system: System) -> bool:
    return system == "US" and dimension in (dim.SIZE, dim.LENGTH) and math.isfinite(value)


def entered(value: float, dimension: Dimension, system: System) -> str:
    """An input, the same in its field, in a table, on the drawing, in a fix and on the sheets."""
    if _takes_marks(value, dimension, system):
        return _with_marks(value, dimension is dim.LENGTH, 2 if abs(value) >= 1 else 3)
    unit = dimension.unit(system)
    if _is_whole(1000 * value / unit.size) or dimension in (dim.NUMBER, dim.SIZE, dim.LENGTH):
        return quantity(value, dimension, system, 5)
    # The value was converted from other units. A price is rounded to cents, and the rest as in the calculations.
    if dimension in dim.PRICES and value >= unit.size:
        return with_unit(f"{value / unit.size:.2f}", unit)
    return quantity(value, dimension, system)


def _with_marks(value: float, in_feet: bool, places: int) -> str:
    """As in 4'-6" or 16¼". Inches that are not whole sixteenths have decimals, to so many `places`."""
    size = round(abs(value) * 16) / 16 if in_sixteenths(abs(value)) else round(abs(value), places)
    feet, rest = divmod(size, FT) if in_feet else (0.0, size)
    inches = _inches(round(rest * 16)) if in_sixteenths(rest) else number(round(rest, places), 12)
    text = f"{feet:.0f}'-{inches}" if in_feet else re.sub("^0 ?(?=[^.])", "", inches)
    return f'{"−" if value < 0 and size else ""}{text}"'


def product_size(value: float, system: System) -> str:
    """A metric product keeps its millimeters in a US project, as a 50 × 4 mm strip does."""
    is_metric = _is_whole(10 * value / MM) and not _is_whole(1000 * value)
    return quantity(value, dim.SIZE, "SI" if is_metric else system, 5)


def _is_whole(value: float) -> bool:
    return math.isfinite(value) and abs(value - round(value)) < 1e-6


def in_sixteenths(value: float) -> bool:
    return value >= 0 and _is_whole(16 * value)


def needs_inches(value: float) -> bool:
    """Whether a length is exact in feet and inches, but not in feet to three decimals."""
    return in_sixteenths(value) and not _is_whole(1000 * value / FT)


def feet_and_inches(value: float) -> str:
    """To the nearest sixteenth, and always with the feet, as in 0'-8"."""
    feet, sixteenths = divmod(round(value * 16), 192)
    return f"{feet}'-{_inches(sixteenths)}\""


def _inches(sixteenths: int) -> str:
    whole, part = divmod(sixteenths, 16)
    fraction = str(Fraction(part, 16)) if part else ""
    return str(whole) + {"1/2": "½", "1/4": "¼", "3/4": "¾", "": ""}.get(fraction, f" {fraction}")


def ratio(value: float | None) -> str:
    """Demand over capacity. A ratio just over 1 is rounded up, so that a failure never reads 1.00."""
    if value is None:
        return "—"
    if 1 < value < 1.01:
        return "1.01"
    return f"{value:.2f}" if value < 100 else ">99"


def drawn_length(value: float, system: System) -> str:
    """A length as a drawing gives it: feet and inches, in sixteenths where they are exact, or millimeters."""
    if system == "SI":
        return quantity(value, dim.SIZE if abs(value) < 3 * M else dim.LENGTH, system)
    if value < 0:
        return "−" + drawn_length(-value, system)
    if not in_sixteenths(value):
        feet, rest = divmod(round(value * 100), 1200) if value >= 3 * FT else (0, round(value * 100))
        inches = number(rest / 100)
        return f"{feet}'-{inches}\"" if feet else f'{inches}"'
    if value >= 3 * FT:
        return feet_and_inches(value)
    return f'{_inches(round(value * 16)).lstrip("0 ") or 0}"'


def station(value: float, system: System) -> str:
    figures = 2 if system == "US" else 3
    whole, rest = divmod(round(abs(value) / dim.STATION.unit(system).size, figures), 10**figures)
    digits = f"{rest:0{2 * figures + 1}.{figures}f}".removesuffix("." + "0" * figures)
    return f"{'−' if value < 0 and whole + rest else ''}{whole:.0f}+{digits}"


def exact(value: float, dimension: Dimension, system: System) -> str:
    """The shortest text that reads back as exactly `value`, in `system`'s unit where that serves."""
    unit, (digits,) = exact_numbers([value], dimension, system)
    return f"{digits!r}".removesuffix(".0") + f" {unit}"


def exact_numbers(values: list[float], dimension: Dimension, system: System) -> tuple[str, list[float]]:
    """One unit, and the shortest numbers that give exactly `values` in it."""
    labels = [dimension.unit(system).label, dimension.unit("SI" if system == "US" else "US").label]
    if dimension.powers == (0, 1, 0) and dimension is not dim.AREA_PER_LENGTH:
        labels[1:1] = ["in", "ft"] if system == "US" else ["mm", "m"]
        labels.append("mm")
    labels = [_plain(label) for label in labels]
    for most_digits, candidates in ((9, labels), (17, labels[:1])):
        for label in candidates:
            size = unit_size(label, dimension)
            numbers = []
            for value in values:
                short = float(f"{value / size:.{most_digits}g}")
                if short * size != value:
                    break
                numbers.append(short)
            else:
                return label, numbers
    return _own_unit(dimension), [float(value) for value in values]


def _plain(label: str) -> str:
    return label.translate(str.maketrans({"·": "*", "²": "^2", "³": "^3", "µ": "u", "°": "deg"}))


def _own_unit(dimension: Dimension) -> str:
    if dimension in dim.ANGLES:
        return "rad"
    if dimension is dim.AREA_PER_LENGTH:
        return "in^2/in"
    powers = zip(("kip", "in", "s"), dimension.powers, strict=True)
    return "*".join(name if power == 1 else f"{name}^{power}" for name, power in powers if power)
