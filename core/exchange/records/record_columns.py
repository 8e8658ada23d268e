"""Which columns of a table hold a crash record, and in what units."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeVar

import numpy as np

from copestone.core.errors import InputError
from copestone.core.exchange.doubt import Doubt, listed
from copestone.core.exchange.tables.cells import header_words
from copestone.core.exchange.tables.table import Table

TimeUnit = Literal["s", "ms"]
AccelerationUnit = Literal["g", "m/s²", "ft/s²", "in/s²", "cm/s²", "mm/s²", "mm/ms²"]
YawUnit = Literal["deg", "rad", "deg/s", "rad/s"]
TIME_UNITS: tuple[TimeUnit, ...] = ("s", "ms")
ACCELERATION_UNITS: tuple[AccelerationUnit, ...] = ("g", "m/s²", "ft/s²", "in/s²", "cm/s²", "mm/s²", "mm/ms²")
YAW_UNITS: tuple[YawUnit, ...] = ("deg", "rad", "deg/s", "rad/s")
RECORD_ROLES = ("time", "longitudinal", "lateral", "yaw")

_Unit = TypeVar("_Unit", bound=str)
_ACCELERATION = re.compile(r"[xy]?(?:acc|accel\w*|decel\w*)[xy]?|[ag][xy]|ac[xy][pa-d]?|a")
_AXES = {
    "longitudinal": re.compile(r"longitudinal|long|lon|lng|forward|fwd|(?:a|g|acc|accel)?x|xacc\w*|acx[pa-d]?"),
    "lateral": re.compile(r"lateral|lat|transverse|trans|side|(?:a|g|acc|accel)?y|yacc\w*|acy[pa-d]?"),
}
_OTHER_CHANNEL = re.compile(
    r"roll|pitch|yaw|vert\w*|(?:a|g|acc|accel)?z|zacc\w*|acz[pa-d]?|vel\w*|speed|[vdusw][xyz]|v|disp\w*|defl\w*|dist\w*"
    r"|pos\w*|[xy]pos|coord\w*|travel|crush|sample|index|force|load|gyro\w*|angular|rot\w*|rate|angle|res|resultant"
    r"|asi|energy|trigger|event|latitude|longitude|time|mom\w*"
)
_SMOOTHED = {"avg", "average", "mean", "filtered", "cfc", "backup", "redundant", "secondary"}
# The change of speed in a crash test, in g seconds: from 2 to 110 mph.
_SPEED_CHANGE = (0.1, 5.0)
_OBLIQUE = math.radians(45)


@dataclass(frozen=True)
class RecordColumns:
    time: int
    longitudinal: int
    lateral: int | None
    yaw: int | None
    time_unit: TimeUnit
    acceleration_unit: AccelerationUnit
    yaw_unit: YawUnit

    @property
    def used(self) -> tuple[int | None, ...]:
        return self.time, self.longitudinal, self.lateral, self.yaw


@dataclass(frozen=True)
class RecordGuess:
    """`columns` is the best reading, which is not to be used unseen while there are `doubts`."""

    columns: RecordColumns
    notes: tuple[str, ...]
    doubts: tuple[Doubt, ...]


def guess_record(table: Table, impact_angle: float, given: Mapping[str, int | None] | None = None) -> RecordGuess:
    """By the headings, checked against the values. `given` holds the user's own choices, by RECORD_ROLES."""
    if len(table.numeric_columns()) < 2:
        raise InputError("a crash record needs a column of times and one of accelerations", table.source)
    return _ChannelGuesser(table, given or {}).guess(impact_angle)


