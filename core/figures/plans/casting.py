"""What is precast and what is cast in place, the joints between them, and the bars that cross those joints."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import shapely

from copestone.core.figures.cross_section.bar_notes import marked_bars
from copestone.core.figures.plans.scales import plan_length
from copestone.core.model.fields import Outline, Point
from copestone.core.model.outlines import base_line
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.rebar.slab import JOINT_DOWELS
from copestone.core.sketch.supports.registry import support_of
from copestone.core.units.dimensions import System
from copestone.core.units.registry import IN

_PRECAST, _IN_PLACE = "precast", "cast in place"
_JOINTS = {"smooth": "Construction joint", "roughened": "Construction joint,\nroughened", "monolithic": "No joint"}


class CastPart(NamedTuple):
    """A deck belongs to the bridge, so it has no `method`."""

    name: str
    method: str
    outline: Outline


def cast_parts(section: Section) -> list[CastPart]:
    if not section.barrier:
        return []
    upper, slab = _PRECAST if section.unit_length else _IN_PLACE, section.moment_slab
    parts = [CastPart("Barrier", upper, section.barrier.corners)]
    if support := support_of(section):
        *between, last = support.pieces()
        lower = "" if support.continues else _PRECAST if slab and slab.base == "smooth" else _IN_PLACE
        parts += [CastPart(piece.tag.capitalize(), upper, piece.outline) for piece in between]
        parts.append(CastPart(support.component.group, lower, last.outline))
    return parts


def joint_notes(section: Section) -> Iterator[tuple[list[Point], str]]:
    """Each joint as it was checked, with places along it."""
    barrier, slab = section.barrier, section.moment_slab
    if barrier and barrier.has_bars and section.support and not section.is_bolted:
        words = _JOINTS[barrier.base_joint]
        if slab and section.unit_length and barrier.base_joint == "smooth":
            words += "\n(optional)"
        yield _along(shapely.LineString(base_line(barrier.corners))), words
    if slab and slab.has_transverse_steel and slab.joint_to_coping != "monolithic":
        shared = shapely.LinearRing(slab.slab_outline) & shapely.Polygon(slab.coping_outline).buffer(0.05 * IN)
        if shared.length:
            yield _along(shared), _JOINTS[slab.joint_to_coping]


def _along(line: Any) -> list[Point]:
    points = shapely.line_interpolate_point(line, [0.1, 0.3, 0.5, 0.7, 0.9], normalized=True)
    return [(x, y) for x, y in shapely.get_coordinates(points).tolist()]


def casting_notes(section: Section, system: System) -> Iterator[str]:
    parts, slab = cast_parts(section), section.moment_slab
    if slab and section.unit_length:
        yield f"The barrier and the coping are one precast unit. The moment slab is {parts[-1].method}."
    elif len(parts) > 1 and all(part.method == _IN_PLACE for part in parts):
        yield f"The {', '.join(part.name.lower() for part in parts[:-1])} and {parts[-1].name.lower()} are {_IN_PLACE}."
    else:
        yield " ".join(f"The {part.name.lower()} is {part.method}." for part in parts if part.method)
    if not slab:
        return
    if slab.has_transverse_steel and slab.joint_to_coping == "monolithic":
        yield "The coping and the slab are cast together, with no joint between them."
    coping, beside = shapely.Polygon(slab.coping_outline), shapely.Polygon(slab.slab_outline)
    crossing = []
    for mark, bar in dict.fromkeys((*marked_bars(section), *marked_bars(section, True))):
        if bar.path:
            line = shapely.LineString(bar.path.drawn)
            if min(inside := (line & coping).length, (line & beside).length) > 0.25 * IN:
                crossing.append(mark)
                if len(bar.path.drawn) == 2:
                    yield f"Bar {mark} extends {plan_length(inside, system, 4)} into the coping."
        elif bar.source == JOINT_DOWELS:
            heel = polygon.bounds(slab.slab_outline)[2]
            nearest = plan_length(min(heel - one.position[0] for one in bar.along), system, 4)
            yield (
                f"Dowels {mark} are at the slab's mid-depth, the first {nearest} from its heel, with half of each in "
                "each slab. Their finish, any sleeves, and the joint's width and filler are by others."
            )
    if crossing and section.unit_length:
        marks = ", ".join(dict.fromkeys(crossing))
        yield f"These bars are cast in the unit, and project from it into the slab: {marks}."
