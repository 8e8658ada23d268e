"""A project as a tree of plain values in internal units, as project files and recovery drafts hold it."""

from copestone.core.model.part import Part, fields
from copestone.core.model.project import Project
from copestone.core.sketch.problems import verify
from copestone.core.storage.defaults import with_defaults
from copestone.core.storage.raw import Raw
from copestone.core.storage.upgrade import upgrade


def tree_of(part: Part) -> Raw:
    """Every value but those that are empty, or derived from others."""
    raw: Raw = {}
    for field in fields(type(part)).values():
        value = getattr(part, field.name)
        if (
            value is None
            or (isinstance(value, tuple) and not value)
            or (field.spec.derived and not field.applies(part))
        ):
            continue
        if field.many:
            raw[field.name] = [tree_of(item) for item in value]
        else:
            raw[field.name] = tree_of(value) if field.part else value
    return raw


def from_tree(raw: Raw, found: int) -> Project:
    """`found` is the format in which it was written."""
    upgrade(raw, found)
    return verify(with_defaults(Project, raw, typed=False))
