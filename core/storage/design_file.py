"""The design file: a project as TOML text."""

from typing import Any

import tomli_w

from copestone.core.errors import InputError
from copestone.core.model.part import Part, fields
from copestone.core.model.project import Project
from copestone.core.sketch.problems import verify
from copestone.core.storage.bar_names import settle_bar_names
from copestone.core.storage.defaults import default_of, with_defaults
from copestone.core.storage.raw import Raw
from copestone.core.storage.toml_text import MAX_VALUES, parse_toml
from copestone.core.storage.upgrade import upgrade
from copestone.core.units.dimensions import System
from copestone.core.version import FORMAT


def check_format(found: Any) -> int:
    if found is None:
        raise InputError(f"this is not a Copestone design file: it has no line “format = {FORMAT}”")
    if isinstance(found, bool) or not isinstance(found, int) or not 1 <= found < 2**32:
        raise InputError(f"must be a whole number without quotes, such as {FORMAT}", "format")
    if found > FORMAT:
        raise InputError(f"it has format {found}, from a newer Copestone; this one reads up to format {FORMAT}")
    return found


def parse(text: str, is_ours: bool = False) -> tuple[Raw, int]:
    """The tables of a design file or a library as they are written, and their format.

    Text that `is_ours`, such as a revision, must open however many values it has.
    """
    raw = parse_toml(text, len(text) + 1 if is_ours else MAX_VALUES)
    return raw, check_format(raw.pop("format", None))


def from_tables(raw: Raw, found: int) -> Project:
    upgrade(raw, found)
    settle_bar_names(raw)
    return verify(with_defaults(Project, raw, typed=True))


def from_text(text: str) -> Project:
    return from_tables(*parse(text))


def to_text(project: Project) -> str:
    return "\n".join(_lines({"format": FORMAT, **as_table(project, project.units)}, "")) + "\n"


def as_table(part: Part, system: System, prefix: str = "") -> dict[str, Any]:
    """`part` as a design file holds it. Defaults are written out, so that a reader sees every value that counts."""
    table: dict[str, Any] = {}
    for field in fields(type(part)).values():
        value = getattr(part, field.name)
        if value is None or (field.spec.derived and not field.applies(part)):
            continue
        path = prefix + field.name
        if (_is_empty(value) or not field.applies(part)) and value == default_of(path, field):
            continue
        if field.many:
            table[field.name] = [as_table(item, system, f"{path}.") for item in value]
        elif field.part:
            table[field.name] = as_table(value, system, f"{path}.")
        else:
            table[field.name] = field.spec.write(value, system)
    return table


def _is_empty(value: Any) -> bool:
    return isinstance(value, str | tuple) and not value


# tomli-w gives every number of an outline its own line, so we lay the tables out and let it spell the values.
def _lines(table: dict[str, Any], prefix: str) -> list[str]:
    lines, later = [], []
    for key, value in table.items():
        listed = isinstance(value, list) and isinstance(value[0], dict)
        if listed and not prefix:
            for item in value:
                later += ["", f"[[{key}]]", *_lines(item, f"{key}.")]
        elif isinstance(value, dict) and "points" not in value and prefix.count(".") < 2:
            later += ["", f"[{prefix}{key}]", *_lines(value, f"{prefix}{key}.")]
        else:
            lines.append(f"{key} = {_inline(value)}")
    return lines + later


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_inline(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        items = [_inline(item) for item in value]
        if sum(map(len, items)) > 160 or isinstance(value[0], dict):
            return "[\n" + "".join(f"  {item},\n" for item in items) + "]"
        return f"[{', '.join(items)}]"
    return tomli_w.dumps({"v": value}).removeprefix("v = ").removesuffix("\n")
