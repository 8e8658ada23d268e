"""The handles of a moment slab's point of rotation, its panel and its critical section."""

import math
from collections.abc import Iterator
from functools import partial

from copestone.core.model import edits
from copestone.core.model.fields import Point
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.shaping.handle import Handle, SizeHandle
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units.registry import FT


def slab_handles(section: Section, sized: SizeHandle) -> Iterator[Handle[Section]]:
    slab = section.moment_slab
    assert slab
    shape = slab_shape(section)
    if pivot := shape.bearing.pivot:
        path = ("moment_slab", f"point_{slab.rotation_point.lower()}")
        # The handle is at the marker, just under its point, so that the corner there can still be dragged.
        grip = (pivot[0], pivot[1] - 1.0)

        def place(to: Point) -> Section:
            return edits.enter(section, path, (to[0], to[1] + 1.0))

        yield Handle(
            f"point {slab.rotation_point}", (grip,), place, path[:1], remove=partial(edits.remove, section, path)
        )
    if section.wall:
        front, top = shape.bearing.front, shape.bearing.top
        face = ((front, top), (front, min(y for _, y in shape.underside) - 1 * FT))
        cleared = partial(edits.remove, section, ("moment_slab", "panel_setback"))
        panel = sized("panel.setback", face, "x", 1)
        yield panel._replace(part=("moment_slab",), remove=cleared if slab.panel_setback is not None else None)
    if slab.has_transverse_steel:
        cut, where = slab.critical_section or shape.thinnest, ("moment_slab", "critical_section")
        for index in (0, 1):
            grip = polygon.midpoint(cut[index], polygon.midpoint(*cut))

            def swing(to: Point, index: int = index, grip: Point = grip) -> Section:
                wanted = (cut[index][0] + to[0] - grip[0], cut[index][1] + to[1] - grip[1])
                on_surface = min(
                    (polygon.nearest_on(wanted, *edge) for edge in polygon.edges(shape.concrete)),
                    key=partial(math.dist, wanted),
                )
                return edits.enter(section, where, (on_surface, cut[1]) if index == 0 else (cut[0], on_surface))

            yield Handle("critical section", (grip,), swing, where[:1], remove=partial(edits.remove, section, where))
