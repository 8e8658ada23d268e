"""What the seven tests of NCHRP 663 Table 8.1 measured, and the same quantities from a simulation."""

from typing import NamedTuple

from copestone.core.engine.loads import tables
from copestone.core.engine.simulation.outcome import Simulation

# These were chosen before any other was run. The other four are predictions.
FITTED_TESTS = ("Stability 1", "Bogie 3", "TL-3")


class Readings(NamedTuple):
    """`strip` is the load added to one strip of the top layer, or to one wire of a mat."""

    force: float
    top: float
    permanent: float | None
    base: float
    panel: float | None = None
    strip: float | None = None


def measured() -> dict[str, Readings]:
    return {row[0]: Readings(*row[4:]) for row in tables()["crash_tests"]["tests"]}


def readings(run: Simulation) -> Readings:
    wedge, top = run.model.wedge, run.top
    if not (wedge and run.panel):
        return Readings(run.peak_force, top.peak, top.permanent, run.base.peak)
    strip = run.layers[0].peak / wedge.layers[0].wires
    return Readings(run.peak_force, top.peak, top.permanent, run.base.peak, run.panel.peak, strip)
