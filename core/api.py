"""Copestone from Python. These names are stable; everything else may change between releases."""

import os
from pathlib import Path
from typing import Any

from copestone.core.engine.outcomes import check_project
from copestone.core.errors import InputError
from copestone.core.model.project import Project
from copestone.core.report.options import SheetLength, SheetOptions
from copestone.core.report.summary import as_json
from copestone.core.storage import files
from copestone.core.storage.disk import write_whole

__all__ = ["InputError", "Project", "check", "load", "save", "write_sheets"]


def load(path: str | os.PathLike[str]) -> Project:
    """The project in a project file or a design file."""
    return files.read(Path(path)).project


def save(project: Project, path: str | os.PathLike[str]) -> None:
    """Writes a project file (.copestone) or a design file (.toml), all or nothing."""
    files.write(project, Path(path))


def check(project: Project) -> dict[str, Any]:
    """Every value and check, as `copestone check --json` prints them."""
    return as_json(check_project(project), project.units)


def write_sheets(
    project: Project,
    path: str | os.PathLike[str],
    *,
    length: SheetLength = "standard",
    since: str | None = None,
    revision: str | None = None,
    library: str | os.PathLike[str] | None = None,
) -> None:
    """Writes the calculation sheets (.pdf), all or nothing, at "summary", "standard" or "full" `length`.

    `revision` prints a named revision, and `since` adds what has changed since another. `library` is the office's
    library file, whose confirmations the sheets then state.
    """
    if Path(path).suffix.lower() != ".pdf":
        raise InputError("the name must end in .pdf", os.fspath(path))
    from copestone.core.report.sheets.project_sheets import project_sheets
    from copestone.core.storage.library import read_library

    confirmations = () if library is None else read_library(Path(library)).confirmations
    options = SheetOptions(length, since, revision, confirmations)
    write_whole(Path(path), project_sheets(project, options=options))
