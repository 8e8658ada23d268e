"""The project file's tables. They hold any tree of keys and values, and know nothing of the model."""

from collections import defaultdict
from typing import Any

from sqlalchemy import Boolean, Column, Float, ForeignKey, Integer, MetaData, String, Table

from copestone.core.storage.raw import Raw, Rows, attach

# SQLite's header holds these two: the letters "Cope", and the format.
APPLICATION_ID = 0x436F7065
_COORDINATES = ("first", "second", "third", "fourth")

METADATA = MetaData()

Table("about", METADATA, Column("key", String, primary_key=True), Column("value", String))
# The project is part 1. Each other part stands under a key of its parent, alone or in a list.
Table(
    "parts",
    METADATA,
    Column("id", Integer, primary_key=True),
    Column("parent", ForeignKey("parts.id")),
    Column("field", String),
    Column("listed", Boolean),
)
# An input is a text, a number or a flag; or else a list of numbers or of points, which are in the next table.
Table(
    "inputs",
    METADATA,
    Column("id", Integer, primary_key=True),
    Column("part", ForeignKey("parts.id"), nullable=False),
    Column("field", String, nullable=False),
    Column("kind", String, nullable=False),
    Column("text", String),
    Column("number", Float),
)
Table(
    "points",
    METADATA,
    Column("id", Integer, primary_key=True),
    Column("input", ForeignKey("inputs.id"), nullable=False),
    *(Column(name, Float) for name in _COORDINATES),
)
# A row with an empty check id holds the verdict of a whole section or layout.
Table(
    "results",
    METADATA,
    Column("id", Integer, primary_key=True),
    Column("kind", String, nullable=False),
    Column("name", String, nullable=False),
    Column("check_id", String, nullable=False),
    Column("title", String),
    Column("status", String, nullable=False),
    Column("ratio", Float),
)

COLUMNS = {name: table.columns.keys() for name, table in METADATA.tables.items()}


def rows_of(project: Raw, results: list[Raw]) -> Rows:
    rows: Rows = defaultdict(list)

    def add(table: str, /, **cells: Any) -> int:
        rows[table].append({**dict.fromkeys(COLUMNS[table]), **cells, "id": len(rows[table]) + 1})
        return len(rows[table])

    def add_part(raw: Raw, **place: Any) -> None:
        part = add("parts", **place)
        for key, value in raw.items():
            if isinstance(value, dict):
                add_part(value, parent=part, field=key, listed=False)
            elif isinstance(value, list):
                for item in value:
                    add_part(item, parent=part, field=key, listed=True)
            else:
                add_input(value, part=part, field=key)

    def add_input(value: Any, **place: Any) -> None:
        if isinstance(value, str):
            add("inputs", kind="text", text=value, **place)
        elif isinstance(value, tuple):
            kind = "points" if isinstance(value[0], tuple) else "numbers"
            owner = add("inputs", kind=kind, **place)
            for point in value if kind == "points" else zip(value):
                add("points", input=owner, **dict(zip(_COORDINATES[: len(point)], map(float, point), strict=True)))
        else:
            add("inputs", kind="flag" if isinstance(value, bool) else "number", number=float(value), **place)

    add_part(project)
    for result in results:
        add("results", **result)
    return rows


def project_from(rows: Rows) -> Raw:
    parts: dict[int, Raw] = {row["id"]: {} for row in rows["parts"]}
    points = defaultdict(list)
    for row in rows["points"]:
        points[row["input"]].append([row[name] for name in _COORDINATES if row[name] is not None])
    for row in rows["inputs"]:
        parts[row["part"]][row["field"]] = _value(row, points[row["id"]])
    for row in rows["parts"][1:]:
        attach(parts[row["parent"]], row["field"], parts[row["id"]], row["listed"])
    return parts[1]


def _value(row: Raw, points: list[list[float]]) -> Any:
    if row["kind"] == "points":
        return points
    if row["kind"] == "numbers":
        return [point[0] for point in points]
    return bool(row["number"]) if row["kind"] == "flag" else row[row["kind"]]


def results_from(rows: Rows) -> list[Raw]:
    return rows["results"]
