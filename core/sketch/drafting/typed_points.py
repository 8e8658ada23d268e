"""Points as a drafter types them: by coordinates, or by a length, an angle or a slope from the last point."""

import math
import re
from typing import NamedTuple

from copestone.core.errors import InputError
from copestone.core.model.fields import FARTHEST, Point
from copestone.core.sketch import polygon
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import entered, number
from copestone.core.units.numbers import UNSIGNED, tidy, unsigned
from copestone.core.units.parse import parse_value

_BARE_SLOPE = re.compile(rf"({UNSIGNED}) ?: ?({UNSIGNED})")
_COORDINATE = re.compile(r"([xy]) ?=? ?(.*)", re.IGNORECASE)
# A mouse that points within about 4° of the horizontal or the vertical means it.
_NEARLY_SQUARE = 0.07


class Pointing(NamedTuple):
    """The last point, where the mouse is, and the directions from `base` to which the next point is locked."""

    base: Point | None = None
    cursor: Point | None = None
    lock: tuple[Point, ...] = ()

    def way(self, ways: tuple[Point, ...] = ()) -> Point:
        """Toward the mouse, or that one of `ways` or of the lock which is nearest to it."""
        assert self.base
        ways = ways or self.lock
        if len(ways) == 1:
            return ways[0]
        if self.cursor is None or math.dist(self.base, self.cursor) < polygon.TOUCH:
            raise InputError("point the mouse the way to go, or type an angle too, as in 12<45")
        x, y = polygon.direction(self.base, self.cursor)
        if ways:
            return max(ways, key=lambda way: way[0] * x + way[1] * y)
        return (float(round(x)), float(round(y))) if min(abs(x), abs(y)) < _NEARLY_SQUARE else (x, y)


class TypedPoint(NamedTuple):
    """An angle or a slope alone gives no point, but a `lock` for the next one."""

    point: Point | None
    lock: tuple[Point, ...] = ()


def read_length(text: str, system: System) -> float:
    """A bare number is in inches or millimeters."""
    return parse_value(text, dim.SIZE, system)


def read_point(text: str, pointing: Pointing, system: System, decimal_comma: bool = False) -> TypedPoint:
    """`decimal_comma` is true for a user whose own language writes 10,5 for ten and a half."""
    plain = tidy(text)
    is_relative = plain.startswith("@")
    plain = plain.removeprefix("@").strip().removeprefix("(").removesuffix(")").strip()
    is_polar = "<" in plain or ":" in plain
    pair = (
        None if is_polar else _pair(plain, decimal_comma and not is_relative, bool(pointing.base) and not is_relative)
    )
    if pair and not is_relative:
        return _at(*_coordinates(pair, system))
    if not (base := pointing.base):
        raise InputError("there is no last point to measure from, so type x and y, as in 10.5, -12")
    if pair:
        dx, dy = _coordinates(pair, system)
        return _at(base[0] + dx, base[1] + dy)
    if match := _COORDINATE.fullmatch(plain):
        axis = "xy".index(match[1].lower())
        run = read_length(match[2], system) - (0.0 if is_relative else base[axis])
        way = pointing.way() if pointing.lock else (1.0 - axis, float(axis))
        if abs(way[axis]) < 1e-9:
            raise InputError(f"{match[1]} does not change along the locked direction")
        return _at(*polygon.stepped(base, way, run / way[axis]))
    length, _, angle = plain.partition("<") if "<" in plain or not is_polar else ("", "", plain)
    ways = _directions(angle.strip(), system) if is_polar else ()
    if is_polar and not length.strip():
        return TypedPoint(None, ways if len(ways) > 1 else (*ways, (-ways[0][0], -ways[0][1])))
    size = read_length(length, system)
    return _at(*polygon.stepped(base, pointing.way(ways), size))


def _at(x: float, y: float) -> TypedPoint:
    if max(abs(x), abs(y)) > FARTHEST:
        raise InputError("that lies more than 1000 ft (305 m) from the origin; check the unit")
    return TypedPoint((round(x, 9) + 0.0, round(y, 9) + 0.0))


def _pair(text: str, decimal_comma: bool, may_be_a_length: bool) -> list[str] | None:
    """The two coordinates in `text`, or None if it is one value."""
    for separator in (";", r",(?=[ +xyXY-])", ","):
        found = re.split(separator, text)
        if len(found) > 2:
            raise InputError(f"“{text}” has more than two numbers; write x, y, or with decimal commas 10,5; -12,25")
        if len(found) == 2:
            break
    else:
        return None
    if match := re.fullmatch(r"(-?\d+),(\d+)( ?\D*)", text):
        whole, rest, unit = match.groups()
        is_thousands = re.fullmatch(r"-?[1-9],\d{3}", f"{whole},{rest}")
        if unit.strip().lower() in ("m", "cm", "mm") or (may_be_a_length and (decimal_comma or is_thousands)):
            one = f"{whole}{'' if is_thousands else '.'}{rest}{unit}"
            raise InputError(
                f"“{text}” could mean the point {whole}, {rest}{unit} or the length {one}; write one of those"
            )
    return found


def _coordinates(pair: list[str], system: System) -> Point:
    values = []
    for name, text in zip("xy", pair, strict=True):
        try:
            values.append(read_length(re.sub(rf"(?i)^{name} ?=?", "", text.strip()), system))
        except InputError as error:
            raise error.at(name) from None
    return values[0], values[1]


def _directions(text: str, system: System) -> tuple[Point, ...]:
    """An angle has one. A slope may run into any quadrant and, without its H or V, be either steep or flat."""
    if ":" not in text:
        angle = parse_value(text, dim.ANGLE, system)
        return ((round(math.cos(angle), 15) + 0.0, round(math.sin(angle), 15) + 0.0),)
    if match := _BARE_SLOPE.fullmatch(text):
        first, second = unsigned(match[1]), unsigned(match[2])
        if not (first or second):
            raise InputError(f"“{text}” is not a slope")
        ways = [polygon.direction((0, 0), (first, second)), polygon.direction((0, 0), (second, first))]
    else:
        angle = parse_value(text, dim.ANGLE, system)
        ways = [(math.cos(angle), math.sin(angle))]
    return tuple(dict.fromkeys((across * x, up * y) for x, y in ways for across in (1, -1) for up in (1, -1)))


def length_text(value: float, system: System) -> str:
    return entered(round(value, 6) + 0.0, dim.SIZE, system)


def position_text(point: Point, system: System) -> str:
    return f"x = {length_text(point[0], system)}, y = {length_text(point[1], system)}"


def slope_text(way: Point) -> str:
    """Such as 1H:6V. Empty for the horizontal and the vertical."""
    across, up = abs(way[0]), abs(way[1])
    if min(across, up) <= 1e-4 * max(across, up):
        return ""
    return f"1H:{number(up / across, 3)}V" if up > across else f"{number(across / up, 3)}H:1V"


def leg_text(start: Point, end: Point, system: System) -> str:
    """Its length, and its angle counterclockwise from the x axis."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    angle = round(math.degrees(math.atan2(dy, dx)), 1) % 360
    return f"{length_text(math.hypot(dx, dy), system)} at {angle:g}°"


def measurement(start: Point, end: Point, system: System) -> str:
    dx, dy = end[0] - start[0], end[1] - start[1]
    across, up = (length_text(abs(value), system) for value in (dx, dy))
    slope = slope_text((dx, dy))
    return f"{leg_text(start, end, system)}, Δx = {across}, Δy = {up}{', ' if slope else ''}{slope}"
