"""Every input of a part by its path, for the window's search."""

from collections.abc import Iterator
from typing import NamedTuple

from copestone.core.model.part import Part, Path, fields


class InputPlace(NamedTuple):
    """`within` names the parts around it. It is not `there` if one of those has not been added."""

    path: Path
    label: str
    within: tuple[str, ...]
    help: str
    there: bool


def input_places(
    kind: type[Part], part: Part | None, path: Path = (), within: tuple[str, ...] = ()
) -> Iterator[InputPlace]:
    """A list stands for its rows, and gives the inputs of its first."""
    for name, field in fields(kind).items():
        if part and not field.applies(part):
            continue
        label, value = field.spec.label, getattr(part, name, None)
        yield InputPlace((*path, name), label, within, field.spec.help, part is not None)
        if field.part and field.many:
            yield from input_places(field.part, value[0] if value else None, (*path, name, 0), (*within, label))
        elif field.part:
            yield from input_places(field.part, value, (*path, name), (*within, label))
