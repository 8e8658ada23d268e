"""The project file's tables: one for each kind of part, with a column for each of its fields."""

import re
from functools import cache
from typing import Any

from sqlalchemy import Boolean, Column, Float, ForeignKey, Integer, MetaData, String, Table

from copestone.core.model.fields import Measure, Place, Points, Stations
from copestone.core.model.part import Field, Part, fields
from copestone.core.model.project import Project
from copestone.core.units import dimensions as dim

# SQLite's header holds these two: the letters "Cope", and the format.
APPLICATION_ID = 0x436F7065

METADATA = MetaData()

ABOUT = Table("about", METADATA, Column("key", String, primary_key=True), Column("value", String))
PARTS = Table(
    "parts",
    METADATA,
    Column("id", Integer, primary_key=True),
    Column("parent", ForeignKey("parts.id")),
    Column("field", String),
)
POINTS = Table(
    "points",
    METADATA,
    Column("id", Integer, primary_key=True),
    Column("part", ForeignKey("parts.id"), nullable=False),
    Column("field", String, nullable=False),
    *(Column(name, Float) for name in ("first", "second", "third", "fourth")),
)
RESULTS = Table(
    "results",
    METADATA,
    Column("id", Integer, primary_key=True),
    Column("subject", String, nullable=False),
    Column("check", String, nullable=False),
    Column("title", String),
    Column("status", String, nullable=False),
    Column("ratio", Float),
)


def holds_points(field: Field) -> bool:
    return isinstance(field.spec, Place | Points | Stations)


def _column(field: Field) -> Column[Any]:
    kind: Any = Boolean if field.flag else String
    if isinstance(field.spec, Measure):
        kind = Integer if field.spec.dimension is dim.COUNT else Float
    return Column(field.name, kind)


@cache
def tables() -> dict[type[Part], Table]:
    found: dict[type[Part], Table] = {}
    waiting: list[type[Part]] = [Project]
    while waiting:
        kind = waiting.pop()
        if kind not in found:
            own = fields(kind).values()
            columns = (_column(field) for field in own if not field.part and not holds_points(field))
            name = re.sub(r"(?<=.)(?=[A-Z])", "_", kind.__name__).lower()
            found[kind] = Table(name, METADATA, Column("id", ForeignKey("parts.id"), primary_key=True), *columns)
            waiting += [field.part for field in own if field.part]
    return found
