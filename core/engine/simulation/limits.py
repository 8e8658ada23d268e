"""Where a simulation goes beyond the seven tests that the model was set against."""

from collections.abc import Iterator

from copestone.core.calc.steps import Message, Value, say
from copestone.core.engine.simulation.outcome import Simulation
from copestone.core.model.dynamics import BOGIE, PICKUP
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension
from copestone.core.units.registry import DEG, FT, IN, LBF, MPH

# A value counts as tested within this share of the tests' own.
MARGIN = 0.12
# The least and greatest weight, speed and angle.
_VEHICLES = {
    PICKUP: ((4951 * LBF,) * 2, (63.2 * MPH,) * 2, (25.6 * DEG,) * 2),
    BOGIE: ((5000 * LBF,) * 2, (13 * MPH, 21.8 * MPH), (90 * DEG,) * 2),
}


def _beyond(name: str, value: float, tested: tuple[float, ...], dimension: Dimension) -> Iterator[Message]:
    low, high = tested
    if not low * (1 - MARGIN) <= value <= high * (1 + MARGIN):
        ends = Value(low, dimension), Value(high, dimension)
        yield say(
            "{} is {}, against {}.", name, Value(value, dimension), say("{} to {}", *ends) if low < high else ends[0]
        )


def beyond_the_tests(run: Simulation) -> list[Message]:
    return [*_load(run), *_concrete(run), *_wall(run)]


def _load(run: Simulation) -> Iterator[Message]:
    dynamics = run.model.section.dynamics
    if vehicle := dynamics and dynamics.vehicle:
        weights, speeds, angles = _VEHICLES[vehicle.kind]
        yield from _beyond(f"The {vehicle.kind}'s weight", vehicle.weight, weights, dim.WEIGHT)
        yield from _beyond(f"The {vehicle.kind}'s speed", vehicle.speed, speeds, dim.ROAD_SPEED)
        yield from _beyond(f"The {vehicle.kind}'s angle", vehicle.impact_angle, angles, dim.ANGLE)
    else:
        yield say("The force is entered, so it does not ease as the barrier gives way. The tests used vehicles.")
        if run.peak_force > 83.3:
            yield from _beyond("The force", run.peak_force, (42.5, 83.3), dim.FORCE)
    if run.top.peak > 7.81 * IN and not run.ending:
        yield from _beyond("The displacement at the top", run.top.peak, (0.86 * IN, 7.81 * IN), dim.SIZE)


def _concrete(run: Simulation) -> Iterator[Message]:
    model = run.model
    barrier, slab = model.section.barrier, model.section.moment_slab
    assert barrier and slab
    yield from _beyond("The barrier's height", barrier.top, (27 * IN, 32 * IN), dim.SIZE)
    yield from _beyond("The slab's width", model.body.shape.width, (4.5 * FT,) * 2, dim.LENGTH)
    yield from _beyond("The slab's length", slab.length, (10 * FT, 30 * FT), dim.LENGTH)
    yield from _beyond("The depth of the slab's underside", slab.underside, (20.5 * IN, 24 * IN), dim.SIZE)
    if model.rigid_parts:
        yield say(
            "No strength is known for the {}, so that concrete is taken as rigid.", " or the ".join(model.rigid_parts)
        )
    if model.link and model.link.at_an_end and run.hinge_yields:
        yield say("An end segment yields. The tests struck the middle of a unit.")
    if model.link and model.link.brittle and run.hinge_yields:
        yield say("The weakest link is brittle, but the model lets it yield. It may break away.")


def _wall(run: Simulation) -> Iterator[Message]:
    model = run.model
    wall = model.section.wall
    if not (wall and model.wedge):
        yield say("No layer lies under the slab, so the ground is taken as firm. A wall would move too.")
        return
    if wall.blocks:
        yield say("The facing is of blocks. The tests had panels.")
    if any(layer.spacing is None for layer in model.wedge.layers):
        yield say("The layers are geosynthetic, and their stiffness is assumed. The tests had steel.")
    top = wall.layers[model.wedge.layers[0].number - 1]
    yield from _beyond("The top layer's length", wall.length_of(top), (8 * FT, 16 * FT), dim.LENGTH)
    if run.layer_ruptures:
        yield say("A layer reaches its strength. It may break, but the model lets it yield.")
