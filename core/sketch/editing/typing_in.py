"""Typed text as an edit of the project. A bare number is in the field's own unit."""

import re
from typing import Any

from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.barrier import Moments, wall_moment_key
from copestone.core.model.by_others import ByOthers
from copestone.core.model.fields import Coordinates, Measure, Point, Points, Spec
from copestone.core.model.layout import ColumnRun
from copestone.core.model.part import Path, at, fields
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.wall import Layer, spacing_per_panel
from copestone.core.sketch.editing import parts
from copestone.core.sketch.editing.run_text import typed_layers
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.parse import parse_value

_BARRIER_SIZES = {"barrier.shape.height": "barrier.height", "barrier.shape.top_width": "barrier.top_width"}


def typed_value(spec: Spec, text: str, system: System) -> Any:
    if isinstance(spec, Measure):
        return spec.parse(text, system)
    if isinstance(spec, Coordinates):
        return _point(text, system)
    if isinstance(spec, Points):
        if not re.fullmatch(r"(\s*\([^()]*\)\s*,?)+\s*|[^()]*", text):
            raise InputError("put each point in parentheses, as in (3; −20) (14; −20)")
        return tuple(_point(item, system) for item in re.findall(r"\(([^()]*)\)", text) or [text])
    return text


def _point(text: str, system: System) -> Point:
    if text.count(";") != 1:
        raise InputError("give x and y with a semicolon between them, as in 12 in; −24 in")
    x, y = (parse_value(item, dim.SIZE, system) for item in text.split(";"))
    return x, y


def with_text(project: Project, path: Path, text: str) -> Project:
    """Empty text clears an optional field."""
    owner = at(project, path[:-1])
    if isinstance(owner, Moments) and path[-1] == "wall":
        path = (*path[:-1], wall_moment_key(text))
    if isinstance(owner, ByOthers):
        text = text.strip()
    key = ".".join(map(str, path[2:]))
    key = _BARRIER_SIZES.get(key, key)
    if path[0] == "sections" and text.strip() and key in sizes(at(project, path[:2])):
        return with_size(project, path[:2], key, text)
    if isinstance(owner, ColumnRun) and path[-1] == "layers":
        return parts.set_value(project, path, typed_layers(text))
    is_spacing = isinstance(owner, Layer) and path[-1] == "spacing"
    if is_spacing and (spacing := spacing_per_panel(text, at(project, path[:3]).panel_size)):
        return parts.set_value(project, path, spacing)
    field = fields(type(owner))[str(path[-1])]
    if field.flag:
        return parts.set_value(project, path, _yes_or_no(text))
    value = None if field.optional and not text.strip() else typed_value(field.spec, text, project.units)
    return parts.set_value(project, path, value)


def wall_input(section: Section, key: str) -> Path | None:
    """The path of an input of the wall that is written on the drawing, and is not a named size."""
    if key.startswith("wall.") and key not in sizes(section):
        return tuple(int(word) if word.isdigit() else word for word in key.split("."))
    return None


def _yes_or_no(text: str) -> bool:
    if (word := text.strip().lower()) not in ("yes", "no", ""):
        raise InputError("must be yes or no")
    return word == "yes"


def with_size(project: Project, section: Path, key: str, text: str) -> Project:
    size = sizes(at(project, section))[key]
    return edits.put(project, section, size.to(parse_value(text, size.dimension, project.units), project.units))
