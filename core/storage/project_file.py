"""The project file: one SQLite database, built and read in memory so that nothing else touches the disk."""

import hashlib
import json
import re
import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, contextmanager

from sqlalchemy import Connection, StaticPool, column, create_engine, inspect, select, table
from sqlalchemy.exc import SQLAlchemyError

from copestone.core.engine.outcomes import Outcome, OutcomeKey, Outcomes
from copestone.core.errors import InputError
from copestone.core.model.project import Project
from copestone.core.storage import format_1, schema
from copestone.core.storage.design_file import check_format
from copestone.core.storage.raw import Rows
from copestone.core.storage.trees import from_tree, tree_of
from copestone.core.version import FORMAT, VERSION


@contextmanager
def _connected(database: sqlite3.Connection) -> Iterator[Connection]:
    engine = create_engine("sqlite://", creator=lambda: database, poolclass=StaticPool)
    with engine.begin() as connection:
        yield connection


def to_bytes(project: Project, outcomes: Outcomes) -> bytes:
    rows = schema.rows_of(tree_of(project), [key._asdict() | outcome._asdict() for key, outcome in outcomes.items()])
    about = {"program": VERSION, "units": "kip, inch, second, radian", "checksum": _checksum(rows)}
    rows["about"] = [{"key": key, "value": value} for key, value in about.items()]
    with closing(sqlite3.connect(":memory:")) as database:
        database.executescript(
            f"PRAGMA page_size = 1024; PRAGMA application_id = {schema.APPLICATION_ID}; PRAGMA user_version = {FORMAT}"
        )
        with _connected(database) as connection:
            schema.METADATA.create_all(connection, checkfirst=False)
            for name, values in rows.items():
                if values:
                    connection.execute(schema.METADATA.tables[name].insert(), values)
        return database.serialize()


def _checksum(rows: Rows) -> str:
    """Of the inputs and results as they are stored. SQLite would not notice a changed bit inside a number."""
    digest = hashlib.sha256()
    for name in sorted(rows.keys() - {"about"}):
        for row in rows[name]:
            # SQLite keeps neither the sign of a zero nor a NaN, and gives whole numbers back in either type.
            cells = [
                (key, str(cell) if isinstance(cell, str) else float(cell) + 0.0)
                for key, cell in sorted(row.items())
                if cell is not None and cell == cell
            ]
            digest.update(json.dumps([name, cells]).encode())
    return digest.hexdigest()


def from_bytes(data: bytes) -> tuple[Project, Outcomes, str, int]:
    """The project, the results that were saved with it, the version of the program that saved it, and its format."""
    found = _check_header(data)
    layout = format_1 if found == 1 else schema
    try:
        with closing(sqlite3.connect(":memory:")) as database:
            # Bytes 18 and 19 say whether another program left a write-ahead log, which memory cannot have.
            database.deserialize(data[:18] + b"\1\1" + data[20:])
            _check_soundness(database)
            with _connected(database) as connection:
                rows = _all_rows(connection, layout.COLUMNS)
        about = {row["key"]: row["value"] for row in rows["about"]}
        if about["checksum"] != _checksum(rows):
            raise InputError("it is damaged, or was altered by another program: it does not hold what was saved")
        outcomes = {
            OutcomeKey(row["kind"], row["name"], row["check_id"]): Outcome(row["title"], row["status"], row["ratio"])
            for row in layout.results_from(rows)
        }
        return from_tree(layout.project_from(rows), found), outcomes, str(about["program"]), found
    except (sqlite3.Error, SQLAlchemyError, LookupError, AttributeError, TypeError, ValueError, MemoryError) as error:
        raise InputError(
            f"it is damaged ({str(error).splitlines()[0][:120] if str(error) else 'unreadable'})"
        ) from None


def _check_header(data: bytes) -> int:
    def number(start: int, size: int = 4) -> int:
        return int.from_bytes(data[start : start + size], "big")

    if len(data) < 100 or len(data) < number(16, 2) * number(28):
        raise InputError("it is cut short: the end of the file is missing")
    if number(68) != schema.APPLICATION_ID:
        raise InputError("it is another program's database, not a Copestone project")
    if not number(60):
        raise InputError("it is damaged: it states no format")
    return check_format(number(60))


def _check_soundness(database: sqlite3.Connection) -> None:
    database.executescript("PRAGMA trusted_schema = OFF; PRAGMA query_only = ON; PRAGMA cell_size_check = ON")
    # Views, triggers, checks and computed columns are code, and we never write any.
    for kind, text in database.execute("SELECT type, upper(sql) FROM sqlite_master"):
        if kind not in ("table", "index") or re.search(r'\b(VIRTUAL|AS|CHECK)\b(?!" VARCHAR)', text or ""):
            raise InputError("it holds database code, which a Copestone project never does")
    if database.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
        raise InputError("it is damaged: its tables fail SQLite's own check")


def _all_rows(connection: Connection, known: dict[str, list[str]]) -> Rows:
    """`known` holds the columns of each table, with its primary key first."""
    inspector = inspect(connection)
    present = set(inspector.get_table_names())
    rows: Rows = defaultdict(list)
    if unknown := present - set(known):
        raise InputError(f"it is from a newer Copestone, or damaged: this one has no table “{min(unknown)}”")
    for name in present:
        names = [found["name"] for found in inspector.get_columns(name)]
        if unknown := set(names) - set(known[name]):
            raise InputError(f"it is from a newer Copestone, or damaged: this one has no “{min(unknown)}” in “{name}”")
        query = select(table(name, *map(column, names))).order_by(column(known[name][0]))
        rows[name] = [dict(row) for row in connection.execute(query).mappings()]
    return rows
