"""A moment slab's named sizes, and which corners or inputs move to set each."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from copestone.core.model.fields import Outline, Point
from copestone.core.model.part import Path, fields
from copestone.core.model.section import Section
from copestone.core.model.slab_types import NARROWEST_LIP, NARROWEST_RECESS, THINNEST, WIDEST_LIP, SlabType
from copestone.core.sketch import polygon
from copestone.core.sketch.bearing import ROUNDING
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.shaping import reshape
from copestone.core.sketch.shaping.stretch import Chosen, Stretch, of_input, shift
from copestone.core.sketch.slab_shape import SlabShape, slab_shape
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT, IN

_STEEPEST_ROAD = 0.041


def slab_stretches(section: Section) -> dict[str, Stretch]:
    return _slab(section) | _panel(section)


def _near(line: Outline) -> Chosen:
    """Points that were placed by hand may lie a little off the concrete."""
    return lambda point: math.dist(point, polygon.nearest_along(point, line)) <= ROUNDING


def is_at_the_surface(section: Section) -> bool:
    """Whether the slab's top is the riding surface, which may have a cross slope."""
    assert section.barrier and section.moment_slab
    shape, toe = slab_shape(section), polygon.base_corners(section.barrier.corners)[1]
    if (own := section.moment_slab.shape) and not own.is_buried:
        return True
    # Clear of any chamfers at the two ends.
    ends = (shape.inner + 2 * IN, shape.heel - 2 * IN)
    return all(polygon.level_at(shape.top_face, x) > -0.6 * IN - _STEEPEST_ROAD * (x - toe[0]) for x in ends)


class _Sizing(NamedTuple):
    """A size of the slab: the field that sets it in a standard type, and the corners that move in a free outline."""

    label: str
    value: float
    low: float
    high: float
    field: str
    chosen: Chosen
    toward: Point


def _slab(section: Section) -> dict[str, Stretch]:
    slab = section.moment_slab
    assert slab
    found = {}
    for key, sizing in _sizings(section, slab_shape(section)).items():
        dimension = dim.LENGTH if key == "slab.width" else dim.SIZE
        change, low, high = partial(_free_slab, section, sizing), sizing.low, sizing.high
        if slab.shape:
            own = _of_the_type(section, slab.shape, sizing.field)
            more = own.value - sizing.value
            change, low, high = partial(_offset, own.change, more), max(low, own.low - more), own.high - more
        found[key] = Stretch(sizing.label, dimension, sizing.value, change, low, high)
    for name, field in fields(SlabType).items():
        if slab.shape and name != "kind" and field.applies(slab.shape):
            found[f"moment_slab.shape.{name}"] = _of_the_type(section, slab.shape, name)
    return found


def _offset(change: Callable[[float], Section], more: float, value: float) -> Section:
    return change(round(value + more, 9) if more else value)


def _of_the_type(section: Section, shape: SlabType, name: str) -> Stretch:
    own = of_input(section, ("moment_slab", "shape", name))

    def change(value: float) -> Section:
        changes = {name: value}
        if name == "depth" and shape.is_buried and is_at_the_surface(section):
            # A precast coping's slab may be the riding surface, which stays where it is.
            changes["heel_thickness"] = max(shape.heel_thickness + value - shape.depth, 0.1 * IN)
        return reshape.with_slab_shape(section, shape.but(**changes))

    return own._replace(change=change, stuck="the coping would be too narrow for its recess or its lip")


def _free_slab(section: Section, sizing: _Sizing, value: float) -> Section:
    dx, dy = (way * (value - sizing.value) for way in sizing.toward)
    return reshape.moved(section, shift(sizing.chosen, dx, dy), ("coping", "slab"))


def _sizings(section: Section, shape: SlabShape) -> dict[str, _Sizing]:
    barrier, slab = section.barrier, section.moment_slab
    assert barrier and slab
    at_the_surface, under = is_at_the_surface(section), _near(shape.underside)
    base = _near(polygon.base_corners(barrier.corners))

    def at_heel(point: Point) -> bool:
        return point[0] > max(shape.heel - (shape.heel - shape.inner) / 4, shape.inner + TOUCH)

    def on_heel(point: Point) -> bool:
        return at_heel(point) and not under(point)

    def below(point: Point) -> bool:
        return under(point) and not base(point)

    def sinks(point: Point) -> bool:
        """The recess keeps its depth, and a buried heel its thickness."""
        return below(point) or (at_heel(point) and not at_the_surface)

    # The riding surface stays where it is, so such a slab thickens downward.
    thickens = ("depth", below, (0, -1)) if at_the_surface else ("heel_thickness", on_heel, (0, 1))
    thickness = shape.top_face[0][1] - shape.underside[-1][1]
    found = {
        "slab.width": _Sizing("Slab width", shape.width, 1 * FT, 30 * FT, "overall_width", at_heel, (1, 0)),
        "slab.thickness": _Sizing("Heel thickness", thickness, THINNEST, 8 * FT, *thickens),
        "slab.depth": _Sizing("Slab depth", slab.underside, THINNEST, 8 * FT, "depth", sinks, (0, -1)),
    }
    return found | _recess(shape) | _lip(shape)


def _recess(shape: SlabShape) -> dict[str, _Sizing]:
    if not shape.ceiling:
        return {}
    (start, end), recess, line = shape.ceiling, shape.bearing.recess, shape.underside
    lip = line[: line.index(start) + 1]
    foot = min(range(len(lip)), key=lambda index: (round(lip[index][1], 1), -index))
    # The recess widens into its lip, so that point A stays. With no lip, its inner wall moves.
    wall, toward = (lip[foot:], (-1, 0)) if len(lip) > 2 else (recess[recess.index(end) :], (1, 0))
    width, depth = end[0] - start[0], start[1] - recess[-1][1]
    ceiling = _near(recess[: recess.index(end) + 1])
    return {
        "recess.width": _Sizing("Recess width", width, NARROWEST_RECESS, 4 * FT, "recess_width", _near(wall), toward),
        "recess.depth": _Sizing("Recess depth", depth, 1 * IN, 4 * FT, "recess_depth", ceiling, (0, 1)),
    }


def _lip(shape: SlabShape) -> dict[str, _Sizing]:
    if not (face := shape.bearing.lip):
        return {}
    bottom = shape.underside[: shape.underside.index(face[0]) + 1]
    width, depth = face[0][0] - bottom[0][0], face[-1][1] - face[0][1]
    return {
        "lip.width": _Sizing("Lip width", width, NARROWEST_LIP, WIDEST_LIP, "lip_width", _near(face), (1, 0)),
        "lip.depth": _Sizing("Lip depth", depth, 1 * IN, 4 * FT, "lip_depth", _near(bottom), (0, -1)),
    }


def _panel(section: Section) -> dict[str, Stretch]:
    """The panel's place as it is drawn, whether or not it was entered."""
    shape, wall = slab_shape(section), section.wall
    front, back = shape.bearing.front, shape.bearing.back
    path: Path = ("moment_slab", "panel_thickness")
    if wall and (wall.blocks or wall.panel):
        path = ("wall", "blocks", "depth") if wall.blocks else ("wall", "panel", "thickness")
    setback = of_input(section, ("moment_slab", "panel_setback"))._replace(value=front - shape.underside[0][0])
    thickness = of_input(section, path, "Panel thickness")._replace(value=back - front)
    if wall and wall.panel:
        thickness = thickness._replace(low=max(thickness.low, wall.panel.effective_depth + 0.25 * IN))
    return {"panel.setback": setback, "panel.thickness": thickness}
