"""Building parts from raw values, with one plain message for the first thing that is wrong."""

import difflib
from typing import Any, TypeVar

from pydantic import ValidationError

from copestone.core.errors import InputError
from copestone.core.model.part import Part, fields

P = TypeVar("P", bound=Part)

_CAUSES = {
    "missing": "is missing",
    "model_type": "must be a table of keys and values",
    "tuple_type": "must be a list; the heading of a table in a list takes double brackets, as in [[sections]]",
    "bool_type": "must be true or false",
    "bool_parsing": "must be true or false",
}


def build(kind: type[P], raw: Any, typed: bool) -> P:
    """`typed` values come from a design file, where every quantity carries its unit."""
    try:
        return kind.model_validate(raw, context={"typed": True} if typed else None)
    except ValidationError as errors:
        # A misspelled key also makes the right one missing. The misspelling is the cause.
        error = min(errors.errors(), key=lambda error: error["type"] != "extra_forbidden")
        words, owner = _place(kind, raw, error["loc"])
        if error["type"] == "extra_forbidden":
            key = words.pop()[:80]
            nearest = difflib.get_close_matches(key.lower(), fields(owner), 1, 0.0)[0]
            cause = f"unknown key “{key}”; the nearest known one is “{nearest}”"
        else:
            cause = _CAUSES.get(error["type"], error["msg"].removeprefix("Value error, "))
        raise InputError(cause, " › ".join(words)) from None


def _place(kind: type[Part], raw: Any, location: tuple[int | str, ...]) -> tuple[list[str], type[Part]]:
    """The keys down to `location`, and the class that the last of them belongs to."""
    words: list[str] = []
    owner = kind
    for key in location:
        if isinstance(key, int):
            raw = raw[key] if isinstance(raw, list | tuple) and key < len(raw) else None
            name = raw.get("name") if isinstance(raw, dict) else None
            words[-1] += f" “{name[:80]}”" if isinstance(name, str) else f" {key + 1}"
        else:
            raw = raw.get(key) if isinstance(raw, dict) else None
            words.append(key)
            owner, field = kind, fields(kind).get(key)
            kind = field.part if field and field.part else kind
    return words, owner
