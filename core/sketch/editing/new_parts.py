"""The starting values of each optional part."""

from typing import Any

from copestone.core.model import edits
from copestone.core.model.bar_sizes import BAR_SIZES, SERIES, BarName, like
from copestone.core.model.barrier import Barrier, Moments, Shape
from copestone.core.model.bars import (
    LongitudinalBars,
    VerticalBars,
)
from copestone.core.model.dynamics import Dynamics, Vehicle
from copestone.core.model.materials import Foundation, ReinforcedFill, RetainedFill
from copestone.core.model.metric import in_round_units
from copestone.core.model.part import Part, Path, at, entries, fields
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.wall import Layer, Panel, Toe, Wall
from copestone.core.sketch.supports.registry import KINDS, support_of
from copestone.core.units.registry import DEG, FT, IN


def bar_series(project: Project) -> str:
    """The series that the project names, or else the one that its first bar belongs to."""
    if project.bar_series:
        return project.bar_series
    for section in project.sections:
        for _, field, size in entries(section):
            if isinstance(field.spec, BarName) and (found := [name for name in SERIES if size in SERIES[name]]):
                return found[0]
    return "US" if project.units == "US" else "millimeter"


def in_series(size: str, series: str) -> str:
    return like(next(iter(SERIES[series])), BAR_SIZES[size].area)


def new_part(project: Project, path: Path) -> Part:
    """The part for the empty place at `path`."""
    return for_project(usual_part(project, path), project)


def for_project(part: edits.P, project: Project) -> edits.P:
    """A part of usual US sizes, with its bars in the project's series and its sizes in the project's units."""
    part, series = in_round_units(part, project.units), bar_series(project)
    for place, field, size in entries(part):
        if isinstance(field.spec, BarName):
            part = edits.put(part, place, in_series(size, series))
    return part


def usual_part(project: Project, path: Path) -> Part:
    name, owner = str(path[-1]), at(project, path[:-1])
    kind: Any = fields(type(owner))[name].part
    section = at(project, path[:2])
    barrier = section.barrier if isinstance(section, Section) else None
    support = support_of(section) if isinstance(section, Section) else None
    part: Part
    if support and path[2] == support.field and (own := support.start_of(name)):
        part = own
    elif kind is Barrier:
        part = Barrier(shape=Shape(), vertical_bars=VerticalBars(), longitudinal_bars=LongitudinalBars())
    elif barrier and isinstance(owner, Section) and name in KINDS:
        part = KINDS[name].start(barrier)
    elif kind is Wall:
        part = _wall(project.products[0].name)
    elif kind is Moments:
        part = Moments(wall=20 * FT)
    else:
        part = Dynamics(vehicle=Vehicle(angle=25 * DEG)) if kind is Dynamics else kind()
    return part


def _wall(product: str) -> Wall:
    spacings = (12 * IN, *[15 * IN] * 4)
    return Wall(
        height=15 * FT,
        reinforcement_length=13 * FT,
        toe=Toe(),
        layers=tuple(Layer(depth=(3 + 2.5 * i) * FT, product=product, spacing=gap) for i, gap in enumerate(spacings)),
        panel=Panel(),
        reinforced_fill=ReinforcedFill(),
        retained_fill=RetainedFill(),
        foundation=Foundation(),
    )
