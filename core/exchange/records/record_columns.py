"""Which columns of a table hold a crash record, and in what units."""

from dataclasses import dataclass
from typing import Literal, TypeVar

from copestone.core.errors import InputError
from copestone.core.exchange.tables.cells import header_words
from copestone.core.exchange.tables.table import Table
from copestone.core.units.numbers import parse_number

TimeUnit = Literal["s", "ms"]
AccelerationUnit = Literal["g", "m/s²", "ft/s²"]
YawUnit = Literal["deg", "rad", "deg/s", "rad/s"]
TIME_UNITS: tuple[TimeUnit, ...] = ("s", "ms")
ACCELERATION_UNITS: tuple[AccelerationUnit, ...] = ("g", "m/s²", "ft/s²")
YAW_UNITS: tuple[YawUnit, ...] = ("deg", "rad", "deg/s", "rad/s")

_Unit = TypeVar("_Unit", bound=str)
_NAMES = {
    "time": "time t sec seconds ms msec",
    "yaw": "yaw psi heading",
    "longitudinal": "longitudinal long lon x ax gx accx accelx xacc xaccel",
    "lateral": "lateral lat transverse y ay gy accy accely yacc yaccel",
}
_OTHER_CHANNELS = {"roll", "pitch", "vertical", "vert", "z", "az", "velocity", "vel", "speed", "displacement", "disp"}
_OTHER_CHANNELS |= {"sample", "index", "force", "position", "gyro"}


@dataclass(frozen=True)
class RecordColumns:
    time: int
    longitudinal: int
    lateral: int | None
    yaw: int | None
    time_unit: TimeUnit
    acceleration_unit: AccelerationUnit
    yaw_unit: YawUnit


def guess_record_columns(table: Table) -> RecordColumns:
    """By the headings, or else in the order time, longitudinal, lateral. A yaw column must be named as one."""
    numeric = table.numeric_columns()
    if len(numeric) < 2:
        raise InputError("a crash record needs a column of times and one of accelerations", table.source)
    words = {column: set(header_words(table.headers[column])) for column in numeric}
    channels = [
        column
        for column in numeric
        if not words[column] & _OTHER_CHANNELS and table.unit_hint(column) in (None, *ACCELERATION_UNITS)
    ]
    pools = {"time": [column for column in numeric if table.unit_hint(column) in (None, *TIME_UNITS)], "yaw": numeric}
    found: dict[str, int] = {}
    for role, names in _NAMES.items():
        pool = [column for column in pools.get(role, channels) if column not in found.values()]
        matches = [column for column in pool if words[column] & set(names.split())]
        if role == "time":
            matches = [column for column in pool if table.unit_hint(column)] + matches + numeric
        if matches:
            found[role] = matches[0]
    if "longitudinal" not in found:
        spare = [column for column in dict.fromkeys(channels + numeric) if column not in found.values()]
        found["longitudinal"] = spare[0] if spare else found.pop("lateral" if "lateral" in found else "yaw")
        if not table.has_header and len(spare) > 1:
            found["lateral"] = spare[1]
    time, yaw = found["time"], found.get("yaw")
    is_rate = yaw is not None and bool(words[yaw] & {"rate", "velocity", "vel"})
    return RecordColumns(
        time,
        found["longitudinal"],
        found.get("lateral"),
        yaw,
        _stated(table, time, TIME_UNITS) or _time_unit(table, time),
        _stated(table, found["longitudinal"], ACCELERATION_UNITS)
        or _stated(table, found.get("lateral"), ACCELERATION_UNITS)
        or "g",
        _stated(table, yaw, YAW_UNITS) or ("deg/s" if is_rate else "deg"),
    )


def _stated(table: Table, column: int | None, units: tuple[_Unit, ...]) -> _Unit | None:
    hint = None if column is None else table.unit_hint(column)
    return next((unit for unit in units if unit == hint), None)


def _time_unit(table: Table, column: int) -> TimeUnit:
    """A step of 0.005 or more would be far too coarse in seconds."""
    last = min(table.row_count - 1, 20)
    try:
        start, end = (parse_number(table.text(row, column).replace(",", ".")) for row in (0, last))
    except InputError:
        return "s"
    return "ms" if end - start >= 0.005 * max(last, 1) else "s"
