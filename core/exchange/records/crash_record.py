"""The force on a barrier, and the risk to an occupant, from a vehicle's accelerometers.

Axes are the vehicle's, as in SAE J211: x forward, y to the right, and yaw positive when the nose turns toward +y.
ISO 8855 reverses both y and yaw, and gives the same results. The barrier pushes the vehicle away, so the sign s of the
strongest lateral acceleration tells the side. With θ the impact angle and ψ the change in yaw, the angle to the
barrier is φ = θ − s ψ, and NCHRP 663 Eq. 6-1, made positive into the barrier, is F = m (−ax sin φ + s ay cos φ).
"""

import math
from dataclasses import dataclass

import numpy as np

from copestone.core.errors import InputError
from copestone.core.exchange.doubt import Doubt
from copestone.core.exchange.records import signals
from copestone.core.exchange.records.record_columns import (
    ACCELERATION_UNITS,
    TIME_UNITS,
    YAW_UNITS,
    RecordColumns,
)
from copestone.core.exchange.records.signals import Signal
from copestone.core.exchange.tables.table import Table
from copestone.core.exchange.thinning import thin
from copestone.core.model.dynamics import Dynamics, Record
from copestone.core.units import dimensions as dim
from copestone.core.units.parse import parse_value, unit_size
from copestone.core.units.registry import GRAVITY, M

MIN_SAMPLING_RATE = 600.0  # Ten times the filter's class.
MAX_SAMPLING_RATE = 1e6
MAX_GAP = 0.002
MAX_SAMPLES = 4_000_000
MAX_ACCELERATION = 10_000 * GRAVITY
MAX_WEIGHT = 1_000.0
MAX_HISTORY_POINTS = 2_000
HEAD_ON = math.radians(80)
FORCE_WINDOW = 0.050
RIDEDOWN_WINDOW = 0.010
FLAIL_SPACE = (0.6 * M, 0.3 * M)

_YAW_RATE = dim.Dimension("a yaw rate", dim.Unit("deg/s", "deg/s"), dim.Unit("rad/s", "rad/s"))


@dataclass(frozen=True)
class RecordAnalysis:
    """`history` is (s, kip). The pairs are longitudinal and lateral magnitudes, in in/s and in/s².

    `channels` are the 50 ms means of the two accelerations as (s, in/s²), with the signs that were used.
    """

    history: tuple[tuple[float, float], ...]
    peak_force: float
    peak_time: float
    sampling_rate: float
    impact_velocity: tuple[float, float] | None
    ridedown: tuple[float, float] | None
    notes: tuple[str, ...]
    channels: tuple[tuple[tuple[float, float], ...], ...] = ()


