"""The published walls' compound stability, by each way of counting the reinforcement. No publication gives it."""

from dataclasses import replace

from copestone.core.engine.retaining import wall_job
from copestone.core.engine.wall.cases import cases
from copestone.core.engine.wall.layers import layer_states
from copestone.core.engine.wall.slip_model import slope_of
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.report.crash_tests import ValidationTable
from copestone.core.slope.ground import WallSlope

_TITLE = "Compound stability, counted both ways"
_CAPTION = (
    "The static factor of safety of the walls of FHWA-NHI-10-025 (GEC 11), with their 2 ft of embedment. These figures "
    "are Copestone's own. The last column is for comparison with other programs, and no check uses it. E1's critical "
    "surface runs through its 2H:1V backslope, above the top layer, so the way of counting does not change it."
)
_HEADS = ("Wall and surfaces", "Divided by FS", "Factored, applied whole", "Nominal, applied whole")


def compound_table(project: Project) -> ValidationTable:
    from copestone.core.slope.search import compound_stability

    rows = []
    for section in project.sections:
        divided, whole = (_slope(section, project, method) for method in ("divided by FS", "applied whole"))
        for surfaces, circles_only in (("circles", True), ("all surfaces", False)):
            found = (
                compound_stability(each, circles_only) for each in (divided, whole, replace(divided, ties_whole=True))
            )
            name = f"Example {section.name.partition(',')[0]}, {surfaces}"
            rows.append([name, *(f"{critical.factor:.2f}" if critical else "not computed" for critical in found)])
    return ValidationTable(_TITLE, _CAPTION, list(_HEADS), rows)


def _slope(section: Section, project: Project, method: str) -> WallSlope:
    assert section.wall
    job = wall_job(section.but(wall=section.wall.but(compound_method=method)), project)
    assert job
    case = cases(job.wall)[0]
    return slope_of(job.wall.as_block(), layer_states(job.wall, job.products, job.loads, case), job.loads, case)
