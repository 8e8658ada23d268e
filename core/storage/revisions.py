"""Named revisions inside a project, and what has changed since one."""

import datetime
from contextlib import suppress
from typing import NamedTuple

from copestone.core.errors import InputError
from copestone.core.memo import remembered_widely
from copestone.core.model.edits import append
from copestone.core.model.fields import Points, Stations
from copestone.core.model.layout import STATION
from copestone.core.model.part import Part, describe, entries
from copestone.core.model.project import Project, Revision
from copestone.core.model.reading import build
from copestone.core.storage import design_file
from copestone.core.storage.fingerprint import project_fingerprint
from copestone.core.units.dimensions import System
from copestone.core.units.format import decimal, station
from copestone.core.version import FORMAT


class InputChange(NamedTuple):
    place: str
    before: str
    after: str


def add_revision(project: Project, name: str) -> Project:
    raw = {
        "name": name,
        "date": datetime.date.today().isoformat(),
        "fingerprint": project_fingerprint(project),
        "design": design_file.to_text(project.but(revisions=(), underlays=())),
    }
    try:
        revision = build(Revision, raw, typed=False)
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
    """The project as it was then. It keeps all its revisions, and today's underlays and units."""
    try:
        units = _fingerprints(revision.design).get(project_fingerprint(project))
        then = _read(revision.design, units)
    except InputError as error:
        raise error.at(f"Revision “{revision.name}”") from None
    return then.but(revisions=project.revisions, underlays=project.underlays, units=project.units)


def revision_label(project: Project) -> str:
    fingerprint = project_fingerprint(project)
    for revision in reversed(project.revisions):
        with suppress(InputError):
            if fingerprint in _fingerprints(revision.design):
                return revision.name
    return f"Changed since {project.revisions[-1].name}" if project.revisions else ""


def _read(design: str, units: System | None) -> Project:
    raw, found = design_file.parse(design)
    return design_file.from_tables(raw | {"units": units} if units else raw, found)


@remembered_widely
def _fingerprints(design: str) -> dict[str, System]:
    """What a revision's fingerprint is today. The stored one stays as it was printed on the sheets of the time.

    What an upgrade assumes depends on the units, which the designer may have switched since the revision was kept.
    """
    raw, found = design_file.parse(design)
    readings = [design_file.from_tables(raw, found)]
    if found < FORMAT:
        readings.insert(0, _read(design, "SI" if readings[0].units == "US" else "US"))
    return {project_fingerprint(then): then.units for then in readings}


def changed_inputs(before: Project, after: Project, system: System) -> list[InputChange]:
    old, new = (project.but(revisions=(), underlays=(), units=system) for project in (before, after))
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
