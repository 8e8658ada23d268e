"""What stands for an input that is left empty: the value that the checks use, or else what its absence means."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from copestone.core.calc.results import Results
from copestone.core.calc.steps import Evaluation, Given
from copestone.core.calc.subjects import Component, Subject
from copestone.core.design import increments
from copestone.core.engine.components import INTERNAL, STATIC
from copestone.core.engine.concrete.barrier.strength import end_region_length
from copestone.core.engine.concrete.barrier.yield_lines import YieldLines
from copestone.core.engine.loads import loads_for
from copestone.core.engine.stability.slab import SLIDING
from copestone.core.engine.wall.external import BEARING
from copestone.core.model.barrier import Barrier, Moments
from copestone.core.model.bars import Dowel, VerticalBars
from copestone.core.model.editions import DevelopmentMethod
from copestone.core.model.facing import FacingSystem
from copestone.core.model.layout import ColumnRun, Obstruction, Zone
from copestone.core.model.materials import Foundation, Product
from copestone.core.model.overrides import Overrides
from copestone.core.model.part import Part, Path, at, fields
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.supports import Footing, MomentSlab, Overhang
from copestone.core.model.wall import Backslope, Layer, Wall
from copestone.core.sketch import polygon
from copestone.core.sketch.cage import cage, with_development
from copestone.core.sketch.slab_shape import slab_shape


class _Blank(NamedTuple):
    """`owner` is the part that has the field, and `results` are those of what is on view."""

    project: Project
    path: Path
    owner: Any
    results: Results

    @property
    def section(self) -> Section:
        return self.project.sections[int(self.path[1])]

    @property
    def barrier(self) -> Barrier:
        assert self.section.barrier
        return self.section.barrier

    def step(self, kind: Subject | Component, symbol: str, layer: int | None = None) -> float | None:
        """A value from the calculation of a check."""
        for check in self.results.checks.values():
            if check.subject.is_a(kind) and check.subject.layer == layer:
                for step in check.steps:
                    if isinstance(step, Given | Evaluation) and step.symbol == symbol:
                        return step.value
        return None


def _embedment(blank: _Blank) -> float | None:
    bars = cage(blank.section, blank.path[-2] == "end_vertical_bars").transverse
    feet = [min(y for _, y in bar.drawn) - bar.size.diameter / 2 for bar in bars if bar.source == blank.path[2:-1]]
    return max(blank.barrier.base - min(feet), 0.0) if feet and blank.section.support else None


def _cut_length(blank: _Blank) -> float | None:
    bars = cage(blank.section, blank.path[-2] == "end_vertical_bars").transverse
    return sum(bar.cut_length for bar in bars if bar.source == blank.path[2:-1]) or None


def _effective_depth(blank: _Blank) -> float | None:
    cut = blank.owner.critical_section or slab_shape(blank.section).thinnest
    bars = [bar for bar in cage(blank.section).transverse if bar.source == ("moment_slab", "transverse_bars")]
    return max((crossing.depth for bar in bars for crossing in bar.crossings(*cut)), default=None)


def _setback(blank: _Blank) -> float:
    return slab_shape(blank.section).bearing.front - polygon.bounds(blank.owner.coping_outline)[0]


def _panel_thickness(blank: _Blank) -> float:
    bearing = slab_shape(blank.section).bearing
    return bearing.back - bearing.front


def _bearing(blank: _Blank) -> float | None:
    check = blank.results.checks.get(BEARING.under(STATIC).id)
    return check.capacity if check else None


def _zone_length(blank: _Blank) -> float | str:
    wall = blank.project.section(blank.owner.section).wall
    return wall.reinforcement_length if wall else "no wall"


def _end_length(blank: _Blank) -> float | None:
    return end_region_length(blank.barrier, blank.results.detail(YieldLines)) or None


def _development(blank: _Blank) -> str:
    return at(with_development(blank.section), blank.path[2:]) or DevelopmentMethod.ACI_318.value


_BY_OTHERS = "not described"
# Words, or a function that gives words or a value. None leaves it to the field's declaration.
_IN_USE: dict[tuple[type[Part], str], str | Callable[[_Blank], Any]] = {
    (Barrier, "beam_depth"): "no top beam",
    (Barrier, "development"): _development,
    (MomentSlab, "development"): _development,
    (Barrier, "end_length"): _end_length,
    (Barrier, "joint_spacing"): lambda blank: blank.section.barrier_length or "continuous",
    (VerticalBars, "embedment"): _embedment,
    (VerticalBars, "lap"): "one piece",
    (VerticalBars, "cut_length"): _cut_length,
    (Dowel, "bends"): "straight",
    (Moments, "wall"): lambda blank: "per unit height" if blank.owner.wall_per_length else 0.0,
    (Moments, "wall_per_length"): "not used",
    (MomentSlab, "precast_unit_length"): "cast in place",
    (MomentSlab, "friction_coefficient"): lambda blank: (mu := blank.step(SLIDING, "mu")) and round(mu, 3),
    (MomentSlab, "point_a"): lambda blank: slab_shape(blank.section).point_a,
    (MomentSlab, "point_b"): lambda blank: slab_shape(blank.section).bearing.point_b or "none",
    (MomentSlab, "panel_gap"): "not given",
    (MomentSlab, "panel_setback"): _setback,
    (MomentSlab, "panel_thickness"): _panel_thickness,
    (MomentSlab, "coping_joint"): lambda blank: blank.owner.joint_to_coping,
    (MomentSlab, "effective_depth"): _effective_depth,
    (Overhang, "end_length"): lambda blank: blank.barrier.end_length or "not given",
    (Footing, "end_length"): lambda blank: blank.barrier.end_length or "not given",
    (Wall, "groundwater_depth"): "no groundwater",
    (Foundation, "factored_bearing_resistance"): _bearing,
    (Foundation, "allowable_bearing"): "not checked",
    (Backslope, "height"): "infinite",
    (Layer, "length"): lambda blank: at(blank.project, blank.path[:3]).reinforcement_length,
    (Layer, "tributary_height"): lambda blank: blank.step(INTERNAL, "h_t", int(blank.path[-2]) + 1) or "not used",
    (Product, "connection_strength"): _BY_OTHERS,
    (Product, "connection_ratio"): _BY_OTHERS,
    (Product, "short_term_connection_ratio"): lambda blank: blank.owner.connection_ratio or _BY_OTHERS,
    (Product, "interface_friction_angle"): lambda blank: "⅔ tan φ" if blank.owner.kind == "geotextile" else "φ of fill",
    (Zone, "reinforcement_length"): _zone_length,
    (FacingSystem, "length_step"): lambda blank: increments.step(blank.project.units, 12, 250),
    (ColumnRun, "length"): "the zone's",
    (ColumnRun, "pad"): "the profile's",
    (Obstruction, "bottom"): "past every layer",
    (Obstruction, "back"): "past the layers",
}


def value_in_use(project: Project, path: Path, results: Results) -> str:
    """For the empty field at `path`."""
    owner, name = at(project, path[:-1]), str(path[-1])
    spec, found = fields(type(owner))[name].spec, _IN_USE.get((type(owner), name))
    value = found(_Blank(project, path, owner, results)) if callable(found) else found
    if isinstance(owner, Overrides):
        loads = loads_for(at(project, path[:2]))
        value = loads.value(name) if name in loads else "not tabulated"
    if value is None:
        return "automatic" if re.search("If blank|By default", spec.help) else "none"
    return value if isinstance(value, str) else spec.show(value, project.units)