def analyze_record(table: Table, columns: RecordColumns, weight: float, impact_angle: float) -> RecordAnalysis:
    """`weight` is in kip, and `impact_angle` in radians between the vehicle's path and the barrier."""
    _check_request(table, columns, weight, impact_angle)
    notes: list[str] = []
    time, ax, ay, yaw = _channels(table, columns, notes)
    rate, even = _even_time(table, columns, time, notes)
    ax, ay, yaw = (np.interp(even, time, channel) for channel in (ax, ay, yaw))

    mean_x, mean_y = (signals.moving_mean(signals.cfc_filter(a, rate, 60), rate, FORCE_WINDOW) for a in (ax, ay))
    strongest = float(np.hypot(mean_x, mean_y).max()) / GRAVITY
    if strongest < 1e-3:
        raise InputError("the accelerations are zero throughout; check the columns", table.source)
    if not 1 <= strongest <= 100:
        notes.append(f"The highest 50 ms mean is {strongest:.3g} g, which is unlike a crash; check the unit.")
    if mean_x.max() > -mean_x.min():
        mean_x = -mean_x
        notes.append("The longitudinal acceleration is mainly positive, so positive is taken to mean slowing down.")
    side = 1.0 if mean_y.max() >= -mean_y.min() else -1.0

    start = _impact_start(even, np.hypot(mean_x, mean_y), notes)
    ax, ay, yaw, mean_x, mean_y = (channel[start:] for channel in (ax, ay, yaw, mean_x, mean_y))
    angle = _angle_to_barrier(yaw, rate, columns, impact_angle, side, int(np.abs(mean_y).argmax()), notes)
    force = weight / GRAVITY * (-mean_x * np.sin(angle) + side * mean_y * np.cos(angle))
    peak = int(force.argmax())
    if force[peak] <= 0:
        raise InputError("the record gives no force into the barrier; check the columns and the angle", table.source)
    if force[0] > 0.2 * force[peak]:
        notes.append("The force is already high at time 0, so the history lacks the start of the smoothed pulse.")
    if force[-1] > 0.2 * force[peak]:
        notes.append("The record ends while the force is still high.")
    velocity, ridedown = _flail_space(ax, ay, rate, notes)
    history = _history(force, rate, peak)
    shown = np.linspace(0, len(force) - 1, min(len(force), 500)).astype(int).tolist()
    channels = tuple(tuple((index / rate, float(mean[index])) for index in shown) for mean in (mean_x, mean_y))
    return RecordAnalysis(history, float(force[peak]), peak / rate, rate, velocity, ridedown, tuple(notes), channels)


def with_record(dynamics: Dynamics | None, found: RecordAnalysis, source: str, criteria: str) -> Dynamics:
    """The record's force takes the place of any vehicle."""
    velocity, ridedown = found.impact_velocity or (None, None), found.ridedown or (None, None)
    record = Record(
        source=source[:200],
        criteria=criteria,
        longitudinal_velocity=velocity[0],
        lateral_velocity=velocity[1],
        longitudinal_ridedown=ridedown[0],
        lateral_ridedown=ridedown[1],
        notes=" ".join(found.notes)[:5000],
    )
    return (dynamics or Dynamics()).but(history=found.history, record=record, vehicle=None)


def _check_request(table: Table, columns: RecordColumns, weight: float, impact_angle: float) -> None:
    if not 0 < weight <= MAX_WEIGHT:
        raise InputError(f"must be more than zero and at most {MAX_WEIGHT:,.0f} kip", "Vehicle weight")
    if not 0 < impact_angle <= math.pi / 2 + 1e-9:
        raise InputError("must be more than 0° and at most 90°", "Impact angle")
    table.check_columns(
        {
            "time": columns.time,
            "longitudinal acceleration": columns.longitudinal,
            "lateral acceleration": columns.lateral,
            "yaw": columns.yaw,
        }
    )
    if columns.lateral is None and impact_angle < HEAD_ON - 1e-9:
        cause = f"an impact at less than {math.degrees(HEAD_ON):.0f}° needs the lateral acceleration as well"
        raise Doubt(f"{cause}; choose its column", table.source, "lateral")


def _channels(table: Table, columns: RecordColumns, notes: list[str]) -> tuple[Signal, Signal, Signal, Signal]:
    def read(column: int | None, unit: str, units: tuple[str, ...], dimension: dim.Dimension, limit: float) -> Signal:
        if column is None:
            return np.zeros(table.row_count)
        hint = table.unit_hint(column)
        if unit not in units:
            raise InputError(f"the unit must be one of {', '.join(units)}", table.place(column=column))
        if hint is None:
            notes.append(f"“{table.headers[column]}” states no unit, and was read in {unit}.")
        elif hint != unit:
            # One unit is chosen for both accelerations, so the second may differ by its own heading.
            if column != columns.lateral or hint not in units or table.unit_hint(columns.longitudinal) != unit:
                raise InputError(f"is headed {hint}, but the unit chosen is {unit}", table.place(column=column))
            unit = hint
        size = unit_size(unit.removesuffix("/s"), dim.ANGLE) if dimension is _YAW_RATE else unit_size(unit, dimension)
        values = table.values(column, size, lambda text: parse_value(text, dimension), required=True)
        row = int(np.abs(values).argmax())
        if abs(values[row]) > limit:
            raise InputError(f"“{table.text(row, column)}” is too large for {dimension.noun}", table.place(row, column))
        return values

    acceleration = (columns.acceleration_unit, ACCELERATION_UNITS, dim.ACCELERATION, MAX_ACCELERATION)
    return (
        read(columns.time, columns.time_unit, TIME_UNITS, dim.TIME, 1e10),
        read(columns.longitudinal, *acceleration),
        read(columns.lateral, *acceleration),
        _unwrapped(
            read(columns.yaw, columns.yaw_unit, YAW_UNITS, _YAW_RATE if _is_rate(columns) else dim.ANGLE, 1e4), columns
        ),
    )


