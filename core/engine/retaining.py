"""A section's wall, with the impact that reaches it from the barrier."""

from functools import lru_cache

from copestone.core.calc.results import Results
from copestone.core.calc.steps import Value, say
from copestone.core.engine.concrete.panel import check_panel
from copestone.core.engine.loads import Loads, loads_for
from copestone.core.engine.wall.cases import cases
from copestone.core.engine.wall.impact import Above, check_impact
from copestone.core.engine.wall.layers import WIDEST_SPACING, Layers
from copestone.core.engine.wall.whole import WallJob, check_wall, search_wall
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.unlikely import unlikely_values
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units import dimensions as dim


def wall_job(section: Section, project: Project) -> WallJob | None:
    if not section.wall:
        return None
    names = {layer.product for layer in section.wall.layers}
    return WallJob(section.wall, tuple(item for item in project.products if item.name in names), loads_for(section))


def check_retaining(section: Section, project: Project, searches: bool) -> Results:
    """The wall, with the impact that reaches it. Callers share the results, and must not change them."""
    job, slab = wall_job(section, project), section.moment_slab
    if not job:
        return Results()
    above = Above(method=section.impact_method, rail=section.post_and_beam)
    if slab and section.barrier:
        # Only this basis feels the slab's width. By the others the wall stays the same while the heel is dragged.
        width = slab_shape(section).width if job.loads.basis == "AASHTO 2004" else 0.0
        above = Above(slab.underside, width, section.impact_method, slab.cast_with_pavement)
    return _check_retaining(job, above, searches)


@lru_cache(maxsize=16)
def _check_retaining(job: WallJob, above: Above, searches: bool) -> Results:
    results, wall, own = Results(), job.wall, check_wall(job)
    layers = own.detail(Layers)
    check_impact(results, wall, layers.states if layers else (), above, job.loads, cases(wall)[0])
    if wall.panel:
        depths = tuple(layer.depth for layer in wall.layers[:2])
        results.include(check_panel(wall.panel, depths, above.underside, job.loads))
    elif above.underside is not None and not wall.blocks:
        results.leave("The top panel: it is not described.")
    results.include(own)
    if not above.rail:
        note_basis(results, job.loads)
    if wall.layers and wall.layers[0].depth - (above.underside or 0.0) > WIDEST_SPACING + 1e-6:
        results.warn(say("More than {} of fill stands above the top layer.", Value(WIDEST_SPACING, dim.SIZE)))
    for product in job.used:
        results.warnings += unlikely_values(product, f"Product “{product.name}” › ")
    if searches:
        results.include(search_wall(job))
    results.pending = job.has_searches and not searches
    return results


def note_basis(results: Results, loads: Loads) -> None:
    if loads.level not in ("TL-1", "TL-2"):
        return
    if loads.basis == "NCHRP 22-20(2)":
        results.assume("NCHRP 22-20(2) starts at TL-3, so this section takes TL-3's loads.")
    else:
        results.assume(
            "Below TL-3 the dynamic load and its height follow the level. The static load and pressures stay."
        )
