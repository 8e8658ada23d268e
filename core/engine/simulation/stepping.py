"""Steps a network through time by central differences."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from copestone.core.calc.kinds import Array
from copestone.core.canceling import stop_if_canceled
from copestone.core.engine.simulation.network import Network
from copestone.core.errors import InputError
from copestone.core.model.fields import Outline

LONGEST_STEP = 0.0005
MOST_STEPS = 60_000
# After the load has gone, the run ends once the movements over `WATCHED` seconds are a small share of their peak.
WATCHED, _AT_REST, _LONGEST_COAST = 0.1, 0.02, 2.5
# A spring's force is scaled by its slab's bearing, or by its damage. The lag keeps friction from chattering.
_SCALE_LAG = 0.004
_MOST_SCALE = 4.0
_STEPS_BETWEEN_PAUSES = 50
# With more springs than this, one square matrix is slower than its two thin factors.
_FEW_SPRINGS = 60

# It is called about every millisecond, so that a caller can give way to other work, or stop the run.
Pause = Callable[[], None]


def no_pause() -> None:
    stop_if_canceled()


class Drive(NamedTuple):
    """A force `history` that acts along `movement`. Without one, the vehicle's last part has struck by `until`."""

    movement: Array
    history: Outline | None
    until: float


class Watch(NamedTuple):
    """The run goes on until the `movements` are at rest, or one of them passes its limit."""

    movements: Array
    limits: Array


class SteppedRun(NamedTuple):
    """One row for each step. `passed` is the index of the watched movement that ended the run, if one did."""

    time: Array
    position: Array
    velocity: Array
    force: Array
    spring_force: Array
    applied: Array
    passed: int | None
    at_rest: bool


def stable_step(network: Network, drive: Drive) -> float:
    """A small part of the shortest period, of the dampers' shortest time, and of the load's duration."""
    stretch, inverse = np.array([spring.stretch for spring in network.springs]), network.inverse_mass()

    def fastest(coefficients: list[float]) -> float:
        return max(float(np.abs(np.linalg.eigvals(inverse @ (stretch.T * coefficients) @ stretch)).max()), 1e-9)

    frequency = math.sqrt(fastest([spring.stiffness for spring in network.springs]))
    strengths = [spring.high if math.isfinite(spring.high) else 0.0 for spring in network.springs]
    pairs = zip(network.springs, strengths, strict=True)
    decay = fastest([spring.damping * spring.stiffness + spring.rate * strength for spring, strength in pairs])
    duration = drive.history[-1][0] - drive.history[0][0] if drive.history else math.inf
    return min(LONGEST_STEP, 0.25 / frequency, 0.4 / decay, duration / 40)


def _applied(history: Outline | None, time: Array, step: float) -> Array:
    """The mean force over each step, so that none of the impulse is lost between steps."""
    if not history:
        return np.zeros(len(time))
    times, forces = np.array(history).T
    impulse = np.concatenate(([0.0], np.cumsum(np.diff(times) * (forces[1:] + forces[:-1]) / 2)))
    edges = np.clip(np.append(time - step / 2, time[-1] + step / 2), times[0], times[-1])
    before = np.clip(np.searchsorted(times, edges, "right") - 1, 0, len(times) - 1)
    reached = impulse[before] + (edges - times[before]) * (forces[before] + np.interp(edges, times, forces)) / 2
    return np.asarray(np.diff(reached) / step)


def _ranges(network: Network) -> tuple[Array, Array]:
    """How far each spring stretches, forward and backward, before it takes a set."""

    def reach(share: float, limit: float, stiffness: float) -> float:
        return (abs(limit) / stiffness if math.isfinite(limit) else 0.0) if share else math.inf

    springs = network.springs
    return (
        np.array([reach(spring.forward, spring.high, spring.stiffness) for spring in springs]),
        np.array([reach(spring.backward, spring.low, spring.stiffness) for spring in springs]),
    )


