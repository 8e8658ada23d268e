"""Values that are possible but unlikely, with the unit that was probably meant."""

from copestone.core.calc.steps import Message, Value, say
from copestone.core.memo import remembered_widely
from copestone.core.model.fields import Measure
from copestone.core.model.part import Part, describe, fields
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


@remembered_widely
def unlikely_values(part: Part, place: str = "") -> tuple[Message, ...]:
    found: list[Message] = []
    for field in fields(type(part)).values():
        value, spec = getattr(part, field.name), field.spec
        if not value or not field.applies(part):
            continue
        if field.many:
            for index, item in enumerate(value):
                found += unlikely_values(item, f"{place}{describe(part, (field.name, index))} › ")
        elif field.part:
            found += unlikely_values(value, f"{place}{spec.label} › ")
        elif isinstance(spec, Measure) and spec.usual:
            found += filter(None, [unlikely(place + spec.label, value, spec.dimension, spec.usual)])
    return tuple(found)
