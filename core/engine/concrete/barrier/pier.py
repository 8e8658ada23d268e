"""The offset from a barrier to a pier behind it (MwRSF TRP-03-190-08, 3.7)."""

from dataclasses import dataclass

from copestone.core.calc.results import Results
from copestone.core.calc.steps import Given, Value, say
from copestone.core.engine.components import PIER
from copestone.core.engine.loads import OVERRIDE, Loads
from copestone.core.model.barrier import Barrier
from copestone.core.sketch import polygon
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN

OFFSET = PIER.check("offset", "Offset to the pier", "MwRSF, 3.7", rule=True)
TESTED_OFFSET = 16.75 * IN
AS_BUILT_OFFSET = 17.375 * IN
TESTED_HEIGHT = 32 * IN
CAB_REACH = 34 * IN


@dataclass(frozen=True)
class Intrusion:
    """How far behind the top traffic corner a vehicle may reach, and at TL-4 how far its cab does."""

    reach: float
    cab: float | None


def _vertical_face(barrier: Barrier) -> bool:
    levels = (barrier.top * index / 16 for index in range(1, 16))
    faces = [cut.high for level in levels if (cut := polygon.horizontal_cut(barrier.corners, level))]
    return len(faces) > 1 and max(faces) - min(faces) < 0.25 * IN


def check_pier(results: Results, barrier: Barrier, offset: float, loads: Loads) -> None:
    if "pier_offset" not in loads:
        reason = "The section has no test level."
        if loads.level:
            level = loads.basis.level_name(loads.level)
            reason = f"MwRSF gives no zone of intrusion for {level}. Enter your agency's offset under Overrides."
        results.incomplete(OFFSET, reason)
        return
    needed = loads["pier_offset"]
    results.attach(Intrusion(needed.value, CAB_REACH if loads.level == "TL-4" else None))
    as_tested = loads.level != "TL-4" and barrier.top >= TESTED_HEIGHT - 1e-6 and _vertical_face(barrier)
    if as_tested and offset < needed.value and needed.source != OVERRIDE:
        needed = needed._replace(title="Minimum offset, from MwRSF's crash test", value=TESTED_OFFSET)
        note = "The pier is inside the zone of intrusion. MwRSF allows {} for a vertical barrier, and tested it at {}."
        results.warn(say(note, Value(TESTED_OFFSET, dim.SIZE), Value(AS_BUILT_OFFSET, dim.SIZE)))
    results.require(OFFSET, needed, Given("x", "From the top traffic corner to the pier", offset, dim.SIZE, "Entered"))
