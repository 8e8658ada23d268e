"""Runs a section's lumped model, and reads the histories, the peaks and the energy from it."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from copestone.core.calc.kinds import Array
from copestone.core.calc.results import Results
from copestone.core.engine.simulation.assembly import LumpedModel, assemble
from copestone.core.engine.simulation.constants import CONSTANTS, ModelConstants
from copestone.core.engine.simulation.network import Coordinate, Sink
from copestone.core.engine.simulation.stepping import WATCHED, Pause, SteppedRun, Watch, no_pause, run, stable_step
from copestone.core.model.section import Section
from copestone.core.units.registry import DEG, FT

MEAN_OVER = 0.05
# Small rotations are assumed, so a run is stopped beyond these.
_MOST_ROTATION, _MOST_SLIDE = 20 * DEG, 3 * FT
_ENDINGS = ("the slab overturns", "the barrier breaks away", "the slab slides off", "the wall gives way")
_SINKS = {
    Sink.VEHICLE: "Crushing the vehicle",
    Sink.CONCRETE: "Bending the barrier and coping",
    Sink.BASE: "Friction and bearing under the slabs",
    Sink.SOIL: "Shearing the soil at the heel and ends",
    Sink.DOWELS: "Joint dowels",
    Sink.WALL: "Panel and layers",
}


class Displacement(NamedTuple):
    """`permanent` is None if it did not come to rest."""

    history: Array
    peak: float
    permanent: float | None


class LayerLoad(NamedTuple):
    """The load that the impact adds, on one strip or mat, or else per length of wall. `peak` is a 50 ms mean."""

    number: int
    history: Array
    peak: float
    per_length: bool


@dataclass(frozen=True, eq=False)
class Simulation:
    """`peak_force` is a 50 ms mean. `ending` says why the run was stopped, if it was. `panel` is at the top layer."""

    model: LumpedModel
    time: Array
    position: Array
    force: Array
    peak_force: float
    top: Displacement
    base: Displacement
    panel: Displacement | None
    rotation: Displacement
    layers: tuple[LayerLoad, ...]
    yielded: tuple[str, ...]
    hinge_yields: bool
    layer_ruptures: bool
    supplied: float
    energy: tuple[tuple[str, float], ...]
    energy_error: float
    ending: str | None
    at_rest: bool


def simulate(section: Section, results: Results, constants: ModelConstants = CONSTANTS) -> Simulation:
    """`results` are the section's own. Raises InputError, with the reason, if it cannot be simulated."""
    return solve(assemble(section, results, constants))


def solve(model: LumpedModel, refinement: int = 1, pause: Pause = no_pause) -> Simulation:
    network, barrier, wedge = model.network, model.section.barrier, model.wedge
    assert barrier
    step = stable_step(network, model.drive) / refinement
    pause()
    trace = run(network, model.drive, _watch(model), step, pause)
    pause()
    sinks = np.array([spring.sink for spring in network.springs])
    force = trace.applied + trace.force[:, sinks == Sink.VEHICLE].sum(axis=1)

    def displacement(movement: Array) -> Displacement:
        history = trace.position @ movement
        last = history[-max(round(WATCHED / step), 1) :]
        return Displacement(history, float(history.max()), float(last.mean()) if trace.at_rest else None)

    strengths = np.array([spring.high for spring in network.springs])
    reached = (np.abs(trace.spring_force).max(axis=0) >= strengths * (1 - 1e-9)).tolist()
    layers, holding = [], list(zip(model.layers, wedge.layers if wedge else (), strict=True))
    for index, layer in holding[:2]:
        load = trace.spring_force[:, index] / model.struck_wall * (layer.spacing or 1.0)
        layers.append(LayerLoad(layer.number, load, _greatest_mean(load, step), layer.spacing is None))
    foot = coping_foot(model)
    return Simulation(
        model,
        trace.time,
        trace.position,
        force,
        _greatest_mean(force, step),
        displacement(model.barrier.out(barrier.top)),
        displacement(model.at(foot).out(foot[1])),
        displacement(wedge.layers[0].share * Coordinate.WALL.alone) if wedge else None,
        displacement(model.slab.rotation),
        tuple(layers),
        _yielded(model, trace, reached),
        model.hinge is not None and reached[model.hinge],
        any(reached[index] and layer.ruptures for index, layer in holding),
        *_energy(model, trace, sinks),
        None if trace.passed is None else _ENDINGS[trace.passed],
        trace.at_rest,
    )


