"""A named size: its value, its limits, and the change that sets it."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from copestone.core.model import edits
from copestone.core.model.fields import Measure, Point
from copestone.core.model.part import Path, at, fields
from copestone.core.model.section import Section
from copestone.core.sketch.shaping import reshape
from copestone.core.units.dimensions import Dimension

Chosen = Callable[[Point], bool]


class Stretch(NamedTuple):
    """`change` checks nothing. `stuck` is the message for a change that does not give the size requested."""

    label: str
    dimension: Dimension
    value: float
    change: Callable[[float], Section]
    low: float
    high: float
    stuck: str = "the outline would change its form"


def of_input(section: Section, path: Path, label: str = "") -> Stretch:
    spec = fields(type(at(section, path[:-1])))[str(path[-1])].spec
    assert isinstance(spec, Measure)
    change = partial(edits.put, section, path)
    return Stretch(label or spec.label, spec.dimension, at(section, path), change, spec.low, spec.high)


def shift(chosen: Chosen, dx: float, dy: float) -> reshape.Move:
    return lambda point: (point[0] + dx, point[1] + dy) if chosen(point) else point
