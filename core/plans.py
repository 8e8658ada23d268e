"""The plan set as a file. Its PDF and its DXF are drawn from the same sheets."""

from collections.abc import Sequence
from pathlib import Path

from copestone.core.design.progress import Progress, stage
from copestone.core.engine.outcomes import check_project
from copestone.core.errors import InputError
from copestone.core.figures.plans.plate import PlanSheet
from copestone.core.model.project import Project
from copestone.core.report.page.plates import plans_pdf
from copestone.core.report.plans.plan_set import plan_set
from copestone.core.storage.disk import write_whole

SUFFIXES = (".pdf", ".dxf", ".zip")


def plans_file(sheets: Sequence[PlanSheet], project: Project, suffix: str, progress: Progress) -> bytes:
    if suffix.lower() == ".pdf":
        return plans_pdf(sheets, project.name, progress)
    from copestone.core.exchange.dxf import dxf_export

    write = dxf_export.plans_zip if suffix.lower() == ".zip" else dxf_export.plans_dxf
    return write(sheets, project.units, progress)


def write_plans(project: Project, path: Path, paper: str | None = None) -> bool:
    """Gives whether the design passes."""
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"the name must end in {' or '.join(SUFFIXES)}", str(path))
    found = check_project(project)
    write_whole(path, plans_file(plan_set(project, paper, found=found), project, path.suffix, stage(None)))
    return found.passes