def coping_foot(model: LumpedModel) -> tuple[float, float]:
    """The bottom of the coping's outer face, where the tests had a target."""
    return model.body.shape.underside[0]


def _watch(model: LumpedModel) -> Watch:
    """In the order of `_ENDINGS`. Rotations are scaled to the movement that they make at the load."""
    body = model.body
    arm = model.height - body.pivot[1]
    balance = math.atan2(body.center[0] - body.pivot[0], body.center[1] - body.pivot[1])
    movements = (
        arm * Coordinate.ROCK.alone,
        arm * Coordinate.HINGE.alone,
        Coordinate.SLIDE.alone,
        Coordinate.WALL.alone,
    )
    limits = (arm * min(balance, _MOST_ROTATION), arm * model.constants.spent_rotation, _MOST_SLIDE, _MOST_SLIDE / 3)
    return Watch(np.array(movements), np.array(limits))


def _greatest_mean(values: Array, step: float) -> float:
    total = np.concatenate(([0.0], np.cumsum(values))) * step
    time = step * np.arange(len(total))
    return float((total - np.interp(time - MEAN_OVER, time, total)).max() / MEAN_OVER)


def _yielded(model: LumpedModel, trace: SteppedRun, reached: list[bool]) -> tuple[str, ...]:
    springs = model.network.springs

    def any_of(sink: Sink) -> bool:
        return any(done for done, spring in zip(reached, springs, strict=True) if spring.sink is sink)

    found = []
    if model.link and model.hinge is not None and reached[model.hinge]:
        found.append(f"The weakest link {'breaks in shear' if model.link.brittle else 'yields'}.")
    if trace.position[:, Coordinate.ROCK].max() > model.constants.lift_off:
        found.append("The heel lifts.")
    if model.friction is None or reached[model.friction]:
        found.append("The slab slides on the fill.")
    if any_of(Sink.SOIL):
        found.append("The soil shears around the slab.")
    if any_of(Sink.DOWELS):
        found.append("The joint dowels yield.")
    if model.panel is not None and trace.spring_force[:, model.panel].max() > 0:
        found.append(f"The coping strikes the panel{', which yields' if reached[model.panel] else ''}.")
    for index, layer in zip(model.layers, model.wedge.layers if model.wedge else (), strict=True):
        if reached[index]:
            found.append(f"Layer {layer.number} {'reaches its strength' if layer.ruptures else 'slips in the fill'}.")
    return tuple(found)


def _energy(model: LumpedModel, trace: SteppedRun, sinks: Array) -> tuple[float, tuple[tuple[str, float], ...], float]:
    """What was supplied, where it went, and the largest share of it that is unaccounted for at any step."""
    network, position, velocity = model.network, trace.position, trace.velocity
    moved = np.diff(position, axis=0, prepend=position[:1])

    def work(force: Array, movement: Array) -> Array:
        return np.cumsum((force + np.roll(force, 1, axis=0)) / 2 * movement, axis=0)

    stretches = np.array([spring.stretch for spring in network.springs])
    absorbed = work(trace.force, moved @ stretches.T)
    applied = work(trace.applied, moved @ model.drive.movement)
    kinetic = (velocity @ network.mass * velocity) / 2
    lifted = position @ network.weight - (position @ network.toppling * position).sum(axis=1) / 2
    supplied = float(network.speed @ network.mass @ network.speed) / 2 + applied
    unaccounted = supplied - absorbed.sum(axis=1) - kinetic.sum(axis=1) - lifted
    vehicle = float(kinetic[-1, [Coordinate.FRONT, Coordinate.TAIL]].sum())
    shares = [(name, float(absorbed[-1, sinks == sink].sum())) for sink, name in _SINKS.items() if sink in sinks]
    shares.append(("Lifting the slabs", float(lifted[-1])))
    if network.speed.any():
        shares.append(("The vehicle's rebound", vehicle))
    shares.append(("Motion left in the section", float(kinetic[-1].sum()) - vehicle))
    return float(supplied[-1]), tuple(shares), float(np.abs(unaccounted).max() / max(supplied.max(), 1e-12))
