"""Looking into a file's tables before they are built. What is malformed is passed over, for `build` to refuse."""

from collections.abc import Iterator
from typing import Any

from copestone.core.errors import InputError
from copestone.core.model.part import Field, Part, fields

Raw = dict[str, Any]
# A project file's rows, by the name of their table.
Rows = dict[str, list[Raw]]


def attach(parent: Raw, key: str, child: Raw, listed: bool) -> None:
    if listed:
        parent.setdefault(key, []).append(child)
    else:
        parent[key] = child


def tables(value: Any) -> list[Raw]:
    """The tables under one key: none, one, or those of a list."""
    return [item for item in (value if isinstance(value, list) else [value]) if isinstance(item, dict)]


def value_of(table: Raw, field: Field) -> Any:
    """The field's value as the model will hold it. None if it is absent or cannot be read."""
    try:
        return field.spec.read(table[field.name], False) if field.name in table else None
    except (InputError, ValueError):
        return None


def given(table: Raw, kind: type[Part]) -> Iterator[tuple[Raw, Field]]:
    """Every value that is given in or below `table`, as the table that holds it and its field."""
    for field in fields(kind).values():
        if field.part:
            for child in tables(table.get(field.name)):
                yield from given(child, field.part)
        elif field.name in table:
            yield table, field
