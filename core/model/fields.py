"""Each field is declared once. Forms, files, checks of input and sheets all read the declaration."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import chain
from numbers import Real
from typing import Any, cast

from pydantic import GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from copestone.core.errors import InputError
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension, System
from copestone.core.units.format import decimal, entered, exact, exact_numbers, product_size, quantity
from copestone.core.units.numbers import parse_number
from copestone.core.units.parse import parse_value, unit_size
from copestone.core.units.registry import FT

Point = tuple[float, float]
Outline = tuple[Point, ...]

FARTHEST = 1000 * FT


@dataclass(frozen=True)
class Spec:
    """A field's label and help. `when` tells where it applies; a `needed` one must then be in a design file.

    Where a `derived` field does not apply, other fields give its value, and files leave it out.
    """

    label: str
    help: str = field(default="", kw_only=True)
    when: Callable[[Any], bool] | None = field(default=None, kw_only=True)
    needed: bool = field(default=False, kw_only=True)
    derived: bool = field(default=False, kw_only=True)

    def read(self, raw: Any, typed: bool) -> Any:
        """The stored value for `raw`. Where it was `typed` into a design file, a quantity must carry its unit."""
        return raw

    def write(self, value: Any, system: System) -> Any:
        """`value` as a design file holds it."""
        return value

    def show(self, value: Any, system: System) -> str:
        return ("yes" if value else "no") if isinstance(value, bool) else str(value)

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        def read(raw: Any, info: core_schema.ValidationInfo) -> Any:
            try:
                return None if raw is None else self.read(raw, bool(info.context))
            except InputError as error:
                raise ValueError(str(error)) from error

        return core_schema.with_info_before_validator_function(read, handler(source))


@dataclass(frozen=True)
class Text(Spec):
    longest: int = 200
    blank: bool = True

    def read(self, raw: Any, typed: bool) -> str:
        if isinstance(raw, bool) or not (isinstance(raw, str | int) or hasattr(raw, "isoformat")):
            raise InputError("must be text in quotes")
        text = str(raw).replace("\r\n", "\n").replace("\r", "\n")
        if len(text) > self.longest:
            raise InputError(f"may have at most {self.longest} characters")
        if re.search("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", text):
            raise InputError("has a character that cannot be shown")
        if self.blank:
            return text
        if not text.strip():
            raise InputError("must not be empty")
        return " ".join(text.split())


def _key(text: str) -> str:
    return re.sub(r"[\s_\-–—‑]", "", unicodedata.normalize("NFKC", text)).casefold()


@dataclass(frozen=True)
class Choice(Spec):
    """One of `options`, in any letter case and spacing. `respell` corrects other usual spellings first."""

    options: tuple[str, ...]
    respell: Callable[[str], str] = str

    def read(self, raw: Any, typed: bool) -> str:
        if raw in self.options:
            return str(raw)
        wanted = _key(self.respell(str(raw)[:100]))
        for option in self.options:
            if _key(option) == wanted:
                return option
        raise InputError(f"“{str(raw)[:100]}” is not one of {', '.join(self.options)}")


def _float(raw: Any, dimension: Dimension, typed: bool) -> float:
    if isinstance(raw, bool) or not isinstance(raw, str | Real):
        raise InputError(f"must be {dimension.noun}")
    if isinstance(raw, str) or (typed and dimension.us.code):
        return parse_value(str(raw), dimension)
    # Compared before it is converted, as a huge whole number would overflow a float.
    if not cast(float, abs(raw)) < 1e300:
        raise InputError(f"must be {dimension.noun} of finite size")
    return float(raw) + 0.0


@dataclass(frozen=True)
class Measure(Spec):
    """A quantity between `low` and `high`. Outside `usual` it draws a warning."""

    dimension: Dimension
    low: float
    high: float
    usual: tuple[float, float] | None = None
    symbol: str = ""

    def parse(self, text: str, system: System | None) -> float:
        return parse_value(text, self.dimension, system)

    def read(self, raw: Any, typed: bool) -> float:
        value = self.parse(raw, None) if isinstance(raw, str) else _float(raw, self.dimension, typed)
        if not self.low - 1e-9 * abs(self.low) <= value <= self.high + 1e-9 * abs(self.high):
            limits = f"{self._both(self.low)} and {self._both(self.high)}"
            raise InputError(f"{raw if isinstance(raw, str) else self._both(value)} is not between {limits}")
        if self.dimension is dim.COUNT:
            if value != round(value):
                raise InputError(f"{raw} is not a whole number")
            return round(value)
        return value

    def _both(self, value: float) -> str:
        us, si = (quantity(value, self.dimension, system) for system in ("US", "SI"))
        return us if us == si or not value else f"{us} ({si})"

    def write(self, value: float, system: System) -> Any:
        if self.dimension.us.code:
            return exact(value, self.dimension, system)
        return round(value) if self.dimension is dim.COUNT else float(value)

    def show(self, value: float, system: System) -> str:
        return entered(value, self.dimension, system)


@dataclass(frozen=True)
class ProductSize(Measure):
    """A size of a manufactured product, which is shown in the units that it is sold in."""

    def show(self, value: float, system: System) -> str:
        return product_size(value, system)


@dataclass(frozen=True)
class Elevation(Measure):
    """In decimals, as a survey gives it."""

    def show(self, value: float, system: System) -> str:
        return decimal(value, self.dimension, system, 7)


@dataclass(frozen=True)
class ShareOfGravity(Measure):
    """A plain number that may be written with its g, as in 0.4g."""

    def parse(self, text: str, system: System | None) -> float:
        return super().parse(re.sub(r"(?<=\d)\s*[gG]\s*$", "", text), system)


def _coordinates(values: Iterable[float]) -> tuple[float, ...]:
    point = tuple(values)
    if not all(abs(value) <= FARTHEST for value in point):
        raise InputError("lies more than 1000 ft (305 m) from the origin; check the unit")
    return point


@dataclass(frozen=True)
class Coordinates(Spec):
    """A point of the sketch."""

    def read(self, raw: Any, typed: bool) -> tuple[float, ...]:
        if not isinstance(raw, list | tuple) or len(raw) != 2:
            raise InputError('must be two lengths, x and y, as in ["12 in", "-24 in"]')
        return _coordinates(_float(item, dim.SIZE, typed) for item in raw)

    def write(self, value: Point, system: System) -> list[str]:
        return [exact(item, dim.SIZE, system) for item in value]

    def show(self, value: Point, system: System) -> str:
        return "; ".join(entered(item, dim.SIZE, system) for item in value)


@dataclass(frozen=True)
class Stations(Spec):
    most: int

    def read(self, raw: Any, typed: bool) -> tuple[float, ...]:
        if not isinstance(raw, list | tuple):
            raise InputError('must be a list, as in ["10+30", "10+60"]')
        if len(raw) > self.most:
            raise InputError(f"has {len(raw)} entries; the limit is {self.most}")
        return tuple(sorted(_float(item, dim.STATION, typed) for item in raw))

    def write(self, value: tuple[float, ...], system: System) -> list[str]:
        return [exact(item, dim.STATION, system) for item in value]

    def show(self, value: tuple[float, ...], system: System) -> str:
        return f"{len(value)} stations"


@dataclass(frozen=True)
class Points(Spec):
    """Rows of numbers under one unit: `{ unit = "in", points = [[0, 0], [12, 0]] }`."""

    dimension: Dimension
    fewest: int
    most: int
    widths: tuple[int, ...] = (2,)

    def read(self, raw: Any, typed: bool) -> tuple[tuple[float, ...], ...]:
        sizes, is_stored = [1.0] * max(self.widths), isinstance(raw, tuple)
        if isinstance(raw, dict) or typed:
            if not isinstance(raw, dict) or set(raw) != {"unit", "points"} or not isinstance(raw["unit"], str):
                raise InputError(f'needs just a unit and points, as in {{ unit = "{self.example}", points = [...] }}')
            sizes, raw = self.sizes(raw["unit"]), raw["points"]
        if not isinstance(raw, list | tuple) or not self.fewest <= len(raw) <= self.most:
            count = f", not {len(raw)}" if isinstance(raw, list | tuple) else ""
            raise InputError(f"needs from {self.fewest} to {self.most} points{count}")
        if is_stored and self._are_plain(raw):
            return tuple(raw)
        return tuple(self._row(row, sizes, index, raw[0]) for index, row in enumerate(raw, 1))

    def _are_plain(self, rows: Any) -> bool:
        """Whether reading would leave them as they are. A long profile is read again at each move of a drag."""
        if self.dimension is dim.SIZE or set(map(type, rows)) != {tuple} or len(widths := set(map(len, rows))) > 1:
            return False
        items = list(chain.from_iterable(rows))
        if widths.pop() not in self.widths or set(map(type, items)) != {float} or not sum(map(abs, items)) < 1e10:
            return False
        return all(item or math.copysign(1, item) > 0 for item in items)

    @property
    def example(self) -> str:
        return self.dimension.us.label

    def sizes(self, unit: str) -> list[float]:
        return [unit_size(unit, self.dimension)] * max(self.widths)

    def _row(self, row: Any, sizes: list[float], index: int, first: Any) -> tuple[float, ...]:
        try:
            if not isinstance(row, list | tuple) or len(row) not in self.widths or len(row) != len(first):
                raise InputError(f"needs {' or '.join(map(str, self.widths))} numbers, as many as every other point")
            numbers = (parse_number(item) if isinstance(item, str) else _float(item, dim.NUMBER, False) for item in row)
            values = tuple(item * size + 0.0 for item, size in zip(numbers, sizes, strict=False))
            if not all(abs(value) < 1e10 for value in values):
                raise InputError("is too large")
            return _coordinates(values) if self.dimension is dim.SIZE else values
        except InputError as error:
            raise InputError(f"point {index}: {error.cause}") from error

    def write(self, value: tuple[tuple[float, ...], ...], system: System) -> dict[str, Any]:
        unit, numbers = exact_numbers([item for row in value for item in row], self.dimension, system)
        items = iter(int(item) if item.is_integer() else item for item in map(float, numbers))
        return {"unit": unit, "points": [[next(items) for _ in row] for row in value]}

    def show(self, value: tuple[tuple[float, ...], ...], system: System) -> str:
        return f"{len(value)} points"


@dataclass(frozen=True)
class Corners(Points):
    """A closed outline. A first corner that is repeated at the end, or any corner given twice in a row, counts once."""

    dimension: Dimension = dim.SIZE
    fewest: int = 3
    most: int = 500

    def read(self, raw: Any, typed: bool) -> tuple[tuple[float, ...], ...]:
        points = super().read(raw, typed)
        distinct = [
            point
            for point, after in zip(points, points[1:] + points[:1], strict=True)
            if math.dist(point, after) > 1e-6
        ]
        if len(distinct) < 3:
            raise InputError("needs at least 3 different corners")
        return tuple(distinct)


@dataclass(frozen=True)
class History(Points):
    """Force against time. Times are in seconds, and the unit is the force's."""

    dimension: Dimension = dim.FORCE
    fewest: int = 2
    most: int = 5000

    def sizes(self, unit: str) -> list[float]:
        return [1.0, unit_size(unit, dim.FORCE)]

    def write(self, value: tuple[tuple[float, ...], ...], system: System) -> dict[str, Any]:
        unit, forces = exact_numbers([force for _, force in value], dim.FORCE, system)
        return {"unit": unit, "points": [[float(row[0]), force] for row, force in zip(value, forces, strict=True)]}


@dataclass(frozen=True)
class Many(Spec):
    """A list of parts. `each` names one of them."""

    each: str
    most: int

    def read(self, raw: Any, typed: bool) -> Any:
        if isinstance(raw, list | tuple) and len(raw) > self.most:
            raise InputError(f"has {len(raw)} entries; the limit is {self.most}")
        return raw
