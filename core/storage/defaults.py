"""What a key means where a file leaves it out. That is fixed for good, whatever the model's defaults become."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from copestone.core.model.part import Field, Part, fields
from copestone.core.storage.raw import Raw, tables


@cache
def frozen() -> dict[str, Raw]:
    return tomllib.loads((files("copestone.resources") / "defaults.toml").read_text(encoding="utf-8"))


def default_of(path: str, field: Field) -> Any:
    """The value of a field that a file leaves out. `path` holds the keys down to it, as in sections.wall.critical."""
    written = frozen()["defaults"].get(path)
    return field.default if written is None else field.spec.read(written, False)


def state_defaults(raw: Raw, kind: type[Part], prefix: str = "") -> None:
    """Writes each default into a file's tables, so that the model's have no say."""
    for name, field in fields(kind).items():
        if field.part:
            always_there = isinstance(field.default, Part)
            for table in tables(raw.setdefault(name, {}) if always_there else raw.get(name)):
                state_defaults(table, field.part, f"{prefix}{name}.")
        elif prefix + name in frozen()["defaults"]:
            raw.setdefault(name, frozen()["defaults"][prefix + name])
