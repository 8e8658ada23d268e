"""Opening and saving either kind of file."""

import hashlib
import logging
from pathlib import Path
from typing import NamedTuple

from copestone.core.engine.outcomes import Outcomes, outcomes_of
from copestone.core.errors import Canceled, InputError
from copestone.core.model.project import Project
from copestone.core.storage import design_file
from copestone.core.storage.disk import Claim, read_whole, write_whole
from copestone.core.storage.toml_text import toml_text

PROJECT_SUFFIX = ".copestone"
DESIGN_SUFFIX = ".toml"
LARGEST_FILE = 100_000_000
_SQLITE = b"SQLite format 3\0"


class Opened(NamedTuple):
    """`outcomes` are the results that were saved with the project, by version `saved_by` of the program.

    `format` is the file's. The project has been upgraded from it.
    """

    project: Project
    outcomes: Outcomes
    saved_by: str
    format: int
    digest: str


def read(path: Path) -> Opened:
    data = read_whole(path, LARGEST_FILE)
    try:
        return _opened(data, path)
    except InputError as error:
        raise error.at(str(path)) from None


def _opened(data: bytes, path: Path) -> Opened:
    digest = hashlib.sha256(data).hexdigest()
    if not data:
        raise InputError("it is empty")
    if _SQLITE.startswith(data[:16]):
        from copestone.core.storage import project_file

        return Opened(*project_file.from_bytes(data), digest)
    if path.suffix.lower() == PROJECT_SUFFIX:
        raise InputError("it is not a Copestone project, or its start is damaged")
    raw, found = design_file.parse(toml_text(data))
    return Opened(design_file.from_tables(raw, found), {}, "", found, digest)


def encode(project: Project, path: Path, outcomes: Outcomes | None = None) -> bytes:
    """The kind of file follows from the name's ending. `outcomes` are saved in place of today's results."""
    if path.suffix.lower() == DESIGN_SUFFIX:
        data = design_file.to_text(project).encode()
    elif path.suffix.lower() == PROJECT_SUFFIX:
        from copestone.core.storage import project_file

        data = project_file.to_bytes(project, _outcomes(project) if outcomes is None else outcomes)
    else:
        raise InputError(f"the name must end in {PROJECT_SUFFIX} or {DESIGN_SUFFIX}", str(path))
    if len(data) > LARGEST_FILE:
        raise InputError("it would be too large to open again; delete some revisions", str(path))
    try:
        _opened(data, path)  # A good file is never replaced by one that we would refuse.
    except InputError as error:
        raise InputError(f"it was not written, because it could not be opened again: {error}", str(path)) from None
    return data


def _outcomes(project: Project) -> Outcomes:
    try:
        return outcomes_of(project)
    except Canceled:
        raise
    except Exception:
        # A fault in a check must not keep the inputs from being saved.
        logging.getLogger(__name__).exception("The project is being saved without its results")
        return {}


def write(project: Project, path: Path) -> None:
    """Saves for a program that has no window on the file."""
    data = encode(project, path)
    claim = Claim(path)
    if not claim.take():
        raise InputError("it is open in a Copestone window, so it was not overwritten", str(path))
    try:
        write_whole(path, data)
    finally:
        claim.release()
