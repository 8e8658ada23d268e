"""The limit states, regions and components by which checks are known."""

from copestone.core.calc.subjects import Component, LimitState, Region
from copestone.core.sketch.supports.deck import DeckKind
from copestone.core.sketch.supports.footing import FootingKind
from copestone.core.sketch.supports.moment_slab import MomentSlabKind

STATIC = LimitState("static", "Strength I", 1)
IMPACT = LimitState("impact", "Extreme Event II", 2)
SEISMIC = LimitState("seismic", "Extreme Event I", 3)
DESIGN_FLOOD = LimitState("design_flood", "design flood", 4)
CHECK_FLOOD = LimitState("check_flood", "check flood", 5)
SERVICE = LimitState("service", "Service I", 6)
# Those under which the layers are checked.
LIMIT_STATES = (STATIC, IMPACT, SEISMIC, DESIGN_FLOOD, CHECK_FLOOD)

INTERIOR = Region("interior", "interior segment", hinges=8, sides=2)
END = Region("end", "end segment", hinges=1, sides=1)
REGIONS = (INTERIOR, END)

SECTION = Component("section", "Section", 0)
LAYOUT = Component("layout", "Layout", 0)
MOMENT_SLAB = MomentSlabKind.component
BARRIER = Component("barrier", "Barrier", 20, ("barrier", "load"))
COPING = Component("coping", "Coping and slab strength", 30, ("load",))
SLAB_STRENGTH = Component("slab", COPING.group, COPING.order, ("load",))
BOLTED_UNIT = Component("anchors", "Bolted unit", 40, ("anchors",))
SHEAR_KEY = Component("shear_key", BOLTED_UNIT.group, BOLTED_UNIT.order, ("shear key",))
DECK = DeckKind.component
FOOTING = FootingKind.component
PIER = Component("pier", "Pier", 70, ("pier",))
BARS = Component("bars", "Reinforcing bars", 80, ("faults",))
PANEL = Component("panel", "Top panel", 90, ("panel",), of_the_wall=True)
RAIL = Component("rail", "Post-and-beam rail", 100, ("rail",), of_the_wall=True)
LOAD_PATH = Component("path", "Load path", 110)
DYNAMICS = Component("dynamics", "Impact response", 120)

EXTERNAL = Component("wall", "External stability", 200, ("block",), of_the_wall=True, implied=STATIC)
INTERNAL = Component("layers", "Internal stability", 210, of_the_wall=True, layered=True)
BLOCK_FACING = Component("facing", "Block facing", 220, ("panel",), of_the_wall=True)
PANEL_FACING = Component("facing", "Facing panels", 220, ("panel",), of_the_wall=True)
