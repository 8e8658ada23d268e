"""The base of every part of a project, and the way to look through its fields."""

from collections.abc import Iterator
from typing import Any, NamedTuple, Self, get_args

from pydantic import BaseModel, ConfigDict, ValidationInfo, model_validator

from copestone.core.model.fields import Many, Spec

Path = tuple[str | int, ...]


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def but(self, **changes: Any) -> Self:
        """A copy with some fields changed, unchecked. A user's edit goes through `edits` instead."""
        return self.model_copy(update=changes)

    @model_validator(mode="after")
    def _nothing_assumed(self, info: ValidationInfo) -> Self:
        # Forms show their defaults. A design file does not, so it must state the values that matter.
        if info.context:
            for field in fields(type(self)).values():
                if field.spec.needed and field.name not in self.model_fields_set and field.applies(self):
                    raise ValueError(f"{field.name} is missing")
        return self


class Field(NamedTuple):
    """`part` is the class of a field that holds a part or a list of parts."""

    name: str
    spec: Spec
    part: type[Part] | None
    optional: bool
    flag: bool
    default: Any

    @property
    def many(self) -> bool:
        return isinstance(self.spec, Many)

    def applies(self, owner: Part) -> bool:
        return self.spec.when is None or self.spec.when(owner)


_FIELDS: dict[type[Part], dict[str, Field]] = {}


def fields(kind: type[Part]) -> dict[str, Field]:
    if kind not in _FIELDS:
        _FIELDS[kind] = _declared(kind)
    return _FIELDS[kind]


def _declared(kind: type[Part]) -> dict[str, Field]:
    found = {}
    for name, info in kind.model_fields.items():
        options = (info.annotation, *get_args(info.annotation))
        part = next((option for option in options if isinstance(option, type) and issubclass(option, Part)), None)
        spec = next(item for item in info.metadata if isinstance(item, Spec))
        default = None if info.is_required() else info.get_default(call_default_factory=True)
        found[name] = Field(name, spec, part, type(None) in options, bool in options, default)
    return found


def entries(part: Part, path: Path = ()) -> Iterator[tuple[Path, Field, Any]]:
    """Every value in `part` that applies and is filled in, depth first."""
    for field in fields(type(part)).values():
        value = getattr(part, field.name)
        if value is None or not field.applies(part):
            continue
        if field.many:
            for index, item in enumerate(value):
                yield from entries(item, (*path, field.name, index))
        elif field.part:
            yield from entries(value, (*path, field.name))
        else:
            yield (*path, field.name), field, value


def at(part: Any, path: Path) -> Any:
    for key in path:
        part = part[key] if isinstance(key, int) else getattr(part, key)
    return part


def describe(root: Part, path: Path) -> str:
    """`path` in the words of the forms, as in: Wall › Layer 2 › Depth."""
    words: list[str] = []
    owner: Any = root
    spec = None
    for key in path:
        if isinstance(key, int):
            owner = owner[key]
            name = getattr(owner, "name", "")
            each = spec.each if isinstance(spec, Many) else "Point"
            words[-1] = f"{each} “{name}”" if name else f"{each} {key + 1}"
        else:
            spec = fields(type(owner))[key].spec
            owner = getattr(owner, key)
            words.append(spec.label)
    return " › ".join(words)
