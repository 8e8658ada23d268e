"""How far a moment slab may be stretched and stay within what the publications advise."""

from copestone.core.design import ladders
from copestone.core.engine.loads import loads_for
from copestone.core.engine.slab import WIDEST
from copestone.core.model.section import Section
from copestone.core.sketch.sizes import sizes
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units.dimensions import System
from copestone.core.units.registry import FT


def narrowest_slab(section: Section) -> float:
    loads = loads_for(section)
    return loads.value("least_slab_width") if "least_slab_width" in loads else sizes(section)["slab.width"].value


def widest_slab(section: Section) -> float:
    """TL-5's least width is beyond the usual greatest, so it needs room of its own."""
    return max(WIDEST, narrowest_slab(section) + 4 * FT)


def thickest_heel(section: Section) -> float:
    """The heel stays under the pavement, and no higher than the rest of the slab."""
    slab = section.moment_slab
    assert slab
    ceiling = min(-slab.pavement_thickness, max(y for _, y in slab.slab_outline))
    return sizes(section)["slab.thickness"].value + ceiling - slab_shape(section).top_face[0][1]


def slab_lengths(section: Section, system: System) -> list[float]:
    """Longer slabs, in whole precast units if there are any, up to the length that counts."""
    slab = section.moment_slab
    assert slab
    step = slab.precast_unit_length or ladders.step(system, 12, 250)
    return ladders.above(slab.length, loads_for(section).value("longest_slab"), step)
