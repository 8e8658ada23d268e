"""How far a moment slab may be stretched and stay within what the publications advise."""

from copestone.core.design import increments
from copestone.core.engine.loads import loads_for
from copestone.core.engine.stability.slab import WIDEST
from copestone.core.model.section import Section
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.shaping.slab_sizes import is_at_the_surface
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units.dimensions import System
from copestone.core.units.registry import FT, IN

DEEPER_BY = 18 * IN


def narrowest_slab(section: Section) -> float:
    loads = loads_for(section)
    return loads.value("least_slab_width") if "least_slab_width" in loads else sizes(section)["slab.width"].value


def widest_slab(section: Section) -> float:
    """TL-5's minimum width exceeds the usual maximum, so its limit is raised."""
    return max(WIDEST, narrowest_slab(section) + 4 * FT)


def thickest_heel(section: Section) -> float:
    """A buried heel stays under the pavement, and no higher than the rest of the slab. Others thicken downward."""
    slab, own = section.moment_slab, sizes(section)["slab.thickness"].value
    assert slab
    if is_at_the_surface(section):
        return own + DEEPER_BY
    ceiling = min(-slab.pavement_thickness, max(y for _, y in slab.slab_outline))
    return own + ceiling - slab_shape(section).top_face[0][1]


def carries_the_pavement(section: Section) -> bool:
    """Whether the pavement lies directly on a buried slab's heel, which therefore cannot be lowered."""
    slab = section.moment_slab
    assert slab
    heel = slab_shape(section).top_face[0][1]
    return not is_at_the_surface(section) and heel > -slab.pavement_thickness - TOUCH


def slab_lengths(section: Section, system: System) -> list[float]:
    """Longer slabs, in whole precast units if there are any, up to the length that counts."""
    slab = section.moment_slab
    assert slab
    step = slab.precast_unit_length or increments.step(system, 12, 250)
    return increments.above(slab.length, loads_for(section).value("longest_slab"), step)
