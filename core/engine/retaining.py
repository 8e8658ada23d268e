"""A section's wall, with the impact that reaches it from the barrier."""

from copestone.core.calc.results import Results
from copestone.core.calc.steps import Value, say
from copestone.core.canceling import stop_if_canceled
from copestone.core.engine.concrete.panel import check_panel
from copestone.core.engine.concrete.panel_bearing import check_panel_bearing
from copestone.core.engine.concrete.panel_seismic import check_panels
from copestone.core.engine.loads import loads_for, note_basis
from copestone.core.engine.wall.barrier_load import loaded_wall
from copestone.core.engine.wall.cases import cases, when_dry
from copestone.core.engine.wall.checks import WallJob, check_wall, search_wall
from copestone.core.engine.wall.impact import Above, check_impact, uses_slab_width
from copestone.core.engine.wall.layers import Layers, check_top_layer
from copestone.core.engine.wall.notes import explain_zeros, note_barrier_load
from copestone.core.memo import remembered
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.unlikely import unlikely_values
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.slab_shape import facing_thickness, slab_shape
from copestone.core.units import dimensions as dim


def wall_job(section: Section, project: Project) -> WallJob | None:
    if not section.wall:
        return None
    names = {layer.product for layer in section.wall.layers}
    used = tuple(item for item in project.products if item.name in names)
    return WallJob(loaded_wall(section), used, loads_for(section))


def check_retaining(section: Section, project: Project, searches: bool) -> Results:
    """The wall, with the impact that reaches it."""
    of_the_wall, under_the_coping = check_at_any_length(section, project, searches), check_on_the_wall(section)
    if not (section.barrier and section.wall):
        return of_the_wall
    results = Results()
    results.include(of_the_wall)
    results.include(under_the_coping)
    note_barrier_load(results, section, loaded_wall(section), loads_for(section))
    return results.frozen()


def check_on_the_wall(section: Section) -> Results:
    """The checks of the slab's bearing on the wall, which do not depend on the wall's height."""
    results, slab, wall = check_panel_bearing(section), section.moment_slab, section.wall
    if not (slab and wall):
        return results
    entered, facing = slab.panel_thickness, facing_thickness(section)
    if entered and facing and abs(entered - facing) > TOUCH:
        warning = "The slab's panel thickness is {}, but the wall's facing is {} thick. The wall's thickness is used."
        results.warn(say(warning, Value(entered, dim.SIZE), Value(facing, dim.SIZE)))
    if slab.friction_coefficient is None and slab.soil_friction_angle > wall.reinforced_fill.friction_angle + 1e-6:
        results.warn("The friction angle under the slab is more than that of the wall's reinforced fill.")
    return results


def check_at_any_length(section: Section, project: Project, searches: bool) -> Results:
    """The wall's checks that do not depend on the slab's length."""
    job = wall_job(section, project)
    return _check_retaining(job, above_the_wall(section), searches) if job else Results()


def above_the_wall(section: Section) -> Above:
    slab, above = section.moment_slab, Above(method=section.impact_method, rail=section.post_and_beam)
    if slab and section.barrier:
        shape = slab_shape(section)
        # Leaving out a width that is not used keeps the wall's results valid while the heel is dragged.
        width = shape.width if uses_slab_width(section.basis.layer_impact) else 0.0
        on_the_fill = shape.bearing.on_the_fill
        clear = -min(shape.bearing.top, *(y for _, y in on_the_fill))
        above = Above(
            slab.underside, width, section.impact_method, slab.cast_with_pavement, None, -on_the_fill[0][1], clear
        )
    return above


@remembered
def _check_retaining(job: WallJob, above: Above, searches: bool) -> Results:
    stop_if_canceled()
    results, wall, own = Results(), job.wall, check_wall(job)
    layers = own.detail(Layers)
    check_impact(results, wall, layers.states if layers else (), above, job.loads, cases(wall)[0])
    if wall.panel:
        depths = tuple(layer.depth for layer in wall.layers[:2])
        results.include(check_panel(wall.panel, depths, above.underside, job.loads))
    results.include(own)
    check_top_layer(results, wall, above.at_the_facing, job.loads)
    if wall.seismic:
        check_panels(results, wall, above.at_the_facing or 0.0, job.loads)
    explain_zeros(results)
    if wall.groundwater_depth is not None and wall.groundwater_depth < wall.height:
        _take_failures(results, _check_retaining(WallJob(when_dry(wall), job.used, job.loads), above, False))
    if not above.rail:
        note_basis(results, job.loads, on_slab_or_wall=True)
    for product in job.used:
        results.warnings += unlikely_values(product, f"Product “{product.name}” › ")
    if searches:
        results.include(search_wall(job))
    results.pending = job.has_searches and not searches
    return results.frozen()


def _take_failures(results: Results, dry: Results) -> None:
    """Groundwater lightens the fill, and it may fall, so it must not be what makes a check pass."""
    for key, check in dry.checks.items():
        if check.status == "fail" and (key not in results.checks or check.severity > results.checks[key].severity):
            remark = say("The wall is worse here with no groundwater, as in a dry season.")
            results.checks[key] = check._replace(steps=[remark, *check.steps])
