"""The project file: one SQLite database, built and read in memory so that nothing else touches the disk."""

import hashlib
import json
import re
import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, contextmanager
from numbers import Integral
from typing import Any

from sqlalchemy import Connection, StaticPool, Table, create_engine, inspect, select
from sqlalchemy.exc import SQLAlchemyError

from copestone.core.engine.outcomes import Outcome, Outcomes
from copestone.core.errors import InputError
from copestone.core.model.fields import Place, Stations
from copestone.core.model.part import Part, fields
from copestone.core.model.project import Project
from copestone.core.model.reading import build
from copestone.core.sketch.problems import verify
from copestone.core.storage import schema
from copestone.core.storage.design_file import check_format
from copestone.core.version import FORMAT, VERSION

_COORDINATES = ("first", "second", "third", "fourth")


@contextmanager
def _connected(database: sqlite3.Connection) -> Iterator[Connection]:
    engine = create_engine("sqlite://", creator=lambda: database, poolclass=StaticPool)
    with engine.begin() as connection:
        yield connection


def to_bytes(project: Project, outcomes: Outcomes) -> bytes:
    rows: dict[Table, list[dict[str, Any]]] = defaultdict(list)
    _collect(project, None, None, rows)
    rows[schema.RESULTS] = [
        {"id": number, "subject": subject, "check": check, **outcome._asdict()}
        for number, ((subject, check), outcome) in enumerate(outcomes.items(), 1)
    ]
    about = {"program": VERSION, "units": "kip, inch, second, radian", "checksum": _checksum(rows)}
    rows[schema.ABOUT] = [{"key": key, "value": value} for key, value in about.items()]
    with closing(sqlite3.connect(":memory:")) as database:
        database.executescript(
            f"PRAGMA page_size = 1024; PRAGMA application_id = {schema.APPLICATION_ID}; PRAGMA user_version = {FORMAT}"
        )
        with _connected(database) as connection:
            schema.METADATA.create_all(connection, checkfirst=False)
            for table, values in rows.items():
                if values:
                    connection.execute(table.insert(), values)
        return database.serialize()


def _collect(part: Part, parent: int | None, name: str | None, rows: dict[Table, list[dict[str, Any]]]) -> None:
    number = len(rows[schema.PARTS]) + 1
    rows[schema.PARTS].append({"id": number, "parent": parent, "field": name})
    row: dict[str, Any] = {"id": number}
    rows[schema.tables()[type(part)]].append(row)
    for field in fields(type(part)).values():
        value = getattr(part, field.name)
        if field.part:
            for child in value if field.many else filter(None, [value]):
                _collect(child, number, field.name, rows)
        elif not schema.holds_points(field):
            row[field.name] = int(value) if isinstance(value, Integral) else value
        elif value:
            points = [value] if isinstance(field.spec, Place) else value
            for point in zip(points) if isinstance(field.spec, Stations) else points:
                coordinates = dict(zip(_COORDINATES, (*point, None, None, None), strict=False))
                listed = rows[schema.POINTS]
                listed.append({"id": len(listed) + 1, "part": number, "field": field.name, **coordinates})


def _checksum(rows: dict[Table, list[dict[str, Any]]]) -> str:
    """Of the inputs and results as they are stored. SQLite would not notice a changed bit inside a number."""
    digest = hashlib.sha256()
    for table in sorted(rows.keys() - {schema.ABOUT}, key=lambda table: table.name):
        for row in rows[table]:
            # SQLite keeps neither the sign of a zero nor a NaN, and gives whole numbers back in either type.
            cells = [
                (name, str(cell) if isinstance(cell, str) else float(cell) + 0.0)
                for name, cell in sorted(row.items())
                if cell is not None and cell == cell
            ]
            digest.update(json.dumps([table.name, cells]).encode())
    return digest.hexdigest()


