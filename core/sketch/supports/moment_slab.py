"""A moment slab and its coping, which resist the impact by their weight."""

from collections.abc import Iterable, Iterator
from typing import Any, ClassVar

from copestone.core.calc.subjects import Component
from copestone.core.model.barrier import Barrier
from copestone.core.model.bars import CountedBars, JointDowels, SecondaryBars, SpacedBars
from copestone.core.model.fields import Outline, Point
from copestone.core.model.part import Part, Path
from copestone.core.model.section import Section
from copestone.core.model.slab_types import SlabType
from copestone.core.model.supports import MomentSlab
from copestone.core.sketch import polygon
from copestone.core.sketch.polygon import TOUCH, rectangle
from copestone.core.sketch.rebar import slab as in_slab
from copestone.core.sketch.rebar.collector import BarCollector
from copestone.core.sketch.rebar.paths import LongitudinalBar
from copestone.core.sketch.rebar.placed import placed_path
from copestone.core.sketch.shaping.handle import Handle, SizeHandle
from copestone.core.sketch.shaping.slab_fitting import fitted
from copestone.core.sketch.shaping.slab_handles import slab_handles
from copestone.core.sketch.shaping.slab_sizes import slab_stretches
from copestone.core.sketch.shaping.slab_validity import slab_margins, verify_same_bearing, verify_slab
from copestone.core.sketch.shaping.stretch import Stretch
from copestone.core.sketch.slab_shape import facing_thickness, slab_shape
from copestone.core.sketch.solids import Solid
from copestone.core.sketch.supports.kind import (
    FAR,
    DimensionLine,
    Piece,
    SupportConcrete,
    SupportKind,
    base_width,
    roadway_line,
)
from copestone.core.units.dimensions import System
from copestone.core.units.registry import FT, IN

USUAL_UNIT_LENGTH = 10 * FT
_USUAL_BARS: dict[str, Any] = {
    "transverse_bars": SpacedBars(size="#6", spacing=6 * IN),
    "longitudinal_bars": CountedBars(size="#4", count=5),
    "bottom_bars": SecondaryBars(size="#4", spacing=12 * IN),
    "bottom_longitudinal_bars": CountedBars(size="#4", count=5),
    "coping_bars": SecondaryBars(size="#4", spacing=6 * IN),
    "coping_longitudinal_bars": CountedBars(size="#4", count=4),
    "joint_dowels": JointDowels(size="#9", count=3),
}


