"""Edits by path. Each gives a new project that shares whatever it did not change."""

from collections.abc import Iterable
from typing import Any, TypeVar

from copestone.core.errors import InputError
from copestone.core.model.bar_sizes import DOUBTFUL, BarName, meant_in
from copestone.core.model.part import Part, Path, at, describe, entries, fields
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.wall import Wall

P = TypeVar("P", bound=Part)


def put(owner: P, path: Path, value: Any) -> P:
    """`owner` with `value` at `path`, unchecked."""
    result: P = _put(owner, path, value)
    return result


def _put(owner: Any, path: Path, value: Any) -> Any:
    if not path:
        return in_step(value) if isinstance(value, Section) else value
    key, rest = path[0], path[1:]
    if isinstance(key, int):
        return (*owner[:key], _put(owner[key], rest, value), *owner[key + 1 :])
    changed = _put(getattr(owner, key), rest, value)
    if key in ("layers", "strata") and isinstance(owner, Wall):
        changed = tuple(sorted(changed, key=lambda each: each.depth))
    owner = owner.but(**{key: changed})
    return in_step(owner) if isinstance(owner, Section) else owner


def in_step(section: Section) -> Section:
    """`section` with its slab's shape, if it has one, drawn under the barrier as it now is."""
    barrier, slab = section.barrier, section.moment_slab
    if not (barrier and slab and slab.shape and (corners := barrier.corners)):
        return section
    shape = slab.shape.with_true_shoulder(corners)
    if shape is slab.shape and shape.outlines(corners) == (slab.coping_outline, slab.slab_outline):
        return section
    return section.but(moment_slab=slab.but(shape=shape).under(corners))


def enter(owner: P, path: Path, value: Any) -> P:
    """`owner` with `value` in the field at `path`, which must be within the field's limits."""
    field = fields(type(at(owner, path[:-1])))[str(path[-1])]
    try:
        if value is None and not field.optional:
            raise InputError("must not be empty")
        return put(owner, path, None if value is None else field.spec.read(value, False))
    except InputError as error:
        raise error.at(describe(owner, path)) from None


def append(owner: P, path: Path, *items: Any) -> P:
    return enter(owner, path, (*at(owner, path), *items))


def remove(owner: P, path: Path) -> P:
    """`owner` without the list's item, or the optional part, at `path`."""
    index = path[-1]
    if isinstance(index, str):
        return put(owner, path, None)
    items = at(owner, path[:-1])
    return put(owner, path[:-1], (*items[:index], *items[index + 1 :]))


def rename(project: Project, path: Path, name: str) -> Project:
    """Zones and layers that refer to a renamed section or product follow it."""
    old = at(project, path).name
    project = enter(project, (*path, "name"), name)
    for reference in (*references(project, str(path[0]), old), *_underlays(project, path, old)):
        project = put(project, reference, at(project, path).name)
    return project


def _underlays(project: Project, path: Path, name: str) -> list[Path]:
    own = enumerate(project.underlays if path[0] == "sections" else ())
    return [("underlays", index, "section") for index, underlay in own if underlay.section == name]


def settle_bars(project: Project) -> Project:
    """Each ambiguous bar name takes the meaning that it has in the project's series."""
    for path, field, size in entries(project):
        if project.bar_series and isinstance(field.spec, BarName) and size in DOUBTFUL:
            project = put(project, path, meant_in(size, project.bar_series))
    return project


def references(project: Project, kind: str, name: str) -> list[Path]:
    if kind == "sections":
        return [
            ("layouts", i, "zones", j, "section")
            for i, layout in enumerate(project.layouts)
            for j, zone in enumerate(layout.zones)
            if zone.section == name
        ]
    in_runs: list[Path] = [
        ("layouts", i, "runs", j, "layers", k, "product")
        for i, layout in enumerate(project.layouts if kind == "products" else ())
        for j, run in enumerate(layout.runs)
        for k, entry in enumerate(run.layers)
        if entry.product == name
    ]
    in_walls: list[Path] = [
        ("sections", i, "wall", "layers", j, "product")
        for i, section in enumerate(project.sections)
        for j, layer in enumerate(section.wall.layers if section.wall and kind == "products" else ())
        if layer.product == name
    ]
    return in_walls + in_runs


def delete(project: Project, path: Path) -> Project:
    name = at(project, path).name
    if used := references(project, str(path[0]), name):
        raise InputError(f"“{name}” cannot be deleted while it is used by {describe(project, used[0][:-1])}")
    for underlay in reversed(_underlays(project, path, name)):
        project = remove(project, underlay[:-1])
    return remove(project, path)


def duplicate(project: Project, path: Path) -> Project:
    part = at(project, path)
    return append(project, path[:1], part.but(name=free_name(part.name, at(project, path[:1]))))


def free_name(name: str, parts: Iterable[Any]) -> str:
    taken = {part.name for part in parts}
    candidates = (f"{name[:110].rstrip()} {number}" if number > 1 else name for number in range(1, len(taken) + 2))
    return next(candidate for candidate in candidates if candidate not in taken)


def within_limits(part: P, before: Any = None) -> P:
    """`part`, if every value that differs from `before` is within its field's limits."""
    for field in fields(type(part)).values():
        value, old = getattr(part, field.name), getattr(before, field.name, None)
        if value is old or value is None:
            continue
        try:
            if field.spec.read(value, False) != value:
                raise InputError("two of its points would coincide")
            if field.many:
                known = set(map(id, old or ()))
                for index, item in enumerate(value):
                    if id(item) not in known:
                        within_limits(item, old[index] if old and index < len(old) else None)
            elif field.part:
                within_limits(value, old)
        except InputError as error:
            raise (error if field.many and error.place else error.at(field.spec.label)) from None
    return part
