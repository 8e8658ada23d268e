"""Named revisions inside a project, and what has changed since one."""

import datetime
from contextlib import suppress
from typing import NamedTuple

from copestone.core.errors import InputError
from copestone.core.memo import remembered_widely
from copestone.core.model.edits import append, put
from copestone.core.model.fields import Points, Stations
from copestone.core.model.layout import STATION
from copestone.core.model.part import Part, describe, entries
from copestone.core.model.project import LARGEST_REVISION, Project, Revision
from copestone.core.model.reading import build
from copestone.core.storage import design_file
from copestone.core.storage.files import LARGEST_FILE
from copestone.core.storage.fingerprint import project_fingerprint
from copestone.core.units.dimensions import System
from copestone.core.units.format import decimal, station
from copestone.core.version import FORMAT

_LOGO = ("title_block", "logo")
_LISTS = ("sections", "products", "layouts")
# The rest of the file is left for the project itself, and its results.
_ROOM = 0.7 * LARGEST_FILE


class InputChange(NamedTuple):
    place: str
    before: str
    after: str


def add_revision(project: Project, name: str) -> Project:
    """The logo and the underlays are not copied. A revision that could not be saved or restored is refused."""
    inputs = put(project.but(revisions=(), underlays=()), _LOGO, None)
    design = design_file.to_text(inputs)
    if len(design) > LARGEST_REVISION:
        raise InputError(f"the project is larger than the limit of {LARGEST_REVISION // 10**6} MB for a revision")
    if len(design) + sum(len(other.design) for other in project.revisions) > _ROOM:
        raise InputError("the project file has no room for another revision; delete an older one")
    raw = {
        "name": name,
        "date": datetime.date.today().isoformat(),
        "fingerprint": project_fingerprint(project),
        "design": design,
    }
    try:
        revision = build(Revision, raw, typed=False)
        _fingerprints(revision.design)  # This reads it back.
    except InputError as error:
        raise error.at("Revision") from None
    if any(other.name == revision.name for other in project.revisions):
        raise InputError(f"there is already a revision named “{revision.name}”")
    return append(project, ("revisions",), revision)


def revision_named(project: Project, name: str) -> Revision:
    for revision in project.revisions:
        if revision.name == " ".join(name.split()):
            return revision
    names = ", ".join(f"“{revision.name}”" for revision in project.revisions)
    raise InputError(f"there is no revision named “{name}”; the project has {names or 'none'}")


def restored(project: Project, revision: Revision) -> Project:
    """The project as it was then. It keeps all its revisions, and today's logo, underlays and units."""
    try:
        units = _fingerprints(revision.design).get(project_fingerprint(project)) if _is_older(revision) else None
        then = _read(revision.design, units)
    except InputError as error:
        raise error.at(f"Revision “{revision.name}”") from None
    # A revision of format 1 may have a logo of its own.
    then = put(then, _LOGO, then.title_block.logo or project.title_block.logo)
    return then.but(revisions=project.revisions, underlays=project.underlays, units=project.units)


def revision_label(project: Project) -> str:
    fingerprint = project_fingerprint(project)
    for revision in reversed(project.revisions):
        # The stored fingerprint spares reading most of them, but only the inputs themselves can confirm one.
        if _is_older(revision) or revision.fingerprint in (fingerprint, ""):
            with suppress(InputError):
                if fingerprint in _fingerprints(revision.design):
                    return revision.name
    return f"Changed since {project.revisions[-1].name}" if project.revisions else ""


def _is_older(revision: Revision) -> bool:
    return not revision.design.startswith(f"format = {FORMAT}\n")


def _read(design: str, units: System | None) -> Project:
    raw, found = design_file.parse(design, is_ours=True)
    return design_file.from_tables(raw | {"units": units} if units else raw, found)


@remembered_widely
def _fingerprints(design: str) -> dict[str, System]:
    """What a revision's fingerprint is today. The stored one stays as it was printed on the sheets of the time.

    What an upgrade assumes depends on the units, which the designer may have switched since the revision was kept.
    """
    raw, found = design_file.parse(design, is_ours=True)
    readings = [design_file.from_tables(raw, found)]
    if found < FORMAT:
        readings.insert(0, _read(design, "SI" if readings[0].units == "US" else "US"))
    return {project_fingerprint(then): then.units for then in readings}


def changed_inputs(before: Project, after: Project, system: System) -> list[InputChange]:
    old, new = (project.but(revisions=(), underlays=(), units=system) for project in (before, after))
    for kind in _LISTS:
        alike = set(getattr(old, kind)) & set(getattr(new, kind))
        old, new = (one.but(**{kind: tuple(p for p in getattr(one, kind) if p not in alike)}) for one in (old, new))
    return differences(old, new, system)


def differences(before: Part, after: Part, system: System) -> list[InputChange]:
    old, new = _shown(before, system), _shown(after, system)
    absent = (None, "—")
    return [
        InputChange(place, old.get(place, absent)[1], new.get(place, absent)[1])
        for place in old | new
        if old.get(place, absent)[0] != new.get(place, absent)[0]
    ]


def _shown(part: Part, system: System) -> dict[str, tuple[object, str]]:
    shown: dict[str, tuple[object, str]] = {}
    for path, field, value in entries(part):
        place, spec = describe(part, path), field.spec
        if isinstance(spec, Points) and field.name != "history":
            for number, row in enumerate(value, 1):
                texts = [decimal(item, spec.dimension, system, 6) for item in row]
                if field.name == "profile":
                    texts[STATION] = station(row[STATION], system)
                shown[f"{place} › Point {number}"] = (row, "; ".join(texts))
        elif isinstance(spec, Stations):
            shown |= {f"{place} › {station(item, system)}": (item, "joint") for item in value}
        else:
            shown[place] = (value, "a picture" if field.name == "logo" else spec.show(value, system))
    return shown
