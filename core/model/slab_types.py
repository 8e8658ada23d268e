"""The standard types of coping and slab, each drawn from its sizes under any barrier."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, NamedTuple

from copestone.core.model.fields import Choice, Measure, Outline
from copestone.core.model.outlines import base_line
from copestone.core.model.part import Part
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT, IN

PRECAST, WITH_A_LIP, FLAT, BURIED = SLAB_TYPES = (
    "precast coping",
    "cast in place with a lip",
    "flat slab",
    "buried slab",
)
# The minimum thickness of a slab, and of the leg behind a recess.
THINNEST = 4 * IN
NARROWEST_RECESS = 4 * IN
NARROWEST_LIP, WIDEST_LIP = 2 * IN, 12 * IN
# How far a slab reaches beyond its coping, and behind its panel.
SHORTEST_SLAB = 1 * FT


def _size(label: str, low: float, high: float, note: str = "", *kinds: str) -> Measure:
    when = (lambda shape: shape.kind in kinds) if kinds else None
    return Measure(label, dim.SIZE, low, high, help=note, when=when)


class Limit(NamedTuple):
    """The range that the other sizes leave for a field, and what happens beyond it."""

    field: str
    low: float
    high: float
    beyond: str


class SlabType(Part):
    """Depths are measured from the barrier's base, and widths from the coping's outer face."""

    kind: Annotated[str, Choice("Type", SLAB_TYPES, needed=True)] = PRECAST
    overall_width: Annotated[
        float,
        Measure(
            "Overall width", dim.SIZE, 2 * FT, 30 * FT, help="From the coping's outer face to the heel.", needed=True
        ),
    ] = 66 * IN
    depth: Annotated[
        float,
        Measure(
            "Depth", dim.SIZE, THINNEST, 8 * FT, help="From the barrier's base to the bottom of the slab.", needed=True
        ),
    ] = 24 * IN
    top_depth: Annotated[
        float, _size("Depth to top of slab", 0, 6 * FT, "Where it meets the coping.", PRECAST, BURIED)
    ] = 8 * IN
    heel_thickness: Annotated[float, _size("Heel thickness", THINNEST, 8 * FT, "", PRECAST, BURIED)] = 9 * IN
    overhang: Annotated[float, _size("Coping behind the barrier", 0, 3 * FT, "Beyond the barrier's back face.")] = 0.0
    shoulder: Annotated[
        float,
        _size(
            "Coping in front of the barrier",
            0,
            6 * FT,
            "From the barrier's toe to where the slab begins. It grows if the recess or the lip needs the room.",
        ),
    ] = 3.75 * IN
    lip_width: Annotated[float, _size("Lip width", NARROWEST_LIP, WIDEST_LIP, "", PRECAST, WITH_A_LIP)] = 4 * IN
    lip_depth: Annotated[float, _size("Lip depth", 1 * IN, 4 * FT, "Below the slab.", WITH_A_LIP)] = 8 * IN
    recess_width: Annotated[float, _size("Recess width", NARROWEST_RECESS, 4 * FT, "", PRECAST)] = 8 * IN
    recess_depth: Annotated[float, _size("Recess depth", 1 * IN, 4 * FT, "", PRECAST)] = 6 * IN

    @property
    def is_buried(self) -> bool:
        """Whether the slab lies under the roadway. Otherwise its top is the riding surface."""
        return self.kind in (PRECAST, BURIED)

    def coping_width(self, barrier: Outline) -> float:
        """A coping reaches at least far enough to contain its recess or its lip."""
        base = base_line(barrier)
        needs = {PRECAST: self.lip_width + self.recess_width + THINNEST, WITH_A_LIP: self.lip_width + THINNEST}
        return max(self.overhang + base[-1][0] - base[0][0] + self.shoulder, needs.get(self.kind, 0.0))

    def outlines(self, barrier: Outline) -> tuple[Outline, Outline]:
        """The coping and the slab."""
        base = base_line(barrier)
        (back, level), toe = base[0], base[-1]
        outer, low = back - self.overhang, level - self.depth
        inner, heel, lip = outer + self.coping_width(barrier), outer + self.overall_width, outer + self.lip_width
        underside = [(outer, low)]
        if self.kind == PRECAST:
            ceiling, leg = low + self.recess_depth, lip + self.recess_width
            underside += [(lip, low), (lip, ceiling), (leg, ceiling), (leg, low)]
        elif self.kind == WITH_A_LIP:
            underside = [(outer, low - self.lip_depth), (lip, low - self.lip_depth), (lip, low)]
        top = level - self.top_depth if self.is_buried else toe[1]
        heel_top = low + self.heel_thickness if self.is_buried else top
        corners = [(outer, level), *underside, (inner, low), (inner, top), *base[::-1]]
        # With no overhang or no shoulder, two corners fall together. The barrier's own is kept.
        coping = [corner for corner, after in pairwise(corners[1:]) if math.dist(corner, after) > 1e-5]
        coping = [base[0], *coping] if self.overhang <= 1e-5 else [corners[0], *coping, base[0]]
        return tuple(coping), ((inner, low), (heel, low), (heel, heel_top), (inner, top))

    def limits(self, barrier: Outline) -> Iterator[Limit]:
        """In order: each limit assumes that those before it are met."""
        base, thinnest = base_line(barrier), "the {} would be too thin"
        level, width = base[0][1], self.coping_width(barrier)
        yield Limit("overall_width", width + SHORTEST_SLAB, math.inf, "too little of the slab would be left")
        key = level - min(y for _, y in base)
        over_the_recess = 1 * IN if self.kind == PRECAST else 0.0
        yield Limit("depth", key + THINNEST + over_the_recess, math.inf, thinnest.format("coping"))
        if self.is_buried:
            yield Limit("top_depth", 0.0, self.depth - THINNEST, thinnest.format("slab"))
            yield Limit("heel_thickness", 0.0, self.depth - min(level, 0.0), "the heel would rise above the roadway")
        if self.kind == PRECAST:
            # Past the barrier's toe, the coping's top slopes down to the slab.
            toe, leg = self.overhang + base[-1][0] - base[0][0], self.lip_width + self.recess_width
            fall = self.top_depth * (leg - toe) / (width - toe) if leg > toe else 0.0
            yield Limit("recess_depth", 0.0, self.depth - key - fall - THINNEST, thinnest.format("coping"))

    def with_true_shoulder(self, barrier: Outline) -> "SlabType":
        """With the shoulder that is drawn, where the recess or the lip needs more than was entered."""
        base = base_line(barrier)
        shoulder = self.coping_width(barrier) - self.overhang - (base[-1][0] - base[0][0])
        return self.but(shoulder=round(shoulder, 9)) if shoulder > self.shoulder + 1e-6 else self
