"""What each optional part starts as."""

from typing import Any

from copestone.core.model import edits
from copestone.core.model.bar_sizes import BAR_SIZES, SERIES, BarName, like
from copestone.core.model.barrier import Barrier, Moments, Shape
from copestone.core.model.bars import (
    CountedBars,
    JointDowels,
    LongitudinalBars,
    SecondaryBars,
    SpacedBars,
    VerticalBars,
)
from copestone.core.model.materials import Foundation, ReinforcedFill, RetainedFill
from copestone.core.model.part import Part, Path, at, entries, fields
from copestone.core.model.project import Project
from copestone.core.model.section import Dynamics, Pulse, Section
from copestone.core.model.slab_types import SlabType
from copestone.core.model.supports import Deck, Footing, MomentSlab, Overhang, ShearKey
from copestone.core.model.wall import Layer, Panel, Toe, Wall
from copestone.core.sketch import polygon
from copestone.core.sketch.editing.slab_fitting import fitted
from copestone.core.units.registry import FT, IN

USUAL_UNIT_LENGTH = 10 * FT

_SLAB_BARS: dict[str, Any] = {
    "transverse_bars": SpacedBars(size="#6", spacing=6 * IN),
    "longitudinal_bars": CountedBars(size="#4", count=5),
    "bottom_bars": SecondaryBars(size="#4", spacing=12 * IN),
    "bottom_longitudinal_bars": CountedBars(size="#4", count=5),
    "coping_bars": SecondaryBars(size="#4", spacing=6 * IN),
    "coping_longitudinal_bars": CountedBars(size="#4", count=4),
    "joint_dowels": JointDowels(size="#9", count=3),
}
_DECK_BARS: dict[str, Any] = {
    "top_bars": SpacedBars(size="#5", spacing=4 * IN),
    "end_top_bars": SpacedBars(size="#5", spacing=3 * IN),
    "bottom_bars": SpacedBars(size="#5", spacing=12 * IN),
}


def bar_series(project: Project) -> str:
    """The series that the project names, or else the one that its first bar belongs to."""
    if project.bar_series:
        return project.bar_series
    for section in project.sections:
        for _, field, size in entries(section):
            if isinstance(field.spec, BarName) and (found := [name for name in SERIES if size in SERIES[name]]):
                return found[0]
    return "US"


def in_series(size: str, series: str) -> str:
    return like(next(iter(SERIES[series])), BAR_SIZES[size].area)


def new_part(project: Project, path: Path) -> Part:
    """The part for the empty place at `path`, with its bars in the project's series."""
    part, series = _usual(project, path), bar_series(project)
    for place, field, size in entries(part):
        if isinstance(field.spec, BarName):
            part = edits.put(part, place, in_series(size, series))
    return part


def _usual(project: Project, path: Path) -> Part:
    name, owner = str(path[-1]), at(project, path[:-1])
    kind: Any = fields(type(owner))[name].part
    section = at(project, path[:2])
    barrier = section.barrier if isinstance(section, Section) else None
    usual_bars = _SLAB_BARS if isinstance(owner, MomentSlab) else _DECK_BARS if isinstance(owner, Overhang) else {}
    part: Part
    if name in usual_bars:
        part = usual_bars[name]
    elif kind is Barrier:
        part = Barrier(shape=Shape(), vertical_bars=VerticalBars(), longitudinal_bars=LongitudinalBars())
    elif kind is MomentSlab and barrier:
        part = _slab_under(barrier)
    elif kind is Deck and barrier:
        part = Deck(thickness=10 * IN, overhang=_overhang(barrier))
    elif kind is Overhang and barrier:
        part = _overhang(barrier)
    elif kind is ShearKey and barrier:
        part = ShearKey(position=max(min(round(_base_width(barrier) / 3), 5 * IN), 3 * IN))
    elif kind is Footing:
        ties, bars = SpacedBars(size="#5", spacing=6 * IN), CountedBars(size="#5", count=10)
        part = Footing(width=24 * IN, depth=24 * IN, stirrups=ties, longitudinal_bars=bars)
    elif kind is Wall:
        part = _wall(project.products[0].name)
    elif kind is Moments:
        part = Moments(wall=20 * FT)
    else:
        part = Dynamics(pulse=Pulse()) if kind is Dynamics else kind()
    return part


def _base_width(barrier: Barrier) -> float:
    back, toe = polygon.base_corners(barrier.corners)
    return toe[0] - back[0]


def _slab_under(barrier: Barrier) -> MomentSlab:
    shape = SlabType(shoulder=max(20 * IN - _base_width(barrier), 3.75 * IN))
    shape = shape.but(overall_width=max(shape.overall_width, shape.coping_width(barrier.corners) + 3 * FT))
    shape = fitted(shape, barrier.corners)
    slab = MomentSlab(panel_gap=1.5 * IN, precast_unit_length=USUAL_UNIT_LENGTH, **_SLAB_BARS)
    return slab.but(shape=shape).under(barrier.corners)


def _overhang(barrier: Barrier) -> Overhang:
    length = min(max(3.5 * FT, round(_base_width(barrier) + 2 * FT)), 20 * FT)
    return Overhang(length=length, top_bars=_DECK_BARS["top_bars"], bottom_bars=_DECK_BARS["bottom_bars"])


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
