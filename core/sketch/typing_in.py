"""Typed text as an edit of the project. A bare number is in the field's own unit."""

from typing import Any

from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.barrier import Moments, wall_moment_key
from copestone.core.model.fields import Measure, Place, Spec
from copestone.core.model.part import Path, at, fields
from copestone.core.model.project import Project
from copestone.core.sketch import parts
from copestone.core.sketch.sizes import sizes
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.parse import parse_value


def typed_value(spec: Spec, text: str, system: System) -> Any:
    if isinstance(spec, Measure):
        return spec.parse(text, system)
    if isinstance(spec, Place):
        if text.count(";") != 1:
            raise InputError("give x and y with a semicolon between them, as in 12 in; −24 in")
        return tuple(parse_value(item, dim.SIZE, system) for item in text.split(";"))
    return text


def with_text(project: Project, path: Path, text: str) -> Project:
    """Empty text clears an optional field."""
    owner = at(project, path[:-1])
    if isinstance(owner, Moments) and path[-1] == "wall":
        path = (*path[:-1], wall_moment_key(text))
    if path[2:] == ("wall", "height"):
        return with_size(project, path[:2], "wall.height", text)
    field = fields(type(owner))[str(path[-1])]
    value = None if field.optional and not text.strip() else typed_value(field.spec, text, project.units)
    return parts.set_value(project, path, value)


def with_size(project: Project, section: Path, key: str, text: str) -> Project:
    size = sizes(at(project, section))[key]
    return edits.put(project, section, size.to(parse_value(text, size.dimension, project.units)))
