"""Optional parts whose first values come from the section's results."""

from copestone.core.engine.concrete.barrier.yield_lines import YieldLines
from copestone.core.engine.layout.panel_joints import facing_of
from copestone.core.engine.section import check_concrete
from copestone.core.model import edits
from copestone.core.model.part import Path, at
from copestone.core.model.project import Project
from copestone.core.sketch.editing import parts


def with_part(project: Project, path: Path) -> Project:
    """User-defined capacities start at those of the drawn bars, above the weakest hinge.

    A layout's facing starts as the one that it already had by default.
    """
    if path[2:] == ("facing",):
        return edits.put(project, path, facing_of(at(project, path[:2]), project))
    changed = parts.add_part(project, path)
    lines = check_concrete(at(project, path[:2])).detail(YieldLines) if str(path[-1]).endswith("moments") else None
    for failure in lines.failures if lines else ():
        if failure.region.end == (path[-1] == "end_moments") and (found := failure.mechanism).cantilever >= 0.01:
            capacities = at(changed, path).but(beam=found.beam, wall=found.wall, cantilever=found.cantilever)
            return edits.put(changed, path, capacities)
    return changed
