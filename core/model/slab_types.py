"""The standard types of coping and slab, each drawn from its sizes under any barrier."""

from typing import Annotated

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
# Of a slab, and of the leg behind a recess.
THINNEST = 4 * IN
NARROWEST_RECESS = 4 * IN
WIDEST_LIP = 12 * IN


def _size(label: str, low: float, high: float, note: str = "", *kinds: str) -> Measure:
    when = (lambda shape: shape.kind in kinds) if kinds else None
    return Measure(label, dim.SIZE, low, high, help=note, when=when)


class SlabType(Part):
    """Depths are counted from the barrier's base, and widths from the coping's outer face."""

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
            "Depth", dim.SIZE, THINNEST, 8 * FT, help="From the barrier's base to the slab's underside.", needed=True
        ),
    ] = 24 * IN
    top_depth: Annotated[
        float, _size("Depth to the slab's top", 0, 6 * FT, "Where it meets the coping.", PRECAST, BURIED)
    ] = 8 * IN
    heel_thickness: Annotated[float, _size("Heel thickness", THINNEST, 8 * FT, "", PRECAST, BURIED)] = 9 * IN
    overhang: Annotated[float, _size("Coping behind the barrier", 0, 3 * FT, "Beyond the barrier's back face.")] = 0.0
    shoulder: Annotated[
        float, _size("Coping in front of the barrier", 0, 3 * FT, "From the barrier's toe to where the slab begins.")
    ] = 3.75 * IN
    lip_width: Annotated[float, _size("Lip width", 2 * IN, WIDEST_LIP, "", PRECAST, WITH_A_LIP)] = 4 * IN
    lip_depth: Annotated[float, _size("Lip depth", 1 * IN, 4 * FT, "Below the slab.", WITH_A_LIP)] = 8 * IN
    recess_width: Annotated[float, _size("Recess width", NARROWEST_RECESS, 4 * FT, "", PRECAST)] = 8 * IN
    recess_depth: Annotated[float, _size("Recess depth", 1 * IN, 4 * FT, "", PRECAST)] = 6 * IN

    @property
    def is_buried(self) -> bool:
        """Whether the slab lies under the roadway. Otherwise its top is the riding surface."""
        return self.kind in (PRECAST, BURIED)

    def coping_width(self, barrier: Outline) -> float:
        """A coping reaches at least far enough to hold its recess or its lip."""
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
        coping = dict.fromkeys([(outer, level), *underside, (inner, low), (inner, top), *base[::-1]])
        return tuple(coping), ((inner, low), (heel, low), (heel, heel_top), (inner, top))
