"""The dimensions of a barrier and of what it stands on. Each names the size that a click edits."""

from copestone.core.figures.cross_section import supports
from copestone.core.figures.drawing.marks import Dim, Drawing
from copestone.core.model.fields import Point
from copestone.core.model.section import Section
from copestone.core.sketch import placing, polygon
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units.dimensions import System
from copestone.core.units.format import drawn_length


def draw_dimensions(drawing: Drawing, section: Section, system: System) -> None:
    barrier, named = section.barrier, sizes(section)
    assert barrier

    def add(key: str, start: Point, end: Point, axis: str, clear: float, offset: float) -> None:
        drawing.add(Dim(start, end, axis, clear, offset, drawn_length(named[key].value, system), key))

    left = polygon.bounds(barrier.corners)[0]
    top_back, top_front = polygon.top_corners(barrier.corners)
    back, toe = polygon.base_corners(barrier.corners)
    add("barrier.height", (left, 0), top_back, "y", left, -32)
    add("barrier.top_width", top_back, top_front, "x", barrier.top, 14)
    if abs(named["barrier.base_width"].value - named["barrier.top_width"].value) > 0.1:
        add("barrier.base_width", top_back if top_back[0] == back[0] else back, toe, "x", barrier.top, 31)
    if slab := section.moment_slab:
        shape = slab_shape(section)
        heel_top, outer = shape.top_face[0], polygon.bounds(slab.coping_outline)[0]
        heel_foot = (shape.heel, heel_top[1] - named["slab.thickness"].value)
        add("slab.width", shape.point_a, heel_foot, "x", -slab.underside, -28)
        add("slab.thickness", heel_foot, heel_top, "y", shape.heel, 24)
        add("slab.depth", (outer, 0), (outer, -slab.underside), "y", outer, -32)
        if shape.ceiling:
            (start, level), (end, _) = shape.ceiling
            add("recess.width", (start, level), (end, level), "x", shape.point_a[1], -11)
            add("recess.depth", (start, level), (outer, shape.point_a[1]), "y", outer, -11)
        if lip := shape.bearing.lip:
            foot, top = lip[0][1], lip[-1][1]
            add("lip.width", (outer, foot), lip[0], "x", foot, -11)
            add("lip.depth", (outer, top), (outer, foot), "y", outer, -32)
    if section.footing:
        low_left, low_right, high_right, *_ = placing.footing_outline(section)
        add("footing.width", low_left, low_right, "x", low_left[1], -18)
        add("footing.depth", low_right, high_right, "y", low_right[0], 28)
    if section.deck:
        low_left, *_, high_left = placing.deck_outline(section)
        add("deck.thickness", low_left, high_left, "y", low_left[0], -32)
        if girder := supports.girder_line(section):
            add("deck.overhang.length", low_left, girder[0], "x", girder[0][1], -8)