def _is_rate(columns: RecordColumns) -> bool:
    return columns.yaw_unit.endswith("/s")


def _unwrapped(yaw: Signal, columns: RecordColumns) -> Signal:
    return yaw if _is_rate(columns) else np.asarray(np.unwrap(yaw), dtype=np.float64)


def _even_time(table: Table, columns: RecordColumns, time: Signal, notes: list[str]) -> tuple[float, Signal]:
    """The sampling rate, and evenly spaced times over the record."""
    column, steps = columns.time, np.diff(time)
    whole = table.place(column=column)
    if (steps <= 0).any():
        row = int(np.argmax(steps <= 0)) + 1
        before = f"row {table.row_number(row - 1)}"
        cause = f"goes back from {table.text(row - 1, column)} in {before}"
        if steps[row - 1] == 0:
            cause = f"repeats that of {before}; remove the row, or save the times with more decimals"
        raise InputError(f"the time {table.text(row, column)} {cause}", table.place(row, column))
    duration = float(time[-1] - time[0])
    if duration < FORCE_WINDOW - 1e-12:
        raise InputError(f"the record lasts {duration * 1000:.3g} ms, less than the 50 ms mean; check its unit", whole)
    usual = float(np.median(steps))
    gaps = steps > 1.6 * usual
    step = float(steps[~gaps].mean())
    if step * MIN_SAMPLING_RATE > 1.001:
        cause = f"the sampling rate is {1 / step:.4g} Hz, and CFC 60 needs at least {MIN_SAMPLING_RATE:.0f} Hz"
        raise InputError(f"{cause}; check that the times are in {columns.time_unit}", whole)
    if step * MAX_SAMPLING_RATE < 0.999 or duration > MAX_SAMPLES * step:
        cause = f"has more than {MAX_SAMPLING_RATE:,.0f} samples a second, or spans more than {MAX_SAMPLES:,} steps"
        raise InputError(cause, whole)
    row, longest = int(steps.argmax()) + 1, float(steps.max())
    if longest > MAX_GAP * 1.001:
        cause = f"{longest * 1000:.4g} ms of the record is missing before this row"
        raise InputError(f"{cause}; at most {MAX_GAP * 1000:g} ms can be bridged", table.place(row, column))
    if gaps.any():
        notes.append(
            f"Samples are missing at {int(gaps.sum()):,} of the time steps (the longest is {longest * 1000:.3g} ms, "
            f"before row {table.row_number(row)}), and were filled in along straight lines."
        )
    elif longest - steps.min() > 0.02 * step:
        extent = f"{steps.min() * 1000:.3g} to {longest * 1000:.3g} ms"
        notes.append(f"The time steps are uneven ({extent}), so the record was resampled at {1 / step:.0f} Hz.")
    count = round(duration / step)
    return count / duration, np.linspace(time[0], time[-1], count + 1)