class MomentSlabKind(SupportKind[MomentSlab]):
    field = "moment_slab"
    component = Component("slab", "Moment slab", 10, ("slab",))
    letter = "S"
    piece_tags = ("coping", "slab")
    sizes: ClassVar = {("length",): "Slab length"}
    bar_names: ClassVar = {
        "longitudinal_bars": "Slab top longitudinal bars",
        "bottom_longitudinal_bars": "Slab bottom longitudinal bars",
        "coping_longitudinal_bars": "Coping longitudinal bars",
        "bars": "Slab placed longitudinal bars",
        "joint_dowels": "Slab joint dowels",
    }
    refusals: ClassVar = {"Moment slab › Panel setback": "too little of the slab would bear on the fill"}

    @classmethod
    def start(cls, barrier: Barrier) -> MomentSlab:
        shape = SlabType(shoulder=max(20 * IN - base_width(barrier), 3.75 * IN))
        shape = shape.but(overall_width=max(shape.overall_width, shape.coping_width(barrier.corners) + 3 * FT))
        shape = fitted(shape, barrier.corners)
        slab = MomentSlab(panel_gap=1.5 * IN, precast_unit_length=USUAL_UNIT_LENGTH, **_USUAL_BARS)
        return slab.but(shape=shape).under(barrier.corners)

    def start_of(self, name: str) -> Part | None:
        return _USUAL_BARS.get(name)

    def pieces(self) -> tuple[Piece, ...]:
        return Piece(self.part.coping_outline, "concrete", "coping"), Piece(self.part.slab_outline, "support", "slab")

    def concrete(self) -> SupportConcrete:
        return SupportConcrete(self.part.concrete_strength, self.part.cover)

    def surface_level(self) -> float:
        shape, toe = slab_shape(self.section), polygon.base_corners(self.barrier.corners)[1]
        return polygon.level_at(shape.top_face, max(shape.inner + TOUCH, toe[0] + 1 * FT))

    def without_wall(self) -> MomentSlab:
        thickness = facing_thickness(self.section)
        return self.part if self.part.panel_thickness == thickness else self.part.but(panel_thickness=thickness)

    def verify(self, system: System) -> None:
        verify_slab(self.section, system)

    def add_bars(self, bars: BarCollector, concrete: Solid, end: bool) -> None:
        _add_bars(bars, self.section, concrete)

    def for_bars(self) -> MomentSlab:
        # No bar in the section depends on the slab's length, which changes at every joint of a wall.
        return self.without_wall().but(length=1.0)

    def cut_length(self, source: Path) -> float | None:
        dowels = self.part.joint_dowels
        return dowels.length if dowels and source == in_slab.JOINT_DOWELS else None

    def missing_links(self) -> dict[str, str]:
        slab, wall, found = self.part, self.section.wall, {}
        if not slab.has_transverse_steel:
            found["slab"] = "the coping and slab have no transverse bars"
        elif not (slab.longitudinal_bars or slab.bottom_longitudinal_bars or slab.bars):
            found["slab"] = "the slab has no longitudinal bars to make it act as a unit between joints"
        if not slab.joint_dowels:
            found["joint_dowels"] = "the slab's joints have no dowels"
        if wall and not (wall.panel or wall.blocks):
            found["panel"] = "the wall's top panel is not described"
        return found

    def drawn_sizes(self) -> dict[str, Stretch]:
        return slab_stretches(self.section)

    def handles(self, sized: SizeHandle) -> Iterable[Handle[Section]]:
        return slab_handles(self.section, sized)

    def margins(self) -> dict[str, float]:
        return slab_margins(self.section)

    def verify_resized(self, before: Section) -> None:
        verify_same_bearing(slab_shape(before), slab_shape(self.section))

    def locks(self) -> dict[str, str]:
        found = {"slab.width": "Slab width", "slab.length": "Slab length", "slab.thickness": "Heel thickness"}
        if self.part.transverse_bars:
            found["slab.bars"] = "Slab transverse bars"
        if self.part.joint_dowels:
            found["slab.joint_dowels"] = "Slab joint dowels"
        return found

    def view_title(self) -> str:
        return "Coping"

    def dimensions(self) -> Iterator[DimensionLine]:
        slab, shape = self.part, slab_shape(self.section)
        outer, heel_foot = polygon.bounds(slab.coping_outline)[0], (shape.heel, shape.underside[-1][1])
        yield DimensionLine("slab.width", shape.point_a, heel_foot, "x", -slab.underside, -28)
        yield DimensionLine("slab.thickness", heel_foot, shape.top_face[0], "y", shape.heel, 24)
        yield DimensionLine("slab.depth", (outer, 0), (outer, -slab.underside), "y", outer, -32)
        if shape.ceiling:
            (start, level), (end, _) = shape.ceiling
            yield DimensionLine("recess.width", (start, level), (end, level), "x", shape.point_a[1], -11)
            yield DimensionLine("recess.depth", (start, level), (outer, shape.point_a[1]), "y", outer, -11)
        if lip := shape.bearing.lip:
            foot, top = lip[0][1], lip[-1][1]
            yield DimensionLine("lip.width", (outer, foot), lip[0], "x", foot, -11)
            yield DimensionLine("lip.depth", (outer, top), (outer, foot), "y", outer, -32)

    def surroundings(self) -> Iterator[Piece]:
        shape = slab_shape(self.section)
        if not self.section.wall:
            panel = shape.bearing
            yield Piece((*fill_under_slab(self.section), (FAR, 0), (FAR, -FAR), (panel.back, -FAR)), "fill")
            yield Piece(rectangle(panel.front, -FAR, panel.back, panel.top), "facing", "panel")
        yield from (Piece(outline, "overburden") for outline in shape.fill)
        yield from (Piece(outline, "pavement") for outline in shape.pavement)
        if self.part.pavement_thickness:
            yield Piece(rectangle(shape.heel, -self.part.pavement_thickness, FAR, 0), "pavement")

    def ground_lines(self) -> Iterable[Outline]:
        return (roadway_line(self.barrier),)

    def points_in_view(self) -> Iterator[Point]:
        wall, panel = self.section.wall, slab_shape(self.section).bearing
        yield panel.front, panel.top - 4 * IN
        if wall and wall.layers:
            depth = min(wall.layers[0].depth, self.part.underside + 2 * FT)
            yield polygon.bounds(self.barrier.corners)[0], -depth - 2 * IN


def fill_under_slab(section: Section) -> list[Point]:
    """The top of the fill, from the panel's back to the roadway at the heel. None of it shows in a recess."""
    shape = slab_shape(section)
    x, y = shape.point_a
    beyond = [point for point in shape.underside if point[0] > x + polygon.TOUCH]
    return [(shape.bearing.back, y), (x, y), *beyond, (shape.heel, 0.0)]


def _add_bars(bars: BarCollector, section: Section, concrete: Solid) -> None:
    barrier, slab, shape = section.barrier, section.moment_slab, slab_shape(section)
    assert barrier and slab
    if top := slab.transverse_bars:
        bars.across(in_slab.TOP_BARS, in_slab.top_bar(slab, shape, top))
    if bottom := slab.bottom_bars:
        bars.across(("moment_slab", "bottom_bars"), in_slab.bottom_bar(slab, shape, bottom), assumed=bottom.assumed)
    if ties := slab.coping_bars:
        bars.across(("moment_slab", "coping_bars"), in_slab.coping_tie(slab, shape, ties), assumed=ties.assumed)
    for index, dowel in enumerate(slab.dowels):
        setting = in_slab.setting_of(slab)
        if max(y for _, y in dowel.points) > barrier.base:
            setting = setting._replace(concrete_strength=min(slab.concrete_strength, barrier.concrete_strength))
        bars.transverse.append(placed_path(dowel, ("moment_slab", "dowels", index), concrete, setting, None))
    bars.longitudinal += (
        LongitudinalBar(bar.position, bar.section, ("moment_slab", "bars", index), True)
        for index, bar in enumerate(slab.bars)
    )
    for name, mat in (
        ("longitudinal_bars", slab.longitudinal_bars),
        ("bottom_longitudinal_bars", slab.bottom_longitudinal_bars),
    ):
        if mat:
            bars.along(("moment_slab", name), in_slab.mat_bars(slab, mat, name == "longitudinal_bars"), mat.count)
    if along := slab.coping_longitudinal_bars:
        found = in_slab.coping_longitudinal(slab, shape, along, bars.transverse)
        bars.along(("moment_slab", "coping_longitudinal_bars"), found, along.count)
    if dowels := slab.joint_dowels:
        bars.along(in_slab.JOINT_DOWELS, in_slab.joint_dowels(slab, dowels), dowels.count)