def from_bytes(data: bytes) -> tuple[Project, Outcomes, str]:
    """The project, the results that were saved with it, and the version of the program that saved it."""
    _check_header(data)
    try:
        with closing(sqlite3.connect(":memory:")) as database:
            # Bytes 18 and 19 say whether another program left a write-ahead log, which memory cannot have.
            database.deserialize(data[:18] + b"\1\1" + data[20:])
            _check_soundness(database)
            with _connected(database) as connection:
                rows = _all_rows(connection)
        about = {row["key"]: row["value"] for row in rows[schema.ABOUT]}
        if about["checksum"] != _checksum(rows):
            raise InputError("it is damaged, or was altered by another program: it does not hold what was saved")
        project = verify(build(Project, _Assembler(rows).part(Project, 1), typed=False))
        outcomes = {
            (row["subject"], row["check"]): Outcome(row["title"], row["status"], row["ratio"])
            for row in rows[schema.RESULTS]
        }
        return project, outcomes, str(about["program"])
    except (sqlite3.Error, SQLAlchemyError, LookupError, TypeError, ValueError, MemoryError) as error:
        raise InputError(
            f"it is damaged ({str(error).splitlines()[0][:120] if str(error) else 'unreadable'})"
        ) from None


def _check_header(data: bytes) -> None:
    def number(start: int, size: int = 4) -> int:
        return int.from_bytes(data[start : start + size], "big")

    if len(data) < 100 or len(data) < number(16, 2) * number(28):
        raise InputError("it is cut short: the end of the file is missing")
    if number(68) != schema.APPLICATION_ID:
        raise InputError("it is another program's database, not a Copestone project")
    if not number(60):
        raise InputError("it is damaged: it states no format")
    check_format(number(60))


def _check_soundness(database: sqlite3.Connection) -> None:
    database.executescript("PRAGMA trusted_schema = OFF; PRAGMA query_only = ON; PRAGMA cell_size_check = ON")
    # Views, triggers, checks and computed columns are code, and we never write any.
    for kind, text in database.execute("SELECT type, upper(sql) FROM sqlite_master"):
        if kind not in ("table", "index") or re.search(r'\b(VIRTUAL|AS|CHECK)\b(?!" VARCHAR)', text or ""):
            raise InputError("it holds database code, which a Copestone project never does")
    if database.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
        raise InputError("it is damaged: its tables fail SQLite's own check")


def _all_rows(connection: Connection) -> dict[Table, list[dict[str, Any]]]:
    """A table or column that is absent was added to the program since, and takes its default."""
    schema.tables()
    inspector = inspect(connection)
    present = set(inspector.get_table_names())
    rows: dict[Table, list[dict[str, Any]]] = defaultdict(list)
    if unknown := present - set(schema.METADATA.tables):
        raise InputError(f"it is from a newer Copestone, or damaged: this one has no table “{min(unknown)}”")
    for name in present:
        table = schema.METADATA.tables[name]
        names = [column["name"] for column in inspector.get_columns(name)]
        if unknown := set(names) - set(table.columns.keys()):
            raise InputError(f"it is from a newer Copestone, or damaged: this one has no “{min(unknown)}” in “{name}”")
        query = select(*(table.columns[column] for column in names)).order_by(*table.primary_key)
        rows[table] = [dict(row) for row in connection.execute(query).mappings()]
    return rows


class _Assembler:
    def __init__(self, rows: dict[Table, list[dict[str, Any]]]) -> None:
        self.rows = {kind: {row["id"]: row for row in rows[table]} for kind, table in schema.tables().items()}
        self.children: dict[int, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
        self.points: dict[int, dict[str, list[Any]]] = defaultdict(lambda: defaultdict(list))
        for row in rows[schema.PARTS]:
            self.children[row["parent"]][row["field"]].append(row["id"])
        for row in rows[schema.POINTS]:
            self.points[row["part"]][row["field"]].append([row[name] for name in _COORDINATES if row[name] is not None])

    def part(self, kind: type[Part], number: int) -> dict[str, Any]:
        raw = {name: value for name, value in self.rows[kind][number].items() if name != "id" and value is not None}
        for name, points in self.points[number].items():
            spec = fields(kind)[name].spec
            stations = isinstance(spec, Stations)
            raw[name] = points[0] if isinstance(spec, Place) else [point[0] for point in points] if stations else points
        for name, numbers in self.children[number].items():
            field = fields(kind)[name]
            parts = [self.part(field.part or Part, child) for child in numbers]
            raw[name] = parts if field.many else parts[0]
        return raw
