"""The design file: a project as TOML text."""

import hashlib
import json
from typing import Any

import tomli_w

from copestone.core.errors import InputError
from copestone.core.model.part import Part, fields
from copestone.core.model.project import Project
from copestone.core.model.reading import build
from copestone.core.sketch.problems import verify
from copestone.core.storage.bar_names import settle_bar_names
from copestone.core.storage.raw import Raw
from copestone.core.storage.toml_text import parse_toml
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


def parse(text: str) -> tuple[Raw, int]:
    """The tables of a design file or a library as they are written, and their format."""
    raw = parse_toml(text)
    return raw, check_format(raw.pop("format", None))


def from_tables(raw: Raw, found: int) -> Project:
    upgrade(raw, found)
    settle_bar_names(raw)
    return verify(build(Project, raw, typed=True))


def from_text(text: str) -> Project:
    return from_tables(*parse(text))


def to_text(project: Project) -> str:
    return "\n".join(_lines({"format": FORMAT, **as_table(project, project.units)}, "")) + "\n"


def as_table(part: Part, system: System) -> dict[str, Any]:
    """`part` as a design file holds it. Defaults are written out, so that a later release cannot change them."""
    table: dict[str, Any] = {}
    for field in fields(type(part)).values():
        value = getattr(part, field.name)
        if value is None or (field.spec.derived and not field.applies(part)):
            continue
        if value == field.default and (value in ((), "") or not field.applies(part)):
            continue
        if field.many:
            table[field.name] = [as_table(item, system) for item in value]
        else:
            table[field.name] = as_table(value, system) if field.part else field.spec.write(value, system)
    return table


def fingerprint(*parts: Part) -> str:
    """A short digest of the inputs, the same in either system of units."""
    digest = hashlib.sha256(json.dumps(_essence(parts), sort_keys=True).encode()).hexdigest().upper()
    return f"{digest[:4]}-{digest[4:8]}-{digest[8:12]}"


def _essence(value: Any) -> Any:
    # Defaults are left out, so that a field which a later release adds leaves old fingerprints as they were.
    if isinstance(value, Part):
        own = fields(type(value))
        return {name: _essence(item) for name, item in value if item != own[name].default}
    if isinstance(value, tuple):
        return [_essence(item) for item in value]
    return value if value is None or isinstance(value, str) else float(value) + 0.0


def project_fingerprint(project: Project) -> str:
    return fingerprint(*project.sections, *project.products, *project.layouts, project.prices)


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
