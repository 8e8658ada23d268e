"""All the checks that a section's parts allow."""

from functools import lru_cache

from copestone.core.calc.results import Results, Subject
from copestone.core.calc.steps import Message, Value, say
from copestone.core.engine.concrete.barrier import YieldLines, check_barrier
from copestone.core.engine.concrete.coping import check_coping
from copestone.core.engine.concrete.deck import check_deck
from copestone.core.engine.concrete.footing import check_footing
from copestone.core.engine.concrete.panel import check_panel
from copestone.core.engine.concrete.pier import check_pier
from copestone.core.engine.loads import Loads, loads_for
from copestone.core.engine.quantities import report_quantities
from copestone.core.engine.response import report_response
from copestone.core.engine.slab import SlabBody, check_slab
from copestone.core.engine.wall.cases import cases
from copestone.core.engine.wall.impact import Above, check_impact
from copestone.core.engine.wall.layers import WIDEST_SPACING, Layers
from copestone.core.engine.wall.whole import WallJob, check_wall, search_wall
from copestone.core.model.part import describe
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.unlikely import unlikely_values
from copestone.core.model.wall import Layer
from copestone.core.sketch import cage
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units import dimensions as dim

BARS_INSIDE = Subject("bars.inside", "Barrier", "Bars inside the concrete", rule=True)


def wall_job(section: Section, project: Project) -> WallJob | None:
    if not section.wall:
        return None
    names = {layer.product for layer in section.wall.layers}
    return WallJob(section.wall, tuple(item for item in project.products if item.name in names), loads_for(section))


def check_section(section: Section, project: Project, searches: bool = True) -> Results:
    """Without its `searches`, a section that has any is left pending."""
    results = Results()
    if section.barrier:
        results.include(check_concrete(section))
    results.include(check_retaining(section, project, searches))
    if section.dynamics:
        report_response(
            results, section.dynamics, results.detail(SlabBody), section.barrier.top if section.barrier else 0.0
        )
    report_quantities(results, section, project.prices)
    results.warnings += _unlikely(section)
    if not results.checks:
        results.incomplete(Subject("section", "Section", "Parts"), "The section has no barrier and no wall.")
    return results


def _unlikely(section: Section) -> tuple[Message, ...]:
    if not section.wall:
        return unlikely_values(section)
    # Naming the layers is most of the work, and they stay the same while the rest is dragged.
    return unlikely_values(section.but(wall=section.wall.but(layers=()))) + _unlikely_layers(section.wall.layers)


@lru_cache(maxsize=16)
def _unlikely_layers(layers: tuple[Layer, ...]) -> tuple[Message, ...]:
    return tuple(
        warning
        for number, layer in enumerate(layers, 1)
        for warning in unlikely_values(layer, f"Wall › Layer {number} › ")
    )


def check_concrete(section: Section) -> Results:
    """The barrier and what it stands on. Callers share the results, and must not change them."""
    # Without its wall the section stays the same while the wall is dragged.
    return _check_concrete(cage.without_wall(section))


@lru_cache(maxsize=16)
def _check_concrete(section: Section) -> Results:
    results, barrier, loads = Results(), section.barrier, loads_for(section)
    if not barrier:
        return results
    slab = section.moment_slab
    if slab:
        results.include(check_slab(section, loads))
    bolted = bool(section.deck and section.deck.connection == "bolted")
    results.include(check_barrier(barrier, loads, bolted, section.unit_length))
    lines = results.detail(YieldLines)
    if slab:
        check_coping(results, slab, slab_shape(section), loads, lines)
    elif section.footing:
        check_footing(results, section, loads, lines)
    elif section.deck:
        check_deck(results, barrier, section.deck, loads, lines)
    else:
        results.leave("What the barrier stands on: it is not described.")
    if section.pier:
        check_pier(results, barrier, section.pier.offset, loads)
    _cover(results, section)
    if slab or loads.basis == "NCHRP 22-20(2)":
        _basis(results, loads)
    return results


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
        _basis(results, job.loads)
    if wall.layers and wall.layers[0].depth - (above.underside or 0.0) > WIDEST_SPACING + 1e-6:
        results.warn(say("More than {} of fill stands above the top layer.", Value(WIDEST_SPACING, dim.SIZE)))
    for product in job.used:
        results.warnings += unlikely_values(product, f"Product “{product.name}” › ")
    if searches:
        results.include(search_wall(job))
    results.pending = job.has_searches and not searches
    return results


def _cover(results: Results, section: Section) -> None:
    for end in (False, True) if section.has_end_region else (False,):
        for fault in cage.cage(section, end).faults:
            name = describe(section, fault.source)
            if fault.kind == "outside":
                results.fail(BARS_INSIDE, say("{} lies outside the concrete.", name))
            else:
                results.warn(say("{} is short of its cover.", name))


def _basis(results: Results, loads: Loads) -> None:
    if loads.level not in ("TL-1", "TL-2"):
        return
    if loads.basis == "NCHRP 22-20(2)":
        results.assume("NCHRP 22-20(2) starts at TL-3, so this section takes TL-3's loads.")
    else:
        results.assume(
            "Below TL-3 the dynamic load and its height follow the level. The static load and pressures stay."
        )
