"""Whether the facing panel can stand where the section puts it."""

from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Given, Value, say
from copestone.core.engine.components import MOMENT_SLAB
from copestone.core.engine.loads import Loads
from copestone.core.model.section import Section
from copestone.core.model.supports import MomentSlab
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.slab_shape import SlabShape, facing_thickness, slab_shape
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN

CLEARANCE = MOMENT_SLAB.check("clearance", "Gap to the panel", "GEC 11, 7.2.1", rule=True, shows=("panel",))
PANEL_FIT = MOMENT_SLAB.check("panel_fit", "Position of the panel", PROGRAM_ASSUMPTION, rule=True, shows=("panel",))
MINIMUM_GAP = 1 * IN
# The height of fill between the panel's top and point A, which only the joint filler retains.
TALLEST_OPEN_FILL = 4 * IN
_MARGIN = 0.07 * IN


def assumes_a_gap(section: Section) -> bool:
    """Whether the coping must stay off the panel, though no gap is entered."""
    slab = section.moment_slab
    return bool(slab and slab.rotation_point == "A" and slab.panel_gap is None and slab_shape(section).bearing.point_b)


def check_panel_place(results: Results, section: Section, loads: Loads) -> None:
    slab, shape = section.moment_slab, slab_shape(section)
    assert slab
    _clearance(results, slab, loads)
    _fit(results, shape)
    bearing = shape.bearing
    if assumes_a_gap(section):
        results.assume(
            "No gap is entered. Point A assumes that a gap or a compressible filler keeps the coping off the panel."
        )
    if facing_thickness(section) is None and not bearing.ceiling and bearing.on_the_fill[0][0] == bearing.back:
        thickness = Value(bearing.back - bearing.front, dim.SIZE)
        results.assume(say("The panel's thickness is not entered. Point A lies behind a panel {} thick.", thickness))


def _fit(results: Results, shape: SlabShape) -> None:
    bearing = shape.bearing
    open_fill = bearing.on_the_fill[0][1] - bearing.top
    if not bearing.fits:
        reason = "The facing is {} thick, and does not fit the coping's recess. Widen it, or enter the panel setback."
        results.fail(PANEL_FIT, say(reason, Value(bearing.back - bearing.front, dim.SIZE)))
    elif bearing.back > shape.heel - TOUCH:
        results.fail(PANEL_FIT, "The panel stands at or beyond the slab's heel, so the slab has no fill to bear on.")
    elif open_fill > TALLEST_OPEN_FILL + _MARGIN:
        reason = (
            "The panel's top is {} below point A, so nothing retains the fill that the slab bears on. The limit is {}."
        )
        results.fail(PANEL_FIT, say(reason, Value(open_fill, dim.SIZE), Value(TALLEST_OPEN_FILL, dim.SIZE)))


def _clearance(results: Results, slab: MomentSlab, loads: Loads) -> None:
    minimum_gap = Value(MINIMUM_GAP, dim.SIZE)
    if slab.panel_gap is not None and slab.panel_gap < MINIMUM_GAP - 1e-9:
        results.warn(say("The gap to the panel is under {}, so the coping may load the panel.", minimum_gap))
    if not loads.basis.coping_must_clear_panel:
        return
    if slab.rotation_point == "B":
        reason = "{} requires a gap between the coping and the panel, so the slab cannot rotate about point B."
        results.fail(CLEARANCE, say(reason, loads.basis.name))
    elif slab.panel_gap is None:
        results.incomplete(CLEARANCE, "Enter the gap between the coping and the panel.")
    else:
        needed = Given("g_min", "Minimum gap", MINIMUM_GAP, dim.SIZE, CLEARANCE.source)
        results.require(CLEARANCE, needed, Given("g", "Gap", slab.panel_gap, dim.SIZE, "Entered"))