def run(network: Network, drive: Drive, watch: Watch, step: float, pause: Pause) -> SteppedRun:
    start = drive.history[0][0] if drive.history else 0.0
    if not drive.until - start + WATCHED < MOST_STEPS * step:
        raise InputError("The load lasts too long, or the section is too light and stiff, to be stepped through.")
    count = min(math.ceil((drive.until - start + _LONGEST_COAST) / step), MOST_STEPS)
    time = start + step * np.arange(count)
    applied = _applied(drive.history, time, step)
    springs, size = network.springs, len(network.speed)

    def column(name: str) -> Array:
        return np.array([getattr(spring, name) for spring in springs], dtype=float)

    stretches, stiffness, low, high = column("stretch"), column("stiffness"), column("low"), column("high")
    forward, backward, (ahead, behind) = column("forward"), column("backward"), _ranges(network)
    rate, damping, set_ = column("rate") / step, column("damping") / step, column("gap")
    advance = _advance(network, drive, stretches, step)

    # A row holds all that is linear, so that one product takes it to the next: see `_advance`.
    number = len(springs)
    rows = np.zeros((count + 1, 2 * size + 4 * number + 2))
    known = rows[:, : 2 * size + 3 * number]
    stretch_at, moved_at, scale_at, force_at = (
        rows[:, 2 * size + number * index : 2 * size + number * (index + 1)] for index in range(4)
    )
    rows[0, : 2 * size] = *network.start, *network.speed * step
    stretch_at[0], scale_at[0] = stretches @ network.start, 1.0
    elastic_at = np.zeros((count, number))
    before = np.clip(-stiffness * set_, low, high)
    maximum, minimum, end, passed, at_rest = np.maximum, np.minimum, 0, None, False
    chunk, peak = max(round(WATCHED / step), 1), 0.0
    while end < count and passed is None and not at_rest:
        first, end = end, min(end + chunk, count)
        rows[first:end, -2], rows[first:end, -1] = applied[first:end], 1.0
        for index in range(first, end):
            stretch = stretch_at[index]
            set_ = minimum(maximum(set_, forward * stretch - ahead), backward * stretch + behind)
            elastic = minimum(maximum(stiffness * (stretch - set_), low), high, out=elastic_at[index])
            force = elastic * minimum(maximum(scale_at[index], 0.0), _MOST_SCALE)
            force_at[index] = force + abs(force) * rate * moved_at[index] + damping * (elastic - before)
            advance(rows[index], known[index + 1])
            before = elastic
            if not index % _STEPS_BETWEEN_PAUSES:
                pause()
        watched = rows[first:end, :size] @ watch.movements.T
        beyond = np.argwhere(~(np.abs(watched) <= watch.limits))
        peak = max(peak, float(np.abs(watched).max()))
        if len(beyond):
            end, passed = first + int(beyond[0][0]) + 1, int(beyond[0][1])
        elif time[first] >= drive.until:
            at_rest = bool(np.ptp(watched, axis=0).max() <= _AT_REST * peak)
    velocity = (rows[:end, size : 2 * size] + rows[1 : end + 1, size : 2 * size]) / (2 * step)
    position, force = rows[:end, :size].copy(), force_at[:end].copy()
    return SteppedRun(time[:end], position, velocity, force, elastic_at[:end].copy(), applied[:end], passed, at_rest)


def _advance(network: Network, drive: Drive, stretches: Array, step: float) -> Callable[[Array, Array], object]:
    """What fills the first five parts of the next step's row, from this one's.

    A row is the positions, their last change, and for each spring its stretch, the last change of that, the scale on
    its force, and that force; then the applied force, and 1.
    """
    size, number = len(network.speed), len(network.springs)
    width = 2 * size + 4 * number + 2
    scales, forces = slice(width - 2 - 2 * number, width - 2 - number), slice(width - 2 - number, width - 2)
    position, change = np.eye(size, width), np.eye(size, width, size)
    applied, one = np.eye(2, width, width - 2)
    load = network.toppling @ position - np.outer(network.weight, one) + np.outer(drive.movement, applied)
    load[:, forces] -= stretches.T
    acceleration = network.inverse_mass() @ load
    change = change + step**2 * acceleration
    of_slabs = one + network.heave @ acceleration
    holds = np.array([spring.holds for spring in network.springs]).T
    of_slabs[:, forces] += holds / np.array(network.slab_weights)[:, None]
    # The next row follows from these few quantities, but for the part of each scale that lags.
    gather = np.vstack((position + change, change, of_slabs, one))
    position, change, bearing = np.split(np.eye(len(gather)), [size, 2 * size])
    target = bearing[[-1 if spring.grips is None else spring.grips for spring in network.springs]]
    target -= stretches @ position / np.array([[spring.spent_at] for spring in network.springs])
    share = step / _SCALE_LAG
    spread = np.vstack((position, change, stretches @ position, stretches @ change, share * target))
    if number <= _FEW_SPRINGS:
        whole = spread @ gather
        whole[scales, scales] += (1 - share) * np.eye(number)
        return partial(np.matmul, whole)

    def in_two(row: Array, following: Array) -> None:
        np.matmul(spread, gather @ row, out=following)
        following[scales] += (1 - share) * row[scales]

    return in_two