def _impact_start(time: Signal, strength: Signal, notes: list[str]) -> int:
    """The sample that becomes time 0. Negative times are the run-up, unless the impact is already among them."""
    start = int(np.searchsorted(time, -1e-9))
    run_up = strength[time < -FORCE_WINDOW / 2]
    if start and time[-1] >= FORCE_WINDOW and not (run_up > 0.1 * strength.max()).any():
        notes.append("Time 0 is taken as the moment of impact, and what comes before it is left out.")
        return start
    if abs(time[0]) > 1e-9:
        notes.append(f"The record starts at {time[0]:.6g} s; times are counted from there.")
    return 0


def _angle_to_barrier(
    yaw: Signal, rate: float, columns: RecordColumns, impact_angle: float, side: float, peak: int, notes: list[str]
) -> Signal:
    if columns.lateral is None and impact_angle < math.pi / 2 - 1e-9:
        notes.append("There is no lateral acceleration, so its share of the force is left out.")
    if columns.yaw is None:
        if impact_angle < HEAD_ON:
            notes.append("There is no yaw, so the vehicle is taken to keep its impact angle throughout.")
        return np.full(len(yaw), impact_angle)
    turn = signals.integral(yaw, rate) if _is_rate(columns) else yaw - yaw[0]
    start = 0.0 if _is_rate(columns) else float(yaw[0])
    if abs(start) > math.radians(2):
        if abs(abs(start) - impact_angle) < math.radians(2):
            notes.append("The yaw starts at the impact angle, so it is read as the angle to the barrier.")
            return impact_angle + math.copysign(1, start) * turn
        notes.append(f"The yaw starts at {math.degrees(start):.1f}°; only its change from there is used.")
    if impact_angle < HEAD_ON and side * turn[min(peak + round(FORCE_WINDOW * rate), len(turn) - 1)] < -math.radians(1):
        notes.append(
            "By its yaw the vehicle turns into the barrier. Unless it snagged, the yaw has the wrong sign and the "
            "force is wrong: yaw must be positive when the nose turns toward positive lateral."
        )
    return impact_angle - side * turn


def _flail_space(
    ax: Signal, ay: Signal, rate: float, notes: list[str]
) -> tuple[tuple[float, float] | None, tuple[float, float] | None]:
    """The occupant flies on until the first of the two distances is used up; both directions are read then."""
    if rate >= 3 * MIN_SAMPLING_RATE:  # A slower record cannot hold what CFC 180 would remove.
        ax, ay = signals.cfc_filter(ax, rate, 180), signals.cfc_filter(ay, rate, 180)
    vx, vy = signals.integral(ax, rate), signals.integral(ay, rate)
    reached = [
        signals.first_reach(signals.integral(velocity, rate), rate, space)
        for velocity, space in zip((vx, vy), FLAIL_SPACE, strict=True)
    ]
    contact = min((time for time in reached if time is not None), default=None)
    if contact is None:
        notes.append("The occupant does not reach the interior before the record ends.")
        return None, None
    along, across = (abs(float(np.interp(contact * rate, np.arange(len(v)), v))) for v in (vx, vy))
    first, second = (signals.highest_mean(a, rate, RIDEDOWN_WINDOW, contact) for a in (ax, ay))
    if first is None or second is None:
        notes.append("The record ends less than 10 ms after the occupant reaches the interior: there is no ridedown.")
        return (along, across), None
    return (along, across), (first, second)


def _history(force: Signal, rate: float, peak: int) -> tuple[tuple[float, float], ...]:
    # A 50 ms mean has no detail finer than a millisecond.
    samples = np.union1d(np.arange(0, len(force), max(1, int(rate / 1000))), [peak, len(force) - 1])
    points = np.column_stack((samples / rate, force[samples]))
    keep = [int(np.searchsorted(samples, peak))]
    kept, _ = thin(points, keep, 1e-5 * float(force[peak]), MAX_HISTORY_POINTS, vertical=True)
    return tuple((time, value) for time, value in points[kept].tolist())