class _ChannelGuesser:
    def __init__(self, table: Table, given: Mapping[str, int | None]) -> None:
        self.table, self.found = table, dict(given)
        self.notes: list[str] = []
        self.doubts: list[Doubt] = []
        self.words = {column: set(header_words(table.headers[column])) for column in table.numeric_columns()}

    def guess(self, impact_angle: float) -> RecordGuess:
        table = self.table
        time = self._time()
        self._yaw()
        for role in _AXES:
            self._named_axis(role)
        self._unnamed_axes(impact_angle)
        along, across, yaw = (self.found.get(role) for role in RECORD_ROLES[1:])
        assert along is not None
        is_rate = yaw is not None and bool(self.words.get(yaw, set()) & {"rate", "velocity", "vel", "gyro", "wz"})
        time_unit = _stated(table, time, TIME_UNITS) or _time_unit(table, time)
        unit = _stated(table, along, ACCELERATION_UNITS) or _stated(table, across, ACCELERATION_UNITS)
        if not unit:
            self._check_g(time, 1 if time_unit == "s" else 1e-3, [c for c in (along, across) if c is not None])
        yaw_unit = _stated(table, yaw, YAW_UNITS) or ("deg/s" if is_rate else "deg")
        columns = RecordColumns(time, along, across, yaw, time_unit, unit or "g", yaw_unit)
        return RecordGuess(columns, tuple(self.notes), tuple(self.doubts))

    def _free(self) -> list[int]:
        return [column for column in self.words if column not in self.found.values()]

    def _says(self, column: int, pattern: re.Pattern[str]) -> bool:
        return any(pattern.fullmatch(word) for word in self.words[column])

    def _time(self) -> int:
        if (given := self.found.get("time")) is not None:
            return given
        table = self.table
        pool = [column for column in self._free() if table.unit_hint(column) in (None, *TIME_UNITS)]
        named = [column for column in pool if self.words[column] & {"time", "t"}]
        named += [c for c in pool if table.unit_hint(c) or self.words[c] & {"sec", "seconds", "ms", "msec"}]
        rising = [column for column in pool if (np.diff(table.rough(column, 50)) > 0).all()]
        # A column that counts the samples rises too.
        uncounted = [c for c in rising if not (np.diff(table.rough(c, 50, spread=False)) == 1).all()]
        self.found["time"] = time = (named or uncounted or rising or pool or list(self.words))[0]
        if not named and (not rising or self.words[time] & {"sample", "index", "frame", "no"}):
            self.doubts.append(Doubt("no column seems to hold times; choose the time column", table.source, "time"))
        elif not named:
            self.notes.append(f"No heading names the time, so {table.name(time)} is taken for it.")
        return time

    def _yaw(self) -> None:
        named = [
            column
            for column in self._free()
            if not self._says(column, _ACCELERATION)
            and (
                self.words[column] & {"yaw", "psi", "heading", "yawrate", "wz"}
                or ("z" in self.words[column] and self.table.unit_hint(column) in YAW_UNITS)
            )
        ]
        if named and len(self._free()) > 1:
            self.found.setdefault("yaw", named[0])

    def _channels(self) -> list[int]:
        """The columns that could be horizontal accelerations."""
        return [
            column
            for column in self._free()
            if not self._says(column, _OTHER_CHANNEL)
            and self.table.unit_hint(column) in (None, *ACCELERATION_UNITS)
            and (self._is_called_acceleration(column) or self._is_pulse(column))
        ]

    def _is_called_acceleration(self, column: int) -> bool:
        return self.table.unit_hint(column) in ACCELERATION_UNITS or self._says(column, _ACCELERATION)

    def _is_pulse(self, column: int) -> bool:
        """An acceleration dies away on both sides of the impact, as a position or a velocity does not."""
        sizes = np.abs(np.nan_to_num(self.table.rough(column)))
        count = max(len(sizes) // 20, 1)
        return bool(max(sizes[:count].mean(), sizes[-count:].mean()) <= 0.5 * sizes.max())

    def _named_axis(self, role: str) -> None:
        if role in self.found:
            return
        named = [column for column in self._channels() if self._says(column, _AXES[role])]
        named.sort(key=lambda column: (not self._is_called_acceleration(column), bool(self.words[column] & _SMOOTHED)))
        if named:
            self.found[role] = named[0]
        if len(named) > 1:
            taken, others = self.table.name(named[0]), listed(map(self.table.name, named[1:]), "or")
            self.notes.append(f"{taken} is taken for the {role} acceleration, and not {others}.")

    def _unnamed_axes(self, impact_angle: float) -> None:
        """Numbered channels are in the order x, y, z, if their sizes bear that out."""
        table = self.table
        missing = [role for role in _AXES if role not in self.found]
        spare = [c for c in self._channels() if not any(self._says(c, axis) for axis in _AXES.values())]
        spare = [column for column in spare if not self.words[column] & _SMOOTHED] or spare
        taken = dict(zip(missing, spare, strict=False))
        self.found |= taken
        if "longitudinal" not in self.found:
            names = listed(map(table.name, self.words))
            cause = f"none of {names} seems to be the longitudinal acceleration; choose its column"
            self.doubts.append(Doubt(cause, table.source, "longitudinal"))
            self.found["longitudinal"] = self._free()[0] if self._free() else self.found.pop("lateral", 0)
        if not taken:
            return
        sizes = [abs(float(np.nansum(table.rough(column)))) for column in spare]
        is_clear = len(spare) == 1
        if len(taken) == 2 and len(spare) <= 3:
            # A barrier that is struck at a shallow angle turns the vehicle more than it slows it.
            is_clear = (sizes[1] > sizes[0]) == (impact_angle < _OBLIQUE) and all(s < min(sizes[:2]) for s in sizes[2:])
        if is_clear:
            reading = listed(f"{table.name(column)} is taken for the {role}" for role, column in taken.items())
            self.notes.append(f"The headings do not name the axes, so {reading} acceleration.")
            return
        for role in taken:
            cause = f"{listed(map(table.name, spare), 'or')} could be the {role} acceleration; choose its column"
            self.doubts.append(Doubt(cause, table.source, role))

    def _check_g(self, time: int, second: float, columns: list[int]) -> None:
        times = np.nan_to_num(self.table.rough(time)) * second
        with np.errstate(all="ignore"):
            change = math.hypot(*(np.nansum(self.table.rough(c)[1:] * np.diff(times)) for c in columns))
        if change and not _SPEED_CHANGE[0] <= change <= _SPEED_CHANGE[1]:
            cause = (
                f"states no unit that is known, and in g the speed would change by {change * 21.94:,.3g} mph; "
                "choose the unit of acceleration"
            )
            self.doubts.append(Doubt(cause, self.table.place(column=columns[0]), "acceleration-unit"))


def _stated(table: Table, column: int | None, units: tuple[_Unit, ...]) -> _Unit | None:
    hint = None if column is None else table.unit_hint(column)
    return next((unit for unit in units if unit == hint), None)


def _time_unit(table: Table, column: int) -> TimeUnit:
    """A step of 0.005 or more would be far too coarse in seconds."""
    times = table.rough(column, 21, spread=False)
    return "ms" if times[-1] - times[0] >= 0.005 * max(len(times) - 1, 1) else "s"
