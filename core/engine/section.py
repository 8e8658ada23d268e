"""All the checks that a section's parts allow."""

from copestone.core.calc.results import Results
from copestone.core.engine.components import SECTION
from copestone.core.engine.concrete.barrier.pier import check_pier
from copestone.core.engine.concrete.barrier.roadway import check_roadway
from copestone.core.engine.concrete.barrier.strength import barrier_segments, check_barrier
from copestone.core.engine.concrete.barrier.yield_lines import YieldLines
from copestone.core.engine.concrete.buildable import SIZES, check_cage, size_in_doubt
from copestone.core.engine.dynamics.response import report_response
from copestone.core.engine.load_path import check_load_path
from copestone.core.engine.loads import loads_for, note_basis
from copestone.core.engine.quantities import report_quantities
from copestone.core.engine.retaining import check_retaining
from copestone.core.engine.simulation.report import simulated
from copestone.core.engine.stability.slab import SlabBody, check_slab
from copestone.core.engine.supports import check_support
from copestone.core.engine.wall.external import check_exposed
from copestone.core.memo import remembered
from copestone.core.model.project import Project
from copestone.core.model.section import SUPPORTS, Section
from copestone.core.model.unlikely import unlikely_values
from copestone.core.sketch import cage

PARTS = SECTION.check("", "Parts")


def check_section(section: Section, project: Project, searches: bool = True) -> Results:
    """Without its `searches`, a section that has any is left pending, and its impact is not simulated."""
    results = Results()
    if section.barrier:
        results.include(check_concrete(section))
    results.include(check_retaining(section, project, searches))
    check_exposed(results, section.wall)
    check_load_path(results, section, project)
    if section.dynamics:
        report_response(
            results, section.dynamics, results.detail(SlabBody), section.barrier.top if section.barrier else 0.0
        )
    if searches:
        results.include(simulated(section, results))
    report_quantities(results, section, project.prices)
    results.warnings += unlikely_values(section)
    if not results.checks:
        results.incomplete(PARTS, "The section has no barrier and no wall.")
    return results


def check_concrete(section: Section) -> Results:
    """The barrier and its support."""
    # Without its wall the section stays the same while the wall is dragged.
    return _check_concrete(cage.without_wall(section))


@remembered
def _check_concrete(section: Section) -> Results:
    results, barrier, loads = Results(), section.barrier, loads_for(section)
    if not barrier:
        return results.frozen()
    if section.moment_slab:
        results.include(check_slab(section, loads))
    check_roadway(results, section, loads)
    segments = barrier_segments(section)
    own, supporting = check_barrier(segments, loads), Results()
    check_support(supporting, section, loads, segments, own.detail(YieldLines), results.detail(SlabBody))
    # The support is checked for the barrier's strength and with its bars, so it rests on both parts' sizes.
    in_the_barrier = size_in_doubt(section, "barrier")
    anywhere = in_the_barrier or next(filter(None, (size_in_doubt(section, name) for name in SUPPORTS)), None)
    results.include(own.withhold(in_the_barrier) if in_the_barrier else own)
    results.include(supporting.withhold(anywhere) if anywhere else supporting)
    if section.pier:
        check_pier(results, barrier, section.pier.offset, loads)
    check_cage(results, section)
    if anywhere:
        results.incomplete(SIZES, anywhere)
    note_basis(results, loads, on_slab_or_wall=section.moment_slab is not None)
    return results.frozen()
