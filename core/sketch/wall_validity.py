"""What makes a wall's strip loads, strata or fills impossible. Each raises an InputError."""

from copestone.core.errors import InputError
from copestone.core.model.wall import Wall
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity


def verify_ground(wall: Wall, system: System) -> None:
    def length(value: float) -> str:
        return quantity(value, dim.LENGTH, system)

    for number, strip in enumerate(wall.strip_loads, 1):
        if strip.distance < strip.width / 2 - 1e-6:
            cause = "it overhangs the facing; the distance is to its center, so it must be at least {}"
            raise InputError(cause.format(length(strip.width / 2)), f"Strip load {number}")
    if wall.strata and not wall.foundation:
        raise InputError("they lie below the foundation soil, which is not described", "Strata")
    above = 0.0
    for number, stratum in enumerate(wall.strata, 1):
        if stratum.depth - above < 0.5:
            raise InputError(f"it starts at the depth of stratum {number - 1}", f"Stratum {number}")
        if not (stratum.friction or stratum.cohesion):
            needs = "its cohesion" if stratum.strength == "undrained" else "a friction angle or a cohesion"
            raise InputError(f"it has no strength; enter {needs}", f"Stratum {number}")
        above = stratum.depth
    if wall.top_fill and wall.top_fill.thickness >= wall.height - 1e-6:
        thickness, height = length(wall.top_fill.thickness), length(wall.height)
        cause = f"at {thickness} thick it leaves no reinforced fill in a wall {height} high"
        raise InputError(cause, "Soil over the reinforced fill")
