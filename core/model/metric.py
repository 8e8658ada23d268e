"""The SI sizes that stand for the usual US ones in whatever is new: 28 MPa for 4 ksi, and 200 mm for 8 in."""

import math
from collections.abc import Collection

from copestone.core.model.edits import P, put
from copestone.core.model.fields import Measure, ProductSize
from copestone.core.model.part import Path, entries
from copestone.core.model.supports import MomentSlab
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension, System
from copestone.core.units.registry import FT, IN, KSI, MM, M

MATERIALS = (dim.STRESS, dim.UNIT_WEIGHT, dim.PRESSURE, dim.TENSION)
_GRADES: dict[float, int] = {3: 21, 5: 35, 40: 280, 60: 420, 75: 520, 80: 550}
# The publications give these a minimum in inches, so they are rounded up, each to its step.
_ROUNDED_UP: dict[Path, float] = {
    ("shape", "height"): 5 * MM,
    ("overall_width",): 50 * MM,
    ("precast_unit_length",): 50 * MM,
    ("toe", "embedment"): 50 * MM,
    ("setback",): 50 * MM,
    ("post_depth",): 50 * MM,
    ("offset",): 10 * MM,
}


def in_round_units(part: P, system: System, only: Collection[Dimension] = ()) -> P:
    """`part` as it is in US units. In SI, its values are round ones; with `only`, those of these kinds."""
    for path, field, value in entries(part) if system == "SI" else ():
        spec = field.spec
        if isinstance(spec, Measure) and not isinstance(spec, ProductSize) and (not only or spec.dimension in only):
            step = _ROUNDED_UP.get(path[-2:]) or _ROUNDED_UP.get(path[-1:])
            if isinstance(part, MomentSlab) and path == ("length",):
                step = _ROUNDED_UP["precast_unit_length",]
            near = _in_millimeters(math.ceil(value / step - 1e-9) * step, spec) if step else _near(value, spec)
            part = put(part, path, near if spec.low <= near <= spec.high else value)
    return part


def _in_millimeters(length: float, spec: Measure) -> float:
    """To the last bit as if it had been typed, so that files hold it in few digits."""
    count = round(length / MM)
    return count * MM if spec.dimension is dim.SIZE else count / 1000 * M


def _near(value: float, spec: Measure) -> float:
    kind = spec.dimension
    size = kind.si.size
    steps = value / (5 * MM if kind in (dim.SIZE, dim.LENGTH) else size / 10)
    if kind.us == kind.si or abs(steps - round(steps)) < 1e-9:
        return value
    if kind is dim.SIZE:
        return _in_millimeters(round(value / IN * 5 + 1e-6) * 5 * MM, spec)
    if kind is dim.LENGTH:
        return _in_millimeters(round(value / FT * 60) * 5 * MM, spec)
    if kind is dim.STRESS and (grade := _GRADES.get(round(value / KSI, 6))):
        return grade * size
    if kind is dim.UNIT_WEIGHT:
        return round(2 * value / size) / 2 * size
    return float(f"{value / size:.2g}") * size
