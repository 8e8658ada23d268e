"""All the checks that a section's parts allow."""

from functools import lru_cache

from copestone.core.calc.results import Results, Subject
from copestone.core.calc.steps import Message, say
from copestone.core.engine.concrete.barrier import YieldLines, check_barrier
from copestone.core.engine.concrete.coping import check_coping
from copestone.core.engine.concrete.deck import check_deck
from copestone.core.engine.concrete.footing import check_footing
from copestone.core.engine.concrete.pier import check_pier
from copestone.core.engine.loads import loads_for
from copestone.core.engine.quantities import report_quantities
from copestone.core.engine.response import report_response
from copestone.core.engine.retaining import check_retaining, note_basis
from copestone.core.engine.slab import SlabBody, check_slab
from copestone.core.model.part import describe
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.unlikely import unlikely_values
from copestone.core.model.wall import Layer
from copestone.core.sketch import cage
from copestone.core.sketch.slab_shape import slab_shape

BARS_INSIDE = Subject("bars.inside", "Barrier", "Bars inside the concrete", rule=True)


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
        check_deck(results, section, loads, lines)
    else:
        results.leave("What the barrier stands on: it is not described.")
    if section.pier:
        check_pier(results, barrier, section.pier.offset, loads)
    _cover(results, section)
    if slab or loads.basis == "NCHRP 22-20(2)":
        note_basis(results, loads)
    return results


def _cover(results: Results, section: Section) -> None:
    for end in (False, True) if section.has_end_region else (False,):
        for fault in cage.cage(section, end).faults:
            name = describe(section, fault.source)
            if fault.kind == "outside":
                results.fail(BARS_INSIDE, say("{} lies outside the concrete.", name))
            else:
                results.warn(say("{} is short of its cover.", name))
