"""What the commands share: exit statuses, and reading their options. Each loads only the libraries that it needs."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from copestone.core.errors import InputError

if TYPE_CHECKING:
    from copestone.core.model.layout import Layout
    from copestone.core.model.project import Project
    from copestone.core.model.section import Section

PASS, FAIL, BAD_INPUT, FAULT = 0, 1, 2, 3


def opened(options: argparse.Namespace) -> "Project":
    from copestone.core.engine.outcomes import changed_outcomes, outcomes_of
    from copestone.core.storage import files

    read = files.read(options.file)
    if read.outcomes:
        for place, then, now in changed_outcomes(read.outcomes, outcomes_of(read.project)):
            print(f"Changed since Copestone {read.saved_by} saved it: {place}: {then} → {now}", file=sys.stderr)
    return read.project.but(units=options.units) if options.units else read.project


def chosen_section(project: "Project", name: str | None, needs_barrier: bool = False) -> "Section":
    for section in project.sections:
        if name in (None, section.name) and (section.barrier or not needs_barrier):
            return section
    cause = "there is no section"
    if name:
        cause += f" named “{name}”"
    if needs_barrier:
        cause += " with a barrier"
    raise InputError(cause)


def chosen_layout(project: "Project", name: str) -> "Layout":
    for layout in project.layouts:
        if layout.name == name:
            return layout
    names = ", ".join(f"“{layout.name}”" for layout in project.layouts)
    raise InputError(f"there is no layout named “{name}”; the file has {names or 'none'}")


def expect_suffix(path: Path, *suffixes: str) -> None:
    if path.suffix.lower() not in suffixes:
        raise InputError(f"the name must end in {' or '.join(suffixes)}", str(path))
