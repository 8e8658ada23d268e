"""Values that are possible but unlikely, with the unit that was probably meant."""

from copestone.core.calc.steps import Message, Value, say
from copestone.core.memo import constant
from copestone.core.model.fields import Measure
from copestone.core.model.part import Field, Part, Path, at, describe, fields
from copestone.core.units.dimensions import AREA_PER_LENGTH, Dimension
from copestone.core.units.format import number
from copestone.core.units.parse import unit_size

_LOOKALIKES = {
    (0, 1, 0): ("in", "ft", "m", "mm"),
    (1, 0, 0): ("kip", "kN", "lb"),
    (1, -1, 0): ("lb/ft", "kN/m", "kip/ft"),
    (1, -2, 0): ("ksi", "MPa", "psi", "psf", "kPa", "ksf"),
    (1, -3, 0): ("pcf", "kN/m³", "kg/m³"),
    (0, 0, 1): ("s", "ms"),
}


def unlikely(place: str, value: float, dimension: Dimension, usual: tuple[float, float]) -> Message | None:
    low, high = usual
    if low * (1 - 1e-9) <= value <= high * (1 + 1e-9):
        return None
    warning = "{}: {} is outside the usual {} to {}."
    items = (place, Value(value, dimension), Value(low, dimension), Value(high, dimension))
    units = _LOOKALIKES.get(dimension.powers, ())
    if dimension is AREA_PER_LENGTH:
        units = ("in²/ft", "mm²/m")
    # The unit that gives the roundest figure is the one most likely to have been typed.
    figures = (value / unit_size(typed, dimension) for typed in units)
    for figure in sorted(figures, key=lambda figure: len(number(figure, 9))):
        if abs(figure - float(f"{figure:.4g}")) > 1e-9 * abs(figure):
            continue
        for meant in units:
            if max(low, high / 50) <= figure * unit_size(meant, dimension) <= high:
                return say(warning + " Was {} meant?", *items, f"{number(figure)} {meant}")
    return say(warning, *items)


def unlikely_values(part: Part, place: str = "") -> tuple[Message, ...]:
    found = []
    for path, spec in _outside(part):
        assert spec.usual
        found.append(unlikely(place + describe(part, path), at(part, path), spec.dimension, spec.usual))
    return tuple(filter(None, found))


def _outside(part: Part) -> list[tuple[Path, Measure]]:
    """It runs at every mouse move, so it words nothing."""
    found: list[tuple[Path, Measure]] = []
    values = vars(part)
    for name, field, usual in _watched(type(part)):
        if not (value := values[name]):
            continue
        if usual:
            if not usual[0] <= value <= usual[1] and isinstance(field.spec, Measure) and field.applies(part):
                found.append(((name,), field.spec))
        elif field.applies(part):
            many = isinstance(value, tuple)
            for index, item in enumerate(value if many else (value,)):
                for path, spec in _outside(item):
                    found.append(((name, index, *path) if many else (name, *path), spec))
    return found


@constant
def _watched(kind: type[Part]) -> list[tuple[str, Field, tuple[float, float] | None]]:
    """The fields that have a usual range, and those that hold a part with one."""
    found = []
    for name, field in fields(kind).items():
        usual = field.spec.usual if isinstance(field.spec, Measure) else None
        if usual or (field.part and _watched(field.part)):
            found.append((name, field, usual))
    return found
