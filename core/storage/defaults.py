"""What a key means where a file leaves it out. That never changes, whatever the model's defaults become."""

import tomllib
from importlib.resources import files
from typing import Any, TypeVar

from copestone.core.memo import constant
from copestone.core.model.part import Field, Part, fields
from copestone.core.model.reading import build
from copestone.core.storage.raw import Raw, tables

P = TypeVar("P", bound=Part)


@constant
def frozen() -> Raw:
    return tomllib.loads((files("copestone.resources") / "defaults.toml").read_text(encoding="utf-8"))


def default_of(path: str, field: Field) -> Any:
    """The value of a field that a file leaves out. `path` holds the keys down to it, as in sections.wall.critical."""
    written = frozen().get(path)
    return field.default if written is None else field.spec.read(written, False)


def with_defaults(kind: type[P], raw: Raw, typed: bool) -> P:
    """The part that a file's tables describe. The model's defaults have no say in it."""
    _state_defaults(raw, kind, "")
    return _with_unneeded(build(kind, raw, typed), "")


def _state_defaults(raw: Raw, kind: type[Part], prefix: str) -> None:
    for name, field in fields(kind).items():
        if field.part:
            always_there = isinstance(field.default, Part)
            for table in tables(raw.setdefault(name, {}) if always_there else raw.get(name)):
                _state_defaults(table, field.part, f"{prefix}{name}.")
        elif prefix + name in frozen() and not field.spec.needed:
            raw.setdefault(name, frozen()[prefix + name])


def _with_unneeded(part: P, prefix: str) -> P:
    """A needed key may be left out where it does not apply, and only the built part can tell where that is."""
    changes: Raw = {}
    for name, field in fields(type(part)).items():
        value, path = getattr(part, name), prefix + name
        if field.many:
            changes[name] = tuple(_with_unneeded(item, f"{path}.") for item in value)
        elif field.part and value is not None:
            changes[name] = _with_unneeded(value, f"{path}.")
        elif name not in part.model_fields_set and path in frozen():
            changes[name] = default_of(path, field)
    return part.but(**changes)
